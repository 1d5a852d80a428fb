use super::convert::{self, Convert, item_record, item_records, items_sheet_record};
use super::{between, finite, in_range};
use crate::LoadedPlugin;
use crate::boundary::Caller;
use crate::session::Session;
use crate::vetoes::CheckTrial;
use marquetry_model::Layout;
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Bounds, Error, Placement, Pose, Result, Sheet, Turn};
use marquetry_services::{self as services, Chooser, Item, Nest, VariantId};
use std::cell::RefCell;
use std::rc::Rc;

/// Reads a nest, after checking that it has the sheet.
fn on_sheet<T>(caller: &Caller, nest: Handle, sheet: usize, work: impl FnOnce(&Nest) -> Result<T>) -> Result<T> {
    caller
        .session
        .objects
        .read(nest, |nest: &Nest| in_range("sheet", sheet, nest.sheet_count()).and_then(|_| work(nest)))
}

pub(super) fn variant(caller: &Caller, part: usize, turn: Turn) -> Result<VariantId> {
    finite([turn.rotation])?;
    Ok(caller.session.problem()?.variant_id(caller.part(part)?, turn.rotation, turn.mirror))
}

pub(super) fn as_item(nest: &Nest, candidate: &Placement) -> Result<Item> {
    convert::item(
        nest.problem(),
        candidate.part,
        in_range("sheet", candidate.sheet, nest.sheet_count())?,
        candidate.pose,
    )
}

fn nest_from(caller: &Caller, layout: &Layout, detail: f64) -> Result<Handle> {
    caller.session.objects.add(Nest::new(caller.session.workspace()?, between("the detail", detail, 0.0, 1.0)?, layout))
}

pub fn new_nest(caller: &Caller, detail: f64) -> Result<Handle> {
    nest_from(caller, caller.session.context.locked.get().unwrap_or(&Layout::default()), detail)
}

pub fn to_nest(caller: &Caller, layout: Handle, detail: f64) -> Result<Handle> {
    caller.session.objects.read(layout, |layout| nest_from(caller, layout, detail))
}

pub fn to_layout(caller: &Caller, nest: Handle) -> Result<Handle> {
    caller.session.objects.read(nest, |nest: &Nest| caller.session.objects.add(nest.to_layout()))
}

pub fn copy(caller: &Caller, nest: Handle) -> Result<Handle> {
    caller.session.objects.read(nest, |nest: &Nest| caller.session.objects.add(nest.clone()))
}

pub fn sheets(caller: &Caller, nest: Handle) -> Result<Vec<Sheet>> {
    caller.session.objects.read(nest, |nest: &Nest| {
        Ok((0..nest.sheet_count())
            .map(|sheet| items_sheet_record(nest.problem(), nest.stock(sheet), nest.items(sheet).iter()))
            .collect())
    })
}

pub fn placements(caller: &Caller, nest: Handle, sheet: usize) -> Result<Vec<Placement>> {
    on_sheet(caller, nest, sheet, |nest| Ok(item_records(nest.problem(), nest.items(sheet))))
}

pub fn used_bounds(caller: &Caller, nest: Handle, sheet: usize) -> Result<Option<Bounds>> {
    on_sheet(caller, nest, sheet, |nest| {
        Ok(Some(nest.used_bounds(sheet)).filter(|bounds| !bounds.is_empty()).map(Convert::convert))
    })
}

pub fn remaining(caller: &Caller, nest: Handle, part: usize) -> Result<usize> {
    caller.session.objects.read(nest, |nest: &Nest| Ok(nest.remaining(caller.part(part)?) as usize))
}

pub fn open_sheet(caller: &Caller, nest: Handle, stock: usize) -> Result<Option<usize>> {
    caller.session.objects.change(nest, |nest: &mut Nest| Ok(nest.open_sheet(caller.stock(stock)?)))
}

pub fn close_before(caller: &Caller, nest: Handle, sheet: usize, x: f64) -> Result<()> {
    finite([x])?;
    caller.session.objects.change(nest, |nest: &mut Nest| {
        in_range("sheet", sheet, nest.sheet_count()).map(|_| nest.close_before(sheet, x))
    })
}

