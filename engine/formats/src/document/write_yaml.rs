//! A tree as YAML, written by `yaml_serde`.
//!
//! That library has no say over style: it gives each number of an outline a line, and leaves `no` and `2026-01-01`
//! bare, which other readers take for a truth value and a date. So for lists of numbers and for such texts it writes a
//! blank, and the blanks are filled with JSON, which is YAML too.

use super::{Tree, plain_value};
use serde_json::Value;
use std::fmt::Write;

/// Texts that hold this sign get a blank themselves, so that each one in the library's output is a blank.
const BLANK: &str = "$";

impl Tree {
    pub fn to_yaml(&self) -> String {
        let mut fillings = Vec::new();
        let value = with_blanks(self, &mut fillings);
        let text = yaml_serde::to_string(&value).expect("maps with texts as keys can always be written");
        let mut pieces = text.split(BLANK);
        let first = pieces.next().unwrap_or_default().to_owned();
        fillings.iter().zip(pieces).fold(first, |text, (filling, piece)| text + filling + piece)
    }
}

/// What `yaml_serde` is given. Its own maps could not hold two keys that are both blank.
enum Draft<'a> {
    Blank,
    Text(&'a str),
    Leaf(&'a Value),
    List(Vec<Draft<'a>>),
    Map(Vec<(Draft<'a>, Draft<'a>)>),
}

impl serde::Serialize for Draft<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Blank => serializer.serialize_str(BLANK),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Leaf(value) => value.serialize(serializer),
            Self::List(items) => serializer.collect_seq(items),
            Self::Map(entries) => serializer.collect_map(entries.iter().map(|(key, value)| (key, value))),
        }
    }
}

/// Adds to `fillings` in the order of the blanks.
fn with_blanks<'a>(tree: &'a Tree, fillings: &mut Vec<String>) -> Draft<'a> {
    match tree {
        Tree::Leaf(Value::String(text)) => text_or_blank(text, fillings),
        Tree::Leaf(value) => Draft::Leaf(value),
        Tree::List(_) if holds_only_numbers(tree) => {
            let mut line = String::new();
            tree.write_inline(&mut line);
            fillings.push(line);
            Draft::Blank
        }
        Tree::List(items) => Draft::List(items.iter().map(|item| with_blanks(item, fillings)).collect()),
        Tree::Map(entries) => {
            let entry = |(key, value): &'a (String, Tree)| (text_or_blank(key, fillings), with_blanks(value, fillings));
            Draft::Map(entries.iter().map(entry).collect())
        }
    }
}

fn holds_only_numbers(tree: &Tree) -> bool {
    match tree {
        Tree::Leaf(value) => value.is_number(),
        Tree::List(items) => items.iter().all(holds_only_numbers),
        Tree::Map(_) => false,
    }
}

fn text_or_blank<'a>(text: &'a str, fillings: &mut Vec<String>) -> Draft<'a> {
    // Every number, date and special key of YAML starts with something other than a letter.
    let is_text_to_all = text.starts_with(char::is_alphabetic)
        && plain_value(text).is_string()
        && !["on", "off"].contains(&text.to_lowercase().as_str());
    if is_text_to_all && !text.contains(BLANK) && !text.contains(needs_escape) {
        return Draft::Text(text);
    }
    let mut quoted = String::new();
    for letter in Value::from(text).to_string().chars() {
        if needs_escape(letter) {
            let _ = write!(quoted, "\\u{:04x}", u32::from(letter));
        } else {
            quoted.push(letter);
        }
    }
    fillings.push(quoted);
    Draft::Blank
}

/// What YAML forbids in a file, or takes for the end of a line.
fn needs_escape(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use serde_json::json;

    #[test]
    fn outlines_keep_to_a_line_and_texts_stay_texts() {
        let part = json!({"id": "no", "note": "oak: 19", "outline": [[0, 0], [4, 0.5], [0, 3]]});
        let tags = ["1e3", "null", "0x10", "2026-01-01", "Off", "$5", "Tür links"];
        let expected = r#"parts:
- id: "no"
  note: 'oak: 19'
  outline: [[0, 0], [4, 0.5], [0, 3]]
tags:
- "1e3"
- "null"
- "0x10"
- "2026-01-01"
- "Off"
- "$5"
- Tür links
"#;
        assert_eq!(Tree::from(json!({"parts": [part], "tags": tags})).to_yaml(), expected);
    }

    fn texts() -> impl Strategy<Value = String> {
        prop_oneof![
            "no|Yes|on|y|null|~|true|1e3|0x10|007|2026-01-01|1:30|<<|---|inf|NaN",
            "a?[a1 $:#'\"\\\\,{}!&*|>%@`?\\[\\]\t\r\n\u{7f}\u{85}\u{a0}\u{2028}\u{feff}ü😀-]{0,6}",
            "[a-z ]{120,200}",
            any::<String>(),
        ]
    }

    fn values() -> impl Strategy<Value = Value> {
        let leaves = prop_oneof![
            Just(Value::Null),
            any::<bool>().prop_map(Value::from),
            any::<i64>().prop_map(Value::from),
            prop::num::f64::NORMAL.prop_map(Value::from),
            texts().prop_map(Value::from),
        ];
        leaves.prop_recursive(4, 24, 4, |inner| {
            prop_oneof![
                prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
                prop::collection::vec((texts(), inner), 0..4).prop_map(Value::from_iter),
            ]
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 1000,
            rng_seed: prop::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn what_is_written_reads_back_the_same_in_two_readers(key in texts(), value in values()) {
            let document = json!({key: value});
            let text = Tree::from(document.clone()).to_yaml();
            prop_assert_eq!(&super::super::parse("a.yaml", &*text).unwrap().to_json(), &document, "{}", text);
            prop_assert_eq!(&yaml_serde::from_str::<Value>(&text).unwrap(), &document, "{}", text);
        }
    }
}
