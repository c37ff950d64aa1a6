//! Reading SBN, on one line or with a concept on each.

use std::str::FromStr;

use super::labels::{has_shape_of_relation, has_shape_of_role, looks_like_index, split_concept};
use super::{Concept, Relation, Role, Sbn, SbnError, Target};

/// No sentence comes near these. They bound the work of whatever walks the result.
const MAX_LABELS: usize = 5000;
const MAX_DEPTH: usize = 100;

/// The roles whose value may be a negative number, which looks like an index.
const NUMERIC_ROLES: [&str; 3] = ["Quantity", "Value", "EQU"];

/// A concept, or else a role or a relation with its argument.
struct Item<'a> {
    line: usize,
    label: &'a str,
    argument: &'a str,
}

impl Item<'_> {
    fn error(&self, fault: &str) -> SbnError {
        let shown = format!("{} {}", self.label, self.argument);
        let shown: String = shown.trim_end().chars().take(60).collect();
        SbnError { line: self.line, cause: format!("`{shown}` {fault}") }
    }

    /// The place that the index names, counted from `here` among `count` places.
    fn place(&self, here: usize, count: usize) -> Option<usize> {
        let distance: usize = self.argument.get(1..)?.parse().ok()?;
        let is_backward = self.argument.starts_with(['-', '<']);
        let place = if is_backward { here.checked_sub(distance)? } else { here.checked_add(distance)? };
        (place < count).then_some(place)
    }
}

impl FromStr for Sbn {
    type Err = SbnError;

    /// A `%` that stands alone opens a comment, and so does `%%%`. Labels are told by their shape, so a corpus may
    /// have its own; [`Sbn::unknown_label`] and [`Sbn::fault`] say whether the PMB would take the result.
    fn from_str(text: &str) -> Result<Sbn, SbnError> {
        let mut items = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            split_items(number, line, &mut items)?;
        }
        if items.is_empty() {
            return Err(SbnError { line: 1, cause: "there is no concept in here".into() });
        }
        let concept_count = items.iter().filter(|item| item.argument.is_empty()).count();
        let box_count = 1 + items.iter().filter(|item| has_shape_of_relation(item.label)).count();
        let mut sbn = Sbn { boxes: vec![None], concepts: Vec::new() };
        for item in &items {
            if let Some((lemma, sense)) = split_concept(item.label) {
                let home = sbn.boxes.len() - 1;
                sbn.concepts.push(Concept { lemma: lemma.into(), sense: sense.into(), home, roles: Vec::new() });
            } else if has_shape_of_relation(item.label) {
                sbn.open_box(item, box_count)?;
            } else {
                sbn.add_role(item, concept_count, box_count)?;
            }
        }
        let openers = items.iter().filter(|item| has_shape_of_relation(item.label));
        for (inner, item) in (1..).zip(openers) {
            let mut enclosing = std::iter::successors(Some(inner), |&inner| Some(sbn.boxes[inner].as_ref()?.outer));
            if enclosing.nth(MAX_DEPTH + 1).is_some() {
                return Err(item.error(&format!("opens a box inside itself, or inside over {MAX_DEPTH} others")));
            }
        }
        Ok(sbn)
    }
}

impl Sbn {
    fn open_box(&mut self, item: &Item, box_count: usize) -> Result<(), SbnError> {
        if !looks_like_index(item.argument) {
            return Err(item.error("needs the index of a box, such as <1"));
        }
        let inner = self.boxes.len();
        // The PMB's gold data has relations that point back past the first box, and its scorer stops there.
        let is_backward = item.argument.starts_with(['<', '-']) && item.argument[1..].parse::<usize>().is_ok();
        let outer = item.place(inner, box_count).or(is_backward.then_some(Sbn::MAIN));
        let outer = outer.ok_or_else(|| item.error("points at no box"))?;
        self.boxes.push((outer != inner).then(|| Relation { name: item.label.into(), outer }));
        Ok(())
    }

    fn add_role(&mut self, item: &Item, concept_count: usize, box_count: usize) -> Result<(), SbnError> {
        let here = self.concepts.len().checked_sub(1).ok_or_else(|| item.error("has no concept before it"))?;
        let target = if let Some(name) = quoted(item.argument) {
            Target::Name(name.split_whitespace().collect::<Vec<_>>().join(" ").as_str().into())
        } else if !looks_like_index(item.argument) {
            Target::Constant(item.argument.into())
        } else if item.argument.starts_with(['<', '>']) {
            Target::Box(item.place(self.boxes.len() - 1, box_count).ok_or_else(|| item.error("points at no box"))?)
        } else if let Some(place) = item.place(here, concept_count) {
            Target::Concept(place)
        } else if NUMERIC_ROLES.contains(&item.label) {
            Target::Constant(item.argument.into())
        } else {
            return Err(item.error("points at no concept"));
        };
        self.concepts[here].roles.push(Role { name: item.label.into(), target });
        Ok(())
    }
}

fn split_items<'a>(line: usize, mut rest: &'a str, items: &mut Vec<Item<'a>>) -> Result<(), SbnError> {
    while let Some(label) = next_token(&mut rest) {
        let mut item = Item { line, label, argument: "" };
        if items.len() == MAX_LABELS {
            return Err(SbnError { line, cause: format!("this meaning has over {MAX_LABELS} concepts and roles") });
        }
        if label.starts_with('"') || split_concept(label).is_none() {
            if !has_shape_of_role(label) && !has_shape_of_relation(label) {
                return Err(item.error("is neither a concept such as dog.n.01, a role nor a discourse relation"));
            }
            let is_argument = |token: &&str| split_concept(token).is_none() && !super::is_relation(token);
            let argument = next_token(&mut rest).filter(is_argument);
            item.argument = argument.ok_or_else(|| item.error("has no argument"))?;
            if item.argument.starts_with('"') && quoted(item.argument).is_none() {
                return Err(item.error("lacks its closing quote"));
            }
        }
        items.push(item);
    }
    Ok(())
}

/// Takes a word, or a name up to the word that ends in a quote. A comment ends the line.
fn next_token<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start();
    let ends_word = |end: &usize| text[*end..].chars().next().is_none_or(char::is_whitespace);
    let end = match text.starts_with('"') {
        true => text.match_indices('"').skip(1).map(|(at, _)| at + 1).find(ends_word),
        false => text.find(char::is_whitespace),
    };
    let token;
    (token, *rest) = text.split_at(end.unwrap_or(text.len()));
    (!token.is_empty() && token != "%" && !token.starts_with("%%%")).then_some(token)
}

fn quoted(token: &str) -> Option<&str> {
    token.strip_prefix('"')?.strip_suffix('"')
}
