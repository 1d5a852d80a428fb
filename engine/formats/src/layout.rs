//! The layout file, both ways.

use crate::document::{self, Field, Tree};
use crate::job::shape;
use crate::{Report, Result, read_text};
use marquetry_geometry::Shape;
use marquetry_model::{Cut, Figures, Job, Layout, Placement, Pose, Sheet, Units, Unplaced};
use std::collections::HashMap;
use std::path::Path;

/// The ids of a job's parts or of its stock.
struct Ids<'a> {
    kind: &'static str,
    indices: HashMap<&'a str, usize>,
}

impl<'a> Ids<'a> {
    fn new(kind: &'static str, ids: impl Iterator<Item = &'a String>) -> Self {
        Self { kind, indices: ids.map(String::as_str).zip(0..).collect() }
    }

    fn find(&self, entry: &Field) -> Result<usize> {
        let field = entry.required(self.kind)?;
        let id = field.text()?;
        self.indices.get(id.as_str()).copied().ok_or_else(|| {
            let mut known: Vec<&str> = self.indices.keys().copied().collect();
            known.sort_unstable();
            field.error(format!("the job has no {} \"{id}\"", self.kind)).choices(&id, known)
        })
    }
}

/// Reads a layout of `job`. Whether it can be cut is for the exact check to say; its summary is not believed.
pub fn read_layout(path: &Path, job: &Job) -> Result<Layout> {
    let root = document::parse(&path.display().to_string(), read_text(path)?)?;
    root.require_map("a layout")?;
    root.check_version()?;
    root.required("sheets")?;
    check_units(&root, job.units)?;
    let parts = Ids::new("part", job.parts.iter().map(|part| &part.id));
    let stock = Ids::new("stock", job.stock.iter().map(|stock| &stock.id));
    let mut layout = Layout::new(root.list("sheets", |entry| read_sheet(entry, &parts, &stock))?);
    layout.unplaced = root.list("unplaced", |entry| {
        entry.mainly("an unplaced part", &["part", "quantity", "reason"])?;
        let reason = entry.get("reason").and_then(|reason| reason.text().ok()).unwrap_or_default();
        Ok(Unplaced::new(parts.find(entry)?, entry.optional("quantity", Field::count)?.unwrap_or(1), reason))
    })?;
    Ok(layout)
}

pub(crate) fn check_units(layout: &Field, units: Units) -> Result<()> {
    match layout.get("units") {
        Some(field) if field.choice(&Units::ALL)? != units => {
            Err(field.error(format!("this layout is in {}, but the job is in {units}", field.text()?)))
        }
        _ => Ok(()),
    }
}

fn read_sheet(entry: &Field, parts: &Ids, stock: &Ids) -> Result<Sheet> {
    entry.mainly("a sheet", &["stock", "copies", "placements", "cuts", "offcuts"])?;
    let placements = entry.list("placements", |entry| {
        entry.mainly("a placement", &["part", "x", "y", "rotation", "mirror", "locked"])?;
        let pose = Pose {
            x: entry.required("x")?.number()?,
            y: entry.required("y")?.number()?,
            rotation: entry.optional("rotation", Field::number)?.unwrap_or(0.0),
            mirror: entry.optional("mirror", Field::flag)?.unwrap_or(false),
        };
        Ok(Placement::new(parts.find(entry)?, pose).locked(entry.optional("locked", Field::flag)?.unwrap_or(false)))
    })?;
    let mut sheet = Sheet::new(stock.find(entry)?, placements);
    sheet.copies = entry.optional("copies", Field::count)?.unwrap_or(1);
    entry.list("cuts", |entry| {
        sheet.cuts.push(read_cut(entry, sheet.cuts.len())?);
        Ok(())
    })?;
    sheet.offcuts = entry.list("offcuts", |entry| {
        let body = shape::enclosed(&entry.required("outline")?, "the outline of an offcut")?;
        Ok(shape::pierced(body, &shape::holes(entry, "an offcut", None)?))
    })?;
    Ok(sheet)
}

