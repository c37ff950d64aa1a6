//! A Prolog process that runs the solver.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const PROGRAM: &str = concat!(include_str!("solver.pl"), include_str!("geography.pl"));

/// Why no query can be answered. It displays as one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DatabaseError {
    /// The database is unreadable or malformed.
    #[error(transparent)]
    File(#[from] starling_folder::Error),
    /// SWI-Prolog is not installed.
    #[error("`swipl` was not found: install SWI-Prolog (`apt install swi-prolog-core` or `brew install swi-prolog`)")]
    NoProlog,
    /// It does not start, or does not take the database.
    #[error("cannot use `swipl`: {0}")]
    Prolog(String),
}

pub(super) struct Session {
    child: Child,
    /// The lines that it writes. They are read on a thread, so that the wait for one can end.
    replies: Receiver<String>,
}

impl Session {
    /// Starts Prolog, without the user's own start-up file, and gives it the list of `facts`.
    pub fn start(facts: &str, patience: Duration) -> Result<Session, DatabaseError> {
        let failed = |error: io::Error| DatabaseError::Prolog(error.to_string());
        let mut program = tempfile::Builder::new().suffix(".pl").tempfile().map_err(failed)?;
        program.write_all(PROGRAM.as_bytes()).map_err(failed)?;
        let mut command = Command::new("swipl");
        command.args(["-q", "-f", "none", "--no-packs", "-g", "main", "-t", "halt"]).arg(program.path());
        let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let child = spawned.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => DatabaseError::NoProlog,
            _ => failed(error),
        })?;
        let (sender, replies) = channel();
        let mut session = Session { child, replies };
        let lines = session.child.stdout.take().into_iter().flat_map(|output| BufReader::new(output).lines());
        let forward = move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line));
        std::thread::Builder::new().spawn(forward).map_err(failed)?;
        match session.ask(facts, patience) {
            Some(reply) if reply.trim() == "ready" => Ok(session),
            _ => Err(DatabaseError::Prolog("it did not load the database".into())),
        }
    }

    /// Sends a term, and waits for the line that answers it.
    pub fn ask(&mut self, term: &str, patience: Duration) -> Option<String> {
        self.child.stdin.as_mut()?.write_all(format!("{term}.\n").as_bytes()).ok()?;
        self.replies.recv_timeout(patience).ok()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        // Either fails only if the process has ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
