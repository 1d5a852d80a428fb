//! Jobs: from a job file, or put together from loose drawings and cut lists.

mod options;
mod read;
pub(crate) mod shape;

pub use options::ImportOptions;
pub use read::known_keys;

use crate::document::{self, Field};
use crate::{Diagnostic, Location, Result, read_text};
use marquetry_model::{Job, JobError, Owner};
use std::fmt;
use std::path::PathBuf;

/// A job, with what is known of the files it came from.
#[derive(Clone, Debug, Default)]
pub struct JobFile {
    pub job: Job,
    pub warnings: Vec<Diagnostic>,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
    root: Origin,
    parts: Vec<Origin>,
    stock: Vec<Origin>,
}

/// Where the job, a part or a stock came from.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub location: Location,
    /// Its keys, if it was written in a job file.
    pub entry: Option<Field>,
}

impl fmt::Debug for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.location.fmt(formatter)
    }
}

impl From<&Field> for Origin {
    fn from(entry: &Field) -> Self {
        Self { location: entry.location(), entry: Some(entry.clone()) }
    }
}

impl From<Job> for JobFile {
    fn from(job: Job) -> Self {
        Self { job, ..Self::default() }
    }
}

/// Reads a job and checks its contents. It may still lack stock.
pub fn read_job(inputs: &[PathBuf], options: &ImportOptions) -> Result<JobFile> {
    let [path] = inputs else { return Err(Diagnostic::new("name one job file")) };
    let mut file = JobFile { files: vec![path.clone()], ..JobFile::default() };
    read::read(&mut file, &document::parse(&path.display().to_string(), read_text(path)?)?, options)?;
    options.apply(&mut file).map_err(|error| error.or_at(&Location::file(path)))?;
    file.job.validate_contents().map_err(|error| file.diagnose(&error))?;
    Ok(file)
}

impl JobFile {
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
