//! From the lines of a drawing to parts or stock, with their holes, marks, zones and grain.

use super::contour::{self, Contour};
use super::join::{join, length, point_along};
use super::layers::Roles;
use super::nesting::{Family, Tangle, nest};
use super::{Artwork, BoxIndex, Drawing, Group, LineRole, Path, Role, curves_of};
use crate::curves::{Affine, Side, rough_bounds, sketch};
use crate::document::parse_value;
use crate::import::{Import, Item};
use crate::job::shape::{LARGEST_COORDINATE, default_tolerance, pierced, zone_entries};
use crate::{Diagnostic, Result, readable};
use marquetry_geometry::{Bounds, Point, Shape};
use serde_json::Value;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A part's polygon covers its true curves; a stock's stays within them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Parts,
    Stock,
}

struct Assembly<'a, 'b> {
    import: &'a mut Import<'b>,
    roles: &'a Roles,
    purpose: Purpose,
    to_file: Affine,
    /// The widest gap that is closed.
    tolerance: f64,
}

/// The outlines of one group, to find what a mark lies in.
struct Owners<'a> {
    outlines: Vec<&'a Contour>,
    index: BoxIndex,
}

pub(crate) fn assemble(drawing: Drawing, purpose: Purpose, import: &mut Import) -> Result<Vec<Item>> {
    let roles = Roles::choose(&drawing, import)?;
    let mut items = Vec::new();
    for group in drawing.groups {
        let mut bounds = Bounds::EMPTY;
        for path in &group.paths {
            let own = rough_bounds(&path.curves);
            let corners = own.corners().into_iter().chain([path.start(), path.end()]);
            if !corners.flat_map(|corner| [corner.x, corner.y]).all(|value| value.abs() <= LARGEST_COORDINATE) {
                let layer = &path.pen.layer;
                return Err(import.error(format!("a line on layer {layer} reaches beyond ±{LARGEST_COORDINATE:e}")));
            }
            bounds = if *roles.of(&path.pen) == Role::Cut { bounds.union(own) } else { bounds };
        }
        let usual = (0.1 / import.units.in_millimetres()).min(1e-3 * bounds.longer_side().max(0.0));
        let tolerance = import.options.join_tolerance.unwrap_or(usual);
        items.extend(Assembly { import, roles: &roles, purpose, to_file: drawing.to_file, tolerance }.items(group)?);
    }
    if items.is_empty() {
        let help = "draw each part as a closed outline, seen from above; turn text and hatches into outlines";
        return Err(import.with_omissions(import.error("this drawing holds no closed outline to cut")).help(help));
    }
    Ok(items)
}

impl Assembly<'_, '_> {
    fn place(&self, point: Point) -> Point {
        self.to_file.apply(point)
    }

    fn leave_out(&mut self, what: impl Into<String>, point: Point) {
        let place = self.place(point);
        self.import.leave_out(what, format_args!("at {place}"));
    }

    fn items(&mut self, group: Group) -> Result<Vec<Item>> {
        let (mut cut, mut marks, mut zones) = (Vec::new(), Vec::new(), BTreeMap::<String, Vec<Path>>::new());
        for path in group.paths {
            match self.roles.of(&path.pen) {
                Role::Cut => cut.push(path),
                Role::Mark | Role::Grain => marks.push(path),
                Role::Zone(quality) => zones.entry(quality.clone()).or_default().push(path),
                Role::Skip(why) => {
                    self.leave_out(format!("lines on layer {}, which {why}", path.pen.layer), path.start())
                }
            }
        }
        let mut joined = join(cut, self.tolerance);
        let families = self.families(&joined.contours, &mut joined.duplicates)?;
        joined.duplicates.iter().for_each(|&point| self.leave_out("lines that repeat others", point));
        let outlines: Vec<&Contour> = families.iter().map(|family| &joined.contours[family.outline]).collect();
        let owners = Owners { index: BoxIndex::new(outlines.iter().map(|outline| outline.bounds)), outlines };
        self.check_open_lines(&joined.chains, &owners)?;
        let mut artworks = vec![Artwork::default(); families.len()];
        let mut items =
            families.iter().map(|family| self.item(family, &joined.contours)).collect::<Result<Vec<_>>>()?;
        for path in joined.chains.into_iter().flatten().chain(marks) {
            self.attach(path, &owners, &mut items, &mut artworks);
        }
        for text in group.texts {
            match (self.roles.of(&text.pen), owners.at(text.frame.origin, self.tolerance)) {
                (Role::Skip(why), _) => {
                    self.leave_out(format!("texts on layer {}, which {why}", text.pen.layer), text.frame.origin)
                }
                (_, Some(owner)) => artworks[owner].texts.push(text),
                (_, None) => self.leave_out("texts outside every part", text.frame.origin),
            }
        }
        for (quality, paths) in zones {
            self.attach_zones(&parse_value(&quality), paths, &owners, &mut items)?;
        }
        let mut paths: Vec<Vec<Path>> = joined.contours.into_iter().map(|contour| contour.paths).collect();
        for ((item, mut artwork), family) in items.iter_mut().zip(artworks).zip(families) {
            artwork.outline = std::mem::take(&mut paths[family.outline]);
            artwork.holes = family.holes.iter().map(|&hole| std::mem::take(&mut paths[hole])).collect();
            artwork.holes.iter_mut().for_each(|hole| contour::reverse(hole));
            artwork.outline.iter_mut().for_each(|path| path.role = LineRole::Outline);
            artwork.holes.iter_mut().flatten().for_each(|path| path.role = LineRole::Hole);
            (item.name, item.quantity, item.artwork) = (group.name.clone(), group.quantity, Some(Arc::new(artwork)));
        }
        Ok(items)
    }