pub fn close_behind(caller: &Caller, nest: Handle, length: f64) -> Result<()> {
    let length = between("the length", length, 0.0, f64::INFINITY)?;
    caller.session.objects.change(nest, |nest: &mut Nest| {
        nest.close_behind(length);
        Ok(())
    })
}

fn legal_corners(
    caller: &Caller,
    handle: Handle,
    part: usize,
    sheet: usize,
    only: Option<VariantId>,
) -> Result<Vec<Placement>> {
    on_sheet(caller, handle, sheet, |nest| {
        let mut corners = nest.corners(caller.part(part)?, sheet, only);
        corners.retain(|corner| nest.is_legal(corner));
        caller.session.unvetoed(handle, item_records(nest.problem(), &corners))
    })
}

pub fn candidates(caller: &Caller, nest: Handle, part: usize, sheet: usize) -> Result<Vec<Placement>> {
    legal_corners(caller, nest, part, sheet, None)
}

pub fn candidates_turned(
    caller: &Caller,
    nest: Handle,
    part: usize,
    sheet: usize,
    turn: Turn,
) -> Result<Vec<Placement>> {
    legal_corners(caller, nest, part, sheet, Some(variant(caller, part, turn)?))
}

pub fn feasible_region(caller: &Caller, nest: Handle, part: usize, sheet: usize, turn: Turn) -> Result<Handle> {
    let variant = variant(caller, part, turn)?;
    on_sheet(caller, nest, sheet, |nest| {
        let allowed = nest.problem().allows(variant, nest.stock(sheet));
        let centres = if allowed { nest.feasible_region(variant, sheet) } else { Default::default() };
        caller.session.objects.add(centres.shifted(nest.problem().variant(variant).to_origin))
    })
}

fn may_place(nest: &Nest, item: &Item) -> bool {
    nest.problem().allows(item.variant, nest.stock(item.sheet as usize)) && nest.is_legal(item)
}

pub fn candidate_at(
    caller: &Caller,
    handle: Handle,
    part: usize,
    sheet: usize,
    pose: Pose,
) -> Result<Option<Placement>> {
    on_sheet(caller, handle, sheet, |nest| {
        let item = Some(convert::item(nest.problem(), part, sheet, pose)?).filter(|item| may_place(nest, item));
        Ok(caller.session.unvetoed(handle, item_records(nest.problem(), item.as_slice()))?.pop())
    })
}

pub fn choose(caller: &Caller, handle: Handle, candidates: &[Placement]) -> Result<Option<Placement>> {
    caller.session.objects.read(handle, |nest: &Nest| {
        candidates.iter().try_for_each(|candidate| {
            caller.part(candidate.part).and(in_range("sheet", candidate.sheet, nest.sheet_count())).map(drop)
        })?;
        Ok(caller.session.choose(handle, candidates.to_vec(), false)?.map(|index| candidates[index]))
    })
}

pub fn place(caller: &Caller, nest: Handle, candidate: Placement) -> Result<()> {
    caller.session.objects.change(nest, |nest: &mut Nest| {
        let item = as_item(nest, &candidate)?;
        if nest.remaining(candidate.part) == 0 {
            return Err(Error::new(format_args!(
                "every copy of part \"{}\" is placed already",
                caller.job().parts[candidate.part].id
            )));
        }
        nest.place(item);
        Ok(())
    })
}

/// Chooses by the vetoes and the step's criteria.
struct Choice<'a> {
    session: &'a Rc<Session>,
    handle: Handle,
    nest: &'a Rc<RefCell<Nest>>,
}

