//! The thresholds of the verifier. A step takes some nanoseconds in a listing, and some tens of
//! nanoseconds on BDDs.

group! {
    VerifyTuning {
        /// The steps of the listing that runs before any other check. It covers small games. The
        /// second is for a controller whose certificate has a ranking.
        head_start: [u64; 2] = [2_000_000, 100_000], or [[0; 2], [0; 2], [300; 2]];
        /// The steps of a listing for a brief check, and for any other.
        listing_steps: [u64; 2] = [300_000_000, 30_000_000_000];
        /// The edges of a listed closed loop: about a gigabyte.
        max_edges: usize = 20_000_000;
        /// The most moves that a player may have at once in a listing.
        max_moves: usize = 1 << 17;
        /// Bounds the listed positions times the goals, which the oracle's search is linear in.
        max_labels: usize = 1 << 28;
        /// The positions whose moves are listed together.
        batch: usize = 4_096, or [1, 2];
        /// The plays that sampling follows side by side.
        sampled_plays: usize = 256, or [1, 2];
        /// The edges that sampling lists.
        sampled_edges: usize = 50_000, or [1, 20];
        /// The steps on BDDs, for a brief check and for a bounded one.
        symbolic_steps: [u64; 2] = [60_000_000, 2_000_000_000];
        /// A circuit of more gates is evaluated only on the states that each side can reach.
        care_gates: usize = 2_000, or [0];
        /// The steps for finding the states that each side of a separated game can reach.
        care_steps: u64 = 20_000_000, or [0];
        /// Signals that are defined narrow the care set until it has this many nodes.
        care_nodes: usize = 100_000, or [0, 5];
        /// A gate that takes more steps is evaluated only on the care set.
        gate_steps: u64 = 2_000, or [0, 1, 3];
        /// The parts of a relation are joined into clusters of up to this many nodes.
        cluster_nodes: usize = 5_000, or [0, 0, 8];
        /// The same for the moves among reached positions, if a single cluster holds them all.
        whole_nodes: usize = 200_000, or [0, 0, 8];
        /// The check of a certificate holds the first part of a step in one BDD of up to this many nodes.
        begun_nodes: usize = 50_000, or [0, 0, 8];
        /// The steps, for each node, in which it may find all moves that enter a set. Otherwise it
        /// looks only among those that it is ranking.
        entering_steps: u64 = 200, or [0];
        /// It joins the sets that wait for one variable's value if they are more than this many.
        bucket_sets: usize = 8, or [0];
        /// The steps in which it may confirm which moves of a separated game's side lie on cycles.
        component_steps: u64 = 200_000_000;
        /// A latch that reads only variables this close in the order is put among them.
        latch_span: usize = 12, or [0, 1];
        /// A search for a cycle through this many goals first looks at the memory alone,
        goals_for_memory: usize = 4, or [0];
        /// if that has no more bits than this.
        listed_memory_bits: usize = 8;
        /// How often the variables are tried for changing in one direction only.
        freezing_passes: usize = 3, or [0, 0, 1];
    }
}
