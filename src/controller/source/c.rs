//! A controller in C99. It allocates nothing, and needs only the freestanding headers.

use super::interface::{Field, Interface, Kind, Naming};
use super::routine::{Instructions, Operators, Statements};
use super::{Program, lines};
use crate::circuit::Circuit;
use crate::escape::c_string;
use itertools::chain;
use sepgrk_oracle::Player;

const NAMING: Naming = Naming {
    // The keywords of C and C++, and macros of compilers and of the standard headers.
    reserved: "alignas alignof and and_eq asm assert auto bitand bitor bool break case catch char \
        char8_t char16_t char32_t class co_await co_return co_yield compl complex concept const \
        const_cast consteval constexpr constinit continue decltype default delete do double \
        dynamic_cast else enum errno explicit export extern false float for friend goto i386 if \
        imaginary inline int int32_t int64_t linux long math_errhandling mutable namespace new \
        noexcept noreturn not not_eq nullptr operator or or_eq private protected public register \
        reinterpret_cast requires restrict return short signed sizeof static static_assert \
        static_cast stderr stdin stdout struct switch template this thread_local throw true try \
        typedef typeid typename typeof typeof_unqual union unix unsigned using virtual void \
        volatile wchar_t while xor xor_eq BUFSIZ EDOM EILSEQ EOF ERANGE I INFINITY NAN NDEBUG NULL \
        CHAR_BIT CLOCKS_PER_SEC EXIT_FAILURE EXIT_SUCCESS HUGE_VAL L_tmpnam SEEK_CUR SEEK_END \
        SEEK_SET",
    type_name: |prefix, signal| format!("{prefix}_{signal}_value"),
    member_name: |type_name, value| {
        let stem = type_name.strip_suffix("_value").unwrap_or(type_name);
        format!("{stem}_{value}").to_ascii_uppercase()
    },
    // The headers define macros of these forms, and C may add more.
    field_name: |signal| {
        let is_limit = ["_MAX", "_MIN", "_WIDTH"].iter().any(|end| signal.ends_with(end));
        if is_limit { format!("{signal}_") } else { signal.to_owned() }
    },
    has_global_members: true,
};

const OPERATORS: Operators = Operators { constants: ["false", "true"], not: "!", and: " && " };

