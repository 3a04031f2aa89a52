//! The thresholds of the engine for general games, and of its BDDs.

group! {
    /// BDDs that share a manager.
    ManagedTuning {
        /// More nodes would take several gigabytes.
        max_nodes: usize = 100_000_000;
        /// The cache grows with the nodes, up to this many entries of 16 bytes.
        max_cache: usize = 1 << 23, or [0];
        /// It grows this large even while there are fewer nodes.
        small_cache: usize = 1 << 16;
        /// The steps between two looks at the limits.
        poll: u64 = 256, or [1, 16];
        /// Garbage is first collected at this many nodes.
        first_collection: usize = 20_000, or [20, 200];
        /// That number doubles up to this one, since a collection also empties the cache.
        roomy: usize = 1 << 20, or [300];
        /// Work in one pass reuses little, and is quicker if that number and the cache are smaller by
        /// this factor, so that they fit in the processor's.
        thrift: usize = 4;
        /// Past that, the nodes grow by this factor between collections.
        growth: usize = 4, or [2];
        /// An operation that makes this many times the live nodes is tried again after sifting.
        swell: usize = 8, or [0, 1];
        /// Past this many new nodes, sifting would cost more than going on.
        largest_swell: usize = 1_000_000, or [0, 4];
        /// Before sifting, operations take this many steps for each live node and block: at least,
        /// and at most once sifting has stopped helping.
        patience: [f64; 2] = [1.0, 30.0], or [[0.1, 10.0]];
        /// Between the rounds of a fixpoint, sifting is first weighed after this many steps.
        first_rest: u64 = 50_000, or [0];
        /// Sifting has helped if it leaves less than this share of the nodes.
        good_sift: f64 = 0.75;
        /// A block turns back when the nodes have grown by this factor.
        detour: f64 = 1.15, or [1.0, 100.0];
    }
}

group! {
    /// The engine for general games.
    GeneralTuning {
        /// The most nodes of a cluster of safety rules.
        cluster: usize = 2_500, or [0, 0, 8];
        /// The steps after which a game is begun again in two orders at once.
        head_start: u64 = 300_000, or [0, 300_000, 300_000, 300_000];
        /// The second of them, and a circuit, keep to the reachable pairs if finding those takes no
        /// more steps than this.
        reach_steps: u64 = 2_000_000, or [0, 2_000_000];
        /// And if they take no more nodes than this.
        reach_nodes: usize = 2_000, or [3, 2_000, 2_000];
        /// The most steps for deciding a game.
        max_steps: u64 = u64::MAX;
        /// The steps for finding a cooperative strategy, besides ten times those that solving took.
        cooperation_steps: u64 = 200_000_000;
        /// Whether it is first asked if the environment can keep its assumptions against any winner.
        tries_any_winner: bool = true, or [false, true, true];
        /// The most children of a vertex in a condition's tree.
        max_branches: usize = 10_000;
        /// The most subgames that lie deeper in that tree than those of GR(1).
        max_subgames: usize = 300_000;
        /// A condition whose class takes more steps to tell counts as Emerson-Lei.
        class_steps: u64 = 50_000_000;
    }
}

group! {
    /// The search for a counter-strategy that changes few inputs.
    RestrictionTuning {
        /// A formula with fewer monitors is quick to solve as it is.
        least_monitors: usize = 16, or [0];
        /// How many of the first inputs stay free in each try.
        free_inputs: [usize; 2] = [2, 4], or [[0, 1]];
        /// The search ends at a game that keeps more than this share of the monitors.
        kept_share: f64 = 0.6, or [1.0];
        /// The BDD steps for all tries.
        steps: u64 = 300_000;
        /// After so many BDD steps for a counter-strategy, a simpler one is looked for,
        steps_before_sampling: u64 = 1_000_000, or [0];
        /// with the inputs held that it does not change in so many plays of this length.
        sampled_plays: [usize; 2] = [4, 150], or [[1, 1], [1, 3]];
    }
}
