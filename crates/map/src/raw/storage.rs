//! The one allocation of a table: the controls, then the distances, then the slots.

use alloc::{
    alloc::{alloc, dealloc, handle_alloc_error},
    collections::TryReserveError,
    vec::Vec,
};
use core::{alloc::Layout, mem, ptr::NonNull, slice};

use super::{
    Place,
    distances::{Distances, StoredDistances},
    group::{BUCKET_SIZE, Control},
    scan::Scan,
    tag::Tag,
};

/// Why there is no new table.
#[derive(Debug)]
pub enum NoMemory {
    CapacityOverflow,
    Refused(Layout),
}

impl NoMemory {
    /// Fails as the standard collections do.
    #[cold]
    pub fn raise<T>(self) -> T {
        match self {
            Self::CapacityOverflow => panic!("capacity overflow"),
            Self::Refused(layout) => handle_alloc_error(layout),
        }
    }
}

impl From<NoMemory> for TryReserveError {
    /// The standard error has no constructor, so a `Vec` is made to fail in the same way.
    fn from(cause: NoMemory) -> Self {
        let attempt = |bytes| Vec::<u8>::new().try_reserve_exact(bytes);
        let refusal = match cause {
            NoMemory::CapacityOverflow => None,
            NoMemory::Refused(layout) => attempt(layout.size()).err(),
        };
        refusal.unwrap_or_else(|| attempt(usize::MAX).expect_err("no `Vec` has that many bytes"))
    }
}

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

/// Owns the memory and the entries of a table, without knowing their type.
///
/// As this destructor is not generic, the drop checker sees only the `PhantomData` of the typed
/// owner. So a map, like the standard one, may be dropped after what its keys merely borrow.
pub struct Storage {
    /// Without buckets, this points to [`NO_BUCKETS`], which must not be written.
    controls: NonNull<Control>,
    slots: NonNull<u8>,
    buckets: usize,
    /// The entries to drop: the first `len` slots that have a tag are initialised. Outside of
    /// cloning, moving and draining, there are no others.
    pub len: usize,
    entry_type: &'static EntryType,
}

/// Lets a search of an unallocated table go without a test for that.
static NO_BUCKETS: Control = Control::EMPTY;

// SAFETY: the memory is owned, as by a `Box`. Each typed owner has a `PhantomData` of the entries,
// which takes `Send` and `Sync` away again where they lack them.
unsafe impl Send for Storage {}
// SAFETY: as for `Send`; nothing is written through `&Storage`.
unsafe impl Sync for Storage {}

impl Storage {
    #[inline]
    pub const fn new<T>() -> Self {
        Self::unallocated(EntryType::of::<T>())
    }

    /// Drops the entries as `T` from now on.
    ///
    /// # Safety
    ///
    /// `T` is the type of the entries, or a supertype of it.
    #[inline]
    pub(super) unsafe fn set_entry_type<T>(&mut self) {
        self.entry_type = EntryType::of::<T>();
    }

    #[inline]
    const fn unallocated(entry_type: &'static EntryType) -> Self {
        let controls = NonNull::from_ref(&NO_BUCKETS);
        Self { controls, slots: NonNull::dangling(), buckets: 0, len: 0, entry_type }
    }

    /// Empty storage for the same type of entry.
    pub fn with_buckets(&self, buckets: usize) -> Result<Self, NoMemory> {
        let entry_type = self.entry_type;
        if buckets == 0 {
            return Ok(Self::unallocated(entry_type));
        }
        let (layout, slots_offset) = self.layout(buckets).ok_or(NoMemory::CapacityOverflow)?;
        // SAFETY: with a bucket, the size is not zero.
        let start = NonNull::new(unsafe { alloc(layout) }).ok_or(NoMemory::Refused(layout))?;
        // SAFETY: the slots are within the allocation. Zeroes before them make every slot vacant.
        let slots = unsafe {
            start.write_bytes(0, slots_offset);
            start.add(slots_offset)
        };
        Ok(Self { controls: start.cast(), slots, buckets, len: 0, entry_type })
    }

