//! The lints of general games against their listed pairs.

use super::findings::{ACYCLIC, DEAD_END, DOOMED, Lint, UNEARNED, invariants};
use crate::crosscheck::RandomGames;
use crate::diagnostic::excerpt;
use crate::engine::general::{Class, Plays, gr1_form};
use crate::engine::{Policy, solve};
use crate::enumeration::Pairs;
use crate::explain::{Demand, assumptions, demands, without};
use crate::game::{Game, PLAYERS, Rule, recurrence};
use crate::job::Job;
use crate::options::{Engine, Options};
use crate::spec::Spec;
use crate::state::State;
use indexmap::IndexSet;
use itertools::Itertools;
use petgraph::graph::DiGraph;
use petgraph::graphmap::DiGraphMap;
use sepgrk_oracle::Player::System;

#[test]
fn cycles_and_dead_ends_are_those_of_the_listed_game() {
    let mut found = Vec::new();
    for seed in 0..200 {
        let spec = Spec::of(
            RandomGames::new().max_variables(3).class(Class::Grk).spec(seed).game().as_general(),
        );
        let options = Options::new().engine([Engine::Product, Engine::Symbolic][seed as usize % 2]);
        let solution = solve(&spec, &options).unwrap();
        let lints = solution.lints().unwrap();
        let lines =
            |code| lints.iter().filter(|l| l.code == code).map(|l| l.line).dedup().collect_vec();
        if lints
            .iter()
            .any(|lint| lint.message.starts_with("nothing") && !lint.message.contains("after"))
        {
            continue;
        }
        let pairs = Pairs::list(spec.game(), &options.job).unwrap();
        let next =
            |pair| pairs.game.graph.successors(pair).flat_map(|v| pairs.game.graph.successors(v));
        let moves = pairs.iter().flat_map(|(pair, _)| next(pair).map(move |to| (pair, to)));
        let graph = DiGraphMap::<usize, ()>::from_edges(moves);
        let components = petgraph::algo::tarjan_scc(&graph).into_iter();
        let cyclic = components.filter(|c| c.len() > 1 || graph.contains_edge(c[0], c[0])).concat();
        let holds =
            |rule: &Rule, pair| rule.term().holds(&|l| l.read(None, pairs.pair(pair).unwrap()));

        let is_doomed = solution.is_realizable() && cyclic.is_empty();
        assert_eq!(!lines(DOOMED).is_empty(), is_doomed, "{spec}");
        let condition = &spec.game().condition;
        let parts = condition.conjuncts.iter().flat_map(|conjunct| conjunct.term().guarantees());
        let goals = parts.filter_map(recurrence).map(|atom| &condition.atoms[atom]);
        let acyclic =
            goals.filter(|goal| !is_doomed && !cyclic.iter().any(|&pair| holds(goal, pair)));
        assert_eq!(
            lines(ACYCLIC),
            acyclic.map(|goal| goal.line).sorted().dedup().collect_vec(),
            "{spec}"
        );
        let rules = PLAYERS.into_iter().flat_map(|player| invariants(spec.game(), player));
        let broken = rules.filter(|rule| graph.all_edges().any(|(_, to, _)| !holds(rule, to)));
        assert_eq!(
            lines(DEAD_END),
            broken.map(|rule| rule.line).sorted().dedup().collect_vec(),
            "{spec}"
        );
        found.extend(lints.iter().map(|lint| lint.code));
    }
    assert!([DOOMED, ACYCLIC, DEAD_END].iter().all(|code| found.contains(code)), "{found:?}");
}

#[test]
fn a_lint_past_its_budget_is_unchecked_and_no_finding() {
    let spec = r#"1; 1; "out:a" -> X "in:r"; X "out:a" ^ "in:r"; GF !"in:r" -> GF "out:a""#;
    let mut tuning = crate::tuning::Tuning::default();
    tuning.diagnosis.lint_steps = 0;
    let options = Options::within(&crate::job::Job::default().tuned(tuning));
    let solution = solve(&spec.parse().unwrap(), &options).unwrap();
    let review = solution.review().unwrap();
    assert!(review.lints.is_empty() && !review.unchecked.is_empty(), "{review:?}");
    assert!(solution.lints().is_err());
}

/// For each place, whether a play from it can meet all the goals again and again.
fn can_be_fair<G>(
    graph: &DiGraph<usize, ()>,
    goals: &[G],
    meets: impl Fn(&G, usize) -> bool,
) -> Vec<bool> {
    let mut is_fair = vec![false; graph.node_count()];
    // Each component comes after those that it leads to.
    for members in petgraph::algo::tarjan_scc(graph) {
        let is_cyclic = members.len() > 1 || graph.contains_edge(members[0], members[0]);
        let fair = is_cyclic && goals.iter().all(|g| members.iter().any(|&m| meets(g, graph[m])))
            || members.iter().flat_map(|&m| graph.neighbors(m)).any(|to| is_fair[to.index()]);
        members.iter().for_each(|member| is_fair[member.index()] = fair);
    }
    is_fair
}

/// The plays of the system's policy, or all legal ones. Each place holds its vertex of `pairs`.
fn plays(pairs: &Pairs, policy: Option<&dyn Policy>) -> DiGraph<usize, ()> {
    let (mut places, mut edges) = (IndexSet::from([(Pairs::START, 0)]), Vec::new());
    for from in 0.. {
        let Some(&(vertex, memory)) = places.get_index(from) else { break };
        for between in pairs.game.graph.successors(vertex) {
            let last = pairs.pair(vertex).map(|pair| (pair, memory));
            let targets = match policy.map(|p| p.play(last, Some(pairs.choice(between))).unwrap()) {
                Some(own) => vec![(pairs.after(between, &own.state).unwrap(), own.memory)],
                None => pairs.game.graph.successors(between).map(|to| (to, 0)).collect(),
            };
            edges.extend(
                targets.into_iter().map(|to| (from as u32, places.insert_full(to).0 as u32)),
            );
        }
    }
    let mut graph = DiGraph::new();
    places.iter().for_each(|&(vertex, _)| _ = graph.add_node(vertex));
    graph.extend_with_edges(edges);
    graph
}

