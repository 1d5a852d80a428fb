use marquetry_geometry::{Bounds, Point};
use static_aabb2d_index::{Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder, hilbert_xy_to_index};

/// Finds boxes by place. They are numbered in the order given.
pub(crate) struct BoxIndex(Option<StaticAABB2DIndex<f64>>);

impl BoxIndex {
    pub fn new(boxes: impl ExactSizeIterator<Item = Bounds>) -> Self {
        let mut builder = StaticAABB2DIndexBuilder::new(boxes.len());
        for bounds in boxes {
            // The index panics on what is no box.
            let bounds = if bounds.meets(bounds) { bounds } else { Bounds::new(0.0, 0.0, 0.0, 0.0) };
            builder.add(bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y);
        }
        Self(builder.build().ok())
    }

    pub fn of_points(points: impl ExactSizeIterator<Item = Point>) -> Self {
        Self::new(points.map(|point| Bounds::around([point])))
    }

    /// Up to `most` of the boxes that meet `window`. The limit keeps a heap of lines on one spot from taking hours.
    pub fn meeting(&self, window: Bounds, most: usize) -> Vec<usize> {
        let mut found = Vec::new();
        if let Some(index) = &self.0 {
            let _ = index.visit_query(window.min.x, window.min.y, window.max.x, window.max.y, &mut |item: usize| {
                found.push(item);
                if found.len() < most { Control::Continue } else { Control::Break(()) }
            });
        }
        found
    }

    pub fn near(&self, point: Point, distance: f64) -> Vec<usize> {
        self.meeting(Bounds::around([point]).grown(distance), 200)
    }
}

/// How far along a Hilbert curve through `bounds` a point lies. Points that are near in this are near in the plane.
pub(super) fn place_along_curve(point: Point, bounds: Bounds) -> u32 {
    let cell = (point - bounds.min) * (f64::from(u16::MAX) / bounds.longer_side());
    hilbert_xy_to_index(cell.x as u16, cell.y as u16)
}
