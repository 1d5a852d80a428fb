//! The services as functions: the engine's are global, the others are methods.

use super::{Arguments, Session};
use crate::values::{FromScript, Outcome, Parameter, Scripted, ToScript};
use marquetry_sdk::*;
use rhai::{Array, Dynamic};
use std::any::TypeId;
use std::slice::Iter;
use std::sync::LazyLock;

pub(crate) struct Service {
    pub name: &'static str,
    pub help: &'static str,
    pub functions: Vec<Function>,
}

/// Types are given as Rust spells them.
pub(crate) struct Function {
    pub name: &'static str,
    pub help: &'static str,
    pub receiver: Option<(&'static str, TypeId)>,
    pub parameters: &'static [(&'static str, &'static str)],
    pub output: &'static str,
    pub call: fn(&Session, Arguments) -> Outcome<Dynamic>,
}

trait Receiver: Sized {
    fn script_type() -> Option<TypeId>;

    fn receive(session: &Session, arguments: &mut Iter<&mut Dynamic>) -> Outcome<Self>;
}

impl Receiver for Engine {
    fn script_type() -> Option<TypeId> {
        None
    }

    fn receive(session: &Session, _: &mut Iter<&mut Dynamic>) -> Outcome<Self> {
        let absent = "there is no job yet at the top level, in `options` or in `describe`; ask in `fn setup()`";
        session.engine.clone().ok_or_else(|| absent.into())
    }
}

impl<T: Scripted> Receiver for T {
    fn script_type() -> Option<TypeId> {
        Some(T::stored_as())
    }

    fn receive(_: &Session, arguments: &mut Iter<&mut Dynamic>) -> Outcome<Self> {
        argument("this", arguments)
    }
}

/// A part or a stock may be given as its record in place of its index.
fn argument<T: FromScript>(name: &str, arguments: &mut Iter<&mut Dynamic>) -> Outcome<T> {
    let value = arguments.next().ok_or_else(|| format!("`{name}` is missing"))?;
    T::from_script(value).or_else(|error| {
        let of_part = |value: &Dynamic| value.read_lock::<Part>().map_or(value.clone(), |part| part.index.to_script());
        let indices = match name {
            "part" | "first" | "second" | "fixed" | "moving" => Some(of_part(value)),
            "parts" => value.read_lock::<Array>().map(|parts| parts.iter().map(of_part).collect::<Array>().into()),
            "stock" => value.read_lock::<Stock>().map(|stock| stock.index.to_script()),
            _ => None,
        };
        indices.and_then(|indices| T::from_script(&indices).ok()).ok_or_else(|| format!("`{name}`: {error}"))
    })
}

trait Returned {
    fn returned(self) -> Outcome<Dynamic>;
}

impl<T: ToScript> Returned for T {
    fn returned(self) -> Outcome<Dynamic> {
        Ok(self.to_script())
    }
}

impl<T: ToScript> Returned for Result<T> {
    fn returned(self) -> Outcome<Dynamic> {
        self.map(T::to_script).map_err(|error| error.to_string())
    }
}

pub(crate) static SERVICES: LazyLock<Vec<Service>> = LazyLock::new(|| {
    let mut services = Vec::new();
    macro_rules! add_service {
        ($(#[doc = $service_help:literal])* service $service:ident $(: $table:ident = $slot:literal)? {
            $($(#[doc = $help:literal])*
            fn $name:ident($receiver:ident $(, $argument:ident: $type:ty)*) $(-> $output:ty)?;)*
        }) => {
            let functions = vec![$(Function {
                name: stringify!($name),
                help: concat!($($help),*).trim(),
                receiver: <$receiver as Receiver>::script_type().map(|id| (stringify!($receiver), id)),
                parameters: &[$((stringify!($argument), stringify!($type))),*],
                output: concat!($(stringify!($output))?),
                call: |session, arguments| {
                    let arguments = &mut arguments.iter();
                    let receiver = <$receiver as Receiver>::receive(session, arguments)?;
                    $(let $argument: <$type as Parameter>::Owned = argument(stringify!($argument), arguments)?;)*
                    receiver.$name($(<$type as Parameter>::lend(&$argument)),*).returned()
                },
            }),*];
            services.push(Service { name: stringify!($service), help: concat!($($service_help),*).trim(), functions });
        };
    }
    for_each_service!(add_service);
    add_service! {
        /// Arithmetic on records.
        service helpers {
            /// From left to right.
            fn width(Bounds) -> f64;
            /// From bottom to top.
            fn height(Bounds) -> f64;
            /// The point in the middle.
            fn centre(Bounds) -> Point;
            /// The smallest bounds around both.
            fn union(Bounds, other: Bounds) -> Bounds;
            /// Its rotation and mirroring.
            fn turn(Pose) -> Turn;
            /// Where a point of the part's drawing lands.
            fn apply(Pose, point: Point) -> Point;
            /// The pose with this orientation.
            fn at(Turn, x: f64, y: f64) -> Pose;
        }
    }
    services
});
