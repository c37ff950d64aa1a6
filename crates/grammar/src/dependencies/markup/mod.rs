//! Head co-indexation, worked out once for any category.

mod gapping;

use super::part::{Part, PartId, Variable};
use super::{Reach, table};
use crate::{Category, Slash};

/// The variable of the word itself, or of the constituent that a unary rule changes.
pub(super) const HEAD: Variable = Variable(0);

/// A category as a graph of [`Part`]s, with ids and variables counted from 0.
pub(super) struct Markup {
    pub parts: Vec<Part>,
    pub variables: u32,
    /// The whole category.
    pub root: PartId,
    /// The slots that give dependencies: each one's number and the variable that fills it.
    pub slots: Vec<(usize, Variable)>,
    /// Two variables, and a third that has the heads of both.
    pub unions: Vec<[Variable; 3]>,
    /// For an object control verb, the markup that it has if its subject controls instead.
    pub subject_control: Option<Box<Markup>>,
}

impl Markup {
    /// The markup of a word with this category.
    pub fn of_word(category: &Category) -> Markup {
        let category = category.plain();
        if let Some(verb) = category.gapped_verb() {
            let mut builder = Builder::new(&category);
            let root = builder.gapping(verb);
            return builder.finish(root);
        }
        let mut markup = Self::controlled_by(&category, Controller::Nearest);
        let takes_object = category.split().filter(|(_, _, object)| is_nominal(object));
        if takes_object.and_then(|(verb, ..)| verb.split()).is_some_and(|(_, _, rest)| rest.as_str() == r"S[to]\NP") {
            markup.subject_control = Some(Box::new(Self::controlled_by(&category, Controller::Subject)));
        }
        markup
    }

    fn controlled_by(category: &Category, controller: Controller) -> Markup {
        let mut builder = Builder::new(category);
        let root = builder.spine(category);
        match table::links(category) {
            Some(links) => builder.link_atoms(root, links),
            None => (0..builder.arguments.len()).for_each(|index| builder.link_gap(index, controller)),
        }
        builder.finish(root)
    }

