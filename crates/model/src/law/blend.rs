//! A mixture of two distributions.

use num_complex::Complex64;

use crate::law::{distribution::Law, moments::Moments};

/// A mixture of two distributions, each with its probability.
pub(crate) struct Blend(pub [(f64, Box<dyn Law>); 2]);

impl Blend {
    fn average(&self, of: impl Fn(&dyn Law) -> f64) -> f64 {
        self.0.iter().map(|(share, law)| share * of(&**law)).sum()
    }
}

impl Law for Blend {
    fn pmf(&self, k: u64) -> f64 {
        self.average(|law| law.pmf(k))
    }

    fn cdf(&self, k: u64) -> f64 {
        self.average(|law| law.cdf(k))
    }

    fn sf(&self, k: u64) -> f64 {
        self.average(|law| law.sf(k))
    }

    fn origin(&self) -> f64 {
        self.average(|law| law.origin()).round()
    }

    fn moments(&self) -> Moments {
        let (origin, parts) = (self.origin(), self.0.iter());
        parts
            .map(|(share, law)| law.moments().shifted(law.origin() - origin).weighted(*share))
            .sum()
    }

    fn pgf(&self, q: Complex64) -> Complex64 {
        self.0.iter().map(|(share, law)| share * law.pgf(q)).sum()
    }

    fn pgf_reach(&self) -> f64 {
        self.0[0].1.pgf_reach().min(self.0[1].1.pgf_reach())
    }
}
