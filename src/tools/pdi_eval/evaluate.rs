//! Evaluating expressions: each once, or all of them for each JSON line.

use super::options::Key;
use super::print::OutputStyle;
use crate::base::diag::{Diagnostic, Fault};
use crate::base::error::{Result, Status};
use crate::base::json;
use crate::base::opts::Args;
use crate::base::output::Writer;
use crate::base::text::{is_blank, without_blanks, Text};
use crate::base::wording::quote;
use crate::pdi::{Expr, LineValues, Scope, TypedValues, WantedNames};
use crate::tools::context::{inputs, Context, Input, STDIN};
use crate::tools::parallel::each_line;

pub(super) fn once(args: &Args<Key>, values: &TypedValues, context: &mut Context) -> Result<()> {
    let mut printer = ResultPrinter::new(args);
    let mut expr = Expr::default();
    each_expression(args, context, |text, out| {
        let parsed = expr.parse(text.bytes);
        parsed.map_err(|refusal| refusal.into_fault().within(text))?;
        let printed = printer.print(std::slice::from_ref(&expr), values, out);
        printed.map_err(|(_, fault)| fault.within(text))?;
        printer.end_line(out)
    })
}

pub(super) fn for_each_line(
    args: &Args<Key>,
    values: &TypedValues,
    context: &mut Context,
) -> Result<()> {
    let mut exprs = Vec::new();
    each_expression(args, context, |text, _| {
        let expr = Expr::new(text.bytes);
        exprs.push(expr.map_err(|refusal| refusal.into_fault().within(text))?);
        Ok(())
    })?;
    if exprs.is_empty() {
        return Err(Diagnostic::new("--lines needs an expression").into());
    }
    let wanted = WantedNames::new(values, exprs.iter_mut());
    let mut reader = context.open(STDIN.as_ref())?;
    let scratch = || (wanted.new_line(), ResultPrinter::new(args));
    let answer =
        |text: Text, (line, printer): &mut (LineValues, ResultPrinter), out: &mut Writer| {
            if text.bytes.iter().all(|&byte| is_blank(byte)) {
                return Ok(());
            }
            line.read(text.bytes).map_err(|fault| fault.within(text))?;
            let printed = printer.print(&exprs, line, out);
            printed.map_err(|(expr, fault)| blame_line(expr, fault, text))?;
            printer.end_line(out)
        };
    each_line(&mut reader, &mut context.out, args.threads, scratch, answer)
}

/// Shows a fault at the line whose values caused it, since the expression is the same for all.
#[cold]
fn blame_line(expr: &Expr, fault: Fault, line: Text) -> Diagnostic {
    let message = format!("in {}: {}", quote(expr.text()), fault.message());
    fault
        .moved_to(0..line.bytes.len())
        .reworded(message)
        .within(line)
}

/// Calls `take` with each operand, and with each line of a file less the blanks at its ends.
fn each_expression(
    args: &Args<Key>,
    context: &mut Context,
    mut take: impl FnMut(Text, &mut Writer) -> Result<()>,
) -> Result<()> {
    for input in inputs(args, Key::File) {
        let mut reader = match input {
            Input::Operand(operand) => {
                take(operand.text(), &mut context.out)?;
                continue;
            }
            Input::File(path) => context.open(path)?,
        };
        while let Some(mut line) = reader.next_line(&mut context.out)? {
            let span = without_blanks(line.bytes);
            line.start.column += span.start as u64;
            line.bytes = &line.bytes[span];
            if !line.bytes.is_empty() {
                take(line, &mut context.out)?;
            }
        }
    }
    Ok(())
}

/// Prints results as the options ask.
struct ResultPrinter {
    is_quiet: bool,
    style: OutputStyle,
    compact: Vec<u8>,
    scratch: Vec<u8>,
}

/// A fault, with the expression that it is in.
type Failure<'e> = (&'e Expr, Fault);

impl ResultPrinter {
    fn new(args: &Args<Key>) -> Self {
        ResultPrinter {
            is_quiet: args.has(Key::Quiet),
            style: OutputStyle::of(args),
            compact: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// Evaluates `exprs` and prepares their line of output, which [`ResultPrinter::end_line`]
    /// completes. After a failure, nothing of the line has been printed.
    #[inline]
    fn print<'e>(
        &mut self,
        exprs: &'e [Expr],
        scope: &impl Scope,
        out: &mut Writer,
    ) -> Result<(), Failure<'e>> {
        match self.style {
            _ if self.is_quiet => self.test(exprs, scope, out),
            OutputStyle::Text => push_texts(exprs, scope, out.buffer()),
            _ => self.gather_json(exprs, scope),
        }
    }

    #[inline]
    fn end_line(&self, out: &mut Writer) -> Result<()> {
        match self.style {
            _ if self.is_quiet => Ok(()),
            OutputStyle::Text => out.end_line(),
            style => style.print_json(&self.compact, out),
        }
    }

    fn test<'e>(
        &mut self,
        exprs: &'e [Expr],
        scope: &impl Scope,
        out: &mut Writer,
    ) -> Result<(), Failure<'e>> {
        for expr in exprs {
            let result = expr.integer(scope, &mut self.scratch);
            if result.map_err(|fault| (expr, fault))? == 0 {
                out.raise(Status::No);
            }
        }
        Ok(())
    }

    fn gather_json<'e>(
        &mut self,
        exprs: &'e [Expr],
        scope: &impl Scope,
    ) -> Result<(), Failure<'e>> {
        self.compact.clear();
        let mut push = |out: &mut Vec<u8>, expr: &'e Expr| {
            let pushed = expr.push_json(scope, &mut self.scratch, out);
            pushed.map_err(|fault| (expr, fault))
        };
        match exprs {
            [only] => push(&mut self.compact, only),
            _ => json::push_array(&mut self.compact, exprs, push),
        }
    }
}

#[inline]
fn push_texts<'e>(
    exprs: &'e [Expr],
    scope: &impl Scope,
    out: &mut Vec<u8>,
) -> Result<(), Failure<'e>> {
    let start = out.len();
    for (index, expr) in exprs.iter().enumerate() {
        if index > 0 {
            out.push(b'\t');
        }
        if let Err(fault) = expr.push_text(scope, out) {
            out.truncate(start);
            return Err((expr, fault));
        }
    }
    Ok(())
}