/// The source, and the header.
pub(crate) fn c(program: &Program) -> [String; 2] {
    let [prefix, capitals] = &program.style.prefix;
    let interface = &Interface::of(program, &NAMING);
    let (logic, checker) = (program.logic, &program.checker);
    let enumerations = interface.enumerations.iter().map(|enumeration| {
        format!("typedef enum {{ {} }} {};\n", enumeration.members.join(", "), enumeration.name)
    });
    let enumerations = lines(0, enumerations);
    let [inputs, outputs] = [&interface.inputs, &interface.outputs].map(|f| members(interface, f));
    let assumptions = interface.assumptions.iter();
    let assumptions =
        lines(4, assumptions.map(|(line, text)| format!("{{{line}, {}}},", c_string(text))));
    let (seen, rules) = (logic.aig.input_count, program.rules.len());
    // C has no empty arrays.
    let [latches, history, bits, flags] =
        [logic.aig.latches.len(), checker.aig.latches.len(), checker.aig.input_count, rules]
            .map(|n| n.max(1));
    let range_checks = interface.ranged_inputs().map(|(number, field)| {
        let ((min, max), name) = (interface.bounds(field), &field.name);
        if !matches!(field.kind, Kind::Integer { .. }) {
            // An enumeration may be unsigned, and then a test for negative values is a warning.
            return format!("if ((unsigned long)input->{name} > {max}u) return {};", number + 1);
        }
        let (min, max) = (literal(min), literal(max));
        format!("if (input->{name} < {min} || input->{name} > {max}) return {};", number + 1)
    });
    let range_checks = lines(4, range_checks);
    let first_rule = interface.ranged_inputs().count() + 1;
    let encode = lines(4, interface.inputs.iter().flat_map(|field| encode(interface, field)));
    let decode = lines(4, interface.outputs.iter().map(|field| decode(interface, field)));
    let routines =
        [("logic", logic), ("check", checker)].map(|(name, c)| routine(program, name, c));
    let (title, notes, routines) =
        (program.title(), program.style.notes("   "), routines.join("\n"));
    let (announce, announce_body) = match program.player {
        Player::System => Default::default(),
        Player::Environment => (
            format!(
                "\n/* The environment moves first. This is its move in the coming step. */\n\
             void {prefix}_move(const {prefix}_state *state, {prefix}_output *output);\n"
            ),
            format!(
                "\nvoid {prefix}_move(const {prefix}_state *state, {prefix}_output *output) {{\n    \
                 {prefix}_state next = *state;\n    bool bit[{bits}] = {{false}};\n    \
                 {prefix}_logic(next.latch, bit, bit + {seen});\n    \
                 {prefix}_decode(bit + {seen}, output);\n}}\n"
            ),
        ),
    };
    let header = format!(
        r#"/* {title}, written by sepgrk.{notes} */

#ifndef SEPGRK_{prefix}_H
#define SEPGRK_{prefix}_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {{
#endif

{enumerations}typedef struct {{
{inputs}}} {prefix}_input;

typedef struct {{
{outputs}}} {prefix}_output;

typedef struct {{
    bool latch[{latches}];
    bool history[{history}]; /* For checking the inputs. */
}} {prefix}_state;

/* What an input can break, from entry 1 on: a rule of the spec, or a range, whose line is 0. */
typedef struct {{
    long line;
    const char *text;
}} {prefix}_assumption;
extern const {prefix}_assumption {prefix}_assumptions[];

/* Goes to the start, which is also a state of all zeros. */
void {prefix}_reset({prefix}_state *state);

/* Answers an input and returns 0. If the input breaks an assumption, it returns that one's place in
   {prefix}_assumptions and changes nothing. */
int {prefix}_step({prefix}_state *state, const {prefix}_input *input, {prefix}_output *output);

/* The same without the check. Use only one of the two between resets. */
void {prefix}_step_unchecked({prefix}_state *state, const {prefix}_input *input, {prefix}_output *output);
{announce}
#ifdef __cplusplus
}}
#endif

#endif
"#
    );
    let source = format!(
        r#"{header}
/* With {capitals}_DECLARATIONS_ONLY defined, this file is just its header. */
#ifndef {capitals}_DECLARATIONS_ONLY

const {prefix}_assumption {prefix}_assumptions[] = {{
    {{0, ""}},
{assumptions}}};

{routines}
static void {prefix}_encode(const {prefix}_input *input, bool *bit) {{
    (void)input, (void)bit;
{encode}}}

static void {prefix}_decode(const bool *bit, {prefix}_output *output) {{
    (void)bit, (void)output;
{decode}}}

void {prefix}_reset({prefix}_state *state) {{
    static const {prefix}_state start = {{{{false}}, {{false}}}};
    *state = start;
}}

int {prefix}_step({prefix}_state *state, const {prefix}_input *input, {prefix}_output *output) {{
    {prefix}_state next = *state;
    bool bit[{bits}] = {{false}}, broken[{flags}] = {{false}};
    int rule;
{range_checks}    {prefix}_encode(input, bit);
    {prefix}_logic(next.latch, bit, bit + {seen});
    {prefix}_check(next.history, bit, broken);
    for (rule = 0; rule < {flags}; rule++) {{
        if (broken[rule]) return {first_rule} + rule;
    }}
    *state = next;
    {prefix}_decode(bit + {seen}, output);
    return 0;
}}

void {prefix}_step_unchecked({prefix}_state *state, const {prefix}_input *input, {prefix}_output *output) {{
    bool bit[{bits}] = {{false}};
    {prefix}_encode(input, bit);
    {prefix}_logic(state->latch, bit, bit + {seen});
    {prefix}_decode(bit + {seen}, output);
}}
{announce_body}
#endif
"#
    );
    [source, header]
}

/// C has no literal for the least integer.
fn literal(number: i64) -> String {
    if number == i64::MIN { "INT64_MIN".to_owned() } else { number.to_string() }
}

fn type_name(interface: &Interface, kind: Kind) -> &str {
    match kind {
        Kind::Bool => "bool",
        Kind::Integer { min, max } if Kind::is_narrow(min, max) => "int32_t",
        Kind::Integer { .. } => "int64_t",
        Kind::Enumeration(place) => &interface.enumerations[place].name,
    }
}

