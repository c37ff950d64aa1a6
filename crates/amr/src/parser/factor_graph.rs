//! Stage two: the factor graph that resolves an underspecified form (section 5.3), and its beam search.

use starling_induction::{Feature, Weights};

use super::features::{ANY_EDGE, Features, IDENTITY, REFERENCE, REPEATED_EDGE, REPEATED_ROLE, ROLE};
use super::grammar::{Attachment, CandidateId, Step, Tree};
use crate::guide::features::{distance, feature, number};
use crate::lexicon::{Role, is_pronoun};

/// A configuration this far below the best leaves the beam.
const MARGIN: f32 = 8.0;
/// The least log-odds, by the guide, of a reference or an antecedent that is worth a place in a domain.
const LEAST_ODDS: f32 = -4.0;
const MOST_VALUES: usize = 8;

/// What the factor graph needs to know of an underspecified form.
pub struct Form {
    /// Left to right.
    pub entries: Vec<CandidateId>,
    pub attachments: Vec<Attachment>,
}

impl Form {
    pub fn of(tree: &Tree) -> Form {
        let (mut entries, mut attachments) = (Vec::new(), Vec::new());
        for node in tree.nodes() {
            match node.step {
                Step::Entry { candidate, .. } => entries.push(candidate),
                Step::Attach(attachment, _) => attachments.push(attachment),
                Step::Skolemise => {}
            }
        }
        attachments.sort_by_key(|attachment| attachment.dependent);
        Form { entries, attachments }
    }

    fn parent(&self, entry: CandidateId) -> Option<CandidateId> {
        self.attachments.iter().find(|it| it.dependent == entry).map(|it| it.head)
    }
}

/// An edge with its role specified.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub head: CandidateId,
    pub role: Role,
    pub dependent: CandidateId,
}

/// A value of a placeholder.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// `REL` or `REL-of` becomes the role of this edge.
    Relation(Edge),
    /// The `ID` of a pronoun or a repetition becomes that of an earlier entry.
    Antecedent { mention: CandidateId, antecedent: CandidateId },
    /// The `ID` in an argument that no word expresses, such as a controlled subject, makes this edge.
    Reference(Edge),
    /// The `ID` refers to nothing: the mention is a new thing, or the argument is left out.
    Unresolved,
}

/// A value with its factors.
pub struct Choice {
    pub value: Value,
    /// The features of the factors on this variable alone.
    features: Vec<(Feature, f32)>,
    /// The factors that join it to a choice of an earlier variable.
    clashes: Vec<(usize, u8, Feature)>,
}

/// A choice for each variable.
pub type Configuration = Vec<u8>;

pub struct FactorGraph {
    /// The domain of each variable. The first choice is the one that stage one would make by itself.
    pub variables: Vec<Vec<Choice>>,
}

impl FactorGraph {
    pub fn new(form: &Form, features: Features) -> Self {
        let mut builder = Builder { form, features, edges: Vec::new(), variables: Vec::new() };
        form.attachments.iter().for_each(|&attachment| builder.relation(attachment));
        (0..form.entries.len()).for_each(|place| builder.mention(place));
        form.entries.iter().for_each(|&head| builder.references(head));
        FactorGraph { variables: builder.variables }
    }

    pub fn values<'g>(&'g self, configuration: &'g [u8]) -> impl Iterator<Item = &'g Value> + Clone {
        self.variables.iter().zip(configuration).map(|(domain, &choice)| &domain[usize::from(choice)].value)
    }

    /// The features of the factors of one variable, given the earlier ones.
    pub fn features(&self, configuration: &[u8], variable: usize) -> impl Iterator<Item = (Feature, f32)> {
        let choice = &self.variables[variable][usize::from(configuration[variable])];
        let clashes = choice.clashes.iter().filter(|(other, theirs, _)| configuration[*other] == *theirs);
        choice.features.iter().copied().chain(clashes.map(|&(_, _, feature)| (feature, 1.0)))
    }

