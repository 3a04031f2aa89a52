use crate::support::{assert_has, example, solved};
use sepgrk::{Engine, Player, Result, Type, Valuation};

fn calls(call: [bool; 4]) -> Valuation {
    Valuation::new().with("call", call).with("blocked", false)
}

#[test]
fn the_lift_is_stepped_by_name_and_by_handle() -> Result<()> {
    let solution = solved(&example("lift.spectra"), Engine::Auto);
    let (spec, mut controller) = (solution.spec(), solution.controller()?);
    let (call, floor) = (spec.variable("call")?, spec.variable("floor")?);
    assert_eq!((call.kind(), floor.kind()), (&Type::Bool.array(4), &Type::Int(0..=3)));
    let first = controller.step_values(&calls([false; 4]).with(call.at(3), true))?;
    assert_eq!(first.to_string(), "floor=0 door=shut");
    let later = (0..12).map(|_| controller.step_values(&calls([false; 4])).unwrap());
    assert!(
        later
            .into_iter()
            .any(|it| it.int(floor).unwrap() == 3 && it.get("door").unwrap() == &"open")
    );
    Ok(())
}

#[test]
fn a_wrong_move_names_its_variable_or_its_rule_and_changes_nothing() -> Result<()> {
    let mut controller = solved(&example("tank/tank.spectra"), Engine::Auto).controller()?;
    let good = Valuation::new().with("level", 0).with("stop", false);
    let mistakes = [
        (good.clone().with("level", 10), "`10` is not a value of `level`"),
        (good.clone().with("level", true), "its type is Int(0..9)"),
        (good.clone().with("stop", 1), "its type is boolean"),
        (good.clone().with("levl", 1), "did you mean `level`"),
        (good.clone().with("mode", "fill"), "it is an output"),
        (Valuation::from([("level", 0)]), "`stop` needs a value"),
        (good.clone().with("level", 3), "empty: level = 0"),
    ];
    for (inputs, cause) in &mistakes {
        assert_has(&controller.step_values(inputs).unwrap_err().to_string(), cause);
    }
    let broken = controller.rule_broken_by(&mistakes[6].0)?.unwrap();
    assert_eq!(controller.spec().rule_name(&broken), Some("empty"));
    assert_eq!(controller.last_values(), None);
    let outputs = controller.step_values(&good)?;
    assert_has(&outputs.int("mode").unwrap_err().to_string(), "not an integer");
    assert_has(&outputs.name("mod").unwrap_err().to_string(), "did you mean `mode`");
    Ok(())
}

#[test]
fn a_counter_strategy_hears_outputs_without_their_monitors() -> Result<()> {
    let text =
        "spec Guess env boolean coin; sys boolean guess; gar G next(coin) = guess | !PREV(true);";
    let mut controller = solved(text, Engine::Auto).controller()?;
    assert!(controller.player() == Player::Environment && controller.last_values().is_some());
    let guess = Valuation::from([("guess", true)]);
    let error = (0..4).find_map(|_| controller.step_values(&guess).err()).unwrap();
    assert_has(&error.to_string(), "next(coin) = guess");
    assert!(!controller.last_values().unwrap().bool("coin")?);
    Ok(())
}

#[test]
fn a_moore_controller_answers_a_step_late() -> Result<()> {
    let text = "INFO { TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Moore TARGET: Moore } MAIN { \
        INPUTS { r[2]; } OUTPUTS { g; } GUARANTEE { !g; G (r[1] <-> X g); } }";
    let mut controller = solved(text, Engine::Auto).controller()?;
    let mut step =
        |r| controller.step_values(&[("r", [false, r])].into()).unwrap().bool("g").unwrap();
    assert_eq!([true, false, true, true, false].map(&mut step), [false, true, false, true, true]);
    Ok(())
}

#[test]
fn an_untyped_spec_has_booleans_with_short_and_full_names() -> Result<()> {
    let text = r#"1; "out:x" <-> "in:x"; 1; X "out:x" <-> X "in:x"; 1"#;
    let mut controller = solved(text, Engine::Auto).controller()?;
    assert!(controller.step_values(&[("x", true)].into())?.bool("x")?);
    assert!(!controller.step_values(&[("in:x", false)].into())?.bool("x")?);
    Ok(())
}

#[test]
fn rows_and_elements_of_an_array_can_be_given_apart() -> Result<()> {
    let text = "spec Grid env Int(2..4)[2][3] a; sys Int(2..4) b; gar alw b = a[1][2];";
    let solution = solved(text, Engine::Auto);
    let parts = Valuation::new().with("a[0]", [2, 3, 4]).with("a[1]", [2, 2, 2]).with("a[1][2]", 3);
    let state = solution.spec().state(Player::Environment, &parts)?;
    let whole = solution.spec().valuation(Player::Environment, &state)?;
    assert_eq!(whole, Valuation::from([("a", [[2, 3, 4], [2, 2, 3]])]));
    assert_eq!(solution.controller()?.step_values(&parts)?.int("b")?, 3);
    assert!(solution.spec().state(Player::Environment, &parts.with("a[0]", [2, 3])).is_err());
    Ok(())
}
