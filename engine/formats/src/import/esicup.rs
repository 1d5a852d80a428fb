//! The nesting XML of ESICUP, the EURO working group on cutting and packing.

use super::xml::Element;
use super::{Item, Problem};
use crate::Result;
use crate::job::shape::{enclosed_by, pierced};
use marquetry_geometry::{Point, Shape};
use marquetry_model::Rotations;
use std::collections::HashMap;

pub(super) fn read(root: Element) -> Result<Problem> {
    let polygons: HashMap<_, _> =
        root.all("polygon").filter_map(|polygon| Some((polygon.attribute("id")?, polygon))).collect();
    let pieces = |list: &'static str| -> Result<Vec<Item>> {
        root.all(list).take(1).flat_map(|list| list.all("piece")).map(|element| piece(element, &polygons)).collect()
    };
    let (parts, mut sheets) = (pieces("lot")?, pieces("boards")?);
    // A strip is written as one board that is long enough.
    let is_strip = matches!(&sheets[..], [board] if board.quantity == Some(1) && board.shape.is_rectangle());
    let roll = sheets.pop_if(|_| is_strip).map(|board| board.shape.bounds().height());
    let name = root.children().find(|child| child.name() == "name").and_then(|name| name.node.text());
    Ok(Problem { name: name.map(|name| name.trim().to_owned()), parts, sheets, roll, separation: 0.0 })
}

fn piece(element: Element, polygons: &HashMap<&str, Element>) -> Result<Item> {
    let (mut bodies, mut holes) = (Vec::new(), Vec::new());
    for component in element.all("component") {
        let polygon = component.attribute("idPolygon").and_then(|id| polygons.get(id));
        let polygon = *polygon.ok_or_else(|| component.invalid("idPolygon", "the id of a polygon in this file"))?;
        let [x, y] = [component.number("xOffset")?, component.number("yOffset")?].map(|offset| offset.unwrap_or(0.0));
        let start = |segment: Element| {
            let number = |name| segment.number(name)?.ok_or_else(|| segment.invalid(name, "given"));
            Ok(Point::new(x + number("x0")?, y + number("y0")?))
        };
        let ring = polygon.all("segment").map(start).collect::<Result<_>>()?;
        let shape = enclosed_by(ring, "this polygon").map_err(|error| error.at(polygon.error("").location()))?;
        if component.number("type")?.is_some_and(|kind| kind < 0.0) { &mut holes } else { &mut bodies }.push(shape);
    }
    let body = if bodies.len() == 1 { bodies.remove(0) } else { Shape::union_of(&bodies) };
    let mut item = Item::new(pierced(body, &holes));
    if item.shape.pieces().len() != 1 {
        return Err(element.error("the components of this piece do not make one connected shape"));
    }
    let quantity = element.attribute("quantity").map_or(Ok(1), |text| text.trim().parse());
    item.quantity = Some(quantity.map_err(|_| element.invalid("quantity", "a whole number"))?);
    item.name = element.attribute("id").map(str::to_owned);
    item.rotations = Some(rotations(element)?);
    Ok(item)
}

fn rotations(piece: Element) -> Result<Rotations> {
    let mut angles = Vec::new();
    for option in piece.all("orientation").flat_map(Element::children) {
        match option.number("angle")? {
            Some(angle) if option.name() == "enumeration" => angles.push(angle),
            _ => {
                let help = "list the angles as `<enumeration angle=\"…\"/>`, or remove it and give `--rotations any`";
                return Err(option.error("this orientation is not a single angle").help(help));
            }
        }
    }
    Ok(Rotations::Listed(if angles.is_empty() { vec![0.0] } else { angles }))
}
