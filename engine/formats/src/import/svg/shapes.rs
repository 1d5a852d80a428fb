//! SVG shapes and path data as curves, with arcs kept as arcs.

use super::viewport::Viewport;
use crate::Result;
use crate::curves::{Affine, Curve, EllipticArc, Spline};
use crate::import::xml::Element;
use marquetry_geometry::{Point, Vector};
use svgtypes::{NumberListParser, PathParser, PathSegment};

/// Collects subpaths.
#[derive(Default)]
struct Tracer {
    done: Vec<Vec<Curve>>,
    curves: Vec<Curve>,
    start: Point,
    at: Point,
}

/// The subpaths of a shape in its user units; `None` if the element is no shape.
pub(super) fn subpaths(element: Element, viewport: Viewport) -> Result<Option<Vec<Vec<Curve>>>> {
    let length = |name| Ok(viewport.length(element, name)?.filter(|&length| length >= 0.0));
    let radii = || -> Result<Vector> {
        let (x, y) = (length("rx")?, length("ry")?);
        Ok(Vector::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0)))
    };
    let mut tracer = Tracer::default();
    match element.name() {
        "circle" | "ellipse" => {
            let radius = length("r")?.unwrap_or(0.0);
            let radii = if element.name() == "circle" { Vector::new(radius, radius) } else { radii()? };
            let whole = EllipticArc::ellipse(viewport.point(element, ["cx", "cy"])?, radii.x, radii.y);
            tracer.curves.extend((radii.x * radii.y > 0.0).then_some(Curve::Arc(whole)));
        }
        "rect" => {
            let size = Vector::new(length("width")?.unwrap_or(0.0), length("height")?.unwrap_or(0.0));
            tracer.rectangle(viewport.point(element, ["x", "y"])?, size, radii()?);
        }
        "line" => {
            tracer.move_to(viewport.point(element, ["x1", "y1"])?);
            tracer.line_to(viewport.point(element, ["x2", "y2"])?);
        }
        "polyline" | "polygon" => {
            let numbers = NumberListParser::from(element.attribute("points").unwrap_or_default().trim());
            let numbers = numbers.collect::<Result<Vec<f64>, _>>().ok().filter(|numbers| numbers.len() % 2 == 0);
            let numbers = numbers.ok_or_else(|| element.invalid("points", "pairs of numbers"))?;
            let mut points = numbers.as_chunks().0.iter().copied().map(Point::from);
            tracer.move_to(points.next().unwrap_or_default());
            points.for_each(|point| tracer.line_to(point));
            if element.name() == "polygon" {
                tracer.close();
            }
        }
        "path" => tracer
            .path(element.attribute("d").unwrap_or_default())
            .map_err(|error| element.invalid("d", format!("path data: {error}")))?,
        _ => return Ok(None),
    }
    tracer.move_to(Point::ORIGIN);
    Ok(Some(tracer.done))
}

impl Tracer {
    fn move_to(&mut self, point: Point) {
        if !self.curves.is_empty() {
            self.done.push(std::mem::take(&mut self.curves));
        }
        (self.start, self.at) = (point, point);
    }

    fn line_to(&mut self, point: Point) {
        match self.curves.last_mut() {
            _ if point == self.at => {}
            Some(Curve::Polyline { vertices, .. }) => vertices.push(point.into()),
            _ => self.curves.push(Curve::line(self.at, point)),
        }
        self.at = point;
    }

    fn close(&mut self) {
        // Relative coordinates come back to the start only up to rounding.
        if self.at.distance(self.start) > 1e-12 * self.start.to_vector().length().max(1.0) {
            self.line_to(self.start);
        }
        if let [Curve::Polyline { vertices, closed }] = &mut self.curves[..] {
            vertices.pop();
            *closed = true;
        }
        self.move_to(self.start);
    }

    fn bezier_to(&mut self, points: &[Point]) {
        self.curves.push(Curve::Spline(Box::new(Spline::bezier([&[self.at], points].concat()))));
        self.at = points[points.len() - 1];
    }

