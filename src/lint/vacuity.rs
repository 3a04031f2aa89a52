//! Notes on the statements that a realizable spec could do without.
//!
//! The kinds are among those of Maoz and Shalom, *Inherent Vacuity for GR(1) Specifications* (2020).

use super::findings::Lint;
use crate::bdd::managed::Bdd;
use crate::diagnostic::excerpt;
use crate::engine::Solution;
use crate::error::Result;
use crate::explain::{Board, Demand, assumptions, demands, without};
use crate::game::{Game, Node, Op, Role, Rule};
use crate::spec::Spec;
use itertools::{Itertools, chain};
use sepgrk_oracle::Player::System;

const IDLE: &str = "idle-trigger";
const IMPLIED: &str = "implied-guarantee";
const UNNEEDED: &str = "unneeded-assumption";

/// The notes by line, and the codes of those that took too long to look for everywhere.
pub(super) fn notes(solution: &Solution) -> Result<(Vec<Lint>, Vec<&'static str>)> {
    let (spec, job, order) = (solution.spec(), &solution.job, solution.solved.bdd_order());
    let (steps, mut notes, mut unchecked) =
        (job.tuning.diagnosis.note_steps, Vec::new(), vec![IDLE, UNNEEDED, IMPLIED]);
    job.enter("notes");
    Board::within(spec.game(), order.as_deref(), steps, job, |board| {
        type Finder = fn(&Spec, &Board, &mut Vec<Lint>) -> Result<()>;
        let finders: [(_, Finder); 3] = [
            (IDLE, idle_triggers),
            (UNNEEDED, unneeded_assumptions),
            (IMPLIED, implied_guarantees),
        ];
        for (place, (code, find)) in finders.into_iter().enumerate() {
            let share = steps.saturating_sub(board.symbolic.manager.steps())
                / (finders.len() - place) as u64;
            if board.attempt(share, || find(spec, board, &mut notes))?.is_some() {
                unchecked.retain(|&other| other != code);
            }
        }
        Ok(())
    })?;
    notes.sort_by_key(|note| note.line);
    Ok((notes, unchecked))
}

/// What the endless plays of a game pass through.
struct Course<'a> {
    board: &'a Board,
    pairs: Bdd,
    ahead: Bdd,
}

impl<'a> Course<'a> {
    fn of(board: &'a Board) -> Self {
        let lasting = board.lasting();
        Course { board, ahead: board.symbolic.next(&lasting), pairs: lasting }
    }

    /// Whether such a play has a step in this set.
    fn has_step(&self, steps: Bdd) -> bool {
        let (symbolic, first) = (&self.board.symbolic, self.board.first_pairs());
        let sources = symbolic.allows(symbolic.answers(steps & &self.ahead));
        self.board.rings(&sources, &self.pairs).any(|ring| ring.meets(&first))
    }
}

fn idle_triggers(spec: &Spec, board: &Board, notes: &mut Vec<Lint>) -> Result<()> {
    let (game, course) = (&board.game, Course::of(board));
    let help = "check the trigger against the other rules, or delete the guarantee";
    // A statement with parameters has a premise for each of their values.
    let premises =
        premises(spec).into_iter().into_group_map_by(|rule| (rule.line, game.quote("", rule).text));
    for ((line, text), rules) in premises.into_iter().sorted_by(|a, b| a.0.cmp(&b.0)) {
        let is_idle = !rules.iter().any(|rule| course.has_step(board.all([rule])));
        board.symbolic.manager.check()?;
        let message = format!("`{}` never holds, so this guarantee never applies", excerpt(&text));
        notes.extend(is_idle.then(|| Lint::new(IDLE, line, message, help)));
    }
    // A response remembers that it has been triggered, and its goal is that nothing is owed.
    let memory = game.signals(System).iter().filter(|it| {
        it.role == Role::Monitor || it.role == Role::Auxiliary && it.name.contains('.')
    });
    let memory = memory.flat_map(|signal| &signal.bits).collect_vec();
    let remembers = |goal: &Rule| {
        goal.term().literals().any(|l| l.player == System && memory.contains(&&(l.index as usize)))
    };
    for demand in demands(game) {
        let goals = demand.goals(game).collect_vec();
        let is_response = goals.iter().any(|goal| remembers(goal))
            && demand.bare(game).rules(game, true).next().is_none();
        if !is_response || notes.iter().any(|note| note.line == demand.quote.line) {
            continue;
        }
        let bits = goals
            .iter()
            .flat_map(|goal| goal.term().literals())
            .filter(|l| l.player == System && memory.contains(&&(l.index as usize)));
        let variables =
            bits.map(|l| 2 * (board.symbolic.layout.inputs + l.index as usize)).unique();
        let manager = &board.symbolic.manager;
        let changes = manager
            .any(variables.map(|now| manager.literal(now, true) ^ manager.literal(now + 1, true)));
        let is_idle = !course.has_step(changes) && !course.has_step(!board.all(goals));
        manager.check()?;
        let message = format!(
            "`{}` never has to wait: its trigger never occurs, or is always answered at once",
            excerpt(&demand.quote.text)
        );
        notes.extend(is_idle.then(|| Lint::new(IDLE, demand.quote.line, message, help)));
    }
    Ok(())
}

