//! The relations of the working tree.

/// A relation of Universal Dependencies, under its own name, or one that restructuring brings in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Root,
    Nsubj,
    Csubj,
    /// The subject of a copula whose predicate is a clause.
    Outer,
    Expl,
    Obj,
    Iobj,
    Ccomp,
    Xcomp,
    Obl,
    Agent,
    /// A noun phrase that modifies without a preposition.
    Unmarked,
    Advmod,
    Advcl,
    Aux,
    Cop,
    Mark,
    Case,
    Det,
    Predet,
    Poss,
    Amod,
    Nummod,
    Compound,
    Flat,
    Fixed,
    Particle,
    Nmod,
    Acl,
    Relcl,
    Appos,
    Conj,
    Cc,
    Preconj,
    /// Also `list`.
    Parataxis,
    /// Also `vocative` and `dislocated`.
    Discourse,
    Reparandum,
    Orphan,
    Punct,
    Dep,
    /// What a function word takes, once it is the head.
    Complement,
    /// What a copula takes, once it is the head.
    Predicate,
    /// A wh-phrase that takes the rest of its clause as its argument.
    Operator,
    /// What a relative pronoun brings along: the *in* of *in which*.
    Piped,
    /// A report, set off by a comma, whose gap is the clause that it interrupts.
    Interpolation,
    /// An argument that follows a coordination and fills a gap in each conjunct.
    Shared,
    /// An object that stands before the subject, with no wh-word to mark it.
    Topic,
    /// The first phrase of a conjunct that lacks its verb.
    FirstRemnant,
    /// A later one.
    Remnant,
}

use Relation::*;

impl Relation {
    pub fn from_label(label: &str) -> Relation {
        match label.split_once(':').unwrap_or((label, "")) {
            ("root", _) => Root,
            ("nsubj" | "csubj", "outer") => Outer,
            ("nsubj", _) => Nsubj,
            ("csubj", _) => Csubj,
            ("expl", _) => Expl,
            ("obj", _) => Obj,
            ("iobj", _) => Iobj,
            ("ccomp", _) => Ccomp,
            ("xcomp", _) => Xcomp,
            ("obl", "agent") => Agent,
            ("obl" | "nmod", "unmarked" | "tmod" | "npmod") => Unmarked,
            ("obl", _) => Obl,
            ("acl" | "advcl", "relcl") => Relcl,
            ("advmod", _) => Advmod,
            ("advcl", _) => Advcl,
            ("aux", _) => Aux,
            ("cop", _) => Cop,
            ("mark", _) => Mark,
            ("case", _) => Case,
            ("det", "predet") => Predet,
            ("det", _) => Det,
            ("nmod", "poss") => Poss,
            ("amod", _) => Amod,
            ("nummod", _) => Nummod,
            ("compound", "prt") => Particle,
            ("compound", _) | ("nmod", "desc") => Compound,
            ("flat", _) => Flat,
            ("fixed", _) => Fixed,
            ("nmod", _) => Nmod,
            ("acl", _) => Acl,
            ("appos", _) => Appos,
            ("conj", _) => Conj,
            ("cc", "preconj") => Preconj,
            ("cc", _) => Cc,
            ("parataxis" | "list", _) => Parataxis,
            ("discourse" | "vocative" | "dislocated", _) => Discourse,
            ("reparandum", _) => Reparandum,
            ("orphan", _) => Orphan,
            ("punct", _) => Punct,
            _ => Dep,
        }
    }

    pub fn is_subject(self) -> bool {
        matches!(self, Nsubj | Csubj | Outer | Expl)
    }

    /// Whether the head's category always has a slot for such a dependent, other than the subject's.
    pub fn is_complement(self) -> bool {
        matches!(self, Obj | Iobj | Ccomp | Xcomp | Complement | Predicate)
    }

    /// Whether such a dependent sits between a noun and its determiner.
    pub fn is_attribute(self) -> bool {
        matches!(self, Amod | Compound | Nummod)
    }
}