    fn arc_to(&mut self, to: Point, radii: Vector, degrees: f64, large_arc: bool, sweep: bool) {
        let [from, end] = [self.at, to].map(|point| kurbo::Point::new(point.x, point.y));
        let radii = kurbo::Vec2::new(radii.x, radii.y);
        let written = kurbo::SvgArc { from, to: end, radii, x_rotation: degrees.to_radians(), large_arc, sweep };
        let is_finite = [from.x, from.y, to.x, to.y, radii.x, radii.y].iter().all(|value| value.abs() < 1e30);
        let Some(arc) = is_finite.then(|| kurbo::Arc::from_svg_arc(&written)).flatten() else {
            return self.line_to(to);
        };
        let frame = Affine::scale(arc.radii.x, arc.radii.y).then(Affine::turn(degrees));
        let frame = Affine { origin: Point::new(arc.center.x, arc.center.y), ..frame };
        self.curves.push(Curve::Arc(EllipticArc { frame, start: arc.start_angle, sweep: arc.sweep_angle }));
        self.at = to;
    }

    fn rectangle(&mut self, corner: Point, size: Vector, radii: Vector) {
        if size.x * size.y <= 0.0 {
            return;
        }
        let rounding = if radii.x * radii.y > 0.0 {
            Vector::new(radii.x.min(size.x / 2.0), radii.y.min(size.y / 2.0))
        } else {
            Vector::default()
        };
        let (Vector { x: width, y: height }, Vector { x, y }) = (size, rounding);
        let sides = [
            [[width - x, 0.0], [width, y]],
            [[width, height - y], [width - x, height]],
            [[x, height], [0.0, height - y]],
            [[0.0, y], [x, 0.0]],
        ];
        self.move_to(corner + Vector::new(x, 0.0));
        for [straight, round] in sides.map(|side| side.map(|[x, y]| corner + Vector::new(x, y))) {
            self.line_to(straight);
            self.arc_to(round, rounding, 0.0, false, true);
        }
        self.close();
    }

    fn path(&mut self, data: &str) -> Result<(), svgtypes::Error> {
        // The last control point and the degree of its curve, for the smooth commands.
        let mut handle: Option<(Point, usize)> = None;
        for segment in PathParser::from(data) {
            let (segment, at, last) = (segment?, self.at, handle.take());
            let point = |abs: bool, x: f64, y: f64| if abs { Point::new(x, y) } else { at + Vector::new(x, y) };
            let smooth = |degree: usize| last.filter(|last| last.1 == degree).map_or(at, |last| at + (at - last.0));
            let mut curve = |tracer: &mut Self, points: &[Point]| {
                handle = Some((points[points.len() - 2], points.len()));
                tracer.bezier_to(points);
            };
            match segment {
                PathSegment::MoveTo { abs, x, y } => self.move_to(point(abs, x, y)),
                PathSegment::LineTo { abs, x, y } => self.line_to(point(abs, x, y)),
                PathSegment::HorizontalLineTo { abs, x } => self.line_to(Point { y: at.y, ..point(abs, x, 0.0) }),
                PathSegment::VerticalLineTo { abs, y } => self.line_to(Point { x: at.x, ..point(abs, 0.0, y) }),
                PathSegment::CurveTo { abs, x1, y1, x2, y2, x, y } => {
                    curve(self, &[point(abs, x1, y1), point(abs, x2, y2), point(abs, x, y)])
                }
                PathSegment::SmoothCurveTo { abs, x2, y2, x, y } => {
                    curve(self, &[smooth(3), point(abs, x2, y2), point(abs, x, y)])
                }
                PathSegment::Quadratic { abs, x1, y1, x, y } => curve(self, &[point(abs, x1, y1), point(abs, x, y)]),
                PathSegment::SmoothQuadratic { abs, x, y } => curve(self, &[smooth(2), point(abs, x, y)]),
                PathSegment::EllipticalArc { abs, rx, ry, x_axis_rotation, large_arc, sweep, x, y } => {
                    self.arc_to(point(abs, x, y), Vector::new(rx, ry), x_axis_rotation, large_arc, sweep);
                }
                PathSegment::ClosePath { .. } => self.close(),
            }
        }
        Ok(())
    }
}
