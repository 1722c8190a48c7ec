//! Refusing a table that would not fit, before the system kills the process over it.

use std::hint::black_box;

use sysinfo::{MemoryRefreshKind, System};

use crate::Error;

/// For less than this it is not worth asking the system.
const SURELY_AVAILABLE: u128 = 64 << 20;

const ADDRESSABLE: u128 = isize::MAX as u128;

/// The bytes that can be used without swapping, where the system tells.
pub(crate) fn available() -> u128 {
    let Ok(mut system) = System::new() else {
        return ADDRESSABLE;
    };
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    let container = system.cgroup_limits().map(|limits| limits.total_memory);
    let known = [Some(system.available_memory()), container].into_iter().flatten();
    known.filter(|&bytes| bytes > 0).min().map_or(ADDRESSABLE, u128::from)
}

/// Fails unless a table of `buckets` that takes `bytes` fits.
pub(crate) fn check(buckets: u64, bytes: u128) -> Result<(), Error> {
    // Reserving touches no page, and finds a limit on address space too.
    let is_granted = || black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes as usize).is_ok();
    if bytes > SURELY_AVAILABLE && !(bytes <= available() && is_granted()) {
        return Err(Error::OutOfMemory { buckets, bytes });
    }
    Ok(())
}

/// One default value for each bucket.
pub(crate) fn per_bucket<T: Default>(buckets: u64) -> Result<Vec<T>, Error> {
    let bytes = u128::from(buckets) * size_of::<T>() as u128;
    check(buckets, bytes)?;
    let refusal = || Error::OutOfMemory { buckets, bytes };
    let length = usize::try_from(buckets).map_err(|_| refusal())?;
    let mut values = Vec::new();
    values.try_reserve_exact(length).map_err(|_| refusal())?;
    values.resize_with(length, T::default);
    Ok(values)
}
