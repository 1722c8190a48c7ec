//! A table's single allocation, and access to its slots, tags, counters and ledger.

use core::{alloc::Layout, mem, ops::Range, ptr::NonNull, slice};

use super::{
    allocator::Allocator,
    group::Group,
    layout::{self, TINY_METADATA, ledger_bytes, metadata_bytes},
    ledger::Ledger,
    no_memory::NoMemory,
    scan::{self, STRIDE, Scan},
    scatter::{Probe, Scatter},
    slot::{Slot, StorePermit},
};
use crate::load::{MaxLoad, WINDOW};

/// What it takes to dispose of entries whose type has been forgotten.
struct EntryType {
    layout: Layout,
    drop_all: unsafe fn(Scan),
}

impl EntryType {
    #[inline]
    const fn of<T>() -> &'static Self {
        &const { Self { layout: Layout::new::<T>(), drop_all: Scan::drop_all::<T> } }
    }
}

/// The memory and the entries of a table, without their type.
///
/// It does not know its allocator, so dropping it leaks. The module [`owned`](super::owned) has the
/// types that free it.
pub struct Storage {
    /// A window of them starts at each home. Without an allocation, this points to [`NO_TAGS`].
    tags: NonNull<u8>,
    /// One for each tag, but in a tiny table only as many as its capacity.
    slots: NonNull<u8>,
    homes: usize,
    /// The entries to drop: the first `len` slots that have a tag are initialised. Outside of
    /// cloning, moving and draining, there are no others.
    pub len: usize,
    entry_type: &'static EntryType,
    max_load: MaxLoad,
    /// The low bits of the capacity, which are all of it in a tiny table. With no more than these,
    /// the whole is six words.
    limit: u16,
    pub scatter: Scatter,
}

/// Lets a search of an unallocated table go without a test for that. It must not be written.
static NO_TAGS: [u8; TINY_METADATA] = [0; TINY_METADATA];

// SAFETY: the memory is owned, as by a `Box`. Each typed owner has a `PhantomData` of the entries,
// which takes `Send` and `Sync` away again where they lack them.
unsafe impl Send for Storage {}
// SAFETY: as for `Send`; no safe method writes through `&Storage`.
unsafe impl Sync for Storage {}

impl Storage {
    #[inline]
    pub const fn new<T>() -> Self {
        Self::unallocated(EntryType::of::<T>(), MaxLoad::DEFAULT)
    }

    #[inline]
    const fn unallocated(entry_type: &'static EntryType, max_load: MaxLoad) -> Self {
        // SAFETY: a static has an address.
        let tags = unsafe { NonNull::new_unchecked(NO_TAGS.as_ptr().cast_mut()) };
        let (slots, scatter) = (NonNull::dangling(), Scatter::NONE);
        Self { tags, slots, homes: 1, len: 0, entry_type, max_load, limit: 0, scatter }
    }

    /// Drops the entries as `T` from now on.
    ///
    /// # Safety
    ///
    /// `T` is the type of the entries, or a supertype of it.
    #[inline]
    pub unsafe fn set_entry_type<T>(&mut self) -> StorePermit {
        self.entry_type = EntryType::of::<T>();
        // SAFETY: the line above has set the destructor.
        unsafe { StorePermit::new() }
    }

    /// Empty storage for the same type of entry.
    pub fn sized_for(
        &self,
        capacity: usize,
        max_load: MaxLoad,
        allocator: &dyn Allocator,
    ) -> Result<Self, NoMemory> {
        let entry_type = self.entry_type;
        if capacity == 0 {
            return Ok(Self::unallocated(entry_type, max_load));
        }
        let homes = max_load.homes(capacity).ok_or(NoMemory::CapacityOverflow)?;
        let limit = capacity as u16;
        let (layout, slot_bytes) = self.layout(homes, limit).ok_or(NoMemory::CapacityOverflow)?;
        let slots = allocator.allocate(layout).map_err(|_| NoMemory::Refused(layout))?.cast::<u8>();
        // SAFETY: all this is within the allocation. Zeroes make every slot vacant.
        let tags = unsafe {
            slots.add(slot_bytes).write_bytes(0, layout.size() - slot_bytes);
            slots.add(slot_bytes + ledger_bytes(homes))
        };
        Ok(Self { tags, slots, homes, len: 0, entry_type, max_load, limit, scatter: Scatter::NONE })
    }

