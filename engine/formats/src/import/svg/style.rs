//! The properties of an SVG element that decide whether it is seen, and how.

use crate::drawing::Colour;
use crate::import::xml::Element;
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};
use svgtypes::{Color, Paint};

/// What children inherit.
#[derive(Clone, Copy)]
pub(super) struct Style<'a> {
    fill: &'a str,
    stroke: &'a str,
    fill_opacity: &'a str,
    stroke_opacity: &'a str,
    pub dashes: &'a str,
    current_colour: &'a str,
    pub font_size: &'a str,
    pub text_anchor: &'a str,
    pub is_even_odd: bool,
    pub is_visible: bool,
}

/// An element's own properties, each overriding those before it.
pub(super) struct Properties<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Properties<'a> {
    pub fn of(element: Element<'a>, sheet: &StyleSheet<'a>) -> Self {
        let rules = sheet.rules.iter().filter(|rule| rule.selector.matches(&element));
        let inline = DeclarationTokenizer::from(element.attribute("style").unwrap_or_default());
        let mut declared: Vec<_> = rules.flat_map(|rule| rule.declarations.iter().copied()).chain(inline).collect();
        declared.sort_by_key(|declaration| declaration.important);
        let attributes = element.node.attributes().filter(|attribute| attribute.namespace().is_none());
        let attributes = attributes.map(|attribute| (attribute.name(), attribute.value()));
        Self(attributes.chain(declared.iter().map(|declaration| (declaration.name, declaration.value))).collect())
    }

    pub fn get(&self, name: &str) -> Option<&'a str> {
        let value = self.0.iter().rev().find(|property| property.0.eq_ignore_ascii_case(name))?.1.trim();
        (value != "inherit" && !value.is_empty()).then_some(value)
    }

    pub fn is_displayed(&self) -> bool {
        let is_clear = self.get("opacity").is_some_and(is_clear);
        !self.get("display").is_some_and(|display| display.eq_ignore_ascii_case("none")) && !is_clear
    }
}

impl<'a> Style<'a> {
    pub const INITIAL: Self = Self {
        fill: "black",
        stroke: "none",
        fill_opacity: "1",
        stroke_opacity: "1",
        dashes: "none",
        current_colour: "black",
        font_size: "16",
        text_anchor: "start",
        is_even_odd: false,
        is_visible: true,
    };

    pub fn with(self, own: &Properties<'a>) -> Self {
        Self {
            fill: own.get("fill").unwrap_or(self.fill),
            stroke: own.get("stroke").unwrap_or(self.stroke),
            fill_opacity: own.get("fill-opacity").unwrap_or(self.fill_opacity),
            stroke_opacity: own.get("stroke-opacity").unwrap_or(self.stroke_opacity),
            dashes: own.get("stroke-dasharray").unwrap_or(self.dashes),
            current_colour: own.get("color").unwrap_or(self.current_colour),
            font_size: own.get("font-size").unwrap_or(self.font_size),
            text_anchor: own.get("text-anchor").unwrap_or(self.text_anchor),
            is_even_odd: own.get("fill-rule").map_or(self.is_even_odd, |rule| rule == "evenodd"),
            is_visible: own.get("visibility").map_or(self.is_visible, |visibility| visibility == "visible"),
        }
    }

    pub fn fill(self) -> Option<Colour> {
        self.colour(self.fill).filter(|_| !is_clear(self.fill_opacity))
    }

    pub fn stroke(self) -> Option<Colour> {
        self.colour(self.stroke).filter(|_| !is_clear(self.stroke_opacity))
    }

    /// Gradients and patterns count as black.
    fn colour(self, paint: &str) -> Option<Colour> {
        let Color { red, green, blue, alpha } = match Paint::from_str(paint) {
            Ok(Paint::None) => return None,
            Ok(Paint::Color(colour)) => colour,
            Ok(Paint::CurrentColor) => self.current_colour.parse().unwrap_or(Color::black()),
            _ => Color::black(),
        };
        (alpha > 0).then_some(if [red, green, blue] == [0; 3] {
            Colour::default()
        } else {
            Colour::Rgb([red, green, blue])
        })
    }
}

fn is_clear(opacity: &str) -> bool {
    crate::document::finite(opacity.trim_end_matches('%')).is_some_and(|opacity| opacity <= 0.0)
}

impl simplecss::Element for Element<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.node.parent_element().map(|node| self.other(node))
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.node.prev_sibling_element().map(|node| self.other(node))
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
