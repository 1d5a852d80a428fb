//! The ways in which the lines of a drawing are drawn, and what each way means.
//!
//! Once the user names the layers to cut, no line is doubtful because of its style, and none is taken for a frame.

use super::table::LayerRow;
use super::{Drawing, LineRole, Paint, Pen};
use crate::Result;
use crate::diagnostic::listed;
use crate::import::{Conventions, Import, Settings};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

/// Starts the names of the layers on which an export shows the stock, the labels and the saw cuts.
pub(crate) const ANNOTATION_PREFIX: &str = "NEST-";

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Role {
    /// Cut, on the word of the user or of the file's format. All such lines count as drawn alike.
    Cut,
    /// What a line is depends on where it lies.
    Unsettled(Hint),
    /// Travels with the part it lies in.
    Mark(LineRole),
    /// With its quality, as written.
    Zone(String),
    /// Left out. The text completes "lines on layer X, which …".
    Skip(&'static str),
    /// Data for other programs, which is left out without a warning.
    Data,
}

impl Role {
    /// For a line whose role an export of ours states.
    pub fn stated(role: LineRole) -> Self {
        if matches!(role, LineRole::Outline | LineRole::Hole) { Self::Cut } else { Self::Mark(role) }
    }
}

/// What the name of a layer suggests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Hint {
    /// Outlines or holes.
    Cut,
    Outline,
    Hole,
    Pocket,
    Frame,
    None,
}

/// One way of drawing lines.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Style {
    pub layer: String,
    /// As `#rrggbb`.
    pub colour: String,
    pub line_type: Option<String>,
    pub paint: Paint,
    pub role: Role,
}

/// The styles of a drawing, by number.
pub(super) struct Styles {
    all: Vec<Style>,
    numbers: HashMap<*const Pen, usize>,
    line_counts: Vec<usize>,
    /// What the lines of each style have turned out to be.
    readings: RefCell<Vec<BTreeSet<&'static str>>>,
}

impl Style {
    fn of(pen: &Pen, role: Role) -> Self {
        let line_type = pen.line_type.as_ref().map(|line_type| line_type.name.clone());
        Self { layer: pen.layer.clone(), colour: pen.shown_colour().to_string(), line_type, paint: pen.paint, role }
    }

    pub fn may_be_cut(&self) -> bool {
        matches!(self.role, Role::Cut | Role::Unsettled(_))
    }

    pub fn hint(&self) -> Hint {
        if let Role::Unsettled(hint) = self.role { hint } else { Hint::Cut }
    }

    /// Whether it is known to draw outlines, if not only those.
    pub fn is_known_cut(&self) -> bool {
        matches!(self.hint(), Hint::Cut | Hint::Outline)
    }

    pub fn is_dashed(&self) -> bool {
        self.role != Role::Cut && self.line_type.is_some()
    }

    pub fn is_only_filled(&self) -> bool {
        self.role != Role::Cut && self.paint == Paint::Fill
    }

    /// White on white paper.
    pub fn is_blank(&self) -> bool {
        self.is_only_filled() && self.colour == "#ffffff"
    }

    /// Of two lines that cannot both be an outline, the one with the lower number is.
    pub fn weakness(&self) -> u8 {
        match self.hint() {
            Hint::Pocket => 5,
            _ if self.is_dashed() => 4,
            _ if self.is_only_filled() => 3,
            Hint::Hole | Hint::Frame => 2,
            Hint::None => 1,
            Hint::Cut | Hint::Outline => 0,
        }
    }

    /// Whether a line of this style is drawn as an outline of the other is.
    pub fn is_like(&self, outline: &Self) -> bool {
        if self.role == Role::Cut || outline.role == Role::Cut {
            return self.role == outline.role;
        }
        let is_same_layer = self.layer == outline.layer || is_unnamed(&self.layer) && is_unnamed(&outline.layer);
        let is_same_paint = self.paint == outline.paint || (self.paint, outline.paint) == (Paint::Stroke, Paint::Both);
        is_same_layer && is_same_paint && self.colour == outline.colour && self.line_type == outline.line_type
    }

    /// Names it, and no other row of the table, in `--cut-layers` and its kin.
    pub fn selector(&self) -> String {
        format!("{}{}:{}", self.layer, self.colour, self.stroke_word())
    }

