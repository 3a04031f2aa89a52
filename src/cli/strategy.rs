//! What `synth` and `play` share: the choice of a strategy, and the warnings about it.

use super::console::Console;
use clap::Args;
use sepgrk::{Cooperation, Result, Solution, Spec};

#[derive(Args)]
pub struct StrategyArgs {
    /// Take any winning strategy, even one that wins by getting in the environment's way
    #[arg(long)]
    pub any_strategy: bool,
    /// After an input that breaks an assumption, report it and go on
    #[arg(long)]
    pub recover: bool,
}

impl StrategyArgs {
    pub fn applied_to(&self, solution: Solution) -> Result<Solution> {
        let solution = if self.any_strategy { solution.any_strategy() } else { solution };
        if self.recover && solution.is_realizable() { solution.recovering() } else { Ok(solution) }
    }
}

/// Warns of a controller that may defeat the assumptions, and gives the value for JSON.
pub fn warn_of_cooperation(
    cooperation: &Cooperation,
    spec: &Spec,
    console: &Console,
) -> Option<bool> {
    match cooperation {
        Cooperation::Holds => return Some(true),
        Cooperation::Undecided => console.warn(
            "the game is too large to tell whether the controller is cooperative, so it may win by \
             keeping the environment from meeting its assumptions",
        ),
        Cooperation::Broken(play) => {
            let play =
                play.as_ref().map(|play| format!(": {}\n{}", play.reason, play.trace.table(spec)));
            console.warn(&format!(
                "the controller is not cooperative. It wins some plays by defeating the assumptions{}\
                 `lint` names the assumptions that the system can defeat.",
                play.unwrap_or(".\n".to_owned())
            ));
            return Some(false);
        }
        _ => {}
    }
    None
}
