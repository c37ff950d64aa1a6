//! Abstract Meaning Representation: graphs, Smatch, and a learned CCG parser.
