//! The flags that say how drawings and cut lists are read.

use crate::input::{positive, units};
use marquetry_formats::ReadingOptions;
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
    /// Take only the parts of this material, such as "Oak 18", or "Oak" for every thickness
    #[arg(long, value_name = "NAME")]
    material: Option<String>,
    /// A file that adds to the known layer names, colours and column headings
    #[arg(long, value_name = "FILE")]
    conventions: Option<PathBuf>,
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
            conventions: flags.conventions,
        }
    }
}

fn zone_layer(text: &str) -> Result<(String, String), &'static str> {
    let named = text.rsplit_once('=').map(|(layer, quality)| (layer.into(), quality.into()));
    named.ok_or("expected a layer and a quality, such as SCAR=C")
}
