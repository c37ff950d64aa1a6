//! Putting together SBN that the PMB's tools accept, whatever the parts are.

use super::labels::{has_shape_of_relation, has_shape_of_role, is_relation, looks_like_index, split_concept};
use super::{Concept, Relation, Role, Sbn, Target};
use crate::Symbol;

/// The PMB's tools read only the first digit of a concept's index.
const MAX_READABLE_INDEX: usize = 9;

/// Makes an [`Sbn`] with no cycle in it, and no label that would be read as something else.
///
/// Boxes and concepts are named by the numbers that this gives out; any other number is a panic.
#[derive(Clone, Debug)]
pub struct Builder {
    boxes: Vec<Option<Relation>>,
    /// In the order in which they were added.
    concepts: Vec<Concept>,
}

impl Default for Builder {
    fn default() -> Self {
        Builder { boxes: vec![None], concepts: Vec::new() }
    }
}

impl Builder {
    /// A new box, which the discourse `relation` links to `outer`.
    pub fn related_box(&mut self, outer: usize, relation: &str) -> usize {
        assert!(outer < self.boxes.len(), "there is no box {outer}");
        let name = if has_shape_of_relation(relation) { relation } else { "CONTINUATION" };
        self.boxes.push(Some(Relation { name: name.into(), outer }));
        self.boxes.len() - 1
    }

    /// A new box for a role to point at.
    pub fn detached_box(&mut self) -> usize {
        self.boxes.push(None);
        self.boxes.len() - 1
    }

    /// A new concept in the box `home`, with a `sense` such as `n.01`.
    pub fn concept(&mut self, home: usize, lemma: &str, sense: &str) -> usize {
        assert!(home < self.boxes.len(), "there is no box {home}");
        let safe = |character: char| if is_separator(character) || character == '"' { '_' } else { character };
        let mut lemma: String = lemma.chars().map(safe).collect();
        if lemma.is_empty() || lemma.starts_with(['%', '#']) {
            lemma.insert_str(0, "sign_");
        }
        let is_sense = split_concept(&format!("a.{sense}")).is_some_and(|(lemma, _)| lemma == "a");
        let sense = if is_sense { sense } else { "n.01" };
        self.concepts.push(Concept { lemma: lemma.as_str().into(), sense: sense.into(), home, roles: Vec::new() });
        self.concepts.len() - 1
    }

    /// A new concept in the box `home` that says only that it is the same as `concept`.
    pub fn alias(&mut self, home: usize, concept: usize) -> usize {
        let alias = self.concept(home, "entity", "n.01");
        self.role(alias, "EQU", Target::Concept(concept));
        alias
    }

    /// Gives `concept` a role. One that would close a cycle goes to an [alias](Self::alias), which nothing points at.
    pub fn role(&mut self, mut concept: usize, name: &str, target: Target) {
        let name = if has_shape_of_role(name) { name } else { "Participant" };
        let target = match target {
            Target::Constant(text) if is_bare(&text) => Target::Constant(text),
            Target::Constant(text) | Target::Name(text) => Target::Name(safe_name(&text)),
            other => other,
        };
        let role = Role { name: name.into(), target };
        if self.concepts[concept].roles.contains(&role) {
            return;
        }
        if self.reaches(&role.target, &Target::Concept(concept)) {
            let home = self.concepts[concept].home;
            // An alias does not help a role that leads to its own box.
            if self.reaches(&role.target, &Target::Box(home)) {
                return;
            }
            concept = self.alias(home, concept);
        }
        self.concepts[concept].roles.push(role);
    }

    /// The concepts of each box keep the order in which they were added, if the PMB's tools can read the indexes.
    ///
    /// They take `+12` for `+1`, and may then find a cycle. So where there is such an index, each concept is put after
    /// those that it points at. With nothing in it, the result is `entity.n.01`, which says nothing.
    pub fn finish(mut self) -> Sbn {
        if self.concepts.is_empty() {
            self.concept(Sbn::MAIN, "entity", "n.01");
        }
        let as_added = self.arranged((0..self.concepts.len()).collect());
        let is_readable = |(place, concept): (usize, &Concept)| {
            targets(concept).all(|other| other.abs_diff(place) <= MAX_READABLE_INDEX)
        };
        if as_added.concepts.iter().enumerate().all(is_readable) {
            as_added
        } else {
            self.arranged(self.targets_first())
        }
    }

