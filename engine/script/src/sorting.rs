//! Sorting by a comparer. Rhai's own silently takes a comparer that fails, or that returns a float, to mean "equal".

use crate::values::mismatch;
use marquetry_sdk::Engine;
use rhai::{Array, Dynamic, EvalAltResult, FnPtr, Module, NativeCallContext};

type Outcome<T> = Result<T, Box<EvalAltResult>>;

pub(crate) fn install(module: &mut Module, engine: Option<&Engine>) {
    for name in ["sort", "sort_by"] {
        let engine = engine.cloned();
        module.set_native_fn(name, move |context: NativeCallContext, array: &mut Array, comparer: FnPtr| {
            sorted(&context, array.clone(), &comparer, engine.as_ref()).map(|sorted| *array = sorted)
        });
    }
    for name in ["order", "order_by"] {
        let engine = engine.cloned();
        module.set_native_fn(name, move |context: NativeCallContext, array: Array, comparer: FnPtr| {
            sorted(&context, array, &comparer, engine.as_ref())
        });
    }
}

/// A comparer that fails earns a warning, not an error: scripts that once ran in spite of it must still run.
fn sorted(context: &NativeCallContext, array: Array, comparer: &FnPtr, engine: Option<&Engine>) -> Outcome<Array> {
    let mut failure = None;
    let sorted = merge_sort(array, &mut |first, second| match comparer
        .call_raw(context, None, [first.clone(), second.clone()])
        .and_then(|answer| is_before(&answer))
    {
        Err(error) if !error.is_system_exception() => {
            failure.get_or_insert(error);
            Ok(false)
        }
        answered => answered,
    })?;
    if let Some((failure, engine)) = failure.zip(engine) {
        let place = context.call_position();
        let cause = failure.unwrap_inner();
        let _ = engine.warn(&format!("the array at {place} may be left unsorted, since its comparer failed: {cause}"));
    }
    Ok(sorted)
}

/// Stable. Unlike the standard library's, it can stop at an error, and takes any comparer without a panic.
fn merge_sort(mut array: Array, is_before: &mut dyn FnMut(&Dynamic, &Dynamic) -> Outcome<bool>) -> Outcome<Array> {
    if array.len() < 2 {
        return Ok(array);
    }
    let later = array.split_off(array.len() / 2);
    let mut merged = Array::with_capacity(array.len() + later.len());
    let mut earlier = merge_sort(array, is_before)?.into_iter().peekable();
    let mut later = merge_sort(later, is_before)?.into_iter().peekable();
    while let (Some(first), Some(second)) = (earlier.peek(), later.peek()) {
        let overtakes = is_before(second, first)?;
        merged.extend(if overtakes { later.next() } else { earlier.next() });
    }
    merged.extend(earlier.chain(later));
    Ok(merged)
}

fn is_before(answer: &Dynamic) -> Outcome<bool> {
    let number = answer.as_float().or_else(|_| answer.as_int().map(|whole| whole as f64));
    let answered = number.ok().filter(|number| !number.is_nan()).map(|number| number < 0.0).or(answer.as_bool().ok());
    answered.ok_or_else(|| mismatch("a number, true or false", answer).into())
}
