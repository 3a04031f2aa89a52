//! Makes one small random change in a controller that we wrote. It stays well formed, and may or
//! may not still win. Or makes one in its certificate.

use fastrand::Rng;
use itertools::{Itertools, chain};
use sepgrk_verify::{Argument, Certificate};

/// `None` if the controller, in ASCII AIGER or in HOA, has nothing to change.
pub(super) fn damaged(text: &str, random: &mut Rng) -> Option<String> {
    let mut lines = text.lines().map(str::to_owned).collect_vec();
    match text.starts_with("aag") {
        true => damage_circuit(&mut lines, random)?,
        false => damage_machine(&mut lines, random)?,
    }
    Some(lines.join("\n") + "\n")
}

/// One of its claims names another set, or the empty one, or that of all.
pub(super) fn false_claim(certificate: &Certificate, random: &mut Rng) -> Certificate {
    let mut copy = certificate.clone();
    let constants = [false, true].map(|value| copy.sets.add_constant(value));
    let argument: Vec<&mut usize> = match &mut copy.argument {
        Argument::Ranked(moves) => {
            chain!([&mut moves.wanted], &mut moves.room, &mut moves.next_memory).collect()
        }
        Argument::Separated(sides) => {
            sides.iter_mut().flat_map(|side| chain([&mut side.inner], &mut side.occurs)).collect()
        }
    };
    let others = [constants[0], constants[1], random.usize(..constants[0])];
    if let Some(claim) = random.choice(chain(argument, &mut copy.invariant).collect_vec()) {
        *claim = others[random.usize(..others.len())];
    }
    copy
}

fn numbers(line: &str) -> Vec<u32> {
    line.split(' ').filter_map(|word| word.parse().ok()).collect()
}

fn damage_circuit(lines: &mut [String], random: &mut Rng) -> Option<()> {
    let &[_, inputs, latches, outputs, gates, ..] = &numbers(&lines[0])[..] else { return None };
    let (first_latch, first_output) = (1 + inputs, 1 + inputs + latches);
    // Gates are many, so each kind of line gets the same chance.
    let kinds = [(first_latch, latches), (first_output, outputs), (first_output + outputs, gates)];
    let (first, count) =
        random.choice(kinds.into_iter().filter(|kind| kind.1 > 0).collect_vec())?;
    let place = first + random.u32(..count);
    let mut words = numbers(&lines[place as usize]);
    if place < first_output && random.u8(..3) == 0 {
        // A latch that names itself starts with either value.
        words = vec![words[0], words[1], if random.bool() { words[0] } else { 1 }];
    } else {
        let operand = if place < first_output { 1 } else { words.len() - 1 };
        let operand = operand - usize::from(operand == 2 && random.bool());
        words[operand] = match random.u8(..4) {
            0 => random.u32(..2),
            1 if latches > 0 => random.u32(2 * first_latch..2 * first_output),
            _ => words[operand] ^ 1,
        };
    }
    lines[place as usize] = words.iter().join(" ");
    Some(())
}

fn damage_machine(lines: &mut Vec<String>, random: &mut Rng) -> Option<()> {
    let header = |name| lines.iter().find_map(|line| line.strip_prefix(name)).map(numbers);
    let (states, propositions) = (*header("States:")?.first()?, *header("AP:")?.first()?);
    let own = header("controllable-AP:")?;
    let is_edge = |line: &String| line.starts_with('[');
    let place = random.choice(lines.iter().positions(is_edge).collect_vec())?;
    let (label, target) = lines[place][1..].rsplit_once("] ")?;
    let (label, target) = (label.to_owned(), target.to_owned());
    let seen = random.choice((0..propositions).filter(|p| !own.contains(p)).collect_vec());
    match (random.u8(..6), seen, random.choice(own)) {
        (0, ..) => drop(lines.remove(place)),
        (1, ..) => lines.insert(place, format!("[{label}] {}", random.u32(..states))),
        (2, Some(seen), _) => {
            lines[place] =
                format!("[({label}) & {}{seen}] {target}", if random.bool() { "!" } else { "" })
        }
        // In the whole state, since the environment's move cannot depend on the edge.
        (3 | 4, _, Some(own)) => {
            let first = lines[..place].iter().rposition(|line| !is_edge(line))? + 1;
            for line in lines[first..].iter_mut().take_while(|line| is_edge(line)) {
                *line = with_negated(line, own)?;
            }
        }
        _ => lines[place] = format!("[{label}] {}", random.u32(..states)),
    }
    Some(())
}

fn with_negated(edge: &str, proposition: u32) -> Option<String> {
    let (label, target) = edge.rsplit_once(']')?;
    let tokens = label.chars().chunk_by(char::is_ascii_digit);
    let tokens = tokens.into_iter().map(|(_, token)| token.collect::<String>());
    let mut negated = tokens
        .map(|token| if token.parse() == Ok(proposition) { format!("!{token}") } else { token });
    Some(format!("{}]{target}", negated.join("").replace("!!", "")))
}
