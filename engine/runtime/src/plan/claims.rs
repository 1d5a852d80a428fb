//! Every key of a job must be read by something.

use crate::{LoadedPlugin, Registry, Result};
use marquetry_formats::{Diagnostic, JobFile, known_keys, suggest};
use marquetry_model::{Job, Owner};
use std::collections::HashSet;

/// The keys that a plugin claims on this kind of owner.
fn claimed(plugin: &LoadedPlugin, owner: Owner) -> impl Iterator<Item = &str> {
    let prefix = match owner {
        Owner::Job => "job.",
        Owner::Part(_) => "part.",
        Owner::Stock(_) => "stock.",
    };
    plugin.description.claims.iter().filter_map(move |claim| claim.strip_prefix(prefix))
}

fn extra_keys(job: &Job) -> impl Iterator<Item = (Owner, &str)> {
    job.owners().flat_map(|owner| job.extras_of(owner).into_iter().flatten().map(move |(key, _)| (owner, key.as_str())))
}

pub(super) fn reads_a_key(plugin: &LoadedPlugin, job: &Job) -> bool {
    extra_keys(job).any(|(owner, key)| claimed(plugin, owner).any(|claim| claim == key))
}

/// An error for a key that nothing known claims; a warning, once, for each that only an unused plugin does.
pub(super) fn check_keys(file: &JobFile, active: &[&LoadedPlugin], registry: &Registry) -> Result<Vec<Diagnostic>> {
    let (mut warnings, mut warned) = (Vec::new(), HashSet::new());
    let known = || active.iter().copied().chain(registry.plugins().iter().map(AsRef::as_ref));
    for (owner, key) in extra_keys(&file.job) {
        let claims = |plugin: &&LoadedPlugin| claimed(plugin, owner).any(|claim| claim == key);
        if active.iter().any(claims) {
            continue;
        }
        let (location, name) = (file.locate(owner, key), file.job.describe(owner));
        let Some(reader) = known().find(claims) else {
            let error = Diagnostic::new(format_args!("{name} has the unknown key `{key}`")).at(&location);
            let keys = known_keys(owner).iter().copied().chain(known().flat_map(|plugin| claimed(plugin, owner)));
            return Err(match suggest(key, keys) {
                Some(meant) => error.help(format_args!("did you mean `{meant}`?")),
                None => error.help("a key of your own needs a constraint in the pipeline that claims it"),
            });
        };
        if warned.insert(key) {
            let message = format!("`{key}` of {name} has no effect: the pipeline leaves out the {reader}");
            warnings.push(Diagnostic::new(message).at(&location));
        }
    }
    Ok(warnings)
}
