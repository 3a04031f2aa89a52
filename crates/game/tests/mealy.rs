//! Minimization, against the definition of alike states.

use itertools::Itertools;
use sepgrk_game::mealy::{Edge, Mealy};

/// For each two states, whether no word tells them apart.
fn alike(machine: &Mealy) -> Vec<Vec<bool>> {
    let count = machine.rows.len();
    let mut alike = vec![vec![true; count]; count];
    for (_, a, b) in itertools::iproduct!(0..count, 0..count, 0..count) {
        let (left, right) = (&machine.rows[a], &machine.rows[b]);
        let same = |(x, y): (&Edge, &Edge)| {
            (x.input, x.output) == (y.input, y.output) && alike[x.target][y.target]
        };
        alike[a][b] = left.len() == right.len() && left.iter().zip(right).all(same);
    }
    alike
}

#[test]
fn minimizing_keeps_the_behaviour_and_leaves_no_two_states_alike() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let count = random.usize(1..12);
        let mut edge = |input| {
            let edge = Edge {
                input,
                output: usize::from(random.u8(..6) == 0),
                target: random.usize(..count),
            };
            (random.u8(..10) > 0).then_some(edge)
        };
        let mut both =
            Mealy { rows: (0..count).map(|_| (0..2).filter_map(&mut edge).collect()).collect() };
        let shifted = |edge: Edge| Edge { target: edge.target + count, ..edge };
        both.rows.extend(
            both.minimized().rows.into_iter().map(|row| row.into_iter().map(shifted).collect()),
        );
        let alike = alike(&both);
        assert!(alike[0][count]);
        assert!((count..both.rows.len()).tuple_combinations().all(|(a, b)| !alike[a][b]));
    }
}
