use super::convert::{self, Convert, item_record, item_records, items_sheet_record};
use super::{LARGEST, between, finite, in_range};
use crate::boundary::Caller;
use crate::vetoes::SessionVetoes;
use marquetry_geometry::Bounds;
use marquetry_model::Layout;
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Contact, Error, Kind, Placement, Point, Pose, Result, Sheet};
use marquetry_services::{Overlap, Random, Snapshot};
use std::rc::Rc;
use std::time::{Duration, Instant};

fn read<T>(caller: &Caller, overlap: Handle, work: impl FnOnce(&Overlap) -> T) -> Result<T> {
    caller.session.objects.read(overlap, |overlap| Ok(work(overlap)))
}

/// Changes an overlap, after checking that it has these sheets and items.
fn change<T>(
    caller: &Caller,
    overlap: Handle,
    sheets: &[usize],
    items: &[usize],
    work: impl FnOnce(&mut Overlap, &mut Random) -> T,
) -> Result<T> {
    caller.session.objects.change(overlap, |overlap: &mut Overlap| {
        sheets.iter().try_for_each(|&sheet| in_range("sheet", sheet, overlap.sheet_count()).map(drop))?;
        items.iter().try_for_each(|&item| in_range("item", item, overlap.items().len()).map(drop))?;
        // A veto that is asked meanwhile may draw numbers too.
        let mut random = caller.session.random.borrow().clone();
        let result = work(overlap, &mut random);
        caller.session.random.replace(random);
        Ok(result)
    })
}

/// Reads an overlap that, if it seems clear, has been put to the vetoes.
fn audited<T>(caller: &Caller, overlap: Handle, work: impl FnOnce(&Overlap) -> T) -> Result<T> {
    change(caller, overlap, &[], &[], |overlap, _| {
        overlap.audit();
        work(overlap)
    })
}

/// Answers the run's probe, if that is waiting. One worker does, so that the picture does not jump between layouts.
fn show(caller: &Caller, overlap: &Overlap) {
    let context = &caller.session.context;
    if context.probe.is_wanted() && caller.session.frame().is_ok_and(|frame| frame.outward().all(|it| it.worker == 0)) {
        context.probe.fill(&context.file, overlap);
    }
}

/// For work that had better be finished: it is given up only if it is slow, and the run's time has ended.
fn is_overdue(caller: &Caller) -> impl Fn() -> bool {
    const GRACE: Duration = Duration::from_millis(100);
    let started = Instant::now();
    move || caller.session.context.is_out_of_time() && started.elapsed() > GRACE
}

pub fn new_overlap(caller: &Caller) -> Result<Handle> {
    let session = &caller.session;
    let mut overlap = Overlap::new(session.workspace()?.clone());
    // A constraint that uses an overlap cannot be asked about it.
    if !session.context.plan.constraints.is_empty() && caller.component.plugin.kind == Kind::Strategy {
        overlap = overlap.heeding(Rc::new(SessionVetoes(Rc::downgrade(session))));
    }
    session.objects.add(overlap)
}

pub fn tune(caller: &Caller, overlap: Handle, name: &str, value: f64) -> Result<()> {
    let mut tuning = read(caller, overlap, Overlap::tuning)?;
    tuning.set(name, value).map_err(Error::new)?;
    change(caller, overlap, &[], &[], |overlap, _| overlap.tune(tuning, &is_overdue(caller)))
}

pub fn load(caller: &Caller, overlap: Handle, layout: Handle) -> Result<()> {
    caller.session.objects.read(layout, |layout: &Layout| {
        change(caller, overlap, &[], &[], |overlap, _| overlap.load(layout, &is_overdue(caller)))
    })
}

pub fn to_layout(caller: &Caller, overlap: Handle) -> Result<Handle> {
    caller.session.objects.add(read(caller, overlap, Overlap::to_layout)?)
}

pub fn snapshot(caller: &Caller, overlap: Handle) -> Result<Handle> {
    caller.session.objects.add(read(caller, overlap, Overlap::snapshot)?)
}

