use crate::kernels::BoxList;
use crate::{Bounds, Kernel, Point};
use std::ops::RangeInclusive;

/// Numbered boxes that move, in a grid of buckets, so that a query's time does not grow with their count.
#[derive(Clone, Debug)]
pub struct BoxIndex {
    kernel: Kernel,
    origin: Point,
    /// One over a bucket's side, rounded to a power of two so that bucket edges are exact in `f32`.
    buckets_per_unit: f32,
    /// The last row and the last column reach out for ever, as do the first.
    most: [usize; 2],
    /// Column by column, as far as any box has reached.
    buckets: Vec<BoxList>,
}

impl BoxIndex {
    /// For boxes that lie mostly in `area`. With an infinite `bucket_side` it is one list, which is best for a few.
    pub fn new(kernel: Kernel, area: Bounds, bucket_side: f64) -> Self {
        let buckets_per_unit = 2f64.powf(-bucket_side.log2().round());
        let most = [area.width(), area.height()].map(|side| ((side * buckets_per_unit - 0.5) as usize).min(1 << 12));
        Self { kernel, origin: area.min, buckets_per_unit: buckets_per_unit as f32, most, buckets: Vec::new() }
    }

    /// Adds a box, or moves it from where it was.
    #[inline]
    pub fn set(&mut self, number: u32, old: Option<Bounds>, new: Bounds) {
        let sides = self.sides(new);
        let [columns, rows] = self.span(sides);
        if let Some(old) = old.filter(|&old| self.span(self.sides(old)) != [columns.clone(), rows.clone()]) {
            self.remove(number, old);
        }
        let height = self.most[1] + 1;
        if self.buckets.len() < (columns.end() + 1) * height {
            self.buckets.resize_with((columns.end() + 1) * height, BoxList::default);
        }
        for column in columns {
            rows.clone().for_each(|row| self.buckets[column * height + row].set(number, sides));
        }
    }

    pub fn remove(&mut self, number: u32, old: Bounds) {
        let [columns, rows] = self.span(self.sides(old));
        for column in columns {
            rows.clone().for_each(|row| self.buckets[column * (self.most[1] + 1) + row].remove(number));
        }
    }

    /// Replaces `found` with the numbers of the boxes that meet the window, or miss it by rounding; each once.
    #[inline]
    pub fn meeting(&self, window: Bounds, found: &mut Vec<u32>) {
        found.clear();
        let sides = self.sides(window);
        if let ([0, 0], [only]) = (self.most, &self.buckets[..]) {
            return only.meeting(self.kernel, sides, [f32::NEG_INFINITY; 2], found);
        }
        let [columns, rows] = self.span(sides);
        // A box that begins in an earlier bucket of the window is found there.
        let floor =
            |at: usize, first: &usize| if at == *first { f32::NEG_INFINITY } else { at as f32 / self.buckets_per_unit };
        for (column, buckets) in
            self.buckets.chunks(self.most[1] + 1).enumerate().take(columns.end() + 1).skip(*columns.start())
        {
            for row in rows.clone() {
                buckets[row].meeting(
                    self.kernel,
                    sides,
                    [floor(column, columns.start()), floor(row, rows.start())],
                    found,
                );
            }
        }
    }

    /// Rounding keeps order, so boxes that meet still do.
    #[inline]
    fn sides(&self, bounds: Bounds) -> [f32; 4] {
        let (min, max) = (bounds.min - self.origin, bounds.max - self.origin);
        [min.x as f32, min.y as f32, max.x as f32, max.y as f32]
    }

    #[inline]
    fn span(&self, sides: [f32; 4]) -> [RangeInclusive<usize>; 2] {
        let bucket = |side: usize| ((sides[side] * self.buckets_per_unit) as u32 as usize).min(self.most[side % 2]);
        [bucket(0)..=bucket(2), bucket(1)..=bucket(3)]
    }
}
