//! The paper's three families of benchmarks, at any size.

use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::game::{MAX_VARIABLES, cube_text};
use crate::state::{State, bits_for};
use itertools::Itertools;
use std::fmt::{self, Display, Formatter};

/// A benchmark game. It prints as a `.sgrk` file in the strict grammar, piece by piece.
///
/// ```
/// let spec: sepgrk::Spec = sepgrk::Family::cleaning(3)?.to_string().parse()?;
/// assert_eq!(spec.variables(sepgrk::Player::System).len(), 6);
/// # Ok::<(), sepgrk::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Family(Member);

#[derive(Clone, Copy, Debug)]
enum Member {
    Multimode { bits: usize },
    Cleaning { rooms: usize },
    Railway { signals: usize, patience: usize },
}

impl Family {
    /// 2^`bits` modes. The target picks one and stays; the adaptee alternates within a pair.
    ///
    /// # Errors
    /// Unless `bits` is from 1 to 30.
    pub fn multimode(bits: usize) -> Result<Family> {
        Ok(Family(Member::Multimode { bits: up_to(30, bits, "mode bits")? }))
    }

    /// Two robots in a corridor. The second cleans exactly the rooms that the first leaves.
    ///
    /// # Errors
    /// If there are no rooms, or the game would have more than [`MAX_VARIABLES`].
    pub fn cleaning(rooms: usize) -> Result<Family> {
        Ok(Family(Member::Cleaning { rooms: up_to((MAX_VARIABLES - 1) / 4, rooms, "rooms")? }))
    }

    /// Signals, each with a counter that sticks once it has been red for `patience` steps. The
    /// target shows at most one green, and the adaptee a maximal safe set.
    ///
    /// # Errors
    /// If a number is 0, or the game would have more than [`MAX_VARIABLES`].
    pub fn railway(signals: usize, patience: usize) -> Result<Family> {
        let patience = up_to(1 << 20, patience, "red steps")?;
        let signals = up_to(MAX_VARIABLES / 2 / (1 + bits_for(patience + 1)), signals, "signals")?;
        Ok(Family(Member::Railway { signals, patience }))
    }
}

fn up_to(most: usize, number: usize, what: &str) -> Result<usize> {
    match (1..=most).contains(&number) {
        true => Ok(number),
        false => Err(Diagnostic::new(format!(
            "the number of {what} must be from 1 to {most}, not {number}"
        ))
        .into()),
    }
}

impl Display for Family {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut file = Sections { f, separator: "" };
        match self.0 {
            Member::Multimode { bits } => multimode(&mut file, bits),
            Member::Cleaning { rooms } => cleaning(&mut file, rooms),
            Member::Railway { signals, patience } => railway(&mut file, signals, patience),
        }?;
        writeln!(f)
    }
}

struct Sections<'a, 'b> {
    f: &'a mut Formatter<'b>,
    separator: &'static str,
}

impl Sections<'_, '_> {
    fn conjunct(&mut self, formula: impl Display) -> fmt::Result {
        write!(self.f, "{}{formula}", std::mem::replace(&mut self.separator, " &\n"))
    }

    fn implies(&mut self, premise: impl Display, conclusion: impl Display) -> fmt::Result {
        self.conjunct(format_args!("({premise} -> {conclusion})"))
    }

    fn end_section(&mut self) {
        self.separator = " ;\n";
    }
}

fn multimode(file: &mut Sections, bits: usize) -> fmt::Result {
    let names = |stem: &str| (0..bits).map(|bit| format!("{stem}{bit}")).collect_vec();
    let (target, adaptee) = (names("in:t"), names("out:a"));
    let cube =
        |names: &[String], mode, next| cube_text(names, &State::from_number(mode, bits), next);
    let modes = 1 << bits;
    for side in [&target, &adaptee] {
        file.conjunct(cube(side, 0, false))?;
        file.end_section();
    }
    for (side, alternates) in [(&target, 0), (&adaptee, 1)] {
        let choices =
            (alternates..modes).step_by(1 + alternates).map(|mode| cube(side, mode, true));
        file.implies(cube(side, 0, false), format_args!("({})", choices.format(" | ")))?;
        for mode in 1..modes {
            file.implies(cube(side, mode, false), cube(side, mode ^ alternates, true))?;
        }
        file.end_section();
    }
    (0..modes).try_for_each(|mode| {
        let [wanted, given] =
            [&target, &adaptee].map(|side| format!("(GF {})", cube(side, mode, false)));
        file.implies(wanted, given)
    })
}

