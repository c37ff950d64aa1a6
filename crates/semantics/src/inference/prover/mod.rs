//! Finding theorem provers, and choosing one for a problem.

mod outcome;
mod process;
mod signals;
mod smtlib;
mod tptp;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use starling_logic::Formula;

use super::InferenceError;
use super::arithmetic::is_constraint;
pub(super) use outcome::Outcome;
pub use process::end_provers_on_signal;

/// Most problems have no proof, and a prover can search for one for ever. Limiting its work, not only its time, ends
/// those searches early and makes the answers the same on any machine.
const E_CLAUSES_PER_SECOND: f64 = 600.0;
const Z3_STEPS_PER_SECOND: f64 = 200_000.0;
/// With more atoms than this a problem is mostly facts, on which Z3 is quicker than E.
const MANY_ATOMS: usize = 120;

/// One theorem prover, or those that are installed.
#[derive(Clone, Debug)]
pub struct Prover {
    /// In the order in which they are tried on a small problem.
    programs: Vec<Program>,
}

#[derive(Clone, Debug)]
struct Program {
    path: PathBuf,
    arguments: Vec<String>,
    kind: Kind,
}

/// E and Z3 get our flags, unless the user gave any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    E,
    Z3,
    Other,
}

impl Prover {
    /// E and Z3, or whichever of them is found on the search path or beside this program.
    pub fn installed() -> Result<Prover, InferenceError> {
        Self::installed_with(None)
    }

    /// The same as [`installed`](Self::installed), with Z3 at this path if it is found nowhere else.
    pub fn installed_with(z3: Option<&Path>) -> Result<Prover, InferenceError> {
        let find = |name: &str| find_program(Path::new(name));
        let paths = [find("eprover"), find("z3").or_else(|| find_program(z3?))];
        let programs: Vec<Program> = paths.into_iter().flatten().map(|path| Program::new(path, &[])).collect();
        if programs.is_empty() { Err(InferenceError::NoProver) } else { Ok(Prover { programs }) }
    }

    /// E alone.
    pub fn e() -> Result<Prover, InferenceError> {
        Self::command("eprover").map_err(|_| InferenceError::NoProver)
    }

    /// A program with its flags, split at spaces; no shell is involved. The problem is in a file whose name is added as
    /// the last argument, and on standard input too. It is in untyped TPTP, but `z3` with no flags gets SMT-LIB.
    pub fn command(command: &str) -> Result<Prover, InferenceError> {
        let words: Vec<&str> =
            if Path::new(command).is_file() { vec![command] } else { command.split_whitespace().collect() };
        let missing = || InferenceError::Prover { program: command.to_owned(), cause: "no such program".to_owned() };
        let (name, arguments) = words.split_first().ok_or_else(missing)?;
        let path = find_program(Path::new(name)).ok_or_else(missing)?;
        Ok(Prover { programs: vec![Program::new(path, arguments)] })
    }

    /// Whether it can reason with numbers.
    pub fn knows_arithmetic(&self) -> bool {
        self.programs.iter().any(|program| program.kind == Kind::Z3)
    }

    /// Tries to refute `formulas`, with the work of `effort` from each program, and before `deadline`.
    /// If the last is the denial of a conjecture, a prover of TPTP is told so.
    pub(super) fn refute(
        &self,
        formulas: &[&Formula],
        effort: Duration,
        deadline: Instant,
    ) -> Result<Outcome, InferenceError> {
        let atoms = || formulas.iter().flat_map(|formula| formula.atoms());
        let mut programs: Vec<&Program> = self.programs.iter().collect();
        if atoms().any(is_constraint) {
            programs.retain(|program| program.kind == Kind::Z3);
        } else if atoms().count() > MANY_ATOMS {
            programs.sort_by_key(|program| program.kind != Kind::Z3);
        }
        let mut outcome = Outcome::GaveUp;
        for program in programs {
            match program.refute(formulas, effort, deadline.min(Instant::now() + effort))? {
                Outcome::GaveUp => {}
                Outcome::TimedOut => outcome = Outcome::TimedOut,
                settled => return Ok(settled),
            }
        }
        Ok(outcome)
    }
}

impl Program {
    fn new(path: PathBuf, arguments: &[&str]) -> Self {
        let kind = match path.file_stem().and_then(|name| name.to_str()).filter(|_| arguments.is_empty()) {
            Some("eprover") => Kind::E,
            Some("z3") => Kind::Z3,
            _ => Kind::Other,
        };
        Program { path, arguments: arguments.iter().map(|word| (*word).to_owned()).collect(), kind }
    }

    fn refute(&self, formulas: &[&Formula], effort: Duration, deadline: Instant) -> Result<Outcome, InferenceError> {
        let Some(left) = deadline.checked_duration_since(Instant::now()) else { return Ok(Outcome::TimedOut) };
        // The provers' own time limits are for when we are killed.
        let seconds = left.as_secs() + 2;
        let work = |per_second: f64| (effort.as_secs_f64() * per_second).clamp(per_second / 2.0, 1e9) as u64;
        let mut command = Command::new(&self.path);
        command.args(&self.arguments);
        match self.kind {
            Kind::E => command
                .args(["--auto", "--silent", "--proof-object", "--tptp3-format", "--memory-limit=1024"])
                .arg(format!("--processed-clauses-limit={}", work(E_CLAUSES_PER_SECOND)))
                .arg(format!("--cpu-limit={seconds}")),
            Kind::Z3 => command
                .args(["-smt2", "-memory:1024"])
                .args([format!("-T:{seconds}"), format!("rlimit={}", work(Z3_STEPS_PER_SECOND))]),
            Kind::Other => &mut command,
        };
        let is_smt = self.kind == Kind::Z3;
        let (text, suffix) = if is_smt { (smtlib::write(formulas), ".smt2") } else { (tptp::write(formulas), ".p") };
        let Some(output) = process::run(command, &text, suffix, deadline)? else { return Ok(Outcome::TimedOut) };
        let outcome = if is_smt { smtlib::read(&output, formulas.len()) } else { tptp::read(&output, formulas.len()) };
        outcome.map_err(|cause| InferenceError::Prover { program: self.path.display().to_string(), cause })
    }
}

fn find_program(name: &Path) -> Option<PathBuf> {
    if name.components().count() > 1 {
        return name.is_file().then(|| name.to_owned());
    }
    let file = format!("{}{}", name.display(), std::env::consts::EXE_SUFFIX);
    let search_path = std::env::var_os("PATH").unwrap_or_default();
    // `pip` puts Z3 beside the interpreter, in an environment that need not be active.
    let own = std::env::args_os().next().map(PathBuf::from).filter(|own| own.components().count() > 1);
    let folders = std::env::split_paths(&search_path).chain(own.and_then(|own| Some(own.parent()?.to_owned())));
    folders.map(|folder| folder.join(&file)).find(|path| path.is_file())
}
