//! Lengths, transforms and view boxes.

use crate::Result;
use crate::curves::Affine;
use crate::import::xml::Element;
use marquetry_geometry::{Point, Vector};
use svgtypes::{Align, AspectRatio, Length, LengthUnit, Transform, ViewBox};

/// What lengths are measured against.
#[derive(Clone, Copy)]
pub(super) struct Viewport {
    /// In user units.
    pub size: Vector,
    pub pixels_per_inch: f64,
}

impl Viewport {
    /// In user units. A percentage is of `whole`.
    pub fn resolve(self, length: Length, whole: f64) -> f64 {
        let unit = match length.unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::In => self.pixels_per_inch,
            LengthUnit::Cm => self.pixels_per_inch / 2.54,
            LengthUnit::Mm => self.pixels_per_inch / 25.4,
            LengthUnit::Pt => self.pixels_per_inch / 72.0,
            LengthUnit::Pc => self.pixels_per_inch / 6.0,
            LengthUnit::Em => 16.0,
            LengthUnit::Ex => 8.0,
            LengthUnit::Percent => whole / 100.0,
        };
        length.number * unit
    }

    pub fn length(self, element: Element, name: &str) -> Result<Option<f64>> {
        let whole = match name {
            "r" => self.size.length() / 2f64.sqrt(),
            _ if name.contains('y') || name == "height" => self.size.y,
            _ => self.size.x,
        };
        Ok(written_length(element, name)?.map(|length| self.resolve(length, whole)))
    }

    pub fn point(self, element: Element, [x, y]: [&str; 2]) -> Result<Point> {
        Ok(Point::new(self.length(element, x)?.unwrap_or(0.0), self.length(element, y)?.unwrap_or(0.0)))
    }

    /// The map from the user units inside an `svg` or `symbol` that is shown at `size`, and the viewport there.
    pub fn enter(self, element: Element, size: Vector) -> Result<(Affine, Self)> {
        let Some(view) = view_box(element)? else { return Ok((Affine::IDENTITY, Self { size, ..self })) };
        let aspect: AspectRatio =
            element.attribute("preserveAspectRatio").and_then(|text| text.parse().ok()).unwrap_or_default();
        let (x, y) = (size.x / view.w, size.y / view.h);
        let even = if aspect.slice { x.max(y) } else { x.min(y) };
        let (x, y) = if aspect.align == Align::None { (x, y) } else { (even, even) };
        let (across, down) = match aspect.align {
            Align::None | Align::XMinYMin => (0.0, 0.0),
            Align::XMidYMin => (0.5, 0.0),
            Align::XMaxYMin => (1.0, 0.0),
            Align::XMinYMid => (0.0, 0.5),
            Align::XMidYMid => (0.5, 0.5),
            Align::XMaxYMid => (1.0, 0.5),
            Align::XMinYMax => (0.0, 1.0),
            Align::XMidYMax => (0.5, 1.0),
            Align::XMaxYMax => (1.0, 1.0),
        };
        let origin = Point::new((size.x - view.w * x) * across - view.x * x, (size.y - view.h * y) * down - view.y * y);
        Ok((Affine { origin, ..Affine::scale(x, y) }, Self { size: Vector::new(view.w, view.h), ..self }))
    }
}

pub(super) fn written_length(element: Element, name: &str) -> Result<Option<Length>> {
    let text = element
        .attribute(name)
        .map(|text| text.trim().to_lowercase())
        .filter(|text| !["", "auto"].contains(&text.as_str()));
    text.map(|text| text.parse().map_err(|_| element.invalid(name, "a length"))).transpose()
}

pub(super) fn view_box(element: Element) -> Result<Option<ViewBox>> {
    let parse = |text: &str| text.parse().map_err(|_| element.invalid("viewBox", "four numbers with a size above 0"));
    element.attribute("viewBox").map(parse).transpose()
}

pub(super) fn transform(element: Element, text: Option<&str>) -> Result<Affine> {
    let Some(text) = text.filter(|&text| text != "none") else { return Ok(Affine::IDENTITY) };
    // As a CSS property it has units, and these two are the ones that the attribute implies.
    let parsed = text.replace("px", "").replace("deg", "").parse();
    let Transform { a, b, c, d, e, f } = parsed.map_err(|_| element.invalid("transform", "a list of transforms"))?;
    Ok(Affine { x: Vector::new(a, b), y: Vector::new(c, d), origin: Point::new(e, f) })
}
