//! Numbers, lists and clauses in sentences.

/// "9,400".
pub(crate) fn grouped(number: u64) -> String {
    match number {
        ..1_000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1_000), number % 1_000),
    }
}

/// "1 case", "9,400 cases".
pub(crate) fn amount(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// "a, b and 3 more".
pub(crate) fn listed(mut items: impl Iterator<Item = String>, most: usize) -> String {
    let shown = items.by_ref().take(most).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// A sentence as a later part of another. A name in capitals keeps them.
pub(crate) fn as_clause(sentence: &str) -> String {
    match sentence.split_at_checked(1) {
        Some((first, rest)) if !rest.starts_with(char::is_uppercase) => first.to_lowercase() + rest,
        _ => sentence.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_ordinary_word_loses_its_capital_in_a_clause() {
        let clauses = ["The export lacks `l1`", "IMITATOR crashes", "`EF` crashes", "État", ""].map(as_clause);
        assert_eq!(clauses, ["the export lacks `l1`", "IMITATOR crashes", "`EF` crashes", "État", ""]);
    }
}
