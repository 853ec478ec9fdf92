//! Writes terms as Verilog, and collects the wires and registers that they need.
//!
//! What a term remembers is kept in a register that the reset clears, as a term has it. `$past`
//! would reach into the reset, so it is used only for the cycle of a trigger.

use super::code::{Code, Vector};
use super::desugar::desugared;
use super::sizes::Size;
use crate::format::hardware::ports::Ports;
use crate::logic::{Expression, Operator, Signals, WordKind, Words, is_identifier};
use std::collections::{HashMap, HashSet};

/// How the cycle before is read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Past {
    Register,
    /// With `$past` and `$stable`.
    Sampled,
}

/// The part of a checker that computes.
pub(super) struct Datapath {
    words: Words,
    /// Each signal and word of the specification.
    inputs: HashMap<String, Vector>,
    taken: HashSet<String>,
    /// The wire or the register that holds an expression.
    holders: HashMap<Expression, Vector>,
    declarations: String,
    updates: String,
}

impl Datapath {
    /// `ports` are those of the plain `signals`.
    pub fn new(signals: &Signals, ports: &Ports) -> Self {
        let mut inputs = HashMap::new();
        for (name, reference) in signals.names().iter().zip(ports.references()) {
            inputs.insert(
                name.clone(),
                Vector {
                    name: reference.clone(),
                    lowest: 0,
                    size: Size::BIT,
                },
            );
        }
        let words = Words::of(signals);
        for word in words.all() {
            let is_signed = matches!(word.kind, WordKind::Number { signed: true, .. });
            let size = Size {
                bits: word.signals.len(),
                is_signed,
            };
            if let Some(port) = ports.all().iter().find(|port| port.original == word.name) {
                inputs.insert(
                    word.name.clone(),
                    Vector {
                        name: port.name.clone(),
                        lowest: port.lowest(),
                        size,
                    },
                );
            }
        }
        Datapath {
            words,
            inputs,
            taken: ports.all().iter().map(|port| port.name.clone()).collect(),
            holders: HashMap::new(),
            declarations: String::new(),
            updates: String::new(),
        }
    }

    /// A name like `stem` that nothing else in the module has.
    pub fn fresh(&mut self, stem: &str) -> String {
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        let mut names = std::iter::once(stem.to_owned()).chain(numbered);
        names
            .find(|name| self.taken.insert(name.clone()))
            .expect("there is no last number")
    }

    /// One bit that is 1 if the cycle before was out of reset.
    pub fn started(&mut self) -> Code {
        self.holder(&Expression::Number(1).past(1)).bits(0, 1)
    }

    pub fn condition(&mut self, term: &Expression, past: Past) -> Code {
        let term = desugared(term, &self.words);
        self.bits(&term, 0, 1, past)
    }

    /// The declarations, and the block that clocks the registers.
    pub fn text(&self) -> String {
        if self.declarations.is_empty() {
            return String::new();
        }
        let mut text = format!(
            "  // What the rules remember and compute.\n{}",
            self.declarations
        );
        if !self.updates.is_empty() {
            text += &format!("  always @(posedge clk) begin\n{}  end\n", self.updates);
        }
        text + "\n"
    }

    fn size(&self, expression: &Expression) -> Size {
        Size::of(expression, &|name| self.inputs[name].size)
    }

    /// `width` bits of the value of `expression`, from the position `offset` on.
    fn bits(&mut self, expression: &Expression, offset: usize, width: usize, past: Past) -> Code {
        let (operator, operands) = match expression {
            Expression::Number(number) => return Code::constant(number >> offset.min(127), width),
            Expression::Name(name) | Expression::Symbol(name) => {
                return self.inputs[name].bits(offset, width);
            }
            Expression::Slice { word, high, low } => {
                return self.slice(word, [*high, *low], offset, width);
            }
            Expression::Apply(operator, operands) => (*operator, &operands[..]),
        };
        match (operator, operands) {
            (Operator::Past(1), [operand]) if past == Past::Sampled => self
                .bits(operand, offset, width, Past::Register)
                .call("$past"),
            (Operator::ShiftRight, [operand, Expression::Number(places)]) => {
                self.bits(operand, offset + *places as usize, width, past)
            }
            _ if offset > 0 || needs_holder(operator) => {
                self.holder(expression).bits(offset, width)
            }
            _ if operator.is_comparison() || operator == Operator::Not => {
                self.comparison(operator, operands, past).padded(1, width)
            }
            _ => self.wrapping(operator, operands, width, past),
        }
    }

    fn slice(&self, word: &str, [high, low]: [u32; 2], offset: usize, width: usize) -> Code {
        let vector = &self.inputs[word];
        let own = ((high - low) as usize + 1)
            .saturating_sub(offset)
            .min(width);
        let first = i128::from(low) + offset as i128 - vector.lowest;
        // Below the first bit of the word there are zeros.
        let below = usize::try_from(-first).unwrap_or(0).min(own);
        if below == own {
            return Code::constant(0, width);
        }
        let mut parts = vec![vector.bits(first.max(0) as usize, own - below)];
        parts.extend((below > 0).then(|| Code::constant(0, below)));
        Code::concatenation(parts).padded(own, width)
    }

