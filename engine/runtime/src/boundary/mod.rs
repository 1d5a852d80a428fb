//! The engine's side of the C ABI: the only `unsafe` in this crate, apart from loading libraries.
#![allow(unsafe_code)]

mod instance;
mod plugin;
mod tables;

pub(crate) use instance::{Caller, Instance};
pub use plugin::{LoadedPlugin, Origin};
