//! The layers, colours and line types of a DXF file.
//!
//! Line types are kept, and line widths are not.

use super::blocks::BY_BLOCK;
use super::records::Record;
use super::text;
use crate::Result;
use crate::drawing::{Colour, Group, LineRole, LineType, Pen, Role};
use crate::import::encoding::CodePage;
use std::collections::HashMap;
use std::sync::Arc;

/// All that is in a block goes with an insert on a frozen layer. On one that is off, only what takes the insert's layer.
pub(super) const FROZEN: Role = Role::Skip("is frozen");
const OFF: Role = Role::Skip("is switched off");

/// In millimetres, for a line type that the file names but does not define.
const USUAL_DASHES: [f64; 2] = [6.0, -3.0];

#[derive(PartialEq, Eq, Hash)]
struct Key<'a> {
    layer: &'a [u8],
    colour: Option<Colour>,
    line_type: &'a [u8],
    /// The bits of the entity's own factor for its dashes.
    dash_scale: u64,
    role: Option<LineRole>,
}

#[derive(Default)]
pub(super) struct Pens<'a> {
    /// By their names in upper case, as are the next. Each has the name of its line type.
    layers: HashMap<String, (Pen, String)>,
    patterns: HashMap<String, Vec<f64>>,
    made: HashMap<Key<'a>, Arc<Pen>>,
}

impl<'a> Pens<'a> {
    pub fn add_table_entry(&mut self, record: &Record, page: CodePage) -> Result<()> {
        let string = |code| text::decode(record.text(code).unwrap_or_default().trim_ascii(), page);
        if record.kind == b"LTYPE" {
            self.patterns.insert(string(2).to_uppercase(), record.numbers(49)?);
        } else if record.kind == b"LAYER" {
            let frozen = (record.integer(70, 0)? & 1 != 0).then_some(FROZEN);
            let role = frozen.or((record.integer(62, 7)? < 0).then_some(OFF));
            let layer_colour = colour(record)?.filter(|&colour| colour != BY_BLOCK).unwrap_or_default();
            let pen = Pen { layer: string(2), layer_colour, role, ..Pen::default() };
            self.layers.insert(pen.layer.to_uppercase(), (pen, string(6)));
        }
        Ok(())
    }

    /// `role` is what an export of ours says of the entity.
    pub fn of(&mut self, record: &Record<'a>, role: Option<LineRole>, page: CodePage) -> Result<Arc<Pen>> {
        let name = |code| record.text(code).map(<[u8]>::trim_ascii).filter(|name| !name.is_empty());
        let dash_scale = record.number(48, 1.0)?;
        let layer = name(8).unwrap_or(b"0");
        let line_type = name(6).unwrap_or(b"BYLAYER");
        let key = Key { layer, colour: colour(record)?, line_type, dash_scale: dash_scale.to_bits(), role };
        if let Some(pen) = self.made.get(&key) {
            return Ok(pen.clone());
        }
        let layer = text::decode(layer, page);
        let known = self.layers.get(&layer.to_uppercase()).cloned();
        let (pen, of_layer) = known.unwrap_or((Pen { layer, ..Pen::default() }, String::new()));
        let line_type =
            if line_type.eq_ignore_ascii_case(b"BYLAYER") { of_layer } else { text::decode(line_type, page) };
        let line_type = self.line_type(line_type, dash_scale);
        let pen =
            Arc::new(Pen { colour: key.colour, line_type, role: pen.role.clone().or(role.map(Role::stated)), ..pen });
        self.made.insert(key, pen.clone());
        Ok(pen)
    }

    /// Its pattern is in the file's units, and is empty if the file does not define it.
    fn line_type(&self, name: String, scale: f64) -> Option<LineType> {
        let upper = name.to_uppercase();
        let pattern = match self.patterns.get(&upper) {
            Some(pattern) if pattern.iter().any(|&length| length < 0.0) => {
                pattern.iter().map(|length| length * scale).collect()
            }
            None if !upper.is_empty() && !["BY", "CONT", "SOLID"].iter().any(|start| upper.starts_with(start)) => {
                Vec::new()
            }
            _ => return None,
        };
        Some(LineType { name, pattern })
    }
}

/// Brings the dashes into the job's units, in which `millimetre` is a length.
pub(super) fn scale_dashes(groups: &mut [Group], scale: f64, millimetre: f64) {
    let mut scaled: HashMap<Arc<Pen>, Arc<Pen>> = HashMap::new();
    let of_group = |Group { paths, texts, .. }: &'_ mut Group| {
        for text in texts.iter_mut().filter(|text| text.pen.line_type.is_some()) {
            Arc::make_mut(&mut text.pen).line_type = None;
        }
        for path in paths {
            let Some(LineType { name, pattern }) = &path.pen.line_type else { continue };
            let pen = scaled.entry(path.pen.clone()).or_insert_with(|| {
                let own = LineType::new(name.clone(), pattern.iter().map(|length| length * scale).collect());
                let line_type = own
                    .or_else(|| LineType::new(name.clone(), USUAL_DASHES.map(|length| length * millimetre).to_vec()));
                Arc::new(Pen { line_type, ..Pen::clone(&path.pen) })
            });
            path.pen = pen.clone();
        }
    };
    groups.iter_mut().for_each(of_group);
}

/// `None` is the colour of the layer.
fn colour(record: &Record) -> Result<Option<Colour>> {
    if record.value(420).is_some() {
        let [_, red, green, blue] = record.integer(420, 0)?.to_be_bytes();
        return Ok(Some(Colour::Rgb([red, green, blue])));
    }
    Ok(u8::try_from(record.integer(62, 256)?.unsigned_abs()).ok().map(Colour::Index))
}
