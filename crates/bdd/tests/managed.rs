//! Every operation against truth tables, while nodes are collected and variables move.

use itertools::Itertools;
use sepgrk_bdd::managed::{Bdd, Manager};
use sepgrk_game::job::Job;
use sepgrk_game::tuning::Tuning;

const WIDTH: usize = 6;

fn table(value: impl Fn(usize) -> bool) -> u64 {
    (0..1 << WIDTH).map(|row| u64::from(value(row)) << row).sum()
}

fn at(table: u64, row: usize) -> bool {
    table >> row & 1 == 1
}

fn table_of(set: &Bdd) -> u64 {
    table(|row| set.evaluate(|variable| row >> variable & 1 == 1))
}

#[test]
fn operations_agree_with_truth_tables() {
    for seed in 0..150 {
        let mut random = fastrand::Rng::with_seed(seed);
        let job = Job::default().tuned(Tuning::random(&mut random));
        let manager = Manager::new([vec![3], vec![0, 1], vec![5, 4], vec![2]], &job);
        let literal = |v| (manager.literal(v, true), table(|row| row >> v & 1 == 1));
        let mut pool = (0..WIDTH).map(literal).collect_vec();
        for _ in 0..60 {
            let [(a, p), (b, q), (c, r)] =
                [(); 3].map(|()| pool[random.usize(..pool.len())].clone());
            let (mask, v) = (random.usize(..1 << WIDTH), random.usize(..WIDTH));
            let (set, expected) = match random.u8(..10) {
                0 => (&a - &b, p & !q),
                1 => (&a | &b, p | q),
                2 | 3 => (&a ^ &b, p ^ q),
                4 => (a.ite(&!&b, &c), p & !q | !p & r),
                5 => {
                    let bound = manager.variables((0..WIDTH).filter(|v| mask >> v & 1 == 1));
                    let some =
                        |row| (0..64).any(|other| (row ^ other) & !mask == 0 && at(p & q, other));
                    (a.and_exists(&b, &bound), table(some))
                }
                6 => (a.simplified(&b) & &b, p & q),
                8 => {
                    let (between, cover) = (&a & &b).cover(&(&a | &c), usize::MAX).unwrap();
                    let sum = cover.fold([0, u64::MAX], |v, [low, high, absent]| {
                        low & !pool[v].1 | high & pool[v].1 | absent
                    });
                    assert_eq!((p & q & !sum, sum & !(p | r)), (0, 0), "seed {seed}");
                    (between, sum)
                }
                9 => {
                    let other = Manager::new((0..WIDTH).map(|variable| [variable]), &job);
                    let copies = other.import(&manager.export(&[a.clone(), b.clone()]));
                    (manager.import(&other.export(&[&copies[0] - &copies[1]])).remove(0), p & !q)
                }
                _ => {
                    let w = (v + 1) % WIDTH;
                    let with = manager.substitution([(v, b.clone()), (w, c)]);
                    let bit = |table, row, place| usize::from(at(table, row)) << place;
                    let moved = |row| row & !(1 << v | 1 << w) | bit(q, row, v) | bit(r, row, w);
                    (a.substitute(&with), table(|row| at(p, moved(row))))
                }
            };
            if random.u8(..10) == 0 {
                manager.reorder();
            }
            assert_eq!(table_of(&set), expected, "seed {seed}");
            assert_eq!(set.count(WIDTH), expected.count_ones().into());
            assert_eq!((set == a, set.meets(&b)), (expected == p, expected & q != 0));
            let matters =
                |v: &usize| (0..64).any(|row| at(expected, row) != at(expected, row ^ 1 << v));
            assert_eq!(set.support(), (0..WIDTH).filter(matters).collect_vec());
            pool.push((set, expected));
        }
        manager.check().unwrap();
    }
}

fn words_are_equal(manager: &Manager, width: usize) -> Bdd {
    let same = |bit| manager.literal(bit, true) ^ manager.literal(width + bit, false);
    manager.all((0..width).map(same))
}

#[test]
fn an_order_that_would_explode_is_mended_on_the_way() {
    let manager = Manager::new((0..64).map(|variable| [variable]), &Job::default());
    let equal = words_are_equal(&manager, 32);
    manager.reorder();
    assert!(equal.size() < 1000, "{}", equal.size());
    assert_eq!(equal.count(64), (1u64 << 32).into());
}

#[test]
fn an_attempt_that_runs_out_leaves_the_manager_working() {
    let manager = Manager::new((0..64).map(|variable| [variable]), &Job::default());
    assert!(manager.attempt(10_000, || words_are_equal(&manager, 32)).is_none());
    assert_eq!(words_are_equal(&manager, 3).count(6), 8u8.into());
    manager.check().unwrap();
}
