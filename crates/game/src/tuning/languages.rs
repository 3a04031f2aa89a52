//! The thresholds of reading other languages.

group! {
    LanguageTuning {
        /// The limit on the steps and gates that a spec may expand to, beside `expansion_per_byte`.
        expansion: usize = 5_000_000;
        /// What each byte of the file adds to that limit.
        expansion_per_byte: usize = 16;
        /// A rule's shared parts are written out, unless that makes it so many times as large.
        unshared_growth: usize = 4, or [0, 64];
        /// The BDD steps for proving that a TLSF environment can always keep its assumptions.
        assumption_steps: u64 = 2_000_000, or [0];
    }
}

group! {
    /// Turning LTL into monitors.
    LtlTuning {
        /// With more edges from one state, an LTL formula gets an automaton in place of a tableau.
        tableau_edges: usize = 4096, or [1];
        /// The same with more states.
        tableau_clauses: usize = 10_000, or [0, 0, 2];
        /// The steps for a tableau, once a statement has needed the normal form.
        tableau_steps_per_piece: usize = 1_000;
        /// From so many `F` side by side under an `F`, each gets a bit in place of either.
        stretch_events: usize = 4, or [0, 1];
        /// With more subformulas to split into cases by, Safra's construction is tried first.
        normal_form_cases: usize = 1, or [0, 3];
        /// Past so many trees, that try ends, and the formula is split after all.
        few_trees: usize = 400, or [20];
        /// An automaton reads a bounded formula of more variables as one letter.
        letters_per_formula: usize = 16, or [0];
        /// The most states of such an automaton, before they are merged.
        automaton_states: usize = 20_000;
        /// The BDD steps for making one.
        automaton_steps: u64 = 20_000_000;
        /// The BDD steps for finding which values its subformulas can have together.
        care_steps: u64 = 1_000_000, or [0];
        /// The most symbols of a spec's formula that are kept, to export it and to check against it.
        written_symbols: usize = 1_000_000;
    }
}
