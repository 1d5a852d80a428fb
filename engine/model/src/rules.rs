//! What constraints declare about a job. The search compiles these into its polygons, and the check enforces them.

use crate::{Grid, Group, Job, Owner, Turns};
use marquetry_geometry::{Point, Shape, Vector};

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rules {
    pub turns: Vec<TurnRule>,
    pub keep_outs: Vec<KeepOut>,
    pub distances: Vec<KeepApart>,
    pub grids: Vec<Grid>,
    pub groups: Vec<Group>,
    pub marks: Vec<Mark>,
}

/// On `stock`, `part` may take only these orientations.
#[derive(Clone, Debug, PartialEq)]
pub struct TurnRule {
    pub part: usize,
    pub stock: usize,
    /// The rule holds where the centre of the part's drawn bounds lands in this region; `None` is everywhere.
    pub region: Option<Shape>,
    pub turns: Turns,
    /// Completes "part … is", as in "off the grain".
    pub reason: String,
}

/// A region of a part may not overlap a region of a stock.
#[derive(Clone, Debug, PartialEq)]
pub struct KeepOut {
    pub part: usize,
    /// In the part's own coordinates.
    pub part_region: Shape,
    pub stock: usize,
    pub stock_region: Shape,
    /// Completes "part … is", as in "under a clamp".
    pub reason: String,
}

/// Copies of two parts keep `extra` more distance than the job's spacing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KeepApart {
    pub parts: [usize; 2],
    pub extra: f64,
}

/// Something for pictures to show on a part or a stock. Marks with one label share a legend entry.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub owner: Owner,
    pub label: String,
    /// In the owner's own coordinates.
    pub form: MarkForm,
}

#[derive(Clone, Debug, PartialEq)]
pub enum MarkForm {
    Region(Shape),
    /// With a head at `to`, and at `from` too unless it is one-way.
    Arrow {
        from: Point,
        to: Point,
        one_way: bool,
    },
    Point(Point),
    /// Lines through the points of a grid. A `repeat` of zero has none across that axis.
    Grid {
        origin: Point,
        repeat: Vector,
    },
}

impl Rules {
    /// The orientations that `part` may take somewhere on `stock`.
    pub fn allowed_turns(&self, job: &Job, part: usize, stock: usize) -> Turns {
        let applying =
            self.turns.iter().filter(|rule| (rule.part, rule.stock) == (part, stock) && rule.region.is_none());
        applying.fold(job.parts[part].turns(), |turns, rule| turns.intersection(&rule.turns))
    }

    /// The distance that two parts keep beyond the job's spacing.
    pub fn extra_distance(&self, first: usize, second: usize) -> f64 {
        let applying =
            self.distances.iter().filter(|rule| rule.parts == [first, second] || rule.parts == [second, first]);
        applying.map(|rule| rule.extra).fold(0.0, f64::max)
    }
}
