//! SVG drawings. Coordinates stay `f64` and arcs stay arcs, which is why this walks the tree itself instead of `usvg`.
//!
//! A file without a physical size is in pixels: 96 to the inch, or 72 if it says that it is from Illustrator, or 90
//! from Inkscape before 0.92.

mod fill;
mod shapes;
mod style;
mod viewport;

use super::Import;
use super::scale::Scale;
use super::xml::Element;
use crate::curves::{Affine, Curve, rough_bounds, sketch};
use crate::drawing::{
    CAPITAL_HEIGHT, Colour, Drawing, Group, LineRole, LineType, MOST_POINTS, Paint, Path, Pen, Role, Text,
};
use crate::{Result, readable};
use fill::Edge;
use marquetry_geometry::{Point, Vector};
use simplecss::StyleSheet;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use style::{Properties, Style};
use svgtypes::{Length, LengthListParser, LengthUnit};
use viewport::{Viewport, transform, view_box, written_length};

const DEEPEST_NESTING: usize = 64;
const WHITE: Colour = Colour::Rgb([255; 3]);

struct Reader<'a, 'b> {
    import: &'a mut Import<'b>,
    sheet: StyleSheet<'a>,
    ids: HashMap<&'a str, Element<'a>>,
    pens: HashSet<Arc<Pen>>,
    groups: Vec<Group>,
    /// In the job's units.
    page: Vector,
    points: usize,
}

/// What an element takes from those around it.
#[derive(Clone, Copy)]
struct Context<'a> {
    map: Affine,
    viewport: Viewport,
    style: Style<'a>,
    layer: &'a str,
    /// What an export of ours says that the line is for.
    role: Option<LineRole>,
    group: usize,
    depth: usize,
    /// A group here is one of the outermost.
    is_top: bool,
}

pub(super) fn read<'a>(root: Element<'a>, import: &'a mut Import) -> Result<Drawing> {
    let (map, viewport, page) = page(root, import)?;
    // A drawing in pixels has a warning of its own.
    import.summary.scale = Some(Scale { unit: 1.0, is_stated: true, is_imperial: None, largest: 0.0 });
    let mut sheet = StyleSheet::new();
    root.all("style")
        .flat_map(|style| style.node.children())
        .filter_map(|node| node.text())
        .for_each(|css| sheet.parse_more(css));
    let mut ids = HashMap::new();
    for element in root.node.descendants().map(|node| root.other(node)) {
        element.attribute("id").map(|id| ids.entry(id).or_insert(element));
    }
    let style = Style::INITIAL.with(&Properties::of(root, &sheet));
    let context = Context {
        map: transform(root, root.attribute("transform"))?.then(map),
        viewport,
        style,
        layer: "0",
        role: None,
        group: 0,
        depth: 0,
        is_top: true,
    };
    let mut reader =
        Reader { import, sheet, ids, pens: HashSet::new(), groups: vec![Group::default()], page, points: 0 };
    reader.children(root, context)?;
    Ok(Drawing { groups: reader.groups, to_file: map.inverse(), page: Some(page).filter(|page| page.x > 0.0) })
}

/// The map from user units to the job's, with y up; the viewport; and the page's size.
fn page(root: Element, import: &mut Import) -> Result<(Affine, Viewport, Vector)> {
    let is_absolute = |length: &Length| length.unit != LengthUnit::Percent && length.number > 0.0;
    let sides = [written_length(root, "width")?, written_length(root, "height")?].map(|side| side.filter(is_absolute));
    let is_physical = sides.iter().flatten().any(|side| !matches!(side.unit, LengthUnit::None | LengthUnit::Px));
    let view = view_box(root)?.map(|view| Vector::new(view.w, view.h));
    let by_origin = pixels_per_inch(root);
    let pixels_per_inch = import.options.pixels_per_inch.unwrap_or(by_origin);
    let depends_on_pixels = !is_physical || view.is_none();
    if depends_on_pixels && import.options.pixels_per_inch.is_none() && import.options.drawing_units.is_none() {
        let warning = import.error(format!("this drawing is in pixels, which are taken at {by_origin} to the inch"));
        import.warn(warning.help("check the sizes; `--pixels-per-inch 72` or `--drawing-units mm` changes them"));
    }
    let outer = Viewport { size: view.unwrap_or_default(), pixels_per_inch };
    let size = match (sides.map(|side| side.map(|side| outer.resolve(side, 0.0))), view) {
        ([Some(width), None], Some(view)) => view * (width / view.x),
        ([None, Some(height)], Some(view)) => view * (height / view.y),
        ([width, height], _) => Vector::new(width.unwrap_or(outer.size.x), height.unwrap_or(outer.size.y)),
    };
    let size = if import.options.drawing_units.is_some() { view.unwrap_or(size) } else { size };
    let millimetres = import.options.drawing_units.map_or(25.4 / pixels_per_inch, |units| units.in_millimetres());
    let scale = millimetres / import.units.in_millimetres();
    let (inner, viewport) = outer.enter(root, size)?;
    let mut map = inner.then(Affine { origin: Point::new(0.0, size.y * scale), ..Affine::scale(scale, -scale) });
    // Going through pixels and back must not turn 600 into 599.9999999999999.
    for factor in [&mut map.x.x, &mut map.y.y, &mut map.origin.x, &mut map.origin.y] {
        *factor = format!("{factor:.13e}").parse().unwrap_or(*factor);
    }
    Ok((map, viewport, size * scale))
}

