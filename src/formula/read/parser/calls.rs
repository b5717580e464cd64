//! Functions, roots and fractions, with and without brackets.

use super::{Parsed, Parser};
use crate::formula::read::builtins::{Builtin, LOG, Meaning, ROOT, SQRT};
use crate::formula::read::syntax::Expr;
use crate::formula::read::token::{Kind, closing};
use crate::text::{Error, text};

impl Parser<'_> {
    /// Reads what follows the name of `builtin`.
    pub(super) fn call(&mut self, builtin: &'static Builtin) -> Parsed {
        let name = self.at - 1;
        let base = self.base(builtin)?;
        let power = if self.take(&Kind::Caret) { Some(self.nested(Self::power_of_function)?) } else { None };
        let bracketed = matches!(self.peek(), Some(Kind::Open('(' | '[' | '{')));
        let mut arguments = if bracketed { self.arguments()? } else { vec![self.nested(|p| p.bare_argument(name))?] };
        let (fewest, most) = if base.is_some() { (1, 1) } else { builtin.arity() };
        if !(fewest..=most).contains(&arguments.len()) {
            let cause = match (fewest, most) {
                (1, 1) => text!("{} takes one argument, not {}.", builtin.name(), arguments.len()),
                (2, 2) => text!("{} takes two arguments, not {}.", builtin.name(), arguments.len()),
                (1, _) => text!("{} takes one argument and perhaps a base, not {}.", builtin.name(), arguments.len()),
                _ => text!("{} takes at least two arguments.", builtin.name()),
            };
            let mend = if most == 1 {
                text!("Write {}(x).", builtin.name())
            } else {
                text!("Write {}(x, y).", builtin.name())
            };
            return Err(self.source.error(self.since(name), cause, mend));
        }
        if builtin == &LOG && arguments.len() == 2 {
            if !matches!(arguments[1], Expr::Number(..) | Expr::E) || matches!(arguments[0], Expr::Number(..)) {
                let cause = text!("Languages differ on which of the two arguments is the base.");
                return Err(self.source.error(self.since(name), cause, text!("Write ln(a)/ln(b), or log_2(x).")));
            }
            self.source.note(text!("In “{}” the second argument is the base.", self.source.excerpt(self.since(name))));
        }
        arguments.extend(base);
        let call = Expr::Call(builtin, arguments);
        Ok(match power {
            Some(power) => Expr::Power(Box::new(call), Box::new(power)),
            None => call,
        })
    }

    /// The base of `log_3 x`.
    fn base(&mut self, builtin: &Builtin) -> Result<Option<Expr>, Error> {
        let (Meaning::Log, Some(Kind::Subscript(below))) = (builtin.meaning, self.peek()) else { return Ok(None) };
        let base = match below.parse::<f64>() {
            Ok(value) if value > 0.0 && value != 1.0 && value.is_finite() => Expr::Number(value, below.clone()),
            _ if below == "e" => Expr::E,
            _ => return Err(self.refuse(text!("This is no base of a logarithm."), text!("Write ln(x)/ln(b)."))),
        };
        self.at += 1;
        Ok(Some(base))
    }

    /// The 2 of `sin^2 x`.
    fn power_of_function(&mut self) -> Parsed {
        let start = self.at.min(self.tokens.len() - 1);
        match if self.peek() == Some(&Kind::Minus) { self.signed() } else { self.atom() }? {
            Expr::Negative(_) => {
                let cause = text!("A negative power of a function may mean its inverse or its reciprocal.");
                Err(self.source.error(self.since(start), cause, text!("Write, for example, asin(x) or 1/sin(x).")))
            }
            power => Ok(power),
        }
    }

    /// A bracketed list; `([a, b])` is the same list.
    fn arguments(&mut self) -> Result<Vec<Expr>, Error> {
        let rest = &self.tokens[self.at..];
        let doubled = closing(rest)
            .is_some_and(|close| rest[1].kind == Kind::Open('[') && closing(&rest[1..]) == close.checked_sub(2));
        self.at += 1;
        self.enclosed(|parser| {
            if doubled {
                return parser.arguments();
            }
            let mut arguments = vec![parser.sum()?];
            while parser.take(&Kind::Comma) || parser.take(&Kind::Semicolon) {
                arguments.push(parser.sum()?);
            }
            Ok(arguments)
        })
    }

    /// The argument of `sin 2x`: the factors up to the next function, bracket or sign.
    fn bare_argument(&mut self, name: usize) -> Parsed {
        if self.peek().is_none_or(|next| !next.starts_operand() && !matches!(next, Kind::Bar | Kind::Minus)) {
            let mend = text!("Write {}(x).", self.source.excerpt(self.tokens[name].span));
            return Err(self.source.error(self.tokens[name].span, text!("This function has no argument."), mend));
        }
        let start = self.at;
        let mut factors = vec![(false, self.signed()?)];
        while self.peek().is_some_and(Kind::is_name) {
            factors.push((false, self.power()?));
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
            return Ok(factors.remove(0).1);
        }
        let [whole, argument] = [name, start].map(|first| self.source.excerpt(self.since(first)));
        self.source.note(text!("“{}” is read as {}({}).", whole, function, argument));
        Ok(Expr::Product(factors))
    }

    /// A radical sign covers one number, name or bracket.
    pub(super) fn radical(&mut self, index: u8) -> Parsed {
        let sign = self.at - 1;
        let rest = &self.tokens[self.at..];
        let indexed = self.peek() == Some(&Kind::Open('['))
            && closing(rest).and_then(|close| rest.get(close + 1)).is_some_and(|next| next.kind == Kind::Open('{'));
        let index = match index {
            _ if indexed => Some(self.atom()?),
            2 => None,
            _ => Some(Expr::Number(f64::from(index), index.to_string())),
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
            Some(index) => Expr::Call(&ROOT, vec![radicand, index]),
            None => Expr::Call(&SQRT, vec![radicand]),
        })
    }

    pub(super) fn fraction(&mut self) -> Parsed {
        let mut part =
            || if matches!(self.peek(), Some(Kind::Open(_))) { self.atom() } else { self.nested(Self::atom) };
        Ok(Expr::Product(vec![(false, part()?), (true, part()?)]))
    }
}
