//! Asking the vetoes about moves, and learning from what they refuse.

use super::Overlap;
use super::descent::Best;
use super::doubt::MoveKind;
use super::survey::Site;
use crate::Item;
use crate::vetoes::{Sounding, follow_penalty};
use marquetry_geometry::Bounds;

/// A move of less than this share of the mean size seldom changes what a rule about other items says.
const SHORT_MOVE: f64 = 0.5;
/// A barrier that depends on the other items lasts for this many moves per item.
const PASSING_MOVES: u64 = 200;
/// Sounding for such barriers may ask about this many poses per move.
const SOUNDINGS_PER_MOVE: i64 = 1;

impl Overlap {
    pub(super) fn is_barred(&self, item: &Item) -> bool {
        self.barrier_depth(item).depth > self.problem.touch
    }

    /// The allowed pose that a penalty leads to.
    pub(super) fn followed(&mut self, index: usize, item: Item, distance: f64) -> Option<Item> {
        let room = self.room_for(index, item.variant, item.sheet as usize)?;
        let reached = follow_penalty(item, distance, room, self.problem.touch, &mut |items| self.ask(index, items))?;
        Some(self.snapped(index, reached, room))
    }

    /// Finds how far the refusal of this pose goes, and keeps that as a barrier.
    pub(super) fn sound_out(&mut self, index: usize, item: Item) {
        let problem = self.problem.clone();
        let whole_stock = problem.stock_bounds(self.stock(item.sheet as usize));
        let Some(room) = problem.room(problem.variant(item.variant).bounds, whole_stock) else { return };
        let size = problem.mean_size;
        let is_passing = self.reads_nest(&item);
        let sounding = if is_passing {
            Sounding { first_step: size / 32.0, growth: 2.5, batches: 3, batch_size: 3, precision: size / 100.0 }
        } else {
            // The steps are short, since a part that nearly fills an allowed area has only a thin band of poses there.
            Sounding {
                first_step: size / 100.0,
                growth: 1.016,
                batches: 10,
                batch_size: 16,
                precision: problem.touch / 4.0,
            }
        };
        let mut asked = 0;
        let bounds = sounding.refused_box(item, room, &mut |items| {
            asked += items.len() as i64;
            self.ask(index, items)
        });
        self.refusals.credit -= if is_passing { asked } else { asked / 8 };
        // A box around an allowed pose has missed something, as rays do where only small spots are allowed.
        let own = self.items[index];
        let holds_own = (own.variant, own.sheet) == (item.variant, item.sheet) && bounds.contains(own.at);
        // And if the item is refused where it lies too, without being known to, some other item may be to blame.
        let is_outcast = self.refusals.outcasts.contains(&index);
        if holds_own && own != item && ((is_passing && !is_outcast) || self.distance(index, own) == 0.0) {
            return;
        }
        let until = is_passing.then(|| self.refusals.moves + PASSING_MOVES * self.items.len() as u64);
        // An item may lie `touch` deep in a barrier unnoticed, and must be allowed there.
        self.barriers.add(&item, bounds.grown(1.01 * problem.touch), until);
    }

    pub(super) fn forget_passed_barriers(&mut self) {
        self.barriers.forget_passed(self.refusals.moves);
    }

    fn kind_of_move(&self, index: usize, next: &Item) -> MoveKind {
        let current = &self.items[index];
        if current.sheet != next.sheet {
            return MoveKind::ToAnotherSheet;
        }
        let bounds = self.problem.bounds(next);
        if self.kin_bounds(index, next.sheet).is_some_and(|covered| covered.union(bounds) == covered) {
            return MoveKind::AmongKin;
        }
        let is_short =
            current.variant == next.variant && current.at.distance(next.at) < SHORT_MOVE * self.problem.mean_size;
        if is_short { MoveKind::Short } else { MoveKind::Far }
    }

    /// Around the rest of the item's kin on that sheet.
    fn kin_bounds(&self, index: usize, sheet: u32) -> Option<Bounds> {
        let kin = self.kin_of(&self.items[index])?;
        let is_shown = |other: usize| other != index && !self.refusals.outcasts.contains(&other);
        let members =
            self.items.iter().enumerate().filter(|(_, other)| other.sheet == sheet && self.kin_of(other) == Some(kin));
        let bounds = members.filter(|&(other, _)| is_shown(other)).map(|(_, member)| self.problem.bounds(member));
        Some(bounds.reduce(Bounds::union)?.grown(self.problem.touch))
    }

    /// What is worth surveying of a site: mostly only where the item's kin lies, if moves beyond are often refused.
    pub(super) fn near_kin(&mut self, index: usize, site: Site) -> Bounds {
        if !self.reads_nest(&self.items[index]) || self.refusals.doubt.is_worth_trying(MoveKind::Far) {
            return site.area;
        }
        let own = self.problem.variant(site.variant).bounds;
        let within = |kin: Bounds| Bounds { min: kin.min - own.min.to_vector(), max: kin.max - own.max.to_vector() };
        let near = self.kin_bounds(index, site.sheet as u32).map(|kin| within(kin).intersection(site.area));
        near.filter(|near| !near.is_empty()).unwrap_or(site.area)
    }

    pub(super) fn may_change_sheets(&mut self) -> bool {
        !self.refusals.is_on || self.refusals.doubt.is_worth_trying(MoveKind::ToAnotherSheet)
    }

    /// Whether this move of item `index` is one to ask about.
    pub(super) fn is_doubtful(&mut self, index: usize, next: &Item) -> bool {
        const MOST_CREDIT: i64 = 5000;
        self.refusals.moves += 1;
        self.refusals.credit = (self.refusals.credit + SOUNDINGS_PER_MOVE).min(MOST_CREDIT);
        let kind = self.kind_of_move(index, next);
        self.refusals.doubt.is_due(kind) || self.is_barred(next)
    }

    /// The pose that item `index` may take of this wish: itself, or one nearby that costs less than `staying`.
    /// The item's weights are in focus.
    pub(super) fn granted(&mut self, index: usize, wish: Item, staying: Best) -> Option<Item> {
        if self.is_barred(&wish) {
            // The barrier is in the pose's cost. But one item in the wrong place would get those that are tied to it
            // refused as well.
            return (!self.reads_nest(&wish)).then_some(wish);
        }
        let distance = self.distance(index, wish);
        let kind = self.kind_of_move(index, &wish);
        self.refusals.doubt.note(kind, distance > 0.0);
        if distance == 0.0 {
            return Some(wish);
        }
        if let Some(allowed) = self.followed(index, wish, distance) {
            self.find_hits(index, &allowed);
            return (self.cost() < staying.cost).then_some(allowed);
        }
        if self.refusals.credit < 0 {
            return None;
        }
        self.sound_out(index, wish);
        let room = self.room_for(index, wish.variant, wish.sheet as usize)?;
        let mut best = staying;
        self.find_hits(index, &wish);
        self.descend(index, wish, room, &mut best);
        let is_new = best.cost < staying.cost && best.item != wish && !self.is_barred(&best.item);
        (is_new && self.distance(index, best.item) == 0.0).then_some(best.item)
    }

    pub(super) fn take_granted(&mut self, index: usize, item: Item) {
        self.shift(index, item);
        self.refusals.cast_out(index, false);
    }

    /// Whether a rule about the other items refuses this one where it lies.
    pub(super) fn is_parted_from_others(&mut self, index: usize) -> bool {
        let item = self.items[index];
        self.refusals.is_on && self.distance(index, item) > 0.0 && self.reads_nest(&item)
    }
}
