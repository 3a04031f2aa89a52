//! Faults that tests plant, to show that the checks can fail. Other builds hold none of them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A sweep of the BDD layer goes forward, also in a backward search.
    SweepOnlyGoesForward,
    /// The BDD layer takes one squaring for the transitive closure.
    ClosureStopsEarly,
    /// The separated symbolic engine takes all moves between cycles to lie on short ones.
    AllCyclesAreShort,
    /// It takes the states that one of them leads to for one component.
    OneSearchMakesAComponent,
    /// A prompt strategy meets a guarantee only when all its assumptions hold at once.
    PromptWaitsForAll,
    /// Swapping two BDD variables mixes up two branches.
    SwapCrossesBranches,
    /// The general engine's least fixpoints drop their last round.
    FixpointStopsEarly,
    /// A general strategy's goal counter does not advance.
    CounterSticks,
    /// The general engine takes `FG` for `GF`.
    PersistenceAsRecurrence,
    /// In the general engine, the environment sees the system's move.
    EnvironmentSeesAnswer,
    /// A general strategy stays in the region, but makes no progress.
    NoProgress,
    /// The game with few inputs loses its safety assumptions.
    RestrictionDropsAssumptions,
    /// A cooperative strategy waits where it should lead the plant towards a goal.
    ApproachStandsStill,
    /// The cooperative fixpoint tours the guarantees only.
    AssumptionsAreNoGoals,
    /// The checks of cooperation take any endless play for one that meets the assumptions.
    VerifierSkipsAssumptions,
    /// An LTL automaton takes up no new debts at a breakpoint.
    BreakpointOwesNothing,
    /// The normal form of LTL puts `W` for `U` without asking that its goal recurs.
    UntilIsAlwaysWeak,
    /// States of an LTL automaton are merged though their priorities differ.
    MergingIgnoresPriorities,
    /// The mixed check does not ask whether the environment can read a move into a dead end.
    DeadEndAnswerUnread,
    /// The symbolic check reaches only the positions of the first two steps.
    VerifierReachStopsEarly,
    /// The symbolic check leaves out the last conjunct of the winning condition.
    VerifierSkipsLastGoal,
    /// The check of a certificate believes that the circuit makes only its moves.
    CertifiedMovesAreTrusted,
    /// It believes that no step leaves a layer.
    CertifiedLayersAreTrusted,
    /// It believes that hurried moves enter the layers that they should.
    HurriedMovesDescend,
    /// It believes that a separated game's controller visits the goals of its component.
    CertifiedToursAreTrusted,
    /// It believes that such a controller leaves each component in which it would lose.
    CertifiedDeparturesAreTrusted,
    /// It believes that the moves that are named as inner ones hold all cycles.
    CertifiedComponentsAreTrusted,
    /// The explicit check starts a latch that has no reset at 0 only.
    VerifierIgnoresOpenReset,
    /// Shrinking a circuit keeps each change that is right on its samples.
    SamplesAreTrusted,
    /// Mutating a circuit keeps each change that breaks no safety rule.
    MutantsSkipLiveness,
}
