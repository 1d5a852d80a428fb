//! The C ABI. Plugin authors in Rust need nothing from here.
//!
//! No Rust type, allocation or panic crosses it. A function that returns `false` has failed, and has left a message:
//! the engine's for [`Host::last_error`], a plugin's through [`Host::fail`]. Structs that may grow start with their size.
#![allow(unsafe_code)]

pub(crate) mod connection;
mod export;
mod marshal;
pub mod tables;

pub use export::{Export, guarded};
pub use marshal::{Argument, Loan, Maybe, Output, Plain, Slice, Text};

use crate::Placement;
use std::ffi::c_void;

/// Rises only when an older engine could not run a plugin at all.
pub const ABI_VERSION: u32 = 1;

/// The one symbol that a shared library exports: `const Library *marquetry_library(void)`.
pub const ENTRY_SYMBOL: &str = "marquetry_library";

/// Names an object that the engine keeps. It is good on the thread that got it, until it is released.
pub type Handle = u64;

/// The engine, as one plugin instance sees it. It is good on that instance's thread, until the instance is destroyed.
#[repr(C)]
pub struct Host {
    pub size: usize,
    /// The table of a service, or null. The engine owns it for ever.
    pub service: unsafe extern "C" fn(host: *const Host, name: Text) -> *const c_void,
    /// Why the last service call failed. The engine owns the text, until the next call.
    pub last_error: unsafe extern "C" fn(host: *const Host) -> Text,
    /// Gives the reason why the plugin is about to return `false`. The engine copies it.
    pub fail: unsafe extern "C" fn(host: *const Host, message: Text),
    /// Frees an object that a service returned. Objects passed to a callback belong to the engine.
    pub release: unsafe extern "C" fn(host: *const Host, object: Handle),
}

/// What the entry symbol returns. The library owns it, and all it points to, for ever. Any thread may read it.
#[repr(C)]
pub struct Library {
    pub abi_version: u32,
    pub plugins: Slice<*const Descriptor>,
}

pub const OPTION_NUMBER: u32 = 1;
pub const OPTION_INTEGER: u32 = 2;
pub const OPTION_FLAG: u32 = 3;
pub const OPTION_TEXT: u32 = 4;

#[repr(C)]
pub struct OptionDescriptor {
    pub name: Text,
    pub help: Text,
    /// One of the `OPTION_` constants.
    pub form: u32,
    /// The default of a number, an integer or a flag (0 or 1).
    pub default_number: f64,
    pub default_text: Text,
    /// The range of a number or an integer. With both zero there is none.
    pub least: f64,
    pub most: f64,
    pub choices: Slice<Text>,
}

/// One plugin. The fields up to `default_pipeline` are those of [`Description`](crate::Description).
///
/// `create` may be called on any thread, and on several at once; the other functions only on the thread that created
/// the instance. Those that the plugin does not need may be null, as are those beyond its `size`.
#[repr(C)]
pub struct Descriptor {
    pub size: usize,
    /// A [`Kind`](crate::Kind).
    pub kind: u32,
    pub traits: u32,
    pub objectives: u32,
    pub name: Text,
    pub help: Text,
    pub options: Slice<OptionDescriptor>,
    pub claims: Slice<Text>,
    pub builds_in: Slice<Text>,
    pub default_pipeline: Text,
    /// Passed to `create`.
    pub context: *const c_void,
    pub create:
        Option<unsafe extern "C" fn(host: *const Host, context: *const c_void, instance: *mut *mut c_void) -> bool>,
    pub destroy: Option<unsafe extern "C" fn(instance: *mut c_void)>,
    pub run: Option<Call>,
    pub score: Option<BatchCall<f64>>,
    pub declare: Option<Call>,
    pub veto: Option<BatchCall<bool>>,
    pub check: Option<LayoutCall>,
    pub annotate: Option<LayoutCall>,
    /// The size of one of `options`, so that they can grow. Zero stands for their size up to `choices`.
    pub option_size: usize,
    pub penalty: Option<BatchCall<f64>>,
    pub rank: Option<RankCall>,
}

pub type Call = unsafe extern "C" fn(host: *const Host, instance: *mut c_void) -> bool;
pub type LayoutCall = unsafe extern "C" fn(host: *const Host, instance: *mut c_void, layout: Handle) -> bool;
pub type RankCall =
    unsafe extern "C" fn(host: *const Host, instance: *mut c_void, layout: Handle, rank: *mut f64) -> bool;
/// `results` has one initialised element per candidate.
pub type BatchCall<T> = unsafe extern "C" fn(
    host: *const Host,
    instance: *mut c_void,
    nest: Handle,
    candidates: Slice<Placement>,
    results: *mut T,
) -> bool;
