//! Games that a program builds. They go through the reader of Spectra, so they mean what their text does.

use super::Spec;
use super::text::{Part, Parts};
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::error::Result;
use crate::input::{Source, descend};
use crate::typed::spectra::{self, MAX_NODES, escaped, is_name, label, type_text};
use crate::typed::{Expr, Form, Op, Type, Value, Variable};
use indexmap::IndexSet;
use itertools::Itertools;
use sepgrk_language::{Language, Partition, Text};
use sepgrk_oracle::Player;
use std::fmt;

/// Builds a game from variables and named rules. It prints as a Spectra file that reads back the same.
///
/// ```
/// use sepgrk::{Options, SpecBuilder, Type};
///
/// let mut game = SpecBuilder::new("Pump");
/// let level = game.input("level", Type::Int(0..=9));
/// let pump = game.output("pump", Type::Bool);
/// game.guarantee("refills", pump.iff(level.lt(4)).always());
/// assert!(game.to_string().ends_with("gar refills: alw pump <-> level < 4;\n"));
/// assert!(sepgrk::solve(&game.build()?, &Options::new())?.is_realizable());
/// # Ok::<(), sepgrk::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SpecBuilder {
    name: String,
    variables: Vec<Variable>,
    definitions: Vec<(String, Expr)>,
    rules: Vec<(Player, String, Expr)>,
}

const RULE_KINDS: [(&str, &str); 2] = [("assumption", "asm"), ("guarantee", "gar")];

impl SpecBuilder {
    /// A game with no variables and no rules.
    pub fn new(name: impl Into<String>) -> Self {
        let (variables, definitions, rules) = Default::default();
        SpecBuilder { name: name.into(), variables, definitions, rules }
    }

    /// Declares a variable of the environment. A name has letters, digits and `_`.
    pub fn input(&mut self, name: impl AsRef<str>, kind: Type) -> Variable {
        self.declare(Variable::new(name.as_ref(), kind, Player::Environment, false))
    }

    /// Declares a variable of the system.
    pub fn output(&mut self, name: impl AsRef<str>, kind: Type) -> Variable {
        self.declare(Variable::new(name.as_ref(), kind, Player::System, false))
    }

    /// Declares a variable of the system that is only its state, and no output of a circuit.
    pub fn auxiliary(&mut self, name: impl AsRef<str>, kind: Type) -> Variable {
        self.declare(Variable::new(name.as_ref(), kind, Player::System, true))
    }

    fn declare(&mut self, variable: Variable) -> Variable {
        self.variables.push(variable.clone());
        variable
    }

    /// Names a formula or a term, which is then written only once. It may also be a table of
    /// constants, such as a map, in which rules look up with [`Expr::at`].
    pub fn define(&mut self, name: impl AsRef<str>, body: impl Into<Expr>) -> Expr {
        self.definitions.push((name.as_ref().to_owned(), body.into()));
        Expr::named(name.as_ref())
    }

    /// Adds a rule that the environment keeps. Without a temporal operator it speaks of the first
    /// step. Its name may be any text, and several rules may share one.
    pub fn assume(&mut self, name: impl Into<String>, rule: impl Into<Expr>) -> &mut Self {
        self.rules.push((Player::Environment, name.into(), rule.into()));
        self
    }

    /// The same for the system.
    pub fn guarantee(&mut self, name: impl Into<String>, rule: impl Into<Expr>) -> &mut Self {
        self.rules.push((Player::System, name.into(), rule.into()));
        self
    }

    /// Checks the game and makes it. The lines that quotes and lints give are those of its text.
    ///
    /// # Errors
    /// With the first mistake, and the [name](Diagnostic::rule) of its rule, variable or definition.
    pub fn build(&self) -> Result<Spec> {
        let names = self.names()?;
        let definitions = self.definitions.iter().map(|(name, body)| ("definition", name, body));
        let rules =
            self.rules.iter().map(|(p, name, rule)| (RULE_KINDS[*p as usize].0, name, rule));
        for (kind, name, expr) in definitions.chain(rules) {
            names.check(expr, kind == "definition").map_err(|error| error.in_part(kind, name))?;
        }
        let (text, parts) = self.written();
        let source = Source::new(format!("<{}>", label(&self.name)), text);
        Parts(parts).read(&Text {
            source,
            language: Language::Spectra,
            partition: Partition::default(),
        })
    }

