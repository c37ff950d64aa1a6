//! Making any graph a well-formed DRS, by the rules of the Parallel Meaning Bank's format checker.
//!
//! Those rules are that boxes nest without a cycle, that every referent is introduced where all its uses can reach
//! it, and that there is one main box, to which all the presuppositions are accessible. Where it can, a repair only
//! moves the introduction of a referent, since that changes no condition.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Graph, Link, Nesting, ReferentId, WrapperId};

const GLOBAL: WrapperId = WrapperId::GLOBAL;

impl Graph {
    /// The nearest well-formed graph, with its referents and wrappers numbered in the order of their first use.
    ///
    /// A repeated node goes, and so does an operator with nothing in its boxes. An operator that lies in its own box
    /// moves to the main one. A presupposition that nothing uses, or that speaks of a bound referent, is merged into
    /// the box where it is needed. Each referent is introduced once: where the graph says, or else beside its concept,
    /// or else further out.
    pub fn repaired(&self) -> Graph {
        let mut graph = self.nested();
        loop {
            let mut nesting = Nesting::of(&graph);
            let uses = graph.uses();
            let wanted = graph.wanted_homes(&uses);
            let presupposed = graph.order_presuppositions(&mut nesting, &uses, &wanted);
            let home = |(users, &wanted): (&Vec<WrapperId>, &WrapperId)| {
                let fits = users.iter().all(|&user| nesting.sees(user, wanted));
                if fits { wanted } else { nesting.common(users).unwrap_or(GLOBAL) }
            };
            let homes: Vec<WrapperId> = uses.iter().zip(&wanted).map(home).collect();
            let fate = |&stray: &WrapperId| Some((stray, graph.host(stray, &nesting, &uses, [&wanted, &homes])?));
            let Some((stray, host)) = presupposed.iter().find_map(fate) else {
                graph.declarations = homes.into_iter().zip((0..).map(ReferentId)).collect();
                graph.settle_presupposition_links(&nesting, &presupposed);
                return graph;
            };
            graph.nodes.retain(|node| !node.is_presupposition() || node.arguments != [Link::Wrapper(stray)]);
            let moved = |wrapper: &mut WrapperId| *wrapper = if *wrapper == stray { host } else { *wrapper };
            graph.nodes.iter_mut().for_each(|node| moved(&mut node.wrapper));
            graph.declarations.iter_mut().for_each(|(wrapper, _)| moved(wrapper));
            graph = graph.nested();
        }
    }

    /// A `PRESUPPOSITION` must take a presupposed box, and lie in a box that may use its referents.
    fn settle_presupposition_links(&mut self, nesting: &Nesting, presupposed: &[WrapperId]) {
        let mut seen = FxHashSet::default();
        self.nodes.retain_mut(|node| {
            let Some(home) = node.wrappers().next().filter(|_| node.is_presupposition()) else { return true };
            if node.wrapper == home || !nesting.sees(node.wrapper, home) {
                node.wrapper = GLOBAL;
            }
            presupposed.contains(&home) && seen.insert((node.wrapper, home))
        });
    }

    /// The graph with its boxes in a forest, none of them useless, and no node twice.
    pub(crate) fn nested(&self) -> Graph {
        let mut graph = self.renumbered();
        let mut seen = FxHashSet::default();
        graph.nodes.retain(|node| seen.insert(node.clone()));
        graph.separate_boxes();
        graph.break_cycles();
        loop {
            let filled: FxHashSet<WrapperId> = graph.nodes.iter().map(|node| node.wrapper).collect();
            let count = graph.nodes.len();
            graph.nodes.retain(|node| !node.is_operator() || node.wrappers().any(|inner| filled.contains(&inner)));
            if graph.nodes.len() == count {
                return graph.renumbered();
            }
        }
    }

    /// Numbers without gaps. A declaration goes if no node mentions its referent, or its box.
    fn renumbered(&self) -> Graph {
        fn number<K: std::hash::Hash + Eq>(numbers: &mut FxHashMap<K, u32>, old: K) -> u32 {
            let next = numbers.len() as u32;
            *numbers.entry(old).or_insert(next)
        }
        let (mut referents, mut wrappers) = (FxHashMap::default(), FxHashMap::from_iter([(GLOBAL, 0)]));
        let mut nodes = self.nodes.clone();
        for node in &mut nodes {
            node.wrapper.0 = number(&mut wrappers, node.wrapper);
            for link in &mut node.arguments {
                match link {
                    Link::Referent(id) => id.0 = number(&mut referents, *id),
                    Link::Wrapper(id) => id.0 = number(&mut wrappers, *id),
                    Link::Constant(_) => {}
                }
            }
        }
        let declaration = |(wrapper, referent): &(WrapperId, ReferentId)| {
            Some((WrapperId(*wrappers.get(wrapper)?), ReferentId(*referents.get(referent)?)))
        };
        Graph { nodes, declarations: self.declarations.iter().filter_map(declaration).collect() }
    }

