//! Reading and type-checking a lexicon file. The format is described in `docs/lexicon.md`.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use starling_grammar::Category;
use starling_logic::{Formula, Machine, Symbol, Term, Type};

use super::entry::{Condition, Entry, Kind, Place, Test};
use super::fallback::Types;
use super::shipped::shipped;
use crate::expression::{self, MEASURE, Slot};
use crate::syntax::{Relation, Role};

const VERSION: &str = "1";
/// Far more reduction steps than any sensible entry takes.
const STEPS: usize = 20_000;
/// The longest that abbreviations may make a category or a list, so that a short file cannot fill the memory.
const MAX_EXPANSION: usize = 2000;

/// How deep `above:` and `below:` may nest in a condition. Each multiplies its cost by the length of the sentence.
const MAX_SEARCHES: usize = 2;

/// Marks a condition on the noun phrase that a phrase attaches to.
const HOST: &str = "host:";

/// Why a statement is wrong.
type Read<T> = Result<T, String>;

/// All that the statements read so far have said.
#[derive(Default)]
pub(super) struct Definitions {
    pub types: Types,
    pub entries: Vec<Entry>,
    /// How many of the entries, at their end, are from the lexicon that this one extends.
    pub inherited: usize,
    pub axioms: Vec<Formula>,
    terms: FxHashMap<String, Term>,
    /// The names among the terms that an extending file does not see, so that it can use them as constants.
    local: Vec<String>,
    sets: FxHashMap<String, Vec<String>>,
    categories: FxHashMap<String, Category>,
    conditions: FxHashMap<String, Vec<Arc<[Condition]>>>,
}

impl Definitions {
    /// Reads a lexicon. An error comes with the line on which its statement starts.
    pub fn read(text: &str) -> Result<Self, (usize, String)> {
        let mut definitions = Self::default();
        definitions.terms.extend(Slot::ALL.map(|(slot, name)| (name.to_owned(), Term::Slot(slot as u8))));
        let mut inherited = 0;
        let statements = statements(text);
        for (place, (line, statement)) in statements.iter().enumerate() {
            let (keyword, rest) = statement.split_once(' ').unwrap_or((statement, ""));
            let outcome = match keyword {
                "version" if rest == VERSION => Ok(()),
                "version" => Err(format!("this is version {rest} of the format, and only version {VERSION} is known")),
                "extends" if statements[..place].iter().any(|(_, earlier)| !earlier.starts_with("version")) => {
                    Err("`extends` must come before all else but `version`".to_owned())
                }
                "extends" => {
                    let unknown = || (*line, format!("no lexicon is called `{rest}`; there are `events` and `plain`"));
                    definitions = Self::read(shipped(rest).ok_or_else(unknown)?)?;
                    for name in definitions.local.drain(..) {
                        definitions.terms.remove(&name);
                    }
                    inherited = definitions.entries.len();
                    Ok(())
                }
                _ => definitions.statement(keyword, rest),
            };
            outcome.map_err(|cause| (*line, cause))?;
        }
        if definitions.entries.is_empty() {
            return Err((1, "the lexicon has no entries".to_owned()));
        }
        // The first entry that fits is used, so a file's own come before those that it inherits.
        definitions.entries.rotate_left(inherited);
        definitions.inherited = inherited;
        Ok(definitions)
    }

    fn statement(&mut self, keyword: &str, rest: &str) -> Read<()> {
        let parts = rest.split_once(" = ").ok_or_else(|| format!("expected ` = ` in this `{keyword}` line"));
        match keyword {
            "type" if !self.entries.is_empty() => Err("types must be declared before any entry".to_owned()),
            "type" => parts.and_then(|(atom, source)| self.types.declare(atom, source)),
            "let" | "local" => {
                let (name, source) = parts?;
                self.local.extend((keyword == "local").then(|| name.to_owned()));
                self.terms.insert(name.to_owned(), self.term(source)?);
                Ok(())
            }
            "set" => {
                let (name, members) = parts?;
                self.sets.insert(name.to_owned(), self.list(members)?);
                Ok(())
            }
            "category" => {
                let (name, source) = parts?;
                self.categories.insert(name.to_owned(), self.category(source)?);
                Ok(())
            }
            "condition" => {
                let (name, source) = parts?;
                let alternative = source.split(' ').map(|text| self.condition(text)).collect::<Read<_>>()?;
                self.conditions.entry(name.to_owned()).or_default().push(alternative);
                Ok(())
            }
            "axiom" => self.axiom(rest),
            "silent" | "auxiliary" => self.entry(keyword, rest, "true"),
            "word" | "phrase" | "expression" | "attached" | "ellipsis" | "determiner" | "pronoun" | "conjunction"
            | "inflection" | "rule" | "root" => parts.and_then(|(head, source)| self.entry(keyword, head, source)),
            _ => Err(format!("a line cannot start with `{keyword}`; an entry reads `word WORDS : CATEGORIES = TERM`")),
        }
    }

