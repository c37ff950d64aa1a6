//! From logical forms to DRSs, with anaphora resolved and other presuppositions accommodated (van der Sandt 1992).

mod agreement;
mod antecedent;
mod resolution;

use rustc_hash::FxHashMap;
use starling_logic::{Argument, Atom, Condition, Description, Drs, Formula, Sort, Status, Variable};

use crate::Meaning;
use crate::word::Noun;

pub(crate) use agreement::Agreement;
pub(crate) use agreement::gender_of_name;
pub(crate) use antecedent::Antecedent;

/// For how many sentences after its last mention a referent without a name can be picked up.
const MEMORY: usize = 20;
/// How many named referents are remembered past that.
const MAX_NAMES: usize = 2000;

/// What the sentences of a document have introduced so far.
#[derive(Clone, Debug, Default)]
pub struct Discourse {
    /// The referents that can be reached from the point being read, oldest first.
    antecedents: Vec<Antecedent>,
    variables: FxHashMap<Sort, u32>,
    sentences: usize,
    /// Whether a possessive pronoun prefers an antecedent in its own sentence to the sentence before.
    pub(crate) local_possessives: bool,
}

/// What a sentence adds to a discourse.
#[derive(Clone, Debug, Default)]
pub(crate) struct Update {
    /// The things that it takes to exist, and that were not mentioned before.
    pub accommodated: Drs,
    /// The rest.
    pub asserted: Drs,
    /// The referents of its outermost box that a noun or a pronoun introduced.
    pub introduced: Vec<Antecedent>,
    /// What the universal quantifiers of its outermost box range over.
    pub domains: Vec<Drs>,
}

impl Update {
    pub fn merge(&mut self, next: Update) {
        self.accommodated.merge(next.accommodated);
        self.asserted.merge(next.asserted);
        self.introduced.extend(next.introduced);
        self.domains.extend(next.domains);
    }
}

impl Discourse {
    /// The start of a document.
    pub fn new() -> Self {
        Self::default()
    }

    /// The DRS of the next sentence.
    ///
    /// A pronoun, a name or a definite that agrees with just one accessible referent takes that referent, which may be
    /// from an earlier sentence. Any other gets a new one, in the outermost box that can hold it.
    pub fn add(&mut self, meaning: &Meaning) -> Drs {
        let Update { mut accommodated, asserted, .. } = self.update(meaning);
        accommodated.merge(asserted);
        accommodated
    }

    /// Makes the next sentence look for antecedents in itself before it looks back.
    pub(crate) fn pause(&mut self) {
        self.sentences += 1;
    }

    pub(crate) fn update(&mut self, meaning: &Meaning) -> Update {
        self.sentences += 1;
        let (now, crowded) = (self.sentences, self.antecedents.len().saturating_sub(MAX_NAMES));
        let mut place = 0;
        self.antecedents.retain(|known| {
            place += 1;
            known.sentence + MEMORY >= now || known.status == Status::Name && place > crowded
        });
        let known = self.antecedents.len();
        let mut builder = Builder {
            discourse: self,
            nouns: &meaning.nouns,
            open_to_pronouns: if meaning.anaphors.is_some() { known } else { usize::MAX },
            boxes: vec![Drs::default()],
            accommodated: Drs::default(),
            conditionals: Vec::new(),
            domains: Vec::new(),
            renamed: FxHashMap::default(),
        };
        builder.add(&meaning.bound_form());
        let (accommodated, asserted, domains) = (builder.accommodated, builder.boxes.swap_remove(0), builder.domains);
        Update { accommodated, asserted, domains, introduced: self.antecedents[known..].to_vec() }
    }
}

struct Builder<'a> {
    discourse: &'a mut Discourse,
    nouns: &'a [Noun],
    /// How many of the antecedents a pronoun may still take. Those that its own sentence offers are bound already.
    open_to_pronouns: usize,
    /// The open boxes, each accessible from those after it.
    boxes: Vec<Drs>,
    /// The places among them of the antecedents whose consequents are being filled.
    conditionals: Vec<usize>,
    domains: Vec<Drs>,
    accommodated: Drs,
    /// The referent that each variable of the logical form stands for.
    renamed: FxHashMap<Variable, Variable>,
}

