//! Connects a controller's signals to a spec's variables.

mod moore;
mod names;
mod strategy;

use super::file::{Contents, ControllerFile};
use crate::circuit::{Circuit, Signal, variable};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::{Error, Result};
use crate::game::{Game, Literal, Monitor, Node, Role};
use crate::hoa::Automaton;
use crate::job::Job;
use itertools::{Itertools, chain};
use names::{Names, Variable};
use sepgrk_oracle::Player;
use std::borrow::Cow;

/// A controller whose signals are known.
pub(super) struct Candidate<'a> {
    pub machine: Machine<'a>,
    /// The player's variables that the controller drives.
    pub driven: Vec<usize>,
    /// The others are state of the spec: these monitors, which follow from the play,
    pub monitors: Vec<&'a Monitor>,
    /// and these auxiliary variables, which may take any value that the rules allow.
    pub open: Vec<usize>,
    /// Whether it drives some of the spec's state, only because of a signal's name.
    pub is_hinted: bool,
}

#[expect(clippy::large_enum_variant, reason = "a check has only one")]
pub(super) enum Machine<'a> {
    Circuit(BoundCircuit<'a>),
    /// The literals of its labels are the spec's variables, in the `next` step.
    Automaton(Automaton),
}

pub(super) struct BoundCircuit<'a> {
    pub circuit: Cow<'a, Circuit>,
    /// For each input, the opponent's variable. One that has none is never read.
    pub inputs: Vec<Option<usize>>,
    /// The player's variables, each with the signal that drives it.
    pub outputs: Vec<(usize, Signal)>,
    /// The player's ports that it has no output for. It must win whatever values they take.
    pub omitted: Vec<usize>,
}

impl<'a> Candidate<'a> {
    pub fn bind(
        game: &'a Game,
        file: &'a ControllerFile,
        player: Player,
        job: &Job,
    ) -> Result<Self> {
        let binder = Binder { game, names: Names::of(game), player, takes_hints: false };
        let bound = match &file.contents {
            Contents::Circuit(circuit) => binder.timed_circuit(circuit),
            Contents::Automaton(automaton) => binder.automaton(automaton),
            Contents::Strategy(strategy) => strategy::automaton(strategy, &binder.names, player)
                .and_then(|automaton| binder.automaton(&automaton))
                .map(|(machine, driven)| match machine {
                    Machine::Automaton(all) if !strategy.marks_initial => {
                        (Machine::Automaton(strategy::with_legal_starts(all, game)), driven)
                    }
                    machine => (machine, driven),
                }),
        };
        let (mut machine, driven) = bound.map_err(|error| error.in_file(&file.name))?;
        if let Machine::Automaton(automaton) = &mut machine
            && game.is_moore()
        {
            let retimed = moore::in_game_timing(automaton, game, (player, &driven), job);
            job.check()?;
            let too_large = |_| Error::Limit("the machine leaves too many moves open".into());
            *automaton = retimed.map_err(too_large)?;
        }

        Ok(binder.candidate(machine, driven))
    }

    /// The same circuit, where an output or a latch with the name of some of the spec's own state is
    /// taken to hold that state. `None` if it has no such name.
    pub fn with_hints(
        &self,
        game: &'a Game,
        file: &'a ControllerFile,
        player: Player,
    ) -> Option<Self> {
        let Contents::Circuit(circuit) = &file.contents else { return None };
        (!self.hidden().is_empty()).then_some(())?;
        let binder = Binder { game, names: Names::of(game), player, takes_hints: true };
        let (machine, driven) = binder.timed_circuit(circuit).ok()?;
        (driven.len() > self.driven.len()).then(|| binder.candidate(machine, driven))
    }

    pub fn omitted(&self) -> &[usize] {
        match &self.machine {
            Machine::Circuit(bound) => &bound.omitted,
            Machine::Automaton(_) => &[],
        }
    }

    /// The player's variables that the controller does not drive.
    pub fn hidden(&self) -> Vec<usize> {
        chain(self.open.clone(), self.monitors.iter().map(|monitor| monitor.variable)).collect()
    }
}

