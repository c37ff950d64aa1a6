//! Geoquery's Prolog queries. A meta-predicate is an operator node, and its goal is a box.

use rustc_hash::{FxHashMap, FxHashSet};
use starling_formats::syntax::prolog::{Reader, Term};

use super::text::{NOTHING, SyntaxError};
use crate::graph::{Graph, Link, MAX_DEPTH, Node, ReferentId, WrapperId};

/// The constant that stands for Prolog's anonymous variable, as in `cityid(austin,_)`.
pub(crate) const ANY: &str = "_";
/// No question comes near this many goals. It bounds the work of ordering them.
const MAX_GOALS: usize = 500;

/// A box of a query is an operator and a conjunction, so it takes two levels.
pub(crate) fn reader(text: &str) -> Reader<&[u8]> {
    Reader::new(text.as_bytes(), 2 * MAX_DEPTH)
}

pub(crate) fn read(text: &str) -> Result<Graph, SyntaxError> {
    if text.trim() == NOTHING {
        return Ok(Graph::default());
    }
    let mut reader = reader(text.trim_end());
    let query = reader.term()?;
    reader.eat('.')?;
    if reader.peek()?.is_some() {
        return Err(reader.expected("the end of the query").into());
    }
    let mut builder = Builder::default();
    match &query {
        Term::Compound(name, arguments, _)
            if name == "answer" && matches!(arguments[..], [Term::Variable(_), ref goal] if is_goal(goal)) =>
        {
            builder.goal(&query, WrapperId::GLOBAL)
        }
        _ => Err("a query has the form answer(Variable,Goal)".to_owned()),
    }
    .map_err(|cause| SyntaxError::new(1, cause))?;
    Ok(builder.graph)
}

fn is_goal(term: &Term) -> bool {
    matches!(term, Term::Compound(..) | Term::Conjunction(_))
}

#[derive(Default)]
struct Builder<'a> {
    graph: Graph,
    referents: FxHashMap<&'a str, ReferentId>,
    wrappers: u32,
}

impl<'a> Builder<'a> {
    fn goal(&mut self, goal: &'a Term, wrapper: WrapperId) -> Result<(), String> {
        let (name, arguments) = match goal {
            Term::Conjunction(goals) => return goals.iter().try_for_each(|goal| self.goal(goal, wrapper)),
            Term::Atomic(name) if name == "true" => return Ok(()),
            Term::Compound(name, arguments, _) => (name, arguments),
            _ => return Err(format!("`{goal}` is not a goal")),
        };
        let place = self.graph.nodes.len();
        if place >= MAX_GOALS {
            return Err(format!("the query has over {MAX_GOALS} goals"));
        }
        self.graph.nodes.push(Node::new(name, [], wrapper));
        let arguments: Vec<&Term> = match &arguments[..] {
            [named, Term::Compound(kind, names, _)] if name == "const" && !names.iter().any(is_goal) => {
                self.graph.nodes[place].sense = Some(kind.as_str().into());
                [named].into_iter().chain(names).collect()
            }
            _ => arguments.iter().collect(),
        };
        for argument in arguments {
            let link = self.link(argument)?;
            self.graph.nodes[place].arguments.push(link);
        }
        Ok(())
    }

    fn link(&mut self, term: &'a Term) -> Result<Link, String> {
        Ok(match term {
            Term::Variable(name) if name != ANY => {
                let next = ReferentId(self.referents.len() as u32);
                Link::Referent(*self.referents.entry(name).or_insert(next))
            }
            Term::Variable(name) | Term::Atomic(name) => Link::Constant(name.as_str().into()),
            _ => {
                self.wrappers += 1;
                let inner = WrapperId(self.wrappers);
                self.goal(term, inner)?;
                Link::Wrapper(inner)
            }
        })
    }
}

/// The query that any graph is nearest to, with its goals in an order that Prolog can run; `None` if it has no goal.
pub(crate) fn write(graph: &Graph) -> Option<String> {
    let (graph, asked) = goals(graph)?;
    let mut writer = Writer { graph: &graph, names: vec![asked] };
    let goal = writer.conjunction(WrapperId::GLOBAL, FxHashSet::default());
    Some(Term::Compound("answer".into(), vec![Term::Variable("A".into()), goal], 0).to_string())
}

