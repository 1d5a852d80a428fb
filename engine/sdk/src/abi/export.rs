//! Safe plugins as C descriptors.

use super::connection::Engine;
use super::*;
use crate::{Constraint, Error, Instance, Layout, Nest, OptionForm, OptionSpecification, Plugin, Result};
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A [`Library`], with everything that it points to.
pub struct Export {
    library: Library,
    _storage: Storage,
}

// SAFETY: the pointers lead only into `_storage`, which never changes after `new` and holds only `Send + Sync` data.
unsafe impl Send for Export {}
// SAFETY: as above.
unsafe impl Sync for Export {}

/// Vectors whose elements stay where they are until it is dropped.
#[derive(Default)]
struct Storage(Vec<Box<dyn Any>>);

impl Storage {
    fn keep<T: 'static>(&mut self, elements: Vec<T>) -> Slice<T> {
        let slice = Slice::of(&elements);
        self.0.push(Box::new(elements));
        slice
    }

    fn text(&mut self, text: &str) -> Text {
        self.keep(text.as_bytes().to_vec())
    }

    fn texts(&mut self, texts: &[String]) -> Slice<Text> {
        let texts = texts.iter().map(|text| self.text(text)).collect();
        self.keep(texts)
    }

    fn option(&mut self, option: &OptionSpecification) -> OptionDescriptor {
        let (form, default_number, [least, most], default_text, choices) = match &option.form {
            &OptionForm::Number { default, least, most } => (OPTION_NUMBER, default, [least, most], "", &[][..]),
            &OptionForm::Integer { default, least, most } => {
                (OPTION_INTEGER, default as f64, [least, most], "", &[][..])
            }
            &OptionForm::Flag { default } => (OPTION_FLAG, f64::from(default), [0.0; 2], "", &[][..]),
            OptionForm::Text { default, choices } => (OPTION_TEXT, 0.0, [0.0; 2], default.as_str(), &choices[..]),
        };
        let (name, help, default_text) = (self.text(&option.name), self.text(&option.help), self.text(default_text));
        OptionDescriptor { name, help, form, default_number, default_text, least, most, choices: self.texts(choices) }
    }

    fn descriptor(&mut self, plugin: Plugin) -> *const Descriptor {
        let description = &plugin.description;
        let options = description.options.iter().map(|option| self.option(option)).collect();
        let descriptor = Descriptor {
            size: size_of::<Descriptor>(),
            kind: plugin.kind as u32,
            traits: description.traits,
            objectives: description.objectives,
            name: self.text(&description.name),
            help: self.text(&description.help),
            options: self.keep(options),
            claims: self.texts(&description.claims),
            builds_in: self.texts(&description.builds_in),
            default_pipeline: self.text(&description.default_pipeline),
            context: self.keep(vec![plugin]).items.cast(),
            create: Some(create),
            destroy: Some(destroy),
            run: Some(run),
            score: Some(score),
            declare: Some(declare),
            veto: Some(veto),
            check: Some(check),
            annotate: Some(annotate),
            option_size: size_of::<OptionDescriptor>(),
            penalty: Some(penalty),
            rank: Some(rank),
        };
        self.keep(vec![descriptor]).items
    }
}

impl Export {
    pub fn new(plugins: Vec<Plugin>) -> Self {
        let mut storage = Storage::default();
        let descriptors = plugins.into_iter().map(|plugin| storage.descriptor(plugin)).collect();
        Self { library: Library { abi_version: ABI_VERSION, plugins: storage.keep(descriptors) }, _storage: storage }
    }

    /// Valid while `self` lives and stays where it is.
    pub fn raw(&self) -> *const Library {
        &self.library
    }
}

/// Runs `work`, and turns a panic into an error, since none may cross the boundary.
#[inline]
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        Err(Error::new(format_args!("it panicked: {}", text.unwrap_or("no message"))))
    })
}

struct Live {
    instance: Instance,
    engine: Engine,
}

/// # Safety
/// `host` is valid.
unsafe fn reported(host: *const Host, work: impl FnOnce() -> Result<()>) -> bool {
    // SAFETY: the caller's promise; the engine copies the text during the call.
    guarded(work).map_err(|error| unsafe { ((*host).fail)(host, error.to_string().as_str().send()) }).is_ok()
}

/// # Safety
/// `host` is valid, and `live` came from `create` on this thread and is not in another call.
unsafe fn with_live(
    host: *const Host,
    live: *mut c_void,
    work: impl FnOnce(&mut Instance, &Engine) -> Result<()>,
) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        let Live { instance, engine } = &mut *live.cast::<Live>();
        reported(host, || work(instance, engine))
    }
}

fn wrong_kind() -> Error {
    Error::new("its factory made another kind of plugin than it declared")
}

