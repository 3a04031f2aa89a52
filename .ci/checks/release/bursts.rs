//! Uses every name of an adapter with bursts.
mod adapter;

use adapter::{Adapter, INPUTS, OUTPUTS};

fn main() {
    let mut adapter = Adapter::new();
    let start = adapter;
    assert_eq!((INPUTS, OUTPUTS), (["on", "off"], ["wake", "up", "down"]));
    assert_eq!((adapter.step("other"), adapter.step_index(2)), (None, None));
    let labels: &'static [&'static str] = adapter.step("on").unwrap();
    let places: &'static [usize] = adapter.step_index(1).unwrap();
    assert_eq!((labels, places), (&["wake", "up"][..], &[2][..]));
    assert_eq!(start, Adapter::default());
}
