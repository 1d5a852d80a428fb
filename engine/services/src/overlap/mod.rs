//! The overlap service: layouts whose parts may overlap, and the move that finds one of them a better pose.

mod audit;
mod barriers;
mod descent;
mod doubt;
mod grants;
mod images;
mod moves;
mod refusals;
mod relax;
mod sheets;
mod survey;
mod ties;
mod tuning;
mod weights;

pub use sheets::Snapshot;
pub use tuning::Tuning;

use crate::lookup::Lookup;
use crate::{Item, Problem, Vetoes, Workspace};
use barriers::Barriers;
use descent::Hit;
use images::Images;
use marquetry_geometry::{Penetration, Wall};
use refusals::Refusals;
use relax::Relaxer;
use sheets::OpenSheet;
use std::rc::Rc;
use std::sync::Arc;
use survey::Surveyor;
use weights::Weights;

/// Items on sheets, with the overlap and the weight of each pair.
pub struct Overlap {
    problem: Arc<Problem>,
    workspace: Rc<Workspace>,
    lookup: Rc<Lookup>,
    tuning: Tuning,
    sheets: Vec<OpenSheet>,
    items: Vec<Item>,
    /// Per item: its size factor.
    factors: Vec<f32>,
    /// Per item: what it overlaps, and how much that counts before weights.
    overlaps: Vec<Vec<(Hit, f32)>>,
    /// Every item that overlaps is here once, with some that no longer do, so that a sweep need not look at the rest.
    troubled: Vec<u32>,
    is_troubled: Vec<bool>,
    /// Copies among the items, by part.
    counts: Vec<u32>,
    /// The items that are set down, for each group and each set of grids.
    bonds: Vec<Vec<u32>>,
    images: Images,
    refusals: Refusals,
    barriers: Barriers,
    weights: Weights,
    surveyor: Surveyor,
    relaxer: Relaxer,
    // Kept between moves, so that a move allocates nothing.
    neighbours: Vec<u32>,
    hits: Vec<Hit>,
    best_hits: Vec<Hit>,
    walls: Vec<Wall>,
    order: Vec<u32>,
}

/// Two items that overlap or stray from each other; or one, twice, that lies where its stock or a veto does not allow it.
#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub first: usize,
    pub second: usize,
    /// The way out for `first`.
    pub penetration: Penetration,
    pub weight: f64,
}

/// Takes two items out of a list, without a branch that depends on where they are.
#[inline]
fn drop_items(list: &mut Vec<u32>, [first, second]: [u32; 2]) {
    let mut kept = 0;
    for place in 0..list.len() {
        let item = list[place];
        list[kept] = item;
        kept += usize::from((item != first) & (item != second));
    }
    list.truncate(kept);
}

impl Overlap {
    pub fn new(workspace: Rc<Workspace>) -> Self {
        let (problem, tuning) = (workspace.problem.clone(), Tuning::default());
        let lookup = workspace.lookup(tuning.detail);
        Self {
            surveyor: Surveyor::new(lookup.clone(), tuning.cells),
            counts: vec![0; problem.parts.len()],
            bonds: vec![Vec::new(); problem.ties.bond_count],
            refusals: Refusals::new(problem.parts.len()),
            images: Images::default(),
            barriers: Barriers::default(),
            weights: Weights::new(),
            relaxer: Relaxer::default(),
            sheets: Vec::new(),
            items: Vec::new(),
            factors: Vec::new(),
            overlaps: Vec::new(),
            troubled: Vec::new(),
            is_troubled: Vec::new(),
            neighbours: Vec::new(),
            hits: Vec::new(),
            best_hits: Vec::new(),
            walls: Vec::new(),
            order: Vec::new(),
            problem,
            workspace,
            lookup,
            tuning,
        }
    }

