//! The reader for format 1, which `docs/reference/file-format-1.md` specifies. This format is no
//! longer written.

mod costs;
mod header;
mod lookup;
mod page;
mod pages;
mod record;
mod scan;
mod verify;

pub(crate) use self::record::Record;
pub(crate) use self::{header::Header, pages::Table, record::GRAMMAR, scan::Scan};
