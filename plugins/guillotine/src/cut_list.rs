//! The tree of cuts that frees a sheet's parts, in sawing order.

use crate::saw::{Rect, Saw};
use marquetry_sdk::{Cut, Point};

/// An offcut of this share of the panel is worth an extra cut.
pub const LARGE_OFFCUT: f64 = 0.1;

#[derive(Debug, Default)]
pub struct CutList {
    pub cuts: Vec<Cut>,
    /// What is left beside the parts and the kerfs, edge trims aside.
    pub waste: Vec<Rect>,
}

/// A piece on the saw's table.
struct Piece {
    rect: Rect,
    members: Vec<usize>,
    /// The axis that its cuts divide.
    axis: usize,
    stage: usize,
    freed_by: Option<usize>,
}

impl CutList {
    /// `None` if the saw cannot free the parts. A roll's right side is infinite.
    pub fn plan(saw: &Saw, panel: Rect, margin: f64, parts: &[Rect]) -> Option<Self> {
        let used = parts.iter().copied().reduce(|a, b| Rect {
            min: [0, 1].map(|axis| a.min[axis].min(b.min[axis])),
            max: [0, 1].map(|axis| a.max[axis].max(b.max[axis])),
        })?;
        let axes =
            saw.first_axes.iter().filter(|&&axis| saw.jam_from(parts, (0..parts.len()).collect(), axis).is_none());
        let ways = axes.flat_map(|&axis| [(axis, false), (axis, true)]).map(|(axis, part_off)| {
            let mut list = Self::default();
            let rect = list.trim(saw, panel, margin, used, axis, part_off);
            let whole = Piece { rect, members: (0..parts.len()).collect(), axis, stage: 1, freed_by: list.last_cut() };
            let mut pending = vec![whole];
            while let Some(piece) = pending.pop() {
                pending.extend(list.divide(saw, parts, piece).into_iter().rev());
            }
            list
        });
        let rank = |list: &Self| {
            let largest = list.waste.iter().map(|rect| rect.area() / panel.area()).fold(0.0, f64::max);
            let millionths = -(largest * 1e6).round() as i64;
            (if largest >= LARGE_OFFCUT { millionths } else { 0 }, list.cuts.len(), millionths)
        };
        ways.min_by_key(rank)
    }

    fn last_cut(&self) -> Option<usize> {
        self.cuts.len().checked_sub(1)
    }

    /// Trims the edges that parts lie against; any other edge goes with the waste beside it. With `part_off`, the
    /// right edge is trimmed at the last part, which leaves all beyond it in one piece.
    fn trim(&mut self, saw: &Saw, mut panel: Rect, margin: f64, used: Rect, first_axis: usize, part_off: bool) -> Rect {
        for (axis, far) in [(0, true), (0, false), (1, false), (1, true)] {
            let gap = if far { panel.max[axis] - used.max[axis] } else { used.min[axis] - panel.min[axis] };
            let against = gap <= margin + saw.tolerance;
            let parts_off = axis == 0 && far && (part_off || gap.is_infinite());
            let no_later_stage = saw.stages == 1 && !saw.trimming && axis != first_axis;
            if gap > saw.tolerance && (against || parts_off || no_later_stage) {
                let (start, end) = (panel.min[axis], panel.max[axis]);
                let (kerf_start, waste, kept) = match far {
                    true => (used.max[axis], [used.max[axis] + saw.kerf, end], [start, used.max[axis]]),
                    false => (used.min[axis] - saw.kerf, [start, used.min[axis] - saw.kerf], [used.min[axis], end]),
                };
                self.cut(panel, axis, kerf_start + saw.kerf / 2.0, 0, self.last_cut());
                if !against && gap.is_finite() {
                    self.leave(saw, panel.spanning(axis, waste[0], waste[1]));
                }
                panel = panel.spanning(axis, kept[0], kept[1]);
            }
        }
        panel
    }

    /// Makes all the cuts across one piece, and returns the pieces that need more.
    fn divide(&mut self, saw: &Saw, parts: &[Rect], piece: Piece) -> Vec<Piece> {
        let Piece { rect, members, axis, stage, freed_by } = piece;
        let (mut reached, mut latest, mut pieces) = (rect.min[axis], freed_by, Vec::new());
        for band in saw.bands(parts, members, axis) {
            if band.start - reached > 2.0 * saw.tolerance {
                latest = Some(self.cut(rect, axis, band.start - saw.kerf / 2.0, stage, freed_by));
                self.leave(saw, rect.spanning(axis, reached, band.start - saw.kerf));
            }
            if rect.max[axis] - band.end > 2.0 * saw.tolerance {
                latest = Some(self.cut(rect, axis, band.end + saw.kerf / 2.0, stage, freed_by));
            }
            reached = band.end + saw.kerf;
            // A lone part is free once it has been cut to size in both directions.
            if band.members.len() > 1
                || rect.size(1 - axis) - parts[band.members[0]].size(1 - axis) > 4.0 * saw.tolerance
            {
                let rect = rect.spanning(axis, band.start, band.end);
                pieces.push(Piece { rect, members: band.members, axis: 1 - axis, stage: stage + 1, freed_by: latest });
            }
        }
        self.leave(saw, rect.spanning(axis, reached, rect.max[axis]));
        pieces
    }

    fn cut(&mut self, piece: Rect, axis: usize, at: f64, stage: usize, parent: Option<usize>) -> usize {
        let line = piece.spanning(axis, at, at);
        let [from, to] = [line.min, line.max].map(|[x, y]| Point { x, y });
        self.cuts.push(Cut { from, to, stage, parent: parent.map_or(-1, |parent| parent as i64) });
        self.cuts.len() - 1
    }

    fn leave(&mut self, saw: &Saw, waste: Rect) {
        if waste.size(0).min(waste.size(1)) > saw.tolerance {
            self.waste.push(waste);
        }
    }
}