    #[must_use]
    pub fn heeding(mut self, vetoes: Rc<dyn Vetoes>) -> Self {
        self.refusals.heed(vetoes);
        self
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn tuning(&self) -> Tuning {
        self.tuning
    }

    /// If `is_over` before every item has its new polygons, the old outlines stay.
    pub fn tune(&mut self, tuning: Tuning, is_over: &dyn Fn() -> bool) {
        if tuning == self.tuning {
            return;
        }
        let (old_detail, snapshot) = (self.tuning.detail, self.snapshot());
        self.lookup = self.workspace.lookup(tuning.detail);
        // Maps are rough anyway, so a search that moves on to finer outlines keeps those it has.
        if self.items.is_empty() || tuning.cells != self.tuning.cells {
            self.surveyor.reset(self.lookup.clone(), tuning.cells);
        }
        self.tuning = tuning;
        if !self.rebuild_until(&snapshot, is_over) {
            (self.tuning.detail, self.lookup) = (old_detail, self.workspace.lookup(old_detail));
            self.rebuild(&snapshot);
        }
    }

    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// How many copies of a part are not among the items.
    pub fn remaining(&self, part: usize) -> u32 {
        self.problem.job.parts[part].quantity.saturating_sub(self.counts[part])
    }

    /// The sum over overlapping pairs, without weights.
    pub fn total(&self) -> f64 {
        self.amounts().map(f64::from).sum::<f64>() / 2.0 + 0.0
    }

    pub fn overlapping(&self) -> impl Iterator<Item = usize> {
        let overlaps = |item: &usize| self.overlaps.get(*item).is_some_and(|overlaps| !overlaps.is_empty());
        self.troubled.iter().map(|&item| item as usize).filter(overlaps)
    }

    /// Each pair twice.
    fn amounts(&self) -> impl Iterator<Item = f32> {
        self.overlapping().flat_map(|item| &self.overlaps[item]).map(|overlap| overlap.1)
    }

    fn forget_the_untroubled(&mut self) {
        self.troubled.retain(|&item| {
            let overlaps = self.overlaps.get(item as usize).is_some_and(|overlaps| !overlaps.is_empty());
            self.is_troubled[item as usize] = overlaps;
            overlaps
        });
    }

    pub fn contacts(&self) -> Vec<Contact> {
        let hits =
            self.overlapping().flat_map(|first| self.overlaps[first].iter().map(move |overlap| (first, overlap.0)));
        let contact = |(first, Hit { other, penetration })| Contact {
            first,
            second: other as usize,
            penetration,
            weight: self.weights.get(first, other).into(),
        };
        hits.map(contact).filter(|contact| contact.first <= contact.second).collect()
    }

    /// Multiplies the weights of overlapping pairs by between `least` and `most`, and all others by `decay`.
    pub fn reweigh(&mut self, least: f32, most: f32, decay: f32) {
        self.forget_the_untroubled();
        let worst = self.amounts().fold(f32::MIN_POSITIVE, f32::max);
        for item in self.troubled.iter().map(|&item| item as usize) {
            for &(Hit { other, .. }, amount) in &self.overlaps[item] {
                self.weights.update(item, other, |weight| weight * (least + (most - least) * (amount / worst)) / decay);
            }
        }
        self.weights.decay(decay);
    }

    pub fn set_weight(&mut self, first: usize, second: usize, weight: f32) {
        self.weights.update(first, second as u32, |_| weight);
        self.weights.update(second, first as u32, |_| weight);
    }

    pub fn reset_weights(&mut self) {
        self.weights.reset(self.items.len());
    }

    /// The last item takes its index.
    pub fn remove(&mut self, index: usize) {
        let last = self.items.len() - 1;
        self.images.of.clear();
        self.barriers.forget_passing();
        self.refusals.forget_outcasts();
        self.lift(index);
        if index != last {
            self.lift(last);
        }
        self.weights.remove_item(index);
        self.counts[self.problem.variant(self.items[index].variant).part] -= 1;
        self.items.swap_remove(index);
        self.factors.swap_remove(index);
        self.overlaps.swap_remove(index);
        self.surveyor.remove_item(index);
        if index != last {
            self.set_down(index, self.items[index]);
        }
    }

    /// A long part is harder to find a place for than a round one of the same area.
    fn factor(&self, part: usize) -> f32 {
        let (facts, tuning) = (&self.problem.parts[part], &self.tuning);
        let bulk = facts.size * (facts.length / facts.size).powf(tuning.length_power);
        (bulk / self.problem.mean_size).powf(tuning.size_power) as f32
    }

    /// Adds an item that is not yet set down.
    fn push(&mut self, item: Item) -> usize {
        let part = self.problem.variant(item.variant).part;
        self.images.of.clear();
        self.counts[part] += 1;
        self.factors.push(self.factor(part));
        self.overlaps.push(Vec::new());
        self.is_troubled.resize(self.is_troubled.len().max(self.overlaps.len()), false);
        self.weights.add_item();
        self.surveyor.add_item();
        self.items.push(item);
        self.items.len() - 1
    }

    /// Takes an item out of the index and out of all overlaps.
    fn lift(&mut self, index: usize) {
        let item = self.items[index];
        self.sheets[item.sheet as usize].index.remove(index as u32, self.lookup.box_of(&item));
        self.leave_bonds(index, &item);
        self.forget_overlaps(index);
        self.refusals.note_change();
    }

    fn set_down(&mut self, index: usize, item: Item) {
        self.as_singles(|overlap| overlap.find_hits(index, &item));
        self.items[index] = item;
        self.sheets[item.sheet as usize].index.set(index as u32, None, self.lookup.box_of(&item));
        self.join_bonds(index);
        self.note_hits(index);
        self.refusals.note_change();
    }

    /// Gives an item that is set down another pose of the same part.
    fn shift(&mut self, index: usize, item: Item) {
        self.as_singles(|overlap| overlap.find_hits(index, &item));
        self.shift_to_hits(index, item);
    }

    /// The same, where `hits` holds the new pose's overlaps already.
    #[inline]
    fn shift_to_hits(&mut self, index: usize, item: Item) {
        let old = std::mem::replace(&mut self.items[index], item);
        let mut old_box = Some(self.lookup.box_of(&old));
        if let Some(old_box) = old_box.take_if(|_| old.sheet != item.sheet) {
            self.sheets[old.sheet as usize].index.remove(index as u32, old_box);
            self.leave_bonds(index, &old);
            self.join_bonds(index);
        }
        self.refusals.note_change();
        self.sheets[item.sheet as usize].index.set(index as u32, old_box, self.lookup.box_of(&item));
        self.forget_overlaps(index);
        self.note_hits(index);
    }

    /// For debug builds: whether the pairs on record are those that a fresh look finds, from either side.
    fn is_consistent(&mut self) -> bool {
        // Whether two items touch or overlap by a hair depends on the side from which it is rounded.
        let surely = 2.0 * self.problem.touch;
        (0..self.items.len()).all(|index| {
            let item = self.items[index];
            self.find_hits(index, &item);
            let counts = |hit: &&Hit| {
                let other = hit.other as usize;
                other != index && hit.penetration.depth > surely && !(item.locked && self.items[other].locked)
            };
            let recorded: Vec<Hit> = self.overlaps[index].iter().map(|overlap| overlap.0).collect();
            let covers = |all: &[Hit], some: &[Hit]| {
                some.iter().filter(counts).all(|hit| all.iter().any(|found| found.other == hit.other))
            };
            covers(&recorded, &self.hits)
                && covers(&self.hits, &recorded)
                && (recorded.is_empty() || self.is_troubled[index])
        })
    }

    #[inline]
    fn forget_overlaps(&mut self, index: usize) {
        while let Some((hit, _)) = self.overlaps[index].pop() {
            let theirs = &mut self.overlaps[hit.other as usize];
            if let Some(place) = theirs.iter().position(|overlap| overlap.0.other as usize == index) {
                theirs.swap_remove(place);
            }
        }
    }

    #[inline]
    fn note_hits(&mut self, index: usize) {
        let locked = self.items[index].locked;
        for &hit in self.hits.iter().filter(|hit| !(locked && self.items[hit.other as usize].locked)) {
            let (other, Penetration { depth, exit }) = (hit.other as usize, hit.penetration);
            let amount =
                (depth / self.problem.mean_size + self.tuning.jump) as f32 * self.factors[index] * self.factors[other];
            for item in [index, other] {
                if !std::mem::replace(&mut self.is_troubled[item], true) {
                    self.troubled.push(item as u32);
                }
            }
            self.overlaps[index].push((hit, amount));
            if other != index {
                self.overlaps[other]
                    .push((Hit { other: index as u32, penetration: Penetration { depth, exit: -exit } }, amount));
            }
        }
    }
}
