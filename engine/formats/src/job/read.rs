//! The job file.

use super::gather::{Found, Gatherer, found};
use super::materials::material_in;
use super::{Origin, shape};
use crate::curves::{Curve, EllipticArc};
use crate::document::Field;
use crate::drawing::{Artwork, Purpose};
use crate::import::Contents;
use crate::import::Settings;
use crate::layout::check_units;
use crate::{Diagnostic, Location, Result};
use marquetry_geometry::{Point, Shape, ring_edges};
use marquetry_model::{Extras, Form, Objective, Owner, Part, Rotations, Stock, Units};
use std::path::Path;
use std::sync::Arc;

const PART_SHAPES: &[&str] = &["outline", "rect", "circle", "file"];
const STOCK_SHAPES: &[&str] = &["outline", "rect", "circle", "roll", "file"];

/// The keys that the engine reads itself. Any other is kept in the owner's extras, for a constraint to claim.
pub const fn known_keys(owner: Owner) -> &'static [&'static str] {
    match owner {
        Owner::Job => {
            &["version", "name", "units", "objective", "spacing", "margin", "parts", "stock", "import", "$schema"]
        }
        Owner::Part(_) => {
            &["id", "quantity", "outline", "rect", "circle", "file", "import", "holes", "rotations", "mirror", "value"]
        }
        Owner::Stock(_) => {
            &["id", "quantity", "outline", "rect", "circle", "roll", "file", "import", "offcut", "holes", "cost"]
        }
    }
}

