//! Jobs: from a job file, or put together from loose drawings and cut lists.

mod drawings;
mod edits;
mod gather;
mod materials;
mod names;
mod options;
mod order_list;
mod preview;
mod read;
pub(crate) mod shape;
mod write;

pub use drawings::read_layers;
pub use edits::Edits;
pub use options::{ImportOptions, OrderOptions};
pub use preview::{Sketch, sketch_drawing};
pub use read::known_keys;
pub use write::{job_to_json, write_job};

use crate::document::Field;
use crate::drawing::Artwork;
use crate::import::Summary;
use crate::{Diagnostic, Location, ReadingOptions, Result, counted, readable};
use marquetry_geometry::Shape;
use marquetry_model::{Job, JobError, Layout, Owner, Part, Units};
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A job, with what is known of the files it came from.
#[derive(Clone, Debug, Default)]
pub struct JobFile {
    pub job: Job,
    pub warnings: Vec<Diagnostic>,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
    drawings: Vec<Summary>,
    root: Origin,
    parts: Vec<Origin>,
    stock: Vec<Origin>,
}

/// Where the job, a part or a stock came from.
#[derive(Clone, Default)]
struct Origin {
    location: Location,
    /// Its keys, if it was written in a job file.
    entry: Option<Field>,
    /// It came from a drawing or a cut list.
    is_imported: bool,
    /// It is a rectangle from a cut list.
    is_listed: bool,
    /// It is one of a left and right pair, and is never mirrored.
    is_handed: bool,
    /// Its curves, with the polygon that was made of them.
    drawn: Option<(Arc<Artwork>, Shape)>,
}

impl fmt::Debug for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.location.fmt(formatter)
    }
}

impl From<&Field> for Origin {
    fn from(entry: &Field) -> Self {
        Self { location: entry.location(), entry: Some(entry.clone()), ..Self::default() }
    }
}

impl From<Job> for JobFile {
    fn from(job: Job) -> Self {
        Self { job, ..Self::default() }
    }
}

/// Reads at most one job file and any number of drawings and cut lists, and checks the job's contents.
///
/// It may still lack stock.
pub fn read_job(inputs: &[PathBuf], options: &ImportOptions) -> Result<JobFile> {
    read_order(inputs, options, &OrderOptions::default())
}

/// As [`read_job`], with what only an order needs.
#[doc(hidden)]
pub fn read_order(inputs: &[PathBuf], options: &ImportOptions, order: &OrderOptions) -> Result<JobFile> {
    gather_order(inputs, options, order)?.completed(options, order)
}

/// The half of [`read_order`] that reads the inputs. Of the edits, only the units and `files` count here.
#[doc(hidden)]
pub fn gather_order(inputs: &[PathBuf], options: &ImportOptions, order: &OrderOptions) -> Result<JobFile> {
    let mut file = gather::gather(inputs, &ImportOptions { units: order.units(options), ..options.clone() }, order)?;
    options.apply(order, &mut file)?;
    Ok(file)
}

/// Reads a drawing that holds one part, in `units`, with any warnings about it. The part is named after the file.
///
/// An export shows it as its polygon; [`read_job`] keeps curves and engraving too.
pub fn read_part(path: &Path, units: Units, reading: &ReadingOptions) -> Result<(Part, Vec<Diagnostic>)> {
    let options = ImportOptions { units: Some(units), reading: reading.clone(), ..ImportOptions::default() };
    let JobFile { job, warnings, .. } = read_job(&[path.into()], &options)?;
    match <[Part; 1]>::try_from(job.parts) {
        Ok([part]) => Ok((part, warnings)),
        Err(parts) => Err(Diagnostic::new(format!("this file holds {} different parts, not one", parts.len()))
            .at(&Location::file(path))),
    }
}

impl JobFile {
    /// The other half of [`read_order`]: the edits, and the checks.
    #[doc(hidden)]
    pub fn completed(mut self, options: &ImportOptions, order: &OrderOptions) -> Result<Self> {
        if let Some(edits) = &order.edits {
            self = edits.apply(gather::Gatherer::new(self, options, order))?;
        }
        self.review_drawings()?;
        self.job.validate_contents().map_err(|error| self.diagnose(&error))?;
        Ok(self)
    }

