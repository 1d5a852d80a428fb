//! Finding a script's hooks: the functions by which it serves as one kind of plugin.

use crate::Problem;
use crate::interpreter::{Entry, Interpreter};
use crate::sources::Sources;
use marquetry_sdk::Kind;

const EACH: [&str; 3] = ["candidate", "options", "nest"];
const ALL: [&str; 3] = ["candidates", "options", "nest"];
const ON_LAYOUT: [&str; 2] = ["layout", "options"];
/// Those of every kind of plugin.
const COMMON_HOOKS: [&str; 3] = ["describe", "options", "setup"];

/// A hook that judges candidates one at a time, or its `_all` form.
#[derive(Clone, Copy, Default)]
pub(crate) struct Judging {
    pub each: Option<Entry>,
    pub all: Option<Entry>,
}

pub(crate) struct Entries {
    pub kind: Kind,
    pub setup: Option<Entry>,
    /// `run`, `declare` or `rank`.
    pub main: Option<Entry>,
    /// `score` or `veto`.
    pub judging: Judging,
    pub penalty: Judging,
    pub check: Option<Entry>,
    pub annotate: Option<Entry>,
}

impl Judging {
    fn find(script: &Interpreter, each: &'static str, all: &'static str) -> Result<Self, Problem> {
        let found = Self { each: script.entry(each, &EACH)?, all: script.entry(all, &ALL)? };
        if found.each.is_some() && found.all.is_some() {
            let message = "a script judges either each candidate or all at once, not both";
            return Err(script.problem(message.into(), found.all));
        }
        Ok(found)
    }

    pub fn entry(self) -> Option<Entry> {
        self.each.or(self.all)
    }
}

impl Entries {
    /// Without a `kind`, takes the first that the script can be.
    pub fn find(script: &Interpreter, sources: &Sources, kind: Option<Kind>) -> Result<Self, Problem> {
        let is_wanted = kind.is_some();
        let kinds = [Kind::Strategy, Kind::Criterion, Kind::Objective, Kind::Constraint];
        for kind in kinds.into_iter().filter(|&tried| kind.is_none_or(|wanted| wanted == tried)) {
            if kind == Kind::Objective && !is_wanted && sources.uses("rank") {
                // That `rank` is a helper.
                continue;
            }
            let found = Self::of_kind(script, sources, kind)?;
            if found.main.is_some() || (kind != Kind::Objective && found.working().next().is_some()) {
                return Ok(found);
            }
        }
        let message = match kind {
            Some(Kind::Strategy) => "a strategy needs `fn run(options)`",
            Some(Kind::Criterion) => {
                "a criterion needs `fn score(candidate, options)` or `fn score_all(candidates, options)`"
            }
            Some(Kind::Objective) => "an objective needs `fn rank(layout, options)`",
            Some(_) => {
                "a constraint needs `fn declare`, `fn veto`, `fn veto_all`, `fn penalty`, `fn check` or `fn annotate`"
            }
            None => {
                "it is no plugin: it has none of `fn run`, `fn score`, `fn declare`, `fn veto`, `fn check` and `fn rank`"
            }
        };
        Err(script.problem(message.into(), None))
    }

    fn of_kind(script: &Interpreter, sources: &Sources, kind: Kind) -> Result<Self, Problem> {
        let setup = script.entry("setup", &["options"])?;
        let (main, judging, penalty, check, annotate) = Default::default();
        let none = Self { kind, setup, main, judging, penalty, check, annotate };
        // A script that calls its own `penalty` has a helper of that name.
        let has_a_helper = ["penalty", "penalty_all"].into_iter().any(|name| sources.uses(name));
        Ok(match kind {
            Kind::Strategy => Self { main: script.entry("run", &["options"])?, ..none },
            Kind::Criterion => Self { judging: Judging::find(script, "score", "score_all")?, ..none },
            Kind::Objective => Self {
                main: script.entry("rank", &ON_LAYOUT)?,
                annotate: script.entry("annotate", &ON_LAYOUT)?,
                ..none
            },
            _ => Self {
                main: script.entry("declare", &["options"])?,
                judging: Judging::find(script, "veto", "veto_all")?,
                penalty: if has_a_helper { penalty } else { Judging::find(script, "penalty", "penalty_all")? },
                check: script.entry("check", &ON_LAYOUT)?,
                annotate: script.entry("annotate", &ON_LAYOUT)?,
                ..none
            },
        })
    }

    fn working(&self) -> impl Iterator<Item = Entry> {
        [self.main, self.judging.entry(), self.penalty.entry(), self.check, self.annotate].into_iter().flatten()
    }

    pub fn names(&self) -> Vec<&'static str> {
        self.setup.into_iter().chain(self.working()).map(|entry| entry.name).collect()
    }

    pub fn vetoes(&self) -> bool {
        self.kind == Kind::Constraint && self.judging.entry().is_some()
    }

    /// A warning for each function that nothing calls, and that looks as if the engine were meant to.
    pub fn strays(&self, script: &Interpreter, sources: &Sources) -> Vec<Problem> {
        let own: &[&str] = match self.kind {
            Kind::Strategy => &["run"],
            Kind::Criterion => &["score", "score_all"],
            Kind::Objective => &["rank", "annotate"],
            _ => &["declare", "veto", "veto_all", "penalty", "penalty_all", "check", "annotate"],
        };
        // One script may serve as several kinds.
        let of_other_kinds = ["run", "score", "score_all", "rank", "declare", "veto", "veto_all", "check", "annotate"];
        let hooks = || own.iter().chain(&COMMON_HOOKS).copied();
        let stray = |(name, parameters, position): (String, Vec<String>, rhai::Position)| {
            let is_known = hooks().chain(of_other_kinds).any(|hook| hook == name) || sources.uses(&name);
            let is_like =
                |hook: &str| strsim::damerau_levenshtein(hook, &name.to_lowercase()) <= 2 || name.contains(hook);
            let takes_what_hooks_do =
                parameters.first().is_some_and(|first| [EACH[0], ALL[0], ON_LAYOUT[0]].contains(&&**first));
            (!is_known && (hooks().any(is_like) || takes_what_hooks_do)).then(|| {
                let message = format!("`{name}` is never called: it is none of this {}'s hooks", self.kind);
                let listing = format!("the hooks are {}", hooks().collect::<Vec<_>>().join(", "));
                Problem::new(message, script.source(), position).misspelt(&name, hooks()).with_help(listing)
            })
        };
        let mut strays: Vec<Problem> = script.functions().into_iter().filter_map(stray).collect();
        strays.sort_by_key(|problem| problem.place);
        strays
    }
}
