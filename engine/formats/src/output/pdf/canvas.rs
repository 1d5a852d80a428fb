//! Pages of picture items as a PDF file.

use super::fonts::{Fonts, Glyph};
use crate::curves::{Affine, Curve};
use crate::drawing::{CAPITAL_HEIGHT, Colour, Text};
use crate::output::strokes::{Stroke, strokes};
use crate::picture::{Item, Style};
use marquetry_geometry::Vector;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use std::collections::BTreeSet;

struct Canvas<'a> {
    content: Content,
    fonts: &'a mut Fonts,
    /// In percent.
    opacities: &'a mut BTreeSet<u8>,
}

pub(super) fn document(pages: &[Vec<Item>], size: Vector, title: &str) -> Vec<u8> {
    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let (tree, mut fonts, mut opacities, mut kids) = (next.bump(), Fonts::default(), BTreeSet::new(), Vec::new());
    for items in pages {
        let mut canvas = Canvas { content: Content::new(), fonts: &mut fonts, opacities: &mut opacities };
        canvas.content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
        items.iter().for_each(|item| canvas.item(item));
        let (page, contents) = (next.bump(), next.bump());
        pdf.stream(contents, &miniz_oxide::deflate::compress_to_vec_zlib(&canvas.content.finish(), 3))
            .filter(Filter::FlateDecode);
        pdf.page(page).parent(tree).media_box(Rect::new(0.0, 0.0, size.x as f32, size.y as f32)).contents(contents);
        kids.push(page);
    }
    let fonts = fonts.write(&mut pdf, &mut next);
    let states: Vec<(u8, Ref)> = opacities.into_iter().map(|percent| (percent, next.bump())).collect();
    states.iter().for_each(|&(percent, id)| _ = pdf.ext_graphics(id).non_stroking_alpha(f32::from(percent) / 100.0));
    let mut root = pdf.pages(tree);
    root.count(kids.len() as i32).kids(kids);
    let mut resources = root.resources();
    let mut names = resources.fonts();
    fonts.iter().for_each(|&(index, id)| _ = names.pair(Name(format!("F{index}").as_bytes()), id));
    names.finish();
    let mut names = resources.ext_g_states();
    states.iter().for_each(|&(percent, id)| _ = names.pair(Name(format!("A{percent}").as_bytes()), id));
    names.finish();
    resources.finish();
    root.finish();
    pdf.catalog(next.bump()).pages(tree);
    pdf.document_info(next.bump()).title(TextStr(title)).producer(TextStr("Marquetry"));
    pdf.finish()
}

fn channels(colour: Colour) -> [f32; 3] {
    colour.rgb().map(|channel| f32::from(channel) / 255.0)
}

impl Canvas<'_> {
    fn item(&mut self, item: &Item) {
        match item {
            Item::Lines(subpaths, style) => self.lines(subpaths, style),
            Item::Text(text) => self.text(text),
            Item::Annotation(_, items) | Item::Part(_, items) => items.iter().for_each(|item| self.item(item)),
        }
    }

    fn lines(&mut self, subpaths: &[Vec<Curve>], style: &Style) {
        if subpaths.is_empty() {
            return;
        }
        let content = self.content.save_state();
        if let Some((colour, opacity)) = style.fill {
            let ([red, green, blue], percent) = (channels(colour), (100.0 * opacity).round() as u8);
            self.opacities.insert(percent);
            content.set_fill_rgb(red, green, blue).set_parameters(Name(format!("A{percent}").as_bytes()));
        }
        if let Some((pen, width)) = &style.stroke {
            let [red, green, blue] = channels(pen.shown_colour());
            content.set_stroke_rgb(red, green, blue).set_line_width(*width as f32);
            content.set_dash_pattern(style.is_dashed.then_some(4.0 * *width as f32), 0.0);
        }
        for stroke in subpaths.iter().flat_map(|curves| strokes(curves, false, 0.02)) {
            match stroke {
                Stroke::Move(to) => content.move_to(to.x as f32, to.y as f32),
                Stroke::Line(to) => content.line_to(to.x as f32, to.y as f32),
                Stroke::Arc(_) => unreachable!("arcs were not asked for"),
                Stroke::Cubic([a, b, c]) => {
                    content.cubic_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32, c.x as f32, c.y as f32)
                }
                Stroke::Close => content.close_path(),
            };
        }
        match (&style.fill, &style.stroke) {
            (Some(_), Some(_)) => content.fill_even_odd_and_stroke(),
            (Some(_), None) => content.fill_even_odd(),
            (None, Some(_)) => content.stroke(),
            (None, None) => content.end_path(),
        };
        content.restore_state();
    }

    fn text(&mut self, text: &Text) {
        let glyphs: Vec<_> = text.content.chars().map(|letter| self.fonts.glyph(letter)).collect();
        let width: f64 = glyphs.iter().map(|glyph| glyph.advance).sum();
        let start = Vector::new(width * f64::from(text.anchor[0]), CAPITAL_HEIGHT * f64::from(text.anchor[1])) * -0.5;
        let Affine { x, y, origin } =
            Affine::shift(start).then(Affine::scale(CAPITAL_HEIGHT.recip(), CAPITAL_HEIGHT.recip())).then(text.frame);
        let [red, green, blue] = channels(text.pen.shown_colour());
        self.content.set_fill_rgb(red, green, blue).begin_text();
        self.content.set_text_matrix([x.x, x.y, y.x, y.y, origin.x, origin.y].map(|value| value as f32));
        for run in glyphs.chunk_by(|a, b| a.font == b.font) {
            self.content.set_font(Name(format!("F{}", run[0].font).as_bytes()), 1.0);
            self.content.show(Str(&run.iter().flat_map(Glyph::bytes).collect::<Vec<_>>()));
        }
        self.content.end_text();
    }
}
