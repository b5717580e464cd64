//! Ordinary wording, in English and Portuguese: "find the minimum of", "subject to the constraint", "for all".
//!
//! These words are keywords only if the text gives them no meaning of its own, as `let var = 1` does.

use crate::formula::read::source::Source;
use crate::formula::read::spelling::{is_among, is_letter};
use crate::formula::read::token::{EQUALS, Kind, Token, UNDERSCORE, closing, compares, inside, kind_at, suffix};

const FIND: &str = "find determine compute calculate obtain encontre encontrar ache achar determinar calcule calcular \
                    obtenha obter";
const LEAST: &str = "minimum min smallest least lowest mínimo mínima minimo menor";
const GREATEST: &str = "maximum max largest greatest highest máximo máxima maximo maior";
/// Words that may stand round those two: "the absolute minimum value of".
const FILLERS: &str =
    "the value values point global local absolute possible o os valor valores ponto absoluto possível";
const OF: &str = "of de da do";
const FUNCTION: &str = "function objective expression função funcao objetivo expressão";
const CONSTRAINT: &str = "constraint condition conditions restrição restricao restricoes condição condições vínculo";
/// What "on the" may name before an equation.
const SETS: &str = "circle disk disc ellipse line plane sphere ball curve surface region set parabola ellipsoid \
                    círculo circunferência disco elipse reta plano esfera bola curva superfície região conjunto parábola";
/// The most words that are passed over after `find`.
const MAX_PROSE: usize = 8;
const ARTICLES: &str = "the a o as os à às following seguinte seguintes";

/// Phrases, in which a space separates words and a slash separates the choices for one word. Longer ones come first.
static PHRASES: [(&str, Kind); 22] = [
    ("for/para all/each/every/any/todo/toda/todos/cada/qualquer", Kind::For),
    ("for/forall/para", Kind::For),
    ("decision variables/variable", Kind::Variables),
    ("variáveis/variaveis de decisão", Kind::Variables),
    ("variables/variable/var/vars/variáveis/variável/variaveis/variavel/over", Kind::Variables),
    ("if/se/when/quando", Kind::If),
    ("then/então", Kind::Then),
    ("caso contrário", Kind::Else),
    ("else/otherwise/senão", Kind::Else),
    ("given/provided/so that", Kind::SubjectTo),
    ("dado/sabendo/desde que", Kind::SubjectTo),
    ("de modo/forma que", Kind::SubjectTo),
    ("under/sob", Kind::SubjectTo),
    ("satisfying/satisfazendo/provided", Kind::SubjectTo),
    ("subject/subjected to", Kind::SubjectTo),
    ("sujeito/sujeita as", Kind::SubjectTo),
    ("given/dado/dados/dada/sendo", Kind::Where),
    ("define/defina", Kind::Let),
    ("minimising", Kind::Minimize),
    ("maximising", Kind::Maximize),
    ("minimizem", Kind::Minimize),
    ("maximizem", Kind::Maximize),
];

struct Words<'a> {
    tokens: &'a [Token],
    /// The words that stand before `=` somewhere.
    assigned: Vec<&'a str>,
}

impl Words<'_> {
    /// Whether the token at `i` is one of the words in `list`, and no name of the text's own.
    fn is(&self, i: usize, list: &str) -> bool {
        let word = self.tokens.get(i).and_then(Token::word);
        word.is_some_and(|word| is_among(word, list) && (word.len() == 1 || !self.assigned.contains(&word)))
    }

    /// The position after the run of words from `list` that begins at `i`.
    fn skip(&self, i: usize, list: &str) -> usize {
        (i..).find(|&j| !self.is(j, list)).unwrap_or(i)
    }

    /// The keyword that the words from `i` on stand for, and the position after them.
    fn keyword(&self, i: usize) -> Option<(Kind, usize)> {
        if self.tokens[i].word()?.len() < 2 && !self.is(i, "o") {
            return None;
        }
        let begins_line = i == 0 || matches!(self.tokens[i - 1].kind, Kind::LineEnd | Kind::Colon);
        let finds = self.is(i, FIND);
        if finds || begins_line {
            let mut extreme = self.skip(i + usize::from(finds), FILLERS);
            extreme += usize::from(extreme > i && self.is(extreme, "de"));
            let of = self.skip(extreme + 1, FILLERS);
            for (words, kind) in [(LEAST, Kind::Minimize), (GREATEST, Kind::Maximize)] {
                if self.is(extreme, words) && self.is(of, OF) {
                    return Some((kind, of + 1));
                }
            }
        }
        if finds {
            // In "find the dimensions r and h", a word that never comes again is no variable.
            let is_prose = |&j: &usize| {
                let word = self.tokens.get(j).and_then(Token::word).filter(|word| !is_letter(word));
                self.is(j, FILLERS)
                    || self.is(j, OF)
                    || word.is_some_and(|word| self.tokens[j + 1..].iter().all(|later| later.word() != Some(word)))
            };
            return Some((Kind::Find, i + 1 + (i + 1..).take(MAX_PROSE).take_while(is_prose).count()));
        }
        if self.is(i, "on over no na sobre") && self.is(self.skip(i + 1, ARTICLES), SETS) {
            return Some((Kind::SubjectTo, self.skip(i + 1, ARTICLES) + 1));
        }
        let matches =
            |phrase: &str| phrase.split(' ').enumerate().all(|(j, word)| self.is(i + j, &word.replace('/', " ")));
        let (phrase, kind) = PHRASES.iter().find(|(phrase, _)| matches(phrase))?;
        Some((kind.clone(), i + phrase.split(' ').count()))
    }

    /// The position after the words that only round off the keyword `kind`, such as "the function".
    fn after_filler(&self, kind: &Kind, i: usize) -> usize {
        let noun = self.skip(i, ARTICLES);
        match kind {
            Kind::Minimize | Kind::Maximize if self.is(noun, FUNCTION) => self.skip(noun, FUNCTION),
            Kind::SubjectTo | Kind::Where if self.is(noun, CONSTRAINT) => noun + 1,
            Kind::SubjectTo | Kind::Where if kind_at(self.tokens, noun) == Some(&Kind::SubjectTo) => noun,
            _ => i,
        }
    }
}

