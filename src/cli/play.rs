//! `play`.

use super::console::Console;
use super::explain::{ways_out_json, ways_out_text};
use super::shared::{GameArgs, add_move, quote_json, solved};
use super::status::Status;
use super::strategy::{StrategyArgs, warn_of_cooperation};
use clap::Args;
use sepgrk::{
    Coach, Controller, ControllerFile, Diagnostic, Error, MAX_FILE_BYTES, Player, Reply, Result,
    Source, Spec, State, TraceStep,
};
use serde_json::json;
use std::io::{BufRead, IsTerminal, Read, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct PlayArgs {
    #[command(flatten)]
    pub game: GameArgs,
    /// Take your moves from a file, one on each line: bits, the names that are true, `name=value`, or `-`
    #[arg(long, value_name = "FILE")]
    inputs: Option<PathBuf>,
    #[command(flatten)]
    strategy: StrategyArgs,
    /// Play against a circuit or a machine in AIGER or HOA, and solve nothing
    #[arg(long, value_name = "FILE", conflicts_with_all = ["any_strategy", "engine"])]
    controller: Option<PathBuf>,
    /// That file is the environment's strategy
    #[arg(long, requires = "controller", conflicts_with = "recover")]
    counter: bool,
}

struct Table<'a> {
    spec: &'a Spec,
    controller: Controller,
    /// It comments on the moves of a person who plays the system.
    coach: Option<Coach>,
    last: Option<TraceStep>,
    step: usize,
    console: &'a Console,
}

pub fn play(args: &PlayArgs, console: &Console) -> Result<Status> {
    let is_stdin = |path: &Path| path == Path::new("-");
    if is_stdin(args.game.spec.path()) && args.inputs.as_deref().is_none_or(is_stdin) {
        return Err(Diagnostic::new("the spec and the moves cannot both be standard input")
            .with_help("give `--inputs FILE`")
            .into());
    }
    if args.controller.as_deref().is_some_and(is_stdin)
        && (is_stdin(args.game.spec.path()) || args.inputs.as_deref().is_none_or(is_stdin))
    {
        return Err(Diagnostic::new(
            "only one of the spec, the controller and the moves can be standard input",
        )
        .into());
    }
    let moves = args.inputs.as_ref().map(Source::read).transpose()?;
    let (spec, controller, coach) = opponent(args, console)?;
    let mut table = Table { spec: &spec, controller, coach, last: None, step: 0, console };
    console.finish();
    table.announce_input()?;
    let Some(moves) = moves else { return table.converse() };
    let mut start = 0;
    for line in moves.text().split('\n') {
        table.take(&moves, start..start + line.len())?;
        start += line.len() + 1;
    }
    Ok(Status::Yes)
}

fn opponent(args: &PlayArgs, console: &Console) -> Result<(Spec, Controller, Option<Coach>)> {
    if let Some(path) = &args.controller {
        let (spec, _) = args.game.spec.read(console)?;
        let spec = if args.strategy.recover { spec.recovering()? } else { spec };
        let player = if args.counter { Player::Environment } else { Player::System };
        let controller = Controller::of_file(
            &spec,
            &ControllerFile::read(path)?,
            player,
            &console.options(args.game.engine),
        )?;
        return Ok((spec, controller, None));
    }
    let solution = args.strategy.applied_to(solved(&args.game, console)?)?;
    let controller = solution.controller()?;
    warn_of_cooperation(&solution.cooperation()?, solution.spec(), console);
    if !solution.is_realizable() {
        console.note(
            "The game is unrealizable, so you play the system against the environment's strategy.",
        );
    }
    let coach = if solution.is_realizable() { None } else { solution.coach()? };
    Ok((solution.spec().clone(), controller, coach))
}

