//! Sentence splitting and Penn-style tokens with offsets.