fn cleaning(file: &mut Sections, rooms: usize) -> fmt::Result {
    const DONE: &str = "\"in:done\"";
    let room = |side: &str, number| format!("\"{side}:room{number}\"");
    let clean = |side: &str, number| format!("\"{side}:clean{number}\"");
    for side in ["in", "out"] {
        file.conjunct(room(side, 0))?;
        (1..rooms).try_for_each(|r| file.conjunct(format_args!("!{}", room(side, r))))?;
        (0..rooms).try_for_each(|r| file.conjunct(format_args!("!{}", clean(side, r))))?;
        if side == "in" {
            file.conjunct(format_args!("!{DONE}"))?;
        }
        file.end_section();
    }
    for side in ["in", "out"] {
        for when in ["", "X "] {
            let here = |r| format!("{when}{}", room(side, r));
            file.conjunct(format_args!("({})", (0..rooms).map(here).format(" | ")))?;
            for (earlier, later) in (0..rooms).tuple_combinations() {
                file.implies(here(later), format_args!("!{}", here(earlier)))?;
            }
        }
        for r in 0..rooms {
            let (here, is_clean) = (room(side, r), clean(side, r));
            let onward = (r..rooms.min(r + 2)).map(|r| format!("X {}", room(side, r)));
            file.implies(&here, format_args!("({})", onward.format(" | ")))?;
            file.implies(
                format_args!("(!{is_clean} & X {is_clean})"),
                format_args!("({here} & X {here})"),
            )?;
            file.implies(&is_clean, format_args!("X {is_clean}"))?;
            for frozen in [here, is_clean].iter().filter(|_| side == "in") {
                file.implies(format_args!("X {DONE}"), format_args!("(X {frozen} <-> {frozen})"))?;
            }
        }
        if side == "in" {
            file.implies(DONE, format_args!("X {DONE}"))?;
        }
        file.end_section();
    }
    for ((first, second), r) in [("!", ""), ("", "!")].into_iter().cartesian_product(0..rooms) {
        let assumptions = format!("(GF {DONE} & GF {first}{})", clean("in", r));
        file.implies(assumptions, format_args!("(GF {second}{})", clean("out", r)))?;
    }
    Ok(())
}

fn railway(file: &mut Sections, signals: usize, patience: usize) -> fmt::Result {
    let bits = bits_for(patience + 1);
    let all = 1..=signals;
    let green = |side: &str, signal| format!("\"{side}:light{signal}\"");
    let count = |side: &str, signal, value: usize, next| {
        let names = (0..bits).map(|bit| format!("{side}:freq{signal}_{bit}")).collect_vec();
        cube_text(&names, &(0..bits).map(|bit| value >> bit & 1 == 1).collect(), next)
    };
    for side in ["in", "out"] {
        for signal in all.clone() {
            file.implies(format_args!("!{}", green(side, signal)), count(side, signal, 1, false))?;
            file.implies(green(side, signal), count(side, signal, 0, false))?;
        }
        file.end_section();
    }
    for side in ["in", "out"] {
        // Rails 1-4, 3-6, 5-8, ... conflict.
        let conflict =
            |a: usize, b: usize| side == "in" || a.div_ceil(2).abs_diff(b.div_ceil(2)) <= 1;
        for (a, b) in all.clone().tuple_combinations().filter(|&(a, b)| conflict(a, b)) {
            file.conjunct(format_args!("(!{} | !{})", green(side, a), green(side, b)))?;
        }
        for signal in all.clone() {
            if side == "out" {
                let nearby = all.clone().filter(|&other| conflict(signal, other));
                file.conjunct(format_args!("({})", nearby.map(|s| green(side, s)).format(" | ")))?;
            }
            let (light, stuck) = (green(side, signal), count(side, signal, patience, false));
            file.implies(&stuck, count(side, signal, patience, true))?;
            file.implies(format_args!("(!{stuck} & X {light})"), count(side, signal, 0, true))?;
            for red_for in 0..patience {
                let stays_red = format!("({} & !X {light})", count(side, signal, red_for, false));
                file.implies(stays_red, count(side, signal, red_for + 1, true))?;
            }
        }
        file.end_section();
    }
    let recurs = |goal: String| format!("(GF {goal})");
    for signal in all.clone() {
        file.implies(recurs(green("in", signal)), recurs(green("out", signal)))?;
    }
    let alive = |side, signal| recurs(format!("!{}", count(side, signal, patience, false)));
    all.into_iter().try_for_each(|signal| file.implies(alive("in", signal), alive("out", signal)))
}
