use super::*;

const INPUTS: &str = "spec s env boolean a; env boolean b; env boolean c;";

/// A past formula, and its value in each step of the word. If it `may_peek`, it looks one step ahead,
/// and its last value means nothing.
fn formula(
    word: &[Vec<bool>],
    depth: u32,
    may_peek: bool,
    random: &mut Rng,
) -> (String, Vec<bool>) {
    let each = |value: &dyn Fn(usize) -> bool| (0..word.len()).map(value).collect_vec();
    if depth == 0 {
        return match random.usize(..10) {
            0 => ("true".into(), each(&|_| true)),
            input => (["a", "b", "c"][input % 3].into(), each(&|t| word[t][input % 3])),
        };
    }
    let kind = random.u8(..if may_peek { 11 } else { 10 });
    let may_peek = kind == 4 || (may_peek && kind != 10);
    let (p, x) = formula(word, depth - 1, may_peek, random);
    let (q, y) = formula(word, random.u32(..depth), may_peek, random);
    let since = |t| (0..=t).any(|start| y[start] && (start + 1..=t).all(|later| x[later]));
    let always = |t| (0..=t).all(|earlier| x[earlier]);
    match kind {
        0 => (format!("!{p}"), each(&|t| !x[t])),
        1 => (format!("({p} & {q})"), each(&|t| x[t] && y[t])),
        2 => (format!("({p} -> {q})"), each(&|t| !x[t] || y[t])),
        3 => (format!("({p} xor {q})"), each(&|t| x[t] != y[t])),
        4 => (format!("PREV({p})"), each(&|t| t > 0 && x[t - 1])),
        5 => (format!("ONCE({p})"), each(&|t| (0..=t).any(|earlier| x[earlier]))),
        6 => (format!("HISTORICALLY({p})"), each(&always)),
        7 | 8 => (format!("({p} SINCE {q})"), each(&since)),
        9 => (format!("({p} TRIGGERED {q})"), each(&|t| always(t) || since(t))),
        _ => (format!("next({p})"), each(&|t| x.get(t + 1) == Some(&true))),
    }
}

#[test]
fn past_operators_agree_with_their_definitions() {
    for_seeds(600, |random| {
        let (word, may_peek) = (random_word(9, 3, random), random.bool());
        let (formula, values) = formula(&word, 3, may_peek, random);
        let rule = if may_peek { "!v; gar G next(v)" } else { "alw v" };
        let text = format!("{INPUTS} sys boolean v; gar {rule} <-> {formula};");
        let game = read(Language::Spectra, &text, random);
        let pairs = play(&game, &word);
        let found = pairs.iter().map(|pair| pair[1].get(0)).skip(may_peek.into()).collect_vec();
        assert_eq!(found, values[..word.len() - usize::from(may_peek)], "{formula} on {word:?}");
        for monitor in game.monitors() {
            let value = |pair: &Pair| pair[1].get(monitor.variable);
            assert_eq!(holds(&monitor.initial, &pairs[0], &pairs[0]), value(&pairs[0]));
            assert!(pairs.iter().tuple_windows().all(|(now, next)| holds(
                &monitor.next,
                now,
                next
            ) == value(next)));
        }
    });
}

/// The stem, and then the loop so often that every formula and monitor here has settled. Also gives
/// the steps of a late round.
fn random_lasso(random: &mut Rng) -> (Vec<Vec<bool>>, std::ops::Range<usize>) {
    let (stem, cycle) =
        (random_word(random.usize(..4), 3, random), random_word(random.usize(1..4), 3, random));
    let late = stem.len() + 5 * cycle.len();
    ([stem, vec![cycle.clone(); 8].concat()].concat(), late..late + cycle.len())
}

fn wins(game: &Game, word: &[Vec<bool>], round: std::ops::Range<usize>) -> bool {
    let (pairs, condition) = (play(game, word), &game.condition);
    assert_eq!(pairs[round.start], pairs[round.end]);
    condition.holds(|atom| {
        pairs[round.clone()].iter().any(|pair| holds(&condition.atoms[atom], pair, pair))
    })
}

#[test]
fn conditions_agree_with_direct_evaluation_on_lassos() {
    for_seeds(200, |random| {
        let (word, round) = random_lasso(random);
        let [(p, x), (q, y), (r, z)] = [(); 3].map(|()| formula(&word, 1, true, random));
        let recurs = |values: &[bool]| values[round.clone()].contains(&true);
        let lasts = |values: &[bool]| !values[round.clone()].contains(&false);
        let (statements, wanted) = match random.u8(..4) {
            0 => (
                format!("asm GF {p}; gar GF {q}; gar alwEv {r};"),
                !recurs(&x) || (recurs(&y) && recurs(&z)),
            ),
            1 => {
                (format!("gar GF {p} -> GF {q} | FG {r};"), !recurs(&x) || recurs(&y) || lasts(&z))
            }
            2 => (
                format!("asm FG {p}; gar !(GF {q}) <-> GF {r};"),
                !lasts(&x) || recurs(&y) != recurs(&z),
            ),
            _ => (format!("gar FG {p} & {q} | (GF {r});"), (lasts(&x) && lasts(&y)) || recurs(&z)),
        };
        let game = read(Language::Spectra, &format!("{INPUTS} {statements}"), random);
        assert_eq!(wins(&game, &word, round), wanted, "{statements} on {word:?}");
    });
}

