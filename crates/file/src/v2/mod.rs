//! Format 2: a header, a dictionary, a heap of long records, and a table of records end to end.
//!
//! `docs/reference/file-format.md` specifies the bytes, and none of them may change. `header`, `summary`,
//! `page` and `record` know them; `tally` says where a record goes, and `packer` puts it there.
//! The rest reads.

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

pub(crate) use self::{
    cursor::Cursor,
    header::{HEADER_LEN, Header},
    lookup::Wanted,
    packer::Packer,
    scan::Scan,
    summary::{Class, Lengths},
    table::Table,
    tally::{Needs, Tally},
};