struct Binder<'a> {
    game: &'a Game,
    names: Names,
    player: Player,
    takes_hints: bool,
}

/// A machine, and the variables that it drives.
type Bound<'a> = Result<(Machine<'a>, Vec<usize>), Diagnostic>;

impl<'a> Binder<'a> {
    fn candidate(&self, machine: Machine<'a>, mut driven: Vec<usize>) -> Candidate<'a> {
        driven.sort_unstable();
        let is_hidden = |variable: &usize| driven.binary_search(variable).is_err();
        let monitors = self.game.monitors().iter().filter(|_| self.player == Player::System);
        let monitors = monitors.filter(|monitor| is_hidden(&monitor.variable)).collect();
        let open = self.with_role(Role::Auxiliary).filter(is_hidden).collect();
        Candidate { machine, driven, monitors, open, is_hinted: self.takes_hints }
    }

    fn timed_circuit(&self, circuit: &'a Circuit) -> Bound<'a> {
        if !self.game.is_moore() {
            return self.circuit(Cow::Borrowed(circuit));
        }
        // Wrong names say more than a wrong timing, which may follow from them.
        let bound = self.circuit(Cow::Owned(circuit.in_game_timing(self.player)))?;
        if self.player == Player::System {
            let outputs = circuit.aig.outputs.iter().copied();
            check_moore(circuit, outputs, "the spec asks for a Moore machine")?;
        }
        Ok(bound)
    }

    fn circuit<'c>(&self, owned: Cow<'c, Circuit>) -> Bound<'c> {
        let circuit = &*owned;
        let resolve = |signals: &[String], owner| {
            self.names.resolve(signals.iter().map(|signal| (signal, Some(owner))))
        };
        let meanings = resolve(&circuit.output_names, self.player)?;
        if meanings.iter().any(Result::is_err) {
            self.check_ports(&meanings).map_err(|error| {
                let unnamed = circuit.output_names.iter().position(String::is_empty);
                unnamed.map_or(error, |place| without_symbol("output", place))
            })?;
        }
        let omitted = self.missing_ports(&meanings);
        let outputs = meanings.iter().zip(&circuit.aig.outputs);
        let outputs =
            outputs.filter_map(|(meaning, &signal)| Some((meaning.clone().ok()?.1, signal)));
        let is_port = |index: usize| self.names.roles[self.player as usize][index] == Role::Port;
        let mut outputs =
            outputs.filter(|&(index, _)| self.takes_hints || is_port(index)).collect_vec();
        for aux in self.with_role(Role::Auxiliary).filter(|_| self.takes_hints) {
            let name = &self.names.wires[self.player as usize][aux];
            let is_named = |(_, names): &(_, &String)| names.split(' ').any(|alias| alias == name);
            let latch = circuit.aig.latches.iter().zip(&circuit.latch_names).find(is_named);
            if outputs.iter().all(|&(driven, _)| driven != aux) {
                outputs.extend(latch.map(|(latch, _)| (aux, latch.next_state)));
            }
        }

        let signals = || outputs.iter().map(|&(_, signal)| signal);
        let is_read = cone(circuit, signals(), true);
        let input = |(place, meaning): (usize, Result<Variable, Diagnostic>)| match meaning {
            Ok((_, index)) => Ok(Some(index)),
            Err(_) if !is_read[1 + place] => Ok(None),
            Err(_) if circuit.input_names[place].is_empty() => Err(without_symbol("input", place)),
            Err(_) if is_reset(&circuit.input_names[place]) => {
                let name = excerpt(&circuit.input_names[place]);
                Err(Diagnostic::new(format!("the spec has no variable `{name}`"))
                    .with_help("tie the reset to its inactive value, and give the latches theirs"))
            }
            Err(error) => Err(error),
        };
        let meanings = resolve(&circuit.input_names, self.player.opponent())?;
        let inputs = meanings.into_iter().enumerate().map(input).try_collect()?;
        if self.player == Player::Environment {
            check_moore(circuit, signals(), "the environment moves first")?;
        }
        let driven = outputs.iter().map(|&(index, _)| index).chain(omitted.clone()).collect();
        Ok((Machine::Circuit(BoundCircuit { circuit: owned, inputs, outputs, omitted }), driven))
    }

