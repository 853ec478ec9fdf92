//! Writes out predicates, quantifiers, functions of arrays and named types.
//!
//! An argument is expanded before it is bound to its parameter, and never again. So no name in it
//! can be captured.

use super::file::{Element, File, WrittenType};
use crate::format::error::excerpt;
use crate::format::limits::{MAX_NESTING, too_deep};
use crate::format::spec::syntax::{Mistake, Parsed};
use crate::format::spec::typed::{Constants, Form, Operation, Syntax, Type};
use std::collections::HashMap;

/// The most parts that expansion may add to a file. A few nested quantifiers could otherwise fill
/// the memory.
const MAX_PARTS: usize = 2_000_000;
/// The most values of one quantifier or parameter.
const MAX_VALUES: i128 = 100_000;

/// What the parameters and quantified variables around an expression stand for.
pub type Bindings<'a> = HashMap<String, Syntax<'a>>;

/// A type without names of other types.
pub struct Resolved<'a> {
    pub element: Type<'a>,
    pub dimensions: Vec<Syntax<'a>>,
}

pub struct Expander<'a, 'f> {
    file: &'f File<'a>,
    constants: Constants<'a, 'f>,
    /// The predicates whose bodies are being written out.
    calls: Vec<&'f str>,
    depth: usize,
    parts: usize,
}

impl<'a, 'f> Expander<'a, 'f> {
    pub fn new(file: &'f File<'a>) -> Self {
        Expander {
            file,
            constants: Constants::new(&file.definitions),
            calls: Vec::new(),
            depth: 0,
            parts: 0,
        }
    }

    /// `syntax` with only constants, the file's own names and operators in it.
    pub fn expand(
        &mut self,
        syntax: &Syntax<'a>,
        bindings: &Bindings<'a>,
    ) -> Parsed<'a, Syntax<'a>> {
        if bindings.is_empty() && !syntax.has_macro {
            return Ok(syntax.clone());
        }
        self.count_parts(1, syntax.at)?;
        if self.depth > MAX_NESTING {
            return Err(Mistake::new(syntax.at, too_deep()));
        }
        self.depth += 1;
        let expanded = match &syntax.form {
            Form::Quantifier(operation, variable) => {
                self.quantifier(*operation, variable, syntax, bindings)
            }
            _ => self
                .expand_all(&syntax.operands, bindings)
                .and_then(|operands| self.with_operands(syntax, operands, bindings)),
        };
        self.depth -= 1;
        expanded
    }

    pub fn expand_all(
        &mut self,
        all: &[Syntax<'a>],
        bindings: &Bindings<'a>,
    ) -> Parsed<'a, Vec<Syntax<'a>>> {
        all.iter().map(|own| self.expand(own, bindings)).collect()
    }

    /// A number that has to be known while the file is read, and is not negative.
    pub fn count(&mut self, syntax: &Syntax<'a>, bindings: &Bindings<'a>) -> Parsed<'a, usize> {
        let expanded = self.expand(syntax, bindings)?;
        self.constants.count(&expanded)
    }