    /// Moves to a larger allocation that is still tiny. Each entry keeps its slot, so none is hashed.
    ///
    /// # Safety
    ///
    /// The storage came from `allocator`.
    #[inline]
    pub unsafe fn extend_tiny(
        &mut self,
        capacity: usize,
        allocator: &dyn Allocator,
    ) -> Result<(), NoMemory> {
        assert!(self.is_tiny() && (self.limit.into()..=WINDOW).contains(&capacity));
        let (new, slot_bytes) =
            self.layout(1, capacity as u16).ok_or(NoMemory::CapacityOverflow)?;
        let slots = allocator.allocate(new).map_err(|_| NoMemory::Refused(new))?.cast::<u8>();
        let old = self.allocation();
        // SAFETY: both are tiny, and the new is the larger. Even unallocated storage has tags.
        let old_slots = unsafe {
            self.slots.copy_to_nonoverlapping(slots, usize::from(self.limit) * self.slot_size());
            self.tags.copy_to_nonoverlapping(slots.add(slot_bytes), TINY_METADATA);
            (self.tags, self.limit) = (slots.add(slot_bytes), capacity as u16);
            mem::replace(&mut self.slots, slots)
        };
        if let Some(old) = old {
            // SAFETY: the caller's promise, and the entries have moved.
            unsafe { allocator.deallocate(old_slots, old) };
        }
        Ok(())
    }

    /// Lengthens the allocation to hold `capacity` entries, and leaves each in the slot that it has,
    /// with no counter set. Neither size may be tiny.
    ///
    /// # Safety
    ///
    /// The storage came from `allocator`.
    pub unsafe fn extend(
        &mut self,
        capacity: usize,
        allocator: &dyn Allocator,
    ) -> Result<(), NoMemory> {
        let homes = self.max_load.homes(capacity).ok_or(NoMemory::CapacityOverflow)?;
        assert!(!self.is_tiny() && homes >= self.homes);
        let layouts = self.layout(self.homes, self.limit).zip(self.layout(homes, capacity as u16));
        let ((old, old_slot_bytes), (new, slot_bytes)) =
            layouts.ok_or(NoMemory::CapacityOverflow)?;
        let kept = size_of::<Ledger>() + self.tags().len();
        // SAFETY: the allocation has the old layout, and the new has the same alignment. The ledger
        // and the tags move to where that has them, and the rest is zeroed as in `sized_for`.
        unsafe {
            let slots = allocator.grow(self.slots, old, new);
            self.slots = slots.map_err(|_| NoMemory::Refused(new))?.cast();
            let ledger = self.slots.add(slot_bytes);
            self.slots.add(old_slot_bytes).copy_to(ledger, kept);
            ledger.add(kept).write_bytes(0, new.size() - slot_bytes - kept);
            self.tags = ledger.add(size_of::<Ledger>());
        }
        (self.homes, self.limit) = (homes, capacity as u16);
        Ok(())
    }

    #[inline]
    fn layout(&self, homes: usize, limit: u16) -> Option<(Layout, usize)> {
        layout::allocation(self.entry_type.layout, homes, limit)
    }

    #[inline]
    fn allocation(&self) -> Option<Layout> {
        self.is_allocated().then(|| self.layout(self.homes, self.limit))?.map(|(layout, _)| layout)
    }

    #[inline]
    pub fn is_allocated(&self) -> bool {
        !self.is_tiny() || self.limit > 0
    }