    /// Gives a new, empty box to an operator that claims the main box or another operator's.
    fn separate_boxes(&mut self) {
        let mut fresh = self.wrapper_count() as u32;
        // For a segment, the box whose other relations may share it.
        let mut claims: FxHashMap<WrapperId, Option<WrapperId>> = FxHashMap::from_iter([(GLOBAL, None)]);
        for node in self.nodes.iter_mut().filter(|node| !node.is_presupposition()) {
            let claim = node.is_discourse_relation().then_some(node.wrapper);
            let mut previous = None;
            for link in &mut node.arguments {
                let Link::Wrapper(inner) = link else { continue };
                let is_taken = claims.get(inner).is_some_and(|earlier| claim.is_none() || *earlier != claim);
                if is_taken || previous == Some(*inner) {
                    (*inner, fresh) = (WrapperId(fresh), fresh + 1);
                }
                claims.insert(*inner, claim);
                previous = Some(*inner);
            }
        }
    }

    fn break_cycles(&mut self) {
        loop {
            let nesting = Nesting::of(self);
            let Some(deep) = self.wrappers().find(|&inner| nesting.is_too_deep(inner)) else { return };
            // Far enough out, the walk is on the cycle itself, if there is one.
            let on_cycle = nesting.enclosing(deep).last().filter(|&last| nesting.outer(last).is_some());
            let Some(holder) = nesting.outer(on_cycle.unwrap_or(deep)) else { return };
            // All the operators of that box move, since its discourse relations may share their segments.
            let operators = self.nodes.iter_mut().filter(|node| node.wrapper == holder && node.is_operator());
            operators.for_each(|node| node.wrapper = GLOBAL);
        }
    }

    /// For each referent, the boxes of the nodes that use it.
    pub(crate) fn uses(&self) -> Vec<Vec<WrapperId>> {
        let mut uses = vec![Vec::new(); self.referent_count()];
        for node in &self.nodes {
            node.referents().for_each(|referent| uses[referent.index()].push(node.wrapper));
        }
        uses
    }

    /// Where each referent is declared; or else where its concept is; or else where it is first used.
    fn wanted_homes(&self, uses: &[Vec<WrapperId>]) -> Vec<WrapperId> {
        let mut homes = vec![None; uses.len()];
        let concepts = self.nodes.iter().filter(|node| node.sense.is_some() || &*node.name == "PRP");
        let described = concepts.flat_map(|node| node.referents().map(|referent| (node.wrapper, referent)));
        for (wrapper, referent) in self.declarations.iter().copied().chain(described) {
            homes[referent.index()].get_or_insert(wrapper);
        }
        homes.into_iter().zip(uses).map(|(home, users)| home.unwrap_or_else(|| users[0])).collect()
    }

    /// Stacks the presuppositions above the main box, each above those that use its referents, and lists them upwards.
    fn order_presuppositions(
        &self,
        nesting: &mut Nesting,
        uses: &[Vec<WrapperId>],
        homes: &[WrapperId],
    ) -> Vec<WrapperId> {
        let mut needs = FxHashSet::default();
        for (users, &home) in uses.iter().zip(homes) {
            needs.extend(users.iter().map(|&user| (nesting.outermost(user), nesting.outermost(home))));
        }
        let (mut waiting, mut stacked) = (self.presupposed(), Vec::new());
        while !waiting.is_empty() {
            let is_needed = |home| waiting.iter().any(|&user| user != home && needs.contains(&(user, home)));
            let next = waiting.remove(waiting.iter().position(|&home| !is_needed(home)).unwrap_or(0));
            nesting.presuppose(stacked.last().copied().unwrap_or(GLOBAL), next);
            stacked.push(next);
        }
        stacked
    }

    /// The box to merge `presupposition` into, if it cannot stand apart.
    fn host(
        &self,
        presupposition: WrapperId,
        nesting: &Nesting,
        uses: &[Vec<WrapperId>],
        [wanted, homes]: [&[WrapperId]; 2],
    ) -> Option<WrapperId> {
        let is_inside = |wrapper: WrapperId| nesting.outermost(wrapper) == presupposition;
        let is_segment = |inner| self.owner(inner).is_none_or(|(node, _)| self.nodes[node].is_discourse_relation());
        let (mut clients, mut bound) = (Vec::new(), None);
        for ((users, &wanted), &home) in uses.iter().zip(wanted).zip(homes) {
            if is_inside(wanted) && is_inside(home) {
                clients.extend(users.iter().filter(|&&user| !is_inside(user)));
            } else if !is_inside(wanted) && users.iter().any(|&user| is_inside(user)) {
                // To lift a referent out of a negation or a conditional would change the meaning.
                bound = bound.or(Some(wanted).filter(|&wanted| !nesting.enclosing(wanted).all(is_segment)));
            }
        }
        match bound {
            Some(bound) => Some(nesting.common(&clients).filter(|&host| nesting.sees(host, bound)).unwrap_or(bound)),
            None => clients.is_empty().then_some(GLOBAL),
        }
    }
}
