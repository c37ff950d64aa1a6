//! DRSs as logical forms for a theorem prover, in the conventions of Starling's own lexicon.

use std::collections::BTreeSet;

use starling_logic::{Description, Drs, Formula, Sort, Status, Variable};

use super::drs::Boxes;
use super::{Graph, Link, Node, ReferentId, WrapperId};

/// The logical form of each sentence of one inference problem.
///
/// Senses are left off, so that what is known of words applies. "Be" is identity. Names, pronouns and definites are
/// [described](Formula::Described), to be resolved against the sentences before them. If all the sentences are in
/// one tense they are read at one time, and so have no tense at all.
pub fn logical_forms(graphs: &[Graph]) -> Vec<Formula> {
    let graphs: Vec<Graph> = graphs.iter().map(|graph| graph.with_operators().repaired()).collect();
    let tense = |graph: &Graph| -> BTreeSet<_> {
        let times = bare_times(graph);
        let marks = graph.nodes.iter().filter(|node| node.referents().any(|referent| times.contains(&referent)));
        // The past and the future differ only in which side "now" is on.
        marks.map(|node| (node.name.clone(), matches!(node.arguments[0], Link::Constant(_)))).collect()
    };
    let has_tense = graphs.windows(2).any(|pair| tense(&pair[0]) != tense(&pair[1]));
    graphs.into_iter().map(|graph| logical_form(graph, has_tense)).collect()
}

/// The times of which nothing is said but their tense.
fn bare_times(graph: &Graph) -> Vec<ReferentId> {
    let is_tense = |node: &Node| {
        matches!(&*node.name, "time" | "Time" | "now" | "EQU" | "TPR" | "TSU" | "TAB" | "TIN")
            || node.name.starts_with("temp_")
    };
    let is_bare =
        |time: &ReferentId| graph.nodes.iter().all(|node| is_tense(node) || node.referents().all(|used| used != *time));
    let referents = (0..).map(ReferentId).zip(graph.sorts());
    referents.filter_map(|(referent, sort)| (sort == Sort::Time).then_some(referent)).filter(is_bare).collect()
}

fn logical_form(mut graph: Graph, has_tense: bool) -> Formula {
    let variables = graph.variables();
    if !has_tense {
        let times = bare_times(&graph);
        graph.nodes.retain(|node| node.referents().all(|referent| !times.contains(&referent)));
    }
    equate_copulas(&mut graph);
    let names = lift_names(&mut graph);
    let presupposed = graph.presupposed();
    let status = |wrapper| if names.contains(&wrapper) { Status::Name } else { status(&graph, wrapper) };
    let statuses: Vec<Status> = presupposed.iter().copied().map(status).collect();
    for node in graph.nodes.iter_mut().filter(|node| !node.is_operator() && &*node.name != "EQU") {
        let is_pronoun = presupposed.iter().zip(&statuses).any(|found| found == (&node.wrapper, &Status::Pronoun));
        let name = if is_pronoun && &*node.name == "entity" { "neuter".into() } else { node.name.to_lowercase() };
        (node.name, node.sense) = (name.replace(['~', ' '], "_").as_str().into(), None);
    }
    let used: Vec<ReferentId> = graph.nodes.iter().flat_map(Node::referents).collect();
    graph.declarations.retain(|(_, referent)| used.contains(referent));

    let boxes = Boxes { graph: &graph, variables };
    let mut waiting: Vec<(Drs, Status)> = presupposed.iter().map(|&wrapper| boxes.drs(wrapper)).zip(statuses).collect();
    let mut form = asserted(&boxes.drs(WrapperId::GLOBAL));
    while !waiting.is_empty() {
        // A presupposition goes outside all those that use its referents.
        let is_needed = |place: usize| {
            let uses = |user: &Drs| waiting[place].0.referents.iter().any(|&own| user.body().mentions(own));
            waiting.iter().enumerate().any(|(other, (user, _))| other != place && uses(user))
        };
        let (next, status) = waiting.remove((0..waiting.len()).find(|&place| !is_needed(place)).unwrap_or(0));
        form = presuppose(next, status, form);
    }
    form
}

