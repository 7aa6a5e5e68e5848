//! Seeded random numbers, so that a failing property test fails the same way again.

pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed.wrapping_mul(0x2545_f491_4f6c_dd1d))
    }

    /// From 0 up to 1, by SplitMix64.
    pub fn fraction(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.fraction()
    }

    /// Even in the logarithm.
    pub fn magnitude(&mut self, low: f64, high: f64) -> f64 {
        self.between(low.ln(), high.ln()).exp()
    }

    /// Both ends included.
    pub fn integer(&mut self, low: usize, high: usize) -> usize {
        low + (self.fraction() * (high - low + 1) as f64) as usize
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.fraction() < probability
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.integer(0, choices.len() - 1)]
    }

    /// Steps of up to 1 in each coordinate.
    pub fn walk(&mut self, count: usize, dim: usize) -> Vec<f64> {
        let mut points = Vec::with_capacity(count * dim);
        for i in 0..count * dim {
            points.push(self.between(-1.0, 1.0) + if i < dim { 0.0 } else { points[i - dim] });
        }
        points
    }
}

/// Runs `case` on `count` seeds. `KNOTWORK_CASES` multiplies the count for a longer search, and `KNOTWORK_SEED` picks one.
pub fn for_seeds(count: u64, mut case: impl FnMut(&mut Random)) {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let seeds = setting("KNOTWORK_SEED")
        .map_or(0..count * setting("KNOTWORK_CASES").unwrap_or(1), |seed| seed..seed + 1);
    let run = |seed| {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| case(&mut Random::new(seed))))
            .is_err()
            .then_some(seed)
    };
    let failed: Vec<u64> = seeds.filter_map(run).take(8).collect();
    assert!(failed.is_empty(), "failed with KNOTWORK_SEED in {failed:?}");
}
