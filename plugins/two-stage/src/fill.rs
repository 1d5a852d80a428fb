//! Finds one pattern for one panel, by whichever search suits it.

use crate::bands::{Band, bands, free_regions, gather};
use crate::beam::{Beam, DEEPEST, Offer};
use crate::meter::Meter;
use crate::panel::{Order, Panel, Pattern, Rect, Region, Spot, area};
use crate::paper::Method;
use crate::strips::{ExactSearch, Item, Problem, Stack};
use crate::{Length, Random};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

/// From more pieces than this, a sample is taken for each pattern.
const MOST_OFFERS: usize = 300;

/// What every search works with.
pub struct Saw<'a> {
    pub order: &'a Order,
    pub stages: usize,
    /// Finds the two-stage patterns in place of the exact search.
    pub method: Option<Method>,
    pub meter: Meter<'a>,
    pub random: Random,
    /// How often, lately, the beam search has beaten the strips.
    beam_wins: f64,
}

/// What a pattern is to hold.
#[derive(Clone, Copy)]
pub struct Wish<'a> {
    /// By part.
    pub values: &'a [f64],
    pub left: &'a [u32],
    /// None asks for the quickest answer.
    pub work: u64,
    /// A pattern worth no more than this is of little use.
    pub floor: f64,
}

pub struct Filled {
    pub pattern: Pattern,
    /// No pattern is worth more.
    pub upper: f64,
}

impl<'a> Wish<'a> {
    pub fn new(values: &'a [f64], left: &'a [u32], work: u64) -> Self {
        Self { values, left, work, floor: 0.0 }
    }

    /// The pieces that are wanted and fit the region, by part.
    pub fn offers(&self, panel: &Panel, region: Region, slack: Length) -> Vec<Offer> {
        let (size, across) = (region.rect.size(), 1 - region.axis);
        let usable = panel.pieces.iter().enumerate().filter(|(_, piece)| {
            let spans = !region.exact_width || size[across] - piece.size[across] <= slack / 100;
            let wanted = self.left[piece.part] > 0 && self.values[piece.part] > 0.0;
            wanted && spans && piece.size[0] <= size[0] && piece.size[1] <= size[1]
        });
        usable.map(|(index, piece)| Offer { piece: index, part: piece.part, value: self.values[piece.part] }).collect()
    }

    /// What the offers would be worth if they flowed into `room` like a liquid.
    fn liquid_bound(&self, panel: &Panel, offers: &[Offer], mut room: f64) -> f64 {
        let smallest =
            |same: &[Offer]| same.iter().map(|offer| area(panel.pieces[offer.piece].size)).fold(f64::MAX, f64::min);
        let mut parts: Vec<_> =
            offers.chunk_by(|a, b| a.part == b.part).map(|same| (same[0], smallest(same))).collect();
        parts.sort_by(|a, b| (b.0.value / b.1).total_cmp(&(a.0.value / a.1)));
        let poured = parts.into_iter().map(|(offer, area)| {
            let copies = f64::from(self.left[offer.part]).min(room / area).max(0.0);
            room -= copies * area;
            copies * offer.value
        });
        poured.sum()
    }
}

/// The two-stage problem of a region whose first cuts part it into strips.
pub fn strip_problem(panel: &Panel, region: Region, trimming: bool, offers: &[Offer], left: &[u32]) -> Problem {
    let lying = |size: [Length; 2]| [size[1 - region.axis], size[region.axis]];
    let items = offers.iter().map(|offer| {
        let [length, height] = lying(panel.pieces[offer.piece].size);
        Item { piece: offer.piece, kind: offer.part, length, height, value: offer.value }
    });
    Problem::new(lying(region.rect.size()), trimming, items.collect(), left)
}

