//! The thresholds of the BDD layer and the engines.

use std::time::Duration;

group! {
    /// The variable order that comes from a spec's structure.
    OrderTuning {
        /// So few variables make small BDDs in any order.
        few_variables: usize = 8, or [0];
        /// A rule with more variables says nothing about any two of them.
        wide_rule: usize = 40, or [0, 2];
        /// An edge is dropped if both its ends have one that is this much heavier.
        negligible: f64 = 50.0, or [1.0];
        /// A variable with fewer neighbours is no hub.
        hub_degree: usize = 12, or [0, 1];
        /// A hub has this many times as many neighbours as they have on average.
        hub_ratio: usize = 3, or [1];
        /// How far a variable is moved when the line is refined.
        reach: usize = 24, or [0, 1];
        /// An order is poor for a side whose rules take more BDD steps than this: a constant, and a
        /// number for each of their nodes.
        rule_steps: [u64; 2] = [500_000, 100], or [[0, 0], [0, 20], [500_000, 100]];
        /// If two orders are poor, each gets this many times as many steps before sifting begins.
        second_chance: u64 = 6, or [0, 0, 1_000];
        /// The steps that sifting such a side's variables may take: a few seconds.
        sift_steps: u64 = 100_000_000, or [0, 300];
        /// How often the line is refined.
        passes: usize = 8, or [0, 1];
    }
}

group! {
    /// Operations and searches on BDDs that own their nodes.
    BddTuning {
        /// The steps that solving, or building a strategy, may take in all.
        budget: u64 = u64::MAX;
        /// One operation of more steps would take several gigabytes.
        max_steps: u64 = 200_000_000;
        /// An operation looks at its budget and the watch after this many steps, a power of two.
        check_every: u64 = 1 << 12, or [1, 16];
        /// Setting up an operation costs about as much as this many steps.
        setup_steps: u64 = 16, or [0];
        /// More operands than this are sorted before they are combined.
        unsorted_operands: usize = 4, or [0];
        /// A conjunction of rules with more nodes is simplified to the states that matter.
        large_rules: usize = 2_000, or [0];
        /// A fixpoint of more rounds than this tries to leap to its end with the closure.
        patience: usize = 128, or [0, 1, 2];
        /// The steps that such a try may take for each pair of variables, which suits counters.
        leap_steps_per_pair: u64 = 1_500, or [0, 1_000_000];
        /// The steps that it may take at most.
        leap_steps: u64 = 5_000_000;
        /// A search of more rounds than this sweeps.
        sweep_after: usize = 8, or [0, 1];
        /// The variables in a window of a sweep.
        window: usize = 12, or [0, 1, 2, 3];
    }
}

group! {
    /// The engines for separated games.
    EngineTuning {
        /// With no more variables on either side, a second thread costs more than it saves.
        serial_variables: usize = 6, or [0, 6, 6];
        /// The same for the edges of a listed side.
        serial_edges: usize = 10_000, or [0, 10_000, 10_000];
        /// On a side of fewer variables, one goal is too little work for a thread.
        narrow_side: usize = 12, or [0];
        /// How many such goals, or how many implications, a thread takes at least.
        batch: usize = 64, or [1, 64, 64];
        /// In a game with more pairs of arena states, the system's strategy is prompt if it can be.
        prompt_pairs: u64 = 100_000, or [0, 100_000];
        /// The BDD steps for finding out whether it can.
        prompt_steps: u64 = 5_000_000;
        /// A side of this many variables is listed by unit propagation on clauses.
        wide_side: usize = 20, or [0];
        /// Unless its rules have more nodes than this for each pair of variables: that is a table.
        wide_nodes_per_pair: usize = 32, or [10_000];
        /// With this many free variables, a side's arena and components are found without them.
        free_variables: usize = 1, or [0, 0, usize::MAX];
        /// With more variables and goals that change one way only, a side is hardly one component.
        one_way_sets: usize = 1, or [0, usize::MAX];
        /// For each variable, how many goals are tested for changing in one direction only.
        one_way_goals: usize = 4, or [0, 1];
        /// How many rows of the factored table are filled between two looks at the watch.
        rows_per_report: usize = 256, or [1];
        /// Bounds the factored table's stored rows times their length: 1 GiB.
        max_table_bits: u64 = 1 << 33;
        /// Past this many remembered distances, a factored strategy forgets all.
        remembered_distances: usize = 20_000_000, or [0, 1];
        /// The BDD steps that counting the arenas for listing may take: about a second.
        census_steps: u64 = 40_000_000, or [0];
        /// The longest cycle that is looked for directly.
        short_cycle: usize = 8, or [0, 3];
        /// The steps that this may take for each node of the moves' BDD.
        short_cycle_steps: u64 = 2_000, or [0];
    }
}

group! {
    /// How `auto` picks an engine for a separated game.
    AutoTuning {
        /// Listing's head start in node visits. It covers small games.
        head_start: usize = 200_000, or [0, 0, 100];
        /// More for each node of the spec, which covers games written as tables of moves.
        head_start_per_node: usize = 12, or [0, 0, 1];
        /// How long the symbolic engine runs alone at least.
        grace: Duration = Duration::from_millis(15), or [Duration::ZERO];
        /// The same for each edge, once it has counted them: about a third of what listing takes.
        grace_per_edge: Duration = Duration::from_nanos(150), or [Duration::ZERO];
        /// With more images than this, BDDs are finding the arenas' states one by one: a constant,
        /// and a number for each variable.
        crawl_in_arenas: [u64; 2] = [300, 2], or [[0, 0]];
        /// The same for each later phase.
        crawl_later: [u64; 2] = [2_000, 50], or [[0, 0]];
        /// How often the runners of a race are looked at.
        poll: Duration = Duration::from_millis(2), or [Duration::from_micros(50)];
    }
}
