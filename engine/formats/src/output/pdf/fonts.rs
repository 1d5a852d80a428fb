//! Any text in a PDF. Western letters are set in Helvetica, which every reader has. The outlines of all others are
//! taken from the fonts on this machine and embedded. Chinese, Japanese and Korean letters that none of those has are
//! left to the reader's own fonts; any other shows as a box, and can still be copied.

use crate::output::typeface::{Letter, Typeface};
use crate::picture::text_width;
use kurbo::{CubicBez, PathEl};
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str};
use std::collections::HashMap;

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
    typeface: Typeface,
}

impl Glyph {
    /// As a string in its font has it.
    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        self.code.to_be_bytes().into_iter().skip(usize::from(!(1..FIRST_EMBEDDED).contains(&self.font)))
    }
}

impl Fonts {
    pub fn glyph(&mut self, letter: char) -> Glyph {
        if let Some(&glyph) = self.known.get(&letter) {
            return glyph;
        }
        let text = letter.to_string();
        let asian = ASIAN_FONTS.iter().position(|font| letter >= '\u{2e80}' && !font.covers.encode(&text).2);
        let glyph = if let (bytes, _, false) = encoding_rs::WINDOWS_1252.encode(&text) {
            Glyph { font: 0, code: bytes[0].into(), advance: text_width(&text) }
        } else {
            match (self.typeface.letter(letter), asian.zip(u16::try_from(letter).ok())) {
                (None, Some((font, code))) => Glyph { font: 1 + font, code, advance: 1.0 },
                (found, _) => self.embed(letter, &found.unwrap_or_else(Letter::empty_box)),
            }
        };
        self.known.insert(letter, glyph);
        glyph
    }

    fn embed(&mut self, letter: char, found: &Letter) -> Glyph {
        let index = self.embedded.len();
        self.embedded.push((letter, found.advance as f32, drawing(found)));
        let code = u16::from(FIRST_CODE) + (index % GLYPHS_PER_FONT) as u16;
        Glyph { font: FIRST_EMBEDDED + index / GLYPHS_PER_FONT, code, advance: found.advance / 1000.0 }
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

/// The letter as a glyph of an embedded font draws it.
fn drawing(letter: &Letter) -> Vec<u8> {
    let mut content = Content::new();
    content.start_shape_glyph(letter.advance as f32, EXTENT[0], EXTENT[1], EXTENT[2], EXTENT[3]);
    for subpath in letter.outline.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
        for (index, segment) in kurbo::segments(subpath.iter().copied()).enumerate() {
            let CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
            let [[x0, y0], [x1, y1], [x2, y2], [x, y]] = [p0, p1, p2, p3].map(|at| [at.x as f32, at.y as f32]);
            if index == 0 {
                content.move_to(x0, y0);
            }
            content.cubic_to(x1, y1, x2, y2, x, y);
        }
    }
    if !letter.outline.is_empty() {
        content.fill_nonzero();
    }
    content.finish().into_vec()
}
