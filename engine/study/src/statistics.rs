//! Means, spreads and Student's paired test.

use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::Statistics;
use std::fmt;

/// Scores that are closer than this differ only by rounding.
const ROUNDING: f64 = 1e-7;

pub(crate) fn mean(values: &[f64]) -> f64 {
    values.mean()
}

/// The sample's standard deviation; not a number for fewer than two values.
pub(crate) fn deviation(values: &[f64]) -> f64 {
    values.std_dev()
}

/// The mean of paired differences, with its interval.
#[derive(Clone, Copy, Debug)]
pub struct Difference {
    pub pairs: usize,
    pub mean: f64,
    /// Half the interval's width.
    pub margin: f64,
    /// The chance of a mean this far from zero if there is no difference.
    pub p_value: f64,
    pub confidence: f64,
}

impl Difference {
    /// `None` for fewer than two pairs.
    pub fn of(differences: &[f64], confidence: f64) -> Option<Self> {
        let pairs = differences.len();
        let student = StudentsT::new(0.0, 1.0, pairs as f64 - 1.0).ok()?;
        let error = deviation(differences) / (pairs as f64).sqrt();
        let mean = mean(differences);
        let mean = if mean.abs() < ROUNDING { 0.0 } else { mean };
        // Zero over zero is not a number, on which the distribution would panic.
        let t = (mean / error).abs();
        let p_value = if t.is_nan() { 1.0 } else { 2.0 * student.sf(t) };
        let margin = error * student.inverse_cdf(f64::midpoint(confidence, 1.0));
        Some(Self { pairs, mean, margin, p_value, confidence })
    }

    /// Whether the interval leaves out zero.
    pub fn is_real(&self) -> bool {
        self.mean.abs() > self.margin
    }

    pub fn verdict(&self) -> &'static str {
        match (self.is_real(), self.mean > 0.0) {
            (false, _) => "no difference shown",
            (true, true) => "better",
            (true, false) => "worse",
        }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { pairs, mean, margin, p_value, confidence } = *self;
        let (verdict, level, low, high) =
            (self.verdict(), (confidence * 1e3).round() / 10.0, mean - margin, mean + margin);
        let p = if p_value < 0.001 { "p < 0.001".into() } else { format!("p = {p_value:.3}") };
        write!(
            formatter,
            "{verdict}, {mean:+.2} points ({level} % interval {low:+.2} to {high:+.2}, {p}, {pairs} pairs)"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn quantiles_match_the_tables() {
        for (freedom, expected) in [(1, 12.706), (2, 4.303), (3, 3.182), (4, 2.776), (9, 2.262), (1000, 1.962)] {
            let values = Vec::from_iter((0..=freedom).map(f64::from));
            let error = deviation(&values) / (values.len() as f64).sqrt();
            assert!((Difference::of(&values, 0.95).unwrap().margin / error - expected).abs() < 1e-3, "{freedom}");
        }
    }

    #[test]
    fn students_sleep_data_give_the_known_result() {
        let difference = Difference::of(&[1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4], 0.95).unwrap();
        assert_eq!(difference.to_string(), "better, +1.58 points (95 % interval +0.70 to +2.46, p = 0.003, 10 pairs)");
    }

    #[test]
    fn noise_passes_for_a_difference_one_time_in_twenty() {
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        let mut noise = || [(); 10].map(|()| random.random::<f64>() - random.random::<f64>());
        let alarms = (0..2000).filter(|_| Difference::of(&noise(), 0.95).unwrap().is_real()).count();
        assert!((70..=130).contains(&alarms), "{alarms}");
    }

    #[test]
    fn runs_without_spread_are_judged_by_their_mean() {
        let verdict = |differences: &[f64]| Difference::of(differences, 0.95).map(|difference| difference.verdict());
        assert_eq!(verdict(&[0.0, 0.0]), Some("no difference shown"));
        assert_eq!(verdict(&[-1.0, -1.0]), Some("worse"));
        assert_eq!(verdict(&[5.0]), None);
    }
}