    fn automaton(&self, automaton: &Automaton) -> Bound<'static> {
        let owner = |number| {
            let controllable = automaton.controllable.as_ref()?;
            Some(if controllable.contains(&number) { self.player } else { self.player.opponent() })
        };
        let meanings = self.names.resolve(automaton.propositions.iter().zip((0..).map(owner)))?;
        // Spot leaves out an output whose value never matters. It is open, like any that a label omits.
        if automaton.controllable.is_none() || meanings.iter().any(Result::is_err) {
            self.check_ports(&meanings)?;
        }
        let mut automaton = automaton.clone();
        let edges = automaton.states.iter_mut().flat_map(|state| &mut state.edges);
        for node in edges.flat_map(|edge| &mut edge.label) {
            if let Node::Literal(literal) = node {
                let (player, index) = meanings[literal.index as usize].clone()?;
                *literal = Literal { index: index as u32, player, next: true, ..*literal };
            }
        }
        let driven = meanings.into_iter().flatten().filter(|&(owner, _)| owner == self.player);
        let driven = driven.map(|(_, index)| index).chain(self.with_role(Role::Port));
        Ok((Machine::Automaton(automaton), driven.unique().collect()))
    }

    fn with_role(&self, role: Role) -> impl Iterator<Item = usize> {
        let signals = self.game.signals(self.player).iter();
        signals.filter(move |signal| signal.role == role).flat_map(|signal| signal.bits.clone())
    }

    fn missing_ports(&self, meanings: &[Result<Variable, Diagnostic>]) -> Vec<usize> {
        let present = meanings.iter().flatten().counts();
        self.with_role(Role::Port)
            .filter(|&port| !present.contains_key(&(self.player, port)))
            .collect()
    }

    /// Each port of the player needs a signal. If one has none, a stray signal is the likely cause.
    fn check_ports(&self, meanings: &[Result<Variable, Diagnostic>]) -> Result<(), Diagnostic> {
        let Some(&port) = self.missing_ports(meanings).first() else { return Ok(()) };
        let name = &self.names.wires[self.player as usize][port];
        let missing = format!("the signal for \"{name}\" is missing");
        Err(match meanings.iter().find_map(|meaning| meaning.clone().err()) {
            Some(stray) => stray,
            None => Diagnostic::new(missing),
        })
    }
}

fn without_symbol(kind: &str, place: usize) -> Diagnostic {
    Diagnostic::new(format!("the symbol of {kind} {place} is missing"))
        .with_help("signals match by name; Yosys writes names with `write_aiger -symbols`")
}

fn is_reset(name: &str) -> bool {
    ["rst", "reset"].iter().any(|word| name.to_lowercase().starts_with(word))
}

fn check_moore(
    circuit: &Circuit,
    outputs: impl Iterator<Item = Signal>,
    because: &str,
) -> Result<(), Diagnostic> {
    let is_read = cone(circuit, outputs, false);
    match circuit.input_names.iter().zip(&is_read[1..]).find(|&(_, &is_read)| is_read) {
        None => Ok(()),
        Some((name, _)) => {
            Err(Diagnostic::new(format!("a move depends on `{}` in the same step", excerpt(name)))
                .with_help(format!("{because}, so its outputs may read only latches")))
        }
    }
}

/// For each variable of a circuit, whether these signals depend on it.
fn cone(circuit: &Circuit, roots: impl Iterator<Item = Signal>, passes_latches: bool) -> Vec<bool> {
    let (first_latch, first_gate) = (circuit.first_latch(), circuit.first_gate());
    let mut is_read = vec![false; first_gate + circuit.aig.and_gates.len()];
    let mut pending = roots.collect_vec();
    while let Some(v) = pending.pop().map(variable) {
        match std::mem::replace(&mut is_read[v], true) {
            false if v >= first_gate => {
                pending.extend(circuit.aig.and_gates[v - first_gate].inputs)
            }
            false if v >= first_latch && passes_latches => {
                pending.push(circuit.aig.latches[v - first_latch].next_state);
            }
            _ => {}
        }
    }
    is_read
}
