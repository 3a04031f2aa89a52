//! Rust's operators on formulas and variables.

use super::expr::{Expr, Op};
use super::variable::Variable;
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Rem, Sub};

macro_rules! unary {
    ($trait:ident, $method:ident, $op:ident: $($type:ty),*) => {$(
        impl $trait for $type {
            type Output = Expr;

            fn $method(self) -> Expr {
                Expr::apply(Op::$op, vec![self.into()])
            }
        }
    )*};
}

/// `$plain` is the Rust type that may stand on the left too.
macro_rules! binary {
    ($($trait:ident, $method:ident, $op:ident, $plain:ty;)*) => {$(
        binary!($trait, $method, $op, $plain: Expr, &Expr, Variable, &Variable);
    )*};
    ($trait:ident, $method:ident, $op:ident, $plain:ty: $($type:ty),*) => {$(
        impl<T: Into<Expr>> $trait<T> for $type {
            type Output = Expr;

            fn $method(self, other: T) -> Expr {
                Expr::apply(Op::$op, vec![self.into(), other.into()])
            }
        }

        impl $trait<$type> for $plain {
            type Output = Expr;

            fn $method(self, other: $type) -> Expr {
                Expr::apply(Op::$op, vec![self.into(), other.into()])
            }
        }
    )*};
}

unary!(Not, not, Not: Expr, &Expr, Variable, &Variable);
unary!(Neg, neg, Negate: Expr, &Expr, Variable, &Variable);

binary! {
    BitAnd, bitand, And, bool;
    BitOr, bitor, Or, bool;
    BitXor, bitxor, Xor, bool;
    Add, add, Add, i64;
    Sub, sub, Subtract, i64;
    Mul, mul, Multiply, i64;
    Div, div, Divide, i64;
    Rem, rem, Remainder, i64;
}
