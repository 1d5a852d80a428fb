//! What can only be said of a job's drawings once all its files and its stock are known.

use super::{ImportOptions, JobFile};
use crate::diagnostic::listed;
use crate::drawing::{MIRRORED_SUFFIX, Purpose};
use crate::import::{Import, Settings};
use crate::{Diagnostic, DrawingOptions, LayerTable, Location, ReadingOptions, Result};
use marquetry_model::{Form, Units};
use std::collections::BTreeSet;
use std::path::Path;

/// How the lines of a drawing are read, also where that ends in an error, such as a broken outline.
///
/// The table has no rows if the file is no drawing, or cannot be parsed.
pub fn read_layers(path: &Path, units: Units, reading: &ReadingOptions, drawing: &DrawingOptions) -> LayerTable {
    let settings = Settings { reading: reading.clone(), drawing: drawing.clone() };
    let mut import = Import::new(path, &settings, units);
    let _ = import.read(Purpose::Parts);
    import.summary.table
}

impl JobFile {
    /// How each layer and colour of each drawing was read.
    pub fn layer_tables(&self) -> impl Iterator<Item = &LayerTable> {
        self.drawings.iter().map(|drawing| &drawing.table).filter(|table| !table.rows.is_empty())
    }

    /// Gives a part its quantity. The other hand of a pair keeps its ratio to it.
    pub(super) fn set_quantity(&mut self, part: usize, quantity: u32, options: &ImportOptions) {
        let parts = &mut self.job.parts;
        let id = &parts[part].id;
        let other_id = id.strip_suffix(MIRRORED_SUFFIX).map_or_else(|| format!("{id}{MIRRORED_SUFFIX}"), str::to_owned);
        let is_set_too = options.quantities.iter().any(|(id, _)| *id == other_id);
        let other = parts.iter().position(|other| other.id == other_id);
        if let Some(other) =
            other.filter(|&other| !is_set_too && self.parts[part].is_handed && self.parts[other].is_handed)
        {
            let scaled =
                (u64::from(parts[other].quantity) * u64::from(quantity)).div_ceil(parts[part].quantity.max(1).into());
            parts[other].quantity = scaled.try_into().unwrap_or(u32::MAX);
        }
        parts[part].quantity = quantity;
    }

    pub(super) fn review_drawings(&mut self) -> Result<()> {
        self.check_sizes()?;
        self.warn_of_unknown_layers();
        let units = self.job.units;
        let room = self.job.stock.iter().map(|stock| match &stock.form {
            // A part may be longer than its roll is wide, but seldom by much.
            Form::Roll { width, .. } => 3.0 * width,
            Form::Sheet(shape) => shape.bounds().longer_side(),
        });
        let room = room.reduce(f64::max).map(|room| room * units.in_millimetres());
        for drawing in &self.drawings {
            let doubt = drawing.scale.and_then(|scale| scale.doubt(room.filter(|_| drawing.holds_parts), units));
            self.warnings.extend(doubt.map(|warning| warning.at(&Location::file(&drawing.table.file))));
        }
        Ok(())
    }

    fn warn_of_unknown_layers(&mut self) {
        let selections = || self.drawings.iter().flat_map(|drawing| &drawing.selections);
        let mut unknown: BTreeSet<&String> = selections().map(|(selector, _)| selector).collect();
        for (selector, _) in selections().filter(|(_, is_there)| *is_there) {
            unknown.remove(selector);
        }
        if !unknown.is_empty() {
            let message =
                format!("these layers are to be marked or ignored, but no drawing has them: {}", listed(unknown));
            self.warnings.push(Diagnostic::new(message));
        }
    }

    /// Each size that is asked for must be in one of the files.
    fn check_sizes(&self) -> Result<()> {
        let known: BTreeSet<&str> =
            self.drawings.iter().flat_map(|drawing| &drawing.sizes).map(String::as_str).collect();
        for drawing in &self.drawings {
            let is_known = |size: &&String| known.iter().any(|own| own.eq_ignore_ascii_case(size.trim()));
            if let Some(size) = drawing.wanted_sizes.iter().find(|size| !is_known(size)) {
                let error =
                    Diagnostic::new(format!("no piece has the size `{size}`")).at(&Location::file(&drawing.table.file));
                return Err(match known.is_empty() {
                    true => error.help("sizes come from the `Size:` of the pieces in an AAMA or ASTM file"),
                    false => error.help(format!("the sizes are {}", listed(&known))),
                });
            }
        }
        Ok(())
    }
}