    /// The layout of the allocation, and the offset of the slots in it.
    fn layout(&self, buckets: usize) -> Option<(Layout, usize)> {
        let controls = Layout::array::<Control>(buckets).ok()?;
        let after_controls = (buckets * size_of::<StoredDistances>()).max(Scan::OVERREAD);
        let (metadata, _) = controls.extend(Layout::array::<u8>(after_controls).ok()?).ok()?;
        let entry = self.entry_type.layout;
        let bytes = buckets.checked_mul(BUCKET_SIZE)?.checked_mul(entry.size())?;
        // Aligned like the controls, so that entries of up to 16 bytes lie within a cache line.
        let align = entry.align().max(align_of::<Control>());
        metadata.extend(Layout::from_size_align(bytes, align).ok()?).ok()
    }

    fn allocation(&self) -> Option<Layout> {
        (self.buckets > 0).then(|| self.layout(self.buckets))?.map(|(layout, _)| layout)
    }

    pub fn allocation_size(&self) -> usize {
        self.allocation().map_or(0, |layout| layout.size())
    }

    /// Moves everything out, and leaves storage without buckets.
    #[inline]
    pub fn take(&mut self) -> Self {
        mem::replace(self, Self::unallocated(self.entry_type))
    }

    #[inline]
    pub fn buckets(&self) -> usize {
        self.buckets
    }

    #[inline]
    pub fn after(&self, bucket: usize) -> usize {
        if bucket + 1 == self.buckets { 0 } else { bucket + 1 }
    }

    #[inline]
    pub fn before(&self, bucket: usize) -> usize {
        (if bucket == 0 { self.buckets } else { bucket }) - 1
    }

    /// The first control, which can be read even if there are no buckets.
    #[inline]
    pub fn first_control(&self) -> NonNull<Control> {
        self.controls
    }

    #[inline]
    pub fn first_slot<T>(&self) -> NonNull<T> {
        self.slots.cast()
    }

    #[inline]
    fn first_distances(&self) -> NonNull<StoredDistances> {
        // SAFETY: the distances follow the controls in the allocation, or the offset is 0.
        unsafe { self.controls.add(self.buckets).cast() }
    }

    #[inline]
    pub fn controls(&self) -> &[Control] {
        // SAFETY: there is an initialised control for each bucket.
        unsafe { slice::from_raw_parts(self.controls.as_ptr(), self.buckets) }
    }

    #[inline]
    pub fn metadata_mut(&mut self) -> (&mut [Control], &mut [StoredDistances]) {
        // SAFETY: each bucket has both, initialised and apart. For `NO_BUCKETS` the slices are empty.
        unsafe {
            (
                slice::from_raw_parts_mut(self.controls.as_ptr(), self.buckets),
                slice::from_raw_parts_mut(self.first_distances().as_ptr(), self.buckets),
            )
        }
    }

    #[inline]
    pub fn controls_mut(&mut self) -> &mut [Control] {
        self.metadata_mut().0
    }

    #[inline]
    pub fn all_distances(&self) -> &[StoredDistances] {
        // SAFETY: there are initialised distances for each bucket.
        unsafe { slice::from_raw_parts(self.first_distances().as_ptr(), self.buckets) }
    }

    #[inline]
    pub fn distances(&self, bucket: usize) -> Distances {
        self.all_distances()[bucket].load()
    }

    #[inline]
    pub fn distances_mut(&mut self) -> &mut [StoredDistances] {
        self.metadata_mut().1
    }

    /// # Safety
    ///
    /// `place` is in this storage, and the caller fills or empties the slot to match.
    #[inline]
    pub(super) unsafe fn set_tag(&mut self, place: Place, tag: Tag) {
        // SAFETY: the caller's promise.
        unsafe {
            let control = self.controls_mut().get_unchecked_mut(place.bucket);
            *control.tags.get_unchecked_mut(place.lane) = tag;
        }
    }

    /// Makes every slot vacant without dropping anything.
    pub fn wipe(&mut self) {
        self.len = 0;
        self.controls_mut().fill(Control::EMPTY);
        self.distances_mut().fill(StoredDistances::default());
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
}

impl Drop for Storage {
    fn drop(&mut self) {
        /// Frees the memory even if an entry's destructor panics.
        struct Block(NonNull<Control>, Layout);

        impl Drop for Block {
            fn drop(&mut self) {
                // SAFETY: `with_buckets` allocated this with the same layout.
                unsafe { dealloc(self.0.as_ptr().cast(), self.1) }
            }
        }

        if let Some(layout) = self.allocation() {
            let _block = Block(self.controls, layout);
            // SAFETY: the scan is of this storage, whose end this is.
            unsafe { self.drop_entries(Scan::new(self)) }
        }
    }
}
