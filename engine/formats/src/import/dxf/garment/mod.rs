//! The conventions of AAMA and ASTM D6673 pattern files: a block for each piece, and a meaning for each layer number.

mod fold;
mod notches;
mod order;

pub(super) use notches::Notch;
pub(super) use order::pieces;

use super::blocks::Block;
use crate::drawing::{Group, LineRole, Role, Text};
use crate::import::Import;
use std::collections::HashMap;

const BOUNDARY: &str = "1";
const MIRROR_LINE: &str = "6";
const GRAIN_LINE: &str = "7";

/// Which piece of the garment a block holds, and in which size.
#[derive(Clone)]
pub(super) struct Piece {
    pub name: String,
    pub size: Option<String>,
    /// It is in the size from which the others were graded.
    pub is_sample: bool,
}

/// What follows `key:` in one of the texts, unless that is nothing.
fn field<'a>(texts: &'a [Text], key: &str) -> Option<&'a str> {
    let pairs = texts.iter().filter_map(|text| text.content.split_once(':'));
    let named = pairs.filter(|(name, _)| name.trim().eq_ignore_ascii_case(key));
    named.map(|(_, value)| value.trim()).find(|value| !value.is_empty())
}

/// Finds the blocks that are pieces, and draws their notches and drill holes.
pub(super) fn prepare(blocks: &mut HashMap<String, Block>, model: &Block, import: &mut Import) {
    let about_style = &model.contents.texts;
    let is_style =
        ["style name", "sample size", "grade rule table"].iter().any(|key| field(about_style, key).is_some());
    let sample_size = field(about_style, "sample size");
    let mut pieces: Vec<&mut Block> = Vec::new();
    for block in blocks.values_mut() {
        let Group { texts, paths, .. } = &block.contents;
        let draws_on = |layer: &str| paths.iter().any(|path| path.pen.layer == layer);
        let has_piece_data = ["size", "quantity"].iter().any(|key| field(texts, key).is_some());
        let has_standard_layers = draws_on(GRAIN_LINE) && paths.iter().all(|path| path.pen.layer.parse::<u8>().is_ok());
        let name = field(texts, "piece name");
        let is_piece = name.is_some() || draws_on(BOUNDARY) && (is_style || has_piece_data || has_standard_layers);
        if !is_piece {
            continue;
        }
        let size = field(texts, "size").or(field(texts, "size name"));
        // Without a name of its own, it has that of its block, which may end in the size.
        let bare = size.and_then(|size| block.name.strip_suffix(size)?.strip_suffix(['_', '-', ' ']));
        block.piece = Some(Piece {
            name: name.or(bare).unwrap_or(&block.name).into(),
            size: size.map(str::to_owned),
            is_sample: size.zip(sample_size).is_some_and(|(size, sample)| size.eq_ignore_ascii_case(sample)),
        });
        pieces.push(block);
    }
    pieces.sort_by_key(|block| block.order);
    notches::draw(&mut pieces, import);
}

/// Data about the piece or the style, or the number of a grade rule. Neither is for plotting.
pub(super) fn is_system_text(text: &Text) -> bool {
    let is_rule = text.content.strip_prefix('#').is_some_and(|rest| rest.trim_start().starts_with(char::is_numeric));
    is_rule || text.pen.layer == BOUNDARY && text.content.contains(':')
}

pub(super) fn millimetres(model: &Block) -> Option<f64> {
    match field(&model.contents.texts, "units")?.to_lowercase().as_str() {
        "metric" => Some(1.0),
        "english" => Some(25.4),
        _ => None,
    }
}

fn role(layer: &str) -> Role {
    match layer {
        BOUNDARY | "11" => Role::Cut,
        "2" | "3" | "5" | "84" | "85" | "86" | "87" => Role::Data,
        "4" | "80" | "81" | "82" | "83" => Role::Mark(LineRole::Notch),
        GRAIN_LINE => Role::Mark(LineRole::Grain),
        "13" => Role::Mark(LineRole::Drill),
        "14" => Role::Mark(LineRole::Seam),
        // Internal lines, on 8, are plotted. A knife would slash the piece along them.
        MIRROR_LINE | "8" | "9" | "10" => Role::Mark(LineRole::Guide),
        _ => Role::Mark(LineRole::Mark),
    }
}
