//! A value that notices being dropped twice or used once dropped, and that panics on request.

use std::{
    cell::{Cell, RefCell},
    hash::{Hash, Hasher},
    panic,
};

/// The calls that can be made to panic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Hash,
    Eq,
    Clone,
    Drop,
}

/// The payload of a requested panic.
struct Requested;

thread_local! {
    /// Whether each value ever made is alive.
    static LEDGER: RefCell<Vec<bool>> = const { RefCell::new(Vec::new()) };
    static FUSE: Cell<Option<(Call, usize)>> = const { Cell::new(None) };
}

/// The values that have been made on this thread and not dropped.
pub fn alive() -> usize {
    LEDGER.with_borrow(|ledger| ledger.iter().filter(|&&is_alive| is_alive).count())
}

/// Forgets all values, and returns how many were alive.
pub fn close_ledger() -> usize {
    let leaked = alive();
    LEDGER.take();
    leaked
}

/// Runs `work`, in which a `call` panics after `spared` of them. Returns whether one did.
pub fn panic_in(call: Call, spared: usize, work: impl FnOnce()) -> bool {
    FUSE.set(Some((call, spared)));
    let outcome = panic::catch_unwind(panic::AssertUnwindSafe(work));
    FUSE.set(None);
    match outcome {
        Ok(()) => false,
        Err(payload) if payload.is::<Requested>() => true,
        Err(payload) => panic::resume_unwind(payload),
    }
}

fn note(call: Call) {
    match FUSE.get() {
        Some((armed, 0)) if armed == call => {
            FUSE.set(None);
            // This skips the panic hook, and so prints nothing.
            panic::resume_unwind(Box::new(Requested));
        }
        Some((armed, spared)) if armed == call => FUSE.set(Some((call, spared - 1))),
        _ => {}
    }
}

#[derive(Debug)]
pub struct Tracked {
    number: u64,
    serial: usize,
    /// Makes a map of 128 pairs large enough to grow in place.
    _bulk: [u8; 112],
}

impl Tracked {
    pub fn new(number: u64) -> Self {
        LEDGER.with_borrow_mut(|ledger| {
            ledger.push(true);
            Self { number, serial: ledger.len() - 1, _bulk: [0; 112] }
        })
    }

    pub fn get(&self) -> u64 {
        assert!(LEDGER.with_borrow(|ledger| ledger[self.serial]), "used after its drop");
        self.number
    }
}

impl Hash for Tracked {
    fn hash<H: Hasher>(&self, state: &mut H) {
        note(Call::Hash);
        state.write_u64(self.get());
    }
}

impl PartialEq for Tracked {
    fn eq(&self, other: &Self) -> bool {
        note(Call::Eq);
        self.get() == other.get()
    }
}

impl Eq for Tracked {}

impl Clone for Tracked {
    fn clone(&self) -> Self {
        note(Call::Clone);
        Self::new(self.get())
    }
}

impl Drop for Tracked {
    fn drop(&mut self) {
        let was_alive = LEDGER.with_borrow_mut(|ledger| std::mem::take(&mut ledger[self.serial]));
        assert!(was_alive, "dropped twice");
        note(Call::Drop);
    }
}
