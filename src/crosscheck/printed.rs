//! Finds the verdict and the controller among all that a solver has printed.

use itertools::Itertools;

/// `None` if the text has no verdict, or both.
pub(super) fn verdict(bytes: &[u8]) -> Option<bool> {
    let text = String::from_utf8_lossy(bytes).to_ascii_lowercase();
    let words = text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    let verdicts = std::iter::once("").chain(words).tuple_windows().filter_map(|pair| match pair {
        (_, "unrealizable") | ("not", "realizable") => Some(false),
        (_, "realizable") => Some(true),
        _ => None,
    });
    verdicts.into_iter().all_equal_value().ok()
}

/// The first AIGER circuit, HOA machine or JSON strategy that begins a line, without what follows it.
pub(super) fn controller(output: &[u8]) -> Option<&[u8]> {
    let mut starts =
        std::iter::once(0).chain(output.iter().positions(|&b| b == b'\n').map(|end| end + 1));
    let end_of = |text: &[u8], mark: &[u8]| {
        text.windows(mark.len()).position(|window| window == mark).map(|place| place + mark.len())
    };
    let has_nodes = end_of(output, b"\"nodes\"").is_some();
    starts.find_map(|start| {
        let rest = &output[start..];
        let end = match rest {
            [b'a', b'i', b'g', b' ', b'0'..=b'9', ..] => rest.len(),
            [b'a', b'a', b'g', b' ', b'0'..=b'9', ..] => {
                let is_aiger = |line: &&[u8]| {
                    matches!(
                        line,
                        [b'0'..=b'9', ..]
                            | [b'i' | b'l' | b'o', b'0'..=b'9', ..]
                            | [b'a', b'a', b'g', ..]
                    )
                };
                rest.split_inclusive(|&byte| byte == b'\n')
                    .take_while(is_aiger)
                    .map(<[u8]>::len)
                    .sum()
            }
            _ if rest.starts_with(b"HOA:") => end_of(rest, b"--END--").unwrap_or(rest.len()),
            [b'{', ..] if has_nodes => {
                let mut values =
                    serde_json::Deserializer::from_slice(rest).into_iter::<serde_json::Value>();
                let json = values.next()?.ok()?;
                json["nodes"].is_object().then(|| values.byte_offset())?
            }
            _ => return None,
        };
        Some(&rest[..end])
    })
}
