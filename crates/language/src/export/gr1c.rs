//! The language of gr1c.

use crate::game::{Game, Literal, Node, Op, PLAYERS, Printer, Rule, Syntax, Term, plain_name};
use crate::sat::{Search, conjunction, residual};
use itertools::Itertools;
use sepgrk_oracle::Player;

/// gr1c needs a variable, lets no initial guarantee read inputs, and calls a game realizable if
/// nothing satisfies that guarantee. In these cases an output marks the first step. A system that
/// breaks its initial guarantee then has no second move, and the environment has every move.
pub fn adapted(game: &Game) -> Game {
    let (width, initial) =
        (game.width(Player::System), conjunction(&game.side(Player::System).initial));
    let is_satisfiable = || {
        let mut simplified = Vec::new();
        residual(&initial, |_| None, &mut simplified);
        Search::new(width).least(&simplified).flatten().is_some()
    };
    if width + game.width(Player::Environment) > 0
        && Term(&initial).literals().all(|literal| literal.player == Player::System)
        && is_satisfiable()
    {
        return game.clone();
    }
    let mut adapted = game.clone();
    let [environment, system] = &mut adapted.sides;
    let mut name = "out:first_step".to_owned();
    while system.variables.contains(&name) {
        name.push('_');
    }
    system.variables.push(name);
    let first = |next, positive| {
        [Node::Literal(Literal { index: width as u32, player: Player::System, next, positive })]
    };
    let implication = |premise: &[Node], then: &[Node]| {
        let nodes = [premise, then].concat();
        Rule::new([&nodes[..], &[Node::gate_over(Op::Implies, &nodes, 0)]].concat(), 0)
    };
    let began_well = implication(&first(false, true), &initial);
    environment.safety = vec![implication(&began_well.nodes, &conjunction(&environment.safety))];
    system.initial = vec![Rule::new(first(false, true), 0)];
    system.safety.extend([began_well, Rule::new(first(true, false), 0)]);
    adapted.untyped()
}

/// The game has at most one implication, and shares nothing.
pub fn write(game: &Game) -> String {
    let printer = Printer { game, syntax: Syntax::Gr1c };
    let owners = PLAYERS.into_iter().zip(["ENV", "SYS"]);
    let declarations = owners.clone().map(|(player, owner)| {
        let names = game.variables(player).iter().map(|name| format!(" {}", plain_name(name)));
        format!("{owner}:{};\n", names.format(""))
    });
    let sections = owners.map(|(player, owner)| {
        let section = |heading: &str, operator: &str, rules: &[Rule]| {
            let rules =
                rules.iter().map(|rule| format!(" {operator}{}", printer.term(rule.term())));
            format!("{owner}{heading}:{};\n", rules.format("\n  &"))
        };
        let side = game.side(player);
        let initial = section("INIT", "", &side.initial);
        let (safety, goals) = (section("TRANS", "[] ", &side.safety), game.goals(player));
        format!("\n{initial}{safety}{}", section("GOAL", "[]<> ", goals))
    });
    declarations.chain(sections).collect()
}
