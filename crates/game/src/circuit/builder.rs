//! Builds gates, each at most once.

use super::{Circuit, Signal, is_negated, variable};
use crate::game::{Game, Literal, Node, Op, Term};
use crate::input::descend;
use flussab_aiger::aig::{OrderedAig, OrderedAndGate, OrderedLatch};
use indexmap::{IndexMap, IndexSet};
use itertools::{Itertools, chain};
use rustc_hash::FxBuildHasher;
use sepgrk_oracle::Player;

pub const FALSE: Signal = 0;
pub const TRUE: Signal = 1;

pub fn not(signal: Signal) -> Signal {
    signal ^ 1
}

pub fn negated_if(signal: Signal, negated: bool) -> Signal {
    signal ^ Signal::from(negated)
}

/// A signal of one circuit in another, given what each variable has become.
pub fn image(variables: &[Signal], signal: Signal) -> Signal {
    negated_if(variables[variable(signal)], is_negated(signal))
}

/// What a circuit computes in one step.
pub struct Roots {
    pub outputs: Vec<Signal>,
    pub next: Vec<Signal>,
}

#[derive(Clone)]
pub struct Builder {
    inputs: usize,
    latches: usize,
    /// A name for each latch, or an empty one.
    pub latch_names: Vec<String>,
    /// So many of the last latches stay even if nothing reads them.
    pub kept_latches: usize,
    /// The file's comment, which may tell the verifier a good order of variables.
    pub comment: Option<String>,
    gates: IndexSet<[Signal; 2], FxBuildHasher>,
}

impl Builder {
    pub fn new(inputs: usize, latches: usize) -> Self {
        let latch_names = vec![String::new(); latches];
        let gates = IndexSet::default();
        Builder { inputs, latches, latch_names, kept_latches: 0, comment: None, gates }
    }

    /// Names latches that are in a good order for BDDs, and has the comment say so.
    pub fn name_latches_in_order(&mut self, names: Vec<String>) {
        self.comment = Some(format!("order: {}", names.join(" ")));
        self.latch_names = names;
    }

