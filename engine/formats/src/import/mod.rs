//! Parts and stock from the files that shops have.

mod conventions;
mod dxf;
mod encoding;
mod esicup;
mod jagua;
mod kinds;
mod options;
mod scale;
mod settings;
mod svg;
mod table;
mod xml;

pub(crate) use conventions::Conventions;
pub use options::ReadingOptions;
pub use settings::DrawingOptions;
pub(crate) use settings::Settings;
pub(crate) use table::amount_in;

use crate::document::{self, Field};
use crate::drawing::{Artwork, Drawing, LayerTable, Purpose, assemble};
use crate::files::{ending, read_bytes};
use crate::{Diagnostic, Location, Result};
use marquetry_geometry::Shape;
use marquetry_model::{Extras, Rotations, Units};
use scale::Scale;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What a file turns out to hold.
pub(crate) enum Contents {
    /// A job or a layout in Marquetry's own format.
    Document(Field),
    /// From a drawing or a cut list.
    Items(Vec<Item>),
    /// Another nester's problem.
    Problem(Problem),
}

pub(crate) struct Problem {
    pub name: Option<String>,
    pub parts: Vec<Item>,
    pub sheets: Vec<Item>,
    pub roll: Option<f64>,
    /// The least distance from a part to any other, and to the stock's edge.
    pub separation: f64,
}

/// What a job keeps of the reading of a drawing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Summary {
    pub table: LayerTable,
    pub settings: Settings,
    /// Filled only where one has been put here to be filled.
    pub sketch: Option<crate::Sketch>,
    pub holds_parts: bool,
    /// `None` if the user has said what its numbers mean.
    pub scale: Option<Scale>,
    /// The sizes of a garment that it holds, and those that were asked for.
    pub sizes: BTreeSet<String>,
    pub wanted_sizes: Vec<String>,
    /// The layers that were to be marked or ignored, each with whether the drawing has it.
    pub selections: Vec<(String, bool)>,
}

/// A part or a stock, with as much as its file says about it.
#[derive(Clone, Default)]
pub(crate) struct Item {
    pub name: Option<String>,
    pub shape: Shape,
    pub quantity: Option<u32>,
    pub rotations: Option<Rotations>,
    /// A part's value or a stock's cost.
    pub price: Option<f64>,
    pub extras: Extras,
    pub artwork: Option<Arc<Artwork>>,
    /// The drawing that a row of an order list names. Its parts stand in for `shape`, which is then empty.
    pub file: Option<PathBuf>,
    /// It is a row of a list that has no column for the grain.
    pub may_have_grain: bool,
    /// Its file allows it to be cut mirrored.
    pub may_mirror: bool,
    /// It is one of a left and right pair, and is never mirrored.
    pub is_handed: bool,
    /// It is not merged with an identical one.
    pub keeps_apart: bool,
    /// The length of the line that gave the grain.
    pub grain_length: f64,
}

/// The reading of one file.
pub(crate) struct Import<'a> {
    pub path: &'a Path,
    pub options: &'a Settings,
    pub units: Units,
    pub conventions: Arc<Conventions>,
    pub summary: Summary,
    warnings: Vec<Diagnostic>,
    /// What was left out: how many of each kind, and where the first is.
    omissions: BTreeMap<String, (usize, String)>,
}

impl Item {
    pub fn new(shape: Shape) -> Self {
        Self { shape, ..Self::default() }
    }

    pub fn add_zones(&mut self, zones: impl IntoIterator<Item = Value>) {
        for zone in zones {
            if let Value::Array(all) = self.extras.entry("zones".into()).or_insert(Value::Array(Vec::new())) {
                all.push(zone);
            }
        }
    }
}

impl<'a> Import<'a> {
    pub fn new(path: &'a Path, options: &'a Settings, units: Units) -> Self {
        let conventions = Conventions::built_in();
        Self {
            path,
            options,
            units,
            conventions,
            summary: Summary::default(),
            warnings: Vec::new(),
            omissions: BTreeMap::new(),
        }
    }

    pub fn read(&mut self, purpose: Purpose) -> Result<Contents> {
        self.options.validate()?;
        if let Some(path) = &self.options.drawing.conventions {
            self.conventions = Conventions::extended_by(path)?;
        }
        self.summary.table.file = self.path.into();
        self.summary.settings = self.options.clone();
        self.summary.holds_parts = purpose == Purpose::Parts;
        self.summary.wanted_sizes = self.options.drawing.sizes.iter().map(|(size, _)| size.clone()).collect();
        let mut contents = self.contents(purpose)?;
        if let Contents::Items(items) = &mut contents {
            items.iter_mut().for_each(|item| item.keeps_apart = self.options.keep_identical);
        }
        Ok(contents)
    }

