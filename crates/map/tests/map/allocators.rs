//! Tables in an arena, and in an allocator that refuses each of its calls in turn.

use std::{alloc::Layout, cell::Cell, ptr::NonNull};

use allocator_api2::{
    alloc::{AllocError, Allocator},
    vec::Vec as VecIn,
};
use bumpalo::Bump;
use linprobe_map::{HashMap, HashSet, HashTable};

use crate::common::{
    HashBy,
    tracked::{self, Call, Tracked, panic_in},
};

/// Counts the bytes that are in use, and refuses the call whose number is `refused`.
#[derive(Default)]
struct Strict {
    arena: Bump,
    calls: Cell<usize>,
    refused: Option<usize>,
    bytes: Cell<usize>,
}

#[expect(unsafe_code, reason = "an allocator cannot be written without it")]
// SAFETY: every block comes from the arena, which outlives this reference.
unsafe impl Allocator for &Strict {
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        if Some(self.calls.replace(self.calls.get() + 1)) == self.refused {
            return Err(AllocError);
        }
        self.bytes.set(self.bytes.get() + layout.size());
        (&self.arena).allocate(layout)
    }

    unsafe fn deallocate(&self, _: NonNull<u8>, layout: Layout) {
        self.bytes.set(self.bytes.get().checked_sub(layout.size()).expect("it was not allocated"));
    }
}

type Map<'a> = HashMap<Tracked, Tracked, HashBy, &'a Strict>;

fn full_map(allocator: &Strict, len: u64) -> Map<'_> {
    let mut map = Map::with_hasher_in(HashBy::GOOD, allocator);
    (0..len).for_each(|key| drop(map.insert(Tracked::new(key), Tracked::new(key))));
    map
}

#[test]
fn the_map_the_set_and_the_table_live_in_an_arena() {
    let arena = Bump::new();
    let (mut map, mut set) = (HashMap::new_in(&arena), HashSet::with_capacity_in(5, &arena));
    let mut table = HashTable::new_in(&arena);
    for key in 0..5000_u64 {
        map.entry(key % 3000).or_insert_with(|| VecIn::new_in(&arena)).push(key);
        set.insert(key);
        table.insert_unique(key, key, |&key| key);
    }
    assert!(map[&7] == [7, 3007] && map.clone() == map && set.is_subset(&set.clone()));
    let used = map.allocation_size() + set.allocation_size() + table.allocation_size();
    assert!(std::ptr::eq(*set.allocator(), &arena) && arena.allocated_bytes() > used);
    assert_eq!(table.into_iter().sum::<u64>(), map.into_values().flatten().sum::<u64>());
}

#[test]
fn a_refusal_at_any_call_is_an_error_and_changes_nothing() {
    let overflow = Vec::<u64>::new().try_reserve(usize::MAX).unwrap_err();
    // The identity makes a table rebuild itself, and 700 entries make it grow in place.
    for hasher in [HashBy::GOOD, HashBy::IDENTITY] {
        let run = |refused| {
            let (allocator, mut errors) = (Strict { refused, ..Strict::default() }, 0);
            let mut map = Map::with_hasher_in(hasher, &allocator);
            for key in 0..700 {
                let capacity = map.capacity();
                while let Err(error) = map.try_reserve(1) {
                    assert!(map.capacity() == capacity && (error != overflow || usize::BITS < 64));
                    errors += 1;
                }
                map.insert(Tracked::new(key), Tracked::new(key));
                assert_eq!(allocator.bytes.get(), map.allocation_size());
            }
            assert!((0..700).all(|key| map[&Tracked::new(key)].get() == key));
            drop(map);
            assert_eq!((allocator.bytes.get(), tracked::close_ledger()), (0, 0));
            (allocator.calls.get(), errors)
        };
        let calls = run(None).0;
        let errors: usize = (0..calls).map(|call| run(Some(call)).1).sum();
        // A rebuild at the same size is only skipped, because the insertion was promised room.
        let skipped = usize::from(hasher.0(1) == 1);
        assert!(calls > 8 && errors == calls - skipped, "{errors} errors in {calls} calls");
    }
}

#[test]
fn each_block_goes_back_to_its_own_allocator_even_in_a_panic() {
    type Way = for<'a> fn(Map<'a>, &Map<'a>);
    let ways: [Way; 7] = [
        |mut map, other| map.clone_from(other),
        |map, _| drop(map.clone()),
        |map, _| drop(map.into_keys().nth(3)),
        |mut map, _| drop(map.drain().nth(3)),
        |mut map, _| map.reserve(1000),
        |mut map, _| map.shrink_to_fit(),
        |map, _| drop(map.with_max_load(0.5)),
    ];
    for (way, len) in ways.into_iter().flat_map(|way| [(way, 9), (way, 70), (way, 300)]) {
        for (call, spared) in [(Call::Hash, 5), (Call::Clone, 5), (Call::Drop, 12), (Call::Eq, 999)]
        {
            let allocators = [Strict::default(), Strict::default()];
            let (map, other) = (full_map(&allocators[0], len), full_map(&allocators[1], 40));
            panic_in(call, spared, || way(map, &other));
            assert_eq!(
                allocators.each_ref().map(|it| it.bytes.get()),
                [0, other.allocation_size()]
            );
        }
    }
}
