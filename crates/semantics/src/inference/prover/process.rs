//! Running a prover, so that it outlives neither its deadline nor us.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{PoisonError, RwLock};
use std::time::{Duration, Instant};

use super::signals::{self, is_signalled};
use crate::inference::InferenceError;

/// More output than this is not read.
const MAX_OUTPUT: u64 = 16 << 20;
/// The longest that a deadline or a signal goes unnoticed.
const POLL: Duration = Duration::from_millis(20);

/// Whether signals are watched. Each prover then leads a process group, which a terminal's Ctrl-C does not reach.
static IS_WATCHED: AtomicBool = AtomicBool::new(false);
/// Held for reading while a prover or its file exists.
static RUNNING: RwLock<()> = RwLock::new(());

/// What `command` prints when it is given a file of `text`, unless it has to be stopped.
pub(super) fn run(
    command: Command,
    text: &str,
    suffix: &str,
    deadline: Instant,
) -> Result<Option<String>, InferenceError> {
    let running = RUNNING.read().unwrap_or_else(PoisonError::into_inner);
    let output = run_on_file(command, text, suffix, deadline);
    drop(running);
    // A proof that a signal cut short must not be reported as `unknown`.
    while is_signalled() {
        std::thread::park();
    }
    output
}

/// Files, unlike pipes, cannot fill up and block the prover.
fn run_on_file(
    mut command: Command,
    text: &str,
    suffix: &str,
    deadline: Instant,
) -> Result<Option<String>, InferenceError> {
    let temporary = |cause: io::Error| {
        // The crate's own message repeats the folder, with a random name after it.
        let cause = std::fs::read_dir(std::env::temp_dir()).err().unwrap_or(cause);
        InferenceError::Temporary { folder: std::env::temp_dir(), cause }
    };
    let mut input = tempfile::Builder::new().prefix("starling-").suffix(suffix).tempfile().map_err(temporary)?;
    input.write_all(text.as_bytes()).map_err(temporary)?;
    let mut output = tempfile::tempfile().map_err(temporary)?;
    command.arg(input.path()).stdin(File::open(input.path()).map_err(temporary)?);
    command.stdout(output.try_clone().map_err(temporary)?).stderr(output.try_clone().map_err(temporary)?);

    let program = command.get_program().to_string_lossy().into_owned();
    let has_finished = finishes(command, deadline);
    if !has_finished.map_err(|error| InferenceError::Prover { program, cause: error.to_string() })? {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    output.rewind().and_then(|()| output.take(MAX_OUTPUT).read_to_end(&mut bytes)).map_err(temporary)?;
    Ok(Some(String::from_utf8_lossy(&bytes).into_owned()))
}

/// Runs `command`, and kills it at the deadline or on a signal.
fn finishes(mut command: Command, deadline: Instant) -> io::Result<bool> {
    let leads_group = IS_WATCHED.load(Ordering::Relaxed);
    #[cfg(unix)]
    if leads_group {
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
    }
    let (mut child, start) = (command.spawn()?, Instant::now());
    while child.try_wait()?.is_none() {
        if Instant::now() >= deadline || is_signalled() {
            if leads_group {
                signals::kill_group(&child);
            }
            child.kill()?;
            return child.wait().map(|_| false);
        }
        std::thread::sleep((start.elapsed() / 10).clamp(Duration::from_millis(1), POLL));
    }
    Ok(true)
}

/// From now on SIGTERM, SIGINT and SIGHUP end every running prover, with whatever it started, and remove its file,
/// before they end this process. It is for programs that do not handle those signals themselves.
pub fn end_provers_on_signal() -> io::Result<()> {
    if cfg!(not(unix)) || IS_WATCHED.swap(true, Ordering::Relaxed) {
        return Ok(());
    }
    std::thread::Builder::new().spawn(|| {
        while !is_signalled() {
            std::thread::sleep(POLL);
        }
        let _none_running = RUNNING.write();
        signals::die();
    })?;
    signals::catch();
    Ok(())
}
