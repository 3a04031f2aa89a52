//! Formulas in prefix form, with the buffers `$` and `?`.

use crate::error::Result;
use crate::flat::{Flat, Section};
use crate::game::builder::{Formula, Formulas};
use crate::model::value::{Typed, Value};
use crate::syntax::lexer::is_blank;
use crate::syntax::span::Span;

/// An operator that waits for an operand. They are kept on a list, since generated files nest as
/// deeply as they are long.
enum Waiting {
    Not,
    Gate(fn(&mut Formulas, Formula, Formula) -> Formula, Option<Formula>),
    /// The last of the open buffers, with its size.
    Buffer(usize),
}

fn words<'a>(line: Span<'a>) -> impl DoubleEndedIterator<Item = Span<'a>> {
    line.text().split(is_blank).filter(|word| !word.is_empty()).map(move |word| line.of(word))
}

/// Whether a line of a structured file is in prefix form.
pub(super) fn is_prefix(flat: &Flat, line: Span) -> bool {
    let is_boolean = |name: &str| matches!(flat.names.get(name), Some((Value::Bool(_), _)));
    let operands = words(line).rev().try_fold(0, |operands, word| match word.text() {
        "&" | "|" | "^" => (operands > 1).then(|| operands - 1),
        "!" => Some(operands),
        "0" | "1" => Some(operands + 1),
        name => is_boolean(name.strip_suffix('\'').unwrap_or(name)).then_some(operands + 1),
    });
    // No infix line starts with a binary operator, so a slip in such a line is told as one.
    operands == Some(1)
        || line.text().starts_with(['&', '|', '^'])
        || words(line).any(|word| word.text() == "$")
}

pub(super) fn read(flat: &mut Flat, section: Section, line: Span) -> Result<Formula> {
    let (mut words, mut waiting) = (words(line), Vec::new());
    let mut buffers = Vec::<Vec<Formula>>::new();
    loop {
        let ends = |wanted| line.end().error(format!("expected {wanted}, but the line ends"));
        let word = words.next().ok_or_else(|| ends("an operand"))?;
        let mut number = || {
            let digits = words.next().ok_or_else(|| ends("a number"))?;
            let wrong = |_| digits.error(format!("expected a number, found {}", digits.quoted()));
            digits.text().parse::<usize>().map_err(wrong)
        };
        let operator = match word.text() {
            "!" => Some(Waiting::Not),
            "&" => Some(Waiting::Gate(Formulas::and, None)),
            "|" => Some(Waiting::Gate(Formulas::or, None)),
            "^" => Some(Waiting::Gate(Formulas::xor, None)),
            "$" => match number()? {
                0 => return Err(word.error("a buffer needs at least one element")),
                size => {
                    buffers.push(Vec::new());
                    Some(Waiting::Buffer(size))
                }
            },
            _ => None,
        };
        if let Some(operator) = operator {
            waiting.push(operator);
            continue;
        }
        let operand = match word.text() {
            "0" => Formula::FALSE,
            "1" => Formula::TRUE,
            "?" => {
                let place = number()?;
                let stored = buffers.last().and_then(|buffer| buffer.get(place));
                *stored
                    .ok_or_else(|| word.error(format!("no buffer holds an element {place} here")))?
            }
            _ => Typed { value: flat.variable(section, word, false)?, span: word }.boolean()?,
        };
        if let Some(formula) = supply(operand, &mut waiting, &mut buffers, &mut flat.model.logic) {
            let Some(stray) = words.next() else { return Ok(formula) };
            return Err(stray.error(format!("the formula has ended before {}", stray.quoted())));
        }
    }
}

/// Hands an operand to the operators that wait. Gives the whole formula if that completes it.
fn supply(
    mut operand: Formula,
    waiting: &mut Vec<Waiting>,
    buffers: &mut Vec<Vec<Formula>>,
    gates: &mut Formulas,
) -> Option<Formula> {
    while let Some(operator) = waiting.last_mut() {
        match operator {
            Waiting::Not => operand = !operand,
            Waiting::Gate(join, Some(first)) => operand = join(gates, *first, operand),
            Waiting::Gate(_, first) => {
                *first = Some(operand);
                return None;
            }
            Waiting::Buffer(size) => {
                let buffer = buffers.last_mut()?;
                buffer.push(operand);
                buffers.pop_if(|buffer| buffer.len() == *size)?;
            }
        }
        waiting.pop();
    }
    Some(operand)
}