impl Gatherer<'_> {
    pub fn job(&mut self, root: &Field, path: &Path) -> Result<()> {
        root.require_map("a job")?;
        root.check_version()?;
        if root.get("parts").is_none() && root.get("sheets").is_some() {
            let error = Diagnostic::new("this is a layout, not a job").at(&Location::file(path));
            return Err(error.help("`--from` continues from a layout, and `--stock` cuts from its offcuts"));
        }
        let job = &mut self.file.job;
        job.name = root.get("name").filter(|name| name.scalar() != Some("")).map(|name| name.text()).transpose()?;
        job.units = self.options.units.or(root.stated("units", |field| field.choice(&Units::ALL))?).unwrap_or_default();
        job.objective = root.optional("objective", |field| field.choice(&Objective::ALL))?;
        job.spacing = root.stated("spacing", Field::number)?.unwrap_or(0.0);
        job.margin = root.stated("margin", Field::number)?.unwrap_or(0.0);
        job.extras = extras(root, Owner::Job);
        self.file.root = root.into();
        self.reading = Settings::read(root)?;

        if root.get("parts").is_none() && root.entries().any(|entry| crate::suggest(entry.key(), ["parts"]).is_some()) {
            return Err(root.missing("the job has no `parts`", &["parts"]));
        }
        let folder = path.parent().unwrap_or(Path::new(""));
        root.list("parts", |entry| self.part(entry, folder))?;
        if !self.replaces_stock {
            root.list("stock", |entry| self.stock(entry, folder))?;
        }
        Ok(())
    }

    fn reading_for(&self, entry: &Field) -> Result<Settings> {
        Ok(self.flags.or(&Settings::read(entry)?).or(&self.reading))
    }

    pub fn part(&mut self, entry: &Field, folder: &Path) -> Result<()> {
        let (id, owner, field) = identify(entry, "part", PART_SHAPES)?;
        let quantity = entry.stated("quantity", Field::count)?;
        let (rotations, mirror) =
            (entry.optional("rotations", rotations)?, entry.optional("mirror", Field::flag)?.unwrap_or(false));
        let extras = extras(entry, Owner::Part(0));
        let material = material_in(&extras);
        if self.choice.as_mut().zip(material.as_ref()).is_some_and(|(choice, material)| !choice.takes(material)) {
            return Ok(());
        }
        let first = if field.key() == "file" {
            let path = linked(&field, folder)?;
            let mut reading = self.reading_for(entry)?;
            // The entry's material replaces those in its file, so the options have nothing to choose there.
            if material.is_some() {
                reading.reading.material = Settings::read(entry)?.or(&self.reading).reading.material;
            }
            let choice = self.choice.take_if(|_| material.is_some());
            let contents =
                self.read(&path, &reading, Purpose::Parts).map_err(|error| error.or_at(&field.location()))?;
            self.choice = self.choice.take().or(choice);
            let Contents::Items(items) = contents else { return Err(field.expected("a drawing or a cut list")) };
            let mut all = found(items, &path, id.as_deref(), quantity);
            all.iter_mut().for_each(|found| found.item.extras.extend(extras.clone()));
            let first = self.add_parts(all, self.options.rotations.as_ref().or(rotations.as_ref()), mirror);
            if let ([only], Some(id)) = (&mut self.file.job.parts[first..], id) {
                only.id = id;
            }
            first
        } else {
            self.written_part(entry, id.unwrap_or_default(), &owner, &field)?;
            let part = self.file.job.parts.len() - 1;
            (self.file.job.parts[part].quantity, self.file.job.parts[part].extras) = (quantity.unwrap_or(1), extras);
            part
        };
        for (part, origin) in self.file.job.parts[first..].iter_mut().zip(&mut self.file.parts[first..]) {
            part.rotations = rotations.as_ref().unwrap_or(&part.rotations).clone();
            part.mirror = mirror;
            part.value = entry.optional("value", Field::number)?.or(part.value);
            origin.entry = Some(entry.clone());
            self.part_ids.reserve(&part.id);
        }
        Ok(())
    }

    fn written_part(&mut self, entry: &Field, id: String, owner: &str, field: &Field) -> Result<()> {
        let part = Part::new(id, self.written_shape(entry, field, owner, Shape::circle)?);
        if let [_, second, ..] = &part.shape.pieces()[..] {
            let message = format!("{owner} falls into separate pieces, one of them at {}", second.outline()[0]);
            return Err(field.error(message).help("make each piece a part of its own"));
        }
        let mut origin = Origin::from(entry);
        // A circle is exported as one, unless a hole has taken some of its edge.
        let is_clear_of = |radius: f64| {
            ring_edges(part.shape.outline())
                .all(|edge| edge.nearest(Point::ORIGIN).distance(Point::ORIGIN) >= radius * (1.0 - 1e-9))
        };
        if let Some(radius) = field.number().ok().map(|diameter| diameter / 2.0).filter(|&radius| is_clear_of(radius)) {
            let mut artwork = Artwork::of_polygon(&part.shape);
            artwork.outline[0].curves = vec![Curve::Arc(EllipticArc::ellipse(Point::ORIGIN, radius, radius))];
            origin.drawn = Some((Arc::new(artwork), part.shape.clone()));
        }
        self.file.job.parts.push(part);
        self.file.parts.push(origin);
        Ok(())
    }

    fn written_shape(&self, entry: &Field, field: &Field, owner: &str, circle: fn(f64, f64) -> Shape) -> Result<Shape> {
        let body = match field.key() {
            "rect" => shape::rectangle(field, owner)?,
            "circle" => {
                let (diameter, asked) = (field.positive()?, self.flags.or(&self.reading).curve_tolerance);
                circle(diameter / 2.0, asked.unwrap_or(shape::default_tolerance(diameter, self.file.job.units)))
            }
            _ => shape::enclosed(field, &format!("the outline of {owner}"))?,
        };
        if !(body.area() > 0.0 && body.bounds().longer_side() <= shape::LARGEST_COORDINATE) {
            return Err(field.error(format!("the size of {owner} is out of range")));
        }
        let holes = shape::holes(entry, owner, Some(&body))?;
        Ok(shape::pierced(body, &holes))
    }

    pub fn stock(&mut self, entry: &Field, folder: &Path) -> Result<()> {
        let (id, owner, field) = identify(entry, "stock", STOCK_SHAPES)?;
        let first = self.file.job.stock.len();
        if field.key() == "file" {
            let read = self.stock_from(&linked(&field, folder)?, Some(entry), &self.reading_for(entry)?);
            read.map_err(|error| error.or_at(&field.location()))?;
        } else {
            let form = match field.key() {
                "roll" => {
                    Form::Roll { width: field.positive()?, holes: Shape::union_of(&shape::holes(entry, &owner, None)?) }
                }
                _ => Form::Sheet(self.written_shape(entry, &field, &owner, shape::inside_circle)?),
            };
            let mut stock = Stock::new("", form);
            stock.quantity = (field.key() != "rect").then_some(1);
            self.file.job.stock.push(stock);
            self.file.stock.push(entry.into());
        }
        if let ([only], Some(id)) = (&mut self.file.job.stock[first..], id) {
            only.id = id;
        }
        let lengths = if field.key() == "roll" { self.file.job.materials().len().max(1) as u32 } else { 1 };
        for (stock, origin) in self.file.job.stock[first..].iter_mut().zip(&mut self.file.stock[first..]) {
            match entry.get("quantity") {
                Some(quantity) if quantity.scalar() == Some("unlimited") => stock.quantity = None,
                Some(quantity) => stock.quantity = Some(quantity.count()?),
                None => {}
            }
            stock.cost = entry.optional("cost", Field::number)?.or(stock.cost);
            stock.extras.extend(extras(entry, Owner::Stock(0)));
            // That many lengths are cut from a roll without a material, whether or not the job says so.
            if stock.is_roll() && material_in(&stock.extras).is_none() && stock.quantity == Some(lengths) {
                stock.quantity = Some(1);
            }
            origin.entry.get_or_insert_with(|| entry.clone());
            self.stock_ids.reserve(&stock.id);
        }
        Ok(())
    }

    /// Adds the outlines of a drawing, the rows of a list or the offcuts of a layout. `entry` names the file in a job.
    pub fn stock_from(&mut self, path: &Path, entry: Option<&Field>, reading: &Settings) -> Result<()> {
        let chosen = entry.and_then(|entry| entry.get("offcut"));
        match (self.read(path, reading, Purpose::Stock)?, &chosen) {
            (Contents::Document(layout), _) if layout.get("sheets").is_some() => self.offcuts(&layout, path, chosen),
            (Contents::Items(items), None) => {
                let id = entry.and_then(|entry| entry.get("id")).map(|id| id.text()).transpose()?;
                let all: Vec<Found> = found(items, path, id.as_deref(), None);
                self.push_stock(all);
                Ok(())
            }
            (Contents::Items(_), Some(chosen)) => Err(chosen.error("`offcut` goes with the `file` of a layout")),
            _ => Err(Diagnostic::new("stock comes from a drawing, a cut list or a layout, and this is none")
                .at(&Location::file(path))),
        }
    }

    fn offcuts(&mut self, layout: &Field, path: &Path, chosen: Option<Field>) -> Result<()> {
        check_units(layout, self.file.job.units)?;
        let mut entries = layout.list("sheets", |sheet| sheet.list("offcuts", |entry| Ok(entry.clone())))?.concat();
        let ids = entries.iter().map(|entry| entry.required("id")?.text()).collect::<Result<Vec<_>>>()?;
        if let Some(chosen) = chosen {
            let wanted = chosen.text()?;
            let unknown = || {
                chosen
                    .error(format!("the layout has no offcut \"{wanted}\""))
                    .choices(&wanted, ids.iter().map(String::as_str))
            };
            entries = vec![entries.swap_remove(ids.iter().position(|id| *id == wanted).ok_or_else(unknown)?)];
        }
        if entries.is_empty() {
            self.file
                .warnings
                .push(Diagnostic::new("this layout leaves no offcuts to cut from").at(&Location::file(path)));
        }
        for entry in &entries {
            // Requiring it keeps an offcut from naming a file in its turn.
            let id = self.stock_ids.fresh(&entry.required("outline").and(entry.required("id"))?.text()?);
            self.stock(entry, Path::new(""))?;
            self.file.job.stock.last_mut().into_iter().for_each(|stock| stock.id.clone_from(&id));
        }
        Ok(())
    }
}