#[test]
fn patterns_agree_with_direct_evaluation_on_lassos() {
    const PATTERNS: &str = "
        pattern answers(ask, reply) {
            var boolean open; ini !open; G next(open) = ((open | ask) & !reply); GF !open;
        }
        pattern until(stay, goal) {
            var {WAIT, MET, FAILED} state;
            state = WAIT;
            G state = WAIT -> (goal & next(state = MET)) | (!goal & stay & next(state = WAIT))
                | (!goal & !stay & next(state = FAILED));
            G state != WAIT -> next(state) = state;
            GF state = MET;
        }";
    for_seeds(150, |random| {
        let (word, round) = random_lasso(random);
        let [(p, x), (q, y), (r, z)] = [1, 0, 1].map(|depth| formula(&word, depth, false, random));
        let answers = (0..round.end).all(|t| !x[t] || y[t..].contains(&true));
        let until = (0..round.end).any(|t| z[t] && !y[..t].contains(&false));
        let (first, wanted) =
            if random.bool() { ("asm", !answers || until) } else { ("gar", answers && until) };
        let statements = format!("{first} answers({p}, {q}); gar until({q}, {r});");
        let game = read(Language::Spectra, &format!("{INPUTS} {PATTERNS} {statements}"), random);
        assert_eq!(wins(&game, &word, round), wanted, "{statements} on {word:?}");
    });
}

#[test]
fn a_monitor_holds_what_its_rules_say() {
    for_seeds(100, |random| {
        let word = random_word(10, 3, random);
        let (test, values) = formula(&word, 1, true, random);
        let text = format!(
            "{INPUTS} gar GF run = 0; monitor Int(0..4) run {{
                run = 0; G {test} -> next(run) = (run + 1) % 5; G !{test} -> next(run) = 0; }}"
        );
        let game = read(Language::Spectra, &text, random);
        let found = play(&game, &word)
            .into_iter()
            .map(|pair| signal(&game, System, "run").number(&pair[1]));
        let wanted = (0..word.len())
            .map(|t| values[..t].iter().rev().take_while(|&&holds| holds).count() % 5);
        assert_eq!(found.collect_vec(), wanted.collect_vec(), "{test} on {word:?}");
    });
}

#[test]
fn a_counter_counts() {
    for_seeds(500, |random| {
        let (min, size) = (random.i64(-2..3), random.i64(1..6));
        let (max, first) = (min + size - 1, min + random.i64(0..size));
        let [over, under] = [(); 2].map(|()| random.choice(["keep", "modulo", "false"]).unwrap());
        let text = format!(
            "{INPUTS} gar GF n = {min}; counter n ({min}..{max}) {{
                n = {first}; inc: a; dec: b; reset: c; overflow: {over}; underflow: {under}; }}"
        );
        let word =
            (0..12).map(|_| [3, 4, 9].map(|odds| random.u8(..odds) == 0).to_vec()).collect_vec();
        let past = |way, end, other_end| {
            (way != "false").then_some(if way == "keep" { end } else { other_end })
        };
        let mut wanted = vec![first];
        for input in &word[..word.len() - 1] {
            let now = wanted[wanted.len() - 1];
            let up = if now == max { past(over, max, min) } else { Some(now + 1) };
            let down = if now == min { past(under, min, max) } else { Some(now - 1) };
            let asked = [up, down, Some(min)].into_iter().zip(input).filter(|(_, is_on)| **is_on);
            match asked.map(|(value, _)| value).dedup().collect_vec()[..] {
                [] => wanted.push(now),
                [Some(value)] => wanted.push(value),
                _ => break,
            }
        }
        let game = read(Language::Spectra, &text, random);
        let found = play(&game, &word)
            .into_iter()
            .map(|pair| min + signal(&game, System, "n").number(&pair[1]) as i64);
        assert_eq!(found.collect_vec(), wanted, "{text} on {word:?}");
    });
}

#[test]
fn only_a_value_that_must_be_remembered_takes_a_bit() {
    let cases = [
        ("gar alw a -> PREV(b);", 0),
        ("gar G a -> PREV(b); gar G c -> PREV(b);", 1),
        ("gar G ONCE(a) | HISTORICALLY(!a) -> ONCE(ONCE(a));", 1),
        ("gar GF a & next(b);", 1),
        ("gar ONCE(a);", 0),
    ];
    for (statements, bits) in cases {
        let game =
            read(Language::Spectra, &format!("{INPUTS} {statements}"), &mut Rng::with_seed(0));
        assert_eq!(game.width(System), bits, "{statements}");
    }
}
