//! Clones a table. Every entry keeps its slot, so nothing is hashed.

use super::{
    allocator::Allocator, no_memory::NoMemory, owned::Spare, storage::Storage, table::HashTable,
};

impl<T: Clone, A: Allocator + Clone> Clone for HashTable<T, A> {
    fn clone(&self) -> Self {
        let mut copy = Self::empty(self.storage.allocator.clone());
        copy.clone_from(self);
        copy
    }

    /// Keeps the allocator, and the memory if it has the right size. After a panic the table is empty.
    fn clone_from(&mut self, source: &Self) {
        self.clear();
        let permit = self.prepare_to_store();
        let mut spare = Spare { raw: self.storage.take(), allocator: &self.storage.allocator };
        spare.resize_like(&source.storage);
        let storage = &mut spare.raw;
        // SAFETY: the storage is empty, and goes back to the table only once it is filled.
        unsafe { storage.copy_metadata(&source.storage) };

        let (from, to) = (source.storage.first_slot::<T>(), storage.first_slot::<T>());
        let mut scan = source.storage.scan::<T>();
        // SAFETY: the source holds `T`, and is borrowed.
        while let Some(entry) = unsafe { scan.next::<T>() } {
            // SAFETY: the entry is initialised, and the two tables have the same slots.
            unsafe {
                let offset = entry.as_ptr().byte_offset_from(from.as_ptr());
                to.writable(permit).byte_offset(offset).write(entry.as_ref().clone());
            }
            // Storage drops its first `len` entries, so a panic drops just those cloned so far.
            storage.len += 1;
        }
        self.storage.raw = storage.take();
    }
}

impl Spare<'_> {
    fn resize_like(&mut self, source: &Storage) {
        let size = |storage: &Storage| (storage.capacity(), storage.max_load(), storage.homes());
        if size(&self.raw) != size(source) {
            drop(Spare { raw: self.raw.take(), allocator: self.allocator });
            let sized = self.raw.sized_for(source.capacity(), source.max_load(), self.allocator);
            self.raw = sized.unwrap_or_else(NoMemory::raise);
        }
    }
}
