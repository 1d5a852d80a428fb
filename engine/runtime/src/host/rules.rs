use super::geometry::shape;
use super::{LARGEST, between, convert, finite};
use crate::boundary::Caller;
use marquetry_geometry::{Shape, Vector};
use marquetry_model::{
    self as model, Fault, Grid, Group, KeepApart, KeepOut, Mark, MarkForm, Nearness, Owner, Rules, TurnRule, Turns,
};
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Error, Point, Result, TurnRange};

fn declare(caller: &Caller, add: impl FnOnce(&mut Rules)) -> Result<()> {
    let mut declared = caller.session.declared.borrow_mut();
    declared.as_mut().map(add).ok_or_else(|| Error::new("only a constraint can say that, while it declares its rules"))
}

pub fn allow_turns(caller: &Caller, part: usize, stock: usize, turns: &[TurnRange], reason: &str) -> Result<()> {
    add_turn_rule(caller, part, stock, None, turns, reason)
}

pub fn allow_turns_within(
    caller: &Caller,
    part: usize,
    stock: usize,
    region: Handle,
    turns: &[TurnRange],
    reason: &str,
) -> Result<()> {
    add_turn_rule(caller, part, stock, Some(shape(caller, region)?), turns, reason)
}

fn add_turn_rule(
    caller: &Caller,
    part: usize,
    stock: usize,
    region: Option<Shape>,
    turns: &[TurnRange],
    reason: &str,
) -> Result<()> {
    let range = |&TurnRange { start, sweep, mirror }: &TurnRange| {
        finite([start])?;
        Ok(model::TurnRange { start, sweep: between("a sweep", sweep, 0.0, LARGEST)?.min(360.0), mirror })
    };
    let turns = Turns(turns.iter().map(range).collect::<Result<_>>()?);
    let rule = TurnRule { part: caller.part(part)?, stock: caller.stock(stock)?, region, turns, reason: reason.into() };
    declare(caller, |rules| rules.turns.push(rule))
}

pub fn keep_out(
    caller: &Caller,
    part: usize,
    part_region: Handle,
    stock: usize,
    stock_region: Handle,
    reason: &str,
) -> Result<()> {
    let (part_region, stock_region) = (shape(caller, part_region)?, shape(caller, stock_region)?);
    let matters = !part_region.is_empty() && !stock_region.is_empty();
    let rule = KeepOut {
        part: caller.part(part)?,
        part_region,
        stock: caller.stock(stock)?,
        stock_region,
        reason: reason.into(),
    };
    declare(caller, |rules| rules.keep_outs.extend(matters.then_some(rule)))
}

pub fn keep_apart(caller: &Caller, first: usize, second: usize, extra: f64) -> Result<()> {
    let rule = KeepApart {
        parts: [caller.part(first)?, caller.part(second)?],
        extra: between("the distance", extra, 0.0, 1e12)?,
    };
    declare(caller, |rules| rules.distances.push(rule))
}

pub fn keep_off_stock(caller: &Caller, part: usize, stock: usize, reason: &str) -> Result<()> {
    add_turn_rule(caller, part, stock, None, &[], reason)
}

#[expect(clippy::too_many_arguments, reason = "it is the namesake of a service")]
pub fn keep_on_grid(
    caller: &Caller,
    part: usize,
    stock: usize,
    point: Point,
    origin: Point,
    repeat: Point,
    within: f64,
    reason: &str,
) -> Result<()> {
    add_grid(
        caller,
        Grid { origin: convert::point(origin)?, ..grid(caller, [part, stock], point, repeat, within, reason)? },
    )
}

#[expect(clippy::too_many_arguments, reason = "it is the namesake of a service")]
pub fn match_on_grid(
    caller: &Caller,
    part: usize,
    stock: usize,
    point: Point,
    set: &str,
    repeat: Point,
    within: f64,
    reason: &str,
) -> Result<()> {
    // Two constraints that happen on the same name do not mean the same set.
    let set = Some(format!("{}/{set}", caller.component.plugin.description.name));
    add_grid(caller, Grid { set, ..grid(caller, [part, stock], point, repeat, within, reason)? })
}

fn grid(
    caller: &Caller,
    [part, stock]: [usize; 2],
    point: Point,
    repeat: Point,
    within: f64,
    reason: &str,
) -> Result<Grid> {
    Ok(Grid {
        part: caller.part(part)?,
        stock: caller.stock(stock)?,
        point: convert::point(point)?,
        repeat: spacing_of_grid(repeat)?,
        origin: Default::default(),
        set: None,
        within: between("`within`", within, 0.0, 1e12)?,
        reason: reason.into(),
    })
}

