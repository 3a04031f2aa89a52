//! Prints what a controller that reads `a` and drives `b` gives for 010010.
mod controller;

fn main() {
    let mut controller = controller::Controller::new();
    for bit in "010010".chars() {
        let output = controller.step(&controller::Input { a: bit == '1' }).unwrap();
        print!("{}", u8::from(output.b));
    }
}
