//! Suggests settings that would have made a better file, or let a build finish.

use linprobe_file::{BuildOptions, Layout, MAX_READ_SIZE};
use linprobe_reports::{
    Message, message,
    message::{parameter, setting},
    request::ByteSize,
    show::number::{counted, grouped, significant},
};

/// Above this share of spilled keys, spills cost a hit more reads than the default budget allows.
const NOTABLE_SHARE_SPILLED: f64 = 0.05;

/// The size of a file that deserves a note, as a multiple of the bytes of its records.
const NOTABLE_SIZE: f64 = 1.5;

/// A smaller saving is not worth a note: a tiny file is mostly its header and one partial page.
const NOTABLE_SAVING: u64 = 1 << 16;

/// A record stays in the table if a read has room for this many of its length.
const RECORDS_PER_READ: u64 = 16;

const DEFAULT_MEMORY: u64 = 256 << 20;
const LEAST_MEMORY: u64 = 1 << 20;

/// For a build that ran out of memory under this `limit`.
pub fn on_memory(limit: Option<ByteSize>) -> Message {
    let limit = limit.map_or(DEFAULT_MEMORY, |size| size.0);
    match limit > LEAST_MEMORY {
        true => message!(
            "the build may use {} for sorting, so try a lower limit, such as {}",
            as_setting(limit),
            setting("memory", as_setting((limit / 8).next_multiple_of(LEAST_MEMORY)))
        ),
        false => {
            message!("{} is at its minimum, so the process needs more memory", parameter("memory"))
        }
    }
}

pub fn on_spills(layout: &Layout) -> Option<Message> {
    let (spilled, keys) = (layout.spilled_keys(), layout.keys());
    if spilled as f64 <= NOTABLE_SHARE_SPILLED * keys as f64 {
        return None;
    }
    let table = (layout.buckets() + layout.spare_buckets()) * layout.page_size();
    let mean_len = (layout.file_size() - table) / spilled;
    let read = (RECORDS_PER_READ * mean_len).max(2 * layout.read_size()).next_power_of_two();
    (read <= MAX_READ_SIZE).then(|| {
        message!(
            "the records of {} of {} spilled to the heap, so each takes another read; a larger \
             {} or {}, such as {}, may keep them in the table",
            grouped(spilled),
            counted(keys, "key"),
            parameter("read_size"),
            parameter("page_size"),
            setting("read_size", as_setting(read))
        )
    })
}

/// For a file that was built with those `options`.
pub fn on_size(layout: &Layout, options: &BuildOptions) -> Option<Message> {
    let ratio = |size: u64| layout.raw_size().map(|raw| size as f64 / raw as f64);
    let now = ratio(layout.file_size())
        .filter(|&it| it > NOTABLE_SIZE && layout.file_size() > NOTABLE_SAVING)?;
    let longer_reads = (10..=MAX_READ_SIZE.ilog2()).map(|bits| 1 << bits);
    let longer_reads = longer_reads.filter(|&read| read > layout.read_size()).map(|read| {
        (setting("read_size", as_setting(read)).into(), options.clone().read_size(read))
    });
    let smaller_pages = (layout.page_size() > 4096).then(|| {
        let flags = message!(
            "{} {}",
            setting("page_size", "4KiB"),
            setting("read_size", as_setting(layout.read_size()))
        );
        (flags, options.clone().page_size(4096).read_size(layout.read_size()))
    });
    longer_reads.chain(smaller_pages).find_map(|(flags, options)| {
        let size = options.estimated_size(layout).ok().flatten()?;
        // The estimate may be a percent or two low.
        let then = ratio(size).filter(|&it| it <= 0.98 * NOTABLE_SIZE)?;
        (size + NOTABLE_SAVING <= layout.file_size()).then(|| {
            message!(
                "the file takes {} times the bytes of its records; with {} it would take about {}",
                significant(now, 3),
                flags,
                significant(then, 3)
            )
        })
    })
}

fn as_setting(size: u64) -> String {
    match size.trailing_zeros() {
        20.. => format!("{}MiB", size >> 20),
        10.. => format!("{}KiB", size >> 10),
        _ => size.to_string(),
    }
}
