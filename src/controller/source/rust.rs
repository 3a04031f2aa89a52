//! A controller in Rust. It needs only `core`.

use super::interface::{Field, Interface, Kind, Naming};
use super::names::camel_case;
use super::routine::{Instructions, Operators, Statements};
use super::{Program, lines};
use crate::circuit::Circuit;
use itertools::{Itertools, chain};
use sepgrk_oracle::Player;

const NAMING: Naming = Naming {
    reserved: "abstract as async await become box break const continue crate do dyn else enum \
        extern false final fn for gen if impl in let loop macro match mod move mut override priv \
        pub ref return self Self static struct super trait true try type typeof unsafe unsized use \
        virtual where while yield",
    type_name: |_, signal| format!("{}Value", camel_case(signal)),
    member_name: |_, value| value.to_owned(),
    field_name: str::to_owned,
    has_global_members: false,
};

const OPERATORS: Operators = Operators { constants: ["false", "true"], not: "!", and: " & " };

const DERIVE: &str = "#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]";

pub(crate) fn rust(program: &Program) -> String {
    let interface = &Interface::of(program, &NAMING);
    let (logic, checker) = (program.logic, &program.checker);
    let enumerations = interface.enumerations.iter().map(|enumeration| {
        let members = lines(4, enumeration.members.iter().map(|member| format!("{member},")));
        format!(
            "/// An enumeration of the spec.\n{DERIVE}\n\
             #[allow(dead_code, missing_docs, non_camel_case_types, clippy::all)]\n\
             pub enum {} {{\n{members}}}\n",
            enumeration.name
        )
    });
    let enumerations = lines(0, enumerations);
    let [inputs, outputs] = [&interface.inputs, &interface.outputs].map(|f| members(interface, f));
    let broken = |(line, text): &(usize, String)| {
        format!("BrokenAssumption {{ line: {line}, text: {text:?} }}")
    };
    let first_rule = interface.ranged_inputs().count();
    let rules = interface.assumptions[first_rule..].iter();
    let rules = lines(4, rules.map(|rule| format!("{},", broken(rule))));
    let range_checks = interface.ranged_inputs().flat_map(|(number, field)| match field.kind {
        Kind::Integer { min, max } => vec![
            format!("if !({min}..={max}).contains(&input.{}) {{", field.name),
            format!("    return Err({});", broken(&interface.assumptions[number])),
            "}".to_owned(),
        ],
        _ => Vec::new(),
    });
    let range_checks = lines(8, range_checks);
    let encode = lines(8, interface.inputs.iter().flat_map(encode));
    let decode = lines(8, interface.outputs.iter().map(|field| decode(interface, field)));
    let (seen, own, rule_count) =
        (logic.aig.input_count, logic.aig.outputs.len(), program.rules.len());
    let (latches, history, bits) = (logic.aig.latches.len(), checker.aig.latches.len(), seen + own);
    let routines =
        [("logic", logic), ("check", checker)].map(|(name, c)| routine(program, name, c));
    let (title, routines) = (program.title(), routines.join("\n"));
    let announce = match program.player {
        Player::System => String::new(),
        Player::Environment => format!(
            "\n    /// The environment moves first. This is its move in the coming step.\n    \
             pub fn next_move(&self) -> Output {{\n        let mut latch = self.latch;\n        \
             decode(&logic(&mut latch, &[false; {seen}]))\n    }}\n"
        ),
    };
    let notes = program.style.notes("// ");
    format!(
        r#"// {title}, written by sepgrk. It uses only `core`, so it fits a `#![no_std]` crate.{notes}

{enumerations}/// What the controller reads in one step.
{DERIVE}
#[allow(missing_docs, non_snake_case, clippy::all)]
pub struct Input {{
{inputs}}}

/// What it answers.
{DERIVE}
#[allow(missing_docs, non_snake_case, clippy::all)]
pub struct Output {{
{outputs}}}

/// What an input has broken: a rule of the spec, or a range.
{DERIVE}
pub struct BrokenAssumption {{
    /// The rule's line in the spec, or 0 for a range.
    pub line: usize,
    /// What was assumed.
    pub text: &'static str,
}}

impl core::fmt::Display for BrokenAssumption {{
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {{
        write!(f, "the input breaks `{{}}`", self.text)
    }}
}}

impl core::error::Error for BrokenAssumption {{}}

/// The controller, in some state.
{DERIVE}
pub struct Controller {{
    latch: [bool; {latches}],
    /// For checking the inputs.
    history: [bool; {history}],
}}

impl Default for Controller {{
    fn default() -> Self {{
        Self::new()
    }}
}}

#[allow(dead_code)]
impl Controller {{
    /// The controller before its first step.
    pub const fn new() -> Self {{
        Controller {{ latch: [false; {latches}], history: [false; {history}] }}
    }}

    /// Goes back to the start.
    pub fn reset(&mut self) {{
        *self = Self::new();
    }}

    /// Answers an input.
    ///
    /// # Errors
    /// If the input breaks an assumption. The state stays as it was.
    pub fn step(&mut self, input: &Input) -> Result<Output, BrokenAssumption> {{
{range_checks}        let (mut next, seen) = (*self, encode(input));
        let own = logic(&mut next.latch, &seen);
        let mut both = [false; {bits}];
        both[..{seen}].copy_from_slice(&seen);
        both[{seen}..].copy_from_slice(&own);
        if let Some(rule) = check(&mut next.history, &both).iter().position(|&broken| broken) {{
            return Err(RULES[rule]);
        }}
        *self = next;
        Ok(decode(&own))
    }}

    /// The same without the check. Use only one of the two between resets.
    pub fn step_unchecked(&mut self, input: &Input) -> Output {{
        decode(&logic(&mut self.latch, &encode(input)))
    }}
{announce}}}

static RULES: [BrokenAssumption; {rule_count}] = [
{rules}];

#[allow(unused_variables, clippy::all)]
fn encode(input: &Input) -> [bool; {seen}] {{
    [
{encode}    ]
}}

#[allow(unused_variables, clippy::all)]
fn decode(bit: &[bool; {own}]) -> Output {{
    let number = |bits: &[bool]| bits.iter().rev().fold(0u64, |high, &low| 2 * high + u64::from(low));
    Output {{
{decode}    }}
}}

{routines}"#
    )
}

