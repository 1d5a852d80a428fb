//! A descent: its best layout on coarse outlines is sliced shorter, and restarted from near misses until that fits.

use super::restock;
use super::shortener::Shortener;
use crate::separator::{NearMiss, Separator};
use marquetry_sdk::{Layout, Result};

/// When a descent pauses.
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

pub struct Descent<'a> {
    pub shortener: Shortener<'a>,
    /// Its best layout is shared under this, so that several workers can follow one descent.
    pub topic: usize,
    /// Only then can its layouts be offered.
    has_every_part: bool,
    /// The share of the material that the next slice takes.
    share: f64,
    /// The score of the layout that the near misses come from.
    origin: Option<f64>,
    /// The nearest first.
    near_misses: Vec<NearMiss>,
    failures: usize,
    /// No slice is possible any more.
    pub is_spent: bool,
    /// Its items move in pairs, so that the layout looks the same when turned by half a circle.
    pub is_symmetric: bool,
}

impl<'a> Descent<'a> {
    pub fn new(shortener: Shortener<'a>, topic: usize, has_every_part: bool) -> Self {
        Self {
            shortener,
            topic,
            has_every_part,
            share: shortener.separator.settings.first_cut,
            origin: None,
            near_misses: Vec::new(),
            failures: 0,
            is_spent: false,
            is_symmetric: false,
        }
    }

    pub fn separator(&self) -> &'a Separator<'a> {
        self.shortener.separator
    }

    pub fn layout(&self) -> Result<Option<Layout>> {
        self.separator().engine.shared_layout(self.topic)
    }

    /// Takes a layout in which nothing overlaps.
    pub fn record(&self, layout: &Layout) -> Result<()> {
        let engine = self.separator().engine;
        // A better layout that is not taken has failed some constraint's check, and must not lead the descent astray.
        if self.has_every_part
            && !engine.offer(layout)?
            && engine.best()?.map_or(Ok(false), |best| layout.beats(&best))?
        {
            return Ok(());
        }
        engine.share(self.topic, layout, layout.figures()?.score).map(drop)
    }

    /// Puts its layout into the overlap. False if it has none.
    pub fn load(&self) -> Result<bool> {
        self.layout()?.map_or(Ok(false), |layout| self.separator().overlap.load(&layout).map(|()| true))
    }

    pub fn advance(&mut self, until: Until) -> Result<()> {
        let separator = self.separator();
        let Separator { engine, overlap, settings, facts, .. } = separator;
        let has_other_stock = facts.in_stock.len() > 1;
        while !self.is_spent && separator.goes_on(until.progress)? {
            let score = engine.shared_score(self.topic)?;
            if std::mem::replace(&mut self.origin, score) != score {
                self.near_misses.clear();
                self.failures = 0;
            }
            if self.failures as f64 > until.failures * overlap.item_count()? as f64 {
                break;
            }
            self.failures += 1;
            let tries_trade = has_other_stock && engine.random()? < settings.restock_rate;
            let is_trade = tries_trade && self.load()? && restock::trade(separator)?;
            if !is_trade && !self.restart()? {
                let may_yet_trade = has_other_stock && !tries_trade && settings.restock_rate > 0.0;
                self.is_spent = self.share <= settings.cut && !may_yet_trade;
                self.share = settings.cut;
                continue;
            }
            match separator.separate(settings.patience, until.progress)? {
                None => {
                    self.record(&overlap.to_layout()?)?;
                    self.near_misses.clear();
                }
                Some(_) if is_trade => {}
                Some(_) if self.share > settings.cut => self.share = settings.cut,
                Some(miss) => self.remember(miss)?,
            }
        }
        Ok(())
    }

    /// From here on, each item moves alone.
    pub fn break_symmetry(&mut self) {
        if std::mem::take(&mut self.is_symmetric) {
            // Its near misses would bring the pairs back.
            self.near_misses.clear();
            self.failures = 0;
        }
    }

    /// Sets up the next attempt. False if there is none.
    fn restart(&self) -> Result<bool> {
        let Separator { engine, overlap, settings, .. } = self.separator();
        if self.near_misses.is_empty() {
            let is_sliced = self.load()? && self.shortener.slice(self.share, self.has_every_part)?;
            if is_sliced && self.is_symmetric {
                overlap.pair_up()?;
            }
            return Ok(is_sliced);
        }
        let pick = engine.random()?.powf(settings.restart_bias) * self.near_misses.len() as f64;
        overlap.restore(&self.near_misses[pick as usize].state)?;
        if engine.random()? < settings.swap_rate {
            self.separator().swap_large_items()?;
        }
        Ok(true)
    }

    fn remember(&mut self, miss: NearMiss) -> Result<()> {
        let Separator { engine, overlap, settings, facts, .. } = self.separator();
        // On a long roll another seam is a better bet than a second try at this one.
        if self.shortener.used_length(&overlap.sheets()?) > settings.long * facts.mean_size {
            return Ok(());
        }
        let rank = self.near_misses.partition_point(|other| other.strain < miss.strain);
        // What is pressed early on is soon overtaken.
        let worth_pressing = (settings.harvest as f64 * engine.progress()?.powi(2)) as usize;
        if facts.turns_freely && self.has_every_part && rank < worth_pressing {
            let best_end = engine.best()?.map_or(Ok(f64::INFINITY), |best| self.shortener.end_of(&best))?;
            self.shortener.press(&self.separator().spread(&miss)?, best_end)?;
        }
        self.near_misses.insert(rank, miss);
        self.near_misses.truncate(settings.misses);
        Ok(())
    }

    /// The better of its layout and its nearest miss, once they are pressed. That is offered too.
    pub fn pressed(&self) -> Result<Option<Layout>> {
        let Some(layout) = self.layout()? else { return Ok(None) };
        let end = self.shortener.end_of(&layout)?;
        if let Some(miss) = self.near_misses.first() {
            let spread = self.separator().spread(miss)?;
            if self.shortener.press(&spread, end)? {
                return Ok(Some(spread));
            }
        }
        let copy = layout.copy()?;
        Ok(Some(if self.shortener.press(&copy, end)? { copy } else { layout }))
    }
}
