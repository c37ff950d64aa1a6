//! The templates that the models choose among, and the examples that they learn that from.

use serde::{Deserialize, Serialize};

use crate::names::Names;
use crate::notation::Notation;
use crate::partial::{Composition, Template, TemplateId};
use crate::sentence::Sentence;
use crate::settings::Settings;

/// What both kinds of model choose from.
#[derive(Serialize, Deserialize)]
pub(crate) struct Lexicon {
    pub notation: Notation,
    /// Whether the examples' trees were another parser's.
    pub outside_trees: bool,
    /// The first is empty.
    pub templates: Vec<Template>,
    pub names: Names,
}

/// What a model is used with.
#[derive(Clone, Copy)]
pub(crate) struct Resources<'a> {
    pub notation: Notation,
    pub templates: &'a [Template],
    pub names: &'a Names,
    /// Whether the wrapping constraint applies.
    pub constrained: bool,
}

impl Lexicon {
    pub fn resources(&self, settings: &Settings) -> Resources<'_> {
        Resources {
            notation: self.notation,
            templates: &self.templates,
            names: &self.names,
            constrained: settings.wrapping_constraint,
        }
    }
}

/// A sentence with its gold graph, split.
pub(crate) struct SplitExample<'a> {
    pub sentence: Sentence<'a>,
    pub composition: Composition,
    /// Of each word.
    pub templates: Vec<TemplateId>,
}
