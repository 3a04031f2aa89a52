//! The thresholds of listing and crosschecking.

use std::time::Duration;

group! {
    /// Listing states, and the product engine.
    EnumerationTuning {
        /// The most states on one side.
        max_states: u64 = 4_500_000;
        /// The most moves on one side.
        max_edges: u64 = 70_000_000;
        /// Bounds the states of a side times its variables and goals.
        max_bits: u64 = 1 << 32;
        /// After visiting this many formula nodes, it is worth asking BDDs whether the rest will fit.
        census_after: usize = 20_000_000, or [0, 20_000_000, 20_000_000];
        /// How many nodes are visited between two looks at the limits.
        report_every: usize = 1 << 14, or [0, 1];
        /// A formula of fewer nodes is not worth splitting into cases by the current state.
        small_formula: usize = 400, or [0, 10];
        /// With no more variables on either side, the oracle gets every dead end. It then checks that
        /// the other engines are right to skip them.
        all_dead_ends_up_to: usize = 6, or [0, 6, 6];
        /// The formula nodes that a search for a few solutions may visit.
        search_work: usize = 200_000_000;
        /// The most pairs in the product of a separated game's sides.
        max_product_pairs: u64 = 20_000_000;
        /// The most edges in that product.
        max_product_edges: u64 = 400_000_000;
        /// The most vertices of a general game: its pairs, and the turns of the system between them.
        max_positions: usize = 3_000_000;
        /// The most moves of a general game.
        max_moves: usize = 40_000_000;
        /// The formula nodes that listing a general game may visit: about a minute.
        max_pair_work: usize = 4_000_000_000;
        /// The edges and gates that Zielonka's recursion may visit.
        max_recursion_work: usize = 4_000_000_000;
    }
}

group! {
    /// Crosschecks and campaigns. What is skipped at a limit is reported.
    CrosscheckTuning {
        /// Beyond this many pairs or moves of a separated game, a sample of this many is compared.
        max_compared: usize = 1_500_000;
        /// The most pairs of a separated game from which its strategies are verified.
        max_certified_pairs: usize = 1_200_000;
        /// The most edges in the closed loop of a strategy that the oracle verifies.
        max_closed_loop: usize = 10_000_000;
        /// The most moves of a separated game that is also solved as a general one.
        moves_as_general: usize = 1_000_000;
        /// The work that listing it may take, and the same for solving it.
        work_as_general: usize = 200_000_000;
        /// The most moves of a game whose controllers go through every mode of the verifier.
        moves_for_controllers: usize = 200_000;
        /// The most moves of a game that the oracle looks for a cooperative strategy in.
        moves_for_cooperation: usize = 50_000;
        /// The most variables of a game whose recovery is compared with the oracle's region.
        variables_for_recovery: usize = 6;
        /// The most signals of a formula that the oracle checks the winner's circuit against.
        signals_for_formula: usize = 16;
        /// With more monitors, a spec in LTL gets only that check.
        monitors_for_listing: usize = 14;
        /// The most symbols of such a formula.
        symbols_for_formula: usize = 1_000;
        /// Unless a campaign is given a depth, one in so many general games goes to the full one.
        games_per_deep_check: u64 = 8;
        /// One in so many separated games goes to that of the other algorithms, and one in so many to
        /// the full one. They take 3 and 30 times as long.
        separated_per_deep_check: [u64; 2] = [16, 256];
        /// The damaged copies of each such controller.
        damaged_copies: usize = 8, or [1, 1];
        /// The BDD steps for deciding a game of a campaign: some tens of seconds.
        steps_per_game: u64 = 200_000_000;
        /// The strategies without memory that are tried, to show that a random game needs it.
        memoryless_tries: usize = 16;
        /// How many smaller games are tried for one failure.
        shrink_tests: usize = 5_000;
        /// The same for a time-out, which makes each of them slow.
        shrink_tests_for_timeout: usize = 12;
        /// Findings are reported after each batch of this many games.
        batch: u64 = 512;
        /// The same with an outside solver.
        batch_with_solver: u64 = 32;
        /// How often a running solver's job is asked whether to stop.
        solver_poll: Duration = Duration::from_millis(20);
        /// How many bytes of a solver's output are read.
        max_solver_output: u64 = 16 << 20;
        /// The most states on a side whose graph the shrinker edits.
        max_edited_states: u64 = 64;
        /// The work that listing such a side may take.
        work_for_editing: usize = 1_000_000;
        /// A larger formula has too many variants for the shrinker to try.
        max_edited_nodes: usize = 300;
    }
}