    /// Counts more parts of the file that is being written out.
    pub fn count_parts(&mut self, parts: usize, at: &'a str) -> Parsed<'a, ()> {
        self.parts += parts;
        if self.parts > MAX_PARTS {
            let problem = format!(
                "with predicates, patterns and quantifiers written out, the file passes the limit \
                 of {MAX_PARTS} parts"
            );
            return Err(Mistake::new(at, problem));
        }
        Ok(())
    }

    /// `syntax`, given its expanded `operands`.
    fn with_operands(
        &mut self,
        syntax: &Syntax<'a>,
        mut operands: Vec<Syntax<'a>>,
        bindings: &Bindings<'a>,
    ) -> Parsed<'a, Syntax<'a>> {
        let at = syntax.at;
        match &syntax.form {
            Form::Name(name) if bindings.contains_key(name) => {
                let bound = &bindings[name];
                self.count_parts(bound.size(), at)?;
                if !operands.is_empty() && !matches!(bound.form, Form::Name(_)) {
                    return Err(Mistake::new(at, format!("{} is no array", excerpt(name))));
                }
                let operands = [&bound.operands[..], &operands].concat();
                Syntax::node(bound.form.clone(), operands, bound.at)
            }
            Form::Call(name) => self.call(name, operands, at),
            Form::OverArray(operation) => {
                let elements = self.elements(operands.remove(0))?;
                Syntax::join(*operation, elements, at)
            }
            form => Syntax::node(form.clone(), operands, at),
        }
    }

    fn call(
        &mut self,
        name: &str,
        arguments: Vec<Syntax<'a>>,
        at: &'a str,
    ) -> Parsed<'a, Syntax<'a>> {
        let shown = excerpt(name);
        let Some((name, predicate)) = self.file.predicates.get_key_value(name) else {
            let problem = if self.file.patterns.contains_key(name) {
                format!("the pattern {shown} can only be a whole constraint")
            } else {
                format!("{shown} is no predicate or pattern of this file or of its imports")
            };
            return Err(Mistake::new(at, problem));
        };
        if self.calls.contains(&name.as_str()) {
            return Err(Mistake::new(
                at,
                format!("{shown} is defined in terms of itself"),
            ));
        }
        let bindings = bind(&predicate.parameters, arguments, at)?;
        let body = predicate.body.expression()?;
        self.count_parts(body.size(), at)?;
        self.calls.push(name);
        let expanded = self.expand(body, &bindings);
        self.calls.pop();
        expanded
    }

    fn quantifier(
        &mut self,
        operation: Operation,
        variable: &str,
        syntax: &Syntax<'a>,
        bindings: &Bindings<'a>,
    ) -> Parsed<'a, Syntax<'a>> {
        let mut inner = bindings.clone();
        let mut cases = Vec::new();
        for value in self.domain(&syntax.operands[0], bindings)? {
            inner.insert(variable.to_owned(), value);
            cases.push(self.expand(&syntax.operands[1], &inner)?);
        }
        Syntax::join(operation, cases, syntax.at)
    }

    /// The values of the domain of a [quantifier](Form::Quantifier).
    pub fn domain(
        &mut self,
        domain: &Syntax<'a>,
        bindings: &Bindings<'a>,
    ) -> Parsed<'a, Vec<Syntax<'a>>> {
        let element = match (&domain.form, &domain.operands[..]) {
            (Form::Name(name), _) => Element::Named(name.clone()),
            (Form::Apply(Operation::Span), [low, high]) => Element::Plain(Type::Integer {
                low: self.expand(low, bindings)?,
                high: self.expand(high, bindings)?,
            }),
            (_, members) => return Ok(members.to_vec()),
        };
        self.values(&WrittenType {
            element,
            dimensions: Vec::new(),
            at: domain.at,
        })
    }

    /// The values of a type.
    pub fn values(&mut self, written: &WrittenType<'a>) -> Parsed<'a, Vec<Syntax<'a>>> {
        let at = written.at;
        let resolved = self.resolve(written)?;
        if !resolved.dimensions.is_empty() {
            return Err(Mistake::new(at, "ranging over arrays is not supported"));
        }
        let forms: Vec<Form> = match resolved.element {
            Type::Boolean => vec![Form::Truth(false), Form::Truth(true)],
            Type::Enumeration(values) => values.into_iter().map(Form::Name).collect(),
            Type::Integer { low, high } => {
                let low = self.constants.number(&low)?;
                let high = self.constants.number(&high)?;
                if high - low >= MAX_VALUES {
                    let problem =
                        format!("the range has more values than the limit of {MAX_VALUES}");
                    return Err(Mistake::new(at, problem));
                }
                (low..=high).map(Form::Number).collect()
            }
        };
        self.count_parts(forms.len(), at)?;
        Ok(forms
            .into_iter()
            .map(|form| Syntax::leaf(form, at))
            .collect())
    }

    /// Follows the names of types. An array of arrays has the outer dimensions first.
    pub fn resolve<'w>(&self, mut written: &'w WrittenType<'a>) -> Parsed<'a, Resolved<'a>>
    where
        'f: 'w,
    {
        let at = written.at;
        let mut dimensions = Vec::new();
        for _ in 0..=self.file.types.len() {
            dimensions.extend_from_slice(&written.dimensions);
            match &written.element {
                Element::Plain(element) => {
                    let element = element.clone();
                    return Ok(Resolved {
                        element,
                        dimensions,
                    });
                }
                Element::Named(name) => {
                    let missing = Mistake::new(written.at, format!("{} is no type", excerpt(name)));
                    written = self.file.types.get(name).ok_or(missing)?;
                }
            }
        }
        Err(Mistake::new(
            at,
            format!("{} is defined in terms of itself", excerpt(at)),
        ))
    }

    /// The elements of the array that `array` names.
    fn elements(&mut self, array: Syntax<'a>) -> Parsed<'a, Vec<Syntax<'a>>> {
        let at = array.at;
        let no_array = || Mistake::new(at, format!("{} is no array of variables", excerpt(at)));
        let mut declarations = self.file.declarations.iter();
        let declared =
            declarations.find(|own| matches!(&array.form, Form::Name(name) if *name == own.name));
        let dimensions = self
            .resolve(&declared.ok_or_else(no_array)?.written)?
            .dimensions;
        let open = dimensions
            .get(array.operands.len()..)
            .filter(|open| !open.is_empty());
        let mut elements = vec![array];
        for dimension in open.ok_or_else(no_array)? {
            let length = self.constants.count(dimension)?;
            self.count_parts(length.saturating_mul(elements.len()).min(MAX_PARTS + 1), at)?;
            let mut longer = Vec::new();
            for element in &elements {
                for index in 0..length {
                    let mut indices = element.operands.clone();
                    indices.push(Syntax::leaf(Form::Number(index as i128), at));
                    longer.push(Syntax::node(element.form.clone(), indices, at)?);
                }
            }
            elements = longer;
        }
        Ok(elements)
    }
}

/// The `arguments` of the call `at` some place, under the names of its `parameters`.
pub fn bind<'a>(
    parameters: &[String],
    arguments: Vec<Syntax<'a>>,
    at: &'a str,
) -> Parsed<'a, Bindings<'a>> {
    if parameters.len() != arguments.len() {
        let problem = format!(
            "the number of arguments of {} is {}, and has to be {}",
            excerpt(at),
            arguments.len(),
            parameters.len()
        );
        return Err(Mistake::new(at, problem));
    }
    Ok(parameters.iter().cloned().zip(arguments).collect())
}
