use crate::Job;
use marquetry_geometry::{Point, Rotation, Shape, Transform, Vector};

/// Where a part lies: its drawing is mirrored (x negated), turned counter-clockwise by `rotation` degrees, then moved.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    pub x: f64,
    pub y: f64,
    pub rotation: f64,
    pub mirror: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// An index into the job's parts.
    pub part: usize,
    pub pose: Pose,
    /// A search that continues from this layout leaves it where it is.
    pub locked: bool,
}

/// A straight cut across one piece of a sheet, along the middle of the kerf.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cut {
    pub from: Point,
    pub to: Point,
    /// The depth in the tree of cuts: 0 for an edge trim, 1 for the first cuts across the sheet.
    pub stage: u32,
    /// The index of the earlier cut that freed the piece.
    pub parent: Option<usize>,
}

/// One arrangement on one stock, cut `copies` times.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sheet {
    /// An index into the job's stock.
    pub stock: usize,
    pub copies: u32,
    pub placements: Vec<Placement>,
    /// In the order they are made; empty unless a constraint plans them.
    pub cuts: Vec<Cut>,
    /// Material that is left in one piece, in the stock's coordinates.
    pub offcuts: Vec<Shape>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unplaced {
    pub part: usize,
    pub quantity: u32,
    pub reason: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Layout {
    pub sheets: Vec<Sheet>,
    pub unplaced: Vec<Unplaced>,
    /// A proven limit on the objective: no layout is shorter, cheaper or more valuable.
    pub bound: Option<f64>,
    /// The layout reaches its bound.
    pub optimal: bool,
}

impl Pose {
    #[doc(hidden)]
    pub fn transform(self) -> Transform {
        Transform {
            mirror: self.mirror,
            rotation: Rotation::degrees(self.rotation),
            shift: Vector::new(self.x, self.y),
        }
    }
}

impl Placement {
    pub fn new(part: usize, pose: Pose) -> Self {
        Self { part, pose, locked: false }
    }

    #[must_use]
    pub fn locked(self, locked: bool) -> Self {
        Self { locked, ..self }
    }

    /// The part's true shape, where it lies.
    pub fn shape(&self, job: &Job) -> Shape {
        job.parts[self.part].shape.transformed(self.pose.transform())
    }
}

impl Cut {
    pub fn new(from: Point, to: Point, stage: u32, parent: Option<usize>) -> Self {
        Self { from, to, stage, parent }
    }
}

impl Unplaced {
    pub fn new(part: usize, quantity: u32, reason: impl Into<String>) -> Self {
        Self { part, quantity, reason: reason.into() }
    }
}

impl Sheet {
    pub fn new(stock: usize, placements: Vec<Placement>) -> Self {
        Self { stock, copies: 1, placements, cuts: Vec::new(), offcuts: Vec::new() }
    }
}

impl Layout {
    pub fn new(sheets: Vec<Sheet>) -> Self {
        Self { sheets, ..Self::default() }
    }

    /// How many copies of each of the job's parts are placed.
    pub fn placed_counts(&self, job: &Job) -> Vec<u64> {
        let mut counts = vec![0; job.parts.len()];
        for sheet in &self.sheets {
            sheet.placements.iter().for_each(|placement| counts[placement.part] += u64::from(sheet.copies));
        }
        counts
    }

    /// Its locked placements on their sheets, if it has any.
    #[doc(hidden)]
    pub fn locked_only(&self) -> Option<Self> {
        let mut locked = Self::new(self.sheets.clone());
        locked.sheets.iter_mut().for_each(|sheet| sheet.placements.retain(|placement| placement.locked));
        locked.sheets.retain(|sheet| !sheet.placements.is_empty());
        (!locked.sheets.is_empty()).then_some(locked)
    }

    /// Drops empty sheets, and writes sheets that hold the same parts at the same poses once, with `copies`.
    pub fn merge_identical_sheets(&mut self) {
        let mut merged: Vec<Sheet> = Vec::new();
        let mut seen = std::collections::HashMap::new();
        for sheet in self.sheets.drain(..).filter(|sheet| !sheet.placements.is_empty()) {
            let identity = |&Placement { part, pose, locked }: &Placement| {
                (part, [pose.x, pose.y, pose.rotation].map(f64::to_bits), pose.mirror, locked)
            };
            let mut contents: Vec<_> = sheet.placements.iter().map(identity).collect();
            contents.sort_unstable();
            let index = *seen.entry((sheet.stock, contents)).or_insert(merged.len());
            match merged.get_mut(index) {
                Some(twin) => twin.copies += sheet.copies,
                None => merged.push(sheet),
            }
        }
        self.sheets = merged;
    }
}
