//! How each layer and colour of a drawing was read.

use crate::diagnostic::printable;
use serde::Serialize;
use std::collections::BTreeSet;
use std::fmt;
use std::path::PathBuf;

/// The most rows that are printed. Artwork may have hundreds of colours.
const MOST_ROWS: usize = 40;

/// How the lines of one drawing were read. It displays as a table.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct LayerTable {
    pub file: PathBuf,
    pub rows: Vec<LayerRow>,
}

/// The lines that share a layer, a colour and a kind of stroke.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LayerRow {
    pub layer: String,
    /// As `#rrggbb`.
    pub colour: String,
    /// `solid`, `dashed` or `filled`.
    pub stroke: &'static str,
    pub lines: usize,
    /// What they became: `outline`, `hole`, `slit`, `mark`, `notch`, `drill`, `grain`, `seam`, `guide`, `doubtful`,
    /// `zone`, `frame`, `broken` or `left out`.
    pub read_as: BTreeSet<&'static str>,
    /// Names just this row among the `cut_layers`, `mark_layers` or `ignore_layers` of the reading options.
    pub selector: String,
}

impl fmt::Display for LayerTable {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let shown = &self.rows[..self.rows.len().min(MOST_ROWS)];
        let width = shown.iter().map(|row| row.layer.chars().count()).max().unwrap_or(0).clamp(5, 60);
        writeln!(formatter, "the lines of {}:", printable(&self.file.display().to_string()))?;
        write!(formatter, "  {:width$}  colour   stroke   lines  read as", "layer")?;
        for LayerRow { layer, colour, stroke, lines, read_as, .. } in shown {
            let layer = printable(layer).replace('\n', " ");
            let read_as = Vec::from_iter(read_as.iter().copied()).join(", ");
            write!(formatter, "\n  {layer:width$}  {colour}  {stroke:6}  {lines:6}  {read_as}")?;
        }
        match self.rows.len() - shown.len() {
            0 => Ok(()),
            more => write!(formatter, "\n  and {more} more"),
        }
    }
}
