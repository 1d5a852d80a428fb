//! JSON with spans: each value is first taken as a slice of the text, which tells where it lies.

use super::{DEEPEST_NESTING, Entry, Kind, Node, too_deep};
use crate::diagnostic::Source;
use crate::{Diagnostic, Result};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::ops::Range;
use std::sync::Arc;

pub(super) fn parse(source: &Arc<Source>) -> Result<Node> {
    let whole: &RawValue = serde_json::from_str(&source.text).map_err(|error| {
        let at = source.line_start(error.line()) + error.column().saturating_sub(1);
        invalid(source, &error, at..at)
    })?;
    node(source, whole, 0)
}

fn invalid(source: &Arc<Source>, error: &serde_json::Error, span: Range<usize>) -> Diagnostic {
    let cause = error.to_string();
    let cause = cause.split(" at line ").next().unwrap_or_default().replace("EOF", "the file ends");
    Diagnostic::new(format!("this is not valid JSON: {cause}")).at(&source.locate(span))
}

fn span_of(source: &Source, value: &RawValue) -> Range<usize> {
    let start = value.get().as_ptr().addr() - source.text.as_ptr().addr();
    start..start + value.get().len()
}

fn contents<'a, T: Deserialize<'a>>(source: &Arc<Source>, value: &'a RawValue) -> Result<T> {
    serde_json::from_str(value.get()).map_err(|error| invalid(source, &error, span_of(source, value)))
}

fn node(source: &Arc<Source>, value: &RawValue, depth: usize) -> Result<Node> {
    let span = span_of(source, value);
    let kind = match value.get().as_bytes().first() {
        _ if depth > DEEPEST_NESTING => return Err(too_deep(source, span)),
        Some(b'"') => Kind::Quoted(contents(source, value)?),
        Some(b'[') => {
            let items = contents::<Vec<&RawValue>>(source, value)?.into_iter();
            Kind::List(items.map(|item| node(source, item, depth + 1)).collect::<Result<_>>()?)
        }
        Some(b'{') => {
            let entries = contents::<Pairs>(source, value)?.0.into_iter().map(|(key, value)| {
                let node = node(source, value, depth + 1)?;
                Ok(Entry { key: contents(source, key)?, key_span: span_of(source, key), node })
            });
            return Node::map(source, entries.collect::<Result<_>>()?, span);
        }
        _ => Kind::Plain(value.get().into()),
    };
    Ok(Node { kind, span })
}

/// An object's keys and values in order, with any that repeat.
struct Pairs<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'a> Deserialize<'a> for Pairs<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Pairs(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Pairs<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(pair) = map.next_entry()? {
            self.0.push(pair);
        }
        Ok(self)
    }
}
