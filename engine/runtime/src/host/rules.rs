use super::geometry::shape;
use super::{LARGEST, between, convert, finite};
use crate::boundary::Caller;
use marquetry_geometry::Shape;
use marquetry_model::{self as model, Fault, KeepApart, KeepOut, Mark, MarkForm, Owner, Rules, TurnRule, Turns};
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

pub fn fault(caller: &Caller, sheet: usize, message: &str) -> Result<()> {
    let mut faults = caller.session.faults.borrow_mut();
    let faults =
        faults.as_mut().ok_or_else(|| Error::new("only a constraint can say that, while it checks a layout"))?;
    let message = format!("{message} ({})", caller.component.plugin.description.name);
    faults.push(Fault { sheet: Some(sheet).filter(|&sheet| sheet < u32::MAX as usize), message });
    Ok(())
}
