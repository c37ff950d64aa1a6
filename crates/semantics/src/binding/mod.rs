//! Anaphora within a sentence. Antecedents are chosen among the words, and then bound in the logical form.

mod pronouns;

use smallvec::SmallVec;
use starling_logic::{Caveat, Formula, Origin, Sort, Status, Variable};

use crate::sentence::Sentence;
use crate::syntax::{Role, Syntax};
use pronouns::Person;

/// That one referent of a logical form is another, if that one is within reach.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Anaphor {
    variable: Variable,
    /// Several only for "each other".
    antecedents: SmallVec<[Variable; 1]>,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// A pronoun's place, with its antecedent's if that is a guess.
    Pronoun(usize, Option<usize>),
    /// A name or a definite that is said again, or a later "I", "we" or "you".
    Repeated,
    /// A phrase that coordination has copied.
    Copy,
    /// The subject of a gerund or a participle.
    Understood,
    /// The world of the "otherwise" at this place. It has no antecedent but a condition.
    Alternative(usize),
}

/// The anaphors among the referents that the words of `sentence` have introduced, in the order to bind them in.
pub(crate) fn anaphors(
    sentence: &Sentence,
    form: &Formula,
    origins: &[Origin],
    caveats: &mut Vec<Caveat>,
) -> Vec<Anaphor> {
    let finder = Finder { sentence, origins };
    let mut anaphors = Vec::new();
    for (place, origin) in origins.iter().enumerate() {
        let is_new = || origins[..place].iter().all(|earlier| earlier.variable != origin.variable);
        let word = &sentence.words[origin.source];
        let found = if origin.is_reflexive {
            finder.reflexive(origin)
        } else if word.is_nominal() || word.pos == "PRP$" || Person::of(word).is_some() {
            let is_reflexive = |earlier: &Origin| earlier.is_reflexive && earlier.variable == origin.variable;
            if origins[..place].last().is_some_and(is_reflexive) {
                continue;
            }
            finder.mention(origin).or_else(|| finder.copy(origin, &origins[..place]))
        } else {
            continue;
        };
        let is_linked = found.as_ref().is_some_and(|anaphor| anaphor.kind != Kind::Copy);
        if !is_linked && matches!(Person::of(word), Some(Person::Third(_))) && is_new() {
            caveats.push(Caveat::new(Caveat::UNRESOLVED_PRONOUN, [origin.source]));
        }
        anaphors.extend(found);
    }
    // Binding to several antecedents or to a condition copies binders, after which they cannot be told apart.
    anaphors.sort_by_key(|anaphor| anaphor.antecedents.len() > 1);
    anaphors.extend(alternative(sentence, form));
    anaphors
}

fn alternative(sentence: &Sentence, form: &Formula) -> Option<Anaphor> {
    let at = sentence.words.iter().position(|word| matches!(&*word.form, "otherwise" | "else"))?;
    let marked = form.atoms().filter(|atom| &*atom.predicate == "otherwise");
    let world = marked.filter_map(|atom| atom.arguments().first()?.variable()).find(|each| each.sort == Sort::World)?;
    Some(Anaphor { variable: world, antecedents: SmallVec::new(), kind: Kind::Alternative(at) })
}

