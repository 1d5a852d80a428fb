//! When the stock runs out, parts are placed by priority: a tier at a time, each in the room that those above it leave.

use super::attempt::Task;
use super::limit::Limit;
use super::share::{Counts, less, placed, plus};
use super::{FOR_SKETCHES, Order};
use crate::Result;

/// Each is a part of what is left of the budget at that point.
const FOR_PLACING_ALL: f64 = 0.25;
const FOR_THE_TIERS_THAT_FIT: f64 = 0.25;
const FOR_FILLING_THE_SHORT_TIER: f64 = 0.35;
const FOR_MAKING_ROOM: f64 = 0.75;
/// Making room ends after this many attempts in vain.
const MOST_FAILURES: usize = 3;

impl Order<'_, '_> {
    pub(super) fn honour_priorities(&mut self, limit: Limit) -> Result<()> {
        for group in self.groups_of_rivals() {
            let tiers = self.tiers_of(&group);
            if tiers.len() < 2 || !self.is_short(&group) {
                continue;
            }
            let own = self.clock.part_of(limit, self.need_of(&group) / self.need_of(&self.open_shares()));
            if group.iter().all(|&share| self.has_the_area(share)) && self.clock.has_left(own) {
                self.in_turn(&group, self.clock.part_of(own, FOR_PLACING_ALL), Self::search)?;
            }
            if self.is_short(&group) {
                let without_priorities = self.shares.clone();
                self.place_by_tiers(&group, &tiers, own)?;
                self.keep_the_fuller(without_priorities);
                // A search that knows no priorities would only trade urgent parts for larger ones.
                let is_short = self.is_short(&group);
                group.iter().for_each(|&share| self.shares[share].is_settled = is_short);
            }
        }
        Ok(())
    }

    fn is_short(&self, group: &[usize]) -> bool {
        group.iter().any(|&share| self.shares[share].is_short())
    }