    fn axiom(&mut self, source: &str) -> Read<()> {
        let term = self.term(source)?;
        term.check(&Type::truth()).map_err(|error| format!("expected type t, but {error}"))?;
        let mut machine = Machine::new();
        let handle = machine.load(&term, []);
        self.axioms.push(machine.formula(handle, STEPS).map_err(|error| error.to_string())?.projected());
        Ok(())
    }

    fn entry(&mut self, keyword: &str, head: &str, source: &str) -> Read<()> {
        let (head, conditions) = split_conditions(head);
        let (kind, words, categories) = match keyword {
            "word" | "phrase" | "ellipsis" => {
                let (words, categories) = head.split_once(" : ").ok_or("expected ` : ` and then categories")?;
                let kind = match keyword {
                    "word" => Kind::Word,
                    "phrase" => Kind::Phrase,
                    _ => Kind::Ellipsis,
                };
                (kind, words, categories)
            }
            "expression" => {
                let (class, patterns) = head.split_once(" : ").ok_or("expected a class, ` : ` and then patterns")?;
                (Kind::Expression(class.into()), patterns, "N")
            }
            "rule" => {
                let (from, to) = head.split_once(" => ").ok_or("expected ` => ` and then a category")?;
                let from = self.category_list(from)?;
                if from.len() > 2 {
                    return Err("a rule joins one category or two".to_owned());
                }
                (Kind::Rule(from), "*", to)
            }
            "determiner" if head.contains(MEASURE) => (Kind::Determiner, head, "(NP/N)/N"),
            "determiner" => (Kind::Determiner, head, "NP/N"),
            "attached" => (Kind::Attached, head, r"(NP\NP)/NP"),
            "pronoun" => (Kind::Pronoun, head, "NP/N"),
            "conjunction" => (Kind::Conjunction, head, ""),
            "silent" => (Kind::Silent, head, ""),
            "auxiliary" => (Kind::Auxiliary, head, ""),
            "inflection" => (Kind::Inflection, "*", head),
            _ => (Kind::Root, "*", head),
        };
        let categories = self.category_list(categories)?;
        let expected = self.expected_types(&kind, &categories);
        let raw = self.term(source)?;
        for (what, wanted) in &expected {
            raw.check(wanted).map_err(|error| format!("expected type {wanted} for {what}, but {error}"))?;
        }
        let term = raw.normalized(STEPS).map_err(|error| error.to_string())?;
        let slots =
            term.subterms().fold(0, |slots, part| if let Term::Slot(slot) = part { slots | 1 << slot } else { slots });
        let phrases = self.phrases(&kind, words)?;
        if phrases.iter().any(|phrase| phrase[0].starts_with("pos=")) {
            return Err("a pattern cannot open with `pos=`; test its first word in the braces".to_owned());
        }
        let has_measure = |phrase: &Vec<Symbol>| &*phrase[0] == MEASURE;
        if kind == Kind::Determiner && head.contains(MEASURE) && !phrases.iter().all(has_measure) {
            return Err(format!("`{MEASURE}` must open every phrase of a determiner, or be in none"));
        }
        let (flags, conditions): (Vec<_>, Vec<_>) = conditions
            .split_whitespace()
            .partition(|text| matches!(*text, "wide" | "adjacent" | "continues") || text.starts_with("caveat="));
        let (of_host, conditions): (Vec<_>, Vec<_>) = conditions.into_iter().partition(|text| text.starts_with(HOST));
        self.entries.push(Entry {
            host_conditions: of_host.iter().map(|text| self.condition(&text[HOST.len()..])).collect::<Read<_>>()?,
            adjacent: flags.contains(&"adjacent"),
            caveat: flags.iter().find_map(|flag| flag.strip_prefix("caveat=")).map(Symbol::new),
            wide: flags.contains(&"wide"),
            continues: flags.contains(&"continues"),
            phrases,
            conditions: conditions.into_iter().map(|text| self.condition(text)).collect::<Read<_>>()?,
            affine: expected.iter().all(|(_, wanted)| term.is_affine(wanted)),
            slots,
            kind,
            categories,
            term,
        });
        Ok(())
    }

