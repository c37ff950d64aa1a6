//! The readings of a problem that are tried, and their order.

use starling_grammar::{Parse, Token};
use starling_logic::{Argument, Caveat, Formula};

use super::{Assumption, Reasoner, Statement, alike, captions, repair};
use crate::{Meaning, Options};

/// How far, in log-probability, another parse may fall short of the chosen one. Less likely ones prove falsehoods.
const NEARLY_AS_LIKELY: f32 = 1.0;
/// What it costs a parse, likewise, to make a mere predicate of a logical word.
const MISREADING: f32 = 8.0;
/// The most readings that are tried with another parse, and with relation clusters.
const MAX_OTHER_PARSES: usize = 3;
const MAX_CLUSTER_READINGS: usize = 12;

/// One sentence, read in one way.
#[derive(Clone)]
pub(super) struct Sentence<'a> {
    pub statement: &'a Statement,
    pub parse: &'a Parse,
    pub meaning: Meaning,
    /// What it takes to read it so.
    pub assumptions: Vec<Assumption>,
}

/// The premises and then the hypothesis, each read in one way.
#[derive(Clone)]
pub(super) struct Reading<'a> {
    pub sentences: Vec<Sentence<'a>>,
    /// How many of them are premises.
    pub premises: usize,
}

impl<'a> Reading<'a> {
    pub fn parses(&self) -> Vec<&'a Parse> {
        self.sentences.iter().map(|sentence| sentence.parse).collect()
    }
}

/// Makes the readings of one problem.
pub(super) struct Reader<'a> {
    reasoner: &'a Reasoner,
    statements: &'a [Statement],
    premises: usize,
    /// Those of each parse of each sentence.
    merits: Vec<Vec<f32>>,
    options: Options,
}

impl<'a> Reader<'a> {
    /// The first `premises` of `statements` are the premises. Each has a parse.
    pub fn new(reasoner: &'a Reasoner, statements: &'a [Statement], premises: usize) -> Self {
        let most = if reasoner.allows(Assumption::OtherParse) { usize::MAX } else { 1 };
        let parses: Vec<&[Parse]> = statements.iter().map(|one| &one.parses[..one.parses.len().min(most)]).collect();
        let mut merits = alike::merits(&parses);
        for (parses, merits) in parses.iter().zip(&mut merits) {
            penalise_misreadings(reasoner, parses, merits);
        }
        let chosen: Vec<&Parse> =
            parses.iter().zip(&merits).map(|(parses, merits)| &parses[alike::best(merits)]).collect();
        let options = Options::default()
            .with_convertible(true)
            .with_tense(reasoner.events.is_temporal || tenses_differ(reasoner, &chosen))
            .with_particular(!reasoner.allows(Assumption::Generic) || captions::is_scene(&chosen));
        Reader { reasoner, statements, premises, merits, options }
    }