/// A `.sgrk` spec's rules still have their arrows.
fn premises(spec: &Spec) -> Vec<Rule> {
    let game = spec.game();
    let written = game.side(System).safety.iter().filter(|_| !game.is_typed());
    let arrows =
        written.filter(|rule| matches!(rule.term().root(), Node::Gate { op: Op::Implies, .. }));
    chain(
        spec.0.premises.iter().cloned(),
        arrows.map(|rule| Rule::new(rule.term().operands()[0].0, rule.line)),
    )
    .collect()
}

/// All that it finds can go together.
fn unneeded_assumptions(spec: &Spec, board: &Board, notes: &mut Vec<Lint>) -> Result<()> {
    let mut dropped = Vec::<Demand>::new();
    for assumption in
        assumptions(&board.game).into_iter().rev().filter(|_| !spec.0.has_entangled_assumptions)
    {
        if board.beside(&without(&board.game, chain(&dropped, [&assumption]))).is_realizable()? {
            board.symbolic.manager.check()?;
            let message =
                format!("the spec is realizable without `{}`", excerpt(&assumption.quote.text));
            let help = "delete it to get a controller that copes with more, or look for a guarantee that is missing";
            notes.push(Lint::new(UNNEEDED, assumption.quote.line, message, help));
            dropped.push(assumption);
        }
    }
    Ok(())
}

/// As [`unneeded_assumptions`]. A guarantee that never applies has its own note.
fn implied_guarantees(_: &Spec, board: &Board, notes: &mut Vec<Lint>) -> Result<()> {
    let (game, mut dropped) = (&board.game, Vec::<Demand>::new());
    let idle = notes.iter().filter(|note| note.code == IDLE).map(|note| note.line).collect_vec();
    let guarantees = demands(game)
        .into_iter()
        .filter(|it| it.defines.is_none() && !idle.contains(&it.quote.line));
    for guarantee in guarantees.map(|it| it.bare(game)).collect_vec().into_iter().rev() {
        if !can_be_broken(board, &without(game, chain(&dropped, [&guarantee])), &guarantee)? {
            board.symbolic.manager.check()?;
            let message =
                format!("the other statements imply `{}`", excerpt(&guarantee.quote.text));
            notes.push(Lint::new(
                IMPLIED,
                guarantee.quote.line,
                message,
                "delete it, unless it was meant to ask for more",
            ));
            dropped.push(guarantee);
        }
    }
    Ok(())
}

/// Whether some endless play of the `weaker` game breaks a guarantee of the whole one.
fn can_be_broken(whole: &Board, weaker: &Game, guarantee: &Demand) -> Result<bool> {
    let [initial, safety] =
        [false, true].map(|is_safety| whole.all(guarantee.rules(&whole.game, is_safety)));
    let has_rules = [false, true]
        .iter()
        .any(|&is_safety| guarantee.rules(&whole.game, is_safety).next().is_some());
    let board = if has_rules { &whole.beside(weaker) } else { whole };
    if has_rules {
        let course = Course::of(board);
        if (board.first_pairs() - initial).meets(&course.pairs) || course.has_step(!safety) {
            return Ok(true);
        }
    }
    let pairs = whole.game.condition.conjuncts.iter().zip(&weaker.condition.conjuncts);
    let mut nodes = pairs
        .filter(|(own, other)| own.nodes != other.nodes)
        .flat_map(|(own, _)| own.nodes.iter().copied())
        .collect_vec();
    if nodes.is_empty() {
        return Ok(false);
    }
    nodes.push(Node::Const(true));
    nodes.push(Node::gate_over(Op::And, &nodes, 0));
    nodes.push(Node::gate_over(Op::Not, &nodes, 0));
    let mut breaking = weaker.clone();
    breaking.condition.conjuncts.push(Rule::new(nodes, 0));
    Ok(board
        .symbolic
        .cooperative_region(&breaking, &board.open, &board.job)?
        .meets(&board.first_pairs()))
}
