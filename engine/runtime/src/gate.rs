//! The one test of legality: the exact check, every veto, and every constraint's check.

use crate::host::convert::item_records;
use crate::plan::Component;
use crate::session::Session;
use marquetry_geometry::Vector;
use marquetry_model::{Fault, Layout, Placement, Sheet};
use marquetry_sdk::{Result, Trait};
use marquetry_services::{Item, Nest, Tuning};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

/// A pose on the very edge of a veto may be rounded to its wrong side on the way through a file. So a refused one is
/// asked about again, this share of the tolerance to each side.
const ROUNDING: f64 = 1e-3;

impl Session {
    /// All that is wrong with a layout; nothing if it can be cut.
    pub fn faults_of(self: &Rc<Self>, layout: &Layout) -> Result<Vec<Fault>> {
        self.gate(&mut layout.clone(), &Layout::default(), false)
    }

    /// The shapes on sheets that the layout `sound` has too are not tested again. With `may_reorder`, the placements of
    /// each sheet are first put in an order that the vetoes accept, if there is one to be found.
    pub fn gate(self: &Rc<Self>, layout: &mut Layout, sound: &Layout, may_reorder: bool) -> Result<Vec<Fault>> {
        let checker = &self.problem()?.checker;
        if let Some(fault) = checker.malformation(layout) {
            return Ok(vec![fault]);
        }
        let vetoed = self.replay_vetoes(layout, may_reorder)?;
        let mut faults = checker.faults_beside(layout, sound);
        faults.extend(vetoed);
        for (index, constraint) in self.context.plan.constraints.iter().enumerate() {
            let found = self.checked_by(index, layout)?;
            let mut strict = self.strict_checks.borrow_mut();
            if !found.is_empty() && !constraint.plugin.vetoes() && !strict.contains(&index) {
                strict.push(index);
            }
            faults.extend(found);
        }
        Ok(faults)
    }

    /// What the check of the constraint with this index finds.
    pub fn checked_by(self: &Rc<Self>, constraint: usize, layout: &Layout) -> Result<Vec<Fault>> {
        let instance = self.instance(&self.context.plan.constraints[constraint])?;
        let lent = self.objects.lend(Rc::new(RefCell::new(layout.clone())))?;
        let outer = self.faults.replace(Some(Vec::new()));
        let checked = instance.check(lent.handle);
        let faults = self.faults.replace(outer).unwrap_or_default();
        checked.map(|()| faults)
    }

    fn replay_vetoes(self: &Rc<Self>, layout: &mut Layout, may_reorder: bool) -> Result<Vec<Fault>> {
        let is_replayed = |constraint: &&Arc<Component>| {
            constraint.plugin.vetoes() && !constraint.plugin.description.has(Trait::ChecksItsVetoes)
        };
        let constraints: Vec<_> = self.context.plan.constraints.iter().filter(is_replayed).collect();
        if constraints.is_empty() {
            return Ok(Vec::new());
        }
        let nest = Nest::without_sheets(self.workspace()?, Tuning::default().detail);
        let mut replay = Replay { session: self, constraints, nest: Rc::new(nest.into()), lanes: Vec::new() };
        replay.run(layout, may_reorder)
    }
}

/// Places a layout's parts again one by one, and asks the vetoes about each.
///
/// A layout records the order of the placements on each sheet, but not how the sheets took turns. So a sheet whose next
/// placement is refused waits for the others.
struct Replay<'a> {
    session: &'a Rc<Session>,
    constraints: Vec<&'a Arc<Component>>,
    nest: Rc<RefCell<Nest>>,
    lanes: Vec<Lane>,
}

/// One copy of a sheet. It has the same index in the nest.
struct Lane {
    sheet: usize,
    /// Indices of placements.
    waiting: VecDeque<usize>,
    placed: Vec<usize>,
}

