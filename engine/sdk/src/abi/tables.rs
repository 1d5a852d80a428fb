//! Each service as a table of C functions, and as safe methods that call through it.
//!
//! A function takes the host, the object that it is a method of (0 for the engine), its arguments, and where to write
//! its result, if it has one.

use super::{Argument, Handle, Host, Output};
use crate::*;
use std::mem::{MaybeUninit, offset_of};

macro_rules! define_service {
    ($(#[$service_doc:meta])* service $service:ident: $table:ident = $slot:literal {
        $($(#[$doc:meta])* fn $name:ident($receiver:ident $(, $argument:ident: $type:ty)*) $(-> $output:ty)?;)*
    }) => {
        $(#[$service_doc])*
        #[repr(C)]
        pub struct $table {
            pub size: usize,
            $(pub $name: unsafe extern "C" fn(
                *const Host,
                Handle,
                $(<$type as Argument>::Raw,)*
                $(*mut <$output as Output>::Raw)?
            ) -> bool,)*
        }

        $(impl $receiver {
            $(#[$doc])*
            #[inline]
            #[allow(clippy::too_many_arguments, reason = "the ABI passes no records of arguments")]
            pub fn $name(&self $(, $argument: $type)*) -> Result<returned!($($output)?)> {
                let (engine, handle) = self.receiver();
                let (host, table) = engine.table($slot, stringify!($service), offset_of!($table, $name))?;
                $(let mut result = MaybeUninit::<<$output as Output>::Raw>::uninit();)?
                // SAFETY: the table is this service's and holds this function, the arguments outlive the call, and a
                // call that succeeds has written its result.
                unsafe {
                    let function = (*table.cast::<$table>()).$name;
                    if !function(host, handle, $($argument.send(),)* $(result.as_mut_ptr().cast::<<$output as Output>::Raw>())?) {
                        return Err(engine.last_error());
                    }
                    taken!(engine $(, result, $output)?)
                }
            }
        })*
    };
}

macro_rules! returned {
    () => {
        ()
    };
    ($output:ty) => {
        $output
    };
}

macro_rules! taken {
    ($engine:ident) => {
        Ok(())
    };
    ($engine:ident, $result:ident, $output:ty) => {
        <$output as Output>::take($result.assume_init(), $engine)
    };
}

crate::for_each_service!(define_service);
