use crate::support::{Sandbox, example, project};
use sepgrk::{
    ControllerFile, ControllerFormat, Engine, Equivalence, Error, FaithfulTerms, Family, Fuzz,
    Limit, Options, PictureFormat, Player, Spec, Transducer, Watch, WeakBuchiGame,
};
use std::time::Duration;

const HARD: &str = "spec Product env Int(0..65535) a; env Int(0..65535) b; sys Int(0..4294836225) c; gar G c = a * b;";

#[test]
fn every_job_tells_why_it_gave_up() {
    let cancelled = Watch::new();
    cancelled.stop();
    let watches = [
        (cancelled, Limit::Cancelled),
        (Watch::new().timeout(Duration::ZERO), Limit::Timeout),
        (Watch::new().timeout(Duration::MAX).max_memory(1), Limit::Memory),
    ];
    let [a, b] = ["v1", "v2"]
        .map(|it| Transducer::read(project(&format!("examples/upload/{it}.dot"))).unwrap());
    let weak: WeakBuchiGame = example("weak_buchi/catch.sgrk").parse().unwrap();
    for (name, (watch, limit)) in itertools::iproduct!(["arbiter.sgrk", "on_request.sgrk"], watches)
    {
        let (spec, options) =
            (example(name).parse::<Spec>().unwrap(), &Options::new().watch(watch));
        let solution = sepgrk::solve(&spec, &Options::new()).unwrap();
        let export = solution.export(ControllerFormat::Aag).unwrap();
        let file = ControllerFile::parse("file", &export.bytes).unwrap();
        let late = || sepgrk::solve(&spec, &Options::new()).unwrap().with_options(options);
        let errors = [
            sepgrk::solve(&spec, options).err(),
            sepgrk::explain(&spec, options).err(),
            sepgrk::crosscheck(&spec, options).err(),
            sepgrk::draw(&spec, "", PictureFormat::Html, options).err(),
            sepgrk::verify(&spec, &file, Player::System, options).err(),
            export.check(&spec, options).err(),
            late().export(ControllerFormat::Hoa).err(),
            late().export_small(ControllerFormat::Aag, 1).err(),
            sepgrk::adapt(&a, &b, &Equivalence::default(), options).err(),
            sepgrk::adapt_faithfully(&a, &b, &FaithfulTerms::new(), options).err(),
            Fuzz::new().run(options, |_| Ok(())).err(),
            weak.solve(options).err(),
        ];
        for (number, error) in errors.iter().enumerate() {
            assert!(matches!(error, Some(Error::Limit(_))), "{name}, {number}: {error:?}");
            assert_eq!(error.as_ref().unwrap().limit(), Some(limit), "{name}, {number}: {error:?}");
        }
    }
}

#[test]
fn a_running_job_ends_at_its_time_limit_and_a_large_one_is_too_large() {
    let options = Options::new().watch(Watch::new().timeout(Duration::from_millis(200)));
    assert_eq!(
        sepgrk::solve(&HARD.parse().unwrap(), &options).unwrap_err().limit(),
        Some(Limit::Timeout)
    );
    let large = Family::cleaning(40).unwrap().to_string().parse().unwrap();
    let refusal = sepgrk::solve(&large, &Options::new().engine(Engine::Product)).unwrap_err();
    assert_eq!(refusal.limit(), Some(Limit::TooLarge));
    assert_eq!("?".parse::<Spec>().unwrap_err().limit(), None);
}

#[test]
fn a_limit_that_passes_later_changes_no_answer() {
    let games = [
        Family::cleaning(3).unwrap().to_string(),
        example("on_request.sgrk"),
        example("one_way_door.sgrk"),
    ];
    for (text, &engine) in itertools::iproduct!(&games, Engine::ALL) {
        let (spec, watch) = (text.parse::<Spec>().unwrap(), Watch::new());
        let Ok(free) = sepgrk::solve(&spec, &Options::new().engine(engine)) else { continue };
        let solution =
            sepgrk::solve(&spec, &Options::new().engine(engine).watch(watch.clone())).unwrap();
        let mut controllers = [&free, &solution].map(|it| it.controller().unwrap());
        watch.stop();
        assert!(
            free.region().eq(solution.region()) && free.winning_pairs() == solution.winning_pairs()
        );
        let moves = Vec::from_iter(free.arena(free.winner().opponent()));
        for seen in moves.iter().cycle().take(300) {
            let [a, b] =
                controllers.each_mut().map(|it| it.step(seen).map_err(|error| error.to_string()));
            assert_eq!(a, b, "{engine}");
        }
        let renewed = solution.with_options(&Options::new()).export(ControllerFormat::Aag);
        assert_eq!(
            renewed.unwrap().bytes,
            free.export(ControllerFormat::Aag).unwrap().bytes,
            "{engine}"
        );
    }
}

#[test]
fn the_command_gives_the_cause_in_json() {
    let sandbox = Sandbox::new();
    sandbox.write("hard.spectra", HARD);
    for (line, cause) in [
        ("sepgrk hard.spectra --json --timeout 0.2", "timeout"),
        ("sepgrk hard.spectra --json --max-memory 1", "memory"),
        ("sepgrk generate cleaning 40 | sepgrk solve - --json --engine product", "too-large"),
    ] {
        assert_eq!(sandbox.expect(3, line).json()["cause"], cause);
    }
}
