//! Makes auxiliaries, copulas, markers and prepositions the heads of their phrases.

use super::classes::Form;
use super::relation::Relation::*;
use super::tree::{NodeId, Tree};
use super::valency;

/// Adverbs that bear on the clause even where they stand before an adjective.
const CLAUSE_ADVERBS: &[&str] = &[
    "actually",
    "again",
    "already",
    "also",
    "always",
    "apparently",
    "basically",
    "certainly",
    "clearly",
    "currently",
    "definitely",
    "eventually",
    "ever",
    "finally",
    "frequently",
    "generally",
    "however",
    "indeed",
    "initially",
    "just",
    "later",
    "likely",
    "longer",
    "maybe",
    "n't",
    "never",
    "normally",
    "not",
    "now",
    "nt",
    "obviously",
    "often",
    "once",
    "only",
    "originally",
    "perhaps",
    "previously",
    "probably",
    "recently",
    "reportedly",
    "simply",
    "sometimes",
    "soon",
    "still",
    "subsequently",
    "then",
    "therefore",
    "thus",
    "typically",
    "usually",
];

impl Tree<'_> {
    pub fn promote_function_words(&mut self) {
        for content in self.bottom_up() {
            let is_predicate = self.has(content, Cop);
            let mut top = content;
            for word in self.function_words(content) {
                self.promote(word, top, is_predicate);
                top = word;
            }
        }
        self.bottom_up().into_iter().for_each(|node| self.raise_subject(node));
    }

    /// The function words of a content word, innermost first.
    fn function_words(&self, content: NodeId) -> Vec<NodeId> {
        let mut words = self.children_by(content, |relation| matches!(relation, Aux | Cop | Mark | Case));
        // A wh-word that marks a clause is an operator, like any other.
        words.retain(|&word| self.tag(word) != "WRB");
        let is_inner_case = |word: NodeId| {
            let intervenes = |&other: &NodeId| self.relation(other) != Case && word < other && other < content;
            self.relation(word) == Case && !words.iter().any(intervenes)
        };
        let mut ordered = words.clone();
        ordered.sort_by_key(|&word| (self.tag(word) != "POS", !is_inner_case(word), std::cmp::Reverse(word)));
        ordered
    }

    fn promote(&mut self, word: NodeId, top: NodeId, is_predicate: bool) {
        let role = self.relation(word);
        let others: Vec<NodeId> = self.children(top).iter().copied().filter(|&child| child != word).collect();
        let is_stranded = role == Case && top < word && self.tag(word) != "POS";
        let is_beyond = |child: NodeId| !is_stranded && if word < top { child < word } else { child > word };
        let rises = |child: NodeId| is_beyond(child) || self.belongs_above(child, top, word, is_predicate);
        // Whatever lies outside a dependent that rises must rise too, or their arcs would cross.
        let leftmost_kept = others.iter().rev().find(|&&child| child < top && rises(child)).map_or(0, |&last| last + 1);
        let first_raised = others.iter().copied().find(|&child| child > top && rises(child)).unwrap_or(usize::MAX);
        let raised: Vec<NodeId> = others
            .iter()
            .copied()
            .filter(|&child| rises(child) || child < leftmost_kept || child >= first_raised)
            .filter(|&child| is_beyond(child) || !self.relation(child).is_complement())
            .collect();
        self.invert(top, word, if role == Cop { Predicate } else { Complement });
        for child in raised {
            if self.relation(child).is_subject() { self.transfer(child, word) } else { self.displace(child, word) }
        }
    }

    /// Whether a dependent of `top` belongs to the function word that is about to head it.
    fn belongs_above(&self, child: NodeId, top: NodeId, word: NodeId, is_predicate: bool) -> bool {
        let role = self.relation(word);
        let is_auxiliary = matches!(role, Aux | Cop) && word != top;
        match self.relation(child) {
            Aux | Cop | Mark | Case => self.tag(child) != "WRB",
            Conj => self.is_conjunct_of(child, word, top),
            Outer => true,
            Cc if child < top => true,
            Parataxis if child > top => {
                is_predicate || self.is_verbal(top) || self.is_verbal(child) && self.opening_bracket(child).is_none()
            }
            _ if role == Mark => false,
            _ if self.is_verbal(top) && !self.is_nominal(top) && self.given_relation(top) != Some(Case) => {
                is_auxiliary && self.follows_auxiliary(child, top, word)
            }
            _ => is_predicate && self.is_clausal(child, top),
        }
    }

    /// Whether a dependent of a verb is an inverted subject or an adverb that leans on the auxiliary before it.
    fn follows_auxiliary(&self, child: NodeId, verb: NodeId, auxiliary: NodeId) -> bool {
        if child > verb || self.has(verb, Outer) && self.relation(auxiliary) == Cop {
            return false;
        }

        let is_inner_subject = self.relation(auxiliary) == Cop && self.verb_form(verb) == Some(Form::Finite);
        !is_inner_subject && !matches!(self.relation(child), Compound | Preconj | Reparandum)
    }

    /// Whether a dependent of a copula's predicate belongs to the clause.
    fn is_clausal(&self, child: NodeId, predicate: NodeId) -> bool {
        let is_adjective = matches!(self.upos(predicate), "ADJ" | "ADV") && !self.is_nominal(predicate);
        let is_comparison = matches!(self.form(child), "than" | "as");
        match self.relation(child) {
            Nsubj | Csubj | Expl | Discourse | Parataxis | Cc | FirstRemnant | Remnant => true,
            Advmod if self.form(child) == "how" => !is_adjective,
            Advmod if is_adjective && child < predicate => {
                CLAUSE_ADVERBS.contains(&self.form(child)) || self.is_punctuation(self.extent(child).1 + 1)
            }
            Advmod => !matches!(self.form(child), "enough" | "else"),
            Unmarked if child < predicate => !is_adjective,
            Unmarked => self.word(child).is_some_and(|word| word.relation.starts_with("obl")),
            Obl | Advcl if is_adjective && child > predicate => {
                !is_comparison && !valency::completes(self, predicate, child)
            }
            Obl | Advcl => true,
            // The relative clause of a cleft stays with the noun that it tells of.
            Relcl if self.is_wh_word(predicate) || self.has(predicate, Expl) && self.is_nominal(predicate) => false,
            Relcl => self.word(child).is_some_and(|word| word.relation == "advcl:relcl"),
            _ => false,
        }
    }

    /// Whether a conjunct is parallel to the function word's phrase, and not to the phrase under it.
    fn is_conjunct_of(&self, conjunct: NodeId, word: NodeId, top: NodeId) -> bool {
        let is_marked = self.is_preposition(conjunct);
        let form = self.verb_form(conjunct).filter(|_| !is_marked && !self.is_nominal(conjunct));
        let has_subject = self.has_subject(conjunct);
        match self.relation(word) {
            Case if self.tag(word) == "POS" => self.tag(conjunct) == "POS",
            Case => is_marked || has_subject || form.is_some_and(|form| form != Form::Gerund),
            Mark if self.verb_form(word) != Some(Form::Infinitive) => {
                let is_finite = |node| self.verb_form(node) == Some(Form::Finite);
                is_marked && !self.is_preposition(top) || is_finite(conjunct) && !is_finite(top)
            }
            _ if has_subject || form == Some(Form::Finite) => true,
            Cop => form.is_some_and(|form| form == Form::Bare || Some(form) == self.verb_form(word)),
            _ => match form {
                None => self.lemma(word) != "be",
                Some(Form::Gerund | Form::Participle) if self.lemma(word) == "be" => {
                    self.lemma(conjunct) == "be" && form == self.verb_form(word)
                }
                _ => form != self.verb_form(top),
            },
        }
    }

    /// The subject of a clause without tense is an object of the word above: *for her to go*, *with the door open*.
    fn raise_subject(&mut self, clause: NodeId) {
        let (Some(head), Some(&subject)) = (self.head(clause), self.sides(clause).0.first()) else { return };
        let is_governed = match self.relation(clause) {
            Complement => self.is_preposition(head),
            Ccomp | Xcomp => self.is_verbal(head) && !self.has(head, Obj),
            _ => false,
        };
        let is_tenseless = !matches!(self.verb_form(clause), Some(Form::Finite | Form::Bare));
        if is_governed && is_tenseless && head < subject && matches!(self.relation(subject), Nsubj | Expl) {
            self.attach(subject, head, Obj);
        }
    }
}
