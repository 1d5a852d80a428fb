//! Rough depths everywhere at once: a polygon sampled on a grid, and weighted sums of such maps.

use crate::kernels::{BYTE_LANES, Lanes, Patch, Task, bands_below, prefetch};
use crate::{Bounds, DepthPolygon, Kernel, Point, Rotation, Vector};
use std::sync::Arc;

/// The depth that each code stands for, as a share of the deepest. Shallow depths get the finer steps.
const LEVELS: [f32; 16] = {
    let (mut levels, mut code) = ([0.0; 16], 1);
    while code < 16 {
        let root = (code as f32 - 0.5) / 15.0;
        levels[code] = root * root;
        code += 1;
    }
    levels
};

/// A polygon's depth at the points of a grid, in sixteen levels. Clones share the samples.
#[derive(Clone, Debug)]
pub struct DepthMap {
    /// The first sample.
    origin: Point,
    columns: u32,
    rows: u32,
    deepest: f32,
    codes: Arc<[u8]>,
}

impl DepthMap {
    /// Samples `area` in steps of `cell`, with the polygon turned by `rotation`.
    pub fn new(polygon: &DepthPolygon, rotation: Rotation, area: Bounds, cell: Vector) -> Self {
        let [columns, rows] =
            [area.width() / cell.x, area.height() / cell.y].map(|cells| cells.ceil().max(1.0) as usize);
        let origin = area.centre() - Vector::new((columns - 1) as f64 * cell.x, (rows - 1) as f64 * cell.y) * 0.5;
        let mut depths = Vec::with_capacity(columns * rows);
        for column in 0..columns {
            depths.extend((0..rows).map(|row| {
                let sample = origin + Vector::new(column as f64 * cell.x, row as f64 * cell.y);
                polygon.rough_depth(rotation.inverse().apply(sample.to_vector()).to_point()) as f32
            }));
        }
        let deepest = depths.iter().fold(f32::MIN_POSITIVE, |a, &b| a.max(b));
        let code = |depth: &f32| (15.0 * (depth / deepest).sqrt() + 0.999) as u8;
        let codes = depths.iter().map(code).chain([0; BYTE_LANES]).collect();
        Self { origin, columns: columns as u32, rows: rows as u32, deepest, codes }
    }

    /// The map of the polygon turned by half a circle about the origin.
    pub fn half_turned(&self, cell: Vector) -> Self {
        let across = Vector::new(f64::from(self.columns - 1) * cell.x, f64::from(self.rows - 1) * cell.y);
        let codes = self.codes.iter().rev().skip(BYTE_LANES).copied().chain([0; BYTE_LANES]).collect();
        Self { origin: (-(self.origin + across).to_vector()).to_point(), codes, ..*self }
    }

    /// Starts to fetch the samples from memory.
    #[inline]
    pub fn prefetch(&self) {
        prefetch(&self.codes);
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.codes.len()
    }
}

/// A low cell of a [`Field`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Low {
    pub cost: f64,
    pub at: Point,
}

/// A sum of costs over a grid. It resolves costs in 255 steps up to a ceiling, and ignores higher ones.
#[derive(Debug)]
pub struct Field {
    kernel: Kernel,
    origin: Point,
    cell: Vector,
    inverse_cell: Vector,
    columns: usize,
    rows: usize,
    stride: usize,
    steps_per_cost: f32,
    sums: Vec<u8>,
}

/// Numbered maps for a [`Field`] to add, each with its shift and weight. The method should be `#[inline(always)]`.
pub trait Terms {
    fn term(&mut self, number: u32) -> Option<(&DepthMap, Vector, f32)>;
}

struct Adding<'a, T> {
    field: &'a mut Field,
    terms: T,
    numbers: &'a [u32],
    jump: f32,
}

impl<T: Terms> Task for Adding<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) {
        for &number in self.numbers {
            if let Some((map, shift, weight)) = self.terms.term(number)
                && let Some(patch) = self.field.patch(map, shift, weight, self.jump)
            {
                patch.run(lanes);
            }
        }
    }
}

/// The nearest whole number, in two instructions: adding this much leaves it in the lowest bits.
#[inline(always)]
fn rounded(value: f64) -> isize {
    const ROUNDER: f64 = (3u64 << 51) as f64;
    (value + ROUNDER).to_bits() as i32 as isize
}

/// One instruction, where `f32::min` spends three on NaN.
#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

impl Field {
    pub fn new(kernel: Kernel) -> Self {
        let (origin, cell) = (Point::ORIGIN, Vector::default());
        Self {
            kernel,
            origin,
            cell,
            inverse_cell: cell,
            columns: 0,
            rows: 0,
            stride: 0,
            steps_per_cost: 0.0,
            sums: Vec::new(),
        }
    }

