//! Linear constraints on the magnitudes of individuals, as atoms that only the writer of SMT-LIB looks into.
//!
//! A constraint's predicate is its text in SMT-LIB, with a place for each argument. Its last argument is its world.

use starling_logic::{Argument, Atom, Formula};

use super::axioms::constant;

/// No word's symbol has capitals.
const MARK: &str = "Constraint ";
const WORLD: &str = "{world}";

/// The functions that constraints use. A plural has a member, and everything takes time: as axioms, those facts would
/// keep the solver from finding models.
pub(super) const DECLARATIONS: &str = "\
    (declare-fun magnitude (U U U) Real)
    (declare-fun others (U U) Int)
    (define-fun size ((x U) (w U)) Int (+ 1 (abs (others x w))))
    (declare-fun beginning (U U) Real)
    (declare-fun span (U U) Real)
    (define-fun ending ((x U) (w U)) Real (+ (beginning x w) (ite (> (span x w) 0.0) (span x w) 1.0)))
";

/// A number that may depend on individuals.
#[derive(Clone, Debug)]
pub(super) enum Term {
    Number(f64),
    /// How many members a plural has.
    Size(Argument),
    /// Where something is on a scale, such as its mass.
    Magnitude(Argument, Argument),
    /// When something begins, and when it ends, in seconds.
    Beginning(Argument),
    Ending(Argument),
    Sum(Vec<Term>),
    Scaled(f64, Box<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

impl Term {
    pub fn magnitude(scale: &str, of: &Argument) -> Term {
        Term::Magnitude(constant(scale), of.clone())
    }

    pub fn times(self, factor: f64) -> Term {
        Term::Scaled(factor, Box::new(self))
    }

    /// The constraint that this term stands in `order` to `other`.
    pub fn is(&self, order: Order, other: &Term) -> Formula {
        let operator = match order {
            Order::Less => "<",
            Order::AtMost => "<=",
            Order::Equal => "=",
            Order::AtLeast => ">=",
            Order::Greater => ">",
        };
        let mut arguments = Vec::new();
        let text = format!("{MARK}({operator} {} {})", self.text(&mut arguments), other.text(&mut arguments));
        Formula::Atom(Atom::new(text.as_str().into(), arguments.into_iter().chain([constant("now")])))
    }

    fn text(&self, arguments: &mut Vec<Argument>) -> String {
        let mut place = |argument: Argument| {
            arguments.push(argument);
            format!("{{{}}}", arguments.len() - 1)
        };
        match self {
            Term::Number(number) => rational(*number),
            Term::Size(plural) => format!("(to_real (size {} {WORLD}))", place(plural.clone())),
            Term::Magnitude(scale, of) => {
                format!("(magnitude {} {} {WORLD})", place(scale.clone()), place(of.clone()))
            }
            Term::Beginning(of) => format!("(beginning {} {WORLD})", place(of.clone())),
            Term::Ending(of) => format!("(ending {} {WORLD})", place(of.clone())),
            Term::Sum(terms) => {
                let terms: Vec<String> = terms.iter().map(|term| term.text(arguments)).collect();
                format!("(+ 0.0 {})", terms.join(" "))
            }
            Term::Scaled(factor, term) => format!("(* {} {})", rational(*factor), term.text(arguments)),
        }
    }
}

impl std::ops::Add for Term {
    type Output = Term;

    fn add(self, other: Term) -> Term {
        Term::Sum(vec![self, other])
    }
}

impl std::ops::Sub for Term {
    type Output = Term;

    fn sub(self, other: Term) -> Term {
        Term::Sum(vec![self, other.times(-1.0)])
    }
}

/// The solver's numbers are exact. Those that no decimal holds, as in 5/9 and 1/3.6, are ninths of one that does.
fn rational(number: f64) -> String {
    let rounded = |number: f64, digits: usize| format!("{number:.digits$e}").parse().unwrap_or(number);
    let decimal = |number: f64| if number.fract() == 0.0 { format!("{number:.1}") } else { number.to_string() };
    let size = number.abs().min(f64::MAX / 10.0);
    let ninths = rounded(size * 9.0, 9);
    let recurs = size.fract() != 0.0 && rounded(size, 9) != size && rounded(ninths, 6) == ninths;
    let text = if recurs { format!("(/ {} 9.0)", decimal(ninths)) } else { decimal(size) };
    if number < 0.0 { format!("(- {text})") } else { text }
}

pub(super) fn is_constraint(atom: &Atom) -> bool {
    atom.predicate.starts_with(MARK)
}

/// A constraint in SMT-LIB, given its arguments in that language.
pub(super) fn constraint_text(atom: &Atom, arguments: &[String]) -> Option<String> {
    let (world, arguments) = arguments.split_last()?;
    let text = atom.predicate.strip_prefix(MARK)?.replace(WORLD, world);
    let fill = |text: String, (place, argument): (usize, &String)| text.replace(&format!("{{{place}}}"), argument);
    Some(arguments.iter().enumerate().fold(text, fill))
}

#[cfg(test)]
mod tests {
    use super::rational;

    #[test]
    fn numbers_are_written_exactly() {
        let numbers = [2.0, -0.0254, 4.5e9, 0.555555555556, 1.0 / 3.6, 1e-7];
        let written = ["2.0", "(- 0.0254)", "4500000000.0", "(/ 5.0 9.0)", "(/ 2.5 9.0)", "0.0000001"];
        assert_eq!(numbers.map(rational), written);
    }
}
