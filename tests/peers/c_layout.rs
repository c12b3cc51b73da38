//! `pdi-eval` against the C compiler: its layouts, the bytes its programs write, and its printf.

use bstr::ByteSlice;
use fastrand::Rng;
use serde_json::{json, Value};

use crate::support::{shell, tool};

/// The names that PDI and C share.
#[rustfmt::skip]
const SCALARS: &[&str] = &[
    "short", "int", "long", "long long", "unsigned short", "unsigned long", "size_t", "ptrdiff_t",
    "int8_t", "uint8_t", "int16_t", "uint32_t", "int64_t", "int_least16_t", "uint_fast8_t",
    "int_fast16_t", "uint_fast32_t", "intmax_t", "uintptr_t", "float", "double",
];

/// What the C program with this `main` writes, given these `declarations`.
fn run_c(declarations: &str, main: &str) -> Vec<u8> {
    let headers = ["stddef", "stdint", "stdio", "string"].map(|h| format!("#include <{h}.h>\n"));
    let source = format!(
        "{}{declarations}int main(void) {{\n{main}}}\n",
        headers.concat()
    );
    let outcome = shell("cc -std=c11 -w p.c -o p && ./p")
        .file("p.c", source)
        .run();
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
    outcome.stdout.into()
}

enum Type {
    Scalar(&'static str),
    Pointer,
    Text(usize),
    Array(usize, Box<Type>),
    Struct(Vec<Type>),
}

impl Type {
    fn random_struct(rng: &mut Rng, depth: usize) -> Type {
        let members = (0..rng.usize(1..6)).map(|_| Type::random(rng, depth));
        Type::Struct(members.collect())
    }

    fn random(rng: &mut Rng, depth: usize) -> Type {
        match rng.usize(..if depth == 0 { 6 } else { 9 }) {
            0 => Type::Pointer,
            1 => Type::Text(rng.usize(1..6)),
            2..=5 => Type::Scalar(SCALARS[rng.usize(..SCALARS.len())]),
            6 => Type::Array(rng.usize(1..4), Box::new(Type::random(rng, depth - 1))),
            _ => Type::random_struct(rng, depth - 1),
        }
    }

    fn yaml(&self) -> Value {
        match self {
            Type::Scalar(name) => json!(name),
            Type::Pointer => json!({"type": "pointer", "subtype": "int"}),
            Type::Text(size) => json!({"type": "array", "size": size, "subtype": "char"}),
            Type::Array(size, of) => json!({"type": "array", "size": size, "subtype": of.yaml()}),
            Type::Struct(members) => {
                let members = members.iter().enumerate();
                let members = members.map(|(n, member)| json!({format!("m{n}"): member.yaml()}));
                json!({"type": "struct", "members": Vec::from_iter(members)})
            }
        }
    }

    fn declare(&self, name: &str) -> String {
        match self {
            Type::Scalar(scalar) => format!("{scalar} {name};"),
            Type::Pointer => format!("int *{name};"),
            Type::Text(size) => format!("char {name}[{size}];"),
            Type::Array(size, of) => of.declare(&format!("{name}[{size}]")),
            Type::Struct(members) => {
                let members = members.iter().enumerate();
                let members = members.map(|(n, member)| member.declare(&format!("m{n}")));
                format!("struct {{ {} }} {name};", members.collect::<String>())
            }
        }
    }

