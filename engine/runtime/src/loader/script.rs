//! Finding scripts and their imports, and keeping imports inside the folders that they may come from.

use crate::{LoadedPlugin, Origin, Registry, Result};
use marquetry_formats::{Diagnostic, Location, PipelineFile, read_text, suggest};
use marquetry_script::{Problem, Script, Source};
use marquetry_sdk::Kind;
use marquetry_sdk::abi::Export;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// The folder by which pipelines and scripts name the shipped scripts, and the one that messages show for them.
const SHIPPED: &str = "marquetry/";
const SHIPPED_SHOWN: &str = "<marquetry>/";

/// A script as a plugin of `kind`. A pipeline without a path finds its scripts among the registry's files.
pub(crate) fn load_script(
    registry: &Registry,
    pipeline: &PipelineFile,
    written: &Path,
    location: &Location,
    kind: Kind,
    files: &mut Vec<PathBuf>,
) -> Result<Arc<LoadedPlugin>> {
    Finder { registry, folders: Vec::new(), files }.load(pipeline, written, location, Some(kind))
}

impl Registry {
    /// A script on its own, as the kind of plugin that its functions make it.
    pub fn script(&self, path: &Path) -> Result<Arc<LoadedPlugin>> {
        let mut finder = Finder { registry: self, folders: Vec::new(), files: &mut Vec::new() };
        finder.load(&PipelineFile::default(), path, &Location::default(), None)
    }
}

struct Finder<'a> {
    registry: &'a Registry,
    /// Imports have to lie under one of these.
    folders: Vec<PathBuf>,
    files: &'a mut Vec<PathBuf>,
}

impl Finder<'_> {
    fn load(
        &mut self,
        pipeline: &PipelineFile,
        written: &Path,
        location: &Location,
        kind: Option<Kind>,
    ) -> Result<Arc<LoadedPlugin>> {
        let (name, path) = (written.to_string_lossy(), pipeline.resolve(written));
        let beside_configs = name.strip_prefix("../scripts/").filter(|_| pipeline.path.is_none() && kind.is_some());
        let source = match name.strip_prefix(SHIPPED).or(beside_configs).and_then(|name| self.shipped(name)) {
            Some(source) => source,
            None => self.read(&path).map_err(|error| self.with_advice(error, &path, location))?,
        };
        let named = pipeline.path.iter().chain([&path]).filter_map(|file| Some(Path::new(".").join(file.parent()?)));
        self.folders = named.filter_map(|folder| folder.canonicalize().ok()).collect();
        let origin = Origin::Script(source.name.clone().into());
        let script = Script::load(source, kind, &mut |importer, name| self.import(importer, name));
        let script = script.map_err(|problem| diagnose(&problem))?;
        let hooks = script.hooks().to_vec();
        let warnings = script.warnings().iter().map(diagnose).collect();
        let plugin = script.into_plugin(|problem| diagnose(problem).to_string());
        let loaded = LoadedPlugin::owned(Export::new(vec![plugin]), &origin);
        let mut loaded = loaded.map_err(|cause| Diagnostic::new(cause).at(location))?.remove(0);
        if let Some(fresh) = Arc::get_mut(&mut loaded) {
            fresh.hooks = hooks;
            fresh.warnings = warnings;
        }
        Ok(loaded)
    }

    fn all_shipped(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.registry.files().iter().filter_map(|&(path, text)| Some((path.strip_prefix("scripts/")?, text)))
    }

    fn shipped(&self, name: &str) -> Option<Source> {
        let (_, text) = self.all_shipped().find(|(known, _)| *known == name)?;
        Some(Source { name: format!("{SHIPPED_SHOWN}{name}"), text: text.into() })
    }

    fn read(&mut self, path: &Path) -> Result<Source> {
        self.files.push(path.into());
        Ok(Source { name: path.display().to_string(), text: read_text(path)? })
    }

    fn with_advice(&self, error: Diagnostic, path: &Path, location: &Location) -> Diagnostic {
        if error.location().line_and_column().is_some() {
            return error;
        }
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        match suggest(&name, self.all_shipped().map(|(known, _)| known)) {
            Some(meant) => error.at(location).help(format_args!("the shipped script is `{SHIPPED}{meant}`")),
            None => error.at(location),
        }
    }

    fn import(&mut self, importer: &Source, written: &str) -> Result<Source, String> {
        let file = format!("{}.rhai", written.strip_suffix(".rhai").unwrap_or(written));
        let is_shipped = importer.name.starts_with(SHIPPED_SHOWN);
        match file.strip_prefix(SHIPPED).or(is_shipped.then_some(&file)).and_then(|name| self.shipped(name)) {
            Some(source) => return Ok(source),
            None if is_shipped => return Err(format!("there is no shipped module `{written}`")),
            None => {}
        }
        let path = tidied(&Path::new(&importer.name).with_file_name("").join(&file));
        // Links are followed, as far as the path exists.
        let real = Path::new(".").join(&path).ancestors().find_map(|existing| existing.canonicalize().ok());
        if !real.is_some_and(|real| self.folders.iter().any(|folder| real.starts_with(folder))) {
            return Err(format!("cannot import `{written}`: it lies outside the pipeline's folder"));
        }
        self.read(&path).map_err(|error| format!("cannot import `{written}`: {}", error.message()))
    }
}

/// Without `.` and `folder/..`, so that a module has one name however it is reached.
fn tidied(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() && !tidy.is_symlink() => _ = tidy.pop(),
            other => tidy.push(other),
        }
    }
    tidy
}

fn diagnose(problem: &Problem) -> Diagnostic {
    let (path, text) = (Path::new(&problem.source.name), &problem.source.text);
    let in_text = |(line, column): (u32, u32)| Location::in_text(path, text, line as usize, column as usize);
    let located = Diagnostic::new(&problem.message).at(&problem.place.map_or_else(|| Location::file(path), in_text));
    let meant = problem.misspelling.as_deref().and_then(|(word, known)| suggest(word, known.iter().copied()));
    let help = meant.map(|meant| format!("did you mean `{meant}`?")).or(problem.help.as_deref().map(String::from));
    help.into_iter().fold(problem.notes.iter().fold(located, Diagnostic::note), Diagnostic::help)
}
