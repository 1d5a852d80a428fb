//! The header, tables, blocks and objects that a DXF file of release 2007 needs around its entities.
//!
//! That release is the first in UTF-8, so names need no escapes.

use crate::drawing::{Colour, LineType};
use marquetry_geometry::{Bounds, Point};
use marquetry_model::Units;
use std::fmt::{Display, Write};

// The handles that others refer to. Those of all other objects are counted from `FIRST_HANDLE`.
pub(super) const MODEL_SPACE: usize = 0x10;
const PAPER_SPACE: usize = 0x11;
const ROOT_DICTIONARY: usize = 0x12;
const GROUPS: usize = 0x13;
const PLOT_STYLES: usize = 0x14;
const NORMAL_PLOT_STYLE: usize = 0x15;
const FIRST_HANDLE: usize = 0x20;

/// Every file has these.
pub(super) const PLAIN_LINE_TYPES: [&str; 3] = ["ByBlock", "ByLayer", "Continuous"];
/// The line weight that stands for the thinnest line that a device can make.
const HAIRLINE: u8 = 0;

pub(super) struct Frame<'a> {
    pub layers: Vec<(String, Colour)>,
    pub line_types: Vec<LineType>,
    pub bounds: Bounds,
    pub units: Units,
    pub stamp: Option<&'a str>,
}

#[derive(Default)]
pub(super) struct Tags {
    text: String,
    handles: usize,
}

impl Tags {
    pub fn add(&mut self, code: u16, value: impl Display) -> &mut Self {
        let _ = write!(self.text, "{code:>3}\r\n{value}\r\n");
        self
    }

    /// A string is one line, in which `^` starts a control character.
    pub fn text(&mut self, code: u16, text: &str) -> &mut Self {
        self.add(code, text.replace(char::is_control, " ").replace('^', "^ "))
    }

    pub fn point(&mut self, code: u16, point: Point) -> &mut Self {
        self.add(code, point.x + 0.0).add(code + 10, point.y + 0.0).add(code + 20, 0)
    }

    pub fn colour(&mut self, colour: Colour) -> &mut Self {
        self.add(62, Some(colour.index()).filter(|&index| index != 0).unwrap_or(7));
        match colour {
            Colour::Rgb([red, green, blue]) => self.add(420, u32::from_be_bytes([0, red, green, blue])),
            Colour::Index(_) => self,
        }
    }

    /// Begins an object with a new handle.
    pub fn object(&mut self, kind: &str, owner: usize) -> &mut Self {
        let handle = self.new_handle();
        self.known_object(kind, handle, owner)
    }

    fn new_handle(&mut self) -> usize {
        self.handles += 1;
        FIRST_HANDLE + self.handles
    }

    fn handle(&mut self, code: u16, handle: usize) -> &mut Self {
        self.add(code, format_args!("{handle:X}"))
    }

    fn known_object(&mut self, kind: &str, handle: usize, owner: usize) -> &mut Self {
        self.add(0, kind).handle(if kind == "DIMSTYLE" { 105 } else { 5 }, handle).handle(330, owner)
    }

    fn section(&mut self, name: &str, body: impl FnOnce(&mut Self)) {
        self.add(0, "SECTION").add(2, name);
        body(self);
        self.add(0, "ENDSEC");
    }

    /// `body` writes what follows the name of each entry, given its index.
    fn table(&mut self, kind: &str, class: &str, names: &[&str], body: impl Fn(&mut Self, usize)) {
        let table = self.new_handle();
        self.add(0, "TABLE").add(2, kind).handle(5, table).add(330, 0).add(100, "AcDbSymbolTable").add(70, names.len());
        if kind == "DIMSTYLE" {
            self.add(100, "AcDbDimStyleTable");
        }
        for (index, name) in names.iter().enumerate() {
            let handle = if kind == "BLOCK_RECORD" { MODEL_SPACE + index } else { self.new_handle() };
            self.known_object(kind, handle, table).add(100, "AcDbSymbolTableRecord");
            self.add(100, format_args!("AcDb{class}TableRecord")).text(2, name).add(70, 0);
            body(self, index);
        }
        self.add(0, "ENDTAB");
    }

