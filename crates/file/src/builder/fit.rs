//! Finds a table size at which the real keys meet the budget, and writes the file.

use std::thread;

use super::{
    compress::{Compressed, compress},
    draft::Draft,
    options::BuildOptions,
    plan::{Choice, Plan},
    planner,
    records::Records,
    scratch::CHUNK,
    target::Target,
    workers::spawn_failure,
    writer::Writer,
};
use crate::{
    Compression, Error, coding,
    stored::Kind,
    v2::{Header, Tally, record::Spill},
};

/// Keys that are bad under this many seeds are bad under any.
const MOST_SEEDS: u32 = 4;

pub(super) struct Written {
    pub draft: Draft,
    pub header: Header,
    pub keeps_to_budget: bool,
}

pub(super) fn write(
    records: &mut Records,
    options: &BuildOptions,
    target: &Target,
    progress: &mut impl FnMut(f64),
) -> Result<Written, Error> {
    let (mut compressed, mut early_plan) = (Compressed::default(), None);
    if let Some(Compression::Zstd(level)) = options.compression {
        records.sorter.finish()?;
        compressed = compress(records, level, options, progress)?;
    } else {
        early_plan = Some(sort_and_plan(records, options)?);
    }
    let mut must_recount = records.is_miscounted();
    loop {
        if must_recount {
            records.recount(|_, _| Ok(()))?;
        }
        if records.census.records < options.min_records {
            // Repeated keys may be in the count, and the error should give the true one.
            records.recount(|_, _| Ok(()))?;
            let (records, minimum) = (records.census.records, options.min_records);
            return Err(Error::TooFewRecords { records, minimum });
        }
        let plan = early_plan.take().filter(|_| !must_recount);
        let plan = plan.unwrap_or_else(|| {
            planner::plan(options, &records.census, compressed.dictionary.len() as u64)
        })?;
        let mut fitting = Fitting {
            records,
            plan: &plan,
            compressed: &compressed,
            target,
            memory: options.memory,
            progress,
        };
        match fitting.run() {
            Err(Error::DuplicateKey { .. }) if records.may_recount() => must_recount = true,
            written => return written,
        }
    }
}

/// Both at once, since planning takes as long as sorting some hundred thousand keys.
fn sort_and_plan(
    records: &mut Records,
    options: &BuildOptions,
) -> Result<Result<Plan, Error>, Error> {
    let Records { sorter, census, .. } = records;
    thread::scope(|scope| {
        let planning = thread::Builder::new()
            .spawn_scoped(scope, || planner::plan(options, census, 0))
            .map_err(spawn_failure)?;
        sorter.finish()?;
        Ok(planning.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

struct Fitting<'a, P> {
    records: &'a mut Records,
    plan: &'a Plan,
    compressed: &'a Compressed,
    target: &'a Target,
    memory: u64,
    progress: &'a mut P,
}

impl<P: FnMut(f64)> Fitting<'_, P> {
    fn run(&mut self) -> Result<Written, Error> {
        let plan = self.plan;
        if plan.is_large {
            let is_used_up =
                self.compressed.compression == Compression::None && self.records.scan_only_once();
            let written = self.write(plan.choices[0])?;
            if written.keeps_to_budget {
                return Ok(written);
            }
            if is_used_up {
                self.records.restore(written.draft.file())?;
            }
        }
        for seeds in 1..=MOST_SEEDS {
            if seeds > 1 {
                self.records.reseed()?;
            }
            if let Some(choice) = self.first_that_fits(&plan.choices)? {
                return self.write(choice);
            }
        }
        match self.first_that_fits(&plan.last_resorts)? {
            Some(choice) => self.write(choice),
            None if plan.budget.is_default => self.write(plan.choices[0]),
            None => Err(Error::KeysCollide { seeds: MOST_SEEDS }),
        }
    }

    /// Places the records without writing them. If they must be read, one pass tries all `choices`.
    fn first_that_fits(&mut self, choices: &[Choice]) -> Result<Option<Choice>, Error> {
        let plan = self.plan;
        let in_table = |length, is_list| {
            if length <= plan.longest_record { length } else { Spill::length(is_list) }
        };
        let fits = |choice: Choice, tally: &Tally| plan.read_pages(choice, tally).is_some();
        if self.records.outline().is_some() {
            return Ok(choices.iter().copied().find(|&choice| {
                let mut tally = plan.tally(choice);
                self.records.outline().into_iter().flatten().for_each(|(hash, length)| {
                    tally.add(hash, in_table(length, false));
                });
                fits(choice, &tally)
            }));
        }
        let mut tallies: Vec<_> =
            choices.iter().map(|&choice| (choice, plan.tally(choice))).collect();
        self.records.scan(|group, _| {
            let length = in_table(group.record_len(), group.kind == Kind::List);
            for (_, tally) in &mut tallies {
                tally.add(group.hash, length);
            }
            Ok(())
        })?;
        Ok(tallies.iter().find(|(choice, tally)| fits(*choice, tally)).map(|(choice, _)| *choice))
    }

    fn write(&mut self, choice: Choice) -> Result<Written, Error> {
        let Compressed { compression, dictionary, raw_size } = self.compressed;
        let mut header = Header {
            seed: self.records.seed,
            salt: self.records.census.digest,
            raw_size: raw_size.unwrap_or(self.records.census.content),
            compression: *compression,
            dictionary_checksum: if dictionary.is_empty() {
                0
            } else {
                coding::hash(dictionary, 0)
            },
            ..self.plan.header(choice)
        };
        header.salt = coding::hash(&header.encode(), self.plan.longest_record);

        let draft = self.target.draft()?;
        let mut writer = Writer::new(
            header,
            self.plan.longest_record,
            draft.file(),
            self.target.fate(),
            self.memory,
        );
        let mut unreported = 0;
        self.records.scan(|group, long_values| {
            unreported += group.record_len();
            if unreported >= CHUNK as u64 {
                (self.progress)(group.hash as f64 / u64::MAX as f64);
                unreported = 0;
            }
            writer.push(group, long_values)
        })?;
        let mut keeps_to_budget = false;
        let header = writer.finish(dictionary, |tally| {
            self.plan.read_pages(choice, tally).inspect(|_| keeps_to_budget = true)
        })?;
        Ok(Written { draft, header, keeps_to_budget })
    }
}
