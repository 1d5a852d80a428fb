//! Pages of picture items as a PDF file.

use super::fonts::{Fonts, Glyph};
use crate::curves::{Affine, Curve};
use crate::drawing::{CAPITAL_HEIGHT, Colour, Text};
use crate::output::strokes::{Stroke, strokes};
use crate::picture::{Item, Picture, Style, as_printed};
use marquetry_geometry::{Bounds, Vector};
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::writers::Resources;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use std::collections::BTreeSet;

/// The longest side of a page that readers take, in its own units.
const LONGEST_SIDE: f64 = 14_400.0;

/// In points.
#[derive(Default)]
pub(super) struct Page {
    pub size: Vector,
    pub items: Vec<Item>,
    pub insets: Vec<Inset>,
}

/// A window on a picture that the file holds only once, however often it is shown.
pub(super) struct Inset {
    /// As [`Document::store`] gave it.
    pub picture: usize,
    /// In the picture.
    pub window: Bounds,
    /// From the picture to the page.
    pub shift: Vector,
}

pub(super) struct Document {
    pdf: Pdf,
    next: Ref,
    tree: Ref,
    /// One dictionary serves all pages and pictures.
    resources: Ref,
    pages: Vec<Ref>,
    pictures: Vec<Ref>,
    fonts: Fonts,
    /// In percent.
    opacities: BTreeSet<u8>,
}

struct Canvas<'a> {
    content: Content,
    fonts: &'a mut Fonts,
    opacities: &'a mut BTreeSet<u8>,
}

impl Document {
    pub fn new() -> Self {
        let mut next = Ref::new(1);
        Self {
            pdf: Pdf::new(),
            tree: next.bump(),
            resources: next.bump(),
            next,
            pages: Vec::new(),
            pictures: Vec::new(),
            fonts: Fonts::default(),
            opacities: BTreeSet::new(),
        }
    }

    /// The compressed content: the insets and then the items, all made smaller by `unit`.
    fn paint(&mut self, items: &[Item], insets: &[Inset], unit: f64) -> Vec<u8> {
        let mut content = Content::new();
        let scale = unit.recip() as f32;
        content.transform([scale, 0.0, 0.0, scale, 0.0, 0.0]);
        content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
        for Inset { picture, window, shift } in insets {
            content.save_state().transform([1.0, 0.0, 0.0, 1.0, shift.x as f32, shift.y as f32]);
            content.rect(window.min.x as f32, window.min.y as f32, window.width() as f32, window.height() as f32);
            content.clip_nonzero().end_path().x_object(Name(format!("P{picture}").as_bytes())).restore_state();
        }
        let mut canvas = Canvas { content, fonts: &mut self.fonts, opacities: &mut self.opacities };
        items.iter().for_each(|item| canvas.item(item));
        miniz_oxide::deflate::compress_to_vec_zlib(&canvas.content.finish(), 3)
    }

    /// Keeps a picture for insets to show.
    pub fn store(&mut self, picture: &Picture) -> usize {
        let content = self.paint(&picture.items, &[], 1.0);
        let id = self.next.bump();
        let Bounds { min, max } = picture.bounds;
        let mut form = self.pdf.form_xobject(id, &content);
        form.bbox(Rect::new(min.x as f32, min.y as f32, max.x as f32, max.y as f32)).filter(Filter::FlateDecode);
        form.pair(Name(b"Resources"), self.resources);
        self.pictures.push(id);
        self.pictures.len() - 1
    }

    pub fn add(&mut self, page: &Page) {
        // A larger page is measured in a unit of several points.
        let unit = (page.size.x.max(page.size.y) / LONGEST_SIDE).ceil().max(1.0);
        let content = self.paint(&page.items, &page.insets, unit);
        let [id, contents] = [(); 2].map(|()| self.next.bump());
        self.pdf.stream(contents, &content).filter(Filter::FlateDecode);
        let mut writer = self.pdf.page(id);
        writer.media_box(Rect::new(0.0, 0.0, (page.size.x / unit) as f32, (page.size.y / unit) as f32));
        writer.parent(self.tree).contents(contents).pair(Name(b"Resources"), self.resources);
        if unit > 1.0 {
            writer.user_unit(unit as f32);
        }
        self.pages.push(id);
    }

    pub fn finish(self, title: &str, stamp: Option<&str>) -> Vec<u8> {
        let Self { mut pdf, mut next, tree, resources, pages, pictures, fonts, opacities } = self;
        let fonts = fonts.write(&mut pdf, &mut next);
        let states: Vec<(usize, Ref)> = opacities.into_iter().map(|percent| (percent.into(), next.bump())).collect();
        states.iter().for_each(|&(percent, id)| _ = pdf.ext_graphics(id).non_stroking_alpha(percent as f32 / 100.0));
        pdf.pages(tree).count(pages.len() as i32).kids(pages);
        let list = |mut names: pdf_writer::Dict, letter: char, entries: Vec<(usize, Ref)>| {
            entries
                .into_iter()
                .for_each(|(number, id)| _ = names.pair(Name(format!("{letter}{number}").as_bytes()), id));
        };
        let mut resources = pdf.indirect(resources).start::<Resources>();
        list(resources.fonts(), 'F', fonts);
        list(resources.ext_g_states(), 'A', states);
        list(resources.x_objects(), 'P', pictures.into_iter().enumerate().collect());
        resources.finish();
        // Labels and patterns are only right at their true size.
        let mut catalog = pdf.catalog(next.bump());
        catalog.pages(tree).viewer_preferences().pair(Name(b"PrintScaling"), Name(b"None"));
        catalog.finish();
        let mut information = pdf.document_info(next.bump());
        information.title(TextStr(title)).producer(TextStr("Marquetry"));
        stamp.iter().for_each(|stamp| _ = information.pair(Name(b"Stamp"), Str(stamp.as_bytes())));
        information.finish();
        pdf.finish()
    }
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
            content.set_dash_pattern(style.dashes.iter().map(|&length| length as f32), 0.0);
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
        match (&style.fill, style.stroke.as_ref().filter(|(_, width)| *width > 0.0)) {
            (Some(_), Some(_)) => content.fill_even_odd_and_stroke(),
            (Some(_), None) => content.fill_even_odd(),
            (None, Some(_)) => content.stroke(),
            (None, None) => content.end_path(),
        };
        content.restore_state();
    }

    fn text(&mut self, text: &Text) {
        let glyphs: Vec<_> = as_printed(&text.content).chars().map(|letter| self.fonts.glyph(letter)).collect();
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