/// An entry's id, its description for messages, and the one key that gives its shape. A `file` needs no id.
fn identify(entry: &Field, kind: &str, shapes: &[&str]) -> Result<(Option<String>, String, Field)> {
    entry.require_map(&format!("a {kind}"))?;
    let id = if entry.get("file").is_some() {
        entry.optional("id", Field::text)?
    } else {
        Some(entry.required("id")?.text()?)
    };
    let owner = id.as_ref().map_or(format!("this {kind}"), |id| format!("{kind} \"{id}\""));
    let mut given = shapes.iter().filter_map(|key| entry.get(key));
    let field = match (given.next(), given.next()) {
        (Some(field), None) => field,
        (Some(first), Some(second)) => {
            return Err(second.error(format!(
                "{owner} has both `{}` and `{}`; it takes one shape",
                first.key(),
                second.key()
            )));
        }
        _ => {
            return Err(
                entry.missing(format!("{owner} has no shape: it needs one of `{}`", shapes.join("`, `")), shapes)
            );
        }
    };
    let unsuited: &[&str] = if field.key() == "file" { &["holes"] } else { &["import", "offcut"] };
    match unsuited.iter().find_map(|key| entry.get(key)) {
        Some(key) => {
            Err(Diagnostic::new(format!("`{}` does not go with `{}`", key.key(), field.key())).at(&key.key_location()))
        }
        None => Ok((id, owner, field)),
    }
}

/// The file that a job names, relative to the job. A job written on Windows reads the same elsewhere.
fn linked(field: &Field, folder: &Path) -> Result<std::path::PathBuf> {
    Ok(folder.join(field.text()?.replace('\\', "/")))
}

fn extras(entry: &Field, owner: Owner) -> Extras {
    let unknown = entry.entries().filter(|field| !known_keys(owner).contains(&field.key()) && !field.is_null());
    unknown.map(|field| (field.key().to_owned(), field.to_json())).collect()
}

pub(super) fn rotations(field: &Field) -> Result<Rotations> {
    match field.scalar() {
        Some(word) if word.eq_ignore_ascii_case("any") => Ok(Rotations::Any),
        _ if field.is_list() => field.each(Field::number).map(Rotations::Listed),
        _ => Err(field.expected("a list of angles or `any`")),
    }
}
