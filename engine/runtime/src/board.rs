//! What the workers of a run know in common: the best layout, proven bounds, and layouts that they show each other.

use crate::lock;
use marquetry_model::{Figures, Layout, Objective};
use std::collections::BTreeMap;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Instant;

/// A layout that has passed the gate.
pub(crate) struct Record {
    pub layout: Layout,
    pub figures: Figures,
    pub found: Instant,
}

#[derive(Clone)]
pub(crate) struct Records {
    objective: Objective,
    pub best: Option<Arc<Record>>,
    pub bound: Option<f64>,
    pub topics: BTreeMap<usize, (f64, Arc<Layout>)>,
}

impl Records {
    pub fn new(objective: Objective) -> Self {
        Self { objective, best: None, bound: None, topics: BTreeMap::new() }
    }

    pub fn is_beaten_by(&self, figures: &Figures) -> bool {
        self.best.as_ref().is_none_or(|best| figures.beats(&best.figures, self.objective))
    }

    pub fn offer(&mut self, record: &Arc<Record>) -> bool {
        let better = self.is_beaten_by(&record.figures);
        if better {
            self.best = Some(record.clone());
        }
        better
    }

    pub fn prove(&mut self, bound: f64) {
        let tighter = if self.objective == Objective::MaxValue { f64::min } else { f64::max };
        self.bound = Some(self.bound.map_or(bound, |known| tighter(known, bound)));
    }

    pub fn share(&mut self, topic: usize, score: f64, layout: impl FnOnce() -> Arc<Layout>) -> bool {
        let lower = self.topics.get(&topic).is_none_or(|kept| score < kept.0);
        if lower {
            self.topics.insert(topic, (score, layout()));
        }
        lower
    }

    /// Whether the best layout reaches the bound. `hopeless_area` is that of the parts which fit nowhere.
    pub fn is_optimal(&self, hopeless_area: f64) -> bool {
        let Some((best, bound)) = self.best.as_ref().zip(self.bound) else { return false };
        let (reached, complete) =
            (best.figures.objective_value(self.objective), best.figures.missing_area <= hopeless_area * (1.0 + 1e-9));
        match self.objective {
            Objective::MinLength => complete && reached <= bound * (1.0 + 2e-6),
            Objective::MaxValue => reached >= bound * (1.0 - 1e-9),
            _ => complete && reached <= bound * (1.0 + 1e-9),
        }
    }

    fn absorb(&mut self, other: Self) {
        other.best.iter().for_each(|best| _ = self.offer(best));
        other.bound.into_iter().for_each(|bound| self.prove(bound));
        other.topics.into_iter().for_each(|(topic, (score, layout))| _ = self.share(topic, score, || layout));
    }
}

/// Lets workers pool their records at fixed counts of iterations, always in the same order, so that a run repeats.
pub(crate) struct Exchange {
    round: Mutex<Round>,
    closed: Condvar,
}

struct Round {
    number: u64,
    handed_in: Vec<Option<Records>>,
    /// Workers that have not left.
    active: usize,
    waiting: usize,
}

impl Exchange {
    pub fn new(workers: usize) -> Self {
        Self {
            round: Round { number: 0, handed_in: vec![None; workers], active: workers, waiting: 0 }.into(),
            closed: Condvar::new(),
        }
    }

    /// Hands in a worker's records. Unless it is `leaving`, waits for the others' to be pooled in `common` too.
    pub fn meet(&self, worker: usize, records: Records, leaving: bool, common: &Mutex<Records>) {
        let mut round = lock(&self.round);
        round.handed_in[worker] = Some(records);
        round.active -= usize::from(leaving);
        round.waiting += usize::from(!leaving);
        let number = round.number;
        if round.waiting == round.active {
            round.handed_in.iter_mut().filter_map(Option::take).for_each(|records| lock(common).absorb(records));
            (round.number, round.waiting) = (number + 1, 0);
            self.closed.notify_all();
        } else if !leaving {
            drop(self.closed.wait_while(round, |round| round.number == number).unwrap_or_else(PoisonError::into_inner));
        }
    }
}
