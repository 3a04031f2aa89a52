//! The prefix form of slugs, whose buffers hold shared parts.

use crate::game::{Game, Node, Op, PLAYERS, Rule, Term, plain_name};
use crate::input::descend;

/// The game has at most one implication.
pub fn write(game: &Game) -> String {
    let mut text = String::new();
    for (player, heading) in PLAYERS.into_iter().zip(["INPUT", "OUTPUT"]) {
        text += &format!("[{heading}]\n");
        text.extend(game.variables(player).iter().map(|name| plain_name(name) + "\n"));
        text += "\n";
    }
    for (player, owner) in PLAYERS.into_iter().zip(["ENV", "SYS"]) {
        let side = game.side(player);
        let sections =
            [("INIT", &*side.initial), ("TRANS", &side.safety), ("LIVENESS", game.goals(player))];
        for (heading, rules) in sections {
            text += &format!("[{owner}_{heading}]\n");
            rules.iter().for_each(|rule| write_rule(game, rule, &mut text));
            text += "\n";
        }
    }
    text.pop();
    text
}

fn write_rule(game: &Game, rule: &Rule, text: &mut String) {
    write_term(game, rule.term(), text);
    text.pop();
    text.push('\n');
}

/// Each token is followed by a space.
fn write_term(game: &Game, term: Term, text: &mut String) {
    match term.root() {
        Node::Const(value) => *text += if value { "1 " } else { "0 " },
        Node::Shared(place) => *text += &format!("? {place} "),
        Node::Literal(literal) => {
            *text += if literal.positive { "" } else { "! " };
            *text += &plain_name(&game.variables(literal.player)[literal.index as usize]);
            *text += if literal.next { "' " } else { " " };
        }
        Node::Gate { op, .. } => descend(|| write_gate(game, op, &term.operands(), text)),
    }
}

/// A chain becomes a balanced tree, since slugs recurses on each operator.
fn write_gate(game: &Game, op: Op, operands: &[Term], text: &mut String) {
    let is_chain = matches!(op, Op::And | Op::Or | Op::Xor);
    match op {
        _ if is_chain && operands.len() == 1 => {}
        Op::And => *text += "& ",
        Op::Or => *text += "| ",
        Op::Xor => *text += "^ ",
        Op::Not => *text += "! ",
        Op::Implies => *text += "| ! ",
        Op::Iff => *text += "! ^ ",
        Op::Let => *text += &format!("$ {} ", operands.len()),
    }
    if is_chain && operands.len() > 2 {
        let halves = operands.chunks(operands.len().div_ceil(2));
        halves.for_each(|half| write_gate(game, op, half, text));
    } else {
        operands.iter().for_each(|&operand| write_term(game, operand, text));
    }
}
