//! Terms for categories that the lexicon does not list, built from their types alone.
//!
//! Each uses every argument exactly once, so no word is lost and no formula blows up. They are written out as text
//! and read back, once per category.

use rustc_hash::FxHashMap;
use starling_grammar::Category;
use starling_logic::{Term, Type};

/// The semantic type of each atomic category.
#[derive(Default)]
pub(super) struct Types(FxHashMap<String, Type>);

impl Types {
    pub fn declare(&mut self, atom: &str, source: &str) -> Result<(), String> {
        fn is_basic(candidate: &Type) -> bool {
            match candidate {
                Type::Function(argument, result) => is_basic(argument) && is_basic(result),
                atom => *atom == Type::entity() || *atom == Type::truth(),
            }
        }
        let declared = source.parse::<Type>().map_err(|error| error.to_string())?;
        if !is_basic(&declared) {
            return Err(format!("{declared} is not built from e and t"));
        }
        self.0.insert(atom.to_owned(), declared);
        Ok(())
    }

    /// Features play no part. An atom that was not declared is a property.
    pub fn of(&self, category: &Category) -> Type {
        match category.split() {
            Some((result, _, argument)) => Type::function(self.of(argument), self.of(result)),
            None => category.name().and_then(|name| self.0.get(name)).cloned().unwrap_or_else(property),
        }
    }
}

fn property() -> Type {
    Type::function(Type::entity(), Type::truth())
}

/// A term for any word of `category`.
pub(super) fn word(types: &Types, category: &Category) -> Term {
    read(&Writer::new(types).head(category, Some("WORD")))
}

/// A term that makes a `to` out of one phrase of each category in `from`.
pub(super) fn rule(types: &Types, from: &[Category], to: &Category) -> Term {
    if matches!(from, [raised] if is_raising(raised, to)) {
        return read(r"\A V. V(A)");
    }
    let category = from.iter().rfold(to.clone(), |result, from| Category::forward(result, from.clone()));
    read(&Writer::new(types).head(&category, None))
}

/// Whether `to` is `from` type-raised or topicalised. That means the same in every lexicon.
fn is_raising(from: &Category, to: &Category) -> bool {
    let raised = to.split().and_then(|(.., functor)| functor.split()).map(|(.., raised)| raised);
    (to.is_type_raised() || to.is_topicalised())
        && raised.is_some_and(|raised| raised.without_features() == from.without_features())
}

/// A term that makes a formula of a phrase of `category`.
pub(super) fn root(types: &Types, category: &Category) -> Term {
    let mut writer = Writer::new(types);
    let phrase = writer.parameter(types.of(category), Some(category));
    let body = writer.saturate(&phrase);
    read(&lambda(&[phrase], &body))
}

/// A term of `category` that says nothing.
pub(super) fn vacuous(types: &Types, category: &Category) -> Term {
    read(&Writer::new(types).dummy(&types.of(category)))
}

/// `λconnective left right. …`, at any type. See [`Writer::coordination`].
pub(super) fn coordination(types: &Types, category: &Category, affine: bool) -> Term {
    read(&Writer::new(types).coordination(category, affine))
}

/// `λf g a1 … an. f(g(a1, …, an))`: composition to any degree.
pub(crate) fn composition(degree: usize) -> Term {
    let arguments: Vec<String> = (0..degree).map(|place| format!("A{place}")).collect();
    read(&format!(r"\F G {}. F({})", arguments.join(" "), call("G", &arguments)))
}

/// A category too vast to be read back gets a term that reduces to no formula, and its sentence a bag of words.
fn read(source: &str) -> Term {
    let word = Term::Slot(0);
    Term::read(source, &|name| (name == "WORD").then_some(&word)).unwrap_or(Term::Nobody)
}

/// A λ-bound variable. It has a category if it stands for a syntactic argument.
struct Parameter<'c> {
    name: String,
    semantic_type: Type,
    category: Option<&'c Category>,
}

