//! The boundary of a variant's feasible region, as loose edges.
//!
//! Placing a part cuts away the edges inside its no-fit polygon, and adds the stretches of that polygon which lie in
//! the free. Unlike a polygon boolean this touches only what is near, and keeps regions that are a line or a point.

use super::sheet::NestSheet;
use crate::VariantId;
use crate::lookup::{Lookup, NoFit};
use marquetry_geometry::{Bounds, Point, Rotation, Segment, Vector, ring_edges};

#[derive(Clone)]
pub(super) struct Frontier {
    variant: VariantId,
    room: Bounds,
    edges: Vec<Segment>,
    /// How many of the sheet's items are accounted for.
    seen: usize,
}

impl Frontier {
    pub fn new(lookup: &Lookup, variant: VariantId, stock: usize, room: Bounds) -> Self {
        let mut frontier = Self { variant, room, edges: ring_edges(&room.corners()).collect(), seen: 0 };
        if let Some(polygon) = lookup.forbidden(variant, stock) {
            let (near, no_fit) = (std::mem::take(&mut frontier.edges), NoFit { polygon, rotation: Rotation::NONE });
            frontier.subtract(&near, &no_fit, Point::ORIGIN, lookup.problem.touch, |_| true);
        }
        frontier
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of::<Segment>() * self.edges.capacity()
    }

    pub fn is_behind(&self, sheet: &NestSheet) -> bool {
        self.seen < sheet.items.len() && !self.edges.is_empty()
    }

    pub fn catch_up(&mut self, lookup: &Lookup, sheet: &NestSheet) {
        let (variant, touch, mut near) = (self.variant, lookup.problem.touch, Vec::new());
        while self.is_behind(sheet) {
            let (index, item) = (self.seen, &sheet.items[self.seen]);
            self.seen += 1;
            let window = lookup.no_fit_bounds(item.variant, variant).shifted(item.at.to_vector());
            if !window.meets(self.room) {
                continue;
            }
            near.clear();
            near.extend(self.edges.extract_if(.., |edge| edge.bounds().meets(window)));
            let is_free = |at: Point| sheet.is_clear(lookup, variant, at, index, touch);
            // With no edge near, the window is all free or all taken, and the polygon is often not needed.
            if !near.is_empty() || is_free(window.centre()) {
                self.subtract(&near, &lookup.no_fit(item.variant, variant), item.at, touch, is_free);
            }
        }
    }

    /// `near` are the edges that the polygon, centred on `at`, may meet; they have been taken out.
    fn subtract(&mut self, near: &[Segment], no_fit: &NoFit, at: Point, touch: f64, is_free: impl Fn(Point) -> bool) {
        let speck = touch / 16.0;
        let near_bounds: Vec<Bounds> = near.iter().map(|edge| edge.bounds().grown(speck)).collect();
        let (mut old_cuts, mut cuts): (Vec<(usize, f64)>, Vec<f64>) = (Vec::new(), Vec::new());
        let room = self.room.grown(speck);
        for ring in no_fit.polygon.rings() {
            // A stretch that is taken stays so until it crosses the frontier.
            let mut known_taken = false;
            let place = |point: Point| at + no_fit.rotation.apply(point.to_vector());
            for edge in ring.windows(2).map(|ends| Segment::new(place(ends[0]), place(ends[1]))) {
                cuts.clear();
                let bounds = edge.bounds();
                for (index, &old) in near.iter().enumerate().filter(|&(index, _)| near_bounds[index].meets(bounds)) {
                    if let Some((along, along_old)) = meeting(edge, old, speck) {
                        cuts.push(along);
                        old_cuts.push((index, along_old));
                    }
                }
                if known_taken && cuts.is_empty() {
                    continue;
                }
                let before = self.edges.len();
                cuts.sort_unstable_by(f64::total_cmp);
                self.keep_pieces(edge, cuts.iter().copied(), speck, |middle| room.contains(middle) && is_free(middle));
                known_taken =
                    cuts.is_empty() && self.edges.len() == before && edge.run().length_squared() > speck * speck;
            }
        }
        old_cuts.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut rest = &old_cuts[..];
        for (index, &edge) in near.iter().enumerate() {
            let own;
            (own, rest) = rest.split_at(rest.partition_point(|cut| cut.0 == index));
            self.keep_pieces(edge, own.iter().map(|cut| cut.1), speck, |middle| {
                no_fit.penetration(middle - at, touch).is_none()
            });
        }
    }

    /// Splits an edge at sorted cuts, and keeps the pieces whose middles pass; neighbours that do are joined again.
    fn keep_pieces(
        &mut self,
        edge: Segment,
        cuts: impl Iterator<Item = f64>,
        speck: f64,
        passes: impl Fn(Point) -> bool,
    ) {
        let shortest = speck / edge.run().length();
        let (mut from, mut joins) = (0.0, false);
        for to in cuts.filter(|&cut| cut < 1.0 - shortest).chain([1.0]) {
            if to - from < shortest && to < 1.0 {
                continue;
            }
            let (kept, end) = (passes(edge.at(f64::midpoint(from, to))), if to < 1.0 { edge.at(to) } else { edge.to });
            match self.edges.last_mut() {
                Some(last) if kept && joins => last.to = end,
                _ if kept => self.edges.push(Segment::new(edge.at(from), end)),
                _ => {}
            }
            (from, joins) = (to, kept);
        }
    }

    /// The ends of the edges from left to right, with those that nearly coincide merged.
    pub fn corners(&self, touch: f64) -> Vec<Point> {
        let mut ends = Vec::with_capacity(self.edges.len() * 2);
        for end in self.edges.iter().flat_map(|edge| [edge.from, edge.to]).map(|end| self.room.clamp(end)) {
            if ends.last() != Some(&end) {
                ends.push(end);
            }
        }
        ends.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let (mut corners, near) = (Vec::<Point>::with_capacity(ends.len()), 3.0 * touch);
        for end in ends {
            let mut level = corners.iter().rev().take_while(|other| end.x - other.x <= near);
            if !level.any(|other| (end.y - other.y).abs() <= near) {
                corners.push(end);
            }
        }
        corners
    }
}

/// How far along each the two meet, if they do or miss by less than `slack`.
#[inline]
fn meeting(first: Segment, second: Segment, slack: f64) -> Option<(f64, f64)> {
    let (along, along_second) = first.line_crossing(second)?;
    let within =
        |share: f64, run: Vector| (share - share.clamp(0.0, 1.0)).powi(2) * run.length_squared() <= slack * slack;
    (within(along, first.run()) && within(along_second, second.run())).then_some((along, along_second))
}