    fn families(&self, contours: &[Contour], duplicates: &mut Vec<Point>) -> Result<Vec<Family>> {
        if let Some((contour, point)) = contours.iter().find_map(|contour| Some((contour, contour.crossing?))) {
            let message = format!("an outline on layer {} crosses itself at {}", layer(contour), self.place(point));
            return Err(self.import.error(message).help("redraw it there; if it is not to be cut, use `--cut-layers`"));
        }
        nest(contours, self.tolerance, duplicates).map_err(|tangle| match tangle {
            Tangle::Crossing(pair, point) => {
                let [first, second] = pair.map(|index| layer(&contours[index]));
                let error = self.import.error(format!("two outlines cross at {}", self.place(point)));
                let help =
                    "move them apart or unite them; if one is not to be cut, use `--cut-layers` or `--ignore-layers`";
                error.note(format!("one is on layer {first}, the other on layer {second}")).help(help)
            }
            Tangle::Heap(point) => {
                self.import.error(format!("thousands of outlines are piled up at {}", self.place(point)))
            }
        })
    }

    fn curve_tolerance(&self, size: f64, area: f64, perimeter: f64) -> f64 {
        let usual = default_tolerance(size, self.import.units).min(1.5e-3 * area / perimeter).max(4e-5 * size);
        self.import.options.curve_tolerance.map_or(usual, |asked| asked.max(1e-7 * size))
    }

    fn item(&self, family: &Family, contours: &[Contour]) -> Result<Item> {
        let (outline, holes) = (&contours[family.outline], family.holes.iter().map(|&hole| &contours[hole]));
        let area = outline.area - holes.clone().map(|hole| hole.area).sum::<f64>();
        let perimeter = holes.clone().chain([outline]).map(|contour| contour.region.perimeter()).sum();
        let tolerance = self.curve_tolerance(outline.bounds.longer_side(), area, perimeter);
        let sides = if self.purpose == Purpose::Parts { [Side::Right, Side::Left] } else { [Side::Left, Side::Right] };
        let cut_out: Vec<Shape> =
            holes.map(|hole| hole.polygon(tolerance, sides[1])).filter(|hole| !hole.is_empty()).collect();
        let shape = pierced(outline.polygon(tolerance, sides[0]), &cut_out);
        if shape.pieces().len() != 1 {
            let (layer, place) = (layer(outline), self.place(outline.start()));
            let help = format!("if it is a sheet or a frame, leave it out with `--ignore-layers '{layer}'`");
            let message =
                format!("the outline on layer {layer} at {place} is cut into separate pieces by what lies in it");
            return Err(self.import.error(message).help(help));
        }
        Ok(Item::new(shape))
    }

    /// Open lines on a cut layer are a broken outline if they lie in no part, or all but close.
    fn check_open_lines(&self, chains: &[Vec<Path>], owners: &Owners) -> Result<()> {
        let broken = chains.iter().filter(|_| !self.import.options.allow_open).filter_map(|chain| {
            let points = sketch(curves_of(chain));
            let (length, ends) = (length(&points), [points[0], points[points.len() - 1]]);
            let inside = (0..7).filter_map(|step| {
                owners.at(point_along(&points, length * (f64::from(step) + 0.5) / 7.0), self.tolerance)
            });
            let gap = ends[0].distance(ends[1]);
            let all_but_closes = gap > self.tolerance && gap < 0.05 * length;
            (length > self.tolerance && (all_but_closes || inside.count() < 3)).then_some((length, ends, &chain[0]))
        });
        let broken: Vec<_> = broken.collect();
        let Some(&(_, ends, path)) = broken.iter().max_by(|a, b| a.0.total_cmp(&b.0)) else { return Ok(()) };
        let free = chains.iter().flat_map(|chain| [chain[0].start(), chain[chain.len() - 1].end()]);
        let gaps = free.flat_map(|other| ends.map(|end| [end, other])).filter(|[a, b]| a.distance(*b) > self.tolerance);
        let gap = gaps.min_by(|a, b| a[0].distance(a[1]).total_cmp(&b[0].distance(b[1]))).unwrap_or(ends);
        let help = "close it in the drawing or raise `--join-tolerance`; if it is no outline, use `--cut-layers` or `--allow-open`";
        Err(self.gap_error("an outline", path, gap).help(help))
    }

