//! Shows that the checks can fail: a campaign must soon find each planted fault, and shrink it.

mod table;

use super::{Depth, FindingKind, Fuzz, RandomGames};
use crate::engine::Class;
use crate::error::Error;
use crate::game::PLAYERS;
use crate::options::Options;
use crate::tuning::{Fault, Tuning};
use std::ops::Range;

fn assert_found(fault: Fault, games: RandomGames, depth: Depth, seeds: Range<u64>) {
    let mut tuning = Tuning { fault: Some(fault), ..Tuning::default() };
    tuning.crosscheck.batch = 4;
    let options = Options::within(&Options::new().job.tuned(tuning));
    let campaign = Fuzz::new().games(games).seed(seeds.start).cases(seeds.end - seeds.start);
    let campaign = campaign.depth(depth).shrink_first(1);
    let mut first = None;
    _ = campaign.run(&options, |found| {
        first = Some(found.clone());
        Err(Error::Limit("one is enough".into()))
    });
    let (seed, finding) = first.unwrap_or_else(|| panic!("{fault:?} is not found"));
    let variables: usize =
        PLAYERS.into_iter().map(|player| finding.spec.game().shown(player).len()).sum();
    println!(
        "{fault:?}: seed {seed}, {variables} variables: {}\n{}",
        finding.detail,
        finding.files()[0].1
    );
    assert_eq!(finding.kind, FindingKind::Difference);
    assert!(variables <= 4);
    let sound = super::crosscheck(&finding.spec, &Options::new().random_tuning(seed));
    assert_eq!(sound.unwrap().difference, None);
}

macro_rules! found {
    ($($test:ident: $fault:ident in $within:literal $(from $first:literal)? of $class:ident at $depth:ident,)*) => {$(
        #[test]
        fn $test() {
            assert_found(Fault::$fault, RandomGames::new().class(Class::$class), Depth::$depth, 0 $(+ $first)?..$within);
        }
    )*};
}

#[test]
fn faults_in_cooperation() {
    for (fault, depth) in [
        (Fault::ApproachStandsStill, Depth::Strategies),
        (Fault::AssumptionsAreNoGoals, Depth::Strategies),
        (Fault::VerifierSkipsAssumptions, Depth::Controllers),
    ] {
        assert_found(fault, RandomGames::new().max_variables(2).plants(), depth, 0..2000);
    }
}

#[test]
fn faults_in_the_translation_of_ltl() {
    for fault in [
        Fault::BreakpointOwesNothing,
        Fault::UntilIsAlwaysWeak,
        Fault::MergingIgnoresPriorities,
        Fault::RestrictionDropsAssumptions,
    ] {
        assert_found(fault, RandomGames::new().formulas(25), Depth::Strategies, 0..2000);
    }
}

// `from` skips seeds that take a minute and do not show the fault. The bound still counts them.
found! {
    a_sweep_that_only_goes_forward: SweepOnlyGoesForward in 5000 of Separated at Strategies,
    a_closure_that_stops_early: ClosureStopsEarly in 5000 of Separated at Strategies,
    long_cycles_that_are_missed: AllCyclesAreShort in 5000 of Separated at Strategies,
    one_search_for_a_component: OneSearchMakesAComponent in 5000 of Separated at Strategies,
    a_prompt_strategy_that_waits: PromptWaitsForAll in 5000 of Separated at Strategies,
    a_swap_that_crosses_branches: SwapCrossesBranches in 5000 of Gr1 at Strategies,
    a_fixpoint_that_stops_early: FixpointStopsEarly in 2000 of Gr1 at Strategies,
    a_goal_counter_that_sticks: CounterSticks in 2000 of Gr1 at Strategies,
    persistence_taken_for_recurrence: PersistenceAsRecurrence in 2000 of EmersonLei at Strategies,
    an_environment_that_sees_the_answer: EnvironmentSeesAnswer in 2000 of Grk at Strategies,
    a_strategy_without_progress: NoProgress in 2000 of Gr1 at Strategies,
    a_small_circuit_that_trusts_samples: SamplesAreTrusted in 2000 of Gr1 at Small,
    a_mutant_without_liveness: MutantsSkipLiveness in 2000 of Gr1 at Small,
    a_certificate_whose_moves_are_trusted: CertifiedMovesAreTrusted in 2000 of Gr1 at Controllers,
    a_verifier_that_skips_dead_ends: DeadEndAnswerUnread in 5000 from 420 of Separated at Controllers,
    a_verifier_whose_search_stops_early: VerifierReachStopsEarly in 5000 of Separated at Controllers,
    a_certificate_whose_layers_are_trusted: CertifiedLayersAreTrusted in 2000 from 500 of Gr1 at Controllers,
    a_certificate_whose_tours_are_trusted: CertifiedToursAreTrusted in 5000 of Separated at Controllers,
    a_certificate_whose_departures_are_trusted: CertifiedDeparturesAreTrusted in 5000 of Separated at Controllers,
    a_certificate_whose_components_are_trusted: CertifiedComponentsAreTrusted in 5000 of Separated at Controllers,
    a_certificate_whose_hurry_is_trusted: HurriedMovesDescend in 5000 from 1140 of Gr1 at Controllers,
    a_verifier_that_skips_a_goal: VerifierSkipsLastGoal in 5000 of Separated at Controllers,
    a_verifier_that_ignores_an_open_reset: VerifierIgnoresOpenReset in 5000 of Separated at Controllers,
}
