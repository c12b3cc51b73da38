//! The many ways in which the state of a node or a job is written.

use crate::records::schedulers::{
    BUSY_STATES, DRAIN, DRAINED, DRAINING, JOB_CODES, SHORT_STATES, STATE_MARKS,
};

fn is_state(word: &[u8], known: &str) -> bool {
    word.eq_ignore_ascii_case(known.as_bytes())
}

/// Lists the items of one state, which may come in several strings.
#[derive(Default)]
pub(super) struct StateItems {
    /// A word may be the code of a job's state, such as `PD`.
    has_codes: bool,
    has_drain_flag: bool,
    /// One of the words is `draining` or `drained`.
    has_drain_state: bool,
    is_busy: bool,
}

impl StateItems {
    pub fn new(has_codes: bool) -> Self {
        StateItems {
            has_codes,
            ..StateItems::default()
        }
    }

    /// Whether `accepts` holds for any item of `text`, such as `IDLE*+DRAIN` or `CANCELLED by 7`.
    pub fn any_in(&mut self, text: &[u8], accepts: &mut impl FnMut(&[u8]) -> bool) -> bool {
        let mut pieces = text.split(|&byte| byte == b',' || byte == b'+');
        accepts(text) || pieces.any(|piece| accepts(piece) || self.any_of_piece(piece, accepts))
    }

    /// Whether `accepts` holds for a state that follows from all the strings together: `IDLE+DRAIN`
    /// is `drained`, and `MIXED+DRAIN` is `draining`.
    pub fn any_implied(self, accepts: &mut impl FnMut(&[u8]) -> bool) -> bool {
        let implied = if self.is_busy { DRAINING } else { DRAINED };
        self.has_drain_flag && !self.has_drain_state && any_spelling(implied.as_bytes(), accepts)
    }

    fn any_of_piece(&mut self, piece: &[u8], accepts: &mut impl FnMut(&[u8]) -> bool) -> bool {
        let mut words = piece.split(u8::is_ascii_whitespace);
        let Some(word) = words.find(|word| !word.is_empty()) else {
            return false;
        };
        let has_mark = |&&(mark, _): &&(u8, &str)| word.len() > 1 && word.ends_with(&[mark]);
        match STATE_MARKS.iter().find(has_mark) {
            Some((_, flag)) => {
                self.any_of_word(&word[..word.len() - 1], accepts)
                    || self.any_of_word(flag.as_bytes(), accepts)
            }
            None => self.any_of_word(word, accepts),
        }
    }

    fn any_of_word(&mut self, word: &[u8], accepts: &mut impl FnMut(&[u8]) -> bool) -> bool {
        let codes = if self.has_codes { JOB_CODES } else { &[] };
        let mut abbreviations = SHORT_STATES.iter().chain(codes);
        let long = abbreviations.find(|(short, _)| is_state(word, short));
        let long = long.map_or(word, |(_, long)| long.as_bytes());
        let implies_drain = is_state(long, DRAINED) || is_state(long, DRAINING);
        self.has_drain_flag |= is_state(long, DRAIN);
        self.has_drain_state |= implies_drain;
        self.is_busy |= BUSY_STATES.iter().any(|busy| is_state(long, busy));
        any_spelling(long, accepts) || (implies_drain && accepts(DRAIN.as_bytes()))
    }
}

/// Whether `accepts` holds for the `long` name of a state, its short name or its code.
fn any_spelling(long: &[u8], accepts: &mut impl FnMut(&[u8]) -> bool) -> bool {
    let mut abbreviations = SHORT_STATES.iter().chain(JOB_CODES);
    accepts(long)
        || abbreviations.any(|(short, it)| is_state(long, it) && accepts(short.as_bytes()))
}
