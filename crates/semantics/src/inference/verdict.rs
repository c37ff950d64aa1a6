//! Answers, and what they rest on.

use std::fmt;

use starling_logic::Formula;

/// Whether a hypothesis follows. It displays as `yes`, `no` or `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Answer {
    /// The premises entail it.
    Yes,
    /// The premises entail that it is false.
    No,
    /// Neither was proved.
    Unknown,
}

impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Answer::Yes => "yes",
            Answer::No => "no",
            Answer::Unknown => "unknown",
        })
    }
}

/// A default: something that readers take for granted, and that the sentences do not say. It displays as its name.
///
/// Where several together contradict the premises, the last in this order is given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Assumption {
    /// A parse other than the likeliest is the right one.
    OtherParse,
    /// What a sentence leaves out is what the words before it supply.
    Ellipsis,
    /// A pronoun that agrees with several things means the most prominent.
    Pronoun,
    /// A subject with no quantifier speaks of all its kind.
    Generic,
    /// A rule in the present tense holds of the past too.
    TimelessRule,
    /// Words mean the relations of their learned clusters.
    RelationClusters,
    /// Dates that lack a year, or times that lack a day, have the same one.
    SamePeriod,
    /// What the hypothesis takes to exist does exist.
    Presupposition,
    /// "Every dog" says that there are dogs.
    ExistentialImport,
    /// Different names are of different things.
    DistinctNames,
    /// A name is of a person, a place or an organisation, as the tagger says.
    NameSorts,
    /// In a story with no people, rules about people are about its characters.
    Personification,
    /// Things that are counted under different nouns are different things.
    DisjointGroups,
    /// A list of names leaves nothing out.
    CompleteList,
    /// A thing has one weight, price or length.
    OneValue,
    /// Someone is born, and something is founded or destroyed, only once.
    OnceOnly,
    /// It takes the same to be tall, for all the things that are compared.
    OneStandard,
    /// Someone does a thing in one manner: who runs fast does not also run slowly.
    OneManner,
    /// "As tall as" means no taller.
    ExactEquative,
    /// "Either A or B" means not both.
    ExclusiveOr,
    /// A wall of stone is a stone wall.
    Compound,
    /// The sentences are captions of one scene.
    Scene,
    /// Words have their usual senses in WordNet.
    WordNet,
}

impl Assumption {
    /// Its name in answers, such as `distinct-names`.
    pub fn name(self) -> &'static str {
        self.wording().0
    }

    /// What is assumed, as a clause.
    pub fn description(self) -> &'static str {
        self.wording().1
    }

    fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::OtherParse => ("other-parse", "a parse other than the likeliest is the right one"),
            Self::Ellipsis => ("ellipsis", "what is left out is what the words before it supply"),
            Self::Pronoun => ("pronoun", "an ambiguous pronoun means the most prominent thing that it agrees with"),
            Self::Generic => ("generic", "a subject with no quantifier speaks of all its kind"),
            Self::TimelessRule => ("timeless-rule", "a rule in the present tense holds at other times too"),
            Self::RelationClusters => ("relation-clusters", "words mean the relations of their learned clusters"),
            Self::SamePeriod => ("same-period", "dates with no year, and times with no day, have the same one"),
            Self::Presupposition => ("presupposition", "what the hypothesis takes to exist does exist"),
            Self::ExistentialImport => ("existential-import", "what \"every\" or \"all\" ranges over exists"),
            Self::DistinctNames => ("distinct-names", "different names are of different things"),
            Self::NameSorts => ("name-sorts", "a name is of the sort of thing that it seems to be"),
            Self::Personification => ("personification", "in a story with no people, its characters count as people"),
            Self::DisjointGroups => ("disjoint-groups", "things that are described differently are different things"),
            Self::CompleteList => ("complete-list", "a list of names leaves nothing out"),
            Self::OneValue => ("one-value", "the sentences give the same measurement"),
            Self::OnceOnly => ("once-only", "such a thing happens only once"),
            Self::OneStandard => ("one-standard", "the things that are compared are judged by one standard"),
            Self::OneManner => ("one-manner", "each does the thing in one manner"),
            Self::ExactEquative => ("exact-equative", "\"as much as\" means no more"),
            Self::ExclusiveOr => ("exclusive-or", "\"either ... or\" means not both"),
            Self::Compound => ("compound", "a compound may stand for any close relation between its nouns"),
            Self::Scene => ("scene", "the sentences describe one scene"),
            Self::WordNet => ("wordnet", "words have their usual senses in WordNet"),
        }
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// Why an answer is [`Answer::Unknown`]. It displays as a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// The formulas of the premises have models in which the hypothesis is true, and in which it is false.
    Independent,
    /// The prover found neither a proof nor a model.
    NoProof,
    /// The premises contradict each other.
    Contradictory,
    /// The time limit cut the search short.
    TimedOut,
    /// The problem has quantities, dates or degrees, and no prover that knows numbers is in use.
    NeedsArithmetic,
    /// The hypothesis has no words.
    NoHypothesis,
    /// A sentence has no usable parse.
    Unparsed,
    /// There were too many premises to read all those that bear on the hypothesis.
    PartlyRead,
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Independent => "the premises leave it open",
            Self::NoProof => "the prover found neither a proof nor a countermodel",
            Self::Contradictory => "the premises contradict each other",
            Self::TimedOut => "the time ran out",
            Self::NeedsArithmetic => "no proof was found without arithmetic, which needs z3",
            Self::NoHypothesis => "the hypothesis is empty",
            Self::Unparsed => "a sentence could not be parsed",
            Self::PartlyRead => "the most relevant premises leave it open, and the others were not read",
        })
    }
}

/// An answer with its grounds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The answer.
    pub answer: Answer,
    /// Why it is [`Answer::Unknown`], if it is.
    pub reason: Option<Reason>,
    /// The defaults that the proof needed.
    pub assumptions: Vec<Assumption>,
    /// The places, from 0, of the premises that the proof needed, or that contradict each other.
    pub used: Vec<usize>,
    /// Whether the premises contradict each other. The answer is then [`Answer::Unknown`].
    pub contradictory: bool,
    /// Whether the time limit cut the search short.
    pub timed_out: bool,
    /// A formula for each sentence of the premises that was read, in the reading that gave the answer, or else the best.
    pub premises: Vec<Formula>,
    /// The same for the hypothesis.
    pub hypothesis: Vec<Formula>,
    /// The first-order axioms that the proof used; all that it was given, if the prover does not show its proofs.
    pub axioms: Vec<Formula>,
    /// The premises, defaults and axioms that the proof used, and its conclusion, in English.
    pub steps: Vec<String>,
    /// All that is true in a small world where the premises hold and the hypothesis does not, if one was found.
    pub countermodel: Option<Vec<Formula>>,
}

impl Verdict {
    /// No answer, for this reason.
    pub fn unknown(reason: Reason) -> Self {
        Verdict {
            answer: Answer::Unknown,
            reason: Some(reason),
            assumptions: Vec::new(),
            used: Vec::new(),
            contradictory: reason == Reason::Contradictory,
            timed_out: reason == Reason::TimedOut,
            premises: Vec::new(),
            hypothesis: Vec::new(),
            axioms: Vec::new(),
            steps: Vec::new(),
            countermodel: None,
        }
    }
}
