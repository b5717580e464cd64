//! Characters to tokens.

use super::latex::Environment;
use crate::formula::read::builtins;
use crate::formula::read::characters::{INVISIBLE, fold, script, vulgar_fraction};
use crate::formula::read::source::{Source, Span};
use crate::formula::read::spelling::is_usual_product;
use crate::formula::read::syntax::{Operator, Relation};
use crate::formula::read::token::{EQUALS, Kind, Token, UNDERSCORE};
use crate::text::typeset::Height;
use crate::text::{Error, Text, text};

/// Words that are keywords wherever they stand, in English and in Portuguese. Longer phrases come first. A space
/// stands for any amount of space, or none.
static KEYWORDS: [(&str, &str, Kind); 8] = [
    ("arg min|minimize|minimise|minimizing|minimizes|minimises", "minimizar|minimiza|minimizam", Kind::Minimize),
    ("arg max|maximize|maximise|maximizing|maximizes|maximises", "maximizar|maximiza|maximizam", Kind::Maximize),
    ("vector field|field", "campo vetorial|campo", Kind::Field),
    (
        "subject to|subj. to|constraints|such that|s. t.|s.t|st.|st",
        "restrições|sujeito a|sujeita a|sujeitos a|sujeito às|sujeito à|sujeita às|sujeita à|restrito a|tal que|\
         tais que|t.q.|s. a.|s.a|s/a|sa",
        Kind::SubjectTo,
    ),
    ("where|with", "onde|com", Kind::Where),
    ("let", "sejam|seja", Kind::Let),
    ("in", "em", Kind::In),
    ("and", "", Kind::And),
];

/// Prefixes of library calls.
const PYTHON_MODULES: &str = "np.linalg.|numpy.linalg.|np.|numpy.|jnp.|torch.|cp.|cvxpy.|cvx.|scipy.special.";
const OTHER_MODULES: &str = "math.|sympy.|sp.";
/// How the lines of a program begin that say nothing about its problem.
const IDLE_LINES: &str = "import|from numpy|from cvxpy|from scipy|from math|print (|disp (|cvx_begin|cvx_end|clc|clear";

static SIGNS: [(&str, Kind); 11] = [
    (".**|**|.^", Kind::Caret),
    (".*", Kind::Times(Operator::Entrywise)),
    ("./", Kind::Over),
    (".'", Kind::Transpose),
    ("< =|=<", Kind::Relation(Relation::AtMost)),
    ("> =|=>", Kind::Relation(Relation::AtLeast)),
    ("===|==|:=", EQUALS),
    ("!=|~=|<>", Kind::Relation(Relation::NotEqual)),
    ("&&", Kind::And),
    (". . .|..", Kind::Ellipsis),
    ("'inf'|\"inf\"", Kind::Infinity),
];

pub struct Lexer<'a> {
    source: &'a Source,
    chars: Vec<char>,
    pub at: usize,
    /// Where the present token began.
    start: usize,
    pub spaced: bool,
    pub tokens: Vec<Token>,
    /// For each open brace, whether it only wraps text, as in `\mathrm{e}`.
    pub braces: Vec<bool>,
    pub environments: Vec<Environment>,
}

pub fn lex(source: &Source) -> Result<Vec<Token>, Error> {
    let chars = source.chars.iter().map(|&c| fold(c)).collect();
    let (tokens, braces, environments) = (Vec::new(), Vec::new(), Vec::new());
    let mut lexer = Lexer { source, chars, at: 0, start: 0, spaced: true, tokens, braces, environments };
    while lexer.at < lexer.chars.len() {
        lexer.start = lexer.at;
        lexer.token()?;
    }
    Ok(lexer.tokens)
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && script(c).1 == Height::Base
}

