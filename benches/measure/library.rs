//! The library in this process: building a robot's game from a map, and stepping a controller.

#[path = "../../examples/robot/game.rs"]
mod game;

use crate::{print_header, print_row};
use sepgrk::{Controller, Options, Spec, Valuation};
use std::time::Instant;

const STEPS: u32 = 100_000;

/// A square of rooms, 9 cells wide, with a gap in each wall. The gaps of one wall have doors.
fn office(side: usize) -> String {
    let tile = |x: usize, y: usize| match (x % 10, y % 10) {
        _ if (x, y) == (0, 0) => 'A',
        _ if (x, y) == (side - 2, side - 2) => 'B',
        (9, 4) if x == 9 => 'D',
        (9, 4) | (4, 9) | (..9, ..9) => '.',
        _ => '#',
    };
    (0..side).flat_map(|y| (0..side).map(move |x| tile(x, y)).chain(['\n'])).collect()
}

fn seconds<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

fn controller_of(spec: &Spec) -> Controller {
    sepgrk::solve(spec, &Options::new()).unwrap().controller().unwrap()
}

pub fn library() {
    print_header(&["map", "building the game", "solving it, with a controller"]);
    for side in [20, 50, 100] {
        let text = office(side);
        let (spec, building) = seconds(|| game::Map::new(&text).game().build().unwrap());
        let (_, solving) = seconds(|| controller_of(&spec));
        print_row([
            format!("{side} x {side}"),
            format!("{building:.3} s"),
            format!("{solving:.3} s"),
        ]);
    }

    let mut controller =
        controller_of(&include_str!("../../examples/lift.spectra").parse().unwrap());
    let mut random = fastrand::Rng::with_seed(0);
    let (_, stepping) = seconds(|| {
        for _ in 0..STEPS {
            let [calls @ .., blocked] = [(); 5].map(|()| random.u8(..4) == 0);
            let inputs = Valuation::new().with("call", calls).with("blocked", blocked);
            controller.step_values(&inputs).unwrap();
        }
    });
    println!("\nA step of the lift, on random inputs: {:.1} µs", 1e6 * stepping / f64::from(STEPS));
}
