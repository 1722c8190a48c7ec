//! Flags that would have made a better file.

use linprobe_file::{BuildOptions, Layout, MAX_READ_SIZE};

use linprobe_reports::show::number::{counted, grouped, significant};

/// From here on, spills cost a hit more than the default budget allows for overflow.
const NOTABLE_SHARE_SPILLED: f64 = 0.05;

/// Times the bytes of the records.
const NOTABLE_SIZE: f64 = 1.5;

/// In a file of a few pages, the header and the last page's rest are not worth a note.
const NOTABLE_SAVING: u64 = 1 << 16;

/// A read has room for this many records of a length that stays in the table, and no record of
/// over 64 KiB does.
const RECORDS_PER_READ: u64 = 16;

pub fn on_spills(layout: &Layout) -> Option<String> {
    let (spilled, keys) = (layout.spilled_keys(), layout.keys());
    if spilled as f64 <= NOTABLE_SHARE_SPILLED * keys as f64 {
        return None;
    }
    let table = (layout.buckets() + layout.spare_buckets()) * layout.page_size();
    let mean_len = (layout.file_size() - table) / spilled;
    let read = (RECORDS_PER_READ * mean_len).max(2 * layout.read_size()).next_power_of_two();
    (read <= MAX_READ_SIZE).then(|| {
        format!(
            "the records of {} of {} spilled to the heap, so each takes another read; a larger \
             --read-size or --page-size, such as --read-size {}, may hold them in the table",
            grouped(spilled),
            counted(keys, "key"),
            as_flag(read)
        )
    })
}

/// For a file that was built with those `options`.
pub fn on_size(layout: &Layout, options: &BuildOptions) -> Option<String> {
    let ratio = |size: u64| layout.raw_size().map(|raw| size as f64 / raw as f64);
    let now = ratio(layout.file_size())
        .filter(|&it| it > NOTABLE_SIZE && layout.file_size() > NOTABLE_SAVING)?;
    let longer_reads = (10..=MAX_READ_SIZE.ilog2()).map(|bits| 1 << bits);
    let longer_reads = longer_reads
        .filter(|&read| read > layout.read_size())
        .map(|read| (format!("--read-size {}", as_flag(read)), options.clone().read_size(read)));
    let smaller_pages = (layout.page_size() > 4096).then(|| {
        let flags = format!("--page-size 4KiB --read-size {}", as_flag(layout.read_size()));
        (flags, options.clone().page_size(4096).read_size(layout.read_size()))
    });
    longer_reads.chain(smaller_pages).find_map(|(flags, options)| {
        let size = options.estimated_size(layout).ok().flatten()?;
        // The estimate may be a percent or two low.
        let then = ratio(size).filter(|&it| it <= 0.98 * NOTABLE_SIZE)?;
        (size + NOTABLE_SAVING <= layout.file_size()).then(|| {
            format!(
                "the file takes {} times the bytes of its records; with {flags} it would take \
                 about {}",
                significant(now, 3),
                significant(then, 3)
            )
        })
    })
}

fn as_flag(size: u64) -> String {
    if size.is_multiple_of(1024) { format!("{}KiB", size / 1024) } else { size.to_string() }
}
