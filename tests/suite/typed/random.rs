//! Random games that are built in code mean what their text does, and what plain Rust says.

use crate::support::property;
use fastrand::Rng;
use itertools::{Itertools, iproduct};
use sepgrk::{Engine, Expr, Options, Source, Spec, SpecBuilder, Type};
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The value of each single variable, inputs first, in this step and in the next.
type Step<'a> = [&'a [i64]; 2];

/// An expression beside its meaning. Booleans and the values of an enumeration are numbers.
#[derive(Clone)]
struct Term(Expr, Rc<dyn Fn(Step) -> i64>);

const COLOURS: [&str; 3] = ["red", "G", "next"];

struct Dice {
    random: Rng,
    /// Each single variable, with its type and the array that it is the first element of.
    singles: Vec<(Expr, Type, Option<Expr>)>,
    inputs: usize,
    /// How many of them a formula may read in this step, and in the next.
    scope: [usize; 2],
}

impl Dice {
    fn read(&self, single: usize, when: usize) -> Term {
        let expr = &self.singles[single].0;
        Term(if when == 1 { expr.next() } else { expr.clone() }, Rc::new(move |s| s[when][single]))
    }

    fn variable(&mut self, fits: fn(&Type) -> bool) -> Option<Term> {
        let readable = (0..2).flat_map(|when| (0..self.scope[when]).map(move |it| (it, when)));
        let fitting = readable.filter(|&(single, _)| fits(&self.singles[single].1)).collect_vec();
        self.random.choice(fitting).map(|(single, when)| self.read(single, when))
    }

    fn integer(&mut self, depth: usize) -> Term {
        let number = self.random.i64(-2..4);
        // A variable may not be compared with a bare number outside its range.
        let constant = Term(Expr::from(number) + 0, Rc::new(move |_| number));
        if depth == 0 {
            let is_variable = self.random.u8(..4) > 0;
            return self
                .variable(|it| matches!(it, Type::Int(_)))
                .filter(|_| is_variable)
                .unwrap_or(constant);
        }
        let [Term(a, f), Term(b, g)] =
            [depth - 1, self.random.usize(..depth)].map(|it| self.integer(it));
        let divisor = self.random.i64(1..4);
        match self.random.u8(..7) {
            0 => Term(a + b, Rc::new(move |s| f(s) + g(s))),
            1 => Term(b - a, Rc::new(move |s| g(s) - f(s))),
            2 => Term(a * b, Rc::new(move |s| f(s) * g(s))),
            3 => Term(-a, Rc::new(move |s| -f(s))),
            4 => Term(a / divisor, Rc::new(move |s| f(s) / divisor)),
            5 => Term(a % divisor, Rc::new(move |s| f(s).rem_euclid(divisor))),
            _ => Term(number - a, Rc::new(move |s| number - f(s))),
        }
    }

    fn atom(&mut self) -> Term {
        let colour = self.random.usize(..3);
        let array = self.singles[..self.scope[0]].iter().position(|it| it.2.is_some());
        let special = match (self.random.u8(..5), array) {
            (0, Some(first)) => {
                let (Term(index, f), array) =
                    (self.integer(0), self.singles[first].2.clone().unwrap());
                Some(Term(
                    array.at(index % 2),
                    Rc::new(move |s| s[0][first + f(s).rem_euclid(2) as usize]),
                ))
            }
            (1, _) => self.variable(|it| matches!(it, Type::Enum(_))).map(|Term(a, f)| {
                Term(
                    a.is_in(COLOURS[colour..].iter().copied()),
                    Rc::new(move |s| (f(s) >= colour as i64).into()),
                )
            }),
            (0 | 2, _) => self.variable(|it| *it == Type::Bool),
            _ => None,
        };
        special.unwrap_or_else(|| {
            let [Term(a, f), Term(b, g)] = [self.random.usize(..3), 0].map(|it| self.integer(it));
            let (expr, holds): (_, fn(&i64, &i64) -> bool) = match self.random.u8(..6) {
                0 => (a.eq(b), i64::eq),
                1 => (a.ne(b), i64::ne),
                2 => (a.lt(b), i64::lt),
                3 => (a.le(b), i64::le),
                4 => (a.gt(b), i64::gt),
                _ => (a.ge(b), i64::ge),
            };
            Term(expr, Rc::new(move |s| holds(&f(s), &g(s)).into()))
        })
    }

