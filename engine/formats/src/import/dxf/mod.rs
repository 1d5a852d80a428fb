//! DXF drawings, from R12 on, as text or binary.

mod blocks;
mod garment;
mod pens;
mod records;
mod shapes;
mod text;
mod view;

use super::Import;
use super::encoding::CodePage;
use super::scale::Scale;
use crate::curves::{Affine, rough_bounds};
use crate::drawing::{Drawing, Group, LineRole, Path};
use crate::files::decode_unicode;
use crate::{Result, readable};
use blocks::{Block, Insert};
use garment::Notch;
use pens::Pens;
use records::{Record, Records, Value};
use std::collections::HashMap;
use view::{Triple, View};

pub(super) const BINARY_START: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

/// Millimetres in each unit of `$INSUNITS`, from 1 on.
const UNITS: [f64; 16] =
    [25.4, 304.8, 1_609_344.0, 1.0, 10.0, 1e3, 1e6, 25.4e-6, 0.0254, 914.4, 1e-7, 1e-6, 1e-3, 100.0, 1e4, 1e5];

const TILTED: &str = "entities that are tilted out of the XY plane";

/// In millimetres. A file with a longer line than this does not mean the units that it states.
const LONGEST_LINE: f64 = 15_000.0;

struct Reader<'a> {
    records: Records<'a>,
    view: View,
    page: CodePage,
    /// The user has named the code page.
    has_own_page: bool,
    header: Header,
    pens: Pens<'a>,
    /// By their names in upper case.
    blocks: HashMap<String, Block>,
    model: Block,
    /// The parts of an earlier export, by the number that their entities carry.
    placed: HashMap<i32, usize>,
    groups: Vec<Group>,
    /// Points of the entities that do not lie flat.
    tilted: Vec<Triple>,
}

#[derive(Default)]
struct Header {
    millimetres: Option<f64>,
    is_imperial: Option<bool>,
    dash_scale: Option<f64>,
}

pub(super) fn read(mut bytes: Vec<u8>, import: &mut Import) -> Result<Drawing> {
    let mut is_unicode = bytes.starts_with(b"\xef\xbb\xbf");
    if matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [_, 0, ..] | [0, ..]) {
        bytes = decode_unicode(&bytes).map_or(bytes, String::into_bytes);
        is_unicode = true;
    }
    let page = if is_unicode { Some("utf-8") } else { import.options.encoding.as_deref() };
    let mut reader = Reader::read(&bytes, import.path, page, View::TOP)?;
    // A sketch on the side of a model is exported where it lies.
    if let Some(view) = View::facing(&reader.tilted).filter(|_| reader.model.inserts.is_empty()) {
        let mut turned = Reader::read(&bytes, import.path, page, view)?;
        if turned.tilted.is_empty() {
            let warning = import.error("this drawing lies in a tilted plane, and is read as seen square to that plane");
            import.warn(warning.note("seen from the other side, it would be mirrored"));
            let texts = std::mem::take(&mut turned.model.contents.texts);
            texts
                .iter()
                .for_each(|text| import.leave_out("texts of a tilted drawing", format_args!("\"{}\"", text.content)));
            reader = turned;
        }
    }
    let Reader { mut blocks, model, mut groups, header, .. } = reader;
    drop(bytes);
    garment::prepare(&mut blocks, &model, import);
    let stated = garment::millimetres(&model).or(header.millimetres);
    groups.append(&mut blocks::expand(model, &blocks, import)?);
    groups.retain(|group| !group.paths.is_empty() || !group.texts.is_empty());
    let job_unit = import.units.in_millimetres();
    let unit = match (import.options.drawing_units, stated) {
        (Some(units), _) => units.in_millimetres(),
        (_, Some(stated)) => believed(stated, &groups, import),
        _ => job_unit,
    };
    import.summary.scale =
        Some(Scale { unit, is_stated: stated.is_some(), is_imperial: header.is_imperial, largest: 0.0 });
    let scale = unit / job_unit;
    if scale != 1.0 {
        groups.iter_mut().for_each(|group| group.map(Affine::scale(scale, scale)));
    }
    pens::scale_dashes(&mut groups, scale * header.dash_scale.unwrap_or(1.0), job_unit.recip());
    Ok(Drawing { groups, to_file: Affine::scale(scale, scale).inverse(), page: None })
}

/// Many programs state inches or metres whatever was drawn. Where that cannot be true, the numbers are millimetres.
fn believed(stated: f64, groups: &[Group], import: &mut Import) -> f64 {
    let paths = groups.iter().flat_map(|group| &group.paths).filter(|_| stated > 1.0);
    let longest = paths.map(|path| rough_bounds(&path.curves).longer_side()).fold(0.0, f64::max);
    if longest * stated <= LONGEST_LINE || longest > LONGEST_LINE {
        return stated;
    }
    let metres = readable(longest * stated / 1e3);
    let warning =
        import.error(format!("the units that this file states would make a line {metres} m long, so it is read in mm"));
    import.warn(warning.help("if that is wrong, give `--drawing-units`"));
    1.0
}

