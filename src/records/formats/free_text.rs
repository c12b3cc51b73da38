//! Values in `Key=Value` text that a user has typed. In `Comment=moved to Rack=12`, `Rack` is no
//! key.

use memchr::{memchr2, memmem};

use crate::base::text::{is_line_end, is_white_space, line_end, trim_end, trim_start, Span};
use crate::records::fields::stamp;
use crate::records::schedulers::{
    FIRST_KEY_OF_NODE, JOB_NAME_KEY, KEYS_AFTER_JOB_NAME, STAMPED_KEY, WHOLE_LINE_KEYS,
};

/// Finds the free text of one record.
pub(super) struct FreeText<'a> {
    record: &'a [u8],
    /// These two are cleared by the first search, so that a record takes linear time.
    may_have_job_name: bool,
    may_have_stamp: bool,
}

impl<'a> FreeText<'a> {
    #[inline]
    pub fn new(record: &'a [u8], first_key: &[u8]) -> Self {
        FreeText {
            record,
            may_have_job_name: true,
            may_have_stamp: first_key == FIRST_KEY_OF_NODE.as_bytes(),
        }
    }

    /// Where the free text after `key` ends, if there is any.
    #[inline]
    pub fn end_after(&mut self, key: Span) -> Option<usize> {
        let name = &self.record[key.clone()];
        let is = |known: &str| name == known.as_bytes();
        if WHOLE_LINE_KEYS.iter().any(|known| is(known)) && self.starts_one_of_several_lines(&key) {
            Some(line_end(self.record, key.end))
        } else if is(JOB_NAME_KEY) && std::mem::take(&mut self.may_have_job_name) {
            self.job_name_end(key.end)
        } else if is(STAMPED_KEY) && std::mem::take(&mut self.may_have_stamp) {
            let line = &self.record[key.end..line_end(self.record, key.end)];
            Some(key.end + stamp(line)?.end)
        } else {
            None
        }
    }

    fn starts_one_of_several_lines(&self, key: &Span) -> bool {
        let before = &self.record[..key.start];
        match trim_end(before).len() {
            0 => memchr2(b'\n', b'\r', self.record).is_some(),
            end => before[end..].iter().any(|&byte| is_line_end(byte)),
        }
    }

    fn job_name_end(&self, start: usize) -> Option<usize> {
        let end = line_end(self.record, start);
        if starts_with_owner(trim_start(&self.record[end..])) {
            return Some(end);
        }
        let line = &self.record[start..end];
        let mut candidates = memmem::find_iter(line, KEYS_AFTER_JOB_NAME[0]);
        let at = candidates
            .find(|&at| is_white_space(line[at - 1]) && starts_with_owner(&line[at..]))?;
        Some(start + at)
    }
}

/// Whether `text` starts like `UserId=ana(1001) GroupId=`.
fn starts_with_owner(text: &[u8]) -> bool {
    let [user, group] = KEYS_AFTER_JOB_NAME.map(str::as_bytes);
    text.strip_prefix(user).is_some_and(|value| {
        let length = value.iter().take_while(|&&it| !is_white_space(it)).count();
        value[length..]
            .strip_prefix(b" ")
            .is_some_and(|rest| rest.starts_with(group))
    })
}