    /// Starts again from zero, with samples from the bottom left of `area` to within half a cell of its top right.
    pub fn reset(&mut self, area: Bounds, cell: Vector, ceiling: f64) {
        (self.origin, self.cell, self.steps_per_cost) = (area.min, cell, (255.0 / ceiling) as f32);
        self.inverse_cell = Vector::new(cell.x.recip(), cell.y.recip());
        [self.columns, self.rows] =
            [area.width() / cell.x, area.height() / cell.y].map(|cells| (cells.max(0.0) + 1.5) as usize);
        self.stride = self.rows.next_multiple_of(BYTE_LANES);
        self.sums.clear();
        self.sums.resize(self.stride, u8::MAX);
        self.sums[..self.rows].fill(0);
        let length = (self.columns + 1) * self.stride;
        while self.sums.len() < length {
            self.sums.extend_from_within(..self.sums.len().min(length - self.sums.len()));
        }
    }

    /// Adds `weight * (depth + jump)` wherever the map, shifted, has any depth. The map must have this field's cell.
    pub fn add(&mut self, map: &DepthMap, shift: Vector, weight: f32, jump: f32) {
        let kernel = self.kernel;
        self.patch(map, shift, weight, jump).into_iter().for_each(|patch| kernel.run(patch));
    }

    /// The same for many maps.
    #[inline]
    pub fn add_all(&mut self, terms: impl Terms, numbers: &[u32], jump: f32) {
        self.kernel.run(Adding { field: self, terms, numbers, jump });
    }

    #[inline(always)]
    fn patch<'a>(&'a mut self, map: &'a DepthMap, shift: Vector, weight: f32, jump: f32) -> Option<Patch<'a>> {
        let start = map.origin + shift - self.origin;
        let x = rounded(start.x * self.inverse_cell.x);
        let y = rounded(start.y * self.inverse_cell.y);
        let (left, bottom) = (x.max(0), y.max(0));
        let columns = (x + map.columns as isize).min(self.columns as isize) - left;
        let rows = (y + map.rows as isize).min(self.rows as isize) - bottom;
        if columns <= 0 || rows <= 0 {
            return None;
        }
        let weight = lesser(weight * self.steps_per_cost, 1e30);
        Some(Patch {
            sums: &mut self.sums[left as usize * self.stride + bottom as usize..],
            sums_stride: self.stride,
            codes: &map.codes[(left - x) as usize * map.rows as usize + (bottom - y) as usize..],
            codes_stride: map.rows as usize,
            columns: columns as usize,
            rows: rows as usize,
            levels: &LEVELS,
            base: (weight * jump + 0.5).clamp(1.0, 255.0),
            slope: lesser(weight * map.deepest, 1e30),
        })
    }

    /// Raises the cells in `area`, which may be endless, to the ceiling.
    pub fn bar(&mut self, area: Bounds) {
        let [from, to] = [area.min, area.max].map(|corner| corner - self.origin);
        let cells = |from: f64, to: f64, per_length: f64, count: usize| {
            let end = ((to * per_length + 1.0) as usize).min(count);
            ((from * per_length).ceil() as usize).min(end)..end
        };
        let rows = cells(from.y, to.y, self.inverse_cell.y, self.rows);
        for column in cells(from.x, to.x, self.inverse_cell.x, self.columns) {
            self.sums[column * self.stride..][rows.clone()].fill(u8::MAX);
        }
    }

    /// Fills `lows` with the lowest cells, lowest first and at most one per band of columns, and returns how many
    /// it found. Ties fall as the random number `turn` decides.
    pub fn lowest(&self, turn: u32, lows: &mut [Low]) -> usize {
        let mut found = [(u8::MAX, 0); Self::MOST_LOWS];
        let found = &mut found[..lows.len().clamp(1, Self::MOST_LOWS)];
        bands_below(self.kernel, &self.sums[..self.columns * self.stride], self.stride, turn, |value, cell| {
            let mut rank = found.len() - 1;
            while rank > 0 && value < found[rank - 1].0 {
                found[rank] = found[rank - 1];
                rank -= 1;
            }
            found[rank] = (value, cell);
            found[found.len() - 1].0
        });
        let found = found.iter().take_while(|low| low.0 < u8::MAX);
        let written = lows.iter_mut().zip(found).map(|(low, &(value, cell))| {
            let steps =
                Vector::new((cell / self.stride) as f64 * self.cell.x, (cell % self.stride) as f64 * self.cell.y);
            *low = Low { cost: f64::from(f32::from(value) / self.steps_per_cost), at: self.origin + steps };
        });
        written.count()
    }

    /// The most cells that [`Field::lowest`] finds.
    pub const MOST_LOWS: usize = 8;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Shape;

    #[test]
    fn a_map_turned_by_half_is_that_of_the_turned_polygon() {
        let shape = Shape::new([[1.0, 1.0], [9.0, 2.0], [3.0, 6.5]].map(Point::from).into(), []);
        let (polygon, cell) = (DepthPolygon::new(&shape, Kernel::fastest()), Vector::new(0.7, 0.4));
        let turned = DepthMap::new(&polygon, Rotation::NONE, shape.bounds(), cell).half_turned(cell);
        let sampled = DepthMap::new(&polygon, Rotation::degrees(180.0), shape.scaled(-1.0).bounds(), cell);
        assert_eq!(turned.codes, sampled.codes);
        assert!(turned.origin.distance(sampled.origin) < 1e-12);
    }
}