impl Lexer<'_> {
    pub fn peek(&self, ahead: usize) -> char {
        self.chars.get(self.at + ahead).copied().unwrap_or('\n')
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let taken: String = self.chars[self.at..].iter().take_while(|&&c| wanted(c)).collect();
        self.at += taken.chars().count();
        taken
    }

    /// Takes `phrase`, in any case, unless it is only the beginning of a word.
    pub fn take(&mut self, phrase: &str) -> bool {
        let mut ahead = 0;
        for wanted in phrase.chars() {
            if wanted == ' ' {
                while self.peek(ahead) == ' ' {
                    ahead += 1;
                }
            } else if self.peek(ahead).to_lowercase().eq([wanted]) {
                ahead += 1;
            } else {
                return false;
            }
        }
        let whole = !(phrase.ends_with(is_letter) && is_letter(self.peek(ahead)));
        self.at += if whole { ahead } else { 0 };
        whole
    }

    /// Takes the first of `phrases`, which bars separate, that stands here.
    pub fn take_any(&mut self, phrases: &str) -> bool {
        phrases.split('|').any(|phrase| !phrase.is_empty() && self.take(phrase))
    }

    pub fn last_kind(&self) -> Option<&Kind> {
        self.tokens.last().map(|last| &last.kind)
    }

    pub fn push(&mut self, kind: Kind) {
        let span = Span { start: self.start, end: self.at };
        self.tokens.push(Token { kind, span, spaced: std::mem::take(&mut self.spaced) });
    }

    pub fn error(&self, cause: Text, mend: Text) -> Error {
        self.source.error(Span { start: self.start, end: self.at }, cause, mend)
    }

    /// What stands between the brace here and its partner; nothing if there is no brace.
    pub fn braced(&mut self) -> String {
        let (mut depth, mut inside) = (0, String::new());
        while self.at < self.chars.len() && (depth > 0 || (inside.is_empty() && self.peek(0) == '{')) {
            depth += i32::from(self.peek(0) == '{') - i32::from(self.peek(0) == '}');
            inside.push(self.peek(0));
            self.at += 1;
        }
        inside.replace(['{', '}', ' '], "")
    }

    fn token(&mut self) -> Result<(), Error> {
        let c = self.peek(0);
        if self.is_bold_one() {
            self.at += 1;
            self.push(Kind::Ones);
        } else if c.is_ascii_digit() || (c == '.' && self.peek(1).is_ascii_digit()) {
            self.number();
            if self.numbers_a_list() {
                return Err(self.error(
                    text!("This number may be a factor, or may number a list."),
                    text!("Remove it, or its point."),
                ));
            }
        } else if script(c).1 != Height::Base {
            self.script(script(c).1);
        } else if is_letter(c) {
            self.word();
        } else if c == '\\' {
            self.command()?;
        } else if c == '#' || ((c == '%' || (c == '/' && self.peek(1) == '/')) && self.comment_follows()) {
            self.take_while(|c| c != '\n');
        } else if let Some(kind) = self.sign()? {
            self.push(kind);
        }
        Ok(())
    }

    fn is_bold_one(&self) -> bool {
        matches!(self.source.chars[self.at], '𝟏' | '𝟙')
            && !self.peek(1).is_ascii_digit()
            && !".,".contains(self.peek(1))
    }

    /// `%` and `//` are also arithmetic, so they begin a comment only where a formula cannot go on.
    fn comment_follows(&self) -> bool {
        let rest = self.chars[self.at..].iter().skip_while(|c| "%/ ".contains(**c));
        let word = rest.take_while(|c| is_letter(**c)).collect::<String>().to_lowercase();
        let prose = word.chars().count() > 1 && !is_usual_product(&word);
        self.tokens.last().is_none_or(|last| matches!(last.kind, Kind::LineEnd | Kind::Semicolon))
            || (prose && builtins::elementary(&word).is_none())
    }

    /// Whether the number just read is the `2.` of `2. x <= 3`.
    fn numbers_a_list(&self) -> bool {
        let begins_line =
            self.tokens.iter().rev().nth(1).is_some_and(|before| {
                matches!(before.kind, Kind::LineEnd | Kind::SubjectTo | Kind::Where | Kind::Colon)
            });
        begins_line
            && self.chars[self.at - 1] == '.'
            && self.peek(0) == ' '
            && (self.peek(1).is_alphanumeric() || self.peek(1) == '(')
    }

    fn number(&mut self) {
        let mut digits = self.take_while(|c| c.is_ascii_digit());
        while self.peek(0) == '_' && (1..4).all(|i| self.peek(i).is_ascii_digit()) {
            self.at += 1;
            digits += &self.take_while(|c| c.is_ascii_digit());
        }
        // In MATLAB's `2.^x` and `x1...` the point belongs to what follows.
        if (self.peek(0) == '.' && !"*/^.".contains(self.peek(1)) && self.take(".")) || self.take("{,}") {
            let decimals = self.take_while(|c| c.is_ascii_digit());
            if !decimals.is_empty() {
                digits = format!("{digits}.{decimals}");
            }
        }
        let signed = usize::from(matches!(self.peek(1), '+' | '-'));
        if matches!(self.peek(0), 'e' | 'E') && self.peek(1 + signed).is_ascii_digit() {
            digits += if self.peek(1) == '-' { "e-" } else { "e" };
            self.at += 1 + signed;
            digits += &self.take_while(|c| c.is_ascii_digit());
        }
        self.push(Kind::Number(digits));
    }

    /// Reads a run of raised or lowered characters as if it were typed with `^{…}` or `_{…}`.
    fn script(&mut self, height: Height) {
        let run: Vec<char> = self.take_while(|c| script(c).1 == height).chars().map(|c| script(c).0).collect();
        self.push(if height == Height::Sub { UNDERSCORE } else { Kind::Caret });
        self.push(Kind::Open('{'));
        let joined = |a: &char, b: &char| {
            (a.is_ascii_digit() && b.is_ascii_digit()) || (height == Height::Sub && is_letter(*a) && is_letter(*b))
        };
        for part in run.chunk_by(joined) {
            self.push(match part[0] {
                '0'..='9' => Kind::Number(part.iter().collect()),
                '+' => Kind::Plus,
                '−' => Kind::Minus,
                '=' => EQUALS,
                '(' => Kind::Open('('),
                ')' => Kind::Close('('),
                _ => Kind::Word(part.iter().collect()),
            });
        }
        self.push(Kind::Close('{'));
    }

    fn word(&mut self) {
        // A lone letter is no keyword, unless it begins `s.t.` or `s/a`.
        if !is_letter(self.peek(1)) && !"./".contains(self.peek(1)) {
            let letter = self.take_while(is_letter);
            return self.push(Kind::Word(letter));
        }
        if matches!(self.last_kind(), None | Some(Kind::LineEnd | Kind::Semicolon)) && self.skip_idle_line() {
            return;
        }
        if self.take_any(PYTHON_MODULES) {
            self.source.dialect.python.set(true);
            if self.take("where") {
                self.push(Kind::Word("cases".into()));
            }
            return;
        }
        if self.take_any(OTHER_MODULES) {
            return;
        }
        for (english, portuguese, kind) in &KEYWORDS {
            if self.take_any(english) {
                return self.push(kind.clone());
            } else if self.take_any(portuguese) {
                self.source.dialect.portuguese.set(true);
                return self.push(kind.clone());
            }
        }
        let word = if self.take("log1p") { "log1p".into() } else { self.take_while(is_letter) };
        self.push(Kind::Word(word));
    }

    /// Passes over a line such as `import numpy as np` or `problem.solve()`.
    fn skip_idle_line(&mut self) -> bool {
        let line: String = self.chars[self.at..].iter().take_while(|&&c| c != '\n' && c != ';').collect();
        let solves = line.split_once(".solve(").is_some_and(|(before, _)| !before.contains([')', ']']));
        let idle = solves || (!line.contains(['<', '>']) && self.take_any(IDLE_LINES) && !self.take(" ="));
        self.at = if idle { self.start + line.chars().count() } else { self.start };
        idle
    }

    fn sign(&mut self) -> Result<Option<Kind>, Error> {
        if self.take("...") {
            // At the end of a line, MATLAB goes on with the next.
            if !self.take(" \n") {
                return Ok(Some(Kind::Ellipsis));
            }
            self.at = self.at.min(self.chars.len());
            self.take_while(|c| c == '\n');
            return Ok(None);
        }
        let c = self.peek(0);
        if ".*<>=:!~&'\"".contains(c) {
            if c == '*' && self.peek(1) == '*' {
                self.source.dialect.python.set(true);
            }
            if let Some((_, kind)) = SIGNS.iter().find(|(signs, _)| self.take_any(signs)) {
                return Ok(Some(kind.clone()));
            } else if self.take_any("'fro'|\"fro\"") {
                return Ok(Some(Kind::Word("fro".into())));
            }
        }
        self.at += 1;
        Ok(Some(match c {
            '+' => Kind::Plus,
            '-' => Kind::Minus,
            '*' => Kind::Times(Operator::Times),
            '·' => Kind::Times(Operator::Dot),
            '@' => Kind::Times(Operator::MatrixTimes),
            '⊙' | '∘' => Kind::Times(Operator::Entrywise),
            '/' => Kind::Over,
            '^' => Kind::Caret,
            '\'' | '⊤' | '⊺' => Kind::Transpose,
            '{' => {
                self.braces.push(false);
                Kind::Open('{')
            }
            '}' if self.braces.pop() == Some(true) => return Ok(None),
            '}' => Kind::Close('{'),
            '(' | '[' | '⟨' => Kind::Open(c),
            ')' => Kind::Close('('),
            ']' => Kind::Close('['),
            '⟩' => Kind::Close('⟨'),
            '|' => Kind::Bar,
            '‖' => {
                self.push(Kind::Bar);
                Kind::Bar
            }
            ',' => Kind::Comma,
            ';' => Kind::Semicolon,
            ':' => Kind::Colon,
            '…' => Kind::Ellipsis,
            '&' if self.in_table() => Kind::Comma,
            '&' => Kind::Ampersand,
            '\n' if !self.in_table() => Kind::LineEnd,
            '=' => EQUALS,
            '≤' | '⪯' | '≼' => Kind::Relation(Relation::AtMost),
            '≥' | '⪰' | '≽' => Kind::Relation(Relation::AtLeast),
            '<' => Kind::Relation(Relation::Less),
            '>' => Kind::Relation(Relation::Greater),
            '≠' => Kind::Relation(Relation::NotEqual),
            '∈' => Kind::In,
            '∧' => Kind::And,
            '∀' => Kind::For,
            '∑' => Kind::Word("sum".into()),
            '∏' => Kind::Word("prod".into()),
            '∞' => Kind::Infinity,
            '√' => Kind::Radical(2),
            '∛' => Kind::Radical(3),
            '∜' => Kind::Radical(4),
            '_' if self.peek(0).is_ascii_digit() => Kind::Subscript(self.take_while(|c| c.is_ascii_digit())),
            '_' if is_letter(self.peek(0)) => Kind::Subscript(self.take_while(is_letter)),
            '_' if "{(+-∞\\".contains(self.peek(0)) => UNDERSCORE,
            '.' => return self.point(),
            '~' if self.spaced && self.peek(0) != ' ' && !self.source.is_latex() => return self.unusual(c).map(Some),
            // `$` and `~` only lay LaTeX out.
            INVISIBLE | '$' => return Ok(None),
            ' ' | '~' | '\n' => {
                self.spaced = true;
                return Ok(None);
            }
            _ => return self.unusual(c).map(Some),
        }))
    }

    /// A point that is no part of a number: a full stop, or that of Python's `A.T` and `x.sum()`.
    fn point(&mut self) -> Result<Option<Kind>, Error> {
        if matches!(self.peek(0), '\n' | '$' | '\\') || self.take(" \n") {
            self.at = self.start + 1;
            return Ok(None);
        }
        let word = self.take_while(is_letter);
        if word == "T" {
            return Ok(Some(Kind::Transpose));
        } else if word == "solve" {
            self.take_while(|c| c != '\n');
            return Ok(None);
        }
        let is_method = self.peek(0) == '(' && builtins::find(&word).is_some();
        self.at = self.start + 1;
        if is_method { Ok(Some(Kind::Method)) } else { self.unusual('.').map(Some) }
    }

    fn unusual(&mut self, c: char) -> Result<Kind, Error> {
        let Some((above, below)) = vulgar_fraction(c) else {
            let mend = match c {
                '%' => text!("Write a percentage as a decimal, and begin a comment with #."),
                '.' => text!("Write * for a product."),
                _ => text!("Remove it, or begin a comment with #."),
            };
            return Err(self.error(text!("This character has no meaning in a formula."), mend));
        };
        if self.tokens.last().is_some_and(|last| matches!(last.kind, Kind::Number(_))) {
            return Err(
                self.error(text!("A number before a fraction may be a sum or a product."), text!("Write + or *."))
            );
        }
        for kind in [Kind::Open('{'), Kind::Number(above.to_string()), Kind::Over, Kind::Number(below.to_string())] {
            self.push(kind);
        }
        Ok(Kind::Close('{'))
    }
}
