//! A large separated game, whose controller is [prompt](Prompt) where it can be. The canonical strategy
//! tells all components apart, and its circuit can be a thousand times as large.

use super::general::Prompt;
use super::solved::{Chosen, Move, Region, Solved, SolvedSides, States, Strategy, Wired};
use crate::error::Result;
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use crate::state::State;
use num_bigint::BigUint;
use sepgrk_oracle::Player;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

struct Prompted {
    game: Game,
    canonical: Arc<dyn SolvedSides>,
    prompt: OnceLock<Option<Arc<Prompt>>>,
}

/// It goes by nothing that depends on the engine, so all still make the same moves.
pub(super) fn prompted(solved: Arc<dyn Solved>, game: &Game, job: &Job) -> Arc<dyn Solved> {
    let is_large = |sides: &Arc<dyn SolvedSides>| {
        let pairs: BigUint = PLAYERS.map(|player| sides.arena_size(player)).iter().product();
        pairs > job.tuning.engine.prompt_pairs.into()
    };
    let sides = solved.clone().sides().filter(|sides| sides.system_wins() && !game.is_formula);
    match sides.filter(is_large) {
        Some(canonical) => {
            Arc::new(Prompted { game: game.clone(), canonical, prompt: OnceLock::new() })
        }
        None => solved,
    }
}

impl Prompted {
    fn prompt(&self, job: &Job) -> Result<Option<Arc<Prompt>>> {
        if let Some(prompt) = self.prompt.get() {
            return Ok(prompt.clone());
        }
        job.enter("strategy");
        let prompt = Prompt::find(&self.game, job)?.map(Arc::new);
        Ok(self.prompt.get_or_init(|| prompt).clone())
    }
}

impl SolvedSides for Prompted {
    fn system_wins(&self) -> bool {
        self.canonical.system_wins()
    }

    fn can_recur(&self, player: Player, goals: Range<usize>) -> bool {
        self.canonical.can_recur(player, goals)
    }

    fn strategy(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Strategy>> {
        let canonical = self.canonical.clone().strategy(player, job)?;
        let prompt = if player == Player::System { self.prompt(job)? } else { None };
        let Some(prompt) = prompt else { return Ok(canonical) };
        Ok(Arc::new(PromptFirst { prompt, canonical, region: self }))
    }

    fn wired(&self, job: &Job) -> Result<Option<Wired>> {
        self.canonical.wired(job)
    }

    fn shortcut(&self, job: &Job) -> Result<Option<Arc<dyn Chosen>>> {
        Ok(self.prompt(job)?.map(|prompt| prompt.chosen()))
    }
}

/// It is prompt as soon as it can be, and so wins from the whole region and answers every input.
struct PromptFirst {
    prompt: Arc<Prompt>,
    canonical: Arc<dyn Strategy>,
    region: Arc<dyn Region>,
}

impl PromptFirst {
    fn answer(&self, last: Option<(&State, usize)>, input: &State) -> Option<Move> {
        let prompt = |input| self.prompt.answer(last.map(|(own, _)| own), input);
        let canonical = || self.canonical.reply(last, Some(input));
        let wins = |answer: &Move| self.region.wins(input, &answer.state);
        let winning = prompt(input).filter(wins).or_else(|| canonical().filter(wins));
        // A machine has one edge for all inputs outside the arena, and the legal ones are doomed.
        winning.or_else(|| prompt(self.prompt.doomed_input.as_ref()?)).or_else(canonical)
    }
}

impl Strategy for PromptFirst {
    fn first(&self, seen: Option<&State>) -> Option<State> {
        self.answer(None, seen?).map(|answer| answer.state)
    }

    fn next(&self, own: &State, memory: usize, seen: &State) -> Option<Move> {
        self.answer(Some((own, memory)), seen)
    }
}

impl Region for Prompted {
    fn arena_size(&self, player: Player) -> BigUint {
        self.canonical.arena_size(player)
    }

    fn winning_pairs(&self) -> BigUint {
        self.canonical.winning_pairs()
    }

    fn wins(&self, input: &State, output: &State) -> bool {
        self.canonical.wins(input, output)
    }

    fn arena(&self, player: Player) -> States<'_> {
        self.canonical.arena(player)
    }

    fn winning_outputs(&self, input: &State) -> States<'_> {
        self.canonical.winning_outputs(input)
    }
}
