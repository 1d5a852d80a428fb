//! Plugins that are not linked in: shared libraries and scripts.

use crate::{LoadedPlugin, Registry, Result};
use marquetry_formats::{Diagnostic, Located, Location, PipelineFile};
use marquetry_sdk::Kind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The plugins of a library named under `plugins:`. Every file that is read, or looked for, joins `files`.
pub(crate) fn load_library(
    _pipeline: &PipelineFile,
    written: &Located<PathBuf>,
    _files: &mut Vec<PathBuf>,
) -> Result<Vec<Arc<LoadedPlugin>>> {
    Err(Diagnostic::new("this build loads no plugin libraries").at(&written.location))
}

/// A script as a plugin of `kind`. A pipeline without a path finds its scripts among the registry's files.
pub(crate) fn load_script(
    _registry: &Registry,
    _pipeline: &PipelineFile,
    _written: &Path,
    location: &Location,
    _kind: Kind,
    _files: &mut Vec<PathBuf>,
) -> Result<Arc<LoadedPlugin>> {
    Err(Diagnostic::new("this build runs no scripts").at(location))
}
