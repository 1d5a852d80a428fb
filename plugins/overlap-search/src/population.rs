//! When a line stalls, fresh ones race it. Of those that have stalled equally long, the best few get to go on for
//! longer, as in successive halving (Li et al., 2020).

use crate::line::{Line, Until};
use crate::search::Search;
use crate::topics;
use marquetry_sdk::{Layout, Result};

/// More lines than this are never promoted from one rung.
const MOST_WAITING: usize = 24;

/// The lines that have stalled for one length of time.
#[derive(Default)]
struct Rung {
    /// With their scores once pressed, the best last.
    waiting: Vec<(f64, Line)>,
    arrived: usize,
    promoted: usize,
}

impl Search<'_> {
    /// Races `first`, which has stalled, with fresh lines from `start`. Returns the best line of any worker.
    pub fn race(&self, first: Line, start: &Layout) -> Result<Line> {
        let (engine, settings) = (self.engine, self.settings);
        let (mut rungs, mut line, mut rung) = (Vec::<Rung>::new(), first, 0);
        for number in 0.. {
            if let Some(pressed) = self.harvest(&line)?
                && let Some(layout) = engine.shared_layout(line.topic)?
            {
                let score = pressed.figures()?.score;
                engine.share(topics::CHAMPION, &layout, score)?;
                rungs.resize_with(rungs.len().max(rung + 1), Rung::default);
                rungs[rung].admit(score, line);
            }
            if !self.goes_on(1, settings.race_until)? {
                break;
            }
            let promoted = (rungs.iter_mut().enumerate().rev())
                .find_map(|(index, rung)| Some((rung.promote(settings.selection)?, index + 1)));
            (line, rung) = match promoted {
                Some(promoted) => promoted,
                None => (self.fresh_line(start, number * engine.worker_count()? + engine.worker()?)?, 0),
            };
            let failures = settings.stall * (settings.selection as f64).powi(rung as i32);
            self.advance(&mut line, Until { progress: settings.race_until, failures })?;
        }
        self.champion(rungs)
    }

    fn fresh_line(&self, start: &Layout, number: usize) -> Result<Line> {
        let ([topic, bare], settings) = (topics::of_line(number), self.settings);
        let line = self.new_line(topic, true);
        self.record(&line, start)?;
        // Leaving the fillers out helps some jobs and harms others.
        if self.engine.random()? < 0.5 {
            self.advance_without_fillers(
                &line,
                bare,
                Until { progress: settings.race_until, failures: settings.stall / 2.0 },
            )?;
        }
        Ok(line)
    }

    /// The worker that found it keeps its misses.
    fn champion(&self, rungs: Vec<Rung>) -> Result<Line> {
        let best = self.engine.shared_score(topics::CHAMPION)?;
        let own = rungs.into_iter().flat_map(|rung| rung.waiting).find(|(score, _)| Some(*score) == best);
        let mut line = own.map_or_else(|| self.new_line(topics::FINAL, true), |(_, line)| line);
        line.topic = topics::FINAL;
        self.engine.shared_layout(topics::CHAMPION)?.map_or(Ok(()), |layout| self.record(&line, &layout))?;
        Ok(line)
    }
}

impl Rung {
    fn admit(&mut self, score: f64, line: Line) {
        self.arrived += 1;
        self.waiting.insert(self.waiting.partition_point(|other| other.0 > score), (score, line));
        if self.waiting.len() > MOST_WAITING {
            self.waiting.remove(0);
        }
    }

    fn promote(&mut self, one_in: usize) -> Option<Line> {
        let (_, line) = self.waiting.pop_if(|_| self.promoted < self.arrived / one_in)?;
        self.promoted += 1;
        Some(line)
    }
}
