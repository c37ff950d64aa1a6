//! "Respectively" pairs two lists, so its sentence is composed once for each pair of their members.

use starling_grammar::{Derivation, Rule};

use crate::sentence::Sentence;

/// How far after "respectively" a list may start: there is room for a verb and a comma.
const MAX_GAP: usize = 3;

/// A coordination, with its conjuncts in order.
pub(super) struct List<'a> {
    pub node: &'a Derivation,
    pub members: Vec<&'a Derivation>,
}

/// The place of "respectively" and the two lists that it pairs: the nearest to it that have one length.
pub(super) fn paired_lists<'a>(sentence: &Sentence, trees: &'a [Derivation]) -> Option<(usize, [List<'a>; 2])> {
    let at = sentence.words.iter().position(|word| &*word.form == "respectively")?;
    let mut lists = Vec::new();
    trees.iter().for_each(|tree| collect_lists(tree, &mut lists));
    lists.retain(|list| !(list.node.span().start..list.node.span().end).contains(&at));
    // A list after it counts only if it starts at once, as in "are, respectively, red and blue".
    lists.retain(|list| list.node.span().start <= at + MAX_GAP);
    lists.sort_by_key(|list| list.node.span().end.abs_diff(at).min(list.node.span().start.abs_diff(at)));
    let mut lists = lists.into_iter();
    let nearest = lists.next()?;
    let span = nearest.node.span();
    let is_apart = |other: &List| other.node.span().end <= span.start || other.node.span().start >= span.end;
    let other = lists.find(|other| other.members.len() == nearest.members.len() && is_apart(other))?;
    Some((at, [nearest, other]))
}

fn collect_lists<'a>(node: &'a Derivation, lists: &mut Vec<List<'a>>) {
    let mut members = Vec::new();
    collect_members(node, &mut members);
    if members.len() == 1 {
        return node.children().for_each(|child| collect_lists(child, lists));
    }
    members.iter().for_each(|member| collect_lists(member, lists));
    lists.push(List { node, members });
}

fn collect_members<'a>(node: &'a Derivation, members: &mut Vec<&'a Derivation>) {
    if let Derivation::Binary { rule: Rule::BackwardApplication, left, right, .. } = node.without_punctuation()
        && let Derivation::Binary { rule: Rule::Conjunction, right: conjunct, .. } = right.without_punctuation()
    {
        collect_members(left, members);
        collect_members(conjunct, members);
    } else {
        members.push(node);
    }
}
