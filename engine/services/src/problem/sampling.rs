//! Which of the allowed orientations the searches try.

use super::{PartFacts, Problem};
use crate::cache::fingerprint;
use crate::{Variant, VariantId};
use marquetry_geometry::{Bounds, Point, Transform, Vector};
use marquetry_model::Turns;
use rustc_hash::FxHashSet;

/// The maps of a search grow with the square of this. Past it, more steps of rotation lose more time than they gain.
const MOST_FREE_VARIANTS: usize = 48;
/// A part that is too large at the usual angles is tried at this many, and between them down to so many degrees.
const ASLANT_STEPS: u32 = 720;
const FINEST_ANGLE: f64 = 1e-7;

impl Problem {
    pub(super) fn affordable_steps(&self) -> u32 {
        let shapes = self.parts.iter().enumerate().filter(|(index, part)| part.twin == *index).count();
        [24, 16, 8].into_iter().find(|&steps| steps as usize * shapes <= MOST_FREE_VARIANTS).unwrap_or(4)
    }

    /// The allowed orientations in which the part is no larger than the stock, less those that look like an earlier one.
    pub(super) fn sample_turns(&self, part: usize, stock: usize, steps: u32) -> Box<[VariantId]> {
        let rules = &self.rules;
        let has_regions =
            rules.keep_outs.iter().any(|rule| rule.part == part && rule.part_region != self.job.parts[part].shape)
                || rules.turns.iter().any(|rule| rule.part == part && rule.region.is_some())
                || self.grid(part, stock).is_some();
        let mut looks = FxHashSet::default();
        let mut is_new = |variant: &Variant| {
            let (turn, scale) = (Transform::turn(variant.angle, variant.mirror), 100.0 / self.tolerance);
            let rounded = |point: Point| [point.x, point.y].map(|value| (value * scale).round() as i64);
            let edges =
                self.parts[part].shape.edges().map(|edge| [edge.from, edge.to].map(|end| rounded(turn.apply(end))));
            let look = edges.map(|[from, to]| fingerprint([from.min(to), from.max(to)])).fold(0, u64::wrapping_add);
            has_regions || looks.insert(look)
        };
        let (turns, room) = (rules.allowed_turns(&self.job, part, stock), self.stock_bounds[stock]);
        let fits =
            |&(angle, mirror): &(f64, bool)| self.room(self.make_variant(part, angle, mirror).bounds, room).is_some();
        let mut samples = turns.sampled(steps);
        if turns.has_leeway() {
            let upright =
                self.parts[part].upright_angle().into_iter().flat_map(|angle| [(angle, false), (-angle, true)]);
            let quarters =
                upright.flat_map(|(angle, mirror)| (0..4).map(move |turn| (angle + 90.0 * f64::from(turn), mirror)));
            samples.extend(quarters.filter(|&(angle, mirror)| turns.contains(angle, mirror)));
            if !samples.iter().any(fits) {
                let aslant: Vec<_> = self.aslant_turns(part, &turns, room).into_iter().filter(fits).collect();
                samples = aslant.iter().copied().step_by(aslant.len().div_ceil(8).max(1)).collect();
            }
        }
        (samples.into_iter())
            .map(|(angle, mirror)| self.make_variant(part, angle, mirror))
            .filter(|variant| self.room(variant.bounds, self.stock_bounds[stock]).is_some() && is_new(variant))
            .map(|variant| self.variant_id(part, variant.angle, variant.mirror))
            .collect()
    }

    /// By variant: a listed one that looks like it turned by half a circle.
    pub(crate) fn half_turns(&self) -> Vec<Option<VariantId>> {
        let is_symmetric: Vec<bool> = self.parts.iter().map(|part| part.is_point_symmetric(self.tolerance)).collect();
        let turned = |(id, variant): (usize, &Variant)| {
            let id = id as VariantId;
            self.listed_near(id, 180.0, 1e-9).or(is_symmetric[variant.part].then_some(id))
        };
        self.variants.iter().map(turned).collect()
    }

    /// The orientations in which a part may fit aslant: even steps, and wherever it sticks out least between two of those.
    fn aslant_turns(&self, part: usize, turns: &Turns, room: Bounds) -> Vec<(f64, bool)> {
        let excess = |angle: f64, mirror: bool| {
            let bounds = self.make_variant(part, angle, mirror).bounds;
            (bounds.width() - room.width()).max(bounds.height() - room.height())
        };
        let step = 360.0 / f64::from(ASLANT_STEPS);
        let refined = |(angle, mirror): (f64, bool)| {
            let [back, on] = turns.leeway(angle, mirror);
            let mut range = [angle + back.max(-step), angle + on.min(step)];
            if range.iter().any(|&end| excess(end, mirror) < excess(angle, mirror)) {
                return (angle, mirror);
            }
            while range[1] - range[0] > FINEST_ANGLE {
                let third = (range[1] - range[0]) / 3.0;
                let falls = excess(range[0] + third, mirror) > excess(range[1] - third, mirror);
                range = if falls { [range[0] + third, range[1]] } else { [range[0], range[1] - third] };
            }
            (range[0].midpoint(range[1]), mirror)
        };
        turns.sampled(ASLANT_STEPS).into_iter().map(refined).collect()
    }
}

impl PartFacts {
    /// Whether its outline looks the same when turned by half a circle.
    fn is_point_symmetric(&self, tolerance: f64) -> bool {
        let Some(outline) = self.shape.rings().first() else { return false };
        let (first_half, second_half) = outline.split_at(outline.len() / 2);
        let is_opposite = |(a, b): (&Point, &Point)| (a.to_vector() + b.to_vector()).length() <= tolerance;
        first_half.len() == second_half.len() && first_half.iter().zip(second_half).all(is_opposite)
    }

    /// For a part that is drawn askew: the turn that puts it in the smallest box.
    fn upright_angle(&self) -> Option<f64> {
        const MOST_EDGES: usize = 32;
        let mut runs: Vec<Vector> = self.hull.edges().map(|edge| edge.run()).collect();
        runs.sort_by(|a, b| b.length_squared().total_cmp(&a.length_squared()));
        let boxed = |run: &Vector| {
            let angle = -run.y.atan2(run.x).to_degrees();
            let turn = Transform::turn(angle, false);
            (Bounds::around(self.hull.points().map(|point| turn.apply(point))).area(), angle)
        };
        let (area, angle) = runs.iter().take(MOST_EDGES).map(boxed).min_by(|a, b| a.0.total_cmp(&b.0))?;
        (area < 0.9 * self.hull.bounds().area()).then_some(angle)
    }
}
