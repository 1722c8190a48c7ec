//! Text encodings, under the names that the web, Python and iconv use.

use std::str::FromStr;

/// Names that the WHATWG Encoding Standard lacks, without their punctuation, and its own for each.
const ALIASES: [(&[&str], &str); 19] = [
    (&["utf8sig", "u8", "utf", "cp65001"], "utf-8"),
    (&["utf16", "utf16le", "u16", "ucs2", "ucs2le", "unicodelittle", "cp1200"], "utf-16le"),
    (&["utf16be", "ucs2be", "unicodebig", "cp1201"], "utf-16be"),
    (&["latin", "8859", "646", "usascii", "msansi"], "windows-1252"),
    (&["latin7", "l7"], "iso-8859-13"),
    (&["latin8", "l8"], "iso-8859-14"),
    (&["latin9", "latin0"], "iso-8859-15"),
    (&["latin10", "l10", "iso885916"], "iso-8859-16"),
    (&["cp932", "932", "shiftjis", "mskanji", "sjiswin", "windows932"], "shift_jis"),
    (&["eucjp", "ujis"], "euc-jp"),
    (&["iso2022jp"], "iso-2022-jp"),
    (&["cp949", "949", "ms949", "uhc", "mscp949", "euckr", "ksx1001"], "euc-kr"),
    (&["cp936", "936", "ms936", "windows936", "euccn"], "gbk"),
    (&["cp950", "950", "ms950", "big5hkscs", "big5tw"], "big5"),
    (&["cp874", "tis620"], "windows-874"),
    (&["macroman"], "macintosh"),
    (&["maccyrillic"], "x-mac-cyrillic"),
    (&["koi8r"], "koi8-r"),
    (&["koi8u"], "koi8-u"),
];

/// A text encoding, parsed from its name.
///
/// ```
/// use linprobe_records::Encoding;
///
/// assert_eq!("cp932".parse::<Encoding>(), "Shift_JIS".parse());
/// assert!("cp437".parse::<Encoding>().is_err());
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let bare = name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let alias = ALIASES.iter().find(|(names, _)| names.contains(&&*bare));
        [name, &name.replace('_', "-"), &bare, alias.map_or("", |(_, label)| label)]
            .into_iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()))
            .map(Self)
            .ok_or(
                "not a known encoding; try utf-8, utf-16le, utf-16be or windows-1252, or pipe the \
                 file in through iconv",
            )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_alias_leads_to_its_encoding() {
        for (names, label) in ALIASES {
            let expected = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
            names
                .iter()
                .for_each(|name| assert_eq!(name.parse(), Ok(Encoding(expected)), "{name}"));
        }
    }
}
