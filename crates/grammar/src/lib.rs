//! CCG categories, combinators, derivations and dependencies.