fn read_cut(entry: &Field, index: usize) -> Result<Cut> {
    entry.mainly("a cut", &["from", "to", "stage", "parent"])?;
    let parent = entry.optional("parent", |field| {
        Some(field.count()? as usize).filter(|&parent| parent < index).ok_or_else(|| field.expected("an earlier cut"))
    })?;
    let stage = entry.optional("stage", Field::count)?.unwrap_or(1);
    Ok(Cut::new(entry.required("from")?.point()?, entry.required("to")?.point()?, stage, parent))
}

/// Each piece of a sheet's offcuts, with the id under which the next job finds it.
pub(crate) fn named_offcuts(job: &Job, sheet: &Sheet, sheet_index: usize) -> Vec<(String, Shape)> {
    let name = |number: usize| format!("{}-offcut-{}.{number}", job.stock[sheet.stock].id, sheet_index + 1);
    sheet.offcuts.iter().flat_map(Shape::pieces).zip(1..).map(|(piece, number)| (name(number), piece)).collect()
}

pub(crate) fn to_json(report: &Report, figures: &Figures, stamp: Option<&str>) -> String {
    let (job, layout) = (&report.job.job, report.layout);
    let unplaced = layout.unplaced.iter().map(|entry| {
        let named = Tree::map().with("part", job.parts[entry.part].id.as_str());
        named.with("quantity", entry.quantity).with("reason", entry.reason.as_str())
    });
    let summary = Tree::map()
        .with("objective", job.objective().to_string())
        .with("utilisation", figures.utilisation)
        .with("length", figures.length)
        .with("cost", figures.cost)
        .with("value", figures.value)
        .with("sheets", figures.sheets)
        .with("placed", figures.placed)
        .with("unplaced", figures.unplaced)
        .with("optimal", layout.optimal)
        .with("bound", layout.bound)
        .with("stamp", stamp);
    Tree::map()
        .with("version", 1.0)
        .with("units", job.units.to_string())
        .with("sheets", report.sheets().map(|(index, sheet)| sheet_tree(job, sheet, index)).collect::<Tree>())
        .with("unplaced", unplaced.collect::<Tree>())
        .with("summary", summary)
        .to_json()
}

fn sheet_tree(job: &Job, sheet: &Sheet, index: usize) -> Tree {
    let stock = &job.stock[sheet.stock];
    let placements = sheet.placements.iter().map(|&Placement { part, pose, locked, .. }| {
        let placed = Tree::map().with("part", job.parts[part].id.as_str()).with("x", pose.x).with("y", pose.y);
        placed.with("rotation", pose.rotation).with("mirror", pose.mirror).with("locked", locked.then_some(true))
    });
    let cuts = sheet.cuts.iter().map(|cut| {
        let ends = Tree::map().with("from", Tree::point(cut.from)).with("to", Tree::point(cut.to));
        ends.with("stage", cut.stage).with("parent", cut.parent)
    });
    // An offcut keeps the stock's coordinates, so the stock's zones and grain hold for it as they are.
    let mut keys = stock.extras.clone();
    keys.extend(job.material_of_sheet(sheet).map(|material| ("material".into(), material.into())));
    let offcuts = named_offcuts(job, sheet, index).into_iter().map(|(id, piece)| {
        let cost = stock.cost.filter(|_| !stock.is_roll()).map(|cost| cost * piece.area() / stock.shape(0.0).area());
        let entry = Tree::map().with("id", id).with("quantity", sheet.copies).with("cost", cost);
        shape::with_outline(entry, &piece).with_all(&keys)
    });
    Tree::map()
        .with("stock", stock.id.as_str())
        .with("copies", sheet.copies)
        .with("placements", placements.collect::<Tree>())
        .with_any("cuts", cuts)
        .with_any("offcuts", offcuts)
}
