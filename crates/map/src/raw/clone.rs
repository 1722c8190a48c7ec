//! Clones a table. Every entry keeps its slot, so nothing is hashed.

use super::{no_memory::NoMemory, table::HashTable};

impl<T: Clone> Clone for HashTable<T> {
    fn clone(&self) -> Self {
        let mut copy = Self::new();
        copy.clone_from(self);
        copy
    }

    /// Keeps the memory if it has the right size. After a panic the table is empty.
    fn clone_from(&mut self, source: &Self) {
        self.clear();
        let permit = self.prepare_to_store();
        let mut storage = self.storage.take();
        let (capacity, max_load) = (source.capacity(), source.storage.max_load());
        if (storage.capacity(), storage.max_load(), storage.homes())
            != (capacity, max_load, source.storage.homes())
        {
            drop(storage);
            storage = self.storage.sized_for(capacity, max_load).unwrap_or_else(NoMemory::raise);
        }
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
        self.storage = storage;
    }
}
