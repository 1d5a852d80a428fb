//! Runs as children of this process.

use super::{Ending, Message, Pool, apart};
use crate::worker::ANSWER_FILE;
use crate::{Result, Task, WORKER_COMMAND, cannot, launcher};
use marquetry_runtime::Cancel;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_millis(50);
const STDERR_BYTES: usize = 8192;

pub(super) struct Processes {
    queue: Option<Sender<(usize, Task)>>,
    closing: Cancel,
    keepers: Vec<JoinHandle<()>>,
}

impl Processes {
    pub fn new(count: usize, messages: &Sender<Message>) -> Result<Self> {
        let program = launcher::own_file().map_err(cannot("find this program's own file"))?;
        let (queue, waiting) = mpsc::channel::<(usize, Task)>();
        let (waiting, closing) = (Arc::new(Mutex::new(waiting)), Cancel::default());
        let keeper = |_| {
            let (program, waiting, closing, messages) =
                (program.clone(), waiting.clone(), closing.clone(), messages.clone());
            std::thread::spawn(move || {
                let next = || waiting.lock().ok()?.recv().ok().filter(|_| !closing.is_cancelled());
                while let Some((id, task)) = next() {
                    let broken = |error| Message::Broken(format!("cannot start {}: {error}", program.display()));
                    let _ = messages.send(run(&program, id, &task, &closing).map_or_else(broken, Message::Ended));
                }
            })
        };
        Ok(Self { queue: Some(queue), keepers: (0..count).map(keeper).collect(), closing })
    }
}

impl Pool for Processes {
    fn submit(&mut self, id: usize, task: &Task) {
        self.queue.iter().for_each(|queue| _ = queue.send((id, task.clone())));
    }
}

impl Drop for Processes {
    fn drop(&mut self) {
        self.closing.cancel();
        self.queue = None;
        self.keepers.drain(..).for_each(|keeper| _ = keeper.join());
    }
}

fn run(program: &Path, id: usize, task: &Task, closing: &Cancel) -> io::Result<Ending> {
    let folder = tempfile::Builder::new().prefix("marquetry-run-").tempdir()?;
    let (mut command, (stderr, stderr_writer)) = (launcher::own_command(program), io::pipe()?);
    command.arg(WORKER_COMMAND).current_dir(&folder).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(stderr_writer);
    let mut child = apart(&mut command).spawn()?;
    // It holds the pipe's other end.
    drop(command);
    let (sender, last_words) = mpsc::channel();
    std::thread::spawn(move || sender.send(tail(stderr)));
    // The child lives while this is open. If it cannot be written, the child's ending says why.
    let mut leash = child.stdin.take();
    leash
        .iter_mut()
        .for_each(|stdin| _ = stdin.write_all(format!("{}\n{}\n", task.inputs.line, task.order()).as_bytes()));
    let stderr = loop {
        match last_words.recv_timeout(PATIENCE) {
            Err(RecvTimeoutError::Timeout) if closing.is_cancelled() => {
                child.kill()?;
                break String::new();
            }
            Err(RecvTimeoutError::Timeout) => {}
            received => break received.unwrap_or_default(),
        }
    };
    let code = code(child.wait()?);
    Ok(Ending { id, code, stderr, answer: std::fs::read_to_string(folder.path().join(ANSWER_FILE)).ok() })
}

/// Reads to the end, and keeps the last of it.
fn tail(mut reader: impl Read) -> String {
    let (mut kept, mut chunk) = (Vec::new(), [0; STDERR_BYTES]);
    while let Ok(count @ 1..) = reader.read(&mut chunk) {
        kept.extend(&chunk[..count]);
        kept.drain(..kept.len().saturating_sub(STDERR_BYTES));
    }
    String::from_utf8_lossy(&kept).into_owned()
}

fn code(status: ExitStatus) -> Option<i64> {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return Some(-i64::from(signal));
    }
    status.code().map(|code| code.cast_unsigned().into())
}
