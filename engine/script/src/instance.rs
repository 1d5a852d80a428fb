//! A script at work as a strategy, a criterion, a constraint or an objective.

use crate::Problem;
use crate::entries::{Entries, Judging};
use crate::interpreter::{Entry, Interpreter};
use crate::sources::Sources;
use crate::values::{FromScript, Outcome, ToScript};
use marquetry_sdk::*;
use rhai::Dynamic;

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
    let entries = Entries::find(&script, sources, Some(kind)).map_err(failed)?;
    let options = options.iter().map(|option| Ok((option.name.as_str().into(), option_value(option, engine)?)));
    let options = Dynamic::from_map(options.collect::<Result<_>>()?).into_shared();
    let mut running = Box::new(Running { script, entries, engine: engine.clone(), options, explain, stopped: false });
    running.call(running.entries.setup, None, false).map(drop).map_err(failed)?;
    Ok(match kind {
        Kind::Strategy => Instance::Strategy(running),
        Kind::Criterion => Instance::Criterion(running),
        Kind::Objective => Instance::Objective(running),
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
    fn call(&mut self, entry: Option<Entry>, layout: Option<&Layout>, searching: bool) -> Result<Dynamic, Problem> {
        let Some(entry) = entry else { return Ok(Dynamic::UNIT) };
        let mut arguments = layout.map(|layout| layout.clone().to_script()).into_iter().chain([self.options.clone()]);
        self.script.begin(searching);
        self.script.call(entry, |_| arguments.next().unwrap_or_default())
    }

    /// One verdict for each candidate, from `each` or from `all`.
    fn judge<T: FromScript>(
        &mut self,
        entries: Judging,
        nest: &Nest,
        candidates: &[Placement],
        verdicts: &mut [T],
    ) -> Result<(), Problem> {
        let Self { script, options, .. } = self;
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
    fn judged<T: FromScript>(
        &mut self,
        entries: Judging,
        nest: &Nest,
        candidates: &[Placement],
        verdicts: &mut [T],
    ) -> Result<bool> {
        self.stopped = self.stopped && !self.engine.spend(0)?;
        if !self.stopped {
            let result = self.judge(entries, nest, candidates, verdicts);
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
        let result = self.call(self.entries.main, None, true).map(drop);
        self.excuse_overtime(result)
    }
}

impl Criterion for Running {
    made_at_run_time!();

    fn score(&mut self, nest: &Nest, candidates: &[Placement], scores: &mut [f64]) -> Result<()> {
        if !self.judged(self.entries.judging, nest, candidates, scores)? {
            scores.fill(0.0);
        }
        Ok(())
    }
}

impl Constraint for Running {
    made_at_run_time!();

    fn declare(&mut self, _: &Engine) -> Result<()> {
        let result = self.call(self.entries.main, None, false).map(drop);
        self.reported(result)
    }

    fn veto(&mut self, nest: &Nest, candidates: &[Placement], allowed: &mut [bool]) -> Result<()> {
        let mut vetoed = vec![true; candidates.len()];
        let judged = self.judged(self.entries.judging, nest, candidates, &mut vetoed)?;
        allowed.iter_mut().zip(vetoed).for_each(|(allowed, vetoed)| *allowed &= judged && !vetoed);
        Ok(())
    }

    fn penalty(&mut self, nest: &Nest, candidates: &[Placement], distances: &mut [f64]) -> Result<()> {
        if !self.judged(self.entries.penalty, nest, candidates, distances)? {
            distances.fill(f64::INFINITY);
        }
        Ok(())
    }

    fn check(&mut self, engine: &Engine, layout: &Layout) -> Result<()> {
        if !self.stopped || engine.spend(0)? {
            self.stopped = false;
            let result = self.call(self.entries.check, Some(layout), false).map(drop);
            self.excuse_overtime(result)?;
        }
        if self.stopped && self.entries.check.is_some() {
            engine.fault(0, "the budget ended before the script had checked the layout")?;
        }
        Ok(())
    }

    fn annotate(&mut self, _: &Engine, layout: &Layout) -> Result<()> {
        let result = self.call(self.entries.annotate, Some(layout), false).map(drop);
        self.reported(result)
    }
}

impl Ranking for Running {
    made_at_run_time!();

    fn rank(&mut self, _: &Engine, layout: &Layout) -> Result<f64> {
        let entry = self.entries.main;
        let refuse = |script: &Interpreter, error| script.problem(format!("the result of `rank`: {error}"), entry);
        let rank = self.call(entry, Some(layout), false);
        match rank.and_then(|rank| f64::from_script(&rank).map_err(|error| refuse(&self.script, error))) {
            Ok(rank) => Ok(rank),
            // A layout that there was no time to rank beats none.
            Err(problem) => self.excuse_overtime(Err(problem)).map(|()| f64::MAX),
        }
    }

    fn annotate(&mut self, engine: &Engine, layout: &Layout) -> Result<()> {
        Constraint::annotate(self, engine, layout)
    }
}
