//! A picture as HPGL, in the few commands that every plotter knows.

use super::typeface::{Letter, Typeface};
use crate::curves::{Affine, Curve, Side, flatten};
use crate::drawing::{CAPITAL_HEIGHT, LineRole, Text};
use crate::picture::{Item, Picture, Style, as_printed, text_width};
use kurbo::{BezPath, PathEl};
use marquetry_geometry::{Point, Vector};
use marquetry_model::Units;
use std::fmt::Write;

const STEPS_PER_MILLIMETRE: f64 = 40.0;
/// Old plotters have room for only so long a command.
const POINTS_PER_COMMAND: usize = 12;
/// In steps. Finer dashes are plotted as a continuous line.
const SHORTEST_PATTERN: f64 = 8.0;
/// In steps: half the cross that shows a point on paper.
const CROSS: f64 = 100.0;

const PEN_FOR_CUTS: u8 = 1;
const PEN_FOR_MARKS: u8 = 2;
const PEN_FOR_NOTES: u8 = 3;

struct Plotter {
    text: String,
    /// From the picture to steps.
    map: Affine,
    pen: u8,
    position: Option<[i64; 2]>,
    /// The plot is to be looked at, not only to be cut.
    has_notes: bool,
    typeface: Typeface,
}

pub(super) fn document(picture: &Picture, units: Units) -> String {
    let scale = STEPS_PER_MILLIMETRE * units.in_millimetres();
    let map = Affine::shift(-picture.bounds.min.to_vector()).then(Affine::scale(scale, scale));
    let has_notes = picture.items.iter().any(|item| matches!(item, Item::Annotation(..)));
    let text = "IN;PA;\r\n".into();
    let mut plotter = Plotter { text, map, pen: 0, position: None, has_notes, typeface: Typeface::default() };
    picture.items.iter().for_each(|item| plotter.item(item, PEN_FOR_MARKS));
    // The paper is left at its end, ready for the next plot.
    format!("{}PU{},0;SP0;\r\n", plotter.text, (picture.bounds.width() * scale).ceil())
}

impl Plotter {
    fn item(&mut self, item: &Item, pen: u8) {
        match item {
            Item::Lines(subpaths, style) => {
                let is_cut = style.role.is_some_and(|role| role.is_for_tool() && role != LineRole::Mark);
                self.take(if is_cut { PEN_FOR_CUTS } else { pen });
                subpaths.iter().for_each(|curves| self.curves(curves, style));
            }
            Item::Text(text) => {
                self.take(pen);
                self.lettering(text);
            }
            Item::Annotation(_, items) => items.iter().for_each(|item| self.item(item, PEN_FOR_NOTES)),
            Item::Part(_, items) => items.iter().for_each(|item| self.item(item, pen)),
        }
    }

    fn take(&mut self, pen: u8) {
        if std::mem::replace(&mut self.pen, pen) != pen {
            let _ = write!(self.text, "PU;SP{pen};\r\n");
            self.position = None;
        }
    }

    fn curves(&mut self, curves: &[Curve], style: &Style) {
        let scale = self.map.x.length();
        let points: Vec<Point> =
            flatten(curves, 0.5 / scale, Side::Either).into_iter().map(|point| self.map.apply(point)).collect();
        // A dot is a dash of one step.
        let dashes: Vec<f64> = style.dashes.iter().map(|length| (length * scale).max(1.0)).collect();
        match points[..] {
            [at] if self.has_notes => {
                let arms = [Vector::new(CROSS, 0.0), Vector::new(0.0, CROSS)];
                arms.into_iter().for_each(|arm| self.polyline(&[at - arm, at + arm]));
            }
            [first, _, ..] if dashes.iter().sum::<f64>() >= SHORTEST_PATTERN => {
                let lines = points[1..].iter().map(|point| PathEl::LineTo((point.x, point.y).into()));
                let path = [PathEl::MoveTo((first.x, first.y).into())].into_iter().chain(lines);
                self.path(&kurbo::dash(path, 0.0, &dashes).collect(), Affine::IDENTITY);
            }
            _ => self.polyline(&points),
        }
    }

