use crate::ledger::Ledger;
use crate::pool::{Message, Pool};
use crate::{Record, Result, Status, Task, VERSION, Venue};
use marquetry_formats::Diagnostic;
use marquetry_runtime::Cancel;
use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

const TICK: Duration = Duration::from_millis(100);

/// What the caller hears while runs are made.
pub enum News<'a> {
    /// A run of an earlier study, found in the record file.
    Recalled(&'a Record),
    Finished(&'a Record),
    Notice(&'a str),
    /// Ten times a second while nothing else happens.
    Tick,
}

/// Makes runs, and remembers them.
pub struct Study {
    venue: Venue,
    /// Opened for the first run that has to be made.
    pool: Option<(Box<dyn Pool>, Receiver<Message>)>,
    ledger: Option<Ledger>,
    known: HashMap<String, Record>,
    /// The keys that the caller has asked for.
    asked: HashSet<String>,
    program: String,
    cancel: Cancel,
}

impl Study {
    /// With `retries`, the runs that `record_file` has as failed or crashed are made again.
    pub fn new(venue: Venue, record_file: Option<&Path>, retries: bool, cancel: Cancel) -> Result<Self> {
        let (ledger, records) = record_file.map(Ledger::open).transpose()?.unzip();
        let records = records.into_iter().flatten().filter(|record| !retries || record.status == Status::Ok);
        let known = records.map(|record| (record.key.clone(), record)).collect();
        // A rebuilt program may search differently under the same version.
        let build =
            crate::launcher::own_file().and_then(std::fs::metadata).map(|file| (file.len(), file.modified().ok()));
        let program = format!("{VERSION} {:?}", build.ok());
        Ok(Self { venue, pool: None, ledger, known, asked: HashSet::new(), program, cancel })
    }

    /// A record for each task, in order. Some are missing only if the study was cancelled.
    pub fn run(&mut self, tasks: &[Task], listener: &mut dyn FnMut(News)) -> Result<Vec<Option<Record>>> {
        let keys: Vec<String> = tasks.iter().map(|task| task.key(&self.program)).collect();
        let mut open = HashSet::new();
        for (id, key) in keys.iter().enumerate().filter(|(_, key)| self.asked.insert(key.to_string())) {
            match self.known.get(key) {
                Some(record) => listener(News::Recalled(record)),
                None if self.cancel.is_cancelled() => {}
                None => {
                    let (pool, _) = match &mut self.pool {
                        Some(opened) => opened,
                        unopened => {
                            let (sender, messages) = mpsc::channel();
                            unopened.insert((self.venue.open(sender)?, messages))
                        }
                    };
                    pool.submit(id, &tasks[id]);
                    open.insert(id);
                }
            }
        }
        while let Some((_, messages)) = self.pool.as_ref().filter(|_| !open.is_empty()) {
            let message = messages.recv_timeout(TICK);
            // A signal that was sent to all our processes must not be recorded as their crash.
            if self.cancel.is_cancelled() {
                self.pool = None;
                break;
            }
            match message {
                Ok(Message::Ended(ending)) if open.remove(&ending.id) => {
                    let record = Record::new(keys[ending.id].clone(), &tasks[ending.id], &ending);
                    self.ledger.iter_mut().try_for_each(|ledger| ledger.append(&record))?;
                    listener(News::Finished(&record));
                    self.known.insert(record.key.clone(), record);
                }
                Ok(Message::Notice(notice)) => listener(News::Notice(&notice)),
                Ok(Message::Broken(cause)) => return Err(Diagnostic::new(cause)),
                Ok(Message::Ended(_)) | Err(RecvTimeoutError::Timeout) => listener(News::Tick),
                Err(RecvTimeoutError::Disconnected) => return Err(Diagnostic::new("the runs have stopped coming")),
            }
        }
        Ok(keys.iter().map(|key| self.known.get(key).cloned()).collect())
    }
}
