//! The one definition of every service. The C tables, the safe methods, the engine's side and the script bindings
//! are all derived from it.
//!
//! A function's first parameter names the type it is a method of. Functions are only ever appended, so that a table's
//! size tells which ones an engine has.

mod decoder;
mod evaluation;
mod geometry;
mod job;
mod layout;
mod overlap;
mod placement;
mod rules;
mod run;
mod sub_job;

/// Calls `$callback!` once per service, with
/// `/// doc service NAME: TABLE = SLOT { /// doc fn NAME(RECEIVER, ARGUMENT: TYPE, …) -> TYPE; … }`.
#[doc(hidden)]
#[macro_export]
macro_rules! for_each_service {
    ($callback:ident) => {
        $crate::job_service!($callback);
        $crate::rules_service!($callback);
        $crate::geometry_service!($callback);
        $crate::layout_service!($callback);
        $crate::placement_service!($callback);
        $crate::overlap_service!($callback);
        $crate::evaluation_service!($callback);
        $crate::run_service!($callback);
        $crate::decoder_service!($callback);
        $crate::sub_job_service!($callback);
    };
}
