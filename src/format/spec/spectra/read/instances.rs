//! Makes the plain constraints of a file: one for each value of a statement's parameters, and those
//! of a new automaton for each use of a pattern.

use super::file::{Declaration, File, Pattern, Statement};
use super::macros::{Bindings, Expander, Resolved, bind};
use super::triggers;
use crate::format::Source;
use crate::format::spec::provenance::Role;
use crate::format::spec::syntax::Parsed;
use crate::format::spec::typed::{
    Body, Constraint, Definition, Form, Module, Operation, Syntax, Temporal, Variable,
};
use crate::logic::Side;
use std::collections::HashSet;

struct Builder<'a, 'f> {
    file: &'f File<'a>,
    source: &'f Source,
    expander: Expander<'a, 'f>,
    module: Module<'a>,
    /// The names of the variables and definitions so far.
    taken: HashSet<String>,
}

/// The statements of `file` stand in `source`.
pub fn module<'a>(file: &File<'a>, source: &Source) -> Parsed<'a, Module<'a>> {
    let mut builder = Builder {
        file,
        source,
        expander: Expander::new(file),
        module: Module::default(),
        taken: HashSet::new(),
    };
    let enumerations = file.types.values().filter_map(|written| written.values());
    builder.module.values = enumerations.flatten().cloned().collect();
    for declaration in &file.declarations {
        let variable = builder.variable(declaration)?;
        builder.taken.insert(variable.name.clone());
        builder.module.variables.push(variable);
    }
    for Definition { name, body, at } in &file.definitions {
        let expand = |syntax| builder.expander.expand(syntax, &Bindings::new());
        let parsed = body.expression().and_then(expand);
        builder.taken.insert(name.clone());
        builder.module.definitions.push(Definition {
            name: name.clone(),
            body: Body {
                parsed,
                at: body.at,
            },
            at,
        });
    }
    for statement in &file.statements {
        for bindings in builder.instances_of(statement)? {
            builder.add_instance(statement, &bindings)?;
        }
    }
    Ok(builder.module)
}

impl<'a> Builder<'a, '_> {
    fn variable(&self, declaration: &Declaration<'a>) -> Parsed<'a, Variable<'a>> {
        let Resolved {
            element,
            dimensions,
        } = self.expander.resolve(&declaration.written)?;
        Ok(Variable {
            side: declaration.side,
            name: declaration.name.clone(),
            element,
            dimensions,
            is_computed: declaration.is_computed,
            at: declaration.at,
        })
    }

    /// Each way to give the parameters of `statement` their values.
    fn instances_of(&mut self, statement: &Statement<'a>) -> Parsed<'a, Vec<Bindings<'a>>> {
        let mut instances = vec![Bindings::new()];
        for parameter in &statement.parameters {
            let values = self.expander.values(&parameter.written)?;
            let mut longer = Vec::new();
            for bindings in &instances {
                let parts = values.len() * (1 + bindings.len());
                self.expander.count_parts(parts, parameter.at)?;
                longer.extend(
                    values
                        .iter()
                        .map(|value| with(bindings, &parameter.name, value)),
                );
            }
            instances = longer;
        }
        Ok(instances)
    }

    fn add_instance(
        &mut self,
        statement: &Statement<'a>,
        bindings: &Bindings<'a>,
    ) -> Parsed<'a, ()> {
        let head = &statement.head;
        if let Some(trigger) = &statement.trigger {
            let (pattern, conditions) =
                triggers::pattern_of(trigger, &mut self.expander, bindings, head.at)?;
            let bindings = bind(&pattern.parameters, conditions, head.at)?;
            return self.add_pattern(head, "trigger", &pattern, bindings);
        }
        self.add_body(head, head.body.expression()?, bindings)
    }

    /// Whether `body` is a pattern, under any number of `forall`.
    fn is_pattern(&self, body: &Syntax) -> bool {
        match &body.form {
            Form::Call(name) => self.file.patterns.contains_key(name),
            Form::Quantifier(Operation::And, _) => self.is_pattern(&body.operands[1]),
            _ => false,
        }
    }

    fn add_body(
        &mut self,
        head: &Constraint<'a>,
        body: &Syntax<'a>,
        bindings: &Bindings<'a>,
    ) -> Parsed<'a, ()> {
        match &body.form {
            Form::Call(name) if self.is_pattern(body) => {
                let pattern = &self.file.patterns[name];
                let arguments = self.expander.expand_all(&body.operands, bindings)?;
                let bindings = bind(&pattern.parameters, arguments, body.at)?;
                self.add_pattern(head, name, pattern, bindings)?;
            }
            Form::Quantifier(_, variable) if self.is_pattern(body) => {
                for value in self.expander.domain(&body.operands[0], bindings)? {
                    self.add_body(head, &body.operands[1], &with(bindings, variable, &value))?;
                }
            }
            _ => {
                let body = Body::of(self.expander.expand(body, bindings)?);
                self.module.constraints.push(head.with_body(body));
            }
        }
        Ok(())
    }

    /// Adds a copy of `pattern`, whose goals are on the side of `head`. Its variables are called after
    /// the label of that, or else after the `kind` of the pattern and the line.
    fn add_pattern(
        &mut self,
        head: &Constraint<'a>,
        kind: &str,
        pattern: &Pattern<'a>,
        mut bindings: Bindings<'a>,
    ) -> Parsed<'a, ()> {
        let stem = match &head.label {
            Some(label) => label.clone(),
            None => format!("{kind}_{}", self.source.line_of(head.at)),
        };
        for declaration in &pattern.variables {
            let name = self.fresh(&format!("{stem}_{}", declaration.name), head.at)?;
            let syntax = Syntax::leaf(Form::Name(name.clone()), declaration.at);
            bindings.insert(declaration.name.clone(), syntax);
            self.module.variables.push(Variable {
                name,
                is_computed: true,
                at: head.at,
                ..self.variable(declaration)?
            });
        }
        for own in &pattern.constraints {
            let body = Body::of(self.expander.expand(own.body.expression()?, &bindings)?);
            let mut constraint = head.with_body(body);
            constraint.temporal = own.temporal;
            if own.temporal != Temporal::Justice {
                constraint.side = Side::Sys;
                constraint.role = Role::Automaton;
            }
            self.module.constraints.push(constraint);
        }
        Ok(())
    }

    /// `wanted`, with a number after it if that is taken.
    fn fresh(&mut self, wanted: &str, at: &'a str) -> Parsed<'a, String> {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while !self.taken.insert(name.clone()) {
            self.expander.count_parts(1, at)?;
            number += 1;
            name = format!("{wanted}_{number}");
        }
        Ok(name)
    }
}

fn with<'a>(bindings: &Bindings<'a>, name: &str, value: &Syntax<'a>) -> Bindings<'a> {
    let mut more = bindings.clone();
    more.insert(name.to_owned(), value.clone());
    more
}
