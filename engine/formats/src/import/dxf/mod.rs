//! DXF drawings, from R12 on, as text or binary.

mod blocks;
mod garment;
mod records;
mod shapes;
mod text;

use super::Import;
use super::encoding::CodePage;
use crate::Result;
use crate::curves::Affine;
use crate::drawing::{Colour, Drawing, Group, Path, Pen, Role};
use crate::files::decode_unicode;
use blocks::{Block, Insert};
use records::{Record, Records, Value};
use std::collections::HashMap;
use std::sync::Arc;

pub(super) const BINARY_START: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

/// Millimetres in each unit of `$INSUNITS`, from 1 on.
const UNITS: [f64; 16] =
    [25.4, 304.8, 1_609_344.0, 1.0, 10.0, 1e3, 1e6, 25.4e-6, 0.0254, 914.4, 1e-7, 1e-6, 1e-3, 100.0, 1e4, 1e5];

struct Reader<'a, 'b> {
    records: Records<'a>,
    import: &'a mut Import<'b>,
    page: CodePage,
    millimetres: Option<f64>,
    /// By their names in upper case.
    layers: HashMap<String, Pen>,
    blocks: HashMap<String, Block>,
    pens: HashMap<(&'a [u8], Option<Colour>), Arc<Pen>>,
    model: Block,
    /// The parts of an earlier export, by the number that their entities carry.
    placed: HashMap<i32, usize>,
    groups: Vec<Group>,
}

pub(super) fn read(mut bytes: Vec<u8>, import: &mut Import) -> Result<Drawing> {
    if matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [_, 0, ..] | [0, ..]) {
        bytes = decode_unicode(&bytes).map_or(bytes, String::into_bytes);
    }
    let mut reader = Reader {
        records: Records::new(&bytes, import.path),
        page: CodePage::named(import.options.encoding.as_deref().unwrap_or("windows-1252"))?,
        import,
        millimetres: None,
        layers: HashMap::new(),
        blocks: HashMap::new(),
        pens: HashMap::new(),
        model: Block::default(),
        placed: HashMap::new(),
        groups: vec![Group::default()],
    };
    reader.sections()?;
    let Reader { blocks, model, mut groups, millimetres, .. } = reader;
    drop(bytes);
    let millimetres = garment::millimetres(&model).or(millimetres);
    groups.append(&mut blocks::expand(model, &blocks, import)?);
    groups.retain(|group| !group.paths.is_empty() || !group.texts.is_empty());
    let millimetres = import.options.drawing_units.map(|units| units.in_millimetres()).or(millimetres);
    let scale = millimetres.map_or(1.0, |millimetres| millimetres / import.units.in_millimetres());
    if scale != 1.0 {
        groups.iter_mut().for_each(|group| group.map(Affine::scale(scale, scale)));
    }
    Ok(Drawing { groups, to_file: Affine::scale(scale, scale).inverse(), has_units: millimetres.is_some() })
}

