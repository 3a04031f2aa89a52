use super::*;

const NAMES: [&str; 3] = ["x", "y", "z"];

/// A text, and its value for each assignment.
type Term = (String, Vec<i64>);

struct Variables {
    ranges: [(i64, i64); 3],
    assignments: Vec<Vec<i64>>,
}

impl Variables {
    fn new(random: &mut Rng, minima: std::ops::Range<i64>) -> Self {
        let ranges =
            [(); 3].map(|()| random.i64(minima.clone())).map(|min| (min, min + random.i64(0..7)));
        let assignments =
            ranges.iter().map(|&(min, max)| min..=max).multi_cartesian_product().collect();
        Variables { ranges, assignments }
    }

    fn declared(&self, line: impl Fn(&str, i64, i64) -> String) -> String {
        NAMES.iter().zip(self.ranges).map(|(name, (min, max))| line(name, min, max)).join("\n")
    }

    fn term(&self, text: impl ToString, value: impl Fn(&[i64]) -> i64) -> Term {
        (text.to_string(), self.assignments.iter().map(|values| value(values)).collect())
    }

    fn variable(&self, random: &mut Rng) -> Term {
        let place = random.usize(..3);
        self.term(NAMES[place], |values| values[place])
    }

    fn number(&self, number: i64) -> Term {
        self.term(number, |_| number)
    }

    fn sum(&self, depth: u32, random: &mut Rng) -> Term {
        match random.u8(..if depth == 0 { 2 } else { 4 }) {
            0 => self.variable(random),
            1 => self.number(random.i64(0..12)),
            _ => join(self.sum(depth - 1, random), "+", self.sum(depth - 1, random), |a, b| a + b),
        }
    }

    fn expression(&self, depth: u32, random: &mut Rng) -> Term {
        if depth == 0 {
            return self.sum(0, random);
        }
        let [a, b] = [(); 2].map(|()| self.expression(random.u32(..depth), random));
        let positive = match random.bool() {
            true => self.number(random.i64(1..9)),
            false => join(self.variable(random), "+", self.number(10), |a, b| a + b),
        };
        match random.u8(..7) {
            0 => join(a, "+", b, |a, b| a + b),
            1 => join(a, "-", b, |a, b| a - b),
            2 => join(a, "*", b, |a, b| a * b),
            3 => join(a, "/", positive, |a, b| a / b),
            4 => join(a, "%", positive, i64::rem_euclid),
            5 => (format!("(-{})", a.0), a.1.iter().map(|value| -value).collect()),
            _ => {
                let values =
                    a.1.iter().zip(&self.assignments).map(|(i, all)| all[i.rem_euclid(3) as usize]);
                (format!("all[{} mod 3]", a.0), values.collect())
            }
        }
    }

    /// The system's legal first moves must be just the assignments that make the term true.
    fn check(&self, game: &Game, (text, values): &Term) {
        let pairs = states(game, System).map(|output| [State::default(), output]);
        let legal = pairs.filter(|pair| is_legal(game, System, None, pair)).map(|[_, output]| {
            let value = |(name, (min, _)): (&&str, (i64, i64))| {
                min + signal(game, System, name).number(&output) as i64
            };
            NAMES.iter().zip(self.ranges).map(value).collect_vec()
        });
        let wanted = self.assignments.iter().zip(values).filter(|(_, value)| **value == 1);
        let wanted = wanted.map(|(assignment, _)| assignment.clone()).collect_vec();
        assert_eq!(legal.sorted().collect_vec(), wanted, "{text} over {:?}", self.ranges);
    }
}

fn join(a: Term, operator: &str, b: Term, apply: fn(i64, i64) -> i64) -> Term {
    let values = a.1.iter().zip(&b.1).map(|(&a, &b)| apply(a, b));
    (format!("({} {operator} {})", a.0, b.0), values.collect())
}

fn comparison(a: Term, b: Term, random: &mut Rng) -> Term {
    match random.u8(..6) {
        0 => join(a, "=", b, |a, b| (a == b).into()),
        1 => join(a, "!=", b, |a, b| (a != b).into()),
        2 => join(a, "<", b, |a, b| (a < b).into()),
        3 => join(a, "<=", b, |a, b| (a <= b).into()),
        4 => join(a, ">", b, |a, b| (a > b).into()),
        _ => join(a, ">=", b, |a, b| (a >= b).into()),
    }
}

fn check_spectra(variables: &Variables, term: Term, random: &mut Rng) {
    // A value that the term really takes tests all its bits. The sum hides it from the range check.
    let other = match random.bool() {
        true => variables.number(term.1[random.usize(..term.1.len())]),
        false => variables.expression(2, random),
    };
    let rule = comparison(term, join(other, "+", variables.number(0), |a, b| a + b), random);
    let declared = variables.declared(|name, min, max| format!("sys Int({min}..{max}) {name};"));
    let text = format!("spec s {declared} define all[3] := {{x, y, z}}; gar {};", rule.0);
    variables.check(&read(Language::Spectra, &text, random), &rule);
}

#[test]
fn spectra_computes_as_native_integers_do() {
    for_seeds(1500, |random| {
        let variables = Variables::new(random, -9..9);
        check_spectra(&variables, variables.expression(3, random), random);
    });
}

#[test]
fn functions_of_arrays_compute_as_native_integers_do() {
    for_seeds(400, |random| {
        let variables = Variables::new(random, -9..9);
        let term = match random.u8(..4) {
            0 => variables.term("all.sum", |values| values.iter().sum()),
            1 => variables.term("all.prod", |values| values.iter().product()),
            2 => variables.term("all.min", |values| *values.iter().min().unwrap()),
            _ => variables.term("all.max", |values| *values.iter().max().unwrap()),
        };
        let factor = variables.variable(random);
        let term = if random.bool() { term } else { join(term, "*", factor, |a, b| a * b) };
        check_spectra(&variables, term, random);
    });
}

#[test]
fn sums_of_slugs_never_wrap() {
    for_seeds(400, |random| {
        let variables = Variables::new(random, 0..9);
        let rule = comparison(variables.sum(2, random), variables.sum(2, random), random);
        let declared = variables.declared(|name, min, max| format!("{name}: {min}...{max}"));
        let text = format!("[OUTPUT]\n{declared}\n[SYS_INIT]\n{}", rule.0);
        variables.check(&read(Language::StructuredSlugs, &text, random), &rule);
    });
}

#[test]
fn gr1c_compares_as_native_integers_do() {
    for_seeds(200, |random| {
        let variables = Variables::new(random, 0..1);
        let rule =
            comparison(variables.variable(random), variables.number(random.i64(0..10)), random);
        let declared = variables.declared(|name, min, max| format!("{name} [{min},{max}]"));
        let text = format!("SYS: {declared};\nSYSINIT: {};", rule.0);
        variables.check(&read(Language::Gr1c, &text, random), &rule);
    });
}
