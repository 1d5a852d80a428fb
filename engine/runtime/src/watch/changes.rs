//! Saying in a few words how one run differs from the one before.

use crate::Plan;
use crate::plan::Component;
use marquetry_formats::{Reading, StepBudget};
use std::path::PathBuf;

/// A plugin of the pipeline, or the engine, with the value of each option.
struct Member {
    name: String,
    options: Vec<(String, String)>,
}

/// Everything that decides a run's result.
pub(super) struct Recipe {
    members: Vec<Member>,
    pipeline: Option<PathBuf>,
    seed: u64,
    pub job_files: Vec<Reading>,
    pub pipeline_files: Vec<Reading>,
}

fn member(component: &Component, more: Option<(String, String)>) -> Member {
    let description = &component.plugin.description;
    let options = description.options.iter().map(|option| &option.name);
    let options = options.filter_map(|name| Some((name.clone(), component.options.text(name)?)));
    Member { name: description.name.clone(), options: options.chain(more).collect() }
}

fn budget(budget: Option<StepBudget>) -> (String, String) {
    let text = match budget {
        None => "none".into(),
        Some(StepBudget::Share(share)) => format!("{}%", (100.0 * share) as f32),
        Some(StepBudget::Time(time)) => format!("{time:?}"),
        Some(StepBudget::Iterations(count)) => count.to_string(),
    };
    ("budget".into(), text)
}

impl Recipe {
    pub fn new(plan: &Plan, seed: u64, job_files: Vec<Reading>, pipeline_files: Vec<Reading>) -> Self {
        let mut members: Vec<Member> =
            plan.constraints.iter().chain(&plan.objective).map(|constraint| member(constraint, None)).collect();
        for step in plan.steps.iter().flat_map(|step| step.nested()) {
            members.push(member(&step.strategy, Some(budget(step.budget))));
            members.extend(step.criteria.iter().map(|criterion| member(criterion, None)));
        }
        let options = vec![("rotation_steps".into(), plan.engine.rotation_steps.to_string())];
        members.push(Member { name: "engine".into(), options });
        Self { members, pipeline: plan.pipeline.path.clone(), seed, job_files, pipeline_files }
    }

    pub fn changes_from(&self, before: &Self) -> Vec<String> {
        let mut changes = self.changes_of_members(before);
        // What the pipeline's own file changes has just been spelt out.
        let is_told = |path: &PathBuf| !changes.is_empty() && self.pipeline.as_ref() == Some(path);
        let was_different = |now: &&Reading| before.files().any(|then| then.path == now.path && then != *now);
        let files = self.files().filter(was_different).map(|reading| &reading.path).filter(|path| !is_told(path));
        let files: Vec<String> = files.map(|path| path.file_name().unwrap_or_default().display().to_string()).collect();
        changes.splice(0..0, files);
        changes.extend((self.seed != before.seed).then(|| format!("seed {} → {}", before.seed, self.seed)));
        changes
    }

    fn files(&self) -> impl Iterator<Item = &Reading> {
        self.job_files.iter().chain(&self.pipeline_files).filter(|reading| reading.bytes.is_some())
    }

    fn changes_of_members(&self, before: &Self) -> Vec<String> {
        let (mut gone, mut added, mut changes) = (Vec::from_iter(&before.members), Vec::new(), Vec::new());
        let mut is_reordered = false;
        for member in &self.members {
            let Some(index) = gone.iter().position(|old| old.name == member.name) else {
                added.push(&member.name);
                continue;
            };
            is_reordered |= index > 0;
            let old = gone.remove(index);
            for (option, value) in &member.options {
                let earlier = old.options.iter().find(|(name, earlier)| name == option && earlier != value);
                changes.extend(earlier.map(|(_, earlier)| format!("{} {earlier} → {value}", self.key(member, option))));
            }
        }
        match (&gone[..], &added[..]) {
            ([], []) if is_reordered => changes.push("another order".into()),
            ([old], [new]) => changes.push(format!("{} → {new}", old.name)),
            _ => {
                changes.extend(gone.iter().map(|old| format!("without {}", old.name)));
                changes.extend(added.iter().map(|new| format!("with {new}")));
            }
        }
        changes
    }

    /// The option's name, after its plugin's if another has it too.
    fn key(&self, member: &Member, option: &str) -> String {
        let owners = self.members.iter().filter(|other| other.options.iter().any(|(name, _)| name == option));
        if owners.count() > 1 { format!("{}.{option}", member.name) } else { option.into() }
    }
}
