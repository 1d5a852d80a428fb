//! Every key of a job must be read by something.

use crate::{LoadedPlugin, Plan, Registry, Result};
use marquetry_formats::{Diagnostic, JobFile, known_keys, suggest};
use marquetry_model::{Job, Owner};
use std::collections::HashSet;
use std::sync::Arc;

/// The keys that a plugin claims on this kind of owner.
fn claimed(plugin: &LoadedPlugin, owner: Owner) -> impl Iterator<Item = &str> {
    keys_among(&plugin.description.claims, owner)
}

pub(crate) fn keys_among(claims: &[String], owner: Owner) -> impl Iterator<Item = &str> {
    let prefix = match owner {
        Owner::Job => "job.",
        Owner::Part(_) => "part.",
        Owner::Stock(_) => "stock.",
    };
    claims.iter().filter_map(move |claim| claim.strip_prefix(prefix))
}

fn extra_keys(job: &Job) -> impl Iterator<Item = (Owner, &str)> {
    job.owners().flat_map(|owner| job.extras_of(owner).into_iter().flatten().map(move |(key, _)| (owner, key.as_str())))
}

pub(super) fn uses_any(job: &Job, claims: &[String]) -> bool {
    extra_keys(job).any(|(owner, key)| keys_among(claims, owner).any(|claim| claim == key))
}

/// An error for a key that nothing known claims; a warning, once, for each that only an unused plugin does.
pub(super) fn check_keys(file: &JobFile, active: &[&LoadedPlugin], registry: &Registry) -> Result<Vec<Diagnostic>> {
    let (mut warnings, mut warned) = (Vec::new(), HashSet::new());
    let known = || active.iter().copied().chain(registry.plugins().iter().map(AsRef::as_ref));
    for (owner, key) in extra_keys(&file.job) {
        let claims = |plugin: &&LoadedPlugin| claimed(plugin, owner).any(|claim| claim == key);
        if active.iter().any(claims) || Job::order_keys(owner).contains(&key) {
            continue;
        }
        let (location, name) = (file.locate(owner, key), file.job.describe(owner));
        let Some(reader) = known().find(claims) else {
            let error = Diagnostic::new(format_args!("{name} has the unknown key `{key}`")).at(&location);
            let keys = known_keys(owner).iter().chain(Job::order_keys(owner)).copied();
            let keys = keys.chain(known().flat_map(|plugin| claimed(plugin, owner)));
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

impl Plan {
    /// The job as this plan sees it: a key of the order that one of its plugins claims is that plugin's alone.
    pub(crate) fn view_of(&self, mut file: Arc<JobFile>) -> Result<Arc<JobFile>> {
        for owner in [Owner::Job, Owner::Part(0), Owner::Stock(0)] {
            for &key in Job::order_keys(owner) {
                if self.plugins().any(|plugin| claimed(plugin, owner).any(|claim| claim == key)) {
                    Arc::make_mut(&mut file).job.cede(owner, key);
                }
            }
        }
        file.job.validate_order().map_err(|error| file.diagnose(&error))?;
        Ok(file)
    }
}