    /// The operands of each gate so far.
    pub fn gates(&self) -> impl Iterator<Item = [Signal; 2]> + '_ {
        self.gates.iter().copied()
    }

    pub fn gate_count(&self) -> usize {
        self.gates.len()
    }

    pub fn inputs(&self) -> Vec<Signal> {
        (0..self.inputs).map(|input| 2 * (1 + input) as Signal).collect()
    }

    pub fn latches(&self) -> Vec<Signal> {
        (0..self.latches).map(|latch| 2 * (1 + self.inputs + latch) as Signal).collect()
    }

    pub fn and(&mut self, a: Signal, b: Signal) -> Signal {
        match (a.max(b), a.min(b)) {
            (_, FALSE) => FALSE,
            (high, low) if high == not(low) => FALSE,
            (high, low) if low == TRUE || high == low => high,
            (high, low) => {
                2 * (1 + self.inputs + self.latches + self.gates.insert_full([high, low]).0)
                    as Signal
            }
        }
    }

    pub fn or(&mut self, a: Signal, b: Signal) -> Signal {
        not(self.and(not(a), not(b)))
    }

    pub fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        self.mux(a, not(b), b)
    }

    pub fn all(&mut self, signals: impl IntoIterator<Item = Signal>) -> Signal {
        signals.into_iter().fold(TRUE, |all, signal| self.and(all, signal))
    }

    pub fn mux(&mut self, select: Signal, then: Signal, otherwise: Signal) -> Signal {
        match (then, otherwise) {
            _ if then == otherwise => then,
            (TRUE, _) => self.or(select, otherwise),
            (_, TRUE) => self.or(not(select), then),
            (FALSE, _) => self.and(not(select), otherwise),
            // One form for a function and its negation lets them share gates.
            _ if is_negated(then) && otherwise != FALSE => {
                not(self.mux(select, not(then), not(otherwise)))
            }
            _ => {
                let (then, otherwise) = (self.and(select, then), self.and(not(select), otherwise));
                self.or(then, otherwise)
            }
        }
    }

    /// The value of the case whose condition holds. Exactly one must.
    pub fn select(&mut self, cases: impl IntoIterator<Item = (Signal, Signal)>) -> Signal {
        let mut conditions = IndexMap::<Signal, Vec<Signal>, FxBuildHasher>::default();
        cases
            .into_iter()
            .for_each(|(condition, value)| conditions.entry(value).or_default().push(condition));
        if let (1, Some((&only, _))) = (conditions.len(), conditions.first()) {
            return only;
        }
        conditions.into_iter().fold(FALSE, |result, (value, conditions)| {
            let chosen =
                conditions.into_iter().fold(FALSE, |any, condition| self.or(any, condition));
            let case = self.and(chosen, value);
            self.or(result, case)
        })
    }

    /// A formula of the spec, given the signal of each literal's variable.
    pub fn term(&mut self, term: Term, signal_of: &impl Fn(Literal) -> Signal) -> Signal {
        self.part(term, signal_of, &[])
    }

    fn part(&mut self, term: Term, of: &impl Fn(Literal) -> Signal, shared: &[Signal]) -> Signal {
        let op = match term.root() {
            Node::Const(value) => return Signal::from(value),
            Node::Literal(literal) => return negated_if(of(literal), !literal.positive),
            Node::Shared(place) => return shared[place as usize],
            Node::Gate { op, .. } => op,
        };
        let mut part = |operand, shared: &[Signal]| descend(|| self.part(operand, of, shared));
        if op == Op::Let {
            return term.fold_shared(part);
        }
        let operands = term.operands().into_iter().map(|o| part(o, shared)).collect_vec();
        let operands = operands.into_iter();
        match op {
            Op::And => self.all(operands),
            Op::Or => not(self.all(operands.map(not))),
            Op::Xor => operands.fold(FALSE, |odd, operand| self.xor(odd, operand)),
            Op::Implies => operands.rev().reduce(|then, p| self.or(not(p), then)).unwrap_or(TRUE),
            _ => operands.fold(TRUE, |even, operand| self.xor(even, operand)),
        }
    }

    /// Copies a circuit's gates onto these inputs and latches, and takes over its comment. Gives
    /// the signals of its outputs, and of its latches' next values.
    pub fn embed(&mut self, circuit: &Circuit, inputs: &[Signal], latches: &[Signal]) -> Roots {
        self.comment.clone_from(&circuit.aig.comment);
        let mut variables = chain!([&FALSE], inputs, latches).copied().collect_vec();
        for gate in &circuit.aig.and_gates {
            let [a, b] = gate.inputs.map(|signal| image(&variables, signal));
            variables.push(self.and(a, b));
        }
        let outputs = circuit.aig.outputs.iter().map(|&signal| image(&variables, signal));
        let next = circuit.aig.latches.iter().map(|latch| image(&variables, latch.next_state));
        Roots { outputs: outputs.collect(), next: next.collect() }
    }

    /// A player's circuit with a port for every variable of the game.
    pub fn circuit(
        self,
        game: &Game,
        player: Player,
        outputs: &[Signal],
        next: &[Signal],
    ) -> Circuit {
        let names = [player.opponent(), player].map(|owner| game.variables(owner).to_vec());
        self.named(names, outputs, next)
    }

    /// The circuit, without the gates and latches that no output depends on. Latches start at 0.
    pub fn named(self, names: [Vec<String>; 2], outputs: &[Signal], next: &[Signal]) -> Circuit {
        let (first_latch, first_gate) = (1 + self.inputs, 1 + self.inputs + self.latches);
        let mut used: Vec<bool> =
            (0..first_gate + self.gates.len()).map(|v| v < first_latch).collect();
        let mut pending = [outputs, &self.latches()[self.latches - self.kept_latches..]].concat();
        while let Some(v) = pending.pop().map(variable) {
            if !std::mem::replace(&mut used[v], true) {
                match v.checked_sub(first_gate) {
                    Some(gate) => pending.extend(self.gates[gate]),
                    None => pending.push(next[v - first_latch]),
                }
            }
        }
        let kept_before = |count: &mut Signal, &used: &bool| {
            Some(std::mem::replace(count, *count + Signal::from(used)))
        };
        let numbers: Vec<Signal> = used.iter().scan(0, kept_before).collect();
        let renumber = |signal: Signal| 2 * numbers[variable(signal)] + (signal & 1);
        let latches = next.iter().zip(&used[first_latch..]).filter(|&(_, &used)| used);
        let gates = self.gates.iter().zip(&used[first_gate..]).filter(|&(_, &used)| used);
        let aig = OrderedAig {
            max_var_index: used.iter().filter(|&&used| used).count() - 1,
            input_count: self.inputs,
            latches: latches
                .map(|(&next, _)| OrderedLatch {
                    next_state: renumber(next),
                    initialization: Some(false),
                })
                .collect(),
            outputs: outputs.iter().copied().map(renumber).collect(),
            and_gates: gates
                .map(|(gate, _)| OrderedAndGate { inputs: gate.map(renumber) })
                .collect(),
            comment: self.comment,
            ..OrderedAig::default()
        };
        let latch_names = self.latch_names.into_iter().zip(&used[first_latch..]);
        let latch_names = latch_names.filter(|&(_, &used)| used).map(|(name, _)| name).collect();
        let [input_names, output_names] = names;
        Circuit { aig, input_names, output_names, latch_names }
    }
}