    /// `map` leads to steps.
    fn path(&mut self, path: &BezPath, map: Affine) {
        let mut polylines: Vec<Vec<Point>> = Vec::new();
        let mapped = |point: kurbo::Point| map.apply(Point::new(point.x, point.y));
        kurbo::flatten(path, map.x.length().recip(), |element| match (element, polylines.last_mut()) {
            (PathEl::MoveTo(to), _) => polylines.push(vec![mapped(to)]),
            (PathEl::LineTo(to), Some(points)) => points.push(mapped(to)),
            (PathEl::ClosePath, Some(points)) => points.push(points[0]),
            _ => {}
        });
        polylines.iter().for_each(|points| self.polyline(points));
    }

    /// In steps. A single point is a dot.
    fn polyline(&mut self, points: &[Point]) {
        let mut steps: Vec<[i64; 2]> = points.iter().copied().map(in_steps).collect();
        steps.dedup();
        let Some((&first, others)) = steps.split_first() else { return };
        if self.position != Some(first) {
            let _ = write!(self.text, "PU{},{};", first[0], first[1]);
        }
        for chunk in if others.is_empty() { &steps } else { others }.chunks(POINTS_PER_COMMAND) {
            let pairs: Vec<String> = chunk.iter().map(|[x, y]| format!("{x},{y}")).collect();
            let _ = write!(self.text, "PD{};\r\n", pairs.join(","));
        }
        self.position = steps.last().copied();
    }

    /// A plotter's own letters are only those of ASCII. A line with any other is plotted as outlines.
    fn lettering(&mut self, text: &Text) {
        let line = as_printed(&text.content).replace('×', "x").replace('·', "-").replace('…', "...");
        let frame = Affine::scale(CAPITAL_HEIGHT.recip(), CAPITAL_HEIGHT.recip()).then(text.frame).then(self.map);
        if line.trim().is_empty() || !frame.determinant().is_normal() {
            return;
        }
        let anchored = |width: f64| {
            let anchor = Vector::new(width * f64::from(text.anchor[0]), CAPITAL_HEIGHT * f64::from(text.anchor[1]));
            Affine::shift(anchor * -0.5).then(frame)
        };
        if line.is_ascii() {
            return self.label(&line, anchored(text_width(&line)));
        }
        let letter = |letter| self.typeface.letter(letter).unwrap_or_else(Letter::empty_box);
        let letters: Vec<Letter> = line.chars().map(letter).collect();
        let width = letters.iter().map(|letter| letter.advance).sum::<f64>() / 1000.0;
        let mut map = Affine::scale(1e-3, 1e-3).then(anchored(width));
        for letter in letters {
            self.path(&letter.outline, map);
            map = Affine::shift(Vector::new(letter.advance, 0.0)).then(map);
        }
    }

    /// `frame` leads from font sizes to steps.
    fn label(&mut self, line: &str, frame: Affine) {
        let centimetres = |steps: f64| steps / (10.0 * STEPS_PER_MILLIMETRE);
        // A plotter moves on by one and a half times a letter's width, and mirrors letters of a negative width.
        let sense = frame.determinant().signum();
        let width = sense * centimetres(frame.x.length() * text_width(line) / line.len() as f64 / 1.5);
        let height = centimetres(frame.y.length() * CAPITAL_HEIGHT);
        let Vector { x: run, y: rise } = frame.x * (sense / frame.x.length());
        let [x, y] = in_steps(frame.origin);
        let _ = write!(self.text, "PU{x},{y};DI{run:.4},{rise:.4};SI{width:.3},{height:.3};LB{line}\x03;\r\n");
        self.position = None;
    }
}

fn in_steps(point: Point) -> [i64; 2] {
    [point.x, point.y].map(|value| value.round() as i64)
}
