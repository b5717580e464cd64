//! Numbers as spreadsheets print them: with either decimal mark, grouped thousands, a currency or a percent sign.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    pub fn name(self) -> &'static str {
        if self == Self::Point { "point" } else { "comma" }
    }

    pub fn named(name: &str) -> Option<Self> {
        [Self::Point, Self::Comma].into_iter().find(|decimal| decimal.name() == name)
    }

    /// Its own mark, and the one that groups thousands beside it.
    fn marks(self) -> (char, char) {
        if self == Self::Point { ('.', ',') } else { (',', '.') }
    }
}

/// Whether `whole` is digits in threes after a first group that does not begin with 0.
fn is_grouped(whole: &str, mark: char) -> bool {
    let mut groups = whole.split([mark, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’', '_']);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && is_digits(first)
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// The ASCII for a full-width character or a typographic minus.
fn narrow(c: char) -> char {
    match c {
        '−' | '–' => '-',
        '！'..='～' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    }
}

pub fn parse(cell: &str, decimal: Decimal) -> Option<f64> {
    let (mark, grouping) = decimal.marks();
    let is_sound = |v: &f64| v.abs() < 1e100;
    if let (Ok(plain), false) = (cell.parse::<f64>(), cell.contains(grouping)) {
        return Some(plain).filter(is_sound);
    } else if cell.len() > 60 {
        return None;
    }
    let bare = ["US$", "R$", "$", "€", "£"]
        .into_iter()
        .fold(cell.chars().map(narrow).collect::<String>(), |cell, sign| cell.replacen(sign, "", 1));
    let bare = bare.trim().trim_start_matches('\'');
    // Accountants put a loss in brackets, or its sign after it.
    let negated =
        bare.strip_prefix('-').or(bare.strip_suffix('-')).or_else(|| bare.strip_prefix('(')?.strip_suffix(')'));
    let unsigned = negated.unwrap_or(bare.strip_prefix('+').unwrap_or(bare)).trim();
    let (digits, divisor) = unsigned.strip_suffix('%').map_or((unsigned, 1.0), |digits| (digits.trim_end(), 100.0));
    let (whole, rest) = digits.split_at(digits.find([mark, 'e', 'E', 'D']).unwrap_or(digits.len()));
    if rest.contains(grouping) || !(whole.bytes().all(|byte| byte.is_ascii_digit()) || is_grouped(whole, grouping)) {
        return None;
    }
    let plain: String =
        whole.chars().filter(char::is_ascii_digit).chain(rest.replace(mark, ".").replace('D', "e").chars()).collect();
    plain.parse::<f64>().ok().map(|v| if negated.is_some() { -v / divisor } else { v / divisor }).filter(is_sound)
}

/// The worth of the last digit that a number is written with: 0.01 for `3.25`, and 100 for `1.5e3`.
pub fn last_place(cell: &str, decimal: Decimal) -> f64 {
    let (mantissa, exponent) = cell.split_once(['e', 'E']).unwrap_or((cell, "0"));
    let fraction = mantissa.split_once(decimal.marks().0).map_or("", |(_, fraction)| fraction);
    let decimals = fraction.bytes().take_while(u8::is_ascii_digit).count() + if cell.contains('%') { 2 } else { 0 };
    10f64.powf(exponent.parse::<f64>().unwrap_or(0.0) - decimals as f64)
}

pub fn looks_numeric(cell: &str) -> bool {
    parse(cell, Decimal::Point).or_else(|| parse(cell, Decimal::Comma)).is_some()
}

/// The ways in which people mark a value as missing.
pub fn is_missing(cell: &str) -> bool {
    let marks =
        ["", "na", "n/a", "n/d", "nd", "nan", "null", "none", "-", "–", "—", "--", "?", ".", "inf", "-inf", "np.nan"];
    marks.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
        || (cell.starts_with('#') && cell.ends_with(['!', '?', 'A', 'D']))
}

/// What a cell says of the table's decimal mark.
pub enum Evidence {
    Nothing,
    Only(Decimal),
    /// It is a different number with each, as 1,234 is. This is the mark that it holds.
    Either(Decimal),
}

pub fn evidence(cell: &str) -> Evidence {
    if !cell.contains(['.', ',']) {
        return Evidence::Nothing;
    }
    match (parse(cell, Decimal::Point), parse(cell, Decimal::Comma)) {
        (Some(_), None) => Evidence::Only(Decimal::Point),
        (None, Some(_)) => Evidence::Only(Decimal::Comma),
        (Some(_), Some(_)) => Evidence::Either(if cell.contains('.') { Decimal::Point } else { Decimal::Comma }),
        (None, None) => Evidence::Nothing,
    }
}
