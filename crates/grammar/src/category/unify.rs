//! Matches an argument slot with the category that would fill it.

use super::{Category, NON_BARE, Shape, VARIABLE};

impl Category {
    /// Whether `other` can fill an argument slot of this category.
    ///
    /// An atom without a feature accepts any feature, `[X]` takes one value throughout, and `[nb]` is ignored.
    pub fn accepts(&self, other: &Category) -> bool {
        Unifier::default().unify(self, other)
    }
}

/// The values that `[X]` has taken in the functor and in its argument.
#[derive(Default)]
pub(crate) struct Unifier<'a> {
    in_wanted: Option<&'a str>,
    in_given: Option<&'a str>,
}

impl<'a> Unifier<'a> {
    pub(crate) fn unify(&mut self, wanted: &'a Category, given: &'a Category) -> bool {
        self.unify_part(wanted, given, true)
    }

    /// Only the target must show a feature that the slot asks for. Further in, a bare atom is a slot of its own.
    fn unify_part(&mut self, wanted: &'a Category, given: &'a Category, is_target: bool) -> bool {
        match (wanted.shape(), given.shape()) {
            (Shape::Atom { name, .. }, Shape::Atom { name: given_name, .. }) => {
                name == given_name && self.unify_features(significant(wanted), significant(given), is_target)
            }
            (
                Shape::Functor { result, slash, argument },
                Shape::Functor { result: given_result, slash: given_slash, argument: given_argument },
            ) => {
                slash.matches(*given_slash)
                    && self.unify_part(result, given_result, is_target)
                    && self.unify_part(argument, given_argument, false)
            }
            _ => false,
        }
    }

    fn unify_features(&mut self, wanted: Option<&'a str>, given: Option<&'a str>, is_target: bool) -> bool {
        match (wanted, given) {
            (None, _) | (Some(VARIABLE), None | Some(VARIABLE)) => true,
            (Some(_), None) => !is_target,
            (Some(VARIABLE), Some(value)) => *self.in_wanted.get_or_insert(value) == value,
            (Some(value), Some(VARIABLE)) => *self.in_given.get_or_insert(value) == value,
            (Some(wanted), Some(given)) => wanted == given,
        }
    }

    /// A part of the functor, with its `[X]` filled in.
    pub(crate) fn resolve_wanted(&self, part: &'a Category) -> Category {
        resolve(part, self.in_wanted)
    }

    /// A part of the argument, with its `[X]` filled in.
    pub(crate) fn resolve_given(&self, part: &'a Category) -> Category {
        resolve(part, self.in_given)
    }
}

fn significant(atom: &Category) -> Option<&str> {
    atom.feature().filter(|feature| *feature != NON_BARE)
}

fn resolve<'a>(part: &'a Category, value: Option<&'a str>) -> Category {
    match value {
        None => part.clone(),
        Some(value) => part.map_features(&|feature| Some(if feature == VARIABLE { value } else { feature })),
    }
}
