//! The basic variable neighbourhood search, on one hide (section 5.3 of the paper).

use crate::contact::Fitness;
use crate::heuristic::{Filling, Hide};
use crate::moves::Neighbours;
use crate::settings::{Neighbourhood, Window};
use marquetry_sdk::Result;

/// No window reaches past this share of what the first layout fills.
const WINDOW_CAP: f64 = 0.95;
/// How far each end of a window moves out in a round without gain.
const WIDENING: f64 = 0.05;

pub struct Search<'a> {
    pub hide: &'a Hide<'a>,
    pub fitness: &'a mut Fitness,
    /// The hide before the sequence.
    pub empty: &'a Filling,
    /// The step's progress at which this hide's share of the budget ends.
    pub until: f64,
}

impl Search<'_> {
    /// Calls `improved` with each new best layout, and returns the last.
    pub fn run(
        &mut self,
        mut best: Filling,
        neighbourhoods: &[Neighbourhood],
        widen: bool,
        mut improved: impl FnMut(&Filling) -> Result<()>,
    ) -> Result<Filling> {
        let parts = &self.hide.order.parts;
        let cap = WINDOW_CAP * best.sequence.iter().map(|placed| parts[placed.part].area).sum::<f64>() / self.hide.area;
        let mut failures = 0;
        while self.goes_on()? && !is_complete(self.hide, &best)? {
            let idle_rounds = if widen { failures / neighbourhoods.len() } else { 0 };
            let neighbourhood = widened(neighbourhoods[failures % neighbourhoods.len()], idle_rounds, cap);
            match self.shake_and_descend(&best, neighbourhood)? {
                Some(found) if self.beats(&found, &best) => {
                    improved(&found)?;
                    (best, failures) = (found, 0);
                }
                _ => failures += 1,
            }
        }
        Ok(best)
    }

    fn goes_on(&self) -> Result<bool> {
        Ok(self.hide.engine.spend(0)? && self.hide.engine.progress()? < self.until)
    }

    fn beats(&self, layout: &Filling, other: &Filling) -> bool {
        self.hide.worth(layout) > self.hide.worth(other) * (1.0 + 1e-12)
    }

    /// A random neighbour, improved by first improvement in the same neighbourhood. Each neighbour is an iteration.
    fn shake_and_descend(&mut self, layout: &Filling, neighbourhood: Neighbourhood) -> Result<Option<Filling>> {
        let (hide, engine) = (self.hide, self.hide.engine);
        let Some(neighbours) = Neighbours::draw(hide, self.fitness, self.empty, layout, neighbourhood)? else {
            return engine.spend(1).map(|_| None);
        };
        let substitute = neighbours.substitutes[engine.random_below(neighbours.substitutes.len())?];
        let mut current = neighbours.build(hide, substitute)?;
        engine.spend(1)?;
        'descent: while self.goes_on()?
            && let Some(neighbours) = Neighbours::draw(hide, self.fitness, self.empty, &current, neighbourhood)?
        {
            for &substitute in &neighbours.substitutes {
                let next = neighbours.build(hide, substitute)?;
                let is_left = engine.spend(1)?;
                if self.beats(&next, &current) {
                    current = next;
                    continue 'descent;
                } else if !is_left {
                    break;
                }
            }
            break;
        }
        Ok(Some(current))
    }
}

/// Whether no part is left to place.
fn is_complete(hide: &Hide, filling: &Filling) -> Result<bool> {
    (0..hide.order.parts.len()).try_fold(true, |so_far, part| Ok(so_far && filling.nest.remaining(part)? == 0))
}

/// The heuristic is deterministic and the paper's neighbourhoods are small, so they are soon exhausted.
fn widened(base: Neighbourhood, rounds: usize, cap: f64) -> Neighbourhood {
    let reach = WIDENING * rounds as f64;
    Neighbourhood {
        window: Window { from: base.window.from - reach, to: (base.window.to + reach).min(cap) },
        worst: base.worst + rounds,
        ..base
    }
}
