//! One line of search: its best layout on coarse outlines is cut shorter, and restarted from near misses until it fits.

use crate::search::{Miss, Search};
use marquetry_sdk::{Layout, Result};

/// When a line pauses.
#[derive(Clone, Copy)]
pub struct Until {
    /// A share of the budget.
    pub progress: f64,
    /// Failed attempts in a row, per item.
    pub failures: f64,
}

impl Until {
    pub fn progress(progress: f64) -> Self {
        Self { progress, failures: f64::INFINITY }
    }
}

pub struct Line {
    /// Its best layout is shared under this, so that several workers can follow one line.
    pub topic: usize,
    /// Whether it has every part, so that its layouts can be offered.
    is_whole: bool,
    /// The share of the material that the next cut takes.
    share: f64,
    /// The score of the layout that the misses come from.
    from: Option<f64>,
    /// The nearest first.
    misses: Vec<Miss>,
    failures: usize,
    /// No cut is possible any more.
    pub is_spent: bool,
}

impl Search<'_> {
    pub fn new_line(&self, topic: usize, is_whole: bool) -> Line {
        Line {
            topic,
            is_whole,
            share: self.settings.first_cut,
            from: None,
            misses: Vec::new(),
            failures: 0,
            is_spent: false,
        }
    }

    /// Hands a layout in which nothing overlaps to a line.
    pub fn record(&self, line: &Line, layout: &Layout) -> Result<()> {
        // A better layout that is not taken has failed some constraint's check, and must not lead the line astray.
        if line.is_whole
            && !self.engine.offer(layout)?
            && self.engine.best()?.map_or(Ok(false), |best| layout.beats(&best))?
        {
            return Ok(());
        }
        self.engine.share(line.topic, layout, layout.figures()?.score).map(drop)
    }

    pub fn load(&self, line: &Line) -> Result<bool> {
        self.engine.shared_layout(line.topic)?.map_or(Ok(false), |layout| self.overlap.load(&layout).map(|()| true))
    }

    pub fn advance(&self, line: &mut Line, until: Until) -> Result<()> {
        let settings = self.settings;
        while !line.is_spent && self.goes_on(0, until.progress)? {
            let score = self.engine.shared_score(line.topic)?;
            if std::mem::replace(&mut line.from, score) != score {
                line.misses.clear();
                line.failures = 0;
            }
            if line.failures as f64 > until.failures * self.overlap.item_count()? as f64 {
                break;
            }
            line.failures += 1;
            let may_restock = self.stocks.len() > 1 && self.engine.random()? < settings.restock_rate;
            let is_trade = may_restock && self.load(line)? && self.restock()?;
            if !is_trade && !self.restart(line)? {
                let may_trade = self.stocks.len() > 1 && !may_restock && settings.restock_rate > 0.0;
                line.is_spent = line.share <= settings.cut && !may_trade;
                line.share = settings.cut;
                continue;
            }
            match self.separate(settings.patience, until.progress)? {
                None => {
                    self.record(line, &self.overlap.to_layout()?)?;
                    line.misses.clear();
                }
                Some(_) if is_trade => {}
                Some(_) if line.share > settings.cut => line.share = settings.cut,
                Some(miss) => self.note_miss(line, miss)?,
            }
        }
        Ok(())
    }

    /// Among a few parts a thick slice may go where no thin one does, since it makes a whole column turn.
    pub fn leap(&self, line: &Line) -> Result<()> {
        const MOST_ITEMS: usize = 12;
        const SHARE: f64 = 0.25;
        let is_small = self.parts.iter().map(|part| part.quantity).sum::<usize>() <= MOST_ITEMS;
        while is_small && self.load(line)? && self.cut(SHARE, line.is_whole)? {
            let before = self.engine.shared_score(line.topic)?;
            if self.separate(self.settings.patience, 1.0)?.is_none() {
                self.record(line, &self.overlap.to_layout()?)?;
            }
            if self.engine.shared_score(line.topic)? == before || !self.goes_on(0, 1.0)? {
                break;
            }
        }
        Ok(())
    }

    /// Sets up the next attempt. False if there is none.
    fn restart(&self, line: &Line) -> Result<bool> {
        if line.misses.is_empty() {
            return Ok(self.load(line)? && self.cut(line.share, line.is_whole)?);
        }
        let pick = self.engine.random()?.powf(self.settings.restart_bias) * line.misses.len() as f64;
        self.overlap.restore(&line.misses[pick as usize].state)?;
        if self.engine.random()? < self.settings.swap_rate {
            self.kick()?;
        }
        Ok(true)
    }

    fn note_miss(&self, line: &mut Line, miss: Miss) -> Result<()> {
        // On a long roll another seam is a better bet than a second try at this one.
        if self.material_length()? > self.settings.long * self.mean_size {
            return Ok(());
        }
        let rank = line.misses.partition_point(|other| other.strain < miss.strain);
        // What is pressed early on is soon overtaken.
        let pressed = (self.settings.harvest as f64 * self.engine.progress()?.powi(2)) as usize;
        if self.turns_freely && line.is_whole && rank < pressed {
            self.press_miss(&miss, self.best_end()?)?;
        }
        line.misses.insert(rank, miss);
        line.misses.truncate(self.settings.misses);
        Ok(())
    }

    /// The better of a line's layout and its nearest miss, once both are pressed.
    pub fn harvest(&self, line: &Line) -> Result<Option<Layout>> {
        let Some(layout) = self.engine.shared_layout(line.topic)? else { return Ok(None) };
        let end = self.end_of(&layout)?;
        if let Some(miss) = line.misses.first()
            && let Some(pressed) = self.press_miss(miss, end)?
        {
            return Ok(Some(pressed));
        }
        let pressed = layout.copy()?;
        Ok(Some(if self.press(&pressed, end)? { pressed } else { layout }))
    }
}
