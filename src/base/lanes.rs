//! Tests on sixteen bytes at once. Each gives one bit for each byte, the first byte's lowest.
//!
//! They use only the vector instructions that every CPU of a platform has, so one binary runs on
//! every node. Those are spelt out because the compiler does not find them reliably, and without
//! them reading names takes ten times as long.

use std::ops::RangeInclusive;

use super::decimal::{digits_of_word, from_eight_digits};

pub(crate) use self::platform::{equal, four_numbers, in_class};

pub(crate) const LANES: usize = 16;

/// The bytes that lie in any of some ranges, each of fewer than 128.
pub(crate) type Class<const N: usize> = [RangeInclusive<u8>; N];

pub(crate) const DIGITS: Class<1> = [b'0'..=b'9'];

/// For the sixteen bytes at `offset` of a text, the bits of those that are at `start` or after it.
#[inline(always)]
pub(crate) fn bits_from(offset: usize, start: usize) -> u16 {
    (0xffff_u32 << start.saturating_sub(offset).min(LANES)) as u16
}

/// How many bytes at the start of `bytes` are in `class`.
#[inline(always)]
pub(crate) fn count_leading<const N: usize>(bytes: &[u8], class: Class<N>) -> usize {
    let mut length = 0;
    while let Some(vector) = bytes[length..].first_chunk() {
        let others = !in_class(vector, &class);
        if others != 0 {
            return length + others.trailing_zeros() as usize;
        }
        length += LANES;
    }
    let is_member = |byte: &&u8| class.iter().any(|range| range.contains(byte));
    length + bytes[length..].iter().take_while(is_member).count()
}

/// Where the first `byte` is in `bytes`, or their length. For a near one this is faster than
/// memchr.
#[inline(always)]
pub(crate) fn length_before(bytes: &[u8], byte: u8) -> usize {
    let mut length = 0;
    while let Some(vector) = bytes[length..].first_chunk() {
        match equal(vector, &[byte; LANES]) {
            0 => length += LANES,
            found => return length + found.trailing_zeros() as usize,
        }
    }
    length + bytes[length..].iter().take_while(|&&b| b != byte).count()
}

/// How many bytes at the start of `left` and `right` are equal, counting no further than `limit`.
/// It is fastest if both go on for a while after the limit.
#[inline(always)]
pub(crate) fn common_prefix(left: &[u8], right: &[u8], limit: usize) -> usize {
    let mut length = 0;
    while let (Some(a), Some(b)) = (left[length..].first_chunk(), right[length..].first_chunk()) {
        let same = (u32::from(equal(a, b))).trailing_ones() as usize;
        length += same;
        if same < LANES || length >= limit {
            return length.min(limit);
        }
    }
    let pairs = left[length..].iter().zip(&right[length..]);
    limit.min(length + pairs.take_while(|(a, b)| a == b).count())
}

/// `left == right`, without a call if they are as short as most names and lines are.
#[inline(always)]
pub(crate) fn are_equal(left: &[u8], right: &[u8]) -> bool {
    #[inline(always)]
    fn have_equal_ends<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        (left.first_chunk::<N>() == right.first_chunk())
            & (left.last_chunk::<N>() == right.last_chunk())
    }
    match left.len() {
        length if length != right.len() => false,
        // An empty vector points at no memory, and then glibc's `memcmp` can take 100 ns.
        0 => true,
        1 => have_equal_ends::<1>(left, right),
        2..=3 => have_equal_ends::<2>(left, right),
        4..=7 => have_equal_ends::<4>(left, right),
        8..=16 => have_equal_ends::<8>(left, right),
        17..=32 => have_equal_ends::<16>(left, right),
        _ => left == right,
    }
}

/// The values of the first `length` bytes of each word, from 1 to 8, and whether all of those bytes
/// are digits. This is the plain twin of the vector code.
#[cfg_attr(target_arch = "x86_64", allow(dead_code))]
#[inline(always)]
pub(crate) fn four_numbers_one_by_one(words: [u64; 4], length: usize) -> ([u32; 4], bool) {
    let digits = words.map(|word| digits_of_word(word, length));
    let values = digits.map(|(digits, _)| from_eight_digits(digits) as u32);
    (values, digits.iter().all(|&(_, are_digits)| are_digits))
}

