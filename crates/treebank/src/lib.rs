//! Open treebanks brought to CCGbank's conventions.
