//! Makes a plan from the records' lengths: which records spill to the heap, and how full the model
//! allows the table to be.

use super::{
    budget::Budget,
    census::{Census, Split},
    options::BuildOptions,
    plan::{Choice, Plan},
};
use crate::{
    Error,
    v2::{HEADER_LEN, Header, page::Geometry, record::Spill},
};

/// From this mean length on, reads of one page would leave too much of a file empty.
const LONG_RECORD: u64 = 100;

/// What a file of long records may take, in hundredths of their bytes.
const MOST_SIZE_PERCENT: u128 = 115;

/// In a read that is left to the builder.
const MOST_READ_PAGES: u64 = 8;

/// Lengths past which such records may spill. The last is enough for any mixture.
const LONGEST_KEPT: [u64; 7] = [8192, 6144, 4096, 3072, 2048, 1600, 1024];

/// Records up to this length spill only if nothing else will do.
const SURELY_KEPT: u64 = 1600;

/// Where the builder chooses the read, spilling 1% of the records must save 14% of a read's cost.
/// So that alone never spills 5% of them.
const SPILL_WEIGHT_AGAINST_READ: f64 = 14.0;

/// Where the read is given, it must save 8% of the file.
const SPILL_WEIGHT_AGAINST_SIZE: f64 = 8.0;

/// The fullest table with reads of several pages and no budget given. A fuller one would save
/// little, and take a memory map through many pages.
const USUAL_MOST_LOAD: f64 = 0.98;
const MOST_LOAD: f64 = 0.995;

/// Of a page's tags, about this many are compared in a lookup.
const SLOTS_PER_CELL: u64 = 8;

/// Short records get another seed before their file grows by more than a byte for this many keys.
/// That is less than format 1 spent on them, so the file is no larger than it was there.
const KEYS_PER_BYTE_OF_BAD_LUCK: u64 = 2;

/// From here on a file is written without a trial, with a margin that makes a second go rare.
const LARGE_FILE: u64 = 1 << 26;

pub(super) fn plan(
    options: &BuildOptions,
    census: &Census,
    dictionary_len: u64,
) -> Result<Plan, Error> {
    let (budget, page_size) = (Budget::new(&options.budgets)?, options.page_len());
    let planner = Planner { census, budget, page_size, dictionary_len };
    if options.is_automatic() && census.content >= LONG_RECORD * census.keys.max(1) {
        return planner.compact();
    }
    let mut plan = planner.with_read(options.read_size.map_or(1, |bytes| bytes / page_size))?;
    if options.is_automatic() {
        let most =
            plan.choices[0].buckets + 1 + census.keys / KEYS_PER_BYTE_OF_BAD_LUCK / page_size;
        let larger = plan.choices.split_off(plan.choices.partition_point(|it| it.buckets <= most));
        plan.last_resorts.splice(..0, larger);
    }
    Ok(plan)
}

struct Planner<'a> {
    census: &'a Census,
    budget: Budget,
    page_size: u64,
    dictionary_len: u64,
}

