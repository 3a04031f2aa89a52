//! Handles on a game's variables.

use super::expr::Expr;
use super::value::Type;
use crate::game::MAX_VARIABLES;
use sepgrk_oracle::Player;
use std::fmt;
use std::sync::Arc;

/// A variable of a game. It is an [`Expr`] in rules, and a key in a [`Valuation`](crate::Valuation).
/// It is cheap to clone, and prints as its name.
#[derive(Clone, Debug)]
pub struct Variable(Arc<Declaration>);

#[derive(Debug)]
struct Declaration {
    name: String,
    kind: Type,
    player: Player,
    is_auxiliary: bool,
    expr: Expr,
}

impl Variable {
    pub(crate) fn new(name: &str, kind: Type, player: Player, is_auxiliary: bool) -> Self {
        let (name, expr) = (name.to_owned(), Expr::named(name));
        Variable(Arc::new(Declaration { name, kind, player, is_auxiliary, expr }))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Its type.
    pub fn kind(&self) -> &Type {
        &self.0.kind
    }

    /// The player who sets it.
    pub fn player(&self) -> Player {
        self.0.player
    }

    /// Whether it is state that the system keeps for the spec's own use, and no output of a circuit.
    pub fn is_auxiliary(&self) -> bool {
        self.0.is_auxiliary
    }

    /// The elements of an array, or else just the variable.
    pub fn elements(&self) -> Vec<Expr> {
        match self.kind() {
            // A longer one is refused when the game is built.
            &Type::Array(_, length) => (0..length.min(MAX_VARIABLES)).map(|n| self.at(n)).collect(),
            _ => vec![self.into()],
        }
    }
}

impl std::ops::Deref for Variable {
    type Target = Expr;

    fn deref(&self) -> &Expr {
        &self.0.expr
    }
}

impl From<&Variable> for Expr {
    fn from(variable: &Variable) -> Expr {
        variable.0.expr.clone()
    }
}

impl From<Variable> for Expr {
    fn from(variable: Variable) -> Expr {
        Expr::from(&variable)
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
