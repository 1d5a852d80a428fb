//! Branch and bound over strips, tallest first.
//!
//! Each pass looks only for solutions above an aspiration, which starts just under the bound and falls. A pass that
//! finds none lowers the bound; one that finds some proves the best of them.

use super::relaxation::{Descent, Relaxation, Scope};
use super::{Problem, Stack};
use crate::meter::Meter;
use crate::{Length, scatter, value_step};

/// The work that one step of the tree counts for.
const STEP_WORK: usize = 20;
/// Branches deeper than this are left open rather than risk the call stack.
const DEEPEST: usize = 600;
/// The most cells that one table may have in all its rows.
const TABLE_CELLS: usize = 1 << 18;

/// The most rounds of pricing for the whole problem, and for one branch.
const ROOT_ROUNDS: u64 = 200;
const BRANCH_ROUNDS: usize = 15;
/// A branch gets prices of its own once it has cost as much as computing the tables this often.
const TRIAL_TABLES: u64 = 10;

/// A search that can be paused and taken up again.
pub struct ExactSearch<'a> {
    problem: &'a Problem,
    pub best: Stack,
    /// No solution is worth more.
    upper: f64,
    /// Solutions worth no more than this are of no interest.
    floor: f64,
    /// The least by which two values differ.
    step: f64,
    /// How far under the bound the next pass aspires.
    stride: f64,
    root: Relaxation,
    /// The work of computing the tables once.
    table_work: u64,
    /// For finished branches, by hash: what the rest of the stack stays below.
    finished: Vec<(u64, f64)>,
}

impl<'a> ExactSearch<'a> {
    /// Spends about `work` on the first solutions and the bound. Only solutions above `floor` are sought.
    pub fn new(problem: &'a Problem, work: u64, floor: f64, meter: &mut Meter) -> Self {
        let rows = problem.items.len().max(1);
        let cells = (work as usize / 200).min(TABLE_CELLS) / rows;
        let mut root = Relaxation::new(problem, cells.clamp(400, 4096).min(16 * TABLE_CELLS / rows + 1));
        let scope = Scope { first: 0, height: problem.height, left: &problem.demand };
        let start = meter.work();
        let mut upper = root.evaluate(problem, scope, meter);
        let table_work = meter.work() - start + 1;

        let mut best = Stack::new(problem);
        best.fill(problem);
        let wanted = problem.items.iter().zip(&problem.last_of_kind).filter(|(_, last)| **last);
        upper = upper.min(wanted.map(|(item, _)| item.value * f64::from(problem.demand[item.kind])).sum());
        let step = value_step(problem.items.iter().map(|item| item.value), upper);
        if best.value + step / 2.0 < upper {
            let rounds = (work / table_work).clamp(2, ROOT_ROUNDS) as usize;
            let descent = Descent { rounds, need: 0.0, aim: 0.0 };
            let bound = root.descend(problem, scope, descent, meter, |tables, descent, meter| {
                best.keep_better(tables.repair(problem, meter));
                let need = if best.value + step / 2.0 < upper { best.value + 0.99 * step } else { f64::INFINITY };
                (descent.need, descent.aim) = (need.max(floor), best.value.max(0.99 * floor));
            });
            upper = upper.min(bound);
        }
        let stride = (upper - best.value.max(floor)) / 16.0;
        Self { problem, best, upper, floor, step, stride, root, table_work, finished: Vec::new() }
    }

    /// From now on, only solutions worth more than `value` are sought.
    pub fn raise_floor(&mut self, value: f64) {
        self.floor = self.floor.max(value);
    }

    /// Nothing is worth more than this.
    pub fn bound(&self) -> f64 {
        if self.is_finished() { self.known() } else { (self.upper / self.step + 0.01).floor() * self.step }
    }

    pub fn is_finished(&self) -> bool {
        self.upper <= self.known() || self.upper < self.next_value() - 0.01 * self.step
    }

    fn known(&self) -> f64 {
        self.floor.max(self.best.value)
    }

    /// The least value that would be an improvement.
    fn next_value(&self) -> f64 {
        ((self.known() / self.step + 1e-4).floor() + 1.0) * self.step
    }

