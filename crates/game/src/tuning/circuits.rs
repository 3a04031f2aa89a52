//! The thresholds of writing controllers.

group! {
    /// Machines, circuits and source code.
    SynthTuning {
        /// The most edges of a machine or a closed loop that are listed.
        max_edges: usize = 5_000_000;
        /// For a game that listing has solved, the BDD steps that a circuit from BDDs may take before
        /// one is made from the lists: about a second.
        symbolic_steps: u64 = 30_000_000, or [0];
        /// The BDD steps for a separated game's certificate, besides as many as solving took.
        certificate_steps: u64 = 4_000_000;
        /// How often the search for a function's variables starts afresh with what it has learned.
        support_rounds: usize = 12, or [0, 1];
        /// How many pairs of a table's rows that must be told apart it looks at in a round.
        conflicts: usize = 32;
        /// Source code has a statement for each gate up to this many, and a table beyond.
        straight_line_gates: usize = 2_000, or [0];
    }
}

group! {
    /// The search for small controllers. The user's effort multiplies the steps, the work and the
    /// numbers of tries. A BDD step takes some tens of nanoseconds, and a unit of work about one.
    SmallTuning {
        /// The BDD steps for finding one strategy and drafting its circuit.
        strategy_steps: u64 = 300_000_000, or [0, 3_000, 300_000_000];
        /// The same for a game on windows, which the player may well lose.
        window_steps: u64 = 150_000_000, or [0, 1_000, 150_000_000];
        /// The same for each gate of the best circuit so far.
        steps_per_gate: u64 = 100_000, or [0, 300_000_000];
        /// A separated game with more goals is not given to the general engine.
        fixpoint_goals: usize = 40, or [0, 40];
        /// In how many orders a strategy's variables are settled.
        orders: usize = 4, or [1, 2];
        /// No further order is tried after so many BDD steps.
        drafting_steps: u64 = 20_000_000, or [0];
        /// How often a circuit is drafted, each time for the situations that the last one reaches.
        redrafts: usize = 3, or [1, 2];
        /// The situations that are drawn before a draft is shrunk.
        samples: usize = 256, or [1];
        /// Shrinking ends after so many passes over the gates without a gain.
        idle_passes: usize = 40, or [0, 1, 3];
        /// It also ends after so much work.
        rewiring_work: u64 = 3_000_000_000, or [10_000, 100_000];
        /// How many signals are tried as an operand of a new gate.
        conjuncts: usize = 60, or [1, 60];
        /// How many of them are followed up with further gates.
        branches: usize = 4, or [1];
        /// A circuit on the way that has more gates and no certificate is passed on unchecked.
        checked_gates: usize = 10_000;
        /// How many of the smallest candidates are mutated.
        finalists: usize = 3, or [1];
        /// A circuit whose closed loop has more steps is not mutated.
        loop_steps: usize = 20_000, or [0, 20_000];
        /// Nor is one whose game has more goals in one conjunct, or for the environment in all.
        goals_in_demand: u32 = 14, or [0, 14];
        /// Mutation ends after so many tries without a gain, for each pair of signals.
        mutations_per_pair: u64 = 200, or [1, 2];
        /// It also ends after so much work.
        mutation_work: u64 = 2_000_000_000, or [100_000, 1_000_000];
        /// The work of merging a machine's states.
        merging_work: u64 = 2_000_000_000, or [0];
    }
}

group! {
    /// From a general game's plan to its circuit.
    WiringTuning {
        /// The BDD steps for a plan that meets many goals at once, besides as many as so far.
        merging_steps: u64 = 100_000, or [0];
        /// The depth of the condition's tree to which a formula's plan keeps, if it can.
        shallow_depth: usize = 3, or [1, 2];
        /// If the sets of the system's plan have this many nodes, each step goes as far down as it can.
        hurrying_nodes: usize = 15_000, or [0, 15_000];
        /// The BDD steps for the first try at the moves of a plan that is not simple.
        first_steps: u64 = 16_000_000, or [1, 100];
        /// Following a plan from the start gets one part in so many of the steps for a draft.
        exploring_share: u64 = 32, or [1, u64::MAX];
        /// A plan's wishes of more nodes are built again for the legal steps, and then sifted.
        wish_nodes: usize = 3_000, or [0, 5];
        /// The BDD steps that this sifting may take.
        sifting_steps: u64 = 12_000_000, or [50];
        /// The BDD steps, for each node, in which all moves that enter a set may be found. Otherwise
        /// only those are looked at that matter.
        entering_steps: u64 = 200, or [0];
        /// What is known of the situations that matter is kept in clusters of this many nodes.
        care_nodes: usize = 20_000, or [0, 4];
        /// The BDD steps after which a draft no longer tries to make its functions simpler.
        leisure_steps: u64 = 6_000_000, or [0, 6_000_000];
        /// The BDD steps for making one read few variables, and again for finding its sums of products.
        function_steps: u64 = 500_000, or [0];
        /// How many pairs of situations are drawn that a function's variables must tell apart.
        clash_tries: usize = 24;
        /// The BDD steps for a sum of products, for each node of the function's bounds.
        cover_steps: u64 = 100, or [0];
        /// It may have so many more nodes than twice the function's BDD without it. The check needs them.
        cover_nodes: usize = 2_000, or [0];
        /// A sum of no more products is also tried with its common literals taken out.
        cubes: usize = 300, or [0, 1];
        /// A variable whose options have this many nodes gets a precondition in the certificate.
        precondition_nodes: usize = 300, or [0];
        /// How often a circuit is drafted again, for the situations that the last draft reaches.
        redrafts: usize = 2, or [0];
        /// The BDD steps for that, besides an eighth of those so far. The same again may go into
        /// confirming what follows.
        polishing_steps: u64 = 30_000, or [100, 30_000];
        /// In a circuit of no more gates, some then stand in for others.
        shrunk_gates: usize = 1_000, or [0];
        /// The work that this may take, for each of those steps.
        rewiring_work: u64 = 30, or [1];
    }
}
