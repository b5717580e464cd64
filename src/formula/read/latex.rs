//! LaTeX commands, as the tokens that they stand for.

use super::builtins;
use super::characters::greek;
use super::lexer::Lexer;
use super::syntax::Relation;
use super::token::Kind;
use crate::text::{Error, lowered, text};

impl Lexer<'_> {
    /// Reads from a backslash.
    pub fn command(&mut self) -> Result<(), Error> {
        self.at += 1;
        let mut name = self.take_while(|c| c.is_ascii_alphabetic());
        if name.is_empty() {
            name = self.take_while(|c| c == '\n');
        }
        if name.is_empty() && self.peek(0) != '\n' {
            name.push(self.peek(0));
            self.at += 1;
        }
        let kind = match lowered(&name).as_str() {
            "\\" | "quad" | "qquad" | "newline" => Kind::LineEnd,
            "cdot" | "times" | "ast" => Kind::Times,
            "div" => Kind::Over,
            "le" | "leq" | "leqslant" | "leqq" => Kind::Relation(Relation::AtMost),
            "ge" | "geq" | "geqslant" | "geqq" => Kind::Relation(Relation::AtLeast),
            "lt" | "gt" => self.strict(name == "lt"),
            "in" => Kind::In,
            "argmin" => Kind::Minimize,
            "argmax" => Kind::Maximize,
            "land" | "wedge" => Kind::And,
            "infty" => Kind::Infinity,
            "sqrt" => Kind::Radical(2),
            "{" | "lbrace" => Kind::Open('('),
            "}" | "rbrace" => Kind::Close('('),
            "|" | "vert" | "mid" => Kind::Bar,
            "lvert" => Kind::Open('|'),
            "rvert" => Kind::Close('|'),
            "left" if self.take(" |") || self.take("\\|") => Kind::Open('|'),
            "right" if self.take(" |") || self.take("\\|") => Kind::Close('|'),
            "frac" | "dfrac" | "tfrac" => {
                self.push(Kind::Fraction);
                // `\frac12` takes one digit for each part.
                for _ in 0..2 {
                    if self.take(" ") && self.peek(0).is_ascii_digit() {
                        let digit = self.peek(0).into();
                        self.at += 1;
                        self.push(Kind::Number(digit));
                    }
                }
                return Ok(());
            }
            "underset" => {
                let below = self.braced();
                self.wrapper();
                // It stands before its operator here, but means what `\min_{…}` does.
                if !super::statements::only_names_variables(&below) {
                    return Err(
                        self.error(text!("Conditions cannot stand here."), text!("Put them after “subject to”."))
                    );
                }
                return Ok(());
            }
            word if builtins::find(word).is_some() || greek(word).is_some() => Kind::Word(name),
            word => return self.layout(word),
        };
        self.push(kind);
        Ok(())
    }

    /// Lets the content of the next braces stand as if they were not there.
    fn wrapper(&mut self) {
        if self.take(" {") {
            self.braces.push(true);
        }
    }

    /// Passes over a command that only lays the formula out.
    fn layout(&mut self, name: &str) -> Result<(), Error> {
        match name {
            "text" | "textrm" | "textbf" | "textit" | "mbox" | "mathrm" | "mathit" | "mathbf" | "mathbb"
            | "operatorname" | "mathop" => {
                self.take("*");
                self.wrapper();
            }
            "begin" => {
                if self.braced() == "array" {
                    self.braced();
                }
            }
            "end" | "label" | "tag" | "hspace" => drop(self.braced()),
            // The tall brace before a system of constraints, and its invisible partner.
            "left" if self.take(" \\{ \\begin") || self.take(" \\{ \n \\begin") => return self.layout("begin"),
            "left" | "right" => drop(self.take(".")),
            "arg" | "big" | "bigl" | "bigr" | "bigg" | "biggl" | "biggr" | "displaystyle" | "limits" | "nonumber"
            | "notag" => {}
            "(" | ")" | "[" | "]" | "!" => {}
            "," | ";" | ":" | " " => self.spaced = true,
            _ if name.chars().all(|c| c == '\n') => {}
            _ => {
                let mend = text!("Write the formula out with +, -, *, / and ^.");
                return Err(self.error(text!("This LaTeX command is not known here."), mend));
            }
        }
        Ok(())
    }
}
