//! The steps at the saw for a sheet with slanted cuts. No fence can be set for those, so each is told by its ends.

use super::sawing::{Step, letters};
use crate::picture::Painter;
use marquetry_geometry::Point;
use marquetry_model::{Cut, Sheet};

/// Degrees from the x axis, from 0 up to 180.
pub(super) fn angle(cut: &Cut) -> f64 {
    let along = cut.to - cut.from;
    ((along.y.atan2(along.x).to_degrees() * 1e3).round() / 1e3).rem_euclid(180.0) + 0.0
}

pub(super) fn is_slanted(cut: &Cut) -> bool {
    angle(cut) % 90.0 != 0.0
}

pub(super) fn has_slanted_cuts(sheet: &Sheet) -> bool {
    sheet.cuts.iter().any(is_slanted)
}

/// The tree of pieces. The sheet is piece 0, and cut `n` makes pieces `2n + 1` and `2n + 2`.
struct Pieces<'a> {
    cuts: &'a [Cut],
    /// By piece.
    divided_by: Vec<Option<usize>>,
}

impl Pieces<'_> {
    /// The undivided piece that holds a point.
    fn at(&self, point: Point) -> usize {
        let mut piece = 0;
        while let Some(number) = self.divided_by[piece] {
            let cut = &self.cuts[number];
            piece = 2 * number + 1 + usize::from((cut.to - cut.from).cross(point - cut.from) > 0.0);
        }
        piece
    }
}

pub(super) fn steps(painter: &Painter, sheet: &Sheet) -> Vec<Step> {
    let mut pieces = Pieces { cuts: &sheet.cuts, divided_by: vec![None; 2 * sheet.cuts.len() + 1] };
    let mut divided = Vec::new();
    for (number, cut) in sheet.cuts.iter().enumerate() {
        let piece = pieces.at(cut.from.towards(cut.to, 0.5));
        pieces.divided_by[piece] = Some(number);
        divided.push(piece);
    }
    // Waste has no name.
    let mut names: Vec<Option<String>> = vec![None; pieces.divided_by.len()];
    for offcut in &sheet.offcuts {
        names[pieces.at(offcut.centroid())] = Some("an offcut".into());
    }
    for placement in &sheet.placements {
        let name = format!("#{} {}", placement.part + 1, painter.name(placement.part));
        names[pieces.at(placement.shape(painter.job).centroid())] = Some(name);
    }
    names[0] = Some(if painter.job.stock[sheet.stock].is_roll() { "the roll" } else { "the sheet" }.into());
    let mut named_pieces = 0;
    let mut steps = Vec::new();
    for (number, (cut, &piece)) in sheet.cuts.iter().zip(&divided).enumerate() {
        let name = names[piece].clone().unwrap_or_default();
        let halves = [2 * number + 1, 2 * number + 2];
        let is_trim = halves.iter().any(|&half| pieces.divided_by[half].is_none() && names[half].is_none());
        let mut results = Vec::new();
        for half in halves {
            if pieces.divided_by[half].is_some() && is_trim {
                names[half] = Some(name.clone());
                continue;
            } else if pieces.divided_by[half].is_some() {
                names[half] = Some(format!("piece {}", letters(named_pieces)));
                named_pieces += 1;
            }
            results.extend(names[half].clone());
        }
        let [from, to] =
            [cut.from, cut.to].map(|end| format!("({}, {})", painter.rounded(end.x), painter.rounded(end.y)));
        let verb = if is_trim { "Trim" } else { "Cut" };
        let slope = if is_slanted(cut) { format!(", at {:.1}°", angle(cut)) } else { String::new() };
        let result = if results.is_empty() { String::new() } else { format!(", for {}", results.join(" and ")) };
        let instruction = format!("{verb} {name} from {from} to {to}{slope}{result}.");
        steps.push(Step { cuts: (number + 1).to_string(), instruction });
    }
    steps
}
