//! Moving, adding and swapping items.

use super::Overlap;
use super::descent::Best;
use super::survey::Site;
use crate::{Item, Random, VariantId};
use marquetry_geometry::{Bounds, Field, Low, Point};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

/// How many pairs of a sheet and an orientation are surveyed for an item that needs a new home.
const MOST_SITES: usize = 8;

impl Overlap {
    /// Improves each overlapping item once, in random order, until `is_over`. Returns how many it tried.
    pub fn sweep(&mut self, random: &mut Random, is_over: &dyn Fn() -> bool) -> usize {
        let mut order = std::mem::take(&mut self.order);
        self.forget_the_untroubled();
        order.clone_from(&self.troubled);
        order.shuffle(random);
        self.lookup.refresh();
        self.surveyor.refresh();
        let mut tried = 0;
        for &item in &order {
            if !self.overlaps[item as usize].is_empty() {
                self.improve(item as usize, random);
                tried += 1;
                if tried % 16 == 0 && is_over() {
                    break;
                }
            }
        }
        self.order = order;
        tried
    }

    /// Moves an item to the cheapest pose that one search finds. True if it moved.
    pub fn improve(&mut self, index: usize, random: &mut Random) -> bool {
        let current = self.items[index];
        let Some(room) = self.room(current.variant, current.sheet as usize).filter(|_| !current.locked) else {
            return false;
        };
        self.weights.focus(index);
        self.hits.clear();
        self.hits.extend(self.overlaps[index].iter().map(|overlap| overlap.0));
        let mut best = Best { cost: self.cost(), item: current };
        self.descend(index, current, room, &mut best);
        if best.cost > 0.0
            && random.random::<f64>() < self.tuning.turn_rate
            && let Some(site) = self
                .random_site(&current, current.sheet as usize, random)
                .filter(|site| site.variant != current.variant)
        {
            let turned = Item { variant: site.variant, at: site.area.clamp(current.at), ..current };
            self.find_hits(index, &turned);
            self.descend(index, turned, site.area, &mut best);
        }
        for _ in 0..(self.tuning.survey_rate + random.random::<f64>()) as usize {
            if best.cost == 0.0 {
                break;
            }
            let stays = self.sheets.len() == 1 || random.random();
            let sheet = if stays { current.sheet as usize } else { random.random_range(0..self.sheets.len()) };
            if let Some(site) = self.random_site(&current, sheet, random) {
                let near = (stays && random.random()).then_some(current.at);
                self.search(index, site, near, &mut best, random);
            }
        }
        self.weights.unfocus(index);
        if best.item != current {
            std::mem::swap(&mut self.hits, &mut self.best_hits);
            self.shift_to_hits(index, best.item);
        }
        best.item != current
    }

    fn random_site(&self, item: &Item, sheet: usize, random: &mut Random) -> Option<Site> {
        let turns = self.problem.turns(self.problem.variant(item.variant).part, self.sheets[sheet].stock);
        self.site(*turns.choose(random)?, sheet)
    }

    fn site(&self, variant: VariantId, sheet: usize) -> Option<Site> {
        Some(Site { variant, sheet, area: self.room(variant, sheet)? })
    }

    /// Surveys a site, and refines its low cells.
    fn search(&mut self, index: usize, site: Site, near: Option<Point>, best: &mut Best, random: &mut Random) {
        let Some(room) = self.room(site.variant, site.sheet) else { return };
        let mut lows = [Low::default(); Field::MOST_LOWS];
        let found = self.survey(
            index,
            site,
            near,
            best.cost * self.tuning.hopeless,
            &mut lows[..self.tuning.candidates],
            random,
        );
        for low in &lows[..found] {
            if best.cost == 0.0 || low.cost > best.cost * self.tuning.hopeless {
                break;
            }
            let item = Item::new(site.variant, site.sheet, room.clamp(low.at));
            self.find_hits(index, &item);
            self.descend(index, item, room, best);
        }
    }

    /// Some of the sites at which a part could lie; with a `focus`, those within its bounds on its sheet.
    fn sites(&self, part: usize, focus: Option<(usize, Bounds)>, random: &mut Random) -> Vec<Site> {
        let sheets = focus.map_or(0..self.sheets.len(), |(sheet, _)| sheet..sheet + 1);
        let on_sheet = |sheet: usize| {
            self.problem
                .turns(part, self.sheets[sheet].stock)
                .iter()
                .filter_map(move |&variant| self.site(variant, sheet))
        };
        let mut sites: Vec<Site> = sheets.flat_map(on_sheet).collect();
        sites.shuffle(random);
        sites.truncate(MOST_SITES);
        for (site, (_, bounds)) in sites.iter_mut().zip(focus.into_iter().cycle()) {
            site.area = Bounds { min: site.area.clamp(bounds.min), max: site.area.clamp(bounds.max) };
        }
        sites
    }

    /// Sets down an item that is not on any sheet at the best pose among the sites, of which there is at least one.
    fn settle(&mut self, index: usize, sites: &[Site], random: &mut Random) {
        let mut best =
            Best { cost: f64::INFINITY, item: Item::new(sites[0].variant, sites[0].sheet, sites[0].area.centre()) };
        self.weights.focus(index);
        for &site in sites {
            if best.cost > 0.0 {
                self.search(index, site, None, &mut best, random);
            }
        }
        self.weights.unfocus(index);
        self.set_down(index, best.item);
    }

    /// Moves an item to the best pose anywhere. False if no sheet is large enough.
    pub(super) fn rehome(&mut self, index: usize, random: &mut Random) -> bool {
        let sites = self.sites(self.problem.variant(self.items[index].variant).part, None, random);
        if !sites.is_empty() {
            self.lift(index);
            self.settle(index, &sites, random);
        }
        !sites.is_empty()
    }

    /// Adds a copy of a part where it overlaps least; with a `focus`, within those bounds on that sheet.
    /// `None` if no sheet is large enough.
    pub fn add(&mut self, part: usize, focus: Option<(usize, Bounds)>, random: &mut Random) -> Option<usize> {
        let sites = self.sites(part, focus, random);
        let first = sites.first()?;
        let index = self.push(Item::new(first.variant, first.sheet, first.area.min));
        self.settle(index, &sites, random);
        Some(index)
    }

    /// Moves an item to the nearest pose within the sheet's bounds. False if it is locked or cannot lie so there.
    pub fn put(&mut self, index: usize, item: Item) -> bool {
        let fitted = self.fitted(item).filter(|_| !self.items[index].locked);
        fitted.inspect(|&item| self.shift(index, item)).is_some()
    }

    /// Lets two items trade places. False if one is locked or cannot lie on the other's sheet.
    pub fn swap(&mut self, first: usize, second: usize) -> bool {
        let in_place_of = |own: Item, other: Item| {
            let stock = self.sheets[other.sheet as usize].stock;
            let turns = self.problem.turns(self.problem.variant(own.variant).part, stock).iter().copied();
            [own.variant]
                .into_iter()
                .chain(turns)
                .find_map(|variant| self.fitted(Item { variant, ..other }))
                .filter(|_| !own.locked)
        };
        let (own, other) = (self.items[first], self.items[second]);
        let Some((own, other)) = in_place_of(own, other).zip(in_place_of(other, own)) else { return false };
        self.shift(first, own);
        self.shift(second, other);
        true
    }

    fn fitted(&self, item: Item) -> Option<Item> {
        let room = self.room(item.variant, item.sheet as usize)?;
        let allowed = self.problem.allows(item.variant, self.sheets[item.sheet as usize].stock);
        allowed.then(|| Item { at: room.clamp(item.at), ..item })
    }
}