/// Where the items of a solution to [`strip_problem`] lie.
pub fn strip_spots(panel: &Panel, region: Region, problem: &Problem, stack: &Stack) -> Vec<Spot> {
    let (mut spots, mut corner) = (Vec::new(), region.rect.min);
    for strip in &stack.strips {
        let mut at = corner;
        for item in strip.items.iter().map(|&item| problem.items[item]) {
            spots.push(Spot { piece: item.piece, rect: Rect::at(at, panel.pieces[item.piece].size) });
            at[1 - region.axis] += item.length;
        }
        corner[region.axis] += strip.height;
    }
    spots
}

impl<'a> Saw<'a> {
    pub fn new(order: &'a Order, stages: usize, meter: Meter<'a>, seed: u64) -> Self {
        Self { order, stages, method: None, meter, random: Random::seed_from_u64(seed), beam_wins: 0.4 }
    }

    /// The first `length` of a panel, before any cut.
    pub fn whole(&self, panel: usize, length: Length, axis: usize) -> Region {
        let rect = Rect::at([0, 0], [length, self.order.panels[panel].size[1]]);
        Region { rect, axis, stages: self.stages, exact_width: false }
    }

    /// The most valuable pattern that the wish's work finds within the first `length` of a panel.
    pub fn fill(&mut self, index: usize, length: Length, wish: Wish) -> Filled {
        let (order, panel) = (self.order, &self.order.panels[index]);
        let (mut best, mut upper) = (Pattern::new(order, index, order.first_axes[0], Vec::new()), 0.0_f64);
        for &axis in &order.first_axes {
            let regions = free_regions(order, self.whole(index, length, axis), &panel.locked).unwrap_or_default();
            let work = wish.work.div_ceil((order.first_axes.len() * regions.len().max(1)) as u64);
            let floor = if panel.locked.is_empty() { wish.floor } else { 0.0 };
            let (mut left, mut spots) = (wish.left.to_vec(), Vec::new());
            for region in regions {
                let (more, bound) = self.fill_region(panel, region, Wish { left: &left, work, floor, ..wish });
                more.iter().for_each(|spot| left[panel.pieces[spot.piece].part] -= 1);
                spots.extend(more);
                upper = upper.max(if panel.locked.is_empty() { bound } else { f64::INFINITY });
            }
            let pattern = Pattern::new(order, index, axis, spots);
            let (value, known) = (pattern.value(wish.values), best.value(wish.values));
            if value > known * (1.0 + 1e-12) || (value >= known * (1.0 - 1e-12) && pattern.end < best.end) {
                best = pattern;
            }
        }
        Filled { pattern: best, upper }
    }

    /// Spots for a region, and a limit on what any are worth.
    fn fill_region(&mut self, panel: &Panel, region: Region, wish: Wish) -> (Vec<Spot>, f64) {
        let mut offers = wish.offers(panel, region, self.order.slack);
        self.meter.charge(2000 + 5 * panel.pieces.len() + 200 * offers.len());
        let upper = wish.liquid_bound(panel, &offers, region.rect.area());
        let sampled = self.method.is_none() && self.sample(panel, region, wish.left, &mut offers);
        if region.stages == 1 || panel.flaws.iter().flatten().any(|flaw| flaw.overlaps(region.rect)) {
            return (self.beam_spots(panel, region, &offers, wish), upper);
        }
        if region.stages == 2 || wish.work == 0 {
            let problem = strip_problem(panel, region, self.order.trimming || region.stages > 2, &offers, wish.left);
            let (stack, bound) = self.stack_strips(&problem, wish);
            let is_exact = region.stages == 2 && !sampled;
            return (strip_spots(panel, region, &problem, &stack), if is_exact { upper.min(bound) } else { upper });
        }
        // Among many kinds of part a narrow beam seldom beats the strips, so it runs about as often as it wins.
        let with_beam = self.random.random_bool((2.0 * self.beam_wins).clamp(0.05, 1.0));
        let work = if with_beam { wish.work.div_ceil(3) } else { wish.work };
        let spots = self.topped_strips(panel, region, &offers, Wish { work, ..wish });
        let value = |spots: &[Spot]| spots.iter().map(|spot| wish.values[panel.pieces[spot.piece].part]).sum::<f64>();
        if !with_beam || value(&spots) >= upper * (1.0 - 1e-12) {
            return (spots, upper);
        }
        let found = self.beam_spots(panel, region, &offers, wish);
        let wins = value(&found) > value(&spots) * (1.0 + 1e-12);
        self.beam_wins += 0.05 * (f64::from(u8::from(wins)) - self.beam_wins);
        (if wins { found } else { spots }, upper)
    }

