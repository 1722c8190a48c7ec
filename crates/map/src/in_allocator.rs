//! Constructors that take an allocator from `allocator-api2`.

use crate::{HashMap, HashSet, HashTable, hash_map::RandomState, raw::Allocator};

/// # Custom allocators
///
/// ```
/// # use linprobe_map::HashTable;
/// let arena = bumpalo::Bump::new();
/// let mut table = HashTable::new_in(&arena);
/// table.insert_unique(7, 7, |&key| key);
/// assert!(arena.allocated_bytes() >= table.allocation_size());
/// ```
impl<T, A: Allocator> HashTable<T, A> {
    /// Like [`new`](HashTable::new), with another allocator.
    #[inline]
    pub const fn new_in(allocator: A) -> Self {
        Self::empty(allocator)
    }

    /// Like [`with_capacity`](HashTable::with_capacity), with another allocator.
    #[inline]
    pub fn with_capacity_in(capacity: usize, allocator: A) -> Self {
        Self::sized_for(capacity, allocator)
    }
}

/// # Custom allocators
///
/// ```
/// # use linprobe_map::HashMap;
/// let arena = bumpalo::Bump::new();
/// let mut map = HashMap::with_capacity_in(100, &arena);
/// map.insert("oak", 3);
/// assert!(map.allocator().allocated_bytes() >= map.allocation_size());
/// ```
impl<K, V, A: Allocator> HashMap<K, V, RandomState, A> {
    /// Like [`new`](HashMap::new), with another allocator.
    #[inline]
    pub fn new_in(allocator: A) -> Self {
        Self::with_hasher_in(RandomState::new(), allocator)
    }

    /// Like [`with_capacity`](HashMap::with_capacity), with another allocator.
    #[inline]
    pub fn with_capacity_in(capacity: usize, allocator: A) -> Self {
        Self::with_capacity_and_hasher_in(capacity, RandomState::new(), allocator)
    }
}

impl<K, V, S, A: Allocator> HashMap<K, V, S, A> {
    /// Like [`new_in`](HashMap::new_in), with another hasher.
    #[inline]
    pub const fn with_hasher_in(hash_builder: S, allocator: A) -> Self {
        Self { table: HashTable::new_in(allocator), hash_builder }
    }

    /// Like [`with_capacity_in`](HashMap::with_capacity_in), with another hasher.
    #[inline]
    pub fn with_capacity_and_hasher_in(capacity: usize, hash_builder: S, allocator: A) -> Self {
        Self { table: HashTable::with_capacity_in(capacity, allocator), hash_builder }
    }

    /// Returns the map's allocator.
    #[inline]
    pub fn allocator(&self) -> &A {
        self.table.allocator()
    }
}

/// # Custom allocators
///
/// ```
/// # use linprobe_map::HashSet;
/// let arena = bumpalo::Bump::new();
/// assert!(HashSet::new_in(&arena).insert("oak"));
/// ```
impl<T, A: Allocator> HashSet<T, RandomState, A> {
    /// Like [`new`](HashSet::new), with another allocator.
    #[inline]
    pub fn new_in(allocator: A) -> Self {
        Self { map: HashMap::new_in(allocator) }
    }

    /// Like [`with_capacity`](HashSet::with_capacity), with another allocator.
    #[inline]
    pub fn with_capacity_in(capacity: usize, allocator: A) -> Self {
        Self { map: HashMap::with_capacity_in(capacity, allocator) }
    }
}

impl<T, S, A: Allocator> HashSet<T, S, A> {
    /// Like [`new_in`](HashSet::new_in), with another hasher.
    #[inline]
    pub const fn with_hasher_in(hasher: S, allocator: A) -> Self {
        Self { map: HashMap::with_hasher_in(hasher, allocator) }
    }

    /// Like [`with_capacity_in`](HashSet::with_capacity_in), with another hasher.
    #[inline]
    pub fn with_capacity_and_hasher_in(capacity: usize, hasher: S, allocator: A) -> Self {
        Self { map: HashMap::with_capacity_and_hasher_in(capacity, hasher, allocator) }
    }

    /// Returns the set's allocator.
    #[inline]
    pub fn allocator(&self) -> &A {
        self.map.allocator()
    }
}
