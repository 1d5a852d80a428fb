//! Two-stage cutting of one flawless rectangle: strips are stacked up its height, and items lie along each strip.

mod exact;
mod knapsack;
mod relaxation;
#[cfg(test)]
pub mod tests;

pub use exact::ExactSearch;
pub use knapsack::StripKnapsack;

use crate::Length;

/// One way to lie for one kind of part. Items of a kind share its demand.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    /// The caller's name for it.
    pub piece: usize,
    pub kind: usize,
    pub length: Length,
    pub height: Length,
    pub value: f64,
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub length: Length,
    pub height: Length,
    /// Whether a strip may hold items lower than itself.
    pub trimming: bool,
    /// Tallest first, then by value per area. Each fits, is wanted and has a value.
    pub items: Vec<Item>,
    pub demand: Vec<u32>,
    /// For each item, the first one that is too low to share its strip.
    strip_end: Vec<usize>,
    /// For each item, whether no later one is of its kind.
    last_of_kind: Vec<bool>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Strip {
    pub height: Length,
    /// The length that is still free.
    pub room: Length,
    pub value: f64,
    pub items: Vec<usize>,
}

/// A solution, whole or in the making.
#[derive(Clone, Debug)]
pub struct Stack {
    pub strips: Vec<Strip>,
    /// The demand that is not met, by kind.
    pub left: Vec<u32>,
    /// The height that no strip takes.
    pub free: Length,
    pub value: f64,
}

impl Item {
    fn density(&self) -> f64 {
        self.value / (self.length as f64 * self.height as f64)
    }
}

impl Problem {
    /// Drops the items that cannot be used, and numbers the kinds that remain afresh.
    pub fn new([length, height]: [Length; 2], trimming: bool, mut items: Vec<Item>, wanted: &[u32]) -> Self {
        items
            .retain(|item| item.length <= length && item.height <= height && item.value > 0.0 && wanted[item.kind] > 0);
        items.sort_by(|a, b| {
            (b.height.cmp(&a.height)).then(b.density().total_cmp(&a.density())).then(b.length.cmp(&a.length))
        });
        let mut kinds: Vec<usize> = items.iter().map(|item| item.kind).collect();
        kinds.sort_unstable();
        kinds.dedup();
        let (mut demand, mut last) = (vec![0_u32; kinds.len()], vec![0; kinds.len()]);
        for (index, item) in items.iter_mut().enumerate() {
            let (ordered, kind) = (wanted[item.kind], kinds.partition_point(|&kind| kind < item.kind));
            let fitting = (length / item.length).saturating_mul(height / item.height);
            demand[kind] = fitting.saturating_add(demand[kind].into()).min(ordered.into()) as u32;
            (item.kind, last[kind]) = (kind, index);
        }
        let end = |item: &Item| items.partition_point(|other| trimming || other.height >= item.height);
        let strip_end = items.iter().map(end).collect();
        let last_of_kind = items.iter().enumerate().map(|(index, item)| last[item.kind] == index).collect();
        Self { length, height, trimming, items, demand, strip_end, last_of_kind }
    }

    /// Whether an item may lie in a strip of this height.
    pub fn suits(&self, item: usize, height: Length) -> bool {
        let own = self.items[item].height;
        own == height || (self.trimming && own < height)
    }

    /// How many copies of an item are both wanted and short enough for `room`.
    #[inline]
    pub fn fitting(&self, item: usize, room: Length, left: &[u32]) -> u32 {
        let Item { kind, length, .. } = self.items[item];
        if length > room || left[kind] == 0 { 0 } else { (room / length).min(left[kind].into()) as u32 }
    }
}

impl Strip {
    pub fn new(problem: &Problem, height: Length) -> Self {
        Self { height, room: problem.length, value: 0.0, items: Vec::new() }
    }

    pub fn add(&mut self, problem: &Problem, item: usize, count: u32) {
        self.items.extend(std::iter::repeat_n(item, count as usize));
        self.room -= problem.items[item].length * Length::from(count);
        self.value += problem.items[item].value * f64::from(count);
    }

