//! Values and their types.

use crate::game::Values;
use itertools::Itertools;
use std::fmt;
use std::ops::RangeInclusive;

/// The value of a variable. It compares with, and converts from, Rust's own values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A Boolean.
    Bool(bool),
    /// An integer.
    Int(i64),
    /// A value of an enumeration.
    Name(String),
    /// The elements of an array.
    Array(Vec<Value>),
}

/// The values that a variable can have. It prints as in Spectra.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Type {
    /// False or true.
    Bool,
    /// The integers of a range.
    Int(RangeInclusive<i64>),
    /// One of some names.
    Enum(Vec<String>),
    /// So many elements of one type.
    Array(Box<Type>, usize),
}

impl Value {
    /// The Boolean, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Value::Bool(value) = self { Some(*value) } else { None }
    }

    /// The integer, if it is one.
    pub fn as_int(&self) -> Option<i64> {
        if let Value::Int(value) = self { Some(*value) } else { None }
    }

    /// The name, if it is a value of an enumeration.
    pub fn as_name(&self) -> Option<&str> {
        if let Value::Name(name) = self { Some(name) } else { None }
    }

    /// The elements, if it is an array.
    pub fn as_array(&self) -> Option<&[Value]> {
        if let Value::Array(elements) = self { Some(elements) } else { None }
    }

    /// A signal's value by its number. Bits can also hold a number past the last.
    pub(crate) fn numbered(values: &Values, number: usize) -> Value {
        match values {
            Values::Bool => Value::Bool(number == 1),
            Values::Range { min, .. } => Value::Int(min + number as i64),
            Values::Names(_) => Value::Name(values.text(number)),
        }
    }

    pub(crate) fn number_among(&self, values: &Values) -> Option<usize> {
        match (self, values) {
            (&Value::Bool(value), Values::Bool) => Some(value.into()),
            (Value::Int(value), Values::Range { min, max }) => {
                (min..=max).contains(&value).then(|| value.abs_diff(*min) as usize)
            }
            (Value::Name(name), Values::Names(names)) => names.iter().position(|it| it == name),
            // Spectra has enumerations of numbers.
            (Value::Int(value), Values::Names(names)) => {
                names.iter().position(|name| name.parse() == Ok(*value))
            }
            _ => None,
        }
    }
}

impl Type {
    /// An enumeration of these names.
    pub fn names(names: impl IntoIterator<Item: Into<String>>) -> Type {
        Type::Enum(names.into_iter().map(Into::into).collect())
    }

    /// An array of so many elements of this type. So `Type::Bool.array(3).array(2)` has two rows of three.
    #[must_use]
    pub fn array(self, length: usize) -> Type {
        Type::Array(Box::new(self), length)
    }

    pub(crate) fn of(values: &Values) -> Type {
        match values {
            Values::Bool => Type::Bool,
            &Values::Range { min, max } => Type::Int(min..=max),
            Values::Names(names) => Type::Enum(names.clone()),
        }
    }

    /// The type of the innermost elements, and the lengths from the outermost array on.
    pub(crate) fn layout(&self) -> (&Type, Vec<usize>) {
        let (mut inner, mut lengths) = (self, Vec::new());
        while let Type::Array(element, length) = inner {
            lengths.push(*length);
            inner = element;
        }
        (inner, lengths)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (inner, lengths) = self.layout();
        match inner {
            Type::Int(range) => write!(f, "Int({}..{})", range.start(), range.end()),
            Type::Enum(names) => write!(f, "{{{}}}", names.iter().format(", ")),
            _ => f.write_str("boolean"),
        }?;
        lengths.iter().try_for_each(|length| write!(f, "[{length}]"))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Bool(value) => value.fmt(f),
            Value::Int(value) => value.fmt(f),
            Value::Name(name) => name.fmt(f),
            Value::Array(elements) => write!(f, "[{}]", elements.iter().format(", ")),
        }
    }
}

macro_rules! conversions {
    ($($type:ty => $convert:expr;)*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Value {
                $convert(value)
            }
        }

        impl PartialEq<$type> for Value {
            fn eq(&self, other: &$type) -> bool {
                let other: Value = $convert(other.to_owned());
                *self == other
            }
        }
    )*};
}

/// No variable reaches the greatest `i64`, so a number that is cut to it is still out of range.
fn integer(value: impl TryInto<i64>) -> Value {
    Value::Int(value.try_into().unwrap_or(i64::MAX))
}

conversions! {
    bool => Value::Bool;
    i8 => integer;
    i16 => integer;
    i32 => integer;
    i64 => integer;
    isize => integer;
    u8 => integer;
    u16 => integer;
    u32 => integer;
    u64 => integer;
    usize => integer;
    String => Value::Name;
    &str => |name| Value::Name(String::from(name));
    &String => |name| Value::Name(String::from(name));
}

impl From<&Value> for Value {
    fn from(value: &Value) -> Value {
        value.clone()
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Value {
        Value::Array(elements.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Value {
        Value::from_iter(elements)
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(elements: [T; N]) -> Value {
        Value::from_iter(elements)
    }
}

impl<T: Into<Value> + Clone> From<&[T]> for Value {
    fn from(elements: &[T]) -> Value {
        elements.iter().cloned().collect()
    }
}
