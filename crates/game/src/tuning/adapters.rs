//! The thresholds of adapters.

group! {
    AdapterTuning {
        /// The most transitions of a machine, and the most steps in making its cubes disjoint.
        max_machine_transitions: usize = 10_000_000;
        /// The most input bits and output bits of a machine.
        max_bits: [usize; 2] = [1_000, 10_000];
        /// The most nodes of HOA labels that are passed over to turn them into cubes.
        max_label_work: usize = 1 << 28;
        /// The most edges of a side of the game, and of the graph that is verified.
        max_game_edges: usize = 100_000_000;
        /// The most replies that bursts may open, over all states of the Adaptee, and the most
        /// pairs of outputs that match.
        max_replies: usize = 40_000_000;
        /// The most moves of the exact game, when an exact adapter is asked for.
        max_exact_moves: usize = 40_000_000;
        /// The most transitions of an adapter before it is minimized.
        max_transitions: usize = 20_000_000;
        /// The most steps of a play that shows why there is no adapter.
        max_shown_steps: usize = 1_000;
        /// The most entries of a list in a report.
        max_listed: usize = 20;
        /// The most input bits for which `Transducer::inputs` lists valuations.
        max_named_bits: usize = 20;
        /// The most input bits for which DOT and generated code list valuations.
        max_tabled_bits: usize = 12;
        /// A machine with at most this many states times valuations is read by valuations and not
        /// by cubes. Its adapter can then pass an input on, and so needs fewer states.
        listed_transitions: usize = 4_096, or [0, 8];
        /// The bursts that are kept only because they deliver an input that others do not.
        delivering_replies: usize = 4_000_000, or [0, 3];
        /// The best burst for each input and ending is remembered, if there can be no more than these.
        remembered_replies: usize = 20_000_000, or [0];
        /// The moves of the exact game to look at, when an exact adapter is only a bonus.
        bonus_exact_moves: usize = 2_000_000, or [0, 3];
        /// Bursts are tried as a hint up to this product of the two machines' transitions.
        hint_transitions: usize = 1_000_000, or [0];
        /// The longest burst that is tried as a hint.
        hint_burst: usize = 3;
        /// The moves of the Target from pairs of states that the search for agreement may hold.
        /// If they are not all, it takes half as many.
        pair_moves: usize = 4_000_000, or [0, 10, 40];
        /// The same, for figures that nobody has asked to see.
        small_pair_moves: usize = 200_000, or [0, 10];
        /// The answers that it may hold for each of those moves.
        answers_per_move: usize = 12, or [1];
        /// The replies to look at in the runs that find the pairs which good play reaches.
        exploring_work: usize = 1_000_000_000, or [0, 1_000];
        /// Those runs end when this many in a row find no new pair.
        idle_runs: usize = 1_000, or [0, 1];
        /// One in this many of them follows the wire.
        runs_per_wire: usize = 8, or [1];
        /// The mismatches that are expected from a pair of states with nothing in common.
        unlike_mismatches: f64 = 5.0, or [0.0];
        /// What a step's mismatch counts for against that of the step before, for each adapter
        /// that is tried.
        discounts: [f64; 3] = [0.99, 0.997, 0.95];
        /// The most sweeps of an iteration towards discounted costs.
        sweeps: usize = 1_500, or [1];
        /// The answers to look at in all of those sweeps.
        iteration_work: usize = 1_000_000_000, or [0, 1_000];
        /// Further discounts are tried for adapters of up to this many transitions.
        retried_transitions: usize = 500_000, or [0];
        /// An agreement that is this near to the best ends the search.
        near_enough: f64 = 0.0002, or [0.0, 1.0];
        /// An adapter counts its steps if that gains this much, though it has far more states.
        counting_gain: f64 = 0.005, or [0.0];
        /// Counting is tried up to this many moves of the Target from pairs of states.
        counting_moves: usize = 20_000, or [0];
        /// The transitions that an adapter may take to keep an equivalence, at least.
        touring_transitions: usize = 600_000, or [0, 50];
        /// The same, for each transition that it would have without that care.
        touring_growth: usize = 3, or [0];
        /// The most unmet demands to let pass before a tour of the goals.
        most_patience: usize = 128, or [1, 2];
        /// Up to this many transitions times guarantees, tours visit only goals that would starve.
        selective_work: usize = 20_000_000, or [0];
        /// The steps of a composition that is held. A larger one is sampled.
        composed_moves: usize = 8_000_000, or [0, 20];
        /// The runs of such a sample.
        samples: usize = 100_000, or [50];
        /// The same, for figures that nobody has asked to see.
        small_samples: usize = 1_000, or [50];

        /// The longest burst that a faithful adapter may be allowed.
        max_faithful_burst: usize = 100;
        /// The most transitions of a machine of bits, once each string of them is a message.
        max_message_transitions: usize = 2_000_000;
        /// The most transitions of a faithful adapter as one machine, as it is drawn.
        max_drawn_transitions: usize = 400_000;
        /// The size of the search for a faithful adapter. Each unit takes about 40 bytes.
        faithful_moves: usize = 14_000_000, or [0, 30, 150];
        /// What that search may add in order to keep the runs that the wire gets right.
        wire_rule_moves: usize = 6_000_000, or [0, 30, 150];
        /// The moves to look at in all the sweeps of its value iteration.
        faithful_work: usize = 1_000_000_000, or [0];
        /// The requests of a faithful adapter's composition that are held. A larger one is sampled.
        composed_requests: usize = 2_000_000, or [0, 10];
        /// The sessions of such a sample.
        sampled_sessions: usize = 400_000, or [2_000];
        /// A proposal is measured with all these budgets divided by so much.
        proposal_thrift: usize = 16;
        /// The size of the search that rates a candidate for a proposal.
        candidate_moves: usize = 150_000, or [0, 30];
        /// The work of rating all candidates, in moves that a sweep looks at.
        candidate_work: usize = 400_000_000, or [0];
        /// The most inputs, and the most outputs, that are candidates for a permission.
        candidates: usize = 24, or [1];
        /// The steps to take in guessing which labels are other spellings of which.
        vocabulary_work: usize = 30_000_000, or [0, 1_000];
    }
}
