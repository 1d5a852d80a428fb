//! What a saw can do, and whether it can free a set of rectangles.

use marquetry_sdk::Bounds;

/// A rectangle whose sides can be taken by axis: 0 is x, 1 is y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: [f64; 2],
    pub max: [f64; 2],
}

#[derive(Clone, Copy, Debug)]
pub struct Saw {
    /// `usize::MAX` for any number.
    pub stages: usize,
    /// The axes that the first cuts may divide: horizontal cuts divide y.
    pub first_axes: &'static [usize],
    pub trimming: bool,
    pub kerf: f64,
    pub tolerance: f64,
}

/// Rectangles that no cut across one axis parts.
pub struct Band {
    pub start: f64,
    pub end: f64,
    /// Indices of the rectangles.
    pub members: Vec<usize>,
}

/// Why a saw cannot free some rectangles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    /// No cut in either direction passes between them.
    Interlocked,
    TooFewStages,
    NeedsTrimming,
}

#[derive(Debug)]
pub struct Jam {
    pub obstacle: Obstacle,
    pub members: Vec<usize>,
}

impl From<Bounds> for Rect {
    fn from(bounds: Bounds) -> Self {
        Self { min: [bounds.left, bounds.bottom], max: [bounds.right, bounds.top] }
    }
}

impl From<Rect> for Bounds {
    fn from(rect: Rect) -> Self {
        Self { left: rect.min[0], bottom: rect.min[1], right: rect.max[0], top: rect.max[1] }
    }
}

impl Rect {
    pub fn size(self, axis: usize) -> f64 {
        self.max[axis] - self.min[axis]
    }

    pub fn area(self) -> f64 {
        self.size(0) * self.size(1)
    }

    /// The same rectangle, but from `start` to `end` on one axis.
    pub fn spanning(mut self, axis: usize, start: f64, end: f64) -> Self {
        (self.min[axis], self.max[axis]) = (start, end);
        self
    }
}

impl Saw {
    /// Whether the blade fits between something that ends at `end` and something that starts at `start`.
    fn passes(&self, end: f64, start: f64) -> bool {
        start >= end + self.kerf - 2.0 * self.tolerance
    }

    /// Splits `members` wherever the blade passes all of them.
    pub fn bands(&self, rects: &[Rect], mut members: Vec<usize>, axis: usize) -> Vec<Band> {
        members.sort_by(|&a, &b| rects[a].min[axis].total_cmp(&rects[b].min[axis]));
        let mut bands: Vec<Band> = Vec::new();
        for member in members {
            let (start, end) = (rects[member].min[axis], rects[member].max[axis]);
            match bands.last_mut() {
                Some(band) if !self.passes(band.end, start) => {
                    band.end = band.end.max(end);
                    band.members.push(member);
                }
                _ => bands.push(Band { start, end, members: vec![member] }),
            }
        }
        bands
    }

    /// What keeps the saw from freeing `members` when its first cuts divide `axis`. Cutting wherever the blade
    /// passes never costs a later stage, so there is nothing to search.
    pub fn jam_from(&self, rects: &[Rect], members: Vec<usize>, axis: usize) -> Option<Jam> {
        let mut pending = vec![(members, axis, 1)];
        while let Some((members, axis, stage)) = pending.pop() {
            if members.len() < 2 {
                continue;
            }
            if stage > self.stages {
                return Some(Jam { obstacle: Obstacle::TooFewStages, members });
            }
            let mut bands = self.bands(rects, members.clone(), axis);
            if bands.len() == 1 && stage > 1 {
                return Some(Jam { obstacle: Obstacle::Interlocked, members });
            }
            if stage == self.stages
                && !self.trimming
                && bands.len() == members.len()
                && !self.level(rects, &members, 1 - axis)
            {
                return Some(Jam { obstacle: Obstacle::NeedsTrimming, members });
            }
            pending.extend(bands.drain(..).rev().map(|band| (band.members, 1 - axis, stage + 1)));
        }
        None
    }

    /// Whether all of them start together and end together.
    fn level(&self, rects: &[Rect], members: &[usize], axis: usize) -> bool {
        // A step that the tolerance would forgive is still a cut more, so only rounding is.
        let same = |a: f64, b: f64| (a - b).abs() <= 1e-3 * self.tolerance;
        let first = rects[members[0]];
        members.iter().all(|&other| {
            same(rects[other].min[axis], first.min[axis]) && same(rects[other].max[axis], first.max[axis])
        })
    }

    /// What keeps the saw from freeing all the rectangles, whichever way it starts: the smallest such group.
    pub fn jam(&self, rects: &[Rect]) -> Option<Jam> {
        let jams = self.first_axes.iter().map(|&axis| self.jam_from(rects, (0..rects.len()).collect(), axis));
        jams.collect::<Option<Vec<Jam>>>()?.into_iter().min_by_key(|jam| jam.members.len())
    }

    /// For each candidate, whether the saw could still free everything if it joined `placed`.
    pub fn admits(&self, mut placed: Vec<Rect>, candidates: impl Iterator<Item = Rect>) -> Vec<bool> {
        let all = || (0..placed.len()).collect();
        let open = self.first_axes.iter().filter(|&&axis| self.jam_from(&placed, all(), axis).is_none());
        let open: Vec<(usize, Vec<Band>)> = open.map(|&axis| (axis, self.bands(&placed, all(), axis))).collect();
        let judge = |candidate: Rect| {
            placed.push(candidate);
            let admitted = open.iter().any(|(axis, bands)| {
                // The first cuts leave every other band as it was. With one stage only, all of them must be level.
                let clear = |band: &Band| {
                    self.passes(band.end, candidate.min[*axis]) || self.passes(candidate.max[*axis], band.start)
                };
                let met = bands.iter().filter(|band| self.stages == 1 || !clear(band));
                let members = met.flat_map(|band| &band.members).copied().chain([placed.len() - 1]);
                self.jam_from(&placed, members.collect(), *axis).is_none()
            });
            placed.pop();
            admitted
        };
        candidates.map(judge).collect()
    }
}