/// Binds all the `anaphors` that can be, and returns each of those with an antecedent.
pub(crate) fn bind(form: &mut Formula, anaphors: &[Anaphor], caveats: &mut Vec<Caveat>) -> Vec<(Variable, Variable)> {
    let mut bound: Vec<(Variable, Variable)> = Vec::new();
    for Anaphor { variable, antecedents, kind } in anaphors {
        if let Kind::Alternative(at) = *kind {
            if !form.bind_alternative(*variable) {
                caveats.push(Caveat::new(Caveat::UNRESOLVED_CONDITION, [at]));
            }
            continue;
        }
        let current = |old: &Variable| bound.iter().fold(*old, |now, (from, to)| if now == *from { *to } else { now });
        let antecedents: SmallVec<[Variable; 1]> = antecedents.iter().map(current).collect();
        if *kind == Kind::Copy && !are_alike(form, *variable, antecedents[0]) {
            continue;
        }
        let is_bound = form.bind(*variable, &antecedents);
        if is_bound {
            bound.push((*variable, antecedents[0]));
        }
        match *kind {
            Kind::Pronoun(at, Some(guess)) if is_bound => {
                caveats.push(Caveat::new(Caveat::GUESSED_ANTECEDENT, [at, guess]));
            }
            Kind::Pronoun(at, _) if !is_bound && form.description(*variable).is_some() => {
                caveats.push(Caveat::new(Caveat::UNRESOLVED_PRONOUN, [at]));
            }
            Kind::Understood if !is_bound => form.accommodate_locally(*variable),
            _ => {}
        }
    }
    bound
}

/// Whether two copies of a phrase are presupposed and depend on the same referents, as "his dog" need not.
fn are_alike(form: &Formula, one: Variable, other: Variable) -> bool {
    let depends_on = |variable: Variable| {
        let description = form.description(variable).filter(|found| found.status != Status::Indefinite)?;
        let mut free = description.restriction.free_variables();
        free.retain(|used| *used != variable);
        Some(free)
    };
    depends_on(one).is_some_and(|free| Some(free) == depends_on(other))
}

struct Finder<'s, 'a> {
    sentence: &'s Sentence<'a>,
    origins: &'s [Origin],
}

impl Finder<'_, '_> {
    /// The referent of the word at `at`. Of several copies, it is the last that was introduced before `anaphor`.
    fn referent(&self, at: usize, anaphor: Variable) -> Option<Variable> {
        let copies = self.origins.iter().filter(|origin| origin.source == at).map(|origin| origin.variable);
        copies.clone().rfind(|copy| copy.index < anaphor.index).or_else(|| copies.clone().next())
    }

    /// The same, for whichever conjunct of a coordination the anaphor is said of.
    fn conjunct_referent(&self, at: usize, anaphor: Variable) -> Option<Variable> {
        let referents = self.sentence.syntax().conjuncts(at).filter_map(|conjunct| self.referent(conjunct, anaphor));
        let earlier = referents.filter(|referent| referent.index < anaphor.index);
        earlier.max_by_key(|referent| referent.index).or_else(|| self.referent(at, anaphor))
    }

    fn copy(&self, origin: &Origin, earlier: &[Origin]) -> Option<Anaphor> {
        let original = earlier.iter().rfind(|other| other.source == origin.source)?.variable;
        let antecedents = [original].into();
        (original != origin.variable).then_some(Anaphor { variable: origin.variable, antecedents, kind: Kind::Copy })
    }

    /// A reflexive, "each other", or the subject that a gerund lacks.
    fn reflexive(&self, origin: &Origin) -> Option<Anaphor> {
        let (syntax, at, variable) = (self.sentence.syntax(), origin.source, origin.variable);
        if let Some(Person::Third(agreement)) = Person::of(&syntax.words[at]) {
            let antecedent = self.conjunct_referent(pronouns::of_reflexive(syntax, at, agreement)?, variable)?;
            return Some(Anaphor { variable, antecedents: [antecedent].into(), kind: Kind::Pronoun(at, None) });
        }
        let is_reciprocal = matches!(&*syntax.words[at].symbol, "each_other" | "one_another");
        let subject = if is_reciprocal { pronouns::clause_subject(syntax, at) } else { syntax.subject(at) };
        let own = subject.and_then(|subject| self.conjunct_referent(subject, variable));
        let antecedents = match subject {
            Some(subject) if is_reciprocal && syntax.is_conjoined(subject) => {
                let all = syntax.conjuncts(subject).filter_map(|conjunct| self.referent(conjunct, variable));
                all.filter(|referent| Some(*referent) != own).collect()
            }
            _ => own.into_iter().collect(),
        };
        Some(Anaphor {
            variable,
            antecedents,
            kind: if is_reciprocal { Kind::Pronoun(at, None) } else { Kind::Understood },
        })
    }

