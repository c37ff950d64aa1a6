//! AMR as λ-calculus with Skolem terms (Artzi, Lee and Zettlemoyer, 2015, sections 4 and 5.1).
//!
//! | AMR | Term |
//! |---|---|
//! | `(b / boy)` | `A(λb. boy(b))`, a Skolem term |
//! | `:ARG0 (b / boy)` under `x` | `:ARG0(x, A(λb. boy(b)))` |
//! | `:ARG0 b`, a re-entrancy | `:ARG0(x, R(2))`, where 2 is the Skolem ID of `b` |
//! | `:op1 "Paris"`, `:polarity -` | `:op1(x, "Paris")`, `:polarity(x, -)` |
//!
//! Inverse roles are predicates like the others. A Skolem ID is not stored: it is the rank of the Skolem term, from 1,
//! in the order of writing. The paper's parser ignores IDs when it compares meanings, and so here does `==`.

use starling_logic::{Connective, Hint, Symbol, Term};

use crate::graph::{Graph, NodeId, Target, Value, is_inverse};

/// The constant that makes a Skolem term of a property, of type ⟨⟨e,t⟩,e⟩.
pub const SKOLEM: &str = "A";
/// The constant that takes a Skolem ID to its entity, of type ⟨id,e⟩.
pub const REFERENCE: &str = "R";
/// The placeholder for any Skolem ID.
pub const ID: &str = "ID";
/// The placeholder for any active role but `ARG0` and `ARG1`.
pub const REL: &str = "REL";
/// The placeholder for any inverse role.
pub const REL_OF: &str = "REL-of";

/// Why a term is not the logical form of a graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotAGraph {
    /// Some part is none of the forms that [`to_term`] makes.
    #[error("the term is not a Skolem term over concepts and roles")]
    Shape,
    /// A Skolem term has no concept, or several.
    #[error("Skolem term {0} does not have exactly one concept")]
    Concept(usize),
    /// A placeholder is left.
    #[error("the placeholder {0} is not resolved")]
    Underspecified(Symbol),
    /// A reference is to no Skolem term.
    #[error("no Skolem term has the ID {0}")]
    Reference(Symbol),
}

fn constant(name: &str) -> Term {
    Term::Constant(name.into())
}

/// `A(λx. body)`, where `x` is variable 0 of `body`.
pub fn skolem(body: Term) -> Term {
    constant(SKOLEM).apply(Term::Lambda(Hint('x'), Box::new(body)))
}

/// `concept(entity)`
pub fn instance(concept: &str, entity: Term) -> Term {
    constant(concept).apply(entity)
}

/// `:role(from, to)`, for a `role` without its colon.
pub fn relation(role: &str, from: Term, to: Term) -> Term {
    constant(&format!(":{role}")).apply(from).apply(to)
}

/// `R(id)`, or `R(ID)` for a reference that is not resolved yet.
pub fn reference(id: Option<usize>) -> Term {
    constant(REFERENCE).apply(id.map_or_else(|| constant(ID), |id| constant(&id.to_string())))
}

/// The constant for `value`. Text keeps its quotes.
pub fn value(value: &Value) -> Term {
    match value {
        Value::Symbol(symbol) => constant(symbol),
        Value::Text(text) => constant(&format!("\"{text}\"")),
    }
}

/// The conjunction of `conjuncts`, or `true` of none.
pub fn and(conjuncts: impl IntoIterator<Item = Term>) -> Term {
    let join = |left, right| Term::Binary(Connective::And, Box::new(left), Box::new(right));
    conjuncts.into_iter().reduce(join).unwrap_or(Term::True)
}

/// The logical form of `graph`.
pub fn to_term(graph: &Graph) -> Term {
    let mut ids = vec![0; graph.len()];
    (1..).zip(graph.preorder()).for_each(|(id, node)| ids[node.0] = id);
    let mut terms = vec![Term::True; graph.len()];
    // Children have greater numbers than their parents, so theirs are ready.
    for node in graph.nodes().rev() {
        let relations = graph.edges(node).iter().map(|edge| {
            let to = match &edge.target {
                Target::Child(child) => std::mem::replace(&mut terms[child.0], Term::True),
                Target::Reference(other) => reference(Some(ids[other.0])),
                Target::Value(constant) => value(constant),
            };
            relation(&edge.role, Term::Variable(0), to)
        });
        terms[node.0] = skolem(and(std::iter::once(instance(graph.concept(node), Term::Variable(0))).chain(relations)));
    }
    terms.swap_remove(0)
}

