//! Reads HTTP request headers from a file. They may be secret, so no message quotes a line.

use std::{fs::File, io::Read, path::Path};

use linprobe_reports::Failure;
use linprobe_store::Headers;

const LONGEST_FILE: u64 = 1 << 20;

pub fn read(path: &Path) -> Result<Headers, Failure> {
    let name = format!("the header file '{}'", path.display());
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(LONGEST_FILE + 1).read_to_end(&mut bytes))
        .map_err(|error| Failure::io(format!("cannot read {name}: {error}")))?;
    parse(&bytes).map_err(|cause| Failure::input(format!("{name} {cause}")))
}

fn parse(bytes: &[u8]) -> Result<Headers, String> {
    if bytes.len() as u64 > LONGEST_FILE {
        return Err("is larger than 1 MiB".to_owned());
    }
    let text = decode(bytes).ok_or("is not text in UTF-8 or UTF-16")?;
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let lines = (1..).zip(text.split(['\n', '\r']).map(str::trim));
    let lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    let headers = lines.map(|(number, line)| match line.split_once(':') {
        Some((name, value)) if is_name(name.trim_end()) => {
            Ok((name.trim_end().to_owned(), value.trim_start().to_owned()))
        }
        _ => Err(format!(
            "has no header name on line {number}; write each line like 'Authorization: Bearer TOKEN'"
        )),
    });
    match headers.collect::<Result<Vec<_>, _>>()? {
        headers if headers.is_empty() => Err("has no headers".to_owned()),
        headers => Ok(Headers(headers)),
    }
}

/// Windows PowerShell writes UTF-16 by default.
fn decode(bytes: &[u8]) -> Option<String> {
    let unit = match bytes {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => return String::from_utf8(bytes.to_vec()).ok(),
    };
    let (pairs, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}

/// Whether `text` is a token, as RFC 9110 defines it.
fn is_name(text: &str) -> bool {
    !text.is_empty()
        && text.bytes().all(|it| it.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&it))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_may_be_saved_in_any_common_way() {
        let text = "\u{feff}# for staging\r\nAuthorization: Bearer a:b \r\n\r\nX-Empty :";
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let ends = ["\r\n", "\n", "\r"].map(|end| text.replace("\r\n", end).into_bytes());
        for bytes in ends.into_iter().chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]) {
            let expected = [("Authorization", "Bearer a:b"), ("X-Empty", "")];
            assert_eq!(parse(&bytes).unwrap().0, expected.map(|(a, b)| (a.into(), b.into())));
        }
    }

    #[test]
    fn a_refusal_gives_the_line_but_not_its_text() {
        for text in ["A: b\nhush", "A: b\nBearer hush: x", "A: b\n\"hush\": \"x\""] {
            let cause = parse(text.as_bytes()).err().unwrap();
            assert!(cause.contains("line 2") && !cause.contains("hush"), "{cause}");
        }
        assert_eq!(parse(b"# nothing\n").err().unwrap(), "has no headers");
    }
}
