//! Declarations of variables: `variables p, q`, `min_{x in R^2}`, CVX's `variable x(3)`, and `x in R^n_+`.

use super::{Statements, commas, formula, words};
use crate::formula::read::source::Span;
use crate::formula::read::spelling::{canonical, is_usual_product};
use crate::formula::read::syntax::{
    Comparison, Constraint, Declaration, DeclarationKind, Expr, Family, Form, Name, Relation,
};
use crate::formula::read::token::{
    Kind, Token, UNDERSCORE, closing, compares, find, inside, kind_at, span_of, spelled_name, split, unbracketed,
};
use crate::text::{Error, text};

const NONNEGATIVE: &str = "nonneg nonnegative pos positive positivo positiva positivos positivas";
const NONPOSITIVE: &str = "nonpos nonpositive";
pub const UNRESTRICTED: &str = "free unrestricted urs real livre livres irrestrito irrestrita irrestritos irrestritas";
pub const DISCRETE: &str = "integer integers int binary boolean bool inteiro inteira inteiros inteiras binário binária";

/// One name of a list, with the bracket of CVX's `x(3)` if it has one.
struct Listed<'a> {
    name: Name,
    entry: Option<i64>,
    dimensions: Option<&'a [Token]>,
}

fn separates(kind: &Kind) -> bool {
    matches!(kind, Kind::Comma | Kind::And | Kind::Semicolon)
}

/// The names with which `item` begins, and what follows them.
fn leading_names(mut item: &[Token]) -> (Vec<Listed<'_>>, &[Token]) {
    let mut listed = Vec::new();
    while let Some((mut spelling, mut length)) = spelled_name(item) {
        if [NONNEGATIVE, NONPOSITIVE, UNRESTRICTED, DISCRETE].iter().any(|list| item[0].is_word(list)) {
            break;
        }
        let entry = spelling.rsplit_once('_').and_then(|(_, digits)| digits.parse().ok());
        if entry.is_some() || spelling.ends_with("_i") || spelling.ends_with("_n") || spelling.ends_with("_ij") {
            spelling.truncate(spelling.rfind('_').unwrap_or(0));
        }
        let name = Name::new(spelling, span_of(&item[..length]));
        let dimensions = inside(item, length).filter(|_| !item[length].spaced);
        length += dimensions.map_or(0, |dimensions| dimensions.len() + 2);
        // The “e” of “p e q”.
        if !(name.spelling == "e" && !listed.is_empty() && spelled_name(&item[length..]).is_some()) {
            listed.push(Listed { name, entry, dimensions });
        }
        item = &item[length..];
    }
    (listed, item)
}

/// The items of a list, where `(x, y) in R^2` is two.
fn items(tokens: &[Token]) -> Vec<&[Token]> {
    let items = split(tokens, separates).into_iter().flat_map(|item| match inside(item, 0) {
        Some(tuple) if item[0].kind == Kind::Open('(') => split(tuple, separates),
        _ => vec![item],
    });
    items.filter(|item| !matches!(item, [] | [Token { kind: Kind::Ellipsis, .. }])).collect()
}

/// The names of an item, which in `0 <= x <= 1` do not come first.
fn names_of(item: &[Token]) -> (Vec<Listed<'_>>, &[Token]) {
    let bounded = find(item, Kind::relates).filter(|_| item[0].word().is_none());
    leading_names(&item[bounded.map_or(0, |sign| sign + 1)..])
}

/// The canonical names that a list declares.
pub fn listed_names(tokens: &[Token]) -> Vec<String> {
    items(tokens).into_iter().flat_map(|item| names_of(item).0).map(|listed| canonical(&listed.name.spelling)).collect()
}

