//! What the steps need to know of the job, and the two kinds of sub-job that they make on sheets.

use crate::pattern::{Counts, Pattern};
use marquetry_sdk::{Engine, Figures, Layout, Objective, Result, Stock, SubJob};

/// The share of a part's pockets and holes that other parts are not expected to use.
const LOST_IN_POCKETS: f64 = 0.3;
/// The share of the budget for a first layout, if no earlier step has made one.
const FOR_A_START: f64 = 0.1;

pub struct Order<'a> {
    pub engine: &'a Engine,
    pub stocks: Vec<Stock>,
    /// The parts that have an orientation on some stock.
    pub demand: Counts,
    /// By part.
    pub areas: Vec<f64>,
    /// By part: what a sheet gains by taking a copy.
    pub worths: Vec<f64>,
    /// By part: whether a rule ties it to other parts, so that it cannot change sheets alone.
    pub is_tied: Vec<bool>,
}

impl<'a> Order<'a> {
    /// Where every part must be cut, its worth is the material that it would take elsewhere. That grows with its size to
    /// `worth_power`, since small parts also fit into the gaps.
    pub fn read(engine: &'a Engine, worth_power: f64) -> Result<Self> {
        let parts = engine.parts()?;
        let stocks = engine.stocks()?;
        let by_value = engine.objective()? == Objective::MaxValue;
        let spacing = engine.spacing()?;
        let mut order = Self {
            engine,
            demand: Counts::default(),
            areas: parts.iter().map(|part| part.area).collect(),
            worths: Vec::new(),
            is_tied: Vec::new(),
            stocks,
        };
        for part in parts {
            let mut has_turns = false;
            for stock in order.stocks.iter().filter(|stock| stock.quantity > 0) {
                has_turns = has_turns || !engine.turns(part.index, stock.index)?.is_empty();
            }
            order.demand.extend(has_turns.then_some((part.index, part.quantity)));
            let rim = spacing / 2.0 * engine.part_shape(part.index)?.perimeter()?;
            let bulk = part.area + LOST_IN_POCKETS * (part.hull_area - part.area) + rim;
            order.worths.push(if by_value { part.value } else { bulk.powf(worth_power) });
            order.is_tied.push(engine.kin(part.index)?.is_some());
        }
        Ok(order)
    }

    /// The figures of the best layout. As the first step of a pipeline, it has the inner strategy make one.
    pub fn start(&self) -> Result<Option<Figures>> {
        if self.engine.best_figures()?.is_none() {
            let whole = self.sub_job(self.engine.objective()?, &self.demand)?;
            self.stocks.iter().try_for_each(|stock| whole.add_stock(stock.index, stock.quantity))?;
            whole.submit(FOR_A_START)?;
            whole.result()?.map(|layout| self.engine.offer(&layout)).transpose()?;
        }
        self.engine.best_figures()
    }

    /// The order, with the figures of its best layout, if repeating whole sheets could serve it.
    pub fn of_repeatable_sheets(
        engine: &'a Engine,
        worth_power: f64,
        only_for_setups: bool,
    ) -> Result<Option<(Self, Figures)>> {
        if engine.objective()? != Objective::MinCost || (only_for_setups && engine.setup_cost()? == 0.0) {
            return Ok(None);
        }
        let order = Self::read(engine, worth_power)?;
        let figures = order.start()?.filter(|_| !order.is_tied.contains(&true));
        Ok(figures.map(|figures| (order, figures)))
    }

    /// The patterns of the best layout so far.
    pub fn best_patterns(&self) -> Result<Vec<Pattern>> {
        self.engine.best()?.map_or(Ok(Vec::new()), |best| Pattern::all_of(self.engine, &best))
    }

    /// The demand that the patterns do not meet.
    pub fn left_by<'p>(&self, patterns: impl IntoIterator<Item = &'p Pattern>) -> Counts {
        let mut placed = Counts::default();
        patterns.into_iter().for_each(|pattern| placed.add(&pattern.counts, pattern.copies));
        let mut left = self.demand.clone();
        left.remove(&placed, 1);
        left
    }

    /// By stock: the pieces that the patterns do not use.
    pub fn stock_left_by<'p>(&self, patterns: impl IntoIterator<Item = &'p Pattern>) -> Vec<usize> {
        let mut left: Vec<usize> = self.stocks.iter().map(|stock| stock.quantity).collect();
        for pattern in patterns {
            left[pattern.stock] = left[pattern.stock].saturating_sub(pattern.copies);
        }
        left
    }

    /// The share of its sheet that a pattern covers.
    pub fn fill(&self, pattern: &Pattern) -> f64 {
        pattern.filled / self.stocks[pattern.stock].area
    }

    /// A sub-job for the most worth of these parts on one sheet.
    pub fn filling(&self, stock: usize, parts: &Counts) -> Result<SubJob> {
        let sub_job = self.sub_job(Objective::MaxValue, parts)?;
        sub_job.add_stock(stock, 1)?;
        let all = parts.sum(&self.worths);
        for (part, _) in parts.iter() {
            sub_job.set_value(part, if self.is_tied[part] { all } else { self.worths[part] })?;
        }
        Ok(sub_job)
    }

    /// A sub-job for all of these parts on the cheapest of this stock, which goes by its index.
    pub fn packing(&self, stock: &[usize], parts: &Counts) -> Result<SubJob> {
        let sub_job = self.sub_job(Objective::MinCost, parts)?;
        stock.iter().enumerate().try_for_each(|(stock, &pieces)| sub_job.add_stock(stock, pieces))?;
        Ok(sub_job)
    }

    pub fn sub_job(&self, objective: Objective, parts: &Counts) -> Result<SubJob> {
        let sub_job = self.engine.new_sub_job(objective.name())?;
        parts.iter().try_for_each(|(part, count)| sub_job.add_part(part, count))?;
        Ok(sub_job)
    }

    /// The patterns of a submitted sub-job's best layout.
    pub fn patterns_from(&self, sub_job: &SubJob) -> Result<Vec<Pattern>> {
        sub_job.result()?.map_or(Ok(Vec::new()), |layout| Pattern::all_of(self.engine, &layout))
    }

    /// Offers a layout. False if it would have been the best, but breaks a rule that no sub-job could see.
    pub fn offer(&self, layout: &Layout) -> Result<bool> {
        Ok(self.engine.offer(layout)? || !self.engine.best()?.map_or(Ok(true), |best| layout.beats(&best))?)
    }

    /// The share of the budget that is left before `end`.
    pub fn share_until(&self, end: f64) -> Result<f64> {
        Ok((end - self.engine.progress()?).max(0.0))
    }
}
