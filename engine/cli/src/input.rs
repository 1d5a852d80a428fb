//! The flags that say what a job file would.

use crate::Result;
use crate::reading::Reading;
use marquetry_formats::{Diagnostic, Edits, ImportOptions, JobFile, OrderOptions, read_order};
use marquetry_model::{Rotations, Units};
use std::path::PathBuf;

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Job (each overrides a job file)")]
pub struct Input {
    /// Cut from a roll of this width; may be repeated for materials with their own, such as lining=1400
    #[arg(long = "roll", value_name = "[MATERIAL=]WIDTH", conflicts_with_all = ["sheets", "stock_files"])]
    #[arg(value_parser = |text: &str| for_a_material(text, positive))]
    rolls: Vec<(Option<String>, f64)>,
    /// Cut from any number of sheets of this size, such as 2440x1220 or "Oak 19=2800x2070"; may be repeated
    #[arg(long = "sheet", value_name = "[MATERIAL=]SIZE", value_parser = |text: &str| for_a_material(text, size))]
    sheets: Vec<(Option<String>, [f64; 2])>,
    /// Cut from the outlines of a drawing, the rows of a list or the offcuts of a layout; may be repeated
    #[arg(long = "stock", value_name = "FILE")]
    stock_files: Vec<PathBuf>,
    /// The least distance between two parts, such as the width of a saw's blade
    #[arg(long, value_name = "LENGTH", value_parser = amount, visible_alias = "kerf")]
    spacing: Option<f64>,
    /// The least distance from a part to the stock's edge
    #[arg(long, value_name = "LENGTH", value_parser = amount)]
    margin: Option<f64>,
    /// Cut an edge that two parts share only once; the spacing is then the kerf. See `--pipeline cut-length`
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
    /// The stock has a nap or a print: every part keeps its grain pointing the same way
    #[arg(long, visible_alias = "one-way")]
    nap: bool,
    /// How many of one part to cut, such as bracket=12; may be repeated
    #[arg(long = "quantity", value_name = "PART=N", value_parser = quantity)]
    quantities: Vec<(String, u32)>,
    /// Multiply every part's quantity
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    sets: Option<u32>,
    /// A file of changes to parts, stock and the reading of files, as `open` saves it; it overrides the other flags
    #[arg(long, value_name = "FILE")]
    pub edits: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl Input {
    /// Prints nothing: the job's warnings are the caller's to show.
    pub fn read(&self, files: &[PathBuf]) -> Result<JobFile> {
        let (options, order) = self.options()?;
        read_order(files, &options, &order)
    }

    pub fn options(&self) -> Result<(ImportOptions, OrderOptions)> {
        let flags = self.clone();
        let mut order = OrderOptions::default();
        order.nap = flags.nap;
        order.common_lines = flags.common_lines;
        order.edits = flags.edits.as_deref().map(Edits::read).transpose()?;
        order.drawing = flags.reading.drawing();
        let rolls = without_materials(flags.rolls, &mut order.rolls);
        if rolls.len() > 1 {
            let help = "name the material of each other roll, as in `--roll lining=1400`";
            return Err(Diagnostic::new("only one `--roll` may be without a material").help(help));
        }
        let options = ImportOptions {
            roll: rolls.first().copied(),
            sheets: without_materials(flags.sheets, &mut order.sheets),
            stock_files: flags.stock_files,
            spacing: flags.spacing,
            margin: flags.margin,
            units: flags.units,
            rotations: flags.rotations,
            mirror: flags.mirror,
            quantities: flags.quantities,
            sets: flags.sets,
            reading: flags.reading.into(),
        };
        Ok((options, order))
    }
}

/// Moves the sizes that have a material to `named`, and returns the others.
fn without_materials<T>(sizes: Vec<(Option<String>, T)>, named: &mut Vec<(String, T)>) -> Vec<T> {
    let mut others = Vec::new();
    for (material, size) in sizes {
        match material {
            Some(material) => named.push((material, size)),
            None => others.push(size),
        }
    }
    others
}

fn for_a_material<T>(
    text: &str,
    size: fn(&str) -> Result<T, &'static str>,
) -> Result<(Option<String>, T), &'static str> {
    match text.rsplit_once('=') {
        Some((material, _)) if material.trim().is_empty() => Err("expected a material before the `=`"),
        Some((material, rest)) => Ok((Some(material.trim().into()), size(rest)?)),
        None => Ok((None, size(text)?)),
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
