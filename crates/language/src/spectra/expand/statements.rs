//! Assumptions and guarantees, and the patterns that they use.

use super::Expansion;
use crate::error::Result;
use crate::game::builder::{Formula, Origin};
use crate::game::{self, Role};
use crate::input::descend;
use crate::model::When;
use crate::model::value::Value;
use crate::spectra::declarations::{
    Body, Clause, Definition, Keyword, Parameter, Pattern, Statement, name_of,
};
use crate::spectra::scope::Space;
use crate::syntax::span::Span;
use crate::syntax::tree::{Fold, Id, Op};
use crate::temporal::goals_of;
use indexmap::IndexMap;
use itertools::Itertools;
use sepgrk_oracle::Player::{self, Environment, System};
use std::sync::Arc;

/// What the conjuncts of one statement share.
struct Context<'a> {
    player: Player,
    name: Option<Span<'a>>,
    /// The statement, if it has several at its top.
    whole: Option<Arc<game::Statement>>,
}

impl<'a> Expansion<'_, 'a> {
    pub(super) fn statement(&mut self, statement: &Statement<'a>) -> Result<()> {
        self.scope.check_statement(statement)?;
        self.instances(statement, &statement.parameters, "")
    }

    /// `bound` lists the values of the parameters so far, for the rules' texts.
    fn instances(
        &mut self,
        statement: &Statement<'a>,
        parameters: &[Parameter<'a>],
        bound: &str,
    ) -> Result<()> {
        if let Some((&parameter, rest)) = parameters.split_first() {
            return self.for_each(parameter, &mut |this, value| {
                this.instances(statement, rest, &binding(bound, parameter.0, &value))
            });
        }
        let clause = match statement.body {
            Body::Clause(clause) => clause,
            Body::Trigger(regexps) => {
                let origin = self.whole(statement, bound)?;
                return self.trigger(statement, regexps, origin);
            }
        };
        let root = &self.tree[clause.formula];
        if root.op == Op::Call
            && let (place, Definition::Pattern(pattern)) =
                self.scope.get(Space::Calls, root.token)?
        {
            let origin = self.whole(statement, bound)?;
            return self.pattern(statement, clause.formula, (place, pattern), &origin);
        }
        let (player, mut rules) = (statement.player, Vec::new());
        let whole = (self.tree.conjuncts(clause.formula).len() > 1).then(|| {
            let Origin { line, text, .. } = self.model.quoter.written(statement.span);
            let text = format!("{}{bound}", text.unwrap_or_default()).into();
            Arc::new(game::Statement { line, text, definer: None })
        });
        let context = Context { player, name: statement.name, whole };
        self.conjuncts(&context, Clause { span: statement.span, ..clause }, bound, &mut rules)?;
        let keyword = self.settled_keyword(player, clause, rules.iter().map(|rule| rule.1));
        rules.into_iter().try_for_each(|(part, formula, origin)| {
            self.rule(player, Clause { keyword, ..part }, formula, origin)
        })
    }

    pub(super) fn origin(&mut self, span: Span, bound: &str) -> Result<Origin> {
        self.model.spend((span.text().len() + bound.len()) / 4, span)?;
        let origin = self.model.quoter.written(span);
        Ok(Origin { text: origin.text.map(|text| format!("{text}{bound}").into()), ..origin })
    }

    /// The origin of a pattern or a trigger. A guarantee takes the rules of its variables with it.
    fn whole(&mut self, statement: &Statement<'a>, bound: &str) -> Result<Origin> {
        let origin = self.origin(statement.span, bound)?;
        let text = origin.text.clone().filter(|_| statement.player == System);
        let whole = |text| Arc::new(game::Statement { line: origin.line, text, definer: None });
        Ok(Origin { statement: text.map(whole), ..origin })
    }

    /// The origin of a conjunct, which keeps the name of its statement.
    fn part(&mut self, context: &Context, span: Span, bound: &str) -> Result<Origin> {
        let mut origin = Origin { statement: context.whole.clone(), ..self.origin(span, bound)? };
        if let Some(name) = context.name.filter(|name| name.bytes().start < span.bytes().start) {
            origin.text = origin.text.map(|text| format!("{}: ... {text}", name.text()).into());
        }
        Ok(origin)
    }

    /// Notes the premise of a guarantee that has just been evaluated, if it is an implication.
    fn note_premise(&mut self, player: Player, id: Id) {
        if player == System && self.tree[id].op == Op::Implies {
            self.model.premise(self.premise, self.tree[self.tree[id].operands[0]].span);
        }
    }

    /// Adds a goal, or lists a rule, for each conjunct and each instance of an outermost `forall`.
    fn conjuncts(
        &mut self,
        context: &Context<'a>,
        clause: Clause<'a>,
        bound: &str,
        rules: &mut Vec<(Clause<'a>, Formula, Origin)>,
    ) -> Result<()> {
        let (tree, parts, player) =
            (self.tree, self.tree.conjuncts(clause.formula), context.player);
        for &formula in &parts {
            let span = if parts.len() == 1 { clause.span } else { tree[formula].span };
            if let (Op::Big(Fold::All), &[kind, body]) =
                (tree[formula].op, &tree[formula].operands[..])
            {
                let (name, body) = (tree[formula].token, Clause { formula: body, span, ..clause });
                self.for_each((name, kind), &mut |this, value| {
                    this.conjuncts(context, body, &binding(bound, name, &value), rules)
                })?;
                continue;
            }
            let origin = self.part(context, span, bound)?;
            if clause.keyword == Keyword::Initially && self.is_condition(formula) {
                let condition = match tree[formula].op {
                    Op::InfinitelyOften | Op::FinallyAlways => self.limit(formula, &origin)?,
                    _ => self.condition(formula)?,
                };
                if tree[formula].op == Op::InfinitelyOften {
                    self.note_premise(player, tree[formula].operands[0]);
                }
                self.model.goals[player as usize].push((condition, origin));
                continue;
            }
            let value = self.boolean(formula)?;
            if clause.keyword != Keyword::Initially {
                self.note_premise(player, formula);
            }
            let logic = &mut self.model.logic;
            if logic.is_bounded(value) {
                rules.push((Clause { span, ..clause }, value, origin));
                continue;
            }
            let value =
                if clause.keyword == Keyword::Initially { value } else { logic.always(value) };
            for goal in goals_of(&mut self.model, value, &origin, span)? {
                self.model.goals[player as usize].push((goal, origin.clone()));
            }
        }
        Ok(())
    }

    fn is_condition(&self, id: Id) -> bool {
        match self.tree[id].op {
            Op::InfinitelyOften | Op::FinallyAlways => true,
            _ => {
                descend(|| self.tree[id].operands.iter().any(|&operand| self.is_condition(operand)))
            }
        }
    }

    /// A Boolean combination of `GF`, `FG` and other temporal formulas.
    fn condition(&mut self, id: Id) -> Result<Formula> {
        let expr = &self.tree[id];
        self.model.spend(1, expr.span)?;
        match (expr.op, &expr.operands[..]) {
            (Op::InfinitelyOften | Op::FinallyAlways, _) => {
                let origin = self.origin(expr.span, "")?;
                self.limit(id, &origin)
            }
            (Op::Big(fold), &[kind, body]) => {
                self.quantify(fold, (expr.token, kind), body, Self::condition)
            }
            (Op::Not | Op::And | Op::Or | Op::Xor | Op::Implies | Op::Iff, operands) => {
                let operands: Vec<_> =
                    descend(|| operands.iter().map(|&id| self.condition(id)).try_collect())?;
                Ok(self.model.logic.connect(expr.op, &operands).expect("it is a connective"))
            }
            _ => match self.boolean(id)? {
                constant @ (Formula::FALSE | Formula::TRUE) => Ok(constant),
                formula if !self.model.logic.is_bounded(formula) => {
                    let origin = self.origin(expr.span, "")?;
                    self.monitored(formula, &origin, expr.span)
                }
                _ => Err(expr.span.error(format!(
                    "{} speaks of one step, but is combined with `GF` or `FG` formulas",
                    expr.span.quoted()
                ))),
            },
        }
    }

    /// `GF` or `FG` of a formula.
    fn limit(&mut self, id: Id, origin: &Origin) -> Result<Formula> {
        let (expr, is_negated) = (&self.tree[id], self.tree[id].op == Op::FinallyAlways);
        let formula = self.boolean(expr.operands[0])?.negated_if(is_negated);
        if !self.model.logic.is_bounded(formula) {
            let eventually = self.model.logic.eventually(formula);
            let recurs = self.model.logic.always(eventually);
            return self.monitored(recurs.negated_if(is_negated), origin, expr.span);
        } else if self.model.logic.facts(formula).depth > 1 {
            return Err(expr.span.error("`next` cannot be nested"));
        }
        Ok(self.model.recurs(formula, origin).negated_if(is_negated))
    }

    /// An LTL formula, as a Boolean combination of `GF` formulas on its monitors.
    fn monitored(&mut self, formula: Formula, origin: &Origin, span: Span<'a>) -> Result<Formula> {
        let goals = goals_of(&mut self.model, formula, origin, span)?;
        Ok(self.model.logic.all(goals))
    }

    /// Adds the value of a clause as a rule, if its player may read what it reads. An `alw` that
    /// means `G` has been replaced by now.
    pub(super) fn rule(
        &mut self,
        player: Player,
        clause: Clause<'a>,
        formula: Formula,
        origin: Origin,
    ) -> Result<()> {
        self.check_bounded(formula, clause.span)?;
        let facts = self.model.logic.facts(formula);
        let (when, steps) = match clause.keyword {
            Keyword::Initially => (When::Initially, 0u32),
            Keyword::Always => (When::Invariant, 0),
            Keyword::Transition => (When::Transition, 1),
        };
        if facts.depth > steps.max((player == Environment).into()) {
            return Err(match when {
                When::Initially => clause.span.error_with_help(
                    "an initial condition cannot use `next`",
                    "put `G` before it, if it is to hold in every step",
                ),
                _ => clause.span.error("`next` cannot be nested"),
            });
        }
        if player == Environment {
            return self.assume(clause, when, formula, origin);
        }
        self.model.rule(player, when, formula, origin);
        Ok(())
    }

    /// The system keeps a pattern's variables, and the statement's player must meet its goals.
    fn pattern(
        &mut self,
        statement: &Statement<'a>,
        call: Id,
        (place, pattern): (usize, &Pattern<'a>),
        origin: &Origin,
    ) -> Result<()> {
        let (name, mut locals) = (self.tree[call].token, IndexMap::new());
        let arguments =
            self.arguments(name, &self.tree[call].operands, pattern.parameters.len())?;
        for (&parameter, argument) in pattern.parameters.iter().zip(arguments) {
            locals.insert(name_of(parameter), Value::Bool(argument.boolean()?));
        }
        let is_added = statement.player == Environment || !pattern.variables.is_empty();
        self.within(place, name, locals, |this| {
            for &(variable, kind) in &pattern.variables {
                let shown =
                    this.fresh_name(name_of(statement.name.unwrap_or(name)), name_of(variable));
                let kind = this.type_of(kind)?;
                let value = this.declare(&shown, &kind, (System, Role::Auxiliary), name)?;
                this.locals.insert(name_of(variable), value);
            }
            for &clause in &pattern.clauses {
                if clause.keyword == Keyword::Initially
                    && this.tree[clause.formula].op == Op::InfinitelyOften
                {
                    let goal = this.limit(clause.formula, origin)?;
                    this.model.goals[statement.player as usize].push((goal, origin.clone()));
                    continue;
                }
                // In a pattern, Spectra takes `alw` for `G`.
                let keyword = if clause.keyword == Keyword::Always {
                    Keyword::Transition
                } else {
                    clause.keyword
                };
                let (formula, clause) = (
                    this.boolean(clause.formula)?,
                    Clause { keyword, span: statement.span, ..clause },
                );
                this.rule(System, clause, formula, Origin { is_added, ..origin.clone() })?;
            }
            Ok(())
        })
    }
}

fn binding(bound: &str, name: Span, value: &str) -> String {
    format!("{bound}{} {} = {value}", if bound.is_empty() { " for" } else { "," }, name_of(name))
}
