//! Faithful adapters for small random machines, against a plain value iteration and plain runs.

mod case;
mod runs;

use super::check::{self, Composition};
use super::program::{Plan, Program, Request};
use super::search::Search;
use super::synthesis::budget;
use super::{FaithfulAdapter, FaithfulTerms, Session, adapt_faithfully};
use crate::job::Job;
use crate::options::Options;
use crate::tuning::Tuning;
use case::{Case, read};
use itertools::Itertools;
use quickcheck::{Arbitrary, Gen, QuickCheck};

fn adapted(case: &Case, terms: &FaithfulTerms, options: &Options) -> FaithfulAdapter {
    adapt_faithfully(&read(&case.target), &read(&case.adaptee), terms, options).unwrap()
}

fn usual(case: &Case) -> FaithfulAdapter {
    adapted(case, &case.terms(), &Options::new())
}

fn checker(cases: u64) -> QuickCheck {
    QuickCheck::new().rng(Gen::from_size_and_seed(10, cases)).tests(cases)
}

fn cases(count: usize) -> impl Iterator<Item = Case> {
    let mut seeds = Gen::from_size_and_seed(10, 1);
    std::iter::repeat_with(move || Case::arbitrary(&mut seeds)).take(count)
}

/// Exploring holds the adapter to its permissions, and to the wire's runs.
fn is_the_best_and_reports_the_truth(case: Case) {
    let (adapter, best) = (usual(&case), case.losses());
    let nodes = runs::explore(&case, adapter.session()).unwrap();
    let (report, losses) = (adapter.report(), runs::losses(&nodes));
    assert!((report.sessions - (1.0 - losses[0])).abs() < 1e-9);
    assert!((report.best_sessions.unwrap() - (1.0 - best[&(0, 0, None)])).abs() < 1e-7);
    assert_eq!(adapter.is_exact(), best[&(0, 0, None)] == 0.0);
    assert_eq!(adapter.is_exact(), report.first_difference.is_empty());
    assert!(!adapter.is_exact_undecided() && report.wire_sessions <= report.sessions + 1e-10);
    if case.is_deterministic() {
        let wire = case.without_permissions().losses()[&(0, 0, None)];
        assert!((report.wire_sessions - (1.0 - wire)).abs() < 1e-9);
    }
    for (node, loss) in nodes.iter().zip(&losses) {
        assert!((loss - best[&node.at]).abs() < 1e-5, "it is not the best in {:?}", node.at);
        for (input, outcomes) in &node.requests {
            let inputs = outcomes.iter().map(|outcome| outcome.burst.len()).max().unwrap();
            let plainer = match (inputs, outcomes[0].answer) {
                (0, Some(_)) => case.burst,
                (2.., _) => inputs - 1,
                _ => continue,
            };
            let at = (node.at.0, node.at.1, case.wire_after(node.at, *input));
            let gain =
                case.sending(&best, at, *input, plainer) - case.least(&best, node.at, *input);
            assert!(gain > 1e-9, "a permission gains nothing in {:?}", node.at);
        }
    }
    let outcomes = nodes.iter().flat_map(|node| &node.requests).flat_map(|(_, it)| it);
    for (sent, reply) in outcomes.flat_map(|outcome| outcome.burst.iter().dropping_back(1)) {
        let labels = [format!("i{sent}"), format!("o{reply}")];
        assert!(report.added.iter().any(|it| [&it.input, &it.reply] == labels.each_ref()));
    }
}

#[test]
fn adapters_keep_their_permissions_and_both_rules_and_match_value_iteration() {
    checker(1500).quickcheck(is_the_best_and_reports_the_truth as fn(_));
}

#[test]
fn the_random_cases_reach_each_kind_of_adapter() {
    let adapters = cases(1500).map(|case| (usual(&case), case)).collect_vec();
    let count = |is: fn(&FaithfulAdapter, &Case) -> bool| {
        adapters.iter().filter(|(adapter, case)| is(adapter, case)).count()
    };
    assert!(count(|adapter, _| adapter.is_exact() && !adapter.report().added.is_empty()) > 20);
    assert!(count(|adapter, _| !adapter.report().answered.is_empty()) > 200);
    assert!(
        count(|adapter, case| adapter.report().longest_burst > 2 && !case.is_deterministic()) > 50
    );
    assert!(count(|adapter, _| adapter.program().follows_wire) > 10);
}

/// The thresholds then send small machines through the searches that are meant for large ones.
fn any_tuning_gives_a_sound_adapter(case: Case, seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed ^ (case.target.len() * 7 + case.burst) as u64);
    let mut tuning = Tuning::random(&mut random);
    tuning.adapter.sampled_sessions = 2_000;
    let adapter = adapted(&case, &case.terms(), &Options::within(&Job::default().tuned(tuning)));
    let (report, plain) = (adapter.report(), usual(&case));
    let loss = runs::losses(&runs::explore(&case, adapter.session()).unwrap())[0];
    let allowed = if report.is_sampled { 0.06 } else { 1e-9 };
    assert!((report.sessions - (1.0 - loss)).abs() < allowed);
    assert!(1.0 - loss > plain.report().wire_sessions - allowed);
    assert!(!adapter.is_exact() || loss == 0.0);
    assert!(adapter.is_exact_undecided() || adapter.is_exact() == plain.is_exact());
    adapter.proposals().unwrap();
}

#[test]
fn extreme_thresholds_keep_adapters_sound() {
    checker(600).quickcheck(any_tuning_gives_a_sound_adapter as fn(_, _));
}

