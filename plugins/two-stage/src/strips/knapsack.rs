//! Bounded knapsacks by dynamic programming.
//!
//! Sizes are counted in cells. Where they share no unit that keeps a table small they are rounded down, so a table
//! never promises too little; whoever reads a solution from it goes by the true sizes.

use super::{Problem, Strip};
use crate::meter::Meter;
use crate::{Length, common_divisor};

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub cells: usize,
    pub value: f64,
    pub count: u32,
    /// The row that holds what may join this entry.
    pub next: usize,
}

/// Row `i` holds the best value of the entries from `i` on, for each capacity. The last row is all zero.
#[derive(Clone, Debug)]
pub struct Table {
    pub entries: Vec<Entry>,
    unit: Length,
    width: usize,
    values: Vec<f64>,
    spare: Vec<f64>,
}

impl Table {
    pub fn new(sizes: impl Iterator<Item = Length> + Clone, capacity: Length, most_cells: usize) -> Self {
        let exact = sizes.clone().fold(0, common_divisor).max(1);
        let unit = if capacity / exact <= most_cells as Length { exact } else { capacity / most_cells as Length + 1 };
        let entry = |(index, size)| Entry { cells: (size / unit) as usize, value: 0.0, count: 0, next: index + 1 };
        let entries: Vec<Entry> = sizes.enumerate().map(entry).collect();
        let width = (capacity / unit) as usize + 1;
        Self { values: vec![0.0; width * (entries.len() + 1)], spare: vec![0.0; width], entries, unit, width }
    }

    #[inline]
    pub fn cell(&self, size: Length) -> usize {
        (size / self.unit) as usize
    }

    #[inline]
    pub fn best(&self, row: usize, cell: usize) -> f64 {
        self.values[row * self.width + cell]
    }

    /// Computes the rows from `first` on, for capacities up to `capacity`.
    pub fn compute(&mut self, first: usize, capacity: Length, meter: &mut Meter) {
        let (used, mut passes) = (self.cell(capacity) + 1, 0);
        for (row, entry) in self.entries.iter().enumerate().skip(first).rev() {
            let (own, later) = self.values[row * self.width..].split_at_mut(self.width);
            let (own, spare) = (&mut own[..used], &mut self.spare[..used]);
            own.copy_from_slice(&later[(entry.next - row - 1) * self.width..][..used]);
            // Bundles of 1, 2, 4 and so on make up every count.
            let (mut left, mut bundle) = (if entry.value > 0.0 { entry.count as usize } else { 0 }, 1);
            while left > 0 {
                let taken = bundle.min(left);
                let (shift, gain) = ((taken * entry.cells).min(used), taken as f64 * entry.value);
                spare[..used - shift].copy_from_slice(&own[..used - shift]);
                for (own, &without) in own[shift..].iter_mut().zip(&*spare) {
                    *own = if without + gain > *own { without + gain } else { *own };
                }
                (left, bundle, passes) = (left - taken, bundle * 2, passes + 1);
            }
        }
        meter.charge((passes + (self.entries.len() - first) / 2) * (used + 40));
    }

    /// The best count of one entry within `least..=most`, and the value of the knapsack with it.
    pub fn choose(&self, row: usize, cell: usize, least: u32, most: u32) -> (u32, f64) {
        let (entry, mut best) = (self.entries[row], (0, f64::NEG_INFINITY));
        for count in least..=most {
            let Some(rest) = cell.checked_sub(count as usize * entry.cells) else { break };
            let value = f64::from(count) * entry.value + self.best(entry.next, rest);
            if value >= best.1 {
                best = (count, value);
            }
        }
        best
    }