    pub fn allocation_size(&self) -> usize {
        self.allocation().map_or(0, |layout| layout.size())
    }

    /// Moves everything out, and leaves storage without an allocation.
    #[inline]
    pub fn take(&mut self) -> Self {
        mem::replace(self, Self::unallocated(self.entry_type, self.max_load))
    }

    #[inline(always)]
    pub fn homes(&self) -> usize {
        self.homes
    }

    #[inline(always)]
    pub fn is_tiny(&self) -> bool {
        self.homes == 1
    }

    #[inline]
    pub fn max_load(&self) -> MaxLoad {
        self.max_load
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        if self.is_tiny() { self.limit.into() } else { self.max_load.capacity(self.homes) }
    }

    /// True of every full table, and of others at one length in 65,536.
    #[inline(always)]
    pub fn may_be_full(&self) -> bool {
        self.len as u16 == self.limit
    }

    #[inline(always)]
    pub fn probe(&self, hash: u64) -> Probe {
        self.scatter.probe(hash, self.homes)
    }

    #[inline(always)]
    pub fn first_slot<T>(&self) -> Slot<T> {
        Slot::new(self.slots.cast())
    }

    /// The start of the first slot.
    #[inline(always)]
    pub fn first_byte(&self) -> NonNull<u8> {
        self.slots
    }

    #[inline(always)]
    pub fn slot_size(&self) -> usize {
        self.entry_type.layout.size()
    }

    #[inline(always)]
    pub fn first_tag(&self) -> NonNull<u8> {
        self.tags
    }

    #[inline(always)]
    pub fn tags(&self) -> &[u8] {
        // SAFETY: the last home's window ends here, and all tags are initialised.
        unsafe { slice::from_raw_parts(self.tags.as_ptr(), self.tag_count()) }
    }

    /// The length of [`tags`](Self::tags), without borrowing them while other threads write some.
    #[inline(always)]
    pub fn tag_count(&self) -> usize {
        self.homes + WINDOW - 1
    }

    /// # Safety
    ///
    /// `index` is a slot's, and the caller fills or empties that to match.
    #[inline(always)]
    pub unsafe fn set_tag(&mut self, index: usize, tag: u8) {
        // SAFETY: the caller's promise.
        unsafe { self.tags.add(index).write(tag) }
    }

    /// # Safety
    ///
    /// `start` is below the number of homes.
    #[inline(always)]
    pub unsafe fn window_unchecked(&self, start: usize) -> Group {
        debug_assert!(start < self.homes);
        // SAFETY: the caller's promise.
        Group::load(unsafe { self.tags.add(start).cast().as_ref() })
    }

    #[inline(always)]
    pub fn window(&self, start: usize) -> Group {
        assert!(start < self.homes);
        // SAFETY: just checked.
        unsafe { self.window_unchecked(start) }
    }

    /// Has bit i if the i-th of `slots` has a tag, for the first 64 of them.
    #[inline(always)]
    pub fn occupied_bits(&self, slots: Range<usize>) -> u64 {
        assert!(slots.start < slots.end && slots.end <= self.tag_count());
        let bits = if self.is_tiny() {
            u64::from(self.window(0).occupied_bits()) >> slots.start
        } else {
            // SAFETY: `metadata_bytes` leaves that much room after any tag.
            scan::occupied_bits(unsafe { self.tags.add(slots.start).cast().as_ref() })
        };
        bits & (u64::MAX >> STRIDE.saturating_sub(slots.len()))
    }

    /// One for each 16 homes: how often far entries have passed windows that start there.
    #[inline(always)]
    pub fn counters(&self) -> &[u8] {
        // SAFETY: the counters follow the tags, and are initialised.
        unsafe { slice::from_raw_parts(self.first_counter(), self.homes.div_ceil(WINDOW)) }
    }

