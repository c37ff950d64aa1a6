//! The dialect that C&C writes for Boxer, in which categories are terms such as `(s:dcl\np)/np`.

use starling_grammar::{Category, Derivation, Rule, Shape};

use super::write::{quoted, write_fact};
use crate::escape::columns;
use crate::{Record, SyntaxError};

pub(crate) const HEADER: &str = r":- op(601, xfx, (/)).
:- op(601, xfx, (\)).
:- multifile ccg/2, id/2.
:- discontiguous ccg/2, id/2.
:- discontiguous fragments/2, skipped/3.
:- encoding(utf8).

";

/// The atoms that are not the lower case of CCGbank's. The first name for each is the one written.
const ATOMS: [(&str, &str); 6] =
    [(",", "comma"), (".", "period"), (":", "colon"), (";", "semi"), (";", "semicolon"), ("conj", "conj")];

/// The rules that Boxer calls by other names than C&C's XML does.
const RULES: [(Rule, &str); 5] = [
    (Rule::ForwardCrossed, "fxc"),
    (Rule::BackwardCrossed, "bxc"),
    (Rule::GeneralisedForwardCrossed, "gfxc"),
    (Rule::GeneralisedBackwardCrossed, "gbxc"),
    (Rule::TypeChange, "lx"),
];

pub(crate) fn write(record: &Record, out: &mut Vec<u8>) {
    let open = |node: &Derivation, out: &mut Vec<u8>| {
        let category = term(node.category());
        let rule = match node {
            Derivation::Leaf { token, .. } => {
                let [word, lemma, pos, entity] = columns(&record.parse.tokens[*token]).map(quoted);
                return put!(out, "t({category}, {word}, {lemma}, {pos}, 'O', {entity})");
            }
            Derivation::Unary { rule, .. } | Derivation::Binary { rule, .. } => *rule,
        };
        put!(out, "{}({category},", name(rule));
        match (rule, rule.combinator(), node.children().next_back()) {
            (Rule::TypeChange | Rule::Conjunction, _, Some(last)) => put!(out, " {},", term(last.category())),
            (_, Some((_, degree @ 2..)), _) => put!(out, " {degree},"),
            _ => {}
        }
    };
    write_fact(record, &open, out);
}

/// Writes as the Parallel Meaning Bank's EasyCCG does: every unary step is `lx`, a binary one has only its result,
/// and a leaf lists its attributes by name.
pub(crate) fn write_easyccg(record: &Record, out: &mut Vec<u8>) {
    let open = |node: &Derivation, out: &mut Vec<u8>| match node {
        Derivation::Leaf { category, token } => {
            let [word, lemma, pos, entity] = columns(&record.parse.tokens[*token]).map(quoted);
            put!(out, "t({}, {word}, [lemma:{lemma}, pos:{pos}, namex:{entity}])", term(category))
        }
        Derivation::Unary { category, child, .. } => put!(out, "lx({}, {},", term(category), term(child.category())),
        Derivation::Binary { category, rule, .. } => put!(out, "{}({},", name(*rule), term(category)),
    };
    write_fact(record, &open, out);
}

fn name(rule: Rule) -> &'static str {
    RULES.iter().find(|(known, _)| *known == rule).map_or(rule.name(), |(_, name)| name)
}

fn term(category: &Category) -> String {
    match category.shape() {
        Shape::Functor { result, slash, argument } => {
            let part = |part: &Category| if part.is_atom() { term(part) } else { format!("({})", term(part)) };
            format!("{}{}{}", part(result), slash.symbol(), part(argument))
        }
        Shape::Atom { name, feature } => {
            let known = ATOMS.iter().find(|(atom, _)| *atom == &**name);
            let name = known.map_or_else(|| name.to_ascii_lowercase(), |(_, name)| (*name).into());
            feature.as_ref().map_or_else(|| name.clone(), |feature| format!("{name}:{feature}"))
        }
    }
}

/// The name in C&C's XML of the rule that either dialect calls `name`.
pub(super) fn rule_name(name: &str) -> &str {
    RULES.iter().find(|(_, known)| *known == name).map_or(name, |(rule, _)| rule.name())
}

/// Reads a category from its term. CCGbank's spelling, which the other dialect uses, passes through unchanged.
pub(super) fn category(mut rest: &str) -> Result<Category, SyntaxError> {
    let in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let name_end = |text: &str| text.find(|c| !in_name(c)).unwrap_or(text.len());
    let mut spelling = String::new();
    while let Some(start) = rest.find(in_name) {
        spelling.push_str(&rest[..start]);
        let name;
        (name, rest) = rest[start..].split_at(name_end(&rest[start..]));
        match ATOMS.iter().find(|(_, known)| *known == name) {
            _ if spelling.ends_with('[') => spelling.push_str(name),
            Some((atom, _)) => spelling.push_str(atom),
            None => spelling.push_str(&name.to_ascii_uppercase()),
        }
        if let Some(after) = rest.strip_prefix(':') {
            let feature;
            (feature, rest) = after.split_at(name_end(after));
            // EasyCCG's fork writes the whole category in lower case.
            let variable = feature == "x" || feature.starts_with(|c: char| c == '_' || c.is_ascii_uppercase());
            spelling.extend(["[", if variable { "X" } else { feature }, "]"]);
        }
    }
    Ok((spelling + rest).parse()?)
}
