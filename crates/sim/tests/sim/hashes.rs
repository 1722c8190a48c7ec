//! Each hash against values published for it or given by its original implementation.

use std::hash::BuildHasher;

use linprobe_sim::{Error, HashFunction, HashFunction::*, KeySetBuilder};
use wyhash_final4::{WyHash64, generics::WyHashVariant};

const FOX: &str = "The quick brown fox jumps over the lazy dog";

#[track_caller]
fn assert_hashes(function: HashFunction, vectors: &[(&str, u64)]) {
    for &(key, expected) in vectors {
        assert_eq!(function.hash(key.as_bytes()), Ok(expected), "{function} of {key:?}");
    }
}

/// The input of xxHash's own sanity check.
fn sanity_buffer() -> Vec<u8> {
    let states = std::iter::successors(Some(2_654_435_761_u64), |state| {
        Some(state.wrapping_mul(11_400_714_785_074_694_797))
    });
    states.map(|state| (state >> 56) as u8).take(2048).collect()
}

/// The lengths reach each of XXH3's code paths.
#[test]
fn xxh3() {
    let buffer = sanity_buffer();
    for (length, expected) in [
        (0, 0x2d06_8005_38d3_94c2),
        (1, 0xc44b_dff4_074e_ecdb),
        (6, 0x27b5_6a84_cd2d_7325),
        (12, 0xa713_daf0_dfbb_77e7),
        (48, 0x397d_a259_ecba_1f11),
        (195, 0xcd94_217e_e362_ec3a),
        (2048, 0xdd59_e2c3_a5f0_38e0),
    ] {
        assert_eq!(Xxh3.hash(&buffer[..length]), Ok(expected), "{length} bytes");
    }
}

/// As xxHash 0.8.1 gives them.
#[test]
fn xxh64() {
    for (length, expected) in [
        (0, 0xef46_db37_51d8_e999),
        (1, 0xe934_a84a_db05_2768),
        (4, 0x9136_a0dc_a574_57ee),
        (14, 0x8282_dcc4_994e_35c8),
        (222, 0xb641_ae8c_b691_c174),
    ] {
        assert_eq!(Xxh64.hash(&sanity_buffer()[..length]), Ok(expected), "{length} bytes");
    }
}

/// The vectors of final version 4.0 have a seed each, so they pin the crate, and the crate us.
#[test]
fn wyhash() {
    let vectors =
        [("", 0x0409_638e_e2bd_e459), ("a", 0xa841_2d09_1b5f_e0a9), ("abc", 0x32dd_92e4_b291_5153)];
    for (seed, (key, expected)) in (0..).zip(vectors) {
        assert_eq!(WyHash64::hash_with_seed(key.as_bytes(), seed), expected);
    }
    assert_hashes(Wyhash, &[vectors[0], (FOX, WyHash64::hash_with_seed(FOX.as_bytes(), 0))]);
}

#[test]
fn fx_and_foldhash_are_what_a_rust_map_computes() {
    fn assert_same(function: HashFunction, hasher: impl BuildHasher) {
        let long = FOX.repeat(9);
        for key in (0..long.len()).map(|length| &long[..length]) {
            assert_hashes(function, &[(key, hasher.hash_one(key))]);
        }
        for key in [0, 1, 1 << 40, u64::MAX] {
            assert_eq!(function.hash_u64(key), hasher.hash_one(key));
        }
    }
    assert_same(Fx, rustc_hash::FxBuildHasher);
    assert_same(Foldhash, foldhash::fast::FixedState::default());
    // From the tests of rustc-hash 2.1.5.
    #[cfg(target_pointer_width = "64")]
    assert_eq!([1, 100].map(|key| Fx.hash_u64(key)), [12157901119326311915, 16751747135202103309]);
}

/// `new SplittableRandom(key).nextLong()` in OpenJDK 17.
#[test]
fn splitmix64() {
    assert_hashes(SplitMix64, &[("0", 0xe220_a839_7b1d_cdaf), ("1234567", 6457827717110365317)]);
    assert!(matches!(SplitMix64.hash(b"ten"), Err(Error::NotAnInteger { .. })));
}

