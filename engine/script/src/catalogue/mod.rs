//! Everything that scripts can call, derived from the SDK's definitions. The bindings, the reference and the hints in
//! error messages are all made from it.

mod records;
mod services;

pub(crate) use records::{RECORDS, Record};
pub(crate) use services::{Function, SERVICES};

use crate::values::{self, MOST_OBJECTS, Outcome};
use crate::watchdog::Watchdog;
use marquetry_sdk::Engine;
use rhai::{Dynamic, FuncRegistration, Module, RhaiFunc};
use std::any::TypeId;
use std::rc::Rc;

/// What the bindings of one interpreter share.
pub(crate) struct Session {
    /// `None` while the script is only being described.
    pub engine: Option<Engine>,
    pub watchdog: Watchdog,
}

/// How Rhai names the functions behind a property.
const GETTER: &str = "get$";
const SETTER: &str = "set$";

type Arguments<'a, 'b> = &'a mut [&'b mut Dynamic];

thread_local! {
    static TYPES: Rc<Module> = {
        let mut module = Module::new();
        values::name_objects(&mut module);
        records::bind_all(&mut module);
        module.into()
    };
}

pub(crate) fn functions() -> impl Iterator<Item = &'static Function> {
    SERVICES.iter().flat_map(|service| &service.functions)
}

pub(crate) fn install(rhai: &mut rhai::Engine, session: &Rc<Session>) {
    let mut module = Module::new();
    for function in functions() {
        let session = session.clone();
        let types = function.receiver.map(|(_, stored_as)| stored_as).into_iter();
        let types: Vec<TypeId> = types.chain(function.parameters.iter().map(|_| TypeId::of::<Dynamic>())).collect();
        bind(&mut module, function.name, &types, move |arguments| {
            session.watchdog.count_service_call();
            if values::holds_too_many_objects() {
                return Err(format!("scripts hold more than {MOST_OBJECTS} shapes, layouts and other objects"));
            }
            (function.call)(&session, arguments).map_err(|error| format!("`{}`: {error}", function.name))
        });
    }
    crate::sorting::install(&mut module, session.engine.as_ref());
    rhai.register_global_module(TYPES.with(Rc::clone)).register_global_module(module.into());
}

/// Parameters are untyped wherever they can be: the conversions are more lenient than Rhai's dispatch, and explain more.
fn bind(module: &mut Module, name: &str, types: &[TypeId], call: impl Fn(Arguments) -> Outcome<Dynamic> + 'static) {
    let function = RhaiFunc::Method {
        func: Rc::new(move |_, arguments| call(arguments).map_err(Into::into)),
        has_context: false,
        is_pure: !name.starts_with(SETTER),
        is_volatile: true,
    };
    FuncRegistration::new(name).set_into_module_raw(module, types, function);
}