    fn formula(&mut self, depth: usize) -> Term {
        if depth == 0 {
            return self.atom();
        }
        let mut depths = [depth - 1, self.random.usize(..depth), 0];
        self.random.shuffle(&mut depths[..2]);
        let [Term(a, f), Term(b, g), Term(c, h)] = depths.map(|it| self.formula(it));
        match self.random.u8(..10) {
            0 => Term(!a, Rc::new(move |s| 1 - f(s))),
            1 => Term(a & b, Rc::new(move |s| f(s) & g(s))),
            2 => Term(a ^ b, Rc::new(move |s| f(s) ^ g(s))),
            3 => Term(a.iff(b), Rc::new(move |s| 1 - (f(s) ^ g(s)))),
            4 => Term(a.ne(b), Rc::new(move |s| f(s) ^ g(s))),
            5 => Term(
                Expr::exactly_one([a, b, c]),
                Rc::new(move |s| (f(s) + g(s) + h(s) == 1).into()),
            ),
            6 | 7 => Term(a.implies(b), Rc::new(move |s| (1 - f(s)) | g(s))),
            _ => Term(a | b, Rc::new(move |s| f(s) | g(s))),
        }
    }

    fn formulas(&mut self, most: usize, scope: [usize; 2]) -> Vec<Term> {
        self.scope = scope;
        (0..self.random.usize(..=most)).map(|_| self.formula(2)).collect()
    }
}

/// Each list is for the environment, and for the system.
struct Game {
    builder: SpecBuilder,
    moves: [Vec<Vec<i64>>; 2],
    initial: [Vec<Term>; 2],
    safety: [Vec<Term>; 2],
    goals: [Vec<Term>; 2],
}

fn random_game(seed: u64) -> Game {
    let mut dice =
        Dice { random: Rng::with_seed(seed), singles: Vec::new(), inputs: 0, scope: [0; 2] };
    let mut builder = SpecBuilder::new("a random game");
    // Most of them are keywords.
    for (number, name) in ["in", "alw", "F", "größe"].into_iter().enumerate() {
        let least = dice.random.i64(-3..3);
        let kinds =
            [Type::Bool, Type::Int(least..=least + 2), Type::names(COLOURS), Type::Bool.array(2)];
        let kind = kinds[if number % 2 == 0 { 1 } else { dice.random.usize(..4) }].clone();
        let variable = if number < 2 {
            builder.input(name, kind.clone())
        } else {
            builder.output(name, kind.clone())
        };
        dice.singles.extend(match kind {
            Type::Array(..) => vec![
                (variable.at(0), Type::Bool, Some(Expr::from(&variable))),
                (variable.at(1), Type::Bool, None),
            ],
            _ => vec![(variable.into(), kind, None)],
        });
        dice.inputs = if number < 2 { dice.singles.len() } else { dice.inputs };
    }
    let (all, inputs) = (dice.singles.len(), dice.inputs);
    let values = |(_, kind, _): &(_, Type, _)| match kind {
        Type::Int(range) => range.clone(),
        _ => 0..=if *kind == Type::Bool { 1 } else { 2 },
    };
    let moves = <[_; 2]>::from(dice.singles.split_at(inputs))
        .map(|side| side.iter().map(values).multi_cartesian_product().collect());
    let initial = [inputs, all].map(|own| dice.formulas(1, [own, 0]));
    let safety = [(1, inputs), (2, all)].map(|(most, own)| dice.formulas(most, [all, own]));
    let goals = [1, 2].map(|most| dice.formulas(most, [all, 0]));
    // Without a `next`, a rule would be an invariant.
    let any_step = dice.read(0, 1).0.ge(-9);
    for side in 0..2 {
        let rules = itertools::chain!(
            initial[side].iter().map(|it| it.0.clone()),
            safety[side].iter().map(|it| (&it.0 & &any_step).always()),
            goals[side].iter().map(|it| it.0.infinitely_often()),
        );
        let rules = if dice.random.bool() { vec![Expr::all(rules)] } else { rules.collect() };
        for (number, rule) in rules.into_iter().enumerate() {
            let name = format!("{number}: a rule");
            _ = if side == 0 { builder.assume(name, rule) } else { builder.guarantee(name, rule) };
        }
    }
    Game { builder, moves, initial, safety, goals }
}

fn fixpoint(mut set: Vec<bool>, step: impl Fn(&[bool]) -> Vec<bool>) -> Vec<bool> {
    loop {
        match step(&set) {
            next if next == set => return set,
            next => set = next,
        }
    }
}