    fn comparison(&mut self, operator: Operator, operands: &[Expression], past: Past) -> Code {
        let [left, right] = operands else {
            return self.bits(&operands[0], 0, 1, past).prefixed("!");
        };
        let size = self.size(left).union(self.size(right));
        let is_equation = matches!(operator, Operator::Equal | Operator::Unequal);
        if is_equation && past == Past::Sampled && *right == left.clone().under(Operator::Past(1)) {
            let stable = self
                .bits(left, 0, size.bits, Past::Register)
                .call("$stable");
            return if operator == Operator::Equal {
                stable
            } else {
                stable.prefixed("!")
            };
        }
        let sides = [left, right].map(|side| {
            let code = self.bits(side, 0, size.bits, past);
            if size.is_signed && !is_equation {
                code.call("$signed")
            } else {
                code
            }
        });
        Code::infix(operator.spelling(), &sides)
    }

    /// An operator whose low bits depend only on the low bits of its operands.
    fn wrapping(
        &mut self,
        operator: Operator,
        operands: &[Expression],
        width: usize,
        past: Past,
    ) -> Code {
        if operator == Operator::ShiftLeft {
            let places = self.bits(&operands[1], 0, self.size(&operands[1]).bits, past);
            return Code::infix("<<", &[self.bits(&operands[0], 0, width, past), places]);
        }
        // The width already does what such a mask is for.
        let is_whole_mask = |operand: &&Expression| matches!(operand, Expression::Number(mask) if operator == Operator::And && width > 1 && mask.trailing_ones() as usize >= width);
        let needed = operands[..1].iter().chain(
            operands[1..]
                .iter()
                .filter(|operand| !is_whole_mask(operand)),
        );
        let codes: Vec<Code> = needed
            .map(|operand| self.bits(operand, 0, width, past))
            .collect();
        match operator {
            Operator::Complement => codes[0].prefixed("~"),
            Operator::And if width == 1 => Code::infix("&&", &codes),
            Operator::Or if width == 1 => Code::infix("||", &codes),
            _ => Code::infix(operator.spelling(), &codes),
        }
    }

    /// The wire or register that has the whole value of `expression`.
    fn holder(&mut self, expression: &Expression) -> Vector {
        if let Some(known) = self.holders.get(expression) {
            return known.clone();
        }
        let size = self.size(expression);
        let holder = match expression {
            Expression::Apply(Operator::Past(steps), operands) => {
                let stored = self.bits(
                    &operands[0].clone().past(steps - 1),
                    0,
                    size.bits,
                    Past::Register,
                );
                let register = self.register(&past_name(&operands[0], *steps), size);
                self.update(&register, &stored);
                register
            }
            Expression::Apply(Operator::Since, operands) => {
                let [hold, start] =
                    [0, 1].map(|position| self.bits(&operands[position], 0, 1, Past::Register));
                let register = self.register("held", size);
                let held = Code::infix("&&", &[hold, register.bits(0, 1)]);
                let wire = self.wire("since", size, &Code::infix("||", &[start, held]));
                self.update(&register, &wire.bits(0, 1));
                wire
            }
            Expression::Apply(operator, operands) if needs_holder(*operator) => {
                self.rounded(*operator, operands)
            }
            _ => {
                let value = self.bits(expression, 0, size.bits, Past::Register);
                self.wire("value", size, &value)
            }
        };
        self.holders.insert(expression.clone(), holder.clone());
        holder
    }

    /// `/`, `%` and `>>`, which round down where Verilog rounds towards zero.
    fn rounded(&mut self, operator: Operator, operands: &[Expression]) -> Vector {
        // There is room to add the divisor to a remainder.
        let size = self
            .size(&operands[0])
            .union(self.size(&operands[1]))
            .signed()
            .wider(1);
        let [left, right] = [0, 1].map(|position| {
            self.bits(&operands[position], 0, size.bits, Past::Register)
                .call("$signed")
        });
        let with_right = |operator: &str, left: Code| Code::infix(operator, &[left, right.clone()]);
        let remainder = with_right("%", with_right("+", with_right("%", left.clone())));
        let value = match operator {
            Operator::Remainder => remainder,
            Operator::Divide => with_right("/", Code::infix("-", &[left, remainder])),
            _ => with_right(">>>", left),
        };
        self.wire("value", size, &value)
    }

    fn wire(&mut self, stem: &str, size: Size, value: &Code) -> Vector {
        let wire = Vector {
            name: self.fresh(stem),
            lowest: 0,
            size,
        };
        self.declarations += &format!("  wire {} = {};\n", wire.declared(), value.text);
        wire
    }

    fn register(&mut self, stem: &str, size: Size) -> Vector {
        let register = Vector {
            name: self.fresh(stem),
            lowest: 0,
            size,
        };
        let zero = Code::constant(0, size.bits).text;
        self.declarations += &format!("  reg {} = {zero};\n", register.declared());
        register
    }

    fn update(&mut self, register: &Vector, value: &Code) {
        let zero = Code::constant(0, register.size.bits).text;
        self.updates += &format!("    {} <= rst ? {zero} : {};\n", register.name, value.text);
    }
}

/// Whether the low bits of the result depend on more than the low bits of the operands.
fn needs_holder(operator: Operator) -> bool {
    use Operator::{Divide, Past, Remainder, ShiftRight, Since};
    matches!(operator, Past(_) | Since | Divide | Remainder | ShiftRight)
}

/// Such as `past2_data`.
fn past_name(stored: &Expression, steps: usize) -> String {
    match stored {
        Expression::Number(_) if steps == 1 => "started".to_owned(),
        Expression::Name(name) if is_identifier(name) => format!("past{steps}_{name}"),
        _ => format!("past{steps}"),
    }
}
