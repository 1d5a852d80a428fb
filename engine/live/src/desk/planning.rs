//! From the chosen pipeline, rules and options to a plan.

use super::files::Files;
use super::project::{PipelineChoice, Project};
use super::{Opening, Result};
use marquetry_formats::{Component, ComponentSource, Diagnostic, JobFile, Location, PipelineFile};
use marquetry_runtime::{Override, Plan, Registry};
use std::path::{Path, PathBuf};

pub(super) struct Planner {
    registry: Registry,
    given: Option<PathBuf>,
    project: Project,
}

/// The full name of the built-in pipeline that `--pipeline` means.
pub(super) fn built_in_name(registry: &Registry, name: &Path) -> Result<String> {
    let wanted = registry.pipeline(name)?.to_yaml();
    let is_it =
        |name: &&str| registry.built_in_pipeline(name).is_some_and(|it| it.is_ok_and(|it| it.to_yaml() == wanted));
    Ok(registry.pipelines().map(|(name, _)| name).find(is_it).unwrap_or_default().into())
}

impl Planner {
    pub fn new(opening: &Opening, project: &Project) -> Self {
        let given = opening.pipeline.clone().filter(|path| path.is_file());
        Self { registry: opening.registry.clone(), given, project: project.clone() }
    }

    /// With every option at the pipeline's own value.
    pub fn plan_as_written(&self, job: &JobFile) -> Result<Plan> {
        self.plan_with(job, &[])
    }

    /// Options of plugins that do not run at present are kept for when they do.
    pub fn plan(&self, job: &JobFile) -> Result<Plan> {
        let as_written = self.plan_as_written(job)?;
        let is_known = |set: &Override| {
            let is_owner = |name: &str| set.plugin.as_deref().is_none_or(|plugin| plugin == name);
            let mut owners = as_written.plugins().map(|plugin| &plugin.description).filter(|it| is_owner(&it.name));
            let is_the_engines = is_owner("engine") && super::view::engine_options().any(|it| it.name == set.option);
            is_the_engines || owners.any(|owner| owner.options.iter().any(|option| option.name == set.option))
        };
        let overrides: Vec<Override> = self.overrides().filter(is_known).collect();
        if overrides.is_empty() { Ok(as_written) } else { self.plan_with(job, &overrides) }
    }

    /// Those for one plugin come last, so that they win.
    pub fn overrides(&self) -> impl Iterator<Item = Override> {
        let parse = |(key, value): (&String, &serde_json::Value)| {
            let (plugin, option) =
                key.rsplit_once('.').map_or((None, &**key), |(plugin, option)| (Some(plugin), option));
            Override { plugin: plugin.map(String::from), option: option.into(), value: value.clone() }
        };
        let mut overrides: Vec<Override> = self.project.setup.options.iter().map(parse).collect();
        overrides.sort_by_key(|set| set.plugin.is_some());
        overrides.into_iter()
    }

    /// Only the command line's pipeline may read the disk, so no other can load a script or a library of its own.
    pub fn plan_with(&self, job: &JobFile, overrides: &[Override]) -> Result<Plan> {
        let build =
            |pipeline: PipelineFile| Plan::new(&self.registry, Some(&self.with_rules(pipeline)), overrides, job);
        if self.project.setup.pipeline == PipelineChoice::Given {
            return build(PipelineFile::read(self.given.as_deref().ok_or_else(no_such_pipeline)?)?);
        }
        let pipeline = match &self.project.setup.pipeline {
            PipelineChoice::BuiltIn(name) => self.registry.built_in_pipeline(name).ok_or_else(no_such_pipeline)??,
            PipelineChoice::Uploaded => self.uploaded()?,
            _ => PipelineFile::default(),
        };
        Files::default().serve(|| build(pipeline)).0
    }

    /// It is an error if it names code that is not built in.
    pub fn uploaded(&self) -> Result<PipelineFile> {
        let file = self.project.uploaded_pipeline.clone().ok_or_else(no_such_pipeline)?;
        let path = PathBuf::from(&file.name);
        let mut files = Files::default();
        files.add(file)?;
        let pipeline = PipelineFile { path: None, ..files.serve(|| PipelineFile::read(&path)).0? };
        let advice = "a pipeline with scripts or plugins of its own is named on the command line, with `--pipeline`";
        if let Some(library) = pipeline.plugins.first() {
            return Err(Diagnostic::new("an uploaded pipeline cannot load plugins").at(&library.location).help(advice));
        }
        let loaded = Files::default().serve(|| self.registry.plugins_with(&pipeline)).0;
        loaded.map_err(|error| if error.message().contains(".rhai") { error.help(advice) } else { error })?;
        Ok(pipeline)
    }

    fn with_rules(&self, mut pipeline: PipelineFile) -> PipelineFile {
        for name in &self.project.setup.rules {
            let source = ComponentSource::Plugin(name.clone());
            if !pipeline.constraints.iter().any(|constraint| constraint.source == source) {
                pipeline.constraints.push(Component { source, location: Location::default(), options: Vec::new() });
            }
        }
        pipeline
    }
}

fn no_such_pipeline() -> Diagnostic {
    Diagnostic::new("there is no such pipeline")
}
