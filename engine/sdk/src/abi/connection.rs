//! A plugin's side of the boundary: the engine, and the objects that it keeps for the plugin.

use super::{Argument, Handle, Host, Loan, Output};
use crate::{Error, Result};
use std::cell::Cell;
use std::ffi::c_void;
use std::rc::Rc;

/// More than there are services.
const SLOTS: usize = 32;

/// A plugin instance's way to the services. A clone is the same connection.
#[derive(Clone)]
pub struct Engine(Rc<Connection>);

struct Connection {
    /// Null once the instance is destroyed.
    host: Cell<*const Host>,
    tables: [Cell<*const c_void>; SLOTS],
}

impl Engine {
    /// # Safety
    /// `host` stays valid on this thread until `disconnect`.
    pub(super) unsafe fn connect(host: *const Host) -> Self {
        Self(Rc::new(Connection { host: Cell::new(host), tables: [const { Cell::new(std::ptr::null()) }; SLOTS] }))
    }

    pub(super) fn disconnect(&self) {
        self.0.host.set(std::ptr::null());
    }

    /// The host and a service's table, which is long enough to hold the function at `offset`.
    #[inline]
    pub(super) fn table(&self, slot: usize, service: &str, offset: usize) -> Result<(*const Host, *const c_void)> {
        let (host, table) = (self.0.host.get(), &self.0.tables[slot]);
        if host.is_null() {
            return Err(Error::new("the engine was used after its run had ended"));
        }
        if table.get().is_null() {
            // SAFETY: the host is valid while it is not null.
            table.set(unsafe { ((*host).service)(host, service.send()) });
        }
        // SAFETY: every table starts with its size.
        if table.get().is_null() || unsafe { *table.get().cast::<usize>() } <= offset {
            return Err(Error::new(format_args!(
                "it needs a newer Marquetry: the `{service}` service lacks a function"
            )));
        }
        Ok((host, table.get()))
    }

    /// Right after a service call through `table` has failed.
    #[cold]
    pub(super) fn last_error(&self) -> Error {
        let host = self.0.host.get();
        // SAFETY: the call that failed had a valid host, and the text lasts until the next call.
        Error::new(unsafe { ((*host).last_error)(host).read_text() })
    }

    #[inline]
    pub(super) fn receiver(&self) -> (&Self, Handle) {
        (self, 0)
    }
}

struct Object {
    engine: Engine,
    handle: Handle,
    owned: bool,
}

impl Drop for Object {
    fn drop(&mut self) {
        let host = self.engine.0.host.get();
        if self.owned && !host.is_null() {
            // SAFETY: the host is valid while it is not null.
            unsafe { ((*host).release)(host, self.handle) }
        }
    }
}

macro_rules! objects {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        ///
        /// The engine keeps it until the last clone is dropped. A clone is the same object.
        #[derive(Clone)]
        pub struct $name(Rc<Object>);

        #[allow(dead_code, reason = "not every object has methods or is passed to callbacks")]
        impl $name {
            /// For an object that the engine lends to a callback.
            pub(super) fn borrowed(engine: &Engine, handle: Handle) -> Self {
                Self(Rc::new(Object { engine: engine.clone(), handle, owned: false }))
            }

            #[inline]
            pub(super) fn receiver(&self) -> (&Engine, Handle) {
                (&self.0.engine, self.0.handle)
            }
        }

        impl Argument for &$name {
            type Raw = Handle;
            type Received = Handle;

            fn send(self) -> Handle {
                self.0.handle
            }

            unsafe fn receive(raw: Handle) -> Handle {
                raw
            }
        }

        impl Output for $name {
            type Raw = Handle;
            type Produced = Handle;

            fn lend(handle: Handle, _: &mut Loan) -> Handle {
                handle
            }

            unsafe fn take(handle: Handle, engine: &Engine) -> Result<Self> {
                Ok(Self(Rc::new(Object { engine: engine.clone(), handle, owned: true })))
            }
        }
    )*};
}

objects! {
    /// A region of the plane.
    Shape,
    /// Sheets and placements.
    Layout,
    /// A partial layout that is always legal.
    Nest,
    /// A layout whose parts may overlap.
    Overlap,
    /// An earlier state of an [`Overlap`].
    Snapshot,
    /// Turns orders of parts into layouts.
    Decoder,
    /// Some of the job's parts and stock, for an inner strategy to solve.
    SubJob,
}
