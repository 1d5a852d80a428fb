//! A job as one file that needs no other.

use super::materials::material_in;
use super::shape::with_outline;
use crate::document::Tree;
use crate::files::ending;
use crate::{Diagnostic, JobFile, Result, write_whole};
use marquetry_geometry::{Point, Shape};
use marquetry_model::{Form, Job, Part, Rotations, Stock};
use std::path::Path;

/// Writes the job as JSON or YAML, by the ending of `path`, with its curves as polygons. Says what that loses.
pub fn write_job(path: &Path, file: &JobFile) -> Result<Vec<Diagnostic>> {
    let tree = tree(&file.job);
    let text = match ending(path).as_str() {
        "json" => tree.to_json(),
        "yaml" | "yml" => tree.to_yaml(),
        _ => {
            return Err(Diagnostic::new(format!(
                "a job is written as .json or .yaml, and {} is neither",
                path.display()
            )));
        }
    };
    write_whole(path, text.as_bytes())?;
    let mut artworks = file.parts.iter().filter_map(|origin| Some(&origin.drawn.as_ref()?.0));
    let loses_marks = artworks.any(|artwork| !artwork.marks.is_empty() || !artwork.texts.is_empty());
    let warning = Diagnostic::new("a self-contained job holds no engraving or text")
        .help("to keep them, nest the drawings themselves");
    Ok(loses_marks.then_some(warning).into_iter().collect())
}

pub fn job_to_json(job: &Job) -> String {
    tree(job).to_json()
}

fn tree(job: &Job) -> Tree {
    Tree::map()
        .with("version", 1.0)
        .with("name", job.name.as_deref())
        .with("units", job.units.to_string())
        .with("objective", job.objective.map(|objective| objective.to_string()))
        .with("spacing", job.spacing)
        .with("margin", job.margin)
        .with_all(&job.extras)
        .with("parts", job.parts.iter().map(part).collect::<Tree>())
        .with_any("stock", job.stock.iter().map(|own| stock(own, job)))
}

fn part(part: &Part) -> Tree {
    let rotations = match &part.rotations {
        Rotations::Listed(angles) => angles.iter().copied().map(Tree::number).collect::<Tree>(),
        _ => "any".into(),
    };
    let entry = Tree::map().with("id", part.id.as_str()).with("quantity", part.quantity).with("rotations", rotations);
    with_shape(entry.with("mirror", part.mirror.then_some(true)).with("value", part.value), &part.shape)
        .with_all(&part.extras)
}

fn stock(stock: &Stock, job: &Job) -> Tree {
    let is_rect = matches!(&stock.form, Form::Sheet(shape) if as_rect(shape).is_some());
    let serves_each_material = stock.is_roll() && material_in(&stock.extras).is_none();
    let lengths = serves_each_material.then(|| job.materials().len().max(1) as u32);
    let quantity = lengths.or(stock.quantity).map(Tree::from).or((!is_rect).then(|| "unlimited".into()));
    let entry = Tree::map().with("id", stock.id.as_str()).with("quantity", quantity).with("cost", stock.cost);
    let entry = match &stock.form {
        Form::Roll { width, holes } => {
            entry.with("roll", *width).with_any("holes", holes.pieces().iter().map(|hole| Tree::ring(hole.outline())))
        }
        Form::Sheet(shape) => with_shape(entry, shape),
    };
    entry.with_all(&stock.extras)
}

fn as_rect(shape: &Shape) -> Option<Point> {
    (shape.is_rectangle() && shape.bounds().min == Point::ORIGIN).then(|| shape.bounds().max)
}

fn with_shape(entry: Tree, shape: &Shape) -> Tree {
    if let Some(size) = as_rect(shape) {
        return entry.with("rect", Tree::point(size));
    }
    if shape.pieces().len() == 1 {
        return with_outline(entry, shape);
    }
    // An entry has one outline, so separate pieces are written as their hull less what lies between them.
    let hull = shape.hull();
    let gaps = hull.difference(shape).pieces().into_iter().flat_map(without_islands);
    entry.with("outline", Tree::ring(hull.outline())).with_any("holes", gaps.map(|gap| Tree::ring(gap.outline())))
}

/// A region as pieces without holes, by slicing through each hole.
fn without_islands(region: Shape) -> Vec<Shape> {
    let Some(hole) = region.holes().next() else { return vec![region] };
    let mut left = region.bounds();
    left.max.x = marquetry_geometry::Bounds::around(hole.iter().copied()).centre().x;
    let left = Shape::rectangle(left);
    let halves = [region.intersection(&left), region.difference(&left)];
    let is_simpler = |piece: &Shape| piece.rings().len() < region.rings().len();
    halves
        .iter()
        .flat_map(Shape::pieces)
        .flat_map(|piece| if is_simpler(&piece) { without_islands(piece) } else { vec![piece] })
        .collect()
}