    /// Searches on for about `work`.
    pub fn advance(&mut self, work: u64, meter: &mut Meter) {
        let limit = meter.work().saturating_add(work);
        let slots = ((work / 2000) as usize).clamp(64, 1 << 18).next_power_of_two();
        if slots > self.finished.len() && !self.is_finished() {
            let known = std::mem::replace(&mut self.finished, vec![(0, 0.0); slots]);
            known.into_iter().for_each(|entry| self.finished[entry.0 as usize % slots] = entry);
        }
        while !self.is_finished() && meter.before(limit) {
            let aspiration = (((self.upper - self.stride) / self.step).floor() * self.step).max(self.next_value());
            let mut walk = Walk {
                problem: self.problem,
                best: &mut self.best,
                finished: &mut self.finished,
                meter,
                left: self.problem.demand.clone(),
                path: Vec::new(),
                need: aspiration - 0.01 * self.step,
                step: self.step,
                limit,
                trial_limit: None,
                trial_work: TRIAL_TABLES * self.table_work,
                repricings: 0,
            };
            let root = walk.node(&self.root, 0, self.problem.height, 0.0);
            if walk.leaders(&self.root, 0, self.problem.height, root).is_err() {
                return;
            }
            self.upper = (aspiration - self.step).max(self.best.value);
            self.stride *= 1.3;
        }
    }
}

enum Pause {
    OutOfWork,
    /// The branch is large enough to deserve prices of its own.
    TrialOver,
}

/// Running sums along a branch.
#[derive(Clone, Copy)]
struct Node {
    value: f64,
    /// See [`Relaxation::credit`].
    credit: f64,
    /// Of the demand that the branch can still use.
    hash: u64,
}

/// The strip being filled.
#[derive(Clone, Copy)]
struct Open {
    leader: usize,
    /// The height left over it.
    above: Length,
    /// What the strips over it add at most.
    promise: f64,
}

struct Choice {
    item: usize,
    count: u32,
    opens_strip: bool,
}

struct Walk<'a, 'm> {
    problem: &'a Problem,
    best: &'a mut Stack,
    finished: &'a mut [(u64, f64)],
    meter: &'a mut Meter<'m>,
    left: Vec<u32>,
    path: Vec<Choice>,
    need: f64,
    step: f64,
    limit: u64,
    trial_limit: Option<u64>,
    trial_work: u64,
    /// How many sets of tables the branch holds.
    repricings: usize,
}

impl Walk<'_, '_> {
    const MOST_REPRICINGS: usize = 8;

    fn node(&self, tables: &Relaxation, first: usize, height: Length, value: f64) -> Node {
        let kinds = (first..self.problem.items.len()).filter(|&item| self.problem.last_of_kind[item]);
        let shares = kinds.map(|item| self.problem.items[item].kind).map(|kind| share(kind, self.left[kind]));
        let credit = tables.credit(self.problem, Scope { first, height, left: &self.left });
        Node { value, credit, hash: shares.fold(0, u64::wrapping_add) }
    }

    /// Searches the strips over a finished one: first with the tables at hand, and if that drags on, with new ones.
    fn stack(&mut self, tables: &Relaxation, first: usize, height: Length, node: Node) -> Result<(), Pause> {
        if self.trial_limit.is_some() || self.repricings == Self::MOST_REPRICINGS {
            return self.leaders(tables, first, height, node);
        }
        self.trial_limit = Some(self.meter.work() + self.trial_work);
        let trial = self.leaders(tables, first, height, node);
        self.trial_limit = None;
        let Err(Pause::TrialOver) = trial else { return trial };

        let first = first.max(self.problem.items.partition_point(|item| item.height > height));
        let (mut own, need) = (tables.clone(), self.need - node.value);
        let descent = Descent { rounds: BRANCH_ROUNDS, need, aim: need - 0.002 * self.need };
        own.descend(self.problem, Scope { first, height, left: &self.left }, descent, self.meter, |_, _, _| {});
        self.repricings += 1;
        let outcome = self.leaders(&own, first, height, self.node(&own, first, height, node.value));
        self.repricings -= 1;
        outcome
    }