impl Parameter<'_> {
    fn is_entity(&self) -> bool {
        self.semantic_type == Type::entity()
    }

    fn is_property(&self) -> bool {
        self.semantic_type == property()
    }

    fn is_noun_phrase(&self) -> bool {
        self.has_category("NP") && self.semantic_type == Type::function(property(), Type::truth())
    }

    fn has_category(&self, name: &str) -> bool {
        self.category.is_some_and(|category| category.name() == Some(name))
    }

    fn is_clause(&self) -> bool {
        self.category.is_some_and(|category| category.target().name() == Some("S") && !category.is_modifier())
    }
}

fn lambda(parameters: &[Parameter], body: &str) -> String {
    parameters.iter().rfold(body.to_owned(), |body, parameter| format!(r"\{}. {body}", parameter.name))
}

fn call(function: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { function.to_owned() } else { format!("{function}({})", arguments.join(", ")) }
}

fn conjoin(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().map(|part| format!("({part})")).reduce(|all, next| all + " & " + &next).unwrap_or("true".into())
}

fn lift(entity: &str) -> String {
    format!(r"\P. P({entity})")
}

fn is_modifier(category: &Category) -> bool {
    let of_verb_phrase = |result: &Category| result.target().feature().is_none() || result.is_atom();
    category.is_modifier()
        || category.split().is_some_and(|(result, _, argument)| {
            of_verb_phrase(result) && result.without_features() == argument.without_features()
        })
}

struct Writer<'t> {
    types: &'t Types,
    variables: usize,
}

impl<'t> Writer<'t> {
    fn new(types: &'t Types) -> Self {
        Self { types, variables: 0 }
    }

    fn fresh(&mut self, letter: char) -> String {
        self.variables += 1;
        format!("{letter}{}", self.variables)
    }

