use crate::support::assert_has;
use sepgrk::{Error, Expr, Options, Spec, SpecBuilder, Type, Valuation, Variable};

fn lamp() -> (SpecBuilder, [Variable; 3]) {
    let mut game = SpecBuilder::new("Lamp");
    let keys = game.input("keys", Type::Bool.array(2));
    let level = game.input("level", Type::Int(-1..=3));
    let lamp = game.output("lamp", Type::names(["off", "on"]));
    (game, [keys, level, lamp])
}

#[test]
fn a_game_prints_as_a_person_would_write_it() {
    let (mut game, [keys, level, lamp]) = lamp();
    let dark = game.define("dark", level.lt(0) | (&level + 1).eq(2));
    game.assume("pressed", Expr::any(keys.elements()).infinitely_often());
    game.guarantee(
        "starts off",
        lamp.eq("off") & (dark & keys.at(1)).implies(lamp.next().eq("on")).always(),
    );
    let text = "spec Lamp\n\nenv boolean[2] keys;\nenv Int(-1..3) level;\nsys {off, on} lamp;\n\n\
        define dark := level < 0 | level + 1 = 2;\n\nasm pressed: GF keys[0] | keys[1];\n\
        gar starts_off: lamp = off;\ngar starts_off: alw dark & keys[1] -> next(lamp) = on;\n";
    assert_eq!(game.to_string(), text);
    let built = game.build().unwrap();
    assert_eq!(built.source().unwrap().text(), text);
    assert_eq!(built.to_string(), text.parse::<Spec>().unwrap().to_string());
    assert_eq!(built.variable("keys").unwrap().kind(), keys.kind());
}

#[track_caller]
fn assert_refused(game: &SpecBuilder, name: &str, cause: &str) {
    let Err(Error::Input(mistake)) = game.build() else { panic!("it is built: {game}") };
    assert_eq!(mistake.rule(), Some(name), "{mistake}");
    assert_has(mistake.message(), &format!("`{name}`: "));
    assert_has(mistake.message(), cause);
}

#[test]
fn a_mistake_names_its_rule() {
    let (game, [keys, level, lamp]) = lamp();
    let stranger = SpecBuilder::new("Other").input("on", Type::Bool);
    let doubled = (0..80).fold(keys.at(0), |half, _| &half & &half);
    let mistakes = [
        (level.eq(7), "out of range"),
        (level.eq(u64::MAX), "out of range"),
        (lamp.eq("dim"), "no value of an enumeration"),
        (lamp.eq("level"), "no value of an enumeration"),
        ("true; gar false".into(), "no value of an enumeration"),
        (&level & true, "type error"),
        (keys.at(2), "out of range"),
        (keys.at(&level), "out of range"),
        (keys.next().at(&level), "cannot be indexed"),
        (keys.eq([true, false]), "array of constants"),
        (lamp.eq(&stranger), "another game"),
        ((1 / &level).eq(0), "divisor"),
        (keys.at(0).next(), "cannot use `next`"),
        (keys.at(0).next().next().always(), "nested"),
        (keys.at(0).eventually().once().always(), "cannot stand here"),
        (doubled, "nodes"),
    ];
    for (rule, cause) in mistakes {
        let mut game = game.clone();
        game.guarantee("fine", true).guarantee("the bad one", rule).guarantee("fine", true);
        assert_refused(&game, "the bad one", cause);
    }
    assert_refused(
        game.clone().assume("sees ahead", lamp.next().eq("on").always()),
        "sees ahead",
        "cannot read",
    );
}

#[test]
fn a_wrong_declaration_names_its_variable() {
    let mistakes = [
        ("level", Type::Bool, "twice"),
        ("two words", Type::Bool, "cannot be a name"),
        ("", Type::Bool, "cannot be a name"),
        ("x", Type::Int(std::ops::RangeInclusive::new(3, 1)), "empty"),
        ("x", Type::Int(i64::MIN..=i64::MAX), "out of range"),
        ("x", Type::Bool.array(0), "0 elements"),
        ("x", Type::Bool.array(1 << 40), "bits"),
        ("x", Type::Enum(Vec::new()), "needs a value"),
        ("x", Type::names(["a", "a"]), "twice"),
        ("x", Type::names(["a}", "b"]), "cannot be a name"),
        ("x", Type::names(["keys", "b"]), "also a variable"),
    ];
    for (name, kind, cause) in mistakes {
        let mut game = lamp().0;
        game.output(name, kind);
        assert_refused(&game, name, cause);
    }
}

