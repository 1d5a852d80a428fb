//! A plugin at work on one thread, and the host that it is given.

use crate::plan::Component;
use crate::session::Session;
use marquetry_formats::{Diagnostic, Location};
use marquetry_sdk::abi::{BatchCall, Descriptor, Handle, Host, LayoutCall, Loan, Slice, Text};
use marquetry_sdk::{Error, Placement, Result};
use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::rc::Rc;
use std::sync::Arc;

/// Who is calling a service. A pointer to its first field is the plugin's `Host`.
#[repr(C)]
pub(crate) struct Caller {
    host: Host,
    pub session: Rc<Session>,
    pub component: Arc<Component>,
    /// Where the plugin's next failure is to point.
    pub blamed: RefCell<Option<Location>>,
    pub(super) loan: RefCell<Loan>,
    /// The last message, in either direction.
    pub(super) message: RefCell<String>,
}

impl Caller {
    /// # Safety
    /// `host` is one that an [`Instance`] of this thread handed out, and that instance lives.
    pub(super) unsafe fn of<'a>(host: *const Host) -> &'a Self {
        // SAFETY: the caller's promise, and the host is the first field of a `repr(C)` struct.
        unsafe { &*host.cast() }
    }
}

pub(crate) struct Instance {
    caller: Rc<Caller>,
    /// `None` until `create` has succeeded.
    state: Option<*mut c_void>,
    busy: Cell<bool>,
}

impl Instance {
    pub fn new(session: Rc<Session>, component: Arc<Component>) -> Result<Self> {
        let host = Host { size: size_of::<Host>(), service: super::tables::service, last_error, fail, release };
        let (blamed, loan, message) = Default::default();
        let caller = Rc::new(Caller { host, session, component, blamed, loan, message });
        let (mut instance, mut state) = (Self { caller, state: None, busy: Cell::new(false) }, std::ptr::null_mut());
        let descriptor = instance.descriptor();
        instance.call(descriptor.create, |create, host, _| {
            // SAFETY: the host lives as long as the instance, and the context is the descriptor's own.
            unsafe { create(host, descriptor.context, &raw mut state) }
        })?;
        instance.state = Some(state);
        Ok(instance)
    }

    fn descriptor(&self) -> &Descriptor {
        self.caller.component.plugin.descriptor()
    }

    /// A failure ends the run, and is reported as this plugin's.
    fn call<F>(&self, function: Option<F>, invoke: impl FnOnce(F, *const Host, *mut c_void) -> bool) -> Result<()> {
        let (Some(function), caller) = (function, &*self.caller) else { return Ok(()) };
        if self.busy.replace(true) {
            return Err(Error::new(format_args!(
                "{} asked for a service that calls it again",
                caller.component.plugin
            )));
        }
        caller.message.borrow_mut().clear();
        let succeeded = invoke(function, Rc::as_ptr(&self.caller).cast(), self.state.unwrap_or(std::ptr::null_mut()));
        self.busy.set(false);
        if succeeded { Ok(()) } else { Err(self.failure(&caller.message.take())) }
    }

    /// Ends the run for a fault of this plugin.
    pub fn failure(&self, cause: &str) -> Error {
        let (component, blamed) = (&self.caller.component, self.caller.blamed.take());
        let cause = if cause.is_empty() { "it gave no reason" } else { cause };
        let diagnostic = match blamed {
            Some(location) => {
                Diagnostic::new(cause).at(&location).note(format_args!("read by the {}", component.plugin))
            }
            None => Diagnostic::new(format_args!("the {} failed: {cause}", component.plugin)).at(&component.location),
        };
        let error = Error::new(diagnostic.message());
        self.caller.session.context.fail(diagnostic);
        error
    }

    pub fn run(&self) -> Result<()> {
        // SAFETY: the state is this plugin's, on its own thread, and `call` keeps it from being entered twice.
        self.call(self.descriptor().run, |run, host, state| unsafe { run(host, state) })
    }

    pub fn declare(&self) -> Result<()> {
        // SAFETY: as in `run`.
        self.call(self.descriptor().declare, |declare, host, state| unsafe { declare(host, state) })
    }

    pub fn score(&self, nest: Handle, candidates: &[Placement]) -> Result<Vec<f64>> {
        self.batch(self.descriptor().score, nest, candidates, 0.0)
    }

    pub fn veto(&self, nest: Handle, candidates: &[Placement]) -> Result<Vec<bool>> {
        self.batch(self.descriptor().veto, nest, candidates, true)
    }

    pub fn penalty(&self, nest: Handle, candidates: &[Placement]) -> Result<Vec<f64>> {
        self.batch(self.descriptor().penalty, nest, candidates, 0.0)
    }

    pub fn rank(&self, layout: Handle) -> Result<f64> {
        let mut rank = 0.0;
        // SAFETY: as in `run`, and the result is writable.
        self.call(self.descriptor().rank, |call, host, state| unsafe { call(host, state, layout, &raw mut rank) })?;
        if rank.is_finite() { Ok(rank) } else { Err(self.failure(&format!("it gave a layout the rank {rank}"))) }
    }

    pub fn check(&self, layout: Handle) -> Result<()> {
        self.on_layout(self.descriptor().check, layout)
    }

    pub fn annotate(&self, layout: Handle) -> Result<()> {
        self.on_layout(self.descriptor().annotate, layout)
    }

    fn batch<T: Copy>(
        &self,
        function: Option<BatchCall<T>>,
        nest: Handle,
        candidates: &[Placement],
        initial: T,
    ) -> Result<Vec<T>> {
        let mut results = vec![initial; candidates.len()];
        // SAFETY: as in `run`, and there is one initialised result per candidate.
        self.call(function, |function, host, state| unsafe {
            function(host, state, nest, Slice::of(candidates), results.as_mut_ptr())
        })?;
        Ok(results)
    }

    fn on_layout(&self, function: Option<LayoutCall>, layout: Handle) -> Result<()> {
        // SAFETY: as in `run`.
        self.call(function, |function, host, state| unsafe { function(host, state, layout) })
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        if let Some((destroy, state)) = self.descriptor().destroy.zip(self.state) {
            // SAFETY: the state came from `create`, is destroyed once, and its host still lives.
            unsafe { destroy(state) }
        }
    }
}

unsafe extern "C" fn last_error(host: *const Host) -> Text {
    // SAFETY: the ABI has plugins pass back the host that they were given.
    Slice::of(unsafe { Caller::of(host) }.message.borrow().as_bytes())
}

unsafe extern "C" fn fail(host: *const Host, message: Text) {
    // SAFETY: as in `last_error`; the text lasts for the call, and is copied before the old message goes.
    unsafe { Caller::of(host).message.replace(message.read_text()) };
}

unsafe extern "C" fn release(host: *const Host, object: Handle) {
    // SAFETY: as in `last_error`.
    unsafe { Caller::of(host) }.session.objects.release(object);
}
