//! One unbroken run of the tool.

use crate::curves::{Affine, Curve, Span, sketch};
use crate::drawing::{LineRole, Path, curves_of};
use marquetry_geometry::Point;

/// Paths of one role, each starting where the last one ends. Never empty.
#[derive(Clone, Debug)]
pub(crate) struct Pass(pub Vec<Path>);

impl Pass {
    /// Other curves, drawn like `model`.
    pub(super) fn like(model: &Path, curves: Vec<Curve>) -> Self {
        Self(vec![Path { role: model.role, ..Path::of_curves(curves, &model.pen) }])
    }

    pub fn role(&self) -> LineRole {
        self.0[0].role
    }

    /// It is, or is left of, an outline or a hole.
    pub fn is_contour(&self) -> bool {
        matches!(self.role(), LineRole::Outline | LineRole::Hole)
    }

    pub fn curves(&self) -> impl Iterator<Item = &Curve> + Clone {
        curves_of(&self.0)
    }

    pub fn start(&self) -> Point {
        self.0[0].start()
    }

    pub fn end(&self) -> Point {
        self.0[self.0.len() - 1].end()
    }

    /// A contour's ends may differ by the rounding of its drawing.
    pub fn is_closed(&self) -> bool {
        let gap = self.start().distance(self.end());
        gap == 0.0 || gap <= 1e-7 * self.length()
    }

    /// Stands for the pass while its start is not chosen.
    pub(super) fn middle(&self) -> Point {
        self.start().towards(self.end(), 0.5)
    }

    fn length(&self) -> f64 {
        self.curves().map(length).sum()
    }

    /// Nothing for a line that does not cut through.
    pub(super) fn cut_length(&self) -> f64 {
        if self.is_contour() || self.role() == LineRole::Slit { self.length() } else { 0.0 }
    }

    pub(super) fn mapped(&self, map: Affine) -> Self {
        Self(self.0.iter().map(|path| path.mapped(map)).collect())
    }

    /// Starts where the way from `position`, and on to `next`, is shortest. A closed pass keeps its direction, and
    /// starts only where it has a corner or a joint, so that its curves stay as they were drawn.
    pub(super) fn start_between(&mut self, position: Point, next: Option<Point>) {
        // The next start is only known roughly, so it counts for less.
        let travel =
            |start: Point, end: Point| position.distance(start) + next.map_or(0.0, |next| 0.5 * end.distance(next));
        let nearest = |points: &mut dyn Iterator<Item = Point>| {
            let rated = points.map(|point| travel(point, point)).enumerate();
            rated.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
        };
        if !self.is_closed() {
            if travel(self.end(), self.start()) < travel(self.start(), self.end()) {
                self.0.reverse();
                self.0.iter_mut().for_each(Path::reverse);
            }
        } else if let [path] = &mut self.0[..] {
            if let [Curve::Polyline { vertices, closed: true }] = &mut path.curves[..] {
                let first = nearest(&mut vertices.iter().map(|vertex| vertex.at));
                vertices.rotate_left(first);
            } else {
                let first = nearest(&mut path.curves.iter().map(Curve::start));
                path.curves.rotate_left(first);
            }
        } else {
            let first = nearest(&mut self.0.iter().map(Path::start));
            self.0.rotate_left(first);
        }
    }
}

pub(super) fn length(curve: &Curve) -> f64 {
    let exact = |span: Span| match span {
        Span::Line(from, to) => Some(from.distance(to)),
        Span::Arc(arc) if arc.frame.keeps_circles() => Some(arc.sweep.abs() * arc.frame.x.length()),
        _ => None,
    };
    let sketched = || sketch([curve]).windows(2).map(|ends| ends[0].distance(ends[1])).sum();
    curve.spans().into_iter().map(exact).sum::<Option<f64>>().unwrap_or_else(sketched)
}
