//! Constraints that tie parts to each other or to a print: `kits` and `pattern-match`.
//!
//! Both only declare, so a search pays no call for them.

mod kits;
mod pattern_match;

use marquetry_sdk::{Key, Plugin, Result, Value};

marquetry_sdk::library![Plugin::constraint::<kits::Kits>(), Plugin::constraint::<pattern_match::PatternMatch>()];

/// To YAML, a name such as `3` is a number.
fn name(key: &Key) -> Result<String> {
    match key.value() {
        Value::String(text) if !text.trim().is_empty() => Ok(text.trim().into()),
        Value::Number(_) => Ok(key.number()?.to_string()),
        _ => Err(key.expected("a name")),
    }
}
