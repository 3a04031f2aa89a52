//! The library as a program uses it: games that are built in code, typed values, and limits.

mod abuse;
mod building;
mod json;
mod limits;
mod machines;
mod random;
mod stepping;
