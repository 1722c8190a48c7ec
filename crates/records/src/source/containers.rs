//! Recognizes common binary formats. Read as raw bytes, they would be mistaken for lines of keys.

use crate::{
    message::{Message, message},
    parameter::ESCAPES,
};

/// Magic numbers, and advice.
const BY_START: [(&[u8], &str); 13] = [
    (b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1", "an Office document; save the sheet as CSV"),
    (b"\x1f\x8b\x08", "gzip within another compression; decompress it first"),
    (b"\x28\xb5\x2f\xfd", "zstd within another compression; decompress it first"),
    (b"\xfd7zXZ\0", "compressed with xz; pipe it in through xzcat"),
    (b"\x04\x22\x4d\x18", "compressed with lz4; pipe it in through lz4cat"),
    (b"7z\xbc\xaf\x27\x1c", "a 7z archive; unpack it"),
    (b"PAR1\x15", "Parquet; export the column as CSV"),
    (b"ARROW1\0\0", "an Arrow or Feather file; export the column as CSV"),
    (b"SQLite format 3\0", "an SQLite database; export the table as CSV"),
    (b"\xff\xfe\0\0", UTF_32),
    (b"\0\0\xfe\xff", UTF_32),
    (b"!<arch>\n", "an ar archive or a Debian package; unpack it"),
];

const UTF_32: &str = "UTF-32; pipe it in through `iconv -f utf-32 -t utf-8`";

/// What the file that begins with `start` is and what to do about it, unless it may be text.
pub fn advice(start: &[u8]) -> Option<Message> {
    if start.starts_with(b"PGDMP\x01") {
        Some(message!(
            "this is an archive of pg_dump; export the table with COPY, and give {}",
            ESCAPES
        ))
    } else if start.starts_with(b"PGCOPY\n\xff") {
        Some(message!("this is PostgreSQL's binary COPY; export it as text, and give {}", ESCAPES))
    } else {
        other_format(start).map(|advice| message!("this is {}", advice))
    }
}

fn other_format(start: &[u8]) -> Option<&'static str> {
    match start {
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', b'S', b'Y', ..] => {
            Some("compressed with bzip2; pipe it in through bzcat")
        }
        _ if is_tar(start) => Some("a tar archive; unpack it, or pipe it in through `tar -xOf`"),
        _ => BY_START.iter().find(|(magic, _)| start.starts_with(magic)).map(|(_, advice)| *advice),
    }
}

/// POSIX and GNU tar have a magic number each. The oldest kind has only its header's checksum.
fn is_tar(start: &[u8]) -> bool {
    let has_magic = |magic: &[u8]| start.get(257..).is_some_and(|it| it.starts_with(magic));
    let has_checksum = start.first_chunk::<512>().is_some_and(|header| {
        let (before, field, after) = (&header[..148], &header[148..156], &header[156..]);
        let sum: u32 = [before, &[b' '; 8], after].concat().into_iter().map(u32::from).sum();
        field.starts_with(format!("{sum:06o}\0").as_bytes())
    });
    has_magic(b"ustar\0") || has_magic(b"ustar  \0") || has_checksum
}
