//! Pressing a sheet's parts together from the right. All slide at once, and turn wherever their angle has leeway.
//!
//! A wall presses them slightly into each other, which lets them slip past small snags; then it eases off in stages.

mod body;
mod heap;
mod skin;

pub(crate) use skin::Skin;

use crate::Problem;
use crate::minimiser::Minimiser;
use heap::Heap;
use marquetry_model::Sheet;

/// Progress is judged, and new neighbours are paired, after this many steps.
const ROUND: usize = 16;
const MOST_ROUNDS: usize = 200;
/// The force of each stage over that of the one before.
const EASING: f64 = 0.2;
/// The last stage presses about this deep, as a share of the mean size.
const LEAST_DEPTH: f64 = 5e-5;
/// A stage ends when a round gains less than this share of what the parts are compressed by.
const LEAST_GAIN: f64 = 0.004;

/// How a sheet is pressed.
#[derive(Clone, Copy, Debug)]
pub struct Pressing {
    /// The most area that simplification adds to a part.
    pub detail: f64,
    /// About how deep parts are pressed into each other at first, as a share of their mean size.
    /// At zero, they are only parted.
    pub depth: f64,
    /// The x before which the used length has to end.
    pub limit: f64,
}

impl Problem {
    /// The parts may overlap a little to begin with. `None` if they do not come apart within the limit, or not before
    /// `is_over`; else the sheet has passed the exact check.
    pub fn press(&self, sheet: &Sheet, pressing: Pressing, is_over: &dyn Fn() -> bool) -> Option<Sheet> {
        sheet.placements.first()?;
        let (detail, size, limit) = (self.detail(pressing.detail), self.mean_size, pressing.limit - self.job.margin);
        // On a hide, these take a while for each part.
        for placement in sheet.placements.iter().filter(|placement| !placement.locked) {
            (!is_over()).then_some(())?;
            detail.obstacles(self, placement.part, sheet.stock).skins(self);
        }
        let (mut heap, mut minimiser) = (Heap::new(self, &detail, sheet), Minimiser::default());
        heap.pair_up();
        minimiser.start(heap.dimensions(), &mut |point, gradient| heap.energy(point, gradient));
        let mut depth = pressing.depth;
        loop {
            heap.force = depth * self.stock_bounds(sheet.stock).height().max(size);
            self.settle(&mut heap, &mut minimiser, is_over)?;
            if depth == 0.0 {
                break;
            }
            // Let go, linear springs would give back twice this.
            if heap.wall + heap.stored / heap.force > limit {
                return None;
            }
            depth = if depth > LEAST_DEPTH { depth * EASING } else { 0.0 };
        }
        let placements = heap.bodies.iter().map(|body| body.to_placement(self)).collect();
        let mut pressed = Sheet::new(sheet.stock, placements);
        pressed.copies = sheet.copies;
        let is_within = self.checker.measurer().used_end(&pressed) <= pressing.limit;
        (is_within && heap.deepest <= self.touch && self.checker.sheet_faults(&pressed).is_empty()).then_some(pressed)
    }

    /// Until the forces balance; without force, until nothing overlaps.
    fn settle(&self, heap: &mut Heap, minimiser: &mut Minimiser, is_over: &dyn Fn() -> bool) -> Option<()> {
        let is_clear = |heap: &Heap| heap.force == 0.0 && heap.deepest <= self.touch;
        minimiser.reassess(&mut |point, gradient| heap.energy(point, gradient));
        for _ in 0..MOST_ROUNDS {
            let before = minimiser.value;
            for _ in 0..ROUND {
                if is_clear(heap)
                    || !minimiser.step(0.02 * self.mean_size, &mut |point, gradient| heap.energy(point, gradient))
                {
                    break;
                }
                (!is_over()).then_some(())?;
            }
            let (gain, is_paired_anew) = (before - minimiser.value, heap.pair_up());
            minimiser.reassess(&mut |point, gradient| heap.energy(point, gradient));
            if is_clear(heap) || (gain <= 2.0 * LEAST_GAIN * heap.stored && !(is_paired_anew && heap.force == 0.0)) {
                break;
            }
        }
        Some(())
    }
}
