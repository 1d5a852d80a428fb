//! Typed values from a document, with errors that point at them.

use super::{Kind, Node, finite, plain_value};
use crate::diagnostic::Source;
use crate::{Diagnostic, Location, Result};
use marquetry_geometry::{Point, Ring};
use std::fmt::Display;
use std::ops::Range;
use std::sync::Arc;

/// A value in a document, under the nearest key above it.
#[derive(Clone)]
pub(crate) struct Field {
    source: Arc<Source>,
    node: Node,
    key: Arc<str>,
    key_span: Range<usize>,
}

impl Field {
    pub(super) fn root(source: Arc<Source>, node: Node) -> Self {
        Self { source, key: "".into(), key_span: node.span.clone(), node }
    }

    pub fn key(&self) -> &str {
        &self.key
    }

    pub fn location(&self) -> Location {
        self.source.locate(self.node.span.clone())
    }

    /// For an item of a list, the item itself.
    pub fn key_location(&self) -> Location {
        self.source.locate(self.key_span.clone())
    }

    pub fn error(&self, message: impl Display) -> Diagnostic {
        Diagnostic::new(message).at(&self.location())
    }

    pub fn expected(&self, what: impl Display) -> Diagnostic {
        let found = match &self.node.kind {
            _ if self.node.is_null() => "nothing".into(),
            Kind::Plain(text) | Kind::Quoted(text) => format!("`{}`", text.chars().take(60).collect::<String>()),
            Kind::List(items) => format!("a list of {}", items.len()),
            Kind::Map(_) => "keys and values".into(),
        };
        let place = if self.key.is_empty() { String::new() } else { format!(" in `{}`", self.key) };
        self.error(format!("expected {what}{place}, but found {found}"))
    }

    pub fn to_json(&self) -> serde_json::Value {
        self.node.to_json()
    }

    pub fn is_null(&self) -> bool {
        self.node.is_null()
    }

    pub fn is_map(&self) -> bool {
        matches!(self.node.kind, Kind::Map(_))
    }

    pub fn is_list(&self) -> bool {
        matches!(self.node.kind, Kind::List(_))
    }

    /// The values of a map; none for anything else.
    pub fn entries(&self) -> impl Iterator<Item = Self> {
        let entries = if let Kind::Map(entries) = &self.node.kind { &entries[..] } else { &[] };
        entries.iter().map(|entry| Self {
            source: self.source.clone(),
            node: entry.node.clone(),
            key: (*entry.key).into(),
            key_span: entry.key_span.clone(),
        })
    }

    /// A key without a value counts as absent.
    pub fn get(&self, key: &str) -> Option<Self> {
        self.entries().find(|entry| entry.key() == key && !entry.is_null())
    }

    pub fn optional<T>(&self, key: &str, read: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        self.get(key).as_ref().map(read).transpose()
    }

    /// As `optional`, where an empty value is more likely forgotten than meant.
    pub fn stated<T>(&self, key: &str, read: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        self.entries().find(|entry| entry.key() == key).as_ref().map(read).transpose()
    }

    pub fn required(&self, key: &str) -> Result<Self> {
        self.get(key).ok_or_else(|| self.missing(format!("`{key}` is missing here"), &[key]))
    }

    /// An error for the lack of all `keys`. It points at a misspelling of one, if there is any.
    pub fn missing(&self, message: impl Display, keys: &[&str]) -> Diagnostic {
        let misspelt = self.entries().find_map(|entry| {
            let meant = crate::suggest(entry.key(), keys.iter().copied()).filter(|meant| *meant != entry.key())?;
            Some((entry, meant))
        });
        match misspelt {
            Some((entry, meant)) => Diagnostic::new(message)
                .at(&entry.key_location())
                .note(format!("`{}` is not a known key", entry.key()))
                .help(format!("did you mean `{meant}`?")),
            None => self.error(message),
        }
    }

    /// Requires a map with no other keys than `known`.
    pub fn only(&self, owner: &str, known: &[&str]) -> Result<()> {
        self.require_map(owner)?;
        self.entries().find(|entry| !known.contains(&entry.key())).map_or(Ok(()), |entry| {
            let unknown = Diagnostic::new(format!("{owner} has no key `{}`", entry.key())).at(&entry.key_location());
            Err(unknown.choices(entry.key(), known.iter().copied()))
        })
    }

