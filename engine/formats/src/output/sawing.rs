//! A sheet's cuts as the steps of whoever stands at the saw.

use super::slanted;
use crate::picture::Painter;
use marquetry_geometry::{Bounds, Point};
use marquetry_model::{Cut, Sheet};

/// One cut, or several alike in a row.
pub(super) struct Step {
    /// Such as `4` or `4–7`.
    pub cuts: String,
    pub instruction: String,
}

/// What lies on the saw's table at some time.
struct Piece {
    bounds: Bounds,
    /// Indices into the sheet's placements.
    parts: Vec<usize>,
    /// The cut that divides it.
    divided_by: Option<usize>,
    name: Option<String>,
    /// It is one part, but larger.
    is_named_for_its_part: bool,
}

/// The pieces that the cuts make. Cut `n` divides `divided[n]` into pieces `2n + 1`, below or left, and `2n + 2`.
struct Sawing<'a> {
    painter: &'a Painter<'a>,
    sheet: &'a Sheet,
    pieces: Vec<Piece>,
    divided: Vec<usize>,
    named_pieces: usize,
}

pub(super) fn is_horizontal(cut: &Cut) -> bool {
    (cut.to.x - cut.from.x).abs() > (cut.to.y - cut.from.y).abs()
}

/// For each cut, the width of what it leaves below it or to its left, without the kerf.
pub(super) fn fences(painter: &Painter, sheet: &Sheet) -> Vec<f64> {
    let sawing = Sawing::new(painter, sheet);
    (0..sheet.cuts.len()).map(|cut| sawing.across(cut, 2 * cut + 1)).collect()
}

pub(super) fn steps(painter: &Painter, sheet: &Sheet) -> Vec<Step> {
    if slanted::has_slanted_cuts(sheet) {
        return slanted::steps(painter, sheet);
    }
    let mut sawing = Sawing::new(painter, sheet);
    let instructions: Vec<(usize, String)> = (0..sheet.cuts.len()).map(|cut| (cut + 1, sawing.tell(cut))).collect();
    let step = |alike: &[(usize, String)]| match alike {
        [(first, instruction), .., (last, _)] => {
            Step { cuts: format!("{first}–{last}"), instruction: format!("{} times: {instruction}", alike.len()) }
        }
        _ => Step { cuts: alike[0].0.to_string(), instruction: alike[0].1.clone() },
    };
    instructions.chunk_by(|a, b| a.1 == b.1).map(step).collect()
}

impl<'a> Sawing<'a> {
    fn new(painter: &'a Painter<'a>, sheet: &'a Sheet) -> Self {
        let name = Some(if painter.job.stock[sheet.stock].is_roll() { "the roll" } else { "the sheet" }.into());
        let parts = (0..sheet.placements.len()).collect();
        let whole = Piece {
            bounds: painter.stock(sheet).bounds(),
            parts,
            divided_by: None,
            name,
            is_named_for_its_part: false,
        };
        let mut sawing = Self { painter, sheet, pieces: vec![whole], divided: Vec::new(), named_pieces: 0 };
        let centres: Vec<Point> =
            sheet.placements.iter().map(|placed| painter.measurer.bounds(placed).centre()).collect();
        sheet.cuts.iter().for_each(|cut| sawing.divide(cut, &centres));
        sawing
    }

    fn divide(&mut self, cut: &Cut, centres: &[Point]) {
        let middle = cut.from.towards(cut.to, 0.5);
        // The middle of a trim's kerf may lie just beside its piece.
        let distance = |&index: &usize| self.pieces[index].bounds.clamp(middle).distance(middle);
        let whole = (0..self.pieces.len()).filter(|&index| self.pieces[index].divided_by.is_none());
        let index = whole.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        let Piece { bounds, parts, divided_by, .. } = &mut self.pieces[index];
        *divided_by = Some(self.divided.len());
        let half_kerf = self.painter.job.spacing / 2.0;
        let [mut low, mut high] = [*bounds; 2];
        if is_horizontal(cut) {
            low.max.y = (middle.y - half_kerf).max(bounds.min.y);
            high.min.y = (middle.y + half_kerf).min(bounds.max.y);
        } else {
            low.max.x = (middle.x - half_kerf).max(bounds.min.x);
            high.min.x = (middle.x + half_kerf).min(bounds.max.x);
        }
        let (low_parts, high_parts) = parts.iter().partition(|&&part| low.contains(centres[part]));
        let piece =
            |(bounds, parts)| Piece { bounds, parts, divided_by: None, name: None, is_named_for_its_part: false };
        self.pieces.extend([(low, low_parts), (high, high_parts)].map(piece));
        self.divided.push(index);
    }