    /// Lowers the strip to its tallest item.
    pub fn tighten(&mut self, problem: &Problem) {
        self.height = self.items.iter().map(|&item| problem.items[item].height).max().unwrap_or(0);
    }
}

impl Stack {
    pub fn new(problem: &Problem) -> Self {
        Self { strips: Vec::new(), left: problem.demand.clone(), free: problem.height, value: 0.0 }
    }

    pub fn open(&mut self, problem: &Problem, height: Length) -> usize {
        self.push(problem, Strip::new(problem, height));
        self.strips.len() - 1
    }

    pub fn add(&mut self, problem: &Problem, strip: usize, item: usize, count: u32) {
        self.strips[strip].add(problem, item, count);
        self.left[problem.items[item].kind] -= count;
        self.value += problem.items[item].value * f64::from(count);
    }

    /// Takes the item at one position out of a strip.
    pub fn take(&mut self, problem: &Problem, strip: usize, position: usize) {
        let strip = &mut self.strips[strip];
        let item = problem.items[strip.items.remove(position)];
        strip.room += item.length;
        strip.value -= item.value;
        self.left[item.kind] += 1;
        self.value -= item.value;
    }

    /// Whether the demand and the free height allow this strip too.
    pub fn admits(&self, problem: &Problem, strip: &Strip) -> bool {
        let mut left = self.left.clone();
        let mut take = |&item: &usize| {
            let left = &mut left[problem.items[item].kind];
            left.checked_sub(1).map(|fewer| *left = fewer).is_some()
        };
        strip.height <= self.free && strip.items.iter().all(&mut take)
    }

    pub fn push(&mut self, problem: &Problem, strip: Strip) {
        strip.items.iter().for_each(|&item| self.left[problem.items[item].kind] -= 1);
        self.free -= strip.height;
        self.value += strip.value;
        self.strips.push(strip);
    }

    pub fn remove(&mut self, problem: &Problem, strip: usize) -> Strip {
        let strip = self.strips.remove(strip);
        strip.items.iter().for_each(|&item| self.left[problem.items[item].kind] += 1);
        self.free += strip.height;
        self.value -= strip.value;
        strip
    }

    /// Lowers every strip to its tallest item.
    pub fn tighten(&mut self, problem: &Problem) {
        self.strips.iter_mut().for_each(|strip| strip.tighten(problem));
        self.strips.retain(|strip| !strip.items.is_empty());
        self.free = problem.height - self.strips.iter().map(|strip| strip.height).sum::<Length>();
    }

    /// Adds to a strip whatever still fits, in this order.
    pub fn top_up(&mut self, problem: &Problem, strip: usize, order: impl Iterator<Item = usize>) {
        for item in order {
            let count = problem.fitting(item, self.strips[strip].room, &self.left);
            if count > 0 && problem.suits(item, self.strips[strip].height) {
                self.add(problem, strip, item, count);
            }
        }
    }

    /// The bottom-left procedure: the first item in the order that fits opens a strip, and the rest fill it.
    pub fn fill_in_order(&mut self, problem: &Problem, order: impl Iterator<Item = usize> + Clone) {
        for leader in order.clone() {
            let Item { kind, height, .. } = problem.items[leader];
            while self.left[kind] > 0 && height <= self.free {
                let strip = self.open(problem, height);
                self.add(problem, strip, leader, 1);
                self.top_up(problem, strip, order.clone());
            }
        }
    }

    /// The bottom-left procedure, tallest items first.
    pub fn fill(&mut self, problem: &Problem) {
        self.fill_in_order(problem, 0..problem.items.len());
    }

    /// More value, by more than rounding.
    pub fn beats(&self, other: &Self) -> bool {
        self.value > other.value * (1.0 + 1e-12)
    }

    pub fn keep_better(&mut self, other: Self) {
        if other.beats(self) {
            *self = other;
        }
    }
}