    /// The shares that have parts, with those that draw on the same limited stock together.
    fn groups_of_rivals(&self) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for share in (0..self.shares.len()).filter(|&share| self.shares[share].need() > 0.0) {
            let rivals = groups.extract_if(.., |group| group.iter().any(|&other| self.compete(share, other)));
            let joined = rivals.flatten().chain([share]).collect();
            groups.push(joined);
        }
        groups
    }

    /// The priorities in these shares, the highest first.
    fn tiers_of(&self, group: &[usize]) -> Vec<f64> {
        let parts = group.iter().flat_map(|&share| self.shares[share].demand.keys());
        let mut tiers: Vec<f64> = parts.map(|&part| self.job.priority(part)).collect();
        tiers.sort_by(|a, b| b.total_cmp(a));
        tiers.dedup();
        tiers
    }

    /// Whether the stock that is left for a share is as large as its parts.
    fn has_the_area(&self, share: usize) -> bool {
        let supply = |(stock, quantity): (usize, Option<u32>)| match &self.job.stock[stock] {
            roll if roll.is_roll() => f64::INFINITY,
            sheet => sheet.shape(0.0).area() * quantity.map_or(f64::INFINITY, f64::from),
        };
        let wanted = |(&part, &copies): (&usize, &u32)| self.job.parts[part].shape.area() * f64::from(copies);
        let demand: f64 = self.shares[share].demand.iter().map(wanted).sum();
        demand <= self.stock_left_for(share).into_iter().map(supply).sum::<f64>() * (1.0 + 1e-9)
    }

    /// The copies that a share lacks, of the priorities that are wanted.
    fn missing_where(&self, share: usize, is_wanted: impl Fn(f64) -> bool) -> Counts {
        let mut missing = self.shares[share].missing();
        missing.retain(|&part, _| is_wanted(self.job.priority(part)));
        missing
    }

    fn place_by_tiers(&mut self, group: &[usize], tiers: &[f64], limit: Limit) -> Result<()> {
        let fitting = self.place_the_tiers_that_fit(group, tiers, self.clock.part_of(limit, FOR_THE_TIERS_THAT_FIT))?;
        let mut has_run_short = false;
        for (rank, &tier) in tiers.iter().enumerate().skip(fitting) {
            let lacking = |order: &Self| -> Vec<usize> {
                let lacks = |&share: &usize| !order.missing_where(share, |priority| priority == tier).is_empty();
                group.iter().copied().filter(lacks).collect()
            };
            let fill = |order: &mut Self, share, own| order.add_tier(share, tier, own);
            let tiers_left = (tiers.len() - rank) as f64;
            let brief = self.clock.part_of(limit, if has_run_short { 1.0 } else { FOR_SKETCHES } / tiers_left);
            self.in_turn(&lacking(self), brief, fill)?;
            // The first tier that does not fit decides most, so it gets most of the budget.
            if !has_run_short && !lacking(self).is_empty() {
                has_run_short = true;
                let for_filling = if rank == 0 { FOR_MAKING_ROOM } else { FOR_FILLING_THE_SHORT_TIER };
                self.in_turn(&lacking(self), self.clock.part_of(limit, for_filling), fill)?;
                let for_room = if tiers_left > 1.0 { FOR_MAKING_ROOM } else { 1.0 };
                let make_room = |order: &mut Self, share, own| order.make_room(share, tier, own);
                // Nothing holds the highest tier back.
                if rank > 0 {
                    self.in_turn(&lacking(self), self.clock.part_of(limit, for_room), make_room)?;
                }
            }
        }
        Ok(())
    }

    /// Nests as many of the highest tiers together as fit whole, and nothing else. Returns how many that is.
    fn place_the_tiers_that_fit(&mut self, group: &[usize], tiers: &[f64], limit: Limit) -> Result<usize> {
        group.iter().for_each(|&share| self.shares[share].sheets = self.shares[share].locked.clone());
        let empty = self.shares.clone();
        let mut fitting = 0;
        let mut too_many = tiers.len();
        while too_many - fitting > 1 && !self.clock.is_late() {
            let count = fitting.midpoint(too_many);
            let is_wanted = |priority: f64| priority >= tiers[count - 1];
            let before = std::mem::replace(&mut self.shares, empty.clone());
            let trials_left = f64::from((too_many - fitting).next_power_of_two().ilog2());
            self.in_turn(group, self.clock.part_of(limit, trials_left.recip()), |order, share, own| {
                order.add(share, &order.missing_where(share, is_wanted), own, |_| {})
            })?;
            if group.iter().all(|&share| self.missing_where(share, is_wanted).is_empty()) {
                fitting = count;
            } else {
                too_many = count;
                self.shares = before;
            }
        }
        Ok(fitting)
    }

    /// Adds what is missing of a tier around the parts of the higher ones, which stay where they are.
    fn add_tier(&mut self, share: usize, tier: f64, limit: Limit) -> Result<()> {
        if self.clock.is_late() {
            return Ok(());
        }
        let job = self.job;
        self.add(share, &self.missing_where(share, |priority| priority == tier), limit, |task| {
            task.holds = task.demand.keys().copied().filter(|&part| job.priority(part) > tier).collect();
        })
    }

    /// Asks for a few more copies of a tier at a time, while every part may move. A search that is asked for little
    /// more than it has gains little by leaving urgent parts out.
    fn make_room(&mut self, share: usize, tier: f64, limit: Limit) -> Result<()> {
        let mut batch = 1;
        let mut failures = 0;
        while failures < MOST_FAILURES && self.clock.has_left(limit) {
            let more = self.smallest(self.missing_where(share, |priority| priority == tier), batch);
            if more.is_empty() {
                break;
            }
            let wanted = plus(&placed(&self.shares[share].sheets), &more);
            let own = self.clock.part_of(limit, 1.0 / (MOST_FAILURES - failures) as f64);
            self.add(share, &more, own, |task| task.ends_when_complete = true)?;
            if less(&wanted, &placed(&self.shares[share].sheets)).is_empty() {
                batch *= 2;
            } else {
                batch = 1;
                failures += 1;
            }
        }
        Ok(())
    }

    fn smallest(&self, counts: Counts, mut copies: u32) -> Counts {
        let area = |part: usize| self.job.parts[part].shape.area();
        let mut by_area = Vec::from_iter(counts);
        by_area.sort_by(|a, b| area(a.0).total_cmp(&area(b.0)));
        let take = |(part, count): (usize, u32)| {
            let taken = count.min(copies);
            copies -= taken;
            (taken > 0).then_some((part, taken))
        };
        by_area.into_iter().map_while(take).collect()
    }

    /// Runs the pipeline on what a share has and `more`.
    fn add(&mut self, share: usize, more: &Counts, limit: Limit, adjust: impl FnOnce(&mut Task)) -> Result<()> {
        if more.is_empty() {
            return Ok(());
        }
        let sheets = self.shares[share].sheets.clone();
        let mut task = Task::new(plus(&placed(&sheets), more), sheets, self.stock_left_for(share));
        adjust(&mut task);
        if let Some(found) = self.attempt(share, task, limit)? {
            self.shares[share].adopt(self.job, found.sheets);
            self.publish();
        }
        Ok(())
    }
}
