//! What the readers share: places, tokens and expressions.

pub(super) mod cursor;
pub(super) mod expression;
pub(super) mod lexer;
pub(super) mod quoting;
pub(super) mod span;
pub(super) mod tree;
