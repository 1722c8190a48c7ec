//! Chooses the delimiter.
//!
//! The first rows are split with each usual delimiter. Among the results that have the wanted
//! columns, the one with the most rows of equal width leads. If several lead, or another is
//! plausible, the scores in `signs` decide. If the best score is not clearly ahead, the file is refused.

use std::cmp::Reverse;

use super::signs::{self, MARGIN};
use crate::{
    delimiter::Delimiter,
    error::Error,
    format::Format,
    lines::Lines,
    message::message,
    request::Request,
    summary::{Certainty, Choice},
    table::sample::Sample,
};

pub fn choose(lines: &mut Lines, request: &Request) -> Result<Choice<Sample>, Error> {
    let options = request.options;
    let declared = declared_delimiter(lines.sample()?).filter(|_| !options.escapes);
    lines.skip(declared.is_some().into())?;
    let (line, text) = (lines.current(), lines.sample()?);
    let reading = |delimiter| Sample::new(text, line, delimiter, request);
    if let Some(delimiter) = options.delimiter.or(declared) {
        return Ok(Certainty::Given.of(reading(delimiter)?));
    }
    let is_tsv = options.format.map_or(options.escapes, |format| format == Format::Tsv);
    let usual = reading(if is_tsv { Delimiter::TAB } else { Delimiter::COMMA })?;
    // The sample may stop within a dump's first key, whatever that holds.
    let is_blind = options.escapes && usual.rows.iter().all(|row| row.is_cut);
    if is_tsv && (usual.width > 1 || is_blind) {
        return Ok(Certainty::Clear.of(usual));
    }

    let mut readings = Vec::new();
    for delimiter in Delimiter::USUAL {
        let is_there = text.iter().any(|&byte| delimiter.is(byte.into()));
        readings.extend(is_there.then(|| reading(delimiter)).transpose()?);
    }
    let is_named =
        narrow(&mut readings, |it| request.name().is_some_and(|name| it.splits_off(name)));
    if !is_named {
        // Commas are ordinary in TSV, so only a header that they split speaks for them.
        readings.retain(|it| it.width > 1 && options.format != Some(Format::Tsv));
        let has_columns = !readings.is_empty();
        readings.retain(|it| it.delimiter != Delimiter::PIPE || may_be_pipes(it, request));
        if readings.is_empty() {
            return Ok(Certainty::clear_if(!has_columns || request.name().is_some()).of(usual));
        }
    }
    let winner = weigh(&readings, request)?;
    let is_clear = is_named || is_beyond_doubt(&readings[winner], readings.len() == 1, request);
    Ok(Certainty::clear_if(is_clear).of(readings.swap_remove(winner)))
}

/// Keeps the items that pass `test`, if any do, and returns whether any did.
fn narrow<T>(items: &mut Vec<T>, test: impl Fn(&T) -> bool) -> bool {
    let is_met = items.iter().any(&test);
    items.retain(|item| !is_met || test(item));
    is_met
}

/// Keys of several parts are often joined by pipes, so those split a lone column only if asked to.
fn may_be_pipes(pipes: &Sample, request: &Request) -> bool {
    let is_numbered = request.name().is_none() && request.key().selector.is_some();
    request.is_storing() || request.fewest_cells() > 1 || is_numbered && pipes.splits_every_row()
}

/// The index of the best of `readings`, of which there is at least one.
fn weigh(readings: &[Sample], request: &Request) -> Result<usize, Error> {
    let mut field: Vec<&Sample> = readings.iter().collect();
    narrow(&mut field, |reading| reading.width >= request.fewest_cells());
    // Tabs are seldom text, except within the quotes of another delimiter.
    let has_quotes = field.iter().any(|it| it.is_quoted() || it.has_padded_quotes());
    let is_tsv = |it: &&Sample| {
        it.delimiter == Delimiter::TAB
            && it.rows[0].shape.cells > 1
            && !(has_quotes && signs::cuts_quotes(it))
    };
    if request.options.format.is_none() {
        narrow(&mut field, is_tsv);
    }
    let score = |reading: &Sample| signs::score(reading, &field, request);
    let most_regular = field.iter().map(|reading| reading.regularity()).max();
    let leads = |reading: &Sample| {
        Some(reading.regularity()) == most_regular
            || request.options.allow_ragged && reading.splits_every_row()
    };
    let mut ranked = field.clone();
    ranked.sort_by_cached_key(|reading| Reverse((leads(reading), score(reading))));

    let best = ranked[0];
    let has_a_case = |rival: &&&Sample| match leads(rival) {
        true => score(best) < score(rival) + MARGIN || signs::may_cut_decimals(rival, best),
        // A ragged row or a title may be all that holds it back.
        false => {
            let is_fit = rival.splits_every_row() || rival.delimiter == Delimiter::TAB;
            (is_fit || signs::is_punctuation(best)) && score(rival) >= score(best) + MARGIN
        }
    };
    match ranked[1..].iter().find(has_a_case) {
        Some(rival) => Err(Error::of_file(message!(
            "its cells may be separated by {} or by {}; say which with {} or {}",
            best.delimiter,
            rival.delimiter,
            best.delimiter.setting(),
            rival.delimiter.setting()
        ))),
        None => Ok(readings.iter().take_while(|it| it.delimiter != best.delimiter).count()),
    }
}

/// Whether the delimiter is the one that the format's name promises, and nothing hints at another.
fn is_beyond_doubt(reading: &Sample, is_alone: bool, request: &Request) -> bool {
    let all_keys_have = |marks: &[char]| reading.regular().all(|row| row.cell(0).contains(marks));
    match reading.delimiter {
        Delimiter::TAB => is_alone || !all_keys_have(&[',', ';', '|']),
        Delimiter::COMMA => {
            let may_be_unix = request.options.format.is_none() && all_keys_have(&[' ', ':', '=']);
            is_alone && !signs::is_punctuation(reading) && !may_be_unix
        }
        _ => false,
    }
}

/// Excel's first line `sep=;`, which may be quoted, or padded with the delimiter.
fn declared_delimiter(text: &[u8]) -> Option<Delimiter> {
    let line = str::from_utf8(text.split(|byte| b"\r\n".contains(byte)).next()?).ok()?;
    let (word, rest) = line.trim_matches('"').split_at_checked("sep=".len())?;
    let delimiter: Delimiter = rest.get(..1)?.parse().ok()?;
    (word.eq_ignore_ascii_case("sep=") && rest.chars().all(|it| delimiter.is(it)))
        .then_some(delimiter)
}
