//! Discourse representation structures as graphs, and a learned parser for them.
