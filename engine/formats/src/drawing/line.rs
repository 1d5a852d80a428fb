//! What a line of a part is for, and how it is dashed.

use std::hash::{Hash, Hasher};

/// What a line of an [`Artwork`](super::Artwork) is for.
///
/// An export that gives each line's [`name`](Self::name) is read back without a guess: in DXF as a second string
/// (code 1000) of the entity's `MARQUETRY` data, after the part's id; in SVG as the attribute `data-role`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum LineRole {
    Outline,
    Hole,
    /// An open line that is cut through, as in a living hinge.
    Slit,
    /// Engraving, a score or a pocket: the tool follows it, but does not cut through.
    #[default]
    Mark,
    /// A garment's notch, drawn at its true depth, width and angle.
    Notch,
    /// A garment's drill hole: a circle of its diameter, or a point if the file gives none.
    Drill,
    Grain,
    Seam,
    /// Only to be looked at, such as a fold line, a centre line or a dimension.
    Guide,
    /// It may or may not be cut. Nothing is nested in it, and every export keeps it as drawn.
    Doubtful,
}

impl LineRole {
    const NAMES: [(Self, &str); 10] = [
        (Self::Outline, "outline"),
        (Self::Hole, "hole"),
        (Self::Slit, "slit"),
        (Self::Mark, "mark"),
        (Self::Notch, "notch"),
        (Self::Drill, "drill"),
        (Self::Grain, "grain"),
        (Self::Seam, "seam"),
        (Self::Guide, "guide"),
        (Self::Doubtful, "doubtful"),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(_, own)| *own == name).map(|(role, _)| *role)
    }

    /// Whether it belongs in a file for a machine.
    pub fn is_for_tool(self) -> bool {
        !matches!(self, Self::Grain | Self::Seam | Self::Guide)
    }
}

/// How a line is seen. A white fill under a stroke counts as none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Paint {
    #[default]
    Stroke,
    /// Only as the edge of a filled area.
    Fill,
    Both,
}

/// A line type other than a continuous line.
#[derive(Clone, Debug)]
pub(crate) struct LineType {
    /// As in the DXF file, such as `DASHED`. Dashes from an SVG file get a name made of their lengths.
    pub name: String,
    /// One period, in the job's units and as DXF has it: a dash is positive, a gap negative and a dot 0.
    /// It is never empty.
    pub pattern: Vec<f64>,
}

impl PartialEq for LineType {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.bits().eq(other.bits())
    }
}

impl Eq for LineType {}

impl Hash for LineType {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
        self.bits().for_each(|bits| bits.hash(state));
    }
}

impl LineType {
    /// `None` unless the pattern has a gap and a sound length.
    pub fn new(name: String, pattern: Vec<f64>) -> Option<Self> {
        let period: f64 = pattern.iter().map(|length| length.abs()).sum();
        (pattern.iter().any(|&length| length < 0.0) && (1e-9..1e12).contains(&period)).then_some(Self { name, pattern })
    }

    fn bits(&self) -> impl Iterator<Item = u64> {
        self.pattern.iter().map(|length| length.to_bits())
    }
}
