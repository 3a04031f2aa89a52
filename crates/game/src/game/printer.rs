//! Prints formulas with full parentheses, as the paper's tool demands.

use super::{
    Condition, Game, Implication, Node, Op, Operators, PLAYERS, Quote, Rule, Term, plain_name,
};
use crate::input::descend;
use crate::state::State;
use crate::tuning::DiagnosisTuning;
use itertools::Itertools;
use sepgrk_oracle::Player;
use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    Sgrk,
    Ltl,
    Tlsf,
    Gr1c,
}

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub game: &'a Game,
    pub syntax: Syntax,
}

/// What the leaves of a formula stand for, where they are not variables.
#[derive(Clone, Copy, Default)]
struct Leaves<'a> {
    atoms: Option<&'a [Rule]>,
    shared: &'a [Term<'a>],
}

impl<'a> Printer<'a> {
    /// Shared parts are written out: see [`Term::unshared_size`].
    pub fn term(self, term: Term<'a>) -> impl Display {
        fmt::from_fn(move |f| self.write(term, Leaves::default(), f))
    }

    /// A conjunct of a general game's fifth section.
    fn conjunct(self, condition: &'a Condition, term: Term<'a>) -> impl Display {
        let leaves = Leaves { atoms: Some(&condition.atoms), shared: &[] };
        fmt::from_fn(move |f| self.write(term, leaves, f))
    }

    /// The rules with `separator` between them; true if there are none.
    pub fn rules(self, rules: &'a [Rule], separator: &'a str) -> impl Display {
        fmt::from_fn(move |f| match rules {
            [] => f.write_str(self.constant(true)),
            _ => rules.iter().map(|rule| self.term(rule.term())).format(separator).fmt(f),
        })
    }

    /// The conjuncts of the fifth section with `separator` between them; one that always holds if
    /// there are none.
    pub fn implications(self, separator: &'a str) -> impl Display {
        fmt::from_fn(move |f| match (&self.game.condition, self.game.implications()) {
            (condition, []) if !condition.conjuncts.is_empty() => {
                let conjuncts = condition.conjuncts.iter();
                conjuncts.map(|rule| self.conjunct(condition, rule.term())).format(separator).fmt(f)
            }
            (_, []) => self.implication(&Implication { goals: [0..0, 0..0], line: 0 }).fmt(f),
            (_, all) => {
                all.iter().map(|implication| self.implication(implication)).format(separator).fmt(f)
            }
        })
    }

    fn implication(self, implication: &Implication) -> impl Display {
        let [assumptions, guarantees] = PLAYERS.map(|player| {
            let goals = &self.game.goals(player)[implication.goals_of(player)];
            let (recurs, and) = match self.syntax {
                Syntax::Sgrk => ("GF ", " & GF "),
                _ => ("G F ", " && G F "),
            };
            fmt::from_fn(move |f| write!(f, "({recurs}{})", self.rules(goals, and)))
        });
        fmt::from_fn(move |f| write!(f, "({assumptions} -> {guarantees})"))
    }

    fn constant(self, value: bool) -> &'static str {
        let words = match self.syntax {
            Syntax::Sgrk => ["0", "1"],
            Syntax::Ltl | Syntax::Tlsf => ["false", "true"],
            Syntax::Gr1c => ["False", "True"],
        };
        words[usize::from(value)]
    }

    fn write(self, term: Term, leaves: Leaves, f: &mut Formatter) -> fmt::Result {
        match term.root() {
            Node::Const(value) => f.write_str(self.constant(value)),
            Node::Shared(place) => self.write(leaves.shared[place as usize], leaves, f),
            Node::Literal(literal) if let Some(atoms) = leaves.atoms => {
                let (atom, gap) =
                    (atoms[literal.index as usize].term(), self.syntax != Syntax::Sgrk);
                let gap = if gap { " " } else { "" };
                match literal.positive {
                    true => write!(f, "(G{gap}F {})", self.term(atom)),
                    false => {
                        let opposite = match self.syntax {
                            Syntax::Tlsf => Operators::Plain.negation(atom),
                            _ => atom.negation(),
                        };
                        write!(f, "(F{gap}G {})", self.term(Term(&opposite)))
                    }
                }
            }
            Node::Literal(literal) => {
                let name = &self.game.variables(literal.player)[literal.index as usize];
                let not = if literal.positive { "" } else { "!" };
                let (next, prime) = if literal.next { ("X ", "'") } else { ("", "") };
                match self.syntax {
                    Syntax::Sgrk | Syntax::Ltl => write!(f, "{not}{next}\"{name}\""),
                    Syntax::Tlsf => write!(f, "{next}{not}{}", plain_name(name)),
                    Syntax::Gr1c => write!(f, "{not}{}{prime}", plain_name(name)),
                }
            }
            Node::Gate { op, .. } => descend(|| self.write_gate(op, &term.operands(), leaves, f)),
        }
    }

    fn write_gate(
        self,
        op: Op,
        operands: &[Term],
        leaves: Leaves,
        f: &mut Formatter,
    ) -> fmt::Result {
        let is_terse = matches!(self.syntax, Syntax::Sgrk | Syntax::Gr1c);
        let (open, separator) = match (op, operands) {
            (Op::Not, _) => {
                f.write_str("!")?;
                return self.write(operands[0], leaves, f);
            }
            (Op::Let, _) => {
                let leaves = Leaves { shared: operands, ..leaves };
                return self.write(operands[operands.len() - 1], leaves, f);
            }
            (_, [only]) => return self.write(*only, leaves, f),
            (Op::And, _) => ("(", if is_terse { " & " } else { " && " }),
            (Op::Or, _) => ("(", if is_terse { " | " } else { " || " }),
            (Op::Xor, _) if self.syntax == Syntax::Sgrk => ("(", " ^ "),
            (Op::Xor, _) => ("!(", " <-> "),
            (Op::Implies, _) => ("(", " -> "),
            (Op::Iff, _) => ("(", " <-> "),
        };
        // The strict grammar has `^` between two operands only.
        let group = if op == Op::Xor { operands.len().div_ceil(2) } else { 1 };
        for (place, operands) in operands.chunks(group).enumerate() {
            f.write_str(if place == 0 { open } else { separator })?;
            self.write_gate(op, operands, leaves, f)?;
        }
        f.write_str(")")
    }
}