fn constraint(instance: &mut Instance) -> Result<&mut dyn Constraint> {
    if let Instance::Constraint(constraint) = instance { Ok(constraint.as_mut()) } else { Err(wrong_kind()) }
}

unsafe extern "C" fn create(host: *const Host, context: *const c_void, live: *mut *mut c_void) -> bool {
    // SAFETY: the context is the plugin that `descriptor` stored, `live` is writable, and the engine keeps the host
    // valid until `destroy`, or until this returns `false`; both disconnect.
    unsafe {
        let engine = Engine::connect(host);
        let created = reported(host, || {
            let instance = ((*context.cast::<Plugin>()).factory)(&engine)?;
            live.write(Box::into_raw(Box::new(Live { instance, engine: engine.clone() })).cast());
            Ok(())
        });
        if !created {
            engine.disconnect();
        }
        created
    }
}

unsafe extern "C" fn destroy(live: *mut c_void) {
    // SAFETY: it came from `create`, and the engine destroys it once.
    let Live { instance, engine } = *unsafe { Box::from_raw(live.cast::<Live>()) };
    // A panic while dropping has nobody left to report to.
    let _ = catch_unwind(AssertUnwindSafe(|| drop(instance)));
    engine.disconnect();
}

unsafe extern "C" fn run(host: *const Host, live: *mut c_void) -> bool {
    // SAFETY: the engine keeps the descriptor's contract.
    unsafe {
        with_live(host, live, |instance, engine| match instance {
            Instance::Strategy(strategy) => strategy.run(engine),
            _ => Err(wrong_kind()),
        })
    }
}

unsafe extern "C" fn score(
    host: *const Host,
    live: *mut c_void,
    nest: Handle,
    batch: Slice<Placement>,
    scores: *mut f64,
) -> bool {
    // SAFETY: the engine keeps the descriptor's contract, and passes one score per candidate.
    unsafe {
        let scores = std::slice::from_raw_parts_mut(scores, batch.count);
        with_live(host, live, |instance, engine| match instance {
            Instance::Criterion(criterion) => criterion.score(&Nest::borrowed(engine, nest), batch.read(), scores),
            _ => Err(wrong_kind()),
        })
    }
}

unsafe extern "C" fn declare(host: *const Host, live: *mut c_void) -> bool {
    // SAFETY: the engine keeps the descriptor's contract.
    unsafe { with_live(host, live, |instance, engine| constraint(instance)?.declare(engine)) }
}

unsafe extern "C" fn veto(
    host: *const Host,
    live: *mut c_void,
    nest: Handle,
    batch: Slice<Placement>,
    allowed: *mut bool,
) -> bool {
    // SAFETY: the engine keeps the descriptor's contract, and passes one flag per candidate.
    unsafe {
        let allowed = std::slice::from_raw_parts_mut(allowed, batch.count);
        with_live(host, live, |instance, engine| {
            constraint(instance)?.veto(&Nest::borrowed(engine, nest), batch.read(), allowed)
        })
    }
}

unsafe extern "C" fn check(host: *const Host, live: *mut c_void, layout: Handle) -> bool {
    // SAFETY: the engine keeps the descriptor's contract.
    unsafe {
        with_live(host, live, |instance, engine| constraint(instance)?.check(engine, &Layout::borrowed(engine, layout)))
    }
}

unsafe extern "C" fn annotate(host: *const Host, live: *mut c_void, layout: Handle) -> bool {
    // SAFETY: the engine keeps the descriptor's contract.
    unsafe {
        with_live(host, live, |instance, engine| match instance {
            Instance::Objective(objective) => objective.annotate(engine, &Layout::borrowed(engine, layout)),
            _ => constraint(instance)?.annotate(engine, &Layout::borrowed(engine, layout)),
        })
    }
}

unsafe extern "C" fn penalty(
    host: *const Host,
    live: *mut c_void,
    nest: Handle,
    batch: Slice<Placement>,
    distances: *mut f64,
) -> bool {
    // SAFETY: the engine keeps the descriptor's contract, and passes one distance per candidate.
    unsafe {
        let distances = std::slice::from_raw_parts_mut(distances, batch.count);
        with_live(host, live, |instance, engine| {
            constraint(instance)?.penalty(&Nest::borrowed(engine, nest), batch.read(), distances)
        })
    }
}

unsafe extern "C" fn rank(host: *const Host, live: *mut c_void, layout: Handle, result: *mut f64) -> bool {
    // SAFETY: the engine keeps the descriptor's contract, and the result is writable.
    unsafe {
        with_live(host, live, |instance, engine| {
            let Instance::Objective(objective) = instance else { return Err(wrong_kind()) };
            objective.rank(engine, &Layout::borrowed(engine, layout)).map(|rank| result.write(rank))
        })
    }
}
