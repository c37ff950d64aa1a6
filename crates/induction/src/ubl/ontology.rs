//! The optional `.types` and `.lang` files, which refine the type of entities.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::LineError;

/// A set of refined types, with a bit for each.
pub(super) type Sorts = u128;

/// A hierarchy of types, and the types that functions take and give.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Ontology {
    /// Each type, and those just above it.
    types: BTreeMap<String, Vec<String>>,
    /// Each function's signatures: the types of its arguments, and then of its result.
    signatures: BTreeMap<String, Vec<Vec<String>>>,
}

impl Ontology {
    /// Adds a `.types` file: one list of types, each alone or as `(type parent)`.
    pub fn read_types(&mut self, text: &str) -> Result<(), LineError> {
        for (line, item) in items(text)? {
            if item.len() > 2 {
                return Err(LineError::new(line, "expected `TYPE` or `(TYPE PARENT)`"));
            }
            self.declare(&item, line)?;
            self.types.entry(item[0].clone()).or_default().extend(item.get(1).cloned());
        }
        Ok(())
    }

    /// Adds a `.lang` file: one list of signatures, each as `(function argument... result)`.
    pub fn read_signatures(&mut self, text: &str) -> Result<(), LineError> {
        for (line, mut item) in items(text)? {
            if item.len() < 2 {
                return Err(LineError::new(line, "expected `(FUNCTION ARGUMENT... RESULT)`"));
            }
            let function = item.remove(0);
            self.declare(&item, line)?;
            self.signatures.entry(function).or_default().push(item);
        }
        Ok(())
    }

    /// Takes the signature of a constant that is written with its whole type, such as `next_to:<s,<s,t>>`.
    pub(super) fn add_written_signature(&mut self, constant: &str) {
        // `*` and `+` mark a function of any number of arguments, which no signature can say.
        let written = constant.rsplit_once(':').filter(|(_, it)| it.starts_with('<') && !it.contains(['*', '+']));
        let Some((_, mut rest)) = written else { return };
        let mut parts = Vec::new();
        while let Some((argument, result)) = split_function_type(rest) {
            parts.push(argument);
            rest = result;
        }
        parts.push(rest);
        // Without a hierarchy, a state would not be known for a location.
        let known = |name: &str| if name == "t" || self.types.contains_key(name) { name.into() } else { "e".into() };
        let signature: Vec<String> = parts.into_iter().map(known).collect();
        self.signatures.entry(constant.to_owned()).or_insert_with(|| vec![signature]);
    }

    fn declare(&mut self, names: &[String], line: usize) -> Result<(), LineError> {
        names.iter().for_each(|name| _ = self.types.entry(name.clone()).or_default());
        if self.types.len() > Sorts::BITS as usize {
            return Err(LineError::new(line, format!("there are more than {} types", Sorts::BITS)));
        }
        Ok(())
    }

    pub(super) fn signatures(&self, function: &str) -> &[Vec<String>] {
        self.signatures.get(function).map_or(&[], Vec::as_slice)
    }

    /// Each type with the set of itself and all below it. `e` is left out, since it is above everything.
    pub(super) fn sorts(&self) -> BTreeMap<&str, Sorts> {
        let names = || self.types.keys().map(String::as_str).filter(|name| *name != "e").zip(0..Sorts::BITS);
        let mut sorts: BTreeMap<_, Sorts> = names().map(|(name, _)| (name, 0)).collect();
        for (name, place) in names() {
            let mut pending = vec![name];
            while let Some(above) = pending.pop() {
                if let Some(set) = sorts.get_mut(above).filter(|set| **set >> place & 1 == 0) {
                    *set |= 1 << place;
                    pending.extend(self.types[above].iter().map(String::as_str));
                }
            }
        }
        sorts
    }
}

/// The `A` and the `B` of `<A,B>`.
fn split_function_type(written: &str) -> Option<(&str, &str)> {
    let (inner, mut depth) = (written.strip_prefix('<')?.strip_suffix('>')?, 0);
    inner.split_once(|character| {
        depth += i32::from(character == '<') - i32::from(character == '>');
        character == ',' && depth == 0
    })
}

/// The names and flat lists in a file, with their lines. The brackets around the whole file are optional.
fn items(text: &str) -> Result<Vec<(usize, Vec<String>)>, LineError> {
    let mut tokens = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let spaced = line.split("//").next().unwrap_or(line).replace('(', " ( ").replace(')', " ) ");
        tokens.extend(spaced.split_whitespace().map(|token| (number, token.to_owned())));
    }
    let inner = match &tokens[..] {
        [(_, open), inner @ .., (_, close)] if open == "(" && close == ")" => list(inner).ok(),
        _ => None,
    };
    // A file of one line such as `(a b)` is one item, and any other in brackets is a list of them.
    let is_one_item = tokens.first().map(|first| first.0) == tokens.last().map(|last| last.0);
    match (inner, list(&tokens)) {
        (_, Ok(bare)) if is_one_item => Ok(bare),
        (Some(inner), _) => Ok(inner),
        (None, Err(_)) if tokens.len() > 1 && tokens[0].0 != tokens[1].0 => {
            let unclosed = LineError::new(tokens[0].0, "unbalanced brackets: one is not closed");
            Err(list(&tokens[1..]).err().unwrap_or(unclosed))
        }
        (None, bare) => bare,
    }
}

fn list(tokens: &[(usize, String)]) -> Result<Vec<(usize, Vec<String>)>, LineError> {
    let (mut items, mut open) = (Vec::new(), None::<(usize, Vec<String>)>);
    for (line, token) in tokens {
        match (token.as_str(), &mut open) {
            ("(", None) => open = Some((*line, Vec::new())),
            ("(", Some(_)) => break,
            (")", Some((_, names))) if !names.is_empty() => items.extend(open.take()),
            (")", _) => return Err(LineError::new(*line, "a closing bracket closes nothing")),
            (_, Some((_, names))) => names.push(token.clone()),
            (_, None) => items.push((*line, vec![token.clone()])),
        }
    }
    open.map_or(Ok(items), |(line, _)| Err(LineError::new(line, "unbalanced brackets: one is not closed")))
}
