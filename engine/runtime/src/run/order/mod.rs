//! Solving an order that one search cannot: one with several materials, with priorities, with spares, or with
//! stock that is free.
//!
//! The job is divided into shares, one for each material, and the pipeline runs on one share at a time as a job of its
//! own. So no strategy has to know of these keys. The shares' sheets together pass the gate of the whole job.
//!
//! Every share first gets a quick layout. Where parts stay unplaced, they are nested again by priority. The shares are
//! then improved, each with a budget in proportion to its copies, and what one does not need goes to the others. Spares
//! are added last.
//!
//! Limited stock without a material goes to the smallest share first. If another share then has unplaced parts, the
//! opposite order is tried too.

mod attempt;
mod free;
mod limit;
mod priority;
mod publishing;
mod share;
mod spares;

pub(crate) use attempt::renumbered;

use super::events::Reporter;
use super::{Context, Run};
use crate::{Result, lock};
use attempt::Task;
use limit::{Clock, Limit};
use marquetry_model::{Job, Layout, Objective, Owner};
use publishing::Published;
use share::Share;
use std::collections::HashSet;

/// The part of the budget that goes to a first layout of every share.
const FOR_SKETCHES: f64 = 0.1;
const FOR_SPARES: f64 = 0.15;
/// A later round hands on what the shares that ended early have left.
const ROUNDS: usize = 2;

/// Whether the job has to be solved here.
pub(super) fn needs_dividing(job: &Job) -> bool {
    let materials: HashSet<String> = job.owners().filter_map(|owner| job.material(owner)).collect();
    let rolls = job.stock.iter().filter(|stock| stock.is_roll()).count();
    materials.len() > 1 || rolls > 1 || has_spares(job) || priorities_matter(job) || free::is_plentiful(job)
}

fn has_spares(job: &Job) -> bool {
    (0..job.parts.len()).any(|part| job.spare(part) > 0)
}

fn priorities_matter(job: &Job) -> bool {
    let may_run_out = job.stock.iter().any(|stock| !stock.is_roll() && stock.quantity.is_some());
    may_run_out && job.priorities().len() > 1
}

/// Leaves the best layout in the run's records, and returns the iterations spent per worker.
pub(super) fn solve(run: &Run, reporter: &mut Reporter) -> Result<u64> {
    let context = &run.session.0.context;
    let start = lock(&context.records).best.clone();
    let problem = run.session.0.problem().map_err(|error| context.cause_of(error))?;
    share::check_groups(problem, &context.file)?;
    let shares = share::divide(problem, start.as_ref().map_or(&Layout::default(), |start| &start.layout));
    let clock = Clock::new(&run.settings);
    let published = Published::new(&context.job, start);
    let mut order = Order { run, context, job: &context.job, reporter, clock, shares, published };
    order.solve()?;
    Ok(order.clock.spent)
}

struct Order<'a, 'b> {
    run: &'a Run,
    context: &'a Context,
    job: &'a Job,
    reporter: &'a mut Reporter<'b>,
    clock: Clock,
    shares: Vec<Share>,
    published: Published,
}

impl Order<'_, '_> {
    fn solve(&mut self) -> Result<()> {
        let whole = self.clock.whole();
        let ordered = if has_spares(self.job) { self.clock.part_of(whole, 1.0 - FOR_SPARES) } else { whole };
        let is_one_search =
            self.open_shares().len() < 2 && !priorities_matter(self.job) && !free::is_plentiful(self.job);
        self.sketch(if is_one_search { ordered } else { self.clock.part_of(ordered, FOR_SKETCHES) })?;
        self.honour_priorities(ordered)?;
        for _ in 0..if is_one_search { 0 } else { ROUNDS } {
            self.improve(ordered)?;
        }
        self.add_spares(whole)?;
        self.publish_at_last();
        self.prove_bound();
        Ok(())
    }

    /// The shares that more searching may improve. Those that lack parts come last, to get the stock that the others
    /// give up. Otherwise the small ones come first, since they often end early.
    fn open_shares(&self) -> Vec<usize> {
        let is_open = |&share: &usize| self.shares[share].need() > 0.0 && !self.shares[share].is_settled;
        let mut open: Vec<usize> = (0..self.shares.len()).filter(is_open).collect();
        open.sort_by_cached_key(|&share| (self.shares[share].is_short(), self.shares[share].need() as u64));
        open
    }

    /// Does `work` on each share, with a part of the limit that is in proportion to its need.
    fn in_turn(
        &mut self,
        shares: &[usize],
        limit: Limit,
        mut work: impl FnMut(&mut Self, usize, Limit) -> Result<()>,
    ) -> Result<()> {
        for (rank, &share) in shares.iter().enumerate() {
            let own = self.clock.part_of(limit, self.shares[share].need() / self.need_of(&shares[rank..]));
            work(self, share, own)?;
        }
        Ok(())
    }

    fn need_of(&self, shares: &[usize]) -> f64 {
        shares.iter().map(|&share| self.shares[share].need()).sum()
    }

