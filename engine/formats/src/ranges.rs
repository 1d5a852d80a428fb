//! A file of the values that tuning may give to options.

use crate::document::{self, Field};
use crate::{Located, Result, read_text};
use serde_json::Value;
use std::path::Path;

#[derive(Clone, Debug, PartialEq)]
pub enum OptionRange {
    /// `logarithmic` is `None` where the file leaves the scale open.
    Between {
        least: f64,
        most: f64,
        logarithmic: Option<bool>,
    },
    Choices(Vec<Value>),
}

/// Each option's name with its range, located at the name.
pub fn read_ranges(path: &Path) -> Result<Vec<(String, Located<OptionRange>)>> {
    let root = document::parse(&path.display().to_string(), read_text(path)?)?;
    root.require_map("a file of ranges")?;
    let located =
        |entry: Field| Ok((entry.key().into(), Located { value: range(&entry)?, location: entry.key_location() }));
    let ranges: Vec<_> = root.entries().map(located).collect::<Result<_>>()?;
    if ranges.is_empty() { Err(root.error("this file names no option")) } else { Ok(ranges) }
}

fn range(entry: &Field) -> Result<OptionRange> {
    if !entry.is_map() {
        return match entry.to_json() {
            Value::Array(choices) if !choices.is_empty() => Ok(OptionRange::Choices(choices)),
            _ => Err(entry.expected("a range such as `{least: 1, most: 100}`, or a list of values")),
        };
    }
    entry.only("a range", &["least", "most", "scale"])?;
    let (least, most) = (entry.required("least")?.number()?, entry.required("most")?.number()?);
    let logarithmic = entry.optional("scale", |scale| Ok(scale.choice(&["linear", "log"])? == "log"))?;
    if least >= most {
        Err(entry.error("`least` must be below `most`"))
    } else if logarithmic == Some(true) && least <= 0.0 {
        Err(entry.error("a range on the `log` scale must lie above 0"))
    } else {
        Ok(OptionRange::Between { least, most, logarithmic })
    }
}
