//! A layout as lines and text, which SVG, PDF and DXF each write in their own way. Here y points up.

mod label;
mod legend;
mod order;
mod page;
mod sheet;

pub(crate) use label::text_width;
pub(crate) use legend::{flow, part_colour};
pub(crate) use page::{for_machine, overview};
pub(crate) use sheet::{Detail, Painter};

use crate::curves::{Affine, Curve};
use crate::drawing::{CAPITAL_HEIGHT, Colour, Pen, Text};
use marquetry_geometry::{Bounds, Point, Shape, Vector};
use std::sync::Arc;

pub(crate) const INK: Colour = Colour::Rgb([0x22, 0x27, 0x2e]);
pub(crate) const FAINT_INK: Colour = Colour::Rgb([0x66, 0x6e, 0x78]);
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
    /// With its width.
    pub stroke: Option<(Arc<Pen>, f64)>,
    pub is_dashed: bool,
}

impl Style {
    pub fn filled(colour: Colour, opacity: f64) -> Self {
        Self { fill: Some((colour, opacity)), ..Self::default() }
    }

    pub fn stroked(self, colour: Colour, width: f64) -> Self {
        Self { stroke: Some((Pen::on_layer("", colour), width)), ..self }
    }

    pub fn dashed(self) -> Self {
        Self { is_dashed: true, ..self }
    }
}

impl Item {
    pub fn shape(shape: &Shape, style: Style) -> Self {
        Self::Lines(shape.rings().iter().map(|ring| vec![Curve::polygon(ring)]).collect(), style)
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
                style.stroke.iter_mut().for_each(|(_, width)| *width *= map.x.length());
            }
            Self::Text(text) => text.frame = text.frame.then(map),
            Self::Annotation(_, items) | Self::Part(_, items) => items.iter_mut().for_each(|item| item.map(map)),
        }
    }
}

impl Picture {
    pub fn mapped(mut self, map: Affine) -> Self {
        self.items.iter_mut().for_each(|item| item.map(map));
        Self { bounds: Bounds::around(self.bounds.corners().map(|corner| map.apply(corner))), ..self }
    }
}
