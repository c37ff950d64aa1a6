//! What a discourse knows of a referent.

use starling_logic::{Argument, Status, Symbol, Variable};

use super::agreement::Agreement;

/// A referent, with what is known of it from the phrase that introduced it.
#[derive(Clone, Debug)]
pub(crate) struct Antecedent {
    pub referent: Variable,
    pub status: Status,
    /// Its noun or name, or the predicate of its pronoun.
    pub head: Symbol,
    /// Each predicate in its description, with the referent from outside that it relates to, if any.
    pub description: Vec<(Symbol, Option<Argument>)>,
    pub(super) agreement: Agreement,
    /// The sentence that last mentioned it.
    pub(super) sentence: usize,
    /// How many boxes enclose its own.
    pub(super) depth: usize,
}

impl Antecedent {
    pub(super) fn mention(&mut self, anaphor: Option<&Antecedent>, sentence: usize) {
        self.sentence = sentence;
        let narrowed = anaphor.map(|anaphor| anaphor.agreement.intersection(self.agreement));
        self.agreement = narrowed.filter(|narrowed| *narrowed != Agreement::NONE).unwrap_or(self.agreement);
    }

    /// Whether its description says all that `other`'s does.
    pub fn covers(&self, other: &Antecedent) -> bool {
        other.description.iter().all(|part| self.description.contains(part))
    }

    pub fn is_plural(&self) -> bool {
        self.agreement == Agreement::THEY
    }

    pub fn is_person(&self) -> bool {
        self.agreement.is_person()
    }

    /// "Lee" and "Ann" can be short for "Ann Lee", but "Mr Lee" is not "Mrs Lee", nor is "York" "New York".
    pub(super) fn bears(&self, name: &Antecedent) -> bool {
        let agrees = self.agreement.intersection(name.agreement) != Agreement::NONE;
        let mut parts = self.head.split('_');
        let is_short = [parts.next(), parts.next_back()].contains(&Some(&name.head));
        let titled = |one: &Antecedent| one.description.iter().any(|(word, _)| Agreement::of_modifier(word).is_some());
        if self.head == name.head {
            agrees || !titled(self) || !titled(name)
        } else {
            agrees && self.agreement.is_person() && is_short
        }
    }
}