impl Builder<'_> {
    fn current(&mut self) -> &mut Drs {
        let last = self.boxes.len() - 1;
        &mut self.boxes[last]
    }

    fn referent(&self, variable: Variable) -> Variable {
        self.renamed.get(&variable).copied().unwrap_or(variable)
    }

    fn argument(&self, argument: &Argument) -> Argument {
        argument.variable().map_or_else(|| argument.clone(), |variable| Argument::Variable(self.referent(variable)))
    }

    fn introduce(&mut self, variable: Variable) -> Variable {
        let count = self.discourse.variables.entry(variable.sort).or_default();
        *count += 1;
        let referent = Variable { index: *count, ..variable };
        self.renamed.insert(variable, referent);
        self.current().referents.push(referent);
        referent
    }

    /// Fills a new box, whose referents can be reached only until it is closed.
    fn inside(&mut self, fill: impl FnOnce(&mut Self)) -> Drs {
        self.boxes.push(Drs::default());
        fill(self);
        let depth = self.boxes.len() - 1;
        self.discourse.antecedents.retain(|antecedent| antecedent.depth < depth);
        self.boxes.swap_remove(depth)
    }

    fn boxed(&mut self, formula: &Formula) -> Drs {
        self.inside(|builder| builder.add(formula))
    }

    fn add(&mut self, formula: &Formula) {
        let condition = match formula {
            Formula::Atom(atom) => {
                let arguments = atom.arguments().iter().map(|argument| self.argument(argument));
                Condition::Atom(Atom::new(atom.predicate.clone(), arguments))
            }
            Formula::Equal(left, right) => Condition::Equal(self.argument(left), self.argument(right)),
            Formula::Not(body) => Condition::Not(self.boxed(body)),
            Formula::Or(options) => Condition::Or(options.iter().map(|option| self.boxed(option)).collect()),
            Formula::Iff(left, right) => Condition::Iff(self.boxed(left), self.boxed(right)),
            Formula::Within(world, body) => Condition::Within(self.referent(*world), self.boxed(body)),
            Formula::Implies(antecedent, consequent) => self.conditional(&[], antecedent, consequent),
            Formula::Forall(..) => {
                let (mut variables, mut body) = (Vec::new(), formula);
                while let Formula::Forall(variable, inner) = body {
                    variables.push(*variable);
                    body = inner;
                }
                match body {
                    Formula::Implies(antecedent, consequent) => self.conditional(&variables, antecedent, consequent),
                    _ => self.conditional(&variables, &Formula::TRUE, body),
                }
            }
            Formula::Exists(variable, body) => return self.indefinite(*variable, body),
            Formula::Described(description) => {
                match description.status {
                    Status::Indefinite => self.indefinite(description.variable, &description.restriction),
                    _ => self.presuppose(description),
                }
                return self.add(&description.scope);
            }
            _ => return formula.children().for_each(|part| self.add(part)),
        };
        self.current().conditions.push(condition);
    }

    fn conditional(&mut self, variables: &[Variable], antecedent: &Formula, consequent: &Formula) -> Condition {
        let mut then = Drs::default();
        let when = self.inside(|builder| {
            variables.iter().for_each(|variable| builder.declare(*variable, antecedent));
            builder.add(antecedent);
            builder.conditionals.push(builder.boxes.len() - 1);
            then = builder.boxed(consequent);
            builder.conditionals.pop();
        });
        if self.boxes.len() == 1 && variables.first().is_some_and(|variable| variable.sort == Sort::Entity) {
            self.domains.push(when.clone());
        }
        Condition::Implies(when, then)
    }

    fn indefinite(&mut self, variable: Variable, restriction: &Formula) {
        self.declare(variable, restriction);
        self.add(restriction);
    }

    /// Introduces a referent that later anaphors can pick up.
    fn declare(&mut self, variable: Variable, restriction: &Formula) {
        let referent = self.introduce(variable);
        if let Some(antecedent) = self.profile(Status::Indefinite, variable, restriction) {
            self.discourse.antecedents.push(Antecedent { referent, ..antecedent });
        }
    }

    fn presuppose(&mut self, description: &Description) {
        let Description { status, variable, restriction, .. } = description;
        let profile = self.profile(*status, *variable, restriction);
        if let Some(place) = profile.as_ref().and_then(|anaphor| self.resolve(anaphor, description)) {
            let antecedent = &mut self.discourse.antecedents[place];
            antecedent.mention(profile.as_ref(), self.discourse.sentences);
            self.renamed.insert(*variable, antecedent.referent);
            // A name may bring news, as in "poor Ann". A definite only resolves if it brings none.
            if *status == Status::Name && restriction.conjuncts().len() > 1 {
                self.add(restriction);
            }
            return;
        }
        let outer = self.boxes.len();
        self.boxes.push(Drs::default());
        let is_used = restriction.mentions(*variable) || description.scope.mentions(*variable);
        let referent = is_used.then(|| self.introduce(*variable));
        let antecedent =
            profile.zip(referent).map(|(profile, referent)| Antecedent { referent, depth: outer, ..profile });
        self.discourse.antecedents.extend(antecedent);
        self.add(restriction);
        let presupposed = self.boxes.swap_remove(outer);

        // It rises to the innermost box that has a referent which it uses, but never from a consequent to its
        // antecedent: "every man loves his dog" does not speak only of the men who have one.
        let body = presupposed.body();
        let binder = self.boxes.iter().rposition(|open| open.referents.iter().any(|bound| body.mentions(*bound)));
        let depth = binder.map_or(0, |binder| binder + usize::from(self.conditionals.contains(&binder)));
        self.discourse.antecedents.iter_mut().filter(|new| new.depth == outer).for_each(|new| new.depth = depth);
        match binder {
            None if *status != Status::Given => self.accommodated.merge(presupposed),
            _ => self.boxes[depth].merge(presupposed),
        }
    }
}