    /// A pronoun, a name or a definite that picks up an earlier phrase.
    fn mention(&self, origin: &Origin) -> Option<Anaphor> {
        let (words, at, variable) = (&self.sentence.words, origin.source, origin.variable);
        let (antecedent, kind) = match Person::of(&words[at]) {
            Some(Person::Third(agreement)) => {
                let antecedent = pronouns::of_pronoun(self.sentence.syntax(), at, agreement)?;
                (antecedent, Kind::Pronoun(at, Some(antecedent)))
            }
            Some(person) => (pronouns::of_participant(self.sentence, at, person)?, Kind::Repeated),
            None => (self.earlier_mention(at)?, Kind::Repeated),
        };
        let referent = match Person::of(&words[at]) {
            Some(person) if person.is_plural() && self.needs_group(at, antecedent) => None,
            Some(person) if person.is_plural() => self.conjunct_referent(antecedent, variable),
            _ => self.referent(antecedent, variable),
        };
        Some(Anaphor { variable, antecedents: [referent?].into(), kind })
    }

    /// Whether "they" stands for several conjuncts together, which no referent does. Where coordination has copied the
    /// pronoun, as in "Ann and Bob fed their dogs", each copy stands for one.
    fn needs_group(&self, pronoun: usize, antecedent: usize) -> bool {
        let referents = |at: usize| self.origins.iter().filter(move |origin| origin.source == at);
        let conjuncts = self.sentence.syntax().conjuncts(antecedent).filter(|at| referents(*at).next().is_some());
        self.sentence.syntax().is_conjoined(antecedent) && conjuncts.count() > referents(pronoun).count()
    }

    /// The one earlier noun phrase that the name or definite at `at` repeats.
    fn earlier_mention(&self, at: usize) -> Option<usize> {
        let words = &self.sentence.words;
        let word = &words[at];
        let is_same = |other: &usize| {
            words[*other].symbol == word.symbol && words[*other].pos == word.pos && words[*other].is_nominal()
        };
        let first = (0..at).find(is_same)?;
        let syntax = self.sentence.syntax();
        let mut earlier = (first..at).filter(is_same);
        if word.pos == "NNP" {
            return earlier.find(|other| premodifiers_agree(syntax, at, *other));
        }
        let is_definite =
            |at: usize| syntax.dependents(at, Role::Modifier).any(|each| is_definite_article(syntax, each));
        if !is_definite(at) || syntax.dependents(at, Role::Argument).next().is_some() {
            return None;
        }
        // "The top of the hill" is not "the top" again, nor is "the white dog" "a black dog".
        let describes = |other: usize, modifier: usize| {
            let is_shared = |own: usize| words[own].symbol == words[modifier].symbol;
            is_definite_article(syntax, modifier)
                || modifier < at && syntax.dependents(other, Role::Modifier).any(is_shared)
        };
        let mut fitting =
            earlier.filter(|other| syntax.dependents(at, Role::Modifier).all(|each| describes(*other, each)));
        let first = fitting.next()?;
        // A later definite is the same one again, but a second indefinite is a rival.
        fitting.all(is_definite).then_some(first)
    }
}

fn is_definite_article(syntax: Syntax, at: usize) -> bool {
    matches!(&*syntax.words[at].form, "the" | "this" | "that" | "these" | "those") && syntax.words[at].pos != "WDT"
}

/// "Mr Lee" is not "Mrs Lee", but "Lee" may be either.
fn premodifiers_agree(syntax: Syntax, name: usize, earlier: usize) -> bool {
    let before = |head: usize| {
        let is_word =
            move |each: &usize| *each < head && !syntax.words[*each].absorbed && syntax.words[*each].pos != "DT";
        syntax.dependents(head, Role::Modifier).filter(is_word).map(|each| &syntax.words[each].symbol)
    };
    before(name).all(|word| before(earlier).any(|other| other == word))
}