impl Table<'_> {
    fn user(&self) -> Player {
        self.controller.player().opponent()
    }

    /// Takes moves as they are typed. A refused one can be typed again.
    fn converse(&mut self) -> Result<Status> {
        let (stdin, mut status) = (std::io::stdin(), Status::Yes);
        if stdin.is_terminal() {
            self.console.note(&(self.spec.move_help(self.user()) + "\nCtrl-D ends the play."));
        }
        for number in 1.. {
            if stdin.is_terminal() {
                _ = write!(std::io::stderr(), "> ");
            }
            let mut line = Vec::new();
            let read = stdin.lock().take(MAX_FILE_BYTES as u64).read_until(b'\n', &mut line);
            if read
                .map_err(|error| Diagnostic::new(format!("cannot read standard input: {error}")))?
                == 0
            {
                break;
            }
            let line = Source::new(format!("<typed line {number}>"), line);
            if let Err(error) = self.take(&line, 0..line.text().len()) {
                self.console.report(&error);
                status = if stdin.is_terminal() { status } else { Status::from(&error) };
            }
        }
        Ok(status)
    }

    fn take(&mut self, source: &Source, line: Range<usize>) -> Result<()> {
        let Some(seen) = self.spec.parse_move(self.user(), source, line.clone())? else {
            return Ok(());
        };
        let seen = self.controller.completed(&seen);
        let before = self.controller.last_move();
        let reply = self.controller.step(&seen).map_err(|error| match error {
            Error::Input(refusal) => source.error_at(line, refusal.message()).into(),
            other => other,
        })?;
        self.step += 1;
        match (self.user(), before) {
            (Player::System, Some(before)) => {
                let mut text = format!("  output {}\n", self.spec.show(Player::System, &seen));
                let mut json = self.step_json(&before.state, &seen, &before);
                let made = TraceStep::new(Some(before.state), Some(seen));
                if let Some(coach) = &self.coach
                    && let Some(remark) = coach.remark(self.last.as_ref(), &made)?
                {
                    text += &format!("  {remark}\n");
                    json["remark"] = remark.into();
                }
                self.last = Some(made);
                self.console.print(&text, &json)?;
                self.announce_input()
            }
            _ => {
                let (input, output) = (
                    self.spec.show(Player::Environment, &seen),
                    self.spec.show(Player::System, &reply.state),
                );
                let text = format!(
                    "step {}: input {input}  output {output}{}\n",
                    self.step - 1,
                    self.pursuit(&reply)
                );
                self.console.print(&text, &self.step_json(&seen, &reply.state, &reply))
            }
        }
    }

    /// Shows the environment's move, if it is the computer's and the user has to answer it.
    fn announce_input(&self) -> Result<()> {
        let Some(input) = self.controller.last_move().filter(|_| self.user() == Player::System)
        else {
            return Ok(());
        };
        let mut text = format!(
            "step {}: input {}{}\n",
            self.step,
            self.spec.show(Player::Environment, &input.state),
            self.pursuit(&input)
        );
        let mut json = json!({"step": self.step});
        add_move(&mut json, self.spec, Player::Environment, Some(&input.state));
        let ways_out =
            self.coach.as_ref().map(|coach| coach.ways_out(self.last.as_ref(), &input.state));
        if let Some(ways_out) = ways_out.transpose()?.filter(|ways_out| !ways_out.is_empty()) {
            text += &format!(
                "The system is lost, since every output is barred:\n{}",
                ways_out_text(&ways_out)
            );
            json["ways_out"] = ways_out_json(&ways_out);
        }
        self.console.print(&text, &json)
    }

    fn pursuit(&self, reply: &Reply) -> String {
        let goal = reply.pursued.and_then(|goal| self.spec.goal(self.controller.player(), goal));
        goal.map_or(String::new(), |goal| format!("  pursuing {} (line {})", goal.text, goal.line))
    }

    fn step_json(&self, input: &State, output: &State, reply: &Reply) -> serde_json::Value {
        let goal = reply.pursued.and_then(|goal| self.spec.goal(self.controller.player(), goal));
        let mut json = json!({"step": self.step - 1});
        add_move(&mut json, self.spec, Player::Environment, Some(input));
        add_move(&mut json, self.spec, Player::System, Some(output));
        json["pursuing"] = goal.as_ref().map(quote_json).into();
        json
    }
}
