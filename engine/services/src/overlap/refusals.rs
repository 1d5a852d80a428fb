//! Honouring vetoes in an overlap.
//!
//! Asking is dear, so it is done about the pose that a move is about to take, and about every item once nothing
//! overlaps. Each refusal is sounded out and kept as a barrier, which later moves avoid without asking.

use super::Overlap;
use super::descent::{Best, Hit};
use super::doubt::{Doubt, MoveKind};
use super::survey::Site;
use crate::vetoes::{Sounding, follow_penalty};
use crate::{Item, Nest, Vetoes};
use marquetry_geometry::{Bounds, Penetration, Vector};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::rc::Rc;

/// Of the audits that could show an item only its kin, one in this many shows it all.
const FULL_AUDITS: u64 = 16;
/// A move of less than this share of the mean size seldom changes what a rule about other items says.
const SHORT_MOVE: f64 = 0.5;
/// A barrier that depends on the other items lasts for this many moves per item.
const PASSING_MOVES: u64 = 200;
/// Sounding for such barriers may ask about this many poses per move.
const SOUNDINGS_PER_MOVE: i64 = 1;
/// The depth of a refusal that shows no way out, as a share of the mean size.
const BLIND_DEPTH: f64 = 0.3;

pub(super) struct Refusals {
    vetoes: Option<Rc<dyn Vetoes>>,
    is_on: bool,
    doubt: Doubt,
    /// By part.
    kins: Vec<Option<usize>>,
    /// A rule mostly takes as long as the nest is large. So an item is shown only its kin, until that misses a refusal.
    shows_only_kin: bool,
    audits: u64,
    /// The items that a rule about other items refuses. They are not shown, or one that strays would get all refused.
    outcasts: FxHashSet<usize>,
    /// By part: whether a rule has looked at the other items to judge it.
    reads_nest: Vec<bool>,
    /// Whether an item is judged against those before it rather than all others. Decided at the first load.
    by_order: Option<bool>,
    /// Whether every item has been asked about since the last change.
    is_audited: bool,
    /// The sheets without items.
    blank: Option<Rc<RefCell<Nest>>>,
    /// The items but one, until the next change.
    others: Option<(usize, Rc<RefCell<Nest>>)>,
    moves: u64,
    credit: i64,
}

impl Refusals {
    pub fn new(part_count: usize) -> Self {
        Self {
            vetoes: None,
            is_on: false,
            doubt: Doubt::default(),
            kins: vec![None; part_count],
            shows_only_kin: false,
            audits: 0,
            outcasts: FxHashSet::default(),
            reads_nest: vec![false; part_count],
            by_order: None,
            is_audited: false,
            blank: None,
            others: None,
            moves: 0,
            credit: 0,
        }
    }

    pub fn heed(&mut self, vetoes: Rc<dyn Vetoes>) {
        self.kins = (0..self.kins.len()).map(|part| vetoes.kin(part)).collect();
        self.shows_only_kin = self.kins.iter().any(Option::is_some);
        self.vetoes = Some(vetoes);
        self.wake();
    }

    /// A check joins the vetoes once it has refused a layout.
    fn wake(&mut self) {
        let is_on = self.vetoes.as_ref().is_some_and(|vetoes| !vetoes.is_idle());
        self.is_audited &= is_on == self.is_on;
        self.is_on = is_on;
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.is_on
    }

    #[inline]
    pub fn note_change(&mut self) {
        self.is_audited = false;
        self.others = None;
    }

    fn show(&mut self, by_order: bool, only_kin: bool) {
        self.by_order = Some(by_order);
        self.shows_only_kin = only_kin;
        self.note_change();
    }

    fn cast_out(&mut self, index: usize, is_out: bool) {
        let is_news = if is_out { self.outcasts.insert(index) } else { self.outcasts.remove(&index) };
        if is_news && self.others.as_ref().is_some_and(|(left_out, _)| *left_out != index) {
            self.others = None;
        }
    }

    /// For when items are replaced or change their indices.
    pub fn forget_outcasts(&mut self) {
        self.outcasts.clear();
        self.note_change();
    }