    /// The `width` best configurations, best first, of the choices that are allowed for each variable.
    pub fn search(
        &self,
        weights: &Weights,
        width: usize,
        is_allowed: impl Fn(usize, usize) -> bool,
    ) -> Vec<(f32, Configuration)> {
        let mut beam = vec![(0.0, Vec::new())];
        let mut extended = Vec::new();
        for (variable, domain) in self.variables.iter().enumerate() {
            extended.clear();
            for (index, choice) in domain.iter().enumerate().filter(|(index, _)| is_allowed(variable, *index)) {
                let own = choice.features.iter().map(|&(it, value)| weights.get(it) * value).sum::<f32>();
                for (place, (score, earlier)) in beam.iter().enumerate() {
                    let clashes = choice.clashes.iter().filter(|(other, theirs, _)| earlier[*other] == *theirs);
                    extended.push((score + own + clashes.map(|it| weights.get(it.2)).sum::<f32>(), place, index as u8));
                }
            }
            extended.sort_by(|a, b| b.0.total_cmp(&a.0));
            let kept = extended.iter().take(width).take_while(|(score, ..)| *score >= extended[0].0 - MARGIN);
            beam = kept.map(|&(score, place, choice)| (score, [&beam[place].1[..], &[choice]].concat())).collect();
        }
        beam
    }
}

struct Builder<'a> {
    form: &'a Form,
    features: Features<'a>,
    /// The form's attachments, each with its likeliest role.
    edges: Vec<Edge>,
    variables: Vec<Vec<Choice>>,
}

