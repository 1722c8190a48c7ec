//! The distribution of records of different lengths, against the other models and against packing
//! them.

use linprobe_model::{
    BucketCount, BucketSize, Error, ExactModel, KeyCount, LimitModel, Load, PackedModel, Shape,
    Statistic::DisplacementRobinHood,
};

type Lengths = Vec<(u64, f64)>;

fn load(share: f64) -> Load {
    Load::new(share).unwrap()
}

/// With that median and σ = 1, in classes a tenth of σ wide.
fn log_normal(median: f64) -> Lengths {
    let class = |z: f64| ((median * z.exp()) as u64, (-z * z / 2.0).exp());
    (-35..=35).map(|tenths| class(f64::from(tenths) / 10.0)).collect()
}

fn mixtures() -> Vec<(Lengths, f64)> {
    vec![
        (vec![(28, 1.0)], 0.96),
        (vec![(120, 1.0)], 0.88),
        (vec![(1024, 1.0)], 0.4),
        (vec![(1025, 1.0)], 0.4),
        (vec![(1520, 1.0)], 0.87),
        (vec![(10_020, 1.0)], 0.5),
        (vec![(20, 99.0), (3001, 1.0)], 0.7),
        (log_normal(200.0), 0.88),
    ]
}

#[test]
fn equal_lengths_give_robin_hood() {
    for (b, share) in [(1, 0.001), (1, 0.5), (2, 0.9), (5, 0.99), (36, 0.85), (200, 0.96)] {
        let size = BucketSize::new(b).unwrap();
        let buckets = BucketCount::new(1_000_000_000_000).unwrap();
        let keys = KeyCount::new((share * 1e12 * b as f64).round() as u64);
        let exact = ExactModel::new(Shape::new(size, buckets, keys).unwrap());
        let exact = exact.distribution(DisplacementRobinHood).unwrap();
        let limit = LimitModel::new(size, load(share)).unwrap();
        let limit = limit.distribution(DisplacementRobinHood).unwrap();

        // A length too rare to matter has the model count single bytes.
        for lengths in [&[(7, 1.0)][..], &[(7, 1.0), (1, 1e-18)]] {
            let packed = PackedModel::new(7 * b, lengths, load(share)).unwrap();
            for k in 0..300 {
                assert!((packed.hit_sf(k + 1) - limit.sf(k)).abs() < 1e-10, "{b} {share} {k}");
                // The tables differ by a term in 1/buckets.
                assert!((packed.hit_sf(k + 1) - exact.sf(k)).abs() < 1e-8, "{b} {share} {k}");
            }
            assert!((packed.reads_per_hit(1) / (1.0 + limit.mean()) - 1.0).abs() < 1e-9);
        }
    }
}

struct Random(u64);

impl Random {
    /// Between 0 and 1, by SplitMix64.
    fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (((mixed ^ mixed >> 31) >> 11) + 1) as f64 / (1_u64 << 53) as f64
    }
}

/// Packs records, with a miss after each, and gives the shares of each that need over `blocks`.
fn simulate(lengths: &Lengths, share: f64, blocks: u64, random: &mut Random) -> [f64; 2] {
    const RECORDS: u32 = 40_000;
    let total: f64 = lengths.iter().map(|it| it.1).sum();
    let gap = lengths.iter().map(|it| it.0 as f64 * it.1).sum::<f64>() / total / share / 4096.0;
    let (mut place, mut end, mut beyond) = (0.0, 0, [0.0; 2]);
    for index in 0..RECORDS + RECORDS / 10 {
        let mut left = random.next() * total;
        let drawn = lengths.iter().find(|(_, weight)| {
            left -= weight;
            left <= 1e-12
        });
        let start = end.max(place as u64 * 4096);
        end = start + drawn.unwrap().0;
        let step = -gap * random.next().ln();
        // The first tenth brings the overflow to its usual level.
        if index >= RECORDS / 10 {
            let missed_home = (place + step * random.next()) as u64;
            beyond[0] += f64::from((end - 1) / 4096 >= place as u64 + blocks);
            beyond[1] += f64::from(start / 4096 >= missed_home + blocks) * step / gap;
        }
        place += step;
    }
    beyond.map(|count| count / f64::from(RECORDS))
}

#[test]
fn other_lengths_give_what_packing_them_gives() {
    const RUNS: usize = 16;
    let mut random = Random(1957);
    for (lengths, share) in mixtures() {
        let model = PackedModel::new(4096, &lengths, load(share)).unwrap();
        for blocks in [1, 2, 5].into_iter().filter(|&blocks| model.miss_sf(blocks) > 0.005) {
            let runs = [(); RUNS].map(|()| simulate(&lengths, share, blocks, &mut random));
            for (side, law) in [model.hit_sf(blocks), model.miss_sf(blocks)].into_iter().enumerate()
            {
                let mean = runs.iter().map(|run| run[side]).sum::<f64>() / RUNS as f64;
                let squares: f64 = runs.iter().map(|run| (run[side] - mean).powi(2)).sum();
                let error = (squares / (RUNS * (RUNS - 1)) as f64).sqrt();
                assert!(error < 0.1 * law, "too few records to tell");
                assert!(
                    (mean - law).abs() < 4.0 * error + 1e-10,
                    "{lengths:?} {blocks} {side}: {mean} {law}"
                );
            }
        }
    }
}

#[test]
fn an_estimate_is_near_the_law() {
    for (lengths, share) in mixtures() {
        let [exact, estimate] = [PackedModel::new, PackedModel::estimate]
            .map(|model| model(4096, &lengths, load(share)).unwrap());
        for sf in [PackedModel::hit_sf, PackedModel::miss_sf] {
            for blocks in (0..).take_while(|&blocks| sf(&exact, blocks) > 1e-3) {
                let ratio = sf(&estimate, blocks) / sf(&exact, blocks);
                assert!((ratio - 1.0).abs() < 0.03, "{lengths:?} {blocks}: {ratio}");
            }
        }
    }
}

#[test]
fn what_has_no_law_or_is_out_of_reach_is_refused() {
    for (block, lengths) in [
        (0, &[(1, 1.0)][..]),
        (9, &[]),
        (9, &[(0, 1.0)]),
        (9, &[(1, 0.0)]),
        (9, &[(1, 2.0), (2, -1.0)]),
        (9, &[(1, f64::NAN)]),
    ] {
        let error = PackedModel::new(block, lengths, load(0.5)).unwrap_err();
        assert!(matches!(error, Error::OutOfDomain { .. }), "{error}");
    }
    let refused = PackedModel::new(4096, &[(1501, 1.0)], load(0.995));
    assert!(matches!(refused, Err(Error::TableOutOfReach { .. })));
    assert!(PackedModel::estimate(4096, &[(1501, 1.0)], load(0.995)).is_ok());
    assert!(PackedModel::estimate(1, &[(u64::MAX, 1.0)], load(0.5)).is_err());
}