impl Statements<'_> {
    /// Reads a list of variables, and returns its items that also constrain them.
    pub(super) fn declare(&mut self, tokens: &[Token], kind: DeclarationKind) -> Result<Vec<Vec<Token>>, Error> {
        let cut = |tokens: &[Token]| words::cut(self.source, self.vocabulary, tokens);
        for item in items(tokens) {
            let (listed, rest) = names_of(item);
            if !compares(item) && rest.iter().any(|token| token.word().is_none()) || listed.is_empty() {
                let mend = text!("Write, for example, “variables p, q” or “x in R^3”.");
                return Err(self.source.error(span_of(item), text!("This is no list of variables."), mend));
            }
            for Listed { name, mut entry, mut dimensions } in listed {
                // Only after `variables` is the 3 of `x(3)` a size.
                if let Some(index) = dimensions.take_if(|_| kind != DeclarationKind::Listed) {
                    entry = kind_at(index, 0).and_then(Kind::digits).and_then(|digits| digits.parse().ok());
                }
                if kind != DeclarationKind::Listed && name.spelling.len() > 1 && is_usual_product(&name.spelling) {
                    continue;
                }
                let sizes = dimensions.map(|sizes| split(unbracketed(sizes).unwrap_or(sizes), separates));
                let size = |tokens: &&[Token]| formula::parse(self.source, &cut(tokens), name.span);
                let dimensions =
                    sizes.map(|sizes| sizes.iter().filter(|size| !size.is_empty()).map(size).collect()).transpose()?;
                for attribute in rest.iter().filter(|_| !compares(item)) {
                    self.restrict(Expr::named(name.clone()), attribute)?;
                }
                self.problem.declarations.push(Declaration { name, entry, dimensions, kind });
            }
        }
        if !compares(tokens) {
            return Ok(Vec::new());
        }
        let mut items = commas::items(self.source, &cut(tokens), false)?;
        while items.pop_if(|last| !compares(last)).is_some() {}
        Ok(items)
    }

    /// Reads a word such as `nonnegative` that follows a variable.
    fn restrict(&mut self, variable: Expr, attribute: &Token) -> Result<(), Error> {
        if attribute.is_word(NONNEGATIVE) {
            self.bound_by_zero(variable, Relation::AtLeast, attribute.span);
        } else if attribute.is_word(NONPOSITIVE) {
            self.bound_by_zero(variable, Relation::AtMost, attribute.span);
        } else if !attribute.is_word(UNRESTRICTED) {
            return Err(self.not_continuous(attribute.span));
        }
        Ok(())
    }

    pub(super) fn not_continuous(&self, span: Span) -> Error {
        let cause = text!("A variable cannot be confined to a few values.");
        self.source.error(span, cause, text!("Give it an interval, as in “x in [0, 1]”."))
    }

    fn bound_by_zero(&mut self, left: Expr, relation: Relation, span: Span) {
        let comparison = Comparison { left, relation, right: Expr::whole_number(0, span) };
        self.problem.constraints.push(Constraint { comparison, family: Family::default(), curly: false });
    }

    /// Reads `subject in R^n_+`, where `set` is what follows the R.
    pub(super) fn belong(&mut self, subject: &[Token], mut set: &[Token], place: Span) -> Result<(), Error> {
        let unknown = || {
            self.source.error(place, text!("This set is not known."), text!("Write the bounds out, as in “x, y >= 0”."))
        };
        let subject = formula::parse(self.source, subject, place)?;
        let (mut dimensions, mut sign) = (Vec::new(), None);
        while let [first, rest @ ..] = set {
            let script = if first.kind == Kind::Caret || first.kind == UNDERSCORE { rest } else { set };
            let (script, after) = script.split_at(closing(script).map_or(script.len().min(1), |close| close + 1));
            let content = unbracketed(script).unwrap_or(script);
            match kind_at(content, 0) {
                Some(Kind::Plus | Kind::Relation(Relation::AtLeast | Relation::Greater)) => {
                    sign = Some(Relation::AtLeast)
                }
                Some(Kind::Minus) if content.len() == 1 => sign = Some(Relation::AtMost),
                Some(_) if first.kind != UNDERSCORE && dimensions.is_empty() => {
                    dimensions = self.dimensions(content, place)?
                }
                _ => return Err(unknown()),
            }
            set = after;
        }
        self.give_dimensions(&subject, dimensions);
        if let Some(relation) = sign {
            self.bound_by_zero(subject, relation, place.after());
        }
        Ok(())
    }

    /// The `n` or `m × n` above a set.
    pub(super) fn dimensions(&self, tokens: &[Token], place: Span) -> Result<Vec<Expr>, Error> {
        let is_cross = |kind: &Kind| matches!(kind, Kind::Times(_)) || *kind == Kind::Name("x".into());
        // In `2x3` the 3 was taken for an index of x.
        let plain: Vec<Token> = tokens.iter().filter(|token| !matches!(token.kind, Kind::Index(_))).cloned().collect();
        split(&plain, is_cross).into_iter().map(|size| formula::parse(self.source, size, place)).collect()
    }

    pub(super) fn give_dimensions(&mut self, subject: &Expr, dimensions: Vec<Expr>) {
        if let Form::Name(name) = &subject.form {
            let (name, kind) = (name.clone(), DeclarationKind::Membership);
            self.problem.declarations.push(Declaration { name, entry: None, dimensions: Some(dimensions), kind });
        }
    }
}
