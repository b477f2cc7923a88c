//! The one-token changes that a line of OCaml allows.

/// Each token, and what it becomes. Spaces keep an operator from matching within a longer one.
const SWAPS: [(&str, &str); 37] = [
    (" < ", " <= "),
    (" <= ", " < "),
    (" > ", " >= "),
    (" >= ", " > "),
    (" <> ", " = "),
    (" = ", " <> "),
    ("&&", "||"),
    ("||", "&&"),
    ("true", "false"),
    ("false", "true"),
    ("not", ""),
    (" + ", " - "),
    (" - ", " + "),
    (" + 1", ""),
    (" - 1", ""),
    ("0", "1"),
    ("1", "0"),
    (".zero", ".one"),
    (".one", ".zero"),
    ("Op_g", "Op_ge"),
    ("Op_ge", "Op_g"),
    ("Op_l", "Op_le"),
    ("Op_le", "Op_l"),
    ("OP_G", "OP_GEQ"),
    ("OP_GEQ", "OP_G"),
    ("OP_L", "OP_LEQ"),
    ("OP_LEQ", "OP_L"),
    (".for_all", ".exists"),
    (".exists", ".for_all"),
    ("List.rev", ""),
    (".union", ".inter"),
    (".inter", ".union"),
    ("list_union", "list_inter"),
    ("list_inter", "list_union"),
    ("p_nnconvex_union_assign", "p_nnconvex_intersection_assign"),
    ("p_nnconvex_intersection_assign", "p_nnconvex_union_assign"),
    ("px_nnconvex_union_assign", "px_nnconvex_intersection_assign"),
];
const LOGGING: [&str; 6] = ["print_", "Verbose_", "verbose_", "InternalError", "counter", "#increment"];

/// The text with spaces in place of comments and of what quotes enclose. Every byte keeps its position.
pub fn code_only(text: &str) -> String {
    let (mut rest, mut code, mut depth, mut quoted) = (text.as_bytes(), String::new(), 0_usize, false);
    while !rest.is_empty() {
        let hidden = depth > 0 || quoted;
        let length = match rest {
            [b'\\', _, ..] if quoted => 2,
            [b'"', ..] => {
                quoted = !quoted;
                1
            }
            _ if quoted => 1,
            [b'\'', _, b'\'', ..] => 3,
            [b'\'', b'\\', _, b'\'', ..] => 4,
            [b'(' | b'/', b'*', ..] => {
                depth += 1;
                2
            }
            [b'*', b')' | b'/', ..] if depth > 0 => {
                depth -= 1;
                2
            }
            _ => 1,
        };
        let shown = |byte: &u8| *byte == b'\n' || byte.is_ascii() && length == 1 && !hidden && !quoted;
        code.extend(rest[..length].iter().map(|byte| if shown(byte) { char::from(*byte) } else { ' ' }));
        rest = &rest[length..];
    }
    code
}

/// Each changed form of a line. `code` is the same line from [`code_only`].
pub fn changes(line: &str, code: &str) -> Vec<String> {
    if LOGGING.iter().any(|word| code.contains(word)) {
        return Vec::new();
    }
    let wordy = |c: char| c.is_alphanumeric() || "_'$".contains(c);
    let mut changed = Vec::new();
    for (token, other) in SWAPS {
        for (start, _) in code.match_indices(token) {
            let (before, after) = (&code[..start], &code[start + token.len()..]);
            let joined = token.starts_with(wordy) && before.ends_with(wordy)
                || token.ends_with(wordy) && after.starts_with(wordy);
            // Most equals signs define something, and a build to find that out is wasted.
            let defines =
                token == " = " && !["if ", "when ", "&&", "||", "->"].iter().any(|test| before.contains(test));
            if !joined && !defines {
                changed.push(format!("{}{other}{}", &line[..start], &line[start + token.len()..]));
            }
        }
    }
    let statement = code.trim_start();
    let target = statement.split_once(" <- ").or_else(|| statement.split_once(" := ")).map(|(target, _)| target);
    if target.is_some_and(|target| !target.contains(' ')) {
        let (indent, rest) = line.split_at(code.len() - statement.len());
        changed.push(format!("{indent}if false then {rest}"));
    }
    changed
}
