//! How many of the race's fresh descents are symmetric.

use crate::Separator;
use marquetry_sdk::{Layout, Result};

/// A symmetric layout is worth seeking if at least this share of the parts' area can be paired.
const LEAST_PAIRED: f64 = 0.6;
/// Two symmetric layouts whose utilisations are nearer than this are taken to be the same.
const SAME: f64 = 1e-4;
/// What is left of the rate each time that a layout is found again.
const AFTER_A_REPEAT: f64 = 0.85;

pub struct Symmetry {
    /// The chance that the next fresh descent is symmetric.
    pub rate: f64,
    /// The utilisations that symmetric descents have stalled at.
    found: Vec<f64>,
}

impl Symmetry {
    pub fn new(separator: &Separator, start: &Layout) -> Result<Self> {
        let Separator { overlap, settings, .. } = separator;
        let mut rate = 0.0;
        if settings.symmetric_rate > 0.0 && start.figures()?.sheets == 1 {
            overlap.load(start)?;
            if overlap.pair_up()? >= LEAST_PAIRED {
                rate = settings.symmetric_rate;
            }
        }
        Ok(Self { rate, found: Vec::new() })
    }

    /// Notes where a symmetric descent has stalled. Repeats show that few symmetric layouts are left to find.
    pub fn is_new(&mut self, utilisation: f64) -> bool {
        let is_repeat = self.found.iter().any(|found| (found - utilisation).abs() < SAME);
        if is_repeat {
            self.rate *= AFTER_A_REPEAT;
        } else {
            self.found.push(utilisation);
        }
        !is_repeat
    }
}