pub fn restore(caller: &Caller, overlap: Handle, snapshot: Handle) -> Result<()> {
    caller
        .session
        .objects
        .read(snapshot, |snapshot: &Snapshot| change(caller, overlap, &[], &[], |overlap, _| overlap.restore(snapshot)))
}

pub fn sheets(caller: &Caller, overlap: Handle) -> Result<Vec<Sheet>> {
    read(caller, overlap, |overlap| {
        let mut on_sheets = vec![Vec::new(); overlap.sheet_count()];
        overlap.items().iter().for_each(|item| on_sheets[item.sheet as usize].push(item));
        let record = |(sheet, items): (usize, Vec<_>)| {
            items_sheet_record(overlap.problem(), overlap.stock(sheet), items.into_iter())
        };
        on_sheets.into_iter().enumerate().map(record).collect()
    })
}

pub fn open_sheet(caller: &Caller, overlap: Handle, stock: usize) -> Result<Option<usize>> {
    caller.stock(stock)?;
    change(caller, overlap, &[], &[], |overlap, _| overlap.open_sheet(stock))
}

pub fn close_sheet(caller: &Caller, overlap: Handle, sheet: usize) -> Result<()> {
    change(caller, overlap, &[sheet], &[], |overlap, _| overlap.close_sheet(sheet))
}

pub fn limit(caller: &Caller, overlap: Handle, sheet: usize) -> Result<f64> {
    change(caller, overlap, &[sheet], &[], |overlap, _| overlap.limit(sheet))
}

pub fn resize(caller: &Caller, overlap: Handle, sheet: usize, limit: f64, seam: f64) -> Result<bool> {
    // Either may be infinite, for no limit and for no item to move along.
    finite([limit, seam].map(|x| x.clamp(-LARGEST, LARGEST)))?;
    change(caller, overlap, &[sheet], &[], |overlap, random| overlap.resize(sheet, limit, seam, random))
}

pub fn confine(caller: &Caller, overlap: Handle, sheet: usize, bounds: marquetry_sdk::Bounds) -> Result<bool> {
    let area = area(bounds)?;
    change(caller, overlap, &[sheet], &[], |overlap, random| overlap.confine(sheet, area, None, random))
}

pub fn slice(
    caller: &Caller,
    overlap: Handle,
    sheet: usize,
    bounds: marquetry_sdk::Bounds,
    seam: Point,
) -> Result<bool> {
    let area = area(bounds)?;
    let seam = convert::point(seam)?;
    change(caller, overlap, &[sheet], &[], |overlap, random| overlap.confine(sheet, area, Some(seam), random))
}

/// Its sides may be infinite.
fn area(marquetry_sdk::Bounds { left, bottom, right, top }: marquetry_sdk::Bounds) -> Result<Bounds> {
    finite([left, bottom, right, top].map(|side| side.clamp(-LARGEST, LARGEST)))?;
    Ok(Bounds::new(left, bottom, right, top))
}

pub fn item_count(caller: &Caller, overlap: Handle) -> Result<usize> {
    read(caller, overlap, |overlap| overlap.items().len())
}

pub fn item(caller: &Caller, overlap: Handle, item: usize) -> Result<Placement> {
    change(caller, overlap, &[], &[item], |overlap, _| item_record(overlap.problem(), &overlap.items()[item]))
}

pub fn items(caller: &Caller, overlap: Handle) -> Result<Vec<Placement>> {
    read(caller, overlap, |overlap| item_records(overlap.problem(), overlap.items()))
}

pub fn remaining(caller: &Caller, overlap: Handle, part: usize) -> Result<usize> {
    caller.part(part)?;
    read(caller, overlap, |overlap| overlap.remaining(part) as usize)
}

pub fn add(caller: &Caller, overlap: Handle, part: usize) -> Result<Option<usize>> {
    caller.part(part)?;
    change(caller, overlap, &[], &[], |overlap, random| overlap.add(part, None, random))
}

pub fn add_near(
    caller: &Caller,
    overlap: Handle,
    part: usize,
    sheet: usize,
    point: Point,
    reach: f64,
) -> Result<Option<usize>> {
    caller.part(part)?;
    let focus = Bounds::around([convert::point(point)?]).grown(between("the reach", reach, 0.0, LARGEST)?);
    change(caller, overlap, &[sheet], &[], |overlap, random| overlap.add(part, Some((sheet, focus)), random))
}