impl<'a> Reader<'a> {
    fn read(bytes: &'a [u8], path: &'a std::path::Path, page: Option<&str>, view: View) -> Result<Self> {
        let mut reader = Self {
            records: Records::new(bytes, path),
            view,
            page: page.map_or(Ok(CodePage::UnicodeOr(encoding_rs::WINDOWS_1252)), CodePage::named)?,
            has_own_page: page.is_some(),
            header: Header::default(),
            pens: Pens::default(),
            blocks: HashMap::new(),
            model: Block::default(),
            placed: HashMap::new(),
            groups: vec![Group::default()],
            tilted: Vec::new(),
        };
        reader.sections()?;
        Ok(reader)
    }

    fn sections(&mut self) -> Result<()> {
        while let Some(start) = self.records.next()? {
            let name = start.text(2).filter(|_| start.kind == b"SECTION").map(<[u8]>::trim_ascii);
            match name {
                Some(b"HEADER") => self.header(&start),
                Some(b"TABLES") => {
                    self.until(b"ENDSEC", |reader, record| reader.pens.add_table_entry(&record, reader.page))?
                }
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
        let mut is_unicode = false;
        for pair in record.tags.windows(2) {
            let [(9, Value::Text(name)), (_, value)] = *pair else { continue };
            match (name.trim_ascii(), value) {
                (b"$INSUNITS", _) => {
                    let code = value.number().unwrap_or(0.0) as usize;
                    self.header.millimetres = code.checked_sub(1).and_then(|index| UNITS.get(index)).copied();
                }
                (b"$MEASUREMENT", _) => self.header.is_imperial = value.number().map(|system| system == 0.0),
                (b"$LTSCALE", _) => self.header.dash_scale = value.number().filter(|&scale| scale > 0.0),
                // From 2007 on, the text is UTF-8 whatever page is named.
                (b"$ACADVER", Value::Text(version)) => is_unicode = version.trim_ascii() >= b"AC1021".as_slice(),
                (b"$DWGCODEPAGE", Value::Text(name)) if !self.has_own_page => {
                    // Programs that write UTF-8 into older files leave the western page as it came in their template.
                    let named = CodePage::named(&String::from_utf8_lossy(name)).ok();
                    self.page = named.filter(|page| !page.is_western()).unwrap_or(self.page);
                }
                _ => {}
            }
        }
        if is_unicode {
            self.page = self.page.after_unicode();
        }
    }

    fn block(&mut self, start: Record<'a>) -> Result<()> {
        if start.kind == b"BLOCK" {
            let mut block = Block { base: start.point(10)?, order: self.blocks.len(), ..Block::default() };
            block.name = self.string(&start, 2);
            block.is_external = start.integer(70, 0)? & 4 != 0;
            self.until(b"ENDBLK", |reader, record| reader.entity(&record, &mut block, false))?;
            self.blocks.insert(block.name.to_uppercase(), block);
        }
        Ok(())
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
        let page = self.page;
        let pen = self.pens.of(record, stated_role(record), page)?;
        if record.kind == b"INSERT" {
            if self.view.shortens(&view::object_plane(record)?) {
                return Ok(Some(TILTED.into()));
            }
            block.inserts.push(Insert::read(record, self.string(record, 2), pen)?);
            return Ok(None);
        }
        let placed = if is_in_model { self.placed_part(record)? } else { None };
        let group = placed.map_or(&mut block.contents, |index| &mut self.groups[index]);
        match record.kind {
            b"TEXT" | b"ATTRIB" | b"ATTDEF" => group.texts.push(text::single_line(record, page, &pen)?),
            b"MTEXT" => group.texts.extend(text::paragraphs(record, page, &pen)?),
            _ => {
                let Some(curves) = shapes::curves(record, vertices, self.view)? else {
                    return Ok(Some(format!("{} entities", record.kind_name())));
                };
                let extent = shapes::extent(record, vertices)?;
                if self.view.shortens(&extent) {
                    self.tilted.extend(extent);
                    return Ok(Some(TILTED.into()));
                }
                group.paths.push(Path::of_curves(curves, &pen));
                block.notches.extend(Notch::read(record, &pen)?.filter(|_| !is_in_model));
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
            self.groups.push(Group {
                name: Some(name).filter(|name| !name.is_empty()),
                is_exported: true,
                ..Group::default()
            });
        }
        Ok(Some(index))
    }
}

/// What an export of ours says that the entity is for, after the id of its part.
fn stated_role(record: &Record) -> Option<LineRole> {
    let mut strings = record.tags.iter().filter(|tag| tag.0 == 1000 && record.text(1001) == Some(b"MARQUETRY"));
    let (_, Value::Text(name)) = strings.nth(1)? else { return None };
    LineRole::named(str::from_utf8(name).ok()?.trim())
}