#[test]
fn an_integer_is_hashed_as_its_eight_bytes() {
    let key = u64::from_le_bytes(*b"linprobe");
    for function in [Xxh3, SipHash13, Murmur3, Crc32, Fnv1a, Djb2, Wyhash, Xxh64] {
        assert_eq!(Ok(function.hash_u64(key)), function.hash(b"linprobe"), "{function}");
    }
    // `Long.hashCode` in OpenJDK 17.
    assert_eq!([u64::MAX, 1_234_567_890_123].map(|key| Java.hash_u64(key)), [0, 1_912_276_436]);
}

/// The first two are those of the digest-sip_hash library. CPython 3.11 gives all but the first as
/// the hash of the bytes under PYTHONHASHSEED=0.
#[test]
fn siphash13() {
    let vectors = [
        ("", 0xd1fb_a762_150c_532c),
        ("siphash", 0x8264_ceec_cb16_bcbe),
        (FOX, 0x8df6_76d3_d00c_451e),
    ];
    assert_hashes(SipHash13, &vectors);
}

#[test]
fn murmur3() {
    let vectors =
        [("", 0), ("test", 0xba6b_d213), ("Hello, world!", 0xc036_3e43), (FOX, 0x2e4f_f723)];
    assert_hashes(Murmur3, &vectors);
}

/// The second is the catalogued check value of CRC-32/ISO-HDLC.
#[test]
fn crc32() {
    assert_hashes(Crc32, &[("", 0), ("123456789", 0xcbf4_3926), (FOX, 0x414f_a339)]);
}

/// From Fowler, Noll and Vo's test suite.
#[test]
fn fnv1a() {
    let vectors = [
        ("", 0xcbf2_9ce4_8422_2325),
        ("a", 0xaf63_dc4c_8601_ec8c),
        ("foobar", 0x8594_4171_f739_67e8),
    ];
    assert_hashes(Fnv1a, &vectors);
}

/// It has no official vectors; these are the Lys language's, the last cut to 32 bits.
#[test]
fn djb2() {
    let padded = format!("{:\0<256}", "Ac");
    assert_hashes(Djb2, &[("", 5381), ("A", 177_638), ("Ac", 5_862_153), (&padded, 0x75a6_3cc9)]);
}

/// From OpenJDK 17. The last two have a character outside ASCII and a surrogate pair.
#[test]
fn java() {
    let vectors =
        [("Aa", 2112), ("polygenelubricants", 1 << 31), ("café", 3_045_921), ("😀", 1_772_899)];
    assert_hashes(Java, &vectors);
}

#[test]
fn identity() {
    let vectors = [
        ("0", 0),
        (" 42\t", 42),
        ("0XfF", 255),
        ("18446744073709551615", u64::MAX),
        ("-1", u64::MAX),
    ];
    assert_hashes(Identity, &vectors);
    for text in ["0x+f", "", "ten", "1.0", "0x", "18446744073709551616", "-9223372036854775809"] {
        let error = Identity.hash(text.as_bytes()).unwrap_err();
        assert!(matches!(error, Error::NotAnInteger { key, .. } if key == text), "{text}");
    }
}

#[test]
fn keys_that_collide_are_still_distinct_and_spellings_of_an_integer_are_not() {
    let distinct = |mut builder: KeySetBuilder, keys: [&str; 4]| {
        keys.iter().for_each(|key| builder.push(key.as_bytes()).unwrap());
        builder.finish().unwrap().len()
    };
    assert_eq!(distinct(KeySetBuilder::of_text(), ["Aa", "BB", "aa", "Aa"]), 3);
    assert_eq!(distinct(KeySetBuilder::of_integers(), ["16", "0x10", "016", "17"]), 2);
    assert_eq!(distinct(KeySetBuilder::of_u64(), ["16", "0x10", "016", "17"]), 2);
    assert_eq!(distinct(KeySetBuilder::of_text().distinct(), ["a", "a", "b", "a"]), 4);
}
