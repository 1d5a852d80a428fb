//! A picture as DXF entities: each curve as the kind of entity that it was read from.
//!
//! Each entity also records its part and what it is for. So importing the file gives the same parts, even where they
//! touch.

use super::dxf_frame::{Frame, MODEL_SPACE, PLAIN_LINE_TYPES, Tags, document_around};
use crate::curves::{Curve, EllipticArc, Spline, Vertex};
use crate::drawing::{ANNOTATION_PREFIX, Colour, LineRole, LineType, Pen, Text};
use crate::picture::{Item, Picture, is_direction_mark};
use marquetry_model::Units;
use std::collections::BTreeMap;
use std::f64::consts::TAU;

#[derive(Default)]
struct Writer<'a> {
    tags: Tags,
    /// By name in upper case, since DXF takes no notice of case.
    layers: BTreeMap<String, (String, Colour)>,
    /// Each under a name of its own.
    line_types: Vec<LineType>,
    /// Of the line that is being written.
    role: Option<LineRole>,
    /// The layer of the annotation that is being written.
    annotation: Option<String>,
    /// The id of the part that is being written, and how many have been begun.
    part: Option<&'a str>,
    parts: usize,
}

pub(super) fn document(picture: &Picture, units: Units, stamp: Option<&str>) -> String {
    let layers = BTreeMap::from([("0".into(), ("0".into(), Colour::default()))]);
    let mut writer = Writer { layers, ..Writer::default() };
    picture.items.iter().for_each(|item| writer.item(item));
    let layers: Vec<_> = writer.layers.into_values().collect();
    document_around(writer.tags, &Frame { layers, line_types: writer.line_types, bounds: picture.bounds, units, stamp })
}

/// Without the letters that the name of a layer or a line type may not have.
fn table_name(name: &str) -> String {
    let is_barred = |letter: char| letter.is_control() || "<>/\\\":;?*|=`^".contains(letter);
    let name: String = name.replace(is_barred, "_").trim().chars().take(200).collect();
    if name.is_empty() { "0".into() } else { name }
}

impl<'a> Writer<'a> {
    fn item(&mut self, item: &'a Item) {
        match item {
            Item::Lines(subpaths, style) => {
                let Some((pen, _)) = &style.stroke else { return };
                self.role = style.role;
                subpaths.iter().flatten().for_each(|curve| self.curve(curve, pen));
                self.role = None;
            }
            Item::Text(text) => self.text(text),
            Item::Annotation(name, items) => {
                self.annotation = Some(format!("{ANNOTATION_PREFIX}{}", name.to_uppercase()));
                items.iter().for_each(|item| self.item(item));
                self.annotation = None;
            }
            Item::Part(id, items) => {
                (self.part, self.parts) = (Some(id.as_str()), self.parts + 1);
                items.iter().for_each(|item| self.item(item));
                self.part = None;
            }
        }
    }

    /// The name under which a line type is written. Two drawings may mean different dashes by one name.
    fn line_type(&mut self, line_type: &LineType) -> String {
        let wanted = table_name(&line_type.name);
        let mut name = wanted.clone();
        for number in 2.. {
            let is_plain = PLAIN_LINE_TYPES.iter().any(|plain| plain.eq_ignore_ascii_case(&name));
            match self.line_types.iter().find(|other| other.name.to_uppercase() == name.to_uppercase()) {
                Some(other) if other.pattern == line_type.pattern => break,
                None if !is_plain => {
                    self.line_types.push(LineType { name: name.clone(), pattern: line_type.pattern.clone() });
                    break;
                }
                _ => name = format!("{wanted}-{number}"),
            }
        }
        name
    }

    /// Writes what all entities share around what `body` writes.
    fn entity(&mut self, kind: &str, pen: &Pen, body: impl FnOnce(&mut Tags)) {
        let name = table_name(self.annotation.as_ref().unwrap_or(&pen.layer));
        let line_type = pen.line_type.as_ref().map(|line_type| self.line_type(line_type));
        let layer_colour = if self.annotation.is_some() { Colour::Index(8) } else { pen.layer_colour };
        let (name, layer_colour) = self.layers.entry(name.to_uppercase()).or_insert((name, layer_colour));
        self.tags.object(kind, MODEL_SPACE).add(100, "AcDbEntity").text(8, name);
        line_type.iter().for_each(|name| _ = self.tags.text(6, name));
        if self.annotation.is_none() && pen.shown_colour() != *layer_colour {
            self.tags.colour(pen.shown_colour());
        }
        body(&mut self.tags);
        // Extended data tells the parts apart again where they touch. A string there holds 255 bytes.
        if let Some(id) = self.part {
            self.tags.add(1001, "MARQUETRY").text(1000, &id[..id.floor_char_boundary(240)]);
            self.role.iter().for_each(|role| _ = self.tags.add(1000, role.name()));
            self.tags.add(1071, self.parts);
        }
    }

