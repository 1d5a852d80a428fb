//! The live page: it shows the runs of a watch in a browser, and sends it commands.
//!
//! The search never waits for it. Events only change a [`History`]; JSON and downloads are made on the server's
//! threads, and only when a page asks.

mod downloads;
mod history;
mod http;
mod pictures;
mod routes;

use history::History;
use marquetry_formats::Diagnostic;
use marquetry_runtime::Probe;
use marquetry_runtime::watch::{Event, Remote};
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
        let address = http::serve(port, move |request| served.respond(request));
        let refusal = |error| Diagnostic::new(format_args!("cannot serve the page on port {port}: {error}"));
        Ok(Self { site, address: address.map_err(refusal)? })
    }

    /// With the token.
    pub fn address(&self) -> &str {
        &self.address
    }

    pub fn hear(&self, event: &Event) {
        self.site.history.hear(event);
    }
}
