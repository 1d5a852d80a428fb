//! The pages in a browser. The live [`Page`] shows the runs of a watch and sends it commands; on that of
//! [`open_desk`] a job is set up, nested and adjusted.
//!
//! A search never waits for either. Events only change a `History`; JSON and downloads are made on the server's
//! threads, and only when a page asks.

mod assets;
mod desk;
mod downloads;
mod history;
mod http;
mod pictures;
mod routes;

pub use desk::{Opening, open_desk};

use history::History;
use marquetry_formats::Diagnostic;
use marquetry_runtime::watch::{Event, Remote};
use marquetry_runtime::{Probe, Settings};
use routes::Site;
use std::path::PathBuf;
use std::sync::Arc;

/// Serves until the process ends.
pub struct Page {
    site: Arc<Site>,
    address: String,
}

/// What the page has to know of the watch that it shows.
pub struct Subject {
    pub remote: Remote,
    pub probe: Probe,
    /// The file that the pipeline's paths are relative to.
    pub pipeline_file: Option<PathBuf>,
    /// The flags that set each run's budget and threads.
    pub effort: String,
}

impl Page {
    /// Listens on the loopback address. With port 0 the system picks one.
    pub fn open(port: u16, subject: Subject) -> Result<Self, Diagnostic> {
        let site = Arc::new(Site { subject, history: History::default() });
        let served = site.clone();
        let address = http::serve(port, move |request| served.respond(request))?;
        Ok(Self { site, address })
    }

    /// With the token.
    pub fn address(&self) -> &str {
        &self.address
    }

    pub fn hear(&self, event: &Event) {
        self.site.history.hear(event);
    }
}

/// The flags that give a run the budget and the threads of these settings.
pub fn effort_flags(settings: &Settings) -> String {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let flags = [
        settings.budget.time.map(|time| format!("--time {}s", time.as_secs_f64())),
        settings.budget.iterations.map(|count| format!("--iterations {count}")),
        Some(format!("--threads {}", if settings.threads == 0 { cores } else { settings.threads })),
    ];
    Vec::from_iter(flags.into_iter().flatten()).join(" ")
}
