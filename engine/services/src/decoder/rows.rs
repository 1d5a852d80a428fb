//! The decoder of Kendall's thesis. A row grows freely, each part against those before it, and stands on the stock as
//! one piece. When it can no longer do so, the part that broke it begins the next row.

use super::touching::{self, Meetings};
use super::{DecoderSettings, Judge, PlacementRule};
use crate::nest::place_best;
use crate::{Item, Nest, VariantId};
use marquetry_geometry::Vector;
use std::cell::RefCell;
use std::rc::Rc;

pub(super) struct Row {
    /// The finished rows.
    pub before: Nest,
    sheet: usize,
    /// The finished rows, and this one alone on a last sheet. That is what the criteria get to see.
    apart: Nest,
}

impl Row {
    /// Puts the part at the leftmost and lowest place beyond all rows so far, on the first sheet that has one.
    pub fn begin<J: Judge>(
        nest: &Rc<RefCell<Nest>>,
        part: usize,
        variant: Option<VariantId>,
        judge: &mut J,
    ) -> Result<Option<Self>, J::Error> {
        let mut before = nest.borrow().clone();
        for sheet in 0..before.sheet_count() {
            before.close_before(sheet, before.used_bounds(sheet).max.x + before.problem().job.spacing);
        }
        let trial = Rc::new(RefCell::new(before.clone()));
        let problem = before.problem();
        let corner = |item: &Item| {
            let bounds = problem.bounds(item);
            [bounds.min.x, bounds.min.y, bounds.max.x].map(|value| (value / problem.tolerance / 8.0).round() as i64)
        };
        let first = place_best(&trial, part, variant, &mut |candidates: &[Item]| {
            Ok(judge.allowed(&trial, candidates)?.into_iter().min_by_key(|&index| corner(&candidates[index])))
        })?;
        let Some(first) = first else { return Ok(None) };
        let (grown, sheet) = (trial.borrow().clone(), first.sheet as usize);
        if sheet == before.sheet_count() {
            before.open_sheet(grown.stock(sheet));
        }
        nest.replace(grown);
        Ok(Some(Self::new(before, sheet, &[first])))
    }

    fn new(before: Nest, sheet: usize, items: &[Item]) -> Self {
        let mut apart = before.clone();
        let last = apart.open_spare_sheet(before.stock(sheet));
        items.iter().for_each(|item| apart.place(Item::new(item.variant, last, item.at)));
        Self { before, sheet, apart }
    }

    /// The positions all around the row, on or off the stock.
    pub fn candidates(
        &self,
        part: usize,
        only: Option<VariantId>,
        settings: DecoderSettings,
        meetings: &mut Meetings,
    ) -> Vec<Item> {
        let (nest, sheet) = (&self.apart, self.apart.sheet_count() - 1);
        let of_variant = |variant: VariantId| {
            let mut points = meetings.points(nest, sheet, variant);
            // Parts that keep an extra distance never meet at their vertices.
            if !settings.vertices_only || points.is_empty() {
                points.extend(touching::corners(nest, sheet, variant));
            }
            if settings.placement == PlacementRule::HullRows {
                touching::retain_on_hull(nest, sheet, variant, &mut points);
            }
            let is_open = |item: &Item| {
                (settings.placement != PlacementRule::Cluster || self.stays_within_stock(item))
                    && nest.is_clear_of_items(item)
            };
            touching::distinct(nest, sheet, variant, points).into_iter().filter(is_open).collect::<Vec<_>>()
        };
        touching::variants(nest, sheet, part, only).into_iter().flat_map(of_variant).collect()
    }

    /// Whether the row with this item is no larger than what the stock has beyond the row's lower left corner.
    fn stays_within_stock(&self, item: &Item) -> bool {
        let problem = self.apart.problem();
        let row = self.apart.used_bounds(item.sheet as usize);
        let grown = row.union(problem.bounds(item));
        let stock = problem.stock_bounds(self.apart.stock(item.sheet as usize));
        let room = stock.max - row.min;
        let border = problem.job.margin - problem.touch;
        grown.width() <= room.x - border && grown.height() <= room.y - border
    }

    /// The row with the best of the candidates, if it can stand on the stock so; the nest then holds it.
    pub fn grown<J: Judge>(
        &self,
        nest: &Rc<RefCell<Nest>>,
        candidates: &[Item],
        lot: u64,
        judge: &mut J,
    ) -> Result<Option<Self>, J::Error> {
        let apart = Rc::new(RefCell::new(self.apart.clone()));
        let Some(chosen) = judge.draw(&apart, candidates, lot)?.map(|index| candidates[index]) else { return Ok(None) };
        let (problem, last) = (self.apart.problem(), chosen.sheet as usize);
        // The row's lower left corner stays where it is.
        let beyond = self.apart.used_bounds(last).min - problem.bounds(&chosen).min;
        let [x, y] = [beyond.x, beyond.y].map(|by| if by > problem.touch { by } else { 0.0 });
        let all = self.apart.items(last).iter().chain([&chosen]);
        let items: Vec<Item> =
            all.map(|item| Item::new(item.variant, self.sheet, item.at + Vector::new(x, y))).collect();
        let stays = (x, y) == (0.0, 0.0);
        let trial = Rc::new(RefCell::new(if stays { nest.borrow().clone() } else { self.before.clone() }));
        for &item in &items[if stays { items.len() - 1 } else { 0 }..] {
            if !trial.borrow().is_legal(&item) || judge.allowed(&trial, &[item])?.is_empty() {
                return Ok(None);
            }
            trial.borrow_mut().place(item);
        }
        nest.swap(&trial);
        Ok(Some(Self::new(self.before.clone(), self.sheet, &items)))
    }
}