    /// Reads the file as what its first bytes say it is, or else its ending.
    fn contents(&mut self, purpose: Purpose) -> Result<Contents> {
        let mut bytes = read_bytes(self.path)?;
        if kinds::is_gzip(&bytes) {
            bytes = kinds::unpacked(&bytes).map_err(|cause| self.error(format!("this file {cause}")))?;
        }
        let ending = ending(self.path);
        let start: Vec<u8> = bytes.iter().take(400).copied().filter(u8::is_ascii_graphic).collect();
        let drawing = if start.is_empty() && bytes.len() < 400 {
            return Err(self.error("this file is empty"));
        } else if let Some(kind) = kinds::unreadable(&bytes, &ending) {
            let help = "drawings are read as DXF or SVG, and cut lists as CSV or workbooks: export it as one of these";
            return Err(self.error(format!("this file cannot be read: it is {kind}")).help(help));
        } else if table::is_workbook(&bytes) {
            return table::read_workbook(&bytes, purpose, self).map(Contents::Items);
        } else if ["csv", "tsv", "txt", "xlsx", "xls", "ods"].contains(&ending.as_str()) {
            return table::read_text(&bytes, purpose, self).map(Contents::Items);
        } else if ending == "dxf" || start.starts_with(b"0SECTION") || bytes.starts_with(dxf::BINARY_START) {
            dxf::read(bytes, self)?
        } else if ["svg", "svgz", "xml"].contains(&ending.as_str())
            || start.starts_with(b"<?xml")
            || start.starts_with(b"<svg")
        {
            let source = xml::source(&bytes, self)?;
            let tree = xml::parse(&source)?;
            let root = xml::Element::root(&tree, &source);
            match root.name() {
                "svg" => svg::read(root, self)?,
                "nesting" => return esicup::read(root).map(Contents::Problem),
                other => {
                    return Err(root.error(format!("`<{other}>` starts neither an SVG drawing nor an ESICUP problem")));
                }
            }
        } else {
            let root = document::parse(&self.path.display().to_string(), encoding::decode(&bytes, None, self)?)?;
            let is_jagua = root.get("items").is_some() && root.get("parts").is_none();
            return if is_jagua {
                jagua::read(&root, self).map(Contents::Problem)
            } else {
                Ok(Contents::Document(root))
            };
        };
        self.items_of(drawing, purpose).map(Contents::Items)
    }

    fn items_of(&mut self, drawing: Drawing, purpose: Purpose) -> Result<Vec<Item>> {
        let items = assemble(drawing, purpose, self)?;
        let sides = items.iter().map(|item| item.shape.bounds().longer_side() * self.units.in_millimetres());
        let largest = sides.reduce(f64::max).filter(|_| self.options.drawing_units.is_none());
        self.summary.scale = self.summary.scale.zip(largest).map(|(scale, largest)| Scale { largest, ..scale });
        Ok(items)
    }

    pub fn error(&self, message: impl Display) -> Diagnostic {
        Diagnostic::new(message).at(&Location::file(self.path))
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    /// Counts something that is not imported. `what` is a plural; `place` is as "at (3, 4)" or "on line 7".
    pub fn leave_out(&mut self, what: impl Into<String>, place: impl Display) {
        self.omissions.entry(what.into()).or_insert_with(|| (0, place.to_string())).0 += 1;
    }

    /// Notes all that was left out so far.
    pub fn with_omissions(&self, diagnostic: Diagnostic) -> Diagnostic {
        self.omissions.iter().fold(diagnostic, |diagnostic, (what, (count, place))| match count {
            1 => diagnostic.note(format!("left out {what}: one, {place}")),
            _ => diagnostic.note(format!("left out {what}: {count}, the first {place}")),
        })
    }

    pub fn into_warnings(mut self) -> Vec<Diagnostic> {
        if !self.omissions.is_empty() {
            let name = self.path.file_name().unwrap_or_default().display();
            self.warn(self.with_omissions(self.error(format!("not everything in {name} is imported"))));
        }
        self.warnings
    }
}