pub fn remove(caller: &Caller, overlap: Handle, item: usize) -> Result<()> {
    change(caller, overlap, &[], &[item], |overlap, _| overlap.remove(item))
}

pub fn put(caller: &Caller, overlap: Handle, item: usize, sheet: usize, pose: Pose) -> Result<bool> {
    change(caller, overlap, &[sheet], &[item], |overlap, _| {
        let part = overlap.problem().variant(overlap.items()[item].variant).part;
        Ok(overlap.put(item, convert::item(overlap.problem(), part, sheet, pose)?))
    })?
}

pub fn swap(caller: &Caller, overlap: Handle, first: usize, second: usize) -> Result<bool> {
    change(caller, overlap, &[], &[first, second], |overlap, _| overlap.swap(first, second))
}

pub fn improve(caller: &Caller, overlap: Handle, item: usize) -> Result<bool> {
    change(caller, overlap, &[], &[item], |overlap, random| overlap.improve(item, random))
}

pub fn sweep(caller: &Caller, overlap: Handle) -> Result<usize> {
    // A sweep over thousands of parts, or one that builds many polygons, could outlast the run.
    let is_over = || caller.session.context.is_out_of_time();
    change(caller, overlap, &[], &[], |overlap, random| {
        show(caller, overlap);
        overlap.sweep(random, &is_over)
    })
}

pub fn total(caller: &Caller, overlap: Handle) -> Result<f64> {
    audited(caller, overlap, |overlap| {
        show(caller, overlap);
        overlap.total()
    })
}

pub fn overlapping(caller: &Caller, overlap: Handle) -> Result<Vec<usize>> {
    audited(caller, overlap, |overlap| overlap.overlapping().collect())
}

pub fn contacts(caller: &Caller, overlap: Handle) -> Result<Vec<Contact>> {
    let record = |marquetry_services::Contact { first, second, penetration, weight }| Contact {
        first,
        second,
        depth: penetration.depth,
        direction: penetration.exit.to_point().convert(),
        weight,
    };
    audited(caller, overlap, |overlap| overlap.contacts().into_iter().map(record).collect())
}

pub fn reweigh(caller: &Caller, overlap: Handle, least: f64, most: f64, decay: f64) -> Result<()> {
    let (least, most) =
        (between("the least growth", least, 1.0, 1e3)? as f32, between("the most growth", most, 1.0, 1e3)? as f32);
    let decay = between("the decay", decay, 1e-3, 1.0)? as f32;
    change(caller, overlap, &[], &[], |overlap, _| overlap.reweigh(least, most, decay))
}

pub fn set_weight(caller: &Caller, overlap: Handle, first: usize, second: usize, weight: f64) -> Result<()> {
    let weight = between("the weight", weight, 1.0, f64::INFINITY)? as f32;
    change(caller, overlap, &[], &[first, second], |overlap, _| overlap.set_weight(first, second, weight))
}

pub fn reset_weights(caller: &Caller, overlap: Handle) -> Result<()> {
    change(caller, overlap, &[], &[], |overlap, _| overlap.reset_weights())
}

pub fn relax(caller: &Caller, overlap: Handle, steps: usize, reach: f64, keep: bool) -> Result<f64> {
    let reach = between("the reach", reach, 0.0, f64::INFINITY)?;
    let is_over = || caller.session.context.is_out_of_time();
    change(caller, overlap, &[], &[], |overlap, _| overlap.relax(steps, reach, keep, &is_over))
}

pub fn pair_up(caller: &Caller, overlap: Handle) -> Result<f64> {
    let stocks: Vec<usize> =
        read(caller, overlap, |overlap| (0..overlap.sheet_count()).map(|sheet| overlap.stock(sheet)).collect())?;
    for stock in stocks {
        if !super::job::is_uniform(caller, stock)? {
            return Ok(0.0);
        }
    }
    change(caller, overlap, &[], &[], |overlap, _| overlap.pair_up())
}
