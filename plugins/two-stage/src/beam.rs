//! Beam search for one region with any number of stages, and with flaws.
//!
//! Parts join one at a time. A node keeps only the bands that are still open, one per stage, each inside the last.
//! A part opens a new band at some stage, which closes the deeper ones and widens the outer ones as need be.
//! Nodes are ranked by value over the area that they have given up, as in Fontan and Libralesso's tree search.

use crate::meter::Meter;
use crate::panel::{Panel, Rect, Region, Spot, area};
use crate::{Length, scatter};
use std::collections::HashMap;

/// More stages than this gain nothing measurable, and only crowd the beam.
pub const DEEPEST: usize = 5;
/// The work that rating one child counts for.
const CHILD_WORK: usize = 25;
/// The most demand counters, and the most steps of history, that a search keeps.
const MOST_MEMORY: usize = 1 << 21;
/// The work that a search goes on for once the budget has run out, so that a first layout gets finished.
const GRACE: u64 = 100_000_000;

/// A piece that the search may place.
#[derive(Clone, Copy)]
pub struct Offer {
    pub piece: usize,
    pub part: usize,
    pub value: f64,
}

pub struct Beam<'a> {
    pub panel: &'a Panel,
    /// With at most [`DEEPEST`] stages.
    pub region: Region,
    pub trimming: bool,
    /// Those of one part are next to each other.
    pub offers: &'a [Offer],
    /// Each part is charged this share of a mean part's area on top of its own, which favours large parts.
    pub overhead: f64,
}

/// Where the open band of each stage starts and ends, on that stage's axis.
#[derive(Clone, Copy, PartialEq)]
struct Front {
    start: [Length; DEEPEST],
    end: [Length; DEEPEST],
}

#[derive(Clone, Copy)]
struct Node {
    front: Front,
    value: f64,
    /// Of the parts that it holds.
    hash: u64,
    /// Its last step in the history.
    step: Option<usize>,
}

#[derive(Clone, Copy)]
struct Child {
    score: f64,
    parent: usize,
    offer: usize,
    stage: usize,
    at: [Length; 2],
}

/// One round's nodes, and the demand that each has left, by kind.
#[derive(Default)]
struct Generation {
    nodes: Vec<Node>,
    left: Vec<u32>,
}

/// The best children seen, and some more.
struct Shortlist {
    children: Vec<Child>,
    keep: usize,
    least: f64,
}

impl Shortlist {
    fn push(&mut self, child: Child) {
        self.children.push(child);
        if self.children.len() > 2 * self.keep {
            self.least = self.children.select_nth_unstable_by(self.keep, |a, b| b.score.total_cmp(&a.score)).1.score;
            self.children.truncate(self.keep);
        }
    }
}