impl Display for Game {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let game = self.unshared(Operators::All, &DiagnosisTuning::default());
        let printer = game.printer();
        let [input, output] = &game.sides;
        for section in [&input.initial, &output.initial, &input.safety, &output.safety] {
            writeln!(f, "{} ;", printer.rules(section, " &\n"))?;
        }
        writeln!(f, "{}", printer.implications(" &\n"))
    }
}

impl Game {
    fn printer(&self) -> Printer<'_> {
        Printer { game: self, syntax: Syntax::Sgrk }
    }

    /// A formula without its outermost parentheses.
    pub fn term_text(&self, term: Term) -> String {
        bare(self.term_or_dots(term))
    }

    fn term_or_dots(&self, term: Term) -> String {
        let most = DiagnosisTuning::default().written_nodes.max(term.0.len());
        match term.unshared_size() <= most {
            true => self.printer().term(term).to_string(),
            false => "...".to_owned(),
        }
    }

    pub fn quote(&self, role: &'static str, rule: &Rule) -> Quote {
        let text = rule.text.as_deref().map_or_else(|| self.term_text(rule.term()), String::from);
        Quote { role, line: rule.line, text }
    }

    /// A conjunct of the condition.
    pub fn quote_conjunct(&self, rule: &Rule) -> Quote {
        let text =
            rule.text.as_deref().map_or_else(|| self.condition_text(rule.term()), String::from);
        Quote { role: "winning condition", line: rule.line, text }
    }

    /// A part of such a conjunct, on the line of its first atom.
    pub fn quote_guarantee(&self, conjunct: &Rule, part: Term) -> Quote {
        let condition = &self.condition;
        let atoms = part.literals().map(|atom| &condition.atoms[atom.index as usize]);
        let line = atoms.clone().map(|atom| atom.line).min().unwrap_or(conjunct.line);
        let text = match atoms.map(|atom| &atom.text).all_equal_value() {
            Ok(Some(statement)) => statement.to_string(),
            _ => self.condition_text(part),
        };
        Quote { role: "guarantee", line, text }
    }

    /// A formula over the atoms of the condition. Those of a typed spec are made of bits, so
    /// the statements that they come from stand for it.
    fn condition_text(&self, term: Term) -> String {
        let condition = &self.condition;
        if !self.is_typed() || term.literals().next().is_none() {
            return bare(self.printer().conjunct(condition, term));
        }
        let statements = |atoms: Vec<usize>| {
            atoms
                .into_iter()
                .sorted()
                .map(|atom| self.goal_text(&condition.atoms[atom]))
                .unique()
                .join("; ")
        };
        let assumed = term.assumptions();
        let atoms = term.literals().map(|atom| atom.index as usize);
        let demanded = statements(atoms.filter(|atom| !assumed.contains(atom)).collect());
        if assumed.is_empty() { demanded } else { format!("{} -> {demanded}", statements(assumed)) }
    }

    pub(super) fn goal_text(&self, goal: &Rule) -> String {
        let printed = || format!("GF {}", self.term_or_dots(goal.term()));
        goal.text.as_deref().map_or_else(printed, String::from)
    }

    pub fn quote_implication(&self, implication: &Implication) -> Quote {
        let goals = |player: Player| {
            let goals = self.goals(player)[implication.goals_of(player)].iter();
            Some(goals.map(|goal| self.goal_text(goal)).join(" & ")).filter(|text| !text.is_empty())
        };
        let text = PLAYERS.into_iter().filter_map(goals).join(" -> ");
        Quote { role: "implication", line: implication.line, text }
    }
}

fn bare(formula: impl Display) -> String {
    let text = formula.to_string();
    if text.starts_with('(') { text[1..text.len() - 1].to_owned() } else { text }
}

/// The formula that holds in just one state of these variables, now or `next`.
pub fn cube_text(variables: &[String], state: &State, next: bool) -> String {
    let literal = |(name, value): (&String, bool)| {
        format!("{}{}\"{name}\"", if value { "" } else { "!" }, if next { "X " } else { "" })
    };
    match variables {
        [] => "1".to_owned(),
        _ => format!("({})", variables.iter().zip(state.iter()).map(literal).format(" & ")),
    }
}
