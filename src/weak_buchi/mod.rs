//! Weak Büchi games, whose two sides may depend on each other.

mod explicit;
mod layers;

pub use layers::solve_as_in_paper;

use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::game::Rule;
use crate::input::Source;
use crate::options::{Engine, Options};
use crate::spec::Spec;
use crate::state::State;
use explicit::GameGraph;
use layers::Layered;
use num_bigint::BigUint;
use sepgrk_language::sgrk::parse_weak_buchi;
use sepgrk_oracle::Player;
use std::path::Path;

/// A game that the system wins by visiting accepting states forever. It must be *weak*: no
/// reachable cycle has both an accepting state and another.
///
/// ```
/// // The system must copy each input.
/// let game: sepgrk::WeakBuchiGame = r#"1; 1; 1; X "out:y" <-> X "in:x"; GF 1"#.parse()?;
/// let solution = game.solve(&sepgrk::Options::new())?;
/// let [off, on] = ["0".parse()?, "1".parse()?];
/// assert_eq!(solution.answer(Some((&off, &off)), &on), Some(on));
/// # Ok::<(), sepgrk::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WeakBuchiGame {
    /// A general game, whose only atom marks the accepting states.
    rules: Spec,
    file: String,
}

/// A solved weak Büchi game. Its states are the reachable pairs of an input and an output.
pub struct WeakBuchiSolution {
    widths: [usize; 2],
    solved: Solved,
}

enum Solved {
    Explicit(Box<GameGraph>),
    Symbolic(Layered),
}

impl WeakBuchiGame {
    /// Parses a `.sgrk` text whose fifth section is one `GF` formula.
    ///
    /// # Errors
    /// With the place and the cause.
    pub fn parse(source: &Source) -> Result<Self> {
        Ok(WeakBuchiGame {
            rules: Spec::of(parse_weak_buchi(source)?),
            file: source.name().to_owned(),
        })
    }

    /// Reads and parses a file, or standard input if the path is `-`.
    ///
    /// # Errors
    /// As [`Source::read`] and [`WeakBuchiGame::parse`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        WeakBuchiGame::parse(&Source::read(path)?)
    }

    /// A general game whose fifth section is one `GF` formula.
    pub(crate) fn of_general(spec: &Spec) -> Option<Self> {
        let condition = &spec.game().condition;
        let is_buchi =
            condition.atoms.len() == 1 && condition.holds(|_| true) && !condition.holds(|_| false);
        is_buchi.then(|| WeakBuchiGame { rules: spec.clone(), file: String::new() })
    }

    fn accepting(&self) -> &Rule {
        &self.rules.game().condition.atoms[0]
    }

    /// The names of a player's variables, in order of first appearance.
    pub fn variables(&self, player: Player) -> &[String] {
        self.rules.variables(player)
    }

    /// Solves the game with the paper's Algorithm 1, or with the oracle for [`Engine::Product`].
    ///
    /// # Errors
    /// If the game is not weak, with two states that show it; if it is too large; or if the engine
    /// is [`Engine::Factored`].
    pub fn solve(&self, options: &Options) -> Result<WeakBuchiSolution> {
        let solved = match options.engine {
            Engine::Product => Solved::Explicit(GameGraph::solve(self, &options.job)?.into()),
            Engine::Factored => {
                return Err(
                    Diagnostic::new("the factored engine solves only separated games").into()
                );
            }
            _ => Solved::Symbolic(Layered::solve(self, &options.job)?),
        };
        Ok(WeakBuchiSolution {
            widths: crate::game::PLAYERS.map(|player| self.rules.game().width(player)),
            solved,
        })
    }

    /// Solves the game with both engines, and with both as a general game. Compares the regions, and
    /// has the oracle check the strategy.
    ///
    /// # Errors
    /// [`Error::Internal`] on a difference, and else as [`WeakBuchiGame::solve`].
    pub fn crosscheck(&self, options: &Options) -> Result<WeakBuchiSolution> {
        let solve = |engine| self.solve(&options.clone().engine(engine));
        match (GameGraph::solve(self, &options.job), solve(Engine::Symbolic)) {
            (Ok(graph), Ok(solution)) => {
                let mut difference = graph.difference(&solution);
                for engine in [Engine::Product, Engine::Symbolic] {
                    let options = options.clone().engine(engine);
                    let general = crate::engine::solve(&self.rules, &options)?;
                    general.find_region()?;
                    difference = difference.or_else(|| graph.general_difference(&general));
                }
                difference.map_or(Ok(solution), |difference| Err(Error::Internal(difference)))
            }
            (Err(limit @ Error::Limit(_)), _) | (_, Err(limit @ Error::Limit(_))) => Err(limit),
            (Err(not_weak), Err(_)) => Err(not_weak),
            _ => Err(Error::Internal("only one engine finds the game weak".into())),
        }
    }

    fn not_weak(&self, accepting: &(State, State), rejecting: &(State, State)) -> Error {
        let show = |(input, output): &(State, State)| {
            let names = [
                self.rules.describe(Player::Environment, input),
                self.rules.describe(Player::System, output),
            ];
            format!("input {input} [{}] with output {output} [{}]", names[0], names[1])
        };
        let message = format!(
            "the game is not weak: {} satisfies the `GF` formula on line {}, {} does not, and each leads to the other",
            show(accepting),
            self.accepting().line,
            show(rejecting)
        );
        Diagnostic::new(message).in_file(&self.file).into()
    }
}

impl std::str::FromStr for WeakBuchiGame {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        WeakBuchiGame::parse(&Source::new("<text>", text))
    }
}

impl WeakBuchiSolution {
    /// Whether the system wins from the start.
    pub fn is_realizable(&self) -> bool {
        match &self.solved {
            Solved::Explicit(graph) => graph.is_realizable(),
            Solved::Symbolic(layered) => layered.is_realizable,
        }
    }

    /// The number of states from which the system wins.
    pub fn winning_states(&self) -> BigUint {
        match &self.solved {
            Solved::Explicit(graph) => graph.winning_states().count().into(),
            Solved::Symbolic(layered) => layered.winning_states(),
        }
    }

    /// Whether this is a state from which the system wins.
    pub fn wins(&self, input: &State, output: &State) -> bool {
        match &self.solved {
            Solved::Explicit(graph) => graph.wins(input, output),
            Solved::Symbolic(layered) => {
                [input.len(), output.len()] == self.widths && layered.wins(input, output)
            }
        }
    }

    /// The memoryless strategy's answer to `input`, from the `last` input and output or at the
    /// start. `None` if the input is illegal or the system loses, and always for
    /// [`Engine::Product`], which finds no strategy.
    pub fn answer(&self, last: Option<(&State, &State)>, input: &State) -> Option<State> {
        let fits = input.len() == self.widths[0]
            && last.is_none_or(|(i, o)| [i.len(), o.len()] == self.widths);
        match &self.solved {
            Solved::Symbolic(layered) if fits => layered.answer(last, input),
            _ => None,
        }
    }
}

impl std::fmt::Debug for WeakBuchiSolution {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("WeakBuchiSolution")
            .field("is_realizable", &self.is_realizable())
            .finish_non_exhaustive()
    }
}
