//! How each type of argument and result looks to a script.

use marquetry_sdk::{Decoder, Layout, Nest, Objective, Overlap, Shape, Snapshot, SubJob, Value};
use rhai::{Array, Dynamic, ImmutableString};
use std::any::TypeId;
use std::cell::Cell;
use std::rc::Rc;

pub(crate) const MOST_OBJECTS: usize = 50_000;

/// The error is a message for the script's author.
pub(crate) type Outcome<T> = Result<T, String>;

pub(crate) trait FromScript: Sized {
    fn from_script(value: &Dynamic) -> Outcome<Self>;
}

pub(crate) trait ToScript {
    fn to_script(self) -> Dynamic;
}

/// The type of a service's parameter, which may borrow from what the script's value was converted to.
pub(crate) trait Parameter<'a> {
    type Owned: FromScript;

    fn lend(owned: &'a Self::Owned) -> Self;
}

pub(crate) fn mismatch(wanted: &str, value: &Dynamic) -> String {
    let found = match value.type_name() {
        "()" => "nothing, `()`".into(),
        "i64" | "f64" | "bool" => format!("`{value}`"),
        "string" => format!("the text {value:?}"),
        "array" => "an array".into(),
        // The last word of a Rust path is the name that scripts know.
        path => format!("a value of type {}", path.trim_end_matches('>').rsplit("::").next().unwrap_or(path)),
    };
    format!("expected {wanted}, found {found}")
}

impl FromScript for f64 {
    fn from_script(value: &Dynamic) -> Outcome<Self> {
        value.as_float().or_else(|_| value.as_int().map(|whole| whole as Self)).map_err(|_| mismatch("a number", value))
    }
}

impl FromScript for i64 {
    fn from_script(value: &Dynamic) -> Outcome<Self> {
        let whole_float = || value.as_float().ok().filter(|number| number.fract() == 0.0).map(|number| number as Self);
        value.as_int().ok().or_else(whole_float).ok_or_else(|| mismatch("a whole number", value))
    }
}

impl FromScript for u64 {
    fn from_script(value: &Dynamic) -> Outcome<Self> {
        i64::from_script(value).map(i64::cast_unsigned)
    }
}

impl FromScript for usize {
    fn from_script(value: &Dynamic) -> Outcome<Self> {
        let whole = i64::from_script(value).ok().and_then(|whole| whole.try_into().ok());
        whole.ok_or_else(|| mismatch("a whole number from 0", value))
    }
}

impl FromScript for bool {
    fn from_script(value: &Dynamic) -> Outcome<Self> {
        value.as_bool().map_err(|_| mismatch("true or false", value))
    }
}

impl FromScript for String {
    fn from_script(value: &Dynamic) -> Outcome<Self> {
        value.read_lock::<ImmutableString>().map(|text| text.to_string()).ok_or_else(|| mismatch("a text", value))
    }
}

impl<T: FromScript> FromScript for Vec<T> {
    fn from_script(value: &Dynamic) -> Outcome<Self> {
        let array = value.read_lock::<Array>().ok_or_else(|| mismatch("an array", value))?;
        let element = |(index, value)| T::from_script(value).map_err(|error| format!("element {index}: {error}"));
        array.iter().enumerate().map(element).collect()
    }
}

impl<'a, T: FromScript + Copy> Parameter<'a> for T {
    type Owned = T;

    fn lend(owned: &'a T) -> T {
        *owned
    }
}

impl<'a, T: FromScript> Parameter<'a> for &'a [T] {
    type Owned = Vec<T>;

    fn lend(owned: &'a Vec<T>) -> Self {
        owned
    }
}

impl<'a> Parameter<'a> for &'a str {
    type Owned = String;

    fn lend(owned: &'a String) -> Self {
        owned
    }
}

macro_rules! to_script {
    ($($type:ty: $convert:expr;)*) => {$(
        impl ToScript for $type {
            fn to_script(self) -> Dynamic {
                $convert(self)
            }
        }
    )*};
}

to_script! {
    (): Dynamic::from;
    bool: Dynamic::from_bool;
    f64: Dynamic::from_float;
    i64: Dynamic::from_int;
    u64: |bits: u64| Dynamic::from_int(bits.cast_signed());
    usize: |count: usize| Dynamic::from_int(count.try_into().unwrap_or(i64::MAX));
    String: Dynamic::from;
    Objective: |objective: Objective| Dynamic::from(objective.name().to_owned());
    Value: from_json;
}

fn from_json(value: Value) -> Dynamic {
    match value {
        Value::Null => Dynamic::UNIT,
        Value::Bool(flag) => flag.into(),
        Value::Number(number) => number.as_i64().map_or_else(|| number.as_f64().to_script(), Dynamic::from_int),
        Value::String(text) => text.into(),
        Value::Array(elements) => elements.to_script(),
        Value::Object(map) => Dynamic::from_map(map.into_iter().map(|(key, it)| (key.into(), from_json(it))).collect()),
    }
}

impl<T: ToScript> ToScript for Option<T> {
    fn to_script(self) -> Dynamic {
        self.map_or(Dynamic::UNIT, T::to_script)
    }
}

impl<T: ToScript> ToScript for Vec<T> {
    fn to_script(self) -> Dynamic {
        Dynamic::from_array(self.into_iter().map(T::to_script).collect())
    }
}

thread_local! {
    static OBJECTS_HELD: Cell<usize> = const { Cell::new(0) };
}

/// Rhai's own limits cannot see the memory behind an object of the engine, so these are counted.
pub(crate) fn holds_too_many_objects() -> bool {
    OBJECTS_HELD.get() > MOST_OBJECTS
}

struct Held<T>(T);

impl<T> Drop for Held<T> {
    fn drop(&mut self) {
        OBJECTS_HELD.set(OBJECTS_HELD.get() - 1);
    }
}

/// A type that has methods in scripts.
pub(crate) trait Scripted: FromScript {
    /// The type inside the script's value.
    fn stored_as() -> TypeId;
}

macro_rules! objects {
    ($($name:ident),*) => {
        pub(crate) fn name_objects(module: &mut rhai::Module) {
            $(module.set_custom_type::<Rc<Held<$name>>>(stringify!($name));)*
        }

        $(impl Scripted for $name {
            fn stored_as() -> TypeId {
                TypeId::of::<Rc<Held<Self>>>()
            }
        }

        impl FromScript for $name {
            fn from_script(value: &Dynamic) -> Outcome<Self> {
                let object = value.read_lock::<Rc<Held<Self>>>().map(|held| held.0.clone());
                object.ok_or_else(|| mismatch(concat!("a value of type ", stringify!($name)), value))
            }
        }

        impl ToScript for $name {
            fn to_script(self) -> Dynamic {
                OBJECTS_HELD.set(OBJECTS_HELD.get() + 1);
                Dynamic::from(Rc::new(Held(self)))
            }
        }

        impl<'a> Parameter<'a> for &'a $name {
            type Owned = $name;

            fn lend(owned: &'a $name) -> Self {
                owned
            }
        })*
    };
}

objects!(Shape, Layout, Nest, Overlap, Snapshot, Decoder, SubJob);
