//! The thresholds of exports, lints, explanations and pictures.

group! {
    DiagnosisTuning {
        /// A rule's shared parts are written out if that takes at most so many nodes. Past that,
        /// helper variables stand for them.
        written_nodes: usize = 40_000, or [0];
        /// The same, as a multiple of the nodes that the rule has.
        written_growth: usize = 16, or [0];
        /// A shared part of no more nodes is not worth a helper variable.
        helper_nodes: usize = 64, or [0];
        /// The most steps of the play that an explanation shows.
        explained_steps: usize = 200;
        /// The BDD steps that one lint of a general game may take before it is left unchecked.
        lint_steps: u64 = 400_000_000;
        /// The most states of a side, or positions of a general game, that are listed for a picture.
        drawn_states: usize = 100_000;
        /// The same for the moves.
        drawn_moves: usize = 10_000_000;
        /// The formula nodes that listing a general game for a picture may visit: a few seconds.
        drawn_work: usize = 400_000_000;
        /// The most rows or columns of a picture's grid.
        grid_size: usize = 128;
        /// A picture shows single states only up to so many in all.
        shown_states: usize = 48;
        /// The same for the states of one component.
        shown_members: usize = 16;
        /// The same for the moves of a general game.
        shown_moves: usize = 300;
    }
}