impl Builder<'_> {
    fn concept(&self, entry: CandidateId) -> Feature {
        self.features.candidate(entry).concept
    }

    fn site(&self, entry: CandidateId) -> usize {
        self.features.candidate(entry).site
    }

    /// The selectional preferences of an edge, and its clashes with the edges of earlier variables.
    fn edge(&self, edge: Edge, mut features: Vec<(Feature, f32)>, value: fn(Edge) -> Value) -> Choice {
        let own = self.features.fragment(edge.head).host(edge.role.inner);
        let (head, role, dependent) = (own.label.key(), Feature::named(&edge.role.name), self.concept(edge.dependent));
        let preferences = [
            feature!("selects", head, role, dependent),
            feature!("has role", head, role),
            feature!("fills role", role, dependent),
        ];
        features.extend(preferences.map(|feature| (feature, 1.0)));
        let repeated = if edge.role.is_core() { REPEATED_ROLE } else { REPEATED_ROLE.with(role) };
        if own.children.iter().any(|(name, _)| *name == edge.role.name) {
            features.push((repeated, 1.0));
        }
        let is_reference = matches!(value(edge.clone()), Value::Reference(_));
        let same = |a: CandidateId, b: CandidateId| {
            self.features.candidate(a).lexeme.key == self.features.candidate(b).lexeme.key
        };
        let mut clashes = Vec::new();
        for (variable, domain) in self.variables.iter().enumerate() {
            for (index, choice) in (0..).zip(domain) {
                let (Value::Relation(other) | Value::Reference(other)) = &choice.value else { continue };
                if other.head == edge.head && other.role == edge.role && !edge.role.is_counted() {
                    clashes.push((variable, index, repeated));
                }
                let is_parallel = other.head == edge.head && same(other.dependent, edge.dependent);
                if is_reference && (is_parallel || (other.dependent == edge.head && same(other.head, edge.dependent))) {
                    clashes.push((variable, index, REPEATED_EDGE));
                }
            }
        }
        Choice { value: value(edge), features, clashes }
    }

    fn relation(&mut self, Attachment { head, dependent, slot }: Attachment) {
        let (from, to) = (self.site(head), self.site(dependent));
        let fitting = self.features.roles(from, to).filter(|(role, _)| role.fits(slot));
        let share: f32 = fitting.clone().map(|(_, probability)| probability).sum();
        let mut roles: Vec<_> =
            fitting.map(|(role, chance)| (role.clone(), chance / share)).filter(|it| it.1 > 0.01).collect();
        if roles.is_empty() {
            roles.push((Role::new("mod", false), 1.0));
        }
        self.edges.push(Edge { head, role: roles[0].0.clone(), dependent });
        let choice = |(role, chance): (Role, f32)| {
            let features = vec![(ROLE, chance.ln()), (feature!("specifies", number(slot.is_some()), role.key()), 1.0)];
            self.edge(Edge { head, role, dependent }, features, Value::Relation)
        };
        let domain = roles.into_iter().map(choice).collect();
        self.variables.push(domain);
    }

    /// The roles on the way through the form from one entry to another, if it is short: a control structure.
    fn path(&self, from: CandidateId, to: CandidateId) -> [Feature; 2] {
        let line = |entry| std::iter::successors(Some(entry), |&entry| self.form.parent(entry)).collect::<Vec<_>>();
        let (mut up, mut down, mut top) = (line(from), line(to), from);
        while let Some(&shared) = up.last().filter(|&last| Some(last) == down.last()) {
            top = shared;
            up.pop();
            down.pop();
        }
        let shape = feature!("path", number(up.len().min(4)), number(down.len().min(4)));
        let role = |entry: &CandidateId| self.edges.iter().find(|it| it.dependent == *entry).map(|it| it.role.key());
        let roles = up.iter().chain(&down).filter_map(role).fold(shape, Feature::with);
        if up.len() + down.len() <= 4 { [roles, shape.with(self.concept(top))] } else { [shape, shape] }
    }

    /// An entry without dependents may be a reference to an earlier one.
    fn mention(&mut self, place: usize) {
        let (mention, lattice) = (self.form.entries[place], self.features.lattice);
        let lexeme = &self.features.candidate(mention).lexeme;
        if lexeme.fragment.is_value() || self.form.attachments.iter().any(|it| it.head == mention) {
            return;
        }
        let (is_pronoun, word) =
            (is_pronoun(&lexeme.fragment), self.features.sentence.words[lexeme.span.start].form_key);
        let odds = |earlier: CandidateId| lattice.pair(self.site(earlier), self.site(mention)).identity;
        let is_same = |earlier: CandidateId| self.features.candidate(earlier).lexeme.key == lexeme.key;
        let mut earlier = self.form.entries[..place].to_vec();
        earlier.retain(|&it| !self.features.fragment(it).is_value() && Some(it) != self.form.parent(mention));
        earlier.retain(|&it| is_same(it) || odds(it) > LEAST_ODDS);
        earlier.sort_by(|&a, &b| odds(b).total_cmp(&odds(a)));
        let choice = |&antecedent: &CandidateId| {
            let kind = feature!("mentions", number(is_pronoun), number(is_same(antecedent)));
            let apart = distance(self.site(mention) - self.site(antecedent));
            let indicators = [
                kind,
                kind.with(apart),
                kind.with(word),
                kind.with(self.concept(antecedent)),
                kind.with(self.path(mention, antecedent)[0]),
            ];
            let features = indicators.map(|feature| (feature, 1.0)).into_iter().chain([(IDENTITY, odds(antecedent))]);
            Choice {
                value: Value::Antecedent { mention, antecedent },
                features: features.collect(),
                clashes: Vec::new(),
            }
        };
        let choices = earlier.iter().map(choice).collect();
        self.optional(choices);
    }

    /// A variable for each role of `head` that the guide would fill with some other entry.
    fn references(&mut self, head: CandidateId) {
        if self.features.fragment(head).is_value() {
            return;
        }
        let mut options: Vec<([f32; 2], Edge)> = Vec::new();
        for &dependent in self.form.entries.iter().filter(|&&it| it != head && !self.features.fragment(it).is_value()) {
            let (from, to) = (self.site(head), self.site(dependent));
            for (role, chance) in self.features.roles(from, to).filter(|_| self.form.parent(dependent) != Some(head)) {
                let pair = self.features.lattice.pair(from, to);
                let odds = [pair.reference, pair.edge].map(|score| {
                    let probability = (chance / (1.0 + (-score).exp())).clamp(1e-4, 0.99);
                    (probability / (1.0 - probability)).ln()
                });
                if odds[0].max(odds[1]) > LEAST_ODDS && (!role.inner || self.features.fragment(head).inner().is_some())
                {
                    options.push((odds, Edge { head, role: role.clone(), dependent }));
                }
            }
        }
        options.sort_by(|a, b| a.1.role.cmp(&b.1.role).then(b.0[1].total_cmp(&a.0[1])));
        for options in options.chunk_by(|a, b| a.1.role == b.1.role) {
            let choice = |(odds, edge): &([f32; 2], Edge)| {
                let (role, [roles, top]) = (edge.role.key(), self.path(head, edge.dependent));
                let is_pronoun = number(is_pronoun(self.features.fragment(edge.dependent)));
                let indicators = [
                    feature!("refers"),
                    feature!("refers as", role, is_pronoun),
                    feature!("control", roles),
                    feature!("control as", role, roles),
                    feature!("control by", role, top),
                ];
                let features = indicators
                    .map(|feature| (feature, 1.0))
                    .into_iter()
                    .chain([(REFERENCE, odds[0]), (ANY_EDGE, odds[1])]);
                self.edge(edge.clone(), features.collect(), Value::Reference)
            };
            let choices = options.iter().map(choice).collect();
            self.optional(choices);
        }
    }

    fn optional(&mut self, mut choices: Vec<Choice>) {
        if !choices.is_empty() {
            choices.truncate(MOST_VALUES);
            choices.insert(0, Choice { value: Value::Unresolved, features: Vec::new(), clashes: Vec::new() });
            self.variables.push(choices);
        }
    }
}