    /// Where a key of the job, a part or a stock was written, or else the nearest thing that is known.
    ///
    /// `key` is empty for the owner itself, and may be a path such as `zones/0/quality`.
    pub fn locate(&self, owner: Owner, key: &str) -> Location {
        self.find(owner, key, Field::key_location)
    }

    pub fn diagnose(&self, error: &JobError) -> Diagnostic {
        let diagnostic = Diagnostic::new(error).at(&self.find(error.owner, &error.key, Field::location));
        match (error.owner, error.key.as_str()) {
            (Owner::Job, "stock") => diagnostic.help("give `--sheet 2440x1220` or `--roll 1500`, or `stock:` in a job"),
            _ => diagnostic,
        }
    }

    /// A line for each part and stock that came from a drawing or a cut list, with its size in the job's units.
    pub fn imports(&self) -> Vec<String> {
        let line = |owner: Owner| {
            let (shape, quantity) = match owner {
                _ if !self.origin(owner)?.is_imported => return None,
                Owner::Job => return None,
                Owner::Part(index) => (&self.job.parts[index].shape, Some(self.job.parts[index].quantity)),
                Owner::Stock(index) => (&self.job.stock[index].shape(0.0), self.job.stock[index].quantity),
            };
            let (bounds, holes) = (shape.bounds(), shape.holes().count() as u64);
            let size = format!("{} × {} {}", readable(bounds.width()), readable(bounds.height()), self.job.units);
            let holes = if holes > 0 { format!(", {}", counted(holes, "hole")) } else { String::new() };
            let quantity = quantity.map_or("unlimited".into(), |quantity| quantity.to_string());
            let material = self.job.material(owner).map_or(String::new(), |material| format!(", material {material}"));
            let line = format!("{}: {size}{holes}, quantity {quantity}{material}", self.job.describe(owner));
            Some(crate::diagnostic::printable(&line))
        };
        self.job.owners().filter_map(line).collect()
    }

    /// A warning if the parts of a cut list lie on sheets without a plan of cuts.
    #[doc(hidden)]
    pub fn lack_of_cuts(&self, layout: &Layout) -> Option<Diagnostic> {
        let list = self.parts.first().filter(|_| self.parts.iter().all(|origin| origin.is_listed))?;
        let mut sheets = layout.sheets.iter().filter(|sheet| !self.job.stock[sheet.stock].is_roll());
        let needs_cuts = sheets.any(|sheet| sheet.placements.len() > 1);
        let has_cuts = layout.sheets.iter().any(|sheet| !sheet.cuts.is_empty());
        let warning = Diagnostic::new("this cut list is nested for a router or a laser, and may not be sawable");
        let help = "for a saw, which cuts from edge to edge, add `--pipeline saw` and the blade's `--kerf`";
        (needs_cuts && !has_cuts).then(|| warning.at(&list.location).help(help))
    }

    /// The job with only these parts and this stock.
    #[doc(hidden)]
    pub fn selection(&self, parts: &[usize], stock: &[usize]) -> Self {
        fn pick<T: Clone>(all: &[T], indices: &[usize]) -> Vec<T> {
            indices.iter().filter_map(|&index| all.get(index).cloned()).collect()
        }
        let mut file = self.clone();
        file.job.parts = pick(&self.job.parts, parts);
        file.job.stock = pick(&self.job.stock, stock);
        file.parts = pick(&self.parts, parts);
        file.stock = pick(&self.stock, stock);
        file
    }

    /// A part as it was drawn, unless its shape has been changed since.
    pub(crate) fn artwork(&self, part: usize) -> Arc<Artwork> {
        let shape = &self.job.parts[part].shape;
        let drawn = self.parts.get(part).and_then(|origin| origin.drawn.as_ref()).filter(|drawn| drawn.1 == *shape);
        drawn.map_or_else(|| Arc::new(Artwork::of_polygon(shape)), |drawn| drawn.0.clone())
    }

    fn find(&self, owner: Owner, key: &str, place: fn(&Field) -> Location) -> Location {
        let origin = self.origin(owner).unwrap_or(&self.root);
        origin.entry.as_ref().map_or_else(|| origin.location.clone(), |entry| place(&entry.descend(key)))
    }

    fn origin(&self, owner: Owner) -> Option<&Origin> {
        match owner {
            Owner::Job => Some(&self.root),
            Owner::Part(index) => self.parts.get(index),
            Owner::Stock(index) => self.stock.get(index),
        }
    }
}
