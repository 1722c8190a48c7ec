//! A 16-bit binary fuse filter (Graf and Lemire, 2022) of the routing hashes in a delta's shard.
//!
//! It never denies a key that is present, and admits one absent key in 65,536. The manual
//! specifies its bytes and its lookup, and the fixture's test would notice if `xorf` changed either.

use xorf::{BinaryFuse16, Descriptor, Filter as _};

use crate::Error;

const HEADER_LEN: usize = 16;

pub struct Filter(BinaryFuse16);

impl Filter {
    /// Returns the bytes of a filter of these `hashes`.
    pub fn build(mut hashes: Vec<u64>) -> Result<Vec<u8>, Error> {
        hashes.sort_unstable();
        hashes.dedup();
        let BinaryFuse16 { descriptor, fingerprints } =
            BinaryFuse16::try_from(&hashes).map_err(Error::invalid)?;
        let mut bytes = Vec::from(descriptor.seed.to_le_bytes());
        bytes.extend(descriptor.segment_length.to_le_bytes());
        bytes.extend(descriptor.segment_count_length.to_le_bytes());
        bytes.extend(fingerprints.iter().flat_map(|it| it.to_le_bytes()));
        // A filter that denied a key would make readers serve its older value.
        let is_right =
            Self::parse(&bytes).is_some_and(|it| hashes.iter().all(|&hash| it.admits(hash)));
        is_right.then_some(bytes).ok_or_else(|| Error::invalid("the filter could not be built"))
    }

    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let (header, rest) = bytes.split_first_chunk::<HEADER_LEN>()?;
        let header = u128::from_le_bytes(*header);
        let (seed, segment_length, first_positions) =
            (header as u64, (header >> 64) as u32, (header >> 96) as u32);
        let positions = segment_length.checked_mul(2)?.checked_add(first_positions)?;
        let is_sound = segment_length.is_power_of_two()
            && first_positions > 0
            && first_positions.is_multiple_of(segment_length)
            && rest.len() as u64 == 2 * u64::from(positions);
        is_sound.then(|| {
            let descriptor = Descriptor {
                seed,
                segment_length,
                segment_length_mask: segment_length - 1,
                segment_count_length: first_positions,
            };
            let fingerprints = rest.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect();
            Self(BinaryFuse16 { descriptor, fingerprints })
        })
    }

    #[inline]
    pub fn admits(&self, hash: u64) -> bool {
        self.0.contains(&hash)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_filter_of_any_size_admits_few_absent_keys() {
        let mut random = fastrand::Rng::with_seed(1);
        for keys in (0..40).chain([1000, 30_000]) {
            let bytes = Filter::build((0..keys).map(|_| random.u64(..)).collect()).unwrap();
            let filter = Filter::parse(&bytes).unwrap();
            assert!((0..20_000).filter(|_| filter.admits(random.u64(..))).count() < 6, "{keys}");
            assert!(Filter::parse(&bytes[..bytes.len() - 2]).is_none());
        }
    }
}
