use marquetry_geometry::{Bounds, Point, Rotation, Vector};

/// An index into a problem's variants.
pub type VariantId = u32;

/// A part in one orientation, with the centre of its drawn bounds at the origin.
#[derive(Clone, Copy, Debug)]
pub struct Variant {
    pub part: usize,
    /// Degrees in [0, 360).
    pub angle: f64,
    pub mirror: bool,
    pub rotation: Rotation,
    /// Of the true shape.
    pub bounds: Bounds,
    /// From the part's centre to its drawing's origin.
    pub to_origin: Vector,
}

/// A copy of a part on a sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item {
    pub variant: VariantId,
    pub sheet: u32,
    /// Where the part's centre lies.
    pub at: Point,
    pub locked: bool,
}

impl Item {
    pub fn new(variant: VariantId, sheet: usize, at: Point) -> Self {
        Self { variant, sheet: sheet as u32, at, locked: false }
    }
}

/// An angle as a whole number of steps, so fine that one step moves no point noticeably.
pub(crate) fn angle_steps(degrees: f64) -> i64 {
    ((degrees * STEPS_PER_DEGREE).round() as i64).rem_euclid(360 * STEPS_PER_DEGREE as i64)
}

pub(crate) const STEPS_PER_DEGREE: f64 = 1e9;