/// 96 as in CSS, but for the programs that are known to mean something else.
fn pixels_per_inch(root: Element) -> f64 {
    let inkscape =
        root.node.attributes().find(|attribute| attribute.name() == "version" && attribute.namespace().is_some());
    let minor = inkscape.and_then(|version| version.value().strip_prefix("0.")?.get(..2)?.parse::<u32>().ok());
    match minor {
        Some(..92) => 90.0,
        _ if inkscape.is_none() && root.whole_text().contains("Generator: Adobe Illustrator") => 72.0,
        _ => 96.0,
    }
}

impl<'a> Reader<'a, '_> {
    fn children(&mut self, parent: Element<'a>, context: Context<'a>) -> Result<()> {
        let own = parent
            .children()
            .filter(|child| child.node.tag_name().namespace().is_none_or(|space| space.ends_with("/svg")));
        // A switch shows the first child that needs no extension.
        let shown = own.filter(|child| child.attribute("requiredExtensions").is_none());
        shown
            .take(if parent.name() == "switch" { 1 } else { usize::MAX })
            .try_for_each(|child| self.element(child, context, None))
    }

    /// `user` is the `use` that refers to the element.
    fn element(&mut self, element: Element<'a>, outer: Context<'a>, user: Option<Element<'a>>) -> Result<()> {
        const UNSEEN: &[&str] = &[
            "defs",
            "style",
            "title",
            "desc",
            "metadata",
            "script",
            "clipPath",
            "mask",
            "marker",
            "pattern",
            "filter",
            "linearGradient",
            "radialGradient",
            "font",
            "view",
        ];
        if UNSEEN.contains(&element.name()) || element.name() == "symbol" && user.is_none() {
            return Ok(());
        }
        self.spend(4, element)?;
        if outer.depth > DEEPEST_NESTING {
            return Err(
                element.error(format!("this element contains itself, or lies more than {DEEPEST_NESTING} deep"))
            );
        }
        let own = Properties::of(element, &self.sheet);
        if !own.is_displayed() || element.attribute("data-annotation").is_some() {
            self.import.leave_out(
                if own.is_displayed() { "annotations of an earlier nest" } else { "hidden elements" },
                element,
            );
            return Ok(());
        }
        if ["clip-path", "mask"].iter().any(|name| own.get(name).is_some_and(|value| value != "none")) {
            self.import.leave_out("clips and masks, so that what they hide is read whole", element);
        }
        let pivot = own
            .get("transform-origin")
            .filter(|origin| origin.split_whitespace().any(|word| !["0", "0px"].contains(&word)));
        if pivot.is_some() && own.get("transform").is_some() {
            return Err(element
                .error("`transform-origin` cannot be read")
                .help("save the drawing with its transforms applied"));
        }
        let map = transform(element, own.get("transform"))?.then(outer.map);
        let layer = layer_name(element, outer.is_top);
        let mut context = Context {
            map,
            layer: layer.unwrap_or(outer.layer),
            role: element.attribute("data-role").and_then(LineRole::named).or(outer.role),
            style: outer.style.with(&own),
            depth: outer.depth + 1,
            // Illustrator wraps its layers in a switch and a group without a name.
            is_top: outer.is_top && layer.is_none() && ["g", "switch"].contains(&element.name()) && is_wrapper(element),
            ..outer
        };
        if let Some(name) = element.attribute("data-part") {
            context.group = self.groups.len();
            self.groups.push(Group { name: Some(name.into()), is_exported: true, ..Group::default() });
        }
        match element.name() {
            "g" | "a" | "switch" => self.children(element, context),
            "svg" | "symbol" => self.inner_page(element, user, context),
            "use" => self.reference(element, context),
            _ if !context.style.is_visible || context.style.stroke().or(context.style.fill()).is_none() => {
                self.import.leave_out("hidden elements", element);
                Ok(())
            }
            "text" => self.text(element, context),
            _ => self.shape(element, context),
        }
    }

    fn spend(&mut self, points: usize, element: Element) -> Result<()> {
        self.points += points;
        if self.points <= MOST_POINTS {
            Ok(())
        } else {
            Err(element.error(format!("this drawing expands to more than {MOST_POINTS} points")))
        }
    }

    fn inner_page(&mut self, element: Element<'a>, user: Option<Element>, context: Context<'a>) -> Result<()> {
        let outer = context.viewport;
        let side = |name, whole: f64| -> Result<f64> {
            let asked = user.map(|user| outer.length(user, name)).transpose()?.flatten();
            Ok(asked.or(outer.length(element, name)?).unwrap_or(whole))
        };
        let whole = if outer.size.x > 0.0 {
            outer.size
        } else {
            view_box(element)?.map_or(outer.size, |view| Vector::new(view.w, view.h))
        };
        let (map, viewport) = outer.enter(element, Vector::new(side("width", whole.x)?, side("height", whole.y)?))?;
        let map = map.then(Affine::shift(outer.point(element, ["x", "y"])?.to_vector())).then(context.map);
        self.children(element, Context { map, viewport, ..context })
    }

    fn reference(&mut self, element: Element<'a>, context: Context<'a>) -> Result<()> {
        let target = element.attribute("href").and_then(|link| self.ids.get(link.trim().strip_prefix('#')?));
        let target =
            *target.ok_or_else(|| element.invalid("href", "an element of this file, and no other file is read"))?;
        let map = Affine::shift(context.viewport.point(element, ["x", "y"])?.to_vector()).then(context.map);
        self.element(target, Context { map, ..context }, Some(element))
    }

    fn pen(&mut self, context: Context<'a>, has_inside: bool) -> Arc<Pen> {
        let style = context.style;
        let paint = match (style.stroke(), style.fill()) {
            (None, _) => Paint::Fill,
            (_, Some(fill)) if fill != WHITE && has_inside => Paint::Both,
            _ => Paint::Stroke,
        };
        let pen = Pen {
            layer: context.layer.into(),
            colour: Some(style.stroke().or(style.fill()).unwrap_or_default()),
            line_type: line_type(context).filter(|_| paint != Paint::Fill),
            paint,
            role: context.role.map(Role::stated),
            ..Pen::default()
        };
        self.pens.get(&pen).cloned().unwrap_or_else(|| {
            let pen = Arc::new(pen);
            self.pens.insert(pen.clone());
            pen
        })
    }

    fn shape(&mut self, element: Element<'a>, context: Context<'a>) -> Result<()> {
        let Some(subpaths) = shapes::subpaths(element, context.viewport)?.filter(|subpaths| !subpaths.is_empty())
        else {
            self.import.leave_out(format!("`<{}>` elements that draw no line", element.name()), element);
            return Ok(());
        };
        self.spend(subpaths.iter().flatten().map(Curve::weight).sum(), element)?;
        let placed = |curves: Vec<Curve>| curves.iter().flat_map(|curve| curve.mapped(context.map)).collect();
        let mut subpaths: Vec<Vec<Curve>> = subpaths.into_iter().map(placed).collect();
        let (style, bounds) = (context.style, rough_bounds(subpaths.iter().flatten()));
        if !subpaths
            .iter()
            .flatten()
            .map(Curve::start)
            .chain(bounds.corners())
            .all(|point| point.to_vector().length() < 1e12)
        {
            return Err(element.error("this shape is too large, or too far from the origin"));
        }
        let covers_page =
            self.page.x > 0.0 && bounds.width() >= 0.999 * self.page.x && bounds.height() >= 0.999 * self.page.y;
        let is_backdrop = style.fill() == Some(WHITE) || element.attribute("width") == Some("100%");
        if element.name() == "rect" && covers_page && is_backdrop && style.stroke().is_none() {
            self.import.leave_out("backgrounds of the page", element);
            return Ok(());
        }
        let filled =
            if style.fill().is_some() { take_filled(&mut subpaths, style.stroke().is_none()) } else { Vec::new() };
        let pen = self.pen(context, !filled.is_empty());
        let mut covered = Vec::new();
        match fill::edge(&filled, style.is_even_odd) {
            Edge::Subpaths(is_edge) => {
                for (curves, is_edge) in filled.into_iter().zip(is_edge) {
                    if is_edge { &mut subpaths } else { &mut covered }.push(curves);
                }
            }
            Edge::Traced(shape) => {
                self.import
                    .leave_out("curves of filled paths that cross themselves, which are traced as polygons", element);
                subpaths.extend(shape.rings().iter().map(|ring| vec![Curve::polygon(ring)]));
            }
        }
        self.groups[context.group].paths.extend(subpaths.into_iter().map(|curves| Path::of_curves(curves, &pen)));
        if !covered.is_empty() {
            self.import.leave_out("subpaths that are no holes under the `nonzero` fill rule", element);
        }
        Ok(())
    }

    fn text(&mut self, element: Element<'a>, context: Context<'a>) -> Result<()> {
        let (pen, mut at, mut lines) = (self.pen(context, false), Point::ORIGIN, Vec::<Text>::new());
        for node in element.node.descendants() {
            let first = |name| LengthListParser::from(element.other(node).attribute(name)?).next()?.ok();
            let [x, y] = ["x", "y"].map(|name| first(name).map(|length| context.viewport.resolve(length, 0.0)));
            if node == element.node || x.or(y).is_some() {
                at = Point::new(x.unwrap_or(at.x), y.unwrap_or(at.y));
                let style = context.style.with(&Properties::of(element.other(node), &self.sheet));
                let height =
                    CAPITAL_HEIGHT * style.font_size.parse().map_or(16.0, |size| context.viewport.resolve(size, 16.0));
                let across =
                    ["start", "middle", "end"].iter().position(|&anchor| anchor == style.text_anchor).unwrap_or(0);
                let frame = Affine { origin: at, ..Affine::scale(height, -height) }.then(context.map);
                lines.push(Text { content: String::new(), frame, anchor: [across as u8, 0], pen: pen.clone() });
            } else if let (true, Some(line)) = (node.is_text(), lines.last_mut()) {
                line.content.push_str(node.text().unwrap_or_default());
            }
        }
        self.spend(lines.iter().map(|line| 8 + line.content.len()).sum(), element)?;
        lines.iter_mut().for_each(|line| line.content = line.content.split_whitespace().collect::<Vec<_>>().join(" "));
        self.groups[context.group].texts.extend(lines.into_iter().filter(|line| !line.content.is_empty()));
        Ok(())
    }
}