// SAFETY, for each block: every x86-64 CPU has SSE2, and a load reads just the bytes of its array.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod platform {
    use std::arch::x86_64::*;
    use std::ops::RangeInclusive;

    #[inline(always)]
    pub(crate) fn equal(left: &[u8; 16], right: &[u8; 16]) -> u16 {
        let (left, right) = (left.as_ptr().cast(), right.as_ptr().cast());
        unsafe {
            _mm_movemask_epi8(_mm_cmpeq_epi8(
                _mm_loadu_si128(left),
                _mm_loadu_si128(right),
            )) as u16
        }
    }

    #[inline(always)]
    pub(crate) fn in_class(bytes: &[u8; 16], class: &[RangeInclusive<u8>]) -> u16 {
        unsafe {
            let (bytes, mut members) =
                (_mm_loadu_si128(bytes.as_ptr().cast()), _mm_setzero_si128());
            for range in class {
                // Only signed bytes can be compared, so the range is moved to end at 127.
                let shift = 127u8.wrapping_sub(*range.end());
                let moved = _mm_add_epi8(bytes, _mm_set1_epi8(shift as i8));
                let below = _mm_set1_epi8(range.start().wrapping_add(shift) as i8 - 1);
                members = _mm_or_si128(members, _mm_cmpgt_epi8(moved, below));
            }
            _mm_movemask_epi8(members) as u16
        }
    }

    /// See [`super::four_numbers_one_by_one`].
    #[inline(always)]
    pub(crate) fn four_numbers(words: [u64; 4], length: usize) -> ([u32; 4], bool) {
        unsafe {
            let unused_bits = _mm_cvtsi64_si128(64 - 8 * length as i64);
            let digits_of = |first: u64, second: u64| {
                let both = _mm_set_epi64x(second as i64, first as i64);
                _mm_sll_epi64(_mm_sub_epi8(both, _mm_set1_epi8(b'0' as i8)), unused_bits)
            };
            let (left, right) = (digits_of(words[0], words[1]), digits_of(words[2], words[3]));
            let above_nine = _mm_adds_epu8(_mm_max_epu8(left, right), _mm_set1_epi8(127 - 9));
            // Each multiplication joins neighbours: to two digits, then to four, then to eight.
            let fours = |digits| {
                let twos = _mm_mullo_epi16(digits, _mm_set1_epi16(1 + (10 << 8)));
                _mm_madd_epi16(_mm_srli_epi16(twos, 8), _mm_set1_epi32(100 + (1 << 16)))
            };
            let fours = _mm_packs_epi32(fours(left), fours(right));
            let values = _mm_madd_epi16(fours, _mm_set1_epi32(10_000 + (1 << 16)));
            let values = std::mem::transmute::<__m128i, [u32; 4]>(values);
            (values, _mm_movemask_epi8(above_nine) == 0)
        }
    }
}

// SAFETY, for each block: the target has NEON, and a load reads just the bytes of its array.
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
#[allow(unsafe_code)]
mod platform {
    use std::arch::aarch64::*;
    use std::ops::RangeInclusive;

    pub(crate) use super::four_numbers_one_by_one as four_numbers;

    #[inline(always)]
    fn bits(flags: uint8x16_t) -> u16 {
        const WEIGHTS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        unsafe {
            let weights = vandq_u8(flags, vld1q_u8(WEIGHTS.as_ptr()));
            u16::from_le_bytes([
                vaddv_u8(vget_low_u8(weights)),
                vaddv_u8(vget_high_u8(weights)),
            ])
        }
    }

    #[inline(always)]
    pub(crate) fn equal(left: &[u8; 16], right: &[u8; 16]) -> u16 {
        bits(unsafe { vceqq_u8(vld1q_u8(left.as_ptr()), vld1q_u8(right.as_ptr())) })
    }

    #[inline(always)]
    pub(crate) fn in_class(bytes: &[u8; 16], class: &[RangeInclusive<u8>]) -> u16 {
        unsafe {
            let (bytes, mut members) = (vld1q_u8(bytes.as_ptr()), vdupq_n_u8(0));
            for range in class {
                let above = vsubq_u8(bytes, vdupq_n_u8(*range.start()));
                members = vorrq_u8(
                    members,
                    vcleq_u8(above, vdupq_n_u8(range.end() - range.start())),
                );
            }
            bits(members)
        }
    }
}

#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon")
)))]
mod platform {
    use std::ops::RangeInclusive;

    pub(crate) use super::four_numbers_one_by_one as four_numbers;

    fn bits(test: impl Fn(usize) -> bool) -> u16 {
        (0..16).fold(0, |bits, lane| bits | (u16::from(test(lane)) << lane))
    }

    pub(crate) fn equal(left: &[u8; 16], right: &[u8; 16]) -> u16 {
        bits(|lane| left[lane] == right[lane])
    }

    pub(crate) fn in_class(bytes: &[u8; 16], class: &[RangeInclusive<u8>]) -> u16 {
        bits(|lane| class.iter().any(|range| range.contains(&bytes[lane])))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_of_any_length_are_unequal_wherever_they_differ() {
        let text = [b'a'; 40];
        for length in 0..text.len() {
            assert!(are_equal(&text[..length], &text[..length]));
            assert!(!are_equal(&text[..length], &text[..length + 1]));
            for at in 0..length {
                let mut other = text;
                other[at] = b'b';
                assert!(!are_equal(&text[..length], &other[..length]));
            }
        }
    }

    #[test]
    fn four_numbers_at_once_equal_one_by_one() {
        let mut rng = fastrand::Rng::with_seed(5);
        for _ in 0..5000 {
            let length = rng.usize(1..=8);
            let mut byte = |_| match rng.u8(..40) {
                0 => rng.u8(..),
                _ => rng.u8(b'0'..=b'9'),
            };
            let words = [0; 4].map(|_| u64::from_le_bytes([0; 8].map(&mut byte)));
            let (values, are_digits) = four_numbers(words, length);
            let (plain_values, plain_are_digits) = four_numbers_one_by_one(words, length);
            assert_eq!(are_digits, plain_are_digits);
            assert!(!are_digits || values == plain_values);
        }
    }

    #[test]
    fn sixteen_at_once_equal_one_by_one() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..5000 {
            let (low, high) = (rng.u8(..=250), rng.u8(..=250));
            let mut text = || -> Vec<u8> {
                let byte = |_| if rng.u8(..20) == 0 { rng.u8(..) } else { low };
                (0..low % 70).map(byte).collect()
            };
            let (left, right, limit) = (text(), text(), usize::from(high % 70));
            let class = [low..=low + 5, high..=high];
            let is_member = |byte: &&u8| class.iter().any(|range| range.contains(byte));
            let leading = left.iter().take_while(is_member).count();
            assert_eq!(count_leading(&left, class), leading);
            assert_eq!(
                length_before(&left, high),
                left.iter().take_while(|&&byte| byte != high).count()
            );
            let common = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
            assert_eq!(common_prefix(&left, &right, limit), common.min(limit));
        }
    }
}
