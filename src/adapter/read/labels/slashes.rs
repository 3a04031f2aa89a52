//! Decides, from all labels of a file, at which slash each input ends.

use super::quotes::Quotes;
use crate::adapter::read::doubts::Doubts;
use crate::diagnostic::excerpt;
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The text of one transition.
pub(in crate::adapter::read) struct Line<'a> {
    pub text: String,
    /// The states that it leaves.
    pub states: &'a [usize],
    pub offset: usize,
}

/// Where these marks stand outside of all brackets and quotes.
pub(in crate::adapter::read) fn outside_brackets(text: &str, marks: &[u8]) -> Vec<usize> {
    let (mut depth, quotes) = (0usize, Quotes::of(text));
    let is_outside = |(offset, byte): (usize, u8)| {
        if quotes.hold(offset) {
            return false;
        }
        depth += usize::from(b"([{".contains(&byte));
        depth = depth.saturating_sub(usize::from(b")]}".contains(&byte)));
        depth == 0 && marks.contains(&byte)
    };
    text.bytes().enumerate().positions(is_outside).collect()
}

/// The slashes that could end an input.
pub(in crate::adapter::read) fn slashes(text: &str) -> Vec<usize> {
    let outside = outside_brackets(text, b"/");
    if outside.is_empty() { text.bytes().positions(|byte| byte == b'/').collect() } else { outside }
}

/// Whether a slash has a blank, or the end of the text, before it and after it.
fn blanks(text: &str, slash: usize) -> [bool; 2] {
    [text[..slash].chars().next_back(), text[slash + 1..].chars().next()]
        .map(|neighbour| neighbour.is_none_or(char::is_whitespace))
}

pub(in crate::adapter::read) fn spaced(text: &str) -> Vec<usize> {
    slashes(text).into_iter().filter(|&slash| blanks(text, slash) == [true, true]).collect()
}

/// The slashes that count, in a line that may or may not set its separator off with spaces.
pub(in crate::adapter::read) fn separators(text: &str) -> Vec<usize> {
    Some(spaced(text)).filter(|spaced| !spaced.is_empty()).unwrap_or_else(|| slashes(text))
}

/// Whether its slashes belong to a word, as in `GET /home` or `f(a/b)`.
pub(in crate::adapter::read) fn is_path(text: &str) -> bool {
    let first = outside_brackets(text, b"/").first().copied();
    spaced(text).is_empty()
        && first.is_none_or(|slash| blanks(text, slash)[0] || text[slash..].starts_with("//"))
}

/// `f(a/b)` may be an input with no output. So may `GET /home`, where the other lines set their
/// slash off.
fn doubt_paths(lines: &[Line], doubts: &mut Doubts) {
    let is_enclosed = |line: &&Line| {
        line.text.ends_with([')', ']', '}', '\'', '"'])
            && outside_brackets(&line.text, b"/").is_empty()
    };
    let lone_path = || {
        let mut unspaced = lines.iter().filter(|line| spaced(&line.text).is_empty());
        unspaced.next().filter(|first| {
            is_path(&first.text)
                && unspaced.all(|line| is_path(&line.text))
                && lines.iter().any(|line| !is_path(&line.text))
        })
    };
    if let Some(line) = lines.iter().find(is_enclosed).or_else(lone_path) {
        doubts.add(line.offset, "end the input with a slash that has spaces around it", || {
            format!("`{}` is read as an input and an output", excerpt(&line.text))
        });
    }
}

/// For each line, the slash after its input. Each line has one.
pub(in crate::adapter::read) fn cuts(lines: &[Line], doubts: &mut Doubts) -> Vec<usize> {
    let is_spaced = lines.iter().all(|line| !spaced(&line.text).is_empty());
    doubt_paths(lines, doubts);
    let options = |line: &Line| if is_spaced { spaced(&line.text) } else { slashes(&line.text) };
    let options = lines.iter().map(options).collect_vec();
    let input = |line: usize, cut: usize| lines[line].text[..cut].trim();
    let sure = (0..lines.len()).filter(|&line| options[line].len() == 1).collect_vec();
    let known: FxHashSet<_> = sure.iter().map(|&line| input(line, options[line][0])).collect();
    let with_spaces = sure.iter().filter(|&&line| !spaced(&lines[line].text).is_empty()).count();
    let prefers_spaces = 2 * with_spaces >= sure.len();
    // An input that stands alone elsewhere settles a line. Its length spares most of the hashing.
    let lengths: FxHashSet<_> = known.iter().map(|input| input.len()).collect();
    let is_known = |input: &str| lengths.contains(&input.len()) && known.contains(input);
    let settled = |line: usize| {
        let cuts = options[line].iter().copied();
        cuts.filter(|&cut| is_known(input(line, cut))).exactly_one().ok()
    };
    let settled = (0..lines.len()).map(settled).collect_vec();
    let Some(doubtful) = settled.iter().position(Option::is_none) else {
        return settled.into_iter().flatten().collect();
    };
    let reading = |is_last: bool| {
        let cut = |line: usize| {
            let by_spaces = spaced(&lines[line].text).into_iter().exactly_one().ok();
            let by_place = options[line][if is_last { options[line].len() - 1 } else { 0 }];
            settled[line].or(by_spaces.filter(|_| prefers_spaces)).unwrap_or(by_place)
        };
        (0..lines.len()).map(cut).collect_vec()
    };
    let is_deterministic = |cuts: &Vec<usize>| {
        let uses = lines.iter().enumerate().flat_map(|(number, line)| {
            line.states.iter().map(move |state| (state, input(number, cuts[number])))
        });
        uses.into_iter().all_unique()
    };
    let cuts = [false, true].into_iter().map(reading).find(is_deterministic);
    let cuts = cuts.unwrap_or_else(|| reading(false));
    let help =
        "put spaces around the one slash that ends each input, or write `<input<br/>output>`";
    doubts.add(lines[doubtful].offset, help, || {
        let [text, input] = [&lines[doubtful].text, input(doubtful, cuts[doubtful])].map(excerpt);
        format!("`{text}` has several slashes, and its input is taken to be `{input}`")
    });
    cuts
}
