//! Gapping: "Ann had tea and Bo coffee".

use std::sync::LazyLock;

use starling_grammar::Category;
use starling_logic::Term;

use super::{BASICS, Composer, Phrase, Value};
use crate::lexicon::Kind;

/// Given a connective between clauses, the coordinator takes the second subject, what follows it, what follows the
/// verb, the verb and the first subject. The term fits whatever types a lexicon gives to these.
static COORDINATOR: LazyLock<Term> =
    LazyLock::new(|| r"\C G R L V Q. C(L(V, Q), R(V, G))".parse().expect("a closed term"));

impl<'a> Composer<'a> {
    /// The meaning of the word at `at`, if it is the coordinator of a gapped clause.
    pub(super) fn gapping_leaf(&mut self, category: &'a Category, at: usize) -> Option<Phrase<'a>> {
        let clause = category.gapped_verb()?.target();
        // A comma means what the conjunction at the end of its list does.
        let mut coordinators = self.sentence.words[at..].iter().filter(|word| word.category == Some(category));
        let conjunction = coordinators.find(|word| !word.is_punctuation());
        let entry = conjunction.and_then(|word| self.closed_class(Kind::Conjunction, word, at));
        let connective = self.joiner(entry.map_or(&BASICS.and, |entry| &entry.term), clause);
        Some(Phrase { category, value: Value::Whole(self.call(&COORDINATOR, &[connective])), head: at, first: at })
    }
}
