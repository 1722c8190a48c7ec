//! Chooses how much of the table one request asks for.

use std::ops::Range;

use linprobe_file::Layout;

/// A request of up to this many bytes takes about as long as a request for one page.
const CHEAP_READ: u64 = 48 << 10;

/// The share of lookups that may need a second request, if a long enough first one is cheap.
const SHARE_IF_CHEAP: f64 = 0.001;

/// The share that is allowed even if the first request then takes longer.
const SHARE_AT_MOST: f64 = 0.005;

/// Returns a multiple of the page size. Format 1 records no distribution to choose it from.
pub(super) fn read_size(layout: &Layout) -> u64 {
    let cheap = CHEAP_READ - CHEAP_READ % layout.page_size();
    match layout.format_version() {
        1 => cheap.max(3 * layout.page_size()),
        _ => {
            layout.read_size_for(SHARE_IF_CHEAP).min(cheap).max(layout.read_size_for(SHARE_AT_MOST))
        }
    }
}

/// The byte range of the table, which is at the end of the file in both formats.
pub(crate) fn table(layout: &Layout) -> Range<u64> {
    let length = (layout.buckets() + layout.spare_buckets()) * layout.page_size();
    layout.file_size() - length..layout.file_size()
}
