//! A script at work as a strategy, a criterion or a constraint.

use crate::Problem;
use crate::interpreter::{Entry, Interpreter};
use crate::sources::Sources;
use crate::values::{FromScript, Outcome, ToScript};
use marquetry_sdk::*;
use rhai::Dynamic;

/// The functions by which a script serves as one kind of plugin.
pub(crate) struct Entries {
    pub kind: Kind,
    setup: Option<Entry>,
    /// `run` or `declare`.
    main: Option<Entry>,
    /// `score` or `veto`.
    each: Option<Entry>,
    /// `score_all` or `veto_all`.
    all: Option<Entry>,
    check: Option<Entry>,
    annotate: Option<Entry>,
}

impl Entries {
    /// Without a `kind`, takes the first that the script can be.
    pub fn find(script: &Interpreter, kind: Option<Kind>) -> Result<Self, Problem> {
        let kinds = [Kind::Strategy, Kind::Criterion, Kind::Constraint];
        for kind in kinds.into_iter().filter(|&tried| kind.is_none_or(|wanted| wanted == tried)) {
            let found = Self::of_kind(script, kind)?;
            if found.each.is_some() && found.all.is_some() {
                let message = "a script judges either each candidate or all at once, not both";
                return Err(script.problem(message.into(), found.all));
            }
            if found.main.or(found.each).or(found.all).or(found.check).or(found.annotate).is_some() {
                return Ok(found);
            }
        }
        let message = match kind {
            Some(Kind::Strategy) => "a strategy needs `fn run(options)`",
            Some(Kind::Criterion) => {
                "a criterion needs `fn score(candidate, options)` or `fn score_all(candidates, options)`"
            }
            Some(_) => "a constraint needs `fn declare`, `fn veto`, `fn veto_all`, `fn check` or `fn annotate`",
            None => "it is no plugin: it has none of `fn run`, `fn score`, `fn declare`, `fn veto` and `fn check`",
        };
        Err(script.problem(message.into(), None))
    }

    fn of_kind(script: &Interpreter, kind: Kind) -> Result<Self, Problem> {
        let (each, all) = (["candidate", "options", "nest"], ["candidates", "options", "nest"]);
        let setup = script.entry("setup", &["options"])?;
        let none = Self { kind, setup, main: None, each: None, all: None, check: None, annotate: None };
        Ok(match kind {
            Kind::Strategy => Self { main: script.entry("run", &["options"])?, ..none },
            Kind::Criterion => {
                Self { each: script.entry("score", &each)?, all: script.entry("score_all", &all)?, ..none }
            }
            _ => Self {
                main: script.entry("declare", &["options"])?,
                each: script.entry("veto", &each)?,
                all: script.entry("veto_all", &all)?,
                check: script.entry("check", &["layout", "options"])?,
                annotate: script.entry("annotate", &["layout", "options"])?,
                ..none
            },
        })
    }

    pub fn vetoes(&self) -> bool {
        self.kind == Kind::Constraint && self.each.or(self.all).is_some()
    }
}

struct Running {
    script: Interpreter,
    entries: Entries,
    engine: Engine,
    /// Shared, so that handing it to a call copies nothing.
    options: Dynamic,
    explain: fn(&Problem) -> String,
    /// It was stopped at the end of a budget. Until there is budget again, it is not called to judge candidates.
    stopped: bool,
}

pub(crate) fn create(
    sources: &Sources,
    kind: Kind,
    options: &[OptionSpecification],
    engine: &Engine,
    explain: fn(&Problem) -> String,
) -> Result<Instance> {
    let failed = |problem| Error::new(explain(&problem));
    let script = Interpreter::new(sources, Some(engine)).map_err(failed)?;
    let entries = Entries::find(&script, Some(kind)).map_err(failed)?;
    let options = options.iter().map(|option| Ok((option.name.as_str().into(), option_value(option, engine)?)));
    let options = Dynamic::from_map(options.collect::<Result<_>>()?).into_shared();
    let mut running = Box::new(Running { script, entries, engine: engine.clone(), options, explain, stopped: false });
    running.call(running.entries.setup, None, false).map_err(failed)?;
    Ok(match kind {
        Kind::Strategy => Instance::Strategy(running),
        Kind::Criterion => Instance::Criterion(running),
        _ => Instance::Constraint(running),
    })
}

fn option_value(option: &OptionSpecification, engine: &Engine) -> Result<Dynamic> {
    Ok(match option.form {
        OptionForm::Number { .. } => engine.option_number(&option.name)?.into(),
        OptionForm::Integer { .. } => (engine.option_number(&option.name)? as i64).into(),
        OptionForm::Flag { .. } => engine.option_flag(&option.name)?.into(),
        _ => engine.option_text(&option.name)?.into(),
    })
}

