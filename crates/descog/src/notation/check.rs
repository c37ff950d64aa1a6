//! Whether clauses make a DRS, by the rules of the Parallel Meaning Bank's format checker.

use rustc_hash::{FxHashMap, FxHashSet};

use super::source::Source;
use super::text::SyntaxError;
use crate::graph::{MAX_DEPTH, Nesting, Node, ReferentId, WrapperId};

/// That conditions in the first of two outermost boxes use a referent of the second, and a line where they do.
type Need = (WrapperId, WrapperId, usize);

/// The box to which all the others are accessible or subordinate.
pub(super) fn main_box(source: &Source) -> Result<WrapperId, SyntaxError> {
    let nesting = Nesting::of(&source.graph);
    if source.graph.nodes.iter().any(Node::is_box_relation) {
        return main_linked_box(source, &nesting);
    }
    check_nesting(source, &nesting)?;
    let needs = needs(source, &nesting)?;
    let mut outermost: Vec<(WrapperId, usize)> = Vec::new();
    for (node, line) in nodes(source) {
        let wrapper = nesting.outermost(node.wrapper);
        outermost.extend(outermost.iter().all(|(known, _)| *known != wrapper).then_some((wrapper, line)));
    }
    outermost.retain(|(wrapper, _)| needs.iter().all(|(_, home, _)| home != wrapper));
    let name = |wrapper: WrapperId| source.wrapper_names[wrapper.index()];
    if let Some((user, home, line)) = on_cycle(needs) {
        let cause = format!("{} uses a referent of {}, and the boxes depend on each other", name(user), name(home));
        return Err(SyntaxError::new(line, cause));
    }
    match outermost[..] {
        [] => Ok(WrapperId::GLOBAL),
        [(main, _)] => Ok(main),
        [(first, _), (second, line), ..] => {
            let cause = format!("there are two main boxes: nothing links {} to {}", name(second), name(first));
            Err(SyntaxError::new(line, cause))
        }
    }
}

/// From release 3 on, the checker asks only that every referent is introduced, and that no box comes before itself.
/// A box comes before those that it is related to, those that presuppose it, and those that use its referents.
fn main_linked_box(source: &Source, nesting: &Nesting) -> Result<WrapperId, SyntaxError> {
    let name = |wrapper: WrapperId| source.wrapper_names[wrapper.index()];
    let mut order: Vec<(WrapperId, WrapperId, usize)> = Vec::new();
    for (node, line) in nodes(source) {
        for other in node.wrappers() {
            if nesting.is_too_deep(other) {
                let cause = format!("{} lies inside itself, or inside over {MAX_DEPTH} boxes", name(other));
                return Err(SyntaxError::new(line, cause));
            }
            order.push(if node.is_presupposition() {
                (other, node.wrapper, line)
            } else {
                (node.wrapper, other, line)
            });
        }
        for referent in node.referents() {
            let homes = homes(source, referent);
            if homes.is_empty() {
                let cause = format!("the referent {} has no REF clause", source.referent_names[referent.index()]);
                return Err(SyntaxError::new(line, cause));
            }
            if !homes.contains(&node.wrapper) {
                order.push((homes[0], node.wrapper, line));
            }
        }
    }
    let used: FxHashSet<WrapperId> = order.iter().map(|&(earlier, ..)| earlier).collect();
    if let Some((earlier, later, line)) = on_cycle(order) {
        let cause = format!("{} depends on {}, which depends on it in turn", name(later), name(earlier));
        return Err(SyntaxError::new(line, cause));
    }
    // A presupposition need not be marked as one, so the main box is best known by having no referent used outside it.
    let links = source.graph.nodes.iter().filter(|node| node.is_presupposition());
    let presupposed: FxHashSet<WrapperId> = links.flat_map(Node::wrappers).collect();
    let rank = |&wrapper: &WrapperId| {
        let has_boxes = source.graph.nodes.iter().any(|node| node.wrapper == wrapper && node.is_operator());
        (presupposed.contains(&wrapper), !has_boxes, used.contains(&wrapper))
    };
    let outermost = (0..source.wrapper_names.len() as u32).map(WrapperId).filter(|&box_| nesting.outer(box_).is_none());
    Ok(outermost.min_by_key(rank).unwrap_or(WrapperId::GLOBAL))
}

