//! Decimal numbers, read and written eight digits at a time.

/// `POWERS[n]` is ten to the `n`.
pub(crate) const POWERS: [u64; 20] = {
    let mut powers = [1; 20];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// The digit 0 in each byte of a word.
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// How many digits `value` has without padding.
#[inline]
pub(crate) fn digit_count(value: u64) -> usize {
    value.checked_ilog10().map_or(1, |log| log as usize + 1)
}

/// The value of `digits`, unless it is empty, holds another byte, or passes `u64::MAX`.
#[inline]
pub(crate) fn parse(digits: &[u8]) -> Option<u64> {
    digits.first()?;
    digits.iter().try_fold(0u64, |value, &byte| {
        let digit = char::from(byte).to_digit(10)?;
        value.checked_mul(10)?.checked_add(digit.into())
    })
}

/// The length of the run of digits that starts `bytes`.
#[inline]
pub(crate) fn run_length(bytes: &[u8]) -> usize {
    let digits = bytes.iter().take_while(|byte| byte.is_ascii_digit());
    digits.count()
}

/// The eight bytes at `offset`, with the first in the lowest byte.
#[inline]
pub(crate) fn word_at(bytes: &[u8], offset: usize) -> Option<u64> {
    let word = bytes.get(offset..)?.first_chunk()?;
    Some(u64::from_le_bytes(*word))
}

/// The number whose digits are the bytes of `word`, the first being the lowest. A digit may be as
/// large as 18.
#[inline]
pub(crate) fn from_eight_digits(word: u64) -> u64 {
    // Each step joins neighbouring lanes with one multiplication.
    let twos = (word.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(1 + (10_000 << 32)) >> 32
}

/// The first `length` bytes of `word`, from 1 to 8, as [`from_eight_digits`] takes them, and
/// whether they are all digits.
#[inline(always)]
pub(crate) fn digits_of_word(word: u64, length: usize) -> (u64, bool) {
    let digits = (word ^ ZEROS) << (64 - 8 * length);
    (digits, above_nine(digits) == 0)
}

/// How many bytes at the start of `word` are digits.
#[inline(always)]
pub(crate) fn leading_digits_of_word(word: u64) -> usize {
    above_nine(word ^ ZEROS).trailing_zeros() as usize / 8
}

/// The top bit of the first byte that is above 9 is set in this, and none before it.
#[inline(always)]
fn above_nine(bytes: u64) -> u64 {
    (bytes | bytes.wrapping_add(0x7676_7676_7676_7676)) & 0x8080_8080_8080_8080
}

/// The value and length of the run of digits at `offset`. Past 19 digits the value may wrap.
#[inline]
pub(crate) fn leading(bytes: &[u8], offset: usize) -> (u64, usize) {
    let (mut value, mut end) = (0u64, offset);
    while let Some(digit @ 0..=9) = bytes.get(end).map(|&byte| u64::from(byte).wrapping_sub(48)) {
        value = value.wrapping_mul(10).wrapping_add(digit);
        end += 1;
    }
    (value, end - offset)
}

/// The four digits of each number below 10,000, with the first in the lowest byte.
pub(crate) static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut value = 0;
    while value < 10_000 {
        let high = (value / 1000) | ((value / 100 % 10) << 8);
        let low = (value / 10 % 10) | ((value % 10) << 8);
        table[value as usize] = high | (low << 16) | ZEROS as u32;
        value += 1;
    }
    table
};

/// A `value` as 1 to 8 digits, which must be enough for it, with the first in the lowest byte.
#[inline]
pub(crate) fn digits_in_word(value: u64, length: usize) -> u64 {
    let four = |part: u32| u64::from(FOUR_DIGITS[part.min(9999) as usize]);
    let value = value as u32;
    (four(value / 10_000) | (four(value % 10_000) << 32)) >> (64 - 8 * length)
}

/// Appends `value`, with no padding.
#[inline]
pub(crate) fn push(out: &mut Vec<u8>, value: impl itoa::Integer) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// Appends `value` as exactly `length` digits, which must be enough for it.
#[inline(always)]
pub(crate) fn push_padded(out: &mut Vec<u8>, value: u64, length: usize) {
    if length > 8 {
        return push_long(out, value, length);
    }
    // A copy of fixed size, cut back, is one store; one of any size is a call.
    let end = out.len() + length;
    out.extend_from_slice(&digits_in_word(value, length).to_le_bytes());
    out.truncate(end);
}

#[inline(never)]
fn push_long(out: &mut Vec<u8>, value: u64, length: usize) {
    push_padded(out, value / POWERS[8], length - 8);
    push_padded(out, value % POWERS[8], 8);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn padded_numbers_match_std() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..20_000 {
            let value = rng.u64(..) >> rng.u32(..64);
            let length = rng.usize(digit_count(value)..=20);
            let mut out = Vec::new();
            push_padded(&mut out, value, length);
            assert_eq!(out, format!("{value:0length$}").as_bytes());
            assert_eq!(parse(&out), Some(value));
            out.extend((0..rng.usize(..9)).map(|_| b"/:,]\xb5\xff"[rng.usize(..6)]));
            assert_eq!(leading(&out, 0), (value, length));
            if let Some(word) = word_at(&out, 0).filter(|_| length < 8) {
                let (digits, are_digits) = digits_of_word(word, length);
                assert_eq!((from_eight_digits(digits), are_digits), (value, true));
                assert!(!digits_of_word(word, length + 1).1);
            }
        }
    }
}
