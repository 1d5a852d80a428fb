//! Which parts belong together, as far as the rules show it or let it be guessed.

use crate::plan::keys_among;
use crate::session::Session;
use crate::{Origin, Plan};
use marquetry_model::{Job, Owner, Rules};
use std::collections::BTreeMap;

impl Session {
    /// The first of the parts that belong with this one. None do until the rules are known.
    pub fn kin(&self, part: usize) -> Option<usize> {
        let context = &self.context;
        let rules = &self.problem().ok()?.rules;
        context.kin.get_or_init(|| kin(&context.plan, &context.file.job, rules))[part]
    }
}

/// For each part, the first of its kin. Declared groups that share a part are one kin.
fn kin(plan: &Plan, job: &Job, rules: &Rules) -> Vec<Option<usize>> {
    let mut kin = vec![None; job.parts.len()];
    for group in &rules.groups {
        let joined: Vec<usize> = group.parts.iter().filter_map(|&part| kin[part]).collect();
        let first = group.parts.iter().chain(&joined).copied().min();
        if !joined.is_empty() {
            kin.iter_mut().filter(|own| own.is_some_and(|own| joined.contains(&own))).for_each(|own| *own = first);
        }
        group.parts.iter().for_each(|&part| kin[part] = first);
    }
    for parts in guessed(plan, job) {
        if parts.iter().all(|&part| kin[part].is_none()) {
            parts.iter().for_each(|&part| kin[part] = Some(parts[0]));
        }
    }
    kin
}

/// Parts with the same name or number under a key that a user's veto or check reads, as those of one batch have.
fn guessed(plan: &Plan, job: &Job) -> Vec<Vec<usize>> {
    let users = plan.constraints.iter().map(|constraint| &constraint.plugin).filter(|plugin| {
        let may_check = plugin.hooks.is_empty() || plugin.hooks.contains(&"check");
        plugin.origin != Origin::Linked && (plugin.vetoes() || may_check)
    });
    let mut groups = Vec::new();
    for key in users.flat_map(|plugin| keys_among(&plugin.description.claims, Owner::Part(0))) {
        let mut by_value: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for (index, part) in job.parts.iter().enumerate() {
            if let Some(value) = part.extras.get(key).filter(|value| value.is_string() || value.is_number()) {
                by_value.entry(value.to_string()).or_default().push(index);
            }
        }
        let copies = |parts: &Vec<usize>| parts.iter().map(|&part| u64::from(job.parts[part].quantity)).sum::<u64>();
        groups.extend(by_value.into_values().filter(|parts| copies(parts) > 1 && parts.len() < job.parts.len()));
    }
    groups
}
