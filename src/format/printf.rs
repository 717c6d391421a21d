//! The fields of `printf`, for the `format` filter and for the labels of an axis.

use std::sync::LazyLock;

use minijinja::{Environment, Value};

use crate::base::{Fault, limits};

pub static JINJA: LazyLock<Environment<'_>> = LazyLock::new(Environment::new);

fn unknown_field() -> Fault {
    Fault::new(
        "`format` has a field that it does not know",
        "use %s, %d, %.2f or the like, and %% for %",
    )
}

/// What follows a `%`: its flags and widths, and its letter.
pub fn split_field(field: &str) -> Result<(&str, char), Fault> {
    let rest = field
        .trim_start_matches(|letter| matches!(letter, '0'..='9' | '.' | '-' | '+' | ' ' | '#'));
    let flags = &field[..field.len() - rest.len()];
    if flags.split(|letter: char| !letter.is_ascii_digit()).any(|digits| digits.len() > 3) {
        return Err(limits::too_much_text());
    }
    match rest.chars().next() {
        Some(kind) if "sdixXofFeEgG".contains(kind) || (kind == '%' && flags.is_empty()) => {
            Ok((flags, kind))
        }
        _ => Err(unknown_field()),
    }
}

/// A pattern with a number in its fields.
pub struct Filled {
    pub text: String,
    /// Whether no field has rounded the number.
    pub is_exact: bool,
}

/// `plain` is what `%s` gives.
pub fn fill(pattern: &str, number: f64, plain: &str) -> Result<Filled, Fault> {
    let (mut text, mut rest) = (String::new(), pattern);
    let (mut has_a_field, mut is_exact) = (false, true);
    while let Some((before, field)) = rest.split_once('%') {
        text += before;
        let (flags, kind) = split_field(field)?;
        rest = &field[flags.len() + 1..];
        has_a_field |= kind != '%';
        if matches!(kind, '%' | 's') {
            text += if kind == 's' { plain } else { "%" };
            continue;
        }
        let is_whole = "dixXo".contains(kind);
        let value = if is_whole { Value::from(number.round() as i64) } else { Value::from(number) };
        let filled =
            JINJA.empty_state().apply_filter("format", &[format!("%{flags}{kind}").into(), value]);
        let filled = filled.map_err(|_| unknown_field())?.to_string();
        is_exact &= if is_whole {
            number as i64 as f64 == number
        } else {
            filled.trim().parse() == Ok(number)
        };
        text += &filled;
    }
    if !has_a_field {
        let help = "put one in, as in \"%.1f ms\", \"%d%%\" or \"$%s\"";
        return Err(Fault::new("`format` has no field for the number", help));
    }
    Ok(Filled { text: text + rest, is_exact })
}
