//! Moving, adding and swapping items.

use super::Overlap;
use super::descent::Best;
use super::survey::Site;
use super::ties::NEWCOMER;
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
        self.forget_passed_barriers();
        let mut tried = 0;
        let lower_leads = self.has_pairs() && random.random();
        for &item in &order {
            if !self.overlaps[item as usize].is_empty() && !self.waits_for_image(item, lower_leads) {
                self.improve(item as usize, random);
                tried += 1;
                if (tried % 16 == 0 || self.refusals.is_on()) && is_over() {
                    break;
                }
            }
        }
        self.order = order;
        self.audit();
        tried
    }

    /// Moves an item to the cheapest pose that one search finds. True if it moved.
    pub fn improve(&mut self, index: usize, random: &mut Random) -> bool {
        let current = self.items[index];
        let Some(room) = self.room_for(index, current.variant, current.sheet as usize).filter(|_| !current.locked)
        else {
            return false;
        };
        let is_refused = self.refusals.is_on() && self.is_self_hit(index) && self.review(index);
        self.weights.focus(index);
        self.hits.clear();
        self.hits.extend(self.overlaps[index].iter().map(|overlap| overlap.0));
        let staying = Best { cost: self.cost(), item: current };
        let mut best = staying;
        self.descend(index, current, room, &mut best);
        if best.cost > 0.0
            && random.random::<f64>() < self.tuning.turn_rate
            && let Some(site) =
                self.random_site(index, current.sheet as usize, random).filter(|site| site.variant != current.variant)
        {
            let turned = self.snapped(index, Item { variant: site.variant, ..current }, site.area);
            self.find_hits(index, &turned);
            self.descend(index, turned, site.area, &mut best);
        }
        let nearby = best.item;
        let home = self.home_sheet(index, self.part_of(&current));
        for _ in 0..(self.tuning.survey_rate + random.random::<f64>()) as usize {
            if best.cost == 0.0 {
                break;
            }
            let stays = self.sheets.len() == 1 || random.random() || !(is_refused || self.may_change_sheets());
            let sheet = if stays { current.sheet as usize } else { random.random_range(0..self.sheets.len()) };
            if let Some(site) = self.random_site(index, home.unwrap_or(sheet), random) {
                let near = (stays && random.random()).then_some(current.at);
                self.search(index, site, near, &mut best, random);
            }
        }
        if self.refusals.is_on() && best.item != current && (self.is_doubtful(index, &best.item) || is_refused) {
            let mut granted = self.granted(index, best.item, staying);
            if granted.is_none() && nearby != best.item && nearby != current {
                granted = self.granted(index, nearby, staying);
            }
            self.weights.unfocus(index);
            return granted.inspect(|&item| self.take_granted(index, item)).is_some();
        }
        self.weights.unfocus(index);
        if best.item != current {
            std::mem::swap(&mut self.hits, &mut self.best_hits);
            self.shift_to_hits(index, best.item);
            self.lead(index);
        }
        best.item != current
    }

    fn random_site(&self, index: usize, sheet: usize, random: &mut Random) -> Option<Site> {
        let turns = self.problem.turns(self.part_of(&self.items[index]), self.sheets[sheet].stock);
        self.site(index, *turns.choose(random)?, sheet)
    }

    fn site(&self, index: usize, variant: VariantId, sheet: usize) -> Option<Site> {
        Some(Site { variant, sheet, area: self.room_for(index, variant, sheet)? })
    }

    /// Surveys a site, and refines its low cells.
    fn search(&mut self, index: usize, mut site: Site, near: Option<Point>, best: &mut Best, random: &mut Random) {
        let Some(room) = self.room_for(index, site.variant, site.sheet) else { return };
        site.area = self.own_half(index, site.sheet, site.area);
        if !self.bonds.is_empty() {
            site.area = self.near_mates(index, site.variant, site.area);
        }
        if self.refusals.is_on() {
            site.area = self.near_kin(index, site);
        }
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
            let item = self.snapped(index, Item::new(site.variant, site.sheet, low.at), room);
            self.find_hits(index, &item);
            self.descend(index, item, room, best);
        }
    }

    /// Some of the sites at which a part could lie; with a `focus`, those within its bounds on its sheet.
    fn sites(&self, index: usize, part: usize, focus: Option<(usize, Bounds)>, random: &mut Random) -> Vec<Site> {
        let only = focus.map(|(sheet, _)| sheet).or_else(|| self.home_sheet(index, part));
        let sheets = only.map_or(0..self.sheets.len(), |sheet| sheet..sheet + 1);
        let on_sheet = |sheet: usize| {
            self.problem
                .turns(part, self.sheets[sheet].stock)
                .iter()
                .filter_map(move |&variant| self.site(index, variant, sheet))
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
        const MOST_REFUSALS: usize = 4;
        let item = self.cheapest_pose(index, sites, random);
        self.set_down(index, item);
        let mut refusals = 0;
        while self.refusals.is_on() && self.review(index) && refusals < MOST_REFUSALS {
            refusals += 1;
            let item = self.cheapest_pose(index, sites, random);
            self.shift(index, item);
        }
    }

    fn cheapest_pose(&mut self, index: usize, sites: &[Site], random: &mut Random) -> Item {
        let middle = Item::new(sites[0].variant, sites[0].sheet, sites[0].area.centre());
        let mut best = Best { cost: f64::INFINITY, item: self.brought_in(index, middle).unwrap_or(middle) };
        self.weights.focus(index);
        for &site in sites {
            if best.cost > 0.0 {
                self.search(index, site, None, &mut best, random);
            }
        }
        self.weights.unfocus(index);
        best.item
    }

    /// Moves an item to the best pose anywhere. False if no sheet is large enough.
    pub(super) fn rehome(&mut self, index: usize, random: &mut Random) -> bool {
        let sites = self.sites(index, self.part_of(&self.items[index]), None, random);
        if !sites.is_empty() {
            self.lift(index);
            self.settle(index, &sites, random);
        }
        !sites.is_empty()
    }

    /// Adds a copy of a part where it overlaps least; with a `focus`, within those bounds on that sheet.
    /// `None` if no sheet is large enough.
    pub fn add(&mut self, part: usize, focus: Option<(usize, Bounds)>, random: &mut Random) -> Option<usize> {
        let sites = self.sites(NEWCOMER, part, focus, random);
        let first = sites.first()?;
        let index = self.push(Item::new(first.variant, first.sheet, first.area.min));
        self.settle(index, &sites, random);
        Some(index)
    }

    /// Moves an item to the nearest pose within the sheet's bounds. False if it is locked or cannot lie so there.
    pub fn put(&mut self, index: usize, item: Item) -> bool {
        let fitted = self.fitted(index, item).filter(|_| !self.items[index].locked);
        let Some(item) = fitted else { return false };
        self.shift(index, item);
        self.lead(index);
        true
    }

    /// Lets two items trade places. False if one is locked, cannot lie on the other's sheet, or is tied to its place.
    pub fn swap(&mut self, first: usize, second: usize) -> bool {
        let in_place_of = |index: usize, other: Item| {
            let own = self.items[index];
            let part = self.part_of(&own);
            let may_go = !own.locked && self.home_sheet(index, part).is_none_or(|home| home == other.sheet as usize);
            let turns = self.problem.turns(part, self.stock(other.sheet as usize)).iter().copied();
            let mut variants = [own.variant].into_iter().chain(turns);
            variants.find_map(|variant| self.fitted(index, Item { variant, ..other })).filter(|_| may_go)
        };
        let before = [(first, self.items[first]), (second, self.items[second])];
        let Some((own, other)) = in_place_of(first, before[1].1).zip(in_place_of(second, before[0].1)) else {
            return false;
        };
        self.shift(first, own);
        self.shift(second, other);
        self.lead(first);
        self.lead(second);
        let is_refused = self.is_parted_from_others(first) || self.is_parted_from_others(second);
        if is_refused {
            before.into_iter().for_each(|(index, item)| self.shift(index, item));
        }
        !is_refused
    }

    pub(super) fn fitted(&self, index: usize, item: Item) -> Option<Item> {
        self.brought_in(index, item).filter(|_| self.problem.allows(item.variant, self.stock(item.sheet as usize)))
    }
}
