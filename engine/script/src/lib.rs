//! Rhai scripts as Marquetry plugins.
//!
//! A [`Script`] becomes an ordinary [`Plugin`], and reaches the engine as a native one does: through the SDK, from whose
//! definitions its bindings are derived. This crate opens no file; the caller supplies every text.

mod catalogue;
mod description;
mod instance;
mod interpreter;
mod problem;
mod reference;
mod sandbox;
mod sources;
mod values;
mod watchdog;

pub use problem::Problem;
pub use reference::{definitions, reference};
pub use sources::Source;

use interpreter::Interpreter;
use marquetry_sdk::{Description, Kind, Plugin};
use sources::Sources;

/// A script that compiles, with its imports and what it says of itself.
pub struct Script {
    sources: Sources,
    kind: Kind,
    description: Description,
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
        let (kind, description) = description::describe(&mut Interpreter::new(&sources, None)?, &sources, kind)?;
        Ok(Self { sources, kind, description })
    }

    /// Errors cross the plugin boundary as text, which `explain` writes.
    pub fn into_plugin(self, explain: fn(&Problem) -> String) -> Plugin {
        let Self { sources, kind, description } = self;
        let options = description.options.clone();
        Plugin::new(kind, description, move |engine| instance::create(&sources, kind, &options, engine, explain))
    }
}
