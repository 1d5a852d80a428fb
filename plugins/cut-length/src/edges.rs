//! The straight edges of parts, and how much of them neighbours share.
//!
//! Only the `MOST_EDGES` longest straight edges of each part count, and no arcs.

use marquetry_sdk::{Bounds, Engine, Placement, Point, Pose, Result, Turn};

/// As a share of a part's perimeter. Shorter edges mostly stand for curves, and would only slow the search.
const SHORTEST_EDGE: f64 = 0.01;
const MOST_EDGES: usize = 24;
/// The sine of the widest angle between edges that may be shared.
const WIDEST_ANGLE: f64 = 1e-3;
/// How far from the spacing a shared edge may be, in the stock's tolerances. Files for machines allow more.
const SLACK: f64 = 10.0;

/// Its part lies to the left of it.
#[derive(Clone, Copy)]
struct Edge {
    from: Point,
    /// Of length one.
    along: Point,
    length: f64,
}

pub struct Placed {
    pub placement: Placement,
    edges: Vec<Edge>,
}

pub struct Edges {
    /// For each part, as it is drawn.
    edges: Vec<Vec<Edge>>,
    pub perimeters: Vec<f64>,
    spacing: f64,
    slack: f64,
}

impl Edge {
    fn to(self) -> Point {
        self.from + self.along * self.length
    }

    fn outwards(self) -> Point {
        Point::new(self.along.y, -self.along.x)
    }

    fn at(self, pose: Pose) -> Self {
        let along = pose.turn().at(0.0, 0.0).apply(self.along);
        match pose.mirror {
            false => Self { from: pose.apply(self.from), along, ..self },
            true => Self { from: pose.apply(self.to()), along: along * -1.0, ..self },
        }
    }

    fn faces(self, other: Self) -> bool {
        self.along.dot(other.along) < 0.0 && self.along.cross(other.along).abs() <= WIDEST_ANGLE
    }
}

impl Edges {
    pub fn new(engine: &Engine) -> Result<Self> {
        let mut all = Vec::new();
        let mut perimeters = Vec::new();
        for part in engine.parts()? {
            let shape = engine.part_shape(part.index)?;
            let perimeter = shape.perimeter()?;
            let mut edges = Vec::new();
            for index in 0..shape.ring_count()? {
                let ring = shape.ring(index)?;
                for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                    let length = from.distance(to);
                    let edge = Edge { from, along: (to - from) * length.recip(), length };
                    edges.extend((length >= SHORTEST_EDGE * perimeter).then_some(edge));
                }
            }
            edges.sort_by(|a, b| b.length.total_cmp(&a.length));
            edges.truncate(MOST_EDGES);
            all.push(edges);
            perimeters.push(perimeter);
        }
        let tolerance = engine.stocks()?.iter().map(|stock| stock.tolerance).fold(f64::INFINITY, f64::min);
        Ok(Self { edges: all, perimeters, spacing: engine.spacing()?, slack: SLACK * tolerance })
    }

    pub fn placed(&self, placement: &Placement) -> Placed {
        let edges = self.edges[placement.part].iter().map(|edge| edge.at(placement.pose));
        Placed { placement: *placement, edges: edges.collect() }
    }

    /// Of one sheet.
    pub fn cut_length(&self, mut parts: Vec<Placed>) -> f64 {
        parts.sort_by(|a, b| a.placement.bounds.left.total_cmp(&b.placement.bounds.left));
        let own_length = |(index, own): (usize, &Placed)| {
            let reach = own.placement.bounds.right + self.spacing + self.slack;
            let later = parts[index + 1..].iter().take_while(|other| other.placement.bounds.left <= reach);
            self.perimeters[own.placement.part] - self.shared(own, later)
        };
        parts.iter().enumerate().map(own_length).sum()
    }

    /// The length along which a part lies at the spacing from the others.
    pub fn shared<'a>(&self, own: &Placed, others: impl IntoIterator<Item = &'a Placed>) -> f64 {
        let near = others.into_iter().filter(|other| self.may_touch(own.placement.bounds, other.placement.bounds));
        let edges = near.flat_map(|other| &other.edges);
        edges.map(|&other| own.edges.iter().map(|&edge| self.overlap(edge, other)).sum::<f64>()).sum()
    }

    pub fn may_touch(&self, a: Bounds, b: Bounds) -> bool {
        let gaps = [a.left - b.right, b.left - a.right, a.bottom - b.top, b.bottom - a.top];
        gaps.into_iter().all(|gap| gap <= self.spacing + self.slack)
    }

    fn overlap(&self, own: Edge, other: Edge) -> f64 {
        let is_at_spacing = |point: Point| ((point - own.from).dot(own.outwards()) - self.spacing).abs() <= self.slack;
        if !own.faces(other) || !is_at_spacing(other.from) || !is_at_spacing(other.to()) {
            return 0.0;
        }
        let [end, start] = [other.from, other.to()].map(|point| (point - own.from).dot(own.along));
        (end.min(own.length) - start.max(0.0)).max(0.0)
    }

    /// The poses at which an edge of the part lies along one of the neighbour's, flush with it at either end.
    pub fn flush_poses(&self, part: usize, turn: Turn, neighbour: &Placed) -> Vec<Pose> {
        let mut poses = Vec::new();
        for own in self.edges[part].iter().map(|edge| edge.at(turn.at(0.0, 0.0))) {
            for other in neighbour.edges.iter().filter(|other| other.faces(own)) {
                let gap = other.outwards() * self.spacing;
                let shifts = [other.from + gap - own.to(), other.to() + gap - own.from];
                poses.extend(shifts.map(|shift| turn.at(shift.x, shift.y)));
            }
        }
        poses
    }
}