    /// Gives every share a layout, however little time there is.
    fn sketch(&mut self, limit: Limit) -> Result<()> {
        let untouched = self.shares.clone();
        let open = self.open_shares();
        self.in_turn(&open, limit, Self::search)?;
        // Who comes first takes the stock that several could use, perhaps the only piece that another's part fits.
        let (short, served): (Vec<usize>, Vec<usize>) = open.iter().partition(|&&share| self.shares[share].is_short());
        if short.iter().any(|&share| served.iter().any(|&other| self.compete(share, other))) && !self.clock.is_late() {
            let first_try = std::mem::replace(&mut self.shares, untouched);
            let again = self.clock.part_of(self.clock.whole(), FOR_SKETCHES);
            self.in_turn(&[short, served].concat(), again, Self::search)?;
            self.keep_the_fuller(first_try);
        }
        while let Some(host) = share::move_a_guest(&mut self.shares) {
            self.search(host, self.clock.part_of(limit, 0.5))?;
        }
        Ok(())
    }

    fn improve(&mut self, limit: Limit) -> Result<()> {
        self.in_turn(&self.open_shares(), limit, |order, share, own| {
            if order.clock.has_left(limit) { order.search(share, own) } else { Ok(()) }
        })
    }

    /// Runs the pipeline on all that a share has to hold, from the layout that it has.
    fn search(&mut self, index: usize, limit: Limit) -> Result<()> {
        if self.needs_only_free_stock(index) {
            return self.save_free_stock(index, limit);
        }
        let share = &self.shares[index];
        let task = Task::new(share.demand.clone(), share.sheets.clone(), self.stock_left_for(index));
        let has_all_its_stock = !self.has_rivals(index) || task.stock == self.stock_left_by(index, &[]);
        let Some(found) = self.attempt(index, task, limit)? else { return Ok(()) };
        let share = &mut self.shares[index];
        if share.adopt(self.job, found.sheets) && has_all_its_stock {
            share.is_settled = found.is_optimal;
            share.bound = found.bound.or(share.bound);
        }
        if self.needs_only_free_stock(index) {
            self.shares[index].is_settled = false;
        }
        self.publish();
        Ok(())
    }

    /// Goes back to an earlier state of the shares, unless less is missing now.
    fn keep_the_fuller(&mut self, earlier: Vec<Share>) {
        let shortfall = |shares: &[Share]| share::shortfall(self.job, shares.iter().flat_map(|share| &share.sheets));
        if !shortfall(&self.shares).is_below(&shortfall(&earlier)) {
            self.shares = earlier;
        }
    }

    /// Whether two shares draw on the same limited stock.
    fn compete(&self, first: usize, second: usize) -> bool {
        let is_limited = |stock: usize| !self.job.stock[stock].is_roll() && self.job.stock[stock].quantity.is_some();
        let [own, other] = [first, second].map(|share| &self.shares[share]);
        let are_at_work = first != second && own.need() > 0.0 && other.need() > 0.0;
        are_at_work && own.stock.iter().any(|&stock| is_limited(stock) && other.stock.contains(&stock))
    }

    fn has_rivals(&self, share: usize) -> bool {
        (0..self.shares.len()).any(|other| self.compete(share, other))
    }

    /// A share's stock, with as many of each as the other shares leave.
    fn stock_left_for(&self, share: usize) -> Vec<(usize, Option<u32>)> {
        self.stock_left_by(share, &Vec::from_iter((0..self.shares.len()).filter(|&other| other != share)))
    }

    fn stock_left_by(&self, share: usize, others: &[usize]) -> Vec<(usize, Option<u32>)> {
        let left = |&index: &usize| {
            let stock = &self.job.stock[index];
            let taken: u32 = others.iter().map(|&other| self.shares[other].pieces_of(index)).sum();
            (index, stock.quantity.map(|all| if stock.is_roll() { all } else { all.saturating_sub(taken) }))
        };
        self.shares[share].stock.iter().map(left).filter(|&(_, quantity)| quantity != Some(0)).collect()
    }

    /// The shares' bounds add up to one for the whole, provided that no part had a choice of shares.
    fn prove_bound(&self) {
        let job = self.job;
        let has_a_choice = |part: usize| self.shares.iter().filter(|share| share.may_hold.contains(&part)).count() > 1;
        let spares_count = job.objective() == Objective::MaxValue && has_spares(job);
        if spares_count || (0..job.parts.len()).any(has_a_choice) {
            return;
        }
        let bounds = self.shares.iter().filter(|share| share.need() > 0.0).map(|share| share.bound);
        if let Some(bound) = bounds.sum::<Option<f64>>().filter(|_| self.published.record.is_some()) {
            lock(&self.context.records).prove(bound);
        }
    }

    /// For messages.
    fn describe(&self, share: usize) -> String {
        match &self.shares[share].material {
            Some(material) => format!("the material \"{material}\""),
            None if (0..self.job.parts.len()).any(|part| self.job.material(Owner::Part(part)).is_some()) => {
                "the parts without a material".into()
            }
            None => "the job".into(),
        }
    }
}