    pub fn note_new_sheets(&mut self) {
        self.blank = None;
        self.forget_outcasts();
    }
}

impl Overlap {
    fn reads_nest(&self, item: &Item) -> bool {
        self.refusals.reads_nest[self.part_of(item)]
    }

    fn kin_of(&self, item: &Item) -> Option<usize> {
        self.refusals.kins[self.part_of(item)]
    }

    /// How far from allowed each of these poses of item `index` is.
    fn ask(&mut self, index: usize, candidates: &[Item]) -> Vec<f64> {
        let Some(vetoes) = self.refusals.vetoes.clone() else { return vec![0.0; candidates.len()] };
        if !self.reads_nest(&candidates[0]) {
            let verdict = vetoes.judge(&self.blank_nest(), candidates);
            if !verdict.read_nest {
                return verdict.distances;
            }
            let part = self.part_of(&candidates[0]);
            self.refusals.reads_nest[part] = true;
        }
        vetoes.judge(&self.nest_without(index), candidates).distances
    }

    fn distance(&mut self, index: usize, item: Item) -> f64 {
        self.ask(index, &[item])[0]
    }

    fn blank_nest(&mut self) -> Rc<RefCell<Nest>> {
        let stocks = self.sheets.iter().map(|sheet| sheet.stock);
        self.refusals
            .blank
            .get_or_insert_with(|| Rc::new(Nest::of_sheets(self.problem.clone(), self.lookup.clone(), stocks).into()))
            .clone()
    }

    fn nest_without(&mut self, index: usize) -> Rc<RefCell<Nest>> {
        if let Some((_, nest)) = self.refusals.others.as_ref().filter(|(left_out, _)| *left_out == index) {
            return nest.clone();
        }
        let mut nest =
            Nest::of_sheets(self.problem.clone(), self.lookup.clone(), self.sheets.iter().map(|sheet| sheet.stock));
        let count = if self.refusals.by_order == Some(true) { index } else { self.items.len() };
        let kin = self.kin_of(&self.items[index]).filter(|_| self.refusals.shows_only_kin);
        for (other, item) in self.items[..count].iter().enumerate() {
            if other != index && (kin.is_none() || self.kin_of(item) == kin) && !self.refusals.outcasts.contains(&other)
            {
                nest.place(*item);
            }
        }
        self.refusals.others.insert((index, Rc::new(nest.into()))).1.clone()
    }

    /// A rule such as "to the right of all so far" passes a layout only if each item meets just those before it.
    pub(super) fn learn_order(&mut self) {
        self.refusals.wake();
        if !self.refusals.is_on || self.refusals.by_order.is_some() || self.items.is_empty() {
            return;
        }
        let only_kin = self.refusals.shows_only_kin;
        let mut passes = |&(by_order, only_kin): &(bool, bool)| {
            self.refusals.show(by_order, only_kin);
            (0..self.items.len()).all(|index| self.distance(index, self.items[index]) == 0.0)
        };
        // If the layout passes in no way, it is one that has yet to be mended.
        let ways = [(false, only_kin), (false, false), (true, false)];
        let (by_order, only_kin) = ways.into_iter().skip(usize::from(!only_kin)).find(&mut passes).unwrap_or(ways[0]);
        self.refusals.show(by_order, only_kin);
    }

    /// If nothing overlaps, asks about every item, so that a total of zero means that all are allowed.
    pub fn audit(&mut self) {
        if self.refusals.vetoes.is_none() || self.overlapping().next().is_some() {
            return;
        }
        self.refusals.wake();
        if self.refusals.is_on && !self.refusals.is_audited {
            let has_passed = self.review_all();
            if has_passed && self.refusals.shows_only_kin {
                if self.refusals.audits.is_multiple_of(FULL_AUDITS) {
                    self.refusals.shows_only_kin = false;
                    self.refusals.note_change();
                    self.refusals.shows_only_kin = self.review_all();
                }
                self.refusals.audits += 1;
            }
            self.refusals.is_audited = true;
        }
    }

