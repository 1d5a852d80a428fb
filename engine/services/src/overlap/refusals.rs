//! Putting an overlap's items to the vetoes.
//!
//! Asking is dear, so it is done about the pose that a move is about to take (`grants`), and about every item once nothing
//! overlaps (`audit`). Each refusal is sounded out and kept as a barrier, which later moves avoid without asking.

use super::Overlap;
use super::doubt::Doubt;
use crate::{Item, Nest, Vetoes};
use rustc_hash::FxHashSet;
use std::cell::RefCell;
use std::rc::Rc;

pub(super) struct Refusals {
    pub vetoes: Option<Rc<dyn Vetoes>>,
    pub is_on: bool,
    pub doubt: Doubt,
    /// By part.
    kins: Vec<Option<usize>>,
    /// A rule mostly takes as long as the nest is large. So an item is shown only its kin, until that misses a refusal.
    pub shows_only_kin: bool,
    pub audits: u64,
    /// The items that a rule about other items refuses. They are not shown, or one that strays would get all refused.
    pub outcasts: FxHashSet<usize>,
    /// By part: whether a rule has looked at the other items to judge it.
    reads_nest: Vec<bool>,
    /// Whether an item is judged against those before it rather than all others. Decided at the first load.
    pub by_order: Option<bool>,
    /// Whether every item has been asked about since the last change.
    pub is_audited: bool,
    /// The sheets without items.
    blank: Option<Rc<RefCell<Nest>>>,
    /// The items but one, until the next change.
    others: Option<(usize, Rc<RefCell<Nest>>)>,
    pub moves: u64,
    pub credit: i64,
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
    pub fn wake(&mut self) {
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

    pub fn show(&mut self, by_order: bool, only_kin: bool) {
        self.by_order = Some(by_order);
        self.shows_only_kin = only_kin;
        self.note_change();
    }

    pub fn cast_out(&mut self, index: usize, is_out: bool) {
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
    pub(super) fn reads_nest(&self, item: &Item) -> bool {
        self.refusals.reads_nest[self.part_of(item)]
    }

    pub(super) fn kin_of(&self, item: &Item) -> Option<usize> {
        self.refusals.kins[self.part_of(item)]
    }

    /// How far from allowed each of these poses of item `index` is.
    pub(super) fn ask(&mut self, index: usize, candidates: &[Item]) -> Vec<f64> {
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

    pub(super) fn distance(&mut self, index: usize, item: Item) -> f64 {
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
}
