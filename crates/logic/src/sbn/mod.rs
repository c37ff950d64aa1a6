//! The Simplified Box Notation (SBN) of the Parallel Meaning Bank's release 5: a DRS without variables.
//!
//! Each concept is a referent, and its roles point at other concepts by counting: `-1` is the one before. A discourse
//! relation opens a new box, and points back at an earlier one.
//!
//! ```
//! use starling_logic::sbn::{Sbn, Target};
//!
//! let sbn: Sbn = r#"female.n.02 Name "Ada" NEGATION <1 sing.v.01 Agent -1"#.parse()?;
//! let sing = &sbn.concepts()[1];
//! assert_eq!((&*sing.lemma, sing.home), ("sing", 1));
//! assert_eq!(sing.roles[0].target, Target::Concept(0));
//! # Ok::<(), starling_logic::sbn::SbnError>(())
//! ```

mod builder;
mod drs;
mod labels;
mod read;

use std::fmt;

pub use builder::Builder;
pub use labels::{is_relation, is_role, split_concept};

use crate::Symbol;

/// A meaning in SBN. It is made by `parse`, by a [`Builder`] or from a [`Drs`](crate::Drs), and displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sbn {
    /// Never empty.
    boxes: Vec<Option<Relation>>,
    /// Those of a box come after those of the boxes before it.
    concepts: Vec<Concept>,
}

/// A referent with its WordNet sense and its roles.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Concept {
    /// Such as `ice_cream`.
    pub lemma: Symbol,
    /// Such as `n.01`.
    pub sense: Symbol,
    /// The place of its box among [`Sbn::boxes`].
    pub home: usize,
    /// The roles and comparison operators that it is the first argument of.
    pub roles: Vec<Role>,
}

/// A role such as `Agent`, or a comparison operator such as `EQU`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Role {
    /// Its name.
    pub name: Symbol,
    /// Its second argument.
    pub target: Target,
}

/// What a [`Role`] points at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// The concept at this place.
    Concept(usize),
    /// The box at this place.
    Box(usize),
    /// A constant that is written in double quotes, without them.
    Name(Symbol),
    /// Any other constant: `now`, `3`, `?`.
    Constant(Symbol),
}

/// The discourse relation that opens a box.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relation {
    /// Such as `NEGATION`.
    pub name: Symbol,
    /// The place of the box that it starts from.
    pub outer: usize,
}

/// Why a text is not well-formed SBN.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct SbnError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

impl Sbn {
    /// The main box, which no relation opens.
    pub const MAIN: usize = 0;

    /// The concepts, in order.
    pub fn concepts(&self) -> &[Concept] {
        &self.concepts
    }

    /// The relation that opens each box. The main box has none, and nor has one that is only the target of a role.
    pub fn boxes(&self) -> &[Option<Relation>] {
        &self.boxes
    }

    /// What keeps the PMB's scorer from making a graph of it, if anything: a cycle, or a number that reads as an index.
    pub fn fault(&self) -> Option<String> {
        for role in self.concepts.iter().flat_map(|concept| &concept.roles) {
            if let Target::Constant(text) = &role.target
                && labels::looks_like_index(text)
            {
                return Some(format!("`{} {text}` points at no concept", role.name));
            }
        }
        self.has_cycle().then(|| "the roles form a cycle".to_owned())
    }

    /// The first role, operator or discourse relation that the PMB does not have.
    pub fn unknown_label(&self) -> Option<&Symbol> {
        let mut roles = self.concepts.iter().flat_map(|concept| &concept.roles).map(|role| &role.name);
        let mut relations = self.boxes.iter().flatten().map(|relation| &relation.name);
        roles.find(|name| !is_role(name)).or_else(|| relations.find(|name| !is_relation(name)))
    }

    /// Takes away the nodes that nothing points at, for as long as there are any. The boxes come first among the nodes.
    fn has_cycle(&self) -> bool {
        let first_concept = self.boxes.len();
        let mut successors = vec![Vec::new(); first_concept + self.concepts.len()];
        for (inner, relation) in self.boxes.iter().enumerate() {
            relation.iter().for_each(|relation| successors[relation.outer].push(inner));
        }
        for (node, concept) in (first_concept..).zip(&self.concepts) {
            successors[concept.home].push(node);
            for role in &concept.roles {
                match role.target {
                    Target::Concept(other) => successors[node].push(first_concept + other),
                    Target::Box(inner) => successors[node].push(inner),
                    Target::Name(_) | Target::Constant(_) => {}
                }
            }
        }
        let mut in_degrees = vec![0; successors.len()];
        successors.iter().flatten().for_each(|&node| in_degrees[node] += 1);
        let mut free: Vec<usize> = (0..successors.len()).filter(|&node| in_degrees[node] == 0).collect();
        while let Some(node) = free.pop() {
            for &next in &successors[node] {
                in_degrees[next] -= 1;
                free.extend((in_degrees[next] == 0).then_some(next));
            }
        }
        in_degrees.iter().any(|&degree| degree > 0)
    }
}

impl fmt::Display for Sbn {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let box_index = |from: usize, to: usize| format!("{}{}", if to > from { '>' } else { '<' }, from.abs_diff(to));
        let mut tokens: Vec<String> = Vec::new();
        let mut concepts = self.concepts.iter().enumerate().peekable();
        for (home, relation) in self.boxes.iter().enumerate() {
            match relation {
                Some(Relation { name, outer }) => tokens.push(format!("{name} {}", box_index(home, *outer))),
                None if home == Sbn::MAIN => {}
                None => tokens.push("CONTINUATION <0".to_owned()),
            }
            while let Some((place, concept)) = concepts.next_if(|(_, concept)| concept.home == home) {
                tokens.push(format!("{}.{}", concept.lemma, concept.sense));
                for Role { name, target } in &concept.roles {
                    tokens.push(match target {
                        Target::Concept(other) => format!("{name} {:+}", *other as isize - place as isize),
                        Target::Box(other) => format!("{name} {}", box_index(home, *other)),
                        Target::Name(text) => format!("{name} \"{text}\""),
                        Target::Constant(text) => format!("{name} {text}"),
                    });
                }
            }
        }
        formatter.write_str(&tokens.join(" "))
    }
}
