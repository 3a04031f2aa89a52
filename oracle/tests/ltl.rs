//! The model checker against the definition of LTL, evaluated on lassos.

use quickcheck::{Arbitrary, Gen, QuickCheck};
use sepgrk_oracle::Player::{Environment, System};
use sepgrk_oracle::general::Outcome;
use sepgrk_oracle::ltl::{Flaw, Formula, Formulas, Step, verify};

#[derive(Clone, Debug)]
enum Tree {
    Input,
    Output,
    Not(Box<Tree>),
    Next(Box<Tree>),
    Binary(char, Box<Tree>, Box<Tree>),
}

fn tree(random: &mut Gen, depth: usize) -> Box<Tree> {
    let kind = *random.choose(if depth == 0 { &b"io"[..] } else { b"io!!X&|=UUWW" }).unwrap();
    let mut operand = || tree(random, depth - 1);
    Box::new(match kind {
        b'i' => Tree::Input,
        b'o' => Tree::Output,
        b'!' => Tree::Not(operand()),
        b'X' => Tree::Next(operand()),
        _ => Tree::Binary(kind.into(), operand(), operand()),
    })
}

impl Arbitrary for Tree {
    fn arbitrary(random: &mut Gen) -> Self {
        *tree(random, 4)
    }
}

impl Tree {
    fn built(&self, formulas: &mut Formulas) -> Formula {
        match self {
            Tree::Input => formulas.signal(Environment, 0),
            Tree::Output => formulas.signal(System, 0),
            Tree::Not(a) => !a.built(formulas),
            Tree::Next(a) => {
                let a = a.built(formulas);
                formulas.next(a)
            }
            Tree::Binary(operator, a, b) => {
                let (a, b) = (a.built(formulas), b.built(formulas));
                match operator {
                    '&' => formulas.and(a, b),
                    '|' => formulas.or(a, b),
                    '=' => formulas.iff(a, b),
                    'U' => formulas.until(a, b),
                    _ => formulas.weak_until(a, b),
                }
            }
        }
    }

    /// After the last step comes the one at `back`.
    fn holds(&self, steps: &[Step], back: usize, now: usize) -> bool {
        let after = |&step: &usize| Some(if step + 1 == steps.len() { back } else { step + 1 });
        let at = |tree: &Tree, step| tree.holds(steps, back, step);
        match self {
            Tree::Input => steps[now][0] == 1,
            Tree::Output => steps[now][1] == 1,
            Tree::Not(a) => !at(a, now),
            Tree::Next(a) => at(a, after(&now).unwrap()),
            Tree::Binary('&', a, b) => at(a, now) && at(b, now),
            Tree::Binary('|', a, b) => at(a, now) || at(b, now),
            Tree::Binary('=', a, b) => at(a, now) == at(b, now),
            Tree::Binary(operator, a, b) => {
                let mut later = std::iter::successors(Some(now), after).take(steps.len());
                later
                    .find(|&step| at(b, step) || !at(a, step))
                    .map_or(*operator == 'W', |step| at(b, step))
            }
        }
    }
}

/// A refutation must be a play of the machine that breaks the formula. A verified machine must
/// satisfy it on the given inputs.
fn agrees_with_the_definition(tree: Tree, table: u16, inputs: Vec<bool>) -> bool {
    let react = |&state: &usize, input: usize| {
        let entry = usize::from(table) >> (4 * state + 2 * input);
        (entry & 1, entry >> 1 & 1)
    };
    let play = |inputs: &mut dyn Iterator<Item = usize>| {
        Vec::from_iter(inputs.scan(0, |state, input| {
            let output;
            (output, *state) = react(state, input);
            Some([input, output])
        }))
    };
    let mut formulas = Formulas::default();
    let formula = tree.built(&mut formulas);
    match verify(&formulas, formula, System, 1, (0, react), 1_000_000) {
        Outcome::Refuted(Flaw::Play(stem, cycle)) => {
            let twice = [&stem[..], &cycle, &cycle].concat();
            play(&mut twice.iter().map(|step| step[0])) == twice
                && !tree.holds(&twice[..stem.len() + cycle.len()], stem.len(), 0)
        }
        Outcome::Verified => {
            // With two states, the play repeats every two rounds from the second round on.
            let round = Vec::from_iter(inputs.into_iter().map(usize::from).chain([0]));
            tree.holds(&play(&mut round.repeat(3).into_iter()), round.len(), 0)
        }
        _ => false,
    }
}

#[test]
fn answers_agree_with_the_definition() {
    let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(4, 1)).tests(3000);
    check.quickcheck(agrees_with_the_definition as fn(_, _, _) -> _);
}

#[test]
fn the_environment_must_break_the_formula_without_seeing_the_answer() {
    let mut formulas = Formulas::default();
    let (input, output) = (formulas.signal(Environment, 0), formulas.signal(System, 0));
    let next_input = formulas.next(input);
    let [copy, prophecy] = [input, next_input].map(|input| formulas.iff(input, output));
    let (late, at_once) = (|&last: &usize, seen| (1 - last, seen), |_: &usize, seen| (1 - seen, 0));
    assert_eq!(verify(&formulas, prophecy, Environment, 1, (0, late), 100), Outcome::Verified);
    assert_eq!(verify(&formulas, prophecy, Environment, 1, (0, late), 3), Outcome::TooLarge);
    assert!(matches!(
        verify(&formulas, copy, Environment, 1, (0, late), 100),
        Outcome::Refuted(Flaw::Play(..))
    ));
    assert_eq!(
        verify(&formulas, copy, Environment, 1, (0, at_once), 100),
        Outcome::Refuted(Flaw::Foresight)
    );
}
