//! What is left when time or memory runs out.

use crate::support::{Sandbox, assert_has};
use sepgrk::{ControllerFormat, ControllerSize, ExportOptions, Options};

#[test]
fn a_search_for_a_small_circuit_gives_ever_smaller_winners_on_the_way() {
    let (spec, options) = (
        sepgrk::Family::multimode(4).unwrap().to_string().parse::<sepgrk::Spec>().unwrap(),
        Options::new(),
    );
    let (solution, mut small) = (sepgrk::solve(&spec, &options).unwrap(), ExportOptions::default());
    small.small = Some(1);
    let mut sizes = Vec::new();
    let note = |export: sepgrk::Export, checked: Option<sepgrk::ExportCheck>| {
        let ControllerSize::Circuit { gates, latches, .. } = export.size else { panic!() };
        sizes.extend(checked.and_then(|checked| checked.check).map(|_| (gates, latches)));
    };
    let last = solution.export_in_stages(ControllerFormat::Aag, &small, note).unwrap();
    assert!(sizes.len() > 1 && sizes.is_sorted_by(|a, b| a > b), "{sizes:?}");
    assert_eq!(last.bytes, solution.export_small(ControllerFormat::Aag, 1).unwrap().bytes);
}

#[test]
fn a_time_limit_on_that_search_leaves_a_verified_circuit() {
    let sandbox = Sandbox::new();
    let spec = "examples/lift.spectra";
    let ran = sandbox.expect(
        0,
        &format!("sepgrk synth {spec} --small --effort 1000000 --timeout 4 -o c.aag --json"),
    );
    assert_eq!(ran.json()["verified"], true);
    assert_has(ran.json()["limit"].as_str().unwrap(), "time limit of 4 s");
    assert_has(&ran.err, "the best controller so far");
    sandbox.expect(0, &format!("sepgrk verify {spec} c.aag"));
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_limit_on_virtual_memory_a_large_game_is_unknown() {
    let sandbox = Sandbox::new();
    let product =
        "env Int(0..65535) a; env Int(0..65535) b; sys Int(0..4294836225) c; gar G c = a * b;";
    sandbox.write("product.spectra", format!("spec Product {product}"));
    let limited = |arguments: &str| {
        let line = format!("ulimit -c 0; ulimit -v 300000; exec \"$0\" {arguments}");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &line, env!("CARGO_BIN_EXE_sepgrk")]).current_dir(sandbox.path("."));
        let ran = shell.output().unwrap();
        let [out, err] = [ran.stdout, ran.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (ran.status.code(), out, err)
    };
    let (status, out, err) = limited("solve product.spectra");
    assert_eq!((status, &*out), (Some(3), "Unknown\n"), "{err}");
    assert_has(&err, "memory limit");
    assert_eq!(limited("solve examples/lift.spectra").0, Some(0));
    assert_eq!(limited("solve examples/one_way_door.sgrk").0, Some(1));
    assert_eq!(limited("solve missing.sgrk").0, Some(2));
}
