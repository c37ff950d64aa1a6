//! Typed λ-terms, first-order logic and discourse representation structures.
//!
//! A [`Term`] is what a lexicon holds. A [`Machine`] applies terms to each other and reduces the result to a
//! [`Formula`], which prints in any [`Notation`].
//!
//! ```
//! use starling_logic::{Machine, Term};
//!
//! let subject: Term = r"\P. exists x. spokesman(x) & P(x)".parse()?;
//! let verb: Term = r"\y. exists e. lie(e) & agent(e,y)".parse()?;
//! let mut machine = Machine::new();
//! let (subject, verb) = (machine.load(&subject, []), machine.load(&verb, []));
//! let sentence = machine.apply(subject, verb);
//! let formula = machine.formula(sentence, 1000)?.projected();
//! assert_eq!(formula.to_string(), "exists x1.(spokesman(x1) & exists e1.(lie(e1) & agent(e1,x1)))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod caveat;
mod drs;
mod formula;
mod notation;
pub mod number;
pub mod sbn;
mod symbol;
mod term;

pub use caveat::Caveat;
pub use drs::{Condition, DiscourseRelation, Drs, Operand};
pub use formula::{Argument, Atom, Description, Formula, Problem, Sort, Status, Variable};
pub use notation::{Notation, UnknownNotation};
pub use symbol::Symbol;
pub use term::{
    Connective, Handle, Hint, Machine, Origin, Quantifier, ReductionError, SyntaxError, Term, Type, TypeError,
};
