use crate::{LoadedPlugin, Origin, Result};
use marquetry_formats::{Diagnostic, Location, PipelineFile, suggest};
use marquetry_sdk::Kind;
use marquetry_sdk::abi::Export;
use std::path::Path;
use std::sync::Arc;

/// The plugins that pipelines can name, and the files that are built into the program.
#[derive(Clone, Default)]
pub struct Registry {
    plugins: Vec<Arc<LoadedPlugin>>,
    files: &'static [(&'static str, &'static str)],
}

impl Registry {
    /// `files` are paths with their texts. Each `configs/NAME.yaml` among them is the built-in pipeline `NAME`.
    pub fn new(files: &'static [(&'static str, &'static str)]) -> Self {
        Self { plugins: Vec::new(), files }
    }

    /// Adds the plugins of a crate that is linked into the program.
    pub fn link(&mut self, library: &'static Export) -> Result<()> {
        let plugins = LoadedPlugin::linked(library).map_err(Diagnostic::new)?;
        plugins.into_iter().try_for_each(|plugin| self.add(plugin, &Location::default()).map(drop))
    }

    /// A loaded plugin replaces a linked one of the same kind and name, which the returned warning says.
    pub(crate) fn add(&mut self, plugin: Arc<LoadedPlugin>, location: &Location) -> Result<Option<Diagnostic>> {
        let same = |other: &&mut Arc<LoadedPlugin>| {
            (other.kind, &other.description.name) == (plugin.kind, &plugin.description.name)
        };
        let Some(other) = self.plugins.iter_mut().find(same) else {
            self.plugins.push(plugin);
            return Ok(None);
        };
        if other.origin != Origin::Linked || plugin.origin == Origin::Linked {
            let message = format!("the {plugin} is defined twice: in {} and in {}", other.origin, plugin.origin);
            return Err(Diagnostic::new(message).at(location));
        }
        let warning = Diagnostic::new(format_args!("the {plugin} from {} replaces the built-in one", plugin.origin));
        *other = plugin;
        Ok(Some(warning.at(location)))
    }

    pub fn plugins(&self) -> &[Arc<LoadedPlugin>] {
        &self.plugins
    }

    pub(crate) fn find(&self, kind: Kind, name: &str, location: &Location) -> Result<Arc<LoadedPlugin>> {
        let of_kind = || self.plugins.iter().filter(|plugin| plugin.kind == kind);
        of_kind().find(|plugin| plugin.description.name == name).cloned().ok_or_else(|| {
            let error = Diagnostic::new(format_args!("there is no {kind} named `{name}`")).at(location);
            let other_kind = self.plugins.iter().find(|plugin| plugin.description.name == name);
            match (other_kind, suggest(name, of_kind().map(|plugin| plugin.description.name.as_str()))) {
                (Some(other), _) => error.help(format_args!("`{name}` is a {}", other.kind)),
                (None, Some(meant)) => error.help(format_args!("did you mean `{meant}`?")),
                (None, None) => error.help("`marquetry list` shows the plugins"),
            }
        })
    }

    /// Every built-in file, by its path.
    pub fn files(&self) -> &'static [(&'static str, &'static str)] {
        self.files
    }

    /// The built-in pipelines, as names and texts.
    pub fn pipelines(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.files
            .iter()
            .filter_map(|&(path, text)| Some((path.strip_prefix("configs/")?.strip_suffix(".yaml")?, text)))
    }

    /// By its name, or by the last part of that.
    pub fn built_in_pipeline(&self, name: &str) -> Option<Result<PipelineFile>> {
        let (name, text) =
            self.pipelines().find(|(known, _)| *known == name || known.rsplit('/').next() == Some(name))?;
        Some(PipelineFile::parse(&format!("configs/{name}.yaml"), text))
    }

    /// A pipeline file, or else the built-in pipeline of that name.
    pub fn pipeline(&self, file_or_name: &Path) -> Result<PipelineFile> {
        let name = file_or_name.to_string_lossy();
        if file_or_name.is_file() {
            return PipelineFile::read(file_or_name);
        }
        let bare = name.strip_prefix("configs/").and_then(|rest| rest.strip_suffix(".yaml")).unwrap_or(&name);
        self.built_in_pipeline(bare).unwrap_or_else(|| {
            let error = Diagnostic::new(format_args!("there is no pipeline file or built-in pipeline `{name}`"));
            Err(match suggest(bare, self.pipelines().map(|(known, _)| known)) {
                Some(meant) => error.help(format_args!("did you mean `{meant}`?")),
                None => error.help("`marquetry list` shows the built-in pipelines"),
            })
        })
    }
}
