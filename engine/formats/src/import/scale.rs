//! Whether the numbers of a drawing mean what it says they do.
//!
//! Files often claim inches or metres when their numbers are millimetres. So the units are doubted if the largest
//! outline would fit the stock only in millimetres, or is longer than sheets are. They are also doubted if it is small,
//! and the file states no units or comes from a program set to inches (`$MEASUREMENT` in DXF).

use crate::{Diagnostic, readable};
use marquetry_model::Units;

/// In millimetres. Few sheets are longer.
const LONG: f64 = 3200.0;
const INCH: f64 = 25.4;

/// What is known of a drawing's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    /// Millimetres in one of the file's units, as it was read.
    pub unit: f64,
    /// The file has said so.
    pub is_stated: bool,
    /// Whether the program that wrote it was set to inches, if that is known.
    pub is_imperial: Option<bool>,
    /// The longer side of the largest outline, in millimetres.
    pub largest: f64,
}

impl Scale {
    /// A warning if the size suggests other units. `room` is the longest line that the stock holds, in millimetres.
    pub fn doubt(self, room: Option<f64>, units: Units) -> Option<Diagnostic> {
        let Self { unit, is_stated, is_imperial, largest } = self;
        let number = largest / unit;
        let longest = if is_imperial == Some(false) && unit == INCH { LONG / 3.0 } else { LONG };
        let fits_as_millimetres = room.is_some_and(|room| largest > room && number <= room);
        let is_tiny_on_stock = room.is_some_and(|room| largest < room.min(LONG) / 40.0 && number * INCH <= room);
        let may_be_inches = match is_imperial {
            Some(true) => number * INCH <= if is_stated { 400.0 } else { 2500.0 },
            Some(false) => false,
            None => !is_stated && is_tiny_on_stock,
        };
        let plausible = if is_stated { 3.0..=20_000.0 } else { 50.0..=6_000.0 };
        let size = |millimetres: f64| format!("{} {units}", readable(millimetres / units.in_millimetres()));
        let help = if unit > 1.0 && (fits_as_millimetres || largest > longest && room.is_none_or(|room| largest > room))
        {
            format!("if its numbers are millimetres, give `--drawing-units mm`: that makes it {}", size(number))
        } else if unit == 1.0 && may_be_inches {
            format!("if its numbers are inches, give `--drawing-units in`: that makes it {}", size(number * INCH))
        } else if !plausible.contains(&largest) {
            "say what the drawing's numbers mean, as in `--drawing-units in`".into()
        } else {
            return None;
        };
        let mut warning =
            Diagnostic::new(format!("the largest outline is {} across: are the units right?", size(largest)));
        if !is_stated {
            warning = warning.note("the file does not state its units");
        }
        if unit == 1.0 && is_imperial == Some(true) {
            warning = warning.note("the program that wrote it was set to inches");
        }
        Some(warning.help(help))
    }
}
