use crate::kernels::{EdgeList, Lanes, Task};
use crate::{Bounds, Kernel, Point, Segment, Shape, Vector};

/// How far `f32` may misplace an edge, as a share of the polygon's longer side.
const NOISE: f64 = 1e-7;

/// A polygon that tells quickly how deep inside a point lies.
#[derive(Clone, Debug)]
pub struct DepthPolygon {
    /// Centred, and scaled to a longer side of 1.
    fast: EdgeList,
    centre: Point,
    scale: f64,
    /// Each ring with its first point repeated, so that edge `n` runs from point `n` to point `n + 1`.
    points: Box<[Point]>,
    ring_ends: Box<[u32]>,
    bounds: Bounds,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Penetration {
    /// The distance to the nearest edge.
    pub depth: f64,
    /// The unit vector towards it.
    pub exit: Vector,
}

impl Penetration {
    /// Nowhere near.
    pub const FAR: Self = Self { depth: f64::NEG_INFINITY, exit: Vector::new(0.0, 0.0) };
}

/// Numbered questions of how deep a point lies in a polygon. Each method should be `#[inline(always)]`.
pub trait DepthQuestions {
    fn question(&mut self, number: u32) -> (&DepthPolygon, Point);

    /// Comes for every point that is more than `touch` deep, and for some that are not.
    fn answer(&mut self, number: u32, penetration: Penetration, is_deep: bool);
}

/// Whether a point is inside is a guess that processors often get wrong. So this first sorts out the points that are,
/// and then measures them, both without such a guess.
struct Asking<'a, Q> {
    questions: Q,
    numbers: &'a mut [u32],
    touch: f64,
}

impl<Q: DepthQuestions> Task for Asking<'_, Q> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self { mut questions, numbers, touch } = self;
        let mut kept = 0;
        for place in 0..numbers.len() {
            let number = numbers[place];
            let (polygon, point) = questions.question(number);
            numbers[kept] = number;
            kept += usize::from(polygon.fast.contains(lanes, polygon.scaled(point)) | polygon.is_noisy(touch));
        }
        for &number in &numbers[..kept] {
            let (polygon, point) = questions.question(number);
            if polygon.is_noisy(touch) {
                if let Some(penetration) = polygon.penetration(point, touch) {
                    questions.answer(number, penetration, true);
                }
            } else if let Some(way) = polygon.way_to(polygon.fast.nearest(lanes, polygon.scaled(point)), point) {
                let depth = way.length();
                questions.answer(number, Penetration { depth, exit: way * depth.recip() }, depth > touch);
            }
        }
    }
}

impl DepthPolygon {
    /// [`DepthPolygon::penetration`] for many points and polygons, which must all be made for this kernel.
    /// It overwrites `numbers`.
    #[inline]
    pub fn penetrations(kernel: Kernel, questions: impl DepthQuestions, numbers: &mut [u32], touch: f64) {
        kernel.run(Asking { questions, numbers, touch });
    }

    pub fn new(shape: &Shape, kernel: Kernel) -> Self {
        let bounds = if shape.is_empty() { Bounds::new(0.0, 0.0, 1.0, 1.0) } else { shape.bounds() };
        let (centre, scale) = (bounds.centre(), bounds.longer_side().recip());
        let (mut points, mut ring_ends, mut edges) = (Vec::new(), Vec::new(), Vec::new());
        let scaled = |point: Point| ((point - centre) * scale).to_point();
        for ring in shape.rings() {
            edges.resize(points.len(), None);
            edges.extend(crate::ring_edges(ring).map(|edge| Some(Segment::new(scaled(edge.from), scaled(edge.to)))));
            points.extend(ring.iter().chain(&ring[..1]));
            ring_ends.push(points.len() as u32);
        }
        Self {
            fast: EdgeList::new(kernel, &edges),
            centre,
            scale,
            points: points.into(),
            ring_ends: ring_ends.into(),
            bounds,
        }
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.fast.bytes() + size_of_val(&*self.points)
    }

    /// Each ring, with its first point repeated at the end.
    pub fn rings(&self) -> impl Iterator<Item = &[Point]> {
        let starts = [0].into_iter().chain(self.ring_ends.iter().copied());
        starts.zip(&self.ring_ends).map(|(start, &end)| &self.points[start as usize..end as usize])
    }

    /// `None` for a point that is outside, or at most `touch` deep.
    #[inline(always)]
    pub fn penetration(&self, point: Point, touch: f64) -> Option<Penetration> {
        let (inside, way) = self.locate(point, touch, false)?;
        let square = way.length_squared();
        (inside && square > touch * touch).then(|| {
            let depth = square.sqrt();
            Penetration { depth, exit: way * depth.recip() }
        })
    }

    /// For any point: outside, the depth is negative and the exit leads further away.
    /// The side may be mistaken within `touch` of an edge.
    #[inline(always)]
    pub fn signed_penetration(&self, point: Point, touch: f64) -> Penetration {
        self.locate(point, touch, true).map_or(Penetration::FAR, |(inside, way)| {
            let depth = way.length().max(f64::MIN_POSITIVE) * if inside { 1.0 } else { -1.0 };
            Penetration { depth, exit: way * depth.recip() }
        })
    }

    /// Whether the point is inside, and the way to the nearest edge. For a point outside, sure only if `always`.
    #[inline(always)]
    fn locate(&self, point: Point, touch: f64, always: bool) -> Option<(bool, Vector)> {
        let noisy = self.is_noisy(touch);
        let (inside, edge) = self.fast.locate(((point - self.centre) * self.scale).to_point(), noisy || always)?;
        let way = self.way_to(edge, point)?;
        Some(if noisy && way.length() * self.scale < 4.0 * NOISE { self.locate_exactly(point) } else { (inside, way) })
    }

    /// Whether `f32` is too coarse to tell touching from overlapping.
    #[inline(always)]
    fn is_noisy(&self, touch: f64) -> bool {
        touch * self.scale < NOISE
    }

    #[inline(always)]
    fn scaled(&self, point: Point) -> [f32; 2] {
        let offset = (point - self.centre) * self.scale;
        [offset.x as f32, offset.y as f32]
    }

    #[inline(always)]
    fn way_to(&self, edge: usize, point: Point) -> Option<Vector> {
        let &[from, to] = self.points.get(edge..)?.first_chunk()?;
        Some(Segment::new(from, to).nearest(point) - point)
    }

    /// The depth of a point, to about a ten-millionth of the polygon's size; zero outside.
    #[inline]
    pub(crate) fn rough_depth(&self, point: Point) -> f64 {
        let located = self.fast.locate(((point - self.centre) * self.scale).to_point(), false);
        located.map_or(0.0, |(_, edge)| {
            Segment::new(self.points[edge], self.points[edge + 1]).nearest(point).distance(point)
        })
    }

    #[cold]
    fn locate_exactly(&self, point: Point) -> (bool, Vector) {
        let (mut inside, mut way) = (false, Vector::new(f64::INFINITY, 0.0));
        for edge in self.rings().flat_map(|ring| ring.windows(2)).map(|pair| Segment::new(pair[0], pair[1])) {
            inside ^= edge.crosses_ray(point);
            let to_edge = edge.nearest(point) - point;
            if to_edge.length_squared() < way.length_squared() {
                way = to_edge;
            }
        }
        (inside, way)
    }
}
