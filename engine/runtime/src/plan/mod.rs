//! A pipeline made definite for one job: plugins found, defaults filled in, and every option checked.

mod claims;
mod defaults;
mod options;
mod suitability;

pub(crate) use claims::keys_among;
pub use options::{EngineOptions, Override};
pub(crate) use suitability::{Need, check_rules, serves};

use crate::{LoadedPlugin, Origin, Registry, Result, loader};
use marquetry_formats::{
    self as formats, ComponentSource, Diagnostic, JobFile, Located, Location, PipelineFile, StepBudget,
};
use marquetry_sdk::{Kind, OptionSpecification, Options};
use options::Values;
use serde_json::Value;
use std::path::PathBuf;
use std::sync::Arc;

/// A plugin with its options.
#[derive(Clone)]
pub(crate) struct Component {
    pub plugin: Arc<LoadedPlugin>,
    pub options: Values,
    pub location: Location,
    /// The keys that it claims, but that a user's plugin has taken over, as `part.KEY`. It does not see them.
    pub ceded: Vec<String>,
}

pub(crate) struct Step {
    pub strategy: Arc<Component>,
    pub criteria: Vec<Arc<Component>>,
    pub inner: Option<Arc<Step>>,
    pub budget: Option<StepBudget>,
}

/// What will run.
#[derive(Clone)]
pub struct Plan {
    pub(crate) constraints: Vec<Arc<Component>>,
    pub(crate) steps: Vec<Arc<Step>>,
    pub(crate) objective: Option<Arc<Component>>,
    /// Other default steps, for when the first choice cannot honour what the constraints declare.
    alternatives: Vec<defaults::Steps>,
    /// Where default steps come from once the run has begun.
    registry: Registry,
    pub(crate) engine: EngineOptions,
    /// The pipeline with its default steps and constraints, and the overrides, written out.
    pub pipeline: PipelineFile,
    pub warnings: Vec<Diagnostic>,
    /// The scripts, imports and libraries that were read.
    pub files: Vec<PathBuf>,
}

impl Step {
    /// This step, its inner one, and so on.
    pub fn nested(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |step| step.inner.as_deref())
    }
}

impl Plan {
    /// The built-in constraints whose keys the job uses are on, unless the pipeline says otherwise.
    /// Without steps, the default ones run.
    pub fn new(
        registry: &Registry,
        pipeline: Option<&PipelineFile>,
        overrides: &[Override],
        job: &JobFile,
    ) -> Result<Self> {
        Self::build(registry, pipeline, overrides, job, true)
    }

    /// A plan that only checks layouts: it has no steps.
    pub fn for_checking(
        registry: &Registry,
        pipeline: Option<&PipelineFile>,
        overrides: &[Override],
        job: &JobFile,
    ) -> Result<Self> {
        Self::build(registry, pipeline, overrides, job, false)
    }

    fn build(
        registry: &Registry,
        given: Option<&PipelineFile>,
        overrides: &[Override],
        job: &JobFile,
        solves: bool,
    ) -> Result<Self> {
        let mut pipeline = given.cloned().unwrap_or_default();
        let mut resolver = Resolver::new(registry, &pipeline, overrides)?;
        let source = pipeline.clone();
        let engine = resolver.values("engine", "engine", &EngineOptions::specifications(), &mut pipeline.engine)?;
        let count = |name: &str| engine.get(name).and_then(|option| option.value.as_f64()).unwrap_or_default() as usize;
        let engine =
            EngineOptions { rotation_steps: count("rotation_steps"), cache_megabytes: count("cache_megabytes") };
        let constraints =
            pipeline.constraints.iter_mut().map(|written| resolver.component(&source, Kind::Constraint, written));
        let constraints = constraints.collect::<Result<Vec<_>>>()?;
        let objective = resolver.objective(&source, &mut pipeline)?;
        let steps = resolver.steps(&source, &mut pipeline.steps)?;
        let mut plan = Self { constraints, steps, objective, engine, ..Self::empty(pipeline) };
        suitability::check_objective(&plan, &job.job)?;
        resolver.add_implied_constraints(registry, &mut plan, &job.job)?;
        if solves && plan.steps.is_empty() {
            resolver.choose_default_steps(&mut plan, &job.job)?;
        } else if solves {
            plan.steps.iter().try_for_each(|step| suitability::check_step(step, &job.job, &plan.constraints))?;
        }
        resolver.check_overrides()?;
        let Resolver { registry, mut warnings, files, .. } = resolver;
        plan.files = files;
        let active: Vec<&LoadedPlugin> = plan.components().map(|component| &*component.plugin).collect();
        warnings.extend(active.iter().flat_map(|plugin| plugin.warnings.clone()));
        warnings.extend(claims::check_keys(job, &active, &registry)?);
        plan.warnings = warnings;
        plan.registry = registry;
        plan.steps.retain(|_| solves);
        Ok(plan)
    }

    fn empty(pipeline: PipelineFile) -> Self {
        let (constraints, steps, objective, alternatives, registry, engine, warnings, files) = Default::default();
        Self { constraints, steps, objective, alternatives, registry, engine, pipeline, warnings, files }
    }

    pub(crate) fn components(&self) -> impl Iterator<Item = &Arc<Component>> {
        let steps = self.steps.iter().flat_map(|step| step.nested());
        let (written, unwritten) = self.constraints.split_at(self.pipeline.constraints.len());
        let of_steps = steps.flat_map(|step| [&step.strategy].into_iter().chain(&step.criteria));
        written.iter().chain(of_steps).chain(&self.objective).chain(unwritten)
    }

