//! The conventions of AAMA and ASTM D6673 pattern files: a block for each piece, and a meaning for each layer number.

use super::blocks::Block;
use crate::Result;
use crate::curves::{Affine, Curve, rough_bounds, sketch};
use crate::drawing::{Group, LineRole, Path, Pen, Role, Text, curves_of};
use crate::import::Import;
use std::collections::HashMap;
use std::sync::Arc;

const BOUNDARY: &str = "1";
const MIRROR_LINE: &str = "6";

/// What follows `key:` in one of the texts.
fn field<'a>(texts: &'a [Text], key: &str) -> Option<&'a str> {
    let mut pairs = texts.iter().filter_map(|text| text.content.split_once(':'));
    pairs.find(|(name, _)| name.trim().eq_ignore_ascii_case(key)).map(|(_, value)| value.trim())
}

pub(super) fn is_piece(contents: &Group) -> bool {
    field(&contents.texts, "piece name").is_some()
}

/// Data about the piece or the style, which is not for plotting.
pub(super) fn is_system_text(text: &Text) -> bool {
    text.pen.layer == BOUNDARY && text.content.contains(':')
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
        "7" => Role::Grain,
        "2" | "3" | "5" | "84" | "85" | "86" | "87" => Role::Skip("holds grading data"),
        _ => Role::Mark,
    }
}

fn line_role(layer: &str) -> LineRole {
    match layer {
        "4" | "80" | "81" | "82" | "83" => LineRole::Notch,
        "13" => LineRole::Drill,
        "14" => LineRole::Seam,
        MIRROR_LINE | "9" | "10" => LineRole::Guide,
        _ => LineRole::Mark,
    }
}

/// The piece, and its mirror image if its quantity is `right,left`.
pub(super) fn pieces(mut piece: Group, import: &Import) -> Result<Vec<Group>> {
    let words =
        ["piece name", "size"].into_iter().filter_map(|key| field(&piece.texts, key)).filter(|word| !word.is_empty());
    let name = words.collect::<Vec<_>>().join(" ");
    let quantity = field(&piece.texts, "quantity").filter(|quantity| !quantity.is_empty()).unwrap_or("1");
    let (right, left) = quantity.split_once(',').unwrap_or((quantity, "0"));
    let (Ok(right), Ok(left)) = (right.trim().parse::<u32>(), left.trim().parse::<u32>()) else {
        return Err(
            import.error(format!("the quantity of piece \"{name}\" is `{quantity}`, not one or two whole numbers"))
        );
    };
    piece.texts.retain(|text| !is_system_text(text));
    let mut pens = HashMap::new();
    for pen in piece.paths.iter_mut().map(|path| &mut path.pen).chain(piece.texts.iter_mut().map(|text| &mut text.pen))
    {
        let with_role = || Arc::new(Pen { role: pen.role.clone().or(Some(role(&pen.layer))), ..Pen::clone(pen) });
        *pen = pens.entry(pen.clone()).or_insert_with(with_role).clone();
    }
    unfold(&mut piece.paths);
    piece.paths.iter_mut().for_each(|path| path.role = line_role(&path.pen.layer));
    let mut mirrored = Group { name: Some(format!("{name} mirrored")), quantity: Some(left), ..piece.clone() };
    mirrored.map(Affine::scale(1.0, -1.0));
    let sides = [Group { name: Some(name).filter(|name| !name.is_empty()), quantity: Some(right), ..piece }, mirrored];
    Ok(sides.into_iter().filter(|side| side.quantity != Some(0)).collect())
}

/// Makes a whole piece of a half that is drawn on one side of its mirror line.
fn unfold(paths: &mut Vec<Path>) {
    let Some(fold) = paths.iter().find(|path| path.pen.layer == MIRROR_LINE && path.start() != path.end()) else {
        return;
    };
    let run = fold.end() - fold.start();
    let frame = Affine::along(run * run.length().recip(), fold.start());
    let (to_fold, reach) = (frame.inverse(), 2e-4 * rough_bounds(curves_of(paths)).longer_side());
    let heights = |curves: &[Curve]| sketch(curves).into_iter().map(move |point| to_fold.apply(point).y);
    let boundary = || paths.iter().filter(|path| path.pen.layer == BOUNDARY).flat_map(|path| heights(&path.curves));
    if boundary().any(|height| height > reach) && boundary().any(|height| height < -reach) {
        return;
    }
    let is_on_fold = |curves: &[Curve]| heights(curves).all(|height| height.abs() <= reach);
    let mirror = to_fold.then(Affine::scale(1.0, -1.0)).then(frame);
    for path in std::mem::take(paths) {
        if path.pen.role == Some(Role::Cut) {
            let halves = path.curves.iter().flat_map(Curve::exploded).map(|curve| Path::new(curve, &path.pen));
            paths.extend(halves.filter(|half| !is_on_fold(&half.curves)).flat_map(|half| [half.mapped(mirror), half]));
        } else {
            paths.extend((path.pen.role == Some(Role::Mark) && !is_on_fold(&path.curves)).then(|| path.mapped(mirror)));
            paths.push(path);
        }
    }
}