    fn reaches(&self, from: &Target, to: &Target) -> bool {
        let (mut seen_concepts, mut seen_boxes) = (vec![false; self.concepts.len()], vec![false; self.boxes.len()]);
        let mut pending = vec![from.clone()];
        while let Some(node) = pending.pop() {
            match node {
                _ if node == *to => return true,
                Target::Concept(concept) if !seen_concepts[concept] => {
                    seen_concepts[concept] = true;
                    pending.extend(self.concepts[concept].roles.iter().map(|role| role.target.clone()));
                }
                Target::Box(outer) if !seen_boxes[outer] => {
                    seen_boxes[outer] = true;
                    let members = (0..self.concepts.len()).filter(|&concept| self.concepts[concept].home == outer);
                    let is_inside = |inner: &usize| self.boxes[*inner].as_ref().is_some_and(|link| link.outer == outer);
                    pending.extend(members.map(Target::Concept));
                    pending.extend((0..self.boxes.len()).filter(is_inside).map(Target::Box));
                }
                _ => {}
            }
        }
        false
    }

    /// The concepts in an order in which every role points backwards.
    fn targets_first(&self) -> Vec<usize> {
        let (mut order, mut is_placed) = (Vec::new(), vec![false; self.concepts.len()]);
        let mut pending: Vec<usize> = (0..self.concepts.len()).rev().collect();
        while let Some(&concept) = pending.last() {
            if let Some(target) = targets(&self.concepts[concept]).find(|&target| !is_placed[target]) {
                pending.push(target);
                continue;
            }
            pending.pop();
            if !std::mem::replace(&mut is_placed[concept], true) {
                order.push(concept);
            }
        }
        order
    }

    /// The concepts box by box, and in this `order` within each.
    fn arranged(&self, mut order: Vec<usize>) -> Sbn {
        order.sort_by_key(|&concept| self.concepts[concept].home);
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &concept)| places[concept] = place);
        let mut concepts: Vec<Concept> = order.iter().map(|&concept| self.concepts[concept].clone()).collect();
        for role in concepts.iter_mut().flat_map(|concept| &mut concept.roles) {
            if let Target::Concept(other) = &mut role.target {
                *other = places[*other];
            }
        }
        Sbn { boxes: self.boxes.clone(), concepts }
    }
}

fn targets(concept: &Concept) -> impl Iterator<Item = usize> {
    concept.roles.iter().filter_map(|role| if let Target::Concept(other) = role.target { Some(other) } else { None })
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || character.is_control()
}

/// Whether the PMB's tools would start a new line at this word, or a comment, even inside a name.
fn is_keyword(word: &str) -> bool {
    let mut prefixes = word.char_indices().map(|(at, last)| &word[..at + last.len_utf8()]);
    word.starts_with('%') || is_relation(word) || prefixes.any(|prefix| split_concept(prefix).is_some())
}

/// Whether a constant can go without quotes.
fn is_bare(text: &str) -> bool {
    let has_no_mark = !text.contains(is_separator) && !text.contains(['"', '<', '>']);
    !text.is_empty() && has_no_mark && !looks_like_index(text) && !is_keyword(text)
}

/// The notation has no escapes, so what a name cannot hold is replaced.
fn safe_name(text: &str) -> Symbol {
    let safe = |word: &str| {
        let word = word.replace('"', "'");
        if is_keyword(&word) { format!("_{}", word.replace('.', "_")) } else { word }
    };
    let words: Vec<String> = text.split(is_separator).filter(|word| !word.is_empty()).map(safe).collect();
    if words.is_empty() { "_".into() } else { words.join(" ").as_str().into() }
}