/// The textbook's fixpoint for GR(1), on a list of all states.
fn is_realizable(Game { moves, initial, safety, goals, .. }: &Game) -> bool {
    let states = iproduct!(&moves[0], &moves[1]).map(|(a, b)| [&a[..], b].concat()).collect_vec();
    let hold = |rules: &[Term], step: Step| rules.iter().all(|rule| rule.1(step) == 1);
    // For each legal input, the states that a legal answer leads to.
    let choices = |rules: &[Vec<Term>; 2], from: Option<&[i64]>| {
        let step = |to: usize| [from.unwrap_or(&states[to]), &states[to]];
        let firsts =
            (0..states.len()).step_by(moves[1].len()).filter(|&to| hold(&rules[0], step(to)));
        let answers = |first| {
            (first..first + moves[1].len()).filter(|&to| hold(&rules[1], step(to))).collect_vec()
        };
        firsts.map(answers).collect_vec()
    };
    let forces = |choices: &[Vec<usize>], set: &[bool]| {
        choices.iter().all(|it| it.iter().any(|&to| set[to]))
    };
    let later = states.iter().map(|state| choices(safety, Some(state))).collect_vec();
    let [assumed, guaranteed] = goals.each_ref().map(|goals| {
        let sets =
            goals.iter().map(|goal| states.iter().map(|it| goal.1([it, it]) == 1).collect_vec());
        sets.chain([vec![true; states.len()]]).collect_vec()
    });
    let (everywhere, numbers) = (vec![true; states.len()], 0..states.len());
    let won = fixpoint(everywhere.clone(), |z| {
        let reach = |goal: &Vec<bool>| {
            fixpoint(vec![false; states.len()], |y| {
                let wait = |assumption: &Vec<bool>| {
                    fixpoint(everywhere.clone(), |x| {
                        let is_good = |s: usize| {
                            (goal[s] && forces(&later[s], z))
                                || forces(&later[s], y)
                                || (!assumption[s] && forces(&later[s], x))
                        };
                        numbers.clone().map(is_good).collect()
                    })
                };
                let sets = assumed.iter().map(wait).collect_vec();
                numbers.clone().map(|s| sets.iter().any(|set| set[s])).collect()
            })
        };
        let sets = guaranteed.iter().map(reach).collect_vec();
        numbers.clone().map(|s| sets.iter().all(|set| set[s])).collect()
    });
    forces(&choices(initial, None), &won)
}

fn verdict(spec: &Spec, engine: Engine) -> bool {
    sepgrk::solve(spec, &Options::new().engine(engine)).unwrap().is_realizable()
}

#[test]
fn a_random_typed_game_has_the_verdict_of_its_text_and_of_plain_rust() {
    static REALIZABLE: AtomicUsize = AtomicUsize::new(0);
    fn agrees(seed: u64) {
        let game = random_game(seed);
        let (text, wanted) = (game.builder.to_string(), is_realizable(&game));
        let built = game.builder.build().unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(verdict(&built, Engine::Auto), wanted, "{text}");
        assert_eq!(verdict(&text.parse().unwrap(), Engine::Product), wanted, "{text}");
        REALIZABLE.fetch_add(wanted.into(), Relaxed);
    }
    property(500, 1000, agrees as fn(u64));
    assert!((125..375).contains(&REALIZABLE.load(Relaxed)), "{REALIZABLE:?}");
}

/// A formula, and the same in LTL with all its parentheses.
fn temporal(random: &mut Rng, atoms: &[sepgrk::Variable], depth: usize) -> (Expr, String) {
    if depth == 0 {
        let atom = random.choice(atoms).unwrap();
        return (atom.into(), atom.to_string());
    }
    let mut depths = [depth - 1, random.usize(..depth)];
    random.shuffle(&mut depths);
    let [(a, left), (b, right)] = depths.map(|it| temporal(random, atoms, it));
    let unary = [
        ("!", !&a),
        ("F", a.eventually()),
        ("G", a.always()),
        ("G F", a.infinitely_often()),
        ("F G", a.eventually_always()),
    ];
    let binary = [
        ("&", &a & &b),
        ("|", &a | &b),
        ("->", a.implies(&b)),
        ("<->", a.iff(&b)),
        ("U", a.until(&b)),
        ("W", a.weak_until(&b)),
        ("R", a.release(&b)),
    ];
    let unary = unary.map(|(op, expr)| (expr, format!("({op} {left})")));
    let binary = binary.map(|(op, expr)| (expr, format!("({left} {op} {right})")));
    random.choice([&unary[..], &binary].concat()).unwrap()
}

#[test]
fn temporal_operators_mean_what_they_do_in_ltl() {
    fn agrees(seed: u64) {
        let mut builder = SpecBuilder::new("Temporal");
        let atoms = [
            builder.input("a", Type::Bool),
            builder.input("b", Type::Bool),
            builder.output("c", Type::Bool),
        ];
        let (expr, text) = temporal(&mut Rng::with_seed(seed), &atoms, 3);
        let built = builder
            .guarantee("only", expr)
            .build()
            .unwrap_or_else(|error| panic!("{error}\n{builder}"));
        let formula =
            Spec::parse_ltl(&Source::new("formula", text), Some(&["a", "b"]), Some(&["c"]));
        assert_eq!(
            verdict(&built, Engine::Auto),
            verdict(&formula.unwrap(), Engine::Auto),
            "{builder}"
        );
    }
    property(500, 1000, agrees as fn(u64));
}
