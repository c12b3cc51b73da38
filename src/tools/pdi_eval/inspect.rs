//! `--layout`, `--resolve` and `--decode`: the modes that need a tree without errors.

use std::path::Path;

use super::load::LoadedTree;
use super::options::Key;
use super::print::OutputStyle;
use crate::base::diag::{Diagnostic, Placer};
use crate::base::error::{Error, Result};
use crate::base::opts::{Args, Argument};
use crate::base::output::{Writer, BLOCK};
use crate::base::wording::quote;
use crate::pdi::{self, Decoder, Layout, Measurer, NoLayout, Problem, TypedValues};
use crate::tools::context::{Context, STDIN};

/// A value has to be held whole to be indented.
const PRETTY_LIMIT: usize = 64 << 20;

pub(super) fn layouts(
    args: &Args<Key>,
    loaded: &LoadedTree,
    values: &TypedValues,
    out: &mut Writer,
) -> Result<()> {
    let (style, mut placers) = (OutputStyle::of(args), loaded.placers());
    let mut show = |name: &[u8], layout: Result<Layout, NoLayout>| {
        let layout = layout.map_err(|reason| explain(name, reason, &mut placers));
        let shown = layout.and_then(|layout| print_layout(name, &layout, style, out));
        out.recover(shown)
    };
    let mut measurer = Measurer::new(values);
    if args.operands().next().is_none() {
        return measurer
            .all()
            .try_for_each(|(name, layout)| show(name.as_bytes(), layout));
    }
    args.operands().try_for_each(|name| {
        let mut layout = measurer.find(name.bytes());
        if let Err(NoLayout::Unknown { hint }) = &mut layout {
            if !args.has(Key::Tree) && Path::new(name.path()).is_file() {
                *hint = Some("to read the tree from this file, put -t before its name".to_owned());
            }
        }
        show(name.bytes(), layout)
    })
}

fn explain(name: &[u8], reason: NoLayout, placers: &mut [Placer]) -> Error {
    let name = quote(name);
    Error::from(match reason {
        NoLayout::Unknown { hint } => {
            let unknown = Diagnostic::new(format!("no data or type named {name}"));
            match hint {
                Some(hint) => unknown.hint(hint),
                None => unknown,
            }
        }
        NoLayout::Because(Problem { file, fault }) => {
            let message = format!("cannot lay out {name}: {}", fault.message());

            placers[file].place(fault.reworded(message))
        }
    })
}

fn print_layout(name: &[u8], layout: &Layout, style: OutputStyle, out: &mut Writer) -> Result<()> {
    if style == OutputStyle::Text {
        return layout.write_table(name, out);
    }
    let mut compact = Vec::new();
    layout.push_json(name, &mut compact);
    style.print_json(&compact, out)
}

pub(super) fn resolve(
    args: &Args<Key>,
    loaded: &LoadedTree,
    values: &TypedValues,
    out: &mut Writer,
) -> Result<()> {
    let mut compact = Vec::new();
    pdi::resolve(values, &mut compact).map_err(|problem| loaded.place(problem))?;
    OutputStyle::of(args).print_json(&compact, out)
}

pub(super) fn decode(
    args: &Args<Key>,
    loaded: &LoadedTree,
    values: &TypedValues,
    context: &mut Context,
) -> Result<()> {
    let name = args
        .last(Key::Decode)
        .map(Argument::bytes)
        .unwrap_or_default();
    let layout = Measurer::new(values).find(name);
    let layout = layout.map_err(|reason| explain(name, reason, &mut loaded.placers()))?;
    let refuse = |why| Diagnostic::new(format!("cannot decode {}: {why}", quote(name)));
    let decoder = Decoder::new(layout).map_err(refuse)?;
    let (size, style) = (decoder.buffersize(), OutputStyle::of(args));
    let mut reader = context.open(STDIN.as_ref())?.raw();
    let mut compact = Vec::new();
    while reader.fill(&mut context.out)? {
        let bytes = reader.pending().bytes;
        for buffer in bytes.chunks_exact(size) {
            print_buffer(&decoder, buffer, style, &mut compact, &mut context.out)?;
        }
        reader.consume(bytes.len() - bytes.len() % size);
    }
    match reader.pending().bytes.len() {
        0 => Ok(()),
        left => {
            let message = format!("the last buffer has only {left} of its {size} bytes");
            let hint = "the input is cut short, or the tree and values give another size";
            let refusal = Diagnostic::about(reader.source(), message);
            Err(refusal.hint(hint).into())
        }
    }
}

fn print_buffer(
    decoder: &Decoder,
    buffer: &[u8],
    style: OutputStyle,
    compact: &mut Vec<u8>,
    out: &mut Writer,
) -> Result<()> {
    compact.clear();
    decoder.push_json(buffer, compact, &mut |compact| match style {
        OutputStyle::Pretty if compact.len() > PRETTY_LIMIT => {
            let refusal = Diagnostic::new("a value of more than 64 MiB is too long to indent");
            Err(refusal.hint("leave out --pretty").into())
        }
        OutputStyle::Text | OutputStyle::Compact if compact.len() >= BLOCK => {
            out.write(compact).map(|()| compact.clear())
        }
        _ => Ok(()),
    })?;
    style.print_json(compact, out)
}
