//! The settings that are worth trying on a refused file.
//!
//! Columns and encodings are not tried, since nearly any choice of those reads without an error.
//! The errors that they cause name them directly.

use crate::{
    delimiter::Delimiter,
    format::Format,
    options::Options,
    parameter::{
        ALLOW_RAGGED, COMMENT, ESCAPES, HEADER, INPUT_FORMAT, KEEP_CR, NO_HEADER, NO_QUOTING,
        Parameter, QUOTING, SKIP_LINES, SKIP_MISSING, WHOLE_ROW,
    },
};

const DELIMITERS: &[u8] = b",;\t|:=^~";

const COMMENT_MARKS: [&str; 6] = ["#", "//", "--", "%", ";", "!"];

/// The longest preamble that is looked for, in lines.
const MOST_SKIPPED_LINES: usize = 40;

/// The user's settings, with one of them changed.
#[derive(Default)]
pub struct Candidate {
    /// What the user would add. Only `escapes` with `quoting` takes two parameters.
    pub setting: Vec<Parameter>,
    pub options: Options,
    pub whole_row: bool,
    pub changes_columns: bool,
    /// Whether it gets past a bad row by leaving something out, or by not splitting it.
    pub is_last_resort: bool,
}

struct List<'a> {
    options: &'a Options,
    candidates: Vec<Candidate>,
}

/// Of two that read the same records, the earlier is the one to suggest.
pub fn all(text: &[u8], options: &Options, may_store_rows: bool) -> Vec<Candidate> {
    let mut list = List { options, candidates: Vec::new() };
    let lines = Vec::from_iter(text.split(|&byte| byte == b'\n').take(2 * MOST_SKIPPED_LINES));
    list.add_syntax(text);
    list.add_delimiters(&lines);
    list.add_formats();
    list.add_other_rows(text, &lines);
    list.add_last_resorts(may_store_rows);
    list.candidates
}

impl List<'_> {
    fn add(&mut self, setting: &[Parameter], change: impl FnOnce(&mut Options)) -> &mut Candidate {
        let (setting, mut options) = (setting.to_vec(), self.options.clone());
        change(&mut options);
        let index = self.candidates.len();
        self.candidates.push(Candidate { setting, options, ..Candidate::default() });
        &mut self.candidates[index]
    }

    fn add_syntax(&mut self, text: &[u8]) {
        let may_quote = text.contains(&b'"') && self.options.quoting.is_none();
        let may_escape = text.contains(&b'\\') && !self.options.escapes;
        if may_quote {
            self.add(&[QUOTING], |it| it.quoting = Some(true));
            self.add(&[NO_QUOTING], |it| it.quoting = Some(false));
        }
        if may_escape {
            self.add(&[ESCAPES], |it| it.escapes = true);
        }
        if may_quote && may_escape {
            self.add(&[ESCAPES, QUOTING], |it| (it.escapes, it.quoting) = (true, Some(true)));
        }
        if text.contains(&b'\r') && text.contains(&b'\n') && !self.options.keep_cr {
            self.add(&[KEEP_CR], |it| it.keep_cr = true);
        }
    }

    fn add_delimiters(&mut self, lines: &[&[u8]]) {
        let filled = lines.iter().map(|line| line.trim_ascii()).filter(|line| !line.is_empty());
        let others = DELIMITERS.iter().map(|&byte| Delimiter::Byte(byte));
        for delimiter in others.chain([Delimiter::Blanks, Delimiter::Byte(b' ')]) {
            let splits = |&byte: &u8| match delimiter {
                Delimiter::Byte(delimiter) => byte == delimiter,
                Delimiter::Blanks => b" \t".contains(&byte),
            };
            let with_it = filled.clone().filter(|line| line.iter().any(splits));
            if 2 * with_it.count() >= filled.clone().count() {
                self.add(&[delimiter.setting()], |it| it.delimiter = Some(delimiter))
                    .changes_columns = true;
            }
        }
    }

    fn add_formats(&mut self) {
        for (format, name) in [
            (Format::Jsonl, "jsonl"),
            (Format::Csv, "csv"),
            (Format::Tsv, "tsv"),
            (Format::Lines, "lines"),
        ] {
            let candidate = self.add(&[INPUT_FORMAT.with(name)], |it| it.format = Some(format));
            (candidate.changes_columns, candidate.is_last_resort) = (true, format == Format::Lines);
        }
    }

    /// Settings that say which lines are not data.
    fn add_other_rows(&mut self, text: &[u8], lines: &[&[u8]]) {
        if self.options.header.is_none() {
            self.add(&[HEADER], |it| it.header = Some(true));
            self.add(&[NO_HEADER], |it| it.header = Some(false));
        }
        for mark in COMMENT_MARKS {
            let is_comment = |line: &[u8]| line.trim_ascii_start().starts_with(mark.as_bytes());
            if self.options.comment.is_none() && text.split(|&it| it == b'\n').any(is_comment) {
                self.add(&[COMMENT.with(mark)], |it| it.comment = Some(mark.to_owned()));
            }
        }
        // A preamble does not look like the rows below it. Skipping good rows to get past a bad
        // one would be poor advice.
        let delimiters = |line: &[u8]| {
            Delimiter::USUAL.map(|it| line.iter().filter(|&&byte| it.is(byte.into())).count())
        };
        for count in 1..lines.len().min(MOST_SKIPPED_LINES + 1) {
            let (top, row) = (delimiters(lines[0]), delimiters(lines[count]));
            let is_alike =
                top == row || top.iter().zip(row).any(|(&top, row)| top == row && row > 0);
            if !is_alike && self.options.skip_lines.is_none() {
                self.add(&[SKIP_LINES.with(count)], |it| it.skip_lines = Some(count as u64))
                    .is_last_resort = true;
            }
        }
    }

    fn add_last_resorts(&mut self, may_store_rows: bool) {
        self.add(&[ALLOW_RAGGED], |it| it.allow_ragged = true).is_last_resort = true;
        self.add(&[SKIP_MISSING], |it| it.skip_missing = true).is_last_resort = true;
        if may_store_rows {
            let candidate = self.add(&[WHOLE_ROW], |_| ());
            candidate.whole_row = true;
            (candidate.changes_columns, candidate.is_last_resort) = (true, true);
        }
    }
}
