//! A robot patrols the lettered places of a map, while people shut and open the doors (`D`).
//! Run it with `cargo run --example robot`.

mod game;

use game::{Cell, Map};
use sepgrk::{Options, Result, Valuation};

const OFFICE: &str = include_str!("office.map");

fn main() -> Result<()> {
    let map = Map::new(OFFICE);
    let path = simulate(&map, 200)?;
    for (y, row) in (0..).zip(OFFICE.lines()) {
        let mark = |(x, tile)| if tile == '.' && path.contains(&(x, y)) { 'o' } else { tile };
        println!("{}", String::from_iter((0..).zip(row.chars()).map(mark)));
    }
    for (place, cell) in map.places() {
        let visits = path.iter().filter(|&&visited| visited == cell).count();
        println!("The robot was at {place} in {visits} of {} steps.", path.len());
    }
    Ok(())
}

/// Where the robot is in each step.
fn simulate(map: &Map, steps: usize) -> Result<Vec<Cell>> {
    let solution = sepgrk::solve(&map.game().build()?, &Options::new())?;
    assert!(solution.is_realizable(), "the robot cannot reach every place");
    let (mut controller, mut path) = (solution.controller()?, Vec::<Cell>::new());
    for step in 0..steps {
        // Each door is shut for a while, but never on the robot.
        let is_open =
            |(n, door): (usize, Cell)| (step / 4 + n) % 3 != 0 || path.last() == Some(&door);
        let doors = Vec::from_iter(map.doors().enumerate().map(is_open));
        let outputs = controller.step_values(&Valuation::new().with("open", doors))?;
        path.push((outputs.int("x")?, outputs.int("y")?));
    }
    Ok(path)
}

#[test]
fn the_robot_walks_through_free_cells_and_keeps_visiting_each_place() -> Result<()> {
    let map = Map::new(OFFICE);
    let path = simulate(&map, 400)?;
    let is_free =
        |&(x, y): &Cell| OFFICE.lines().nth(y as usize).unwrap().as_bytes()[x as usize] != b'#';
    assert!(path.iter().all(is_free));
    assert!(path.windows(2).all(|it| (it[0].0 - it[1].0).abs() + (it[0].1 - it[1].1).abs() <= 1));
    assert_eq!(map.places().filter(|(_, cell)| path[200..].contains(cell)).count(), 3);
    Ok(())
}
