//! Training and distillation of Starling supertaggers.
