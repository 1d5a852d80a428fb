//! Runs on a Dask cluster, through the Python package `marquetry_dask`. Each side writes a line of JSON per message.
//!
//! Each run is one Dask task, which starts `marquetry run-task` in an empty folder. Inputs that many runs share are
//! sent once. A run that keeps killing its workers is recorded as crashed, and a worker without the right `marquetry`
//! ends the study. Without any workers, the study waits. After Ctrl-C, runs that have begun finish on their workers,
//! but their results are dropped.

use super::{Message, Pool, apart};
use crate::{Result, Task, VERSION, cannot};
use serde_json::json;
use std::collections::HashSet;
use std::io::{BufRead, BufReader, Read, Seek, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};

const ADVICE: &str = "`--cluster` needs a Python with Dask and Marquetry's package: in Marquetry's folder, \
                      `pip install \".[cluster]\"`, or without Rust `pip install ./python`. \
                      MARQUETRY_PYTHON names the interpreter";
/// How long the bridge may take to withdraw the runs that wait.
const FAREWELL: Duration = Duration::from_secs(5);

pub(super) struct Bridge {
    child: Child,
    requests: Option<Sender<String>>,
    /// The inputs that the cluster has.
    sent: HashSet<String>,
}

impl Bridge {
    pub fn new(address: &str, messages: Sender<Message>) -> Result<Self> {
        let python = crate::launcher::python();
        let log = tempfile::tempfile().and_then(|log| Ok((log.try_clone()?, log)));
        let (stderr, mut log) = log.map_err(cannot("make a temporary file"))?;
        let mut command = Command::new(&python);
        // With -P, no module is taken from the folder that the user happens to be in.
        command.args(["-P", "-m", "marquetry_dask", "--", address, VERSION]);
        let child = apart(&mut command).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(stderr).spawn();
        let mut child = child.map_err(|error| cannot(format!("start {}", python.display()))(error).help(ADVICE))?;
        let (mut stdin, stdout) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        // A thread writes, so that Ctrl-C is heard while the bridge is not yet reading.
        let (requests, unsent) = mpsc::channel::<String>();
        std::thread::spawn(move || unsent.iter().try_for_each(|line| stdin.write_all(line.as_bytes())));
        std::thread::spawn(move || {
            let lines = BufReader::new(stdout).lines().map_while(|line| line.ok());
            lines.filter_map(|line| serde_json::from_str(&line).ok()).for_each(|message| _ = messages.send(message));
            let mut complaint = String::new();
            let _ = log.rewind().and_then(|()| log.read_to_string(&mut complaint));
            let cause = complaint.trim().lines().last().unwrap_or("it gave no reason");
            let advice = if cause.contains("No module named") { format!("\n{ADVICE}") } else { String::new() };
            let _ = messages.send(Message::Broken(format!("the link to the cluster has ended: {cause}{advice}")));
        });
        Ok(Self { child, requests: Some(requests), sent: HashSet::new() })
    }
}

impl Pool for Bridge {
    fn submit(&mut self, id: usize, task: &Task) {
        let name = &task.inputs.fingerprint;
        let inputs = self.sent.insert(name.clone()).then_some(&task.inputs.line);
        let request = json!({"id": id, "name": name, "inputs": inputs, "order": task.order()});
        self.requests.iter().for_each(|requests| _ = requests.send(format!("{request}\n")));
    }
}

impl Drop for Bridge {
    fn drop(&mut self) {
        self.requests = None;
        let start = Instant::now();
        while matches!(self.child.try_wait(), Ok(None)) && start.elapsed() < FAREWELL {
            std::thread::sleep(Duration::from_millis(10));
        }
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
