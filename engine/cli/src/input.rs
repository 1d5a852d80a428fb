//! The flags that say what a job file would.

use crate::Result;
use marquetry_formats::{ImportOptions, JobFile, ReadingOptions, read_job};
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

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Drawings and cut lists")]
struct Reading {
    /// What the files' numbers mean, whatever they say: mm, cm, m or in
    #[arg(long, value_name = "UNITS", value_parser = units)]
    drawing_units: Option<Units>,
    /// For SVG files without a physical size [default: 96; 72 from Illustrator]
    #[arg(long, value_name = "N", value_parser = positive, visible_alias = "dpi")]
    pixels_per_inch: Option<f64>,
    /// Cut only these layers: names with * for any text, or colours as #rrggbb; other lines travel with the parts
    #[arg(long, value_name = "LAYERS", value_delimiter = ',')]
    cut_layers: Vec<String>,
    /// Leave these layers out
    #[arg(long, value_name = "LAYERS", value_delimiter = ',')]
    ignore_layers: Vec<String>,
    /// The longest line of these layers in a shape is its grain
    #[arg(long, value_name = "LAYERS", value_delimiter = ',')]
    grain_layers: Vec<String>,
    /// Outlines on these layers are zones of that quality, such as SCAR=C
    #[arg(long, value_name = "LAYER=QUALITY", value_delimiter = ',', value_parser = zone_layer)]
    zone_layers: Vec<(String, String)>,
    /// The widest gap in an outline that is closed [default: 0.1 mm]
    #[arg(long, value_name = "LENGTH", value_parser = positive)]
    join_tolerance: Option<f64>,
    /// How far a polygon may stray from its curve [default: by the part's size]
    #[arg(long, value_name = "LENGTH", value_parser = positive)]
    curve_tolerance: Option<f64>,
    /// Go on when an outline does not close
    #[arg(long)]
    allow_open: bool,
    /// Do not merge identical shapes into one part
    #[arg(long)]
    keep_identical: bool,
    /// The encoding of text that is not Unicode, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The decimal mark of a cut list: . or ,
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<char>,
    /// Take only the rows of a cut list with this material and thickness, such as "Oak 18"
    #[arg(long, value_name = "NAME")]
    material: Option<String>,
}

impl Input {
    /// Prints nothing: the job's warnings are the caller's to show.
    pub fn read(&self, files: &[PathBuf]) -> Result<JobFile> {
        let Self { roll, sheets, stock_files, spacing, margin, units, rotations, mirror, quantities, sets, reading } =
            self.clone();
        let reading = reading.into();
        read_job(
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
        )
    }
}

impl From<Reading> for ReadingOptions {
    fn from(flags: Reading) -> Self {
        Self {
            drawing_units: flags.drawing_units,
            pixels_per_inch: flags.pixels_per_inch,
            cut_layers: flags.cut_layers,
            ignore_layers: flags.ignore_layers,
            grain_layers: flags.grain_layers,
            zone_layers: flags.zone_layers,
            join_tolerance: flags.join_tolerance,
            curve_tolerance: flags.curve_tolerance,
            allow_open: flags.allow_open,
            keep_identical: flags.keep_identical,
            encoding: flags.encoding,
            decimal_mark: flags.decimal_mark,
            material: flags.material,
        }
    }
}

fn amount(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|number| (0.0..=1e12).contains(number))
        .ok_or("expected a plain number, such as 2.5")
}

fn positive(text: &str) -> Result<f64, &'static str> {
    amount(text).ok().filter(|&number| number > 0.0).ok_or("expected a plain number above 0")
}

fn size(text: &str) -> Result<[f64; 2], &'static str> {
    let sides = text.split_once(['x', 'X', '×', '*']).and_then(|(x, y)| Some([positive(x).ok()?, positive(y).ok()?]));
    sides.ok_or("expected a length and a width, such as 2440x1220")
}

fn units(text: &str) -> Result<Units, &'static str> {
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

fn zone_layer(text: &str) -> Result<(String, String), &'static str> {
    let named = text.rsplit_once('=').map(|(layer, quality)| (layer.into(), quality.into()));
    named.ok_or("expected a layer and a quality, such as SCAR=C")
}
