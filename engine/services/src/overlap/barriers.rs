//! What vetoes have been found to refuse, as boxes of positions. The search treats them as it does keep-outs.

use super::Overlap;
use crate::vetoes::SIDES;
use crate::{Item, VariantId};
use marquetry_geometry::{Bounds, Penetration, Point, Vector};
use rustc_hash::FxHashMap;

/// For one variant on one sheet. The oldest gives way.
const MOST_BARRIERS: usize = 64;

#[derive(Default)]
pub(super) struct Barriers {
    by_site: FxHashMap<(VariantId, u32), Vec<Barrier>>,
    has_passing: bool,
}

struct Barrier {
    bounds: Bounds,
    /// A refusal that depends on the other items passes as they move: it is forgotten at this count of moves.
    until: Option<u64>,
}

impl Barriers {
    pub fn add(&mut self, item: &Item, bounds: Bounds, until: Option<u64>) {
        let barriers = self.by_site.entry((item.variant, item.sheet)).or_default();
        if barriers.len() == MOST_BARRIERS {
            barriers.remove(0);
        }
        barriers.push(Barrier { bounds, until });
        self.has_passing |= until.is_some();
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.by_site.is_empty()
    }

    pub fn boxes(&self, variant: VariantId, sheet: u32) -> impl Iterator<Item = Bounds> {
        self.by_site.get(&(variant, sheet)).into_iter().flatten().map(|barrier| barrier.bounds)
    }

    /// Into the box in which the item lies deepest. Outside them all, the depth is at most minus the distance.
    /// A way out counts only if it ends in `room`; without any, the depth is `blind_depth`.
    fn signed_penetration(&self, item: &Item, room: Bounds, blind_depth: f64) -> Penetration {
        let to_walls = ways_out(room, item.at);
        let into = |bounds: Bounds| {
            let ways = ways_out(bounds, item.at);
            let open = (0..4).filter(|&side| ways[side] <= to_walls[side].max(0.0));
            match open.min_by(|&a, &b| ways[a].total_cmp(&ways[b])) {
                Some(side) => Penetration { depth: ways[side], exit: SIDES[side] },
                None => Penetration { depth: blind_depth, exit: Vector::default() },
            }
        };
        let deepest = self.boxes(item.variant, item.sheet).map(into).max_by(|a, b| a.depth.total_cmp(&b.depth));
        deepest.unwrap_or(Penetration::FAR)
    }

    /// For an item that has proved to be allowed.
    pub fn forget_around(&mut self, item: &Item, touch: f64) {
        if let Some(barriers) = self.by_site.get_mut(&(item.variant, item.sheet)) {
            barriers.retain(|barrier| ways_out(barrier.bounds, item.at).iter().any(|&way| way <= touch));
        }
    }

    pub fn forget_passing(&mut self) {
        self.forget_passed(u64::MAX);
    }

    pub fn forget_passed(&mut self, moves: u64) {
        if self.has_passing {
            self.by_site.retain(|_, barriers| {
                barriers.retain(|barrier| barrier.until.is_none_or(|until| moves < until));
                !barriers.is_empty()
            });
            self.has_passing = self.by_site.values().flatten().any(|barrier| barrier.until.is_some());
        }
    }
}

impl Overlap {
    #[inline]
    pub(super) fn barrier_depth(&self, item: &Item) -> Penetration {
        if self.barriers.is_empty() {
            return Penetration::FAR;
        }
        let room = self.room(item.variant, item.sheet as usize).unwrap_or(Bounds::around([item.at]));
        // Barriers are `touch` too wide, so a way out may end that far beyond a wall.
        self.barriers.signed_penetration(item, room.grown(self.problem.touch), self.problem.mean_size)
    }
}

/// Towards each of [`SIDES`].
fn ways_out(bounds: Bounds, at: Point) -> [f64; 4] {
    [at.x - bounds.min.x, at.y - bounds.min.y, bounds.max.x - at.x, bounds.max.y - at.y]
}
