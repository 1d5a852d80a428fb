//! A YAML or JSON file as a tree whose every node knows where it was written.

mod json;
mod read;
mod write;
mod write_yaml;
mod yaml;

pub(crate) use read::Field;
pub(crate) use write::Tree;

use crate::Result;
use crate::diagnostic::Source;
use serde_json::Value;
use std::ops::Range;
use std::sync::Arc;

const DEEPEST_NESTING: usize = 64;

/// Cheap to clone, so that aliases share what they name.
#[derive(Clone, Debug)]
struct Node {
    kind: Kind,
    /// In bytes.
    span: Range<usize>,
}

#[derive(Clone, Debug)]
enum Kind {
    /// Unquoted: a number, a truth value, nothing or a word, as its reader needs. So the id `007` stays `007`.
    Plain(Box<str>),
    Quoted(Box<str>),
    List(Arc<[Node]>),
    Map(Arc<[Entry]>),
}

#[derive(Clone, Debug)]
struct Entry {
    key: Box<str>,
    key_span: Range<usize>,
    node: Node,
}

/// Parses a file: as JSON if its name ends so, else as YAML.
pub(crate) fn parse(name: &str, text: impl Into<String>) -> Result<Field> {
    let source = Source::new(name, text);
    let node = if name.to_lowercase().ends_with(".json") {
        json::parse(&source)
    } else {
        // YAML parsers turn down some JSON, such as surrogate pairs.
        json::parse(&source).or_else(|_| yaml::parse(&source))
    };
    let node = node.map_err(|error| {
        match error.location().line_and_column().and_then(|(line, _)| likely_slip(&source.text, line)) {
            Some(help) => error.help(help),
            None => error,
        }
    })?;
    Ok(Field::root(source, node))
}

/// What pasting or typing may have left on or just before a line that does not parse.
fn likely_slip(text: &str, line: usize) -> Option<&'static str> {
    let near = text.lines().take(line).skip(line.saturating_sub(2));
    near.chain(text.lines().take(1)).find_map(|line| match line.trim_start_matches(' ') {
        line if line.starts_with("```") => Some("remove the lines of backticks around the text"),
        line if line.trim_start().starts_with("//") => Some("JSON has no comments, and those of YAML start with `#`"),
        line if line.contains('\u{a0}') => Some("there is a no-break space here: type an ordinary one"),
        line if line.starts_with('\t') && !text.trim_start().starts_with('{') => Some("indent with spaces, not tabs"),
        _ => None,
    })
}

/// A YAML scalar or flow value, as on the command line. What is neither is taken as text.
pub fn parse_value(text: &str) -> Value {
    let is_flow = text.trim_start().starts_with(['[', '{', '"', '\'']);
    let parsed = is_flow.then(|| parse("", text).ok()).flatten();
    parsed.map_or_else(|| plain_value(text.trim()), |field| field.to_json())
}

fn plain_value(text: &str) -> Value {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "true" | "True" | "TRUE" | "yes" | "Yes" | "YES" => Value::Bool(true),
        "false" | "False" | "FALSE" | "no" | "No" | "NO" => Value::Bool(false),
        _ => (text.parse::<i64>().map(Value::from).ok())
            .or_else(|| text.parse::<u64>().map(Value::from).ok())
            .or_else(|| finite(text).map(Value::from))
            .unwrap_or_else(|| text.into()),
    }
}

pub(crate) fn finite(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

impl Node {
    fn to_json(&self) -> Value {
        match &self.kind {
            Kind::Plain(text) => plain_value(text),
            Kind::Quoted(text) => Value::from(&**text),
            Kind::List(items) => items.iter().map(Self::to_json).collect(),
            Kind::Map(entries) => entries.iter().map(|entry| (&*entry.key, entry.node.to_json())).collect(),
        }
    }

    fn is_null(&self) -> bool {
        matches!(&self.kind, Kind::Plain(text) if matches!(&**text, "" | "~" | "null" | "Null" | "NULL"))
    }

    fn map(source: &Arc<Source>, entries: Vec<Entry>, span: Range<usize>) -> Result<Self> {
        let mut seen = std::collections::HashSet::new();
        if let Some(twice) = entries.iter().find(|entry| !seen.insert(&entry.key)) {
            let message = format!("the key `{}` is given twice", twice.key);
            return Err(crate::Diagnostic::new(message).at(&source.locate(twice.key_span.clone())));
        }
        Ok(Self { kind: Kind::Map(entries.into()), span })
    }
}

fn too_deep(source: &Arc<Source>, span: Range<usize>) -> crate::Diagnostic {
    crate::Diagnostic::new(format!("lists and maps are nested more than {DEEPEST_NESTING} deep"))
        .at(&source.locate(span))
}
