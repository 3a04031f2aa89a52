//! Writes formulas and types in Spectra.

use super::expr::{Expr, Form, Op};
use super::value::{Type, Value};
use crate::input::descend;
use itertools::Itertools;
use std::borrow::Cow;
use std::fmt;

/// The most nodes of a formula that are written out. Sharing lets a few make exponentially many.
pub(crate) const MAX_NODES: usize = 5_000_000;

/// The words that mean something to us or to Spectra's own tools. A `^` makes a name of one.
const KEYWORDS: &str = "F FALSE FG G GE GEF GF H HISTORICALLY Int O ONCE PREV R S SINCE T TRIGGERED \
    TRUE U W Y alw alwEv always alwaysEventually and asm assumption aux auxvar boolean counter \
    define env envvar exists false forall gar guarantee iff implies import in ini initially input \
    keep mod module modulo monitor next not or out output pattern predicate regexp regtest spec sys \
    sysvar trans trig true type var weight xor";

pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_in_name)
}

fn is_in_name(character: char) -> bool {
    character.is_alphabetic() || character.is_ascii_digit() || character == '_'
}

/// Any text as a name, with `_` for what a name cannot hold.
pub(crate) fn label(text: &str) -> String {
    let name = text.replace(|c| !is_in_name(c), "_");
    if is_name(&name) { escaped(&name).into_owned() } else { format!("_{name}") }
}

pub(crate) fn escaped(name: &str) -> Cow<'_, str> {
    static SORTED: std::sync::LazyLock<Vec<&str>> =
        std::sync::LazyLock::new(|| KEYWORDS.split(' ').sorted().collect());
    if SORTED.binary_search(&name).is_ok() { format!("^{name}").into() } else { name.into() }
}

pub(crate) fn type_text(kind: &Type) -> String {
    match kind.layout() {
        (Type::Enum(names), lengths) => {
            let inner = Type::names(names.iter().map(|name| escaped(name)));
            lengths.into_iter().rev().fold(inner, Type::array).to_string()
        }
        _ => kind.to_string(),
    }
}

/// The body of a definition.
pub(crate) fn term(expr: &Expr) -> String {
    Printer { escapes: true, spells_out_limits: false, text: String::new() }.finish(expr)
}

/// The statements that a rule makes, without their names. Spectra takes `always` for a safety rule
/// only at the start of a statement, so each one under an outermost `&` gets its own.
pub(crate) fn statements(rule: &Expr) -> Vec<String> {
    if rule.size() > MAX_NODES || !rule.is_temporal() {
        return vec![term(rule)];
    }
    let statement = |part: &Expr| match part.operand_of(Op::Always) {
        Some(body) if body.operand_of(Op::Eventually).is_none() => format!("alw {}", term(body)),
        _ => {
            // The reader refuses to combine `GF` with what may speak of one step, but not `G F`.
            let is_connective =
                |op| matches!(op, Op::Not | Op::And | Op::Or | Op::Xor | Op::Implies | Op::Iff);
            let spells_out_limits = !part.parts(is_connective).all(is_limit);
            Printer { escapes: true, spells_out_limits, text: String::new() }.finish(part)
        }
    };
    rule.parts(|op| op == Op::And).map(statement).collect()
}

/// `GF` or `FG` of something.
fn is_limit(expr: &Expr) -> bool {
    let is = |outer, inner| expr.operand_of(outer).and_then(|it| it.operand_of(inner)).is_some();
    is(Op::Always, Op::Eventually) || is(Op::Eventually, Op::Always)
}

/// How tightly something binds. An operand that binds less than its place asks is put in parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Loose,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Atom,
}

/// The symbol, how tightly it binds, and what its first and its later operands must.
fn infix(op: Op) -> Option<(&'static str, [Binding; 3])> {
    use Binding::{And, Atom, Comparison, Loose, Or, Product, Sum};
    let comparison = [Comparison, Sum, Sum];
    Some(match op {
        Op::Implies => ("->", [Loose, Or, Or]),
        Op::Iff => ("<->", [Loose, Or, Or]),
        Op::Xor => ("xor", [Loose, And, And]),
        Op::Or => ("|", [Or, Or, Or]),
        Op::And => ("&", [And, And, And]),
        Op::Until => ("U", [Loose, Atom, Atom]),
        Op::WeakUntil => ("W", [Loose, Atom, Atom]),
        Op::Release => ("R", [Loose, Atom, Atom]),
        Op::Since => ("SINCE", [Loose, Atom, Atom]),
        Op::Equal => ("=", comparison),
        Op::Unequal => ("!=", comparison),
        Op::Less => ("<", comparison),
        Op::AtMost => ("<=", comparison),
        Op::Greater => (">", comparison),
        Op::AtLeast => (">=", comparison),
        Op::Remainder => ("%", [Loose, Atom, Atom]),
        Op::Add => ("+", [Sum, Sum, Product]),
        Op::Subtract => ("-", [Sum, Sum, Product]),
        Op::Multiply => ("*", [Product, Product, Atom]),
        Op::Divide => ("/", [Product, Product, Atom]),
        _ => return None,
    })
}