    pub fn stroke_word(&self) -> &'static str {
        match (self.paint, &self.line_type) {
            (Paint::Fill | Paint::Both, _) => "filled",
            (_, Some(_)) => "dashed",
            _ => "solid",
        }
    }

    /// A selector is a layer's name in any case with `*` for any text, a colour as `#rrggbb`, and `:solid`, `:dashed`
    /// or `:filled`, in that order. Any of the three may be missing.
    fn is_selected(&self, selectors: &[String]) -> bool {
        selectors.iter().map(|selector| selector.trim().to_lowercase()).any(|selector| {
            let name = self.layer.to_lowercase();
            let rest = selector.strip_suffix(&format!(":{}", self.stroke_word())).unwrap_or(&selector);
            let rest = rest.strip_suffix(&self.colour).unwrap_or(rest);
            fits(&name, &selector) || fits(&name, rest) || rest.is_empty() && !selector.is_empty()
        })
    }

    fn chosen_role(&self, options: &Settings) -> Option<Role> {
        let zone = options.zone_layers.iter().find(|(layer, _)| self.is_selected(std::slice::from_ref(layer)));
        match zone {
            _ if self.is_selected(&options.ignore_layers) => Some(Role::Skip("is to be ignored")),
            Some((_, quality)) => Some(Role::Zone(quality.clone())),
            _ if self.is_selected(&options.grain_layers) => Some(Role::Mark(LineRole::Grain)),
            _ if self.is_selected(&options.drawing.mark_layers) => Some(Role::Mark(LineRole::Mark)),
            _ => self.is_selected(&options.cut_layers).then_some(Role::Cut),
        }
    }
}

/// Inkscape gives a group that has no name an id such as `g3810`.
fn is_unnamed(layer: &str) -> bool {
    layer == "0" || layer.strip_prefix('g').is_some_and(|number| number.replace('-', "").parse::<u64>().is_ok())
}

fn fits(name: &str, pattern: &str) -> bool {
    let Some((first, others)) = pattern.split_once('*') else { return pattern == name };
    let (middle, last) = others.rsplit_once('*').unwrap_or(("", others));
    let between = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    middle.split('*').fold(between, |rest, piece| Some(rest?.split_once(piece)?.1)).is_some()
}

impl Styles {
    pub fn choose(drawing: &Drawing, import: &mut Import) -> Result<Self> {
        let mut pens: HashMap<*const Pen, (&Pen, usize)> = HashMap::new();
        for group in &drawing.groups {
            for path in &group.paths {
                pens.entry(Arc::as_ptr(&path.pen)).or_insert((&path.pen, 0)).1 += 1;
            }
            for text in &group.texts {
                pens.entry(Arc::as_ptr(&text.pen)).or_insert((&text.pen, 0));
            }
        }
        let mut by_name: HashMap<&str, Role> = HashMap::new();
        let mut found = Vec::new();
        for (&key, &(pen, lines)) in &pens {
            let named = by_name.entry(&pen.layer).or_insert_with(|| role_by_name(&pen.layer, &import.conventions));
            let mut style = Style::of(pen, pen.role.clone().unwrap_or(named.clone()));
            let chosen = style.chosen_role(import.options);
            let is_guess = chosen.is_none() && pen.role.is_none();
            let is_overruled = style.may_be_cut() && !import.options.cut_layers.is_empty();
            style.role = chosen.unwrap_or(if is_overruled { Role::Mark(LineRole::Mark) } else { style.role });
            found.push(Found { key, style, lines, is_guess });
        }
        for selector in import.options.drawing.mark_layers.iter().chain(&import.options.ignore_layers) {
            let is_there = found.iter().any(|found| found.style.is_selected(std::slice::from_ref(selector)));
            import.summary.selections.push((selector.clone(), is_there));
        }
        if import.options.cut_layers.is_empty() {
            settle_guesses(&mut found, import);
        } else if !drawn(&found).any(|style| style.is_selected(&import.options.cut_layers)) {
            let wanted = &import.options.cut_layers;
            let layers: BTreeSet<&str> = drawn(&found).map(|style| style.layer.as_str()).collect();
            let message = format!("nothing is drawn on the cut layers ({})", listed(wanted));
            return Err(import.error(message).choices(&wanted[0], layers));
        }
        found.sort_by(|a, b| a.style.cmp(&b.style));
        let mut all: Vec<Style> = Vec::new();
        let mut numbers = HashMap::new();
        let mut line_counts = Vec::new();
        for Found { key, style, lines, .. } in found {
            if all.last() != Some(&style) {
                all.push(style);
                line_counts.push(0);
            }
            numbers.insert(key, all.len() - 1);
            line_counts[all.len() - 1] += lines;
        }
        Ok(Self { readings: RefCell::new(vec![BTreeSet::new(); all.len()]), all, numbers, line_counts })
    }

    pub fn number(&self, pen: &Arc<Pen>) -> usize {
        self.numbers[&Arc::as_ptr(pen)]
    }

    pub fn get(&self, number: usize) -> &Style {
        &self.all[number]
    }

