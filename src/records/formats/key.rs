//! What a key looks like in the text formats.

#[inline]
pub(crate) fn is_key_byte(byte: u8) -> bool {
    static TABLE: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0u8;
        while byte.is_ascii() {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':' | b'/' | b'.' | b'-');
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

/// The key at the start of `text` and the rest, if there is a key. One starts with a letter.
#[inline]
pub(crate) fn leading_key(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let length = text.iter().take_while(|&&byte| is_key_byte(byte)).count();
    (text.first()?.is_ascii_alphabetic()).then(|| text.split_at(length))
}
