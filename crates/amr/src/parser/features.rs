//! The features of stage one: the paper's indicators, and the guide's log-probabilities.

use starling_induction::{Feature, Weights};

use crate::guide::features::{feature, number};
use crate::guide::{Candidate, Inventory, Lattice, PRICE};
use crate::lexicon::{Fragment, Origin, Role, Slot};
use crate::syntax::Sentence;

/// A place in the lattice's candidates.
pub type CandidateId = u16;

/// A step that puts one lexeme under another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Attachment {
    pub head: CandidateId,
    pub dependent: CandidateId,
    /// `None` for a modifier.
    pub slot: Option<Slot>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// `template` is a place in the inventory.
    Entry {
        candidate: CandidateId,
        template: u16,
    },
    Skolemise,
    /// The flag marks a crossed composition.
    Attach(Attachment, bool),
}

/// Takes a feature and its value.
pub type Emit<'e> = &'e mut dyn FnMut(Feature, f32);

/// The weighted sum of the features that `features` emits.
#[inline]
pub fn weigh(weights: &Weights, features: impl FnOnce(Emit)) -> f32 {
    let mut score = 0.0;
    features(&mut |feature, value| score += weights.get(feature) * value);
    score
}

const LEXEME: Feature = feature!("guide: lexeme");
const PRESENCE: Feature = feature!("guide: presence");
const GAIN: Feature = feature!("guide: gain");
const EDGE_GAIN: Feature = feature!("guide: edge gain");
pub const ANY_EDGE: Feature = feature!("guide: any edge");
const TEMPLATE: Feature = feature!("guide: template");
const HEAD: Feature = feature!("guide: head");
const EDGE: Feature = feature!("guide: edge");
const SLOT: Feature = feature!("guide: slot");
pub const ROLE: Feature = feature!("guide: role");
pub const REFERENCE: Feature = feature!("guide: reference");
pub const IDENTITY: Feature = feature!("guide: identity");
pub const REPEATED_ROLE: Feature = feature!("repeated role");
pub const REPEATED_EDGE: Feature = feature!("repeated edge");
const ENTRY: Feature = feature!("entry");
const CROSSED: Feature = feature!("crossed composition");

/// The weights before learning, which trust the guide.
pub fn initial_weights() -> Weights {
    let mut weights = Weights::default();
    let values = [
        (LEXEME, 0.6),
        (PRESENCE, 1.0),
        (GAIN, 1.0),
        (EDGE_GAIN, 1.0),
        (ANY_EDGE, 0.5),
        (TEMPLATE, 0.3),
        (HEAD, 0.6),
        (EDGE, 0.1),
        (SLOT, 0.5),
        (ROLE, 1.0),
        (REFERENCE, 0.5),
        (IDENTITY, 1.0),
        (REPEATED_ROLE, -3.0),
        (REPEATED_EDGE, -4.0),
        (ENTRY, 0.2),
        (CROSSED, -0.3),
    ];
    values.into_iter().for_each(|(feature, weight)| weights.set(feature, weight));
    weights
}

/// Learning makes an entry win if it is more likely right than wrong, but Smatch gains by less likely ones too.
pub fn favour_recall(weights: &mut Weights) {
    weights.add(ENTRY, 0.5);
}

/// Weights that count only the scores of lexemes and of heads.
pub fn lexeme_and_head_weights() -> Weights {
    let mut weights = Weights::default();
    [PRESENCE, HEAD].into_iter().for_each(|feature| weights.set(feature, 1.0));
    weights
}

/// What the features of one sentence are read from.
#[derive(Clone, Copy)]
pub struct Features<'a> {
    pub sentence: &'a Sentence<'a>,
    pub lattice: &'a Lattice,
    pub inventory: &'a Inventory,
}