/// The graph of a fully specified logical form in β-normal form: a Skolem term, or the property inside one, which is
/// what a sentence means. Conjuncts may stand in any order and grouping, and may speak of any variable in scope.
pub fn to_graph(term: &Term) -> Result<Graph, NotAGraph> {
    let body = match term {
        Term::Lambda(_, body) => body,
        _ => skolem_body(term).ok_or(NotAGraph::Shape)?,
    };
    let mut graph = Graph::new("");
    let mut concepts = vec![0];
    // For each node, the one whose Skolem term encloses its own.
    let mut enclosing = vec![None];
    let mut references = Vec::new();
    let mut pending = vec![(body, Graph::ROOT)];
    while let Some((term, scope)) = pending.pop() {
        let node_of = |term: &Term| match term {
            Term::Variable(index) => (0..*index).try_fold(scope, |node: NodeId, _| enclosing[node.0]),
            _ => None,
        };
        let (function, argument) = match term {
            Term::True => continue,
            Term::Binary(Connective::And, left, right) => {
                pending.extend([(&**right, scope), (&**left, scope)]);
                continue;
            }
            Term::Apply(function, argument) => (&**function, &**argument),
            _ => return Err(NotAGraph::Shape),
        };
        if let Term::Constant(concept) = function {
            let node = node_of(argument).ok_or(NotAGraph::Shape)?;
            graph.set_concept(node, concept);
            concepts[node.0] += 1;
            continue;
        }
        let (role, from) = applied(function).ok_or(NotAGraph::Shape)?;
        let (role, from) = role.strip_prefix(':').zip(node_of(from)).ok_or(NotAGraph::Shape)?;
        if role == REL || role == REL_OF {
            return Err(NotAGraph::Underspecified(role.into()));
        }
        if let Some(body) = skolem_body(argument) {
            pending.push((body, graph.add_child(from, role, "")));
            concepts.push(0);
            enclosing.push(Some(scope));
        } else if let Some((REFERENCE, Term::Constant(id))) = applied(argument) {
            references.push((from, graph.edges(from).len(), id));
            graph.add_attribute(from, role, Value::Symbol(id.clone()));
        } else if let Term::Constant(name) = argument {
            let text = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            graph.add_attribute(from, role, text.map_or(Value::Symbol(name.clone()), |text| Value::Text(text.into())));
        } else {
            graph.add_reference(from, role, node_of(argument).ok_or(NotAGraph::Shape)?);
        }
    }
    if let Some(node) = concepts.iter().position(|&count| count != 1) {
        return Err(NotAGraph::Concept(node + 1));
    }
    for (from, index, id) in references {
        match id.parse::<usize>() {
            Ok(rank) if (1..=graph.len()).contains(&rank) => graph.resolve(from, index, NodeId(rank - 1)),
            _ if id.as_str() == ID => return Err(NotAGraph::Underspecified(id.clone())),
            _ => return Err(NotAGraph::Reference(id.clone())),
        }
    }
    Ok(graph)
}

/// The name and argument of `name(argument)`.
fn applied(term: &Term) -> Option<(&str, &Term)> {
    match term {
        Term::Apply(function, argument) => match &**function {
            Term::Constant(name) => Some((name, argument)),
            _ => None,
        },
        _ => None,
    }
}

fn skolem_body(term: &Term) -> Option<&Term> {
    match applied(term)? {
        (SKOLEM, Term::Lambda(_, body)) => Some(body),
        _ => None,
    }
}

/// What stands for `role` in an underspecified form: the inverse of the paper's specification function.
///
/// As in the paper's figure 1, `name` and the `op`s stay, since they are never in doubt.
pub fn placeholder(role: &str) -> &str {
    let is_operand = role.strip_prefix("op").is_some_and(|number| number.bytes().all(|digit| digit.is_ascii_digit()));
    match role {
        "ARG0" | "ARG1" | "name" => role,
        _ if is_operand => role,
        _ if is_inverse(role) => REL_OF,
        _ => REL,
    }
}

/// `term` with a [`placeholder`] for each role and [`ID`] for each Skolem ID that is referred to.
pub fn underspecify(term: &Term) -> Term {
    let mut result = term.clone();
    let mut pending = vec![&mut result];
    while let Some(term) = pending.pop() {
        if matches!(applied(term), Some((REFERENCE, Term::Constant(_)))) {
            *term = reference(None);
            continue;
        }
        match term {
            Term::Constant(name) => {
                if let Some(role) = name.strip_prefix(':') {
                    *name = Symbol::new(&format!(":{}", placeholder(role)));
                }
            }
            Term::Lambda(_, body) => pending.push(body),
            Term::Apply(left, right) | Term::Binary(_, left, right) => pending.extend([&mut **left, &mut **right]),
            _ => {}
        }
    }
    result
}

/// `term` on one line in the paper's notation, with its Skolem terms numbered: `A1(λx1.boy(x1) ∧ ARG0-of(x1, R(2)))`.
pub fn show(term: &Term) -> String {
    enum Next<'a> {
        Term(&'a Term),
        Text(&'static str),
        EndScope,
    }
    let (mut text, mut scope, mut pending) = (String::new(), Vec::<String>::new(), vec![Next::Term(term)]);
    let (mut variables, mut skolem_terms) = (0, 0);
    while let Some(next) = pending.pop() {
        match next {
            Next::Text(piece) => text += piece,
            Next::EndScope => _ = scope.pop(),
            Next::Term(Term::Constant(name)) => text += name.strip_prefix(':').unwrap_or(name),
            Next::Term(Term::Variable(index)) => {
                text += scope.iter().rev().nth(*index as usize).map_or("?", |name| name)
            }
            Next::Term(Term::Lambda(Hint(letter), body)) => {
                variables += 1;
                scope.push(format!("{letter}{variables}"));
                text += &format!("λ{letter}{variables}.");
                pending.extend([Next::EndScope, Next::Term(body)]);
            }
            Next::Term(Term::Binary(Connective::And, left, right)) => {
                pending.extend([Next::Term(right), Next::Text(" ∧ "), Next::Term(left)]);
            }
            Next::Term(whole @ Term::Apply(function, argument)) => {
                pending.extend([Next::Text(")"), Next::Term(argument)]);
                match &**function {
                    _ if skolem_body(whole).is_some() => {
                        skolem_terms += 1;
                        text += &format!("{SKOLEM}{skolem_terms}(");
                    }
                    Term::Apply(role, from) => {
                        pending.extend([Next::Text(", "), Next::Term(from), Next::Text("("), Next::Term(role)]);
                    }
                    _ => pending.extend([Next::Text("("), Next::Term(function)]),
                }
            }
            Next::Term(other) => text += &other.to_string(),
        }
    }
    text
}
