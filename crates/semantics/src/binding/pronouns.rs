//! Which word of its own sentence a pronoun stands for.
//!
//! A wrong antecedent is worse than none, so a pronoun is left alone unless grammar or a strong habit decides.

use crate::discourse::Agreement;
use crate::sentence::Sentence;
use crate::syntax::{Role, Syntax};
use crate::word::Word;

/// Prepositions after which a plain pronoun can stand for its own subject.
const PLACES: [&str; 9] = ["before", "behind", "beside", "around", "near", "above", "below", "beneath", "with"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Person {
    Speaker,
    Speakers,
    Addressee,
    Third(Agreement),
}

impl Person {
    /// The person of a personal, possessive or reflexive pronoun.
    pub fn of(word: &Word) -> Option<Self> {
        if !matches!(word.pos, "PRP" | "PRP$" | "") {
            return None;
        }
        let third = |predicate| Self::Third(Agreement::of_pronoun(predicate));
        Some(match &*word.form {
            "i" | "me" | "my" | "mine" | "myself" => Self::Speaker,
            "we" | "us" | "'s" | "our" | "ours" | "ourselves" => Self::Speakers,
            "you" | "your" | "yours" | "yourself" | "yourselves" => Self::Addressee,
            "he" | "him" | "his" | "himself" => third("male"),
            "she" | "her" | "hers" | "herself" => third("female"),
            "it" | "its" | "itself" => third("neuter"),
            "they" | "them" | "their" | "theirs" | "themselves" | "themself" => third("plural"),
            _ => return None,
        })
    }

    pub fn is_plural(self) -> bool {
        self == Self::Third(Agreement::THEY)
    }
}

/// The antecedent of "I", "we" or "you": an earlier one in the same voice, or for "I" whoever is being quoted.
pub(super) fn of_participant(sentence: &Sentence, at: usize, person: Person) -> Option<usize> {
    let words = &sentence.words;
    let is_quoted = |at: usize| is_in_quotes(words, at);
    let earlier =
        (0..at).find(|other| Person::of(&words[*other]) == Some(person) && is_quoted(*other) == is_quoted(at));
    if earlier.is_none() && person == Person::Addressee && !is_quoted(at) {
        // The verb of a command brings its own "you".
        let syntax = sentence.syntax();
        return (0..words.len())
            .find(|verb| words[*verb].clause_feature() == Some("b") && syntax.role(*verb) == Role::Root);
    }
    if earlier.is_some() || person != Person::Speaker || !is_quoted(at) {
        return earlier;
    }
    let reporting = (0..words.len()).filter(|verb| words[*verb].takes_sentence() && !is_quoted(*verb));
    sentence.syntax().subject(reporting.min_by_key(|verb| verb.abs_diff(at))?)
}

fn is_in_quotes(words: &[Word], at: usize) -> bool {
    let is_quote = |word: &&Word| matches!(&*word.form, "\"" | "“" | "”" | "``" | "''");
    words[..at].iter().filter(is_quote).count() % 2 == 1
}

/// Whether `noun` is quoted as saying the `pronoun`, and so would have called itself "I".
fn is_quoted_speaker(syntax: Syntax, noun: usize, pronoun: usize) -> bool {
    syntax.role(noun) == Role::Subject
        && syntax.governor(noun).is_some_and(|verb| syntax.words[syntax.main(verb)].takes_sentence())
        && is_in_quotes(syntax.words, pronoun)
        && !is_in_quotes(syntax.words, noun)
}

/// Whether `pronoun` belongs to the "he said" of a quotation that has `noun` in it.
fn is_quoted_by(syntax: Syntax, noun: usize, pronoun: usize) -> bool {
    is_in_quotes(syntax.words, noun)
        && !is_in_quotes(syntax.words, pronoun)
        && syntax.verb(pronoun).is_some_and(|verb| syntax.words[syntax.main(verb)].takes_sentence())
}

/// The subject of the nearest verb or predicative adjective above the word.
pub(super) fn clause_subject(syntax: Syntax, at: usize) -> Option<usize> {
    syntax.subject(syntax.above(at).find(|above| syntax.words[*above].clause_feature().is_some())?)
}

pub(super) fn of_reflexive(syntax: Syntax, at: usize, agreement: Agreement) -> Option<usize> {
    let subject = clause_subject(syntax, at).filter(|subject| may_stand_for(syntax, agreement, *subject, true));
    subject.or_else(|| only((0..at).filter(|other| may_stand_for(syntax, agreement, *other, false))))
}

pub(super) fn of_pronoun(syntax: Syntax, at: usize, agreement: Agreement) -> Option<usize> {
    let likeliest = likeliest_antecedent(syntax, at, agreement)?;
    // A title or a "printer" only may be a person, which is too little beside someone who is.
    let is_person = |other: usize| noun_agreement(syntax, other).is_person();
    let is_doubtful = agreement.is_person()
        && Person::of(&syntax.words[likeliest]).is_none()
        && !is_quantified(syntax, likeliest)
        && !is_person(likeliest);
    let is_rival = |other: usize| may_stand_for(syntax, agreement, other, false) && is_person(other);
    (!is_doubtful || !(0..at).any(is_rival)).then_some(likeliest)
}

fn likeliest_antecedent(syntax: Syntax, at: usize, agreement: Agreement) -> Option<usize> {
    let (is_possessive, is_subject) = (syntax.role(at) == Role::Modifier, syntax.role(at) == Role::Subject);
    let own_subject = clause_subject(syntax, at).filter(|_| !is_subject);
    let agrees = |other: usize| may_stand_for(syntax, agreement, other, false);
    if is_dummy(syntax, at) || own_subject.is_some_and(agrees) && may_be_reflexive(syntax, at) {
        return None;
    }
    // "Bob saw him" is not about Bob twice.
    let is_coargument = |other: usize| !is_possessive && own_subject == Some(other);
    let fits = |other: &usize| agrees(*other) && !is_coargument(*other) && !is_barred(syntax, *other, at, agreement);
    let candidates: Vec<usize> = (0..at).filter(fits).collect();
    let among =
        |test: &dyn Fn(usize) -> bool| candidates.iter().copied().filter(|other| test(*other)).collect::<Vec<_>>();
    let pronouns = among(&|other| Person::of(&syntax.words[other]).is_some());
    let subjects = among(&|other| syntax.role(other) == Role::Subject);

    if is_possessive && let Some(subject) = own_subject.filter(|subject| candidates.contains(subject)) {
        // In "he rose when Bob came to his bed" and "the size of a file's name exceeds its limit" there is a rival.
        let is_possessor = |other: usize| syntax.words.get(other + 1).is_some_and(|next| next.pos == "POS");
        let has_rival = !pronouns.contains(&subject) && pronouns.iter().any(|pronoun| *pronoun < subject)
            || candidates.iter().any(|other| is_possessor(*other));
        return (!has_rival).then_some(subject);
    }
    // A rule is about what its condition introduces: "if something sees the cat then it is big".
    let is_prominent = |other: usize| is_verbal_argument(syntax, other) || candidates.len() == 1;
    let supposed =
        among(&|other| is_quantified(syntax, other) && is_in_condition(syntax, other) && is_prominent(other));
    match supposed[..] {
        [one] => return Some(one),
        [_, _, ..] => return only(supposed.into_iter().filter(|other| subjects.contains(other) == is_subject)),
        [] => {}
    }
    if let Some(pronoun) = pronouns.last() {
        // Two of them are one, unless another candidate comes between, or they are arguments of one verb.
        let is_second =
            own_subject.is_some_and(|subject| Person::of(&syntax.words[subject]) == Person::of(&syntax.words[at]));
        return (candidates.last() == Some(pronoun) && !is_second || subjects == [*pronoun]).then_some(*pronoun);
    }
    match (&candidates[..], &subjects[..]) {
        ([one], _) if agreement.is_person() || is_verbal_argument(syntax, *one) => {
            (!is_reporter(syntax, *one, at) || agreement != Agreement::IT).then_some(*one)
        }
        (_, [subject]) if is_subject && agreement != Agreement::IT => Some(*subject),
        (_, [subject]) if is_subject && (is_in_condition(syntax, at) || is_in_condition(syntax, *subject)) => {
            Some(*subject)
        }
        _ => None,
    }
}

/// Whether a plain pronoun here can stand for its own subject, as in "he saw the wall before him".
fn may_be_reflexive(syntax: Syntax, at: usize) -> bool {
    syntax.governor(at).is_some_and(|governor| PLACES.contains(&&*syntax.words[governor].form))
}

/// Whether the way that they are joined keeps `pronoun` from standing for `noun`.
fn is_barred(syntax: Syntax, noun: usize, pronoun: usize, agreement: Agreement) -> bool {
    // "The end of its life" is not the end's, and in "an attempt to copy it" the attempt is not copied.
    let is_part = syntax.above(pronoun).take_while(|up| !syntax.words[*up].is_verb()).any(|up| up == noun);
    let is_object = syntax.role(pronoun) == Role::Argument && agreement == Agreement::IT;
    is_part
        || is_object && syntax.above(pronoun).any(|up| up == noun)
        || syntax.conjuncts(pronoun).any(|conjunct| conjunct == noun)
        || is_quoted_speaker(syntax, noun, pronoun)
        || is_quoted_by(syntax, noun, pronoun)
}

/// Whether the word heads a noun phrase that agrees with a pronoun. Being `sure` of it, only a clash counts.
fn may_stand_for(syntax: Syntax, agreement: Agreement, at: usize, sure: bool) -> bool {
    let word = &syntax.words[at];
    if let Some(person) = Person::of(word) {
        return person == Person::Third(agreement) && !is_dummy(syntax, at);
    }
    let is_existential = |verb: usize| syntax.subject(verb).is_some_and(|subject| syntax.words[subject].pos == "EX");
    let is_copula = |verb: usize| &*syntax.words[verb].symbol == "be" && !is_existential(verb);
    let is_predicate = || syntax.governor(at).is_some_and(is_copula);
    if !word.is_nominal() || word.absorbed || word.pos == "EX" || syntax.role(at) == Role::Argument && is_predicate() {
        return false;
    }
    let is_plural = agreement == Agreement::THEY;
    let own = match &*word.form {
        _ if sure => return true,
        "someone" | "somebody" | "anyone" | "anybody" | "everyone" | "everybody" | "nobody" | "whoever" | "one" => {
            return agreement != Agreement::IT;
        }
        "something" | "anything" | "everything" | "nothing" => Agreement::IT,
        "those" | "these" | "people" => Agreement::THEY,
        _ if !word.pos.starts_with("NN") && !word.pos.is_empty() => return false,
        _ if is_plural && syntax.is_conjoined(at) => {
            return syntax.role(at) == Role::Subject && syntax.conjuncts(at).next() == Some(at);
        }
        _ => noun_agreement(syntax, at),
    };
    let is_singular_they = is_plural && own.may_be_person() && is_quantified(syntax, at);
    own.intersection(agreement) != Agreement::NONE || is_singular_they
}

fn noun_agreement(syntax: Syntax, at: usize) -> Agreement {
    let title = syntax.dependents(at, Role::Modifier).find_map(|each| Agreement::of_modifier(&syntax.words[each].form));
    title.unwrap_or_else(|| Agreement::of_noun(&syntax.words[at].noun()))
}

/// The "it" of "it is clear that…" or "it rains", whatever category it was given.
fn is_dummy(syntax: Syntax, at: usize) -> bool {
    let word = &syntax.words[at];
    if &*word.form != "it" {
        return false;
    }
    let is_impersonal = |verb: usize| {
        let main = syntax.main(verb);
        let has_clause = syntax.dependents(main, Role::Argument).any(|argument| {
            matches!(syntax.words[argument].clause_feature(), Some("em" | "dcl" | "for" | "qem"))
                || syntax.words[argument].clause_feature() == Some("to") && !syntax.words[main].is_verb()
        });
        let is_speech = matches!(&*syntax.words[main].symbol, "say" | "announce");
        has_clause && !is_speech || matches!(&*syntax.words[main].symbol, "rain" | "snow")
    };
    word.category.is_some_and(|category| category.feature() == Some("expl"))
        || syntax.role(at) == Role::Subject && syntax.governor(at).is_some_and(is_impersonal)
}

/// Whether the noun phrase is indefinite or has a quantifier, and so names nobody in particular.
fn is_quantified(syntax: Syntax, at: usize) -> bool {
    let word = &syntax.words[at];
    let is_specific = |each: usize| {
        let modifier = &syntax.words[each];
        matches!(modifier.pos, "PRP$" | "POS")
            || each < at && matches!(&*modifier.form, "the" | "this" | "that" | "these")
    };
    Person::of(word).is_none()
        && !matches!(&*word.form, "these" | "those")
        && !word.pos.starts_with("NNP")
        && !syntax.dependents(at, Role::Modifier).any(is_specific)
}

fn is_in_condition(syntax: Syntax, at: usize) -> bool {
    syntax.above(at).any(|up| matches!(&*syntax.words[up].form, "if" | "when" | "whenever" | "once" | "unless"))
}

fn is_verbal_argument(syntax: Syntax, at: usize) -> bool {
    syntax.governor(at).is_some_and(|governor| syntax.words[governor].is_verb())
}

/// In "the study shows that it works", what works is not the study. A firm that "says it will" does speak of itself.
fn is_reporter(syntax: Syntax, noun: usize, pronoun: usize) -> bool {
    let Some(verb) = syntax.governor(noun).map(|verb| syntax.main(verb)) else { return false };
    let is_own_words =
        syntax.role(pronoun) != Role::Argument && matches!(&*syntax.words[verb].symbol, "say" | "announce");
    syntax.words[verb].takes_sentence() && !is_own_words
}

fn only(mut candidates: impl Iterator<Item = usize>) -> Option<usize> {
    candidates.next().filter(|_| candidates.next().is_none())
}