impl<'a> Features<'a> {
    pub fn candidate(&self, candidate: CandidateId) -> &'a Candidate {
        &self.lattice.candidates[usize::from(candidate)]
    }

    pub fn fragment(&self, candidate: CandidateId) -> &'a Fragment {
        &self.candidate(candidate).lexeme.fragment
    }

    /// The roles that the guide gives to a pair of sites, likeliest first.
    pub fn roles(&self, head: usize, dependent: usize) -> impl Iterator<Item = (&'a Role, f32)> + Clone + use<'a> {
        let roles = &self.inventory.roles;
        self.lattice.pair(head, dependent).roles.iter().map(|&(role, chance)| (&roles[usize::from(role)], chance))
    }

    /// The probability of the roles that this kind of attachment stands for.
    pub fn role_share(&self, head: usize, dependent: usize, slot: Option<Slot>) -> f32 {
        let fitting = self.roles(head, dependent).filter(|(role, _)| role.fits(slot));
        let share: f32 = fitting.map(|(_, probability)| probability).sum();
        // Any phrase can modify a likely head, if need be by a role that the guide has not thought of.
        if slot.is_none() { share.max(1e-3) } else { share }
    }

    /// The features of any step.
    pub fn step(&self, step: Step, emit: Emit) {
        match step {
            Step::Entry { candidate, template } => self.entry(candidate, template, emit),
            Step::Skolemise => {}
            Step::Attach(attachment, crossed) => {
                let [head, dependent] = [attachment.head, attachment.dependent].map(|it| self.candidate(it).site);
                self.guided_attachment(head, dependent, attachment.slot, emit);
                self.attachment(attachment, crossed, emit);
            }
        }
    }

    pub fn entry(&self, candidate: CandidateId, template: u16, emit: Emit) {
        let Candidate { lexeme, site, presence, share, gain, .. } = self.candidate(candidate);
        let mut templates = self.lattice.sites[*site].templates.iter();
        let chance = templates.find(|(known, _)| *known == usize::from(template)).map_or(1.0, |(_, chance)| *chance);
        let (word, template) =
            (&self.sentence.words[lexeme.span.start], self.inventory.templates[usize::from(template)].key());
        emit(PRESENCE, *presence);
        emit(LEXEME, *share);
        emit(GAIN, *gain);
        emit(TEMPLATE, chance.ln());
        emit(ENTRY, 1.0);
        emit(feature!("lexeme", word.lemma_key, lexeme.key), 1.0);
        emit(feature!("template", template, lexeme.fragment.outline()), 1.0);
        emit(feature!("template's pos", template, word.pos), 1.0);
        emit(feature!("template's concept", template, lexeme.fragment.label.key()), 1.0);
        match lexeme.origin {
            Origin::Learned => {}
            Origin::Related => emit(feature!("related entry"), 1.0),
            Origin::Seed => emit(feature!("seed entry"), 1.0),
            Origin::Listed => emit(feature!("listed entry"), 1.0),
            Origin::Pattern(source) => emit(feature!("dynamic entry", number(source as usize)), 1.0),
        }
    }

    /// For a word with the empty lexeme.
    pub fn empty(&self, word: usize, emit: Emit) {
        emit(PRESENCE, self.lattice.empty[word].ln());
        emit(feature!("empty lexeme", self.sentence.words[word].lemma_key), 1.0);
    }

    /// The part of an attachment that depends on its sites alone.
    pub fn guided_attachment(&self, head: usize, dependent: usize, slot: Option<Slot>, emit: Emit) {
        let pair = self.lattice.pair(head, dependent);
        emit(HEAD, pair.attachment.ln());
        emit(EDGE, -(-pair.edge).exp().ln_1p());
        let presence = self.lattice.sites[head].presence * self.lattice.sites[dependent].presence;
        emit(EDGE_GAIN, presence * pair.attachment * self.role_share(head, dependent, slot) - PRICE);
        emit(SLOT, self.role_share(head, dependent, slot).ln());
        // For a modifier this is the paper's indicator of a type shift.
        emit(feature!("attachment", number(Slot::index(slot)), number(head < dependent)), 1.0);
    }

    /// The part that depends on its lexemes.
    #[inline]
    pub fn attachment(&self, Attachment { head, dependent, slot }: Attachment, crossed: bool, emit: Emit) {
        let [head, dependent] = [head, dependent].map(|it| self.candidate(it).concept);
        let kind = number(Slot::index(slot));
        emit(feature!("attaches", head, kind, dependent), 1.0);
        emit(feature!("attaches under", head, kind), 1.0);
        emit(feature!("attaches as", kind, dependent), 1.0);
        if crossed {
            emit(CROSSED, 1.0);
            emit(CROSSED.with(head), 1.0);
        }
    }

    pub fn guided_top(&self, site: usize, emit: Emit) {
        emit(HEAD, self.lattice.sites[site].top.ln());
    }

    pub fn top(&self, candidate: CandidateId, emit: Emit) {
        self.guided_top(self.candidate(candidate).site, emit);
        emit(feature!("top", self.candidate(candidate).concept), 1.0);
    }
}
