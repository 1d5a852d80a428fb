//! Using less material for the same parts: the roll, or the emptiest sheet, is cut shorter and shorter.

use crate::search::{Miss, Search};
use marquetry_sdk::{Layout, Result};

/// The topic under which workers share layouts that lack the fillers.
const WITHOUT_FILLERS: usize = 0;
/// The share of the budget at which progress without the fillers is first shown. It doubles from there.
const FIRST_SHOWING: f64 = 0.04;
const MOST_MISSES: usize = 200;

/// Which layouts a phase starts from and adds to.
#[derive(Clone, Copy)]
enum Pool<'a> {
    /// With the parts that are left out, largest first.
    WithoutFillers(&'a [usize]),
    Complete,
}

impl Search<'_> {
    /// `shortest` is a limit below which no attempt can succeed.
    pub fn shrink(&self, shortest: f64) -> Result<()> {
        let settings = self.settings;
        if !self.goes_on(0, 1.0)? || !self.load(Pool::Complete)? {
            return Ok(());
        }
        let fillers = self.take_out_fillers()?;
        if !fillers.is_empty() {
            self.offer(Pool::WithoutFillers(&fillers))?;
            let until = settings.fillers_join.min(settings.squeeze_from);
            self.explore(Pool::WithoutFillers(&fillers), f64::NEG_INFINITY, until)?;
            self.put_back(&fillers, shortest)?;
        }
        self.explore(Pool::Complete, shortest, settings.squeeze_from)?;
        self.squeeze(shortest)
    }

    fn score(&self, pool: Pool) -> Result<Option<f64>> {
        match pool {
            Pool::WithoutFillers(_) => self.engine.shared_score(WITHOUT_FILLERS),
            Pool::Complete => Ok(self.engine.best_figures()?.map(|figures| figures.score)),
        }
    }

    fn load(&self, pool: Pool) -> Result<bool> {
        let layout: Option<Layout> = match pool {
            Pool::WithoutFillers(_) => self.engine.shared_layout(WITHOUT_FILLERS)?,
            Pool::Complete => self.engine.best()?,
        };
        layout.map_or(Ok(false), |layout| self.overlap.load(&layout).map(|()| true))
    }

    fn offer(&self, pool: Pool) -> Result<bool> {
        let layout = self.overlap.to_layout()?;
        match pool {
            Pool::WithoutFillers(_) => self.engine.share(WITHOUT_FILLERS, &layout, layout.figures()?.score),
            Pool::Complete => self.engine.offer(&layout),
        }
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
    fn show_progress(&self, fillers: &[usize]) -> Result<()> {
        let Some(layout) = self.engine.shared_layout(WITHOUT_FILLERS)? else { return Ok(()) };
        let nest = layout.to_nest(self.settings.detail)?;
        for &part in fillers {
            if !self.goes_on(0, self.settings.fillers_join)? || nest.place_best(part)?.is_none() {
                return Ok(());
            }
        }
        self.engine.offer(&nest.to_layout()?).map(drop)
    }

    /// Adds the fillers to the best layout without them, and gives back material until they fit.
    fn put_back(&self, fillers: &[usize], shortest: f64) -> Result<()> {
        self.load(Pool::WithoutFillers(fillers))?;
        self.cut(0.0, shortest)?;
        for &part in fillers {
            if !self.goes_on(0, 1.0)? || self.overlap.add(part)?.is_none() {
                return Ok(());
            }
        }
        let mut growth = self.settings.cut;
        while let Some(miss) = self.separate(self.settings.patience.div_ceil(4), 1.0)? {
            self.overlap.restore(&miss.state)?;
            if growth > 1.0 || !self.goes_on(0, 1.0)? || !self.cut(-growth, shortest)? {
                return Ok(());
            }
            growth *= 1.5;
        }
        self.offer(Pool::Complete).map(drop)
    }

    /// Takes `share` of the material out of the sheet with the largest offcut, at a random place.
    /// False where that cannot work.
    fn cut(&self, share: f64, shortest: f64) -> Result<bool> {
        let sheets = self.overlap.sheets()?;
        let bounds = |sheet: usize| self.stocks[sheets[sheet].stock].bounds;
        let offcut = |sheet: usize| (bounds(sheet).right - sheets[sheet].end) * bounds(sheet).height();
        let used = (0..sheets.len()).filter(|&sheet| sheets[sheet].filled > 0.0);
        let Some(last) = used.clone().max_by(|&a, &b| offcut(a).total_cmp(&offcut(b))) else { return Ok(false) };
        let material: f64 = used.map(|sheet| (sheets[sheet].end - bounds(sheet).left) * bounds(sheet).height()).sum();
        let (left, end) = (bounds(last).left, sheets[last].end);
        let length = (material / bounds(last).height()).min(self.settings.span * self.mean_size);
        let limit = (end - share * length).max(shortest);
        let seam = left + (end - left) * self.engine.random()?;
        Ok((limit < end || share <= 0.0)
            && self.overlap.resize(last, end, f64::INFINITY)?
            && self.overlap.resize(last, limit, seam)?)
    }

    /// On coarse outlines: stays at one length, restarting from near misses, until some worker gets there.
    fn explore(&self, pool: Pool, shortest: f64, until: f64) -> Result<()> {
        let settings = self.settings;
        let (mut share, mut from, mut misses) = (settings.first_cut, None, Vec::<Miss>::new());
        let mut next_showing = FIRST_SHOWING;
        while self.goes_on(0, until)? {
            if let Pool::WithoutFillers(fillers) = pool
                && self.engine.worker()? == 0
                && self.engine.progress()? >= next_showing
            {
                self.show_progress(fillers)?;
                next_showing = 2.0 * self.engine.progress()?;
            }
            let score = self.score(pool)?;
            if std::mem::replace(&mut from, score) != score {
                misses.clear();
            }
            let may_restock = self.stocks.len() > 1 && self.engine.random()? < settings.restock_rate;
            if may_restock && self.load(pool)? && self.restock()? {
                if self.separate(settings.patience, until)?.is_none() {
                    self.offer(pool)?;
                }
                continue;
            }
            if !misses.is_empty() {
                let pick = self.engine.random()?.powf(settings.restart_bias) * misses.len() as f64;
                self.overlap.restore(&misses[pick as usize].state)?;
                if self.engine.random()? < settings.swap_rate {
                    self.kick()?;
                }
            } else if !(self.load(pool)? && self.cut(share, shortest)?) {
                if share > settings.cut || (self.stocks.len() > 1 && !may_restock && settings.restock_rate > 0.0) {
                    share = settings.cut;
                    continue;
                }
                break;
            }
            match self.separate(settings.patience, until)? {
                None => {
                    self.offer(pool)?;
                    misses.clear();
                }
                Some(_) if share > settings.cut => share = settings.cut,
                Some(miss) => {
                    misses.insert(misses.partition_point(|other| other.total < miss.total), miss);
                    misses.truncate(MOST_MISSES);
                }
            }
        }
        Ok(())
    }

    /// On fine outlines: ever smaller cuts from the best layout.
    fn squeeze(&self, shortest: f64) -> Result<()> {
        let settings = self.settings;
        let mut share = settings.fine_cut;
        if self.goes_on(0, 1.0)? {
            self.overlap.tune("detail", settings.fine_detail)?;
        }
        while self.goes_on(0, 1.0)? && self.load(Pool::Complete)? {
            let is_cut = self.cut(share, shortest)?;
            if is_cut && self.separate(settings.fine_patience, 1.0)?.is_none() {
                self.offer(Pool::Complete)?;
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
