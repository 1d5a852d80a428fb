//! Rhai scripts as Marquetry plugins.
//!
//! A [`Script`] becomes an ordinary [`Plugin`], and reaches the engine as a native one does: through the SDK, from whose
//! definitions its bindings are derived. This crate opens no file; the caller supplies every text.

mod catalogue;
mod description;
mod entries;
mod instance;
mod interpreter;
mod problem;
mod reference;
mod sandbox;
mod sorting;
mod sources;
mod values;
mod watchdog;

pub use problem::Problem;
pub use reference::{definitions, reference};
pub use sources::Source;

use entries::Entries;
use interpreter::Interpreter;
use marquetry_sdk::{Description, Kind, Plugin};
use sources::Sources;

/// A script that compiles, with its imports and what it says of itself.
pub struct Script {
    sources: Sources,
    kind: Kind,
    description: Description,
    hooks: Vec<&'static str>,
    warnings: Vec<Problem>,
}

impl Script {
    /// Without a `kind`, the script's functions decide it. `import` gets the importing source and the name that it
    /// asks for, and returns that module or says why not.
    pub fn load(
        source: Source,
        kind: Option<Kind>,
        import: &mut dyn FnMut(&Source, &str) -> Result<Source, String>,
    ) -> Result<Self, Problem> {
        let sources = Sources::gather(source, import)?;
        let mut script = Interpreter::new(&sources, None)?;
        let entries = Entries::find(&script, &sources, kind)?;
        let description = description::describe(&mut script, &sources, &entries)?;
        let warnings = entries.strays(&script, &sources);
        Ok(Self { sources, kind: entries.kind, description, hooks: entries.names(), warnings })
    }

    /// The functions that the engine will call.
    pub fn hooks(&self) -> &[&'static str] {
        &self.hooks
    }

    /// What looks like a slip, but does not keep the script from running.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    /// Errors cross the plugin boundary as text, which `explain` writes.
    pub fn into_plugin(self, explain: fn(&Problem) -> String) -> Plugin {
        let Self { sources, kind, description, .. } = self;
        let options = description.options.clone();
        Plugin::new(kind, description, move |engine| instance::create(&sources, kind, &options, engine, explain))
    }
}
