//! The sheets of an overlap, and changes to all of its items at once.

use super::Overlap;
use crate::{Item, Problem, Random, VariantId};
use marquetry_geometry::{Bounds, BoxIndex, Point, Vector};
use marquetry_model::{Layout, Sheet};

/// Debug builds compare the state of an overlap up to this size with a fresh look, whenever it is restored.
const MOST_CHECKED_ITEMS: usize = 60;

pub(super) struct OpenSheet {
    pub stock: usize,
    /// The stock's bounds, up to the limit.
    area: Bounds,
    pub has_obstacles: bool,
    pub index: BoxIndex,
}

/// Sheets, as stock and area, and items.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    sheets: Vec<(usize, Bounds)>,
    items: Vec<Item>,
    images: Vec<u32>,
}

impl OpenSheet {
    fn new(problem: &Problem, stock: usize, area: Bounds) -> Self {
        Self { stock, area, has_obstacles: problem.has_obstacles(stock), index: problem.new_index(stock) }
    }
}

impl Overlap {
    pub fn sheet_count(&self) -> usize {
        self.sheets.len()
    }

    pub fn stock(&self, sheet: usize) -> usize {
        self.sheets[sheet].stock
    }

    /// The x at which the sheet's used length has to end.
    pub fn limit(&self, sheet: usize) -> f64 {
        self.sheets[sheet].area.max.x
    }

    #[inline]
    pub(super) fn centre(&self, sheet: usize) -> Point {
        self.sheets[sheet].area.centre()
    }

    /// Where the variant's centre may lie, as far as the sheet's bounds and limit go.
    #[inline]
    pub(super) fn room(&self, variant: VariantId, sheet: usize) -> Option<Bounds> {
        self.problem.room(self.problem.variant(variant).bounds, self.sheets[sheet].area)
    }

    /// `None` if that stock has run out.
    pub fn open_sheet(&mut self, stock: usize) -> Option<usize> {
        let used = self.sheets.iter().filter(|sheet| sheet.stock == stock).count();
        self.problem.has_more(stock, used).then(|| {
            self.sheets.push(OpenSheet::new(&self.problem, stock, self.problem.stock_bounds(stock)));
            self.refusals.note_new_sheets();
            self.sheets.len() - 1
        })
    }

    /// Drops a sheet with its items.
    pub fn close_sheet(&mut self, sheet: usize) {
        let mut rest = self.snapshot();
        rest.sheets.remove(sheet);
        rest.images.clear();
        rest.items.retain(|item| item.sheet as usize != sheet);
        rest.items.iter_mut().filter(|item| item.sheet as usize > sheet).for_each(|item| item.sheet -= 1);
        self.rebuild(&rest);
    }

    /// Sets a sheet's limit. Items right of `seam` move along with it, and those that no longer fit go elsewhere.
    /// False if one has nowhere to go.
    pub fn resize(&mut self, sheet: usize, limit: f64, seam: f64, random: &mut Random) -> bool {
        let mut area = self.sheets[sheet].area;
        area.max.x = limit;
        self.confine(sheet, area, Some(Point::new(seam, 0.0)), random)
    }

    /// The same on all four sides: an item between `seam` and a side that moves goes along with that side.
    pub fn confine(&mut self, sheet: usize, area: Bounds, seam: Option<Point>, random: &mut Random) -> bool {
        let area = area.intersection(self.problem.stock_bounds(self.stock(sheet)));
        let old = std::mem::replace(&mut self.sheets[sheet].area, area);
        let mut moved = Vec::new();
        let mut homeless = Vec::new();
        for (index, item) in self.items.iter().enumerate().filter(|(_, item)| item.sheet as usize == sheet) {
            if item.locked {
                // It may lie outside the stock's bounds by their tolerance.
                let room = self.room(item.variant, sheet).map(|room| room.grown(4.0 * self.problem.touch));
                homeless.extend(room.is_none_or(|room| !room.contains(item.at)).then_some(index));
                continue;
            }
            let along = |seam: Point| {
                Vector::new(
                    if item.at.x > seam.x { area.max.x - old.max.x } else { area.min.x - old.min.x },
                    if item.at.y > seam.y { area.max.y - old.max.y } else { area.min.y - old.min.y },
                )
            };
            match self.brought_in(index, Item { at: item.at + seam.map(along).unwrap_or_default(), ..*item }) {
                Some(new) => moved.extend((new != *item).then_some((index, new))),
                None => homeless.push(index),
            }
        }
        self.shift_all(&moved);
        homeless.into_iter().all(|index| !self.items[index].locked && self.rehome(index, random))
    }

