//! Readers and writers of CCG file formats.