fn type_name(interface: &Interface, kind: Kind) -> &str {
    match kind {
        Kind::Bool => "bool",
        Kind::Integer { min, max } if Kind::is_narrow(min, max) => "i32",
        Kind::Integer { .. } => "i64",
        Kind::Enumeration(place) => &interface.enumerations[place].name,
    }
}

fn members(interface: &Interface, fields: &[Field]) -> String {
    let member = |field: &Field| {
        let range = match field.kind {
            Kind::Integer { min, max } => Some(format!("/// From {min} to {max}.")),
            _ => None,
        };
        chain(range, [format!("pub {}: {},", field.name, type_name(interface, field.kind))])
    };
    lines(4, fields.iter().flat_map(member))
}

fn encode(field: &Field) -> impl Iterator<Item = String> {
    let name = &field.name;
    (0..field.bits.len()).map(move |place| match field.kind {
        Kind::Bool => format!("input.{name},"),
        Kind::Integer { min: 0, .. } => format!("input.{name} >> {place} & 1 == 1,"),
        Kind::Integer { min, .. } => {
            format!("input.{name}.wrapping_sub({min}) >> {place} & 1 == 1,")
        }
        Kind::Enumeration(_) => format!("(input.{name} as u32) >> {place} & 1 == 1,"),
    })
}

fn decode(interface: &Interface, field: &Field) -> String {
    let (name, kind) = (&field.name, type_name(interface, field.kind));
    let first = field.bits.first().copied().unwrap_or(0);
    let number = format!("number(&bit[{first}..{}])", first + field.bits.len());
    match field.kind {
        Kind::Bool => format!("{name}: bit[{first}],"),
        Kind::Integer { min: 0, .. } => format!("{name}: {number} as {kind},"),
        Kind::Integer { min, .. } => format!("{name}: ({number} as {kind}).wrapping_add({min}),"),
        Kind::Enumeration(place) => {
            let members = &interface.enumerations[place].members;
            let values = members.iter().map(|member| format!("{kind}::{member}")).format(", ");
            format!("{name}: [{values}][{number} as usize % {}],", members.len())
        }
    }
}

fn routine(program: &Program, name: &str, circuit: &Circuit) -> String {
    let aig = &circuit.aig;
    let (inputs, latches, outputs) = (aig.input_count, aig.latches.len(), aig.outputs.len());
    let head = format!(
        "#[allow(unused_variables, clippy::all)]\n\
         fn {name}(latch: &mut [bool; {latches}], bit: &[bool; {inputs}]) -> [bool; {outputs}] {{\n"
    );
    if aig.and_gates.len() <= program.straight_line_gates {
        let Statements { locals, outputs, next } = Statements::of(circuit, &OPERATORS);
        let body = chain(
            locals.into_iter().map(|(name, value)| format!("let {name} = {value};")),
            [format!("*latch = [{}];", next.join(", ")), format!("[{}]", outputs.join(", "))],
        );
        return format!("{head}{}}}\n", lines(4, body));
    }
    let instructions = Instructions::of(circuit);
    let (wires, length) = (instructions.wires, instructions.code.len());
    let (code, roots) = (lines(8, instructions.lines(",")), 3 * aig.and_gates.len());
    format!(
        r#"{head}    // For each gate a wire and two operands; then an operand for each result and each latch.
    // An operand is twice a wire, plus 1 if it is negated.
    static CODE: [u32; {length}] = [
{code}    ];
    let read = |wire: &[bool], operand: u32| wire[operand as usize / 2] != (operand & 1 == 1);
    let mut wire = [false; {wires}];
    wire[1..][..{inputs}].copy_from_slice(bit);
    wire[1 + {inputs}..][..{latches}].copy_from_slice(latch);
    let (gates, roots) = CODE.split_at({roots});
    for gate in gates.chunks_exact(3) {{
        wire[gate[0] as usize] = read(&wire, gate[1]) & read(&wire, gate[2]);
    }}
    *latch = core::array::from_fn(|n| read(&wire, roots[{outputs} + n]));
    core::array::from_fn(|n| read(&wire, roots[n]))
}}
"#
    )
}