struct Printer {
    escapes: bool,
    /// Whether `GF` and `FG` are written as two operators.
    spells_out_limits: bool,
    text: String,
}

impl Printer {
    fn finish(mut self, expr: &Expr) -> String {
        if expr.size() > MAX_NODES {
            return format!("<a formula of over {MAX_NODES} nodes>");
        }
        self.write(expr, Binding::Loose);
        self.text
    }

    fn write(&mut self, expr: &Expr, least: Binding) {
        let binding = match expr.form() {
            // Two minus signs would begin a comment.
            Form::Constant(Value::Int(..0)) | Form::Apply(Op::Negate, _) => Binding::Product,
            Form::Apply(Op::Always | Op::Eventually, _) => Binding::Loose,
            Form::Apply(op, _) => infix(*op).map_or(Binding::Atom, |(_, [own, ..])| own),
            _ => Binding::Atom,
        };
        self.text.extend((binding < least).then_some('('));
        match expr.form() {
            Form::Constant(value) => self.value(value),
            Form::Named(name) => self.name(name),
            Form::Apply(op, operands) => descend(|| self.apply(*op, operands)),
        }
        self.text.extend((binding < least).then_some(')'));
    }

    fn apply(&mut self, op: Op, operands: &[Expr]) {
        let first = &operands[0];
        if let Some((symbol, [_, left, right])) = infix(op) {
            self.write(first, left);
            for operand in &operands[1..] {
                self.text.extend([" ", symbol, " "]);
                self.write(operand, right);
            }
            return;
        }
        let limit = |inner| first.operand_of(inner).filter(|_| !self.spells_out_limits);
        let (before, operand, least, after) = match (op, limit(Op::Eventually), limit(Op::Always)) {
            (Op::Always, Some(inner), _) => ("GF ", inner, Binding::Or, ""),
            (Op::Eventually, _, Some(inner)) => ("FG ", inner, Binding::Or, ""),
            (Op::Always, ..) => ("G (", first, Binding::Loose, ")"),
            (Op::Eventually, ..) => ("F (", first, Binding::Loose, ")"),
            (Op::Next, ..) => ("next(", first, Binding::Loose, ")"),
            (Op::Previous, ..) => ("PREV(", first, Binding::Loose, ")"),
            (Op::Once, ..) => ("ONCE(", first, Binding::Loose, ")"),
            (Op::Historically, ..) => ("HISTORICALLY(", first, Binding::Loose, ")"),
            (Op::Not, ..) => ("!", first, Binding::Atom, ""),
            (Op::Negate, ..) => ("-", first, Binding::Atom, ""),
            _ => {
                self.write(first, Binding::Atom);
                ("[", &operands[1], Binding::Loose, "]")
            }
        };
        self.text += before;
        // The operand of `GF` ends before another `GF`, even one in parentheses.
        let is_open = after.is_empty() && operand.is_temporal();
        self.write(operand, if is_open { Binding::Atom } else { least });
        self.text += after;
    }

    fn value(&mut self, value: &Value) {
        match value {
            Value::Name(name) => self.name(name),
            Value::Array(elements) => {
                self.text.push('{');
                for (place, element) in elements.iter().enumerate() {
                    self.text.extend((place > 0).then_some(", "));
                    descend(|| self.value(element));
                }
                self.text.push('}');
            }
            _ => self.text += &value.to_string(),
        }
    }

    fn name(&mut self, name: &str) {
        self.text += &if self.escapes { escaped(name) } else { name.into() };
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Without escapes, an element of an array prints as the name that a valuation has for it.
        let printer = Printer { escapes: false, spells_out_limits: false, text: String::new() };
        f.pad(&printer.finish(self))
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Expr({self})")
    }
}
