//! The JSON of jagua-rs and sparrow: strips and bins, with quality zones.

use super::{Import, Item, Problem};
use crate::Result;
use crate::document::Field;
use crate::job::shape::{enclosed, pierced, zone_entries};
use marquetry_geometry::{Bounds, Shape};
use marquetry_model::Rotations;

const ITEM_KEYS: &[&str] = &["id", "demand", "shape", "zones", "allowed_orientations", "min_quality", "value", "dxf"];
const BIN_KEYS: &[&str] = &["id", "stock", "shape", "zones", "cost", "dxf"];

pub(super) fn read(root: &Field, import: &mut Import) -> Result<Problem> {
    note_unknown_keys(root, &["name", "items", "bins", "strip_height"], import);
    let parts = root.list("items", |entry| {
        let mut item = item(entry, ["demand", "value"], ITEM_KEYS, import)?;
        let angles = entry.optional("allowed_orientations", |angles| angles.each(Field::number))?;
        // An empty list is no rotation there; no list is any.
        let listed = |angles: Vec<f64>| Rotations::Listed(if angles.is_empty() { vec![0.0] } else { angles });
        item.rotations = Some(angles.map_or(Rotations::Any, listed));
        item.extras
            .extend(entry.optional("min_quality", Field::count)?.map(|quality| ("quality".into(), quality.into())));
        if item.shape.pieces().len() != 1 {
            return Err(entry.error("this item is not one connected shape"));
        }
        Ok(item)
    })?;
    let sheets = root.list("bins", |entry| item(entry, ["stock", "cost"], BIN_KEYS, import))?;
    let roll = root.optional("strip_height", Field::positive)?;
    Ok(Problem { name: root.optional("name", Field::text)?, parts, sheets, roll })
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
