//! How much of a candidate's outline hugs something.

use super::Nest;
use crate::{Item, VariantId};
use marquetry_geometry::{Bounds, DepthPolygon, Point, Shape, Transform, Vector};
use marquetry_model::Form;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Points along an outline at which contact is tested.
const SAMPLES: usize = 48;

impl Nest {
    /// For each candidate, the share of its outline that is within `distance` of touching a part or the stock's edge.
    pub fn contact(&self, candidates: &[Item], distance: f64) -> Vec<f64> {
        let (problem, lookup) = (self.problem(), &*self.lookup);
        let mut samples: FxHashMap<VariantId, Vec<(Vector, Vector)>> = FxHashMap::default();
        let mut solids: FxHashMap<VariantId, Arc<DepthPolygon>> = FxHashMap::default();
        let mut share = |candidate: &Item| {
            let sheet = &self.sheets[candidate.sheet as usize];
            let mut in_part = |point: Point, item: &Item| {
                let solid = solids.entry(item.variant).or_insert_with(|| self.solid(item.variant));
                let local = problem.variant(item.variant).rotation.inverse().apply(point - item.at);
                lookup.box_of(item).contains(point) && solid.penetration(local.to_point(), problem.touch).is_some()
            };
            let stock = &problem.job.stock[sheet.stock];
            let off_stock = |point: Point| match &stock.form {
                Form::Roll { holes, .. } => !stock.bounds().contains(point) || holes.contains(point),
                Form::Sheet(shape) => !shape.contains(point),
            };
            let samples = samples.entry(candidate.variant).or_insert_with(|| self.samples(candidate.variant));
            let touching = samples.iter().filter(|&&(offset, normal)| {
                let beyond = |gap: f64| candidate.at + offset + normal * (gap + distance);
                let point = beyond(problem.job.spacing / 2.0);
                let window = Bounds::around([point]);
                sheet.any_near(window, |index| in_part(point, &sheet.items[index]))
                    || off_stock(beyond(problem.job.margin))
            });
            touching.count() as f64 / SAMPLES as f64
        };
        candidates.iter().map(&mut share).collect()
    }

    /// The part grown by half the spacing, unturned.
    fn solid(&self, id: VariantId) -> Arc<DepthPolygon> {
        let (problem, variant) = (self.problem(), self.problem().variant(id));
        let outline = self.lookup.detail.outline(problem, variant.part, variant.mirror);
        problem.cache.polygon(outline.fingerprint, || DepthPolygon::new(&outline.shape, problem.kernel))
    }

    /// Evenly spaced points of the true outline, with their outward normals.
    fn samples(&self, id: VariantId) -> Vec<(Vector, Vector)> {
        let variant = self.problem().variant(id);
        let outline = Shape::new(self.problem().parts[variant.part].shape.outline().to_vec(), []);
        let outline = outline.transformed(Transform::turn(variant.angle, variant.mirror));
        let step = outline.perimeter() / SAMPLES as f64;
        let (mut samples, mut next) = (Vec::with_capacity(SAMPLES), step / 2.0);
        for edge in outline.edges() {
            let length = edge.run().length();
            while next < length {
                samples.push((edge.at(next / length).to_vector(), edge.run().right_normal()));
                next += step;
            }
            next -= length;
        }
        samples
    }
}
