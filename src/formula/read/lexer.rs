//! Characters to tokens.

use super::characters::{INVISIBLE, fold, vulgar_fraction};
use super::source::{Source, Span};
use super::syntax::Relation;
use super::token::{Kind, Token};
use crate::text::typeset::{Height, unscript};
use crate::text::{Error, Text, lowered, text};

/// Longer phrases first. A space stands for any amount of space, or none.
static KEYWORDS: [(&str, Kind); 7] = [
    ("arg min|minimize|minimise|minimizar|minimiza|minimizing", Kind::Minimize),
    ("arg max|maximize|maximise|maximizar|maximiza|maximizing", Kind::Maximize),
    ("vector field|campo vetorial|field|campo", Kind::Field),
    (
        "subject to the constraints|subject to the constraint|subject to|subj. to|constraints|such that|s. t.|s.t|st.|\
         st|where|with|sujeito às restrições|sujeito à restrição|restrições|sujeito a|sujeita a|sujeito às|sujeito à|\
         restrito a|tal que|t.q.|s. a.|s.a|s/a|sa|onde|com",
        Kind::SubjectTo,
    ),
    ("let|sejam|seja", Kind::Let),
    ("in|em", Kind::In),
    ("and", Kind::And),
];

/// Prefixes of library calls in Python and JavaScript.
const MODULES: &str = "np.linalg.|numpy.linalg.|np.|numpy.|math.|jnp.|torch.|sympy.|sp.";

pub struct Lexer<'a> {
    source: &'a Source,
    chars: Vec<char>,
    pub at: usize,
    /// Where the present token began.
    start: usize,
    pub spaced: bool,
    tokens: Vec<Token>,
    /// For each open brace, whether it only wraps text, as in `\mathrm{e}`.
    pub braces: Vec<bool>,
}

