//! The statements of CVXPY and CVX programs, as the parts of a problem that they state.

use crate::formula::read::source::Source;
use crate::formula::read::syntax::Operator;
use crate::formula::read::token::{EQUALS, Kind, Token, compares, find, inside, kind_at, spelled_name, split};

pub fn statements(source: &Source, tokens: Vec<Token>) -> Vec<Token> {
    note_dialect(source, &tokens);
    let mut out: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut i = 0;
    while i < tokens.len() {
        let begins_line = i == 0 || matches!(tokens[i - 1].kind, Kind::LineEnd | Kind::Semicolon);
        match begins_line.then(|| statement(&tokens[i..], &mut out)).flatten() {
            Some(length) => i += length,
            None => {
                out.push(tokens[i].clone());
                i += 1;
            }
        }
    }
    out
}

fn note_dialect(source: &Source, tokens: &[Token]) {
    for (i, token) in tokens.iter().enumerate() {
        let after_operand = i > 0 && tokens[i - 1].kind.ends_operand();
        let multiplies = after_operand && token.kind == Kind::Times(Operator::MatrixTimes);
        if multiplies || token.is_word("dot matmul") {
            source.dialect.has_matrix_operator.set(true);
        }
        let first_entry = after_operand
            && !token.spaced
            && token.kind == Kind::Open('[')
            && kind_at(tokens, i + 1).and_then(Kind::digits) == Some("0")
            && matches!(kind_at(tokens, i + 2), Some(Kind::Close(_) | Kind::Colon));
        if multiplies || first_entry || (token.is_word("range") && i > 0 && tokens[i - 1].kind == Kind::In) {
            source.dialect.python.set(true);
        }
    }
}

/// Rewrites the beginning of a line, if it is a program's, and returns how many tokens that took.
fn statement(line: &[Token], out: &mut Vec<Token>) -> Option<usize> {
    let first = &line[0];
    if first.is_word("end") && matches!(kind_at(line, 1), None | Some(Kind::LineEnd | Kind::Semicolon)) {
        return Some(1);
    }
    if first.is_word("problem") && kind_at(line, 1) == Some(&Kind::Open('(')) {
        return problem(line, out);
    }
    let name = if first.kind == Kind::SubjectTo { 1 } else { spelled_name(line)?.1 };
    let value = name + usize::from(kind_at(line, name) == Some(&Kind::Plus)) + 1;
    let head = line.get(value).filter(|_| line[value - 1].kind == EQUALS)?;
    let arguments = inside(line, value + 1);
    if matches!(head.kind, Kind::Minimize | Kind::Maximize) {
        Some(value)
    } else if head.is_word("problem") {
        Some(value + problem(&line[value..], out)?)
    } else if head.kind == Kind::Variables {
        // `x = cp.Variable(3)` is CVX's `variable x(3)`.
        out.push(head.clone());
        out.extend_from_slice(&line[..name]);
        let parts = split(arguments?, |kind| *kind == Kind::Comma);
        if !parts[0].is_empty() && !compares(parts[0]) {
            out.push(head.beside(Kind::Open('(')));
            out.extend_from_slice(parts[0]);
            out.push(head.beside(Kind::Close('(')));
        }
        let is_set = |part: &&&[Token]| matches!(part, [_, _, value] if value.is_word("true"));
        out.extend(parts.iter().filter(is_set).map(|part| Token { spaced: true, ..part[0].clone() }));
        Some(value + arguments?.len() + 3)
    } else if head.kind == Kind::Open('[') && (first.kind == Kind::SubjectTo || lists_constraints(inside(line, value)?))
    {
        out.push(first.beside(Kind::SubjectTo));
        Some(if inside(line, value)?.is_empty() { value + 2 } else { value })
    } else {
        None
    }
}

fn lists_constraints(list: &[Token]) -> bool {
    find(list, |kind| matches!(kind, Kind::Relation(_) | Kind::For)).is_some_and(|i| list[i].kind != Kind::For)
}

/// `Problem(Minimize(…), […])`. An argument that is only a name was stated on a line of its own.
fn problem(call: &[Token], out: &mut Vec<Token>) -> Option<usize> {
    let arguments = inside(call, 1)?;
    for argument in split(arguments, |kind| matches!(kind, Kind::Comma | Kind::LineEnd)) {
        let is_name = argument.len() == 1 || spelled_name(argument).is_some_and(|(_, length)| length == argument.len());
        if !is_name {
            out.extend_from_slice(argument);
            out.push(call[0].beside(Kind::LineEnd));
        }
    }
    Some(arguments.len() + 3)
}
