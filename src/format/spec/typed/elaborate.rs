//! Gives each expression its value, by looking up its names and applying its operators.
//!
//! Definitions can nest an expression to any depth, so the work is kept in a list and not on the
//! call stack.

use super::conditions::Conditions;
use super::constants::{Constants, circular};
use super::operators::Application;
use super::tree::{Definition, Form, Operation, Syntax};
use super::value::{Enumeration, Number, Value};
use super::variables::{Sort, Variables};
use crate::format::error::excerpt;
use crate::format::spec::syntax::{Mistake, Parsed};
use crate::logic::{Expression, NameError, Node, Subformula};
use std::collections::HashMap;

/// How far a definition has been worked out.
enum Progress<'a, 't> {
    Unread(&'t Definition<'a>),
    /// To meet its name now is to meet a circular definition.
    Expanding,
    Expanded(Value),
}

/// A piece of the work on one expression. Each leaves a value on top of the values so far.
enum Task<'a, 't> {
    Visit(&'t Syntax<'a>),
    /// The values of its operands are on top.
    Apply(Operation, &'t Syntax<'a>),
    /// The value of this definition is on top.
    Remember(&'t str),
}

pub struct Elaborator<'a, 't> {
    pub conditions: Conditions<'a, 't>,
    variables: &'t Variables<'a>,
    constants: Constants<'a, 't>,
    definitions: HashMap<&'t str, Progress<'a, 't>>,
}

impl<'a, 't> Elaborator<'a, 't> {
    pub fn new(
        definitions: &'t [Definition<'a>],
        variables: &'t Variables<'a>,
        constants: Constants<'a, 't>,
    ) -> Parsed<'a, Self> {
        let mut by_name = HashMap::new();
        for definition in definitions {
            let name = definition.name.as_str();
            let earlier = by_name.insert(name, Progress::Unread(definition));
            if earlier.is_some() || variables.sorts.contains_key(name) {
                let problem = NameError::Repeated(name.to_owned());
                return Err(Mistake::new(definition.at, problem));
            }
        }
        Ok(Elaborator {
            conditions: Conditions::new(&variables.signals),
            variables,
            constants,
            definitions: by_name,
        })
    }

    pub fn condition(&mut self, syntax: &'t Syntax<'a>) -> Parsed<'a, Subformula> {
        self.value(syntax)?.into_condition(syntax.at)
    }

    fn value(&mut self, root: &'t Syntax<'a>) -> Parsed<'a, Value> {
        let mut tasks = vec![Task::Visit(root)];
        let mut values = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(syntax) => values.extend(self.visit(syntax, &mut tasks)?),
                Task::Apply(operation, syntax) => {
                    let mut operands = values.split_off(values.len() - syntax.operands.len());
                    name_values(syntax, &mut operands);
                    let application = Application::new(&mut self.conditions, syntax.at);
                    values.push(application.apply(operation, operands)?);
                }
                Task::Remember(name) => {
                    let value = values[values.len() - 1].clone();
                    self.definitions.insert(name, Progress::Expanded(value));
                }
            }
        }
        Ok(values.remove(0))
    }

    /// The value of `syntax` if it is at hand. Otherwise it adds the `tasks` that will give it.
    fn visit(
        &mut self,
        syntax: &'t Syntax<'a>,
        tasks: &mut Vec<Task<'a, 't>>,
    ) -> Parsed<'a, Option<Value>> {
        let name = match &syntax.form {
            Form::Truth(truth) => {
                let constant = self.conditions.graph.add(Node::Const(*truth));
                return Ok(Some(Value::Condition(constant)));
            }
            Form::Number(number) => return Ok(Some(Value::constant(*number))),
            Form::Apply(operation) => {
                tasks.push(Task::Apply(*operation, syntax));
                tasks.extend(syntax.operands.iter().rev().map(Task::Visit));
                return Ok(None);
            }
            Form::Name(name) => self.constants.element(name, &syntax.operands)?,
            Form::Call(_) | Form::Quantifier(..) | Form::OverArray(_) => {
                unreachable!("macros are written out before")
            }
        };
        match self.definitions.get(name.as_str()) {
            None => self.declared(name, syntax).map(Some),
            Some(Progress::Expanded(value)) => Ok(Some(value.clone())),
            Some(Progress::Expanding) => Err(circular(&name, syntax.at)),
            Some(&Progress::Unread(definition)) => {
                let name = definition.name.as_str();
                tasks.push(Task::Remember(name));
                tasks.push(Task::Visit(definition.body.expression()?));
                self.definitions.insert(name, Progress::Expanding);
                Ok(None)
            }
        }
    }

    /// The variable, or the value of an enumeration, that `syntax` names.
    fn declared(&mut self, element: String, syntax: &'t Syntax<'a>) -> Parsed<'a, Value> {
        let expression = Expression::name(&element);
        match self.variables.sorts.get(&element) {
            Some(Sort::Boolean) => Ok(Value::Condition(self.conditions.of(expression, syntax.at)?)),
            Some(Sort::Integer { low, .. }) => Ok(Value::Number(Number {
                expression,
                may_be_negative: *low < 0,
            })),
            Some(Sort::Enumeration(values)) => Ok(Value::Enumeration(Enumeration {
                expression,
                values: values.clone(),
            })),
            None if self.variables.symbols.contains(&element) => Ok(Value::Symbol(element)),
            None => {
                let problem = if self.variables.arrays.contains(&element) {
                    "is an array, and needs an index"
                } else if matches!(&syntax.form, Form::Name(name) if self.variables.arrays.contains(name))
                {
                    "is no element of its array, whose indices start at 0"
                } else {
                    "is not declared"
                };
                let problem = format!("{} {problem}", excerpt(&element));
                Err(Mistake::new(syntax.at, problem))
            }
        }
    }
}

/// Beside an enumeration, a name that is one of its values is that value, even if a variable or
/// a definition has the name too.
fn name_values(syntax: &Syntax, operands: &mut [Value]) {
    let [Value::Enumeration(Enumeration { values, .. }), others @ ..] = operands else {
        return;
    };
    for (written, value) in syntax.operands[1..].iter().zip(others) {
        if let Form::Name(name) = &written.form
            && written.operands.is_empty()
            && values.contains(name)
        {
            *value = Value::Symbol(name.clone());
        }
    }
}
