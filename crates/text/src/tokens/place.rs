//! What the rules for each kind of token may look at.

use crate::characters::is_space;

/// Where a token starts.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    /// The sentence from here on.
    pub rest: &'a str,
    pub before: Option<char>,
}

impl Place<'_> {
    /// Whether the token starts afresh, rather than hanging on the end of another.
    pub fn is_free(self) -> bool {
        self.before
            .is_none_or(|c| is_space(c) || matches!(c, '(' | '[' | '{' | '“' | '‘' | '"' | '$' | '£' | '€' | '='))
    }
}
