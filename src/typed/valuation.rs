//! A move in a spec's own values.

use super::value::Value;
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::error::Result;
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use std::fmt::{self, Display};

/// Values for one player's variables. It prints as `floor=3 door=open`.
///
/// A `variable` is a name, a [`Variable`](crate::Variable), or an element of an array: `"call[2]"`
/// or `call.at(2)`.
///
/// ```
/// let mut inputs = sepgrk::Valuation::new().with("call", [false; 4]).with("load", 3);
/// inputs.set("call[2]", true);
/// assert_eq!((inputs.bool("call[2]")?, inputs.int("load")?), (true, 3));
/// assert_eq!(inputs.to_string(), "call=[false, false, true, false] load=3");
/// # Ok::<(), sepgrk::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Valuation(pub(crate) IndexMap<String, Value, FxBuildHasher>);

impl Valuation {
    /// No values yet.
    pub fn new() -> Self {
        Valuation::default()
    }

    /// The same, with this value for a variable.
    #[must_use]
    pub fn with(mut self, variable: impl Display, value: impl Into<Value>) -> Self {
        self.set(variable, value);
        self
    }

    /// Gives a variable a value, in place of any that it had.
    pub fn set(&mut self, variable: impl Display, value: impl Into<Value>) {
        let (name, value) = (variable.to_string(), value.into());
        if value.as_array().is_some() {
            self.0
                .retain(|other, _| !other.strip_prefix(&name).is_some_and(|s| s.starts_with('[')));
        }
        match self.find_mut(&name) {
            Some(old) => *old = value,
            None => _ = self.0.insert(name, value),
        }
    }

    /// The value of a variable, if it has one.
    pub fn get(&self, variable: impl Display) -> Option<&Value> {
        let (place, indices) = self.locate(&variable.to_string())?;
        indices.into_iter().try_fold(&self.0[place], |array, index| array.as_array()?.get(index))
    }

    /// The value of a Boolean.
    ///
    /// # Errors
    /// If the variable has no value, or one of another type.
    pub fn bool(&self, variable: impl Display) -> Result<bool> {
        self.typed(&variable.to_string(), "a Boolean", Value::as_bool)
    }

    /// The value of an integer.
    ///
    /// # Errors
    /// As [`Valuation::bool`].
    pub fn int(&self, variable: impl Display) -> Result<i64> {
        self.typed(&variable.to_string(), "an integer", Value::as_int)
    }

    /// The value of an enumeration.
    ///
    /// # Errors
    /// As [`Valuation::bool`].
    pub fn name(&self, variable: impl Display) -> Result<&str> {
        self.typed(&variable.to_string(), "a value of an enumeration", Value::as_name)
    }

    /// The elements of an array.
    ///
    /// # Errors
    /// As [`Valuation::bool`].
    pub fn array(&self, variable: impl Display) -> Result<&[Value]> {
        self.typed(&variable.to_string(), "an array", Value::as_array)
    }

    /// Each name with its value, in the order in which they were declared or set.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    fn typed<'a, T>(
        &'a self,
        name: &str,
        kind: &str,
        read: fn(&'a Value) -> Option<T>,
    ) -> Result<T> {
        let value = self.get(name).ok_or_else(|| {
            Diagnostic::new(format!("`{}` has no value in this move", excerpt(name)))
                .or_help(did_you_mean(name, self.0.keys()))
        })?;
        read(value).ok_or_else(|| {
            let (name, value) = (excerpt(name), excerpt(&value.to_string()));
            Diagnostic::new(format!("`{name}` is {value}, which is not {kind}")).into()
        })
    }

    /// The entry that holds a name, and the indices that lead from there to its value.
    fn locate(&self, mut name: &str) -> Option<(usize, Vec<usize>)> {
        let mut indices = Vec::new();
        loop {
            if let Some(place) = self.0.get_index_of(name) {
                indices.reverse();
                return Some((place, indices));
            }
            let (array, index) = name.strip_suffix(']')?.rsplit_once('[')?;
            indices.push(index.parse().ok()?);
            name = array;
        }
    }

    fn find_mut(&mut self, name: &str) -> Option<&mut Value> {
        let (place, indices) = self.locate(name)?;
        indices.into_iter().try_fold(&mut self.0[place], |array, index| match array {
            Value::Array(elements) => elements.get_mut(index),
            _ => None,
        })
    }
}

impl<K: Display, V: Into<Value>> FromIterator<(K, V)> for Valuation {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        entries.into_iter().fold(Valuation::new(), |all, (name, value)| all.with(name, value))
    }
}

impl<K: Display, V: Into<Value>, const N: usize> From<[(K, V); N]> for Valuation {
    fn from(entries: [(K, V); N]) -> Self {
        Valuation::from_iter(entries)
    }
}

impl Display for Valuation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.iter().map(|(name, value)| format!("{name}={value}")).join(" "))
    }
}
