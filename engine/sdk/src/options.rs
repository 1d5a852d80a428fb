use crate::{Engine, Result};

/// One option that a pipeline may set under `with:`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OptionSpecification {
    pub name: String,
    pub help: String,
    pub form: OptionForm,
}

impl OptionSpecification {
    pub fn new(name: impl Into<String>, help: impl Into<String>, form: OptionForm) -> Self {
        Self { name: name.into(), help: help.into(), form }
    }
}

/// An option's type, default and range. Ranges include both ends.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum OptionForm {
    Number {
        default: f64,
        least: f64,
        most: f64,
    },
    Integer {
        default: i64,
        least: f64,
        most: f64,
    },
    Flag {
        default: bool,
    },
    /// One of `choices`; with none, any text or number.
    Text {
        default: String,
        choices: Vec<String>,
    },
}

/// A struct of options; see [`options!`](crate::options).
pub trait Options: Sized {
    fn specifications() -> Vec<OptionSpecification>;

    /// The values that the pipeline sets, and the defaults for the rest.
    fn read(engine: &Engine) -> Result<Self>;
}

/// A type that an option can have.
pub trait OptionValue: Sized {
    fn form(default: Self, least: f64, most: f64) -> OptionForm;

    fn read(engine: &Engine, name: &str) -> Result<Self>;
}

impl OptionValue for f64 {
    fn form(default: Self, least: f64, most: f64) -> OptionForm {
        OptionForm::Number { default, least, most }
    }

    fn read(engine: &Engine, name: &str) -> Result<Self> {
        engine.option_number(name)
    }
}

impl OptionValue for usize {
    fn form(default: Self, least: f64, most: f64) -> OptionForm {
        OptionForm::Integer { default: default as i64, least: least.max(0.0), most }
    }

    fn read(engine: &Engine, name: &str) -> Result<Self> {
        Ok(engine.option_number(name)? as Self)
    }
}

impl OptionValue for bool {
    fn form(default: Self, _: f64, _: f64) -> OptionForm {
        OptionForm::Flag { default }
    }

    fn read(engine: &Engine, name: &str) -> Result<Self> {
        engine.option_flag(name)
    }
}

impl OptionValue for String {
    fn form(default: Self, _: f64, _: f64) -> OptionForm {
        OptionForm::Text { default, choices: Vec::new() }
    }

    fn read(engine: &Engine, name: &str) -> Result<Self> {
        engine.option_text(name)
    }
}

/// Declares a struct whose fields are options: `name: type = default, least..=most;` under its help as a doc comment.
///
/// A field is an `f64`, a `usize`, a `bool`, a `String` or an enum from [`choices!`](crate::choices).
/// The range is optional.
#[macro_export]
macro_rules! options {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident {
        $($(#[doc = $help:literal])+ $field:ident: $type:ty = $default:expr $(, $least:literal..=$most:literal)?;)*
    }) => {
        $(#[$attribute])*
        #[derive(Clone, Debug)]
        $visibility struct $name {
            $($(#[doc = $help])+ pub $field: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl $crate::Options for $name {
            fn specifications() -> Vec<$crate::OptionSpecification> {
                vec![$({
                    let ranges = [$(($least as f64, $most as f64),)? (f64::NEG_INFINITY, f64::INFINITY)];
                    let form = <$type as $crate::OptionValue>::form($default, ranges[0].0, ranges[0].1);
                    $crate::OptionSpecification::new(stringify!($field), concat!($($help),+).trim(), form)
                },)*]
            }

            fn read(engine: &$crate::Engine) -> $crate::Result<Self> {
                Ok(Self { $($field: $crate::OptionValue::read(engine, stringify!($field))?,)* })
            }
        }
    };
}

/// Declares an enum for an option that takes one of several words: `Variant = "word",`.
#[macro_export]
macro_rules! choices {
    ($(#[$attribute:meta])* $visibility:vis enum $name:ident {
        $($(#[$variant_attribute:meta])* $variant:ident = $word:literal,)+
    }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name {
            $($(#[$variant_attribute])* $variant,)+
        }

        impl ::std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(word: &str) -> $crate::Result<Self> {
                match word {
                    $($word => Ok(Self::$variant),)+
                    _ => Err($crate::Error::new(format_args!("`{word}` is not one of: {}", [$($word),+].join(", ")))),
                }
            }
        }

        impl $crate::OptionValue for $name {
            fn form(default: Self, _: f64, _: f64) -> $crate::OptionForm {
                let default = match default {
                    $(Self::$variant => $word,)+
                };
                $crate::OptionForm::Text { default: default.into(), choices: vec![$($word.into()),+] }
            }

            fn read(engine: &$crate::Engine, name: &str) -> $crate::Result<Self> {
                engine.option_text(name)?.parse()
            }
        }
    };
}