    fn curve(&mut self, curve: &Curve, pen: &Pen) {
        match curve {
            Curve::Polyline { vertices, closed } => self.polyline(vertices, *closed, pen),
            Curve::Arc(arc) => self.arc(arc.principal(), pen),
            Curve::Spline(spline) => self.spline(spline, pen),
        }
    }

    fn polyline(&mut self, vertices: &[Vertex], closed: bool, pen: &Pen) {
        match vertices {
            [only] => self.entity("POINT", pen, |tags| _ = tags.add(100, "AcDbPoint").point(10, only.at)),
            [from, to] if !closed && from.bulge == 0.0 => {
                self.entity("LINE", pen, |tags| _ = tags.add(100, "AcDbLine").point(10, from.at).point(11, to.at));
            }
            _ => self.entity("LWPOLYLINE", pen, |tags| {
                tags.add(100, "AcDbPolyline").add(90, vertices.len()).add(70, u8::from(closed));
                for vertex in vertices {
                    tags.add(10, vertex.at.x + 0.0).add(20, vertex.at.y + 0.0);
                    if vertex.bulge != 0.0 {
                        tags.add(42, vertex.bulge);
                    }
                }
            }),
        }
    }

    /// DXF arcs always run counter-clockwise.
    fn arc(&mut self, arc: EllipticArc, pen: &Pen) {
        let (frame, start) = (arc.frame, arc.start + arc.sweep.min(0.0));
        let ends = if arc.is_whole() {
            [0.0, TAU]
        } else {
            [start, start + arc.sweep.abs()].map(|angle| angle.rem_euclid(TAU))
        };
        if frame.keeps_circles() {
            self.entity(if arc.is_whole() { "CIRCLE" } else { "ARC" }, pen, |tags| {
                tags.add(100, "AcDbCircle").point(10, frame.origin).add(40, frame.x.length());
                if !arc.is_whole() {
                    tags.add(100, "AcDbArc").add(50, ends[0].to_degrees()).add(51, ends[1].to_degrees());
                }
            });
        } else {
            self.entity("ELLIPSE", pen, |tags| {
                tags.add(100, "AcDbEllipse").point(10, frame.origin).point(11, frame.x.to_point());
                tags.add(40, (frame.y.length() / frame.x.length()).clamp(1e-6, 1.0)).add(41, ends[0]).add(42, ends[1]);
            });
        }
    }

    fn spline(&mut self, spline: &Spline, pen: &Pen) {
        const PLANAR: u8 = 8;
        const RATIONAL: u8 = 4;
        self.entity("SPLINE", pen, |tags| {
            tags.add(100, "AcDbSpline").add(210, 0).add(220, 0).add(230, 1);
            tags.add(70, if spline.weights.is_empty() { PLANAR } else { PLANAR | RATIONAL }).add(71, spline.degree);
            tags.add(72, spline.knots.len()).add(73, spline.points.len()).add(74, 0);
            spline.knots.iter().for_each(|knot| _ = tags.add(40, knot));
            spline.weights.iter().for_each(|weight| _ = tags.add(41, weight));
            spline.points.iter().for_each(|&point| _ = tags.point(10, point));
        });
    }

    fn text(&mut self, text: &Text) {
        const BACKWARDS: u8 = 2;
        let (frame, is_mirrored) = (text.frame, text.frame.determinant() < 0.0);
        let (along, height) = (if is_mirrored { -frame.x } else { frame.x }, frame.y.length());
        if !frame.determinant().is_normal() {
            return;
        }
        self.entity("TEXT", &text.pen, |tags| {
            // `%%` starts a control code, and three of them stand for one.
            let content = text.content.replace(is_direction_mark, "");
            let content = if content.contains("%%") { content.replace('%', "%%%") } else { content };
            tags.add(100, "AcDbText").point(10, frame.origin).add(40, height).text(1, &content);
            tags.add(50, along.y.atan2(along.x).to_degrees().rem_euclid(360.0)).add(41, along.length() / height);
            tags.add(71, if is_mirrored { BACKWARDS } else { 0 }).add(72, text.anchor[0]).point(11, frame.origin);
            tags.add(100, "AcDbText").add(73, [0, 2, 3][usize::from(text.anchor[1])]);
        });
    }
}