    /// The constraints, each step's strategy and criteria, the objective, and last what the pipeline does not show.
    pub fn plugins(&self) -> impl Iterator<Item = &Arc<LoadedPlugin>> {
        self.components().map(|component| &component.plugin)
    }
}

impl Registry {
    /// The linked plugins, with those of a pipeline's libraries and scripts.
    pub fn plugins_with(&self, pipeline: &PipelineFile) -> Result<Vec<Arc<LoadedPlugin>>> {
        let (mut resolver, mut written) = (Resolver::new(self, pipeline, &[])?, pipeline.clone());
        let constraints =
            written.constraints.iter_mut().map(|written| resolver.component(pipeline, Kind::Constraint, written));
        let constraints = constraints.collect::<Result<_>>()?;
        let steps = resolver.steps(pipeline, &mut written.steps)?;
        let objective = resolver.objective(pipeline, &mut written)?;
        let plan = Plan { constraints, steps, objective, ..Plan::empty(written) };
        let scripts = plan.plugins().filter(|plugin| matches!(plugin.origin, Origin::Script(_)));
        Ok(resolver.registry.plugins().iter().chain(scripts).cloned().collect())
    }
}

struct Resolver<'a> {
    registry: Registry,
    overrides: &'a [Override],
    /// Every option met so far, as `PLUGIN.OPTION`.
    options_seen: Vec<(String, String)>,
    warnings: Vec<Diagnostic>,
    files: Vec<PathBuf>,
}

impl<'a> Resolver<'a> {
    fn new(registry: &Registry, pipeline: &PipelineFile, overrides: &'a [Override]) -> Result<Self> {
        let (mut registry, mut warnings, mut files) = (registry.clone(), Vec::new(), Vec::new());
        for library in &pipeline.plugins {
            for plugin in loader::load_library(pipeline, library, &mut files)? {
                warnings.extend(registry.add(plugin, &library.location)?);
            }
        }
        Ok(Self { registry, overrides, options_seen: Vec::new(), warnings, files })
    }

    /// Writes the overrides that apply into `given`, and checks it.
    fn values(
        &mut self,
        name: &str,
        owner: &str,
        declared: &[OptionSpecification],
        given: &mut Vec<(String, Located<Value>)>,
    ) -> Result<Values> {
        for option in declared {
            self.options_seen.push((name.into(), option.name.clone()));
            if let Some(set) = self.overrides.iter().rfind(|set| applies(set, name, &option.name)) {
                given.retain(|(key, _)| *key != option.name);
                given.push((option.name.clone(), Located { value: set.value.clone(), location: Location::default() }));
            }
        }
        Values::new(owner, declared, given)
    }

    fn check_overrides(&self) -> Result<()> {
        let is_unused =
            |set: &&Override| !self.options_seen.iter().any(|(plugin, option)| applies(set, plugin, option));
        let Some(unused) = self.overrides.iter().find(is_unused) else { return Ok(()) };
        let spelt = |(plugin, option): &(String, String)| {
            if unused.plugin.is_some() { format!("{plugin}.{option}") } else { option.clone() }
        };
        let keys: Vec<String> = self.options_seen.iter().map(spelt).collect();
        let error = Diagnostic::new(format_args!("nothing in the pipeline has the option `{}`", unused.key()));
        Err(match formats::suggest(&unused.key(), keys.iter().map(String::as_str)) {
            Some(meant) => error.help(format_args!("did you mean `{meant}`?")),
            None => error.help("`marquetry list NAME` shows a plugin's options"),
        })
    }

    fn component(
        &mut self,
        source: &PipelineFile,
        kind: Kind,
        written: &mut formats::Component,
    ) -> Result<Arc<Component>> {
        let location = written.location.clone();
        let plugin = match &written.source {
            ComponentSource::Plugin(name) => self.registry.find(kind, name, &location)?,
            ComponentSource::Script(path) => {
                loader::load_script(&self.registry, source, path, &location, kind, &mut self.files)?
            }
        };
        let description = &plugin.description;
        let options =
            self.values(&description.name, &plugin.to_string(), &description.options, &mut written.options)?;
        Ok(Arc::new(Component { plugin, options, location, ceded: Vec::new() }))
    }

    fn steps(&mut self, source: &PipelineFile, written: &mut [formats::Step]) -> Result<Vec<Arc<Step>>> {
        written.iter_mut().map(|step| self.step(source, step)).collect()
    }

    fn step(&mut self, source: &PipelineFile, written: &mut formats::Step) -> Result<Arc<Step>> {
        let strategy = self.component(source, Kind::Strategy, &mut written.strategy)?;
        let criteria = written.criteria.iter_mut().map(|criterion| self.component(source, Kind::Criterion, criterion));
        let criteria = criteria.collect::<Result<_>>()?;
        let inner = written.inner.as_deref_mut().map(|inner| self.step(source, inner)).transpose()?;
        Ok(Arc::new(Step { strategy, criteria, inner, budget: written.budget }))
    }

    fn objective(&mut self, source: &PipelineFile, written: &mut PipelineFile) -> Result<Option<Arc<Component>>> {
        written.objective.as_mut().map(|objective| self.component(source, Kind::Objective, objective)).transpose()
    }
}

fn applies(set: &Override, plugin: &str, option: &str) -> bool {
    set.option == option && set.plugin.as_deref().is_none_or(|wanted| wanted == plugin)
}
