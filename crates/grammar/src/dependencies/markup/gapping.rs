//! The markup of a gapped clause's coordinator: "Ann had tea AND Bo coffee".
//!
//! Its category is `((C\C)/C)/NP`, where `C` is `VP\V`: what a verb `V` needs to be a verb phrase. The verb is used
//! twice, so each of its slots is filled by the heads of both clauses.

use super::Builder;
use crate::Category;
use crate::dependencies::part::{PartId, Variable};

impl Builder<'_> {
    pub(super) fn gapping(&mut self, verb: &Category) -> PartId {
        let (clause, first_subject, second_subject) =
            (self.push_free(None), self.push_free(None), self.push_free(None));
        let [first_verb, second_verb, shared_verb] = self.verbs(verb, clause);
        let head = self.variable(clause);
        let mut cluster = |subject, verb| {
            let phrase = self.push(head, Some((clause, subject)));
            self.push_free(Some((phrase, verb)))
        };
        let (first, second) = (cluster(first_subject, first_verb), cluster(second_subject, second_verb));
        let both = cluster(first_subject, shared_verb);
        let modifier = self.push(super::HEAD, Some((both, first)));
        let joiner = self.push(super::HEAD, Some((modifier, second)));
        self.push(super::HEAD, Some((joiner, second_subject)))
    }

    /// The verb as the first clause sees it, as the second does, and as it is.
    fn verbs(&mut self, verb: &Category, clause: PartId) -> [PartId; 3] {
        let Some((result, _, argument)) = verb.split() else { return [clause; 3] };
        let results = self.verbs(result, clause);
        let arguments = [self.free(argument), self.free(argument), self.free(argument)];
        self.unions.push(arguments.map(|argument| self.parts[argument.index()].variable));
        let head = self.variable(clause);
        [0, 1, 2].map(|view| self.push(head, Some((results[view], arguments[view]))))
    }

    fn variable(&self, part: PartId) -> Variable {
        self.parts[part.index()].variable
    }
}
