//! Getting more onto the stock at hand: a part is forced in, or some are exchanged for others; the rest make way,
//! and what still overlaps is taken out. Small losses are accepted, as in simulated annealing.

use crate::Separator;
use marquetry_sdk::{Figures, Objective, Result};

/// Parts leave the listed angles only after this share of the budget, since each then needs polygons of its own.
const TURNING_FROM: f64 = 0.75;
/// Where a rule keeps parts out and not a lack of stock, the rest is made compact after this share of the budget.
const ON_ENDLESS_STOCK: f64 = 0.5;
/// How often parts are drawn for one exchange, and how many at most.
const DRAWS: usize = 8;
const MOST_DRAWN: usize = 4;

struct Filling<'a> {
    separator: &'a Separator<'a>,
    by_value: bool,
    /// By part: its value, or its area where all must be placed.
    worths: Vec<f64>,
    /// The worth of the items in the overlap.
    current: f64,
    /// That of the best layout that this worker has seen.
    known_best: f64,
}

/// Goes on until no more parts can be placed, which it returns, or the budget ends.
pub fn run(separator: &Separator) -> Result<bool> {
    let Separator { engine, facts, .. } = separator;
    let Some(start) = engine.best_figures()? else { return Ok(false) };
    if start.unplaced == 0 {
        return Ok(true);
    }
    let by_value = engine.objective()? == Objective::MaxValue;
    let worths = facts.parts.iter().map(|part| if by_value { part.value } else { part.area }).collect();
    Filling { separator, by_value, worths, current: 0.0, known_best: f64::NEG_INFINITY }.run()
}

