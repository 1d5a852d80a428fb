//! Spare copies go into the room that is left on the sheets, or on the length of roll, that the order uses anyway.

use super::Order;
use super::attempt::Task;
use super::limit::Limit;
use super::share::{Counts, less, placed, plus};
use crate::Result;
use marquetry_formats::Diagnostic;
use marquetry_geometry::{Bounds, Shape};
use marquetry_model::{Form, Layout, Stock};

/// No more are asked for in one attempt, so that its job stays within the limit on copies.
const MOST_COPIES: u32 = 1_000_000;

impl Order<'_, '_> {
    pub(super) fn add_spares(&mut self, limit: Limit) -> Result<()> {
        let takes_spares = |&share: &usize| !self.spares_for(share).is_empty();
        let shares: Vec<usize> = (0..self.shares.len()).filter(takes_spares).collect();
        self.in_turn(&shares, limit, Self::add_spares_to)
    }

    /// The spares that are still allowed of the parts whose quantity is placed, as far as their area may have room.
    fn spares_for(&self, share: usize) -> Counts {
        let Self { job, shares, .. } = self;
        let share = &shares[share];
        let everywhere = placed(shares.iter().flat_map(|share| &share.sheets));
        let own = placed(&share.sheets);
        let length = self.run.figures(&Layout::new(share.sheets.clone())).length;
        let used =
            share.sheets.iter().map(|sheet| job.stock[sheet.stock].shape(length).area() * f64::from(sheet.copies));
        let cut = own.iter().map(|(&part, &copies)| job.parts[part].shape.area() * f64::from(copies));
        let room = used.sum::<f64>() - cut.sum::<f64>();
        let mut copies_left = MOST_COPIES.saturating_sub(own.values().sum());
        let spares = |&part: &usize| {
            let extra = everywhere.get(&part).copied().unwrap_or(0).checked_sub(job.parts[part].quantity)?;
            let fitting = (room / job.parts[part].shape.area() + 1e-6) as u32;
            let copies = job.spare(part).saturating_sub(extra).min(fitting).min(copies_left);
            copies_left -= copies;
            (copies > 0).then_some((part, copies))
        };
        share.may_hold.iter().filter_map(spares).collect()
    }

    fn add_spares_to(&mut self, index: usize, limit: Limit) -> Result<()> {
        let spares = self.spares_for(index);
        if spares.is_empty() || self.clock.is_late() {
            return Ok(());
        }
        let share = &self.shares[index];
        let before = placed(&share.sheets);
        let in_use = share.stock.iter().map(|&stock| (stock, Some(share.pieces_of(stock))));
        let stock = in_use.filter(|&(_, pieces)| pieces != Some(0)).collect();
        let mut task = Task::new(plus(&before, &spares), share.sheets.clone(), stock);
        task.holds = before.keys().copied().collect();
        task.ends_when_complete = true;
        let length = self.run.figures(&Layout::new(share.sheets.clone())).length;
        for length_of_roll in stand_ins(&self.job.stock[share.stock[0]], length) {
            let Some(found) = self.attempt(index, Task { length_of_roll, ..task.clone() }, limit)? else { continue };
            if less(&before, &placed(&found.sheets)).is_empty() {
                self.shares[index].sheets = found.sheets;
                self.publish();
            }
            return Ok(());
        }
        let message = format!("no spares could be added to the layout of {}", self.describe(index));
        self.context.warn(Diagnostic::new(message));
        Ok(())
    }
}

/// The sheets to try in place of the used length of a roll. Other stock needs none.
fn stand_ins(stock: &Stock, length: f64) -> Vec<Option<Form>> {
    let Form::Roll { width, .. } = stock.form else { return vec![None] };
    let cut_off = stock.shape(length);
    // A sheet is judged by its shorter side, so a short one may refuse contacts that the roll allows. A thread of
    // material that no part fits gives it the roll's tolerance.
    let thread = Shape::rectangle(Bounds::new(0.0, 0.0, width, 100.0 * stock.tolerance()));
    let lengthened = (length < width).then(|| Shape::union_of([&cut_off, &thread]));
    [cut_off].into_iter().chain(lengthened).map(|shape| Some(Form::Sheet(shape))).collect()
}
