//! Functions, roots and fractions, with and without brackets.

use super::{Parsed, Parser};
use crate::formula::read::builtins::{
    Builtin, Entrywise, LOG, Meaning, NORM, ONES_TIMES, ROOT, Reduction, SQRT, SUM_OF_SQUARES, Synonym, VECTOR_NORM,
};
use crate::formula::read::source::Span;
use crate::formula::read::syntax::{Expr, Factor, Form, Name, Operator};
use crate::formula::read::token::{
    EQUALS, Kind, Token, UNDERSCORE, closing, find, kind_at, span_of, split, unbracketed,
};
use crate::text::{Error, text};

impl Parser<'_> {
    /// Reads what follows the name of `builtin`. The `receiver` of `x.dot(y)` is its first argument.
    pub(super) fn call(&mut self, builtin: &'static Builtin, receiver: Option<Expr>) -> Result<Form, Error> {
        let name = self.at - 1;
        if let Meaning::Reduce(reduction) = builtin.meaning
            && reduction.takes_index()
            && self.peek() == Some(&UNDERSCORE)
        {
            return self.nested(|parser| parser.iterated(reduction));
        }
        if let Meaning::Reduce(reduction @ (Reduction::Sum | Reduction::Product)) = builtin.meaning
            && self.is_sign(name)
        {
            return self.nested(|parser| parser.bare_iterated(builtin, reduction));
        }
        let base = self.base(builtin)?;
        let power = if self.take(&Kind::Caret) { Some(self.nested(Self::power_of_function)?) } else { None };
        let outer = self.times;
        self.times = match builtin.meaning {
            Meaning::Reduce(Reduction::Sum | Reduction::Product | Reduction::Mean) => Operator::ArrayTimes,
            Meaning::Reduce(_) | Meaning::Norm if self.source.is_python() => Operator::ArrayTimes,
            _ => outer,
        };
        let mut arguments = Vec::from_iter(receiver);
        if matches!(self.peek(), Some(Kind::Open('(' | '[' | '{'))) {
            self.at += 1;
            let content = self.content()?;
            if let Some(form) = self.nested(|parser| parser.special_call(builtin, content))? {
                self.times = outer;
                return Ok(form);
            }
            arguments.extend(self.nested(|parser| parser.arguments(builtin, content))?);
        } else {
            arguments.push(self.nested(|parser| parser.bare_argument(builtin, name))?);
        }
        self.times = outer;
        let span = self.since(name);
        self.check_arguments(builtin, &arguments, base.is_some(), span)?;
        arguments.extend(base);
        let call = self.meaning(builtin, arguments, span);
        Ok(match power {
            Some(power) => Form::Power(Box::new(call.at(span)), Box::new(power)),
            None => call,
        })
    }

    /// A call whose brackets hold cases or a family, and no plain list.
    fn special_call(&mut self, builtin: &'static Builtin, content: &[Token]) -> Result<Option<Form>, Error> {
        match builtin.meaning {
            Meaning::Synonym(Synonym::Cases) => Ok(Some(self.cases(content)?.form)),
            Meaning::Reduce(reduction) if reduction.takes_index() => self.iterated_call(reduction, content),
            _ => Ok(None),
        }
    }

    fn check_arguments(&self, builtin: &Builtin, arguments: &[Expr], has_base: bool, span: Span) -> Result<(), Error> {
        let ((fewest, most), name) = (if has_base { (1, 1) } else { builtin.arity() }, builtin.name());
        let is_axis = |axis: &Expr| axis.number().is_some_and(|axis| axis == 1.0 || axis == 2.0);
        if let (Meaning::Reduce(reduction), [_, second, more @ ..]) = (builtin.meaning, arguments)
            && !reduction.takes_several()
            && !(is_axis(second) && more.is_empty())
        {
            let cause = text!("{} takes one vector or matrix, and perhaps an axis.", name);
            return Err(self.source.error(span, cause, text!("Write {}([x, y]).", name)));
        }
        if !(fewest..=most).contains(&arguments.len()) {
            let cause = match (fewest, most) {
                (1, 1) => text!("{} takes one argument, not {}.", name, arguments.len()),
                (2, 2) => text!("{} takes two arguments, not {}.", name, arguments.len()),
                _ if builtin == &LOG => {
                    text!("{} takes one argument and perhaps a base, not {}.", name, arguments.len())
                }
                _ => text!("{} cannot take {} arguments.", name, arguments.len()),
            };
            let mend = if fewest == 1 { text!("Write {}(x).", name) } else { text!("Write {}(x, y).", name) };
            return Err(self.source.error(span, cause, mend));
        }
        if let (true, [argument, base]) = (builtin == &LOG, arguments) {
            if !(base.number().is_some() || base.is_spelled("e") || base.is_spelled("E")) || argument.number().is_some()
            {
                let cause = text!("Languages differ on which of the two arguments is the base.");
                return Err(self.source.error(span, cause, text!("Write ln(a)/ln(b), or log_2(x).")));
            }
            self.source.note(text!("In “{}” the second argument is the base.", self.source.excerpt(span)));
        }
        Ok(())
    }

    /// The call, or what it is another way to write.
    pub(super) fn meaning(&self, builtin: &'static Builtin, mut arguments: Vec<Expr>, span: Span) -> Form {
        let factor = |operator, value| Factor { operator, value };
        match builtin.meaning {
            Meaning::Synonym(synonym) => {
                let first = arguments.remove(0);
                match (synonym, arguments.pop()) {
                    (Synonym::Transpose, _) => Form::Transpose(Box::new(first)),
                    (Synonym::NormOfOrder(0), _) => Form::Call(&VECTOR_NORM, vec![first, Form::Infinity.at(span)]),
                    (Synonym::NormOfOrder(p), _) => {
                        Form::Call(&VECTOR_NORM, vec![first, Expr::whole_number(p.into(), span)])
                    }
                    (Synonym::EntrywiseProduct, Some(second)) => {
                        Form::Product([first, second].map(|value| factor(Operator::Entrywise, value)).into())
                    }
                    (Synonym::QuadraticForm, Some(matrix)) => {
                        let row = Form::Transpose(Box::new(first.clone())).at(first.span);
                        Form::Product([row, matrix, first].map(|value| factor(Operator::Times, value)).into())
                    }
                    (Synonym::QuadraticOverLinear, Some(divisor)) => {
                        let squares = Form::Call(&SUM_OF_SQUARES, vec![first]).at(span);
                        Form::Product(vec![factor(Operator::Times, squares), factor(Operator::Over, divisor)])
                    }
                    _ => first.form,
                }
            }
            Meaning::Norm if arguments.len() > 2 || arguments.get(1).is_some_and(|second| !self.is_order(second)) => {
                Form::Call(&NORM, vec![Form::Literal(vec![arguments]).at(span)])
            }
            Meaning::Dot if arguments.iter().any(|argument| argument.number() == Some(1.0)) => {
                let other = usize::from(arguments[0].number() == Some(1.0));
                Form::Call(&ONES_TIMES, vec![arguments.remove(other)])
            }
            meaning => {
                if meaning == Meaning::Entrywise(Entrywise::Huber) {
                    self.source
                        .note(text!("huber(t, M) is $t²/2$ up to $M$, and linear beyond. That of CVX is twice this."));
                }
                Form::Call(builtin, arguments)
            }
        }
    }

    /// Whether the second argument of `norm` is its order, as in `norm(x, 1)`, and not an entry, as in `norm(x, y)`.
    fn is_order(&self, second: &Expr) -> bool {
        let is_within = |token: &&Token| second.span.start <= token.span.start && token.span.end <= second.span.end;
        self.tokens.iter().filter(is_within).all(|token| !matches!(token.kind, Kind::Name(_) | Kind::OwnFunction(_)))
    }

    /// The call of a function that the text defines. With no bracket, its parameters are its arguments.
    pub(super) fn apply(&mut self, name: Name) -> Result<Form, Error> {
        if !matches!(self.peek(), Some(Kind::Open('(' | '[' | '{'))) {
            return Ok(Form::Apply(name, Vec::new()));
        }
        self.at += 1;
        let content = self.content()?;
        let items = split(content, |kind| matches!(kind, Kind::Comma | Kind::Semicolon));
        let arguments = self.nested(|parser| items.into_iter().map(|item| parser.part(item)).collect())?;
        Ok(Form::Apply(name, arguments))
    }

    /// The base of `log_3 x`.
    fn base(&mut self, builtin: &Builtin) -> Result<Option<Expr>, Error> {
        let (true, Some(&UNDERSCORE)) = (builtin == &LOG, self.peek()) else { return Ok(None) };
        self.at += 1;
        let base = self.atom()?;
        if base.number().is_some_and(|value| value <= 0.0 || value == 1.0) {
            return Err(self.source.error(
                base.span,
                text!("This is no base of a logarithm."),
                text!("Write ln(x)/ln(b)."),
            ));
        }
        Ok(Some(base))
    }

    /// The 2 of `sin^2 x`.
    fn power_of_function(&mut self) -> Parsed {
        let start = self.at.min(self.tokens.len() - 1);
        match if self.peek() == Some(&Kind::Minus) { self.signed() } else { self.atom() }? {
            Expr { form: Form::Negative(_), .. } => {
                let cause = text!("A negative power of a function may mean its inverse or its reciprocal.");
                Err(self.source.error(self.since(start), cause, text!("Write, for example, asin(x) or 1/sin(x).")))
            }
            power => Ok(power),
        }
    }

    fn arguments(&self, builtin: &Builtin, content: &[Token]) -> Result<Vec<Expr>, Error> {
        if find(content, |kind| *kind == Kind::For).is_some() {
            return Ok(vec![self.comprehension(None, content)?.at(span_of(content))]);
        }
        // `atan2([y, x])` has two arguments.
        let listed = unbracketed(content).filter(|_| builtin.arity().0 > 1 && content[0].kind == Kind::Open('['));
        let mut arguments = Vec::new();
        for item in split(listed.unwrap_or(content), |kind| matches!(kind, Kind::Comma | Kind::Semicolon)) {
            let is_named = kind_at(item, 1) == Some(&EQUALS);
            let value = if is_named { &item[2..] } else { item };
            let takes_axis = matches!(builtin.meaning, Meaning::Reduce(reduction) if !reduction.takes_several());
            if is_named && item[0].is_word("axis") && !takes_axis {
                let cause = text!("{} cannot be taken along an axis.", builtin.name());
                return Err(self.source.error(span_of(item), cause, text!("Take the rows or columns one by one.")));
            } else if (is_named && item[0].is_word("dtype"))
                || (content.is_empty() && self.at >= 4 && self.tokens[self.at - 4].kind == Kind::Method)
            {
                continue;
            }
            // The Frobenius norm of a matrix is the 2-norm of its entries.
            let mut argument = match value {
                [only] if only.is_word("fro") => Form::Number(2.0, "F".into()).at(only.span),
                _ => self.part(value)?,
            };
            // Python counts axes from 0, and the reader from 1, as MATLAB does.
            let is_python_axis = takes_axis && (is_named || (self.source.is_python() && !arguments.is_empty()));
            if let Some(axis) = argument.number().filter(|_| is_python_axis) {
                argument = Expr::whole_number((axis as i64).saturating_add(1), argument.span);
            }
            arguments.push(argument);
        }
        Ok(arguments)
    }

    /// The argument of `sin 2x`: the factors up to the next function, bracket or sign. That of `sum` is a whole product.
    fn bare_argument(&mut self, builtin: &Builtin, name: usize) -> Parsed {
        if self.peek().is_none_or(|next| !next.starts_operand() && !matches!(next, Kind::Bar | Kind::Minus)) {
            let mend = text!("Write {}(x).", self.source.excerpt(self.tokens[name].span));
            return Err(self.source.error(self.tokens[name].span, text!("This function has no argument."), mend));
        }
        if let Meaning::Reduce(reduction) = builtin.meaning
            && reduction.takes_index()
        {
            return self.product(true);
        }
        let start = self.at;
        let mut factors = vec![Factor { operator: self.times, value: self.signed()? }];
        while self.peek().is_some_and(Kind::is_name) {
            factors.push(Factor { operator: self.times, value: self.power()? });
        }
        let function = self.source.excerpt(self.tokens[name].span);
        // `log2x` may be log₂ x or log(2x).
        let run_together = function.ends_with(|c: char| c.is_ascii_digit())
            && !function.contains('_')
            && function.is_ascii()
            && !self.tokens[start].spaced;
        if self.peek() == Some(&Kind::Over) || run_together {
            let cause = text!("Without brackets it is not clear where the argument begins and ends.");
            return Err(self.source.error(self.since(name), cause, text!("Put the argument in brackets.")));
        }
        if factors.len() == 1 {
            return Ok(factors.remove(0).value);
        }
        let [whole, argument] = [name, start].map(|first| self.source.excerpt(self.since(first)));
        self.source.note(text!("“{}” is read as {}({}).", whole, function, argument));
        Ok(Form::Product(factors).at(self.since(start)))
    }

    /// A radical sign covers one number, name or bracket.
    pub(super) fn radical(&mut self, index: u8) -> Result<Form, Error> {
        let sign = self.at - 1;
        let rest = &self.tokens[self.at..];
        let indexed = self.peek() == Some(&Kind::Open('['))
            && closing(rest).and_then(|close| rest.get(close + 1)).is_some_and(|next| next.kind == Kind::Open('{'));
        let index = match index {
            _ if indexed => Some(self.atom()?),
            2 => None,
            _ => Some(Expr::whole_number(index.into(), self.since(sign))),
        };
        let bracketed = matches!(self.peek(), Some(Kind::Open(_)));
        let radicand = if bracketed { self.atom() } else { self.nested(Self::power) }?;
        if !bracketed && self.factor_follows() {
            self.source.note(text!(
                "The root in “{}” covers only its first factor.",
                self.source.excerpt(self.since(sign).to(self.here()))
            ));
        }
        Ok(match index {
            Some(index) => Form::Call(&ROOT, vec![radicand, index]),
            None => Form::Call(&SQRT, vec![radicand]),
        })
    }

    pub(super) fn fraction(&mut self) -> Result<Form, Error> {
        let mut part =
            || if matches!(self.peek(), Some(Kind::Open(_))) { self.atom() } else { self.nested(Self::atom) };
        let (above, below) = (part()?, part()?);
        Ok(Form::Product(vec![
            Factor { operator: Operator::Times, value: above },
            Factor { operator: Operator::Over, value: below },
        ]))
    }
}
