//! When a descent stalls, fresh ones race it. Of those that have stalled equally long, the best few get to go on for
//! longer, as in successive halving (Li et al., 2020).

use super::descent::{Descent, Until};
use super::shortener::Shortener;
use super::symmetry::Symmetry;
use super::{fillers, topics};
use crate::{Separator, goes_on};
use marquetry_sdk::{Layout, Result};

/// More descents than this are never promoted from one rung.
const MOST_WAITING: usize = 24;

/// The descents that have stalled for one length of time.
#[derive(Default)]
struct Rung<'a> {
    /// With their scores once pressed, the best last.
    waiting: Vec<(f64, Descent<'a>)>,
    arrived: usize,
    promoted: usize,
}

/// Races `first`, which has stalled, with fresh descents from `start`. Returns the best descent of any worker.
pub fn run<'a>(first: Descent<'a>, start: &Layout) -> Result<Descent<'a>> {
    let shortener = first.shortener;
    let Separator { engine, settings, .. } = shortener.separator;
    let mut symmetry = Symmetry::new(shortener.separator, start)?;
    let mut rungs: Vec<Rung> = Vec::new();
    let mut descent = first;
    let mut rung = 0;
    for number in 0.. {
        if let Some(pressed) = descent.pressed()?
            && let Some(layout) = descent.layout()?
        {
            let score = pressed.figures()?.score;
            engine.share(topics::WINNER, &layout, score)?;
            if !descent.is_symmetric || symmetry.is_new(pressed.figures()?.utilisation) {
                rungs.resize_with(rungs.len().max(rung + 1), Rung::default);
                rungs[rung].admit(score, descent);
            }
        }
        if !goes_on(engine, 1, settings.race_until)? {
            break;
        }
        let mut highest_first = rungs.iter_mut().enumerate().rev();
        let promoted = highest_first.find_map(|(index, rung)| Some((rung.promote(settings.selection)?, index + 1)));
        (descent, rung) = match promoted {
            Some(promoted) => promoted,
            None => {
                let topics = topics::of_descent(number * engine.worker_count()? + engine.worker()?);
                (fresh_descent(shortener, start, topics, engine.random()? < symmetry.rate)?, 0)
            }
        };
        climb(&mut descent, rung)?;
    }
    winner(shortener, rungs)
}

fn fresh_descent<'a>(
    shortener: Shortener<'a>,
    start: &Layout,
    [topic, topic_without_fillers]: [usize; 2],
    is_symmetric: bool,
) -> Result<Descent<'a>> {
    let Separator { engine, settings, .. } = shortener.separator;
    let mut descent = Descent::new(shortener, topic, true);
    descent.is_symmetric = is_symmetric;
    descent.record(start)?;
    // Leaving the fillers out helps some jobs and harms others.
    if engine.random()? < 0.5 {
        let stall = settings.stall * if is_symmetric { settings.symmetric_stall } else { 0.5 };
        fillers::advance_without(
            &descent,
            topic_without_fillers,
            Until { progress: settings.race_until, failures: stall },
        )?;
    }
    Ok(descent)
}

/// Advances a descent until it has stalled as long as those of its rung.
///
/// Symmetric descents are quick and vary widely, so many get a short try. Only the best are then searched freely.
fn climb(descent: &mut Descent, rung: usize) -> Result<()> {
    let settings = descent.separator().settings;
    let failures = settings.stall * (settings.selection as f64).powi(rung as i32);
    let until = Until { progress: settings.race_until, failures };
    if descent.is_symmetric {
        descent.advance(Until { failures: failures * settings.symmetric_stall, ..until })?;
        if rung == 0 {
            return Ok(());
        }
        descent.break_symmetry();
        return descent.advance(Until { failures: settings.stall, ..until });
    }
    descent.advance(until)
}

/// The worker that found it keeps its near misses.
fn winner<'a>(shortener: Shortener<'a>, rungs: Vec<Rung<'a>>) -> Result<Descent<'a>> {
    let engine = shortener.separator.engine;
    let best = engine.shared_score(topics::WINNER)?;
    let own = rungs.into_iter().flat_map(|rung| rung.waiting).find(|(score, _)| Some(*score) == best);
    let mut descent = own.map_or_else(|| Descent::new(shortener, topics::FINAL, true), |(_, descent)| descent);
    descent.topic = topics::FINAL;
    descent.break_symmetry();
    engine.shared_layout(topics::WINNER)?.map_or(Ok(()), |layout| descent.record(&layout))?;
    Ok(descent)
}

impl<'a> Rung<'a> {
    fn admit(&mut self, score: f64, descent: Descent<'a>) {
        self.arrived += 1;
        self.waiting.insert(self.waiting.partition_point(|other| other.0 > score), (score, descent));
        if self.waiting.len() > MOST_WAITING {
            self.waiting.remove(0);
        }
    }

    fn promote(&mut self, one_in: usize) -> Option<Descent<'a>> {
        let (_, descent) = self.waiting.pop_if(|_| self.promoted < self.arrived / one_in)?;
        self.promoted += 1;
        Some(descent)
    }
}
