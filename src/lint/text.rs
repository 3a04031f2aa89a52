//! Slips of the hand in a `.sgrk` file.

use super::findings::Lint;
use crate::diagnostic::excerpt;
use crate::game::{Game, short_name};
use crate::spec::Spec;
use itertools::Itertools;
use sepgrk_oracle::Player;

pub(super) fn loose_joints(spec: &Spec) -> impl Iterator<Item = Lint> {
    spec.0.loose_joints.iter().map(|&line| {
        let message = "an `&` here seems to join two rules, but it binds tighter than an arrow: \
                       `a -> b & c -> d` means `a -> ((b & c) -> d)`";
        let help = "put each rule in parentheses, as in `(a -> b) & (c -> d)`, or else the `&`";
        Lint::new("chained-arrows", line, message, help)
    })
}

/// Variables that occur once, and are one slip of the hand from another of their side.
pub(super) fn misspellings(game: &Game, player: Player) -> Vec<Lint> {
    let names = game.variables(player);
    let mut uses = vec![(0, 0); names.len()];
    for rule in game.all_rules() {
        for literal in rule.term().literals().filter(|literal| literal.player == player) {
            uses[literal.index as usize] = (uses[literal.index as usize].0 + 1, rule.line);
        }
    }
    let folded = names.iter().map(|name| short_name(name).to_ascii_lowercase()).collect_vec();
    // Names within one edit of each other are equal when each loses at most one letter.
    let variants = |variable: usize| {
        let name = &folded[variable];
        let cuts = (0..name.len())
            .filter(|_| name.len() <= 100)
            .map(|cut| [&name[..cut], &name[cut + 1..]].concat());
        cuts.chain([name.clone()])
    };
    let similar = (0..names.len())
        .flat_map(|v| variants(v).map(move |variant| (variant, v)))
        .into_group_map();
    let is_slip = |a: &str, b: &str| {
        // `req1` and `req2`, or `pos_x` and `pos_y`, are meant to differ.
        let stem = |name: &str| {
            name.split('_').filter(|part| part.len() > 1).join("_").replace(char::is_numeric, "")
        };
        a == b
            || (a.len().max(b.len()) >= 3 && stem(a) != stem(b) && strsim::osa_distance(a, b) == 1)
    };
    let lint = |lone: usize| {
        let near = variants(lone).flat_map(|variant| &similar[&variant]);
        let meant = near
            .filter(|&&other| other != lone && is_slip(&folded[lone], &folded[other]))
            .max_by_key(|&&other| uses[other].0)?;
        let message = format!("\"{}\" occurs only once", excerpt(&names[lone]));
        Some(Lint::new(
            "lone-variable",
            uses[lone].1,
            message,
            format!("did you mean \"{}\"?", excerpt(&names[*meant])),
        ))
    };
    (0..names.len()).filter(|&variable| uses[variable].0 == 1).filter_map(lint).collect()
}
