//! Why a part is not placed.
//!
//! For a part that fits no stock even alone, the cause is found by trial: it is the one demand without which it fits.

use crate::session::Session;
use marquetry_model::{Job, KeepOut, Objective, Owner, Rotations, Rules, TurnRule};
use marquetry_sdk::Result;
use marquetry_services::{Problem, Workspace};
use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How long after the run's deadline a trial may still begin.
const GRACE: Duration = Duration::from_millis(300);
/// How many orientations of a range a trial samples.
const ROTATION_STEPS: u32 = 36;
const MOST_MATERIALS_NAMED: usize = 8;

impl Session {
    pub fn reason(&self, part: usize, some_are_placed: bool, has_layout: bool) -> Result<String> {
        let problem = self.problem()?;
        let workspace = self.workspace()?;
        let job = &problem.job;
        let stocks: Vec<usize> = (0..job.stock.len()).filter(|&stock| job.materials_agree(part, stock)).collect();
        if stocks.is_empty() {
            return Ok(lack_of_material(job, part));
        }
        let has_no_turn = stocks.iter().all(|&stock| problem.turns(part, stock).is_empty());
        if !has_no_turn && self.context.is_overdue() {
            return Ok("the time ended before a place was found for it".into());
        }
        let is_a_choice = job.objective() == Objective::MaxValue && has_layout;
        let fits_nowhere = || !some_are_placed && !stocks.iter().any(|&stock| workspace.fits(part, stock));
        if has_no_turn || !is_a_choice && fits_nowhere() {
            let deadline = self.context.deadline.get().map(|&deadline| deadline + GRACE);
            return Ok(Misfit { problem, part, stocks: &stocks, has_no_turn, deadline }.cause());
        }
        let has_endless_stock =
            stocks.iter().any(|&stock| job.stock[stock].is_roll() || job.stock[stock].quantity.is_none());
        Ok(if is_a_choice {
            "no room is left beside the parts that were chosen".into()
        } else if !has_layout {
            let cause = self.context.last_refusal().map(|fault| format!("; the last was refused with: {fault}"));
            format!("no step of the pipeline gave a valid layout{}", cause.unwrap_or_default())
        } else if has_endless_stock {
            "no place was found for it under the constraints and within the budget".into()
        } else if let Some(material) = job.material(Owner::Part(part)) {
            format!("no stock for its material \"{material}\" is left with room for it")
        } else {
            "no stock is left with room for it".into()
        })
    }
}

fn lack_of_material(job: &Job, part: usize) -> String {
    let wanted = job.material(Owner::Part(part)).unwrap_or_default();
    let offered: BTreeSet<String> =
        (0..job.stock.len()).filter_map(|stock| job.material(Owner::Stock(stock))).collect();
    let mut names: Vec<String> = offered.iter().take(MOST_MATERIALS_NAMED).map(|name| format!("\"{name}\"")).collect();
    names.extend((offered.len() > names.len()).then(|| "…".into()));
    format!("no stock is of its material \"{wanted}\"; the stock is of {}", names.join(", "))
}

/// A part that has no place on any stock of its material, even when that is empty.
struct Misfit<'a> {
    problem: &'a Problem,
    part: usize,
    stocks: &'a [usize],
    /// Its bounds alone rule out every orientation that it may take.
    has_no_turn: bool,
    deadline: Option<Instant>,
}

/// The demands that a trial does without.
#[derive(Clone, Copy, Default)]
struct Waiver<'a> {
    margin: bool,
    /// The rules that give one of these reasons.
    rules: &'a [&'a str],
    rotations: bool,
}

impl Misfit<'_> {
    fn cause(&self) -> String {
        let job = &self.problem.job;
        let reasons = self.reasons_of_rules();
        let margin = format!("without the margin of {} {}", job.margin, job.units);
        let has_margin = job.margin > 0.0;
        let all_rules = Waiver { rules: &reasons, ..Waiver::default() };
        if has_margin && self.fits(Waiver { margin: true, ..Waiver::default() }) {
            return format!("it fits the stock only {margin}");
        }
        if let Some(reason) = reasons.chunks(1).find(|&rules| self.fits(Waiver { rules, ..Waiver::default() })) {
            return format!("wherever it fits the stock, it is {}", reason[0]);
        }
        let broken = reasons.join(" or ");
        if reasons.len() > 1 && self.fits(all_rules) {
            return format!("wherever it fits the stock, it is {broken}");
        }
        if has_margin && !reasons.is_empty() && self.fits(Waiver { margin: true, ..all_rules }) {
            return format!("it fits the stock only {margin}, and is then {broken}");
        }
        if job.parts[self.part].rotations != Rotations::Any
            && self.fits(Waiver { rotations: true, ..Waiver::default() })
        {
            return "it is larger than the stock in every orientation it may take; other `rotations` would fit".into();
        }
        let allows_none = |&stock: &usize| self.problem.rules.allowed_turns(job, self.part, stock).0.is_empty();
        if self.stocks.iter().all(allows_none) {
            format!("every orientation that it may take is {broken}")
        } else if self.has_no_turn {
            "it is larger than the stock in every orientation it may take".into()
        } else {
            "no stock has a place where it may lie".into()
        }
    }

    fn concerns(&self, part: usize, stock: usize) -> bool {
        part == self.part && self.stocks.contains(&stock)
    }

    /// Each completes "it is", as in "off the grain".
    fn reasons_of_rules(&self) -> Vec<&str> {
        let rules = &self.problem.rules;
        let turns = rules.turns.iter().filter(|rule| self.concerns(rule.part, rule.stock));
        let keep_outs = rules.keep_outs.iter().filter(|rule| self.concerns(rule.part, rule.stock));
        let reasons = turns.map(|rule| rule.reason.as_str()).chain(keep_outs.map(|rule| rule.reason.as_str()));
        reasons.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// False too once the time is up.
    fn fits(&self, waiver: Waiver) -> bool {
        let is_late = || self.deadline.is_some_and(|deadline| Instant::now() > deadline);
        self.stocks.iter().take_while(|_| !is_late()).any(|&stock| self.fits_on(stock, waiver))
    }

    /// Tries a job of just this part and this stock.
    fn fits_on(&self, stock: usize, waiver: Waiver) -> bool {
        let whole = self.problem;
        let mut job = Job::default();
        job.margin = if waiver.margin { 0.0 } else { whole.job.margin };
        job.parts.push(whole.job.parts[self.part].clone());
        job.stock.push(whole.job.stock[stock].clone());
        if waiver.rotations {
            job.parts[0].rotations = Rotations::Any;
        }
        let holds = |pair: (usize, usize), reason: &str| pair == (self.part, stock) && !waiver.rules.contains(&reason);
        let turns = whole.rules.turns.iter().filter(|rule| holds((rule.part, rule.stock), &rule.reason));
        let keep_outs = whole.rules.keep_outs.iter().filter(|rule| holds((rule.part, rule.stock), &rule.reason));
        let mut rules = Rules::default();
        rules.turns.extend(turns.map(|rule| TurnRule { part: 0, stock: 0, ..rule.clone() }));
        rules.keep_outs.extend(keep_outs.map(|rule| KeepOut { part: 0, stock: 0, ..rule.clone() }));
        let problem = Problem::new(Arc::new(job), Arc::new(rules), whole.cache.clone(), ROTATION_STEPS);
        Workspace::new(Arc::new(problem)).fits(0, 0)
    }
}
