//! The game of a robot on a map.

use sepgrk::{Expr, SpecBuilder, Type};
use std::collections::BTreeMap;

/// A column and a row.
pub type Cell = (i64, i64);

/// The tiles that are no wall.
pub struct Map(BTreeMap<Cell, char>);

impl Map {
    pub fn new(text: &str) -> Map {
        let rows = (0..).zip(text.lines());
        let tiles =
            rows.flat_map(|(y, row)| (0..).zip(row.chars()).map(move |(x, it)| ((x, y), it)));
        Map(tiles.filter(|&(_, tile)| tile != '#').collect())
    }

    pub fn doors(&self) -> impl Iterator<Item = Cell> {
        self.0.iter().filter(|&(_, &tile)| tile == 'D').map(|(&cell, _)| cell)
    }

    pub fn places(&self) -> impl Iterator<Item = (char, Cell)> {
        self.0.iter().filter(|(_, tile)| !".D".contains(**tile)).map(|(&cell, &tile)| (tile, cell))
    }

    /// The robot starts at `A`, and must visit each place again and again.
    pub fn game(&self) -> SpecBuilder {
        let (width, height) = self.0.keys().fold((0, 0), |(w, h), &(x, y)| (x.max(w), y.max(h)));
        let mut game = SpecBuilder::new("Robot");
        let open = game.input("open", Type::Bool.array(self.doors().count()));
        let x = game.output("x", Type::Int(0..=width));
        let y = game.output("y", Type::Int(0..=height));
        let at = |(column, row): Cell| x.eq(column) & y.eq(row);

        for &(column, row) in self.0.keys() {
            let near =
                [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)].map(|(i, j)| (column + i, row + j));
            let moves = near.into_iter().filter(|cell| self.0.contains_key(cell)).map(at);
            let rule = at((column, row)).implies(Expr::any(moves).next());
            game.guarantee(format!("moves from {column},{row}"), rule.always());
        }
        for (number, door) in self.doors().enumerate() {
            let (is_open, is_inside) = (open.at(number), at(door));
            game.guarantee(format!("waits at door {number}"), is_inside.implies(&is_open).always());
            game.assume(
                format!("door {number} spares it"),
                is_inside.implies(is_open.next()).always(),
            );
            game.assume(format!("door {number} opens"), is_open.infinitely_often());
        }
        for (place, cell) in self.places() {
            game.guarantee(format!("visits {place}"), at(cell).infinitely_often());
            if place == 'A' {
                game.guarantee("starts", at(cell));
            }
        }
        game
    }
}
