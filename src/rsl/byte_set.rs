//! Sets of bytes, and the runs of them that make up tokens.

pub(super) struct ByteSet([bool; 256]);

impl ByteSet {
    pub const ALL: ByteSet = ByteSet([true; 256]);
    pub const NONE: ByteSet = ByteSet([false; 256]);

    pub const fn with(self, bytes: &[u8]) -> Self {
        self.setting(bytes, true)
    }

    pub const fn without(self, bytes: &[u8]) -> Self {
        self.setting(bytes, false)
    }

    const fn setting(mut self, bytes: &[u8], are_members: bool) -> Self {
        let mut index = 0;
        while index < bytes.len() {
            self.0[bytes[index] as usize] = are_members;
            index += 1;
        }
        self
    }

    #[inline(always)]
    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }

    #[inline(always)]
    pub fn has_all(&self, bytes: &[u8]) -> bool {
        bytes.iter().fold(true, |all, &byte| all & self.has(byte))
    }

    /// Where the run of members that starts at `at` ends.
    #[inline(always)]
    pub fn run_end(&self, text: &[u8], mut at: usize) -> usize {
        // The loop over a block of fixed size is unrolled, and has no test for the end.
        while let Some(block) = text[at..].first_chunk::<16>() {
            match block.iter().position(|&byte| !self.has(byte)) {
                Some(length) => return at + length,
                None => at += block.len(),
            }
        }
        let rest = text[at..].iter();
        at + rest.take_while(|&&byte| self.has(byte)).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_ends_where_a_walk_byte_by_byte_does() {
        let mut rng = fastrand::Rng::with_seed(6);
        let set = ByteSet::ALL.without(b"\0\x01");
        for _ in 0..5_000 {
            let text: Vec<u8> = (0..rng.usize(..100)).map(|_| rng.u8(..40)).collect();
            let start = rng.usize(..=text.len());
            let members = text[start..].iter().take_while(|&&byte| byte > 1);
            assert_eq!(set.run_end(&text, start), start + members.count());
        }
    }
}
