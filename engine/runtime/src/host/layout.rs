use super::convert::{self, placement_record, sheet_record};
use super::{LARGEST, between, finite, geometry, in_range};
use crate::boundary::Caller;
use marquetry_model::{self as model, Layout};
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Cut, Placement, Pose, Result, Sheet};
use marquetry_services::Pressing;

fn change_sheet<T>(
    caller: &Caller,
    layout: Handle,
    sheet: usize,
    change: impl FnOnce(&mut model::Sheet) -> Result<T>,
) -> Result<T> {
    caller.session.objects.change(layout, |layout: &mut Layout| {
        in_range("sheet", sheet, layout.sheets.len())?;
        change(&mut layout.sheets[sheet])
    })
}

pub fn new_layout(caller: &Caller) -> Result<Handle> {
    caller.session.objects.add(Layout::default())
}

pub fn copy(caller: &Caller, layout: Handle) -> Result<Handle> {
    caller.session.objects.read(layout, |layout: &Layout| caller.session.objects.add(layout.clone()))
}

pub fn sheets(caller: &Caller, layout: Handle) -> Result<Vec<Sheet>> {
    let problem = caller.session.problem()?;
    let record = |sheet: &model::Sheet| {
        let parts =
            sheet.placements.iter().map(|placement| (placement.part, problem.checker.measurer().bounds(placement)));
        sheet_record(problem, sheet.stock, sheet.copies as usize, parts)
    };
    caller.session.objects.read(layout, |layout: &Layout| Ok(layout.sheets.iter().map(record).collect()))
}

pub fn placements(caller: &Caller, layout: Handle, sheet: usize) -> Result<Vec<Placement>> {
    let measurer = caller.session.problem()?.checker.measurer();
    caller.session.objects.read(layout, |layout: &Layout| {
        let placements = layout.sheets[in_range("sheet", sheet, layout.sheets.len())?].placements.iter();
        Ok(placements.map(|placement| placement_record(placement, sheet, measurer.bounds(placement))).collect())
    })
}

pub fn add_sheet(caller: &Caller, layout: Handle, stock: usize, copies: usize) -> Result<usize> {
    let mut sheet = model::Sheet::new(caller.stock(stock)?, Vec::new());
    sheet.copies = between("the copies", copies as f64, 1.0, 1e6)? as u32;
    caller.session.objects.change(layout, |layout: &mut Layout| {
        layout.sheets.push(sheet);
        Ok(layout.sheets.len() - 1)
    })
}

pub fn copy_sheet(caller: &Caller, layout: Handle, source: Handle, sheet: usize, copies: usize) -> Result<usize> {
    let original = caller
        .session
        .objects
        .read(source, |source: &Layout| Ok(source.sheets[in_range("sheet", sheet, source.sheets.len())?].clone()))?;
    let index = add_sheet(caller, layout, original.stock, copies)?;
    change_sheet(caller, layout, index, |copy| {
        copy.placements = original.placements;
        Ok(index)
    })
}

pub fn add(caller: &Caller, layout: Handle, sheet: usize, part: usize, pose: Pose) -> Result<()> {
    change_sheet(caller, layout, sheet, |sheet| {
        sheet.placements.push(model::Placement::new(caller.part(part)?, convert::pose(pose)?));
        Ok(())
    })
}

pub fn set_pose(caller: &Caller, layout: Handle, sheet: usize, index: usize, pose: Pose) -> Result<()> {
    change_sheet(caller, layout, sheet, |sheet| {
        in_range("placement", index, sheet.placements.len())?;
        sheet.placements[index].pose = convert::pose(pose)?;
        Ok(())
    })
}

pub fn add_cut(caller: &Caller, layout: Handle, sheet: usize, cut: Cut) -> Result<()> {
    change_sheet(caller, layout, sheet, |sheet| {
        let parent =
            usize::try_from(cut.parent).ok().map(|parent| in_range("cut", parent, sheet.cuts.len())).transpose()?;
        sheet.cuts.push(model::Cut::new(convert::point(cut.from)?, convert::point(cut.to)?, cut.stage as u32, parent));
        Ok(())
    })
}

pub fn add_offcut(caller: &Caller, layout: Handle, sheet: usize, offcut: Handle) -> Result<()> {
    change_sheet(caller, layout, sheet, |sheet| {
        sheet.offcuts.extend(geometry::shape(caller, offcut)?.pieces());
        Ok(())
    })
}

pub fn press(caller: &Caller, layout: Handle, sheet: usize, detail: f64, depth: f64, limit: f64) -> Result<bool> {
    finite([limit.clamp(-LARGEST, LARGEST)])?;
    let (detail, depth) = (between("the detail", detail, 0.0, 1.0)?, between("the depth", depth, 0.0, 0.1)?);
    let (problem, is_over) = (caller.session.problem()?, || caller.session.context.is_out_of_time());
    change_sheet(caller, layout, sheet, |sheet| {
        let pressed = problem.press(sheet, Pressing { detail, depth, limit }, &is_over);
        Ok(pressed.map(|pressed| *sheet = pressed).is_some())
    })
}
