use super::evaluation::figures_record;
use super::finite;
use crate::board::{Record, Records};
use crate::boundary::Caller;
use crate::frame::{Allowance, Frame, View};
use marquetry_formats::{Diagnostic, Located};
use marquetry_model::{Budget, Layout};
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Error, Figures, Result, Value};
use rand::RngExt;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

fn option<'a>(caller: &'a Caller, name: &str) -> Result<&'a Located<Value>> {
    caller.component.options.get(name).ok_or_else(|| Error::new(format_args!("it declares no option `{name}`")))
}

pub fn option_number(caller: &Caller, name: &str) -> Result<f64> {
    option(caller, name)?.value.as_f64().ok_or_else(|| Error::new(format_args!("the option `{name}` is not a number")))
}

pub fn option_flag(caller: &Caller, name: &str) -> Result<bool> {
    option(caller, name)?.value.as_bool().ok_or_else(|| Error::new(format_args!("the option `{name}` is not a flag")))
}

pub fn option_text(caller: &Caller, name: &str) -> Result<String> {
    option(caller, name).map(|_| caller.component.options.text(name).unwrap_or_default())
}

pub fn constraint_option(caller: &Caller, constraint: &str, name: &str) -> Result<Option<String>> {
    let mut constraints = caller.session.context.plan.constraints.iter();
    Ok(constraints.find(|other| other.plugin.description.name == constraint).and_then(|found| found.options.text(name)))
}

pub fn blame_option(caller: &Caller, name: &str) -> Result<()> {
    let set_at = Some(&option(caller, name)?.location).filter(|location| location.line_and_column().is_some());
    caller.blamed.replace(Some(set_at.unwrap_or(&caller.component.location).clone()));
    Ok(())
}

pub fn worker(caller: &Caller) -> Result<usize> {
    Ok(caller.session.frame().map_or(0, |frame| frame.worker))
}

pub fn worker_count(caller: &Caller) -> Result<usize> {
    Ok(caller.session.frame().map_or(1, |frame| frame.worker_count))
}

pub fn random(caller: &Caller) -> Result<f64> {
    Ok(caller.session.random.borrow_mut().random())
}

pub fn random_below(caller: &Caller, count: usize) -> Result<usize> {
    if count.cast_signed() <= 0 {
        return Err(Error::new("the count must be at least 1"));
    }
    Ok(caller.session.random.borrow_mut().random_range(0..count))
}

pub fn random_seed(caller: &Caller) -> Result<u64> {
    Ok(caller.session.random.borrow_mut().random())
}

pub fn spend(caller: &Caller, iterations: usize) -> Result<bool> {
    let outside_a_step = |_| !caller.session.context.is_out_of_time();
    Ok(caller.session.frame().map_or_else(outside_a_step, |frame| frame.spend(iterations as u64)))
}

pub fn progress(caller: &Caller) -> Result<f64> {
    Ok(caller.session.frame().map_or(0.0, |frame| frame.allowance.progress(frame.spent.get())))
}

pub fn iterations_left(caller: &Caller) -> Result<Option<usize>> {
    let left = |frame: &Frame| frame.allowance.iterations.map(|all| all.saturating_sub(frame.spent.get()) as usize);
    Ok(caller.session.frame()?.outward().filter_map(left).min())
}

pub fn is_out_of_time(caller: &Caller) -> Result<bool> {
    Ok(caller.session.context.is_out_of_time())
}

pub fn offer(caller: &Caller, layout: Handle) -> Result<bool> {
    caller.session.objects.read(layout, |layout| caller.session.offer(layout))
}

fn records<T>(caller: &Caller, work: impl FnOnce(&mut Records) -> T) -> Result<T> {
    Ok(caller.session.frame()?.records(work))
}

pub fn best(caller: &Caller) -> Result<Option<Handle>> {
    records(caller, |records| records.best.clone())?
        .map(|best| caller.session.objects.add(best.layout.clone()))
        .transpose()
}

pub fn best_figures(caller: &Caller) -> Result<Option<Figures>> {
    let problem = caller.session.problem()?;
    Ok(records(caller, |records| records.best.clone())?.map(|best| figures_record(problem, &best.figures)))
}

pub fn prove(caller: &Caller, bound: f64) -> Result<()> {
    finite([bound])?;
    // The bound is one on the job's objective, and says nothing of the pipeline's own.
    if caller.session.context.objective().is_some() {
        return Ok(());
    }
    caller.session.frame()?.outward().for_each(|frame| frame.records(|records| records.prove(bound)));
    Ok(())
}

pub fn share(caller: &Caller, topic: usize, layout: Handle, score: f64) -> Result<bool> {
    finite([score])?;
    caller.session.objects.read(layout, |layout: &Layout| {
        records(caller, |records| records.share(topic, score, || Arc::new(layout.clone())))
    })
}

pub fn shared_layout(caller: &Caller, topic: usize) -> Result<Option<Handle>> {
    let kept = records(caller, |records| records.topics.get(&topic).cloned())?;
    kept.map(|(_, layout)| caller.session.objects.add(Layout::clone(&layout))).transpose()
}

pub fn shared_score(caller: &Caller, topic: usize) -> Result<Option<f64>> {
    records(caller, |records| records.topics.get(&topic).map(|kept| kept.0))
}

pub fn has_inner(caller: &Caller) -> Result<bool> {
    let mut steps = caller.session.context.plan.steps.iter().flat_map(|step| step.nested());
    Ok(steps.any(|step| Arc::ptr_eq(&step.strategy, &caller.component) && step.inner.is_some()))
}

pub fn run_inner(caller: &Caller, start: Handle, iterations: usize) -> Result<Handle> {
    let (session, outer) = (&caller.session, caller.session.frame()?);
    let step = outer.step.inner.clone().ok_or_else(|| Error::new("the step names no `inner` strategy"))?;
    let layout = session.objects.read(start, |layout: &Layout| Ok(layout.clone()))?;
    let mut records = Records::new(caller.job().objective());
    records.offer(&Arc::new(Record { figures: session.figures(&layout)?, layout, found: Instant::now() }));
    // A budget on the inner step narrows what the caller grants.
    let granted = Budget { time: None, iterations: Some(iterations as u64) };
    let allowance = Allowance::for_step(std::slice::from_ref(&step), granted, granted);
    let (context, view) = (outer.context.clone(), View::Inner(records.into(), outer));
    let frame = Rc::new(Frame { context, step, allowance, worker: 0, worker_count: 1, view, spent: 0.into() });
    session.run(&frame)?;
    session
        .objects
        .add(frame.records(|records| records.best.as_ref().map(|best| best.layout.clone())).unwrap_or_default())
}

pub fn log(caller: &Caller, message: &str) -> Result<()> {
    caller.session.context.log(&caller.component.plugin.description.name, message);
    Ok(())
}

pub fn warn(caller: &Caller, message: &str) -> Result<()> {
    caller
        .session
        .context
        .warn(Diagnostic::new(format_args!("{}: {message}", caller.component.plugin.description.name)));
    Ok(())
}

pub fn has_vetoes(caller: &Caller) -> Result<bool> {
    Ok(caller.session.has_vetoes())
}

pub fn has_rules(caller: &Caller) -> Result<bool> {
    Ok(caller.session.has_rules(&caller.component.plugin.description.builds_in))
}
