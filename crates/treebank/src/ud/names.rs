//! Reshapes names, compounds, dates and fixed expressions to CCGbank's heads.

use super::relation::Relation::{self, *};
use super::tree::{NodeId, Tree};

impl Tree<'_> {
    pub fn reshape_names(&mut self) {
        for pass in [Self::open_fixed, Self::head_last, Self::head_month, Self::bare_determiner, Self::flatten] {
            self.bottom_up().into_iter().for_each(|node| pass(self, node));
        }
    }

    /// Gives a fixed expression the inner structure that CCGbank sees in it.
    fn open_fixed(&mut self, first: NodeId) {
        let rest = self.children_by(first, |relation| relation == Fixed);
        let (Some(&last), Some(head)) = (rest.last(), self.head(first)) else { return };
        match (self.relation(first), self.form(first), self.form(last)) {
            (Cc, ..) => {}
            (_, "whether", "not") => {
                rest.iter().for_each(|&word| self.relabel(word, Conj));
                rest.iter().filter(|&&word| word != last).for_each(|&word| self.attach(word, last, Cc));
            }
            (Case | Mark, "such", _) => self.invert(first, last, Advmod),
            (Case | Mark, "in", "order" | "case") => self.relabel(last, Obj),
            (relation @ (Case | Mark), ..) => rest.iter().for_each(|&word| self.attach(word, head, relation)),
            (_, "each" | "one", _) => self.hand_over(first, last, Det),
            (_, _, "than") => self.hand_over(first, last, Predicate),
            (_, "of" | "at" | "in", _) if rest.len() == 1 => self.hand_over(first, last, Case),
            _ => {
                rest.iter().for_each(|&word| self.relabel(word, Advmod));
                self.hand_over(first, last, Advmod);
            }
        }
    }

    /// Makes `new`, a dependent of `old`, the head of their phrase, with `old` as a bare dependent.
    fn hand_over(&mut self, old: NodeId, new: NodeId, relation: Relation) {
        self.invert(old, new, relation);
        self.children(old).to_vec().into_iter().for_each(|child| self.transfer(child, new));
    }

    /// A name is headed by its last word, but for a number or suffix: *Henry VIII*, *Apollo 11*.
    fn head_last(&mut self, first: NodeId) {
        let mut parts = self.children_by(first, |relation| relation == Flat);
        parts.retain(|&part| self.precedes(first, part));
        while parts.last().is_some_and(|&last| self.is_suffix(last) && !self.is_suffix(first)) {
            parts.pop();
        }
        if let Some(&last) = parts.last() {
            parts.iter().for_each(|&part| self.relabel(part, Compound));
            self.hand_over(first, last, Compound);
        }
    }

    fn is_suffix(&self, word: NodeId) -> bool {
        let is_roman = self.word(word).is_some_and(|word| word.form.chars().all(|letter| "IVX".contains(letter)));
        self.upos(word) == "NUM" || is_roman || matches!(self.form(word).trim_end_matches('.'), "jr" | "sr")
    }

    /// In *June 19* the month takes the day as its argument; in *June 2018* it modifies the year.
    fn head_month(&mut self, month: NodeId) {
        let number = month + 1;
        if !self.is_month(month) || !self.form(number).starts_with(|first: char| first.is_ascii_digit()) {
            return;
        }
        let is_day = self.form(number).chars().take_while(char::is_ascii_digit).count() <= 2;
        if is_day && self.head(month) == Some(number) {
            self.hand_over(number, month, Compound);
        }
        if self.head(number) == Some(month) {
            if is_day { self.relabel(number, Nummod) } else { self.hand_over(month, number, Compound) }
        }
    }

    pub fn is_month(&self, word: NodeId) -> bool {
        self.upos(word) == "PROPN" && starling_text::month(self.form(word)).is_some()
    }

    /// The *not* of *not all* modifies the noun phrase, and a possessor without its *'s* is part of a compound.
    fn bare_determiner(&mut self, word: NodeId) {
        let Some(noun) = self.head(word) else { return };
        match self.relation(word) {
            Det => self.release_modifiers(word, noun),
            Poss if matches!(self.upos(word), "NOUN" | "PROPN") && !self.has(word, Case) => {
                self.relabel(word, Compound);
                self.release_modifiers(word, noun);
            }
            _ => {}
        }
    }

    /// Hands the dependents before a word to its noun.
    fn release_modifiers(&mut self, word: NodeId, noun: NodeId) {
        while let Some(&modifier) = self.sides(word).0.first() {
            self.transfer(modifier, noun);
        }
    }

    /// CCGbank has no brackets inside a run of nouns. They stay around a measure, and around a name before a common noun.
    fn flatten(&mut self, noun: NodeId) {
        if !matches!(self.upos(noun), "NOUN" | "PROPN") {
            return;
        }
        for modifier in self.sides(noun).0.to_vec() {
            let (inner, after) = self.sides(modifier);
            let is_name = self.upos(modifier) == "PROPN" && self.upos(noun) == "NOUN";
            let is_loose = |&word: &NodeId| {
                matches!(self.relation(word), Compound | Amod) && !self.is_punctuation(self.extent(word).1 + 1)
            };
            if matches!(self.relation(modifier), Compound | Amod)
                && matches!(self.upos(modifier), "NOUN" | "PROPN" | "VERB" | "X")
                && !is_name
                && inner.iter().all(is_loose)
                && after.iter().all(|&child| self.relation(child) != Conj)
            {
                self.release_modifiers(modifier, noun);
            }
        }
    }
}
