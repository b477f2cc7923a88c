//! Lines that say the same in other words: with other spacing, or with their atoms in another order.

use crate::constraint::Union;

/// Both texts in a normal form, unless they say the same.
pub fn unequal(old: &[&str], new: &[&str]) -> Option<(Vec<String>, Vec<String>)> {
    if old == new {
        return None;
    }
    let (old, mut new) = (entries(old), entries(new));
    for (before, after) in old.iter().zip(&mut new) {
        if before != after && same_set(before, after) {
            after.clone_from(before);
        }
    }
    (old != new).then_some((old, new))
}

/// Sets that are too intricate to compare count as the same, since nothing shows that they are not.
fn same_set(left: &str, right: &str) -> bool {
    let (Ok(left), Ok(right)) = (left.parse::<Union>(), right.parse::<Union>()) else { return false };
    !matches!(left.separating_point(&right), Ok(Some(_)))
}

/// One for each line, but a constraint that spans lines is one.
fn entries(lines: &[&str]) -> Vec<String> {
    let mut entries: Vec<String> = Vec::new();
    for line in lines.iter().map(|line| line.trim()) {
        match entries.last_mut() {
            Some(last) if line == "OR" || last.ends_with(" OR") || line.starts_with('&') && !last.ends_with("==>") => {
                last.extend([" ", line]);
            }
            _ => entries.push(line.trim_start_matches("& ").into()),
        }
    }
    entries.iter().map(|entry| sorted_atoms(entry)).collect()
}

/// Sorts the atoms of each conjunction in the line, and leaves the words around them in place.
fn sorted_atoms(line: &str) -> String {
    let is_operator = |word: &str| matches!(word, "&" | "+" | "-" | "<" | "<=" | "=" | ">=" | ">");
    let spaced = line.replace(',', " ,").replace(';', " ;").replace(')', " )").replace('(', "( ").replace('"', " \" ");
    let words: Vec<&str> = if line.contains(" & ") { &spaced } else { line }.split_whitespace().collect();
    let sorted = |phrase: &[&str]| {
        let mut atoms: Vec<String> = phrase.split(|word| *word == "&").map(|atom| atom.join(" ")).collect();
        atoms.sort();
        atoms.join(" & ")
    };
    words.chunk_by(|left, right| is_operator(left) || is_operator(right)).map(sorted).collect::<Vec<_>>().join(" ")
}
