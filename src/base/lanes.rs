//! Tests on sixteen bytes at once. Each gives one bit for each byte, the first byte's lowest.
//!
//! The tests are plain loops that the compiler turns into the vector instructions which every CPU
//! of the platform has, so one binary runs on every node.

pub(crate) const LANES: usize = 16;

/// Which of `bytes` pass `test`. The test has to be free of branches: use `&` and `|`.
#[inline(always)]
pub(crate) fn passing(bytes: &[u8; LANES], test: impl Fn(u8) -> bool) -> u16 {
    top_bits(std::array::from_fn(|lane| all_ones_if(test(bytes[lane]))))
}

/// Which bytes of `left` and `right` are equal.
#[inline(always)]
pub(crate) fn equal(left: &[u8; LANES], right: &[u8; LANES]) -> u16 {
    top_bits(std::array::from_fn(|lane| {
        all_ones_if(left[lane] == right[lane])
    }))
}

/// How many bytes at the start of `bytes` pass `test`.
#[inline(always)]
pub(crate) fn count_leading(bytes: &[u8], test: impl Fn(u8) -> bool + Copy) -> usize {
    let mut length = 0;
    while let Some(block) = bytes[length..].first_chunk() {
        let failing = !passing(block, test);
        if failing != 0 {
            return length + failing.trailing_zeros() as usize;
        }
        length += LANES;
    }
    length + bytes[length..].iter().take_while(|&&b| test(b)).count()
}

/// How many bytes at the start of `left` and `right` are equal, counting no further than `limit`.
/// It is fastest if both go on for a while after the limit.
#[inline(always)]
pub(crate) fn common_prefix(left: &[u8], right: &[u8], limit: usize) -> usize {
    let mut length = 0;
    while let (Some(a), Some(b)) = (left[length..].first_chunk(), right[length..].first_chunk()) {
        let same = equal(a, b).trailing_ones() as usize;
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
        4..=7 => have_equal_ends::<4>(left, right),
        8..=16 => have_equal_ends::<8>(left, right),
        17..=32 => have_equal_ends::<16>(left, right),
        _ => left == right,
    }
}

#[inline(always)]
fn all_ones_if(condition: bool) -> u8 {
    u8::from(condition).wrapping_neg()
}

/// The compiler does not find this instruction by itself.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
#[inline(always)]
fn top_bits(bytes: [u8; LANES]) -> u16 {
    use std::arch::x86_64::{_mm_loadu_si128, _mm_movemask_epi8};
    // SAFETY: every x86-64 CPU has SSE2, and the load reads just the sixteen bytes of the array.
    unsafe { _mm_movemask_epi8(_mm_loadu_si128(bytes.as_ptr().cast())) as u16 }
}

/// One multiplication gathers the top bits of eight bytes in the highest.
#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn top_bits(bytes: [u8; LANES]) -> u16 {
    let gather = |word: u64| (word & 0x8080_8080_8080_8080).wrapping_mul(0x2_0408_1020_4081) >> 56;
    let all = u128::from_le_bytes(bytes);
    (gather(all as u64) | (gather((all >> 64) as u64) << 8)) as u16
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
    fn sixteen_at_once_equal_one_by_one() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..5000 {
            let mut text = || -> Vec<u8> {
                let length = rng.usize(..70);
                (0..length).map(|_| rng.u8(..).max(250)).collect()
            };
            let (left, right, limit) = (text(), text(), rng.usize(..70));
            let leading = left.iter().take_while(|&&byte| byte < 252).count();
            assert_eq!(count_leading(&left, |byte| byte < 252), leading);
            let common = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
            assert_eq!(common_prefix(&left, &right, limit), common.min(limit));
        }
    }
}
