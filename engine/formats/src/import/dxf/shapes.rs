//! The geometry of DXF entities.

use super::records::Record;
use super::view::{Triple, View, cross, normal, object_plane, triple, triples};
use crate::Result;
use crate::curves::{Affine, Curve, EllipticArc, Spline, Vertex};
use std::f64::consts::TAU;

/// Points in space that tell whether the entity lies flat.
pub(super) fn extent(record: &Record, vertices: &[Record]) -> Result<Vec<Triple>> {
    match record.kind {
        b"POINT" => Ok(Vec::new()),
        b"LINE" => Ok(vec![triple(record, 10)?, triple(record, 11)?]),
        b"SPLINE" => Ok([triples(record, 10)?, triples(record, 11)?].concat()),
        b"POLYLINE" if record.integer(70, 0)? & 8 != 0 => vertices.iter().map(|vertex| triple(vertex, 10)).collect(),
        b"ELLIPSE" => {
            let centre = triple(record, 10)?;
            let major = triple(record, 11)?;
            let runs = [[0.0; 3], major, cross(normal(record)?, major)];
            Ok(runs.map(|run| [0, 1, 2].map(|axis| centre[axis] + run[axis])).to_vec())
        }
        _ => object_plane(record),
    }
}

/// `None` for what is no curve. `vertices` are the records that follow a POLYLINE.
pub(super) fn curves(record: &Record, vertices: &[Record], view: View) -> Result<Option<Vec<Curve>>> {
    let point = |code| triple(record, code).map(|point| view.point(point));
    let flags = || record.integer(70, 0);
    let circle = || {
        record
            .number(40, 0.0)
            .and_then(|radius| Ok(EllipticArc::ellipse(record.point(10)?, radius.abs(), radius.abs())))
    };
    let (curve, is_in_object_frame) = match record.kind {
        b"LINE" => (Curve::line(point(10)?, point(11)?), false),
        b"POINT" => (Curve::Polyline { vertices: vec![point(10)?.into()], closed: false }, false),
        b"CIRCLE" => (Curve::Arc(circle()?), true),
        b"ARC" => {
            let [start, end] = [record.number(50, 0.0)?, record.number(51, 360.0)?];
            // Equal angles are an arc of no length; 0 and 360 are a whole one.
            let arc = circle()?.between(start.to_radians(), end.to_radians());
            (Curve::Arc(EllipticArc { sweep: if (end - start).abs() < 1e-6 { 0.0 } else { arc.sweep }, ..arc }), true)
        }
        b"ELLIPSE" => (ellipse(record, view)?, false),
        b"SPLINE" => (Curve::Spline(Box::new(spline(record, view)?)), false),
        b"LWPOLYLINE" => (Curve::Polyline { vertices: light_vertices(record)?, closed: flags()? & 1 != 0 }, true),
        // Flags 16 and 64 are meshes, and 8 is a polyline in space.
        b"POLYLINE" if flags()? & (16 | 64) == 0 => {
            let is_flat = flags()? & 8 == 0;
            let vertices = heavy_vertices(vertices, if is_flat { View::TOP } else { view })?;
            (Curve::Polyline { vertices, closed: flags()? & 1 != 0 }, is_flat)
        }
        _ => return Ok(None),
    };
    Ok(match &curve {
        Curve::Polyline { vertices, .. } if vertices.is_empty() => None,
        _ if is_in_object_frame => Some(curve.mapped(view.object_frame(record)?)),
        _ => Some(vec![curve]),
    })
}

fn ellipse(record: &Record, view: View) -> Result<Curve> {
    let major = [record.number(11, 1.0)?, record.number(21, 0.0)?, record.number(31, 0.0)?];
    let minor = cross(normal(record)?, major);
    let y = view.vector(minor) * record.number(40, 1.0)?;
    let frame = Affine { x: view.vector(major), y, origin: view.point(triple(record, 10)?) };
    let (start, end) = (record.number(41, 0.0)?, record.number(42, TAU)?);
    // A full turn is often written with few digits.
    let end = if (end - start - TAU).abs() < 1e-4 { start } else { end };
    Ok(Curve::Arc(EllipticArc { frame, start: 0.0, sweep: TAU }.between(start, end)))
}

fn spline(record: &Record, view: View) -> Result<Spline> {
    let seen = |code| {
        triples(record, code).map(|points| points.into_iter().map(|point| view.point(point)).collect::<Vec<_>>())
    };
    let mut points = seen(10)?;
    let mut knots = record.numbers(40)?;
    let flags = record.integer(70, 0)?;
    if points.is_empty() || knots.is_empty() && seen(11)?.len() > 1 {
        let tangent = |code| record.value(code).map(|_| triple(record, code).map(|run| view.vector(run))).transpose();
        let fitted = Spline::through(seen(11)?, [tangent(12)?, tangent(13)?], flags & 1 != 0);
        return fitted.ok_or_else(|| record.error("has neither control points nor two fit points"));
    }
    let mut degree = record.integer(71, 3)?.max(0) as usize;
    let mut weights = record.numbers(41)?;
    if weights.windows(2).all(|pair| pair[0] == pair[1]) {
        weights.clear();
    }
    // Without knots, they are evenly spaced: around a closed spline, or else from the first point to the last.
    if knots.is_empty() {
        degree = degree.min(points.len() - 1);
        let is_periodic = flags & 3 != 0 && points[0] != points[points.len() - 1];
        if is_periodic && points[..degree] != points[points.len() - degree..] {
            points.extend_from_within(..degree);
            weights.extend_from_within(..degree.min(weights.len()));
        }
        let knot = |index: usize| if is_periodic { index } else { index.clamp(degree, points.len()) } as f64;
        knots = (0..=points.len() + degree).map(knot).collect();
    }
    Spline { degree, knots, points, weights }.checked().map_err(|cause| record.error(cause))
}

fn light_vertices(record: &Record) -> Result<Vec<Vertex>> {
    let mut vertices: Vec<Vertex> = record.points(10)?.into_iter().map(Vertex::from).collect();
    let mut seen = 0_usize;
    for &(code, value) in &record.tags {
        seen += usize::from(code == 10);
        if let (42, Some(last)) = (code, seen.checked_sub(1)) {
            vertices[last].bulge = record.as_number(code, value)?;
        }
    }
    Ok(vertices)
}

fn heavy_vertices(records: &[Record], view: View) -> Result<Vec<Vertex>> {
    let mut vertices = Vec::with_capacity(records.len());
    for record in records {
        // Flag 16 is the frame of a fitted spline, which is not on the curve.
        if record.integer(70, 0)? & 16 == 0 {
            vertices.push(Vertex { at: view.point(triple(record, 10)?), bulge: record.number(42, 0.0)? });
        }
    }
    Ok(vertices)
}
