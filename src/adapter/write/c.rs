//! Adapters as C files. Labels appear only inside string literals.

use super::letters::Letters;
use crate::adapter::machine::Reply;
use crate::adapter::transducer::Names;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::escape::c_string;
use crate::prefix::SymbolPrefix;
use itertools::Itertools;

pub(in crate::adapter) fn refuse_nulls<'a>(
    mut labels: impl Iterator<Item = &'a String>,
) -> Result<()> {
    match labels.any(|label| label.contains('\0')) {
        true => Err(Diagnostic::new("a C string cannot hold a label with a null character").into()),
        false => Ok(()),
    }
}

pub(super) fn text(letters: &Letters, prefix: &SymbolPrefix) -> Result<String> {
    let [name, upper] = prefix.cases();
    refuse_nulls(letters.inputs.iter().chain(&letters.outputs))?;
    let (inputs, outputs) = (letters.inputs.len(), letters.outputs.len());
    let states = letters.adapter.state_count();
    let labels =
        |names: &Names| names.iter().map(|name| format!("    {},\n", c_string(name))).join("");
    let (input_labels, output_labels) = (labels(letters.inputs), labels(&letters.outputs));
    let entry = |entry: Option<(usize, usize)>| {
        entry.map_or("{0, -1}".to_owned(), |(state, output)| format!("{{{state}, {output}}}"))
    };
    // C has no empty arrays.
    let table = letters.table(entry, |entries| {
        format!("    {{{}}},\n", if inputs == 0 { entry(None) } else { entries })
    });
    let columns = inputs.max(1);
    let cubes = if letters.are_cubes { " A `-` stands for either bit." } else { "" };
    let steps = if letters.has_bursts {
        burst_steps(letters, prefix)
    } else {
        single_steps(letters, prefix)
    };
    Ok(format!(
        r#"/* An adapter, written by sepgrk. It turns the Target's inputs into the Adaptee's. */

enum {{ {upper}_INPUT_COUNT = {inputs}, {upper}_OUTPUT_COUNT = {outputs} }};

/* The Target's inputs, then a null pointer.{cubes} */
const char *const {name}_inputs[] = {{
{input_labels}    0
}};

/* The Adaptee's inputs, then a null pointer. */
const char *const {name}_outputs[] = {{
{output_labels}    0
}};

static const struct {{ long state, output; }} {name}_table[{states}][{columns}] = {{
{table}}};

{steps}"#
    ))
}

/// Statements that take a transition, and leave its number in `output`, or -1.
fn take(letters: &Letters, prefix: &SymbolPrefix) -> String {
    let [name, upper] = prefix.cases();
    format!(
        r#"long output;
    if (*state < 0 || *state >= {} || input < 0 || input >= {upper}_INPUT_COUNT) return -1;
    output = {name}_table[*state][input].output;
    if (output >= 0) *state = {name}_table[*state][input].state;"#,
        letters.adapter.state_count()
    )
}

/// A loop that leaves the place of `input` in `place`.
fn find(letters: &Letters, prefix: &SymbolPrefix) -> String {
    let [name, _] = prefix.cases();
    let (same, is_found) = match letters.are_cubes {
        false => ("*a == *b", "*a == *b".to_owned()),
        true => (
            "(*b == '0' || *b == '1') && (*a == *b || *a == '-')",
            format!(
                "!*a && !*b && *state >= 0 && *state < {} && {name}_table[*state][place].output >= 0",
                letters.adapter.state_count()
            ),
        ),
    };
    format!(
        r#"for (place = 0; {name}_inputs[place]; place++) {{
        const char *a = {name}_inputs[place], *b = input;
        while (*a && {same}) a++, b++;
        if ({is_found}) break;
    }}"#
    )
}

fn single_steps(letters: &Letters, prefix: &SymbolPrefix) -> String {
    let [name, _] = prefix.cases();
    let (take, find) = (take(letters, prefix), find(letters, prefix));
    format!(
        r#"/* `*state` starts at 0. Gives the place of the Adaptee's input for the place of the Target's. If the
   Target would not accept it now, the result is -1 and the state stays. */
long {name}_step_index(long *state, long input) {{
    {take}
    return output;
}}

/* As {name}_step_index, with labels for places and a null pointer for -1. */
const char *{name}_step(long *state, const char *input) {{
    long place, output;
    {find}
    output = {name}_step_index(state, place);
    return output < 0 ? 0 : {name}_outputs[output];
}}
"#
    )
}

fn burst_steps(letters: &Letters, prefix: &SymbolPrefix) -> String {
    let [name, upper] = prefix.cases();
    let (take, find) = (take(letters, prefix), find(letters, prefix));
    let longest = letters.adapter.longest_burst();
    let burst = |reply: &Reply| {
        let labels = reply.inputs.iter().map(|input| c_string(input)).join(", ");
        format!("    {{{{{}, -1}}, {{{labels}, 0}}}},\n", letters.places(reply).iter().format(", "))
    };
    let bursts = letters.adapter.replies.values().map(burst).join("");
    format!(
        r#"enum {{ {upper}_LONGEST_BURST = {longest} }};

static const struct {{
    long places[{upper}_LONGEST_BURST + 1];
    const char *labels[{upper}_LONGEST_BURST + 1];
}} {name}_bursts[] = {{
{bursts}    {{{{-1}}, {{0}}}}
}};

static long {name}_take(long *state, long input) {{
    {take}
    return output;
}}

/* `*state` starts at 0. Gives the places of the Adaptee's inputs, then -1, for the place of one of the
   Target's. Send them in order: the last output is the answer. If the Target would not accept the
   input now, the result is a null pointer and the state stays. */
const long *{name}_step_index(long *state, long input) {{
    long burst = {name}_take(state, input);
    return burst < 0 ? 0 : {name}_bursts[burst].places;
}}

/* As {name}_step_index, with labels for places. A null pointer ends the burst. */
const char *const *{name}_step(long *state, const char *input) {{
    long place, burst;
    {find}
    burst = {name}_take(state, place);
    return burst < 0 ? 0 : {name}_bursts[burst].labels;
}}
"#
    )
}
