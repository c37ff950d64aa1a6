//! Graphs as DRSs, and back.

use rustc_hash::FxHashMap;
use starling_logic::{Argument, Atom, Condition, DiscourseRelation, Drs, Operand, Symbol, Variable};

use super::{Graph, Link, Node, ReferentId, WrapperId, is_sense};

impl Graph {
    /// The DRS of the [repaired](Self::repaired) graph. A concept's predicate ends in its sense: `see.v.01`.
    pub fn to_drs(&self) -> Drs {
        let graph = self.with_operators().repaired();
        let boxes = Boxes { graph: &graph, variables: graph.variables() };
        let mut main = boxes.drs(WrapperId::GLOBAL);
        let presupposed = graph.presupposed().into_iter().map(|wrapper| Condition::Presupposed(boxes.drs(wrapper)));
        main.conditions.splice(0..0, presupposed);
        main
    }

    /// A variable for each referent. Those of each sort are numbered from 1.
    pub(crate) fn variables(&self) -> Vec<Variable> {
        let mut counts = FxHashMap::default();
        let variable = |sort| Variable { sort, index: *counts.entry(sort).and_modify(|last| *last += 1).or_insert(1) };
        self.sorts().into_iter().map(variable).collect()
    }
}

/// A repaired graph, and the variable of each of its referents.
pub(super) struct Boxes<'a> {
    pub graph: &'a Graph,
    pub variables: Vec<Variable>,
}

impl Boxes<'_> {
    pub fn drs(&self, wrapper: WrapperId) -> Drs {
        let declared = self.graph.declarations.iter().filter(|(home, _)| *home == wrapper);
        let referents = declared.map(|(_, referent)| self.variables[referent.index()]).collect();
        let nodes = self.graph.nodes.iter().filter(|node| node.wrapper == wrapper);
        let (relations, others): (Vec<&Node>, Vec<&Node>) = nodes.partition(|node| node.is_discourse_relation());
        let mut conditions: Vec<Condition> = others.into_iter().map(|node| self.condition(node)).collect();
        conditions.extend((!relations.is_empty()).then(|| self.segments(&relations)));
        Drs { referents, conditions }
    }

    fn segments(&self, nodes: &[&Node]) -> Condition {
        let (mut segments, mut relations) = (Vec::new(), Vec::new());
        for node in nodes {
            let mut places = [0; 2];
            for (place, segment) in places.iter_mut().zip(node.wrappers()) {
                *place = segments.iter().position(|&known| known == segment).unwrap_or(segments.len());
                segments.extend((*place == segments.len()).then_some(segment));
            }
            relations.push(DiscourseRelation { name: node.name.clone(), segments: places });
        }
        Condition::Segments(segments.into_iter().map(|segment| self.drs(segment)).collect(), relations)
    }

    fn condition(&self, node: &Node) -> Condition {
        use Link::{Referent, Wrapper};
        match (&*node.name, &node.arguments[..]) {
            ("NOT" | "not", &[Wrapper(inner)]) => Condition::Not(self.drs(inner)),
            ("POS", &[Wrapper(inner)]) => Condition::Possibly(self.drs(inner)),
            ("NEC", &[Wrapper(inner)]) => Condition::Necessarily(self.drs(inner)),
            ("IMP", &[Wrapper(left), Wrapper(right)]) => Condition::Implies(self.drs(left), self.drs(right)),
            ("IFF", &[Wrapper(left), Wrapper(right)]) => Condition::Iff(self.drs(left), self.drs(right)),
            ("DIS", &[Wrapper(left), Wrapper(right)]) => Condition::Or(vec![self.drs(left), self.drs(right)]),
            ("PRP", &[Referent(label), Wrapper(inner)]) => {
                Condition::Within(self.variables[label.index()], self.drs(inner))
            }
            _ => self.application(node),
        }
    }

    fn application(&self, node: &Node) -> Condition {
        let (mut operands, mut arguments) = (Vec::new(), Vec::new());
        for link in &node.arguments {
            let argument = match link {
                Link::Referent(referent) => Argument::Variable(self.variables[referent.index()]),
                Link::Constant(name) => Argument::Constant(name.clone()),
                Link::Wrapper(inner) => {
                    operands.push(Operand::Box(self.drs(*inner)));
                    continue;
                }
            };
            operands.push(Operand::Argument(argument.clone()));
            arguments.push(argument);
        }
        match (&*node.name, &node.sense, &arguments[..]) {
            _ if node.is_operator() => Condition::Operator(node.name.clone(), operands),
            ("EQU", None, [left, right]) => Condition::Equal(left.clone(), right.clone()),
            (name, Some(sense), _) => Condition::Atom(Atom::new(format!("{name}.{sense}").as_str().into(), arguments)),
            (_, None, _) => Condition::Atom(Atom::new(node.name.clone(), arguments)),
        }
    }
}

