//! A strategy that cannot do what its step, the job or a constraint asks is refused before anything runs.

use super::{Component, Plan, Step};
use crate::Result;
use crate::host::convert::Convert;
use marquetry_formats::Diagnostic;
use marquetry_model::Job;
use marquetry_sdk::Trait;
use std::fmt::Display;
use std::sync::Arc;

fn require(step: &Step, holds: bool, complaint: impl Display) -> Result<()> {
    let strategy = &step.strategy;
    if holds {
        Ok(())
    } else {
        Err(Diagnostic::new(format_args!("the {} {complaint}", strategy.plugin)).at(&strategy.location))
    }
}

pub(crate) fn serves(step: &Step, job: &Job) -> bool {
    step.strategy.plugin.description.serves(job.objective().convert())
}

pub(super) fn check_step(step: &Step, job: &Job, constraints: &[Arc<Component>]) -> Result<()> {
    for step in step.nested() {
        let strategy = &step.strategy.plugin.description;
        require(step, serves(step, job), format_args!("cannot solve a `{}` job", job.objective()))?;
        require(step, step.criteria.is_empty() || strategy.has(Trait::UsesCriteria), "takes no `criteria`")?;
        require(step, step.inner.is_none() || strategy.has(Trait::UsesInner), "takes no `inner` strategy")?;
        for constraint in constraints.iter().map(|constraint| &constraint.plugin) {
            let honoured = !constraint.vetoes()
                || strategy.has(Trait::HonoursVetoes)
                || strategy.builds_in.contains(&constraint.description.name);
            require(step, honoured, format_args!("cannot honour the {constraint}, which vetoes placements"))
                .map_err(|error| error.help("leave out `steps` to get ones that can"))?;
        }
    }
    Ok(())
}

pub(super) fn check_objective(plan: &Plan, job: &Job) -> Result<()> {
    match plan.objective.as_ref().filter(|own| !own.plugin.description.serves(job.objective().convert())) {
        Some(own) => {
            let message = format!("the {} is not made for a `{}` job", own.plugin, job.objective());
            Err(Diagnostic::new(message).at(&own.location))
        }
        None => Ok(()),
    }
}

/// What a declared rule asks of every strategy.
pub(crate) struct Need {
    pub honours: Trait,
    pub what: String,
}

impl Plan {
    /// `None` if its own steps meet the needs; else the plan with the first of the other default steps that do.
    pub(crate) fn suited_to(&self, needs: &[Need]) -> Result<Option<Self>> {
        let check = |plan: &Self| needs.iter().try_for_each(|need| check_rules(plan, need.honours, &need.what));
        let Err(refusal) = check(self) else { return Ok(None) };
        let mut others = self.alternatives.iter().map(|steps| self.clone().with_steps(steps.clone()));
        others.find(|plan| check(plan).is_ok()).map(Some).ok_or(refusal)
    }
}

/// Every strategy must have the trait that `what` calls for.
pub(crate) fn check_rules(plan: &Plan, needed: Trait, what: impl Display) -> Result<()> {
    let mut steps = plan.steps.iter().flat_map(|step| step.nested());
    steps.try_for_each(|step| {
        require(step, step.strategy.plugin.description.has(needed), format_args!("cannot honour {what}"))
    })
}