fn add_grid(caller: &Caller, grid: Grid) -> Result<()> {
    let id = &caller.job().parts[grid.part].id;
    let mut is_second = false;
    declare(caller, |rules| {
        is_second = rules.grids.iter().any(|other| (other.part, other.stock) == (grid.part, grid.stock));
        rules.grids.extend((grid.repeat != Vector::default()).then_some(grid));
    })?;
    if is_second { Err(Error::new(format_args!("part \"{id}\" has a grid on that stock already"))) } else { Ok(()) }
}

pub fn keep_on_one_sheet(caller: &Caller, parts: &[usize], reason: &str) -> Result<()> {
    add_group(caller, parts, Nearness::Anywhere, reason)
}

pub fn keep_within_span(caller: &Caller, parts: &[usize], span: f64, reason: &str) -> Result<()> {
    add_group(caller, parts, Nearness::Span(between("the span", span, 0.0, LARGEST)?), reason)
}

pub fn keep_within_reach(caller: &Caller, parts: &[usize], reach: f64, reason: &str) -> Result<()> {
    add_group(caller, parts, Nearness::Reach(between("the reach", reach, 0.0, LARGEST)?), reason)
}

fn add_group(caller: &Caller, parts: &[usize], nearness: Nearness, reason: &str) -> Result<()> {
    let mut parts = parts.iter().map(|&part| caller.part(part)).collect::<Result<Vec<_>>>()?;
    parts.sort_unstable();
    parts.dedup();
    declare(caller, |rules| rules.groups.push(Group { parts, nearness, reason: reason.into() }))
}

fn mark(caller: &Caller, owner: Owner, label: &str, form: MarkForm) -> Result<()> {
    declare(caller, |rules| rules.marks.push(Mark { owner, label: label.into(), form }))
}

fn arrow(from: Point, to: Point, one_way: bool) -> Result<MarkForm> {
    Ok(MarkForm::Arrow { from: convert::point(from)?, to: convert::point(to)?, one_way })
}

pub fn mark_part_region(caller: &Caller, part: usize, label: &str, region: Handle) -> Result<()> {
    mark(caller, Owner::Part(caller.part(part)?), label, MarkForm::Region(shape(caller, region)?))
}

pub fn mark_stock_region(caller: &Caller, stock: usize, label: &str, region: Handle) -> Result<()> {
    mark(caller, Owner::Stock(caller.stock(stock)?), label, MarkForm::Region(shape(caller, region)?))
}

pub fn mark_part_arrow(caller: &Caller, part: usize, label: &str, from: Point, to: Point, one_way: bool) -> Result<()> {
    mark(caller, Owner::Part(caller.part(part)?), label, arrow(from, to, one_way)?)
}

pub fn mark_stock_arrow(
    caller: &Caller,
    stock: usize,
    label: &str,
    from: Point,
    to: Point,
    one_way: bool,
) -> Result<()> {
    mark(caller, Owner::Stock(caller.stock(stock)?), label, arrow(from, to, one_way)?)
}

pub fn mark_part_point(caller: &Caller, part: usize, label: &str, point: Point) -> Result<()> {
    mark(caller, Owner::Part(caller.part(part)?), label, MarkForm::Point(convert::point(point)?))
}

pub fn mark_stock_grid(caller: &Caller, stock: usize, label: &str, origin: Point, repeat: Point) -> Result<()> {
    let form = MarkForm::Grid { origin: convert::point(origin)?, repeat: spacing_of_grid(repeat)? };
    mark(caller, Owner::Stock(caller.stock(stock)?), label, form)
}

fn spacing_of_grid(repeat: Point) -> Result<Vector> {
    Ok(Vector::new(between("the repeat", repeat.x, 0.0, 1e12)?, between("the repeat", repeat.y, 0.0, 1e12)?))
}

pub fn fault(caller: &Caller, sheet: usize, message: &str) -> Result<()> {
    let mut faults = caller.session.faults.borrow_mut();
    let faults =
        faults.as_mut().ok_or_else(|| Error::new("only a constraint can say that, while it checks a layout"))?;
    let message = format!("{message} ({})", caller.component.plugin.description.name);
    faults.push(Fault { sheet: Some(sheet).filter(|&sheet| sheet < u32::MAX as usize), message });
    Ok(())
}
