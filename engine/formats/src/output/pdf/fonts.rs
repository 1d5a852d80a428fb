//! Any text in a PDF. Western letters are set in Helvetica, which every reader has. The outlines of all others are
//! taken from the fonts on this machine and embedded. Chinese, Japanese and Korean letters that none of those has are
//! left to the reader's own fonts; any other shows as a box, and can still be copied.

use crate::picture::text_width;
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str};
use std::cell::OnceCell;
use std::collections::HashMap;
use ttf_parser::{Face, OutlineBuilder};

/// The codes of an embedded font start here, clear of the space.
const FIRST_CODE: u8 = 33;
const GLYPHS_PER_FONT: usize = 200;
/// Outlines are in thousandths of the font size, within this box.
const EXTENT: [f32; 4] = [-1000.0, -500.0, 2000.0, 1300.0];

/// A font that readers are expected to supply, with its character collection and its map from UTF-16.
struct AsianFont {
    covers: &'static encoding_rs::Encoding,
    name: &'static [u8],
    collection: &'static [u8],
    map: &'static [u8],
}

static ASIAN_FONTS: [AsianFont; 3] = [
    AsianFont {
        covers: encoding_rs::SHIFT_JIS,
        name: b"HeiseiKakuGo-W5",
        collection: b"Japan1",
        map: b"UniJIS-UCS2-H",
    },
    AsianFont { covers: encoding_rs::GBK, name: b"STSong-Light", collection: b"GB1", map: b"UniGB-UCS2-H" },
    AsianFont { covers: encoding_rs::EUC_KR, name: b"HYGoThic-Medium", collection: b"Korea1", map: b"UniKS-UCS2-H" },
];
/// Helvetica is font 0, and the Asian ones follow it.
const FIRST_EMBEDDED: usize = 1 + ASIAN_FONTS.len();

#[derive(Clone, Copy)]
pub(super) struct Glyph {
    pub font: usize,
    code: u16,
    /// In font sizes.
    pub advance: f64,
}

#[derive(Default)]
pub(super) struct Fonts {
    known: HashMap<char, Glyph>,
    /// Each letter with its advance and its drawing.
    embedded: Vec<(char, f32, Vec<u8>)>,
    installed: OnceCell<(fontdb::Database, Vec<fontdb::ID>)>,
}

struct Outline {
    content: Content,
    scale: f32,
    at: [f32; 2],
}

impl Glyph {
    /// As a string in its font has it.
    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        self.code.to_be_bytes().into_iter().skip(usize::from(!(1..FIRST_EMBEDDED).contains(&self.font)))
    }
}

impl Fonts {
    pub fn glyph(&mut self, letter: char) -> Glyph {
        let letter = if letter.is_control() { ' ' } else { letter };
        if let Some(&glyph) = self.known.get(&letter) {
            return glyph;
        }
        let text = letter.to_string();
        let asian = ASIAN_FONTS.iter().position(|font| letter >= '\u{2e80}' && !font.covers.encode(&text).2);
        let glyph = if let (bytes, _, false) = encoding_rs::WINDOWS_1252.encode(&text) {
            Glyph { font: 0, code: bytes[0].into(), advance: text_width(&text) }
        } else {
            match (self.drawing(letter), asian.zip(u16::try_from(letter).ok())) {
                (None, Some((font, code))) => Glyph { font: 1 + font, code, advance: 1.0 },
                (drawing, _) => self.embed(letter, drawing.unwrap_or_else(empty_box)),
            }
        };
        self.known.insert(letter, glyph);
        glyph
    }

    fn embed(&mut self, letter: char, (advance, drawing): (f32, Vec<u8>)) -> Glyph {
        let index = self.embedded.len();
        self.embedded.push((letter, advance, drawing));
        let code = u16::from(FIRST_CODE) + (index % GLYPHS_PER_FONT) as u16;
        Glyph { font: FIRST_EMBEDDED + index / GLYPHS_PER_FONT, code, advance: f64::from(advance) / 1000.0 }
    }

    fn drawing(&self, letter: char) -> Option<(f32, Vec<u8>)> {
        let (database, faces) = self.installed.get_or_init(installed);
        let trace = |data: &[u8], index: u32| {
            let face = Face::parse(data, index).ok()?;
            let (glyph, scale) = (face.glyph_index(letter)?, 1000.0 / f32::from(face.units_per_em()));
            let advance = f32::from(face.glyph_hor_advance(glyph)?) * scale;
            let mut outline = Outline { content: glyph_start(advance), scale, at: [0.0; 2] };
            if face.outline_glyph(glyph, &mut outline).is_some() {
                outline.content.fill_nonzero();
            } else if !letter.is_whitespace() {
                return None;
            }
            Some((advance, outline.content.finish().into_vec()))
        };
        faces.iter().find_map(|&id| database.with_face_data(id, trace)?)
    }

