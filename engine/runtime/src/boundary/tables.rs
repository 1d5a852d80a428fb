//! Each service's C table, filled with calls to the function of the same name in [`crate::host`].

use super::Caller;
use marquetry_sdk::abi::tables::*;
use marquetry_sdk::abi::{Argument, Handle, Host, Output, Text, guarded};
use marquetry_sdk::*;
use std::ffi::c_void;

/// Methods of the engine have no object.
macro_rules! invoke {
    (Engine, $function:path, $caller:ident, $object:ident $(, $argument:ident)*) => {{
        let _ = $object;
        $function($caller $(, $argument)*)
    }};
    ($receiver:ident, $function:path, $caller:ident, $object:ident $(, $argument:ident)*) => {
        $function($caller, $object $(, $argument)*)
    };
}

macro_rules! return_if_named {
    ($wanted:ident $(#[$service_doc:meta])* service $service:ident: $table:ident = $slot:literal {
        $($(#[$doc:meta])* fn $name:ident($receiver:ident $(, $argument:ident: $type:ty)*) $(-> $output:ty)?;)*
    }) => {
        if $wanted == stringify!($service) {
            $(unsafe extern "C" fn $name(
                host: *const Host,
                object: Handle,
                $($argument: <$type as Argument>::Raw,)*
                $(result: *mut <$output as Output>::Raw)?
            ) -> bool {
                // SAFETY: the ABI has plugins pass back their host, and arguments that last for the call.
                let (caller, $($argument,)*) = unsafe { (Caller::of(host), $(<$type as Argument>::receive($argument),)*) };
                let outcome = guarded(|| {
                    let _value = invoke!($receiver, crate::host::$service::$name, caller, object $(, $argument)*)?;
                    $(
                        let raw = <$output as Output>::lend(_value, &mut caller.loan.borrow_mut());
                        if !result.is_null() {
                            // SAFETY: the ABI has a result pointer be null or writable.
                            unsafe { result.write(raw) };
                        }
                    )?
                    Ok(())
                });
                outcome.map_err(|error| caller.message.replace(format!("{}: {error}", stringify!($name)))).is_ok()
            })*
            static TABLE: $table = $table { size: size_of::<$table>(), $($name,)* };
            return (&raw const TABLE).cast();
        }
    };
}

pub(super) unsafe extern "C" fn service(_: *const Host, name: Text) -> *const c_void {
    // SAFETY: the ABI has the name last for the call.
    let wanted = unsafe { <&str as Argument>::receive(name) };
    macro_rules! try_service {
        ($($definition:tt)*) => { return_if_named!(wanted $($definition)*) };
    }
    for_each_service!(try_service);
    std::ptr::null()
}