    fn tables(&mut self, Frame { layers, line_types, bounds, .. }: &Frame) {
        self.table("VPORT", "Viewport", &["*Active"], |tags, _| {
            tags.add(10, 0).add(20, 0).add(11, 1).add(21, 1).add(12, bounds.centre().x).add(22, bounds.centre().y);
            tags.add(16, 0).add(26, 0).add(36, 1).add(40, 1.1 * bounds.height().max(bounds.width() / 1.5)).add(41, 1.5);
        });
        let dashed = line_types.iter().map(|line_type| line_type.name.as_str());
        self.table("LTYPE", "Linetype", &Vec::from_iter(PLAIN_LINE_TYPES.into_iter().chain(dashed)), |tags, index| {
            let pattern = index.checked_sub(PLAIN_LINE_TYPES.len()).map_or(&[][..], |index| &line_types[index].pattern);
            let period = pattern.iter().fold(0.0, |sum, length| sum + length.abs());
            tags.add(3, "").add(72, 65).add(73, pattern.len()).add(40, period);
            pattern.iter().for_each(|length| _ = tags.add(49, length).add(74, 0));
        });
        self.table(
            "LAYER",
            "Layer",
            &layers.iter().map(|layer| layer.0.as_str()).collect::<Vec<_>>(),
            |tags, index| {
                tags.colour(layers[index].1).add(6, "Continuous").add(370, HAIRLINE).handle(390, NORMAL_PLOT_STYLE);
            },
        );
        self.table("STYLE", "TextStyle", &["Standard"], |tags, _| {
            tags.add(40, 0).add(41, 1).add(50, 0).add(71, 0).add(42, 2.5).add(3, "txt").add(4, "");
        });
        self.table("VIEW", "View", &[], |_, _| ());
        self.table("UCS", "UCS", &[], |_, _| ());
        self.table("APPID", "RegApp", &["ACAD", "MARQUETRY"], |_, _| ());
        self.table("DIMSTYLE", "DimStyle", &["Standard"], |_, _| ());
        self.table("BLOCK_RECORD", "Block", &["*Model_Space", "*Paper_Space"], |_, _| ());
    }

    fn blocks(&mut self) {
        for (name, record) in [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)] {
            self.object("BLOCK", record).add(100, "AcDbEntity").add(8, 0).add(100, "AcDbBlockBegin");
            self.add(2, name).add(70, 0).point(10, Point::ORIGIN).add(3, name).add(1, "");
            self.object("ENDBLK", record).add(100, "AcDbEntity").add(8, 0).add(100, "AcDbBlockEnd");
        }
    }

    fn objects(&mut self) {
        self.known_object("DICTIONARY", ROOT_DICTIONARY, 0).add(100, "AcDbDictionary").add(281, 1);
        self.add(3, "ACAD_GROUP").handle(350, GROUPS).add(3, "ACAD_PLOTSTYLENAME").handle(350, PLOT_STYLES);
        self.known_object("DICTIONARY", GROUPS, ROOT_DICTIONARY).add(100, "AcDbDictionary").add(281, 1);
        self.known_object("ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT_DICTIONARY).add(100, "AcDbDictionary").add(281, 1);
        self.add(3, "Normal")
            .handle(350, NORMAL_PLOT_STYLE)
            .add(100, "AcDbDictionaryWithDefault")
            .handle(340, NORMAL_PLOT_STYLE);
        self.known_object("ACDBPLACEHOLDER", NORMAL_PLOT_STYLE, PLOT_STYLES);
    }
}

pub(super) fn document_around(entities: Tags, frame: &Frame) -> String {
    let Frame { bounds, units, stamp, .. } = *frame;
    let mut body = Tags { handles: entities.handles, ..Tags::default() };
    body.section("CLASSES", |_| ());
    body.section("TABLES", |tags| tags.tables(frame));
    body.section("BLOCKS", Tags::blocks);
    body.section("ENTITIES", |tags| tags.text.push_str(&entities.text));
    body.section("OBJECTS", Tags::objects);
    body.add(0, "EOF");
    let unit_code = match units {
        Units::Inches => 1,
        Units::Millimetres => 4,
        Units::Centimetres => 5,
        Units::Metres => 6,
        _ => 0,
    };
    let mut head = Tags::default();
    head.section("HEADER", |tags| {
        tags.add(9, "$ACADVER").add(1, "AC1021").add(9, "$DWGCODEPAGE").add(3, "ANSI_1252");
        tags.add(9, "$EXTMIN").point(10, bounds.min).add(9, "$EXTMAX").point(10, bounds.max);
        tags.add(9, "$INSUNITS").add(70, unit_code).add(9, "$MEASUREMENT").add(70, u8::from(units != Units::Inches));
        // A comment would be the natural place, but some machines' readers stumble over comments.
        stamp.iter().for_each(|stamp| _ = tags.add(9, "$PROJECTNAME").text(1, stamp));
        tags.add(9, "$HANDSEED").handle(5, body.new_handle());
    });
    head.text + &body.text
}
