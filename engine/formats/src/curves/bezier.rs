use marquetry_geometry::Point;

/// A rational Bézier curve with positive weights. It lies in the hull of its control points.
#[derive(Clone, Debug)]
pub(crate) struct Bezier(pub(super) Vec<Weighted>);

/// `[x·w, y·w, w]`.
pub(super) type Weighted = [f64; 3];

pub(super) fn weighted(point: Point, weight: f64) -> Weighted {
    [point.x * weight, point.y * weight, weight]
}

pub(super) fn blend(from: Weighted, to: Weighted, share: f64) -> Weighted {
    std::array::from_fn(|axis| from[axis] * (1.0 - share) + to[axis] * share)
}

fn projected([x, y, weight]: Weighted) -> Point {
    Point::new(x / weight, y / weight)
}

impl Bezier {
    pub fn new(points: impl IntoIterator<Item = (Point, f64)>) -> Self {
        Self(points.into_iter().map(|(point, weight)| weighted(point, weight)).collect())
    }

    pub fn points(&self) -> impl Iterator<Item = Point> + Clone + '_ {
        self.0.iter().copied().map(projected)
    }

    pub fn start(&self) -> Point {
        projected(self.0[0])
    }

    pub fn end(&self) -> Point {
        projected(self.0[self.0.len() - 1])
    }

    pub fn halves(&self) -> [Self; 2] {
        let (mut first, mut second) = (Vec::with_capacity(self.0.len()), self.0.clone());
        for left in (0..second.len()).rev() {
            first.push(second[0]);
            for index in 0..left {
                second[index] = blend(second[index], second[index + 1], 0.5);
            }
        }
        [Self(first), Self(second)]
    }

    /// Plain cubics within about `tolerance`; a single exact one where the curve is itself a cubic or less.
    pub fn cubics(&self, tolerance: f64) -> Vec<[Point; 4]> {
        let mut cubics = Vec::new();
        self.add_cubics(tolerance, 8, &mut cubics);
        cubics
    }

    fn add_cubics(&self, tolerance: f64, splits_left: u32, cubics: &mut Vec<[Point; 4]>) {
        let degree = self.0.len() - 1;
        let handle = |end: usize, next: usize| {
            let reach = degree as f64 / 3.0 * self.0[next][2] / self.0[end][2];
            projected(self.0[end]).towards(projected(self.0[next]), reach)
        };
        let cubic = [self.start(), handle(0, 1), handle(degree, degree - 1), self.end()];
        let (own, fitted) = (self.halves(), Self::new(cubic.map(|point| (point, 1.0))).halves());
        let quarters = |halves: &[Self; 2]| [halves[0].halves()[0].end(), halves[0].end(), halves[1].halves()[0].end()];
        let strays = quarters(&own).into_iter().zip(quarters(&fitted)).any(|(a, b)| a.distance(b) > tolerance);
        if strays && splits_left > 0 {
            own.iter().for_each(|half| half.add_cubics(tolerance, splits_left - 1, cubics));
        } else {
            cubics.push(cubic);
        }
    }
}
