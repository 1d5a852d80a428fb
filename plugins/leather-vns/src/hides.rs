//! The strategy: the paper's method on one hide after another.

use crate::contact::Fitness;
use crate::heuristic::{Hide, Order};
use crate::search::Search;
use crate::settings::{Neighbourhood, Settings};
use marquetry_sdk::{Description, Engine, Nest, Objective, Options, Result, Stock, Strategy, Trait};

/// Of the budget that is left after the first layout; the rest is for completing the last.
const SEARCHING_SHARE: f64 = 0.95;

/// How many cheaper stocks are tried for the last hide, since each needs polygons of its own.
const CHEAPER_STOCKS: usize = 2;

pub struct LeatherVns {
    settings: Settings,
    neighbourhoods: Vec<Neighbourhood>,
}

impl Strategy for LeatherVns {
    fn describe() -> Description {
        let help = "Fills hides one after another from the border inwards, and exchanges the parts that fit worst.";
        Description::new("leather-vns", help)
            .options::<Settings>()
            .objectives([Objective::MinCost, Objective::MaxValue])
            .traits(Trait::PLACEMENT)
            .traits([Trait::EveryWorker])
    }

    fn new(engine: &Engine) -> Result<Self> {
        let settings = Settings::read(engine)?;
        Ok(Self { neighbourhoods: settings.neighbourhoods(engine)?, settings })
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let mut stocks = engine.stocks()?;
        stocks.sort_by(|a, b| (a.cost / a.area).total_cmp(&(b.cost / b.area)));
        let order = Order::new(engine, self.settings.groups)?;
        let run = Run { engine, order, stocks, detail: self.settings.detail, pack_last: self.settings.pack_last };
        let start = engine.new_nest(run.detail)?;
        let mut latest = run.complete(start.copy()?, 0)?;
        let mut fitness = Fitness::new(engine, self.settings.offset)?;
        while !self.neighbourhoods.is_empty() && engine.spend(0)? {
            let Some(next) = self.search_each_hide(&run, &mut fitness, start.copy()?, latest)? else { break };
            latest = next;
        }
        Ok(())
    }
}

impl LeatherVns {
    /// Gives each hide that cannot take all that is left an equal share of the budget. `latest` is a whole layout,
    /// which tells how many those are. Returns the next such layout, or `None` if there was nothing to search.
    fn search_each_hide(
        &self,
        run: &Run,
        fitness: &mut Fitness,
        mut nest: Nest,
        mut latest: Nest,
    ) -> Result<Option<Nest>> {
        let engine = run.engine;
        let mut searched = false;
        for sheet in 0.. {
            let figures = latest.to_layout()?.figures()?;
            let full_hides = latest.sheets()?.len().saturating_sub(sheet + usize::from(figures.unplaced == 0));
            if full_hides == 0 || !engine.spend(0)? || !run.open(&nest, sheet)? {
                break;
            }
            let hide = Hide::new(engine, &run.order, &nest, sheet, run.detail)?;
            let empty = hide.start(&nest)?;
            let mut constructed = empty.copy()?;
            hide.fill(&mut constructed)?;
            // The last hide's layouts are whole, so they can be offered as they come.
            let is_last = sheet + 1 == latest.sheets()?.len();
            let progress = engine.progress()?;
            let until = if is_last { 1.0 } else { progress + SEARCHING_SHARE * (1.0 - progress) / full_hides as f64 };
            let mut search = Search { hide: &hide, fitness, empty: &empty, until };
            let best = search.run(constructed, &self.neighbourhoods, self.settings.widen, |better| {
                if is_last {
                    engine.offer(&better.nest.to_layout()?)?;
                }
                Ok(())
            })?;
            nest = best.nest;
            latest = run.complete(nest.copy()?, sheet + 1)?;
            searched = true;
        }
        Ok(Some(latest).filter(|_| searched))
    }
}

struct Run<'a> {
    engine: &'a Engine,
    order: Order,
    /// The cheapest per area first, and otherwise in the job's order.
    stocks: Vec<Stock>,
    detail: f64,
    pack_last: bool,
}

impl Run<'_> {
    /// The parts still to be placed, with their numbers of copies, the largest first.
    fn left(&self, nest: &Nest) -> Result<Vec<(usize, usize)>> {
        let mut left = Vec::new();
        for part in 0..self.order.parts.len() {
            left.extend(Some((part, nest.remaining(part)?)).filter(|&(_, copies)| copies > 0));
        }
        left.sort_by(|a, b| self.order.parts[b.0].area.total_cmp(&self.order.parts[a.0].area));
        Ok(left)
    }

    /// Sees to it that the nest has this sheet. False if no part is left, or no stock that could take one.
    fn open(&self, nest: &Nest, sheet: usize) -> Result<bool> {
        let sheets = nest.sheets()?;
        if sheet < sheets.len() {
            return Ok(true);
        }
        let left = self.left(nest)?;
        for stock in &self.stocks {
            if sheets.iter().filter(|sheet| sheet.stock == stock.index).count() < stock.quantity {
                for &(part, _) in left.iter().rev() {
                    if self.engine.fits(part, stock.index)? {
                        return Ok(nest.open_sheet(stock.index)?.is_some());
                    }
                }
            }
        }
        Ok(false)
    }

    /// Fills the hides from `first` on by the heuristic alone, and offers the result.
    fn complete(&self, mut nest: Nest, first: usize) -> Result<Nest> {
        let mut before_last = None;
        for sheet in first.. {
            let before = nest.copy()?;
            if !self.engine.spend(0)? || !self.open(&nest, sheet)? {
                break;
            }
            let hide = Hide::new(self.engine, &self.order, &nest, sheet, self.detail)?;
            let mut filling = hide.start(&nest)?;
            hide.fill(&mut filling)?;
            // Only a veto keeps every part off a new sheet, and it would keep them off the next one too.
            if filling.sequence.is_empty() && sheet == before.sheets()?.len() {
                nest = before;
                break;
            }
            (nest, before_last) = (filling.nest, Some((before, hide.stock)));
        }
        self.engine.offer(&nest.to_layout()?)?;
        if let Some((before, stock)) = before_last
            && self.pack_last
            && self.left(&nest)?.is_empty()
        {
            self.offer_with_offcut(&before, stock)?;
        }
        Ok(nest)
    }

    /// A ring of parts along the border leaves nothing worth keeping. So the last hide's parts are also packed to the
    /// left, on the cheapest stock that is seen to hold them.
    fn offer_with_offcut(&self, before: &Nest, used: usize) -> Result<()> {
        let left = self.left(before)?;
        let area: f64 = left.iter().map(|&(part, copies)| copies as f64 * self.order.parts[part].area).sum();
        let mut stocks = self.engine.stocks()?;
        let used = stocks[used];
        stocks.retain(|stock| stock.area >= area && stock.cost < used.cost);
        stocks.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        'stocks: for stock in stocks.iter().take(CHEAPER_STOCKS).chain([&used]) {
            let nest = before.copy()?;
            let Some(sheet) = nest.open_sheet(stock.index)? else { continue };
            for part in left.iter().flat_map(|&(part, copies)| std::iter::repeat_n(part, copies)) {
                match nest.choose(&nest.candidates(part, sheet)?)? {
                    Some(placement) if self.engine.spend(0)? => nest.place(placement)?,
                    _ => continue 'stocks,
                }
            }
            return self.engine.offer(&nest.to_layout()?).map(drop);
        }
        Ok(())
    }
}