/// One of these pairs that lies on a cycle of them, or between two.
fn on_cycle(mut pairs: Vec<Need>) -> Option<Need> {
    loop {
        let (firsts, seconds): (FxHashSet<_>, FxHashSet<_>) = pairs.iter().map(|pair| (pair.0, pair.1)).unzip();
        let count = pairs.len();
        pairs.retain(|(first, second, _)| seconds.contains(first) && firsts.contains(second));
        if pairs.len() == count {
            return pairs.first().copied();
        }
    }
}

/// The boxes that introduce a referent.
fn homes(source: &Source, referent: ReferentId) -> Vec<WrapperId> {
    let declarations = source.graph.declarations.iter().filter(|(_, declared)| *declared == referent);
    declarations.map(|(home, _)| *home).collect()
}

fn nodes<'a>(source: &'a Source) -> impl Iterator<Item = (&'a Node, usize)> {
    source.graph.nodes.iter().zip(source.lines.iter().copied())
}

fn check_nesting(source: &Source, nesting: &Nesting) -> Result<(), SyntaxError> {
    let name = |wrapper: WrapperId| source.wrapper_names[wrapper.index()];
    let mut owners: FxHashMap<WrapperId, &Node> = FxHashMap::default();
    for (node, line) in nodes(source) {
        for inner in node.wrappers() {
            let is_segment = source.segments.iter().any(|segment| (segment.0, segment.1) == (node.wrapper, inner));
            let shares = |other: &Node| is_segment && other.is_discourse_relation() && other.wrapper == node.wrapper;
            let cause = if node.is_discourse_relation() && !is_segment {
                format!("`{}` needs the clause `{} DRS {}`", node.name, name(node.wrapper), name(inner))
            } else if owners.insert(inner, node).is_some_and(|other| !shares(other)) {
                format!("{} is the argument of two operators", name(inner))
            } else if nesting.is_too_deep(inner) {
                format!("{} lies inside itself, or inside over {MAX_DEPTH} boxes", name(inner))
            } else {
                continue;
            };
            return Err(SyntaxError::new(line, cause));
        }
    }
    let is_related =
        |outer, inner| owners.get(&inner).is_some_and(|owner| owner.is_discourse_relation() && owner.wrapper == outer);
    match source.segments.iter().find(|(outer, inner, _)| !is_related(*outer, *inner)) {
        Some(&(_, inner, line)) => Err(SyntaxError::new(line, format!("{} is in no discourse relation", name(inner)))),
        None => Ok(()),
    }
}

/// Checks that every referent is introduced, and not only further in than where it is used.
fn needs(source: &Source, nesting: &Nesting) -> Result<Vec<Need>, SyntaxError> {
    let mut needs: Vec<Need> = Vec::new();
    for (node, line) in nodes(source) {
        for referent in node.referents() {
            let homes = homes(source, referent);
            if homes.iter().any(|&home| nesting.sees(node.wrapper, home)) {
                continue;
            }
            let name = source.referent_names[referent.index()];
            let Some(&home) = homes.iter().find(|&&home| nesting.enclosing(home).all(|outer| outer != node.wrapper))
            else {
                let fault = if homes.is_empty() { "has no REF clause" } else { "is used outside its box" };
                return Err(SyntaxError::new(line, format!("the referent {name} {fault}")));
            };
            let (user, home) = (nesting.outermost(node.wrapper), nesting.outermost(home));
            if user != home && !needs.iter().any(|need| (need.0, need.1) == (user, home)) {
                needs.push((user, home, line));
            }
        }
    }
    Ok(needs)
}