fn members(interface: &Interface, fields: &[Field]) -> String {
    let member = |field: &Field| {
        let declared = format!("{} {};", type_name(interface, field.kind), field.name);
        match field.kind {
            Kind::Integer { min, max } => format!("{declared} /* {min}..{max} */"),
            _ => declared,
        }
    };
    let filler = fields.is_empty().then(|| "bool unused; /* C has no empty structs. */".to_owned());
    lines(4, fields.iter().map(member).chain(filler))
}

fn unsigned(field: &Field) -> &'static str {
    if field.bits.len() <= 31 { "uint32_t" } else { "uint64_t" }
}

fn encode<'a>(interface: &Interface, field: &'a Field) -> impl Iterator<Item = String> + 'a {
    let (name, unsigned) = (&field.name, unsigned(field));
    let number = match interface.bounds(field).0 {
        0 => format!("({unsigned})input->{name}"),
        min => format!("(({unsigned})input->{name} - ({unsigned}){})", literal(min)),
    };
    field.bits.iter().enumerate().map(move |(place, bit)| match field.kind {
        Kind::Bool => format!("bit[{bit}] = input->{name};"),
        _ => format!("bit[{bit}] = ({number} >> {place} & 1) != 0;"),
    })
}

fn decode(interface: &Interface, field: &Field) -> String {
    let (name, kind) = (&field.name, type_name(interface, field.kind));
    let digits = field.bits.iter().enumerate();
    let digits = digits.map(|(place, bit)| format!("({})bit[{bit}] << {place}", unsigned(field)));
    let number = digits.reduce(|low, high| format!("{low} | {high}")).unwrap_or("0".into());
    match (field.kind, interface.bounds(field).0) {
        (Kind::Bool, _) => format!("output->{name} = bit[{}];", field.bits[0]),
        (_, 0) => format!("output->{name} = ({kind})({number});"),
        (_, min) => format!("output->{name} = {} + ({kind})({number});", literal(min)),
    }
}

fn routine(program: &Program, name: &str, circuit: &Circuit) -> String {
    let prefix = &program.style.prefix[0];
    let head =
        format!("static void {prefix}_{name}(bool *latch, const bool *bit, bool *result) {{\n");
    let (inputs, latches) = (circuit.aig.input_count, circuit.aig.latches.len());
    if circuit.aig.and_gates.len() <= program.straight_line_gates {
        let Statements { locals, outputs, next } = Statements::of(circuit, &OPERATORS);
        let body = chain!(
            locals.into_iter().map(|(name, value)| format!("const bool {name} = {value};")),
            ["(void)latch, (void)bit, (void)result;".to_owned()],
            outputs.iter().enumerate().map(|(place, value)| format!("result[{place}] = {value};")),
            next.iter().enumerate().map(|(place, value)| format!("latch[{place}] = {value};")),
        );
        return format!("{head}{}}}\n", lines(4, body));
    }
    let instructions = Instructions::of(circuit);
    let (wires, code) = (instructions.wires, lines(8, instructions.lines(",")));
    let (gates, outputs) = (circuit.aig.and_gates.len(), circuit.aig.outputs.len());
    format!(
        r#"{head}    /* For each gate a wire and two operands; then an operand for each result and each latch.
       An operand is twice a wire, plus 1 if it is negated. */
    static const uint32_t code[] = {{
{code}    }};
    const uint32_t *at = code;
    bool wire[{wires}] = {{false}};
    long n;
    for (n = 0; n < {inputs}; n++) wire[1 + n] = bit[n];
    for (n = 0; n < {latches}; n++) wire[1 + {inputs} + n] = latch[n];
    for (n = 0; n < {gates}; n++, at += 3) {{
        wire[at[0]] = wire[at[1] / 2] != (at[1] & 1) && wire[at[2] / 2] != (at[2] & 1);
    }}
    for (n = 0; n < {outputs}; n++, at++) result[n] = wire[*at / 2] != (*at & 1);
    for (n = 0; n < {latches}; n++, at++) latch[n] = wire[*at / 2] != (*at & 1);
}}
"#
    )
}
