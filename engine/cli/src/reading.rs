//! The flags that say how drawings and cut lists are read.

use crate::input::{positive, units};
use crate::terminal;
use marquetry_formats::{DrawingOptions, JobFile, ReadingOptions};
use marquetry_model::Units;
use std::path::PathBuf;

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Drawings and cut lists")]
pub struct Reading {
    /// What the files' numbers mean, whatever they say: mm, cm, m or in
    #[arg(long, value_name = "UNITS", value_parser = units)]
    drawing_units: Option<Units>,
    /// For SVG files without a physical size [default: 96; 72 from Illustrator]
    #[arg(long, value_name = "N", value_parser = positive, visible_alias = "dpi")]
    pixels_per_inch: Option<f64>,
    /// Cut only these layers: names with * for any text, or colours as #rrggbb; other lines travel with the parts
    #[arg(long, value_name = "LAYERS", value_delimiter = ',')]
    cut_layers: Vec<String>,
    /// Lines on these layers travel with the parts, and are not cut through
    #[arg(long, value_name = "LAYERS", value_delimiter = ',')]
    mark_layers: Vec<String>,
    /// Leave these layers out
    #[arg(long, value_name = "LAYERS", value_delimiter = ',')]
    ignore_layers: Vec<String>,
    /// The longest line of these layers in a shape is its grain
    #[arg(long, value_name = "LAYERS", value_delimiter = ',')]
    grain_layers: Vec<String>,
    /// Outlines on these layers are zones of that quality, such as SCAR=C
    #[arg(long, value_name = "LAYER=QUALITY", value_delimiter = ',', value_parser = zone_layer)]
    zone_layers: Vec<(String, String)>,
    /// The widest gap in an outline that is closed [default: 0.5 mm]
    #[arg(long, value_name = "LENGTH", value_parser = positive)]
    join_tolerance: Option<f64>,
    /// How far a polygon may stray from its curve [default: by the part's size]
    #[arg(long, value_name = "LENGTH", value_parser = positive)]
    curve_tolerance: Option<f64>,
    /// Read an outline that does not close as if it did; its gaps stay uncut
    #[arg(long)]
    allow_open: bool,
    /// Go on without the outlines that are broken
    #[arg(long)]
    skip_broken: bool,
    /// Whether an outline around all others is the sheet or a border, not a part [default: by how it is drawn]
    #[arg(long, value_name = "yes|no", value_parser = clap::builder::BoolishValueParser::new(), hide_possible_values = true)]
    frame: Option<bool>,
    /// Lines that run right across an outline divide it into parts
    #[arg(long)]
    split: bool,
    /// The sizes of a garment to cut, and how many of each, such as S=1,M=2 [default: one of each]
    #[arg(long, value_name = "SIZE=N", value_delimiter = ',', value_parser = size_and_count)]
    sizes: Vec<(String, u32)>,
    /// Mirror half of each garment piece whose quantity is one even number
    #[arg(long)]
    pairs: bool,
    /// Do not merge identical shapes into one part
    #[arg(long)]
    keep_identical: bool,
    /// The encoding of text that is not Unicode, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The decimal mark of a cut list: . or ,
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<char>,
    /// Take only the parts of this material, such as "Oak 18", or "Oak" for every thickness
    #[arg(long, value_name = "NAME")]
    material: Option<String>,
    /// A file that adds to the known layer names, colours and column headings
    #[arg(long, value_name = "FILE")]
    conventions: Option<PathBuf>,
}

impl Reading {
    pub fn drawing(&self) -> DrawingOptions {
        let mut options = DrawingOptions::default();
        options.mark_layers.clone_from(&self.mark_layers);
        options.skip_broken = self.skip_broken;
        options.frame = self.frame;
        options.split = self.split;
        options.sizes.clone_from(&self.sizes);
        options.pairs = self.pairs;
        options.conventions.clone_from(&self.conventions);
        options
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

fn size_and_count(text: &str) -> Result<(String, u32), &'static str> {
    let (size, count) = text.rsplit_once('=').unwrap_or((text, "1"));
    let count = count.trim().parse().or(Err("expected sizes with whole numbers, such as S=1,M=2"))?;
    Ok((size.trim().into(), count))
}

/// Prints how the lines of each drawing were read, unless all of them are drawn in one way.
pub fn show_layers(job: &JobFile) {
    job.layer_tables().filter(|table| table.rows.len() > 1).for_each(terminal::say);
}

fn zone_layer(text: &str) -> Result<(String, String), &'static str> {
    let named = text.rsplit_once('=').map(|(layer, quality)| (layer.into(), quality.into()));
    named.ok_or("expected a layer and a quality, such as SCAR=C")
}