    /// The size of a piece at right angles to a cut.
    fn across(&self, cut: usize, piece: usize) -> f64 {
        let bounds = self.pieces[piece].bounds;
        if is_horizontal(&self.sheet.cuts[cut]) { bounds.height() } else { bounds.width() }
    }

    /// Names the pieces as they come, so the cuts must be told in order.
    fn tell(&mut self, number: usize) -> String {
        let cut = &self.sheet.cuts[number];
        let [whole, low, high] = [self.divided[number], 2 * number + 1, 2 * number + 2];
        let name = self.pieces[whole].name.clone().unwrap_or_default();
        let [near, far] = if is_horizontal(cut) { ["bottom", "top"] } else { ["left", "right"] };
        let fence = self.painter.rounded(self.across(number, low));
        let is_empty = |piece: usize| self.pieces[piece].parts.is_empty() && self.pieces[piece].divided_by.is_none();
        if is_empty(low) && !self.is_offcut(low) {
            let taken = self.painter.rounded(self.across(number, whole) - self.across(number, high));
            let rest = self.rest(number, high, &name);
            return format!("Trim {taken} off the {near} edge of {name}{rest}.");
        }
        if cut.stage == 0 && is_empty(high) && self.pieces[low].divided_by.is_some() {
            self.pieces[low].name = Some(name.clone());
            let rest = self.rest(number, high, &name);
            return format!("Trim the {far} edge of {name}, down to {fence}{rest}.");
        }
        if self.pieces[whole].is_named_for_its_part {
            return format!("Cut {name} down to {fence}{}.", self.rest(number, high, &name));
        }
        // To rip is to cut along the sheet's length.
        let sheet = self.pieces[0].bounds;
        let verb = if is_horizontal(cut) == (sheet.width() >= sheet.height()) { "Rip" } else { "Crosscut" };
        let result = self.call(low, cut.stage).unwrap_or("waste".into());
        format!("{verb} {name} at {fence} for {result}{}.", self.rest(number, high, &name))
    }

    /// What is said of the piece above or right of a cut. It keeps the name while it is cut the same way.
    fn rest(&mut self, number: usize, piece: usize, name: &str) -> String {
        let cuts = &self.sheet.cuts;
        let goes_on =
            |next: usize| cuts[number].stage == 0 || is_horizontal(&cuts[next]) == is_horizontal(&cuts[number]);
        if self.pieces[piece].divided_by.is_some_and(goes_on) {
            self.pieces[piece].name = Some(name.into());
            return String::new();
        }
        self.call(piece, cuts[number].stage).map_or(String::new(), |rest| format!("; the rest is {rest}"))
    }

    /// Gives a name to a piece that will be cut again. `None` is waste.
    fn call(&mut self, piece: usize, stage: u32) -> Option<String> {
        let parts = self.pieces[piece].parts.iter().map(|&index| self.sheet.placements[index].part);
        let parts: Vec<String> = parts.map(|part| format!("#{} {}", part + 1, self.painter.name(part))).collect();
        match (self.pieces[piece].divided_by, &parts[..]) {
            (None, []) => self.is_offcut(piece).then(|| "an offcut".into()),
            (None, _) => Some(parts.join(" and ")),
            (Some(last), [part]) if self.is_finished_by(last) => {
                self.pieces[piece].name = Some(part.clone());
                self.pieces[piece].is_named_for_its_part = true;
                Some(format!("{part}, oversize"))
            }
            (Some(_), _) => {
                let name = format!("{} {}", if stage <= 1 { "strip" } else { "piece" }, letters(self.named_pieces));
                self.named_pieces += 1;
                Some(self.pieces[piece].name.insert(name).clone())
            }
        }
    }

    /// Whether the cut leaves a finished part at the fence, and nothing more to cut.
    fn is_finished_by(&self, cut: usize) -> bool {
        let [low, high] = [1, 2].map(|side| &self.pieces[2 * cut + side]);
        low.divided_by.is_none() && high.divided_by.is_none() && high.parts.is_empty()
    }

    fn is_offcut(&self, piece: usize) -> bool {
        let bounds = self.pieces[piece].bounds;
        self.sheet.offcuts.iter().any(|offcut| bounds.contains(offcut.bounds().centre()))
    }
}

/// A to Z, then AA.
pub(super) fn letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 { last.into() } else { format!("{}{last}", letters(index / 26 - 1)) }
}