/// The graph with all that `answer` should hold in its main box, and the referent that is asked for.
fn goals(graph: &Graph) -> Option<(Graph, ReferentId)> {
    let (answers, goals): (Vec<&Node>, Vec<&Node>) = graph.nodes.iter().partition(|node| &*node.name == "answer");
    let used = || goals.iter().flat_map(|goal| goal.referents());
    let is_used = |asked: &ReferentId| used().any(|referent| referent == *asked);
    let asked = answers.iter().flat_map(|answer| answer.referents()).find(is_used).or_else(|| used().next())?;
    // As the first node, this gives the referent that is asked for the first number.
    let marker = Node::new("answer", [Link::Referent(asked)], WrapperId::GLOBAL);
    let nodes = [marker].into_iter().chain(goals.into_iter().cloned()).collect();
    let mut graph = Graph { nodes, declarations: Vec::new() }.nested();
    graph.nodes.remove(0);
    let loose = graph.presupposed();
    graph.nodes.iter_mut().filter(|node| loose.contains(&node.wrapper)).for_each(|node| node.wrapper.0 = 0);
    (!graph.nodes.is_empty()).then_some((graph, ReferentId(0)))
}

/// When a goal is run, among those of its box. A graph has no order, so a query's meaning must not rest on one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    /// It only gives a thing its name.
    Name,
    /// It picks from all that its own goal allows, so nothing may narrow that first.
    Superlative,
    /// All its variables have values.
    Test,
    /// One of them has.
    Join,
    /// It lists things of a kind.
    Kind,
    Other,
    /// It is taken once for each value of the variables that it shares.
    Total,
    /// Negation as failure is sound only after its variables have values.
    Negation,
}

struct Writer<'a> {
    graph: &'a Graph,
    /// The referents in the order in which they were first written.
    names: Vec<ReferentId>,
}

impl Writer<'_> {
    fn conjunction(&mut self, wrapper: WrapperId, mut bound: FxHashSet<ReferentId>) -> Term {
        let mut waiting: Vec<&Node> = self.graph.nodes.iter().filter(|node| node.wrapper == wrapper).collect();
        let mut goals = Vec::new();
        while let Some(next) = (0..waiting.len()).min_by_key(|&place| priority(waiting[place], &waiting, &bound)) {
            let node = waiting.remove(next);
            goals.push(self.goal(node, &bound));
            if priority(node, &[], &bound) == Priority::Superlative {
                let inner = self.graph.nodes.iter().filter(|inner| node.wrappers().any(|own| own == inner.wrapper));
                bound.extend(inner.flat_map(Node::referents));
            }
            bound.extend(node.referents());
        }
        if goals.len() == 1 { goals.remove(0) } else { Term::Conjunction(goals) }
    }

    fn goal(&mut self, node: &Node, bound: &FxHashSet<ReferentId>) -> Term {
        let term = |link: &Link| match link {
            Link::Referent(referent) => self.variable(*referent),
            Link::Wrapper(inner) => self.conjunction(*inner, bound.clone()),
            Link::Constant(name) if &**name == ANY => Term::Variable(ANY.into()),
            Link::Constant(name) => Term::Atomic(name.to_string()),
        };
        let mut arguments: Vec<Term> = node.arguments.iter().map(term).collect();
        if let Some(kind) = node.sense.as_ref().filter(|_| arguments.len() > 1) {
            let names = arguments.split_off(1);
            arguments.push(Term::Compound(kind.to_string(), names, 0));
        }
        // A query that has been a DRS has its negation in capitals.
        Term::Compound(if &*node.name == "NOT" { "not" } else { &node.name }.to_owned(), arguments, 0)
    }

    fn variable(&mut self, referent: ReferentId) -> Term {
        let place = self.names.iter().position(|&known| known == referent).unwrap_or(self.names.len());
        self.names.extend((place == self.names.len()).then_some(referent));
        let letter = char::from(b'A' + (place % 26) as u8);
        Term::Variable(if place < 26 { letter.into() } else { format!("{letter}{}", place / 26) })
    }
}

fn priority(node: &Node, others: &[&Node], bound: &FxHashSet<ReferentId>) -> Priority {
    let is_bound = |referent: ReferentId| bound.contains(&referent);
    let is_picked =
        || others.iter().any(|other| other.is_operator() && other.referents().next() == node.referents().next());
    match node.arguments[..] {
        [Link::Wrapper(_)] => Priority::Negation,
        [.., Link::Wrapper(_)] => Priority::Superlative,
        _ if node.is_operator() => Priority::Total,
        _ if &*node.name == "const" && !is_picked() => Priority::Name,
        _ if node.referents().all(is_bound) => Priority::Test,
        _ if node.referents().any(is_bound) => Priority::Join,
        [_] => Priority::Kind,
        _ => Priority::Other,
    }
}