impl Running {
    fn call(&mut self, entry: Option<Entry>, layout: Option<&Layout>, searching: bool) -> Result<(), Problem> {
        let Some(entry) = entry else { return Ok(()) };
        let mut arguments = layout.map(|layout| layout.clone().to_script()).into_iter().chain([self.options.clone()]);
        self.script.begin(searching);
        self.script.call(entry, |_| arguments.next().unwrap_or_default()).map(drop)
    }

    /// One verdict for each candidate, from `each` or from `all`.
    fn judge<T: FromScript>(
        &mut self,
        nest: &Nest,
        candidates: &[Placement],
        verdicts: &mut [T],
    ) -> Result<(), Problem> {
        let Self { script, entries, options, .. } = self;
        let nest = nest.clone().to_script();
        let others = |index| if index == 1 { options.clone() } else { nest.clone() };
        let refuse = |script: &Interpreter, entry: Entry, error: String| {
            script.problem(format!("the result of `{}`: {error}", entry.name), Some(entry))
        };
        script.begin(true);
        if let Some(entry) = entries.each {
            for (candidate, verdict) in candidates.iter().zip(verdicts) {
                let value =
                    script.call(entry, |index| if index == 0 { candidate.to_script() } else { others(index) })?;
                *verdict = T::from_script(&value).map_err(|error| refuse(script, entry, error))?;
            }
        } else if let Some(entry) = entries.all {
            let value =
                script.call(entry, |index| if index == 0 { candidates.to_vec().to_script() } else { others(index) })?;
            fill(verdicts, &value).map_err(|error| refuse(script, entry, error))?;
        }
        Ok(())
    }

    /// As `judge`; false if the script is stopped and has given no verdicts.
    fn judged<T: FromScript>(&mut self, nest: &Nest, candidates: &[Placement], verdicts: &mut [T]) -> Result<bool> {
        self.stopped = self.stopped && !self.engine.spend(0)?;
        if !self.stopped {
            let result = self.judge(nest, candidates, verdicts);
            self.excuse_overtime(result)?;
        }
        Ok(!self.stopped)
    }

    /// Running past the budget earns a warning, and the run keeps what it has found.
    fn excuse_overtime(&mut self, result: Result<(), Problem>) -> Result<()> {
        match result {
            Err(problem) if self.script.ran_overtime() => {
                self.stopped = true;
                self.engine.warn(&(self.explain)(&problem))
            }
            other => self.reported(other),
        }
    }

    fn reported(&self, result: Result<(), Problem>) -> Result<()> {
        result.map_err(|problem| Error::new((self.explain)(&problem)))
    }
}

fn fill<T: FromScript>(verdicts: &mut [T], array: &Dynamic) -> Outcome<()> {
    let values = Vec::<T>::from_script(array)?;
    if values.len() != verdicts.len() {
        return Err(format!("it has {} elements for {} candidates", values.len(), verdicts.len()));
    }
    verdicts.iter_mut().zip(values).for_each(|(verdict, value)| *verdict = value);
    Ok(())
}

/// A script's description and instances come from its text, never from its type.
macro_rules! made_at_run_time {
    () => {
        fn describe() -> Description {
            Description::default()
        }

        fn new(_: &Engine) -> Result<Self> {
            Err(Error::new("a script plugin is made from a `Script`"))
        }
    };
}

impl Strategy for Running {
    made_at_run_time!();

    fn run(&mut self, _: &Engine) -> Result<()> {
        let result = self.call(self.entries.main, None, true);
        self.excuse_overtime(result)
    }
}

impl Criterion for Running {
    made_at_run_time!();

    fn score(&mut self, nest: &Nest, candidates: &[Placement], scores: &mut [f64]) -> Result<()> {
        if !self.judged(nest, candidates, scores)? {
            scores.fill(0.0);
        }
        Ok(())
    }
}

impl Constraint for Running {
    made_at_run_time!();

    fn declare(&mut self, _: &Engine) -> Result<()> {
        let result = self.call(self.entries.main, None, false);
        self.reported(result)
    }

    fn veto(&mut self, nest: &Nest, candidates: &[Placement], allowed: &mut [bool]) -> Result<()> {
        let mut vetoed = vec![true; candidates.len()];
        let judged = self.judged(nest, candidates, &mut vetoed)?;
        allowed.iter_mut().zip(vetoed).for_each(|(allowed, vetoed)| *allowed &= judged && !vetoed);
        Ok(())
    }

    fn check(&mut self, engine: &Engine, layout: &Layout) -> Result<()> {
        if !self.stopped || engine.spend(0)? {
            self.stopped = false;
            let result = self.call(self.entries.check, Some(layout), false);
            self.excuse_overtime(result)?;
        }
        if self.stopped && self.entries.check.is_some() {
            engine.fault(0, "the budget ended before the script had checked the layout")?;
        }
        Ok(())
    }

    fn annotate(&mut self, _: &Engine, layout: &Layout) -> Result<()> {
        let result = self.call(self.entries.annotate, Some(layout), false);
        self.reported(result)
    }
}
