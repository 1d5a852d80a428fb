//! Which layers are cut, and what the others mean.

use super::{Drawing, Pen};
use crate::diagnostic::listed;
use crate::import::Import;
use crate::{ReadingOptions, Result};
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

/// Starts the names of the layers on which an export shows the stock, the labels and the saw cuts.
pub(crate) const ANNOTATION_PREFIX: &str = "NEST-";

/// A layer is not cut if a word of its name starts with one of these, unless another word is `cut`.
const MARKING_WORDS: &[&str] = &[
    "engrav",
    "gravur",
    "etch",
    "mark",
    "scrib",
    "score",
    "bend",
    "biege",
    "fold",
    "text",
    "label",
    "note",
    "annot",
    "dim",
    "center",
    "centre",
    "construction",
    "defpoints",
    "sew",
    "stitch",
    "tangent",
];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Cut,
    /// Travels with the part it lies in.
    Mark,
    Grain,
    /// With its quality, as written.
    Zone(String),
    /// Left out. The text completes "lines on layer X, which …".
    Skip(&'static str),
}

/// The role of each pen of a drawing.
pub(super) struct Roles(HashMap<*const Pen, Role>);

impl Roles {
    pub fn choose(drawing: &Drawing, import: &mut Import) -> Result<Self> {
        let mut pens: HashMap<*const Pen, (&Pen, bool)> = HashMap::new();
        for group in &drawing.groups {
            pens.extend(group.paths.iter().map(|path| (Arc::as_ptr(&path.pen), (&*path.pen, true))));
        }
        for text in drawing.groups.iter().flat_map(|group| &group.texts) {
            pens.entry(Arc::as_ptr(&text.pen)).or_insert((&text.pen, false));
        }
        let options = import.options;
        let drawn = || pens.values().filter(|(_, has_lines)| *has_lines).map(|(pen, _)| *pen);
        let layers: BTreeSet<&str> = drawn().map(|pen| pen.layer.as_str()).collect();
        if let Some(first) = options.cut_layers.first()
            && !drawn().any(|pen| is_named(pen, &options.cut_layers))
        {
            let message = format!("nothing is drawn on the cut layers ({})", listed(&options.cut_layers));
            return Err(import.error(message).choices(first, layers));
        }
        // A sign's letters may well be on a layer called TEXT. Names only count if they leave something to cut.
        let by_name = drawn().any(|pen| role(pen, options, true) == Role::Cut);
        let guessed = drawn().filter(|pen| role(pen, options, by_name) != role(pen, options, false));
        let guessed: BTreeSet<&str> = guessed.map(|pen| pen.layer.as_str()).collect();
        if !guessed.is_empty() {
            let message = format!("these layers are taken for marking, not for cutting: {}", listed(guessed));
            import.warn(import.error(message).help("choose what is cut with `--cut-layers`"));
        }
        Ok(Self(pens.iter().map(|(&key, (pen, _))| (key, role(pen, options, by_name))).collect()))
    }

    pub fn of(&self, pen: &Arc<Pen>) -> &Role {
        self.0.get(&Arc::as_ptr(pen)).unwrap_or(&Role::Mark)
    }
}

fn role(pen: &Pen, options: &ReadingOptions, by_name: bool) -> Role {
    let name = pen.layer.to_lowercase();
    let words: Vec<&str> =
        name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let is_marking = |word: &&str| MARKING_WORDS.iter().any(|start| word.starts_with(start));
    let zone = options.zone_layers.iter().find(|(layer, _)| is_named(pen, std::slice::from_ref(layer)));
    match (&pen.role, &words[..]) {
        _ if is_named(pen, &options.ignore_layers) => Role::Skip("is to be ignored"),
        _ if let Some((_, quality)) = zone => Role::Zone(quality.clone()),
        _ if is_named(pen, &options.grain_layers) => Role::Grain,
        _ if is_named(pen, &options.cut_layers) => Role::Cut,
        (Some(Role::Cut), _) if !options.cut_layers.is_empty() => Role::Mark,
        (Some(role), _) => role.clone(),
        _ if pen.layer.starts_with(ANNOTATION_PREFIX) => Role::Skip("belongs to an earlier nest"),
        (_, ["grain" | "grainline"] | ["grain", "line"]) => Role::Grain,
        (_, ["zone" | "quality", quality]) if is_quality(quality) => Role::Zone(quality.to_uppercase()),
        _ if !options.cut_layers.is_empty() => Role::Mark,
        _ if by_name && words.iter().any(is_marking) && !words.contains(&"cut") => Role::Mark,
        _ => Role::Cut,
    }
}

fn is_quality(word: &str) -> bool {
    matches!(word, "a" | "b" | "c" | "d") || word.parse::<u8>().is_ok()
}

/// A pattern is a layer's name in any case, with `*` for any text, or a colour as `#rrggbb`.
fn is_named(pen: &Pen, patterns: &[String]) -> bool {
    patterns.iter().map(|pattern| pattern.trim().to_lowercase()).any(|pattern| {
        let name = pen.layer.to_lowercase();
        let Some((first, others)) = pattern.split_once('*') else {
            return pattern == name || pattern == pen.shown_colour().to_string();
        };
        let (middle, last) = others.rsplit_once('*').unwrap_or(("", others));
        let between = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
        middle.split('*').fold(between, |rest, piece| Some(rest?.split_once(piece)?.1)).is_some()
    })
}
