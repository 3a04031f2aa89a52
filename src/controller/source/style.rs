//! What a user can choose about source code: its names and its first comment.

use crate::game::Game;
use crate::prefix::SymbolPrefix;

pub(crate) struct Style {
    /// As it is, and in capitals.
    pub(super) prefix: [String; 2],
    /// Safe within a comment or a docstring of each language.
    notes: Vec<String>,
}

const RECOVERY: [&str; 3] = [
    "It also answers an input in range that breaks an assumption, and goes on. Its last two outputs",
    "give the line of that assumption, or 0, and whether it could not recover and has refused the step.",
    "A refused step repeats the other outputs, and changes no state.",
];

impl Style {
    pub fn new(game: &Game, name: Option<&SymbolPrefix>, origin: &[String]) -> Self {
        let prefix = name
            .map_or_else(|| ["controller", "CONTROLLER"].map(String::from), SymbolPrefix::cases);
        let safe = |c: char| {
            if c == ' ' || c.is_ascii_graphic() && !"*\\\"?".contains(c) { c } else { '_' }
        };
        let origin = origin.iter().map(|line| line.chars().map(safe).collect());
        let recovery =
            RECOVERY.iter().filter(|_| game.refusal.is_some()).map(|&line| line.to_owned());
        Style { prefix, notes: origin.chain(recovery).collect() }
    }

    /// The further lines of the first comment, each after a line break and `lead`.
    pub(super) fn notes(&self, lead: &str) -> String {
        self.notes.iter().map(|line| format!("\n{lead}{line}")).collect()
    }
}
