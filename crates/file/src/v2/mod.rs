//! Format 2: a header, a compression dictionary, a heap of long records, and a table of the other
//! records packed end to end. A record that is stored in the heap is said to have *spilled*.
//!
//! `docs/reference/file-format.md` specifies the bytes, and none of them may change. `header`,
//! `summary`, `page` and `record` encode and decode them. When a file is built, `tally` computes
//! each record's position and `packer` fills the pages. The other modules read files.

mod costs;
mod cursor;
mod header;
mod lookup;
mod packer;
pub(crate) mod page;
pub(crate) mod record;
mod scan;
mod summary;
mod table;
mod tally;
mod verify;

pub use self::lookup::Wanted;
pub(crate) use self::{
    cursor::Cursor,
    header::{HEADER_LEN, Header},
    lookup::Quick,
    packer::Packer,
    scan::Scan,
    summary::{Class, Lengths},
    table::Table,
    tally::{Needs, Tally},
};
