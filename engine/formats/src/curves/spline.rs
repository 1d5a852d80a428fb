use super::Bezier;
use super::bezier::{blend, weighted};
use marquetry_geometry::{Point, Vector};

const HIGHEST_DEGREE: usize = 15;

/// A B-spline, rational if it has weights. Its knots need not be clamped.
#[derive(Clone, Debug)]
pub(crate) struct Spline {
    pub degree: usize,
    pub knots: Vec<f64>,
    pub points: Vec<Point>,
    /// One for each point, or none.
    pub weights: Vec<f64>,
}

impl Spline {
    /// The error completes "the spline …".
    pub fn checked(self) -> Result<Self, String> {
        let (degree, count) = (self.degree, self.points.len());
        if !(1..=HIGHEST_DEGREE).contains(&degree) || count <= degree {
            Err(format!("has degree {degree} and {count} control points"))
        } else if self.knots.len() != count + degree + 1 {
            Err(format!("has {} knots where it needs {}", self.knots.len(), count + degree + 1))
        } else if !self.knots.is_sorted() || self.knots[degree] >= self.knots[count] {
            Err("has knots that do not rise".into())
        } else if ![0, count].contains(&self.weights.len()) || self.weights.iter().any(|&weight| weight <= 0.0) {
            Err("needs a weight above 0 for each control point".into())
        } else {
            Ok(self)
        }
    }

    /// A single Bézier curve.
    pub fn bezier(points: Vec<Point>) -> Self {
        let knots = [0.0, 1.0].into_iter().flat_map(|knot| std::iter::repeat_n(knot, points.len())).collect();
        Self { degree: points.len() - 1, knots, points, weights: Vec::new() }
    }

    /// The smooth cubic through `fit`, by chord length. An end without a tangent has no curvature.
    pub fn through(mut fit: Vec<Point>, tangents: [Option<Vector>; 2], closed: bool) -> Option<Self> {
        fit.extend(fit.first().copied().filter(|_| closed));
        fit.dedup();
        let last = fit.len().checked_sub(1).filter(|&last| last > 0)?;
        let chord = |index: usize| fit[index].distance(fit[index + 1]);
        let slope = |index: usize| (fit[index + 1] - fit[index]) * chord(index).recip();
        let unit = |tangent: Option<Vector>| tangent.filter(|t| t.length() > 0.0).map(|t| t * t.length().recip());
        let mut speeds = vec![Vector::default(); last + 1];
        // The equations are diagonally dominant: each sweep at least halves the error.
        for _ in 0..50 {
            for index in 0..=last {
                speeds[index] = if index == 0 && !closed {
                    unit(tangents[0]).unwrap_or((slope(0) * 3.0 - speeds[1]) * 0.5)
                } else if index == last && !closed {
                    unit(tangents[1]).unwrap_or((slope(last - 1) * 3.0 - speeds[last - 1]) * 0.5)
                } else {
                    let (before, after) = ((index + last - 1) % last, index % last);
                    let pull = (slope(before) * 3.0 - speeds[before]) * chord(after)
                        + (slope(after) * 3.0 - speeds[after + 1]) * chord(before);
                    pull * (0.5 / (chord(before) + chord(after)))
                };
            }
        }
        let (mut points, mut knots, mut length) = (vec![fit[0]], vec![0.0; 4], 0.0);
        for index in 0..last {
            let reach = chord(index) / 3.0;
            points.extend([
                fit[index] + speeds[index] * reach,
                fit[index + 1] - speeds[index + 1] * reach,
                fit[index + 1],
            ]);
            length += chord(index);
            knots.extend([length; 3]);
        }
        knots.push(length);
        Some(Self { degree: 3, knots, points, weights: Vec::new() })
    }

    pub fn reverse(&mut self) {
        let sum = self.knots[0] + self.knots[self.knots.len() - 1];
        self.knots = self.knots.iter().rev().map(|knot| sum - knot).collect();
        self.points.reverse();
        self.weights.reverse();
    }

    pub fn beziers(&self) -> impl DoubleEndedIterator<Item = Bezier> + '_ {
        let spans = (self.degree..self.points.len()).filter(|&span| self.knots[span] < self.knots[span + 1]);
        spans.map(|span| Bezier((0..=self.degree).map(|ends| self.blossom(span, ends)).collect()))
    }

    /// De Boor's scheme, with the span's end as the argument `ends` times and its start the other times.
    fn blossom(&self, span: usize, ends: usize) -> [f64; 3] {
        let first = span - self.degree;
        let control = |index: usize| weighted(self.points[index], self.weights.get(index).copied().unwrap_or(1.0));
        let mut row: Vec<_> = (first..=span).map(control).collect();
        for level in 1..=self.degree {
            let argument = self.knots[span + usize::from(level <= ends)];
            for index in (level..=self.degree).rev() {
                let (low, high) = (self.knots[first + index], self.knots[span + index + 1 - level]);
                row[index] = blend(row[index - 1], row[index], (argument - low) / (high - low));
            }
        }
        row[self.degree]
    }
}