pub fn lex(source: &Source) -> Result<Vec<Token>, Error> {
    let chars = source.chars.iter().map(|&c| fold(c)).collect();
    let mut lexer = Lexer { source, chars, at: 0, start: 0, spaced: true, tokens: Vec::new(), braces: Vec::new() };
    while lexer.at < lexer.chars.len() {
        lexer.start = lexer.at;
        lexer.token()?;
    }
    Ok(lexer.tokens)
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && unscript(c).1 == Height::Base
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
            } else if lowered(self.peek(ahead).encode_utf8(&mut [0; 4])).chars().eq([wanted]) {
                ahead += 1;
            } else {
                return false;
            }
        }
        let whole = !(phrase.ends_with(is_letter) && is_letter(self.peek(ahead)));
        self.at += if whole { ahead } else { 0 };
        whole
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
        if c.is_ascii_digit() || (c == '.' && self.peek(1).is_ascii_digit()) {
            self.number();
            if self.numbers_a_list() {
                return Err(self.error(
                    text!("This number may be a factor, or may number a list."),
                    text!("Remove it, or its point."),
                ));
            }
        } else if unscript(c).1 != Height::Base {
            self.script(unscript(c).1);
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

    /// `%` and `//` are also arithmetic, so they begin a comment only where a formula cannot go on.
    fn comment_follows(&self) -> bool {
        let rest = self.chars[self.at..].iter().skip_while(|c| "%/ ".contains(**c));
        let word = lowered(&rest.take_while(|c| is_letter(**c)).collect::<String>());
        let prose = word.chars().count() > 1 && word.chars().any(|c| !super::syntax::LETTERS.contains(&c));
        self.tokens.last().is_none_or(|last| matches!(last.kind, Kind::LineEnd | Kind::Semicolon))
            || (prose && super::builtins::find(&word).is_none())
    }

    /// Whether the number just read is the `2.` of `2. x <= 3`.
    fn numbers_a_list(&self) -> bool {
        let begins_line = self
            .tokens
            .iter()
            .rev()
            .nth(1)
            .is_some_and(|before| matches!(before.kind, Kind::LineEnd | Kind::SubjectTo | Kind::Colon));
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

    fn script(&mut self, height: Height) {
        let script: Vec<char> = self.take_while(|c| unscript(c).1 == height).chars().map(|c| unscript(c).0).collect();
        if height == Height::Sub {
            return self.push(Kind::Subscript(script.into_iter().collect()));
        }
        self.push(Kind::Caret);
        self.push(Kind::Open('{'));
        for run in script.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()) {
            self.push(match run[0] {
                '0'..='9' => Kind::Number(run.iter().collect()),
                '+' => Kind::Plus,
                '−' => Kind::Minus,
                '(' => Kind::Open('('),
                ')' => Kind::Close('('),
                letter => Kind::Word(letter.into()),
            });
        }
        self.push(Kind::Close('{'));
    }

    fn word(&mut self) {
        if MODULES.split('|').any(|module| self.take(module)) {
            return;
        }
        let keyword = KEYWORDS.iter().find(|(phrases, _)| phrases.split('|').any(|phrase| self.take(phrase)));
        let kind = match keyword {
            Some((_, kind)) => kind.clone(),
            None if self.take("log1p") => Kind::Word("log1p".into()),
            None => Kind::Word(self.take_while(is_letter)),
        };
        self.push(kind);
    }

    fn sign(&mut self) -> Result<Option<Kind>, Error> {
        let pairs = [
            (".**|**|.^", Kind::Caret),
            (".*", Kind::Times),
            ("./", Kind::Over),
            ("< =|=<", Kind::Relation(Relation::AtMost)),
            ("> =|=>", Kind::Relation(Relation::AtLeast)),
            ("===|==|:=", Kind::Relation(Relation::Equal)),
            ("&&", Kind::And),
        ];
        if let Some((_, kind)) = pairs.into_iter().find(|(signs, _)| signs.split('|').any(|sign| self.take(sign))) {
            return Ok(Some(kind));
        }
        if ["!=", "~=", "<>", "≠"].iter().any(|sign| self.take(sign)) {
            return Err(self.error(text!("A constraint cannot say “not equal”."), text!("Use <=, >= or =.")));
        }
        if self.take("... \n") {
            self.at = self.at.min(self.chars.len());
            self.take_while(|c| c == '\n');
            return Ok(None);
        }
        let c = self.peek(0);
        self.at += 1;
        Ok(Some(match c {
            '+' => Kind::Plus,
            '-' => Kind::Minus,
            '*' => Kind::Times,
            '/' => Kind::Over,
            '^' => Kind::Caret,
            '{' => {
                self.braces.push(false);
                Kind::Open('{')
            }
            '}' if self.braces.pop() == Some(true) => return Ok(None),
            '}' => Kind::Close('{'),
            '(' | '[' => Kind::Open(c),
            ')' => Kind::Close('('),
            ']' => Kind::Close('['),
            '|' => Kind::Bar,
            ',' => Kind::Comma,
            ';' => Kind::Semicolon,
            ':' => Kind::Colon,
            '\n' => Kind::LineEnd,
            '=' => Kind::Relation(Relation::Equal),
            '≤' => Kind::Relation(Relation::AtMost),
            '≥' => Kind::Relation(Relation::AtLeast),
            '<' | '>' => self.strict(c == '<'),
            '∈' => Kind::In,
            '∧' => Kind::And,
            '∞' => Kind::Infinity,
            '√' => Kind::Radical(2),
            '∛' => Kind::Radical(3),
            '∜' => Kind::Radical(4),
            '@' => Kind::Word("@".into()),
            '_' if self.peek(0) == '{' => Kind::Subscript(self.braced()),
            '_' if self.peek(0).is_ascii_digit() => Kind::Subscript(self.take_while(|c| c.is_ascii_digit())),
            '_' if is_letter(self.peek(0)) => Kind::Subscript(self.take_while(is_letter)),
            // A full stop ends a sentence; `$`, `&` and `~` only lay LaTeX out.
            '.' if matches!(self.peek(0), '\n' | '$' | '\\') || self.take(" \n") => {
                self.at = self.start + 1;
                return Ok(None);
            }
            INVISIBLE | '$' => return Ok(None),
            ' ' | '&' | '~' => {
                self.spaced = true;
                return Ok(None);
            }
            _ => return self.unusual(c).map(Some),
        }))
    }

    pub fn strict(&self, less: bool) -> Kind {
        self.source.note(text!("A strict inequality is read as ≤ or ≥, since a minimum may lie on the boundary."));
        Kind::Relation(if less { Relation::AtMost } else { Relation::AtLeast })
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
