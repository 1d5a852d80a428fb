//! What a pipeline gets without asking: the built-in constraints whose keys the job uses, and steps that suit.
//!
//! The steps come from the first of these pipelines that can honour the constraints:
//! - the one that a constraint or the objective asks for;
//! - `own-objective`, if the pipeline has an objective;
//! - the one that is named after the job's objective;
//! - `constructive`.
//!
//! If the constraint that asks for a pipeline also has a veto, only the first and the last are tried.

use super::{Component, Plan, Resolver, Step, applies, claims, suitability};
use crate::{Origin, Registry, Result};
use marquetry_formats::{self as formats, ComponentSource, Diagnostic, Location, PipelineFile, suggest};
use marquetry_model::Job;
use marquetry_sdk::Kind;
use std::sync::Arc;

/// The built-in pipeline for when no other can honour the constraints.
const FALLBACK_PIPELINE: &str = "constructive";
/// The one for a pipeline with an objective of its own.
const STEERED_PIPELINE: &str = "own-objective";

#[derive(Clone)]
pub(super) struct Steps {
    pub resolved: Vec<Arc<Step>>,
    pub written: Vec<formats::Step>,
}

impl Plan {
    /// With the same constraints, and the steps that this job would get by default.
    pub(crate) fn with_default_steps(&self, job: &Job) -> Result<Self> {
        let mut plan = self.clone();
        Resolver::new(&self.registry, &PipelineFile::default(), &[])?.choose_default_steps(&mut plan, job)?;
        Ok(plan)
    }

    pub(super) fn with_steps(mut self, steps: Steps) -> Self {
        self.steps = steps.resolved;
        self.pipeline.steps = steps.written;
        self
    }
}

impl Resolver<'_> {
    /// `linked` has the built-in constraints.
    pub(super) fn add_implied_constraints(&mut self, linked: &Registry, plan: &mut Plan, job: &Job) -> Result<()> {
        let built_in = || linked.plugins().iter().filter(|plugin| plugin.kind == Kind::Constraint);
        let is_listed = |plan: &Plan, name: &str| {
            plan.pipeline.constraints.iter().any(|listed| listed.source == ComponentSource::Plugin(name.into()))
        };
        for off in &plan.pipeline.without {
            let names = || built_in().map(|plugin| plugin.description.name.as_str());
            if !names().any(|name| name == off.value) {
                let error = Diagnostic::new(format_args!("there is no built-in constraint named `{}`", off.value));
                let help = match suggest(&off.value, names()) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => "`marquetry list` shows the constraints".into(),
                };
                return Err(error.at(&off.location).help(help));
            } else if is_listed(plan, &off.value) {
                let message = format!("`{}` is both under `constraints` and under `without`", off.value);
                return Err(Diagnostic::new(message).at(&off.location));
            }
        }
        let own_plugins = plan.plugins().filter(|plugin| plugin.origin != Origin::Linked);
        let taken: Vec<String> = own_plugins.flat_map(|plugin| plugin.description.claims.clone()).collect();
        for plugin in built_in() {
            let name = &plugin.description.name;
            let (ceded, kept): (Vec<_>, Vec<_>) =
                plugin.description.claims.iter().cloned().partition(|claim| taken.contains(claim));
            let is_off = plan.pipeline.without.iter().any(|off| off.value == *name);
            if is_off || is_listed(plan, name) || !claims::uses_any(job, &kept) {
                continue;
            }
            let source = ComponentSource::Plugin(name.clone());
            let mut written = formats::Component { source, location: Location::default(), options: Vec::new() };
            let component = self.component(&PipelineFile::default(), Kind::Constraint, &mut written)?;
            if ceded.is_empty() {
                plan.constraints.insert(plan.pipeline.constraints.len(), component);
                plan.pipeline.constraints.push(written);
            } else {
                // Written out, it would read all of its keys.
                plan.constraints.push(Arc::new(Component { ceded, ..Arc::unwrap_or_clone(component) }));
            }
        }
        Ok(())
    }

    /// Those of the first built-in pipeline that suits. Its steps for other objectives are left out.
    pub(super) fn choose_default_steps(&mut self, plan: &mut Plan, job: &Job) -> Result<()> {
        let choosers = plan.constraints.iter().chain(&plan.objective);
        let named = choosers.map(|chooser| chooser.plugin.description.default_pipeline.clone());
        let mut names: Vec<String> = named.filter(|name| !name.is_empty()).collect();
        // A constraint that brings steps of its own has a veto that the usual ones would do badly under.
        if !plan
            .constraints
            .iter()
            .any(|own| own.plugin.vetoes() && names.contains(&own.plugin.description.default_pipeline))
        {
            names.extend(plan.objective.is_some().then(|| STEERED_PIPELINE.into()));
            names.push(job.objective().to_string());
        }
        names.push(FALLBACK_PIPELINE.into());
        let has_vetoes = plan.constraints.iter().any(|constraint| constraint.plugin.vetoes());
        let mut refusal = Diagnostic::new("the pipeline has no steps, and there are no default ones");
        let mut choices: Vec<Steps> = Vec::new();
        for name in names {
            let Some(source) = self.registry.built_in_pipeline(&name).transpose()? else { continue };
            let seen = self.options_seen.len();
            match self.steps_of(&source, plan, job) {
                Ok(steps) if steps.resolved.is_empty() => {}
                // Under a veto, an override that only later steps know of asks for those steps.
                Ok(steps) if choices.is_empty() || (has_vetoes && self.is_called_for(seen)) => {
                    choices.insert(0, steps);
                    continue;
                }
                Ok(steps) => choices.push(steps),
                Err(error) => refusal = error,
            }
            self.options_seen.truncate(seen);
        }
        if choices.is_empty() {
            return Err(refusal);
        }
        *plan = plan.clone().with_steps(choices.remove(0));
        plan.alternatives = choices;
        Ok(())
    }

    /// Whether some override applies to the options met since the first `seen`, and to none of those.
    fn is_called_for(&self, seen: usize) -> bool {
        let (earlier, later) = self.options_seen.split_at(seen);
        self.overrides.iter().any(|set| {
            let is_among =
                |options: &[(String, String)]| options.iter().any(|(plugin, option)| applies(set, plugin, option));
            is_among(later) && !is_among(earlier)
        })
    }

    fn steps_of(&mut self, source: &PipelineFile, plan: &Plan, job: &Job) -> Result<Steps> {
        let mut written = source.steps.clone();
        let pairs = self.steps(source, &mut written)?.into_iter().zip(written);
        let (resolved, written): (Vec<_>, Vec<_>) = pairs.filter(|(step, _)| suitability::serves(step, job)).unzip();
        resolved.iter().try_for_each(|step| suitability::check_step(step, job, &plan.constraints))?;
        Ok(Steps { resolved, written })
    }
}