impl<'a> Reader<'a, '_> {
    fn sections(&mut self) -> Result<()> {
        while let Some(start) = self.records.next()? {
            let name = start.text(2).filter(|_| start.kind == b"SECTION").map(<[u8]>::trim_ascii);
            match name {
                Some(b"HEADER") => self.header(&start),
                Some(b"TABLES") => self.until(b"ENDSEC", Self::table_entry)?,
                Some(b"BLOCKS") => self.until(b"ENDSEC", Self::block)?,
                Some(b"ENTITIES") => {
                    let mut model = std::mem::take(&mut self.model);
                    self.until(b"ENDSEC", |reader, record| reader.entity(&record, &mut model, true))?;
                    self.model = model;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn until(&mut self, end: &[u8], mut read: impl FnMut(&mut Self, Record<'a>) -> Result<()>) -> Result<()> {
        loop {
            match self.records.next()? {
                Some(record) if record.kind == end => return Ok(()),
                Some(record) => read(self, record)?,
                // Some programs end the last section with the file's own end mark.
                None if end == b"ENDSEC" && self.records.next_is(b"EOF") => return Ok(()),
                None => return Err(self.records.cut_short()),
            }
        }
    }

    fn string(&self, record: &Record, code: i32) -> String {
        text::decode(record.text(code).unwrap_or_default().trim_ascii(), self.page)
    }

    fn header(&mut self, record: &Record) {
        for pair in record.tags.windows(2) {
            let [(9, Value::Text(name)), (_, value)] = *pair else { continue };
            match (name.trim_ascii(), value) {
                (b"$INSUNITS", _) => {
                    let code = value.number().unwrap_or(0.0) as usize;
                    self.millimetres = code.checked_sub(1).and_then(|index| UNITS.get(index)).copied();
                }
                (b"$DWGCODEPAGE", Value::Text(name)) if self.import.options.encoding.is_none() => {
                    self.page = CodePage::named(&String::from_utf8_lossy(name)).unwrap_or(self.page);
                }
                _ => {}
            }
        }
    }

    fn table_entry(&mut self, record: Record) -> Result<()> {
        if record.kind == b"LAYER" {
            let is_hidden = record.integer(62, 7)? < 0 || record.integer(70, 0)? & 1 != 0;
            let role = is_hidden.then_some(Role::Skip("is switched off or frozen"));
            let layer_colour = colour(&record)?.filter(|&colour| colour != blocks::BY_BLOCK).unwrap_or_default();
            let pen = Pen { layer: self.string(&record, 2), layer_colour, role, ..Pen::default() };
            self.layers.insert(pen.layer.to_uppercase(), pen);
        }
        Ok(())
    }

    fn block(&mut self, start: Record<'a>) -> Result<()> {
        if start.kind == b"BLOCK" {
            let mut block = Block { base: start.point(10)?, order: self.blocks.len(), ..Block::default() };
            block.is_external = start.integer(70, 0)? & 4 != 0;
            self.until(b"ENDBLK", |reader, record| reader.entity(&record, &mut block, false))?;
            self.blocks.insert(self.string(&start, 2).to_uppercase(), block);
        }
        Ok(())
    }

    fn pen(&mut self, record: &Record<'a>) -> Result<Arc<Pen>> {
        let key =
            (record.text(8).map(<[u8]>::trim_ascii).filter(|name| !name.is_empty()).unwrap_or(b"0"), colour(record)?);
        let pen = self.pens.entry(key).or_insert_with(|| {
            let layer = text::decode(key.0, self.page);
            let pen = self.layers.get(&layer.to_uppercase()).cloned().unwrap_or(Pen { layer, ..Pen::default() });
            Arc::new(Pen { colour: key.1, ..pen })
        });
        Ok(pen.clone())
    }

    fn entity(&mut self, record: &Record<'a>, block: &mut Block, is_in_model: bool) -> Result<()> {
        let mut vertices = Vec::new();
        while record.kind == b"POLYLINE" && self.records.next_is(b"VERTEX") {
            vertices.extend(self.records.next()?);
        }
        let flags = || record.integer(70, 0);
        let omission = match record.kind {
            b"SEQEND" | b"VIEWPORT" => return Ok(()),
            // A variable ATTDEF is only a template for the ATTRIB of each insert.
            b"ATTDEF" if !is_in_model && flags()? & 2 == 0 => return Ok(()),
            _ if is_in_model && record.integer(67, 0)? == 1 => Some("entities in paper space".into()),
            b"ATTRIB" | b"ATTDEF" if flags()? & 1 != 0 => Some("invisible entities".into()),
            _ if record.integer(60, 0)? == 1 => Some("invisible entities".into()),
            _ => self.visible_entity(record, &vertices, block, is_in_model)?,
        };
        block.omit(omission, record.place);
        Ok(())
    }

    /// Says what it is, if it is left out.
    fn visible_entity(
        &mut self,
        record: &Record<'a>,
        vertices: &[Record],
        block: &mut Block,
        is_in_model: bool,
    ) -> Result<Option<String>> {
        let (pen, page) = (self.pen(record)?, self.page);
        if record.kind == b"INSERT" {
            block.inserts.push(Insert::read(record, self.string(record, 2), pen)?);
            return Ok(None);
        }
        let placed = if is_in_model { self.placed_part(record)? } else { None };
        let group = placed.map_or(&mut block.contents, |index| &mut self.groups[index]);
        match record.kind {
            b"TEXT" | b"ATTRIB" | b"ATTDEF" => group.texts.push(text::single_line(record, page, &pen)?),
            b"MTEXT" => group.texts.extend(text::paragraphs(record, page, &pen)?),
            _ => {
                let Some(curves) = shapes::curves(record, vertices)? else {
                    return Ok(Some(format!("{} entities", record.kind_name())));
                };
                if shapes::is_tilted(record, &curves)? {
                    return Ok(Some("entities that do not lie flat in the XY plane".into()));
                }
                group.paths.push(Path::of_curves(curves, &pen));
            }
        }
        Ok(None)
    }

    /// The group of an entity that Marquetry exported as a piece of a placed part.
    fn placed_part(&mut self, record: &Record) -> Result<Option<usize>> {
        if record.text(1001) != Some(b"MARQUETRY") {
            return Ok(None);
        }
        let index = *self.placed.entry(record.integer(1071, 0)?).or_insert(self.groups.len());
        if index == self.groups.len() {
            let name = text::decode(record.text(1000).unwrap_or_default(), self.page).replace("^ ", "^");
            self.groups.push(Group { name: Some(name).filter(|name| !name.is_empty()), ..Group::default() });
        }
        Ok(Some(index))
    }
}

/// `None` is the colour of the layer.
fn colour(record: &Record) -> Result<Option<Colour>> {
    if record.value(420).is_some() {
        let [_, red, green, blue] = record.integer(420, 0)?.to_be_bytes();
        return Ok(Some(Colour::Rgb([red, green, blue])));
    }
    Ok(u8::try_from(record.integer(62, 256)?.unsigned_abs()).ok().map(Colour::Index))
}
