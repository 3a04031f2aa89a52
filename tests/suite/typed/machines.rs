use crate::support::assert_has;
use sepgrk::{Equivalence, FaithfulTerms, Options, RequestError, Result, Transducer};

#[derive(Debug, PartialEq)]
enum Trouble {
    Request(RequestError),
    Offline,
}

impl From<RequestError> for Trouble {
    fn from(error: RequestError) -> Self {
        Trouble::Request(error)
    }
}

#[test]
fn machines_from_code_are_adapted_and_run_in_the_process() -> Result<()> {
    let target = Transducer::mealy("s", [("s", "PUT \"a/b\"", "ok; stored", "s")])?;
    let outputs = [("new", "idle"), ("greeted", "hi"), ("used", "ok; stored")];
    let moves = [
        ("new", "HELLO", "greeted"),
        ("greeted", "PUT \"a/b\"", "used"),
        ("used", "PUT \"a/b\"", "used"),
    ];
    let adaptee = Transducer::moore("new", outputs, moves)?;
    assert_eq!(adaptee.transitions().next(), Some(("new", "HELLO", "hi", "greeted")));
    let terms = FaithfulTerms::new().may_add("HELLO");
    let adapter = sepgrk::adapt_faithfully(&target, &adaptee, &terms, &Options::new())?;
    let (mut session, mut state, mut sent) = (adapter.session(), 0, Vec::new());
    let mut request = |is_online: bool| {
        session.try_request("PUT \"a/b\"", |input| {
            if input != "HELLO" && !is_online {
                return Err(Trouble::Offline);
            }
            sent.push(input);
            let reply;
            (state, reply) = adaptee.step(state, input).unwrap();
            Ok(reply)
        })
    };
    assert_eq!([false, true].map(&mut request), [Err(Trouble::Offline), Ok("ok; stored")]);
    assert_eq!(sent, ["HELLO", "PUT \"a/b\""]);

    let mut owned = adapter.into_session();
    let second = std::thread::spawn(move || {
        let reply = |input: &str| if input == "HELLO" { "hi" } else { "ok; stored" };
        assert_eq!(owned.request("PUT \"a/b\"", reply).as_deref(), Ok("ok; stored"));
        owned.request("PUT \"a/b\"", |_| "hi")
    });
    assert_eq!(second.join().unwrap(), Err(RequestError::UnknownReply("hi".into())));
    Ok(())
}

#[test]
fn a_wrong_machine_names_its_state() {
    let busy = Transducer::mealy("s", [("s", "a", "ok", "s"), ("s", "a", "busy", "s")]).unwrap();
    let mistakes = [
        (Transducer::mealy("idle", [("Idle", "a", "b", "Idle")]).err(), "did you mean `Idle`"),
        (
            Transducer::mealy("s", [("s", "a", "b", "s"), ("s", "a", "b", "t")]).err(),
            "state `s` has two",
        ),
        (Transducer::moore("s", [("s", "x")], [("s", "a", "t")]).err(), "`t` has no output"),
        (Transducer::moore("s", [("s", "x"), ("s", "y")], [("s", "a", "s")]).err(), "two outputs"),
        (
            sepgrk::adapt(&busy, &busy, &Equivalence::exact(), &Options::new()).err(),
            "not deterministic",
        ),
    ];
    mistakes.into_iter().for_each(|(error, cause)| assert_has(&error.unwrap().to_string(), cause));
}
