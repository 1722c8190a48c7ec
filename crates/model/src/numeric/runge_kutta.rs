//! The coefficients of Dormand and Prince's Runge–Kutta method, of orders 5 and 4.

/// The time of each stage, as a fraction of the step.
pub(crate) const TIMES: [f64; 7] = [0.0, 0.2, 0.3, 0.8, 8.0 / 9.0, 1.0, 1.0];

/// The weights of the earlier slopes in each stage. The last stage is the step itself, of order 5.
pub(crate) const STAGES: [&[f64]; 6] = [
    &[0.2],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
    &[9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
];

/// The weights that give the difference between the steps of order 5 and 4.
pub(crate) const ERROR: [f64; 7] = [
    71.0 / 57600.0,
    0.0,
    -71.0 / 16695.0,
    71.0 / 1920.0,
    -17253.0 / 339200.0,
    22.0 / 525.0,
    -1.0 / 40.0,
];

/// The longest stable step along the real line, multiplied by the fastest rate.
pub(crate) const STABLE: f64 = 1.5;

/// Adds `step` times the weighted sum of `slopes` to `sums`.
pub(crate) fn add(sums: &mut [f64], step: f64, weights: &[f64], slopes: &[Vec<f64>]) {
    for (weight, slope) in weights.iter().zip(slopes).filter(|(weight, _)| **weight != 0.0) {
        sums.iter_mut().zip(slope).for_each(|(sum, slope)| *sum += step * weight * slope);
    }
}

/// The length to try next, after a `step` whose error was `excess` times the tolerance.
pub(crate) fn next_step(step: f64, excess: f64) -> f64 {
    step * (0.85 * excess.powf(-0.2)).clamp(0.2, 2.0)
}