impl Replay<'_> {
    fn run(&mut self, layout: &mut Layout, may_reorder: bool) -> Result<Vec<Fault>> {
        for (index, sheet) in layout.sheets.iter().enumerate() {
            // A layout with more copies than parts has failed the exact check, and must not take for ever here.
            let ordered = sheet.placements.iter().map(|own| self.session.context.job.parts[own.part].quantity);
            for _ in 0..sheet.copies.min(ordered.min().unwrap_or(0).max(1)) {
                self.nest.borrow_mut().open_spare_sheet(sheet.stock);
                self.lanes.push(Lane {
                    sheet: index,
                    waiting: (0..sheet.placements.len()).collect(),
                    placed: Vec::new(),
                });
                self.advance(self.lanes.len() - 1, sheet, may_reorder && sheet.copies == 1)?;
            }
        }
        let mut has_advanced = true;
        while std::mem::take(&mut has_advanced) {
            for lane in 0..self.lanes.len() {
                let sheet = &layout.sheets[self.lanes[lane].sheet];
                has_advanced |= self.advance(lane, sheet, may_reorder && sheet.copies == 1)?;
            }
        }
        let faults = self.place_the_rest(layout)?;
        for lane in self.lanes.iter().filter(|lane| faults.is_empty() && !lane.placed.is_sorted()) {
            let placements = &mut layout.sheets[lane.sheet].placements;
            *placements = lane.placed.iter().map(|&index| placements[index]).collect();
        }
        Ok(faults)
    }

    /// Places what is allowed, up to the first refusal or else past it. True if that was anything.
    fn advance(&mut self, lane: usize, sheet: &Sheet, may_skip: bool) -> Result<bool> {
        let before = self.lanes[lane].placed.len();
        for _ in 0..self.lanes[lane].waiting.len() {
            let index = self.lanes[lane].waiting[0];
            if self.objector(lane, &sheet.placements[index])?.is_none() {
                self.place_next(lane, sheet);
            } else if may_skip {
                self.lanes[lane].waiting.rotate_left(1);
            } else {
                break;
            }
        }
        Ok(self.lanes[lane].placed.len() > before)
    }

    fn place_next(&mut self, lane: usize, sheet: &Sheet) {
        if let Some(index) = self.lanes[lane].waiting.pop_front() {
            let item = self.nest.borrow().problem().item(&sheet.placements[index], lane);
            self.nest.borrow_mut().place(item);
            self.lanes[lane].placed.push(index);
        }
    }

    /// With a fault for each placement that is refused, once for all copies of its sheet.
    fn place_the_rest(&mut self, layout: &Layout) -> Result<Vec<Fault>> {
        let mut faults = Vec::new();
        for lane in 0..self.lanes.len() {
            let number = self.lanes[lane].sheet;
            let sheet = &layout.sheets[number];
            let is_named = faults.last().is_some_and(|fault: &Fault| fault.sheet == Some(number));
            while let Some(&index) = self.lanes[lane].waiting.front() {
                let placement = &sheet.placements[index];
                if let Some(objector) = self.objector(lane, placement)?.filter(|_| !is_named) {
                    let id = &self.session.context.job.parts[placement.part].id;
                    let message =
                        format!("part \"{id}\" (placement {}) is vetoed by the {}", index + 1, objector.plugin);
                    faults.push(Fault { sheet: Some(number), message });
                }
                self.place_next(lane, sheet);
            }
        }
        Ok(faults)
    }

    /// The first constraint that refuses the placement.
    fn objector(&self, lane: usize, placement: &Placement) -> Result<Option<Arc<Component>>> {
        let nest = self.nest.borrow();
        let lent = self.session.objects.lend(self.nest.clone())?;
        let item = nest.problem().item(placement, lane);
        let step = ROUNDING * nest.problem().tolerance;
        let beside = |cell: u8| Item {
            at: item.at + Vector::new(f64::from(cell % 3) - 1.0, f64::from(cell / 3) - 1.0) * step,
            ..item
        };
        for &constraint in &self.constraints {
            let allows_any = |items: &[Item]| {
                let distances =
                    self.session.distances_from(constraint, lent.handle, &item_records(nest.problem(), items));
                distances.map(|distances| distances.contains(&0.0))
            };
            if !allows_any(&[item])? && !allows_any(&Vec::from_iter((0..9).map(beside)))? {
                return Ok(Some(constraint.clone()));
            }
        }
        Ok(None)
    }
}
