//! Runs caches of three sizes over requests for blocks, whose popularity follows Zipf's law.

use foldhash::fast::FixedState;
use lru::LruCache;

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    let requests = Vec::from_iter((0..2_000_000).map(|_| (random.f32() * 24.0).exp2() as u32));
    for capacity in [1000, 30_000, 250_000] {
        let capacity = capacity.try_into().expect("it is not zero");
        let (mut cache, mut hits) = (LruCache::with_hasher(capacity, FixedState::default()), 0);
        for pass in 0..3 {
            for block in requests.iter().map(|&rank| u64::from(rank) * 4096 + pass) {
                match cache.get(&block) {
                    Some(_) => hits += 1,
                    None => _ = cache.put(block, block),
                }
            }
        }
        println!("{hits}");
    }
}
