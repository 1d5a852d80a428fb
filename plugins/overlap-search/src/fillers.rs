//! The smallest parts wait until the others have found their arrangement.

use crate::line::{Line, Until};
use crate::search::Search;
use marquetry_sdk::Result;

/// The share of the budget at which progress without the fillers is first shown. It doubles from there.
const FIRST_SHOWING: f64 = 0.04;

impl Search<'_> {
    /// Searches from a line's layout without the fillers, under another `topic`, and hands the line the result with them.
    pub fn advance_without_fillers(&self, line: &Line, topic: usize, until: Until) -> Result<()> {
        if !self.load(line)? {
            return Ok(());
        }
        let (fillers, mut bare) = (self.take_out_fillers()?, self.new_line(topic, false));
        if fillers.is_empty() {
            return Ok(());
        }
        self.record(&bare, &self.overlap.to_layout()?)?;
        loop {
            let progress = (2.0 * self.engine.progress()?).max(FIRST_SHOWING).min(until.progress);
            self.advance(&mut bare, Until { progress, ..until })?;
            if progress == until.progress || self.engine.progress()? < progress {
                break;
            }
            if self.engine.worker()? == 0 {
                self.show_progress(&bare, &fillers, until)?;
            }
        }
        if self.load(&bare)? && self.put_back(&fillers)? {
            self.record(line, &self.overlap.to_layout()?)?;
        }
        Ok(())
    }

    /// Removes the smallest items, and returns their parts, largest first.
    fn take_out_fillers(&self) -> Result<Vec<usize>> {
        let items = self.overlap.items()?;
        let area = |item: usize| self.parts[items[item].part].area;
        let mut allowed = (0..items.len()).map(area).sum::<f64>() * self.settings.fillers;
        let mut fillers: Vec<usize> =
            (0..items.len()).filter(|&item| !items[item].locked && self.settings.fillers_join > 0.0).collect();
        fillers.sort_by(|&a, &b| area(a).total_cmp(&area(b)));
        fillers.retain(|&item| {
            allowed -= area(item);
            allowed >= 0.0
        });
        fillers.sort_unstable();
        fillers.iter().rev().try_for_each(|&item| self.overlap.remove(item))?;
        Ok(self.largest_first(fillers.into_iter().map(|item| items[item].part).collect()))
    }

    /// Offers the best layout without fillers with those placed greedily, so that a run stopped early keeps its gains.
    fn show_progress(&self, bare: &Line, fillers: &[usize], until: Until) -> Result<()> {
        let Some(layout) = self.engine.shared_layout(bare.topic)? else { return Ok(()) };
        let nest = layout.to_nest(self.settings.detail)?;
        for &part in fillers {
            if !self.goes_on(0, until.progress)? || nest.place_best(part)?.is_none() {
                return Ok(());
            }
        }
        self.engine.offer(&nest.to_layout()?).map(drop)
    }

    /// Adds the fillers, and gives back material until they fit. False if they never do.
    fn put_back(&self, fillers: &[usize]) -> Result<bool> {
        self.cut(0.0, true)?;
        for &part in fillers {
            if !self.goes_on(0, 1.0)? || self.overlap.add(part)?.is_none() {
                return Ok(false);
            }
        }
        let mut growth = self.settings.cut;
        while let Some(miss) = self.separate(self.settings.patience.div_ceil(4), 1.0)? {
            self.overlap.restore(&miss.state)?;
            if growth > 1.0 || !self.goes_on(0, 1.0)? || !self.cut(-growth, true)? {
                return Ok(false);
            }
            growth *= 1.5;
        }
        Ok(true)
    }
}