    /// Each distinct type that an entry's term must have, with what asks for it.
    fn expected_types(&self, kind: &Kind, categories: &[Category]) -> Vec<(String, Type)> {
        if *kind == Kind::Conjunction {
            let connective = Type::function(Type::truth(), Type::function(Type::truth(), Type::truth()));
            return vec![("a conjunction".to_owned(), connective)];
        }
        let expected = |category: &Category| {
            let own = self.types.of(category);
            let wanted = match kind {
                Kind::Root => Type::function(own, Type::truth()),
                Kind::Inflection => Type::function(own.clone(), own),
                Kind::Ellipsis => Type::function(self.types.of(&verb_phrase()), own),
                Kind::Rule(from) => from.iter().rfold(own, |result, from| Type::function(self.types.of(from), result)),
                _ => own,
            };
            (category.to_string(), wanted)
        };
        let mut types: Vec<_> = categories.iter().map(expected).collect();
        types.dedup_by(|one, other| one.1 == other.1);
        types
    }

    fn term(&self, source: &str) -> Read<Term> {
        Term::read(source, &|name| self.terms.get(name)).map_err(|error| error.to_string())
    }

    /// Splits at commas, and puts the members of the set `name` in place of `$name`.
    fn list(&self, text: &str) -> Read<Vec<String>> {
        let mut members = Vec::new();
        for member in text.split(',').map(str::trim) {
            match member.strip_prefix('$').filter(|name| !name.is_empty()) {
                Some(name) => {
                    members.extend_from_slice(self.sets.get(name).ok_or(format!("no set is called `{name}`"))?)
                }
                None if member.is_empty() => return Err("a list has an empty member".to_owned()),
                None => members.push(member.to_owned()),
            }
            if members.len() > MAX_EXPANSION {
                return Err(format!("a list has more than {MAX_EXPANSION} members"));
            }
        }
        Ok(members)
    }

    fn phrases(&self, kind: &Kind, text: &str) -> Read<Vec<Vec<Symbol>>> {
        if text == "*" && matches!(kind, Kind::Word | Kind::Inflection | Kind::Rule(_) | Kind::Root) {
            return Ok(Vec::new());
        }
        let symbol = |word: &str| {
            let is_placeholder =
                matches!(kind, Kind::Determiner | Kind::Expression(_)) && expression::is_placeholder(word);
            if is_placeholder || word.starts_with("pos=") { Symbol::new(word) } else { Symbol::lowercase(word) }
        };
        let phrase = |phrase: &String| match phrase.split(' ').map(symbol).collect::<Vec<_>>() {
            words
                if words.len() == 1
                    || matches!(kind, Kind::Determiner | Kind::Phrase | Kind::Attached | Kind::Expression(_)) =>
            {
                Ok(words)
            }
            _ => Err(format!(
                "only a determiner, a phrase or an expression can have several words, as `{phrase}` does; put commas between words"
            )),
        };
        self.list(text)?.iter().map(phrase).collect()
    }

    fn category_list(&self, text: &str) -> Read<Vec<Category>> {
        text.split([' ', ',']).filter(|source| !source.is_empty()).map(|source| self.category(source)).collect()
    }

    fn category(&self, source: &str) -> Read<Category> {
        let category = self.expand(&source.parse().map_err(|error| format!("{error}"))?);
        if category.as_str().len() > MAX_EXPANSION { Err("the category is too long".to_owned()) } else { Ok(category) }
    }

    fn expand(&self, category: &Category) -> Category {
        match category.split() {
            Some((result, slash, argument)) => Category::functor(self.expand(result), slash, self.expand(argument)),
            None => self.categories.get(category.as_str()).unwrap_or(category).clone(),
        }
    }