impl From<&Drs> for Graph {
    fn from(drs: &Drs) -> Graph {
        let mut builder = Builder { graph: Graph::default(), referents: FxHashMap::default(), wrappers: 0 };
        builder.fill(WrapperId::GLOBAL, drs);
        builder.graph
    }
}

struct Builder {
    graph: Graph,
    referents: FxHashMap<Variable, ReferentId>,
    /// The highest number given to a wrapper.
    wrappers: u32,
}

impl Builder {
    fn referent(&mut self, variable: Variable) -> ReferentId {
        let next = ReferentId(self.referents.len() as u32);
        *self.referents.entry(variable).or_insert(next)
    }

    fn argument(&mut self, argument: &Argument) -> Link {
        match argument {
            Argument::Variable(variable) => Link::Referent(self.referent(*variable)),
            Argument::Constant(name) => Link::Constant(name.clone()),
        }
    }

    fn fresh(&mut self) -> WrapperId {
        self.wrappers += 1;
        WrapperId(self.wrappers)
    }

    fn boxed(&mut self, drs: &Drs) -> Link {
        let wrapper = self.fresh();
        self.fill(wrapper, drs);
        Link::Wrapper(wrapper)
    }

    fn fill(&mut self, wrapper: WrapperId, drs: &Drs) {
        for &variable in &drs.referents {
            let referent = self.referent(variable);
            self.graph.declarations.push((wrapper, referent));
        }
        drs.conditions.iter().for_each(|condition| self.add(wrapper, condition));
    }

    fn add(&mut self, wrapper: WrapperId, condition: &Condition) {
        let (name, arguments) = match condition {
            Condition::Atom(atom) => {
                let arguments = atom.arguments().iter().map(|argument| self.argument(argument)).collect();
                let (name, sense) = without_sense(&atom.predicate);
                return self.graph.nodes.push(Node { name, sense, arguments, wrapper });
            }
            Condition::Equal(left, right) => ("EQU", vec![self.argument(left), self.argument(right)]),
            Condition::Not(inner) => ("NOT", vec![self.boxed(inner)]),
            Condition::Possibly(inner) => ("POS", vec![self.boxed(inner)]),
            Condition::Necessarily(inner) => ("NEC", vec![self.boxed(inner)]),
            Condition::Implies(left, right) => ("IMP", vec![self.boxed(left), self.boxed(right)]),
            Condition::Iff(left, right) => ("IFF", vec![self.boxed(left), self.boxed(right)]),
            Condition::Or(options) => return self.add_options(wrapper, options),
            Condition::Within(label, inner) => ("PRP", vec![Link::Referent(self.referent(*label)), self.boxed(inner)]),
            Condition::Presupposed(inner) => {
                self.boxed(inner);
                return;
            }
            Condition::Segments(segments, relations) => {
                let segments: Vec<Link> = segments.iter().map(|segment| self.boxed(segment)).collect();
                for relation in relations {
                    let related = relation.segments.iter().filter_map(|&place| segments.get(place).cloned());
                    self.graph.nodes.push(Node::new(&relation.name, related, wrapper));
                }
                return;
            }
            Condition::Operator(name, operands) => {
                let link = |operand: &Operand| match operand {
                    Operand::Argument(argument) => self.argument(argument),
                    Operand::Box(inner) => self.boxed(inner),
                };
                (&**name, operands.iter().map(link).collect())
            }
            _ => return,
        };
        self.graph.nodes.push(Node::new(name, arguments, wrapper));
    }

    /// A disjunction has two boxes, so a longer one nests to the right.
    fn add_options(&mut self, mut wrapper: WrapperId, options: &[Drs]) {
        let Some((last, others)) = options.split_last() else { return };
        for option in others {
            let (left, right) = (self.boxed(option), self.fresh());
            self.graph.nodes.push(Node::new("DIS", [left, Link::Wrapper(right)], wrapper));
            wrapper = right;
        }
        self.fill(wrapper, last);
    }
}

fn without_sense(predicate: &Symbol) -> (Symbol, Option<Symbol>) {
    let concept = predicate.split_at_checked(predicate.len().saturating_sub("n.01".len()));
    let concept = concept.and_then(|(name, sense)| Some((name.strip_suffix('.')?, sense)).filter(|_| is_sense(sense)));
    match concept.or_else(|| Some(("const", predicate.strip_prefix("const.")?))) {
        Some((name, sense)) => (name.into(), Some(sense.into())),
        None => (predicate.clone(), None),
    }
}
