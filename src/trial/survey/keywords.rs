//! Renamed keywords. A binary does not list its keywords, so they are read from the change to its lexers.

use crate::profile::Amendment;

/// The word and the token of a rule such as `| "urgent" { CT_URGENT }`.
fn rule(line: &str) -> Option<(&str, &str)> {
    let (word, rest) = line.trim_start().strip_prefix('|')?.trim_start().strip_prefix('"')?.split_once('"')?;
    let token = rest.trim_start().strip_prefix('{')?.split_once('}')?.0.trim();
    let name = word.strip_prefix('#').unwrap_or(word);
    (!name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')).then_some((word, token))
}

/// The words of a unified diff that give way to another for the same token.
pub(super) fn renamed_keywords(diff: &str) -> Vec<Amendment> {
    let rules = |sign: char| Vec::from_iter(diff.lines().filter_map(|line| rule(line.strip_prefix(sign)?)));
    let (removed, added) = (rules('-'), rules('+'));
    let rename = |gone: &(&str, &str)| {
        let (new, _) = added.iter().find(|come| come.1 == gone.1 && !removed.contains(come))?;
        (!added.contains(gone)).then(|| Amendment::RenamedKeyword { old: gone.0.into(), new: (*new).into() })
    };
    let mut renames: Vec<Amendment> = removed.iter().filter_map(rename).collect();
    renames.sort();
    renames.dedup();
    renames
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_that_moves_goes_or_comes_is_no_rename() {
        let diff = "-| \"old\" { A }\n-| \"moved\" { B }\n-| \"gone\" { C }\n+ | \"moved\"  { B }\n+| \"new\" { A }\n+| \"more\" { D }";
        assert_eq!(renamed_keywords(diff), [Amendment::RenamedKeyword { old: "old".into(), new: "new".into() }]);
    }
}
