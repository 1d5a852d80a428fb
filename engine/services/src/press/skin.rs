//! Contacts between two outlines at any angle, with no no-fit polygon: the corners of one are looked up in the other.
//!
//! That is exact only for shallow overlaps, which are all that pressing makes.

use marquetry_geometry::{Bounds, DepthPolygon, Kernel, Point, Segment, Shape, Transform, Vector};

/// An outline, ready for contacts.
pub(crate) struct Skin {
    polygon: DepthPolygon,
    /// The convex corners, and the middles of edges between two tips: equal edges meet with no corner inside.
    probes: Vec<Point>,
    /// Sharp corners, each with its two neighbours. Two tips can cross with neither inside the other.
    tips: Vec<[Point; 3]>,
}

impl Skin {
    pub fn new(shape: &Shape, kernel: Kernel) -> Self {
        let (mut probes, mut tips) = (Vec::new(), Vec::new());
        for ring in shape.rings() {
            let corner = |index: usize| [1, 0, 2].map(|step| ring[(index + step) % ring.len()]);
            let is_convex = |[at, before, after]: [Point; 3]| (at - before).cross(after - at) > 0.0;
            let is_tip = |[at, before, after]: [Point; 3]| {
                let (coming, going) = (at - before, after - at);
                coming.cross(going) > coming.dot(going).max(0.0)
            };
            for (own, next) in (0..ring.len()).map(|index| (corner(index), corner(index + 1))) {
                probes.extend(is_convex(own).then_some(own[0]));
                probes.extend((is_tip(own) && is_tip(next)).then(|| own[0].towards(next[0], 0.5)));
                tips.extend(is_tip(own).then_some(own));
            }
        }
        Self { polygon: DepthPolygon::new(shape, kernel), probes, tips }
    }

    pub fn bounds(&self) -> Bounds {
        self.polygon.bounds()
    }
}

/// What of one skin is near another. Points and vectors are in the other's coordinates.
pub(super) struct Facing<'a> {
    own: &'a Skin,
    other: &'a Skin,
    /// The distance that they keep.
    gap: f64,
    /// Where the own skin lay when `near` and `tips` were chosen.
    chosen_at: Option<Transform>,
    near: Vec<Near>,
    tips: Vec<[&'a [Point; 3]; 2]>,
}

struct Near {
    probe: Point,
    /// It is outside as long as it stays within `free` of this point.
    seen: Point,
    free: f64,
}

impl<'a> Facing<'a> {
    pub fn new(own: &'a Skin, other: &'a Skin, gap: f64) -> Self {
        Self { own, other, gap, chosen_at: None, near: Vec::new(), tips: Vec::new() }
    }

    /// Calls `push` with each point of contact, and the way that the own skin has to go there.
    /// What is further away than `margin` is looked at again only when the two have moved that far.
    #[inline]
    pub fn touch(&mut self, pose: Transform, margin: f64, touch: f64, mut push: impl FnMut(Point, Vector)) {
        let has_moved = |old: Transform| {
            let moved = |corner: Point| (pose.apply(corner) - old.apply(corner)).length_squared() > margin * margin;
            self.own.bounds().corners().into_iter().any(moved)
        };
        if self.chosen_at.is_none_or(has_moved) {
            self.choose(pose, margin, touch);
        }
        for near in &mut self.near {
            let at = pose.apply(near.probe);
            if (at - near.seen).length_squared() >= near.free * near.free {
                let found = self.other.polygon.signed_penetration(at, touch);
                let depth = found.depth + self.gap;
                (near.seen, near.free) = (at, (-depth).max(0.0));
                if depth > 0.0 {
                    push(at, found.exit * depth);
                }
            }
        }
        for &[own, other] in &self.tips {
            let own = own.map(|point| pose.apply(point));
            for [own, other] in [[1, 1], [1, 2], [2, 1], [2, 2]]
                .map(|[first, second]| [Segment::new(own[0], own[first]), Segment::new(other[0], other[second])])
            {
                // The pair is also faced the other way round, which sees to it if the other's tip is the shallower.
                if own.crossing(other).is_some() {
                    let (way, others) = (way_to_line(own.from, other), way_to_line(other.from, own));
                    if way.length_squared() <= others.length_squared() {
                        push(own.from, way);
                    }
                }
            }
        }
    }

    #[cold]
    fn choose(&mut self, pose: Transform, margin: f64, touch: f64) {
        let (other, reach) = (self.other, margin + self.gap);
        let window = other.bounds().grown(reach);
        self.chosen_at = Some(pose);
        self.near.clear();
        for (probe, seen) in self.own.probes.iter().map(|&probe| (probe, pose.apply(probe))) {
            if window.contains(seen) {
                let free = -other.polygon.signed_penetration(seen, touch).depth - self.gap;
                self.near.extend((free < margin).then_some(Near { probe, seen, free: free.max(0.0) }));
            }
        }
        self.tips.clear();
        for (own, at) in self.own.tips.iter().map(|tip| (tip, pose.apply(tip[0]))).filter(|tip| window.contains(tip.1))
        {
            let near = other.tips.iter().filter(|tip| (tip[0] - at).length_squared() < (3.0 * margin).powi(2));
            self.tips.extend(near.map(|other| [own, other]));
        }
    }
}

fn way_to_line(point: Point, line: Segment) -> Vector {
    let normal = line.run().right_normal();
    normal * normal.dot(line.from - point)
}
