use super::{Affine, Bezier};
use marquetry_geometry::{Point, Vector};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// A part of the unit circle, seen through `frame`. Angles are radians in that frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EllipticArc {
    pub frame: Affine,
    pub start: f64,
    pub sweep: f64,
}

impl EllipticArc {
    pub fn ellipse(centre: Point, x_radius: f64, y_radius: f64) -> Self {
        Self { frame: Affine { origin: centre, ..Affine::scale(x_radius, y_radius) }, start: 0.0, sweep: TAU }
    }

    /// Counter-clockwise from one angle to the other; all the way round where they are the same.
    pub fn between(self, start: f64, end: f64) -> Self {
        let sweep = (end - start).rem_euclid(TAU);
        Self { start: start.rem_euclid(TAU), sweep: if sweep < 1e-9 { TAU } else { sweep }, ..self }
    }

    /// `None` where the edge is straight.
    pub fn bulging(from: Point, to: Point, bulge: f64) -> Option<Self> {
        (bulge.abs() > 1e-8 && from != to).then(|| {
            let chord = Affine::along(to - from, from);
            let centre = chord.apply(Point::new(0.5, (1.0 - bulge * bulge) / (4.0 * bulge)));
            Self { frame: Affine::along(from - centre, centre), start: 0.0, sweep: 4.0 * bulge.atan() }
        })
    }

    pub fn at(self, angle: f64) -> Point {
        let (sine, cosine) = angle.sin_cos();
        self.frame.apply(Point::new(cosine, sine))
    }

    pub fn is_whole(self) -> bool {
        self.sweep.abs() > TAU - 1e-9
    }

    /// The same arc in a frame that does not mirror, whose x axis is the major axis, or for a circle points along x.
    pub fn principal(self) -> Self {
        let Affine { x, y, origin } = self.frame;
        let sense = self.frame.determinant().signum();
        let angle = if self.frame.keeps_circles() {
            y.x.atan2(x.x)
        } else {
            0.5 * (2.0 * x.dot(y)).atan2(x.length_squared() - y.length_squared())
        };
        let (sine, cosine) = angle.sin_cos();
        let (x, y) = (self.frame.stretch(Vector::new(cosine, sine)), self.frame.stretch(Vector::new(-sine, cosine)));
        Self {
            frame: Affine { x, y: y * sense, origin },
            start: (self.start - angle) * sense,
            sweep: self.sweep * sense,
        }
    }

    /// Conics that each stray at most `tolerance` from their chord and from their tangents.
    ///
    /// They also part where the arc reaches furthest along x or y, so their control points have the arc's own bounds.
    pub fn beziers(self, tolerance: f64) -> Vec<Bezier> {
        let Affine { x, y, .. } = self.frame;
        let (length, sense) = (self.sweep.abs(), self.sweep.signum());
        let extremes = [y.x.atan2(x.x), y.y.atan2(x.y)].map(|angle| ((angle - self.start) * sense).rem_euclid(PI));
        let mut stops: Vec<f64> = extremes.into_iter().flat_map(|stop| [stop, stop + PI]).collect();
        stops.retain(|&stop| stop > 1e-6 && stop < length - 1e-6);
        stops.extend([0.0, length]);
        stops.sort_by(f64::total_cmp);
        let radius = self.principal().frame.x.length();
        let widest = (2.0 * (1.0 + tolerance / radius).recip().acos()).clamp(2e-3, FRAC_PI_2);
        let conics = stops.windows(2).flat_map(|stop| {
            let count = ((stop[1] - stop[0]) / widest - 1e-6).ceil().max(1.0);
            let (first, step) = (self.start + sense * stop[0], sense * (stop[1] - stop[0]) / count);
            (0..count as usize).map(move |index| self.conic(first + step * index as f64, step))
        });
        conics.collect()
    }

    fn conic(self, from: f64, sweep: f64) -> Bezier {
        let weight = (sweep / 2.0).cos();
        let apex = self.frame.origin.towards(self.at(from + sweep / 2.0), weight.recip());
        Bezier::new([(self.at(from), 1.0), (apex, weight), (self.at(from + sweep), 1.0)])
    }
}
