//! How an output says that it is one, of what job, and how good its layout is.

use crate::JobFile;
use marquetry_geometry::Shape;
use marquetry_model::{Figures, Form, Job};
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

const START: &str = "marquetry-stamp ";

/// What is in every DXF, SVG and CSV file that Marquetry writes, with or without a stamp.
const SIGNATURES: [&str; 3] = [
    "\r\n  2\r\nMARQUETRY\r\n",
    r#"stroke-linecap="round" font-family="Helvetica, Arial, sans-serif">"#,
    "sheet,stock,copies,",
];

/// Stands for a job and the rules that it is nested under. It is the same only within one build of Marquetry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint(u64);

/// One line in an output, by which a later run tells whether it has done better.
#[derive(Clone, Debug)]
pub struct Stamp {
    fingerprint: Fingerprint,
    pub utilisation: f64,
    /// To be compared in order, lower being better.
    ranking: Vec<f64>,
}

impl Fingerprint {
    /// `conditions` is whatever else decides which layouts are legal.
    pub fn new(file: &JobFile, conditions: impl Hash) -> Self {
        let job = &file.job;
        let mut hasher = DefaultHasher::new();
        let mut add = |shape: &Shape, facts: fmt::Arguments| {
            shape.points().for_each(|point| [point.x, point.y].map(f64::to_bits).hash(&mut hasher));
            facts.to_string().hash(&mut hasher);
        };
        let settings = (job.units, job.objective(), job.spacing, job.margin, &job.extras);
        add(&Shape::default(), format_args!("{settings:?}"));
        for part in &job.parts {
            let facts = (&part.id, part.quantity, &part.rotations, part.mirror, part.value, &part.extras);
            add(&part.shape, format_args!("{facts:?}"));
        }
        for stock in &job.stock {
            let (Form::Roll { holes: shape, .. } | Form::Sheet(shape)) = &stock.form;
            add(shape, format_args!("{:?}", (&stock.id, stock.bounds(), stock.quantity, stock.cost, &stock.extras)));
        }
        conditions.hash(&mut hasher);
        Self(hasher.finish())
    }
}

impl Stamp {
    pub fn new(fingerprint: Fingerprint, job: &Job, figures: &Figures) -> Self {
        Self { fingerprint, utilisation: figures.utilisation, ranking: figures.ranking(job.objective()).into() }
    }

    /// `None` for a file that is absent or has none.
    pub fn read(path: &Path) -> Option<Self> {
        let text = contents(path)?;
        let line = text.rsplit_once(START)?.1.split_once(';')?.0;
        let (fingerprint, numbers) = line.split_once(' ')?;
        let numbers: Vec<f64> = numbers.split(' ').map(|number| number.parse().ok()).collect::<Option<_>>()?;
        let (&utilisation, ranking) = numbers.split_first()?;
        let fingerprint = Fingerprint(u64::from_str_radix(fingerprint, 16).ok()?);
        Some(Self { fingerprint, utilisation, ranking: ranking.into() })
    }

    /// Whether this is a better layout of the same job. Differences that are only rounding do not count.
    pub fn beats(&self, other: &Self) -> bool {
        let mut pairs = self.ranking.iter().zip(&other.ranking);
        let deciding = pairs.find(|(a, b)| (*a - *b).abs() > 1e-9 * a.abs().max(b.abs()));
        self.fingerprint == other.fingerprint && deciding.is_some_and(|(own, theirs)| own < theirs)
    }
}

impl fmt::Display for Stamp {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{START}{:x} {:.6}", self.fingerprint.0, self.utilisation)?;
        self.ranking.iter().try_for_each(|figure| write!(formatter, " {}", figure + 0.0))?;
        formatter.write_str(";")
    }
}

/// Whether Marquetry wrote this file as the result of a run.
pub fn is_output(path: &Path) -> bool {
    contents(path).is_some_and(|text| SIGNATURES.iter().chain([&START]).any(|signature| text.contains(signature)))
}

/// Not through the journal: a watch must not follow its own outputs.
fn contents(path: &Path) -> Option<String> {
    let bytes = path.is_file().then(|| std::fs::read(path).ok())??;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}
