//! Questions about the words of a tree that several passes ask.

use super::relation::Relation::{self, *};
use super::tree::{NodeId, Tree};

/// The form of a verb phrase, which CCGbank writes as the feature of its `S`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Finite,
    Bare,
    Infinitive,
    Gerund,
    /// Passive, unless it follows *have*.
    Participle,
}

impl Tree<'_> {
    /// The relation that the treebank gave the word.
    pub fn given_relation(&self, node: NodeId) -> Option<Relation> {
        self.word(node).map(|word| Relation::from_label(&word.relation))
    }

    pub fn verb_form(&self, node: NodeId) -> Option<Form> {
        let is_verb = matches!(self.upos(node), "VERB" | "AUX") || matches!(self.given_relation(node), Some(Aux | Cop));
        match self.tag(node) {
            "TO" if self.upos(node) != "ADP" => Some(Form::Infinitive),
            _ if !is_verb => None,
            "VB" => Some(Form::Bare),
            "VBG" => Some(Form::Gerund),
            "VBN" => Some(Form::Participle),
            // Treebanks now and then tag a participle as a past tense.
            "VBD"
                if self.given_relation(node) == Some(Acl) && self.relation(node) == Acl && !self.has_subject(node) =>
            {
                Some(Form::Participle)
            }
            _ => Some(Form::Finite),
        }
    }

    pub fn is_verbal(&self, node: NodeId) -> bool {
        self.verb_form(node).is_some()
    }

    /// Whether this is a preposition or a subordinating word, with or without its complement.
    pub fn is_preposition(&self, node: NodeId) -> bool {
        let is_promoted = self.has(node, Complement) && !matches!(self.given_relation(node), Some(Aux | Cop));
        let is_stranded = matches!(self.upos(node), "ADP" | "SCONJ") && self.relation(node) != Particle;
        (is_promoted || is_stranded) && self.tag(node) != "POS" && self.verb_form(node) != Some(Form::Infinitive)
    }

    /// Whether the node heads a noun phrase.
    pub fn is_nominal(&self, node: NodeId) -> bool {
        if self.has(node, Complement) || self.has(node, Predicate) {
            return false;
        }
        let is_determined = self.has(node, Det) || self.has(node, Poss);
        match self.upos(node) {
            "NOUN" | "PROPN" | "PRON" | "NUM" | "DET" | "SYM" | "X" | "PUNCT" => true,
            "VERB" | "AUX" => is_determined && !self.has_subject(node) && !self.has(node, Obj),
            "ADV" if self.tag(node) == "WRB" && self.has(node, Relcl) => false,
            _ if is_determined => true,
            upos => match self.conjunct_relation(node) {
                Operator | Shared | Topic => matches!(self.given_relation(node), Some(Nsubj | Obj | Iobj | Obl)),
                Nsubj | Outer | Obj | Iobj | Expl | Appos => true,
                Complement => self.path(node).find(|&above| self.relation(above) != Conj).is_some_and(|first| {
                    let head = self.head(first).unwrap_or(first);
                    let takes_adjective = upos == "ADJ" && matches!(self.form(head), "as" | "than" | "in" | "for");
                    self.given_relation(head) == Some(Case) && !takes_adjective
                }),
                _ => false,
            },
        }
    }

    /// The relation of a node or, for a conjunct, of the coordination that it belongs to.
    pub fn conjunct_relation(&self, node: NodeId) -> Relation {
        self.path(node).map(|above| self.relation(above)).find(|&relation| relation != Conj).unwrap_or(Root)
    }

    pub fn has_subject(&self, node: NodeId) -> bool {
        self.children(node).iter().any(|&child| self.relation(child).is_subject())
    }

    pub fn has_subject_before(&self, node: NodeId) -> bool {
        self.sides(node).0.iter().any(|&child| self.relation(child).is_subject())
    }

    /// Whether the subject follows its verb, with no expletive in its place.
    pub fn is_inverted(&self, node: NodeId) -> bool {
        let is_governed = self.relation(node) == Xcomp
            || self.head(node).is_some_and(|head| self.is_verbal(head))
                && matches!(self.relation(node), Complement | Predicate)
                && self.verb_form(node) != Some(Form::Finite);
        self.is_verbal(node) && !is_governed && self.has_subject(node) && !self.has_subject_before(node)
    }

    pub fn is_wh_word(&self, node: NodeId) -> bool {
        matches!(self.tag(node), "WP" | "WP$" | "WDT" | "WRB")
    }

    /// The wh-word that makes this a wh-phrase, as in *which*, *how many dogs* or *some of whom*.
    pub fn wh_word(&self, node: NodeId) -> Option<NodeId> {
        if self.is_wh_word(node) {
            return (!self.is_free_relative(node)).then_some(node);
        }
        if self.is_verbal(node) && !self.is_preposition(node) {
            return None;
        }
        let passes_up = |child: NodeId| match self.relation(child) {
            Det | Predet | Poss | Amod | Complement | Nmod => true,
            Advmod => self.form(child) == "how" || !self.is_wh_word(child),
            _ => false,
        };
        self.children(node).iter().filter(|&&child| passes_up(child)).find_map(|&child| self.wh_word(child))
    }

    /// Whether this is the *what* of *what she said*, which is its own antecedent.
    pub fn is_free_relative(&self, node: NodeId) -> bool {
        self.is_wh_word(node) && self.sides(node).1.iter().any(|&child| self.relation(child) == Relcl)
    }

    /// Whether punctuation stands just before the node's first word.
    pub fn is_set_off(&self, node: NodeId) -> bool {
        let before = (0..self.extent(node).0).rev().take_while(|&word| self.is_punctuation(word));
        before.into_iter().any(|word| !self.is_quote(word))
    }

    pub fn is_quote(&self, word: usize) -> bool {
        matches!(self.form(word), "\"" | "'" | "“" | "”" | "‘" | "`" | "``" | "''" | "«" | "»")
    }

    /// The bracket that opens just before the node's words, if one closes just after them.
    pub fn opening_bracket(&self, node: NodeId) -> Option<usize> {
        let (first, last) = self.extent(node);
        let mut before = (0..first).rev().take_while(|&word| self.is_punctuation(word));
        let mut after = (last + 1..).take_while(|&word| self.is_punctuation(word));
        let open = before.find(|&word| matches!(self.form(word), "(" | "[" | "{"))?;
        after.any(|word| matches!(self.form(word), ")" | "]" | "}")).then_some(open)
    }
}
