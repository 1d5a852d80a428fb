//! How each type of argument and result crosses the boundary, for both sides.

use super::connection::Engine;
use crate::{Error, Objective, Result, Value};
use std::any::Any;
use std::mem::MaybeUninit;

/// Crosses by value, as it is.
pub trait Plain: Copy + 'static {}

impl Plain for bool {}
impl Plain for f64 {}
impl Plain for i64 {}
impl Plain for u64 {}
impl Plain for usize {}

/// Borrowed elements. As an argument they last for the call; as a result, until the next service call.
#[repr(C)]
pub struct Slice<T> {
    pub items: *const T,
    pub count: usize,
}

/// UTF-8, not terminated.
pub type Text = Slice<u8>;

/// `value` is set only if `present`.
#[repr(C)]
pub struct Maybe<T> {
    pub present: bool,
    pub value: MaybeUninit<T>,
}

/// Where the engine keeps what a result points to.
pub type Loan = Option<Box<dyn Any>>;

impl<T> Clone for Slice<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Slice<T> {}

impl<T> Slice<T> {
    pub fn of(items: &[T]) -> Self {
        Self { items: items.as_ptr(), count: items.len() }
    }

    /// # Safety
    /// `items` is null, or points to `count` elements that stay as they are for `'a`.
    pub unsafe fn read<'a>(self) -> &'a [T] {
        // SAFETY: the caller's promise.
        if self.items.is_null() { &[] } else { unsafe { std::slice::from_raw_parts(self.items, self.count) } }
    }
}

impl Text {
    /// # Safety
    /// As for [`Slice::read`].
    pub unsafe fn read_text(self) -> String {
        // SAFETY: the caller's promise.
        String::from_utf8_lossy(unsafe { self.read() }).into_owned()
    }
}

/// From a plugin to the engine.
pub trait Argument {
    type Raw;
    /// What the engine's side of the service takes.
    type Received;

    fn send(self) -> Self::Raw;

    /// # Safety
    /// What `raw` points to stays valid while the result is in use.
    unsafe fn receive(raw: Self::Raw) -> Self::Received;
}

/// From the engine to a plugin.
pub trait Output: Sized {
    type Raw;
    /// What the engine's side of the service returns.
    type Produced;

    fn lend(value: Self::Produced, loan: &mut Loan) -> Self::Raw;

    /// # Safety
    /// `raw` came from `lend`, and no service has been called since.
    unsafe fn take(raw: Self::Raw, engine: &Engine) -> Result<Self>;
}

impl<T: Plain> Argument for T {
    type Raw = T;
    type Received = T;

    fn send(self) -> T {
        self
    }

    unsafe fn receive(raw: T) -> T {
        raw
    }
}

impl<'a, T: Plain> Argument for &'a [T] {
    type Raw = Slice<T>;
    type Received = &'a [T];

    fn send(self) -> Slice<T> {
        Slice::of(self)
    }

    unsafe fn receive(raw: Slice<T>) -> &'a [T] {
        // SAFETY: the caller's promise.
        unsafe { raw.read() }
    }
}

impl<'a> Argument for &'a str {
    type Raw = Text;
    type Received = &'a str;

    fn send(self) -> Text {
        Slice::of(self.as_bytes())
    }

    unsafe fn receive(raw: Text) -> &'a str {
        // SAFETY: the caller's promise.
        std::str::from_utf8(unsafe { raw.read() }).unwrap_or("(text that is not UTF-8)")
    }
}

impl<T: Plain> Output for T {
    type Raw = T;
    type Produced = T;

    fn lend(value: T, _: &mut Loan) -> T {
        value
    }

    unsafe fn take(raw: T, _: &Engine) -> Result<T> {
        Ok(raw)
    }
}

fn lend_elements<T: 'static>(elements: Vec<T>, loan: &mut Loan) -> Slice<T> {
    let slice = Slice::of(&elements);
    *loan = Some(Box::new(elements));
    slice
}

impl<T: Plain> Output for Vec<T> {
    type Raw = Slice<T>;
    type Produced = Self;

    fn lend(value: Self, loan: &mut Loan) -> Slice<T> {
        lend_elements(value, loan)
    }

    unsafe fn take(raw: Slice<T>, _: &Engine) -> Result<Self> {
        // SAFETY: the loan lasts until the next call.
        Ok(unsafe { raw.read() }.to_vec())
    }
}

impl<T: Output> Output for Option<T> {
    type Raw = Maybe<T::Raw>;
    type Produced = Option<T::Produced>;

    fn lend(value: Self::Produced, loan: &mut Loan) -> Self::Raw {
        let present = value.is_some();
        Maybe { present, value: value.map_or(MaybeUninit::zeroed(), |value| MaybeUninit::new(T::lend(value, loan))) }
    }

    unsafe fn take(raw: Self::Raw, engine: &Engine) -> Result<Self> {
        // SAFETY: `lend` sets the value whenever it sets `present`.
        raw.present.then(|| unsafe { T::take(raw.value.assume_init(), engine) }).transpose()
    }
}

macro_rules! as_text {
    ($($type:ty: $write:expr, $parse:expr;)*) => {$(
        impl Output for $type {
            type Raw = Text;
            type Produced = Self;

            fn lend(value: Self, loan: &mut Loan) -> Text {
                let write: fn(Self) -> String = $write;
                lend_elements(write(value).into_bytes(), loan)
            }

            unsafe fn take(raw: Text, _: &Engine) -> Result<Self> {
                let parse: fn(String) -> Result<Self> = $parse;
                // SAFETY: the loan lasts until the next call.
                parse(unsafe { raw.read_text() })
            }
        }
    )*};
}

as_text! {
    String: |text| text, Ok;
    Value: |value| value.to_string(), |text| serde_json::from_str(&text).map_err(Error::new);
    Objective: |objective| objective.name().into(), |name| {
        let known = Objective::ALL.into_iter().find(|objective| objective.name() == name);
        known.ok_or_else(|| Error::new(format_args!("this plugin is older than the objective `{name}`")))
    };
}
