//! The tagger's behaviour on small random models.

mod cpu;
mod fixtures;
mod folder;
mod reference;
mod subwords;
