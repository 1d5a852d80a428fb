//! Positions at which a part touches others, found without the stock's edges.

use crate::{Item, Nest, VariantId};
use marquetry_geometry::{Bounds, Point, Segment, Vector, convex_hull, ring_edges};
use rustc_hash::FxHashMap;

/// Beyond so many offsets in all, the table starts again.
const MOST_OFFSETS: usize = 1 << 20;

/// For pairs of variants, the offsets at which a vertex of one lies on a vertex of the other, without overlap.
#[derive(Default)]
pub(super) struct Meetings {
    offsets: FxHashMap<[VariantId; 2], Vec<Vector>>,
    count: usize,
}

impl Meetings {
    /// Where the part meets a vertex of an item on the sheet. It may overlap other items there.
    pub fn around(&mut self, nest: &Nest, sheet: usize, part: usize, only: Option<VariantId>) -> Vec<Item> {
        let variants = variants(nest, sheet, part, only).into_iter();
        variants.flat_map(|variant| distinct(nest, sheet, variant, self.points(nest, sheet, variant))).collect()
    }

    pub fn points(&mut self, nest: &Nest, sheet: usize, variant: VariantId) -> Vec<Point> {
        if self.count > MOST_OFFSETS {
            *self = Self::default();
        }
        let mut points = Vec::new();
        for item in nest.items(sheet) {
            let offsets = self.offsets.entry([item.variant, variant]).or_insert_with(|| {
                let offsets = nest.vertex_meetings(item.variant, variant);
                self.count += offsets.len();
                offsets
            });
            points.extend(offsets.iter().map(|&offset| item.at + offset));
        }
        points
    }
}

/// `only`, if the sheet's stock allows it, or else all that searches try.
pub(super) fn variants(nest: &Nest, sheet: usize, part: usize, only: Option<VariantId>) -> Vec<VariantId> {
    let (problem, stock) = (nest.problem(), nest.stock(sheet));
    match only {
        Some(variant) => problem.allows(variant, stock).then_some(variant).into_iter().collect(),
        None => problem.turns(part, stock).to_vec(),
    }
}

/// An item at each point, but for points that all but coincide.
pub(super) fn distinct(nest: &Nest, sheet: usize, variant: VariantId, mut points: Vec<Point>) -> Vec<Item> {
    let per_cell = 0.125 / nest.problem().tolerance;
    let cell = |point: &Point| [point.x, point.y].map(|value| (value * per_cell + 0.5) as i64);
    points.sort_by_cached_key(cell);
    points.dedup_by_key(|point| cell(point));
    points.into_iter().map(|at| Item::new(variant, sheet, at)).collect()
}

/// Each item's no-fit polygon, as edges where it lies.
fn no_fit_edges(nest: &Nest, sheet: usize, variant: VariantId) -> Vec<Vec<Segment>> {
    let edges = |item: &Item| {
        let rings = nest.no_fit_rings(item.variant, variant, item.at.to_vector());
        rings.iter().flat_map(|ring| ring_edges(ring)).collect()
    };
    nest.items(sheet).iter().map(edges).collect()
}

/// The corners of the items' no-fit polygons, and where those cross.
pub(super) fn corners(nest: &Nest, sheet: usize, variant: VariantId) -> Vec<Point> {
    let polygons = no_fit_edges(nest, sheet, variant);
    let mut points: Vec<Point> = polygons.iter().flatten().map(|edge| edge.from).collect();
    for (index, polygon) in polygons.iter().enumerate() {
        let bounds = Bounds::around(polygon.iter().map(|edge| edge.from));
        for other in polygons[..index].iter().flatten().filter(|other| other.bounds().meets(bounds)) {
            points.extend(polygon.iter().filter_map(|edge| edge.crossing(*other)));
        }
    }
    points
}

/// Keeps the points on the no-fit polygon of the variant's hull and the hull of all the items, which is the hull of
/// the items' own polygons.
pub(super) fn retain_on_hull(nest: &Nest, sheet: usize, variant: VariantId, points: &mut Vec<Point>) {
    let hull = convex_hull(no_fit_edges(nest, sheet, variant).iter().flatten().map(|edge| edge.from));
    let near = nest.problem().tolerance;
    points.retain(|&point| ring_edges(&hull).any(|edge| (edge.nearest(point) - point).length_squared() <= near * near));
}