    fn names(&self) -> Result<Names<'_>, Diagnostic> {
        let mut names = Names::default();
        let variables = self.variables.iter().map(|variable| ("variable", variable.name()));
        let definitions = self.definitions.iter().map(|(name, _)| ("definition", name.as_str()));
        for (kind, name) in variables.chain(definitions) {
            check_spelling(name).map_err(|error| error.in_part(kind, name))?;
            if !names.declared.insert(name) {
                return Err(Diagnostic::new("the name is declared twice").in_part(kind, name));
            }
        }
        for variable in &self.variables {
            let Type::Enum(values) = variable.kind().layout().0 else { continue };
            for value in values {
                names
                    .add_value(value)
                    .map_err(|error| error.in_part("variable", variable.name()))?;
            }
        }
        Ok(names)
    }

    /// The text, and what each line of it is.
    fn written(&self) -> (String, Vec<Part>) {
        let variables = self.variables.iter().map(|variable| {
            let keyword = match variable.player() {
                Player::Environment => "env",
                Player::System => ["sys", "aux"][usize::from(variable.is_auxiliary())],
            };
            let (name, kind) = (variable.name(), type_text(variable.kind()));
            ("variable", name, format!("{keyword} {kind} {};", escaped(name)))
        });
        let definitions = self.definitions.iter().map(|(name, body)| {
            let line =
                format!("define {}{} := {};", escaped(name), sizes(body), spectra::term(body));
            ("definition", name.as_str(), line)
        });
        let rules = self.rules.iter().flat_map(|(player, name, rule)| {
            let ((kind, keyword), label) = (RULE_KINDS[*player as usize], label(name));
            let line = move |text| (kind, name.as_str(), format!("{keyword} {label}: {text};"));
            spectra::statements(rule).into_iter().map(line)
        });
        let (mut lines, mut parts) = (vec![format!("spec {}", label(&self.name))], Vec::new());
        for section in [variables.collect_vec(), definitions.collect(), rules.collect()] {
            lines.extend((!section.is_empty()).then(String::new));
            for (kind, name, line) in section {
                lines.push(line);
                parts.push(Part { line: lines.len(), kind, name: name.to_owned() });
            }
        }
        (lines.join("\n") + "\n", parts)
    }
}

/// Those of a table of constants, as in `[2][3]`.
fn sizes(body: &Expr) -> String {
    let Form::Constant(table) = body.form() else { return String::new() };
    let rows = std::iter::successors(table.as_array(), |row| row.first()?.as_array());
    rows.map(|row| format!("[{}]", row.len())).collect()
}

fn check_spelling(name: &str) -> Result<(), Diagnostic> {
    if is_name(name) {
        return Ok(());
    }
    Err(Diagnostic::new(format!("`{}` cannot be a name", excerpt(name)))
        .with_help("a name has only letters, digits and `_`, and does not start with a digit"))
}

/// Finds the mistakes that the text would hide, since it spells a value as it does a variable.
#[derive(Default)]
struct Names<'a> {
    declared: IndexSet<&'a str>,
    values: IndexSet<&'a str>,
}

impl<'a> Names<'a> {
    fn add_value(&mut self, value: &'a str) -> Result<(), Diagnostic> {
        if self.declared.contains(value) {
            let message =
                format!("its value `{}` is also a variable or a definition", excerpt(value));
            return Err(Diagnostic::new(message).with_help("rename one of them"));
        }
        self.values.insert(value);
        check_spelling(value)
    }

    fn check(&self, expr: &Expr, may_be_table: bool) -> Result<(), Diagnostic> {
        if expr.size() > MAX_NODES {
            return Err(Diagnostic::new(format!("written out, it has over {MAX_NODES} nodes"))
                .with_help("name the parts that it repeats with `define`"));
        }
        match expr.form() {
            Form::Constant(Value::Array(_)) if !may_be_table => {
                Err(Diagnostic::new("an array of constants cannot stand in a formula")
                    .with_help("name it with `define`, or compare the elements one by one"))
            }
            Form::Constant(value) => self.check_value(value),
            Form::Named(name) if self.declared.contains(name.as_str()) => Ok(()),
            Form::Named(name) => {
                Err(Diagnostic::new(format!("`{}` belongs to another game", excerpt(name))))
            }
            Form::Apply(Op::Index, operands) if !is_selection(&operands[0]) => {
                let array = excerpt(&operands[0].to_string());
                Err(Diagnostic::new(format!("`{array}` cannot be indexed"))
                    .with_help("pick the element of a variable or a definition first"))
            }
            Form::Apply(_, operands) => {
                descend(|| operands.iter().try_for_each(|operand| self.check(operand, false)))
            }
        }
    }

    fn check_value(&self, value: &Value) -> Result<(), Diagnostic> {
        match value {
            Value::Name(name) if !self.values.contains(name.as_str()) => {
                let help = match is_name(name) && !self.declared.contains(name.as_str()) {
                    true => did_you_mean(name, &self.values),
                    false => Some("a string is a value; build formulas from the variables".into()),
                };
                let message = format!("`{}` is no value of an enumeration", excerpt(name));
                Err(Diagnostic::new(message).or_help(help))
            }
            Value::Array(elements) => {
                descend(|| elements.iter().try_for_each(|element| self.check_value(element)))
            }
            _ => Ok(()),
        }
    }
}

/// A constant passes too, since it has a better error of its own.
fn is_selection(expr: &Expr) -> bool {
    matches!(
        expr.form(),
        Form::Named(_) | Form::Apply(Op::Index, _) | Form::Constant(Value::Array(_))
    )
}

impl fmt::Display for SpecBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written().0)
    }
}
