//! The values that rustc-hash 2.1 gives on a 64-bit processor.
//!
//! On WebAssembly that crate computes a different, 32-bit hash. A user of the web page wants to
//! know how the hash behaves in their own program, so the page uses this version instead.

const MULTIPLIER: u64 = 0xf135_7aea_2e62_a9c5;

/// The first 192 bits of the fractional part of π.
const PI: [u64; 3] = [0x243f_6a88_85a3_08d3, 0x1319_8a2e_0370_7344, 0xa409_3822_299f_31d0];

pub fn of_u64(key: u64) -> u64 {
    of_words(&[key])
}

pub fn of_str(key: &[u8]) -> u64 {
    of_words(&[digest(key), 0xff])
}

fn of_words(words: &[u64]) -> u64 {
    let absorb = |state: u64, &word| state.wrapping_add(word).wrapping_mul(MULTIPLIER);
    words.iter().fold(0, absorb).rotate_left(26)
}

/// Reduces a key of any length to one word.
fn digest(key: &[u8]) -> u64 {
    let length = key.len();
    let word = |bytes: &[u8]| bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
    let ends = |bytes: &[u8], width| (word(&bytes[..width]), word(&bytes[bytes.len() - width..]));
    let absorb = |(older, newer): (u64, u64), block| {
        let (first, second) = ends(block, 8);
        (newer, fold(older ^ first, PI[2] ^ second))
    };
    let state = key[..length.saturating_sub(1)].chunks_exact(16).fold((PI[0], PI[1]), absorb);
    let last = match length {
        0 => (0, 0),
        1..4 => (word(&key[..1]), word(&[key[length / 2], key[length - 1]])),
        4..8 => ends(key, 4),
        _ => ends(&key[length.saturating_sub(16)..], 8),
    };
    fold(state.0 ^ last.0, state.1 ^ last.1) ^ length as u64
}

fn fold(left: u64, right: u64) -> u64 {
    let product = u128::from(left) * u128::from(right);
    (product >> 64) as u64 ^ product as u64
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    use crate::HashFunction::Fx;

    proptest::proptest! {
        #[test]
        fn it_equals_the_crate(key: Vec<u8>, integer: u64) {
            assert_eq!(Ok(super::of_str(&key)), Fx.hash(&key));
            assert_eq!(super::of_u64(integer), Fx.hash_u64(integer));
        }
    }
}
