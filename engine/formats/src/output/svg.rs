//! A picture as SVG, in which one user unit is one of the job's.

use super::strokes::{Stroke, strokes};
use crate::curves::{Affine, Curve};
use crate::drawing::{CAPITAL_HEIGHT, Text};
use crate::picture::{Item, Picture, Style, with_own_direction};
use marquetry_geometry::{Bounds, Point, Vector};
use marquetry_model::Units;
use std::fmt::Write;

struct Writer {
    text: String,
    /// The picture's top left corner.
    corner: Point,
    /// Coordinates are rounded to the inverse of this.
    precision: f64,
    is_in_part: bool,
}

/// A file at true scale.
pub(super) fn document(picture: &Picture, units: Units, stamp: Option<&str>) -> String {
    let (unit, factor) = if units == Units::Metres { (Units::Millimetres, 1000.0) } else { (units, 1.0) };
    let writer = Writer::of(picture, 9);
    let [width, height] = [picture.bounds.width(), picture.bounds.height()].map(|side| writer.number(side) * factor);
    let start = writer.start(&format!(r#"width="{width}{unit}" height="{height}{unit}""#), picture.bounds);
    let stamp = stamp.map_or(String::new(), |stamp| format!("<!-- {stamp} -->\n"));
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{start}{}</svg>\n{stamp}", writer.text)
}

/// An element for each window on the picture, as wide as the page around it. `id` must be unique in that page.
pub(super) fn inline(picture: &Picture, windows: &[Bounds], id: &str) -> Vec<String> {
    let writer = Writer::of(picture, 4);
    let element = |(index, &window): (usize, &Bounds)| {
        let start = writer.start(r#"role="img""#, window);
        match index {
            0 => format!("{start}<g id=\"{id}\">\n{}</g></svg>\n", writer.text),
            _ => format!("{start}<use href=\"#{id}\"/></svg>\n"),
        }
    };
    windows.iter().enumerate().map(element).collect()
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
    /// Writes the items, with `digits` significant digits across the picture's shorter side.
    fn of(picture: &Picture, digits: i32) -> Self {
        let bounds = picture.bounds;
        let precision = 10f64.powi(digits - bounds.width().min(bounds.height()).log10().floor() as i32);
        let corner = Point::new(bounds.min.x, bounds.max.y);
        let mut writer = Self { text: String::new(), corner, precision, is_in_part: false };
        picture.items.iter().for_each(|item| writer.item(item));
        writer
    }

    fn start(&self, attributes: &str, window: Bounds) -> String {
        let corner = self.point(Point::new(window.min.x, window.max.y));
        let [width, height] = [window.width(), window.height()].map(|side| self.number(side));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {attributes} viewBox=\"{corner} {width} {height}\" fill=\"none\" \
             fill-rule=\"evenodd\" stroke-linejoin=\"round\" stroke-linecap=\"round\" \
             font-family=\"Helvetica, Arial, sans-serif\">\n"
        )
    }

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
        self.is_in_part = matches!(item, Item::Part(..));
        items.iter().for_each(|item| self.item(item));
        self.is_in_part = false;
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
            if *width > 0.0 {
                let _ =
                    write!(self.text, r#" stroke="{}" stroke-width="{}""#, pen.shown_colour(), crate::readable(*width));
            }
            if !style.dashes.is_empty() {
                let lengths: Vec<String> = style.dashes.iter().map(|&length| self.number(length).to_string()).collect();
                let _ = write!(self.text, r#" stroke-dasharray="{}""#, lengths.join(" "));
            }
            if let Some(role) = style.role.filter(|_| self.is_in_part) {
                let _ = write!(self.text, r#" data-role="{}""#, role.name());
            }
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
        let _ = writeln!(self.text, ">{}</text>", escaped(&with_own_direction(&text.content)));
    }
}