    pub fn of(&self, pen: &Arc<Pen>) -> &Style {
        self.get(self.number(pen))
    }

    /// Records, for the table, what a line has turned out to be.
    pub fn record(&self, pen: &Arc<Pen>, reading: &'static str) {
        self.readings.borrow_mut()[self.number(pen)].insert(reading);
    }

    pub fn rows(&self) -> Vec<LayerRow> {
        let readings = self.readings.borrow();
        let mut rows: BTreeMap<_, LayerRow> = BTreeMap::new();
        for (number, style) in self.all.iter().enumerate().filter(|(number, _)| self.line_counts[*number] > 0) {
            let row = rows.entry((&style.layer, &style.colour, style.stroke_word())).or_insert_with(|| LayerRow {
                layer: style.layer.clone(),
                colour: style.colour.clone(),
                stroke: style.stroke_word(),
                lines: 0,
                read_as: BTreeSet::new(),
                selector: style.selector(),
            });
            row.lines += self.line_counts[number];
            row.read_as.extend(&readings[number]);
        }
        rows.into_values().collect()
    }
}

/// A pen, while its role is being chosen.
struct Found {
    key: *const Pen,
    style: Style,
    lines: usize,
    /// Only the name of its layer speaks for the role.
    is_guess: bool,
}

fn drawn(found: &[Found]) -> impl Iterator<Item = &Style> {
    found.iter().filter(|found| found.lines > 0).map(|found| &found.style)
}

/// Weighs the names of the layers against each other, and warns of those that are not cut for their name's sake.
fn settle_guesses(found: &mut [Found], import: &mut Import) {
    // A sign's letters may well be on a layer called TEXT. Names only count if they leave something to cut.
    let leaves_nothing = !drawn(found).any(Style::may_be_cut);
    let has_cut_layer = drawn(found).any(|style| style.may_be_cut() && style.is_known_cut());
    let mut marked = BTreeSet::new();
    for Found { style, lines, .. } in found.iter_mut().filter(|found| found.is_guess) {
        match style.role {
            Role::Mark(LineRole::Grain) => continue,
            Role::Mark(_) if leaves_nothing => style.role = Role::Unsettled(Hint::None),
            Role::Unsettled(Hint::Pocket) if has_cut_layer => style.role = Role::Mark(LineRole::Mark),
            _ => {}
        }
        if matches!(style.role, Role::Mark(_)) && *lines > 0 {
            marked.insert(style.layer.clone());
        }
    }
    if !marked.is_empty() {
        let message = format!("by their names, these layers are not cut through: {}", listed(marked));
        import.warn(import.error(message).help("choose what is cut with `--cut-layers`"));
    }
}

fn role_by_name(layer: &str, conventions: &Conventions) -> Role {
    if layer.starts_with(ANNOTATION_PREFIX) {
        return Role::Skip("belongs to an earlier nest");
    }
    let name = layer.to_lowercase();
    let all_words: Vec<&str> = words(&name).collect();
    match all_words[..] {
        ["zone" | "quality", quality] if is_quality(quality) => return Role::Zone(quality.to_uppercase()),
        // Beside other words, as in `wood grain`, it may be a pattern to engrave.
        ["grain"] => return Role::Mark(LineRole::Grain),
        _ => {}
    }
    let fitting = conventions.section("layers").filter_map(|entry| {
        let wanted: Vec<&str> = words(&entry.text).collect();
        // `Cut1` and `6mmCut` hold the word too.
        let is_word = |(word, wanted): (&&str, &&str)| {
            fits(word, wanted) || word.split(char::is_numeric).any(|run| fits(run, wanted))
        };
        let is_there =
            !wanted.is_empty() && all_words.windows(wanted.len()).any(|run| run.iter().zip(&wanted).all(is_word));
        is_there.then_some((entry, wanted.len()))
    });
    let best = fitting.min_by_key(|(entry, length)| std::cmp::Reverse((entry.is_users, *length)));
    match best.map(|(entry, _)| entry.meaning.as_str()) {
        Some("cut" | "outer") => Role::Unsettled(Hint::Cut),
        Some("outline") => Role::Unsettled(Hint::Outline),
        Some("hole" | "inner") => Role::Unsettled(Hint::Hole),
        Some("pocket") => Role::Unsettled(Hint::Pocket),
        Some("frame") => Role::Unsettled(Hint::Frame),
        Some(other) => Role::Mark(LineRole::named(other).unwrap_or_default()),
        None => Role::Unsettled(Hint::None),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '*').filter(|word| !word.is_empty())
}

fn is_quality(word: &str) -> bool {
    matches!(word, "a" | "b" | "c" | "d") || word.parse::<u8>().is_ok()
}
