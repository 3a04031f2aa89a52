//! Circuits for strategies that can only be asked for their moves: the answers become tables.

use super::table::Table;
use crate::circuit::builder::{Builder, TRUE};
use crate::circuit::{Circuit, Signal};
use crate::controller::machine::least_missing;
use crate::controller::plays::{Numbered, Plays, UNANSWERED, too_many_edges};
use crate::engine::factored::Condensation;
use crate::engine::symbolic::census;
use crate::engine::{Move, Solution, Strategy};
use crate::enumeration::{DeadEnds, Enumerator};
use crate::error::Result;
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use crate::options::Engine;
use crate::state::{State, bits_for};
use itertools::{Itertools, chain};
use sepgrk_oracle::Player;

/// Lists the closed loop of any game. The latches hold whether the game has begun, the memory, and
/// the last input and output.
pub(crate) fn of_policy(solution: &Solution) -> Result<Circuit> {
    let (spec, player, job) = (solution.game(), solution.winner(), &solution.job);
    let policy = solution.policy(player)?;
    job.enter("closed loop");
    let plays = Plays::of_policy(spec, player, &*policy, job)?;
    let remembered = plays.positions.iter().flatten().map(|&(_, memory)| memory);
    let memories: Numbered<usize> = chain([0], remembered).collect();
    let memory_width = bits_for(memories.len());
    let memory_at = |position: usize| {
        let memory = plays.positions[position].as_ref().map_or(0, |&(_, memory)| memory);
        State::from_number(memories.get_index_of(&memory).unwrap_or(0), memory_width)
    };
    let latch_count = 1 + memory_width + PLAYERS.iter().map(|&p| spec.width(p)).sum::<usize>();
    let (mut keys, mut answers) = (Vec::new(), Vec::new());
    for (from, row) in plays.mealy.rows.iter().enumerate() {
        let latched = match &plays.positions[from] {
            Some(([input, output], _)) => {
                let memory = memory_at(from);
                chain!([true], memory.iter(), input.iter(), output.iter()).collect()
            }
            None => State::zeros(latch_count),
        };
        // The environment's move and memory do not depend on the answer.
        let edges = if player == Player::System { &row[..] } else { &row[..1] };
        for edge in edges {
            let seen = (player == Player::System).then(|| &plays.letters[edge.input]);
            keys.push(chain(seen.into_iter().flat_map(State::iter), latched.iter()).collect());
            let memory = memory_at(if edge.input == UNANSWERED { 0 } else { edge.target });
            answers.push(chain(plays.moves[edge.output].iter(), memory.iter()).collect());
        }
    }

    let mut gates = Builder::new(spec.width(player.opponent()), latch_count);
    let (inputs, latches) = (gates.inputs(), gates.latches());
    let columns = if player == Player::System { [&inputs[..], &latches].concat() } else { latches };
    let table = Table { rows: &keys, columns: &columns };
    let bits = functions(&mut gates, &table, &answers, spec.width(player) + memory_width, job)?;
    let (own, memory) = bits.split_at(spec.width(player));
    let pair = if player == Player::System { [&inputs, own] } else { [own, &inputs] };
    let next = [&[TRUE], memory, pair[0], pair[1]].concat();
    Ok(gates.circuit(spec, player, own, &next))
}

/// Lists a separated game's canonical strategy, which sees only the component that the opponent is
/// in. So one state stands for each component, and pairs of states are never listed. The latches
/// are those of a circuit from BDDs.
pub(crate) fn of_strategy(solution: &Solution) -> Result<Circuit> {
    let (spec, player, job) = (solution.game(), solution.winner(), &solution.job);
    let (strategy, opponent) = (solution.strategy()?, Opponent::of(spec, player.opponent(), job)?);
    let (width, seen_width) = (spec.width(player), spec.width(player.opponent()));
    let memory_width = bits_for(spec.goals(player).len());
    job.enter("closed loop");
    let [keys, answers] = opponent.rows(&*strategy, spec, player, job)?;

    let delayed = if player == Player::Environment { seen_width } else { 0 };
    let mut gates = Builder::new(seen_width, 1 + memory_width + width + delayed);
    let (inputs, latches) = (gates.inputs(), gates.latches());
    let (state, late) = latches.split_at(latches.len() - delayed);
    let seen = if player == Player::Environment { late } else { &inputs };
    let arena = Table { rows: &opponent.arena, columns: seen };
    let mut is_inside = arena.membership(&mut gates);
    if player == Player::Environment {
        is_inside = gates.and(is_inside, state[0]);
    }
    let stand_ins = opponent.components.iter().map(|&c| opponent.stand_in(c).clone()).collect_vec();
    let stand_in = functions(&mut gates, &arena, &stand_ins, seen_width, job)?;
    let stand_in = stand_in.into_iter().map(|bit| gates.and(is_inside, bit));
    let columns = chain!(state.iter().copied(), [is_inside], stand_in).collect_vec();

    let table = Table { rows: &keys, columns: &columns };
    let bits = functions(&mut gates, &table, &answers, memory_width + width, job)?;
    let next = [&[TRUE], &bits[..], &inputs[..delayed]].concat();
    Ok(gates.circuit(spec, player, &bits[memory_width..], &next))
}

