//! Finds a key's record, from the cache or with as few requests as possible.

mod batch;
mod fetches;
mod read_size;

use std::{ops::Range, sync::Arc};

use bytes::Bytes;
use linprobe_file::{Reader, ValueList, Wanted};

use self::{
    batch::Ticket,
    fetches::{Fetches, Queue},
    read_size::read_size,
};
pub(crate) use self::{batch::in_order, fetches::Gate, read_size::table};
use crate::{
    Error,
    pinned::Pinned,
    replay::Pieces,
    store::{HEADER_LEN, Object, Piece},
};

/// What the lookups of one open file share.
pub(crate) struct Lookups {
    pub pinned: Arc<Pinned>,
    pub reader: Reader<Pieces>,
    fetches: Fetches,
}

impl Lookups {
    /// Also returns the header and the dictionary, which need not be fetched if it is given.
    pub async fn open(
        object: Object,
        (header, dictionary): (Piece, Bytes),
        cache_size: u64,
        gate: Arc<Gate>,
    ) -> Result<(Self, Pieces), Error> {
        let pinned = Arc::new(Pinned::new(object, header));
        let mut opening = Pieces::none_of(pinned.header.size.unwrap_or_default());
        opening.add(0, pinned.header.bytes.clone());
        opening.add(HEADER_LEN, dictionary);
        let opened = opening.complete(|it| Reader::new(it.clone()), |it| pinned.read(it)).await;
        let reader = pinned.explain(opened).await?;
        let bytes = read_size(reader.layout());
        let reader = reader.with_read_size(bytes).with_cache_size(cache_size);
        let fetches = Fetches::new(pinned.clone(), gate);
        Ok((Self { pinned, reader, fetches }, opening))
    }

    pub fn first_value(&self, list: Option<ValueList>) -> Result<Option<Vec<u8>>, Error> {
        Ok(list.map(|list| self.reader.first_value_of(list)).transpose()?)
    }

    /// Returns `None` if the lookup needs a request.
    fn find_in_cache(&self, key: &[u8], wanted: Wanted) -> Option<Option<ValueList>> {
        self.reader.value_list_from(&self.no_pieces(), key, wanted).ok()
    }

    /// A lookup in a batch has a `ticket`, with which it waits for memory and lets others go first.
    pub async fn find(
        &self,
        key: &[u8],
        wanted: Wanted,
        ticket: Option<&Ticket>,
    ) -> Result<Option<ValueList>, Error> {
        let layout = self.reader.layout();
        let find = |pieces: &Pieces| self.reader.value_list_from(pieces, key, wanted);
        let fetch = |Range { start, mut end }| async move {
            if table(layout).contains(&start) {
                // The reader of format 1 asks for a page at a time.
                end = layout.file_size().min(u64::max(end, start + read_size(layout)));
            } else if let Some(ticket) = ticket {
                ticket.reserve(end - start).await;
            }
            let queue = if ticket.is_some() { Queue::Batch } else { Queue::Single };
            self.fetches.read(start..end, queue).await
        };
        self.pinned.explain(self.no_pieces().complete(find, fetch).await).await
    }

    fn no_pieces(&self) -> Pieces {
        Pieces::none_of(self.reader.layout().file_size())
    }
}