    fn sentence(&self, place: usize, rank: usize, options: Options) -> Sentence<'a> {
        let statement = &self.statements[place];
        let parse = &statement.parses[rank];
        let interpret = |options| self.reasoner.lexicon.interpret(parse, options);
        let mut meaning = interpret(options);
        let mut assumptions = statement.assumptions.clone();
        assumptions.extend((rank > 0).then_some(Assumption::OtherParse));
        if let Some(form) = &statement.form {
            return Sentence { statement, parse, meaning: meaning.with_form(form.clone()), assumptions };
        }
        let caveats = meaning.caveats();
        let has_caveat = |kind: &str| caveats.iter().any(|caveat| &*caveat.kind == kind);
        if has_caveat(Caveat::GENERIC_READING) || options.generic && meaning != interpret(options.with_generic(false)) {
            assumptions.push(Assumption::Generic);
        }
        if options.exclusive && meaning.form != interpret(options.with_exclusive(false)).form {
            assumptions.push(Assumption::ExclusiveOr);
        }
        // With only one noun before it, a pronoun leaves nothing to guess.
        let before_pronoun = parse.tokens.iter().rposition(|token| token.pos.starts_with("PRP")).unwrap_or(0);
        let nouns = parse.tokens[..before_pronoun].iter().filter(|token| token.pos.starts_with("NN")).count();
        if has_caveat(Caveat::GUESSED_ANTECEDENT) && nouns > 1 {
            if self.reasoner.allows(Assumption::Pronoun) {
                assumptions.push(Assumption::Pronoun);
            } else {
                meaning.anaphors = Some(Vec::new());
            }
        }
        Sentence { statement, parse, meaning: repair::with_weak_definites(meaning), assumptions }
    }

    /// The chosen parse of each sentence, with the options that are given for its place.
    fn reading(&self, options: impl Fn(usize) -> Options) -> Reading<'a> {
        let sentence = |(place, merits): (usize, &Vec<f32>)| self.sentence(place, alike::best(merits), options(place));
        Reading { sentences: self.merits.iter().enumerate().map(sentence).collect(), premises: self.premises }
    }

    /// The reading that is tried first.
    pub fn first(&self) -> Reading<'a> {
        self.reading(|_| self.options)
    }

    /// `first` with no subject taken to speak of all its kind, if that is another reading.
    pub fn particular(&self, first: &Reading) -> Option<Reading<'a>> {
        let has_rule = first.sentences.iter().any(|sentence| sentence.assumptions.contains(&Assumption::Generic));
        has_rule.then(|| self.reading(|_| self.options.with_particular(true)))
    }

    /// Readings that say more than `first`: "the dogs" are all of them, and "either ... or" means not both.
    pub fn stronger(&self, first: &Reading) -> Vec<Reading<'a>> {
        let tokens = |place: usize| &first.sentences[place].parse.tokens;
        let is_definite = |place: usize| place < self.premises && has_definite_plural_subject(tokens(place));
        let has_either = |place: usize| tokens(place).iter().any(|token| token.word.eq_ignore_ascii_case("either"));
        let mut stronger = Vec::new();
        if !self.options.particular && (0..self.premises).any(is_definite) {
            stronger.push(self.reading(|place| self.options.with_generic(is_definite(place))));
        }
        if self.reasoner.allows(Assumption::ExclusiveOr) && (0..first.sentences.len()).any(has_either) {
            stronger.push(self.reading(|_| self.options.with_exclusive(true)));
        }
        stronger.retain(|reading| {
            reading.sentences.iter().zip(&first.sentences).any(|(new, old)| new.meaning.form != old.meaning.form)
        });
        stronger
    }

    /// `first` without its tenses, if it has rules in the present and speaks of the past, and not of the future.
    /// A proof counts only if it uses such a rule.
    pub fn timeless(&self, first: &Reading) -> Option<Reading<'a>> {
        let has_tag = |sentence: &Sentence, tag: &str| sentence.parse.tokens.iter().any(|token| token.pos == tag);
        let is_rule = |sentence: &Sentence| {
            let is_general = |part: &Formula| matches!(part, Formula::Implies(..));
            let denies_all =
                |token: &Token| ["no", "never", "nobody", "nothing", "none"].contains(&&*token.word.to_lowercase());
            !has_tag(sentence, "VBD")
                && (sentence.meaning.form.subformulas().any(is_general) || sentence.parse.tokens.iter().any(denies_all))
        };
        let is_changing = |sentence: &Sentence| {
            let marks = ["will", "wo", "'ll", "used", "former", "longer", "now", "anymore", "still", "stopped"];
            !is_rule(sentence) && sentence.parse.tokens.iter().any(|token| marks.contains(&&*token.word))
        };
        let applies = self.options.tense && !self.reasoner.events.is_temporal && self.premises > 1;
        if !applies || !self.reasoner.allows(Assumption::TimelessRule) || first.sentences.iter().any(is_changing) {
            return None;
        }
        let mut reading = self.reading(|_| self.options.with_tense(false));
        let rules: Vec<usize> = (0..self.premises).filter(|place| is_rule(&reading.sentences[*place])).collect();
        rules.iter().for_each(|place| reading.sentences[*place].assumptions.push(Assumption::TimelessRule));
        (!rules.is_empty()).then_some(reading)
    }

    /// `reading` with one sentence parsed in another way that is nearly as likely, for each such way.
    pub fn close_to(&self, reading: &Reading<'a>) -> Vec<Reading<'a>> {
        let mut close = Vec::new();
        for (place, merits) in self.merits.iter().enumerate() {
            let chosen = alike::best(merits);
            let losses = merits.iter().enumerate().map(|(rank, merit)| (merits[chosen] - merit, place, rank));
            close.extend(losses.filter(|(loss, _, rank)| *rank != chosen && *loss <= NEARLY_AS_LIKELY));
        }
        close.sort_by(|one, other| one.0.total_cmp(&other.0));
        let with_other = |(_, place, rank): (f32, usize, usize)| {
            let other = self.sentence(place, rank, self.options);
            (other.meaning.form != reading.sentences[place].meaning.form).then(|| {
                let mut reading = reading.clone();
                reading.sentences[place] = other;
                reading
            })
        };
        close.into_iter().filter_map(with_other).take(MAX_OTHER_PARSES).collect()
    }
}

