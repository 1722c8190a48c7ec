//! Telling cdb text by its first bytes. `linprobe-file` parses it.

/// Whether the bytes begin with `+`, digits, a comma, digits and a colon.
pub fn starts_as_cdb_text(start: &[u8]) -> bool {
    let lengths = || {
        let colon = memchr::memchr(b':', start)?;
        str::from_utf8(&start[..colon]).ok()?.strip_prefix('+')?.split_once(',')
    };
    lengths().is_some_and(|(key, value)| key.parse::<u64>().is_ok() && value.parse::<u64>().is_ok())
}

/// The likely cause, should input that begins with `start` prove not to be cdb text.
pub fn cdb_advice(start: &[u8]) -> &'static str {
    let first_line = start.split(|&byte| byte == b'\n').next().unwrap_or_default();
    match start {
        [] => "; it is empty, so whatever was to write it may have failed",
        [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => {
            "; it starts with a byte-order mark, but cdb text is bytes and must not be saved as text"
        }
        [b'+', ..] if first_line.ends_with(b"\r") => {
            "; its lines may end in CRLF, but those of cdb text end in LF"
        }
        _ if !starts_as_cdb_text(start) && start.contains(&0) => {
            "; if this is a cdb database, pipe it in through `cdb -d`"
        }
        _ => "",
    }
}
