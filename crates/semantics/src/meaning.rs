//! What a sentence means, before its presuppositions are settled.

use starling_logic::{Caveat, Formula, Status, Variable};

use crate::binding::{self, Anaphor};
use crate::word::Noun;

/// The logical form of one sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Meaning {
    /// Names, definites and pronouns are still where the words put them.
    pub(crate) form: Formula,
    pub(crate) nouns: Vec<Noun>,
    /// Those whose antecedents are in the sentence. None for a form from elsewhere, in which no word has a referent.
    pub(crate) anaphors: Option<Vec<Anaphor>>,
    /// All but those that binding the anaphors gives.
    pub(crate) caveats: Vec<Caveat>,
}

impl Meaning {
    /// The logical form as it was composed, with names, definites and pronouns still where the words put them.
    pub fn form(&self) -> &Formula {
        &self.form
    }

    /// The meaning of the same words with another such logical form.
    ///
    /// Anaphors keep their antecedents if it has the same presupposed variables.
    pub fn with_form(&self, form: Formula) -> Meaning {
        let anaphors = self.anaphors.clone().filter(|_| presupposed(&form).eq(presupposed(&self.form)));
        Meaning { form, nouns: self.nouns.clone(), anaphors, caveats: self.caveats.clone() }
    }

    /// A closed first-order formula, with quantifiers in the order of the words.
    pub fn formula(&self) -> Formula {
        self.bound_form().projected()
    }

    /// The same as [`formula`](Self::formula), without a copy.
    pub fn into_formula(self) -> Formula {
        self.into_formula_and_caveats().0
    }

    /// The [`formula`](Self::formula) and the [`caveats`](Self::caveats), for the cost of one.
    pub fn into_formula_and_caveats(self) -> (Formula, Vec<Caveat>) {
        let Meaning { mut form, anaphors, mut caveats, .. } = self;
        binding::bind(&mut form, &anaphors.unwrap_or_default(), &mut caveats);
        caveats.sort_unstable();
        caveats.dedup();
        (form.projected(), caveats)
    }

    /// Where the formula guesses or leaves something out, in the order of the words.
    pub fn caveats(&self) -> Vec<Caveat> {
        self.clone().into_formula_and_caveats().1
    }

    /// Each variable of the [`form`](Self::form) that the formula binds within the sentence, with its antecedent.
    pub fn antecedents(&self) -> Vec<(Variable, Variable)> {
        binding::bind(&mut self.form.clone(), self.anaphors.as_deref().unwrap_or_default(), &mut Vec::new())
    }

    /// Up to `limit` readings that differ in the scope of indefinites. The first is [`formula`](Self::formula).
    pub fn scopes(&self, limit: usize) -> Vec<Formula> {
        self.bound_form().scopes(limit)
    }

    /// The logical form, with only those anaphors left that look outside the sentence.
    pub(crate) fn bound_form(&self) -> Formula {
        let mut form = self.form.clone();
        binding::bind(&mut form, self.anaphors.as_deref().unwrap_or_default(), &mut Vec::new());
        form
    }
}

fn presupposed(form: &Formula) -> impl Iterator<Item = (Variable, Status)> {
    form.subformulas().filter_map(|part| match part {
        Formula::Described(found) if found.status != Status::Indefinite => Some((found.variable, found.status)),
        _ => None,
    })
}
