//! One reading of a problem, as closed formulas that share their referents.

use starling_logic::{Argument, Drs, Formula, Sort, Variable};

use crate::discourse::{Antecedent, Update};
use crate::{Discourse, Meaning};

/// The formulas that the prover is asked about. An individual that later sentences can mention is a constant in them.
pub(super) struct Case {
    pub premises: Vec<Formula>,
    /// What the hypothesis takes for granted, and may be granted when it is to be proved.
    pub granted: Vec<Formula>,
    /// The hypothesis, to be proved. Anything will do for a definite that had no clear antecedent.
    pub goal: Formula,
    /// The hypothesis, to be refuted, with all that it presupposes.
    pub claim: Formula,
}

impl Case {
    /// If the sentences describe one `scene`, a like description in the hypothesis is of the same thing.
    pub fn new(premises: &[&Meaning], hypothesis: &[&Meaning], scene: bool) -> Case {
        let mut discourse = Discourse::new();
        discourse.local_possessives = true;
        let premises: Vec<Update> = premises.iter().map(|meaning| discourse.update(meaning)).collect();
        discourse.pause();
        let mut whole = Update::default();
        hypothesis.iter().for_each(|meaning| whole.merge(discourse.update(meaning)));

        let known: Vec<&Antecedent> = premises.iter().flat_map(|premise| &premise.introduced).collect();
        let links = if scene { links(&known, &whole.introduced) } else { Vec::new() };
        // A hypothesis that only presupposes, such as a lone noun phrase, would prove itself.
        let granted = (!whole.asserted.conditions.is_empty()).then(|| close(whole.accommodated.to_formula(), &[]));
        let mut goal = whole.accommodated.clone();
        goal.merge(whole.asserted.clone());
        Case {
            premises: premises.iter().map(|premise| assertion(premise, &[])).collect(),
            granted: granted.into_iter().collect(),
            goal: close(goal.to_formula(), &[]),
            claim: assertion(&whole, &links),
        }
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.premises.iter().chain([&self.claim])
    }
}

/// All that a sentence commits its speaker to. "Every dog" says that there are dogs.
fn assertion(update: &Update, links: &[(Variable, Variable)]) -> Formula {
    let mut all: Drs = update.accommodated.clone();
    all.merge(update.asserted.clone());
    all.referents.retain(|referent| referent.sort != Sort::Entity);
    let domains = update.domains.iter().map(Drs::to_formula);
    let body = Formula::all([all.body()].into_iter().chain(domains));
    close(all.referents.iter().rfold(body, |body, referent| Formula::Exists(*referent, Box::new(body))), links)
}

/// Makes a constant of each free referent, or of the one that it is linked to. No word's symbol has capitals.
fn close(mut formula: Formula, links: &[(Variable, Variable)]) -> Formula {
    let binder = |part: &Formula| match part {
        Formula::Exists(variable, _) | Formula::Forall(variable, _) => Some(*variable),
        _ => None,
    };
    let bound: rustc_hash::FxHashSet<Variable> = formula.subformulas().filter_map(binder).collect();
    formula.substitute(&|variable| {
        let named = links.iter().find(|(new, _)| *new == variable).map_or(variable, |(_, old)| *old);
        (!bound.contains(&variable)).then(|| Argument::Constant(format!("Referent{}", named.index).as_str().into()))
    });
    formula
}

/// Pairs each new referent with the known one that has the same noun, where that is clear on both sides.
fn links(known: &[&Antecedent], new: &[Antecedent]) -> Vec<(Variable, Variable)> {
    let alike =
        |one: &Antecedent, other: &Antecedent| one.head == other.head && (one.covers(other) || other.covers(one));
    let link = |referent: &Antecedent| {
        let mut candidates = known.iter().filter(|known| alike(known, referent));
        let (Some(only), None) = (candidates.next(), candidates.next()) else { return None };
        (new.iter().filter(|rival| alike(only, rival)).count() == 1).then_some((referent.referent, only.referent))
    };
    new.iter().filter_map(link).collect()
}
