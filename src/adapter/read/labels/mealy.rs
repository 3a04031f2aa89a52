//! Edges that hold their outputs.

use super::lists::{self, parts};
use super::plain;
use super::slashes::{Line, cuts, is_path, separators};
use crate::adapter::read::doubts::Doubts;
use crate::diagnostic::excerpt;
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// A distinct label, with the edges that bear it.
pub(in crate::adapter::read) struct Caption {
    pub lines: Vec<String>,
    pub is_html: bool,
    /// The states that it leaves.
    pub states: Vec<usize>,
    pub offset: usize,
}

/// An input, and its output if the label has one.
pub(in crate::adapter::read) type Pair = (String, Option<String>);

impl Caption {
    pub fn line(&self, text: String) -> Line<'_> {
        Line { text, states: &self.states, offset: self.offset }
    }

    /// Whether it could be read as input and output.
    pub fn has_output(&self) -> bool {
        self.is_stacked() || self.lines.iter().any(|line| line.contains('/'))
    }

    fn is_stacked(&self) -> bool {
        self.is_html && self.lines.len() > 1 && !self.lines[1].starts_with('/')
    }
}

/// For each caption, the input and output of each of its transitions.
pub(in crate::adapter::read) fn transitions(
    captions: &[Caption],
    doubts: &mut Doubts,
) -> Vec<Vec<Pair>> {
    let mut found = vec![Vec::new(); captions.len()];
    let (mut lines, mut bare) = (Vec::new(), Vec::new());
    let is_learnlib = learnlib_form(captions, doubts);
    for (number, caption) in captions.iter().enumerate() {
        if is_learnlib[number] {
            let output = Some(plain(&caption.lines[1..].join(" ")));
            let inputs = caption.lines[0].split('|').map(|input| (plain(input), output.clone()));
            found[number].extend(inputs);
        } else if caption.has_output() {
            let texts = unwrapped(caption, doubts);
            lines.extend(texts.into_iter().map(|text| (number, caption.line(text))));
        } else {
            let texts = events(caption, doubts);
            bare.extend(texts.into_iter().map(|text| (number, caption.line(text))));
        }
    }
    let (mut owners, mut lines): (Vec<_>, Vec<_>) = one_on_each(lines, doubts).into_iter().unzip();
    let cuts = cuts(&lines, doubts);
    let outputs = lines.iter_mut().zip(cuts).map(|(line, cut)| {
        let output = plain(&line.text[cut + 1..].replace('\n', " "));
        line.text = line.text[..cut].trim().to_owned();
        Some(output)
    });
    let mut outputs = outputs.collect_vec();
    for (owner, line) in bare {
        owners.push(owner);
        lines.push(line);
        outputs.push(None);
    }
    for (owner, inputs, output) in itertools::izip!(owners, lists::inputs(&lines, doubts), outputs)
    {
        let name = |input: &str| plain(&input.replace('\n', " "));
        found[owner].extend(inputs.into_iter().map(|input| (name(input), output.clone())));
    }
    found
}

/// For each caption, whether it is `<inputs<br/>output>`, and not a transition on each line.
fn learnlib_form(captions: &[Caption], doubts: &mut Doubts) -> Vec<bool> {
    let lacks_slash = |caption: &Caption, line: usize| !caption.lines[line].contains('/');
    let is_plainly = |caption: &Caption| {
        lacks_slash(caption, 0) || (lacks_slash(caption, 1) && !caption.lines[0].ends_with('/'))
    };
    let are_all_stacked = captions.iter().all(Caption::is_stacked);
    if let Some(first) = captions.first().filter(|_| are_all_stacked) {
        if captions.iter().any(is_plainly) {
            return vec![true; captions.len()];
        } else if captions.iter().all(|caption| caption.lines.len() == 2) {
            let are_paths = captions.iter().all(|caption| is_path(&caption.lines[0]));
            doubts.add(first.offset, "write one of the labels on a single line", || {
                let reading = if are_paths { "an input and its output" } else { "two transitions" };
                format!("the two lines of each label are read as {reading}")
            });
            return vec![are_paths; captions.len()];
        }
    }
    let is_one = |caption: &Caption| {
        caption.is_stacked()
            && (lacks_slash(caption, 0) || (is_path(&caption.lines[0]) && is_plainly(caption)))
    };
    captions.iter().map(is_one).collect()
}

