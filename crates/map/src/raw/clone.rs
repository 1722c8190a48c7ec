//! Cloning, which keeps every entry in its place and so needs no hash.

use super::{RawTable, scan::Scan, storage::NoMemory};

impl<K: Clone, V: Clone> Clone for RawTable<K, V> {
    fn clone(&self) -> Self {
        let mut copy = Self::new();
        copy.clone_from(self);
        copy
    }

    /// Keeps the memory if it has the right size. After a panic the table is empty.
    fn clone_from(&mut self, source: &Self) {
        drop(self.drain());
        self.prepare_to_store();
        let mut storage = self.storage.take();
        let buckets = source.storage.buckets();
        if storage.buckets() != buckets {
            drop(storage);
            storage = self.storage.with_buckets(buckets).unwrap_or_else(NoMemory::raise);
        }
        storage.controls_mut().copy_from_slice(source.storage.controls());
        storage.distances_mut().copy_from_slice(source.storage.all_distances());

        let (from, to) = (source.storage.first_slot::<u8>(), storage.first_slot::<(K, V)>());
        let mut scan = Scan::new(&source.storage);
        // SAFETY: the source holds `(K, V)`, and is borrowed.
        while let Some(entry) = unsafe { scan.next::<(K, V)>() } {
            // SAFETY: the entry is initialised, and the two tables have the same slots.
            unsafe {
                to.byte_add(entry.byte_offset_from_unsigned(from)).write(entry.as_ref().clone())
            }
            // Storage drops its first `len` entries, so a panic drops just those cloned so far.
            storage.len += 1;
        }
        *self = Self { storage, unsettled: source.unsettled.clone(), ..*source };
    }
}
