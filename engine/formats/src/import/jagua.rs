//! The JSON of jagua-rs, sparrow and spyrrow: strips and bins, with quality zones.

use super::{Import, Item, Problem};
use crate::Result;
use crate::document::Field;
use crate::job::shape::{enclosed, pierced, zone_entries};
use marquetry_geometry::{Bounds, Shape};
use marquetry_model::Rotations;

const ITEM_KEYS: &[&str] = &[
    "id",
    "demand",
    "shape",
    "zones",
    "orientation",
    "allowed_orientations",
    "rotation_step",
    "reflection_axis",
    "min_quality",
    "value",
    "dxf",
];
const BIN_KEYS: &[&str] = &["id", "stock", "shape", "zones", "cost", "dxf"];

pub(super) fn read(root: &Field, import: &mut Import) -> Result<Problem> {
    note_unknown_keys(root, &["name", "items", "bins", "strip_height", "min_item_separation"], import);
    let parts = root.list("items", |entry| {
        let mut item = item(entry, ["demand", "value"], ITEM_KEYS, import)?;
        let rotations = rotations(entry)?;
        item.may_mirror = may_mirror(entry, &rotations, import)?;
        item.rotations = Some(rotations);
        item.extras
            .extend(entry.optional("min_quality", Field::count)?.map(|quality| ("quality".into(), quality.into())));
        if item.shape.pieces().len() != 1 {
            return Err(entry.error("this item is not one connected shape"));
        }
        Ok(item)
    })?;
    let sheets = root.list("bins", |entry| item(entry, ["stock", "cost"], BIN_KEYS, import))?;
    let roll = root.optional("strip_height", Field::positive)?;
    let separation = root.optional("min_item_separation", Field::number)?.unwrap_or(0.0);
    Ok(Problem { name: root.optional("name", Field::text)?, parts, sheets, roll, separation })
}

fn rotations(entry: &Field) -> Result<Rotations> {
    // An empty list is no rotation there; no list is any.
    let listed = |angles: &Field| {
        let angles = angles.each(Field::number)?;
        Ok(Rotations::Listed(if angles.is_empty() { vec![0.0] } else { angles }))
    };
    let stepped = |field: &Field| {
        let step = field.positive()?;
        let count = (360.0 / step).round();
        if !(1.0..=720.0).contains(&count) || (count * step - 360.0).abs() > 1e-3 {
            return Err(field.expected("a step that divides 360° into at most 720"));
        }
        Ok(Rotations::Listed((0..count as u32).map(|index| f64::from(index) * 360.0 / count).collect()))
    };
    let Some(orientation) = entry.get("orientation") else {
        let angles = entry.optional("allowed_orientations", listed)?;
        return Ok(angles.or(entry.optional("rotation_step", stepped)?).unwrap_or(Rotations::Any));
    };
    orientation.only("an orientation", &["rotation", "reflection_axes"])?;
    let rotation = orientation.required("rotation")?;
    match rotation.required("mode")?.choice(&["discrete", "stepped", "continuous"])? {
        "discrete" => listed(&rotation.required("angles")?),
        "stepped" => stepped(&rotation.required("step")?),
        _ => Ok(Rotations::Any),
    }
}

/// A part here has one list of angles for both its hands, so it is mirrored only where all of them are allowed so.
fn may_mirror(entry: &Field, rotations: &Rotations, import: &mut Import) -> Result<bool> {
    let axes = match entry.get("orientation") {
        Some(orientation) => orientation.list("reflection_axes", Field::number)?,
        None => entry.list("reflection_axis", Field::number)?,
    };
    let Rotations::Listed(angles) = rotations else { return Ok(!axes.is_empty()) };
    let is_listed =
        |angle: f64| angles.iter().any(|own| ((angle - own + 180.0).rem_euclid(360.0) - 180.0).abs() < 1e-4);
    // Reflecting in an axis is negating x, and then turning by twice the axis's angle less a half turn.
    let is_allowed = |angle: &f64| axes.iter().take(720).any(|axis| is_listed(angle - 2.0 * axis + 180.0));
    let may_mirror = angles.len() <= 720 && angles.iter().all(is_allowed);
    if !may_mirror && !axes.is_empty() {
        import.leave_out(
            "reflections that need other angles than the item's own",
            format_args!("at {}", entry.location()),
        );
    }
    Ok(may_mirror)
}

fn note_unknown_keys(entry: &Field, known: &[&str], import: &mut Import) {
    for field in entry.entries().filter(|field| !known.contains(&field.key())) {
        import.leave_out(format!("keys named `{}`", field.key()), format_args!("at {}", field.key_location()));
    }
}

fn item(entry: &Field, [quantity, price]: [&str; 2], known: &[&str], import: &mut Import) -> Result<Item> {
    note_unknown_keys(entry, known, import);
    let mut item = Item::new(shape(&entry.required("shape")?)?);
    item.name = entry.optional("id", Field::text)?;
    item.quantity = Some(entry.required(quantity)?.count()?);
    item.price = entry.optional(price, Field::number)?;
    for (quality, zone) in
        entry.list("zones", |zone| Ok((zone.required("quality")?.count()?, shape(&zone.required("shape")?)?)))?
    {
        // Nothing may be cut from a zone of quality 0.
        if quality == 0 && quantity == "stock" {
            item.shape = pierced(item.shape, &[zone]);
        } else {
            item.add_zones(zone_entries(&quality.into(), &zone));
        }
    }
    Ok(item)
}

fn shape(field: &Field) -> Result<Shape> {
    if field.is_list() {
        return enclosed(field, "this outline");
    }
    let data = field.required("data")?;
    let polygon = |data: &Field| {
        let holes = data.list("inner", |ring| enclosed(ring, "this hole"))?;
        Ok(pierced(enclosed(&data.required("outer")?, "this outline")?, &holes))
    };
    match field.required("type")?.choice(&["rectangle", "simple_polygon", "polygon", "multi_polygon"])? {
        "rectangle" => {
            let (x, y) = (data.required("x_min")?.number()?, data.required("y_min")?.number()?);
            let (width, height) = (data.required("width")?.positive()?, data.required("height")?.positive()?);
            Ok(Shape::rectangle(Bounds::new(x, y, x + width, y + height)))
        }
        "simple_polygon" => enclosed(&data, "this outline"),
        "polygon" => polygon(&data),
        _ => Ok(Shape::union_of(&data.each(polygon)?)),
    }
}
