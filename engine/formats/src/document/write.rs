//! Documents for people to read: keys in a set order, and a point list or a placement on one line.

use marquetry_geometry::Point;
use serde_json::Value;
use std::fmt::Write;

#[derive(Clone, Debug)]
pub(crate) enum Tree {
    Leaf(Value),
    List(Vec<Tree>),
    Map(Vec<(String, Tree)>),
}

impl Tree {
    pub fn map() -> Self {
        Self::Map(Vec::new())
    }

    /// Whole numbers are written without a fraction.
    pub fn number(number: f64) -> Self {
        let is_whole = number.fract() == 0.0 && number.abs() < 1e15;
        Self::Leaf(if is_whole { (number as i64).into() } else { number.into() })
    }

    pub fn point(point: Point) -> Self {
        Self::List(vec![Self::number(point.x), Self::number(point.y)])
    }

    pub fn ring(ring: &[Point]) -> Self {
        ring.iter().copied().map(Self::point).collect()
    }

    /// Adds a key to a map, unless the value is nothing.
    pub fn with(mut self, key: &str, value: impl Into<Tree>) -> Self {
        let value = value.into();
        if let Self::Map(entries) = &mut self
            && !matches!(value, Self::Leaf(Value::Null))
        {
            entries.push((key.into(), value));
        }
        self
    }

    /// Adds a list to a map, unless it is empty.
    pub fn with_any(self, key: &str, items: impl IntoIterator<Item = Tree>) -> Self {
        let items: Vec<Tree> = items.into_iter().collect();
        if items.is_empty() { self } else { self.with(key, Self::List(items)) }
    }

    pub fn with_all<'a>(self, entries: impl IntoIterator<Item = (&'a String, &'a Value)>) -> Self {
        entries.into_iter().fold(self, |map, (key, value)| map.with(key, value.clone()))
    }

    pub fn to_json(&self) -> String {
        let mut text = String::new();
        self.write_json(&mut text, 0);
        text + "\n"
    }

    fn children(&self) -> Vec<(Option<&str>, &Tree)> {
        match self {
            Self::Leaf(_) => Vec::new(),
            Self::List(items) => items.iter().map(|item| (None, item)).collect(),
            Self::Map(entries) => entries.iter().map(|(key, value)| (Some(key.as_str()), value)).collect(),
        }
    }

    fn holds_a_map(&self) -> bool {
        self.children().iter().any(|(_, child)| matches!(child, Self::Map(_)) || child.holds_a_map())
    }

    fn brackets(&self) -> [char; 2] {
        if matches!(self, Self::Map(_)) { ['{', '}'] } else { ['[', ']'] }
    }

    /// As JSON on one line.
    pub(super) fn write_inline(&self, text: &mut String) {
        match self {
            Self::Leaf(value) => text.push_str(&value.to_string()),
            Self::List(_) | Self::Map(_) => {
                text.push(self.brackets()[0]);
                for (index, (key, child)) in self.children().into_iter().enumerate() {
                    text.push_str(if index > 0 { ", " } else { "" });
                    text.extend(key.map(|key| json_text(key) + ": "));
                    child.write_inline(text);
                }
                text.push(self.brackets()[1]);
            }
        }
    }

    fn write_json(&self, text: &mut String, indent: usize) {
        if indent > 0 && !self.holds_a_map() {
            return self.write_inline(text);
        }
        text.push(self.brackets()[0]);
        for (index, (key, child)) in self.children().into_iter().enumerate() {
            let _ = write!(text, "{}\n{:indent$}  ", if index > 0 { "," } else { "" }, "");
            text.extend(key.map(|key| json_text(key) + ": "));
            child.write_json(text, indent + 2);
        }
        let _ = write!(text, "\n{:indent$}{}", "", self.brackets()[1]);
    }
}

fn json_text(text: &str) -> String {
    Value::from(text).to_string()
}

impl From<Value> for Tree {
    fn from(value: Value) -> Self {
        match value {
            Value::Array(items) => items.into_iter().map(Self::from).collect(),
            Value::Object(entries) => Self::Map(entries.into_iter().map(|(key, value)| (key, value.into())).collect()),
            leaf => Self::Leaf(leaf),
        }
    }
}

impl From<f64> for Tree {
    fn from(number: f64) -> Self {
        Self::number(number)
    }
}

impl<T: Into<Tree>> From<Option<T>> for Tree {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Leaf(Value::Null), Into::into)
    }
}

impl FromIterator<Tree> for Tree {
    fn from_iter<I: IntoIterator<Item = Tree>>(items: I) -> Self {
        Self::List(items.into_iter().collect())
    }
}

macro_rules! leaves {
    ($($type:ty),*) => {$(
        impl From<$type> for Tree {
            fn from(value: $type) -> Self {
                Self::Leaf(value.into())
            }
        }
    )*};
}

leaves!(bool, u32, u64, usize, &str, String);
