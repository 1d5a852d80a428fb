//! Asking the constraints about single poses.

use crate::host::convert::item_records;
use crate::plan::Component;
use crate::session::Session;
use marquetry_formats::Diagnostic;
use marquetry_model::Layout;
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Error, Placement, Result, Trait};
use marquetry_services::{Item, Nest, Verdict, Vetoes};
use std::cell::RefCell;
use std::rc::{Rc, Weak};
use std::sync::Arc;

impl Session {
    pub fn has_vetoes(&self) -> bool {
        self.context.plan.constraints.iter().any(|constraint| constraint.plugin.vetoes())
    }

    /// Whether anything but the test of shapes may refuse a layout, leaving aside the vetoes of the named constraints.
    pub fn has_rules(&self, built_in: &[String]) -> bool {
        let mut plugins = self.context.plan.constraints.iter().map(|constraint| &constraint.plugin);
        let has_vetoes = plugins.any(|plugin| plugin.vetoes() && !built_in.contains(&plugin.description.name));
        let has_ties =
            self.problem().is_ok_and(|problem| !(problem.rules.grids.is_empty() && problem.rules.groups.is_empty()));
        has_vetoes || has_ties || !self.strict_checks.borrow().is_empty()
    }

    /// How far each candidate is from what one constraint allows: 0, its penalty, or infinity for a veto.
    pub fn distances_from(
        self: &Rc<Self>,
        constraint: &Arc<Component>,
        nest: Handle,
        candidates: &[Placement],
    ) -> Result<Vec<f64>> {
        let description = &constraint.plugin.description;
        let instance = self.instance(constraint)?;
        let mut distances = vec![0.0; candidates.len()];
        if description.has(Trait::Penalises) {
            distances = instance.penalty(nest, candidates)?;
            if distances.iter().any(|distance| distance.is_nan()) {
                return Err(instance.failure("it gave a penalty that is not a number (NaN)"));
            }
            distances.iter_mut().for_each(|distance| *distance = distance.max(0.0));
        }
        if description.has(Trait::Vetoes) {
            let verdicts = distances.iter_mut().zip(instance.veto(nest, candidates)?);
            verdicts.filter(|(_, allowed)| !allowed).for_each(|(distance, _)| *distance = f64::INFINITY);
        }
        Ok(distances)
    }

    /// The same for all constraints together. With `heeds_checks`, the strict checks count too.
    pub fn verdict(self: &Rc<Self>, nest: &Rc<RefCell<Nest>>, items: &[Item], heeds_checks: bool) -> Result<Verdict> {
        // While it is borrowed, no plugin can change it.
        let held = nest.borrow();
        let lent = self.objects.lend(nest.clone())?;
        let candidates = item_records(held.problem(), items);
        let mut distances = vec![0.0; items.len()];
        for constraint in self.context.plan.constraints.iter().filter(|constraint| constraint.plugin.vetoes()) {
            let own = self.distances_from(constraint, lent.handle, &candidates)?;
            distances.iter_mut().zip(own).for_each(|(sum, distance)| *sum += distance);
        }
        let heeds_checks = heeds_checks && !self.strict_checks.borrow().is_empty();
        if heeds_checks {
            let mut trial = CheckTrial::new(self, &held);
            for (item, distance) in items.iter().zip(&mut distances).filter(|(_, distance)| **distance == 0.0) {
                *distance = if trial.allows(item)? { 0.0 } else { f64::INFINITY };
            }
        }
        Ok(Verdict { distances, read_nest: heeds_checks || lent.was_used() })
    }

    /// For an error that comes up where it cannot be passed on: it ends the run, and refuses everything meanwhile.
    pub fn refusal_for(&self, error: Error, count: usize) -> Verdict {
        self.context.fail(Diagnostic::new(error));
        Verdict { distances: vec![f64::INFINITY; count], read_nest: false }
    }
}

/// Uses checks as vetoes: a pose is refused if the nest has more faults with it than without.
pub(crate) struct CheckTrial<'a> {
    session: &'a Rc<Session>,
    nest: &'a Nest,
    layout: Layout,
    /// Counted when it is first needed.
    faults_without: Option<usize>,
}

impl<'a> CheckTrial<'a> {
    pub fn new(session: &'a Rc<Session>, nest: &'a Nest) -> Self {
        Self { session, nest, layout: nest.to_layout(), faults_without: None }
    }

    pub fn allows(&mut self, item: &Item) -> Result<bool> {
        if self.session.context.is_overdue() {
            return Ok(false);
        }
        let sheet = item.sheet as usize;
        self.layout.sheets[sheet].placements.push(self.nest.problem().placement(item));
        let with = self.fault_count();
        self.layout.sheets[sheet].placements.pop();
        let with = with?;
        if with > 0 && self.faults_without.is_none() {
            self.faults_without = Some(self.fault_count()?);
        }
        Ok(with <= self.faults_without.unwrap_or(0))
    }

    fn fault_count(&self) -> Result<usize> {
        let layout = crate::judge::completed(&self.layout, &self.session.context.job);
        if layout.sheets.is_empty() {
            return Ok(0);
        }
        let strict = self.session.strict_checks.borrow().clone();
        strict.into_iter().map(|constraint| Ok(self.session.checked_by(constraint, &layout)?.len())).sum()
    }
}

/// The session as an overlap holds it. The session owns the overlap, so this must not own the session.
pub(crate) struct SessionVetoes(pub Weak<Session>);

impl Vetoes for SessionVetoes {
    fn is_idle(&self) -> bool {
        self.0.upgrade().is_none_or(|session| !session.has_vetoes() && session.strict_checks.borrow().is_empty())
    }

    fn kin(&self, part: usize) -> Option<usize> {
        self.0.upgrade()?.kin(part)
    }

    fn judge(&self, nest: &Rc<RefCell<Nest>>, candidates: &[Item]) -> Verdict {
        let Some(session) = self.0.upgrade() else {
            return Verdict { distances: vec![0.0; candidates.len()], read_nest: false };
        };
        session.verdict(nest, candidates, true).unwrap_or_else(|error| session.refusal_for(error, candidates.len()))
    }
}
