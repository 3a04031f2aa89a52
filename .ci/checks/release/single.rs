//! Uses every name of an adapter without bursts.
mod adapter;

use adapter::{Adapter, INPUTS, OUTPUTS};

fn is_plain_data<T: Copy + std::fmt::Debug + Default + Eq + Send + Sync>(_: T) {}

fn main() {
    let mut adapter = Adapter::new();
    assert_eq!((INPUTS, OUTPUTS), (["on", "off"], ["up", "down"]));
    assert_eq!((adapter.step("other"), adapter.step_index(2)), (None, None));
    let sent: Option<&'static str> = adapter.step("on");
    assert_eq!((sent, adapter.step_index(1usize)), (Some("up"), Some(1usize)));
    is_plain_data(adapter);
}
