//! One script, compiled and ready to be called on one thread.

use crate::catalogue::{self, Session};
use crate::sources::Sources;
use crate::watchdog::{Halt, Watchdog};
use crate::{Problem, Source, sandbox};
use marquetry_sdk::Engine;
use rhai::{AST, Caches, Dynamic, EvalAltResult, EvalContext, GlobalRuntimeState, Module, Position, Scope};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

/// A function of the script that the engine calls.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub name: &'static str,
    /// It gets this many of the arguments on offer.
    pub parameters: usize,
    pub position: Position,
}

pub(crate) struct Interpreter {
    rhai: rhai::Engine,
    session: Rc<Session>,
    /// The script itself is last.
    sources: Vec<Arc<Source>>,
    tree: AST,
    state: GlobalRuntimeState,
    caches: Caches,
    scope: Scope<'static>,
    /// What the script keeps from call to call.
    this: Dynamic,
}

/// The modules, by the importing file and the name that it uses.
#[derive(Clone, Default)]
struct Imports(Rc<RefCell<HashMap<[String; 2], Rc<Module>>>>);

impl rhai::ModuleResolver for Imports {
    fn resolve(
        &self,
        _: &rhai::Engine,
        importer: Option<&str>,
        name: &str,
        position: Position,
    ) -> Result<Rc<Module>, Box<EvalAltResult>> {
        let module = self.0.borrow().get(&[importer.unwrap_or_default().into(), name.into()]).cloned();
        module.ok_or_else(|| EvalAltResult::ErrorModuleNotFound(name.into(), position).into())
    }
}

fn connected(session: &Rc<Session>, imports: &Imports) -> rhai::Engine {
    let mut rhai = sandbox::engine();
    catalogue::install(&mut rhai, session);
    let (watched, engine) = (session.clone(), session.engine.clone());
    let log = move |text: &str| engine.iter().for_each(|engine| drop(engine.log(text)));
    rhai.set_module_resolver(imports.clone())
        .on_progress(move |_| watched.watchdog.step(watched.engine.as_ref()).then_some(Dynamic::UNIT))
        .on_print(log.clone())
        .on_debug(move |text, _, _| log(text));
    rhai
}

impl Interpreter {
    /// Runs the top level of every file.
    pub fn new(script: &Sources, engine: Option<&Engine>) -> Result<Self, Problem> {
        let session = Rc::new(Session { engine: engine.cloned(), watchdog: Watchdog::default() });
        let imports = Imports::default();
        let rhai = connected(&session, &imports);
        let sources: Vec<_> = script.files.iter().map(|file| file.source.clone()).collect();
        let (mut modules, mut tree) = (Vec::<Rc<Module>>::new(), AST::empty());
        session.watchdog.begin(false);
        for (index, file) in script.files.iter().enumerate() {
            for (name, imported) in &file.imports {
                imports.0.borrow_mut().insert([file.source.name.clone(), name.clone()], modules[*imported].clone());
            }
            tree = sandbox::compile(&rhai, &file.source)?;
            let module = Module::eval_ast_as_new(Scope::new(), &tree, &rhai);
            let explain = |error| Problem::of_run(error, &sources[..=index], None, session.watchdog.halt());
            modules.push(module.map_err(explain)?.into());
        }
        let mut state = rhai.new_global_runtime_state();
        state.lib.extend(modules.pop());
        let this = Dynamic::from_map(rhai::Map::new());
        Ok(Self { rhai, session, sources, tree, state, caches: Caches::new(), scope: Scope::new(), this })
    }

    /// The script's function of that name, which may leave out parameters from the end.
    pub fn entry(&self, name: &'static str, offered: &[&str]) -> Result<Option<Entry>, Problem> {
        let named = self.tree.iter_fn_def().filter(|function| function.name == name && function.access.is_public());
        let best = named.max_by_key(|function| (function.params.len() <= offered.len(), function.params.len()));
        let Some(function) = best else { return Ok(None) };
        let entry = Entry { name, parameters: function.params.len(), position: function.body.start_position() };
        let misplaced = (function.params.iter().enumerate())
            .any(|(index, written)| offered.iter().position(|name| name == written).is_some_and(|due| due != index));
        if entry.parameters > offered.len() || misplaced {
            let message = format!("the engine calls this as `{name}({})`", offered.join(", "));
            return Err(self.problem(message, Some(entry)).with_help("parameters may be left out from the end only"));
        }
        Ok(Some(entry))
    }

    /// The name, the parameters and the place of each function that the script itself defines.
    pub fn functions(&self) -> Vec<(String, Vec<String>, Position)> {
        let named = self.tree.iter_fn_def().filter(|function| !function.name.contains('$'));
        named
            .map(|function| {
                let parameters = function.params.iter().map(ToString::to_string).collect();
                (function.name.to_string(), parameters, function.body.start_position())
            })
            .collect()
    }

    /// Starts the limits afresh, for one request of the engine.
    pub fn begin(&self, searching: bool) {
        self.session.watchdog.begin(searching);
    }

    pub fn ran_overtime(&self) -> bool {
        self.session.watchdog.halt() == Some(Halt::Overtime)
    }

    /// `argument` makes the argument at an index, and is asked only for those that the function takes.
    pub fn call(&mut self, entry: Entry, mut argument: impl FnMut(usize) -> Dynamic) -> Result<Dynamic, Problem> {
        let [mut first, mut second, mut third] =
            std::array::from_fn(|index| if index < entry.parameters { argument(index) } else { Dynamic::UNIT });
        let arguments = &mut [&mut self.this, &mut first, &mut second, &mut third][..=entry.parameters];
        let mut context = EvalContext::new(&self.rhai, &mut self.state, &mut self.caches, &mut self.scope, None);
        context.call_fn_raw(entry.name, true, true, arguments).or_else(|error| match *error {
            EvalAltResult::Exit(value, _) => Ok(value),
            _ => Err(Problem::of_run(error, &self.sources, Some(entry), self.session.watchdog.halt())),
        })
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.sources[self.sources.len() - 1]
    }

    /// A problem with a function, or with the script as a whole.
    pub fn problem(&self, message: String, entry: Option<Entry>) -> Problem {
        Problem::new(message, self.source(), entry.map_or(Position::NONE, |entry| entry.position))
    }
}