/// Replaces `be(e), Theme(e,x), Co-Theme(e,y)` by `x = y`.
fn equate_copulas(graph: &mut Graph) {
    let copulas: Vec<Node> = graph.nodes.iter().filter(|node| &*node.name == "be").cloned().collect();
    for copula in copulas {
        let is_about = |node: &Node| node.arguments.first() == copula.arguments.first();
        let filler =
            |role| graph.nodes.iter().find(|node| &*node.name == role && is_about(node))?.arguments.get(1).cloned();
        if let (Some(subject), Some(complement)) = (filler("Theme"), filler("Co-Theme")) {
            graph.nodes.retain(|node| !is_about(node) || !matches!(&*node.name, "be" | "Theme" | "Co-Theme"));
            graph.nodes.push(Node::new("EQU", [subject, complement], copula.wrapper));
        }
    }
}

/// Makes a predicate of each name, in a presupposed box that introduces its bearer, and lists those boxes.
fn lift_names(graph: &mut Graph) -> Vec<WrapperId> {
    let (first, mut lifted) = (graph.wrapper_count() as u32, Vec::new());
    let presupposed = graph.presupposed();
    for node in graph.nodes.iter_mut().filter(|node| node.name.split('-').next() == Some("Name")) {
        let [Link::Referent(bearer), Link::Constant(name)] = node.arguments.as_slice() else { continue };
        lifted.push(WrapperId(first + bearer.0));
        *node = Node::new(name, [Link::Referent(*bearer)], WrapperId(first + bearer.0));
    }
    for (home, bearer) in &mut graph.declarations {
        let lifted_to = WrapperId(first + bearer.0);
        if lifted.contains(&lifted_to) {
            // What kind of thing a name is for is only a guess, which two sentences may make differently.
            let is_guess = |node: &Node| node.wrapper == *home && node.arguments == [Link::Referent(*bearer)];
            graph.nodes.retain(|node| !presupposed.contains(home) || !is_guess(node));
            *home = lifted_to;
        }
    }
    lifted
}

/// A box that says no more of its referent than a pronoun would is taken for one.
fn status(graph: &Graph, presupposition: WrapperId) -> Status {
    let mut nodes = graph.nodes.iter().filter(|node| node.wrapper == presupposition);
    let is_pronoun = nodes.all(|node| matches!(&*node.name, "male" | "female" | "entity"));
    if is_pronoun { Status::Pronoun } else { Status::Definite }
}

fn describe(status: Status, variable: Variable, restriction: Formula, scope: Formula) -> Formula {
    Formula::Described(Box::new(Description { status, variable, restriction, scope }))
}

/// Each referent comes with its own properties, by which a later sentence can pick it up.
fn asserted(drs: &Drs) -> Formula {
    let mut rest = drs.body().conjuncts().to_vec();
    let mut properties = |variable: Variable| {
        let is_property = |part: &mut Formula| matches!(&*part, Formula::Atom(atom) if atom.arguments().len() == 1 && part.mentions(variable));
        (variable, Formula::all(rest.extract_if(.., is_property)))
    };
    let described: Vec<(Variable, Formula)> = drs.referents.iter().map(|&referent| properties(referent)).collect();
    let wrap = |scope, (variable, restriction)| describe(Status::Indefinite, variable, restriction, scope);
    described.into_iter().rfold(Formula::all(rest), wrap)
}

fn presuppose(mut drs: Drs, status: Status, scope: Formula) -> Formula {
    let shared: Vec<Variable> = drs.referents.extract_if(.., |referent| scope.mentions(*referent)).collect();
    let Some((&last, others)) = shared.split_last() else { return Formula::all([drs.to_formula(), scope]) };
    let described = describe(status, last, drs.to_formula(), scope);
    others.iter().fold(described, |scope, &other| describe(Status::Definite, other, Formula::TRUE, scope))
}
