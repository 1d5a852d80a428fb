use crate::{Bounds, Point, Segment, Transform, Vector, convex_hull};
use std::f64::consts::{PI, TAU};

/// A closed chain of points; the last joins the first.
pub type Ring = Vec<Point>;

/// A region of the plane, in any number of pieces and with any number of holes.
///
/// Outlines run counter-clockwise, each followed by its holes, which run clockwise.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape {
    pub(crate) rings: Vec<Ring>,
}

/// Positive for a counter-clockwise ring.
pub fn signed_area(ring: &[Point]) -> f64 {
    let Some(&first) = ring.first() else { return 0.0 };
    ring.windows(2).map(|pair| (pair[0] - first).cross(pair[1] - first)).sum::<f64>() / 2.0
}

pub fn ring_edges(ring: &[Point]) -> impl Iterator<Item = Segment> + Clone + '_ {
    (0..ring.len()).map(|index| Segment::new(ring[index], *ring.get(index + 1).unwrap_or(&ring[0])))
}

impl Shape {
    /// One piece, from rings that do not cross. They may run either way and repeat points.
    pub fn new(outline: Ring, holes: impl IntoIterator<Item = Ring>) -> Self {
        let Some(outline) = tidied(outline, true) else { return Self::default() };
        Self { rings: [outline].into_iter().chain(holes.into_iter().filter_map(|hole| tidied(hole, false))).collect() }
    }

    #[doc(hidden)]
    pub fn rectangle(bounds: Bounds) -> Self {
        Self::new(bounds.corners().to_vec(), [])
    }

    /// A polygon about the origin that contains the circle, touches it on both axes, and strays at most `tolerance`.
    pub fn circle(radius: f64, tolerance: f64) -> Self {
        let sides = ((PI / (radius / (radius + tolerance)).acos()).ceil() as usize).clamp(8, 4096).next_multiple_of(4);
        let reach = radius / (PI / sides as f64).cos();
        let corner = |index: usize| {
            let (sine, cosine) = ((index as f64 + 0.5) * TAU / sides as f64).sin_cos();
            Point::new((reach * cosine).clamp(-radius, radius), (reach * sine).clamp(-radius, radius))
        };
        Self::new((0..sides).map(corner).collect(), [])
    }

    pub fn rings(&self) -> &[Ring] {
        &self.rings
    }

    /// The outline of the first piece.
    pub fn outline(&self) -> &[Point] {
        self.rings.first().map_or(&[], Vec::as_slice)
    }

    pub fn holes(&self) -> impl Iterator<Item = &Ring> {
        self.rings.iter().filter(|ring| signed_area(ring) < 0.0)
    }

    /// Each outline with its holes.
    pub fn pieces(&self) -> Vec<Shape> {
        self.rings.chunk_by(|_, next| signed_area(next) < 0.0).map(|rings| Self { rings: rings.to_vec() }).collect()
    }

    /// From shapes that do not overlap.
    #[doc(hidden)]
    pub fn of_pieces(pieces: impl IntoIterator<Item = Self>) -> Self {
        Self { rings: pieces.into_iter().flat_map(|piece| piece.rings).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.rings.is_empty()
    }

    pub fn points(&self) -> impl Iterator<Item = Point> + Clone + '_ {
        self.rings.iter().flatten().copied()
    }

    #[doc(hidden)]
    pub fn edges(&self) -> impl Iterator<Item = Segment> + Clone + '_ {
        self.rings.iter().flat_map(|ring| ring_edges(ring))
    }

    pub fn area(&self) -> f64 {
        self.rings.iter().map(|ring| signed_area(ring)).sum()
    }

    pub fn perimeter(&self) -> f64 {
        self.edges().map(|edge| edge.run().length()).sum()
    }

    #[doc(hidden)]
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.points())
    }

    /// The centre of mass.
    pub fn centroid(&self) -> Point {
        let centre = self.bounds().centre();
        let moment = self.edges().fold(Vector::default(), |sum, edge| {
            let (from, to) = (edge.from - centre, edge.to - centre);
            sum + (from + to) * from.cross(to)
        });
        centre + moment * (6.0 * self.area()).recip()
    }

    pub fn hull(&self) -> Self {
        Self::new(convex_hull(self.points()), [])
    }

    /// Whether this is an axis-aligned rectangle, up to rounding.
    #[doc(hidden)]
    pub fn is_rectangle(&self) -> bool {
        self.rings.len() == 1 && self.area() >= self.bounds().area() * (1.0 - 1e-12)
    }

    /// Points on the boundary may count as either side.
    // `geo` needs a copy of the rings, with which it takes 2.2 times as long for 24 corners, and 1.2 times for 200.
    pub fn contains(&self, point: Point) -> bool {
        self.edges().filter(|edge| edge.crosses_ray(point)).count() % 2 == 1
    }

    pub fn distance_to_boundary(&self, point: Point) -> f64 {
        self.edges().map(|edge| (edge.nearest(point) - point).length_squared()).fold(f64::INFINITY, f64::min).sqrt()
    }

    #[doc(hidden)]
    pub fn transformed(&self, transform: Transform) -> Self {
        let mut moved = self.mapped(|point| transform.apply(point));
        if transform.mirror {
            moved.rings.iter_mut().for_each(|ring| ring.reverse());
        }
        moved
    }

    #[doc(hidden)]
    pub fn shifted(&self, by: Vector) -> Self {
        self.mapped(|point| point + by)
    }

    /// Scaled about the origin.
    pub fn scaled(&self, factor: f64) -> Self {
        self.mapped(|point| (point.to_vector() * factor).to_point())
    }

    /// The same, with every hole filled that `keep` turns down.
    #[doc(hidden)]
    pub fn retaining_holes(&self, mut keep: impl FnMut(&Ring) -> bool) -> Self {
        let mut rings = self.rings.clone();
        rings.retain(|ring| signed_area(ring) > 0.0 || keep(ring));
        let may_hold_islands = rings.len() < self.rings.len() && self.pieces().len() > 1;
        if may_hold_islands { Self::from_winding(&rings) } else { Self { rings } }
    }

    fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        Self { rings: self.rings.iter().map(|ring| ring.iter().map(|&point| map(point)).collect()).collect() }
    }
}

/// Without repeated points, collinear points and spikes, and wound as asked; `None` if no area is left.
fn tidied(ring: Ring, counter_clockwise: bool) -> Option<Ring> {
    let straight = |a: Point, b: Point, c: Point| (b - a).cross(c - b) == 0.0;
    let mut kept = Ring::with_capacity(ring.len());
    for point in ring {
        while let [.., before, last] = kept[..]
            && straight(before, last, point)
        {
            kept.pop();
        }
        if kept.last() != Some(&point) {
            kept.push(point);
        }
    }
    let mut start = 0;
    while let [first, second, .., last] = kept[start..] {
        if straight(kept[kept.len() - 2], last, first) {
            kept.pop();
        } else if straight(last, first, second) {
            start += 1;
        } else {
            break;
        }
    }
    kept.drain(..start);
    let area = signed_area(&kept);
    if (area > 0.0) != counter_clockwise {
        kept.reverse();
    }
    (kept.len() >= 3 && area != 0.0).then_some(kept)
}
