//! What the page may ask for. No path leads to the disk.

use crate::history::History;
use crate::http::{Request, Response};
use crate::{Subject, assets, downloads, pictures};
use marquetry_runtime::Probe;
use marquetry_runtime::watch::{Command, Started};
use serde_json::{Value, json};
use std::sync::Arc;
use std::time::Duration;

/// How long to wait for a worker to end its sweep.
const SAMPLING: Duration = Duration::from_millis(500);

/// What the overlap search of a run is separating at present, if anything.
pub(crate) fn working(probe: &Probe, started: &Started) -> Option<pictures::Picture> {
    // A run that has been overtaken may answer last.
    probe.sample(SAMPLING).filter(|sample| Arc::ptr_eq(&sample.job, &started.job)).as_ref().map(pictures::working)
}

pub(crate) struct Site {
    pub subject: Subject,
    pub history: History,
}

impl Site {
    pub fn respond(&self, request: &Request) -> Response {
        let response = match request.method.as_str() {
            "GET" => self.get(request),
            "POST" => self.post(request),
            _ => None,
        };
        response.unwrap_or_else(Response::not_found)
    }

    fn get(&self, request: &Request) -> Option<Response> {
        let (history, number) = (&self.history, request.parameter("run"));
        Some(match request.path.as_str() {
            "news" => {
                let pause = Duration::from_millis(request.parameter("pause").unwrap_or(0));
                Response::json(&history.news(request.parameter("after"), pause))
            }
            "formats" => Response::json(&downloads::ENDINGS),
            "shapes" => history.run(number)?.1.map(|best| Response::json(&pictures::shapes(&best.job, &best.rules)))?,
            "layout" => {
                history.show(number?).map(|(revision, best)| Response::json(&pictures::best(revision, &best)))?
            }
            "working" => Response::json(&working(&self.subject.probe, &history.run(number)?.0)),
            "regions" => {
                let [sheet, part, lifted, turn] =
                    ["sheet", "part", "index", "turn"].map(|name| request.parameter(name));
                let regions = history.shown(request.parameter("layout")?)?.regions(sheet?, part?, lifted, turn)?;
                Response::json(&pictures::regions(&regions))
            }
            "sources" => {
                let (started, _) = history.run(number)?;
                let texts = started.texts.iter().map(|(path, text)| json!([path.display().to_string(), text]));
                Response::json(
                    &[json!(["The pipeline as it ran", started.pipeline])].into_iter().chain(texts).collect::<Value>(),
                )
            }
            "download" => {
                let (wanted, (started, solution)) = (request.parameter::<String>("format")?, history.run(number)?);
                let ending = downloads::ENDINGS.into_iter().find(|ending| *ending == wanted)?;
                match downloads::file(ending, &self.subject, &started, solution.as_deref()) {
                    Ok(contents) => Response::download(&format!("run-{}.{ending}", started.number), contents),
                    Err(error) => error.into(),
                }
            }
            "" => assets::find("index.html")?,
            path => assets::find(path)?,
        })
    }

    fn post(&self, request: &Request) -> Option<Response> {
        let command = match request.path.as_str() {
            "stop" => Command::Stop,
            "rerun" => Command::Rerun,
            "new-seed" => Command::Seed(self.history.run(None).map_or(1, |(last, _)| last.seed.wrapping_add(1))),
            _ => return None,
        };
        Some(Response::json(&self.subject.remote.send(command)))
    }
}
