//! Puts each host into a text such as `%s insertions=8`.

use super::chain::Stage;
use crate::base::decimal;
use crate::base::diag::{Diagnostic, Fault};
use crate::base::text::decode_escape;
use crate::base::wording::{describe, quote};
use crate::hostlist::flow::Flow;
use crate::hostlist::id::DIGIT_LIMIT;
use crate::hostlist::name::{is_allowed, NAME_LIMIT, NUMBER};
use crate::hostlist::sink::Sink;
use crate::hostlist::term::{Bracket, Term};
use crate::hostlist::walk::Walker;

const FORM: &str = "%s is the host, %n its position, and %% a percent sign";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Insertion {
    Host,
    Position,
}

pub(crate) struct Template {
    /// The text before the first insertion, and each insertion with the text after it.
    opening: Vec<u8>,
    insertions: Vec<(Insertion, Vec<u8>)>,
    /// The results are names, which are to be folded.
    makes_names: bool,
}

impl Template {
    pub fn parse(text: &[u8], makes_names: bool) -> Result<Self, Fault> {
        let (mut opening, mut insertions) = (Vec::new(), Vec::<(Insertion, Vec<u8>)>::new());
        let mut at = 0;
        while at < text.len() {
            let (byte, length) = match text[at..] {
                [b'%', b'%', ..] => (b'%', 2),
                [b'%', letter @ (b's' | b'h' | b'n'), ..] => {
                    let insertion = if letter == b'n' {
                        Insertion::Position
                    } else {
                        Insertion::Host
                    };
                    insertions.push((insertion, Vec::new()));
                    at += 2;
                    continue;
                }
                [b'%', ..] => {
                    let message =
                        format!("'%' cannot be followed by {}", describe(&text[at + 1..]));
                    return Err(Fault::new(at..text.len().min(at + 2), message).hint(FORM));
                }
                _ => decode_escape(&text[at..]),
            };
            if makes_names && !is_allowed(byte) {
                let found = if length > 1 { &[byte] } else { &text[at..] };
                let fault = Fault::at(at, format!("a host name cannot hold {}", describe(found)));
                return Err(
                    fault.hint("hl-compress folds the new names; for other text, use hl-expand")
                );
            }
            insertions
                .last_mut()
                .map_or(&mut opening, |(_, text)| text)
                .push(byte);
            at += length;
        }
        if insertions.is_empty() {
            return Err(
                Fault::new(0..text.len(), "the template has no place for the host").hint(FORM),
            );
        }
        Ok(Template {
            opening,
            insertions,
            makes_names,
        })
    }

    /// The text after the host, if the host is in the template once and its position is not.
    fn closing(&self) -> Option<&[u8]> {
        match &self.insertions[..] {
            [(Insertion::Host, closing)] => Some(closing),
            _ => None,
        }
    }
}

pub(crate) struct Rename<'a> {
    template: &'a Template,
    position: u64,
    walker: Walker,
    head: Vec<u8>,
    tails: Vec<u8>,
}

impl<'a> Rename<'a> {
    pub fn new(template: &'a Template) -> Self {
        Rename {
            template,
            position: 0,
            walker: Walker::default(),
            head: Vec::new(),
            tails: Vec::new(),
        }
    }

    fn each_name(&mut self, term: &Term, next: &mut dyn Sink) -> Flow {
        let (template, text) = (self.template, &mut self.head);
        self.walker.names(term, &mut |name| {
            text.clone_from(&template.opening);
            for (insertion, after) in &template.insertions {
                match insertion {
                    Insertion::Host => text.extend_from_slice(name),
                    Insertion::Position => decimal::push(text, self.position),
                }
                text.extend_from_slice(after);
            }
            if template.makes_names && text.len() > NAME_LIMIT {
                let message = format!(
                    "name too long: {} has more than {NAME_LIMIT} bytes",
                    quote(&text)
                );
                return Err(Diagnostic::new(message).into());
            }
            self.position += 1;
            next.term(&Term::name(text))
        })
    }
}

impl Stage for Rename<'_> {
    fn begin(&mut self) {
        self.position = 0;
    }

    fn term(&mut self, term: &Term, next: &mut dyn Sink) -> Flow {
        let (Some(bracket), Some(closing)) = (&term.bracket, self.template.closing()) else {
            return self.each_name(term, next);
        };
        self.head.clone_from(&self.template.opening);
        self.head.extend_from_slice(term.head);
        bracket.tails.clone_into(&mut self.tails);
        self.tails.extend_from_slice(closing);
        let brackets = 1 + memchr::memchr_iter(NUMBER, bracket.tails).count();
        let may_be_too_long =
            self.head.len() + self.tails.len() + brackets * DIGIT_LIMIT > NAME_LIMIT;
        if self.template.makes_names && may_be_too_long {
            return self.each_name(term, next);
        }
        let tails = &self.tails;
        next.term(&Term::new(&self.head, Bracket { tails, ..*bracket }))
    }
}
