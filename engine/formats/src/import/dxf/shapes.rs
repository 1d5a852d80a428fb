//! The geometry of DXF entities.

use super::records::Record;
use crate::Result;
use crate::curves::{Affine, Curve, EllipticArc, Spline, Vertex};
use marquetry_geometry::{Point, Vector};
use std::f64::consts::TAU;

type Triple = [f64; 3];

fn cross([a, b, c]: Triple, [x, y, z]: Triple) -> Triple {
    [b * z - c * y, c * x - a * z, a * y - b * x]
}

fn unit(vector: Triple) -> Option<Triple> {
    let length = vector.iter().map(|value| value * value).sum::<f64>().sqrt();
    length.is_normal().then(|| vector.map(|value| value / length))
}

fn normal(record: &Record) -> Result<Triple> {
    Ok(unit([record.number(210, 0.0)?, record.number(220, 0.0)?, record.number(230, 1.0)?]).unwrap_or([0.0, 0.0, 1.0]))
}

/// From the entity's object coordinate system to the drawing as seen from above, by the arbitrary axis algorithm.
pub(super) fn object_frame(record: &Record) -> Result<Affine> {
    let (z, elevation) = (normal(record)?, record.number(38, record.number(30, 0.0)?)?);
    let reference = if z[0].abs().max(z[1].abs()) < 1.0 / 64.0 { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] };
    let x = unit(cross(reference, z)).unwrap_or([1.0, 0.0, 0.0]);
    let [x, y, z] = [x, cross(z, x), z].map(|[x, y, _]| Vector::new(x, y));
    Ok(Affine { x, y, origin: (z * elevation).to_point() })
}

/// Whether it does not lie flat, so that it looks shorter from above than it is.
pub(super) fn is_tilted(record: &Record, curves: &[Curve]) -> Result<bool> {
    if record.kind != b"LINE" {
        return Ok(normal(record)?[2].abs() < 0.9999);
    }
    let rise = (record.number(30, 0.0)? - record.number(31, 0.0)?).abs();
    Ok(curves.iter().any(|line| rise > 0.01 * line.start().distance(line.end()) + 1e-6))
}

/// `None` for what is no curve. `vertices` are the records that follow a POLYLINE.
pub(super) fn curves(record: &Record, vertices: &[Record]) -> Result<Option<Vec<Curve>>> {
    let flags = || record.integer(70, 0);
    let circle = || {
        record
            .number(40, 0.0)
            .and_then(|radius| Ok(EllipticArc::ellipse(record.point(10)?, radius.abs(), radius.abs())))
    };
    let (curve, is_in_object_frame) = match record.kind {
        b"LINE" => (Curve::line(record.point(10)?, record.point(11)?), false),
        b"POINT" => (Curve::Polyline { vertices: vec![record.point(10)?.into()], closed: false }, false),
        b"CIRCLE" => (Curve::Arc(circle()?), true),
        b"ARC" => {
            let [start, end] = [record.number(50, 0.0)?, record.number(51, 360.0)?];
            // Equal angles are an arc of no length; 0 and 360 are a whole one.
            let arc = circle()?.between(start.to_radians(), end.to_radians());
            (Curve::Arc(EllipticArc { sweep: if (end - start).abs() < 1e-6 { 0.0 } else { arc.sweep }, ..arc }), true)
        }
        b"ELLIPSE" => (ellipse(record)?, false),
        b"SPLINE" => (Curve::Spline(Box::new(spline(record)?)), false),
        b"LWPOLYLINE" => (Curve::Polyline { vertices: light_vertices(record)?, closed: flags()? & 1 != 0 }, true),
        // Flags 16 and 64 are meshes, and 8 is a polyline in space.
        b"POLYLINE" if flags()? & (16 | 64) == 0 => {
            (Curve::Polyline { vertices: heavy_vertices(vertices)?, closed: flags()? & 1 != 0 }, flags()? & 8 == 0)
        }
        _ => return Ok(None),
    };
    Ok(match &curve {
        Curve::Polyline { vertices, .. } if vertices.is_empty() => None,
        _ if is_in_object_frame => Some(curve.mapped(object_frame(record)?)),
        _ => Some(vec![curve]),
    })
}

fn ellipse(record: &Record) -> Result<Curve> {
    let major = [record.number(11, 1.0)?, record.number(21, 0.0)?, record.number(31, 0.0)?];
    let minor = cross(normal(record)?, major);
    let y = Vector::new(minor[0], minor[1]) * record.number(40, 1.0)?;
    let frame = Affine { x: Vector::new(major[0], major[1]), y, origin: record.point(10)? };
    let (start, end) = (record.number(41, 0.0)?, record.number(42, TAU)?);
    // A full turn is often written with few digits.
    let end = if (end - start - TAU).abs() < 1e-4 { start } else { end };
    Ok(Curve::Arc(EllipticArc { frame, start: 0.0, sweep: TAU }.between(start, end)))
}

fn spline(record: &Record) -> Result<Spline> {
    let points = record.points(10)?;
    if points.is_empty() {
        let tangent = |code| record.value(code).map(|_| record.point(code).map(Point::to_vector)).transpose();
        let fitted = Spline::through(record.points(11)?, [tangent(12)?, tangent(13)?], record.integer(70, 0)? & 1 != 0);
        return fitted.ok_or_else(|| record.error("has neither control points nor two fit points"));
    }
    let (degree, knots, mut weights) =
        (record.integer(71, 3)?.max(0) as usize, record.numbers(40)?, record.numbers(41)?);
    if weights.windows(2).all(|pair| pair[0] == pair[1]) {
        weights.clear();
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

fn heavy_vertices(records: &[Record]) -> Result<Vec<Vertex>> {
    let mut vertices = Vec::with_capacity(records.len());
    for record in records {
        // Flag 16 is the frame of a fitted spline, which is not on the curve.
        if record.integer(70, 0)? & 16 == 0 {
            vertices.push(Vertex { at: record.point(10)?, bulge: record.number(42, 0.0)? });
        }
    }
    Ok(vertices)
}
