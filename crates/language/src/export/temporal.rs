//! LTL and TLSF.

use crate::game::{Game, Operators, PLAYERS, Printer, Syntax, Term, plain_name};
use crate::sat::conjunction;
use itertools::Itertools;
use sepgrk_oracle::Player;

/// How a TLSF file says that the system must not be the first to break a safety rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strictness {
    /// Only in its `SEMANTICS`.
    Declared,
    /// Also as a formula in `PRESET`.
    Stated,
}

pub fn ltl(game: &Game) -> String {
    let printer = Printer { game, syntax: Syntax::Ltl };
    let [init_in, init_out] = PLAYERS.map(|p| printer.rules(&game.side(p).initial, " && "));
    let [safe_in, safe_out] = PLAYERS.map(|p| printer.rules(&game.side(p).safety, " && "));
    let implications = printer.implications(" && ");
    format!(
        "({init_in}) -> (({init_out}) && (({safe_out}) W !({safe_in})) \
         && ((G ({safe_in})) -> ({implications})))\n"
    )
}

/// syfco simplifies `!(!a <-> b)` wrongly, so the spec must have only [`Operators::Plain`].
pub fn tlsf(game: &Game, strictness: Strictness) -> String {
    const BREAK: &str = ";\n    ";
    let printer = Printer { game, syntax: Syntax::Tlsf };
    let [inputs, outputs] = PLAYERS.map(|player| {
        game.variables(player).iter().map(|name| format!("    {};\n", plain_name(name))).join("")
    });
    let [initially, preset] = PLAYERS.map(|p| printer.rules(&game.side(p).initial, BREAK));
    let [require, assert] = PLAYERS.map(|p| printer.rules(&game.side(p).safety, BREAK));
    let guarantee = printer.implications(BREAK);
    let kept = printer.rules(&game.side(Player::System).safety, " && ");
    let stated = (strictness == Strictness::Stated).then(|| {
        let assumed = conjunction(&game.side(Player::Environment).safety);
        let broken = Operators::Plain.negation(Term(&assumed));
        format!("{BREAK}(({kept}) W ({}))", printer.term(Term(&broken)))
    });
    let stated = stated.unwrap_or_default();
    let kind = if game.is_separated() { "Separated GR(k)" } else { "General" };
    format!(
        r#"INFO {{
  TITLE:       "{kind} game"
  DESCRIPTION: "Exported by sepgrk"
  SEMANTICS:   Mealy,Strict
  TARGET:      Mealy
}}

MAIN {{
  INPUTS {{
{inputs}  }}
  OUTPUTS {{
{outputs}  }}
  INITIALLY {{
    {initially};
  }}
  PRESET {{
    {preset}{stated};
  }}
  REQUIRE {{
    {require};
  }}
  ASSERT {{
    {assert};
  }}
  GUARANTEE {{
    {guarantee};
  }}
}}
"#
    )
}