    /// The ledger and the counters. A tiny table has nothing to count.
    #[inline]
    pub fn ledger_and_counters(&mut self) -> Option<(&mut Ledger, &mut [u8])> {
        // SAFETY: such a table is allocated, with a ledger before its tags that needs no alignment.
        (!self.is_tiny()).then(|| unsafe {
            let counters = slice::from_raw_parts_mut(self.first_counter(), self.counters().len());
            (self.tags.cast::<Ledger>().sub(1).as_mut(), counters)
        })
    }

    #[inline]
    pub fn ledger(&self) -> Ledger {
        // SAFETY: as in `ledger_and_counters`.
        let read = || unsafe { self.tags.cast::<Ledger>().sub(1).read() };
        if self.is_tiny() { Ledger::default() } else { read() }
    }

    #[inline(always)]
    fn first_counter(&self) -> *mut u8 {
        self.tags.as_ptr().wrapping_add(self.homes + WINDOW - 1)
    }

    /// All that follows the slots.
    #[inline]
    fn metadata(&self) -> NonNull<[u8]> {
        let ledger = ledger_bytes(self.homes);
        let bytes = if self.is_allocated() { ledger + metadata_bytes(self.homes) } else { 0 };
        // SAFETY: if there is a ledger, it is in the allocation.
        NonNull::slice_from_raw_parts(unsafe { self.tags.sub(ledger) }, bytes)
    }

    /// Makes every slot vacant without dropping anything.
    pub fn wipe(&mut self) {
        self.len = 0;
        // SAFETY: the bytes are initialised and this storage's own, or there are none.
        unsafe { self.metadata().as_mut() }.fill(0);
    }

    /// Copies the tags, the counters and the ledger of storage of the same size.
    ///
    /// # Safety
    ///
    /// This storage is empty, and is not used as a table's before its slots match.
    pub unsafe fn copy_metadata(&mut self, source: &Self) {
        self.scatter = source.scatter;
        // SAFETY: the bytes are initialised and each storage's own, or there are none.
        unsafe { self.metadata().as_mut().copy_from_slice(source.metadata().as_ref()) }
    }

    /// A scan for entries of type `T`.
    #[inline]
    pub fn scan<T>(&self) -> Scan {
        self.scan_by(size_of::<T>())
    }

    #[inline]
    pub fn untyped_scan(&self) -> Scan {
        self.scan_by(self.slot_size())
    }

    #[inline]
    fn scan_by(&self, slot_size: usize) -> Scan {
        // SAFETY: `len` slots have tags, and `metadata_bytes` leaves room after them.
        unsafe { Scan::new(self.tags, self.slots, slot_size, self.len) }
    }

    /// Drops the entries that `scan` has yet to reach. If one panics, the rest leak.
    ///
    /// # Safety
    ///
    /// `scan` is of this storage, and nothing else drops or reads those entries.
    #[inline]
    pub unsafe fn drop_entries(&self, scan: Scan) {
        if scan.len() > 0 {
            // SAFETY: the function is the one for these entries, which the caller gives up.
            unsafe { (self.entry_type.drop_all)(scan) }
        }
    }

    /// Drops the entries and frees the memory, even if an entry's destructor panics.
    ///
    /// # Safety
    ///
    /// The storage came from `allocator`, and is not used again.
    pub unsafe fn free(&mut self, allocator: &dyn Allocator) {
        struct Block<'a>(NonNull<u8>, Layout, &'a dyn Allocator);

        impl Drop for Block<'_> {
            fn drop(&mut self) {
                // SAFETY: this allocator gave the block, with the same layout.
                unsafe { self.2.deallocate(self.0, self.1) }
            }
        }

        if let Some(layout) = self.allocation() {
            let _block = Block(self.slots, layout, allocator);
            // SAFETY: the scan is of this storage, whose end this is.
            unsafe { self.drop_entries(self.untyped_scan()) }
        }
    }
}
