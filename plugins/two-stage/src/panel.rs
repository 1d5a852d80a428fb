//! The job as a saw sees it: rectangles on a grid.
//!
//! Every part and every panel is one kerf larger than in the job, and a panel is less its margins. So parts may touch.

use crate::Length;

/// Its sides are taken by axis: 0 is x, 1 is y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    pub min: [Length; 2],
    pub max: [Length; 2],
}

/// One orientation of a part on one panel.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub part: usize,
    pub size: [Length; 2],
    /// Which of the panel's lists of flaws it avoids.
    pub flaws: usize,
}

#[derive(Clone, Debug)]
pub struct Panel {
    pub size: [Length; 2],
    pub cost: f64,
    pub quantity: u32,
    pub pieces: Vec<Piece>,
    pub flaws: Vec<Vec<Rect>>,
    /// Parts that lie on it already. Such a panel is cut in any case.
    pub locked: Vec<Rect>,
}

#[derive(Clone, Debug)]
pub struct Order {
    pub panels: Vec<Panel>,
    /// By part; none for a part that fits no panel.
    pub demand: Vec<u32>,
    /// What is lost with each copy that is left out.
    pub worth: Vec<f64>,
    /// The one panel is a roll, of which as little as possible is used.
    pub is_roll: bool,
    /// The axes that the first cuts may divide: horizontal cuts divide y.
    pub first_axes: Vec<usize>,
    pub trimming: bool,
    /// Lengths that differ by no more are the same.
    pub slack: Length,
}

/// A rectangle that is still to be cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub rect: Rect,
    /// The axis that its first cuts divide.
    pub axis: usize,
    pub stages: usize,
    /// Every part must span it on the other axis.
    pub exact_width: bool,
}

/// A piece where it lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spot {
    pub piece: usize,
    pub rect: Rect,
}

/// One way to cut one panel.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub panel: usize,
    /// The axis that its first cuts divide.
    pub axis: usize,
    pub spots: Vec<Spot>,
    /// Parts with their counts, by part.
    pub counts: Vec<(usize, u32)>,
    /// The area that its parts cover.
    pub area: f64,
    /// The x at which the last part ends.
    pub end: Length,
}

impl Rect {
    pub fn at(min: [Length; 2], size: [Length; 2]) -> Self {
        Self { min, max: [min[0] + size[0], min[1] + size[1]] }
    }

    pub fn size(self) -> [Length; 2] {
        [self.max[0] - self.min[0], self.max[1] - self.min[1]]
    }

    pub fn area(self) -> f64 {
        area(self.size())
    }

    pub fn overlaps(self, other: Self) -> bool {
        (0..2).all(|axis| self.min[axis] < other.max[axis] && other.min[axis] < self.max[axis])
    }

    /// The same rectangle, but from `start` to `end` on one axis.
    pub fn spanning(mut self, axis: usize, start: Length, end: Length) -> Self {
        (self.min[axis], self.max[axis]) = (start, end);
        self
    }

    pub fn shift(&mut self, axis: usize, by: Length) {
        *self = self.spanning(axis, self.min[axis] + by, self.max[axis] + by);
    }
}

pub fn area(size: [Length; 2]) -> f64 {
    size[0] as f64 * size[1] as f64
}

impl Panel {
    /// Whether parts may lie anywhere on it.
    pub fn is_clear(&self) -> bool {
        self.locked.is_empty() && self.flaws.iter().all(Vec::is_empty)
    }

    pub fn locked_end(&self) -> Length {
        self.locked.iter().map(|rect| rect.max[0]).max().unwrap_or(0)
    }
}

impl Order {
    /// The least area that a copy of each part takes; none for a part that fits no panel.
    pub fn least_areas(&self) -> Vec<f64> {
        let mut areas = vec![f64::INFINITY; self.demand.len()];
        for piece in self.panels.iter().flat_map(|panel| &panel.pieces) {
            areas[piece.part] = areas[piece.part].min(area(piece.size));
        }
        areas.into_iter().map(|area| if area.is_finite() { area } else { 0.0 }).collect()
    }

    /// The same as shares of the largest.
    pub fn areas(&self) -> Vec<f64> {
        let areas = self.least_areas();
        let largest = areas.iter().copied().fold(1.0, f64::max);
        areas.into_iter().map(|area| area / largest).collect()
    }
}

impl Pattern {
    pub fn new(order: &Order, panel: usize, axis: usize, spots: Vec<Spot>) -> Self {
        let mut parts: Vec<usize> = spots.iter().map(|spot| order.panels[panel].pieces[spot.piece].part).collect();
        parts.sort_unstable();
        let counts = parts.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as u32)).collect();
        let end = spots.iter().map(|spot| spot.rect.max[0]).fold(order.panels[panel].locked_end(), Length::max);
        Self { panel, axis, counts, area: spots.iter().map(|spot| spot.rect.area()).sum(), end, spots }
    }

    pub fn value(&self, values: &[f64]) -> f64 {
        self.counts.iter().map(|&(part, count)| values[part] * f64::from(count)).sum()
    }

    /// The share of its panel that it covers.
    pub fn fill(&self, order: &Order) -> f64 {
        self.area / area(order.panels[self.panel].size)
    }

    /// The area to the right of its last part.
    pub fn offcut(&self, order: &Order) -> f64 {
        let [length, height] = order.panels[self.panel].size;
        area([length - self.end, height])
    }

    /// How often it can be cut before some part exceeds `left`.
    pub fn repeats(&self, left: &[u32]) -> u32 {
        self.counts.iter().map(|&(part, count)| left[part] / count).min().unwrap_or(0)
    }

    /// Its own parts, as a demand.
    pub fn demand(&self, order: &Order) -> Vec<u32> {
        let mut demand = vec![0; order.demand.len()];
        self.counts.iter().for_each(|&(part, count)| demand[part] = count);
        demand
    }

    /// The same without the copies that exceed `left`.
    pub fn within(&self, order: &Order, left: &[u32]) -> Self {
        let (mut left, mut spots) = (left.to_vec(), self.spots.clone());
        spots.retain(|spot| {
            let left = &mut left[order.panels[self.panel].pieces[spot.piece].part];
            left.checked_sub(1).map(|fewer| *left = fewer).is_some()
        });
        Self::new(order, self.panel, self.axis, spots)
    }
}