    pub(super) fn shift_all(&mut self, moved: &[(usize, Item)]) {
        moved.iter().for_each(|&(index, _)| self.lift(index));
        moved.iter().for_each(|&(index, item)| self.set_down(index, item));
    }

    /// A sheet for each copy. A roll is limited to its used length. What is not in when `is_over` is left out.
    pub fn load(&mut self, layout: &Layout, is_over: &dyn Fn() -> bool) {
        let (problem, mut loaded) = (&*self.problem, Snapshot::default());
        for sheet in layout.sheets.iter().flat_map(|sheet| std::iter::repeat_n(sheet, sheet.copies as usize)) {
            let first = loaded.items.len();
            loaded.items.extend(sheet.placements.iter().map(|placement| problem.item(placement, loaded.sheets.len())));
            let ends = loaded.items[first..].iter().map(|item| problem.bounds(item).max.x + problem.job.margin);
            let end = ends.reduce(f64::max).filter(|_| problem.job.stock[sheet.stock].is_roll());
            let mut area = problem.stock_bounds(sheet.stock);
            area.max.x = area.max.x.min(end.unwrap_or(f64::INFINITY));
            loaded.sheets.push((sheet.stock, area));
        }
        self.rebuild_until(&loaded, is_over);
        self.learn_order();
    }

    pub fn to_layout(&self) -> Layout {
        let mut sheets: Vec<Sheet> = self.sheets.iter().map(|sheet| Sheet::new(sheet.stock, Vec::new())).collect();
        self.items.iter().for_each(|item| sheets[item.sheet as usize].placements.push(self.problem.placement(item)));
        Layout::new(sheets)
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            sheets: self.sheets.iter().map(|sheet| (sheet.stock, sheet.area)).collect(),
            items: self.items.clone(),
            images: self.images.of.clone(),
        }
    }

    /// Its time goes with the number of items that differ. Weights are set to 1.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        if !self.sheets.iter().map(|sheet| sheet.stock).eq(snapshot.sheets.iter().map(|sheet| sheet.0)) {
            return self.rebuild(snapshot);
        }
        self.sheets.iter_mut().zip(&snapshot.sheets).for_each(|(sheet, saved)| sheet.area = saved.1);
        self.reset_weights();
        self.images.of.clear();
        self.refusals.forget_outcasts();
        while self.items.len() > snapshot.items.len() {
            self.remove(self.items.len() - 1);
        }
        let (kept, added) = snapshot.items.split_at(self.items.len());
        let moved: Vec<_> =
            kept.iter().copied().enumerate().filter(|&(index, item)| self.items[index] != item).collect();
        for &(index, item) in &moved {
            let [old, new] = [self.items[index], item].map(|item| self.problem.variant(item.variant).part);
            self.counts[old] -= 1;
            self.counts[new] += 1;
            self.factors[index] = self.factor(new);
        }
        self.shift_all(&moved);
        self.append(added);
        debug_assert!(self.items.len() > MOST_CHECKED_ITEMS || self.is_consistent());
        self.images.of.clone_from(&snapshot.images);
    }

    pub(super) fn rebuild(&mut self, snapshot: &Snapshot) {
        self.rebuild_until(snapshot, &|| false);
    }

    /// Whether every item got in. On a hide, the first polygons of each take a while.
    pub(super) fn rebuild_until(&mut self, snapshot: &Snapshot, is_over: &dyn Fn() -> bool) -> bool {
        self.sheets = snapshot.sheets.iter().map(|&(stock, area)| OpenSheet::new(&self.problem, stock, area)).collect();
        self.items.clear();
        self.factors.clear();
        self.overlaps.clear();
        self.counts.fill(0);
        self.bonds.iter_mut().for_each(Vec::clear);
        self.refusals.note_new_sheets();
        self.barriers.forget_passing();
        self.weights.reset(0);
        self.surveyor.clear_items();
        for item in snapshot.items.chunks(1) {
            self.append(item);
            if is_over() {
                break;
            }
        }
        let is_whole = self.items.len() == snapshot.items.len();
        self.images.of = if is_whole { snapshot.images.clone() } else { Vec::new() };
        is_whole
    }

    fn append(&mut self, items: &[Item]) {
        for &item in items {
            let index = self.push(item);
            // A layout that was made by hand may hang over an edge, where no pair would report it.
            self.set_down(index, self.brought_in(index, item).filter(|_| !item.locked).unwrap_or(item));
        }
    }
}
