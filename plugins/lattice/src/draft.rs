//! One sheet in the making, and its way into a layout.

use crate::kinds::Kind;
use marquetry_sdk::{Engine, Layout, Nest, Placement, Pose, Result, Stock};

/// Gaps are sought only among this many of the latest parts, which keeps a long roll fast.
const MOST_SEARCHED: usize = 3000;

pub struct Draft<'a> {
    engine: &'a Engine,
    kinds: &'a [Kind],
    pub stock: Stock,
    /// Kinds and their poses.
    pub placed: Vec<(usize, Pose)>,
    /// By kind.
    pub counts: Vec<usize>,
    /// The same sheet for the engine, with the first copies of each kind standing in for the real ones.
    pub nest: Nest,
}

impl<'a> Draft<'a> {
    pub fn new(engine: &'a Engine, kinds: &'a [Kind], detail: f64, stock: Stock) -> Result<Self> {
        let nest = engine.new_nest(detail)?;
        if nest.sheets()?.is_empty() {
            nest.open_sheet(stock.index)?;
        }
        Ok(Self { engine, kinds, stock, placed: Vec::new(), counts: vec![0; kinds.len()], nest })
    }

    /// A copy with more parts, whose poses are known to be legal.
    pub fn with(&self, kind: usize, poses: &[Pose]) -> Result<Self> {
        let mut copy =
            Self { placed: self.placed.clone(), counts: self.counts.clone(), nest: self.nest.copy()?, ..*self };
        poses.iter().try_for_each(|&pose| copy.add(kind, pose))?;
        if let Some(first) = copy.placed.len().checked_sub(MOST_SEARCHED).filter(|_| !poses.is_empty()) {
            copy.nest.close_before(0, copy.nest.placements(0)?[first].bounds.left)?;
        }
        Ok(copy)
    }

    /// Adds copies, leftmost first, until it has `wanted` or no more fit.
    pub fn top_up(&mut self, kind: usize, wanted: usize) -> Result<()> {
        while self.counts[kind] < wanted && self.engine.spend(0)? {
            let candidates = self.nest.candidates(self.kinds[kind].part.index, 0)?;
            let Some(best) = candidates.iter().min_by_key(|candidate| self.rank(candidate)) else { break };
            self.add(kind, best.pose)?;
        }
        Ok(())
    }

    /// The right end, then the bottom, rounded so that noise decides nothing.
    fn rank(&self, candidate: &Placement) -> [i64; 2] {
        [candidate.bounds.right, candidate.bounds.bottom]
            .map(|edge| (edge / (16.0 * self.stock.tolerance)).round() as i64)
    }

    fn add(&mut self, kind: usize, pose: Pose) -> Result<()> {
        self.nest.place(Placement {
            part: self.kinds[kind].part_of(self.counts[kind]),
            pose,
            ..Placement::default()
        })?;
        self.placed.push((kind, pose));
        self.counts[kind] += 1;
        Ok(())
    }

    /// The x at which its parts end.
    pub fn end(&self) -> Result<f64> {
        Ok(self.nest.used_bounds(0)?.map_or(self.stock.bounds.left, |used| used.right))
    }
}

/// Writes drafts into a layout, handing out the copies of each kind in order.
pub struct Dealer {
    pub layout: Layout,
    pub dealt: Vec<usize>,
}

impl Dealer {
    /// Copies of a draft stay one sheet for as long as they hold the same parts.
    pub fn deal(&mut self, draft: &Draft, copies: usize) -> Result<()> {
        let mut runs: Vec<(Vec<usize>, usize)> = Vec::new();
        for _ in 0..copies {
            let next = |&(kind, _): &(usize, Pose)| {
                self.dealt[kind] += 1;
                draft.kinds[kind].part_of(self.dealt[kind] - 1)
            };
            let parts: Vec<usize> = draft.placed.iter().map(next).collect();
            match runs.last_mut() {
                Some((same, count)) if *same == parts => *count += 1,
                _ => runs.push((parts, 1)),
            }
        }
        for (parts, count) in runs {
            let sheet = self.layout.add_sheet(draft.stock.index, count)?;
            parts.iter().zip(&draft.placed).try_for_each(|(&part, &(_, pose))| self.layout.add(sheet, part, pose))?;
        }
        Ok(())
    }
}