    fn beam_spots(&mut self, panel: &Panel, region: Region, offers: &[Offer], wish: Wish) -> Vec<Spot> {
        if offers.is_empty() {
            return Vec::new();
        }
        let stages = region.stages.min(self.random.random_range(3..=DEEPEST));
        let (trimming, overhead) = (self.order.trimming || stages < region.stages, self.random.random_range(0.0..0.2));
        let beam = Beam { panel, region: Region { stages, ..region }, trimming, offers, overhead };
        beam.search(wish.left, wish.work, &mut self.meter)
    }

    /// For three stages or more: strips, and whatever the later stages can cut from their waste.
    fn topped_strips(&mut self, panel: &Panel, region: Region, offers: &[Offer], wish: Wish) -> Vec<Spot> {
        // The first stage may make no cut at all, which turns the two after it.
        let turned = self.order.first_axes.len() == 1 && self.random.random_bool(0.25);
        let strips = Region { axis: region.axis ^ usize::from(turned), ..region };
        let trimming = self.order.trimming || region.stages > 2 + usize::from(turned);
        let problem = strip_problem(panel, strips, trimming, offers, wish.left);
        let mut spots = strip_spots(panel, strips, &problem, &self.stack_strips(&problem, wish).0);
        let (mut left, taken) = (wish.left.to_vec(), spots.iter().map(|spot| spot.rect).collect::<Vec<_>>());
        spots.iter().for_each(|spot| left[panel.pieces[spot.piece].part] -= 1);
        for waste in free_regions(self.order, region, &taken).unwrap_or_default() {
            let fits =
                |offer: &Offer| (0..2).all(|axis| panel.pieces[offer.piece].size[axis] <= waste.rect.size()[axis]);
            self.meter.charge(500 + 2 * offers.len());
            if offers.iter().any(|offer| left[offer.part] > 0 && fits(offer)) && !self.meter.stopped() {
                let (more, _) = self.fill_region(panel, waste, Wish::new(wish.values, &left, 0));
                more.iter().for_each(|spot| left[panel.pieces[spot.piece].part] -= 1);
                spots.extend(more);
            }
        }
        spots
    }

    fn stack_strips(&mut self, problem: &Problem, wish: Wish) -> (Stack, f64) {
        if let Some(method) = self.method.filter(|_| !self.meter.stopped()) {
            return (method.solve(problem, &mut self.random, &mut self.meter), f64::INFINITY);
        }
        if wish.work == 0 || self.meter.stopped() {
            let mut stack = Stack::new(problem);
            stack.fill(problem);
            self.meter.charge(10 * problem.items.len() * stack.strips.len());
            return (stack, f64::INFINITY);
        }
        let mut search = ExactSearch::new(problem, wish.work / 2, wish.floor, &mut self.meter);
        search.advance(wish.work / 2, &mut self.meter);
        let bound = search.bound();
        (search.best, bound)
    }

    /// Keeps the most valuable offers and some at random, enough to fill the region several times over.
    fn sample(&mut self, panel: &Panel, region: Region, left: &[u32], offers: &mut Vec<Offer>) -> bool {
        let all = offers.len();
        if all > MOST_OFFERS {
            offers.select_nth_unstable_by(MOST_OFFERS / 2, |a, b| {
                b.value.total_cmp(&a.value).then(a.piece.cmp(&b.piece))
            });
            offers[MOST_OFFERS / 2..].shuffle(&mut self.random);
            let mut room = 6.0 * region.rect.area();
            let enough = offers.iter().take_while(|offer| {
                room -= area(panel.pieces[offer.piece].size) * f64::from(left[offer.part]);
                room > 0.0
            });
            let enough = enough.count();
            offers.truncate(MOST_OFFERS.max(enough + 1));
            offers.sort_by_key(|offer| offer.piece);
        }
        offers.len() < all
    }

