//! Plugins that are not linked in: shared libraries and scripts. Every file that is read joins `files`.

mod library;
mod script;

pub(crate) use library::load_library;
pub(crate) use script::load_script;
