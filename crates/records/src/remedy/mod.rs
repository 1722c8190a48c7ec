//! Finds the settings that would read a refused file, by trying them.
//!
//! The input may be a pipe, so `recorder` keeps its start and its latest bytes. After a refusal,
//! each of the `candidates` is tried on those, and the error names the ones that work.

mod candidates;
mod recorder;

use std::{
    hash::{DefaultHasher, Hasher},
    io::Read,
};

use self::{
    candidates::Candidate,
    recorder::{Recorder, Replica},
};
use crate::{
    error::Error,
    message::{Message, Part, message},
    options::Options,
    source::Source,
    summary::Summary,
};

/// A wrong setting could split a longer line into so many cells that the trial ran out of memory.
const LONGEST_LINE: usize = 1 << 18;

/// Receives a key and its value, which is empty if only keys are read.
pub type TakePair<'a> = &'a mut dyn FnMut(&[u8], &[u8]) -> Result<(), Message>;

/// Reads all of a stream of text. The `bool` makes the whole row the value, whatever was asked for.
pub trait Parse: Fn(&mut dyn Read, &Options, bool, TakePair) -> Result<Summary, Error> {}

impl<F: Fn(&mut dyn Read, &Options, bool, TakePair) -> Result<Summary, Error>> Parse for F {}

/// Runs `parse` on `source`. If it refuses the text, the error names the settings that read it.
/// `whole_row` is among those that are tried if the caller `may_store_rows`.
pub fn read_or_advise(
    source: &mut Source,
    options: &Options,
    may_store_rows: bool,
    parse: impl Parse,
    mut take: impl FnMut(&[u8], &[u8]) -> Result<(), String>,
) -> Result<Summary, Error> {
    source.check_is_text().map_err(|error| source.blame(error))?;
    let (mut recorder, mut is_callers_refusal) = (Recorder::new(&mut *source), false);
    let result = parse(&mut recorder, options, false, &mut |key, value| {
        take(key, value).inspect_err(|_| is_callers_refusal = true).map_err(Message::from)
    });
    let error = match result {
        // A trial cannot tell what the caller would accept.
        Err(Error::Input { line, cause }) if !is_callers_refusal => {
            let replica = recorder.replica(line)?;
            let advice =
                replica.and_then(|it| advice(&it, &cause, options, may_store_rows, &parse));
            Error::Input { line, cause }.advising(advice)
        }
        Err(error) => error,
        summary => return summary,
    };
    Err(source.blame(error))
}

fn advice(
    replica: &Replica,
    cause: &Message,
    options: &Options,
    may_store_rows: bool,
    parse: &impl Parse,
) -> Option<Message> {
    if replica.text.split(|&byte| byte == b'\n').any(|line| line.len() > LONGEST_LINE) {
        return None;
    }
    match parse(&mut &replica.text[..], options, false, &mut |_, _| Ok(())) {
        Err(Error::Input { line, .. }) if line == replica.refused_line => {}
        // The replica lacks whatever caused the refusal.
        _ => return None,
    }
    let mut working: Vec<(Candidate, Reading)> = Vec::new();
    for candidate in candidates::all(&replica.text, options, may_store_rows) {
        let has_fewer_lines_skipped =
            |(other, _): &(Candidate, _)| other.options.skip_lines != options.skip_lines;
        if candidate.options.skip_lines != options.skip_lines
            && working.iter().any(has_fewer_lines_skipped)
        {
            continue;
        }
        let Some(reading) = try_out(&candidate, replica, parse) else { continue };
        if working.iter().all(|(_, other)| other.digest != reading.digest) {
            working.push((candidate, reading));
        }
    }
    let is_new = |candidate: &Candidate| {
        !candidate.setting.iter().all(|it| cause.parts().contains(&Part::Parameter(it.clone())))
    };
    // The cause may already suggest the only one that works. Otherwise all are named, best first.
    working.iter().any(|(candidate, _)| is_new(candidate)).then(|| {
        working.sort_by_key(|(candidate, reading)| (candidate.is_last_resort, reading.notes));
        let settings = working.iter().map(|(it, _)| Message::joined(&it.setting, " "));
        let part = if replica.is_complete { "the file" } else { "this part of the file" };
        message!("{} can be read with {}", part, Message::joined(settings, ", or with "))
    })
}

/// What a successful trial has read.
struct Reading {
    /// A hash of its records, since two settings may have the same effect.
    digest: u64,
    notes: usize,
}

fn try_out(candidate: &Candidate, replica: &Replica, parse: &impl Parse) -> Option<Reading> {
    let (mut hasher, mut records, mut unsplit_keys) = (DefaultHasher::new(), 0_u64, 0);
    let Candidate { options, whole_row, .. } = candidate;
    let result = parse(&mut &replica.text[..], options, *whole_row, &mut |key, value| {
        for bytes in [key, value] {
            hasher.write_usize(bytes.len());
            hasher.write(bytes);
        }
        records += 1;
        unsplit_keys += u64::from(key.iter().any(|byte| b",;\t".contains(byte)));
        Ok(())
    });
    let notes = match result {
        Ok(summary) => summary.notes.len(),
        Err(Error::Input { line: Some(line), .. }) if replica.may_be_cut_at(line) => 0,
        Err(_) => return None,
    };
    // Nearly any text can be split at some other character, leaving its real delimiter in the keys.
    let is_nonsense = records == 0 || candidate.changes_columns && 2 * unsplit_keys > records;
    (!is_nonsense).then(|| Reading { digest: hasher.finish(), notes })
}