#[test]
fn a_formula_may_grow_in_a_long_loop() {
    let (mut game, [keys, ..]) = lamp();
    let long = (0..200_000).fold(Expr::from(true), |so_far, n| so_far | keys.at(n % 2));
    game.guarantee("long", long.always()).build().unwrap();
    let deep = (0..200_000).fold(keys.at(0), |so_far, _| !so_far);
    assert_refused(game.guarantee("deep", deep), "deep", "nest");
}

#[test]
fn a_map_may_be_one_enumeration_of_its_cells() {
    let cells = Vec::from_iter((0..2500).map(|cell| format!("c{cell}")));
    let mut game = SpecBuilder::new("Corridor");
    let place = game.output("place", Type::names(&cells));
    for near in cells.windows(5) {
        game.guarantee("moves", place.eq(&near[2]).implies(place.next().is_in(near)).always());
    }
    assert!(sepgrk::solve(&game.build().unwrap(), &Options::new()).unwrap().is_realizable());
}

#[test]
fn rules_look_up_in_a_table_and_remember_the_past() -> sepgrk::Result<()> {
    let mut game = SpecBuilder::new("Table");
    let (row, column) =
        (game.input("row", Type::Int(0..=1)), game.input("column", Type::Int(0..=2)));
    let (cost, past) =
        (game.output("cost", Type::Int(-9..=9)), game.output("past", Type::Bool.array(4)));
    let table = game.define("table", [[1, 2, 3], [4, -5, 6]]);
    game.guarantee("costs", cost.eq(table.at(&row).at(&column)).always());
    let (low, left) = (row.eq(1), column.eq(0));
    let memories = [low.previous(), low.once(), left.historically(), left.since(&low)];
    for (bit, memory) in past.elements().iter().zip(memories) {
        game.guarantee("remembers", bit.iff(memory).always());
    }
    let mut controller = sepgrk::solve(&game.build()?, &Options::new())?.controller()?;
    let mut step = |r, c| controller.step_values(&[(&row, r), (&column, c)].into());
    let wanted = |number, bits: [bool; 4]| Valuation::new().with(&cost, number).with(&past, bits);
    assert_eq!(step(0, 0)?, wanted(1, [false, false, true, false]));
    assert_eq!(step(1, 1)?, wanted(-5, [false, true, false, true]));
    assert_eq!(step(0, 2)?, wanted(3, [true, true, false, false]));
    Ok(())
}

#[test]
fn cores_traces_and_lints_give_names_and_values() -> sepgrk::Result<()> {
    let (mut game, [keys, level, lamp]) = lamp();
    game.guarantee("on by key", keys.at(1).implies(lamp.eq("on")).always());
    game.guarantee("harmless", level.ge(-1).always());
    game.guarantee("off at 3", level.eq(3).implies(lamp.eq("off")).always());
    let spec = game.build()?;
    let explanation = sepgrk::explain(&spec, &Options::new())?.unwrap();
    let names = Vec::from_iter(explanation.core.iter().filter_map(|quote| spec.rule_name(quote)));
    assert_eq!(names, ["on by key", "off at 3"]);
    let last = explanation.play.values(&spec)?.pop().unwrap();
    let input = last.input.unwrap();
    assert_eq!((input.int(&level)?, input.bool(keys.at(1))?, last.output), (3, true, None));

    let repaired = spec.with_statements(&["asm calm: alw level < 3;"])?;
    assert!(sepgrk::solve(&repaired, &Options::new())?.is_realizable());
    let line = explanation.core[0].line;
    assert_eq!(
        [line, line + 3].map(|it| repaired.rule_on_line(it)),
        [Some("on by key"), Some("calm")]
    );

    let stuck = game.assume("no start", level.gt(5)).build()?;
    let lints = sepgrk::solve(&stuck, &Options::new())?.lints()?;
    assert!(
        lints.iter().any(|lint| stuck.rule_on_line(lint.line) == Some("no start")),
        "{lints:?}"
    );
    Ok(())
}
