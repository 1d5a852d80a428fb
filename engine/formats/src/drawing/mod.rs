//! What a DXF or SVG file holds, and how its lines become parts.

mod assemble;
mod colour;
mod congruence;
mod contour;
mod cycles;
mod draft;
mod findings;
mod frames;
mod index;
mod join;
mod line;
mod marks;
mod mend;
mod nesting;
mod outlines;
mod stacks;
mod strays;
mod styles;
mod table;
mod verdict;
mod zones;

pub(crate) use assemble::{Purpose, assemble};
pub(crate) use colour::Colour;
pub(crate) use congruence::Catalogue;
pub(crate) use index::BoxIndex;
pub(crate) use line::{LineRole, LineType, Paint};
pub(crate) use styles::{ANNOTATION_PREFIX, Role};
pub use table::{LayerRow, LayerTable};

use crate::curves::{Affine, Curve};
use assemble::Setting;
use marquetry_geometry::{Point, Shape, Vector};
use std::sync::Arc;

/// The most points that a drawing may hold once its blocks and references are written out.
pub(crate) const MOST_POINTS: usize = 8_000_000;

/// Ends the name of the left hand of a pair.
pub(crate) const MIRRORED_SUFFIX: &str = " mirrored";

/// The height of a capital, as a share of the font size.
pub(crate) const CAPITAL_HEIGHT: f64 = 0.72;

/// In the job's units, with y up.
pub(crate) struct Drawing {
    pub groups: Vec<Group>,
    /// Back to the file's own coordinates, for messages.
    pub to_file: Affine,
    /// The size of the page, if the format has one.
    pub page: Option<Vector>,
}

/// Lines that are joined and nested apart from all others, such as a piece of a garment file.
#[derive(Clone, Default)]
pub(crate) struct Group {
    pub name: Option<String>,
    /// `None` is one.
    pub quantity: Option<u32>,
    pub material: Option<String>,
    /// It is one of a left and right pair.
    pub is_handed: bool,
    /// It is a part of an export of ours, so a gap in it is a holding tab.
    pub is_exported: bool,
    pub paths: Vec<Path>,
    pub texts: Vec<Text>,
}

/// One or more curves, each starting where the last one ends.
#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub curves: Vec<Curve>,
    pub pen: Arc<Pen>,
    /// Settled once the path is in an [`Artwork`].
    pub role: LineRole,
    /// Its place among the lines of its file. `None` for one that was added to close a gap.
    pub rank: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Pen {
    pub layer: String,
    pub layer_colour: Colour,
    /// `None` takes the layer's.
    pub colour: Option<Colour>,
    /// `None` is a continuous line.
    pub line_type: Option<LineType>,
    pub paint: Paint,
    /// What the file's own conventions say of it.
    pub role: Option<Role>,
}

/// One line of text.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub content: String,
    /// From the anchor; its y axis is as long as a capital is high.
    pub frame: Affine,
    /// Where the anchor lies in the text, in halves of its width from the left and of its height from the baseline.
    pub anchor: [u8; 2],
    pub pen: Arc<Pen>,
}

/// A part as it was drawn. The outline runs counter-clockwise and the holes clockwise. A path in either that has the
/// role of a guide spans a holding tab, and is not cut.
#[derive(Clone, Debug, Default)]
pub(crate) struct Artwork {
    pub outline: Vec<Path>,
    pub holes: Vec<Vec<Path>>,
    /// Every other line that travels with the part; its `role` says what it is for. The part's shape covers all of
    /// those that are for the tool, so none can land on a neighbour.
    pub marks: Vec<Path>,
    pub texts: Vec<Text>,
}

impl Pen {
    pub fn on_layer(layer: &str, layer_colour: Colour) -> Arc<Self> {
        Arc::new(Self { layer: layer.into(), layer_colour, ..Self::default() })
    }

    pub fn shown_colour(&self) -> Colour {
        self.colour.unwrap_or(self.layer_colour)
    }
}

impl Path {
    pub fn new(curve: Curve, pen: &Arc<Pen>) -> Self {
        Self::of_curves(vec![curve], pen)
    }

    pub fn of_curves(curves: Vec<Curve>, pen: &Arc<Pen>) -> Self {
        Self { curves, pen: pen.clone(), role: LineRole::default(), rank: Some(0) }
    }

    /// Another curve that is drawn in the same way.
    pub fn with_curve(&self, curve: Curve) -> Self {
        Self { curves: vec![curve], pen: self.pen.clone(), ..*self }
    }

    pub fn start(&self) -> Point {
        self.curves[0].start()
    }

    pub fn end(&self) -> Point {
        self.curves[self.curves.len() - 1].end()
    }

    pub fn reverse(&mut self) {
        self.curves.reverse();
        self.curves.iter_mut().for_each(Curve::reverse);
    }

    pub fn mapped(&self, map: Affine) -> Self {
        let curves = self.curves.iter().flat_map(|curve| curve.mapped(map)).collect();
        Self { curves, pen: self.pen.clone(), ..*self }
    }
}

pub(crate) fn curves_of(paths: &[Path]) -> impl Iterator<Item = &Curve> + Clone {
    paths.iter().flat_map(|path| &path.curves)
}

impl Text {
    pub fn mapped(&self, map: Affine) -> Self {
        Self { frame: self.frame.then(map), ..self.clone() }
    }
}

impl Group {
    pub fn map(&mut self, map: Affine) {
        self.paths.iter_mut().for_each(|path| *path = path.mapped(map));
        self.texts.iter_mut().for_each(|text| text.frame = text.frame.then(map));
    }
}

impl Artwork {
    /// For a part that was given as a polygon.
    pub fn of_polygon(shape: &Shape) -> Self {
        let pen = Pen::on_layer("CUT", Colour::default());
        let contour = |ring: &[Point], role| vec![Path { role, ..Path::new(Curve::polygon(ring), &pen) }];
        let holes = shape.rings().iter().skip(1).map(|ring| contour(ring, LineRole::Hole)).collect();
        Self { outline: contour(shape.outline(), LineRole::Outline), holes, ..Self::default() }
    }

    /// In the order they are cut.
    pub fn contours(&self) -> impl Iterator<Item = &Vec<Path>> {
        self.holes.iter().chain([&self.outline])
    }

    pub fn mapped(&self, map: Affine) -> Self {
        let paths = |paths: &Vec<Path>| paths.iter().map(|path| path.mapped(map)).collect();
        Self {
            outline: paths(&self.outline),
            holes: self.holes.iter().map(paths).collect(),
            marks: paths(&self.marks),
            texts: self.texts.iter().map(|text| text.mapped(map)).collect(),
        }
    }
}
