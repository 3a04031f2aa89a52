//! A controller in typed Python 3.9.

use super::interface::{Field, Interface, Kind, Naming};
use super::names::camel_case;
use super::routine::{Instructions, Operators, Statements};
use super::{Program, lines};
use crate::circuit::Circuit;
use crate::escape::python_string;
use itertools::chain;
use sepgrk_oracle::Player;

const NAMING: Naming = Naming {
    // The keywords, the types of fields, and what an `Enum` has already.
    reserved: "False None True and as assert async await break class continue def del elif else \
        except finally for from global if import in is lambda nonlocal not or pass raise return try \
        while with yield bool int self mro name value",
    type_name: |_, signal| format!("{}Value", camel_case(signal)),
    member_name: |_, value| value.to_owned(),
    field_name: str::to_owned,
    has_global_members: false,
};

const OPERATORS: Operators = Operators { constants: ["False", "True"], not: "not ", and: " and " };

pub(crate) fn python(program: &Program) -> String {
    let interface = &Interface::of(program, &NAMING);
    let (logic, checker) = (program.logic, &program.checker);
    let enumerations = interface.enumerations.iter().map(|enumeration| {
        let members = enumeration.members.iter().enumerate();
        let members = lines(4, members.map(|(number, member)| format!("{member} = {number}")));
        format!("class {}(Enum):\n{members}\n", enumeration.name)
    });
    let enumerations = lines(0, enumerations);
    let import = if enumerations.is_empty() { "" } else { "from enum import Enum\n" };
    let [inputs, outputs] = [&interface.inputs, &interface.outputs].map(|f| members(interface, f));
    let assumptions = interface.assumptions.iter();
    let assumptions =
        lines(4, assumptions.map(|(line, text)| format!("({line}, {}),", python_string(text))));
    let range_checks = interface.ranged_inputs().flat_map(|(number, field)| {
        let test = match field.kind {
            Kind::Integer { min, max } => format!("{min} <= inputs.{} <= {max}", field.name),
            kind => format!("isinstance(inputs.{}, {})", field.name, type_name(interface, kind)),
        };
        [format!("if not {test}:"), format!("    raise BrokenAssumption(*_ASSUMPTIONS[{number}])")]
    });
    let (range_checks, first_rule) = (lines(8, range_checks), interface.ranged_inputs().count());
    let encode = lines(8, interface.inputs.iter().flat_map(encode));
    let decode = lines(8, interface.outputs.iter().map(|field| decode(interface, field)));
    let (latches, history) = (logic.aig.latches.len(), checker.aig.latches.len());
    let routines =
        [("logic", logic), ("check", checker)].map(|(name, c)| routine(program, name, c));
    let (title, routines) = (program.title(), routines.join("\n\n"));
    let announce = match program.player {
        Player::System => String::new(),
        Player::Environment => format!(
            "\n    def next_move(self) -> Output:\n        \
             \"\"\"The environment moves first. This is its move in the coming step.\"\"\"\n        \
             return _decode(_logic(self._latch, [False] * {})[0])\n",
            logic.aig.input_count
        ),
    };
    let notes = program.style.notes("");
    let notes = if notes.is_empty() { notes } else { format!("\n{notes}\n") };
    format!(
        r#""""{title}, written by sepgrk.{notes}"""

from dataclasses import dataclass
{import}

{enumerations}@dataclass(frozen=True)
class Input:
    """What the controller reads in one step."""
{inputs}

@dataclass(frozen=True)
class Output:
    """What it answers."""
{outputs}

class BrokenAssumption(ValueError):
    """An input has broken a rule of the spec, or a range, whose line is 0."""

    def __init__(self, line: int, text: str) -> None:
        super().__init__(f"the input breaks `{{text}}`")
        self.line = line
        self.text = text


class Controller:
    """The controller, in some state."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        """Goes back to the start."""
        self._latch = [False] * {latches}
        self._history = [False] * {history}

    def step(self, inputs: Input) -> Output:
        """Answers an input, or raises BrokenAssumption and stays as it was."""
{range_checks}        seen = _encode(inputs)
        own, latch = _logic(self._latch, seen)
        broken, history = _check(self._history, seen + own)
        if any(broken):
            raise BrokenAssumption(*_ASSUMPTIONS[{first_rule} + broken.index(True)])
        self._latch, self._history = latch, history
        return _decode(own)

    def step_unchecked(self, inputs: Input) -> Output:
        """The same without the check. Use only one of the two between resets."""
        own, self._latch = _logic(self._latch, _encode(inputs))
        return _decode(own)
{announce}

_ASSUMPTIONS: list[tuple[int, str]] = [
{assumptions}]


def _encode(inputs: Input) -> list[bool]:
    return [
{encode}    ]


def _number(bits: list[bool]) -> int:
    return sum(bit << place for place, bit in enumerate(bits))


def _decode(bit: list[bool]) -> Output:
    return Output(
{decode}    )


{routines}"#
    )
}

fn type_name(interface: &Interface, kind: Kind) -> &str {
    match kind {
        Kind::Bool => "bool",
        Kind::Integer { .. } => "int",
        Kind::Enumeration(place) => &interface.enumerations[place].name,
    }
}

fn members(interface: &Interface, fields: &[Field]) -> String {
    let member = |field: &Field| match field.kind {
        Kind::Integer { min, max } => format!("{}: int  # {min}..{max}", field.name),
        kind => format!("{}: {}", field.name, type_name(interface, kind)),
    };
    if fields.is_empty() {
        String::new()
    } else {
        format!("\n{}", lines(4, fields.iter().map(member)))
    }
}

/// ` + 3`, ` - 3` or nothing.
fn plus(number: i128) -> String {
    match number {
        0 => String::new(),
        _ => format!(" {} {}", if number < 0 { '-' } else { '+' }, number.abs()),
    }
}

fn encode(field: &Field) -> impl Iterator<Item = String> {
    let name = &field.name;
    (0..field.bits.len()).map(move |place| match field.kind {
        Kind::Bool => format!("bool(inputs.{name}),"),
        Kind::Integer { min: 0, .. } => format!("bool(inputs.{name} >> {place} & 1),"),
        Kind::Integer { min, .. } => {
            format!("bool((inputs.{name}{}) >> {place} & 1),", plus(-i128::from(min)))
        }
        Kind::Enumeration(_) => format!("bool(inputs.{name}.value >> {place} & 1),"),
    })
}

fn decode(interface: &Interface, field: &Field) -> String {
    let (name, first) = (&field.name, field.bits.first().copied().unwrap_or(0));
    let number = format!("_number(bit[{first}:{}])", first + field.bits.len());
    match field.kind {
        Kind::Bool => format!("{name}=bit[{first}],"),
        Kind::Integer { min, .. } => format!("{name}={number}{},", plus(min.into())),
        Kind::Enumeration(place) => {
            let enumeration = &interface.enumerations[place];
            format!("{name}={}({number} % {}),", enumeration.name, enumeration.members.len())
        }
    }
}

fn routine(program: &Program, name: &str, circuit: &Circuit) -> String {
    let head = format!(
        "def _{name}(latch: list[bool], bit: list[bool]) -> tuple[list[bool], list[bool]]:\n"
    );
    if circuit.aig.and_gates.len() <= program.straight_line_gates {
        let Statements { locals, outputs, next } = Statements::of(circuit, &OPERATORS);
        let body = chain(
            locals.into_iter().map(|(name, value)| format!("{name} = {value}")),
            [format!("return [{}], [{}]", outputs.join(", "), next.join(", "))],
        );
        return head + &lines(4, body);
    }
    let instructions = Instructions::of(circuit);
    let (code, table) = (lines(4, instructions.lines("")), name.to_ascii_uppercase());
    let (free, roots) =
        (instructions.wires - circuit.first_gate(), 3 * circuit.aig.and_gates.len());
    let outputs = circuit.aig.outputs.len();
    format!(
        r#"# For each gate a wire and two operands; then an operand for each result and each latch.
# An operand is twice a wire, plus 1 if it is negated.
_{table}_TEXT = """
{code}"""
_{table} = [int(word) for word in _{table}_TEXT.split()]


{head}    wire = [False, *bit, *latch] + [False] * {free}
    for at in range(0, {roots}, 3):
        gate, a, b = _{table}[at : at + 3]
        wire[gate] = wire[a // 2] != a % 2 and wire[b // 2] != b % 2
    roots = [wire[a // 2] != a % 2 for a in _{table}[{roots}:]]
    return roots[:{outputs}], roots[{outputs}:]
"#
    )
}
