//! Plugins' options as data, for listings and forms.

use crate::{LoadedPlugin, Plan};
use marquetry_sdk::{OptionForm, OptionSpecification};
use serde_json::{Value, json};

impl Plan {
    /// Each plugin that will run, with its options as [`option_json`] has them and the `value` that each has here.
    pub fn options(&self) -> impl Iterator<Item = (&LoadedPlugin, Vec<Value>)> {
        self.components().map(|component| {
            let with_value = |option: &OptionSpecification| {
                let mut facts = option_json(option);
                facts["value"] = component.options.get(&option.name).map(|set| set.value.clone()).into();
                facts
            };
            (&*component.plugin, component.plugin.description.options.iter().map(with_value).collect())
        })
    }
}

/// An end of a range that is open is `null`.
pub fn option_json(option: &OptionSpecification) -> Value {
    let mut facts = match &option.form {
        OptionForm::Number { default, least, most } => {
            json!({"type": "number", "default": default, "least": least, "most": most})
        }
        OptionForm::Integer { default, least, most } => {
            json!({"type": "integer", "default": default, "least": least, "most": most})
        }
        OptionForm::Flag { default } => json!({"type": "flag", "default": default}),
        OptionForm::Text { default, choices } => json!({"type": "text", "default": default, "choices": choices}),
        _ => json!({}),
    };
    (facts["name"], facts["help"]) = (option.name.as_str().into(), option.help.as_str().into());
    facts
}
