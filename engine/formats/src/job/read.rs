//! The job file.

use super::{ImportOptions, JobFile, shape};
use crate::Result;
use crate::document::Field;
use marquetry_geometry::Shape;
use marquetry_model::{Extras, Form, Objective, Owner, Part, Rotations, Stock, Units};

const PART_SHAPES: &[&str] = &["outline", "rect", "circle"];
const STOCK_SHAPES: &[&str] = &["outline", "rect", "circle", "roll"];

/// The keys that the engine reads itself. Any other is kept in the owner's extras, for a constraint to claim.
pub const fn known_keys(owner: Owner) -> &'static [&'static str] {
    match owner {
        Owner::Job => &["version", "name", "units", "objective", "spacing", "margin", "parts", "stock", "$schema"],
        Owner::Part(_) => &["id", "quantity", "outline", "rect", "circle", "holes", "rotations", "mirror", "value"],
        Owner::Stock(_) => &["id", "quantity", "outline", "rect", "circle", "roll", "holes", "cost"],
    }
}

pub(super) fn read(file: &mut JobFile, root: &Field, options: &ImportOptions) -> Result<()> {
    root.require_map("a job")?;
    root.check_version()?;
    let job = &mut file.job;
    job.name = root.optional("name", Field::text)?;
    job.units = options.units.or(root.optional("units", |field| field.choice(&Units::ALL))?).unwrap_or_default();
    job.objective = root.optional("objective", |field| field.choice(&Objective::ALL))?;
    job.spacing = root.optional("spacing", Field::number)?.unwrap_or(0.0);
    job.margin = root.optional("margin", Field::number)?.unwrap_or(0.0);
    job.extras = extras(root, Owner::Job);
    file.root = root.into();
    if root.get("parts").is_none() {
        return Err(root.missing("the job has no `parts`", &["parts"]));
    }
    root.list("parts", |entry| {
        file.job.parts.push(part(entry, file.job.units)?);
        file.parts.push(entry.into());
        Ok(())
    })?;
    root.list("stock", |entry| {
        file.job.stock.push(stock(entry, file.job.units)?);
        file.stock.push(entry.into());
        Ok(())
    })?;
    Ok(())
}

fn extras(entry: &Field, owner: Owner) -> Extras {
    let unknown = entry.entries().filter(|field| !known_keys(owner).contains(&field.key()) && !field.is_null());
    unknown.map(|field| (field.key().to_owned(), field.to_json())).collect()
}

/// The one key that gives the shape.
fn shape_key(entry: &Field, owner: &str, keys: &[&str]) -> Result<Field> {
    let mut given = keys.iter().filter_map(|key| entry.get(key));
    match (given.next(), given.next()) {
        (Some(field), None) => Ok(field),
        (Some(first), Some(second)) => {
            Err(second.error(format!("{owner} has both `{}` and `{}`; it takes one shape", first.key(), second.key())))
        }
        _ => Err(entry.missing(format!("{owner} has no shape: it needs one of `{}`", keys.join("`, `")), keys)),
    }
}

fn written_shape(
    entry: &Field,
    field: &Field,
    owner: &str,
    circle: fn(f64, f64) -> Shape,
    units: Units,
) -> Result<Shape> {
    let body = match field.key() {
        "rect" => shape::rectangle(field, owner)?,
        "circle" => circle(field.positive()? / 2.0, shape::default_tolerance(field.positive()?, units)),
        _ => shape::enclosed(field, &format!("the outline of {owner}"))?,
    };
    let holes = shape::holes(entry, owner, Some(&body))?;
    Ok(shape::pierced(body, &holes))
}

fn part(entry: &Field, units: Units) -> Result<Part> {
    entry.require_map("a part")?;
    let id = entry.required("id")?.text()?;
    let owner = format!("part \"{id}\"");
    let field = shape_key(entry, &owner, PART_SHAPES)?;
    let mut part = Part::new(id, written_shape(entry, &field, &owner, Shape::circle, units)?);
    if let [_, second, ..] = &part.shape.pieces()[..] {
        let message = format!("{owner} falls into separate pieces, one of them at {}", second.outline()[0]);
        return Err(field.error(message).help("make each piece a part of its own"));
    }
    part.quantity = entry.optional("quantity", Field::count)?.unwrap_or(1);
    part.rotations = entry.optional("rotations", rotations)?.unwrap_or(part.rotations);
    part.mirror = entry.optional("mirror", Field::flag)?.unwrap_or(false);
    part.value = entry.optional("value", Field::number)?;
    part.extras = extras(entry, Owner::Part(0));
    Ok(part)
}

fn rotations(field: &Field) -> Result<Rotations> {
    match field.scalar() {
        Some(word) if word.eq_ignore_ascii_case("any") => Ok(Rotations::Any),
        _ if field.is_list() => field.each(Field::number).map(Rotations::Listed),
        _ => Err(field.expected("a list of angles or `any`")),
    }
}

fn stock(entry: &Field, units: Units) -> Result<Stock> {
    entry.require_map("a stock")?;
    let id = entry.required("id")?.text()?;
    let owner = format!("stock \"{id}\"");
    let field = shape_key(entry, &owner, STOCK_SHAPES)?;
    let form = match field.key() {
        "roll" => Form::Roll { width: field.positive()?, holes: Shape::union_of(&shape::holes(entry, &owner, None)?) },
        _ => Form::Sheet(written_shape(entry, &field, &owner, shape::inside_circle, units)?),
    };
    let mut stock = Stock::new(id, form);
    stock.quantity = match entry.get("quantity") {
        Some(quantity) if quantity.scalar() == Some("unlimited") => None,
        Some(quantity) => Some(quantity.count()?),
        None => (field.key() != "rect").then_some(1),
    };
    stock.cost = entry.optional("cost", Field::number)?;
    stock.extras = extras(entry, Owner::Stock(0));
    Ok(stock)
}