    /// Requires a map. Other programs may add keys to `known`, but one that looks like a missing one is a slip.
    pub fn mainly(&self, owner: &str, known: &[&str]) -> Result<()> {
        let absent = || known.iter().copied().filter(|key| self.get(key).is_none());
        let others: Vec<Self> = self.entries().filter(|entry| !known.contains(&entry.key())).collect();
        let harmless = others.iter().map(Self::key).filter(|key| crate::suggest(key, absent()).is_none());
        self.only(owner, &known.iter().copied().chain(harmless).collect::<Vec<_>>())
    }

    pub fn require_map(&self, owner: &str) -> Result<()> {
        if self.is_map() { Ok(()) } else { Err(self.expected(format!("the keys of {owner}"))) }
    }

    /// Follows keys and indices, such as `zones/0/quality`, as far as they lead.
    pub fn descend(&self, path: &str) -> Self {
        let mut field = self.clone();
        for step in path.split('/') {
            let item = || field.items().ok()?.into_iter().nth(step.parse().ok()?);
            let Some(next) = field.entries().find(|entry| entry.key() == step).or_else(item) else { break };
            field = next;
        }
        field
    }

    pub fn items(&self) -> Result<Vec<Self>> {
        let Kind::List(items) = &self.node.kind else { return Err(self.expected("a list")) };
        let item = |node: &Node| Self { node: node.clone(), key_span: node.span.clone(), ..self.clone() };
        Ok(items.iter().map(item).collect())
    }

    pub fn each<T>(&self, read: impl FnMut(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.items()?.iter().map(read).collect()
    }

    /// The list under `key`: empty if it is absent. One item may stand for a list of it.
    pub fn list<T>(&self, key: &str, mut read: impl FnMut(&Self) -> Result<T>) -> Result<Vec<T>> {
        match self.get(key) {
            Some(list) if list.is_list() => list.each(read),
            Some(item) => Ok(vec![read(&item)?]),
            None => Ok(Vec::new()),
        }
    }

    pub fn scalar(&self) -> Option<&str> {
        match &self.node.kind {
            Kind::Plain(text) | Kind::Quoted(text) => Some(text),
            Kind::List(_) | Kind::Map(_) => None,
        }
    }

    pub fn text(&self) -> Result<String> {
        self.scalar().filter(|text| !text.is_empty()).map(str::to_owned).ok_or_else(|| self.expected("text"))
    }

    pub fn number(&self) -> Result<f64> {
        self.scalar().and_then(finite).ok_or_else(|| self.expected("a number"))
    }

    pub fn positive(&self) -> Result<f64> {
        self.number().ok().filter(|&number| number > 0.0).ok_or_else(|| self.expected("a number above 0"))
    }

    pub fn count(&self) -> Result<u32> {
        let whole = self.number().ok().filter(|&number| number == f64::from(number as u32));
        whole.map(|number| number as u32).ok_or_else(|| self.expected(format!("a whole number from 0 to {}", u32::MAX)))
    }

    pub fn flag(&self) -> Result<bool> {
        self.scalar().and_then(|text| plain_value(text).as_bool()).ok_or_else(|| self.expected("`true` or `false`"))
    }

    /// The one of `all` that displays as this text.
    pub fn choice<T: Copy + Display>(&self, all: &[T]) -> Result<T> {
        let (text, names) = (self.text()?, all.iter().map(T::to_string).collect::<Vec<_>>());
        let index = names.iter().position(|name| name.eq_ignore_ascii_case(text.trim()));
        index.map(|index| all[index]).ok_or_else(|| {
            let unknown = self.error(format!("`{}` cannot be `{text}`", self.key));
            unknown.choices(&text, names.iter().map(String::as_str))
        })
    }

    pub fn pair(&self, what: &str) -> Result<[f64; 2]> {
        match &self.items().unwrap_or_default()[..] {
            [first, second] => Ok([first.number()?, second.number()?]),
            _ => Err(self.expected(what)),
        }
    }

    pub fn point(&self) -> Result<Point> {
        self.pair("a point `[x, y]`").map(Point::from)
    }

    pub fn ring(&self) -> Result<Ring> {
        self.each(Self::point)
    }

    /// Every format is at version 1, which a file need not state.
    pub fn check_version(&self) -> Result<()> {
        match self.get("version") {
            Some(version) if version.number()? != 1.0 => {
                Err(version
                    .error(format!("this file has version {}, but this Marquetry reads version 1", version.text()?)))
            }
            _ => Ok(()),
        }
    }
}