    /// Appends statements that fill `place`, and returns what it then holds.
    fn fill(&self, place: &str, rng: &mut Rng, code: &mut String) -> Value {
        let value = match self {
            Type::Scalar("float" | "double") => json!(f64::from(rng.i16(..)) / 4.0),
            Type::Scalar(name) if name.starts_with(['u']) || *name == "size_t" => json!(rng.u8(..)),
            Type::Scalar(_) => json!(rng.i8(..)),
            Type::Pointer => json!(rng.u64(..)),
            Type::Text(size) => {
                let text = &"hello"[..rng.usize(..=*size)];
                *code += &format!("strncpy({place}, \"{text}\", {size});\n");
                return json!(text);
            }
            Type::Array(size, of) => {
                return (0..*size)
                    .map(|n| of.fill(&format!("{place}[{n}]"), rng, code))
                    .collect();
            }
            Type::Struct(members) => {
                let fill = |(n, member): (usize, &Type)| {
                    (
                        format!("m{n}"),
                        member.fill(&format!("{place}.m{n}"), rng, code),
                    )
                };
                return members.iter().enumerate().map(fill).collect();
            }
        };
        *code += &match self {
            Type::Pointer => format!("{place} = (int *) {value}ul;\n"),
            _ => format!("{place} = {value};\n"),
        };
        value
    }
}

/// The C designator, offset and size of each member within `layout`, at any depth.
fn members(layout: &Value, path: &str, base: u64, found: &mut Vec<(String, u64, u64)>) {
    if let Some(subtype) = layout.get("subtype") {
        let last = layout["size"].as_u64().unwrap() - 1;
        let offset = base + last * subtype["buffersize"].as_u64().unwrap();
        return members(subtype, &format!("{path}[{last}]"), offset, found);
    }
    for member in layout["members"].as_array().into_iter().flatten() {
        let path = format!("{path}.{}", member["name"].as_str().unwrap());
        let offset = base + member["disp"].as_u64().unwrap();
        found.push((path.clone(), offset, member["buffersize"].as_u64().unwrap()));
        members(member, &path, offset, found);
    }
}

#[test]
#[ignore = "needs a C compiler for 64-bit Linux"]
fn random_structs_are_laid_out_as_the_compiler_lays_them_out() {
    let mut rng = Rng::with_seed(68);
    let (mut tree, mut declarations) = ("types:\n".to_owned(), String::new());
    for n in 0..300 {
        let random = Type::random_struct(&mut rng, 3);
        tree += &format!("  t{n}: {}\n", random.yaml());
        declarations += &format!("typedef {}\n", random.declare(&format!("t{n}")));
    }
    let layouts = tool("pdi-eval", &["--layout", "--json"])
        .stdin(tree)
        .run()
        .text();
    assert_eq!(layouts.lines().count(), 300);
    let (mut main, mut ours) = (String::new(), String::new());
    for (n, layout) in layouts.lines().enumerate() {
        let layout: Value = serde_json::from_str(layout).unwrap();
        main += &format!("printf(\"t{n} %zu %zu\\n\", sizeof(t{n}), _Alignof(t{n}));\n");
        ours += &format!("t{n} {} {}\n", layout["buffersize"], layout["alignment"]);
        let mut found = Vec::new();
        members(&layout, "", 0, &mut found);
        for (path, offset, size) in found {
            let path = &path[1..];
            let arguments = format!("offsetof(t{n}, {path}), sizeof(((t{n} *) 0)->{path})");
            main += &format!("printf(\"t{n}.{path} %zu %zu\\n\", {arguments});\n");
            ours += &format!("t{n}.{path} {offset} {size}\n");
        }
    }
    assert_same_lines(&ours, &run_c(&declarations, &main));
}

#[test]
#[ignore = "needs a C compiler for 64-bit Linux"]
fn what_a_c_program_writes_is_decoded() {
    let mut rng = Rng::with_seed(69);
    let whole = Type::Struct((0..60).map(|_| Type::random_struct(&mut rng, 2)).collect());
    let (mut main, mut expected) = (String::new(), Vec::new());
    for _ in 0..3 {
        main += "memset(&v, 0xaa, sizeof v);\n";
        expected.push(whole.fill("v", &mut rng, &mut main));
        main += "fwrite(&v, sizeof v, 1, stdout);\n";
    }
    let run = tool("pdi-eval", &["-t", "t.yml", "--decode", "v"])
        .file("t.yml", format!("data: {{v: {}}}", whole.yaml()))
        .stdin(run_c(&whole.declare("v"), &main));
    let output = run.run().text();
    let decoded = output
        .lines()
        .map(|line| serde_json::from_str(line).unwrap());
    assert_eq!(decoded.collect::<Vec<Value>>(), expected);
}

#[test]
#[ignore = "needs a C compiler"]
fn floats_are_formatted_as_printf_formats_them() {
    let mut rng = Rng::with_seed(70);
    let (mut main, mut values, mut expressions) = (String::new(), String::new(), String::new());
    for n in 0..4000 {
        // Small multiples of a power of two make ties, and nines carry into another digit.
        let value = match rng.u8(..3) {
            0 => f64::from(rng.i16(-2000..2000)) / f64::from(1 << rng.u8(..6)),
            1 => 10f64.powi(rng.i32(-7..18)) * (1.0 - 10f64.powi(-rng.i32(1..9))),
            _ => (rng.f64() - 0.5) * 10f64.powi(rng.i32(-30..30)),
        };
        let style = ["e", "E", "f", "F", "g", "G"][rng.usize(..6)];
        // glibc's %#g loses its zeros when rounding carries the number into the other style.
        let is_alternate = rng.bool() && !(style.eq_ignore_ascii_case("g") && value.abs() > 9.0);
        let spec = [
            ["", "+", " "][rng.usize(..3)],
            if is_alternate { "#" } else { "" },
            ["", "12", "012"][rng.usize(..3)],
            ["", ".0", ".1", ".2", ".3", ".17", ".40"][rng.usize(..7)],
            style,
        ]
        .concat();
        main += &format!("printf(\"{value:e} %%{spec} %{spec}|\\n\", {value:e});\n");
        values += &format!("v{n}: {value:e}\n");
        expressions += &format!("{value:e} %{spec} ${{v{n}:{spec}}}|\n");
    }
    let run = tool("pdi-eval", &["--values", "v"]).file("v", values);
    assert_same_lines(&run.stdin(expressions).run().text(), &run_c("", &main));
}

#[track_caller]
fn assert_same_lines(ours: &str, theirs: &[u8]) {
    let theirs = theirs.to_str().unwrap();
    for (ours, theirs) in ours.lines().zip(theirs.lines()) {
        assert_eq!(ours, theirs);
    }
    assert_eq!(ours.len(), theirs.len());
}
