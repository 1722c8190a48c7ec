//! Refusing a table that would not fit, before the system kills the process over it.

use std::{fs, hint::black_box, path::Path};

use linprobe_model::index::ToIndex;

use crate::Error;

/// For less than this it is not worth asking the system.
const SURELY_AVAILABLE: u128 = 64 << 20;

const ADDRESSABLE: u128 = isize::MAX as u128;

/// The bytes that can be used without swapping. Only Linux tells, and only it kills without warning.
pub(crate) fn available() -> Option<u128> {
    available_by(|path| fs::read_to_string(path).ok())
}

/// The least of what the machine has left, and of the limits of this process's control groups.
fn available_by(read: impl Fn(&Path) -> Option<String>) -> Option<u128> {
    let [machine, groups] =
        ["/proc/meminfo", "/proc/self/cgroup"].map(|path| read(path.as_ref()).unwrap_or_default());
    let left = machine.lines().find_map(|line| line.strip_prefix("MemAvailable:"));
    let left = left.and_then(|text| text.trim_end_matches("kB").trim().parse::<u128>().ok());
    let own_groups = groups.lines().filter_map(|line| line.split_once(":/"));
    let limits = own_groups.flat_map(|(_, own)| Path::new(own).ancestors()).flat_map(|group| {
        [("", "memory.max"), ("memory", "memory.limit_in_bytes")]
            .map(|(version, file)| Path::new("/sys/fs/cgroup").join(version).join(group).join(file))
    });
    let limits = limits.filter_map(|path| read(&path)?.trim().parse().ok());
    limits.chain(left.map(|kibibytes| kibibytes << 10)).min()
}

/// Fails unless a table of `buckets` that takes `bytes` fits.
pub(crate) fn check(buckets: u64, bytes: u128) -> Result<(), Error> {
    // Reserving touches no page, and finds a limit on address space too.
    let is_granted =
        || black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes.to_index_or_max()).is_ok();
    if bytes > SURELY_AVAILABLE
        && !(bytes <= available().unwrap_or(ADDRESSABLE).min(ADDRESSABLE) && is_granted())
    {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_limit_counts() {
        let files = [
            ("/proc/meminfo", "MemTotal: 9 kB\nMemAvailable:       8 kB\n"),
            ("/proc/self/cgroup", "4:memory:/old\n0::/outer/inner\n"),
            ("/sys/fs/cgroup/outer/inner/memory.max", "max\n"),
            ("/sys/fs/cgroup/outer/memory.max", "5000\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "4000\n"),
        ];
        for (count, expected) in [(0, None), (3, Some(8192)), (4, Some(5000)), (5, Some(4000))] {
            let read = |path: &Path| Some(files[..count].iter().find(|it| path == it.0)?.1.into());
            assert_eq!(available_by(read), expected);
        }
    }
}
