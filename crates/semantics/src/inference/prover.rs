//! Running a theorem prover on a TPTP problem.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use starling_logic::Problem;

use super::InferenceError;

/// Most problems have no proof, and E can search for one for ever. Limiting its work, not only its time, ends those
/// searches early and makes the answers the same on any machine.
const CLAUSES_PER_SECOND: f64 = 600.0;
/// More output than this is not read.
const MAX_OUTPUT: u64 = 16 << 20;

/// A first-order theorem prover that reads TPTP and prints an SZS status.
#[derive(Clone, Debug)]
pub struct Prover {
    program: PathBuf,
    arguments: Vec<String>,
    /// Whether it is E with no flags of the user's, so that it gets ours.
    is_plain_e: bool,
}

impl Prover {
    /// E, found on the search path.
    pub fn e() -> Result<Prover, InferenceError> {
        Self::command("eprover").map_err(|_| InferenceError::NoProver)
    }

    /// A program with its flags, split at spaces; no shell is involved. The problem is in a file whose name is added as
    /// the last argument, and on standard input too.
    pub fn command(command: &str) -> Result<Prover, InferenceError> {
        let words: Vec<&str> =
            if Path::new(command).is_file() { vec![command] } else { command.split_whitespace().collect() };
        let missing = || InferenceError::Prover { program: command.to_owned(), cause: "no such program".to_owned() };
        let (name, arguments) = words.split_first().ok_or_else(missing)?;
        let program = find_program(Path::new(name)).ok_or_else(missing)?;
        let is_plain_e = arguments.is_empty() && program.file_stem().is_some_and(|name| name == "eprover");
        Ok(Prover { program, arguments: arguments.iter().map(|word| (*word).to_owned()).collect(), is_plain_e })
    }

    /// The prover's output if it finds a proof with the work of `effort`, and before `deadline`.
    pub(super) fn prove(
        &self,
        problem: &Problem,
        effort: Duration,
        deadline: Instant,
    ) -> Result<Option<String>, InferenceError> {
        let failure = |cause: String| InferenceError::Prover { program: self.program.display().to_string(), cause };
        let Some(output) = self.run(problem, effort, deadline).map_err(|error| failure(error.to_string()))? else {
            return Ok(None);
        };
        match output.split_once("SZS status").and_then(|(_, rest)| rest.split_whitespace().next()) {
            Some("Theorem" | "Unsatisfiable" | "ContradictoryAxioms") => Ok(Some(output)),
            Some(status) if status.ends_with("Error") => Err(failure(format!("it reported {status}"))),
            Some(_) => Ok(None),
            None => {
                let last = output.lines().rfind(|line| !line.trim().is_empty()).unwrap_or("nothing");
                Err(failure(format!("it printed no SZS status, but: {}", last.chars().take(200).collect::<String>())))
            }
        }
    }

    /// What the prover printed, unless it had to be stopped. Files, unlike pipes, cannot fill up and block it.
    fn run(&self, problem: &Problem, effort: Duration, deadline: Instant) -> io::Result<Option<String>> {
        let mut input = tempfile::Builder::new().prefix("starling-").suffix(".p").tempfile()?;
        input.write_all(problem.to_string().as_bytes())?;
        let mut output = tempfile::tempfile()?;
        let mut command = Command::new(&self.program);
        command.args(&self.arguments);
        if self.is_plain_e {
            let clauses = (effort.as_secs_f64() * CLAUSES_PER_SECOND).clamp(100.0, 1e9) as u64;
            // The CPU limit is for a prover that outlives us.
            let seconds = deadline.saturating_duration_since(Instant::now()).as_secs() + 2;
            command.args(["--auto", "--silent", "--proof-object", "--tptp3-format", "--memory-limit=1024"]);
            command.args([format!("--processed-clauses-limit={clauses}"), format!("--cpu-limit={seconds}")]);
        }
        command.arg(input.path()).stdin(File::open(input.path())?);
        let child = command.stdout(Stdio::from(output.try_clone()?)).stderr(output.try_clone()?).spawn()?;
        if !finishes(child, deadline)? {
            return Ok(None);
        }
        let mut bytes = Vec::new();
        output.rewind()?;
        output.take(MAX_OUTPUT).read_to_end(&mut bytes)?;
        Ok(Some(String::from_utf8_lossy(&bytes).into_owned()))
    }
}

/// Waits for `child`, and kills it at the deadline.
fn finishes(mut child: Child, deadline: Instant) -> io::Result<bool> {
    let start = Instant::now();
    while child.try_wait()?.is_none() {
        if Instant::now() >= deadline {
            child.kill()?;
            return child.wait().map(|_| false);
        }
        std::thread::sleep((start.elapsed() / 10).clamp(Duration::from_millis(1), Duration::from_millis(50)));
    }
    Ok(true)
}

fn find_program(name: &Path) -> Option<PathBuf> {
    if name.components().count() > 1 {
        return name.is_file().then(|| name.to_owned());
    }
    let file = format!("{}{}", name.display(), std::env::consts::EXE_SUFFIX);
    std::env::split_paths(&std::env::var_os("PATH")?).map(|folder| folder.join(&file)).find(|path| path.is_file())
}
