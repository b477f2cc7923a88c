//! Ways to make a text smaller. None needs to leave it valid: the runs decide.

use std::ops::Range;

use super::tokens::Tokens;

/// Replacements of byte ranges that do not overlap.
pub type Cut = Vec<(Range<usize>, String)>;

pub type Pass = fn(&Tokens<'_>) -> Vec<Cut>;

/// The boldest first.
pub const PASSES: [Pass; 9] = [comments, automata, lines, locations, items, brackets, windows, values, blanks];

const SEPARATORS: [&str; 7] = [";", ",", "&", "&&", "|", "||", "when"];
const LOCATION_KINDS: [&str; 2] = ["urgent", "accepting"];
const LONGEST_WINDOW: usize = 4;

pub fn apply(text: &str, cut: &Cut) -> String {
    let mut replacements: Vec<_> = cut.iter().collect();
    replacements.sort_by_key(|(range, _)| range.start);
    let (mut result, mut at) = (String::new(), 0);
    for (range, new) in replacements {
        if let Some(kept) = text.get(at..range.start) {
            result.extend([kept, new]);
            at = range.end;
        }
    }
    result + text.get(at..).unwrap_or_default()
}

/// Every step of shrinking lowers it, so shrinking ends.
pub fn size(text: &str) -> [usize; 3] {
    let digits = text.bytes().filter(u8::is_ascii_digit).map(|digit| usize::from(digit - b'0')).sum();
    [Tokens::new(text).count(), text.len(), digits]
}

fn gone(bytes: Range<usize>) -> (Range<usize>, String) {
    (bytes, String::new())
}

fn comments(tokens: &Tokens<'_>) -> Vec<Cut> {
    let each = tokens.comments.iter().map(|comment| vec![gone(comment.clone())]);
    [tokens.comments.iter().cloned().map(gone).collect()].into_iter().chain(each).collect()
}

/// An automaton goes together with its initial location.
fn automata(tokens: &Tokens<'_>) -> Vec<Cut> {
    let cut = |start: usize| {
        let following = tokens.next(start + 1, &["automaton", "template", "init", "instantiate"]);
        let mut cut = vec![gone(tokens.bytes(start..following))];
        let names_it =
            |&at: &usize| [1, 2, 3].map(|ahead| tokens.word(at + ahead)) == ["[", tokens.word(start + 1), "]"];
        for at in tokens.find(&["loc"]).filter(names_it) {
            let is_separator = |position| [",", "&", "&&"].contains(&tokens.word(position));
            let before = usize::from(!is_separator(at + 6) && at > 0 && is_separator(at - 1));
            cut.push(gone(tokens.bytes(at - before..at + 6 + usize::from(is_separator(at + 6)))));
        }
        cut
    };
    tokens.find(&["automaton", "template"]).map(cut).collect()
}

/// Halves, quarters and so on, down to single lines.
fn lines(tokens: &Tokens<'_>) -> Vec<Cut> {
    let ends = tokens.text.match_indices('\n').map(|(at, _)| at + 1);
    let starts: Vec<usize> = [0].into_iter().chain(ends).chain([tokens.text.len()]).collect();
    let (starts, last) = (&starts, starts.len() - 1);
    let sizes = std::iter::successors(Some(last.div_ceil(2)), |&size| (size > 1).then(|| size.div_ceil(2)));
    let chunks =
        |size| (0..last).step_by(size).map(move |first| vec![gone(starts[first]..starts[last.min(first + size)])]);
    sizes.flat_map(chunks).collect()
}

/// A location goes, and what led to it leads to one of its successors.
fn locations(tokens: &Tokens<'_>) -> Vec<Cut> {
    let heads: Vec<usize> = tokens.find(&["loc"]).filter(|&at| tokens.word(at + 1) != "[").collect();
    let with_kind =
        |head: usize| head - (0..head).rev().take_while(|&at| LOCATION_KINDS.contains(&tokens.word(at))).count();
    let mut cuts = Vec::new();
    for (number, &head) in heads.iter().enumerate() {
        let following = heads.get(number + 1).map_or(tokens.count(), |&next| with_kind(next));
        let closing = (head..following).rev().find(|&at| tokens.word(at) == "goto").unwrap_or(head);
        let end = (closing..following).find(|&at| tokens.word(at) == "end").unwrap_or(following);
        let (section, name) = (with_kind(head)..end, [tokens.word(head + 1)]);
        let removal = gone(tokens.bytes(section.clone()));
        cuts.push(vec![removal.clone()]);
        let successors = section.clone().filter(|&at| tokens.word(at) == "goto").map(|at| tokens.word(at + 1));
        for successor in successors.filter(|successor| *successor != name[0]) {
            let uses = tokens.find(&name).filter(|at| !section.contains(at));
            cuts.push(uses.map(|at| (tokens.bytes(at..at + 1), successor.into())).chain([removal.clone()]).collect());
        }
    }
    cuts
}

/// An edge, a statement, a conjunct or an item of a list, with the separator before it or the one after it.
fn items(tokens: &Tokens<'_>) -> Vec<Cut> {
    let mut cuts = Vec::new();
    for at in 0..tokens.count() {
        let word = tokens.word(at);
        let ends: &[&str] = if matches!(word, ";" | "when") { &[";"] } else { &SEPARATORS };
        if SEPARATORS.contains(&word) || tokens.nesting(at) > 0 || word == "=" {
            let end = tokens.next(at + 1, ends);
            let separated = ends.contains(&tokens.word(end));
            cuts.extend(separated.then(|| vec![gone(tokens.bytes(at + usize::from(word != "when")..end + 1))]));
            cuts.extend((!separated && SEPARATORS.contains(&word)).then(|| vec![gone(tokens.bytes(at..end))]));
        }
    }
    cuts
}

/// A pair of brackets goes with the word before it, or is emptied, or leaves its content behind.
fn brackets(tokens: &Tokens<'_>) -> Vec<Cut> {
    let cuts = |open: usize| {
        let close = tokens.next(open + 1, &[]);
        let (named, pair) = (open.saturating_sub(1), [open..open + 1, close..close + 1]);
        [
            vec![gone(tokens.bytes(named..close + 1))],
            vec![gone(tokens.bytes(open + 1..close))],
            pair.map(|bracket| gone(tokens.bytes(bracket))).into(),
        ]
    };
    (0..tokens.count()).filter(|&at| tokens.nesting(at) > 0).flat_map(cuts).collect()
}

/// A few tokens in a row, whose brackets match.
fn windows(tokens: &Tokens<'_>) -> Vec<Cut> {
    let of_length = |length: usize| (length..=tokens.count()).map(move |end| end - length..end);
    let balanced = |window: &Range<usize>| window.clone().map(|at| tokens.nesting(at)).sum::<i64>() == 0;
    (1..=LONGEST_WINDOW)
        .rev()
        .flat_map(of_length)
        .filter(balanced)
        .map(|window| vec![gone(tokens.bytes(window))])
        .collect()
}

/// A comparison becomes `True`, and a number a smaller one.
fn values(tokens: &Tokens<'_>) -> Vec<Cut> {
    let comparisons = tokens.find(&["<", "<=", "=", ">=", ">", "<>"]).filter(|&at| at > 0);
    let mut cuts: Vec<Cut> = comparisons.map(|at| vec![(tokens.bytes(at - 1..at + 2), "True".into())]).collect();
    for at in 0..tokens.count() {
        let Ok(number) = tokens.word(at).parse::<u128>() else { continue };
        let smaller = [0, 1, 2, number / 10, number / 2].into_iter().filter(|smaller| *smaller < number);
        cuts.extend(smaller.map(|smaller| vec![(tokens.bytes(at..at + 1), smaller.to_string())]));
    }
    cuts
}

/// The empty lines and the gaps that other cuts leave.
fn blanks(tokens: &Tokens<'_>) -> Vec<Cut> {
    let tidy = |line: &str| {
        let indent = &line[..line.len() - line.trim_start().len()];
        format!("{indent}{}\n", line.split_whitespace().collect::<Vec<_>>().join(" ").replace(" ;", ";"))
    };
    vec![vec![(0..tokens.text.len(), tokens.text.lines().filter(|line| !line.trim().is_empty()).map(tidy).collect())]]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn offers(pass: Pass, text: &str, expected: &str) {
        let words = |text: &str| Tokens::new(text).words().collect::<Vec<_>>().join(" ");
        let results: Vec<String> = pass(&Tokens::new(text)).iter().map(|cut| words(&apply(text, cut))).collect();
        assert!(results.contains(&words(expected)), "{results:#?}");
    }

    #[test]
    fn an_automaton_goes_with_its_initial_location() {
        let text = "automaton a loc l: end automaton b loc m: end init := { discrete = loc[a] := l, loc[b] := m; }";
        offers(automata, text, "automaton b loc m: end init := { discrete = loc[b] := m; }");
        offers(automata, text, "automaton a loc l: end init := { discrete = loc[a] := l; }");
    }

    #[test]
    fn a_location_is_bypassed() {
        let text = "loc l: when True goto m; urgent loc m: when True goto n; accepting loc n: True end init";
        offers(locations, text, "loc l: when True goto n; accepting loc n: True end init");
    }

    #[test]
    fn items_go_with_one_separator() {
        let text = "when f(a, b) & c do {i := 1; j := 2} goto l; end";
        for rest in ["end", "when f(b) & c do {i := 1; j := 2} goto l; end", "when f(a, b) & c do {i := 1} goto l; end"]
        {
            offers(items, text, rest);
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn no_text_makes_a_pass_panic(text in r#"(loc |automaton |goto |end |urgent |when |[\[\](){}*;,&="é7 \n]){0,30}"#) {
            for cut in PASSES.iter().flat_map(|pass| pass(&Tokens::new(&text))) {
                prop_assert!(size(&apply(&text, &cut))[1] <= 4 * text.len() + 1);
            }
        }
    }
}
