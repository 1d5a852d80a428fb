use crate::drawing::BoxIndex;
use marquetry_geometry::{Point, Shape};

/// The order in which to cut placed parts: any that lies in the hole of another before that one, and otherwise from
/// left to right. `inner` is a point well inside each.
pub(super) fn cutting_order(shapes: &[Shape], inner: &[Point]) -> Vec<usize> {
    let index = BoxIndex::of_points(inner.iter().copied());
    let mut depths = vec![0_usize; shapes.len()];
    for hole in shapes.iter().flat_map(Shape::holes).map(|ring| Shape::new(ring.clone(), [])) {
        let inside = index.meeting(hole.bounds(), usize::MAX).into_iter().filter(|&other| hole.contains(inner[other]));
        inside.for_each(|other| depths[other] += 1);
    }
    let mut order: Vec<usize> = (0..shapes.len()).collect();
    order.sort_by(|&a, &b| {
        depths[b].cmp(&depths[a]).then(inner[a].x.total_cmp(&inner[b].x)).then(inner[a].y.total_cmp(&inner[b].y))
    });
    order
}
