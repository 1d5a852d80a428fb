//! What the page may ask for. No path leads to the disk.

use crate::history::History;
use crate::http::{Request, Response};
use crate::{Subject, downloads, pictures};
use marquetry_runtime::watch::Command;
use serde_json::{Value, json};
use std::sync::Arc;
use std::time::Duration;

const SCRIPT: &str = "text/javascript; charset=utf-8";
const ASSETS: [(&str, &str, &str); 8] = [
    ("", "text/html; charset=utf-8", include_str!("../page/index.html")),
    ("style.css", "text/css; charset=utf-8", include_str!("../page/style.css")),
    ("main.js", SCRIPT, include_str!("../page/main.js")),
    ("common.js", SCRIPT, include_str!("../page/common.js")),
    ("chart.js", SCRIPT, include_str!("../page/chart.js")),
    ("drawing.js", SCRIPT, include_str!("../page/drawing.js")),
    ("pane.js", SCRIPT, include_str!("../page/pane.js")),
    ("runs.js", SCRIPT, include_str!("../page/runs.js")),
];
/// How long to wait for a worker to end its sweep.
const SAMPLING: Duration = Duration::from_millis(500);

pub(crate) struct Site {
    pub subject: Subject,
    pub history: History,
}

impl Site {
    pub fn respond(&self, request: &Request) -> Response {
        let response = match request.method {
            "GET" => self.get(request),
            "POST" => self.post(request),
            _ => None,
        };
        response.unwrap_or_else(|| Response::refusal("404 Not Found", "There is no such thing here."))
    }

    fn get(&self, request: &Request) -> Option<Response> {
        let (history, number) = (&self.history, request.parameter("run"));
        Some(match request.path {
            "news" => {
                let pause = Duration::from_millis(request.parameter("pause").unwrap_or(0));
                Response::json(&history.news(request.parameter("after"), pause))
            }
            "formats" => Response::json(&downloads::ENDINGS),
            "shapes" => Response::json(&pictures::shapes(&*history.run(number)?.1?)),
            "layout" => {
                history.show(number?).map(|(revision, best)| Response::json(&pictures::best(revision, &best)))?
            }
            "working" => {
                let (started, _) = history.run(number)?;
                // A run that has been overtaken may answer last.
                let sample = self.subject.probe.sample(SAMPLING).filter(|it| Arc::ptr_eq(&it.job, &started.job));
                Response::json(&sample.as_ref().map(pictures::working))
            }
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
                    Err(error) => Response::refusal("409 Conflict", error.to_string()),
                }
            }
            path => ASSETS.iter().find(|asset| asset.0 == path).map(|&(_, kind, text)| Response::new(kind, text))?,
        })
    }

    fn post(&self, request: &Request) -> Option<Response> {
        let command = match request.path {
            "stop" => Command::Stop,
            "rerun" => Command::Rerun,
            "new-seed" => Command::Seed(self.history.run(None).map_or(1, |(last, _)| last.seed.wrapping_add(1))),
            _ => return None,
        };
        Some(Response::json(&self.subject.remote.send(command)))
    }
}