impl Chooser for Choice<'_> {
    type Error = Error;

    fn choose(&mut self, candidates: &[Item]) -> Result<Option<usize>> {
        let nest = self.nest.borrow();
        let records = item_records(nest.problem(), candidates);
        if !nest.is_thorough || self.session.strict_checks.borrow().is_empty() {
            return self.session.choose(self.handle, records, true);
        }
        // A check is too dear to ask about every candidate, so it is asked about the best until one passes.
        let mut left = self.session.unvetoed_indices(self.handle, records.clone())?;
        let mut trial = CheckTrial::new(self.session, &nest);
        while let Some(rank) =
            self.session.choose(self.handle, left.iter().map(|&index| records[index]).collect(), false)?
        {
            let index = left.remove(rank);
            if trial.allows(&candidates[index])? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    fn has_edges(&self) -> bool {
        // One that brings steps of its own refuses so much that looking further is seldom worth the time.
        let has_edges = |plugin: &LoadedPlugin| plugin.vetoes() && plugin.description.default_pipeline.is_empty();
        self.nest.borrow().is_thorough && !self.session.strict_checks.borrow().is_empty()
            || self.session.context.plan.constraints.iter().any(|own| has_edges(&own.plugin))
    }

    fn distances(&mut self, candidates: &[Item]) -> Vec<f64> {
        let is_thorough = self.nest.borrow().is_thorough;
        let verdict = self.session.verdict(self.nest, candidates, is_thorough);
        verdict.unwrap_or_else(|error| self.session.refusal_for(error, candidates.len())).distances
    }
}

fn place_at_best(
    caller: &Caller,
    handle: Handle,
    part: usize,
    sheet: Option<usize>,
    only: Option<VariantId>,
) -> Result<Option<Placement>> {
    let session = &caller.session;
    let remaining = session.objects.change(handle, |nest: &mut Nest| Ok(nest.remaining(caller.part(part)?)))?;
    if remaining == 0 || session.context.is_overdue() {
        return Ok(None);
    }
    let nest = &session.objects.get::<Nest>(handle)?;
    let choice = &mut Choice { session, handle, nest };
    let placed = match sheet {
        Some(sheet) => {
            in_range("sheet", sheet, nest.borrow().sheet_count())?;
            services::place_best_on(nest, sheet, part, only, choice)?
        }
        None => services::place_best(nest, part, only, choice)?,
    };
    placed.map(|item| Ok(item_record(session.problem()?, &item))).transpose()
}

pub fn place_best(caller: &Caller, nest: Handle, part: usize) -> Result<Option<Placement>> {
    place_at_best(caller, nest, part, None, None)
}

pub fn place_best_turned(caller: &Caller, nest: Handle, part: usize, turn: Turn) -> Result<Option<Placement>> {
    place_at_best(caller, nest, part, None, Some(variant(caller, part, turn)?))
}

pub fn place_best_on(caller: &Caller, nest: Handle, part: usize, sheet: usize) -> Result<Option<Placement>> {
    place_at_best(caller, nest, part, Some(sheet), None)
}

/// Whether the vetoes leave the part a place on the stock when that is empty.
pub(super) fn is_allowed_alone(caller: &Caller, part: usize, stock: usize) -> Result<bool> {
    let session = &caller.session;
    let mut nest = Nest::without_sheets(session.workspace()?, 0.0);
    let sheet = nest.open_spare_sheet(stock);
    nest.is_thorough = true;
    let nest = &Rc::new(RefCell::new(nest));
    let lent = session.objects.lend(nest.clone())?;
    Ok(services::place_best_on(nest, sheet, part, None, &mut Choice { session, handle: lent.handle, nest })?.is_some())
}

pub fn be_thorough(caller: &Caller, nest: Handle) -> Result<()> {
    caller.session.objects.change(nest, |nest: &mut Nest| {
        nest.is_thorough = true;
        Ok(())
    })
}

pub fn remove(caller: &Caller, nest: Handle, sheet: usize, index: usize) -> Result<()> {
    caller.session.objects.change(nest, |nest: &mut Nest| {
        let items = nest.items(in_range("sheet", sheet, nest.sheet_count())?);
        if items[in_range("placement", index, items.len())?].locked {
            return Err(Error::new("that placement is locked"));
        }
        nest.remove(sheet, index);
        Ok(())
    })
}

pub fn pair_no_fit(
    caller: &Caller,
    nest: Handle,
    fixed: usize,
    fixed_turn: Turn,
    moving: usize,
    moving_turn: Turn,
) -> Result<Handle> {
    let (fixed, moving) = (variant(caller, fixed, fixed_turn)?, variant(caller, moving, moving_turn)?);
    caller.session.objects.read(nest, |nest: &Nest| {
        let shift = nest.problem().variant(moving).to_origin - nest.problem().variant(fixed).to_origin;
        caller.session.objects.add(marquetry_geometry::Shape::from_winding(&nest.no_fit_rings(fixed, moving, shift)))
    })
}