    /// The markup of a unary rule: that of a silent word `to/from` which has no slots and keeps its argument's head.
    pub fn of_change(from: &Category, to: &Category) -> Markup {
        let (from, to) = (from.plain(), to.plain());
        let mut builder = Builder::new(&to);
        let argument = builder.free(&from);
        // Other parsers fill in or drop features as they absorb punctuation, which changes nothing.
        let result = match to.split() {
            _ if from.without_features() == to.without_features() => argument,
            Some((clause, _, gapped)) if to.is_topicalised() => builder.raised(clause, gapped, Reach::Unbounded),
            _ => builder.spine(&to),
        };
        builder.parts[argument.index()].variable = HEAD;
        if let (Some((_, modified)), Some(gap)) = (builder.modified, builder.gap_of(argument, &from)) {
            // "Prices, HE SAID, rose": the clause that is modified is the one that was said.
            let filler = if gap.category.name() == Some("S") { Some(modified) } else { builder.modified_nominal(&gap) };
            if let Some(filler) = filler {
                builder.fill(&gap, filler);
                let is_relative = to.target().name() != Some("S") && gap.slash == Slash::Backward;
                builder.parts[gap.part.index()].scored =
                    !(is_relative && matches!(from.target().feature(), Some("to" | "dcl")));
            }
        }
        builder.slots.clear();
        let root = builder.push(HEAD, Some((result, argument)));
        builder.finish(root)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Controller {
    /// The object if there is one, else the subject.
    Nearest,
    Subject,
}

/// The argument that an argument still lacks: the `NP` of `S[dcl]/NP`.
struct Gap<'a> {
    category: &'a Category,
    slash: Slash,
    part: PartId,
}

struct Builder<'a> {
    whole: &'a Category,
    parts: Vec<Part>,
    variables: u32,
    slots: Vec<(usize, Variable)>,
    unions: Vec<[Variable; 3]>,
    /// What the category modifies once it has its `arguments`.
    modified: Option<(&'a Category, PartId)>,
    /// The other arguments, innermost first.
    arguments: Vec<(&'a Category, PartId)>,
}

impl<'a> Builder<'a> {
    fn new(whole: &'a Category) -> Self {
        Builder {
            whole,
            parts: Vec::new(),
            variables: 1,
            slots: Vec::new(),
            unions: Vec::new(),
            modified: None,
            arguments: Vec::new(),
        }
    }

    fn finish(self, root: PartId) -> Markup {
        Markup {
            parts: self.parts,
            variables: self.variables,
            root,
            slots: self.slots,
            unions: self.unions,
            subject_control: None,
        }
    }

    fn push(&mut self, variable: Variable, children: Option<(PartId, PartId)>) -> PartId {
        self.parts.push(Part::new(variable, children));
        PartId(self.parts.len() as u32 - 1)
    }

    fn push_free(&mut self, children: Option<(PartId, PartId)>) -> PartId {
        self.variables += 1;
        self.push(Variable(self.variables - 1), children)
    }

    /// A category of which nothing is known: the constituent that fills it brings its own co-indexation.
    fn free(&mut self, category: &Category) -> PartId {
        let children = category.split().map(|(result, _, argument)| (self.free(result), self.free(argument)));
        self.push_free(children)
    }

    /// Gives out heads along the result spine, and numbers the slots.
    fn spine(&mut self, category: &'a Category) -> PartId {
        let Some((result, _, argument)) = category.split() else { return self.push(HEAD, None) };
        if category.is_type_raised() {
            return self.raised(result, argument, Reach::Local);
        }
        let taken = self.free(argument);
        let given = if self.is_modifier(category) {
            self.modified = Some((argument, taken));
            taken
        } else if result.name() == Some("NP") && argument.target().as_str() == "N" {
            self.push(self.parts[taken.index()].variable, None)
        } else {
            let given = self.spine(result);
            self.arguments.push((argument, taken));
            given
        };
        self.slots.push((category.arity(), self.parts[taken.index()].variable));
        self.push(HEAD, Some((given, taken)))
    }

    /// A category that gives `result` by filling the next slot of `functor` with its own head.
    fn raised(&mut self, result: &Category, functor: &Category, reach: Reach) -> PartId {
        let (outcome, raised) = (self.free(result), self.free(functor.split().map_or(functor, |(.., raised)| raised)));
        self.parts[raised.index()] = Part { variable: HEAD, reach, ..self.parts[raised.index()] };
        let functor = self.push_free(Some((outcome, raised)));
        self.push(HEAD, Some((outcome, functor)))
    }

    /// Some verbs only look like modifiers: "HELP build", and "it rained, SAID Kim".
    fn is_modifier(&self, category: &Category) -> bool {
        let is_verbal = matches!(category.target().feature(), Some("dcl" | "b" | "ng" | "pt" | "pss"));
        let is_lone_clause_modifier = self.whole.arity() == 1;
        let is_backward_phrase_modifier =
            category.split().is_some_and(|(result, slash, _)| slash == Slash::Backward && !result.is_atom());
        category.is_modifier() && (!is_verbal || is_lone_clause_modifier || is_backward_phrase_modifier)
    }

    fn gap_of(&self, part: PartId, category: &'a Category) -> Option<Gap<'a>> {
        let (_, slash, category) = category.split()?;
        Some(Gap { category, slash, part: self.parts[part.index()].children?.1 })
    }

    fn fill(&mut self, gap: &Gap, filler: PartId) {
        let reach = if gap.slash == Slash::Forward { Reach::Unbounded } else { Reach::Bounded };
        self.parts[gap.part.index()] = Part { reach, ..self.parts[filler.index()] };
    }

    /// Finds what stands for the missing argument of the argument at `index`.
    fn link_gap(&mut self, index: usize, controller: Controller) {
        let (category, part) = self.arguments[index];
        let Some(gap) = self.gap_of(part, category) else { return };
        let fits = |(other, _): &&(&Category, PartId)| {
            if is_nominal(gap.category) { is_nominal(other) } else { *other == gap.category && self.asks() }
        };
        let outer = self.arguments[index + 1..].iter().find(fits);
        let inner = self.arguments[..index].iter().rev().find(fits);
        // A missing subject is the nearest noun phrase before it. A missing object skips that: "it TOOK years to build".
        let prefers_subject = gap.slash == Slash::Forward || controller == Controller::Subject;
        match if prefers_subject { inner.or(outer) } else { outer.or(inner) }.copied() {
            // "It IS hard to say": the pronoun stands for nothing, though an auxiliary passes it on.
            Some((filler, _)) if filler.feature() == Some("expl") && self.arguments.len() > 2 => {}
            Some((_, filler)) => self.fill(&gap, filler),
            None => match self.modified_nominal(&gap) {
                Some(filler) => self.fill(&gap, filler),
                None => self.link_pronoun(category, &gap),
            },
        }
    }

    /// The noun that is modified, or the subject of the verb phrase that is.
    fn modified_nominal(&self, gap: &Gap) -> Option<PartId> {
        let (modified, part) = self.modified.filter(|_| is_nominal(gap.category))?;
        if is_nominal(modified) {
            return Some(part);
        }
        let subject = self.gap_of(part, modified).filter(|_| modified.target().name() == Some("S"))?;
        is_nominal(subject.category).then_some(subject.part)
    }

    /// A question word or a free relative pronoun fills the gap in its clause itself.
    fn link_pronoun(&mut self, clause: &Category, gap: &Gap) {
        let is_extraction = gap.slash == Slash::Forward || clause.target().feature() == Some("dcl");
        let is_pronoun = self.modified.is_none() && (self.asks() || self.whole.target().name() == Some("NP"));
        if is_pronoun && is_extraction && clause.target().name() == Some("S") && gap.category.is_atom() {
            let word = self.push(HEAD, None);
            self.fill(gap, word);
            self.parts[gap.part.index()].scored = self.whole.target().feature() != Some("wq");
        }
    }

    fn asks(&self) -> bool {
        matches!(self.whole.target().feature(), Some("wq" | "qem"))
    }

    fn link_atoms(&mut self, root: PartId, links: &[table::Link]) {
        let mut atoms = Vec::new();
        let mut pending = vec![root];
        while let Some(part) = pending.pop() {
            match self.parts[part.index()].children {
                Some((result, argument)) => pending.extend([argument, result]),
                None => atoms.push(part.index()),
            }
        }
        for link in links {
            self.parts[atoms[link.gap]] = Part { reach: link.reach, ..self.parts[atoms[link.filler]] };
        }
    }
}

fn is_nominal(category: &Category) -> bool {
    matches!(category.name(), Some("NP" | "N"))
}