impl Planner<'_> {
    /// The smallest file for reads of that many pages.
    fn with_read(&self, pages: u64) -> Result<Plan, Error> {
        // A record of a 16th of a page never spills, and one of over a third of a read always does.
        let read = (pages * self.page_size) as f64;
        let least = (self.page_size / 16).max(Spill::length(true)) as f64;
        let lengths = (0..).map(|step| read / 3.0 / 1.2_f64.powi(step));
        let lengths = lengths.take_while(|&it| it > least).chain([least]);
        let cost = |split: &Split| {
            let table = split.table_used() as f64 / rough_load(read / split.typical_length());
            (split.heap_len as f64 + table)
                * (1.0 + SPILL_WEIGHT_AGAINST_SIZE * self.spilled(split))
        };
        let splits = lengths.map(|longest| self.census.split(longest as u64));
        let split = splits.min_by(|a, b| cost(a).total_cmp(&cost(b)));
        let mut plan = self.start(&split.unwrap_or_else(|| self.census.split(least as u64)));

        let buckets = self.fewest_buckets(&plan, pages)?;
        let choice = |buckets| Choice { buckets, read_pages: (pages, pages), most_pages: u64::MAX };
        plan.choices = a_little_more(buckets).map(choice).collect();
        plan.last_resorts = much_more(buckets, self.budget.is_default).map(choice).collect();
        Ok(plan)
    }

    /// The least read for a file of the size that is allowed.
    fn compact(&self) -> Result<Plan, Error> {
        let allowed = (u128::from(self.census.content) * MOST_SIZE_PERCENT / 100) as u64;
        let Some((mut plan, read_pages)) = self.best_within(allowed)? else {
            return self.with_read(MOST_READ_PAGES);
        };
        let room = plan.header.geometry().room();
        let front =
            (HEADER_LEN + self.dictionary_len + plan.header.heap_len).div_ceil(self.page_size);
        let pages = ((allowed + self.dictionary_len) / self.page_size).saturating_sub(front);

        // In a file of a few pages, the header and the last page's rest alone take too much.
        let needed = (plan.header.table_used as f64 / room as f64 / USUAL_MOST_LOAD).ceil() as u64;
        let (pages, most_pages) = if pages >= needed { (pages, pages) } else { (needed, u64::MAX) };
        let choice = |most_read, most_pages| {
            move |buckets| Choice { buckets, read_pages: (1, most_read), most_pages }
        };
        if read_pages == 1 {
            let buckets = a_little_more(self.fewest_buckets(&plan, 1)?).filter(|&it| it <= pages);
            plan.choices.extend(buckets.map(choice(1, most_pages)));
        }
        // The last records may need spare pages.
        let spare = [0, 1, 2, 3, 4, 6, 8, 12, 16, 32].into_iter();
        let least_spare = if plan.is_large { (pages / 1024).min(16) } else { 0 };
        let spare = spare.filter(|it| (least_spare..pages).contains(it));
        let buckets = spare.map(|it| pages - it);
        // Chance may call for a longer read than the model does. A small file tries other seeds first.
        let most_read = if plan.is_large { MOST_READ_PAGES } else { read_pages.max(2) };
        plan.choices.extend(buckets.clone().map(choice(most_read, most_pages)));
        plan.last_resorts.extend(buckets.map(choice(MOST_READ_PAGES, most_pages)));
        let larger = a_little_more(pages).chain(much_more(pages, true));
        plan.last_resorts.extend(larger.map(choice(MOST_READ_PAGES, u64::MAX)));
        Ok(plan)
    }

    /// The best records to spill for a file of that size, and the pages in a read by the model.
    fn best_within(&self, size: u64) -> Result<Option<(Plan, u64)>, Error> {
        let (mut best, mut last_tried) = (None::<(f64, Plan, u64)>, None);
        for longest in LONGEST_KEPT {
            let split = self.census.split(longest);
            // Keeping long records is a choice, which chance should not turn into a larger file.
            let is_choice = self.census.split(SURELY_KEPT).spills > split.spills;
            if last_tried.replace(split.spills) == Some(split.spills)
                || longest < SURELY_KEPT && best.is_some()
            {
                continue;
            }
            let plan = self.start(&split);
            let room = plan.header.geometry().room();
            let pages = size.saturating_sub(split.heap_len) as f64 / self.page_size as f64;
            let load = split.table_used() as f64 / (pages * room as f64);
            if load > USUAL_MOST_LOAD {
                continue;
            }
            let model = plan.header.lengths.model(room, load.max(1e-3))?;
            let budget = self.budget.with_margin(if is_choice { 1.5 } else { 1.0 });
            if budget.strain(&model, MOST_READ_PAGES) > 0.0 {
                continue;
            }
            let is_enough = |&pages: &u64| self.budget.strain(&model, pages) <= 0.0;
            let read = (1..MOST_READ_PAGES).find(is_enough).unwrap_or(MOST_READ_PAGES);
            // The longest read is taken to cost about twice what the shortest does.
            let cost = (MOST_READ_PAGES + read) as f64
                * (1.0 + SPILL_WEIGHT_AGAINST_READ * self.spilled(&split));
            if best.as_ref().is_none_or(|(least, ..)| cost < *least) {
                best = Some((cost, plan, read));
            }
        }
        Ok(best.map(|(_, plan, read)| (plan, read)))
    }

    fn spilled(&self, split: &Split) -> f64 {
        split.spills as f64 / self.census.keys.max(1) as f64
    }

    /// A plan with no choice yet.
    fn start(&self, split: &Split) -> Plan {
        let (Census { keys, records, .. }, table_used) = (self.census, split.table_used());
        let per_page = self.page_size as f64 * *keys as f64 / table_used.max(1) as f64;
        let cells =
            (per_page as u64 / SLOTS_PER_CELL).clamp(1, Geometry::most_cells(self.page_size));
        let header = Header {
            page_size: self.page_size,
            cells,
            keys: *keys,
            records: *records,
            heap_len: split.heap_len,
            table_used,
            dictionary_len: self.dictionary_len,
            lengths: split.lengths(),
            ..Header::default()
        };
        Plan {
            header,
            budget: self.budget.clone(),
            longest_record: split.longest_record,
            is_large: table_used + split.heap_len >= LARGE_FILE,
            choices: Vec::new(),
            last_resorts: Vec::new(),
        }
    }

    /// By the model, for reads of that many pages.
    fn fewest_buckets(&self, plan: &Plan, pages: u64) -> Result<u64, Error> {
        let Header { table_used, keys, lengths, .. } = &plan.header;
        let room = plan.header.geometry().room();
        let filled = *table_used as f64 / room as f64;
        if filled <= 1.0 {
            return Ok(1);
        }
        let margin = if plan.is_large { self.budget.safe_margin(filled) } else { 1.0 };
        let most = if self.budget.is_default && pages > 1 { USUAL_MOST_LOAD } else { MOST_LOAD };
        let guess = rough_load((pages * keys) as f64 / filled);
        let load = self.budget.with_margin(margin).fullest(lengths, (room, pages), guess, most)?;
        Ok((filled / load).ceil() as u64)
    }
}

/// About the load that the default budget allows, where a read holds that many records. It is a fit
/// to the model for reads of one page, good enough to rank choices and to start a search.
fn rough_load(records: f64) -> f64 {
    1.0 / (1.0 + 4.3 / records + 12.0 / records.powi(3))
}

/// From `buckets` to a quarter more, in steps that start at a thousandth.
fn a_little_more(buckets: u64) -> impl Iterator<Item = u64> {
    let more = move |step: u8| buckets as f64 * 0.003 * (1.3_f64.powi(step.into()) - 1.0);
    (0..18).map(move |step| buckets + (more(step) as u64).max(step.into()))
}

/// On from there: to twice as many for the default budget, and fifty times for one that was given.
fn much_more(buckets: u64, is_default: bool) -> impl Iterator<Item = u64> {
    let steps = 2..=if is_default { 4 } else { 22 };
    steps.map(move |step| ((buckets + 17) as f64 * 1.2_f64.powi(step)) as u64)
}
