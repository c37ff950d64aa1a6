//! Long lists of names, which the parser must be told the shape of.
//!
//! Left alone, it takes some of the commas for apposition, and splits "Trinidad & Tobago".

use std::ops::Range;

use starling_grammar::{Category, Token};
use starling_input::Constraints;

/// The parser gets shorter lists right, and "Yesterday, Ann and Bob" is none.
const LIST_LENGTH: usize = 4;
/// The words in lower case that may be inside a name.
const JOINERS: [&str; 7] = ["&", "-", "of", "the", "de", "van", "von"];

/// What the sentences of a problem have shown so far of which capitalised words are names.
pub(crate) struct Names {
    /// Those of several words that were in lists, which are then kept whole elsewhere.
    listed: Vec<Vec<String>>,
    /// The words that follow "is" or "are" alone, as adjectives do.
    adjectives: Vec<String>,
}

/// The names of one sentence, by the places of their tokens.
pub(crate) struct Found {
    lists: Vec<Vec<Range<usize>>>,
    single: Vec<Range<usize>>,
    /// The place of an adjective and a comma that open it, as in "Kind, quiet people". That is no name or adverb.
    adjective: Option<usize>,
}

fn is_capitalised(token: &Token) -> bool {
    token.word.starts_with(char::is_uppercase)
}

/// The name that starts at `start`.
fn name_at(tokens: &[Token], start: usize) -> Option<Range<usize>> {
    let first = tokens.get(start).filter(|first| is_capitalised(first) && first.word != "I")?;
    if start == 0 && !first.pos.starts_with("NN") {
        return None;
    }
    let run = tokens[start..].iter().take_while(|token| is_capitalised(token) || JOINERS.contains(&&*token.word));
    let length = tokens[start..start + run.count()].iter().rposition(is_capitalised)? + 1;
    Some(start..start + length)
}

/// The names of "A, B, C and D", if that starts at `start`.
fn list_at(tokens: &[Token], start: usize) -> Option<Vec<Range<usize>>> {
    let word = |at: usize| tokens.get(at).map_or("", |token| token.word.as_str());
    let mut list = vec![name_at(tokens, start)?];
    loop {
        let end = list[list.len() - 1].end;
        let after_comma = end + usize::from(word(end) == ",");
        let is_last = matches!(word(after_comma), "and" | "or");
        list.push(name_at(tokens, after_comma + usize::from(is_last)).filter(|name| name.start > end)?);
        if is_last {
            // In "If Ann visits Rome, Bob, Carl and Dan leave", the list starts later.
            let has_verb = tokens.get(list[list.len() - 1].end).is_some_and(|next| next.pos.starts_with(['V', 'M']));
            return (list.len() >= LIST_LENGTH && (start == 0 || !has_verb)).then_some(list);
        }
    }
}

impl Names {
    pub fn new<'t>(texts: impl Iterator<Item = &'t str>) -> Self {
        let mut adjectives = Vec::new();
        for text in texts {
            let words: Vec<&str> = text.split([' ', '.']).filter(|word| *word != "not").collect();
            let is_predicate = |run: &&[&str]| matches!(run, ["is" | "are" | "and", _, "" | "and" | "then"]);
            adjectives.extend(words.windows(3).filter(is_predicate).map(|run| run[1].to_owned()));
        }
        Names { listed: Vec::new(), adjectives }
    }

    pub fn find(&mut self, tokens: &[Token]) -> Found {
        let words =
            |name: &Range<usize>| tokens[name.clone()].iter().map(|token| token.word.clone()).collect::<Vec<_>>();
        let start = usize::from(tokens.first().is_some_and(|first| first.word == "All"));
        let opens_with_adjective = matches!(&tokens[start..], [first, comma, _, noun, ..]
            if comma.word == "," && noun.pos == "NNS" && self.adjectives.contains(&first.word.to_lowercase()));
        let adjective = opens_with_adjective.then_some(start);
        let mut found = Found { lists: Vec::new(), single: Vec::new(), adjective };
        let mut at = 0;
        while at < tokens.len() {
            if let Some(list) = list_at(tokens, at) {
                self.listed.extend(list.iter().filter(|name| name.len() > 1).map(words));
                at = list[list.len() - 1].end;
                found.lists.push(list);
            } else if let Some(name) = name_at(tokens, at) {
                at = name.end;
                let own = words(&name);
                found.single.extend((self.listed.contains(&own) || own.contains(&"&".to_owned())).then_some(name));
            } else {
                at += 1;
            }
        }
        found
    }
}

impl Found {
    fn names(&self) -> impl Iterator<Item = &Range<usize>> {
        self.lists.iter().flatten().chain(&self.single)
    }

    /// Each name is a noun, and each list branches to the right.
    pub fn constraints(&self) -> Option<Constraints> {
        if self.adjective.is_none() {
            self.names().next()?;
        }
        let noun = Category::atom("N", None);
        let modifier = Category::forward(noun.clone(), noun.clone());
        let mut constraints = Constraints::default();
        if let Some(at) = self.adjective {
            constraints =
                constraints.category(at, modifier.clone()).category(at + 2, modifier.clone()).constituent(at..at + 4);
        }
        for name in self.names() {
            for at in name.clone() {
                constraints = constraints.category(at, if at + 1 < name.end { modifier.clone() } else { noun.clone() });
            }
            constraints = constraints.constituent(name.clone());
        }
        for list in &self.lists {
            let end = list[list.len() - 1].end;
            constraints = list.iter().fold(constraints, |constraints, name| constraints.constituent(name.start..end));
        }
        Some(constraints)
    }

    /// Tags the names as such. Those of one list are of one sort: among countries, Chad is no person.
    pub fn label(&self, tokens: &mut [Token]) {
        if let Some(at) = self.adjective {
            for token in tokens[at..].iter_mut().step_by(2).take(2).filter(|token| !token.pos.starts_with('V')) {
                (token.lemma, token.pos, token.entity) = (token.word.to_lowercase(), "JJ".to_owned(), "O".to_owned());
            }
        }
        let lone = self.single.iter().map(std::slice::from_ref);
        for list in self.lists.iter().map(Vec::as_slice).chain(lone) {
            let sort = |name: &Range<usize>| Some(tokens[name.end - 1].entity.split_once('-')?.1.to_owned());
            let sorts: Vec<String> = list.iter().filter_map(sort).collect();
            let commonest = sorts.iter().max_by_key(|sort| sorts.iter().filter(|other| other == sort).count());
            let entity = commonest.map_or("O".to_owned(), |sort| format!("I-{sort}"));
            for at in list.iter().cloned().flatten() {
                let token = &mut tokens[at];
                (token.lemma, token.pos, token.entity) = (token.word.clone(), "NNP".to_owned(), entity.clone());
            }
        }
    }
}