    /// Tries each item from `first` on as the tallest of the next strip.
    fn leaders(&mut self, tables: &Relaxation, first: usize, height: Length, mut node: Node) -> Result<(), Pause> {
        let (problem, across) = (self.problem, &tables.across);
        let cell = across.cell(height);
        for (leader, item) in problem.items.iter().enumerate().skip(first) {
            if node.value + node.credit + across.best(leader, cell) < self.need {
                break;
            }
            self.meter.charge(STEP_WORK);
            if item.height <= height && self.left[item.kind] > 0 {
                let above = height - item.height;
                let open = Open { leader, above, promise: across.best(leader, across.cell(above)) };
                if node.value + node.credit + across.entries[leader].value + open.promise >= self.need {
                    let key = scatter(node.hash ^ scatter(height as u64).wrapping_add(leader as u64));
                    let slot = key as usize & (self.finished.len() - 1);
                    let (known, ceiling) = self.finished[slot];
                    if known != key || node.value + ceiling > self.need + 0.001 * self.step {
                        self.fill(tables, open, leader, problem.length, node)?;
                        self.finished[slot] = (key, self.need - node.value);
                    }
                }
            }
            if problem.last_of_kind[leader] {
                node.credit -= tables.prices[item.kind] * f64::from(self.left[item.kind]);
                node.hash = node.hash.wrapping_sub(share(item.kind, self.left[item.kind]));
            }
        }
        Ok(())
    }

    /// Tries each item from `first` on as the next in the open strip.
    fn fill(&mut self, tables: &Relaxation, open: Open, first: usize, room: Length, node: Node) -> Result<(), Pause> {
        if !self.meter.before(self.limit) || self.path.len() > DEEPEST {
            return Err(Pause::OutOfWork);
        }
        if self.trial_limit.is_some_and(|limit| self.meter.work() > limit) {
            return Err(Pause::TrialOver);
        }
        let (problem, along) = (self.problem, &tables.along.table);
        let (base, cell, opens_strip) =
            (node.value + node.credit + open.promise, along.cell(room), first == open.leader);
        let end = problem.strip_end[open.leader];
        for index in first..if opens_strip { first + 1 } else { end } {
            if base + along.best(index, cell) < self.need {
                break;
            }
            let (item, entry) = (problem.items[index], along.entries[index]);
            let most = problem.fitting(index, room, &self.left);
            self.meter.charge(STEP_WORK * (1 + most as usize));
            for count in (1..=most).rev() {
                let (copies, room) = (f64::from(count), room - Length::from(count) * item.length);
                if base + copies * entry.value + along.best(entry.next, along.cell(room)) < self.need {
                    continue;
                }
                let child = Node {
                    value: node.value + copies * item.value,
                    credit: node.credit - copies * tables.prices[item.kind],
                    hash: node.hash.wrapping_sub(share(item.kind, count)),
                };
                self.left[item.kind] -= count;
                self.path.push(Choice { item: index, count, opens_strip });
                let outcome = self.fill(tables, open, index + 1, room, child);
                self.path.pop();
                self.left[item.kind] += count;
                outcome?;
            }
        }
        // A strip with room for one more item is never better than the strip with it.
        if opens_strip || base < self.need || (open.leader..end).any(|item| problem.fitting(item, room, &self.left) > 0)
        {
            return Ok(());
        }
        if node.value > self.best.value + self.step / 2.0 {
            self.record();
        }
        self.stack(tables, open.leader, open.above, node)
    }

    fn record(&mut self) {
        let mut stack = Stack::new(self.problem);
        for choice in &self.path {
            if choice.opens_strip {
                stack.open(self.problem, self.problem.items[choice.item].height);
            }
            stack.add(self.problem, stack.strips.len() - 1, choice.item, choice.count);
        }
        stack.fill(self.problem);
        self.need = self.need.max(stack.value + 0.99 * self.step);
        *self.best = stack;
    }
}

/// What `count` copies of a kind add to the hash of a demand.
fn share(kind: usize, count: u32) -> u64 {
    scatter(kind as u64).wrapping_mul(count.into())
}
