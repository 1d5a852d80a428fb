//! Pipeline files: which plugins and scripts run, in what order and with what options.

use crate::document::{self, Field, Tree, finite};
use crate::files::{read_bytes, with_plain_lines};
use crate::{Located, Location, Result, read_text};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::time::Duration;

const KEYS: [&str; 9] =
    ["version", "description", "plugins", "engine", "constraints", "without", "objective", "steps", "$schema"];

/// A pipeline as written. Its paths are relative to its file: see [`PipelineFile::resolve`].
#[derive(Clone, Debug, Default)]
pub struct PipelineFile {
    /// `None` for one that was not read from a file.
    pub path: Option<PathBuf>,
    pub description: Option<String>,
    pub plugins: Vec<Located<PathBuf>>,
    /// The engine's own options, each located at its key.
    pub engine: Vec<(String, Located<Value>)>,
    pub constraints: Vec<Component>,
    /// The built-in constraints that are off, although the job has their keys.
    pub without: Vec<Located<String>>,
    /// Ranks layouts in place of the job's objective.
    pub objective: Option<Component>,
    pub steps: Vec<Step>,
}

/// A strategy, criterion, constraint or objective with its options.
#[derive(Clone, Debug)]
pub struct Component {
    pub source: ComponentSource,
    pub location: Location,
    /// Each is located at its key.
    pub options: Vec<(String, Located<Value>)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ComponentSource {
    Plugin(String),
    Script(PathBuf),
}

#[derive(Clone, Debug)]
pub struct Step {
    pub strategy: Component,
    pub criteria: Vec<Component>,
    /// A strategy that this one calls, for example as its local search.
    pub inner: Option<Box<Step>>,
    pub budget: Option<StepBudget>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StepBudget {
    /// Of the whole run, from 0 to 1.
    Share(f64),
    Time(Duration),
    Iterations(u64),
}

impl PipelineFile {
    pub fn read(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let text = read_text(path).or_else(|error| {
            // A code page does no harm where it only shows in comments.
            let text = with_plain_lines(String::from_utf8_lossy(&read_bytes(path)?).into_owned());
            let meaning = document::parse(&name, &text).ok().map(|root| root.to_json().to_string());
            if meaning.is_some_and(|meaning| !meaning.contains(char::REPLACEMENT_CHARACTER)) {
                Ok(text)
            } else {
                Err(error)
            }
        })?;
        Ok(Self { path: Some(path.into()), ..Self::parse(&name, &text)? })
    }

    /// `name` stands for the file in messages.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        let root = document::parse(name, text)?;
        root.check_version()?;
        root.only("a pipeline", &KEYS)?;
        let name = |field: &Field| Ok(Located { value: field.text()?, location: field.location() });
        let library = |field: &Field| Ok(Located { value: field.text()?.into(), location: field.location() });
        Ok(Self {
            path: None,
            description: root.get("description").and_then(|field| Some(field.scalar()?.trim().to_owned())),
            plugins: root.list("plugins", library)?,
            engine: root.optional("engine", read_options)?.unwrap_or_default(),
            constraints: root.list("constraints", |field| Component::read(field, "a constraint", &[]))?,
            without: root.list("without", name)?,
            objective: root.optional("objective", |field| Component::read(field, "an objective", &[]))?,
            steps: root.list("steps", Step::read)?,
        })
    }

    /// Where a library or script that this pipeline names is to be found.
    pub fn resolve(&self, written: &Path) -> PathBuf {
        self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).join(written)
    }

    pub fn to_yaml(&self) -> String {
        Tree::map()
            .with("version", 1.0)
            .with("description", self.description.as_deref())
            .with_any("plugins", self.plugins.iter().map(|library| library.value.display().to_string().into()))
            .with("engine", options_tree(&self.engine))
            .with_any("constraints", self.constraints.iter().map(Component::to_tree))
            .with_any("without", self.without.iter().map(|name| name.value.as_str().into()))
            .with("objective", self.objective.as_ref().map(Component::to_tree))
            .with_any("steps", self.steps.iter().map(Step::to_tree))
            .to_yaml()
    }
}

