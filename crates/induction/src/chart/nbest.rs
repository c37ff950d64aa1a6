//! The n best derivations.

use super::{Chart, Node, Root, Tree};

/// A derivation of a node: its last edge, and which derivation of each child it takes.
#[derive(Clone, Copy)]
struct Choice {
    score: f32,
    edge: usize,
    ranks: [usize; 2],
}

impl<I: Clone, S: Clone> Chart<I, S> {
    /// The `count` best derivations that end in `roots`, best first, each with its score.
    ///
    /// `extra` is added to the score of each step, given what it makes: 0 ranks by the model, and a reward for
    /// right steps finds an oracle.
    pub fn derivations(
        &self,
        roots: &[Root],
        count: usize,
        mut extra: impl FnMut(&S, &Node<I>) -> f32,
    ) -> Vec<(f32, Tree<I, S>)> {
        let mut used = vec![false; self.nodes.len()];
        roots.iter().for_each(|root| used[root.node.0 as usize] = true);
        for edge in self.edges.iter().rev() {
            if used[edge.parent.0 as usize] {
                edge.children.into_iter().flatten().for_each(|child| used[child.0 as usize] = true);
            }
        }
        let mut choices: Vec<Vec<Choice>> = vec![Vec::new(); self.nodes.len()];
        let absent = [Choice { score: 0.0, edge: 0, ranks: [0; 2] }];
        for (place, edge) in self.edges.iter().enumerate().filter(|(_, edge)| used[edge.parent.0 as usize]) {
            let own = edge.score + extra(&edge.step, self.node(edge.parent));
            let mut kept = std::mem::take(&mut choices[edge.parent.0 as usize]);
            let [lefts, rights] = edge.children.map(|child| child.map_or(&absent[..], |id| &choices[id.0 as usize]));
            for (i, left) in lefts.iter().enumerate() {
                for (j, right) in rights.iter().enumerate() {
                    let score = own + left.score + right.score;
                    let rank = kept.partition_point(|better| better.score >= score);
                    if rank >= count {
                        break;
                    }
                    kept.truncate(count - 1);
                    kept.insert(rank, Choice { score, edge: place, ranks: [i, j] });
                }
            }
            choices[edge.parent.0 as usize] = kept;
        }
        let ends =
            roots.iter().flat_map(|root| choices[root.node.0 as usize].iter().map(|it| (it.score + root.score, it)));
        let mut ends: Vec<_> = ends.collect();
        ends.sort_by(|a, b| b.0.total_cmp(&a.0));
        ends.into_iter().take(count).map(|(score, choice)| (score, self.chosen(choice, &choices))).collect()
    }

    fn chosen(&self, choice: &Choice, choices: &[Vec<Choice>]) -> Tree<I, S> {
        let edge = &self.edges[choice.edge];
        let children = edge.children.into_iter().flatten().zip(choice.ranks);
        let children = children.map(|(child, rank)| self.chosen(&choices[child.0 as usize][rank], choices)).collect();
        let node = self.node(edge.parent);
        Tree { item: node.item.clone(), step: edge.step.clone(), span: node.span, children }
    }
}
