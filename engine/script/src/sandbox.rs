//! The language as scripts get it: no files, no clock, no sleep, no `eval`, and limits on memory and depth.

use crate::{Problem, Source};
use rhai::packages::{Package, StandardPackage};
use rhai::{AST, EvalAltResult, Module, Token};
use std::rc::Rc;
use std::sync::Arc;

pub(crate) const MOST_ELEMENTS: usize = 1_000_000;
pub(crate) const MOST_ENTRIES: usize = 100_000;
pub(crate) const MOST_TEXT_BYTES: usize = 10_000_000;
pub(crate) const MOST_VARIABLES: usize = 1_000;
pub(crate) const DEEPEST_CALL: usize = 48;
const DEEPEST_EXPRESSION: usize = 96;

thread_local! {
    static STANDARD: [Rc<Module>; 2] = [StandardPackage::new().as_shared_module(), amendments().into()];
}

/// An interpreter with Rhai's standard library, and nothing of the engine's yet.
pub(crate) fn engine() -> rhai::Engine {
    let mut rhai = rhai::Engine::new_raw();
    for module in STANDARD.with(Clone::clone) {
        rhai.register_global_module(module);
    }
    rhai.set_max_array_size(MOST_ELEMENTS)
        .set_max_map_size(MOST_ENTRIES)
        .set_max_string_size(MOST_TEXT_BYTES)
        .set_max_variables(MOST_VARIABLES)
        .set_max_call_levels(DEEPEST_CALL)
        .set_max_expr_depths(DEEPEST_EXPRESSION, DEEPEST_EXPRESSION)
        .set_strict_variables(true)
        .set_fail_on_invalid_map_property(true)
        .disable_symbol("eval");
    // Rhai reserves `default` without using it, and it is the natural key for an option's default.
    #[allow(deprecated, reason = "Rhai marks its volatile interfaces so")]
    rhai.on_parse_token(|token, _, _| match token {
        Token::Reserved(word) if word.as_str() == "default" => Token::Identifier(word),
        other => other,
    });
    rhai
}

/// Takes `sleep` away, and lets the functions of floats take integers too.
fn amendments() -> Module {
    fn refuse<T>(_: T) -> Result<(), Box<EvalAltResult>> {
        Err("scripts cannot sleep".into())
    }
    type Function = fn(f64) -> f64;
    let mut module = Module::new();
    module.set_native_fn("sleep", refuse::<i64>);
    module.set_native_fn("sleep", refuse::<f64>);
    let of_floats: [(&str, Function); 12] = [
        ("sqrt", f64::sqrt),
        ("exp", f64::exp),
        ("ln", f64::ln),
        ("log", f64::log10),
        ("sin", f64::sin),
        ("cos", f64::cos),
        ("tan", f64::tan),
        ("asin", f64::asin),
        ("acos", f64::acos),
        ("atan", f64::atan),
        ("to_radians", f64::to_radians),
        ("to_degrees", f64::to_degrees),
    ];
    for (name, function) in of_floats {
        module.set_native_fn(name, move |whole: i64| Ok(function(whole as f64)));
    }
    for name in ["floor", "ceiling", "round"] {
        module.set_native_fn(name, |whole: i64| Ok(whole));
    }
    for (name, function) in [("hypot", f64::hypot as fn(f64, f64) -> f64), ("atan", f64::atan2)] {
        module.set_native_fn(name, move |first: i64, second: i64| Ok(function(first as f64, second as f64)));
        module.set_native_fn(name, move |first: i64, second: f64| Ok(function(first as f64, second)));
        module.set_native_fn(name, move |first: f64, second: i64| Ok(function(first, second as f64)));
    }
    module
}

pub(crate) fn compile(rhai: &rhai::Engine, source: &Arc<Source>) -> Result<AST, Problem> {
    let mut tree = rhai.compile(&source.text).map_err(|error| Problem::of_syntax(&error, source))?;
    tree.set_source(source.name.as_str());
    Ok(tree)
}
