//! Graphs as SBN, and back.
//!
//! A concept is a node with a referent of its own, and its roles lie in its box. A discourse relation is an operator
//! in the box that it starts from, and so is a role that points at a box.

use starling_logic::Symbol;
use starling_logic::sbn::{Builder, Sbn, Target};

use super::{Graph, Link, Node, ReferentId, WrapperId};

impl From<&Sbn> for Graph {
    /// The nodes keep the order of the text, which is mostly that of the words.
    fn from(sbn: &Sbn) -> Graph {
        // In *"Go," she said*, the first box lies in the second.
        let targets = sbn.concepts().iter().flat_map(|concept| &concept.roles).map(|role| &role.target);
        let embedded: Vec<&Target> = targets.filter(|target| matches!(target, Target::Box(_))).collect();
        let is_outermost = |&home: &usize| sbn.boxes()[home].is_none() && !embedded.contains(&&Target::Box(home));
        let main = (0..sbn.boxes().len()).find(is_outermost).unwrap_or(Sbn::MAIN);
        let wrapper = |home: usize| match home {
            _ if home == main => WrapperId::GLOBAL,
            Sbn::MAIN => WrapperId(main as u32),
            _ => WrapperId(home as u32),
        };
        let referent = |concept: usize| Link::Referent(ReferentId(concept as u32));

        let mut nodes = Vec::new();
        let mut concepts = sbn.concepts().iter().enumerate().peekable();
        for (home, relation) in sbn.boxes().iter().enumerate() {
            if let Some(relation) = relation {
                nodes.push(Node::new(&relation.name, [Link::Wrapper(wrapper(home))], wrapper(relation.outer)));
            }
            while let Some((place, concept)) = concepts.next_if(|(_, concept)| concept.home == home) {
                let sense = Some(concept.sense.clone());
                nodes.push(Node { sense, ..Node::new(&concept.lemma, [referent(place)], wrapper(home)) });
                for role in &concept.roles {
                    let target = match &role.target {
                        Target::Concept(other) => referent(*other),
                        Target::Box(inner) => Link::Wrapper(wrapper(*inner)),
                        Target::Name(text) => Link::Constant(text.clone()),
                        Target::Constant(text) => Link::Constant(without_single_quotes(text).into()),
                    };
                    nodes.push(Node::new(&role.name, [referent(place), target], wrapper(home)));
                }
            }
        }
        Graph { nodes, declarations: Vec::new() }
    }
}

impl Graph {
    /// The graph as well-formed SBN.
    ///
    /// If it has the shape that SBN is read in, each role goes to the box of its concept. Any other graph is
    /// translated as a [DRS](Self::to_drs).
    pub fn to_sbn(&self) -> Sbn {
        let Some(graph) = self.with_roles_beside_concepts() else { return Sbn::from(&self.to_drs()) };
        let mut builder = Builder::default();
        let mut boxes = vec![Sbn::MAIN; graph.wrapper_count()];
        graph.open_boxes(WrapperId::GLOBAL, &mut boxes, &mut builder);

        let mut concepts = vec![None; graph.referent_count()];
        for node in graph.concepts_in_order() {
            let sense = node.sense.as_deref().unwrap_or_default();
            let concept = builder.concept(boxes[node.wrapper.index()], &node.name, sense);
            node.referents().for_each(|referent| concepts[referent.index()] = Some(concept));
        }
        for node in &graph.nodes {
            let [Link::Referent(holder), argument] = &node.arguments[..] else { continue };
            let mut concept = |referent: &ReferentId| {
                let home = boxes[node.wrapper.index()];
                *concepts[referent.index()].get_or_insert_with(|| builder.concept(home, "entity", "n.01"))
            };
            let holder = concept(holder);
            let target = match argument {
                Link::Referent(referent) => Target::Concept(concept(referent)),
                Link::Wrapper(inner) => Target::Box(boxes[inner.index()]),
                Link::Constant(text) => constant(&node.name, text),
            };
            builder.role(holder, &node.name, target);
        }
        builder.finish()
    }

    /// The graph with its boxes in a tree, or `None` if it has a part that SBN lacks.
    fn with_roles_beside_concepts(&self) -> Option<Graph> {
        let mut homes = vec![None; self.referent_count()];
        for node in &self.nodes {
            let fits = match (&node.sense, &node.arguments[..]) {
                (Some(_), [Link::Referent(referent)]) => homes[referent.index()].replace(node.wrapper).is_none(),
                (None, [Link::Referent(_), _]) => node.name.starts_with(char::is_uppercase) && &*node.name != "PRP",
                _ => node.is_box_relation() && !node.is_presupposition(),
            };
            fits.then_some(())?;
        }
        let mut graph = self.clone();
        for node in &mut graph.nodes {
            let home = node.referents().next().and_then(|holder| homes[holder.index()]);
            node.wrapper = home.unwrap_or(node.wrapper);
        }
        Some(graph.nested()).filter(|graph| graph.presupposed().is_empty())
    }

    /// Gives each box inside `outer` its number in the builder, before those inside it.
    fn open_boxes(&self, outer: WrapperId, boxes: &mut [usize], builder: &mut Builder) {
        for node in self.nodes.iter().filter(|node| node.wrapper == outer) {
            let Some(inner) = node.wrappers().next() else { continue };
            boxes[inner.index()] = match node.is_box_relation() {
                true => builder.related_box(boxes[outer.index()], &node.name),
                false => builder.detached_box(),
            };
            self.open_boxes(inner, boxes, builder);
        }
    }

    /// The parser gives the tenses last, but they read better after their events.
    fn concepts_in_order(&self) -> Vec<&Node> {
        let concept_of = |referent: &Link| {
            self.nodes.iter().position(|node| node.sense.is_some() && node.arguments.first() == Some(referent))
        };
        let rank = |&place: &usize| {
            let is_its_time =
                |node: &&Node| &*node.name == "Time" && node.arguments[1..] == self.nodes[place].arguments;
            let event = self.nodes.iter().find(is_its_time).and_then(|role| concept_of(&role.arguments[0]));
            (event.unwrap_or(place).min(place), place)
        };
        let mut places: Vec<usize> = (0..self.nodes.len()).filter(|&place| self.nodes[place].sense.is_some()).collect();
        places.sort_by_cached_key(rank);
        places.into_iter().map(|place| &self.nodes[place]).collect()
    }
}

/// A graph does not say how a constant is quoted. The PMB puts names in double quotes, and decades in single ones.
fn constant(role: &str, text: &Symbol) -> Target {
    let is_decade = matches!(text.as_bytes(), [b'0'..=b'9', _, _, b'X']);
    let is_name = role == "Name" || role == "EQU" && text.starts_with(char::is_uppercase);
    match &**text {
        "?" => Target::Constant(text.clone()),
        _ if is_decade => Target::Constant(format!("'{text}'").as_str().into()),
        _ if is_name => Target::Name(text.clone()),
        _ => Target::Constant(text.clone()),
    }
}

fn without_single_quotes(text: &str) -> &str {
    text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).filter(|inner| !inner.is_empty()).unwrap_or(text)
}