impl Component {
    fn read(field: &Field, role: &str, other_keys: &[&str]) -> Result<Self> {
        if field.scalar().is_some() {
            let source = ComponentSource::Plugin(field.text()?);
            return Ok(Self { source, location: field.location(), options: Vec::new() });
        }
        field.only(role, &[&["use", "script", "with"], other_keys].concat())?;
        let (source, location) = match (field.get("use"), field.get("script")) {
            (Some(name), None) => (ComponentSource::Plugin(name.text()?), name.location()),
            (None, Some(path)) => (ComponentSource::Script(path.text()?.into()), path.location()),
            _ => return Err(field.error(format!("{role} takes either `use: NAME` or `script: FILE`"))),
        };
        let options = field.optional("with", read_options)?;
        Ok(Self { source, location, options: options.unwrap_or_default() })
    }

    fn to_tree(&self) -> Tree {
        let named = match &self.source {
            ComponentSource::Plugin(name) => Tree::map().with("use", name.as_str()),
            ComponentSource::Script(path) => Tree::map().with("script", path.display().to_string()),
        };
        named.with("with", options_tree(&self.options))
    }
}

fn read_options(map: &Field) -> Result<Vec<(String, Located<Value>)>> {
    map.require_map("options")?;
    let located = |option: &Field| Located { value: option.to_json(), location: option.key_location() };
    Ok(map.entries().map(|option| (option.key().to_owned(), located(&option))).collect())
}

fn options_tree(options: &[(String, Located<Value>)]) -> Option<Tree> {
    (!options.is_empty()).then(|| Tree::map().with_all(options.iter().map(|(key, option)| (key, &option.value))))
}

impl Step {
    fn read(field: &Field) -> Result<Self> {
        Ok(Self {
            strategy: Component::read(field, "a step", &["criteria", "inner", "budget"])?,
            criteria: field.list("criteria", |field| Component::read(field, "a criterion", &[]))?,
            inner: field.optional("inner", Self::read)?.map(Box::new),
            budget: field.optional("budget", StepBudget::read)?,
        })
    }

    fn to_tree(&self) -> Tree {
        let criteria = self.criteria.iter().map(|criterion| match &criterion.source {
            ComponentSource::Plugin(name) if criterion.options.is_empty() => name.as_str().into(),
            _ => criterion.to_tree(),
        });
        let budget = self.budget.map(|budget| match budget {
            StepBudget::Share(share) => Tree::from(format!("{}%", (share * 1e11).round() / 1e9)),
            StepBudget::Time(time) => format!("{}s", time.as_secs_f64()).into(),
            StepBudget::Iterations(count) => count.into(),
        });
        let inner = self.inner.as_deref().map(Self::to_tree);
        self.strategy.to_tree().with_any("criteria", criteria).with("inner", inner).with("budget", budget)
    }
}

impl StepBudget {
    fn read(field: &Field) -> Result<Self> {
        let text = field.scalar().unwrap_or_default().trim();
        let budget = if let Some(percent) = text.strip_suffix('%') {
            finite(percent)
                .filter(|percent| (0.0..=100.0).contains(percent))
                .map(|percent| Self::Share(percent / 100.0))
        } else if let Some(count) = finite(text.trim_end_matches("iterations")) {
            (count >= 0.0 && count.fract() == 0.0).then_some(Self::Iterations(count as u64))
        } else {
            parse_duration(text).ok().map(Self::Time)
        };
        budget.ok_or_else(|| field.expected("a share up to `100%`, a time such as `10s`, or a count of iterations"))
    }
}

/// Reads `500ms`, `10s`, `2m`, `1h`, or bare seconds.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    const TEN_YEARS: f64 = 3.2e8;
    let (number, unit) = text.trim().split_at(text.trim().trim_end_matches(char::is_alphabetic).len());
    let unit = match unit.to_lowercase().as_str() {
        "ms" => Some(1e-3),
        "" | "s" | "sec" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    };
    let seconds = finite(number).zip(unit).map(|(number, unit)| number * unit);
    (seconds
        .filter(|seconds| (0.0..=TEN_YEARS).contains(seconds))
        .map(|seconds| Duration::from_secs_f64(seconds.abs())))
    .ok_or_else(|| format!("`{text}` is not a time such as 500ms, 10s, 2m or 1h"))
}
