//! The veto's quick test. It knows only the cuts that run along a part, which are the ones that waste nothing.

use super::convex::{Convex, Line};
use super::separation::{Blade, Side};
use fixedbitset::FixedBitSet;

/// The parts of a sheet, and how each cut along one of them divides them all.
#[derive(Default)]
pub struct Lines {
    blade: Blade,
    parts: Vec<Convex>,
    /// In the order of their parts.
    divisions: Vec<Division>,
}

struct Division {
    line: Line,
    /// The part that it runs along.
    along: usize,
    /// By part.
    crossed: FixedBitSet,
    ahead: FixedBitSet,
}

impl Division {
    fn new(blade: Blade, line: Line, along: usize, parts: &[Convex]) -> Self {
        let mut division = Self { line, along, crossed: FixedBitSet::new(), ahead: FixedBitSet::new() };
        parts.iter().enumerate().for_each(|(index, part)| division.note(index, blade.side(line, part)));
        division
    }

    fn note(&mut self, part: usize, side: Option<Side>) {
        if self.crossed.len() <= part {
            let capacity = (part + 1).next_multiple_of(64);
            self.crossed.grow(capacity);
            self.ahead.grow(capacity);
        }
        self.crossed.set(part, side.is_none());
        self.ahead.set(part, side == Some(Side::Ahead));
    }
}

impl Lines {
    pub fn new(blade: Blade) -> Self {
        Self { blade, ..Self::default() }
    }

    pub fn blade(&self) -> Blade {
        self.blade
    }

    /// Keeps the first parts. What is noted of the others stays, but is not read before it is written again.
    pub fn truncate(&mut self, count: usize) {
        self.parts.truncate(count);
        self.divisions.truncate(self.divisions.partition_point(|division| division.along < count));
    }

    pub fn add(&mut self, part: Convex) {
        let index = self.parts.len();
        for division in &mut self.divisions {
            division.note(index, self.blade.side(division.line, &part));
        }
        self.parts.push(part);
        let own = self.parts[index].tangents().map(|line| Division::new(self.blade, line, index, &self.parts));
        self.divisions.extend(own);
    }

    /// Whether cuts along the parts can free a newcomer from them all. Whatever is cut away from it holds only parts
    /// that could be freed before it came, so only its own piece has to be followed.
    pub fn can_free(&self, newcomer: &Convex) -> bool {
        let mut on_its_piece = FixedBitSet::with_capacity(self.parts.len());
        on_its_piece.insert_range(..);
        let own = newcomer.tangents().map(|line| Division::new(self.blade, line, self.parts.len(), &self.parts));
        let own: Vec<Division> = own.collect();
        let mut unmade: Vec<(&Division, Side)> = (own.iter().chain(self.divisions.iter().rev()))
            .filter_map(|division| Some((division, self.blade.side(division.line, newcomer)?)))
            .collect();
        while !on_its_piece.is_clear() {
            let before = unmade.len();
            unmade.retain(|(division, side)| {
                let is_blocked = !division.crossed.is_disjoint(&on_its_piece);
                match side {
                    _ if is_blocked => {}
                    Side::Behind => on_its_piece.difference_with(&division.ahead),
                    Side::Ahead => on_its_piece.intersect_with(&division.ahead),
                }
                is_blocked
            });
            if unmade.len() == before {
                return false;
            }
        }
        true
    }
}
