//! Tests many points against one shape.

use marquetry_sdk::{Bounds, Point, Result, Shape};

/// A shape's edges, sorted into horizontal slabs.
pub struct Slabs {
    bounds: Bounds,
    per_unit: f64,
    slabs: Vec<Vec<[Point; 2]>>,
}

impl Slabs {
    pub fn new(shape: &Shape) -> Result<Self> {
        let mut edges = Vec::new();
        for index in 0..shape.ring_count()? {
            let ring = shape.ring(index)?;
            edges.extend(ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to]));
        }
        let (bounds, count) = (shape.bounds()?, edges.len().clamp(1, 512));
        let mut sorted = Self { bounds, per_unit: count as f64 / bounds.height(), slabs: vec![Vec::new(); count] };
        for edge @ [from, to] in edges {
            let range = sorted.slab_at(from.y.min(to.y))..=sorted.slab_at(from.y.max(to.y));
            sorted.slabs[range].iter_mut().for_each(|slab| slab.push(edge));
        }
        Ok(sorted)
    }

    fn slab_at(&self, y: f64) -> usize {
        (((y - self.bounds.bottom) * self.per_unit) as usize).min(self.slabs.len() - 1)
    }

    pub fn contains(&self, Point { x, y }: Point) -> bool {
        let Bounds { left, bottom, right, top } = self.bounds;
        let crosses = |[from, to]: &&[Point; 2]| {
            (from.y > y) != (to.y > y) && x < from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y)
        };
        (left..=right).contains(&x)
            && (bottom..=top).contains(&y)
            && self.slabs[self.slab_at(y)].iter().filter(crosses).count() % 2 == 1
    }
}
