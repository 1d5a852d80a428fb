//! Everything that keeps a part off some of a stock, compiled into one polygon of forbidden positions.

use crate::cache::{fingerprint, shape_fingerprint};
use crate::detail::Detail;
use crate::press::Skin;
use crate::{Problem, Variant};
use marquetry_geometry::{Bounds, Shape, Transform};
use marquetry_model::{Form, TurnRule};
use std::sync::OnceLock;

/// For one part on one stock: the stock's edge and holes, and the keep-outs.
pub(crate) struct Obstacles {
    /// A region of the stock, and the region of the centred part that may not overlap it.
    pairs: Vec<(Shape, Shape)>,
    /// Of a sheet that is no rectangle. The first pair is then for its edge.
    hide_bounds: Option<Bounds>,
    skins: OnceLock<Vec<[Skin; 2]>>,
    turn_rules: Vec<TurnRule>,
    pub fingerprint: u64,
}

impl Obstacles {
    pub fn new(problem: &Problem, detail: &Detail, part: usize, stock: usize) -> Self {
        let (facts, area) = (&problem.parts[part], Shape::rectangle(problem.stock_bounds(stock)));
        let missing = match &problem.job.stock[stock].form {
            Form::Roll { holes, .. } => area.intersection(holes),
            Form::Sheet(shape) if shape.is_rectangle() => Shape::default(),
            Form::Sheet(shape) => area.difference(shape),
        };
        let hide_bounds = (!problem.job.stock[stock].is_roll() && !missing.is_empty()).then(|| area.bounds());
        let edge = (missing, facts.shape.clone(), problem.job.margin);
        let keep_outs =
            (problem.rules.keep_outs.iter()).filter(|rule| (rule.part, rule.stock) == (part, stock)).map(|rule| {
                (area.intersection(&rule.stock_region), rule.part_region.shifted(-facts.centre.to_vector()), 0.0)
            });
        let pairs: Vec<_> = ([edge].into_iter().chain(keep_outs))
            .filter(|(region, own, _)| !region.is_empty() && !own.is_empty())
            .map(|(region, own, distance)| {
                (detail.roughened(problem, &region), detail.grown(problem, &own, distance - problem.shrink))
            })
            .collect();
        let is_regional = |rule: &&TurnRule| (rule.part, rule.stock) == (part, stock) && rule.region.is_some();
        let turn_rules: Vec<_> = problem.rules.turns.iter().filter(is_regional).cloned().collect();
        let shapes = pairs.iter().flat_map(|(region, own)| [region, own]).chain([&area, &facts.shape]);
        let shapes: Vec<u64> = shapes.map(shape_fingerprint).collect();
        let lengths = [problem.job.margin, problem.touch].map(f64::to_bits);
        Self {
            fingerprint: fingerprint((shapes, lengths, format!("{turn_rules:?}"))),
            pairs,
            hide_bounds,
            skins: OnceLock::new(),
            turn_rules,
        }
    }

    /// Of each pair of regions.
    pub fn skins(&self, problem: &Problem) -> &[[Skin; 2]] {
        let skins = |(index, (region, own)): (usize, &(Shape, Shape))| {
            // Without a frame, the shortest way out of what a hide lacks of its bounds could lead off the hide.
            let frame = self.hide_bounds.filter(|_| index == 0).map(|bounds| {
                let inside = Shape::rectangle(bounds).difference(region);
                Shape::rectangle(bounds.grown(problem.mean_size)).difference(&inside)
            });
            [frame.as_ref().unwrap_or(region), own].map(|shape| Skin::new(shape, problem.kernel))
        };
        self.skins.get_or_init(|| self.pairs.iter().enumerate().map(skins).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty() && self.turn_rules.is_empty()
    }

    /// Where the variant's centre may not lie. A frame around `room` is part of it, so that the shortest way out
    /// never leads off the stock.
    pub fn forbidden(&self, problem: &Problem, variant: &Variant, room: Bounds) -> Shape {
        let turn = Transform::turn(variant.angle, variant.mirror);
        let mut regions: Vec<Shape> =
            self.pairs.iter().map(|(region, own)| region.no_fit(&own.transformed(turn))).collect();
        let broken = self.turn_rules.iter().filter(|rule| !rule.turns.contains(variant.angle, variant.mirror));
        regions.extend(broken.filter_map(|rule| rule.region.clone()));
        let free = Shape::rectangle(room.grown(2.0 * problem.touch)).difference(&Shape::union_of(&regions));
        let frame = room.width().min(room.height()) / 2.0 + problem.parts[variant.part].size;
        Shape::rectangle(room.grown(frame)).difference(&free)
    }
}
