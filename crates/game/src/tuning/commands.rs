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
        /// The most steps of a play that a lint shows, or an explanation in which the system does not try.
        explained_steps: usize = 200;
        /// The same for one in which it does.
        attempted_steps: usize = 5_000;
        /// The BDD steps for finding the system's best play. Past that, it only makes legal moves.
        attempt_steps: u64 = 60_000_000, or [0];
        /// The BDD steps of the search for repairs: about ten seconds.
        repair_steps: u64 = 130_000_000;
        /// Once there is a repair, the search for others goes on for so many.
        further_repair_steps: u64 = 25_000_000;
        /// The same, as a number of sets of assumptions to try in all, and after the first repair.
        repair_trials: [usize; 2] = [600, 60];
        /// The most statements of one repair.
        repair_statements: usize = 8;
        /// The BDD steps for all the notes of `lint` together.
        note_steps: u64 = 40_000_000;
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