/// The likeliest readings in which each sentence has one of the `meanings` of its parse, which come with probabilities.
pub(super) fn with_clusters<'a>(
    reading: &Reading<'a>,
    meanings: &dyn Fn(&Parse) -> Vec<(Meaning, f32)>,
) -> Vec<Reading<'a>> {
    let mut combinations: Vec<(f32, Vec<Sentence>)> = vec![(1.0, Vec::new())];
    for sentence in &reading.sentences {
        let assumptions = [&sentence.assumptions[..], &[Assumption::RelationClusters]].concat();
        let mut longer = Vec::new();
        for (meaning, probability) in meanings(sentence.parse) {
            let next = [Sentence { meaning, assumptions: assumptions.clone(), ..*sentence }];
            longer
                .extend(combinations.iter().map(|(joint, so_far)| (joint * probability, [so_far, &next[..]].concat())));
        }
        longer.sort_by(|one, other| other.0.total_cmp(&one.0));
        longer.truncate(MAX_CLUSTER_READINGS);
        combinations = longer;
    }
    combinations.into_iter().map(|(_, sentences)| Reading { sentences, premises: reading.premises }).collect()
}

/// Passes over the best parses, for as long as they lose the logic of a word such as "or".
fn penalise_misreadings(reasoner: &Reasoner, parses: &[Parse], merits: &mut [f32]) {
    let mut is_judged = vec![parses.len() == 1; parses.len()];
    let is_misread =
        |parse| !repair::misread_words(parse, &reasoner.lexicon.interpret(parse, Options::default())).is_empty();
    loop {
        let rank = alike::best(merits);
        if std::mem::replace(&mut is_judged[rank], true) || !is_misread(&parses[rank]) {
            return;
        }
        merits[rank] -= MISREADING;
    }
}

fn has_definite_plural_subject(tokens: &[Token]) -> bool {
    let Some((article, rest)) = tokens.split_first() else { return false };
    let noun = rest.iter().take_while(|token| token.pos.starts_with(['N', 'J'])).last();
    // "The people voted for Ann" is true though some did not.
    let is_episode = tokens.iter().any(|token| token.pos == "VBD");
    !is_episode && article.word.eq_ignore_ascii_case("the") && noun.is_some_and(|noun| noun.pos == "NNS")
}

/// Sentences that are all in one tense are read at that time, and so need no tense at all.
fn tenses_differ(reasoner: &Reasoner, parses: &[&Parse]) -> bool {
    let now = Argument::Constant("now".into());
    let mut relations = Vec::new();
    for parse in parses {
        let form: Formula = reasoner.lexicon.interpret(parse, Options::default().with_tense(true)).form;
        let count = relations.len();
        relations
            .extend(form.atoms().filter(|atom| atom.arguments().contains(&now)).map(|atom| atom.predicate.clone()));
        // A present state has no mark.
        if relations.len() == count {
            relations.push("during".into());
        }
    }
    relations.iter().any(|relation| *relation != relations[0])
}
