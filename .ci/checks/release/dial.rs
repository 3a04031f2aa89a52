//! Uses every name of a typed controller.
mod controller;

use controller::{BrokenAssumption, Controller, Input, LampValue, ModeValue, Output};

fn is_plain_data<T: Copy + std::fmt::Debug + Eq + std::hash::Hash + Send + Sync>(_: T) {}

fn main() {
    const START: Controller = Controller::new();
    let mut dial = Controller::default();
    let fast = Input { level: 0i32, mode: ModeValue::fast, key_0: true, key_1: true };
    let first = Output { shown: 7i32, lamp: LampValue::on, while_: false };
    assert_eq!(dial.step(&fast), Ok(first));
    let at = |level| Input { level, mode: ModeValue::match_, key_0: false, ..fast };
    let broken @ BrokenAssumption { line, text } = dial.step(&at(2)).unwrap_err();
    let (line, text): (usize, &'static str) = (line, text);
    assert!(line == 12 && text.contains("smooth"));
    assert!(Box::<dyn std::error::Error>::from(broken).to_string().contains("smooth"));
    assert_eq!(dial.step(&at(-3)).unwrap_err().line, 0);
    assert_eq!(dial.step(&at(-2)), Ok(Output { shown: 5, lamp: LampValue::off, while_: true }));

    dial.reset();
    assert_eq!(dial, START);
    assert_eq!(dial.step_unchecked(&fast), first);
    is_plain_data((dial, fast, first, broken, ModeValue::slow, LampValue::on));
}
