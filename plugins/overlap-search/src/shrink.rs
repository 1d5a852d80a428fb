//! Using less material for the same parts: the phases, in their order.

use crate::line::Until;
use crate::search::Search;
use crate::topics;
use marquetry_sdk::Result;

impl Search<'_> {
    pub fn shrink(&self) -> Result<()> {
        let (engine, settings) = (self.engine, self.settings);
        let (true, Some(start)) = (self.goes_on(0, 1.0)?, engine.best()?) else { return Ok(()) };
        if start.figures()?.placed == 0 {
            return Ok(());
        }
        // A squeeze would spend its time on new polygons: for each pressed part's own angle, or for a hide's fine edge.
        let only_presses = self.turns_freely || self.stocks.iter().any(|stock| !stock.is_plain);
        let end = if only_presses { settings.squeeze_from.max(0.97) } else { settings.squeeze_from };
        let mut line = self.new_line(topics::FIRST, true);
        self.record(&line, &start)?;
        self.leap(&line)?;
        if !self.nest_in_blocks(&line, &start)? {
            let until = Until { progress: settings.fillers_join.min(end), failures: settings.stall };
            self.advance_without_fillers(&line, topics::BARE, until)?;
            let latest = settings.race_from.min(settings.race_until).min(end);
            self.advance(&mut line, Until { progress: latest, ..until })?;
            if !line.is_spent && self.goes_on(0, latest)? {
                line = self.race(line, &start)?;
            }
        }
        self.advance(&mut line, Until::progress(end))?;
        if self.goes_on(0, 1.0)? {
            self.harvest(&line)?;
        }
        if only_presses && !line.is_spent {
            return self.advance(&mut line, Until::progress(1.0));
        }
        self.squeeze()
    }

    /// On fine outlines: ever smaller cuts from the best layout.
    fn squeeze(&self) -> Result<()> {
        let settings = self.settings;
        let mut share = settings.fine_cut;
        if self.goes_on(0, 1.0)? {
            self.overlap.tune("detail", settings.fine_detail)?;
        }
        while self.goes_on(0, 1.0)?
            && let Some(best) = self.engine.best()?
        {
            self.overlap.load(&best)?;
            let is_cut = self.cut(share, true)?;
            if is_cut && self.separate(settings.fine_patience, 1.0)?.is_none() {
                self.engine.offer(&self.overlap.to_layout()?)?;
                share = (share * 1.5).min(settings.fine_cut);
            } else if is_cut || share > settings.finest_cut {
                share = (share * 0.8).max(settings.finest_cut);
            } else {
                break;
            }
        }
        Ok(())
    }
}
