//! The flags that say what a job file would.

use crate::Result;
use crate::reading::Reading;
use marquetry_formats::{ImportOptions, JobFile, read_job};
use marquetry_model::{Rotations, Units};
use std::path::PathBuf;

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Job (each overrides a job file)")]
pub struct Input {
    /// Cut from a roll of this width
    #[arg(long, value_name = "WIDTH", value_parser = positive, conflicts_with_all = ["sheets", "stock_files"])]
    roll: Option<f64>,
    /// Cut from any number of sheets of this size, such as 2440x1220; may be repeated
    #[arg(long = "sheet", value_name = "SIZE", value_parser = size)]
    sheets: Vec<[f64; 2]>,
    /// Cut from the outlines of a drawing, the rows of a list or the offcuts of a layout; may be repeated
    #[arg(long = "stock", value_name = "FILE")]
    stock_files: Vec<PathBuf>,
    /// The least distance between two parts
    #[arg(long, value_name = "LENGTH", value_parser = amount)]
    spacing: Option<f64>,
    /// The least distance from a part to the stock's edge
    #[arg(long, value_name = "LENGTH", value_parser = amount)]
    margin: Option<f64>,
    /// Cut an edge that two parts share only once; files for machines then follow the middle of the kerf
    #[arg(long)]
    common_lines: bool,
    /// The unit of every length: mm, cm, m or in; drawings are converted to it [default: mm]
    #[arg(long, value_parser = units)]
    units: Option<Units>,
    /// The angles that every part may take, such as 0,180, or any [default: 0,90,180,270]
    #[arg(long, value_name = "ANGLES", value_parser = rotations, allow_hyphen_values = true)]
    rotations: Option<Rotations>,
    /// Every part may be cut mirrored
    #[arg(long)]
    mirror: bool,
    /// How many of one part to cut, such as bracket=12; may be repeated
    #[arg(long = "quantity", value_name = "PART=N", value_parser = quantity)]
    quantities: Vec<(String, u32)>,
    /// Multiply every part's quantity
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    sets: Option<u32>,
    #[command(flatten)]
    reading: Reading,
}

impl Input {
    /// Prints nothing: the job's warnings are the caller's to show.
    pub fn read(&self, files: &[PathBuf]) -> Result<JobFile> {
        let Self { roll, sheets, stock_files, spacing, margin, units, rotations, mirror, quantities, sets, .. } =
            self.clone();
        let reading = self.reading.clone().into();
        let mut file = read_job(
            files,
            &ImportOptions {
                roll,
                sheets,
                stock_files,
                spacing,
                margin,
                units,
                rotations,
                mirror,
                quantities,
                sets,
                reading,
            },
        )?;
        file.job.extras.extend(self.common_lines.then(|| ("common_lines".into(), true.into())));
        Ok(file)
    }
}

fn amount(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|number| (0.0..=1e12).contains(number))
        .ok_or("expected a plain number, such as 2.5")
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    amount(text).ok().filter(|&number| number > 0.0).ok_or("expected a plain number above 0")
}

fn size(text: &str) -> Result<[f64; 2], &'static str> {
    let sides = text.split_once(['x', 'X', '×', '*']).and_then(|(x, y)| Some([positive(x).ok()?, positive(y).ok()?]));
    sides.ok_or("expected a length and a width, such as 2440x1220")
}

pub fn units(text: &str) -> Result<Units, &'static str> {
    Units::ALL.into_iter().find(|units| units.to_string().eq_ignore_ascii_case(text)).ok_or("expected mm, cm, m or in")
}

fn rotations(text: &str) -> Result<Rotations, &'static str> {
    if text.eq_ignore_ascii_case("any") {
        return Ok(Rotations::Any);
    }
    let angles = text.split(',').map(|angle| angle.trim().parse()).collect::<Result<_, _>>();
    angles.map(Rotations::Listed).or(Err("expected degrees, such as 0,180, or any"))
}

fn quantity(text: &str) -> Result<(String, u32), &'static str> {
    let named = text.rsplit_once('=').and_then(|(part, count)| Some((part.into(), count.parse().ok()?)));
    named.ok_or("expected a part and a whole number, such as bracket=12; `--sets` multiplies all parts")
}
