//! Notices an `&` that seems to end a rule, but lies inside an arrow's operand, since arrows bind
//! more loosely.

use std::ops::Range;

/// The `&`s outside parentheses in the operands that are being read.
#[derive(Default)]
pub(super) struct Joints {
    /// Each reaches up to the next token.
    open: Vec<Range<u32>>,
    /// The places of the suspicious ones, one for each operand at most.
    pub suspects: Vec<usize>,
}

impl Joints {
    pub fn mark(&self) -> usize {
        self.open.len()
    }

    pub fn note(&mut self, joint: Range<usize>) {
        self.open.push(joint.start as u32..joint.end as u32);
    }

    /// Ends the operand that began at `mark`. It has an arrow on both sides, as in
    /// `a -> b & c -> d`, or on one. In the latter case `start` is that of a whole safety or initial
    /// section, and the layout decides.
    pub fn close(
        &mut self,
        mark: usize,
        text: &str,
        arrows: [Option<usize>; 2],
        start: Option<usize>,
    ) {
        let mut joints = self.open.drain(mark..).map(|at| at.start as usize..at.end as usize);
        let suspect = match (arrows, start) {
            ([Some(_), Some(_)], _) => joints.next_back(),
            ([Some(arrow), None] | [None, Some(arrow)], Some(start)) if is_inline(text, arrow) => {
                let margin = indentation(text, start);
                joints.find(|joint| {
                    let breaks =
                        text[joint.clone()].contains('\n') || starts_line(text, joint.start);
                    breaks && indentation(text, joint.end) <= margin
                })
            }
            _ => None,
        };
        self.suspects.extend(suspect.map(|joint| joint.start));
    }
}

fn starts_line(text: &str, offset: usize) -> bool {
    text[..offset].trim_end_matches([' ', '\t']).ends_with('\n')
}

/// Whether an arrow has an operand on each side of it in its line.
fn is_inline(text: &str, arrow: usize) -> bool {
    let after = text[arrow..].trim_start_matches(['<', '-', '>', ' ', '\t']);
    !starts_line(text, arrow) && !after.starts_with(['\n', '#', '/'])
}

/// Of the line that holds an offset.
fn indentation(text: &str, offset: usize) -> usize {
    let line = &text[text[..offset].rfind('\n').map_or(0, |end| end + 1)..];
    line.len() - line.trim_start_matches([' ', '\t']).len()
}