impl Beam<'_> {
    /// The most valuable pattern that a beam as wide as `work` allows comes upon.
    pub fn search(&self, left: &[u32], work: u64, meter: &mut Meter) -> Vec<Spot> {
        let parts = self.offers.chunk_by(|a, b| a.part == b.part);
        let kinds: Vec<usize> =
            parts.clone().enumerate().flat_map(|(kind, same)| same.iter().map(move |_| kind)).collect();
        let demand: Vec<u32> = parts.clone().map(|same| left[same[0].part]).collect();
        let copies: f64 = demand.iter().map(|&count| f64::from(count)).sum();
        let mean = parts.map(|same| area(self.size(&same[0])) * f64::from(left[same[0].part])).sum::<f64>() / copies;
        let depth = (self.region.rect.area() / mean).min(copies) as usize + 1;
        let width = work as usize / (depth * self.offers.len() * self.region.stages * CHILD_WORK).max(1);
        let width = width.min(MOST_MEMORY / depth.max(demand.len()).max(16)).max(1);
        let smallest = [0, 1].map(|axis| self.offers.iter().map(|offer| self.size(offer)[axis]).min().unwrap_or(0));

        let origin: [Length; DEEPEST] = std::array::from_fn(|stage| self.region.rect.min[self.axis(stage)]);
        let root = Node { front: Front { start: origin, end: origin }, value: 0.0, hash: 0, step: None };
        let (row, mut generation) = (demand.len(), Generation { nodes: vec![root], left: demand });
        let mut history: Vec<(Option<usize>, Spot)> = Vec::new();
        let (mut best, mut best_value, mut deadline) = (None, 0.0, None);
        for count in 1.. {
            let width = if meter.stopped() { 1 } else { width };
            if generation.nodes.is_empty()
                || (meter.stopped() && meter.work() > *deadline.get_or_insert(meter.work() + GRACE))
            {
                break;
            }
            let mut shortlist = Shortlist { children: Vec::new(), keep: 4 * width, least: 0.0 };
            let overhead = self.overhead * mean * f64::from(count);
            for (parent, node) in generation.nodes.iter().enumerate() {
                let (left, mut looks) =
                    (&generation.left[parent * row..][..row], self.offers.len() * self.region.stages);
                for (index, offer) in self.offers.iter().enumerate().filter(|&(index, _)| left[kinds[index]] > 0) {
                    let value = node.value + offer.value;
                    self.for_each_place(node, offer, &mut looks, |stage, at| {
                        let rect = Rect::at(at, self.size(offer));
                        if value > best_value {
                            (best, best_value) = (Some((node.step, Spot { piece: offer.piece, rect })), value);
                        }
                        let score =
                            value / (self.given_up(&self.advance(node.front, stage, rect), smallest) + overhead);
                        if score > shortlist.least {
                            shortlist.push(Child { score, parent, offer: index, stage, at });
                        }
                    });
                }
                meter.charge(looks * CHILD_WORK);
                if meter.stopped() {
                    break;
                }
            }
            generation = self.select(&generation, shortlist.children, &kinds, width, &mut history);
            meter.charge(generation.nodes.len() * (800 + row));
        }
        std::iter::successors(best, |&(step, _)| step.map(|step| history[step])).map(|(_, spot)| spot).collect()
    }

    /// The next generation: the best children, but at most two arrangements of the same parts.
    fn select(
        &self,
        parents: &Generation,
        mut children: Vec<Child>,
        kinds: &[usize],
        width: usize,
        history: &mut Vec<(Option<usize>, Spot)>,
    ) -> Generation {
        children.sort_by(|a, b| b.score.total_cmp(&a.score));
        let (row, mut next) = (parents.left.len() / parents.nodes.len(), Generation::default());
        let mut seen: HashMap<u64, Option<[Length; DEEPEST]>> = HashMap::with_capacity(width);
        for child in children {
            let (parent, offer) = (parents.nodes[child.parent], &self.offers[child.offer]);
            let rect = Rect::at(child.at, self.size(offer));
            let front = self.advance(parent.front, child.stage, rect);
            let hash = parent.hash.wrapping_add(scatter(offer.part as u64));
            match seen.get(&hash) {
                None => seen.insert(hash, Some(front.end)),
                Some(Some(end)) if *end != front.end => seen.insert(hash, None),
                Some(_) => continue,
            };
            history.push((parent.step, Spot { piece: offer.piece, rect }));
            next.left.extend_from_slice(&parents.left[child.parent * row..][..row]);
            next.left[next.nodes.len() * row + kinds[child.offer]] -= 1;
            next.nodes.push(Node { front, value: parent.value + offer.value, hash, step: Some(history.len() - 1) });
            if next.nodes.len() == width {
                break;
            }
        }
        next
    }

    fn size(&self, offer: &Offer) -> [Length; 2] {
        self.panel.pieces[offer.piece].size
    }

    fn axis(&self, stage: usize) -> usize {
        (self.region.axis + stage) % 2
    }

    /// Visits each stage at which the piece can open a band, with the corner where it then lies.
    #[inline]
    fn for_each_place(&self, node: &Node, offer: &Offer, looks: &mut usize, mut visit: impl FnMut(usize, [Length; 2])) {
        let (piece, Front { start, end }, rect) = (self.panel.pieces[offer.piece], &node.front, self.region.rect);
        let flaws = &self.panel.flaws[piece.flaws];
        for stage in 0..if node.step.is_some() { self.region.stages } else { 1 } {
            let (along, across) = (self.axis(stage), 1 - self.axis(stage));
            let mut at = rect.min;
            at[along] = end[stage];
            if stage > 0 {
                at[across] = start[stage - 1];
            }
            let mut limit = rect.max;
            // Without trimming, the parts of the last stage are level with each other.
            if !self.trimming && stage + 1 == self.region.stages {
                let outer = if stage > 0 { stage - 1 } else { 1 };
                if node.step.is_some() && end[outer] - start[outer] != piece.size[across] {
                    continue;
                }
                limit[across] = limit[across].min(at[across] + piece.size[across]);
            }
            let place = Rect::at(at, piece.size);
            if place.max[0] > limit[0] || place.max[1] > limit[1] {
                continue;
            }
            if flaws.iter().all(|flaw| !flaw.overlaps(place)) {
                *looks += flaws.len() / 8;
                visit(stage, at);
                continue;
            }
            let slid = [along, across].map(|axis| slide(place, axis, limit, flaws, looks));
            slid.into_iter().flatten().for_each(|at| visit(stage, at));
        }
    }

    #[inline]
    fn advance(&self, mut front: Front, opened: usize, rect: Rect) -> Front {
        for stage in 0..self.region.stages.max(2) {
            let axis = self.axis(stage);
            if stage < opened {
                front.end[stage] = front.end[stage].max(rect.max[axis]);
            } else {
                (front.start[stage], front.end[stage]) = (rect.min[axis], rect.max[axis]);
            }
        }
        front
    }

    /// The area that no later part can use. A margin too narrow for any part counts too.
    #[inline]
    fn given_up(&self, front: &Front, smallest: [Length; 2]) -> f64 {
        let (rect, last) = (self.region.rect, self.region.stages - 1);
        let (mut total, mut breadth) = (0.0, rect.size()[1 - self.region.axis]);
        for stage in 0..=last {
            let axis = self.axis(stage);
            let origin = if stage < 2 { rect.min[axis] } else { front.start[stage - 2] };
            let end =
                if front.end[stage] + smallest[axis] > rect.max[axis] { rect.max[axis] } else { front.end[stage] };
            total += area([if stage == last { end } else { front.start[stage] } - origin, breadth]);
            breadth = end - front.start[stage];
        }
        total
    }
}

/// The first corner at which `place` clears the flaws: it slides along `axis`, and steps aside only if it must.
fn slide(mut place: Rect, axis: usize, limit: [Length; 2], flaws: &[Rect], looks: &mut usize) -> Option<[Length; 2]> {
    let (home, aside) = (place.min[axis], 1 - axis);
    while place.max[aside] <= limit[aside] {
        let mut next_row = Length::MAX;
        while place.max[axis] <= limit[axis] {
            *looks += 1 + flaws.len() / 8;
            let Some(flaw) = flaws.iter().find(|flaw| flaw.overlaps(place)) else { return Some(place.min) };
            next_row = next_row.min(flaw.max[aside]);
            place.shift(axis, flaw.max[axis] - place.min[axis]);
        }
        place.shift(axis, home - place.min[axis]);
        place.shift(aside, next_row - place.min[aside]);
    }
    None
}
