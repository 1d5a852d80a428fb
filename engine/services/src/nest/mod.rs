//! The placement service: partial layouts that are always legal.

mod contact;
mod frontier;
mod greedy;
mod polygons;
mod probing;
mod region;
mod sheet;
mod ties;

pub use greedy::{Chooser, place_best, place_best_on};

use crate::lookup::Lookup;
use crate::{Item, Problem, VariantId, Workspace};
use marquetry_geometry::{Bounds, Shape};
use marquetry_model::{Layout, Sheet};
use sheet::NestSheet;
use std::rc::Rc;
use std::sync::Arc;

/// A partial layout. A clone is cheap, and shares the feasible regions of the sheets that stay as they are.
#[derive(Clone)]
pub struct Nest {
    problem: Arc<Problem>,
    lookup: Rc<Lookup>,
    sheets: Vec<Rc<NestSheet>>,
    /// Copies placed, by part.
    placed: Vec<u32>,
    /// The items of each group and each set of grids.
    bonds: Vec<Vec<Item>>,
    /// Whether placing takes more trouble over the rules: it heeds checks, and looks all over for an allowed pose.
    pub is_thorough: bool,
}

impl Nest {
    /// Starts from the layout's placements, a sheet for each copy; a roll is opened if it has none.
    /// Simplification adds at most `detail` of a part's area.
    pub fn new(workspace: &Workspace, detail: f64, start: &Layout) -> Self {
        let problem = &workspace.problem;
        let mut nest = Self::without_sheets(workspace, detail);
        for sheet in start.sheets.iter().flat_map(|sheet| std::iter::repeat_n(sheet, sheet.copies as usize)) {
            nest.sheets.push(Rc::new(NestSheet::new(problem, sheet.stock)));
            sheet.placements.iter().for_each(|placement| nest.place(problem.item(placement, nest.sheets.len() - 1)));
        }
        if problem.job.stock[0].is_roll() {
            nest.open_sheet(0);
        }
        nest
    }

    pub fn without_sheets(workspace: &Workspace, detail: f64) -> Self {
        Self::of_sheets(workspace.problem.clone(), workspace.lookup(detail), [])
    }

    /// With an empty sheet of each of these stocks.
    pub(crate) fn of_sheets(
        problem: Arc<Problem>,
        lookup: Rc<Lookup>,
        stocks: impl IntoIterator<Item = usize>,
    ) -> Self {
        Self {
            sheets: stocks.into_iter().map(|stock| Rc::new(NestSheet::new(&problem, stock))).collect(),
            placed: vec![0; problem.parts.len()],
            bonds: vec![Vec::new(); problem.ties.bond_count],
            is_thorough: false,
            problem,
            lookup,
        }
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn sheet_count(&self) -> usize {
        self.sheets.len()
    }

    pub fn stock(&self, sheet: usize) -> usize {
        self.sheets[sheet].stock
    }

    /// In the order they were placed.
    pub fn items(&self, sheet: usize) -> &[Item] {
        &self.sheets[sheet].items
    }

    /// Around the true shapes on a sheet; empty if there are none.
    pub fn used_bounds(&self, sheet: usize) -> Bounds {
        self.sheets[sheet].used
    }

    /// How many copies of a part are still to be placed.
    pub fn remaining(&self, part: usize) -> u32 {
        self.problem().job.parts[part].quantity.saturating_sub(self.placed[part])
    }

    /// `None` if that stock has run out.
    pub fn open_sheet(&mut self, stock: usize) -> Option<usize> {
        let used = self.sheets.iter().filter(|sheet| sheet.stock == stock).count();
        self.problem().has_more(stock, used).then(|| {
            self.sheets.push(Rc::new(NestSheet::new(&self.problem, stock)));
            self.sheets.len() - 1
        })
    }

    /// From now on no part reaches left of `x` on that sheet.
    pub fn close_before(&mut self, sheet: usize, x: f64) {
        Rc::make_mut(&mut self.sheets[sheet]).close_before(x - self.lookup.problem.job.margin);
    }

    /// Closes all but the last `length` of the used material, counted back over the sheets.
    pub fn close_behind(&mut self, mut length: f64) {
        for sheet in (0..self.sheets.len()).rev() {
            let used = self.sheets[sheet].used;
            if !used.is_empty() {
                if length < used.width() {
                    self.close_before(sheet, used.max.x - length);
                }
                length = (length - used.width()).max(0.0);
            }
        }
    }

    /// Appends the corners of the variant's feasible region. Rounding may let through one that
    /// [`Nest::is_legal`] turns down.
    pub fn add_corners(&self, variant: VariantId, sheet: usize, corners: &mut Vec<Item>) {
        self.lookup.refresh();
        let points = self.sheets[sheet].corners(&self.lookup, variant);
        let items = points.into_iter().map(|at| Item::new(variant, sheet, at));
        if self.problem().ties.is_empty { corners.extend(items) } else { corners.extend(self.tied_near(items)) }
    }

    /// Whether the item lies on the stock, clear of everything there, on its grid and with its groups.
    /// Its orientation is not judged.
    pub fn is_legal(&self, item: &Item) -> bool {
        self.keeps_ties(item) && self.sheets[item.sheet as usize].is_legal(&self.lookup, item)
    }

    /// Where the variant's centre could lie.
    pub fn feasible_region(&self, variant: VariantId, sheet: usize) -> Shape {
        self.lookup.refresh();
        self.sheets[sheet].feasible_region(&self.lookup, variant)
    }

    /// The item is taken as it is.
    pub fn place(&mut self, item: Item) {
        let part = self.lookup.problem.variant(item.variant).part;
        self.placed[part] += 1;
        if !self.bonds.is_empty() {
            let stock = self.stock(item.sheet as usize);
            self.lookup.problem.ties.bonds_of(part, stock).for_each(|bond| self.bonds[bond].push(item));
        }
        Rc::make_mut(&mut self.sheets[item.sheet as usize]).push(&self.lookup, item);
    }

    pub fn remove(&mut self, sheet: usize, index: usize) {
        let item = Rc::make_mut(&mut self.sheets[sheet]).remove(&self.lookup, index);
        self.placed[self.lookup.problem.variant(item.variant).part] -= 1;
        self.bonds.iter_mut().for_each(|members| members.retain(|member| *member != item));
    }

    pub fn to_layout(&self) -> Layout {
        let placements = |sheet: &NestSheet| sheet.items.iter().map(|item| self.problem().placement(item)).collect();
        Layout::new(self.sheets.iter().map(|sheet| Sheet::new(sheet.stock, placements(sheet))).collect())
    }
}

impl Workspace {
    /// Whether the part has a legal pose on the stock when that is empty.
    pub fn fits(&self, part: usize, stock: usize) -> bool {
        let empty = NestSheet::new(&self.problem, stock);
        // Rough outlines are quick to say yes; only exact ones can say no.
        [0.02, 0.0].into_iter().any(|detail| {
            let lookup = self.lookup(detail);
            self.problem.turns(part, stock).iter().any(|&variant| !empty.corners(&lookup, variant).is_empty())
        })
    }
}