    /// Reports the entries of the best solution from `row` on, with their counts. It has `least` of the first.
    pub fn trace(&self, mut row: usize, mut cell: usize, mut least: u32, mut visit: impl FnMut(usize, u32)) {
        while let Some(entry) = self.entries.get(row) {
            if least > 0 || self.best(row, cell) > self.best(entry.next, cell) {
                let (count, _) = self.choose(row, cell, least, entry.count);
                visit(row, count);
                cell -= count as usize * entry.cells;
            }
            (row, least) = (entry.next, 0);
        }
    }
}

/// The best strip of every height, from one table.
#[derive(Clone, Debug)]
pub struct StripKnapsack {
    pub table: Table,
}

impl StripKnapsack {
    /// Steps of backtracking that one strip may take where the table promises too much.
    const BACKTRACKING: u32 = 2000;

    pub fn new(problem: &Problem, most_cells: usize) -> Self {
        let mut table = Table::new(problem.items.iter().map(|item| item.length), problem.length, most_cells);
        for (entry, &end) in table.entries.iter_mut().zip(&problem.strip_end) {
            if entry.next == end {
                entry.next = problem.items.len();
            }
        }
        Self { table }
    }

    /// Solves for the items from `first` on, each worth its value less the price of its kind.
    pub fn compute(
        &mut self,
        problem: &Problem,
        first: usize,
        left: &[u32],
        prices: Option<&[f64]>,
        meter: &mut Meter,
    ) {
        for (index, (entry, item)) in self.table.entries.iter_mut().zip(&problem.items).enumerate().skip(first) {
            entry.value = item.value - prices.map_or(0.0, |prices| prices[item.kind]);
            entry.count = problem.fitting(index, problem.length, left);
        }
        self.table.compute(first, problem.length, meter);
    }

    /// What a strip of the items from `first` on is worth at most.
    pub fn value(&self, problem: &Problem, first: usize) -> f64 {
        self.table.best(first, self.table.cell(problem.length))
    }

    /// Follows the table with the true sizes and demand. The strip has `least` copies of the item `first`.
    pub fn follow(&self, problem: &Problem, first: usize, least: u32, left: &[u32]) -> Strip {
        let (mut strip, mut left) = (Strip::new(problem, problem.items[first].height), left.to_vec());
        for item in first..problem.strip_end[first] {
            let most = problem.fitting(item, strip.room, &left);
            if most > 0 {
                let least = if item == first { least } else { 0 };
                let (count, _) = self.table.choose(item, self.table.cell(strip.room), least, most);
                strip.add(problem, item, count);
                left[problem.items[item].kind] -= count;
            }
        }
        strip
    }

    /// The most valuable strip of the items from `first` on. The table must be computed without prices.
    pub fn best_strip(&self, problem: &Problem, first: usize, left: &[u32], meter: &mut Meter) -> Strip {
        let mut best = self.follow(problem, first, 0, left);
        let mut steps = Self::BACKTRACKING;
        self.backtrack(problem, first, &Strip::new(problem, best.height), &mut left.to_vec(), &mut best, &mut steps);
        meter.charge(30 * problem.items.len() + 100 * (Self::BACKTRACKING - steps) as usize);
        best
    }

    fn backtrack(
        &self,
        problem: &Problem,
        item: usize,
        strip: &Strip,
        left: &mut [u32],
        best: &mut Strip,
        steps: &mut u32,
    ) {
        if strip.value > best.value * (1.0 + 1e-12) {
            best.clone_from(strip);
        }
        let mut item = item;
        while let Some(entry) = self.table.entries.get(item) {
            for count in (1..=problem.fitting(item, strip.room, left)).rev() {
                let promise = strip.value + self.table.best(item, self.table.cell(strip.room));
                if *steps == 0 || promise <= best.value * (1.0 + 1e-12) {
                    return;
                }
                *steps -= 1;
                let mut longer = strip.clone();
                longer.add(problem, item, count);
                left[problem.items[item].kind] -= count;
                self.backtrack(problem, entry.next, &longer, left, best, steps);
                left[problem.items[item].kind] += count;
            }
            item = entry.next;
        }
    }
}
