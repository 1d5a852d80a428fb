//! Getting more onto the stock at hand: a part is forced in, or some are exchanged for others; the rest make way,
//! and what still overlaps is taken out. Small losses are accepted, as in simulated annealing.

use crate::Search;
use marquetry_sdk::{Error, Figures, Objective, Result};

/// Parts leave the listed angles only after this share of the budget, since each then needs polygons of its own.
const TURNING_FROM: f64 = 0.75;

impl Search<'_> {
    /// Goes on until every part that can be placed is, which it returns, or the budget ends.
    pub fn fill(&self) -> Result<bool> {
        let (engine, by_value) = (self.engine, self.engine.objective()? == Objective::MaxValue);
        let Some(start) = engine.best()? else { return Ok(false) };
        self.overlap.load(&start)?;
        let wanted = self.wanted(by_value)?;
        let worth: Vec<f64> = self.parts.iter().map(|part| if by_value { part.value } else { part.area }).collect();
        let whole: f64 = self.parts.iter().map(|part| worth[part.index] * part.quantity as f64).sum();
        let gain = |figures: Figures| if by_value { figures.value } else { whole - figures.missing_area };
        let (mut current, mut known_best) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        loop {
            let best = engine.best_figures()?.map_or(0.0, gain);
            if best > known_best * (1.0 + 1e-9) {
                engine.best()?.map_or(Ok(()), |layout| self.overlap.load(&layout))?;
                (current, known_best) = (best, best);
            }
            let left: Vec<usize> = self.left_over(&wanted)?;
            if left.is_empty() || !self.goes_on(1, 1.0)? {
                return Ok(left.is_empty());
            }
            let before = self.overlap.snapshot()?;
            let mean = current / self.overlap.item_count()?.max(1) as f64;
            let temperature = self.settings.fill_temperature * mean * (1.0 - engine.progress()?);
            let least_gain = temperature * (1.0 - engine.random()?).ln();
            let asked = if engine.random()? < self.settings.exchange_rate {
                self.exchange(&left, &worth, least_gain)?
            } else {
                let part = left[engine.random_below(left.len())?];
                self.add_opening_a_sheet(part)?.then_some(worth[part])
            };
            let kept = |asked: f64| Ok::<_, Error>(asked - self.make_way(&worth, current + asked > known_best)?);
            let gained = asked.map(kept).transpose()?;
            match gained.filter(|&gained| gained >= least_gain) {
                Some(gained) => current += gained,
                None => self.overlap.restore(&before)?,
            }
            if current > known_best * (1.0 + 1e-9) && engine.offer(&self.overlap.to_layout()?)? {
                known_best = current;
            }
        }
    }

    /// Replaces one or two neighbouring items with up to three parts that are not much larger together, and gain at
    /// least `least_gain`. Returns the gain.
    fn exchange(&self, left: &[usize], worth: &[f64], least_gain: f64) -> Result<Option<f64>> {
        let (engine, items) = (self.engine, self.overlap.items()?);
        let movable: Vec<usize> = (0..items.len()).filter(|&item| !items[item].locked).collect();
        if movable.is_empty() {
            return Ok(None);
        }
        let first = movable[engine.random_below(movable.len())?];
        let (sheet, mut area) = (items[first].sheet, items[first].bounds);
        let mut going = vec![first];
        if engine.random()? < self.settings.pair_rate {
            let (x, y) = (area.left + area.width() * engine.random()?, area.bottom + area.height() * engine.random()?);
            let distance = |item: usize| (items[item].bounds.centre().x - x).hypot(items[item].bounds.centre().y - y);
            let others = movable.iter().copied().filter(|&item| item != first && items[item].sheet == sheet);
            going.extend(others.min_by(|&a, &b| distance(a).total_cmp(&distance(b))));
            area = going.iter().fold(area, |area, &item| area.union(items[item].bounds));
        }
        let old_worth: f64 = going.iter().map(|&item| worth[items[item].part]).sum();
        let old_area: f64 = going.iter().map(|&item| self.parts[items[item].part].area).sum();
        let most_area = old_area * (1.0 + self.settings.exchange_growth);
        let Some(coming) = self.draw_parts(left, worth, old_worth + least_gain, most_area)? else { return Ok(None) };
        going.sort_unstable();
        going.iter().rev().try_for_each(|&item| self.overlap.remove(item))?;
        let (mut gain, reach) = (-old_worth, area.width().max(area.height()) / 2.0);
        for part in coming {
            if self.overlap.remaining(part)? > 0 && self.overlap.add_near(part, sheet, area.centre(), reach)?.is_some()
            {
                gain += worth[part];
            }
        }
        Ok((gain >= least_gain).then_some(gain))
    }

    /// Random parts that are worth at least `least_worth` together, within `most_area`; the largest first.
    fn draw_parts(
        &self,
        left: &[usize],
        worth: &[f64],
        least_worth: f64,
        most_area: f64,
    ) -> Result<Option<Vec<usize>>> {
        const ATTEMPTS: usize = 8;
        const MOST_PARTS: usize = 4;
        for _ in 0..ATTEMPTS {
            let (mut drawn, mut total, mut room) = (Vec::new(), 0.0, most_area);
            while drawn.len() < MOST_PARTS {
                let small_enough: Vec<usize> =
                    left.iter().copied().filter(|&part| self.parts[part].area <= room).collect();
                let Some(&part) = small_enough.get(self.engine.random_below(small_enough.len().max(1))?) else { break };
                drawn.push(part);
                (total, room) = (total + worth[part], room - self.parts[part].area);
                if total >= least_worth {
                    return Ok(Some(self.largest_first(drawn)));
                }
            }
        }
        Ok(None)
    }

    /// The parts worth trying. Where all must be placed, one that fits nowhere must not keep the search from going on.
    fn wanted(&self, by_value: bool) -> Result<Vec<usize>> {
        let mut wanted = Vec::new();
        for &part in &self.placeable {
            let mut fits = by_value || self.overlap.remaining(part)? < self.parts[part].quantity;
            for stock in self.stocks.iter().filter(|stock| stock.quantity > 0) {
                fits = fits || self.engine.fits(part, stock.index)?;
            }
            wanted.extend(fits.then_some(part));
        }
        Ok(wanted)
    }

    fn left_over(&self, wanted: &[usize]) -> Result<Vec<usize>> {
        let mut left = Vec::with_capacity(wanted.len());
        for &part in wanted {
            left.extend((self.overlap.remaining(part)? > 0).then_some(part));
        }
        Ok(left)
    }

    /// Stock that is still unused is opened first: a part is left over only if it failed there on rougher outlines.
    fn add_opening_a_sheet(&self, part: usize) -> Result<bool> {
        let stock = &self.stocks[self.engine.random_below(self.stocks.len())?];
        if !stock.is_roll && !self.engine.turns(part, stock.index)?.is_empty() {
            self.overlap.open_sheet(stock.index)?;
        }
        Ok(self.overlap.add(part)?.is_some())
    }

    /// Separates as far as it can, then removes items until nothing overlaps. Returns their worth.
    /// If keeping all would be a record, they may also turn out of each other's way.
    fn make_way(&self, worth: &[f64], is_record: bool) -> Result<f64> {
        let (overlap, mut lost) = (&self.overlap, 0.0);
        let Some(miss) = self.separate(self.settings.fill_patience, 1.0)? else { return Ok(0.0) };
        if self.turns_freely && is_record && self.engine.progress()? > TURNING_FROM {
            let layout = self.spread(&miss)?;
            if self.part_sheets(&layout, None)? {
                self.engine.offer(&layout)?;
            }
        }
        overlap.restore(&miss.state)?;
        loop {
            let ends: Vec<usize> =
                overlap.contacts()?.iter().flat_map(|contact| [contact.first, contact.second]).collect();
            // The least worth per overlap that its going ends.
            let mut cheapest = (f64::INFINITY, None);
            for &item in &ends {
                let placement = overlap.item(item)?;
                let price = worth[placement.part] / ends.iter().filter(|&&end| end == item).count() as f64;
                if price < cheapest.0 && !placement.locked {
                    cheapest = (price, Some((item, placement.part)));
                }
            }
            let Some((item, part)) = cheapest.1 else { return Ok(lost) };
            overlap.remove(item)?;
            lost += worth[part];
        }
    }
}
