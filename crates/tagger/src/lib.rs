//! Supertagger model files, subwords and the int8 CPU back end.