    fn condition(&self, text: &str) -> Read<Condition> {
        let bare = text.strip_prefix('!');
        let (path, values) = bare.unwrap_or(text).split_once('=').unwrap_or((bare.unwrap_or(text), ""));
        let mut steps = path.rsplit(':');
        let mut test = self.test(steps.next().unwrap_or(path), values)?;
        for step in steps {
            test = match step {
                "previous" => Test::At(Place::Previous, Box::new(test)),
                "next" => Test::At(Place::Next, Box::new(test)),
                _ => Test::Related(relation(step)?, Box::new(test)),
            };
            if test.cost().0 > MAX_EXPANSION {
                break;
            }
        }
        let (tests, searches) = test.cost();
        if tests > MAX_EXPANSION || searches > MAX_SEARCHES {
            return Err("the condition is too long".to_owned());
        }
        Ok(Condition { test, wanted: bare.is_none() })
    }

    fn test(&self, name: &str, values: &str) -> Read<Test> {
        let symbols =
            |symbol: fn(&str) -> Symbol| Ok::<_, String>(self.list(values)?.iter().map(|v| symbol(v)).collect());
        Ok(match name {
            "tense" => Test::Tense,
            "generic" => Test::Generic,
            "particular" => Test::Particular,
            "exclusive" => Test::Exclusive,
            "convertible" => Test::Convertible,
            "conjoined" => Test::Conjoined,
            "apposed" => Test::Apposed,
            "role" => Test::Role(role(values)?),
            "subject" => Test::Subject,
            "passive" => Test::Passive,
            "existential" => Test::Existential,
            "predicative" => Test::Predicative,
            "negated" => Test::Negated,
            "numeral" => Test::Numeral,
            "capitalized" => Test::Capitalized,
            "punctuation" => Test::Punctuation,
            "partitive" => Test::Partitive,
            "pos" => Test::Pos(symbols(Symbol::new)?),
            "entity" => Test::Entity(symbols(Symbol::new)?),
            "class" => Test::Class(symbols(Symbol::new)?),
            "unit" => Test::Unit(symbols(Symbol::new)?),
            "category" => Test::Category(self.category_list(values)?),
            "word" => Test::Word(Place::Here, symbols(Symbol::lowercase)?),
            "spans" => Test::Word(Place::Within, symbols(Symbol::lowercase)?),
            "follows" => Test::Word(Place::Previous, symbols(Symbol::lowercase)?),
            "precedes" => Test::Word(Place::Next, symbols(Symbol::lowercase)?),
            "earlier" => Test::Word(Place::Earlier, symbols(Symbol::lowercase)?),
            "later" => Test::Word(Place::Later, symbols(Symbol::lowercase)?),
            _ => Test::Named(self.conditions.get(name).ok_or(format!("there is no condition `{name}`"))?.clone()),
        })
    }
}

fn verb_phrase() -> Category {
    Category::backward(Category::atom("S", None), Category::atom("NP", None))
}

fn relation(name: &str) -> Read<Relation> {
    Ok(match name {
        "governor" => Relation::Governor,
        "argument" => Relation::Argument,
        "modifier" => Relation::Modifier,
        "subject" => Relation::Subject,
        "verb" => Relation::Verb,
        "main" => Relation::Main,
        "conjunct" => Relation::Conjunct,
        "above" => Relation::Above,
        "below" => Relation::Below,
        _ => return Err(format!("there is no relation `{name}:`")),
    })
}

fn role(name: &str) -> Read<Role> {
    Ok(match name {
        "root" => Role::Root,
        "subject" => Role::Subject,
        "argument" => Role::Argument,
        "modifier" => Role::Modifier,
        _ => return Err(format!("there is no role `{name}`; there are `root`, `subject`, `argument` and `modifier`")),
    })
}

/// Splits off what is in the last braces.
fn split_conditions(head: &str) -> (&str, &str) {
    head.strip_suffix('}').and_then(|head| head.rsplit_once(" {")).unwrap_or((head, ""))
}

/// Each statement with its first line's number, without comments and with single spaces. Indented lines continue one.
fn statements(text: &str) -> Vec<(usize, String)> {
    let mut statements: Vec<(usize, String)> = Vec::new();
    for (number, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
        let words: Vec<_> = line.split_whitespace().take_while(|word| !word.starts_with('#')).collect();
        match statements.last_mut() {
            _ if words.is_empty() => {}
            Some((_, statement)) if line.starts_with([' ', '\t']) => statement.extend([" ", &words.join(" ")]),
            _ => statements.push((number + 1, words.join(" "))),
        }
    }
    statements
}