impl Filling<'_> {
    fn run(mut self) -> Result<bool> {
        let Separator { engine, overlap, .. } = self.separator;
        self.follow_the_best()?;
        let wanted = self.wanted()?;
        let has_endless_stock = !self.by_value && engine.has_rules()? && self.separator.facts.has_endless_stock();
        loop {
            self.follow_the_best()?;
            let mut left = Vec::with_capacity(wanted.len());
            for &part in &wanted {
                left.extend((overlap.remaining(part)? > 0).then_some(part));
            }
            if left.is_empty() || !engine.spend(1)? {
                return Ok(left.is_empty());
            }
            if has_endless_stock && engine.progress()? > ON_ENDLESS_STOCK {
                return Ok(true);
            }
            self.attempt(&left)?;
            if self.is_record(self.current) && engine.offer(&overlap.to_layout()?)? {
                self.known_best = self.current;
            }
        }
    }

    fn is_record(&self, worth: f64) -> bool {
        worth > self.known_best * (1.0 + 1e-9)
    }

    fn worth_of(&self, figures: Figures) -> f64 {
        let all = || self.separator.facts.parts.iter().map(|part| part.area * part.quantity as f64).sum::<f64>();
        if self.by_value { figures.value } else { all() - figures.missing_area }
    }

    /// Goes on from the best layout if that is new.
    fn follow_the_best(&mut self) -> Result<()> {
        let Separator { engine, overlap, .. } = self.separator;
        if engine.best_figures()?.is_some_and(|best| self.is_record(self.worth_of(best)))
            && let Some(best) = engine.best()?
        {
            overlap.load(&best)?;
            self.known_best = self.worth_of(best.figures()?);
            self.current = self.known_best - self.settle()?;
        }
        Ok(())
    }

    /// A layout that was made on other outlines may overlap on these. Where moving does not end that, it takes the fine
    /// outlines; and at last it takes items out, whose worth it returns.
    fn settle(&self) -> Result<f64> {
        let Separator { overlap, settings, .. } = self.separator;
        if overlap.total()? == 0.0 {
            return Ok(0.0);
        }
        let loaded = overlap.snapshot()?;
        if overlap.relax(settings.relax_steps, settings.relax_reach, false)? == 0.0
            || self.separator.separate(settings.fill_patience, 1.0)?.is_none()
        {
            return Ok(0.0);
        }
        overlap.restore(&loaded)?;
        overlap.tune("detail", settings.fine_detail)?;
        self.make_way(false)
    }

    /// The parts worth trying. Where all must be placed, one that fits nowhere must not keep the search from going on.
    fn wanted(&self) -> Result<Vec<usize>> {
        let Separator { engine, overlap, facts, .. } = self.separator;
        let mut wanted = Vec::new();
        for &part in &facts.placeable {
            let mut fits = self.by_value || overlap.remaining(part)? < facts.parts[part].quantity;
            for &stock in &facts.in_stock {
                fits = fits || engine.fits(part, stock)?;
            }
            wanted.extend(fits.then_some(part));
        }
        Ok(wanted)
    }

    /// Brings in some of the parts that are `left`, and keeps the outcome unless it loses too much.
    fn attempt(&mut self, left: &[usize]) -> Result<()> {
        let Separator { engine, overlap, settings, .. } = self.separator;
        let before = overlap.snapshot()?;
        let mean = self.current / overlap.item_count()?.max(1) as f64;
        let temperature = settings.fill_temperature * mean * (1.0 - engine.progress()?);
        let least_gain = temperature * (1.0 - engine.random()?).ln();
        let asked = if engine.random()? < settings.exchange_rate {
            self.exchange(left, least_gain)?
        } else {
            self.add(left[engine.random_below(left.len())?])?
        };
        if let Some(asked) = asked {
            let gain = asked - self.make_way(self.is_record(self.current + asked))?;
            if gain >= least_gain {
                self.current += gain;
                return Ok(());
            }
        }
        overlap.restore(&before)
    }

    /// Returns the gain. Stock that is still unused is opened first: the part may have failed there on rougher outlines.
    fn add(&self, part: usize) -> Result<Option<f64>> {
        let Separator { engine, overlap, facts, .. } = self.separator;
        let stock = facts.random_stock(engine)?;
        if !facts.stocks[stock].is_roll && !engine.turns(part, stock)?.is_empty() {
            overlap.open_sheet(stock)?;
        }
        Ok(overlap.add(part)?.map(|_| self.worths[part]))
    }

    /// Replaces one or two neighbouring items with parts that are not much larger together, and gain at least
    /// `least_gain`. Returns the gain.
    fn exchange(&self, left: &[usize], least_gain: f64) -> Result<Option<f64>> {
        let Separator { engine, overlap, settings, facts, .. } = self.separator;
        let items = overlap.items()?;
        let movable: Vec<usize> = (0..items.len()).filter(|&item| !items[item].locked).collect();
        if movable.is_empty() {
            return Ok(None);
        }
        let first = movable[engine.random_below(movable.len())?];
        let sheet = items[first].sheet;
        let mut area = items[first].bounds;
        let mut going = vec![first];
        if engine.random()? < settings.pair_rate {
            let x = area.left + area.width() * engine.random()?;
            let y = area.bottom + area.height() * engine.random()?;
            let distance = |item: usize| items[item].bounds.centre().distance(marquetry_sdk::Point { x, y });
            let others = movable.iter().copied().filter(|&item| item != first && items[item].sheet == sheet);
            going.extend(others.min_by(|&a, &b| distance(a).total_cmp(&distance(b))));
            area = going.iter().fold(area, |area, &item| area.union(items[item].bounds));
        }
        let old_worth: f64 = going.iter().map(|&item| self.worths[items[item].part]).sum();
        let old_area: f64 = going.iter().map(|&item| facts.parts[items[item].part].area).sum();
        let most_area = old_area * (1.0 + settings.exchange_growth);
        let Some(coming) = self.draw_parts(left, old_worth + least_gain, most_area)? else { return Ok(None) };
        going.sort_unstable();
        going.iter().rev().try_for_each(|&item| overlap.remove(item))?;
        let reach = area.width().max(area.height()) / 2.0;
        let mut gain = -old_worth;
        for part in coming {
            if overlap.remaining(part)? > 0 && overlap.add_near(part, sheet, area.centre(), reach)?.is_some() {
                gain += self.worths[part];
            }
        }
        Ok((gain >= least_gain).then_some(gain))
    }

    /// Random parts that are worth at least `least_worth` together, within `most_area`; the largest first.
    fn draw_parts(&self, left: &[usize], least_worth: f64, most_area: f64) -> Result<Option<Vec<usize>>> {
        let Separator { engine, facts, .. } = self.separator;
        for _ in 0..DRAWS {
            let mut drawn = Vec::new();
            let mut worth = 0.0;
            let mut room = most_area;
            while drawn.len() < MOST_DRAWN {
                let small_enough: Vec<usize> =
                    left.iter().copied().filter(|&part| facts.parts[part].area <= room).collect();
                let Some(&part) = small_enough.get(engine.random_below(small_enough.len().max(1))?) else { break };
                drawn.push(part);
                worth += self.worths[part];
                room -= facts.parts[part].area;
                if worth >= least_worth {
                    return Ok(Some(facts.largest_first(drawn)));
                }
            }
        }
        Ok(None)
    }

    /// Separates as far as it can, then removes items until nothing overlaps. Returns their worth.
    /// If keeping all would be a record, they may also turn out of each other's way.
    fn make_way(&self, is_record: bool) -> Result<f64> {
        let Separator { engine, overlap, settings, facts, .. } = self.separator;
        let Some(miss) = self.separator.separate(settings.fill_patience, 1.0)? else { return Ok(0.0) };
        if facts.turns_freely && is_record && engine.progress()? > TURNING_FROM {
            let layout = self.separator.spread(&miss)?;
            if self.separator.ease_apart(&layout, None)? {
                engine.offer(&layout)?;
            }
        }
        overlap.restore(&miss.state)?;
        let mut lost = 0.0;
        while let Some(item) = self.cheapest_to_remove()? {
            lost += self.worths[overlap.item(item)?.part];
            overlap.remove(item)?;
        }
        Ok(lost)
    }

    /// The item with the least worth for each overlap that its going ends.
    fn cheapest_to_remove(&self) -> Result<Option<usize>> {
        let overlap = &self.separator.overlap;
        let mut ends: Vec<usize> =
            overlap.contacts()?.iter().flat_map(|contact| [contact.first, contact.second]).collect();
        ends.sort_unstable();
        let mut prices = Vec::new();
        for own_ends in ends.chunk_by(|a, b| a == b) {
            let item = overlap.item(own_ends[0])?;
            prices.extend((!item.locked).then(|| (self.worths[item.part] / own_ends.len() as f64, own_ends[0])));
        }
        Ok(prices.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item))
    }
}
