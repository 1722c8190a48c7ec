//! Confidence intervals taken across tables. Within one table the observations are correlated,
//! so only whole tables count as independent.

use std::f64::consts::FRAC_PI_2;

const CONFIDENCE: f64 = 0.95;

/// More degrees of freedom are treated as this many, which widens an interval by 0.01% at most.
const MOST_DEGREES: u64 = 10_000;

/// The ratio of two totals over independent tables: a statistic's sum and its observations.
///
/// Their number varies from table to table for blocks, and for keys where some are lost.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Ratio {
    tables: u64,
    mean_sum: f64,
    mean_count: f64,
    /// Sums of products of deviations from those means.
    sum_sum: f64,
    sum_count: f64,
    count_count: f64,
}

impl Ratio {
    pub fn of_one_table(sum: f64, count: f64) -> Self {
        Self { tables: 1, mean_sum: sum, mean_count: count, ..Self::default() }
    }

    pub fn tables(&self) -> u64 {
        self.tables
    }

    /// Chan, Golub and LeVeque's pairwise update.
    pub fn merge(&mut self, other: &Self) {
        let share = other.tables as f64 / (self.tables + other.tables) as f64;
        let weight = self.tables as f64 * share;
        let (sum, count) = (other.mean_sum - self.mean_sum, other.mean_count - self.mean_count);
        self.tables += other.tables;
        self.mean_sum += sum * share;
        self.mean_count += count * share;
        self.sum_sum += other.sum_sum + weight * sum * sum;
        self.sum_count += other.sum_count + weight * sum * count;
        self.count_count += other.count_count + weight * count * count;
    }

    /// Half the width of the interval, by the delta method. One table gives none.
    pub fn margin(&self) -> Option<f64> {
        let degrees = self.tables.checked_sub(1).filter(|&degrees| degrees > 0)?;
        let ratio = self.mean_sum / self.mean_count;
        let squares = self.sum_sum - ratio * (2.0 * self.sum_count - ratio * self.count_count);
        let error = (squares.max(0.0) / degrees as f64 / self.tables as f64).sqrt();
        Some(student_quantile(degrees.min(MOST_DEGREES)) * error / self.mean_count)
    }
}

/// The t with P(|T| ≤ t) = `CONFIDENCE`.
fn student_quantile(degrees: u64) -> f64 {
    let (mut low, mut high) = (0.0, FRAC_PI_2);
    for _ in 0..48 {
        let middle = (low + high) / 2.0;
        if student_coverage(degrees, middle) < CONFIDENCE {
            low = middle;
        } else {
            high = middle;
        }
    }
    (degrees as f64).sqrt() * high.tan()
}

/// P(|T| ≤ √`degrees` · tan `angle`), a finite sum for whole degrees of freedom.
fn student_coverage(degrees: u64, angle: f64) -> f64 {
    let (sin, cos) = angle.sin_cos();
    let odd = degrees % 2;
    let (mut term, mut sum) = (if odd == 1 { cos } else { 1.0 }, 0.0);
    for power in (odd..degrees - 1).step_by(2) {
        sum += term;
        term *= cos * cos * (power + 1) as f64 / (power + 2) as f64;
    }
    if odd == 1 { (angle + sin * sum) / FRAC_PI_2 } else { sin * sum }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn student_quantiles_match_the_tables() {
        for (degrees, t) in [(1, 12.7062), (2, 4.3027), (3, 3.1824), (10, 2.2281), (999, 1.9623)] {
            assert!((student_quantile(degrees) - t).abs() < 1e-4, "{degrees}");
        }
    }

    #[test]
    fn equal_counts_give_the_textbook_interval() {
        let mut ratio = Ratio::of_one_table(10.0, 10.0);
        assert_eq!(ratio.margin(), None);
        ratio.merge(&Ratio::of_one_table(20.0, 10.0));
        ratio.merge(&Ratio::of_one_table(30.0, 10.0));
        // Means of 1, 2 and 3 have a standard deviation of 1.
        assert!((ratio.margin().unwrap() - 4.3027 / 3.0_f64.sqrt()).abs() < 1e-4);
    }
}
