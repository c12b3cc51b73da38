//! What rsl-subst does with one specification: parse, substitute, split, and print or check.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::base::diag::{Diagnostic, Fault, Placer};
use crate::base::error::{Result, Status};
use crate::base::json;
use crate::base::output::Writer;
use crate::base::text::Text;
use crate::rsl::{
    self, AttributeQuery, Checker, Document, Node, Printer, Substituter, SubstitutionRules, Subtree,
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum OutputFormat {
    /// RSL, or the bare values of a query.
    Text,
    /// The strings of a query, each ended by NUL.
    NulEnded,
    Json,
    /// The specification is checked instead.
    Nothing,
}

/// Whether a specification has given any output.
enum Printed {
    Something,
    Nothing,
}

/// What the options ask for.
pub(super) struct Plan {
    pub rules: SubstitutionRules,
    pub is_by_line: bool,
    pub removes_definitions: bool,
    pub splits: bool,
    pub query: Option<AttributeQuery>,
    pub checker: Option<Checker>,
    pub format: OutputFormat,
    pub is_pretty: bool,
    /// Whether any input so far has the attribute of the query. Threads may answer a line twice,
    /// which only sets it again.
    pub has_found: AtomicBool,
}

/// The storage that is reused from line to line.
pub(super) struct Scratch<'a> {
    document: Document,
    substituter: Substituter<'a>,
    selected: Vec<Node>,
}

impl<'a> Scratch<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        Scratch {
            document: Document::default(),
            substituter: Substituter::new(&plan.rules),
            selected: Vec::new(),
        }
    }
}

impl Plan {
    pub fn found_nothing(&self) -> bool {
        self.query.is_some() && !self.has_found.load(Ordering::Relaxed)
    }

    /// Answers an input that has to hold one specification.
    pub fn answer_input(&self, text: Text, scratch: &mut Scratch, out: &mut Writer) -> Result<()> {
        self.read(text, scratch, out)?;
        if scratch.document.root().is_none() {
            let problem = "no specification: there is nothing here but white space and comments";
            return Err(Diagnostic::about(text.source, problem).into());
        }
        self.answer(text, scratch, out).map(drop)
    }

    /// Prints exactly one line for `line`. An error in it is reported, and does not end the run.
    pub fn answer_line(&self, line: Text, scratch: &mut Scratch, out: &mut Writer) -> Result<()> {
        let result = self.read(line, scratch, out);
        match result.and_then(|()| self.answer(line, scratch, out)) {
            Ok(Printed::Something) => return Ok(()),
            result => out.recover(result.map(drop))?,
        }
        match self.format {
            OutputFormat::Nothing => Ok(()),
            OutputFormat::Json => out.write(b"null\n"),
            OutputFormat::Text | OutputFormat::NulEnded => out.end_line(),
        }
    }

    fn read(&self, text: Text, scratch: &mut Scratch, out: &mut Writer) -> Result<()> {
        let document = &mut scratch.document;
        let parsed = rsl::parse(text.bytes, document);
        let substituted = parsed.and_then(|()| scratch.substituter.substitute(document));
        if let Some(warning) = document.warning.take() {
            out.report(&warning.within(text).warning())?;
        }
        substituted.map_err(|fault| fault.within(text).into())
    }

    /// Prints or checks the specification that has been read from `text`.
    fn answer(&self, text: Text, scratch: &mut Scratch, out: &mut Writer) -> Result<Printed> {
        let document = &mut scratch.document;
        if self.removes_definitions {
            document.remove_definitions();
        }
        if let Some(checker) = &self.checker {
            report(checker.findings(document, self.splits), text, out)?;
            return Ok(Printed::Nothing);
        }
        if self.format == OutputFormat::Json && self.query.is_none() {
            document.normalize_attributes();
        }
        let Some(root) = document.root() else {
            return Ok(Printed::Nothing);
        };
        match &self.query {
            Some(query) => self.get(query, document, root, &mut scratch.selected, out)?,
            None if self.splits => rsl::each_piece(
                root,
                |clause, kept| clause.copy_to(kept),
                |piece| self.print(document, piece.tree(), out),
            )?,
            None => self.print(document, root, out)?,
        }
        Ok(Printed::Something)
    }

    fn get(
        &self,
        query: &AttributeQuery,
        document: &Document,
        root: Subtree,
        selected: &mut Vec<Node>,
        out: &mut Writer,
    ) -> Result<()> {
        selected.clear();
        // Storing only once keeps the threads from fighting over the flag.
        if query.try_select(document, root, selected) && self.found_nothing() {
            self.has_found.store(true, Ordering::Relaxed);
        }
        if !self.splits {
            return self.print_values(document, selected, out);
        }
        rsl::each_piece(
            root,
            |clause, kept| _ = query.try_select(document, clause, kept),
            |piece| self.print_values(document, piece.kept, out),
        )
    }

    fn print(&self, document: &Document, tree: Subtree, out: &mut Writer) -> Result<()> {
        match self.format {
            OutputFormat::Json => self.write_json(document, out, |printer| printer.json(tree))?,
            _ if self.is_pretty => Printer::new(document, out.buffer()).pretty(tree),
            _ => Printer::new(document, out.buffer()).compact(tree),
        }
        out.end_line()
    }

    fn print_values(&self, document: &Document, values: &[Node], out: &mut Writer) -> Result<()> {
        let mut printer = Printer::new(document, out.buffer());
        match self.format {
            OutputFormat::Json => {
                self.write_json(document, out, |printer| printer.json_array(values))?;
                out.push(b"\n");
            }
            OutputFormat::NulEnded => printer.each_value(values, b'\0'),
            _ if self.is_by_line => {
                printer.tab_separated(values);
                out.push(b"\n");
            }
            _ => printer.each_value(values, b'\n'),
        }
        out.spill()
    }

    fn write_json(
        &self,
        document: &Document,
        out: &mut Writer,
        print: impl Fn(&mut Printer),
    ) -> Result<()> {
        if !self.is_pretty {
            print(&mut Printer::new(document, out.buffer()));
            return Ok(());
        }
        let mut compact = Vec::new();
        print(&mut Printer::new(document, &mut compact));
        json::write_indented(out, &compact)
    }
}

fn report(findings: Vec<Fault>, text: Text, out: &mut Writer) -> Result<()> {
    let mut placer = Placer::new(text);
    findings.into_iter().try_for_each(|finding| {
        out.raise(Status::No);
        out.report(&placer.place(finding))
    })
}
