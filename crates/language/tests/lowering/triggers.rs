use super::*;

const LENGTH: usize = 8;

/// For each start and end, whether that stretch of the word matches.
type Matches = Vec<Vec<bool>>;

fn table(matches: impl Fn(usize, usize) -> bool) -> Matches {
    (0..=LENGTH)
        .map(|from| (0..=LENGTH).map(|to| from <= to && matches(from, to)).collect())
        .collect()
}

fn then(a: &Matches, b: &Matches) -> Matches {
    table(|from, to| (from..=to).any(|middle| a[from][middle] && b[middle][to]))
}

fn repeated(inner: &Matches, min: usize, max: usize) -> Matches {
    let powers =
        std::iter::successors(Some(table(|from, to| from == to)), |power| Some(then(power, inner)));
    let powers = powers.take(max + 1).skip(min).collect_vec();
    table(|from, to| powers.iter().any(|power| power[from][to]))
}

fn regexp(word: &[Vec<bool>], depth: u32, random: &mut Rng) -> (String, Matches) {
    if depth == 0 {
        let step =
            |holds: fn(&[bool]) -> bool| table(|from, to| to == from + 1 && holds(&word[from]));
        return match random.u8(..9) {
            0 => ("()".into(), table(|from, to| from == to)),
            1 | 2 => ("[true]".into(), step(|_| true)),
            3 | 4 => ("[a]".into(), step(|input| input[0])),
            5 | 6 => ("[!a]".into(), step(|input| !input[0])),
            _ => ("[a | b]".into(), step(|input| input[0] || input[1])),
        };
    }
    let [(p, x), (q, y)] = [(); 2].map(|()| regexp(word, random.u32(..depth), random));
    match random.u8(..11) {
        0 => (format!("({p} | {q})"), table(|from, to| x[from][to] || y[from][to])),
        1 => (format!("({p} & {q})"), table(|from, to| x[from][to] && y[from][to])),
        2 => (format!("(~{p})"), table(|from, to| !x[from][to])),
        3 => (format!("({p}*)"), repeated(&x, 0, LENGTH)),
        4 => (format!("({p}+)"), repeated(&x, 1, LENGTH)),
        5 => (format!("({p}{{1,3}})"), repeated(&x, 1, 3)),
        6 => (format!("({p}{{2}}{q}?)"), then(&repeated(&x, 2, 2), &repeated(&y, 0, 1))),
        7 => (format!("([true]*{p})"), then(&table(|_, _| true), &x)),
        _ => (format!("({p}{q})"), then(&x, &y)),
    }
}

#[test]
fn a_trigger_is_met_whenever_it_awaits_no_effect() {
    for_seeds(400, |random| {
        let word = random_word(LENGTH, 2, random);
        let [(cause, causes), (effect, effects)] = [(); 2].map(|()| regexp(&word, 3, random));
        let text = format!("spec s env boolean a; env boolean b; gar trig {cause} |=> {effect};");
        let game = read(Language::Spectra, &text, random);
        // An effect is owed after the steps from the end of a cause, up to the end of that effect.
        let (mut wanted, mut start) = (vec![true; LENGTH], 0);
        while let Some(caused) = (start..LENGTH).find(|&to| causes[start][to] && !effects[0][0]) {
            let done = (caused..LENGTH).find(|&to| effects[caused][to]).unwrap_or(LENGTH);
            wanted[caused.max(start + 1)..done].fill(false);
            start = done;
        }
        let condition = &game.condition;
        let is_met =
            |pair: &Pair| condition.holds(|atom| holds(&condition.atoms[atom], pair, pair));
        assert_eq!(
            play(&game, &word).iter().map(is_met).collect_vec(),
            wanted,
            "{text} on {word:?}"
        );
    });
}
