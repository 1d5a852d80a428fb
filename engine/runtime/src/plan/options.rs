//! Options as a pipeline and the command line set them, checked against what a plugin declares.

use crate::Result;
use marquetry_formats::{Diagnostic, Located, Location, parse_value, suggest};
use marquetry_sdk::{OptionForm, OptionSpecification};
use serde_json::Value;
use std::str::FromStr;

marquetry_sdk::options! {
    /// What a pipeline may set under `engine:`.
    pub struct EngineOptions {
        /// A range of rotations, such as `any`, is searched at this many even steps of the full circle.
        /// `overlap-search` refines the angles in between. Zero takes from 24 for two shapes down to 4 for seven or more.
        rotation_steps: usize = 0, 0..=360;
        /// The most memory, in megabytes, that cached no-fit polygons and depth maps take.
        cache_megabytes: usize = marquetry_services::Cache::DEFAULT_MEGABYTES, 1..=1_000_000;
    }
}

/// `OPTION=VALUE` for every plugin of the pipeline that has the option, or `PLUGIN.OPTION=VALUE` for one.
#[derive(Clone, Debug, PartialEq)]
pub struct Override {
    pub plugin: Option<String>,
    pub option: String,
    pub value: Value,
}

impl FromStr for Override {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (key, value) = text.split_once('=').ok_or("write it as OPTION=VALUE or PLUGIN.OPTION=VALUE")?;
        let (plugin, option) =
            key.trim().rsplit_once('.').map_or((None, key.trim()), |(plugin, option)| (Some(plugin), option));
        Ok(Self { plugin: plugin.map(String::from), option: option.into(), value: parse_value(value) })
    }
}

impl Override {
    pub(super) fn key(&self) -> String {
        self.plugin.iter().chain([&self.option]).map(String::as_str).collect::<Vec<_>>().join(".")
    }
}

/// A value for each option that a plugin declares.
#[derive(Clone, Debug, Default)]
pub(crate) struct Values(Vec<(String, Located<Value>)>);

impl Values {
    /// `owner` is as in "strategy `bottom-left`".
    pub(super) fn new(
        owner: &str,
        declared: &[OptionSpecification],
        given: &[(String, Located<Value>)],
    ) -> Result<Self> {
        for (name, Located { value, location }) in given {
            let Some(option) = declared.iter().find(|option| &option.name == name) else {
                let names = || declared.iter().map(|option| option.name.as_str());
                let error = Diagnostic::new(format_args!("the {owner} has no option `{name}`")).at(location);
                return Err(match suggest(name, names()) {
                    Some(meant) => error.help(format_args!("did you mean `{meant}`?")),
                    None if declared.is_empty() => error.help("it takes no options"),
                    None => error.help(format_args!("its options are: {}", names().collect::<Vec<_>>().join(", "))),
                });
            };
            if let Some(wanted) = unmet(&option.form, value) {
                let message = format!("the option `{name}` of the {owner} must be {wanted}, not {value}");
                return Err(Diagnostic::new(message).at(location).note(&option.help));
            }
        }
        let value = |option: &OptionSpecification| {
            let set = given.iter().rfind(|(name, _)| *name == option.name).map(|(_, value)| value.clone());
            (
                option.name.clone(),
                set.unwrap_or(Located { value: default(&option.form), location: Location::default() }),
            )
        };
        Ok(Self(declared.iter().map(value).collect()))
    }

    pub fn get(&self, name: &str) -> Option<&Located<Value>> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, value)| value)
    }

    pub fn text(&self, name: &str) -> Option<String> {
        self.get(name).map(|option| as_text(&option.value))
    }
}

fn as_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        other => other.as_f64().map_or_else(|| other.to_string(), |number| number.to_string()),
    }
}

fn default(form: &OptionForm) -> Value {
    match form {
        &OptionForm::Number { default, .. } => default.into(),
        &OptionForm::Integer { default, .. } => default.into(),
        &OptionForm::Flag { default } => default.into(),
        OptionForm::Text { default, .. } => default.as_str().into(),
        _ => Value::Null,
    }
}

/// What the value should have been, if it is not.
fn unmet(form: &OptionForm, value: &Value) -> Option<String> {
    let number = |kind: &str, least: f64, most: f64, fits: fn(f64) -> bool| {
        let met = value.as_f64().is_some_and(|number| (least..=most).contains(&number) && fits(number));
        (!met).then(|| match (least.is_finite(), most.is_finite()) {
            (true, true) => format!("{kind} from {least} to {most}"),
            (true, false) => format!("{kind} of at least {least}"),
            (false, true) => format!("{kind} of at most {most}"),
            (false, false) => kind.into(),
        })
    };
    match form {
        &OptionForm::Number { least, most, .. } => number("a number", least, most, f64::is_finite),
        &OptionForm::Integer { least, most, .. } => {
            number("a whole number", least, most, |number| number.fract() == 0.0)
        }
        OptionForm::Flag { .. } => (!value.is_boolean()).then(|| "true or false".into()),
        OptionForm::Text { choices, .. } if !choices.is_empty() => {
            (!choices.contains(&as_text(value))).then(|| format!("one of {}", choices.join(", ")))
        }
        _ => (value.is_array() || value.is_object() || value.is_null()).then(|| "text".into()),
    }
}
