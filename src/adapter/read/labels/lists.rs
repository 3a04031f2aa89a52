//! Decides whether `a, b` on an edge is one input or two.

use super::slashes::{Line, outside_brackets};
use crate::adapter::read::doubts::Doubts;
use crate::diagnostic::excerpt;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// The trimmed parts between these marks. Brackets and entities stay whole.
pub(in crate::adapter::read) fn parts<'a>(text: &'a str, marks: &[u8]) -> Vec<&'a str> {
    let ends_entity = |cut: usize| {
        let before = text[..cut].trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
        text[cut..].starts_with(';') && before.ends_with('&')
    };
    let cuts = outside_brackets(text, marks).into_iter().filter(|&cut| !ends_entity(cut));
    let starts = [0].into_iter().chain(cuts.map(|cut| cut + 1)).chain([text.len() + 1]);
    starts.tuple_windows().map(|(start, next)| text[start..next - 1].trim()).collect()
}

/// For each line, which holds no output, the inputs that it stands for.
pub(in crate::adapter::read) fn inputs<'a>(
    lines: &'a [Line],
    doubts: &mut Doubts,
) -> Vec<Vec<&'a str>> {
    let members = lines.iter().map(|line| parts(&line.text, b",|\n")).collect_vec();
    if members.iter().all(|members| members.len() == 1) {
        return members;
    }
    let alone: FxHashSet<&str> =
        members.iter().filter(|members| members.len() == 1).map(|members| members[0]).collect();
    // One text may leave a state twice, with two outputs.
    let mut uses = FxHashMap::<_, FxHashSet<&str>>::default();
    for (line, members) in lines.iter().zip(&members) {
        for used in line.states.iter().cartesian_product(members) {
            uses.entry(used).or_default().insert(&line.text);
        }
    }
    // Where `SYN` and `SYN,ACK` leave one state, the second is a name.
    let clashes = |(line, members): &(&Line, &Vec<&str>)| {
        !members.iter().all_unique()
            || line.states.iter().cartesian_product(*members).any(|used| uses[&used].len() > 1)
    };
    let names: FxHashSet<&str> =
        lines.iter().zip(&members).filter(clashes).map(|(line, _)| line.text.as_str()).collect();
    let decide = |(line, members): (&'a Line, &Vec<&'a str>)| {
        let text = line.text.as_str();
        let is_spaced = text.contains(", ") || text.contains(" | ");
        let is_name = names.contains(text);
        if members.len() == 1 || members.contains(&"") || (is_name && !is_spaced) {
            return vec![text];
        }
        let known = members.iter().filter(|member| alone.contains(*member)).count();
        let is_list = !is_name && (known > 0 || is_spaced);
        if is_name || known < members.len() {
            let help =
                "give each input an edge of its own, and put a name with a comma in brackets";
            doubts.add(line.offset, help, || {
                let reading = if is_list { "a list of inputs" } else { "one input" };
                format!("`{}` is read as {reading}", excerpt(text))
            });
        }
        if is_list { members.clone() } else { vec![text] }
    };
    lines.iter().zip(&members).map(decide).collect()
}