fn functions(
    gates: &mut Builder,
    table: &Table,
    answers: &[State],
    width: usize,
    job: &Job,
) -> Result<Vec<Signal>> {
    job.enter("circuit");
    (0..width).map(|bit| table.function(gates, |row| answers[row].get(bit), job)).collect()
}

/// The other side of a separated game.
struct Opponent {
    states: Vec<State>,
    condensation: Condensation,
    /// The components of the arena in which it can start.
    initial: Vec<usize>,
    arena: Vec<State>,
    /// For each state of the arena.
    components: Vec<usize>,
    /// It stands for all states outside the arena.
    outside: Option<State>,
}

impl Opponent {
    fn of(spec: &Game, player: Player, job: &Job) -> Result<Self> {
        let mut enumerated = Enumerator::new(spec, Engine::Factored, job)
            .counting(census)
            .list(DeadEnds::Skipped)?;
        let states = std::mem::take(&mut enumerated.states[player as usize]);
        let side = enumerated.game.side(player);
        let condensation = Condensation::of(side);
        let initial = side.initial.iter().filter(|&&state| condensation.arena[state]);
        let initial = initial.map(|&state| condensation.containing(state)).unique().collect();
        let member = |state: usize| (states[state].clone(), condensation.containing(state));
        let (arena, components): (Vec<_>, _) = condensation.arena.iter_ones().map(member).unzip();
        let outside = least_missing(&arena, spec.width(player));
        Ok(Opponent { states, condensation, initial, arena, components, outside })
    }

    fn stand_in(&self, component: usize) -> &State {
        &self.states[self.condensation.members[component][0] as usize]
    }

    /// Where it can be next, at the start or after some place. `None` is outside the arena.
    fn places_after(&self, place: Option<Option<usize>>) -> Vec<Option<usize>> {
        let inside = match place {
            None => self.initial.clone(),
            Some(None) => Vec::new(),
            Some(Some(component)) => {
                let stays = self.condensation.cyclic[component].then_some(component);
                self.condensation.graph.successors(component).chain(stays).collect()
            }
        };
        inside.into_iter().map(Some).chain(self.outside.as_ref().map(|_| None)).collect()
    }

    /// What the strategy knows in each situation that can arise, and its memory and move there.
    fn rows(
        &self,
        strategy: &dyn Strategy,
        spec: &Game,
        player: Player,
        job: &Job,
    ) -> Result<[Vec<State>; 2]> {
        let memory_width = bits_for(spec.goals(player).len());
        let encoded = |own: &State, memory| {
            chain(State::from_number(memory, memory_width).iter(), own.iter()).collect::<State>()
        };
        let unknown = State::zeros(spec.width(player.opponent()));
        let starts = if player == Player::System { self.places_after(None) } else { vec![None] };
        let mut situations: Numbered<_> =
            starts.into_iter().map(|place| (None::<(State, usize)>, place)).collect();
        let (mut keys, mut answers, mut done) = (Vec::new(), Vec::new(), 0);
        while let Some((last, place)) = situations.get_index(done).cloned() {
            done += 1;
            job.advance(1);
            job.check()?;
            if situations.len() > job.tuning.synth.max_edges {
                return Err(too_many_edges(job.tuning.synth.max_edges));
            }
            let has_seen = player == Player::System || last.is_some();
            let stand_in = place.map(|component| self.stand_in(component));
            let seen = stand_in.or(self.outside.as_ref()).filter(|_| has_seen);
            let last = last.as_ref().map(|(own, memory)| (own, *memory));
            let Some(Move { state, memory, .. }) = strategy.reply(last, seen) else { continue };
            let latched = match last {
                Some((own, memory)) => chain([true], encoded(own, memory).iter()).collect(),
                None => State::zeros(1 + memory_width + state.len()),
            };
            let heard = stand_in.unwrap_or(&unknown).iter();
            keys.push(chain!(latched.iter(), [place.is_some()], heard).collect());
            answers.push(encoded(&state, memory));
            let places = self.places_after(has_seen.then_some(place));
            situations.extend(places.into_iter().map(|to| (Some((state.clone(), memory)), to)));
        }
        Ok([keys, answers])
    }
}