const WRAPPED: &str = "write each transition on one line, with its slash";

/// The inputs of a label with no output: a word on each line, or else one phrase.
fn events(caption: &Caption, doubts: &mut Doubts) -> Vec<String> {
    if caption.lines.len() < 2 {
        return caption.lines.clone();
    }
    let (are_words, phrase) =
        (!caption.lines.iter().any(|line| line.contains([' ', ','])), caption.lines.join(" "));
    doubts.add(caption.offset, WRAPPED, || {
        let reading = if are_words { "an input each" } else { "one input" };
        format!("the lines of `{}` are read as {reading}", excerpt(&phrase))
    });
    if are_words { caption.lines.clone() } else { vec![phrase] }
}

/// Joins each line that is no transition by itself to its neighbour.
fn unwrapped(caption: &Caption, doubts: &mut Doubts) -> Vec<String> {
    let (mut joined, mut is_whole) = (Vec::<String>::new(), false);
    for line in &caption.lines {
        let has_slash = line.contains('/');
        let is_cut = |before: &str| (before.ends_with('/') && !has_slash) || line.starts_with('/');
        match joined.last_mut().filter(|before| !(is_whole && has_slash) || is_cut(before)) {
            Some(before) => {
                if !is_cut(before) && !before.ends_with([',', ';', '+', '&', '|', '(']) {
                    doubts.add(caption.offset, WRAPPED, || {
                        format!("`{}` is read as the rest of the line before it", excerpt(line))
                    });
                }
                before.extend(["\n", line]);
            }
            None => joined.push(line.clone()),
        }
        is_whole |= has_slash;
    }
    joined
}

/// Splits lines such as `a/x, b/y`, unless that gives a state the same input twice.
fn one_on_each<'a>(lines: Vec<(usize, Line<'a>)>, doubts: &mut Doubts) -> Vec<(usize, Line<'a>)> {
    let input = |text: &str| separators(text).first().map(|&cut| text[..cut].trim().to_owned());
    let pieces = |line: &Line| {
        let is_spaced = line.text.contains(" / ");
        let is_transition = |piece: &&str| match is_spaced {
            true => piece.contains(" / "),
            false => piece.contains('/') && !is_path(piece),
        };
        let pieces = parts(line.text.trim_end_matches([',', ';']), b",;");
        (pieces.len() > 1 && pieces.iter().all(is_transition))
            .then(|| pieces.into_iter().map(str::to_owned).collect_vec())
    };
    let pieces = lines.iter().map(|(_, line)| pieces(line)).collect_vec();
    if pieces.iter().all(Option::is_none) {
        return lines;
    }
    let known: FxHashSet<_> = lines.iter().map(|(_, line)| input(&line.text)).collect();
    let uses = lines.iter().zip(&pieces).flat_map(|((_, line), pieces)| {
        let texts = pieces.as_deref().unwrap_or(std::slice::from_ref(&line.text));
        let uses = line.states.iter().cartesian_product(texts.iter().enumerate());
        uses.map(|(state, (place, text))| ((state, input(text)), place))
    });
    // An input that starts two lines comes twice in either reading.
    let is_no_clash = |places: &Vec<usize>| places.len() == 1 || places.iter().all(|&at| at == 0);
    let is_split = uses.into_group_map().values().all(is_no_clash);
    let mut single = Vec::new();
    for ((owner, line), pieces) in lines.into_iter().zip(pieces) {
        if let Some(pieces) = &pieces
            && !(is_split && pieces.iter().all(|piece| known.contains(&input(piece))))
        {
            doubts.add(line.offset, "put each transition on a line of its own, with \\n", || {
                let reading = if is_split { "several transitions" } else { "one transition" };
                format!("`{}` is read as {reading}", excerpt(&line.text))
            });
        }
        let texts = pieces.filter(|_| is_split).unwrap_or_else(|| vec![line.text.clone()]);
        single.extend(texts.into_iter().map(|text| (owner, Line { text, ..line })));
    }
    single
}
