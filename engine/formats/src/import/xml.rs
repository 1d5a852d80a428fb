//! XML as drawing programs write it. Nothing outside the file is ever read.

use super::{Import, encoding};
use crate::diagnostic::Source;
use crate::document::finite;
use crate::{Diagnostic, Result};
use roxmltree::{Document, Error, Node, ParsingOptions};
use std::fmt::Display;
use std::sync::Arc;

const MOST_ENTITY_TEXT: usize = 256 << 20;

/// An element, with names taken without their namespaces.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    pub node: Node<'a, 'a>,
    source: &'a Arc<Source>,
}

pub(super) fn source(bytes: &[u8], import: &mut Import) -> Result<Arc<Source>> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declared = start.split_once("encoding=").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let mut text = encoding::decode(bytes, declared, import)?;
    if text.trim_start().starts_with("<?xml") {
        text = text.trim_start().into();
    }
    // Files without a namespace still use these prefixes.
    for prefix in ["xlink", "inkscape", "sodipodi"] {
        if text.contains(&format!("{prefix}:")) && !text.contains(&format!("xmlns:{prefix}")) {
            text = text.replacen("<svg", &format!("<svg xmlns:{prefix}=\"{prefix}\""), 1);
        }
    }
    if let Some((entities, body)) =
        text.split_once("<!ENTITY").and_then(|(_, rest)| rest.rsplit_once("<!ENTITY").or(Some(("", rest))))
    {
        let last = &body[..body.find("]>").unwrap_or(body.len())];
        let nesting = if entities.contains('&') || last.contains('&') { 255 } else { 1 };
        if (entities.len() + last.len()).saturating_mul(nesting * body.matches('&').count()) > MOST_ENTITY_TEXT {
            return Err(import.error("the entities of this XML file may expand to more text than can be read"));
        }
    }
    Ok(Source::new(import.path.display(), text))
}

pub(super) fn parse(source: &Arc<Source>) -> Result<Document<'_>> {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(&source.text, options).map_err(|error| {
        let place = error.pos();
        let line = source.line_start(place.row as usize);
        let column = source.text[line..].chars().take((place.col as usize).saturating_sub(1)).map(char::len_utf8);
        let is_cut_short = matches!(error, Error::UnexpectedEndOfStream | Error::UnclosedRootNode);
        let at = if is_cut_short { source.text.trim_end().len() } else { line + column.sum::<usize>() };
        let cause = error.to_string().replace(&format!(" at {place}"), "");
        Diagnostic::new(format!("this is not valid XML: {cause}")).at(&source.locate(at..at))
    })
}

impl<'a> Element<'a> {
    pub fn root(document: &'a Document<'a>, source: &'a Arc<Source>) -> Self {
        Self { node: document.root_element(), source }
    }

    pub fn other(self, node: Node<'a, 'a>) -> Self {
        Self { node, ..self }
    }

    pub fn whole_text(self) -> &'a str {
        &self.source.text
    }

    pub fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        let named = self.node.attributes().filter(|attribute| attribute.name() == name);
        named.min_by_key(|attribute| attribute.namespace().is_some()).map(|attribute| attribute.value())
    }

    pub fn number(self, name: &str) -> Result<Option<f64>> {
        self.attribute(name).map(|text| finite(text).ok_or_else(|| self.invalid(name, "a number"))).transpose()
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        self.node.children().filter(Node::is_element).map(move |node| self.other(node))
    }

    /// At any depth.
    pub fn all(self, name: &'a str) -> impl Iterator<Item = Self> {
        self.node.descendants().map(move |node| self.other(node)).filter(move |element| element.name() == name)
    }

    pub fn error(self, message: impl Display) -> Diagnostic {
        let start = self.node.range().start;
        Diagnostic::new(message).at(&self.source.locate(start..start + 1 + self.name().len()))
    }

    pub fn invalid(self, name: &str, expected: impl Display) -> Diagnostic {
        let error = self.error(format!("the `{name}` of this `<{}>` is not {expected}", self.name()));
        match self.node.attributes().find(|attribute| attribute.name() == name) {
            Some(attribute) => error.at(&self.source.locate(attribute.range())),
            None => error,
        }
    }
}

/// `on line N`. The line is only counted if this is shown.
impl Display for Element<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "on line {}", self.node.document().text_pos_at(self.node.range().start).row)
    }
}
