//! YAML with spans, anchors and merge keys. `yaml_serde` reads no spans, which errors about a job's values need.

use super::{DEEPEST_NESTING, Entry, Kind, Node, too_deep};
use crate::diagnostic::Source;
use crate::{Diagnostic, Result};
use saphyr_parser::{Event, Marker, Parser, ScalarStyle, StrInput};
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

/// How much text aliases may stand for in all, in bytes.
const MOST_REPEATED: usize = 16 << 20;

struct Reader<'a> {
    source: &'a Arc<Source>,
    parser: Parser<'a, StrInput<'a>>,
    /// The parser counts characters; this is the byte of each. Empty for ASCII.
    offsets: Vec<usize>,
    anchors: HashMap<usize, Anchor>,
    repeated: usize,
    deepest: usize,
}

struct Anchor {
    node: Node,
    /// The length of its text with all aliases written out.
    weight: usize,
    height: usize,
}

pub(super) fn parse(source: &Arc<Source>) -> Result<Node> {
    let text = &source.text;
    let offsets = if text.is_ascii() { Vec::new() } else { text.char_indices().map(|(byte, _)| byte).collect() };
    let parser = Parser::new_from_str(text);
    let mut reader = Reader { source, parser, offsets, anchors: HashMap::new(), repeated: 0, deepest: 0 };
    let mut root = Node { kind: Kind::Plain("".into()), span: 0..0 };
    loop {
        match reader.next()? {
            (Event::StreamEnd, _) => return Ok(root),
            (Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd, _) => {}
            (event, span) => match reader.node(event, span, 0)? {
                node if root.is_null() => root = node,
                node if node.is_null() => {}
                node => return Err(reader.error("a second YAML document starts here; a file holds one", node.span)),
            },
        }
    }
}

impl<'a> Reader<'a> {
    fn byte(&self, marker: &Marker) -> usize {
        let length = self.source.text.len();
        if self.offsets.is_empty() {
            marker.index().min(length)
        } else {
            *self.offsets.get(marker.index()).unwrap_or(&length)
        }
    }

    fn error(&self, message: impl std::fmt::Display, span: Range<usize>) -> Diagnostic {
        Diagnostic::new(message).at(&self.source.locate(span))
    }

    fn next(&mut self) -> Result<(Event<'a>, Range<usize>)> {
        match self.parser.next_event() {
            Some(Ok((event, span))) => Ok((event, self.byte(&span.start)..self.byte(&span.end))),
            Some(Err(error)) => {
                let at = self.byte(error.marker());
                Err(self.error(format!("this is not valid YAML: {}", error.info()), at..at))
            }
            None => Ok((Event::StreamEnd, 0..0)),
        }
    }

    fn node(&mut self, event: Event, span: Range<usize>, depth: usize) -> Result<Node> {
        let (repeated_before, deepest_before) = (self.repeated, std::mem::replace(&mut self.deepest, depth));
        let (anchor, node) = match event {
            _ if depth > DEEPEST_NESTING => return Err(too_deep(self.source, span)),
            Event::Scalar(text, style, anchor, tag) => {
                let is_plain = style == ScalarStyle::Plain && tag.is_none_or(|tag| tag.suffix != "str");
                (
                    anchor,
                    Node { kind: if is_plain { Kind::Plain(text.into()) } else { Kind::Quoted(text.into()) }, span },
                )
            }
            Event::SequenceStart(anchor, _) => (anchor, self.list(span.start, depth)?),
            Event::MappingStart(anchor, _) => (anchor, self.map(span.start, depth)?),
            Event::Alias(anchor) => (0, self.alias(anchor, span, depth)?),
            _ => return Err(self.error("this is not valid YAML: a value is missing", span)),
        };
        if anchor != 0 {
            let weight = node.span.len() + self.repeated - repeated_before;
            self.anchors.insert(anchor, Anchor { node: node.clone(), weight, height: self.deepest - depth });
        }
        self.deepest = self.deepest.max(deepest_before);
        Ok(node)
    }

    fn alias(&mut self, anchor: usize, span: Range<usize>, depth: usize) -> Result<Node> {
        let Some(anchor) = self.anchors.get(&anchor) else {
            return Err(self.error("this alias names something that contains it", span));
        };
        self.repeated += anchor.weight;
        self.deepest = depth + anchor.height;
        if self.repeated > MOST_REPEATED {
            return Err(self.error(format!("aliases expand to more than {} MB", MOST_REPEATED >> 20), span));
        }
        if self.deepest > DEEPEST_NESTING {
            return Err(too_deep(self.source, span));
        }
        Ok(Node { span, ..anchor.node.clone() })
    }

    fn list(&mut self, start: usize, depth: usize) -> Result<Node> {
        let mut items = Vec::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd, end) => return Ok(Node { kind: Kind::List(items.into()), span: start..end.end }),
                (event, span) => items.push(self.node(event, span, depth + 1)?),
            }
        }
    }

    fn map(&mut self, start: usize, depth: usize) -> Result<Node> {
        let (mut entries, mut merged) = (Vec::new(), Vec::new());
        let end = loop {
            let key = match self.next()? {
                (Event::MappingEnd, end) => break end.end,
                (event, span) => self.node(event, span, depth + 1)?,
            };
            let (event, span) = self.next()?;
            let node = self.node(event, span, depth + 1)?;
            match (key.kind, &node.kind) {
                (Kind::Plain(name), Kind::List(maps)) if &*name == "<<" => merged.extend(maps.iter().cloned()),
                (Kind::Plain(name), _) if &*name == "<<" => merged.push(node),
                (Kind::Plain(name) | Kind::Quoted(name), _) => {
                    entries.push(Entry { key: name, key_span: key.span, node })
                }
                _ => return Err(self.error("a key must be a word", key.span)),
            }
        };
        let mut present: HashSet<Box<str>> = entries.iter().map(|entry| entry.key.clone()).collect();
        for node in merged {
            let Kind::Map(defaults) = node.kind else { return Err(self.error("`<<` takes a map", node.span)) };
            entries.extend(defaults.iter().filter(|entry| present.insert(entry.key.clone())).cloned());
        }
        Node::map(self.source, entries, start..end)
    }
}
