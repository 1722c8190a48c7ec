//! Compression, containers, encodings and cdb text.

use std::io::Write;

use crate::common::{assert_pairs, assert_refused, options, pairs};
use flate2::{Compression, write::GzEncoder};
use linprobe_records::{Error, Source, is_cdb_text};

fn gzip(text: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

fn zstd(text: &[u8]) -> Vec<u8> {
    zstd::encode_all(text, 0).unwrap()
}

#[test]
fn gzip_may_be_padded_with_zeros() {
    for zeros in [1, 512, 200_000] {
        let padded = [gzip(b"a,1\nb"), vec![0; zeros], gzip(b",2\n"), vec![0; zeros]].concat();
        assert_pairs(&padded, "", &["a=1", "b=2"]);
        assert_refused(
            [&padded[..], b"and some more text"].concat(),
            "",
            &["gzip data is damaged"],
        );
    }
}

#[test]
fn zstd_may_have_several_frames_and_must_be_whole() {
    let skipped = b"\x50\x2a\x4d\x18\x02\0\0\0xx".to_vec();
    assert_pairs([skipped, zstd(b"a,1\nb"), zstd(b",2\n")].concat(), "", &["a=1", "b=2"]);
    let whole = zstd(b"a,1\nb,2\n");
    for length in 4..whole.len() {
        assert_refused(&whole[..length], "", &["zstd data is cut short"]);
    }
    assert_refused([&whole[..], b"and some more text"].concat(), "", &["zstd data is damaged"]);
}

#[test]
fn a_zstd_window_past_the_limit_is_bad_input_and_no_damage() {
    // A frame's header that asks for 2 GiB.
    let error = pairs(b"\x28\xb5\x2f\xfd\x00\xa8\x01\0\0", "").unwrap_err();
    assert!(
        matches!(&error, Error::Input { cause, .. } if cause.to_string().contains("128 MiB")),
        "{error}"
    );
}

#[test]
fn zstd_with_a_dictionary_is_told_how_to_decompress_it() {
    // The header of a frame that names the dictionary 7.
    let error = pairs(b"\x28\xb5\x2f\xfd\x01\x00\x07\x01\0\0", "").unwrap_err();
    assert!(matches!(error, Error::Input { .. }), "{error}");
    assert!(error.to_string().contains("zstd -dc -D") && !error.to_string().contains("damaged"));

    // Any file can serve as a dictionary, and the frame then does not name it.
    let text = b"a first key,a first value\na second key,a second value\n";
    let unnamed = zstd::bulk::Compressor::with_dictionary(3, text).unwrap().compress(text).unwrap();
    assert_refused(unnamed, "", &["zstd -dc -D"]);
}

#[test]
fn every_kind_of_tar_is_refused_by_name() {
    // The oldest has no magic, but the sum of its bytes, with spaces for the sum itself.
    for (offset, mark) in [(257, &b"ustar\x0000"[..]), (257, b"ustar  \0"), (148, b"000400\0 ")] {
        let mut tar = vec![0; 1024];
        tar[offset..][..mark.len()].copy_from_slice(mark);
        for file in [gzip(&tar), zstd(&tar), tar] {
            assert_refused(file, "", &["a tar archive"]);
        }
    }
}

/// The bytes are Python's for each name.
#[test]
fn encodings_go_by_the_names_of_python_and_iconv() {
    for (names, bytes, key) in [
        ("latin-1 latin_1 ISO-8859-1 iso8859_1 cp1252", &b"\xe9,1"[..], "é"),
        ("utf-8-sig utf_8_sig UTF8", b"\xef\xbb\xbf\xc3\xa9,1", "é"),
        ("utf-16-le utf_16_le UCS-2LE", b"\xe9\0,\x001\0", "é"),
        ("cp932 CP932 shift_jis", b"\x95\x5c,1", "表"),
        ("cp949 UHC", b"\x8c\x63,1", "똠"),
        ("cp936 gb2312", b"\xb1\xed,1", "表"),
        ("mac_roman", b"\x8e,1", "é"),
        ("iso8859_15 latin-9", b"\xa4,1", "€"),
    ] {
        for name in names.split(' ') {
            assert_pairs(bytes, &format!("encoding={name}"), &[&format!("{key}=1")]);
        }
    }
}

#[test]
fn cdb_text_is_known_by_its_arrow() {
    let is_cdb = |text: &str, flags| {
        is_cdb_text(&mut Source::new(text.as_bytes()).unwrap(), &options(flags).0, 1 << 20).unwrap()
    };
    let long = format!("+9000,1:{}->v\n\n", "k\n".repeat(4500));
    for text in ["+1,1:a->b\n\n", &long, "+3,1:ab->c\n\n", "+3,1:ab"] {
        assert!(is_cdb(text, ""), "{text}");
    }
    for text in ["+4915112345,12:30\n", "+4915112345,12:30", "+49,12:30\n+33,9:15\n", "a,1\n"] {
        assert!(!is_cdb(text, ""), "{text}");
    }
    assert!(!is_cdb("+1,1:a->b\tc\n", "escapes"));
}
