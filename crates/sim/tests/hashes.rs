//! Each hash against values published for it or given by its original implementation.

use linprobe_sim::{Error, HashFunction, HashFunction::*, KeySetBuilder};

const FOX: &str = "The quick brown fox jumps over the lazy dog";

#[track_caller]
fn assert_hashes(function: HashFunction, vectors: &[(&str, u64)]) {
    for &(key, expected) in vectors {
        assert_eq!(function.hash(key.as_bytes()), Ok(expected), "{function} of {key:?}");
    }
}

/// xxHash's own sanity check, whose lengths reach each of XXH3's code paths.
#[test]
fn xxh3() {
    let states = std::iter::successors(Some(2_654_435_761_u64), |state| {
        Some(state.wrapping_mul(11_400_714_785_074_694_797))
    });
    let buffer: Vec<u8> = states.map(|state| (state >> 56) as u8).take(2048).collect();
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
}
