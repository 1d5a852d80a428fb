//! Notches and drill holes. The file gives each as a point with its measures.

use super::super::blocks::Block;
use super::super::records::Record;
use super::{BOUNDARY, MIRROR_LINE, role};
use crate::Result;
use crate::curves::{Affine, Curve, EllipticArc, Vertex, sketch};
use crate::drawing::{LineRole, Path, Pen, Role};
use crate::import::Import;
use marquetry_geometry::{Point, Segment, Vector};
use std::collections::HashMap;
use std::sync::Arc;

/// A notch or a drill hole.
#[derive(Clone)]
pub(in super::super) struct Notch {
    at: Point,
    pen: Arc<Pen>,
    /// For a drill hole, its diameter. Below 0, the notch stands out from the piece.
    depth: f64,
    width: f64,
    /// In degrees. `None` is square to the boundary.
    angle: Option<f64>,
}

impl Notch {
    /// `None` unless it is a point on one of their layers.
    pub fn read(record: &Record, pen: &Arc<Pen>) -> Result<Option<Self>> {
        if record.kind != b"POINT" || !matches!(role(&pen.layer), Role::Mark(LineRole::Notch | LineRole::Drill)) {
            return Ok(None);
        }
        Ok(Some(Self {
            at: record.point(10)?,
            pen: pen.clone(),
            depth: record.number(30, 0.0)?,
            width: record.number(39, 0.0)?.abs(),
            angle: record.value(50).map(|_| record.number(50, 0.0)).transpose()?,
        }))
    }

    fn is_drill(&self) -> bool {
        role(&self.pen.layer) == Role::Mark(LineRole::Drill)
    }

    fn curves(&self, boundary: &[Segment]) -> Vec<Curve> {
        let depth = self.depth.abs();
        let line = |points: &[[f64; 2]]| Curve::Polyline {
            vertices: points.iter().map(|&point| Vertex::from(Point::from(point))).collect(),
            closed: false,
        };
        if depth == 0.0 {
            return vec![line(&[[self.at.x, self.at.y]])];
        }
        if self.is_drill() {
            return vec![Curve::Arc(EllipticArc::ellipse(self.at, depth / 2.0, depth / 2.0))];
        }
        let half = self.width / 2.0;
        // With x into the piece.
        let drawn = match self.pen.layer.as_str() {
            _ if half == 0.0 => line(&[[0.0, 0.0], [depth, 0.0]]),
            "80" => line(&[[0.0, 0.0], [depth, 0.0], [depth, half], [depth, -half]]),
            "81" => line(&[[0.0, half], [depth, half], [depth, -half], [0.0, -half]]),
            "82" => line(&[[0.0, 0.0], [depth, 0.0], [0.0, self.width]]),
            "83" => {
                let radius = half.min(depth);
                let corners = [[0.0, half], [depth - radius, half], [depth - radius, -half], [0.0, -half]];
                let mut vertices = corners.map(|corner| Vertex::from(Point::from(corner)));
                vertices[1].bulge = -radius / half;
                Curve::Polyline { vertices: vertices.to_vec(), closed: false }
            }
            _ => line(&[[0.0, half], [depth, 0.0], [0.0, -half]]),
        };
        drawn.mapped(Affine::along(self.inward(boundary), self.at))
    }

    /// Programs differ on which way along the notch its angle points.
    fn inward(&self, boundary: &[Segment]) -> Vector {
        let distance = |edge: &Segment| edge.nearest(self.at).distance(self.at);
        let nearest = boundary.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let square = nearest.map(|edge| edge.run().right_normal());
        let along = self.angle.map(|angle| Affine::turn(angle).x).or(square).unwrap_or(Vector::new(1.0, 0.0));
        let is_inside = |point: Point| boundary.iter().filter(|edge| edge.crosses_ray(point)).count() % 2 == 1;
        let step = along * (self.depth.abs() / 2.0);
        if !is_inside(self.at + step) && is_inside(self.at + -step) { -along } else { along }
    }
}

/// Replaces the points of each piece's notches and drill holes with their true lines.
pub(super) fn draw(pieces: &mut [&mut Block], import: &mut Import) {
    grade(pieces);
    let mut has_outward = false;
    for block in pieces.iter_mut().filter(|block| !block.notches.is_empty()) {
        let boundary = boundary(block);
        let is_point =
            |path: &Path| matches!(&path.curves[..], [Curve::Polyline { vertices, .. }] if vertices.len() == 1);
        let is_stand_in = |path: &Path| {
            is_point(path) && matches!(role(&path.pen.layer), Role::Mark(LineRole::Notch | LineRole::Drill))
        };
        block.contents.paths.retain(|path| !is_stand_in(path));
        block
            .contents
            .paths
            .extend(block.notches.iter().map(|notch| Path::of_curves(notch.curves(&boundary), &notch.pen)));
        has_outward |= block.notches.iter().any(|notch| notch.depth < 0.0 && !notch.is_drill());
    }
    if has_outward {
        import.warn(import.error("notches with a depth below 0 are cut into their piece, not outside it"));
    }
}

fn boundary(block: &Block) -> Vec<Segment> {
    let paths = &block.contents.paths;
    let chains = paths.iter().filter(|path| path.pen.layer == BOUNDARY).map(|path| sketch(&path.curves));
    let mut edges = Vec::new();
    chains.for_each(|points| edges.extend(points.windows(2).map(|ends| Segment::new(ends[0], ends[1]))));
    // Half a piece may be open along its fold.
    if let (Some(first), Some(last)) = (edges.first(), edges.last())
        && last.to != first.from
        && paths.iter().any(|path| path.pen.layer == MIRROR_LINE)
    {
        edges.push(Segment::new(last.to, first.from));
    }
    edges
}

/// Some programs write notches only in the sample size. Every size has the same points in its boundary, so a notch on
/// one of the sample's points belongs on that point of the others.
fn grade(pieces: &mut [&mut Block]) {
    let mut samples: HashMap<String, (Vec<Point>, Vec<Notch>)> = HashMap::new();
    for block in pieces.iter() {
        if let Some(piece) = block.piece.as_ref().filter(|piece| piece.is_sample) {
            let notches = block.notches.iter().filter(|notch| !notch.is_drill()).cloned().collect();
            samples.insert(piece.name.clone(), (corners(block), notches));
        }
    }
    for block in pieces.iter_mut().filter(|block| block.notches.iter().all(Notch::is_drill)) {
        let Some((sample, notches)) = block.piece.as_ref().and_then(|piece| samples.get(&piece.name)) else { continue };
        let own = corners(block);
        let graded = |notch: &Notch| {
            let corner = sample.iter().position(|corner| corner.distance(notch.at) <= 1e-3)?;
            Some(Notch { at: own[corner], ..notch.clone() })
        };
        if own.len() == sample.len() {
            block.notches.extend(notches.iter().filter_map(graded));
        } else if !notches.is_empty() {
            let what = "notches of the sample size, in sizes whose points do not match its own";
            let place = format!("in block {}", block.name);
            block.omissions.entry(what.into()).or_insert((0, place)).0 += notches.len();
        }
    }
}

fn corners(block: &Block) -> Vec<Point> {
    let curves = block.contents.paths.iter().filter(|path| path.pen.layer == BOUNDARY).flat_map(|path| &path.curves);
    let of_curve = |curve: &Curve| match curve {
        Curve::Polyline { vertices, .. } => vertices.iter().map(|vertex| vertex.at).collect(),
        _ => vec![curve.start(), curve.end()],
    };
    curves.flat_map(of_curve).collect()
}