    /// True if no item is refused. Those whose rules read the nest join it one by one, the likeliest first, so that
    /// the blame falls on the few that stray.
    fn review_all(&mut self) -> bool {
        let is_related = |&index: &usize| self.reads_nest(&self.items[index]) && !self.items[index].locked;
        let (mut related, mut doubted): (Vec<usize>, Vec<usize>) = (0..self.items.len()).partition(is_related);
        if self.refusals.by_order != Some(true) {
            let remoteness = self.remoteness();
            related.sort_by(|&a, &b| remoteness[a].total_cmp(&remoteness[b]));
        }
        self.refusals.forget_outcasts();
        self.refusals.outcasts.extend(&related);
        for index in related {
            let is_allowed = self.distance(index, self.items[index]) == 0.0;
            self.refusals.cast_out(index, !is_allowed);
            doubted.extend((!is_allowed).then_some(index));
        }
        doubted.into_iter().filter(|&index| self.review(index)).count() == 0
    }

    /// By item: how far it lies from the middle of its kin, as if the sheets lay far apart in a row.
    fn remoteness(&self) -> Vec<f64> {
        let stride = 4.0
            * self.sheets.iter().map(|sheet| self.problem.stock_bounds(sheet.stock).longer_side()).fold(0.0, f64::max);
        let place = |item: &Item| item.at.to_vector() + Vector::new(stride * f64::from(item.sheet), 0.0);
        let mut sums: FxHashMap<usize, (Vector, f64)> = FxHashMap::default();
        for (item, kin) in self.items.iter().filter_map(|item| Some((item, self.kin_of(item)?))) {
            let (sum, count) = sums.entry(kin).or_default();
            *sum = *sum + place(item);
            *count += 1.0;
        }
        let from_middle = |item: &Item| {
            let (sum, count) = sums[&self.kin_of(item)?];
            Some((place(item) - sum * count.recip()).length())
        };
        self.items.iter().map(|item| from_middle(item).unwrap_or(0.0)).collect()
    }

    /// Asks about an item where it lies, and records the answer among its overlaps. True if it is refused.
    pub(super) fn review(&mut self, index: usize) -> bool {
        let item = self.items[index];
        if item.locked {
            return false;
        }
        let distance = self.distance(index, item);
        self.refusals.cast_out(index, distance > 0.0 && self.reads_nest(&item));
        if distance == 0.0 {
            self.barriers.forget_around(&item, self.problem.touch);
            if self.is_self_hit(index) {
                self.shift(index, item);
            }
            return false;
        }
        let way_out = self.followed(index, item, distance).map(|allowed| allowed.at - item.at);
        if way_out.is_none() && !self.is_barred(&item) {
            self.sound_out(index, item);
        }
        self.find_hits(index, &item);
        if way_out.is_some() || !self.is_barred(&item) {
            let blind = Penetration { depth: BLIND_DEPTH * self.problem.mean_size, exit: Vector::default() };
            let along = |way: Vector| Penetration { depth: way.length(), exit: way * way.length().recip() };
            let penetration = way_out.filter(|way| way.length() > 0.0).map_or(blind, along);
            self.hits.push(Hit { other: index as u32, penetration });
        }
        self.shift_to_hits(index, item);
        true
    }

    pub(super) fn is_self_hit(&self, index: usize) -> bool {
        self.overlaps[index].iter().any(|overlap| overlap.0.other as usize == index)
    }

    fn is_barred(&self, item: &Item) -> bool {
        self.barrier_depth(item).depth > self.problem.touch
    }

    /// The allowed pose that a penalty leads to.
    fn followed(&mut self, index: usize, item: Item, distance: f64) -> Option<Item> {
        let room = self.room_for(index, item.variant, item.sheet as usize)?;
        let reached = follow_penalty(item, distance, room, self.problem.touch, &mut |items| self.ask(index, items))?;
        Some(self.snapped(index, reached, room))
    }

    /// Finds how far the refusal of this pose goes, and keeps that as a barrier.
    fn sound_out(&mut self, index: usize, item: Item) {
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