    /// Writes the fonts in use, and gives each with its number.
    pub fn write(self, pdf: &mut Pdf, next: &mut Ref) -> Vec<(usize, Ref)> {
        let mut ids = vec![(0, next.bump())];
        pdf.type1_font(ids[0].1).base_font(Name(b"Helvetica")).encoding_predefined(Name(b"WinAnsiEncoding"));
        for (font, number) in ASIAN_FONTS.iter().zip(1..) {
            ids.extend(self.known.values().any(|glyph| glyph.font == number).then(|| (number, font.write(pdf, next))));
        }
        for (glyphs, number) in self.embedded.chunks(GLYPHS_PER_FONT).zip(FIRST_EMBEDDED..) {
            let (id, meanings) = (next.bump(), next.bump());
            let system = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"UCS"), supplement: 0 };
            let mut map = UnicodeCmap::<u8>::new(Name(b"Custom"), system);
            let mut drawings = Vec::new();
            for ((letter, _, drawing), code) in glyphs.iter().zip(FIRST_CODE..) {
                map.pair(code, *letter);
                drawings.push((format!("u{:04X}", u32::from(*letter)), next.bump()));
                pdf.stream(drawings[drawings.len() - 1].1, drawing);
            }
            pdf.cmap(meanings, &map.finish());
            let mut font = pdf.type3_font(id);
            font.bbox(Rect::new(EXTENT[0], EXTENT[1], EXTENT[2], EXTENT[3])).matrix([0.001, 0.0, 0.0, 0.001, 0.0, 0.0]);
            font.first_char(FIRST_CODE).last_char(FIRST_CODE + glyphs.len() as u8 - 1).to_unicode(meanings);
            font.widths(glyphs.iter().map(|glyph| glyph.1));
            font.char_procs().pairs(drawings.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
            font.encoding_custom()
                .differences()
                .consecutive(FIRST_CODE, drawings.iter().map(|(name, _)| Name(name.as_bytes())));
            font.finish();
            ids.push((number, id));
        }
        ids
    }
}

impl AsianFont {
    fn write(&self, pdf: &mut Pdf, next: &mut Ref) -> Ref {
        let ([id, descendant, descriptor], name) = ([(); 3].map(|()| next.bump()), Name(self.name));
        pdf.type0_font(id).base_font(name).encoding_predefined(Name(self.map)).descendant_font(descendant);
        let system = SystemInfo { registry: Str(b"Adobe"), ordering: Str(self.collection), supplement: 2 };
        pdf.cid_font(descendant)
            .subtype(CidFontType::Type0)
            .base_font(name)
            .system_info(system)
            .font_descriptor(descriptor);
        let mut metrics = pdf.font_descriptor(descriptor);
        metrics.name(name).flags(FontFlags::SYMBOLIC).bbox(Rect::new(0.0, -200.0, 1000.0, 900.0));
        metrics.italic_angle(0.0).ascent(880.0).descent(-120.0).cap_height(720.0).stem_v(80.0);
        id
    }
}

fn empty_box() -> (f32, Vec<u8>) {
    let mut content = glyph_start(800.0);
    content.rect(100.0, 0.0, 600.0, 720.0).rect(160.0, 60.0, 480.0, 600.0).fill_even_odd();
    (800.0, content.finish().into_vec())
}

/// This machine's fonts, plain sans-serif ones first.
fn installed() -> (fontdb::Database, Vec<fontdb::ID>) {
    let mut database = fontdb::Database::new();
    database.load_system_fonts();
    let mut faces: Vec<_> = database.faces().collect();
    faces.sort_by_key(|face| {
        let name = face.post_script_name.as_str();
        let is_sans = ["Sans", "Arial", "Helvetica", "Gothic"].iter().any(|word| name.contains(word));
        (face.style != fontdb::Style::Normal, face.weight.0.abs_diff(400), !is_sans, face.monospaced, name.len(), name)
    });
    let ids = faces.iter().map(|face| face.id).collect();
    (database, ids)
}

fn glyph_start(advance: f32) -> Content {
    let mut content = Content::new();
    content.start_shape_glyph(advance, EXTENT[0], EXTENT[1], EXTENT[2], EXTENT[3]);
    content
}

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.at = [x, y];
        self.content.move_to(x * self.scale, y * self.scale);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.at = [x, y];
        self.content.line_to(x * self.scale, y * self.scale);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let handle = |end: f32, control: f32| (end + 2.0 * control) / 3.0;
        self.curve_to(handle(self.at[0], x1), handle(self.at[1], y1), handle(x, x1), handle(y, y1), x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.at = [x, y];
        let [x1, y1, x2, y2, x, y] = [x1, y1, x2, y2, x, y].map(|value| value * self.scale);
        self.content.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.content.close_path();
    }
}