/// Takes out the subpaths that bound a fill. Without a stroke, an open one is seen as closed by a straight line.
fn take_filled(subpaths: &mut Vec<Vec<Curve>>, closes_open_ones: bool) -> Vec<Vec<Curve>> {
    let bounds_fill = |curves: &mut Vec<Curve>| {
        let points = sketch(&*curves);
        let (start, end) = (points[0], points[points.len() - 1]);
        let is_closed = start.distance(end) <= 1e-6 * rough_bounds(&*curves).longer_side();
        let has_inside = points.len() > 2 + usize::from(is_closed);
        if has_inside && !is_closed && closes_open_ones {
            curves.push(Curve::line(end, start));
        }
        has_inside && (is_closed || closes_open_ones)
    };
    subpaths.extract_if(.., bounds_fill).collect()
}

/// The dashes of the stroke, in the job's units.
fn line_type(context: Context) -> Option<LineType> {
    let lengths =
        LengthListParser::from(context.style.dashes).map(|length| Some(context.viewport.resolve(length.ok()?, 0.0)));
    let lengths: Vec<f64> = lengths.take(32).collect::<Option<_>>()?;
    let scale = context.map.determinant().abs().sqrt();
    // An odd list is repeated, so that it has a gap for each dash.
    let period = lengths.iter().cycle().take(lengths.len() * (1 + lengths.len() % 2));
    let pattern: Vec<f64> =
        period.zip([1.0, -1.0].iter().cycle()).map(|(length, sign)| sign * readable(length.abs() * scale)).collect();
    let name = pattern.iter().fold("DASHES".to_owned(), |name, length| format!("{name}-{}", length.abs()));
    LineType::new(name, pattern)
}

/// Whether it is the only group in its parent.
fn is_wrapper(element: Element) -> bool {
    let siblings = element.node.parent().into_iter().flat_map(|parent| parent.children());
    siblings.filter(|node| ["g", "switch"].contains(&node.tag_name().name())).take(2).count() == 1
}

/// Inkscape marks its layers. Illustrator and others write them as the outermost groups.
fn layer_name(element: Element<'_>, is_top: bool) -> Option<&str> {
    let is_layer = element.attribute("groupmode") == Some("layer") || is_top && element.name() == "g";
    let name = || ["label", "data-name", "id"].into_iter().find_map(|name| element.attribute(name));
    element.attribute("data-layer").or_else(|| name().filter(|_| is_layer))
}
