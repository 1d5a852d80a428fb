//! The tree of slanted cuts that frees a sheet's parts, in sawing order.

use super::convex::{Convex, Line};
use super::separation::{Blade, Split};
use crate::cut_list::LARGE_OFFCUT;
use marquetry_sdk::{Bounds, Cut, Point};

/// Each cut is the best of so many, which keeps a sheet of a thousand parts quick.
const MOST_CHOICES: usize = 64;

#[derive(Debug, Default)]
pub struct CutList {
    pub cuts: Vec<Cut>,
    /// What is left beside the parts and the kerfs, edge trims aside.
    pub waste: Vec<Convex>,
}

/// A piece on the saw's table.
struct Piece {
    outline: Convex,
    members: Vec<usize>,
    /// The index and the line of the last cut that it came from.
    freed_by: Option<(usize, Line)>,
}

struct Planner<'a> {
    blade: Blade,
    parts: &'a [Convex],
    /// The area of waste that is worth a cut of its own.
    large_offcut: f64,
    list: CutList,
}

impl CutList {
    /// `None` if the saw cannot free the parts. A roll's right side is infinite.
    pub fn plan(blade: Blade, panel: Bounds, margin: f64, parts: &[Convex]) -> Option<Self> {
        let used = parts.iter().map(Convex::bounds).reduce(Bounds::union)?;
        let right = if panel.right.is_finite() { panel.right } else { used.right + margin.max(10.0 * blade.tolerance) };
        let outline = Convex::rectangle(Bounds { right, ..panel });
        let mut planner = Planner { blade, parts, large_offcut: LARGE_OFFCUT * outline.area(), list: Self::default() };
        let mut whole = Piece { outline, members: (0..parts.len()).collect(), freed_by: None };
        // Edges that parts lie against are trimmed. Any other edge goes with the waste beside it.
        for line in Line::around(used) {
            let beyond = whole.outline.extent(line.normal).1 - line.offset;
            if planner.takes_something(line, &whole) && beyond <= margin + 20.0 * blade.tolerance {
                whole.freed_by = Some(planner.note_cut(line, &whole, 0));
                whole.outline = whole.outline.behind(line);
            }
        }
        let mut pending = vec![whole];
        while let Some(piece) = pending.pop() {
            match planner.next_split(&piece) {
                Some(split) => pending.extend(planner.cut(split, &piece)),
                None if piece.members.len() > 1 => return None,
                None => {}
            }
        }
        Some(planner.list)
    }
}

impl Planner<'_> {
    /// Whether any of the piece lies ahead of the line.
    fn takes_something(&self, line: Line, piece: &Piece) -> bool {
        piece.outline.extent(line.normal).1 > line.offset + 4.0 * self.blade.tolerance
    }

    /// Of these lines, the one with the most of the piece ahead of it, and that area.
    fn deepest(&self, lines: impl IntoIterator<Item = Line>, piece: &Piece) -> Option<(Line, f64)> {
        let lines = lines.into_iter().filter(|&line| self.takes_something(line, piece));
        lines.map(|line| (line, piece.outline.ahead(line).area())).max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// A large offcut comes off first, so that it stays whole. Then the parts are parted, and last each is trimmed.
    fn next_split(&self, piece: &Piece) -> Option<Split> {
        let members = &piece.members;
        let trimming = |(line, _): (Line, f64)| Split { line, behind: members.clone(), ahead: Vec::new() };
        let around = Line::around(members.iter().map(|&member| self.parts[member].bounds()).reduce(Bounds::union)?);
        if let Some(offcut) = self.deepest(around, piece).filter(|offcut| offcut.1 >= self.large_offcut)
            && members.len() > 1
        {
            return Some(trimming(offcut));
        }
        if let [lone] = members[..] {
            // A saw cannot follow a curve, and leaves that side square.
            let side = self.deepest(self.parts[lone].straight_sides(), piece);
            return side.or_else(|| self.deepest(around, piece)).map(trimming);
        }
        let choices = self.blade.splits_along(self.parts, members).filter(Split::parts_them).take(MOST_CHOICES);
        let best = choices.map(|split| (self.finished_length(&split), split)).max_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|best| best.1).or_else(|| self.blade.any_split(self.parts, members))
    }

    /// How much of the parts' outlines a cut makes.
    fn finished_length(&self, split: &Split) -> f64 {
        let along = |members: &[usize], line: Line| -> f64 {
            members.iter().map(|&member| self.parts[member].length_along(line, 4.0 * self.blade.tolerance)).sum()
        };
        along(&split.behind, split.line) + along(&split.ahead, split.line.advanced(self.blade.kerf))
    }

    /// Makes a cut, and returns the pieces that hold parts, the one to go on with last.
    fn cut(&mut self, Split { line, behind, ahead }: Split, piece: &Piece) -> Vec<Piece> {
        let stage = match piece.freed_by.map(|(index, earlier)| (self.list.cuts[index].stage, earlier)) {
            Some((stage @ 1.., earlier)) => stage + usize::from(!line.is_parallel_to(earlier)),
            _ => 1,
        };
        let freed_by = Some(self.note_cut(line, piece, stage));
        let mut pieces = Vec::new();
        let beyond = piece.outline.ahead(line.advanced(self.blade.kerf));
        if !ahead.is_empty() {
            pieces.push(Piece { outline: beyond, members: ahead, freed_by });
        } else if beyond.area() > 0.0 {
            self.list.waste.push(beyond);
        }
        pieces.push(Piece { outline: piece.outline.behind(line), members: behind, freed_by });
        pieces
    }

    /// Lists the middle of the kerf, from where the blade meets the piece to where it leaves it.
    fn note_cut(&mut self, line: Line, piece: &Piece, stage: usize) -> (usize, Line) {
        let kerf = piece.outline.ahead(line).behind(line.advanced(self.blade.kerf + self.blade.tolerance));
        let direction = Point::new(-line.normal.y, line.normal.x);
        let (start, end) = kerf.extent(direction);
        let middle = line.normal * (line.offset + self.blade.kerf / 2.0);
        let mut ends = [start, end].map(|along| middle + direction * along);
        ends.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let parent = piece.freed_by.map_or(-1, |(index, _)| index as i64);
        self.list.cuts.push(Cut { from: ends[0], to: ends[1], stage, parent });
        (self.list.cuts.len() - 1, line)
    }
}
