//! The records as script types, each with properties, a constructor, equality and a printed form.

use super::{GETTER, SETTER, bind};
use crate::values::{FromScript, Outcome, Scripted, ToScript, mismatch};
use marquetry_sdk::*;
use rhai::{Array, Dynamic, Map, Module};
use std::any::TypeId;
use std::fmt::Debug;

pub(crate) struct Record {
    pub name: &'static str,
    pub help: &'static str,
    pub fields: &'static [Field],
}

pub(crate) struct Field {
    pub name: &'static str,
    pub help: &'static str,
    /// As Rust spells it.
    pub form: &'static str,
}

impl Record {
    /// `TurnRange` is made by `turn_range`.
    pub fn constructor(&self) -> String {
        let lower = |letter: char| letter.is_uppercase().then_some('_').into_iter().chain(letter.to_lowercase());
        self.name.chars().flat_map(lower).skip(1).collect()
    }

    pub fn field_names(&self) -> String {
        self.fields.iter().map(|field| field.name).collect::<Vec<_>>().join(", ")
    }
}

trait Fields: Copy + Debug + Default + PartialEq + 'static {
    const RECORD: Record;

    fn set(&mut self, field: &str, value: &Dynamic) -> Outcome<()>;
}

fn assemble<'a, T: Fields>(fields: impl Iterator<Item = (&'a str, &'a Dynamic)>) -> Outcome<T> {
    let mut record = T::default();
    for (name, value) in fields {
        record.set(name, value)?;
    }
    Ok(record)
}

fn in_order<'a, T: Fields>(values: impl Iterator<Item = &'a Dynamic>) -> Outcome<T> {
    assemble(T::RECORD.fields.iter().map(|field| field.name).zip(values))
}

/// From the record itself, a map of some of its fields, or an array of all of them.
fn convert<T: Fields>(value: &Dynamic) -> Outcome<T> {
    if let Some(record) = value.read_lock::<T>() {
        return Ok(*record);
    }
    if let Some(map) = value.read_lock::<Map>() {
        return assemble(map.iter().map(|(name, value)| (name.as_str(), value)));
    }
    match value.read_lock::<Array>() {
        Some(array) if array.len() == T::RECORD.fields.len() => in_order(array.iter()),
        _ => Err(mismatch(&format!("a {} or [{}]", T::RECORD.name, T::RECORD.field_names()), value)),
    }
}

fn bind_record<T: Fields>(module: &mut Module) {
    let (this, any) = (TypeId::of::<T>(), TypeId::of::<Dynamic>());
    module.set_custom_type::<T>(T::RECORD.name);
    bind(module, &T::RECORD.constructor(), &vec![any; T::RECORD.fields.len()], |arguments| {
        in_order::<T>(arguments.iter().map(|value| &**value)).map(Dynamic::from)
    });
    for field in T::RECORD.fields {
        bind(module, &format!("{SETTER}{}", field.name), &[this, any], |arguments| {
            let mut record = convert::<T>(arguments[0])?;
            record.set(field.name, arguments[1])?;
            arguments[0].write_lock::<T>().into_iter().for_each(|mut stored| *stored = record);
            Ok(Dynamic::UNIT)
        });
    }
    for (operator, when_equal) in [("==", true), ("!=", false)] {
        bind(module, operator, &[this, this], move |pair| {
            Ok(((convert::<T>(pair[0])? == convert::<T>(pair[1])?) == when_equal).into())
        });
    }
    for name in ["to_string", "to_debug"] {
        bind(module, name, &[this], |arguments| Ok(format!("{:?}", convert::<T>(arguments[0])?).into()));
    }
}

macro_rules! define_records {
    ($($(#[doc = $help:literal])* struct $name:ident { $($(#[doc = $field_help:literal])* $field:ident: $type:ty,)* })*) => {
        pub(crate) const RECORDS: &[Record] = &[$($name::RECORD),*];

        pub(super) fn bind_all(module: &mut Module) {
            $(bind_record::<$name>(module);
            $(bind(module, &format!("{GETTER}{}", stringify!($field)), &[TypeId::of::<$name>()], |arguments| {
                Ok(arguments[0].read_lock::<$name>().map(|record| record.$field).to_script())
            });)*)*
        }

        $(impl Fields for $name {
            const RECORD: Record = Record {
                name: stringify!($name),
                help: concat!($($help),*).trim_ascii(),
                fields: &[$(Field {
                    name: stringify!($field),
                    help: concat!($($field_help),*).trim_ascii(),
                    form: stringify!($type),
                }),*],
            };

            fn set(&mut self, field: &str, value: &Dynamic) -> Outcome<()> {
                let named = |error| format!("`{field}`: {error}");
                match field {
                    $(stringify!($field) => self.$field = FromScript::from_script(value).map_err(named)?,)*
                    _ => return Err(format!("a {} has no `{field}`, only {}", stringify!($name), Self::RECORD.field_names())),
                }
                Ok(())
            }
        }

        impl Scripted for $name {
            fn stored_as() -> TypeId {
                TypeId::of::<Self>()
            }
        }

        impl FromScript for $name {
            fn from_script(value: &Dynamic) -> Outcome<Self> {
                convert(value)
            }
        }

        impl ToScript for $name {
            fn to_script(self) -> Dynamic {
                Dynamic::from(self)
            }
        })*
    };
}

for_each_record!(define_records);
