//! A* search over supertag lattices.
