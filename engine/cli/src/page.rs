//! `--ui`: the live page.

use crate::watch::{Files, Reporter};
use crate::{Result, Verdict, solve, terminal};
use marquetry_live::{Page, Subject, effort_flags};
use marquetry_runtime::watch::{Ending, Event, Remote, Watch};
use marquetry_runtime::{Registry, Settings};
use std::sync::Arc;

#[derive(clap::Args, Clone)]
#[group(skip)]
#[command(next_help_heading = "Live page")]
pub struct Arguments {
    /// Show the search in a browser, until Ctrl-C
    #[arg(long)]
    pub ui: bool,
    /// The page's port on 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N", requires = "ui")]
    port: Option<u16>,
}

impl Arguments {
    /// Serves the page if it is wanted, and prints its address.
    pub fn open(&self, arguments: &solve::Arguments, settings: &Settings, remote: Remote) -> Result<Option<Page>> {
        if !self.ui {
            return Ok(None);
        }
        let subject = Subject {
            remote,
            probe: settings.probe.clone(),
            pipeline_file: arguments.pipeline.pipeline.clone().filter(|path| path.is_file()),
            effort: effort_flags(settings),
        };
        let page = Page::open(self.port.unwrap_or(0), subject)?;
        terminal::aside(format_args!("the live page is at {}", page.address()));
        Ok(Some(page))
    }
}

/// `solve --ui`: a watch that runs again only on the page's command. It ends as its last run did.
pub fn solve(registry: &Registry, arguments: &solve::Arguments, flags: &Arguments) -> Result<Verdict> {
    let settings = arguments.effort.settings();
    solve::cancel_on_interrupt(settings.cancel.clone());
    let files = Files { registry: registry.clone(), arguments: arguments.clone() };
    let watch = Watch::new(Arc::new(files), settings.clone(), false).ignoring_files();
    let page = flags.open(arguments, &settings, watch.remote())?;
    let (mut verdict, mut has_started) = (Ok(Verdict::Wanting), false);
    let mut reporter = Reporter::new(arguments);
    watch.run(&mut |event| {
        page.iter().for_each(|page| page.hear(&event));
        match &event {
            // Bad input ends a solve, as it does without the page.
            Event::Refused(error) if !has_started => {
                verdict = Err(error.clone());
                return settings.cancel.cancel();
            }
            Event::Started(_) => has_started = true,
            Event::Ended(ended) => {
                verdict = match (&ended.ending, &ended.solution) {
                    (Ending::Failed(error), _) => Err(error.clone()),
                    (_, Some(solution)) => Ok(Verdict::of(solution)),
                    _ => Ok(Verdict::Wanting),
                }
            }
            _ => {}
        }
        reporter.hear(&event);
    })?;
    verdict
}
