//! What the page may ask for. No path leads to the disk.

use super::arrangement::Verdict;
use super::files::File;
use super::hand::Move;
use super::layers::{self, Role};
use super::planning::Planner;
use super::project::{PipelineChoice, Setup};
use super::state::State;
use super::{Desk, Result, archive, view};
use crate::http::{Request, Response};
use crate::{assets, downloads, pictures};
use hyper::StatusCode;
use marquetry_formats::Diagnostic;
use serde::Deserialize;
use serde_json::{Value, json};
use std::time::Duration;

/// A change that the page asks for.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
enum Action {
    /// Takes in these files, which have been uploaded.
    Add {
        names: Vec<String>,
        purpose: Purpose,
    },
    Remove(String),
    Layer {
        file: String,
        selector: String,
        role: Role,
    },
    Setup(Setup),
    Nest {
        improves: bool,
    },
    Move(Move),
    Lift(usize, usize),
    Lock {
        sheet: Option<usize>,
        index: Option<usize>,
        locked: bool,
    },
    Undo,
    Redo,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Purpose {
    Parts,
    Stock,
    Pipeline,
}

pub(super) fn respond(desk: &Desk, request: &Request) -> Response {
    let response = match request.method.as_str() {
        "GET" => get(desk, request),
        "POST" => post(desk, request),
        _ => Ok(None),
    };
    match response {
        Ok(response) => response.unwrap_or_else(Response::not_found),
        Err(error) => Response::json(&view::diagnostic(&error)).with_status(StatusCode::CONFLICT),
    }
}

fn get(desk: &Desk, request: &Request) -> Result<Option<Response>> {
    let answer = match request.path.as_str() {
        "catalogue" => desk.ask(|state| Ok(view::catalogue(state)))?,
        "state" => desk.ask(|state| Ok(view::state(state)))?,
        "job" => desk.ask(|state| Ok(state.now.prepared.as_ref().map(|it| view::job(state, it)).into()))?,
        "drawing" => {
            let name: String = request.parameter("name").unwrap_or_default();
            desk.ask(move |state| layers::view(state, &name))?
        }
        "working" => {
            let started = |state: &State| Some(state.nesting.as_ref()?.history.run(None)?.0);
            let (probe, started) = desk.ask(move |state| Ok((state.opening.settings.probe.clone(), started(state))))?;
            json!(started.and_then(|started| crate::routes::working(&probe, &started)))
        }
        "search" => search(desk, request)?,
        "download" => return download(desk, request),
        "" => return Ok(assets::find("desk/index.html")),
        path => return Ok(assets::find(path)),
    };
    Ok(Some(Response::json(&answer)))
}

/// Waits for news of the search, away from the state's thread.
fn search(desk: &Desk, request: &Request) -> Result<Value> {
    let Some(history) = desk.ask(|state| Ok(state.nesting.as_ref().map(|nesting| nesting.history.clone())))? else {
        return Ok(Value::Null);
    };
    let after = request.parameter("after");
    let mut news = history.news(after, Duration::from_millis(request.parameter("pause").unwrap_or(0)));
    if let Some((revision, best)) = history.show(1).filter(|(revision, _)| Some(*revision) > after) {
        news["picture"] = json!(pictures::best(revision, &best));
    }
    Ok(news)
}

fn download(desk: &Desk, request: &Request) -> Result<Option<Response>> {
    let format = request.parameter::<String>("format").unwrap_or_default();
    let Some(ending) = downloads::ENDINGS.into_iter().find(|ending| *ending == format) else { return Ok(None) };
    let solution = || desk.ask(|state| state.now.solution());
    let (suffix, contents) = if ending == downloads::ARCHIVE {
        ("job.zip".into(), downloads::zipped(&desk.ask(|state| archive::contents(state))?)?)
    } else if request.parameter("apart") == Some(true) {
        (format!("sheets.{ending}.zip"), downloads::sheet_files(ending, &*solution()?)?)
    } else {
        (format!("nest.{ending}"), downloads::layout_file(ending, &*solution()?)?)
    };
    // The suffix keeps a download from taking the name of the drawing that it was made from.
    let name = desk.ask(|state| Ok(view::name(state)))?.replace(['/', '\\'], "-");
    Ok(Some(Response::download(&format!("{name}-{suffix}"), contents)))
}

fn parse<T: for<'a> Deserialize<'a>>(request: &Request) -> Result<T> {
    serde_json::from_slice(&request.body)
        .map_err(|error| Diagnostic::new(format_args!("this is no request that the page makes: {error}")))
}

fn post(desk: &Desk, request: &Request) -> Result<Option<Response>> {
    let revision: Option<u64> = request.parameter("revision");
    let require_current = move |state: &State| match revision == Some(state.revision) {
        true => Ok(()),
        false => Err(Diagnostic::new("the job was changed in another tab; this one has now caught up")),
    };
    let answer = match request.path.as_str() {
        "upload" => {
            let file = File::uploaded(&request.parameter::<String>("name").unwrap_or_default(), &request.body)?;
            desk.ask(|state| state.arrived.add(file))?.into()
        }
        "stop" => desk.ask(|state| Ok(state.nesting.as_ref().is_some_and(|nesting| nesting.stop())))?.into(),
        "try" => {
            let wanted = parse(request)?;
            desk.ask(move |state| require_current(state).and_then(|()| try_out(state, &wanted)))?
        }
        "do" => {
            let action = parse(request)?;
            let own_desk = desk.clone();
            desk.ask(move |state| {
                require_current(state)?;
                let chosen = act(state, action, own_desk)?;
                Ok(json!({"state": view::state(state), "chosen": chosen}))
            })?
        }
        _ => return Ok(None),
    };
    Ok(Some(Response::json(&answer)))
}

/// Where a move would end, and what would forbid it.
fn try_out(state: &State, wanted: &Move) -> Result<Value> {
    let gate = state.now.ready()?.gate()?;
    let arrangement = state.now.arrangement()?;
    let landing = wanted.work_out(arrangement, gate)?;
    let was_sound = matches!(state.now.layout, Some((_, Ok(Verdict::Passed(_)))));
    Ok(view::landing(&landing, &landing.faults(arrangement, gate)?, &arrangement.job.job, was_sound))
}

/// After a move, returns the sheet and the index at which the part now is.
fn act(state: &mut State, action: Action, desk: Desk) -> Result<Option<(usize, usize)>> {
    match action {
        Action::Add { names, purpose } => add(state, &names, purpose)?,
        Action::Remove(name) => state.change(|project| project.remove_file(&name))?,
        Action::Layer { file, selector, role } => layers::choose(state, &file, &selector, role)?,
        Action::Setup(setup) => state.change(|project| project.setup = setup)?,
        Action::Nest { improves } => state.start_search(improves, desk)?,
        Action::Move(wanted) => {
            let landing = wanted.work_out(state.now.arrangement()?, state.now.ready()?.gate()?)?;
            return state.rearrange(|arrangement| Some(landing.make(arrangement)));
        }
        Action::Lift(sheet, index) => {
            state.now.arrangement()?.placement(sheet, index)?;
            state.rearrange(|arrangement| arrangement.lift(sheet, index))?;
        }
        Action::Lock { sheet, index, locked } => state.rearrange(|it| it.lock(sheet, index, locked))?,
        Action::Undo => state.undo()?,
        Action::Redo => state.redo()?,
    }
    Ok(None)
}

/// A broken file of parts is added, so that its error can be settled. Broken stock or a broken pipeline is refused.
fn add(state: &mut State, names: &[String], purpose: Purpose) -> Result<()> {
    let arrived = std::mem::take(&mut state.arrived);
    let mut project = state.now.project.clone();
    for name in names {
        let file = arrived.iter().find(|file| file.name == *name).cloned();
        let file = file.ok_or_else(|| Diagnostic::new(format!("{name} has not arrived")))?;
        let is_input = project.files.iter().any(|other| other.name == *name && other.is_input);
        match purpose {
            Purpose::Parts => project.files.add(File { is_input: true, ..file })?,
            Purpose::Stock if is_input => {
                return Err(Diagnostic::new(format!("{name} is also the name of a file of parts; rename one of them")));
            }
            Purpose::Stock => {
                project.files.add(file)?;
                project.setup.edits.stock.retain(|entry| entry["file"] != name.as_str());
                project.setup.edits.stock.push(json!({"file": name}));
            }
            Purpose::Pipeline => {
                project.uploaded_pipeline = Some(file);
                project.setup.pipeline = PipelineChoice::Uploaded;
                Planner::new(&state.opening, &project).uploaded()?;
            }
        }
    }
    state.change(|present| *present = project)
}