fn proposals_gain_what_they_say(case: Case) {
    let case = case.without_permissions();
    let adapter = usual(&case);
    let proposals = adapter.proposals().unwrap().found;
    for proposal in &proposals {
        let then = adapted(&case, &proposal.applied_to(case.terms()), &Options::new());
        assert!((then.report().sessions - proposal.sessions).abs() < 1e-6);
        assert!((proposal.sessions - adapter.report().sessions - proposal.gain).abs() < 1e-9);
        assert_eq!(then.is_exact(), proposal.is_exact);
    }
    let singles = proposals.iter().filter(|it| it.may_add.len() + it.may_answer.len() <= 1);
    let proposed = singles.map(|it| it.sessions).fold(adapter.report().sessions, f64::max);
    for label in 0..case::LABELS {
        let terms = case.terms();
        for terms in
            [terms.clone().may_add(format!("i{label}")), terms.may_answer(format!("o{label}"))]
        {
            let then = adapted(&case, &terms, &Options::new());
            let (sessions, is_mute) =
                (then.report().sessions, then.synthesis.score.delivered.not_any());
            assert!(
                is_mute || sessions < proposed + 0.02,
                "{terms:?} reaches {sessions}, not {proposed}"
            );
        }
    }
}

#[test]
fn proposals_are_measured_and_miss_no_better_single_permission() {
    checker(200).quickcheck(proposals_gain_what_they_say as fn(_));
}

fn recorded_figures_are_those_of_a_replay(case: Case, seed: u64) {
    if !case.is_deterministic() || case.inputs(0).is_empty() {
        return;
    }
    let mut random = fastrand::Rng::with_seed(seed);
    let run = |_| {
        let (mut state, length) = (0, random.usize(1..8));
        let step = |_| {
            let input = random.choice(case.inputs(state))?;
            state = case.target[state][input][0].1;
            Some(input)
        };
        (0..length).map_while(step).collect_vec()
    };
    let recorded = (0..12).map(run).collect_vec();
    let text = recorded.iter().map(|run| run.iter().map(|input| format!("i{input}\n")).join(""));
    let terms = case.terms().traffic(crate::Source::new("runs", text.format("\n").to_string()));
    let adapter = adapted(&case, &terms, &Options::new());
    let nodes = runs::explore(&case, adapter.session()).unwrap();
    let step = |node: usize, input: &usize| {
        let (_, outcomes) = nodes[node].requests.iter().find(|it| it.0 == *input)?;
        outcomes[0].answer.map(|_| outcomes[0].next)
    };
    let flawless = recorded.iter().filter(|run| run.iter().try_fold(0, step).is_some()).count();
    let report = adapter.report();
    assert!((report.sessions - flawless as f64 / 12.0).abs() < 1e-9);
    let best = report.best_sessions.unwrap();
    assert!(report.wire_sessions <= report.sessions && report.sessions <= best);
    assert!((12.0 * best - (12.0 * best).round()).abs() < 1e-6, "{best} is no share of the runs");
}

#[test]
fn traffic_is_replayed() {
    checker(500).quickcheck(recorded_figures_are_those_of_a_replay as fn(_, _));
}

#[test]
fn a_planted_fault_that_drops_a_message_is_caught() {
    let mut planted = 0;
    for case in cases(200) {
        let FaithfulAdapter { setting, job, .. } = &usual(&case);
        let Some((wanted, _)) = setting.requests(0).next() else { continue };
        if setting.may_answer(&wanted[0]) {
            continue;
        }
        // It gives the right answer, so no comparison of answers would find it.
        let mut program = usual(&case).program().clone();
        let plan = program.number(Plan::Answer(wanted[0].output as u32));
        program.planned.insert(Request::new(setting, program.start(), wanted[0].input), plan);
        let error = Composition::of(setting, &program, 1000, job).err().unwrap();
        assert!(error.to_string().contains("drops a message"), "{error}");
        assert_eq!(runs::explore(&case, Session::new(setting, &program)).err(), Some("dropped"));
        planted += 1;
    }
    assert!(planted > 100);
}

#[test]
fn the_check_refuses_just_the_adapters_that_overstep_or_spoil_a_run_of_the_wire() {
    let (mut overstepping, mut spoiling) = (0, 0);
    for case in cases(1500) {
        let FaithfulAdapter { setting, job, .. } = &usual(&case);
        let careless =
            Search::of_pairs(setting, budget(1, job), true, job).unwrap().program().unwrap();
        if case.is_deterministic() {
            let fault = runs::explore(&case, Session::new(setting, &careless)).err();
            let keeps = |budgets| check::keeps_wire(setting, &careless, budgets, job).unwrap();
            assert_eq!(keeps([1000; 2]), Some(fault.is_none()));
            assert!(keeps([0, 1000]) != Some(true) || fault.is_none());
            spoiling += usize::from(fault.is_some());
        }
        let FaithfulAdapter { setting: strict, .. } = &usual(&case.without_permissions());
        let is_refused = |program: &Program| {
            program
                .planned
                .keys()
                .any(|&it| check::dialogues(strict, program, it, |_, _| {}).is_err())
        };
        let uses = &usual(&case).synthesis;
        assert_eq!(is_refused(&uses.program), uses.uses.added.len() + uses.uses.answered.len() > 0);
        overstepping += usize::from(is_refused(&uses.program));
    }
    assert!(overstepping > 300 && spoiling > 10, "{overstepping} and {spoiling}");
}