    /// Keeps all but a few of a pattern's first bands, and fills the rest of `length` anew.
    pub fn refill(&mut self, pattern: &Pattern, length: Length, wish: Wish) -> Pattern {
        let (panel, axis) = (&self.order.panels[pattern.panel], pattern.axis);
        if !panel.is_clear() || (self.stages == 1 && !self.order.trimming) {
            return self.fill(pattern.panel, length, wish).pattern;
        }
        let mut kept = bands(pattern.spots.clone(), axis, 0);
        kept.retain(|band| axis == 0 || band.reach(0) <= length);
        kept.shuffle(&mut self.random);
        // The last ones are dropped, and one of them is to be wasteful.
        let fill =
            |band: &Band| band.spots.iter().map(|spot| spot.rect.area()).sum::<f64>() / (band.end - band.start) as f64;
        if let Some(emptiest) =
            (0..kept.len().div_ceil(8).min(8)).min_by(|&a, &b| fill(&kept[a]).total_cmp(&fill(&kept[b])))
        {
            kept[emptiest..].rotate_left(1);
        }
        kept.truncate(kept.len().saturating_sub(self.random.random_range(1..=4)));
        let mut region = self.whole(pattern.panel, length, axis);
        let (mut left, mut spots) = (wish.left.to_vec(), Vec::new());
        for mut band in kept {
            if band.move_to(axis, region.rect.min[axis]) <= region.rect.max[axis] {
                region.rect.min[axis] = band.end;
                spots.extend(band.spots);
            }
        }
        spots.iter().for_each(|spot| left[panel.pieces[spot.piece].part] -= 1);
        self.meter.charge(150 * spots.len());
        spots.extend(self.fill_region(panel, region, Wish { left: &left, floor: 0.0, ..wish }).0);
        Pattern::new(self.order, pattern.panel, axis, spots)
    }

    /// The same parts with the fewest cuts that a few tries find, and their waste gathered. With `keep_end` they
    /// reach no further right than before.
    pub fn tidy(&mut self, pattern: &Pattern, keep_end: bool) -> Pattern {
        let (order, panel) = (self.order, &self.order.panels[pattern.panel]);
        if !panel.is_clear() {
            return pattern.clone();
        }
        let (values, left) = (vec![1.0; order.demand.len()], pattern.demand(order));
        let length = if keep_end { pattern.end } else { panel.size[0] };
        let mut ways = vec![(pattern.axis, pattern.spots.clone())];
        for &axis in order.first_axes.iter().filter(|_| self.stages >= 2) {
            let region = self.whole(pattern.panel, length, axis);
            let offers = Wish::new(&values, &left, 0).offers(panel, region, order.slack);
            for trimming in [false, true].into_iter().filter(|&trimming| !trimming || order.trimming) {
                let problem = strip_problem(panel, region, trimming, &offers, &left);
                let mut stack = Stack::new(&problem);
                stack.fill(&problem);
                ways.push((axis, strip_spots(panel, region, &problem, &stack)));
            }
        }
        self.meter.charge(1000 * pattern.spots.len() + 20 * panel.pieces.len());
        let complete = ways.into_iter().filter(|(_, spots)| spots.len() == pattern.spots.len());
        let gathered = complete.map(|(axis, spots)| {
            let (spots, cuts) = gather(spots, axis, panel.size, order.slack);
            (cuts, Pattern::new(order, pattern.panel, axis, spots))
        });
        gathered.min_by_key(|(cuts, tidied)| (*cuts, tidied.end)).map_or_else(|| pattern.clone(), |(_, tidied)| tidied)
    }
}