    fn gap_error(&self, what: &str, path: &Path, [from, to]: [Point; 2]) -> Diagnostic {
        let (size, units, layer) = (readable(from.distance(to)), self.import.units, &path.pen.layer);
        let gap = format!("a gap of {size} {units} from {} to {}", self.place(from), self.place(to));
        let error = self.import.error(format!("{what} on layer {layer} does not close: there is {gap}"));
        error.note(format!("gaps up to {} {units} are closed", readable(self.tolerance)))
    }

    fn attach(&mut self, path: Path, owners: &Owners, items: &mut [Item], artworks: &mut [Artwork]) {
        let points = sketch(&path.curves);
        let middle = point_along(&points, length(&points) / 2.0);
        let Some(owner) = owners.at(middle, self.tolerance) else {
            return self.leave_out(format!("lines on layer {} outside every part", path.pen.layer), middle);
        };
        let run = path.end() - path.start();
        if *self.roles.of(&path.pen) == Role::Grain && run.length() > 0.0 {
            // The shaft is longer than the lines of its arrowheads.
            if run.length() > items[owner].grain_length {
                let degrees = (run.y.atan2(run.x).to_degrees().rem_euclid(360.0) * 1e6).round() / 1e6;
                items[owner].grain_length = run.length();
                items[owner].extras.insert("grain".into(), degrees.into());
            }
        }
        // Outside its part it would mark the neighbour.
        match points.iter().find(|&&point| !holds(owners.outlines[owner], point, self.tolerance)) {
            Some(&outside) => {
                self.leave_out(format!("lines on layer {} that stick out of their part", path.pen.layer), outside)
            }
            None => {
                let role = match self.roles.of(&path.pen) {
                    Role::Cut => LineRole::Slit,
                    Role::Grain => LineRole::Grain,
                    _ => path.role,
                };
                artworks[owner].marks.push(Path { role, ..path });
            }
        }
    }

    fn attach_zones(&mut self, quality: &Value, paths: Vec<Path>, owners: &Owners, items: &mut [Item]) -> Result<()> {
        let joined = join(paths, self.tolerance);
        if let Some(chain) = joined.chains.first() {
            return Err(self.gap_error("a zone", &chain[0], [chain[0].start(), chain[chain.len() - 1].end()]));
        }
        for family in self.families(&joined.contours, &mut Vec::new()).unwrap_or_else(|_| each_alone(&joined.contours))
        {
            // A stock's zones are flaws, a part's are allowances: both err on the safe side.
            let purpose = if self.purpose == Purpose::Stock { Purpose::Parts } else { Purpose::Stock };
            let own = std::mem::replace(&mut self.purpose, purpose);
            let zone = self.item(&family, &joined.contours)?.shape;
            self.purpose = own;
            let overlaps = owners.index.meeting(zone.bounds(), 100).into_iter();
            let overlaps = overlaps.map(|owner| (items[owner].shape.intersection(&zone).area(), owner));
            match overlaps.filter(|overlap| overlap.0 > 0.0).max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, owner)) => items[owner].add_zones(zone_entries(quality, &zone)),
                None => self.leave_out("zones outside every outline", zone.outline()[0]),
            }
        }
        Ok(())
    }
}

/// Zones may overlap, and then none is a hole in another.
fn each_alone(contours: &[Contour]) -> Vec<Family> {
    (0..contours.len()).map(|outline| Family { outline, holes: Vec::new() }).collect()
}

fn layer(contour: &Contour) -> &str {
    &contour.paths[0].pen.layer
}

/// Whether the point is within the outline or on it.
fn holds(outline: &Contour, point: Point, tolerance: f64) -> bool {
    let reach = tolerance + 4e-4 * outline.bounds.longer_side();
    outline.indexed().contains(point) || outline.region.distance_to_boundary(point) <= reach
}

impl Owners<'_> {
    /// The innermost outline around a point.
    fn at(&self, point: Point, tolerance: f64) -> Option<usize> {
        let around = self.index.near(point, tolerance).into_iter();
        let around = around.filter(|&owner| holds(self.outlines[owner], point, tolerance));
        around.min_by(|&a, &b| self.outlines[a].area.total_cmp(&self.outlines[b].area))
    }
}
