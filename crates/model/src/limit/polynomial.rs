//! The product of x − ζ_ℓ over ℓ = 1, …, b − 1, stored as its roots.

use num_complex::Complex64;

/// Smaller coefficients at either end are dropped, which saves most of the work at large b.
const NEGLIGIBLE: f64 = 1e-250;

/// The largest ln |x^b| at which the dropped coefficients are still negligible.
pub(super) const EXPANSION_REACH: f64 = 300.0;

/// This many factors, each between 10⁻⁴ and 10⁴, cannot leave the range of a double.
const FACTORS_PER_LOGARITHM: usize = 64;

/// A real polynomial whose roots are conjugate pairs and, for even b, one negative number.
#[derive(Debug, Clone)]
pub(super) struct Polynomial {
    /// One root of each pair.
    pairs: Vec<Complex64>,
    negative: Option<f64>,
}

impl Polynomial {
    /// `root(ℓ)` must be the conjugate of `root(b − ℓ)`.
    pub fn from_roots(bucket_size: usize, root: impl Fn(usize) -> Complex64) -> Self {
        // Multiplied in their natural order the factors build huge coefficients that later
        // cancel. In bit-reversed order each partial product has its roots spread evenly round
        // the curve, so it resembles the whole product for a smaller b and hardly cancels.
        let mut indices: Vec<usize> = (1..bucket_size.div_ceil(2)).collect();
        indices.sort_by_key(|index| index.reverse_bits());
        Self {
            pairs: indices.into_iter().map(&root).collect(),
            negative: bucket_size.is_multiple_of(2).then(|| root(bucket_size / 2).re),
        }
    }

    /// The logarithm of the value at `x` ≥ 0.
    pub fn ln_at(&self, x: f64) -> f64 {
        let product = |roots: &[Complex64]| -> f64 {
            roots.iter().map(|root| (x - root).norm_sqr()).product()
        };
        let pairs: f64 = self.pairs.chunks(FACTORS_PER_LOGARITHM).map(|c| product(c).ln()).sum();
        pairs + self.negative.map_or(0.0, |root| (x - root).ln())
    }

    /// The b coefficients of P(`scale` · x) / P(`scale`), which sum to 1.
    pub fn expand(&self, scale: f64) -> Vec<f64> {
        let linear = self.negative.map(|root| [-root, scale, 0.0].map(|c| c / (scale - root)));
        let quadratics = self.pairs.iter().map(|root| {
            [root.norm_sqr(), -2.0 * root.re * scale, scale * scale]
                .map(|c| c / (scale - root).norm_sqr())
        });

        let (mut lowest, mut coefficients) = (0, vec![1.0]);
        let mut padded = Vec::new();
        for [c0, c1, c2] in linear.into_iter().chain(quadratics) {
            let matters = |c: &f64| c.abs() > NEGLIGIBLE;
            let first = coefficients.iter().position(matters).unwrap_or(0);
            let last = coefficients.iter().rposition(matters).unwrap_or(0);
            lowest += first;
            padded.clear();
            padded.extend([0.0; 2]);
            padded.extend_from_slice(&coefficients[first..=last]);
            padded.extend([0.0; 2]);

            let triples = padded.iter().zip(&padded[1..]).zip(&padded[2..]);
            coefficients.clear();
            coefficients.extend(triples.map(|((x2, x1), x0)| c0 * x0 + c1 * x1 + c2 * x2));
        }

        let mut all = vec![0.0; lowest];
        all.append(&mut coefficients);
        all.resize(1 + 2 * self.pairs.len() + usize::from(self.negative.is_some()), 0.0);
        all
    }
}
