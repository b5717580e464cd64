//! LaTeX commands, as the tokens that they stand for.

use super::lexer::Lexer;
use crate::formula::read::builtins;
use crate::formula::read::characters::greek;
use crate::formula::read::syntax::{Operator, Relation};
use crate::formula::read::token::{EQUALS, Kind};
use crate::text::{Error, text};

/// What a `\begin{…}` holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Environment {
    /// Lines of the problem.
    Layout,
    Matrix,
    /// The pieces of a function.
    Cases,
}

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
        let kind = match name.to_lowercase().as_str() {
            "\\" if self.in_table() => Kind::Semicolon,
            "quad" | "qquad" if self.in_table() => return self.layout(" "),
            "\\" | "quad" | "qquad" | "newline" => Kind::LineEnd,
            "times" | "ast" => Kind::Times(Operator::Times),
            "cdot" => Kind::Times(Operator::Dot),
            "odot" | "circ" => Kind::Times(Operator::Entrywise),
            "top" | "intercal" | "prime" => Kind::Transpose,
            "dots" | "ldots" | "cdots" | "dotsc" | "dotsb" => Kind::Ellipsis,
            "forall" => Kind::For,
            "underset" => Kind::Underset,
            "langle" => Kind::Open('⟨'),
            "rangle" => Kind::Close('⟨'),
            "ne" | "neq" => Kind::Relation(Relation::NotEqual),
            "coloneqq" | "triangleq" => EQUALS,
            "ell" => Kind::Word("l".into()),
            "r" | "reals" => Kind::Word("R".into()),
            "ones" => Kind::Ones,
            "mathbf" | "mathbb" | "mathds" | "boldsymbol" | "bm" | "vec" if self.take_any(" { 1 }| 1") => Kind::Ones,
            accent @ ("bar" | "hat" | "tilde") => {
                self.take(" ");
                let letters = if self.peek(0) == '{' { self.braced() } else { self.take_while(char::is_alphabetic) };
                Kind::Word(letters.replace('\\', "") + accent)
            }
            "div" => Kind::Over,
            "le" | "leq" | "leqslant" | "leqq" | "preceq" => Kind::Relation(Relation::AtMost),
            "ge" | "geq" | "geqslant" | "geqq" | "succeq" => Kind::Relation(Relation::AtLeast),
            "lt" | "prec" => Kind::Relation(Relation::Less),
            "gt" | "succ" => Kind::Relation(Relation::Greater),
            "in" => Kind::In,
            "argmin" => Kind::Minimize,
            "argmax" => Kind::Maximize,
            "land" | "wedge" => Kind::And,
            "infty" => Kind::Infinity,
            "sqrt" => Kind::Radical(2),
            "{" | "lbrace" => Kind::Open('('),
            "}" | "rbrace" => Kind::Close('('),
            "|" | "vert" | "mid" => {
                if name == "|" || name == "Vert" {
                    self.push(Kind::Bar);
                }
                Kind::Bar
            }
            "lvert" => Kind::Open(if name == "lVert" { '‖' } else { '|' }),
            "rvert" => Kind::Close(if name == "rVert" { '‖' } else { '|' }),
            "left" if self.take(" |") => Kind::Open('|'),
            "right" if self.take(" |") => Kind::Close('|'),
            "left" if self.take(" \\|") => Kind::Open('‖'),
            "right" if self.take(" \\|") => Kind::Close('‖'),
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

    /// Whether `&` and `\\` separate entries and rows here.
    pub fn in_table(&self) -> bool {
        self.environments.last().is_some_and(|&environment| environment != Environment::Layout)
    }

    fn begin(&mut self) {
        let name = self.braced();
        if name == "array" {
            self.braced();
        }
        // `cases` and `array` also set out the constraints, but not where a value is due.
        let before = self.last_kind();
        let value_is_due = matches!(before, Some(Kind::Plus | Kind::Minus | Kind::Times(_) | Kind::Relation(_)));
        let environment = match name.as_str() {
            "array" if matches!(before, Some(Kind::Open('(' | '['))) => Environment::Matrix,
            "cases" | "dcases" | "array" if value_is_due => Environment::Cases,
            "cases" | "dcases" if self.follows_goal() => Environment::Cases,
            _ if name.ends_with("matrix")
                && !name.starts_with(['v', 'V'])
                && !(name == "matrix" && self.is_between_parts()) =>
            {
                Environment::Matrix
            }
            _ => Environment::Layout,
        };
        if environment == Environment::Cases {
            self.push(Kind::Word("cases".into()));
        }
        if environment != Environment::Layout {
            self.push(Kind::Open('['));
        }
        self.environments.push(environment);
    }

    fn follows_goal(&self) -> bool {
        self.tokens.last().is_some_and(|last| last.kind.states_goal() || last.is_word("min max"))
    }

    /// Whether an environment that begins here may hold whole lines of the problem.
    fn is_between_parts(&self) -> bool {
        matches!(self.last_kind(), None | Some(Kind::LineEnd | Kind::SubjectTo | Kind::Colon))
    }

    fn end(&mut self) {
        self.braced();
        if self.in_table() {
            self.tokens.pop_if(|last| last.kind == Kind::Semicolon);
            self.push(Kind::Close('['));
        }
        self.environments.pop();
    }

    /// Passes over a command that only lays the formula out.
    fn layout(&mut self, name: &str) -> Result<(), Error> {
        match name {
            "text" | "textrm" | "textbf" | "textit" | "mbox" | "mathrm" | "mathit" | "mathbf" | "mathbb" | "mathsf"
            | "boldsymbol" | "bm" | "vec" | "operatorname" | "mathop" => {
                self.take("*");
                self.wrapper();
            }
            "begin" => self.begin(),
            "end" => self.end(),
            "label" | "tag" | "hspace" => drop(self.braced()),
            // The tall brace before a system of constraints, and its invisible partner.
            "left" if self.take(" \\{ \\begin") || self.take(" \\{ \n \\begin") => return self.layout("begin"),
            "left" | "right" => drop(self.take(".")),
            "arg" | "big" | "bigl" | "bigr" | "bigg" | "biggl" | "biggr" | "displaystyle" | "limits" | "nonumber"
            | "notag" | "nolimits" | "textstyle" => {}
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