    fn parameter<'c>(&mut self, semantic_type: Type, category: Option<&'c Category>) -> Parameter<'c> {
        let letter = match category.and_then(Category::name) {
            _ if semantic_type == Type::entity() => 'x',
            Some("NP") => 'Q',
            _ if semantic_type == property() => 'P',
            _ => 'V',
        };
        Parameter { name: self.fresh(letter), semantic_type, category }
    }

    /// One parameter for each argument of `semantic_type`, which is that of `category` if there is one.
    fn parameters<'c>(&mut self, semantic_type: &Type, category: Option<&'c Category>) -> Vec<Parameter<'c>> {
        let mut rest = category;
        let parameter = |argument: &Type| {
            let split = rest.and_then(Category::split);
            rest = split.map(|(result, ..)| result);
            self.parameter(argument.clone(), split.map(|(.., argument)| argument))
        };
        semantic_type.uncurried().0.into_iter().map(parameter).collect()
    }

    /// A value that says nothing of its own, but passes on all that its arguments say.
    fn dummy(&mut self, semantic_type: &Type) -> String {
        let parameters = self.parameters(semantic_type, None);
        if *semantic_type.uncurried().1 == Type::entity() {
            return lambda(&parameters, "nobody");
        }
        let body = conjoin(parameters.iter().filter(|inner| !inner.is_entity()).map(|inner| self.saturate(inner)));
        lambda(&parameters, &body)
    }

    /// All that `value` says, as a formula.
    fn saturate(&mut self, value: &Parameter) -> String {
        self.link(value, None, &|_| "true".to_owned())
    }

    /// All that `value` says, and also `about` its referent. A verb phrase is given `subject`.
    fn link(&mut self, value: &Parameter, subject: Option<&str>, about: &dyn Fn(&str) -> String) -> String {
        let slots = self.parameters(&value.semantic_type, value.category);
        let subject_slot = slots.iter().rposition(Parameter::is_noun_phrase);
        let referent = self.fresh('x');
        let argument = |(place, slot): (usize, &Parameter)| match subject {
            _ if place + 1 == slots.len() && slot.is_entity() => referent.clone(),
            _ if place + 1 == slots.len() && slot.is_property() => format!(r"\{referent}. {}", about(&referent)),
            Some(subject) if subject_slot == Some(place) => lift(subject),
            _ => self.dummy(&slot.semantic_type),
        };
        let applied = call(&value.name, &slots.iter().enumerate().map(argument).collect::<Vec<_>>());
        if *value.semantic_type.uncurried().1 == Type::entity() {
            format!("exists {referent}. {referent} = {applied} & entity({referent}) & {}", about(&referent))
        } else if slots.last().is_some_and(Parameter::is_entity) {
            format!("exists {referent}. {applied} & {}", about(&referent))
        } else {
            applied
        }
    }

    /// A term of `category`, with `word` as its predicate if there is one.
    fn head(&mut self, category: &Category, word: Option<&str>) -> String {
        let semantic_type = self.types.of(category);
        let parameters = self.parameters(&semantic_type, Some(category));
        let mut spine = std::iter::successors(Some(category), |rest| rest.split().map(|(result, ..)| result));
        let body = match spine.position(is_modifier) {
            Some(modified) if *semantic_type.uncurried().1 == Type::truth() => {
                self.modifier(&parameters, modified, word)
            }
            _ if *semantic_type.uncurried().1 == Type::entity() => word.unwrap_or("nobody").to_owned(),
            _ => self.predicate(&parameters, category, word),
        };
        lambda(&parameters, &body)
    }

    /// What the modified phrase says, with the word and its objects hung on that phrase's referent.
    fn modifier(&mut self, parameters: &[Parameter], modified: usize, word: Option<&str>) -> String {
        let (objects, rest) = parameters.split_at(modified);
        let last = rest[1..].last();
        let referent = last.filter(|last| last.is_entity()).map_or_else(|| self.fresh('e'), |last| last.name.clone());
        let mut parts = Vec::new();
        let mut unsaid = word;
        for object in objects {
            if object.has_category("PP") && object.is_property() {
                parts.push(call(&object.name, std::slice::from_ref(&referent)));
                continue;
            }
            // Only some types have a referent for the word to relate to.
            let has_referent = |last: &&Type| **last == property() || **last == Type::entity();
            let relates = object.is_entity() || object.semantic_type.uncurried().0.last().is_some_and(has_referent);
            let relation = unsaid.take_if(|_| relates).unwrap_or("theme");
            parts.push(self.link(object, None, &|other| format!("{relation}({referent},{other})")));
        }
        let added = conjoin(unsaid.map(|word| format!("{word}({referent})")).into_iter().chain(parts));
        let mut arguments: Vec<String> = rest[1..].iter().map(|shared| shared.name.clone()).collect();
        match last {
            Some(last) if last.is_entity() => format!("{added} & {}", call(&rest[0].name, &arguments)),
            Some(last) if last.is_property() => {
                arguments[rest.len() - 2] = format!(r"\{referent}. {added} & {}({referent})", last.name);
                call(&rest[0].name, &arguments)
            }
            _ => format!("{} & exists {referent}. {added}", call(&rest[0].name, &arguments)),
        }
    }

    /// A referent of the word's own, with a role for each argument. Noun phrases take scope, the subject widest.
    fn predicate(&mut self, parameters: &[Parameter], category: &Category, word: Option<&str>) -> String {
        let is_verb = word.is_some() && category.target().name() == Some("S");
        let given = parameters.last().filter(|last| last.is_entity() && last.category.is_none());
        let referent = given.map_or_else(|| self.fresh(if is_verb { 'e' } else { 'x' }), |given| given.name.clone());
        let first_role = if is_verb { usize::from(category.target().feature() == Some("pss")) } else { 2 };
        let mut roles = ["agent", "patient"].into_iter().skip(first_role);
        let mut parts: Vec<String> = word.map(|word| format!("{word}({referent})")).into_iter().collect();
        let mut quantifiers = Vec::new();
        for phrase in parameters.iter().rev().filter(|parameter| parameter.is_noun_phrase()) {
            let entity = self.fresh('x');
            parts.push(format!("{}({referent},{entity})", roles.next().unwrap_or("theme")));
            quantifiers.push((&phrase.name, entity));
        }
        let controller = quantifiers.last().map(|(_, entity)| entity.as_str());
        for other in parameters.iter().filter(|other| !other.is_noun_phrase() && other.name != referent) {
            parts.push(if other.is_property() {
                call(&other.name, std::slice::from_ref(&referent))
            } else if is_verb && other.is_clause() {
                // Nothing is known of the verb, so its complement is not taken to be true.
                let (world, content) = (self.fresh('w'), self.link(other, controller, &|_| "true".to_owned()));
                format!("exists {world}. theme({referent},{world}) & within({world}, {content})")
            } else {
                let role = if other.is_entity() { roles.next().unwrap_or("theme") } else { "theme" };
                self.link(other, controller, &|other| format!("{role}({referent},{other})"))
            });
        }
        let body = if given.is_some() { conjoin(parts) } else { format!("exists {referent}. {}", conjoin(parts)) };
        quantifiers.iter().rfold(body, |body, (phrase, entity)| format!(r"{phrase}(\{entity}. {body})"))
    }

    /// Both conjuncts get the same arguments. A shared noun phrase is quantified once, outside the connective.
    ///
    /// Copying the other arguments can double the formula at each coordination. The `affine` version copies none:
    /// it gathers the conjuncts' referents into one group, and gives any other argument to the left conjunct only.
    fn coordination(&mut self, category: &Category, affine: bool) -> String {
        let semantic_type = self.types.of(category);
        let parameters = self.parameters(&semantic_type, Some(category));
        if *semantic_type.uncurried().1 == Type::entity() {
            return r"\C L R. L".to_owned();
        }
        let (mut left, mut right, mut quantifiers, mut group) = (Vec::new(), Vec::new(), Vec::new(), None);
        for (place, parameter) in parameters.iter().enumerate() {
            let shared = if parameter.is_noun_phrase() {
                quantifiers.push((&parameter.name, self.fresh('x')));
                lift(&quantifiers[quantifiers.len() - 1].1)
            } else if !affine || parameter.is_entity() {
                parameter.name.clone()
            } else if place + 1 == parameters.len() && parameter.is_property() {
                group = Some(&parameter.name);
                r"\x. member(x,g)".to_owned()
            } else {
                left.push(parameter.name.clone());
                right.push(self.dummy(&parameter.semantic_type));
                continue;
            };
            left.push(shared.clone());
            right.push(shared);
        }
        let joined = format!("C({}, {})", call("L", &left), call("R", &right));
        let body = group.map_or_else(|| joined.clone(), |rest| format!("exists g. {joined} & {rest}(g)"));
        let body = quantifiers.iter().fold(body, |body, (phrase, entity)| format!(r"{phrase}(\{entity}. {body})"));
        format!(r"\C L R. {}", lambda(&parameters, &body))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every category with at most two slashes over a few atoms, and each of those as a modifier with an object.
    fn categories() -> Vec<Category> {
        let atoms = ["S[dcl]", "S", "NP", "N", "PP"].map(|atom| atom.parse::<Category>().unwrap());
        let pairs = |results: &[Category], arguments: &[Category]| -> Vec<Category> {
            let with = |result: &Category| {
                arguments.iter().map(|argument| Category::forward(result.clone(), argument.clone())).collect::<Vec<_>>()
            };
            results.iter().flat_map(with).collect()
        };
        let simple = pairs(&atoms, &atoms);
        let modifiers: Vec<_> = simple.iter().map(|one| Category::backward(one.clone(), one.clone())).collect();
        [atoms.to_vec(), pairs(&simple, &atoms), pairs(&atoms, &simple), pairs(&modifiers, &atoms), modifiers, simple]
            .concat()
    }

    #[test]
    fn fallbacks_are_well_typed_and_copy_nothing() {
        for (sentence, phrase) in [("<<e,t>,t>", "<<e,t>,t>"), ("t", "<<e,t>,t>"), ("t", "e")] {
            let mut types = Types::default();
            types.declare("S", sentence).and(types.declare("NP", phrase)).unwrap();
            for category in categories() {
                let own = types.of(&category);
                let joiner = Type::function(own.clone(), Type::function(own.clone(), own.clone()));
                let joiner = Type::function("<t,<t,t>>".parse().unwrap(), joiner);
                assert!(word(&types, &category).is_affine(&own), "{category}: {}", word(&types, &category));
                assert!(root(&types, &category).is_affine(&Type::function(own, Type::truth())), "{category}");
                assert!(coordination(&types, &category, true).is_affine(&joiner), "{category}");
                assert_eq!(coordination(&types, &category, false).check(&joiner), Ok(()), "{category}");
            }
        }
    }
}
