//! `verify`.

use super::console::Console;
use super::reading::SpecArgs;
use super::shared::{engines, quote_json, trace_json};
use super::status::Status;
use clap::Args;
use sepgrk::{ControllerFile, Cooperation, Diagnostic, Engine, Error, Player, Result};
use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub struct VerifyArgs {
    #[command(flatten)]
    spec: SpecArgs,
    /// The controller, in AIGER, HOA, or the JSON of slugs or gr1c
    file: PathBuf,
    /// The file is the environment's strategy
    #[arg(long)]
    counter: bool,
    /// Also check that it never wins by getting in the environment's way
    #[arg(long, conflicts_with_all = ["counter", "recover"])]
    cooperative: bool,
    /// The file is from `synth --recover`: check it with the broken steps allowed
    #[arg(long, conflicts_with = "counter")]
    recover: bool,
    /// Insist on listing the closed loop (product), or on BDDs (symbolic)
    #[arg(long, default_value = "auto", value_parser = engines(&[Engine::Auto, Engine::Product, Engine::Symbolic]))]
    engine: Engine,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

pub fn verify(args: &VerifyArgs, console: &Console) -> Result<Status> {
    let (spec, _) = args.spec.read(console)?;
    let player = if args.counter { Player::Environment } else { Player::System };
    let spec = if args.recover { spec.recovering()? } else { spec };
    let (file, options) = (ControllerFile::read(&args.file)?, console.options(args.engine));
    let verification = match args.cooperative {
        true => sepgrk::verify_cooperative(&spec, &file, &options)?,
        false => sepgrk::verify(&spec, &file, player, &options)?,
    };
    let check = verification.check.to_string();
    let (failure, finds) = match (verification.failure, verification.cooperation) {
        (Some(failure), _) => (failure, "that"),
        (None, Cooperation::Broken(Some(failure))) => {
            (*failure, "that the controller wins, but is not cooperative, since")
        }
        (None, Cooperation::NotJudged) if args.cooperative => {
            let message = "the controller wins, but cooperation has no meaning for this spec";
            let help = "it needs `GF` assumptions that imply `GF` guarantees, in another language than TLSF or LTL";
            return Err(Diagnostic::new(message).with_help(help).into());
        }
        (None, cooperation @ (Cooperation::NotJudged | Cooperation::Holds)) => {
            let mut json = json!({"verdict": "Verified", "check": check});
            let mut text =
                format!("Verified\nThe {check} check finds no play that the controller loses.\n");
            if matches!(cooperation, Cooperation::Holds) {
                json["cooperative"] = true.into();
                text += "It is cooperative.\n";
            }
            return console.answer(&text, &json).map(|()| Status::Yes);
        }
        (None, _) => {
            return Err(Error::Limit(
                "the controller wins, but the game is too large to check its cooperation".into(),
            ));
        }
    };
    let text = format!(
        "Refuted\nThe {check} check finds {finds} {}:\n{}",
        failure.reason,
        failure.trace.table(&spec)
    );
    let mut json = json!({
        "verdict": "Refuted",
        "check": check,
        "reason": failure.reason,
        "rule": failure.rule.as_ref().map(quote_json),
        "trace": trace_json(&spec, &failure.trace),
    });
    if args.cooperative {
        json["cooperative"] = false.into();
    }
    console.answer(&text, &json).map(|()| Status::No)
}
