//! Binary trees that say which part is functor, argument or adjunct, but not yet what category each word has.

use starling_grammar::{Category, Side};

/// Categories by the names that CCGbank gives them.
pub(super) mod categories {
    use starling_grammar::Category;

    pub fn atom(name: &str) -> Category {
        Category::atom(name, None)
    }

    pub fn np() -> Category {
        atom("NP")
    }

    pub fn sentence(feature: &str) -> Category {
        Category::atom("S", Some(feature))
    }

    /// `S[feature]\NP`.
    pub fn predicate(feature: &str) -> Category {
        Category::backward(sentence(feature), np())
    }

    /// `NP\NP`.
    pub fn postmodifier() -> Category {
        Category::backward(np(), np())
    }
}

/// A constituent.
#[derive(Debug)]
pub(super) struct Phrase {
    /// The category that it has as an argument. As an adjunct or a conjunct it is given another, and passes that down.
    pub category: Category,
    /// The category of a gap inside it that nothing has bound yet.
    pub gap: Option<Category>,
    /// Its first and last word; `None` for a gap.
    pub words: Option<(usize, usize)>,
    pub shape: Shape,
}

#[derive(Debug)]
pub(super) enum Shape {
    Word(usize),
    Gap,
    /// `side` is where the argument stands.
    Complement {
        functor: Box<Phrase>,
        argument: Box<Phrase>,
        side: Side,
    },
    /// `side` is where the adjunct stands.
    Adjunct {
        head: Box<Phrase>,
        adjunct: Box<Phrase>,
        side: Side,
    },
    Coordination {
        left: Box<Phrase>,
        coordinator: Box<Phrase>,
        right: Box<Phrase>,
    },
    /// Two noun phrases with nothing between them.
    Apposition {
        head: Box<Phrase>,
        appositive: Box<Phrase>,
    },
    /// An opening bracket as a functor over what it encloses.
    Parenthesis {
        bracket: usize,
        content: Box<Phrase>,
    },
    /// A phrase that becomes a modifier by a rule that takes in the comma beside it.
    Interpolation {
        comma: usize,
        content: Box<Phrase>,
    },
    /// A phrase that meets another category by a unary rule, if the grammar has one.
    Changeable(Box<Phrase>),
    /// A phrase whose gap has become an argument that it seeks.
    Abstraction(Box<Phrase>),
    /// A noun phrase that takes the clause from which it was fronted.
    Topic(Box<Phrase>),
    /// A verb with two or more runs of dependents, each of which fills the same roles.
    Clusters {
        verb: Box<Phrase>,
        roles: Vec<Role>,
        clusters: Vec<Cluster>,
    },
}

/// What a part of a [`Cluster`] is to the verb.
#[derive(Debug)]
pub(super) enum Role {
    Argument(Category),
    Adjunct,
}

/// One conjunct's dependents of a verb that the conjuncts share.
#[derive(Debug)]
pub(super) struct Cluster {
    /// The first conjunct has none.
    pub coordinator: Option<Phrase>,
    /// Only a gapped clause has one.
    pub subject: Option<Phrase>,
    pub parts: Vec<Phrase>,
}

impl Cluster {
    pub fn phrases(&self) -> impl Iterator<Item = &Phrase> {
        self.coordinator.iter().chain(&self.subject).chain(&self.parts)
    }
}

impl Phrase {
    pub fn word(word: usize, category: Category) -> Phrase {
        Phrase { category, gap: None, words: Some((word, word)), shape: Shape::Word(word) }
    }

    pub fn gap(category: Category) -> Phrase {
        Phrase { gap: Some(category.clone()), category, words: None, shape: Shape::Gap }
    }

    fn pair(self, other: Phrase, shape: impl FnOnce(Box<Phrase>, Box<Phrase>) -> Shape) -> Phrase {
        let words = self.words.into_iter().chain(other.words).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let gap = self.gap.clone().or_else(|| other.gap.clone());
        Phrase { category: self.category.clone(), gap, words, shape: shape(Box::new(self), Box::new(other)) }
    }

    /// This functor with an argument. The whole keeps the functor's `category`.
    pub fn take(self, argument: Phrase, side: Side) -> Phrase {
        self.pair(argument, |functor, argument| Shape::Complement { functor, argument, side })
    }

    pub fn modify(self, adjunct: Phrase, side: Side) -> Phrase {
        self.pair(adjunct, |head, adjunct| Shape::Adjunct { head, adjunct, side })
    }

    pub fn coordinate(self, coordinator: Phrase, right: Phrase) -> Phrase {
        self.pair(right, |left, right| Shape::Coordination { left, coordinator: Box::new(coordinator), right })
    }

    pub fn appose(self, appositive: Phrase) -> Phrase {
        self.pair(appositive, |head, appositive| Shape::Apposition { head, appositive })
    }

    fn wrap(self, shape: impl FnOnce(Box<Phrase>) -> Shape) -> Phrase {
        let (category, gap, words) = (self.category.clone(), self.gap.clone(), self.words);
        Phrase { category, gap, words, shape: shape(Box::new(self)) }
    }

    pub fn in_brackets(self, bracket: usize) -> Phrase {
        let words = self.words.map(|(_, last)| (bracket, last));
        Phrase { words, ..self.wrap(|content| Shape::Parenthesis { bracket, content }) }
    }

    pub fn interpolated(self, comma: usize) -> Phrase {
        self.wrap(|content| Shape::Interpolation { comma, content })
    }

    pub fn topicalised(self) -> Phrase {
        self.wrap(Shape::Topic)
    }

    pub fn with_clusters(self, roles: Vec<Role>, clusters: Vec<Cluster>) -> Phrase {
        let last = clusters.iter().flat_map(Cluster::phrases).filter_map(|part| part.words).map(|(_, last)| last).max();
        let words = self.words.map(|(first, own_last)| (first, last.unwrap_or(own_last)));
        Phrase { words, ..self.wrap(|verb| Shape::Clusters { verb, roles, clusters }) }
    }

    /// Whether this is a noun phrase without a determiner.
    pub fn is_bare(&self) -> bool {
        match &self.shape {
            Shape::Adjunct { head, .. } | Shape::Coordination { left: head, .. } => head.is_bare(),
            shape => matches!(shape, Shape::Changeable(noun) if noun.category.name() == Some("N")),
        }
    }

    pub fn changeable(self) -> Phrase {
        self.wrap(Shape::Changeable)
    }

    /// Binds the gap, if there is one: an `X` with a gap `Y` becomes an `X/Y`.
    pub fn abstracted(self) -> Phrase {
        let Some(gap) = self.gap.clone() else { return self };
        let category = Category::forward(self.category.clone(), gap);
        Phrase { category, gap: None, ..self.wrap(Shape::Abstraction) }
    }

    pub fn with_category(self, category: Category) -> Phrase {
        Phrase { category, ..self }
    }

    /// The number of tokens from its first word to its last.
    pub fn length(&self) -> usize {
        self.words.map_or(0, |(first, last)| last - first + 1)
    }

    /// Whether this is a clause with its subject.
    pub fn is_sentence(&self) -> bool {
        self.category.name() == Some("S")
    }

    /// The feature of an `S[feature]\NP`.
    pub fn predicate_feature(&self) -> Option<&str> {
        let (result, _, argument) = self.category.split()?;
        result.feature().filter(|_| result.name() == Some("S") && argument.name() == Some("NP"))
    }
}
