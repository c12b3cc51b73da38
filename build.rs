//! Links the unwinder into the binaries where that is possible. Loading libgcc_s instead makes a
//! short run about an eighth slower.

use std::env;
use std::path::PathBuf;
use std::process::Command;

const STATIC_UNWINDER: &str = "-Wl,--whole-archive,-lgcc_eh,--no-whole-archive";

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    let setting = |name| env::var(format!("CARGO_CFG_TARGET_{name}")).unwrap_or_default();
    let loads_libgcc = setting("OS") == "linux"
        && setting("ENV") == "gnu"
        && !setting("FEATURE").contains("crt-static");
    if loads_libgcc && try_to_link().is_some() {
        println!("cargo:rustc-link-arg-bins={STATIC_UNWINDER}");
    }
}

/// Links an empty program as the binaries would be linked. That fails with a toolchain that has no
/// libgcc_eh, such as one made of LLVM alone.
fn try_to_link() -> Option<()> {
    let folder = PathBuf::from(env::var_os("OUT_DIR")?);
    let source = folder.join("empty.rs");
    std::fs::write(&source, "fn main() {}").ok()?;
    let mut rustc = Command::new(env::var_os("RUSTC")?);
    rustc.arg(source).arg("--out-dir").arg(folder);
    rustc.arg("--target").arg(env::var_os("TARGET")?);
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    rustc.args(flags.split_terminator('\x1f'));
    rustc.arg(format!("-Clink-arg={STATIC_UNWINDER}"));
    rustc.output().ok()?.status.success().then_some(())
}
