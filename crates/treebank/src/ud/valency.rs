//! What words take as arguments, where a dependency tree does not say.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::classes::Form;
use super::relation::Relation::*;
use super::tree::{NodeId, Tree};

/// Pairs of a class and one of its lemmas.
static LEXICON: LazyLock<FxHashSet<(&str, &str, &str)>> = LazyLock::new(|| {
    let entries = include_str!("valency.txt").lines().filter(|line| !line.starts_with('#'));
    let members = |(label, lemmas): (&'static str, &'static str)| {
        let (class, preposition) = label.split_once(' ').unwrap_or((label, ""));
        lemmas.split_whitespace().map(move |lemma| (class, preposition, lemma))
    };
    entries.filter_map(|line| line.split_once(':')).flat_map(members).collect()
});

fn lists(class: &str, preposition: &str, lemma: &str) -> bool {
    let lexicon: &FxHashSet<(&str, &str, &str)> = &LEXICON;
    lexicon.contains(&(class, preposition, lemma)) || lexicon.contains(&(class, preposition, "*"))
}

/// Whether an oblique or adverbial clause is an argument of the verb, adjective or adverb before it.
pub(super) fn completes(tree: &Tree, head: NodeId, dependent: NodeId) -> bool {
    let relation = tree.relation(dependent);
    if !matches!(relation, Obl | Advcl | Nmod) || tree.is_set_off(dependent) {
        return false;
    }
    let mut between = tree.sides(head).1.iter().take_while(|&&sibling| sibling != dependent);
    let is_near = between.all(|&sibling| matches!(tree.relation(sibling), Obj | Iobj | Particle | Advmod | Agent));
    let (preposition, lemma) = (tree.form(dependent), tree.lemma(head));
    let is_infinitive = tree.verb_form(dependent) == Some(Form::Infinitive);
    let takes_clause = tree.child(dependent, Complement).is_some_and(|inner| {
        matches!(tree.verb_form(inner), Some(Form::Finite | Form::Infinitive)) && tree.wh_word(inner).is_none()
    });
    is_near
        && match tree.verb_form(head) {
            None if is_infinitive || preposition == "that" => true,
            None if tree.upos(head) == "ADV" => tree.is_preposition(dependent) && lists("adverb", preposition, lemma),
            None => tree.is_preposition(dependent) && lists("adjective", preposition, lemma),
            Some(form) => {
                let is_passive = form == Form::Participle
                    && !tree
                        .head(head)
                        .is_some_and(|above| tree.relation(head) == Complement && tree.lemma(above) == "have");
                if is_infinitive {
                    return is_passive && lists("passive", "to", lemma);
                }
                let class = if is_passive || tree.has(head, Obj) { "transitive" } else { "intransitive" };
                tree.is_preposition(dependent) && !takes_clause && lists(class, preposition, lemma)
            }
        }
}

/// Whether the verb is one of saying or thinking.
pub(super) fn is_reporting(lemma: &str) -> bool {
    lists("reporting", "", lemma)
}

/// Whether the adjective's subject is the object of its infinitive, as in *hard to solve*.
pub(super) fn is_tough(lemma: &str) -> bool {
    lists("tough", "", lemma)
}

/// Whether an infinitive after this noun has no gap for it, as in *an attempt to escape*.
pub(super) fn takes_infinitive(lemma: &str) -> bool {
    is_circumstance(lemma) || lists("control", "", lemma)
}

/// Whether a relative clause can tell the time, place, manner or reason that this noun names.
pub(super) fn is_circumstance(lemma: &str) -> bool {
    lists("circumstance", "", lemma)
}

/// Whether the verb commonly has no object, so that its lacking one shows no gap.
pub(super) fn is_intransitive(lemma: &str) -> bool {
    lists("objectless", "", lemma)
}
