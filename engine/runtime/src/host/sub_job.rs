use super::{LARGEST, between, in_range};
use crate::boundary::Caller;
use crate::sub_job::SubJob;
use marquetry_model::{Job, Layout, Objective, Sheet};
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Error, Result};

fn change(caller: &Caller, sub_job: Handle, work: impl FnOnce(&mut SubJob) -> Result<()>) -> Result<()> {
    caller.session.objects.change(sub_job, work)
}

/// A roll's length, and much else, is laid out for the job's own quantities.
fn add_copies(job: &mut Job, whole: &Job, part: usize, added: usize) -> Result<()> {
    let most = whole.parts[part].quantity;
    let quantity = (job.parts[part].quantity as usize).saturating_add(added);
    if quantity > most as usize {
        let id = &whole.parts[part].id;
        return Err(Error::new(format_args!("the job has only {most} of part \"{id}\", not {quantity}")));
    }
    job.parts[part].quantity = quantity as u32;
    Ok(())
}

fn add_pieces(job: &mut Job, whole: &Job, stock: usize, added: usize) -> Result<()> {
    let most = whole.stock[stock].quantity.unwrap_or(u32::MAX);
    let quantity = (job.stock[stock].quantity.unwrap_or(0) as usize).saturating_add(added);
    if quantity > most as usize {
        let id = &whole.stock[stock].id;
        return Err(Error::new(format_args!("the job has only {most} of stock \"{id}\", not {quantity}")));
    }
    job.stock[stock].quantity = Some(quantity as u32);
    Ok(())
}

pub fn new_sub_job(caller: &Caller, objective: &str) -> Result<Handle> {
    let on_roll = caller.job().objective() == Objective::MinLength;
    let suits = |known: &Objective| known.to_string() == objective && (*known == Objective::MinLength) == on_roll;
    let Some(objective) = Objective::ALL.into_iter().find(suits) else {
        let possible = if on_roll { "`min-length` on a roll" } else { "`min-cost` or `max-value` on sheets" };
        return Err(Error::new(format_args!("the objective must be {possible}, not `{objective}`")));
    };
    caller.session.objects.add(SubJob::empty(caller.job(), objective))
}

pub fn add_part(caller: &Caller, sub_job: Handle, part: usize, quantity: usize) -> Result<()> {
    change(caller, sub_job, |sub_job| add_copies(sub_job.job_mut(), caller.job(), caller.part(part)?, quantity))
}

pub fn set_value(caller: &Caller, sub_job: Handle, part: usize, value: f64) -> Result<()> {
    change(caller, sub_job, |sub_job| {
        sub_job.job_mut().parts[caller.part(part)?].value = Some(between("the value", value, 0.0, LARGEST)?);
        Ok(())
    })
}

pub fn add_stock(caller: &Caller, sub_job: Handle, stock: usize, quantity: usize) -> Result<()> {
    change(caller, sub_job, |sub_job| add_pieces(sub_job.job_mut(), caller.job(), caller.stock(stock)?, quantity))
}

pub fn add_sheet(caller: &Caller, sub_job: Handle, layout: Handle, sheet: usize) -> Result<()> {
    caller.session.objects.read(layout, |layout: &Layout| {
        let sheet = &layout.sheets[in_range("sheet", sheet, layout.sheets.len())?];
        change(caller, sub_job, |sub_job| {
            add_pieces(sub_job.job_mut(), caller.job(), sheet.stock, 1)?;
            for placement in &sheet.placements {
                add_copies(sub_job.job_mut(), caller.job(), placement.part, 1)?;
            }
            sub_job.start.sheets.push(Sheet::new(sheet.stock, sheet.placements.clone()));
            Ok(())
        })
    })
}

pub fn start_from(caller: &Caller, sub_job: Handle, layout: Handle) -> Result<()> {
    let start = caller.session.objects.read(layout, |layout: &Layout| Ok(layout.clone()))?;
    change(caller, sub_job, |sub_job| {
        sub_job.start = start;
        Ok(())
    })
}

pub fn submit(caller: &Caller, sub_job: Handle, share: f64) -> Result<()> {
    let share = between("the share", share, 0.0, 1.0)?;
    change(caller, sub_job, |sub_job| caller.session.submit(sub_job, share))
}

pub fn result(caller: &Caller, sub_job: Handle) -> Result<Option<Handle>> {
    let task = caller.session.objects.read(sub_job, |sub_job: &SubJob| Ok(sub_job.task.clone()))?;
    let task = task.ok_or_else(|| Error::new("the sub-job has not been submitted"))?;
    caller.session.solve_queued()?;
    task.best().map(|layout| caller.session.objects.add(layout)).transpose()
}

pub fn thread_count(caller: &Caller) -> Result<usize> {
    Ok(caller.session.idle_threads())
}
