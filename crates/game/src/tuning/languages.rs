//! The thresholds of reading other languages.

group! {
    LanguageTuning {
        /// The limit on the steps and gates that a spec may expand to, beside `expansion_per_byte`.
        expansion: usize = 5_000_000;
        /// What each byte of the file adds to that limit.
        expansion_per_byte: usize = 16;
        /// A rule's shared parts are written out, unless that makes it so many times as large.
        unshared_growth: usize = 4, or [0, 64];
        /// The most edges that may leave a state of a TLSF monitor.
        tableau_edges: usize = 4096;
        /// The BDD steps for proving that a TLSF environment can always keep its assumptions.
        assumption_steps: u64 = 2_000_000, or [0];
    }
}
