//! Runs a faithful adapter in this process.

use super::program::{Move, Program, Request, State};
use super::setting::Setting;
use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::Error;
use std::fmt;

/// A [faithful adapter](crate::FaithfulAdapter) between one client and one Adaptee.
#[derive(Clone, Debug)]
pub struct Session<'a> {
    setting: &'a Setting,
    program: &'a Program,
    pub(super) state: State,
}

/// Why a request got no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RequestError {
    /// The Adaptee's reply is no answer that the Target can give here. It is `None` if the Adaptee
    /// does not accept the input's counterpart. The session goes on.
    Mismatch(Option<String>),
    /// The Target does not accept this input in its state. Nothing was sent.
    UnknownInput(String),
    /// The Adaptee's machine cannot give this reply here, so its state is no longer known.
    UnknownReply(String),
}

impl fmt::Display for RequestError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (fault, label) = match self {
            RequestError::Mismatch(Some(reply)) => ("the Target cannot answer", reply),
            RequestError::Mismatch(None) => {
                return f.write_str("the Adaptee does not accept the input here");
            }
            RequestError::UnknownInput(input) => ("the Target does not accept", input),
            RequestError::UnknownReply(reply) => ("the Adaptee's machine cannot reply", reply),
        };
        write!(f, "{fault} `{}` here", excerpt(label))
    }
}

impl std::error::Error for RequestError {}

impl From<RequestError> for Error {
    fn from(error: RequestError) -> Self {
        Diagnostic::new(error.to_string()).into()
    }
}

impl<'a> Session<'a> {
    pub(super) fn new(setting: &'a Setting, program: &'a Program) -> Self {
        Session { setting, program, state: program.start() }
    }

    /// Answers one input of the Target. `send` gives an input to the Adaptee and returns its reply.
    ///
    /// # Errors
    /// If the answer would not be right, or the machines do not have the input or a reply.
    pub fn request<Reply: AsRef<str>>(
        &mut self,
        input: &str,
        mut send: impl FnMut(&'a str) -> Reply,
    ) -> Result<&'a str, RequestError> {
        self.try_request(input, |input| Ok(send(input)))
    }

    /// The same with a `send` that can fail. The session then counts the input that failed as not
    /// sent, and those before it as sent.
    ///
    /// # Errors
    /// As [`Session::request`], and those of `send`.
    pub fn try_request<Reply: AsRef<str>, E: From<RequestError>>(
        &mut self,
        input: &str,
        mut send: impl FnMut(&'a str) -> Result<Reply, E>,
    ) -> Result<&'a str, E> {
        let (setting, program) = (self.setting, self.program);
        let number = (setting.target.inputs.get_index_of(input))
            .filter(|&number| !setting.wanted(self.state.target as usize, number).is_empty())
            .ok_or_else(|| RequestError::UnknownInput(input.to_owned()))?;
        let mut exchange = program.begin(Request::new(setting, self.state, number));
        let mut delivered = None;
        loop {
            match program.next(setting, exchange) {
                Move::Finish(answer, state) => {
                    self.state = state;
                    let answer = answer.map(|output| setting.target.outputs[output].as_str());
                    return Ok(answer.ok_or(RequestError::Mismatch(delivered))?);
                }
                Move::Send(sent) => {
                    let reply = send(&setting.adaptee.inputs[sent])?.as_ref().to_owned();
                    exchange = (setting.adaptee.outputs.get_index_of(&reply))
                        .and_then(|reply| program.hear(setting, exchange, [sent, reply]))
                        .ok_or_else(|| RequestError::UnknownReply(reply.clone()))?;
                    self.state.adaptee = exchange.request.adaptee;
                    delivered = (setting.counterparts[number] == Some(sent)).then_some(reply);
                }
            }
        }
    }
}