pub fn keywords(source: &Source, tokens: Vec<Token>) -> Vec<Token> {
    let assigned = (0..tokens.len()).filter_map(|i| {
        let length = 1 + usize::from(suffix(&tokens[i + 1..]).is_some());
        tokens[i].word().filter(|word| word.len() > 1 && kind_at(&tokens, i + length) == Some(&EQUALS))
    });
    let words = Words { tokens: &tokens, assigned: assigned.collect() };
    let (mut out, mut i): (Vec<Token>, usize) = (Vec::with_capacity(tokens.len()), 0);
    while let Some(token) = tokens.get(i) {
        let (mut kind, end) = words.keyword(i).unwrap_or_else(|| (token.kind.clone(), i + 1));
        let span = token.span.to(tokens[end - 1].span);
        match &kind {
            Kind::Word(word) if out.last().is_some_and(|last| last.kind == Kind::In) && is_reals(word) => {
                // A PDF gives ℝⁿ as Rn.
                let size = word.strip_prefix('R').filter(|size| !size.is_empty()).map(|size| Kind::Word(size.into()));
                out.push(token.beside(Kind::Reals));
                out.extend(size.map(|size| token.beside(size)));
                i = end;
                continue;
            }
            Kind::Word(word) if word == "Σ" && !words.assigned.iter().any(|&name| name == "Σ" || name == "Sigma") => {
                kind = Kind::Word("sum".into());
            }
            Kind::Word(word) if word == "Σ" && has_range(&tokens[end..]) => kind = Kind::Word("sum".into()),
            Kind::Word(word) if word == "Π" && has_range(&tokens[end..]) => kind = Kind::Word("prod".into()),
            // `if(c, a, b)`, as in a spreadsheet.
            Kind::If if kind_at(&tokens, end) == Some(&Kind::Open('(')) && has_commas(&tokens[end..]) => {
                kind = Kind::Word("cases".into());
            }
            Kind::Minimize | Kind::Maximize => list_variables_before_goal(&mut out),
            _ => {}
        }
        if kind != token.kind && token.is_word("encontre ache determinar calcule variáveis variável para") {
            source.dialect.portuguese.set(true);
        }
        i = words.after_filler(&kind, end);
        out.push(Token { kind, span, spaced: token.spaced });
    }
    out
}

fn is_reals(word: &str) -> bool {
    matches!(word, "R" | "IR" | "Rn" | "Rm")
}

/// Whether `tokens` begins with a subscript such as `_{i=1}`.
fn has_range(tokens: &[Token]) -> bool {
    kind_at(tokens, 0) == Some(&UNDERSCORE) && inside(tokens, 1).is_some_and(compares)
}

fn has_commas(bracket: &[Token]) -> bool {
    closing(bracket).is_some_and(|close| bracket[..close].iter().any(|token| token.kind == Kind::Comma))
}

/// In "find x and y that minimize …", `find` only lists the variables.
fn list_variables_before_goal(before: &mut Vec<Token>) {
    let Some(find) = before.iter().rposition(|token| token.kind.states_goal()) else { return };
    if before[find].kind == Kind::Find {
        before[find].kind = Kind::Variables;
        let joins = |last: &mut Token| {
            last.is_word("that which to so as que") || matches!(last.kind, Kind::For | Kind::LineEnd | Kind::Comma)
        };
        while before.pop_if(joins).is_some() {}
    }
}
