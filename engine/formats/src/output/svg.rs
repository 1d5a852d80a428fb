//! A picture as SVG, in which one user unit is one of the job's.

use super::strokes::{Stroke, strokes};
use crate::curves::{Affine, Curve};
use crate::drawing::{CAPITAL_HEIGHT, Text};
use crate::picture::{Item, Picture, Style};
use marquetry_geometry::{Point, Vector};
use marquetry_model::Units;
use std::fmt::Write;

struct Writer {
    text: String,
    /// The picture's top left corner.
    corner: Point,
    /// Coordinates are rounded to the inverse of this.
    precision: f64,
}

/// A file at true scale.
pub(super) fn document(picture: &Picture, units: Units) -> String {
    let (unit, factor) = if units == Units::Metres { (Units::Millimetres, 1000.0) } else { (units, 1.0) };
    let size =
        |width: f64, height: f64| format!(r#"width="{}{unit}" height="{}{unit}""#, width * factor, height * factor);
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}", element(picture, 9, size))
}

/// An element that is as wide as the page around it.
pub(super) fn inline(picture: &Picture) -> String {
    element(picture, 5, |_, _| r#"role="img""#.into())
}

/// With `digits` significant digits across the picture's shorter side.
fn element(picture: &Picture, digits: i32, size: impl Fn(f64, f64) -> String) -> String {
    let bounds = picture.bounds;
    let precision = 10f64.powi(digits - bounds.width().min(bounds.height()).log10().floor() as i32);
    let mut writer = Writer { text: String::new(), corner: Point::new(bounds.min.x, bounds.max.y), precision };
    let (width, height) = (writer.number(bounds.width()), writer.number(bounds.height()));
    writer.text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {} viewBox=\"0 0 {width} {height}\" fill=\"none\" fill-rule=\"evenodd\" \
         stroke-linejoin=\"round\" stroke-linecap=\"round\" font-family=\"Helvetica, Arial, sans-serif\">\n",
        size(width, height)
    );
    picture.items.iter().for_each(|item| writer.item(item));
    writer.text + "</svg>\n"
}

/// Text for an element or an attribute of XML or HTML. XML has no way to write most control characters.
pub(super) fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            _ if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') => safe.push(' '),
            _ => safe.push(letter),
        }
    }
    safe
}

impl Writer {
    fn number(&self, value: f64) -> f64 {
        (value * self.precision).round() / self.precision + 0.0
    }

    fn point(&self, point: Point) -> String {
        format!("{} {}", self.number(point.x - self.corner.x), self.number(self.corner.y - point.y))
    }

    fn item(&mut self, item: &Item) {
        let items = match item {
            Item::Lines(subpaths, style) => return self.lines(subpaths, style),
            Item::Text(text) => return self.lettering(text),
            Item::Annotation(name, items) => {
                let _ = writeln!(self.text, r#"<g data-annotation="{name}" pointer-events="none">"#);
                items
            }
            Item::Part(id, items) => {
                let _ = writeln!(self.text, r#"<g data-part="{0}"><title>{0}</title>"#, escaped(id));
                items
            }
        };
        items.iter().for_each(|item| self.item(item));
        self.text.push_str("</g>\n");
    }

    fn lines(&mut self, subpaths: &[Vec<Curve>], style: &Style) {
        let mut data = String::new();
        for stroke in subpaths.iter().flat_map(|curves| strokes(curves, true, 50.0 / self.precision)) {
            let _ = match stroke {
                Stroke::Move(to) => write!(data, "M{}", self.point(to)),
                Stroke::Line(to) => write!(data, "L{}", self.point(to)),
                Stroke::Cubic(points) => write!(data, "C{}", points.map(|point| self.point(point)).join(" ")),
                Stroke::Arc(arc) => {
                    let Affine { x, y, .. } = arc.frame;
                    let (major, minor, tilt) =
                        (self.number(x.length()), self.number(y.length()), -x.y.atan2(x.x).to_degrees());
                    let (tilt, sweep) = ((tilt * 1e8).round() / 1e8 + 0.0, u8::from(arc.sweep < 0.0));
                    write!(data, "A{major} {minor} {tilt} 0 {sweep} {}", self.point(arc.at(arc.start + arc.sweep)))
                }
                Stroke::Close => write!(data, "Z"),
            };
        }
        self.text.push_str("<path");
        if let Some((colour, opacity)) = style.fill {
            let _ = write!(self.text, r#" fill="{colour}""#);
            self.text.extend((opacity < 1.0).then(|| format!(r#" fill-opacity="{opacity}""#)));
        }
        if let Some((pen, width)) = &style.stroke {
            let _ = write!(self.text, r#" stroke="{}" stroke-width="{}""#, pen.shown_colour(), crate::readable(*width));
            self.text
                .extend(style.is_dashed.then(|| format!(r#" stroke-dasharray="{}""#, crate::readable(4.0 * width))));
            self.layer(&pen.layer);
        }
        let _ = writeln!(self.text, r#" d="{data}"/>"#);
    }

    fn layer(&mut self, name: &str) {
        self.text.extend((!name.is_empty()).then(|| format!(r#" data-layer="{}""#, escaped(name))));
    }

    /// The font size is fixed and the scale is in the transform, as browsers round tiny fonts up.
    fn lettering(&mut self, text: &Text) {
        const SIZE: f64 = 20.0;
        let baseline = Affine::shift(Vector::new(0.0, -f64::from(text.anchor[1]) / 2.0)).then(text.frame);
        let [a, b, c, d] = [baseline.x.x, -baseline.x.y, -baseline.y.x, baseline.y.y]
            .map(|value| crate::readable(value / (SIZE * CAPITAL_HEIGHT)));
        let (origin, colour) = (self.point(baseline.origin), text.pen.shown_colour());
        let anchor = ["", r#" text-anchor="middle""#, r#" text-anchor="end""#][usize::from(text.anchor[0])];
        let _ = write!(
            self.text,
            r#"<text transform="matrix({a} {b} {c} {d} {origin})" font-size="{SIZE}" fill="{colour}"{anchor}"#
        );
        self.layer(&text.pen.layer);
        let _ = writeln!(self.text, ">{}</text>", escaped(&text.content));
    }
}
