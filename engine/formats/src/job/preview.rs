//! What a page shows of a job's files, beyond the shapes.

use super::{ImportOptions, JobFile, OrderOptions};
use crate::curves::{rough_bounds, sketch};
use crate::drawing::{self, Purpose};
use crate::import::{Import, Settings};
use crate::{LayerRow, Result};
use marquetry_geometry::{Bounds, Point, Vector};
use marquetry_model::Owner;
use std::collections::BTreeMap;
use std::path::Path;

/// More would only stall a browser.
const MOST_POINTS: usize = 500_000;

/// A rough picture of a drawing, in the job's units.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sketch {
    pub rows: Vec<LayerRow>,
    /// By the selector of their row.
    pub lines: BTreeMap<String, Vec<Vec<Point>>>,
    /// Where outlines are broken.
    pub defects: Vec<Point>,
    /// Only the layers that are named as cut are cut.
    pub has_cut_layers: bool,
    points: usize,
    groups: usize,
    /// Around the present row of groups.
    row: Option<Bounds>,
    /// Of the latest group.
    shift: Vector,
}

impl Sketch {
    /// One of `count`. The pieces of a garment are often drawn on top of each other, so groups are set out in rows.
    pub(crate) fn add_group(
        &mut self,
        paths: &[drawing::Path],
        count: usize,
        selector: impl Fn(&drawing::Path) -> String,
    ) {
        let bounds = rough_bounds(drawing::curves_of(paths));
        if bounds.is_empty() {
            return;
        }
        let gap = 0.08 * bounds.longer_side();
        let starts_a_row = self.groups.is_multiple_of((2 * count).isqrt());
        let top_left = match self.row {
            None => Point::new(bounds.min.x, bounds.max.y),
            Some(row) if starts_a_row => Point::new(row.min.x, row.min.y - gap),
            Some(row) => Point::new(row.max.x + gap, row.max.y),
        };
        self.shift = top_left - Point::new(bounds.min.x, bounds.max.y);
        let before = self.row.filter(|_| !starts_a_row).unwrap_or(Bounds::EMPTY);
        self.row = Some(before.union(bounds.shifted(self.shift)));
        self.groups += 1;
        for path in paths {
            if self.points < MOST_POINTS {
                let line: Vec<Point> = sketch(&path.curves).into_iter().map(|point| point + self.shift).collect();
                self.points += line.len();
                self.lines.entry(selector(path)).or_default().push(line);
            }
        }
    }

    /// In the latest group.
    pub(crate) fn add_defect(&mut self, at: Point) {
        self.defects.push(at + self.shift);
    }
}

/// A drawing as `job` has read it, or else as it would be read as an input. It is empty if it cannot be parsed.
pub fn sketch_drawing(
    path: &Path,
    job: Option<&JobFile>,
    options: &ImportOptions,
    order: &OrderOptions,
) -> Result<Sketch> {
    let flags = Settings { reading: options.reading.clone(), drawing: order.drawing.clone() };
    let read = job.and_then(|job| job.drawings.iter().find(|drawing| drawing.table.file == path));
    let settings = read.map_or_else(|| order.edited_reading(path, &flags), |read| Ok(read.settings.clone()))?;
    let units = job.map(|job| job.job.units).or(order.units(options)).unwrap_or_default();
    let mut import = Import::new(path, &settings, units);
    import.summary.sketch = Some(Sketch::default());
    // Whoever reads the job hears of its errors. This is for looking at them.
    let _ = import.read(Purpose::Parts);
    let has_cut_layers = !settings.cut_layers.is_empty();
    Ok(Sketch { rows: import.summary.table.rows, has_cut_layers, ..import.summary.sketch.unwrap_or_default() })
}

impl JobFile {
    /// The file that a part or a stock came from; empty if there is none.
    pub fn file_of(&self, owner: Owner) -> &Path {
        self.origin(owner).map_or(Path::new(""), |origin| origin.location.path())
    }

    /// The lines that travel with a part, roughly, each after what it is for.
    pub fn marks(&self, part: usize) -> Vec<(&'static str, Vec<Point>)> {
        let drawn = self.parts.get(part).and_then(|origin| origin.drawn.as_ref());
        let marks = drawn.into_iter().flat_map(|(artwork, _)| &artwork.marks);
        marks.map(|path| (path.role.name(), sketch(&path.curves))).collect()
    }
}
