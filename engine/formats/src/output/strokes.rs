//! Curves as the pen moves of SVG and PDF.
//!
//! Both formats have only plain cubics, so rational splines and those above degree 3 are approximated. In SVG they
//! deviate by less than a ten-millionth of the picture's size.

use crate::curves::{Curve, EllipticArc, Span};
use marquetry_geometry::Point;

pub(super) enum Stroke {
    Move(Point),
    Line(Point),
    /// In its principal frame, and of at most a third of a turn: the ends of a half turn fix its centre poorly.
    Arc(EllipticArc),
    Cubic([Point; 3]),
    Close,
}

/// One subpath. Splines that are not plain cubics, and arcs unless `keeps_arcs`, become cubics within `tolerance`.
pub(super) fn strokes(curves: &[Curve], keeps_arcs: bool, tolerance: f64) -> Vec<Stroke> {
    let (Some(first), Some(last)) = (curves.first(), curves.last()) else { return Vec::new() };
    let mut strokes = vec![Stroke::Move(first.start())];
    let cubic = |[_, first, second, end]: [Point; 4]| Stroke::Cubic([first, second, end]);
    for span in curves.iter().flat_map(Curve::spans) {
        match span {
            Span::Line(_, to) => strokes.push(Stroke::Line(to)),
            Span::Arc(arc) if keeps_arcs => {
                let (arc, count) = (arc.principal(), (arc.sweep.abs() / 2.1).ceil());
                let part = |index| EllipticArc {
                    start: arc.start + arc.sweep * f64::from(index) / count,
                    sweep: arc.sweep / count,
                    ..arc
                };
                strokes.extend((0..count as u8).map(part).map(Stroke::Arc));
            }
            Span::Arc(arc) => {
                strokes.extend(arc.beziers(f64::INFINITY).iter().flat_map(|conic| conic.cubics(tolerance)).map(cubic))
            }
            Span::Bezier(bezier) => strokes.extend(bezier.cubics(tolerance).into_iter().map(cubic)),
        }
    }
    if strokes.len() == 1 {
        // A point shows as a dot under a round cap.
        strokes.push(Stroke::Line(first.start()));
    } else if first.start().distance(last.end()) <= tolerance {
        strokes.pop_if(|stroke| matches!(stroke, Stroke::Line(_)));
        strokes.push(Stroke::Close);
    }
    strokes
}
