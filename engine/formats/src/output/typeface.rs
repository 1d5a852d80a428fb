//! The outlines of letters, from the fonts on this machine.

use kurbo::{Affine, BezPath};
use std::cell::OnceCell;
use ttf_parser::{Face, OutlineBuilder};

/// In thousandths of the font size.
pub(super) struct Letter {
    pub advance: f64,
    /// To be filled by the non-zero rule.
    pub outline: BezPath,
}

/// The fonts are looked for only when a letter is first asked for.
#[derive(Default)]
pub(super) struct Typeface(OnceCell<(fontdb::Database, Vec<fontdb::ID>)>);

impl Typeface {
    /// `None` if no font has it.
    pub fn letter(&self, letter: char) -> Option<Letter> {
        let (database, faces) = self.0.get_or_init(installed);
        let trace = |data: &[u8], index: u32| {
            let face = Face::parse(data, index).ok()?;
            let glyph = face.glyph_index(letter)?;
            let scale = 1000.0 / f64::from(face.units_per_em());
            let mut tracer = Tracer(BezPath::new());
            if face.outline_glyph(glyph, &mut tracer).is_none() && !letter.is_whitespace() {
                return None;
            }
            let advance = f64::from(face.glyph_hor_advance(glyph)?) * scale;
            Some(Letter { advance, outline: Affine::scale(scale) * tracer.0 })
        };
        faces.iter().find_map(|&id| database.with_face_data(id, trace)?)
    }
}

impl Letter {
    /// For a letter that no font has.
    pub fn empty_box() -> Self {
        let mut outline = BezPath::new();
        let outer = [(100.0, 0.0), (700.0, 0.0), (700.0, 720.0), (100.0, 720.0)];
        for [first, others @ ..] in [outer, [(160.0, 60.0), (160.0, 660.0), (640.0, 660.0), (640.0, 60.0)]] {
            outline.move_to(first);
            others.into_iter().for_each(|corner| outline.line_to(corner));
            outline.close_path();
        }
        Self { advance: 800.0, outline }
    }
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

struct Tracer(BezPath);

impl OutlineBuilder for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to((x1, y1), (x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to((x1, y1), (x2, y2), (x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}
