//! A layout as lines and text, which SVG, PDF and DXF each write in their own way. Here y points up.

mod banding;
mod diagram;
mod label;
mod legend;
mod machine;
mod page;
mod painter;
mod saw;
mod sheet;
mod text;

pub(crate) use diagram::Diagram;
pub(crate) use legend::{flow, part_colour};
pub(crate) use machine::{Machine, for_machine};
pub(crate) use page::overview;
pub(crate) use painter::Painter;
pub(crate) use text::{as_printed, is_direction_mark, isolated, shortened, text_width, with_own_direction, wrapped};

use crate::curves::{Affine, Curve, rough_bounds};
use crate::drawing::{CAPITAL_HEIGHT, Colour, LineRole, Paint, Path, Pen, Text, curves_of};
use marquetry_geometry::{Bounds, Point, Shape, Vector};
use std::sync::Arc;

pub(crate) const INK: Colour = Colour::Rgb([0x22, 0x27, 0x2e]);
pub(crate) const FAINT_INK: Colour = Colour::Rgb([0x66, 0x6e, 0x78]);
pub(crate) const WARNING: Colour = Colour::Rgb([0xb7, 0x1c, 0x1c]);
pub(crate) const PAPER: Colour = Colour::Rgb([255; 3]);

pub(crate) struct Picture {
    pub items: Vec<Item>,
    pub bounds: Bounds,
}

pub(crate) enum Item {
    /// Subpaths, filled by the even-odd rule.
    Lines(Vec<Vec<Curve>>, Style),
    Text(Text),
    /// What is only to be looked at, under a name such as `stock`.
    Annotation(&'static str, Vec<Item>),
    /// What is cut and marked for one placed part, in that order.
    Part(String, Vec<Item>),
}

#[derive(Clone, Default)]
pub(crate) struct Style {
    /// With its opacity.
    pub fill: Option<(Colour, f64)>,
    /// With its width. At zero, only formats that cannot fill draw it.
    pub stroke: Option<(Arc<Pen>, f64)>,
    /// The lengths of dashes and gaps in turn; none for a continuous line.
    pub dashes: Vec<f64>,
    /// Of a part's own line.
    pub role: Option<LineRole>,
}

impl Style {
    pub fn filled(colour: Colour, opacity: f64) -> Self {
        Self { fill: Some((colour, opacity)), ..Self::default() }
    }

    pub fn stroked(self, colour: Colour, width: f64) -> Self {
        Self { stroke: Some((Pen::on_layer("", colour), width)), ..self }
    }

    pub fn dashed(self) -> Self {
        Self { dashes: self.stroke.iter().flat_map(|(_, width)| [4.0 * width; 2]).collect(), ..self }
    }

    /// A part's line as it was drawn.
    pub fn of_path(path: &Path, width: f64) -> Self {
        let mut dashes: Vec<f64> = Vec::new();
        for &length in path.pen.line_type.iter().flat_map(|line_type| &line_type.pattern) {
            let is_gap_due = dashes.len() % 2 == 1;
            dashes.extend(((length < 0.0) != is_gap_due).then_some(0.0));
            dashes.push(length.abs());
        }
        dashes.resize(dashes.len().next_multiple_of(2), 0.0);
        Self { stroke: Some((path.pen.clone(), width)), dashes, role: Some(path.role), fill: None }
    }

    pub fn scale(&mut self, factor: f64) {
        self.stroke.iter_mut().for_each(|(_, width)| *width *= factor);
        self.dashes.iter_mut().for_each(|length| *length *= factor);
    }
}

impl Item {
    pub fn shape(shape: &Shape, style: Style) -> Self {
        Self::Lines(shape.rings().iter().map(|ring| vec![Curve::polygon(ring)]).collect(), style)
    }

    /// Consecutive paths of a part: an item for each run in one pen and role.
    pub fn paths(paths: &[Path], width: f64) -> impl Iterator<Item = Self> {
        paths
            .chunk_by(|a, b| a.pen == b.pen && a.role == b.role)
            .map(move |run| Self::Lines(vec![curves_of(run).cloned().collect()], Style::of_path(&run[0], width)))
    }

    /// The filled ones among a part's other lines, as one item for each pen, so that a letter keeps its counter.
    pub fn areas<'a>(paths: impl Iterator<Item = &'a Path>, width: f64) -> Vec<Self> {
        let mut groups: Vec<(&Path, Vec<Vec<Curve>>)> = Vec::new();
        for path in paths.filter(|path| is_area(path)) {
            match groups.iter_mut().find(|(first, _)| first.pen == path.pen && first.role == path.role) {
                Some((_, subpaths)) => subpaths.push(path.curves.clone()),
                None => groups.push((path, vec![path.curves.clone()])),
            }
        }
        let item = |(first, subpaths): (&Path, _)| {
            let edge = Style::of_path(first, if first.pen.paint == Paint::Fill { 0.0 } else { width });
            Self::Lines(subpaths, Style { fill: Some((first.pen.shown_colour(), 1.0)), ..edge })
        };
        groups.into_iter().map(item).collect()
    }

    pub fn line(from: Point, to: Point, style: Style) -> Self {
        Self::Lines(vec![vec![Curve::line(from, to)]], style)
    }

    /// One line of text, halfway up its capitals at `at`. `across` is 0, 1 or 2 for its left, middle or right.
    pub fn text(content: impl Into<String>, at: Point, size: f64, across: u8, colour: Colour) -> Self {
        let frame = Affine::along(Vector::new(CAPITAL_HEIGHT * size, 0.0), at);
        Self::Text(Text { content: content.into(), frame, anchor: [across, 1], pen: Pen::on_layer("", colour) })
    }

    /// `map` keeps angles.
    pub fn map(&mut self, map: Affine) {
        match self {
            Self::Lines(subpaths, style) => {
                subpaths
                    .iter_mut()
                    .for_each(|curves| *curves = curves.iter().flat_map(|curve| curve.mapped(map)).collect());
                style.scale(map.x.length());
            }
            Self::Text(text) => text.frame = text.frame.then(map),
            Self::Annotation(_, items) | Self::Part(_, items) => items.iter_mut().for_each(|item| item.map(map)),
        }
    }
}

/// Whether it bounds an area that is engraved all over.
fn is_area(path: &Path) -> bool {
    let is_closed = || path.start().distance(path.end()) <= 1e-6 * rough_bounds(&path.curves).longer_side();
    path.pen.paint != Paint::Stroke && matches!(path.role, LineRole::Mark | LineRole::Doubtful) && is_closed()
}

impl Picture {
    pub fn mapped(mut self, map: Affine) -> Self {
        self.items.iter_mut().for_each(|item| item.map(map));
        Self { bounds: Bounds::around(self.bounds.corners().map(|corner| map.apply(corner))), ..self }
    }
}