#[test]
fn a_win_is_forced_if_no_play_is_good_for_both_and_only_if_our_strategy_blocks() {
    let (mut blocked, mut hopeless, mut shared) = (0, 0, 0);
    for seed in 0..500 {
        let spec = Spec::of(
            RandomGames::new().max_variables(3).class(Class::Gr1).spec(seed).game().as_general(),
        );
        let options = Options::new().engine(Engine::Symbolic);
        let solution = solve(&spec, &options).unwrap();
        let is_forced = Plays::of(&solution, |plays| plays.is_won_by_force(true)).unwrap().unwrap();
        assert!(solution.is_realizable() || !is_forced, "{spec}");
        if !solution.is_realizable() {
            continue;
        }
        let pairs = Pairs::list(spec.game(), &options.job).unwrap();
        let [assumed, guaranteed] = gr1_form(spec.game(), &options.job).unwrap().unwrap();
        let meets = |atoms: &Vec<usize>, at: usize| atoms.iter().any(|&a| pairs.game.goals[a][at]);
        let ours = plays(&pairs, Some(&*solution.policy(System).unwrap()));
        let blocks = can_be_fair(&ours, &assumed, meets).contains(&false);
        assert!(blocks || !is_forced, "{spec}");
        let all = plays(&pairs, None);
        let is_hopeless = can_be_fair(&all, &assumed, meets)[0]
            && !can_be_fair(&all, &[assumed, guaranteed].concat(), meets)[0];
        assert!(is_forced || !is_hopeless, "{spec}");
        blocked += usize::from(is_forced && !is_hopeless);
        hopeless += usize::from(is_hopeless);
        shared += usize::from(!blocks);
    }
    assert!(blocked > 0 && hopeless > 0 && shared > 0, "{blocked} {hopeless} {shared}");
}

/// Whether an endless play of the listed game has a step of which `is_wanted` holds.
fn has_step(game: &Game, is_wanted: impl Fn(Option<[&State; 2]>, [&State; 2]) -> bool) -> bool {
    let pairs = Pairs::list(game, &Job::default()).unwrap();
    let next =
        |pair| pairs.game.graph.successors(pair).flat_map(|v| pairs.game.graph.successors(v));
    let mut lasting =
        Vec::from_iter([Pairs::START].into_iter().chain(pairs.iter().map(|(vertex, _)| vertex)));
    while let Some(place) =
        lasting.iter().position(|&pair| !next(pair).any(|to| lasting.contains(&to)))
    {
        lasting.remove(place);
    }
    let steps = lasting.iter().flat_map(|&from| next(from).map(move |to| (from, to)));
    steps
        .filter(|(_, to)| lasting.contains(to))
        .any(|(from, to)| is_wanted(pairs.pair(from), pairs.pair(to).unwrap()))
}

#[test]
fn what_the_notes_name_can_all_go_and_no_other_assumption_or_rule_can() {
    let (options, mut codes) = (Options::new().engine(Engine::Product), Vec::new());
    for seed in 0..150 {
        // The printer puts each conjunct on a line of its own.
        let spec: Spec = RandomGames::new()
            .max_variables(2)
            .class(Class::Gr1)
            .spec(seed)
            .to_string()
            .parse()
            .unwrap();
        let (solution, game) = (solve(&spec, &options).unwrap(), &spec.game().as_general());
        let review = solution.review().unwrap();
        if !solution.is_realizable()
            || review.lints.iter().any(|lint| UNEARNED.contains(&lint.code))
        {
            assert_eq!(review.notes, []);
            continue;
        }
        let has_note = |code: &str, demand: &Demand| {
            let is_named = |note: &Lint| {
                code == "idle-trigger"
                    || note.message.contains(&format!("`{}`", excerpt(&demand.quote.text)))
            };
            review
                .notes
                .iter()
                .any(|note| (note.code, note.line) == (code, demand.quote.line) && is_named(note))
        };
        let (unneeded, needed): (Vec<_>, Vec<_>) =
            assumptions(game).into_iter().partition(|it| has_note("unneeded-assumption", it));
        let is_realizable = |more: Option<&Demand>| {
            solve(&Spec::of(without(game, unneeded.iter().chain(more))), &options)
                .unwrap()
                .is_realizable()
        };
        assert!(is_realizable(None) && !needed.iter().any(|it| is_realizable(Some(it))), "{spec}");

        let rules = demands(game)
            .into_iter()
            .filter(|it| it.goals(game).next().is_none() && it.quote.role != "guarantee");
        let (implied, others): (Vec<_>, Vec<_>) =
            rules.partition(|it| has_note("implied-guarantee", it));
        let can_be_broken = |demand: &Demand| {
            has_step(&without(game, implied.iter().chain([demand])), |last, next| {
                demand
                    .rules(game, last.is_some())
                    .any(|rule| !rule.term().holds(&|l| l.read(last, next)))
            })
        };
        assert!(!implied.iter().any(can_be_broken), "{spec}");
        assert!(
            others.iter().all(|it| has_note("idle-trigger", it) || can_be_broken(it)),
            "{spec}"
        );
        codes.extend(review.notes.iter().map(|note| note.code));
    }
    assert_eq!(codes.iter().unique().count(), 3);
}
