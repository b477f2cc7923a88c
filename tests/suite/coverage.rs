//! Coverage as a user meets it, and the faults that the benchmark plants.

#[path = "../../benches/faults/mutate.rs"]
mod mutate;

fn planted(line: &str) -> Vec<String> {
    mutate::changes(line, &mutate::code_only(line))
}

#[test]
fn a_planted_fault_changes_one_whole_token() {
    assert_eq!(
        planted("if a <= b && not c1 then"),
        ["if a < b && not c1 then", "if a <= b || not c1 then", "if a <= b &&  c1 then"]
    );
    assert_eq!(planted("let nothing = List.rev_map f x10 in"), [""; 0]);
    assert_eq!(planted("\tseen := x :: !seen;"), ["\tif false then seen := x :: !seen;"]);
}

#[test]
fn no_fault_is_planted_in_a_comment_a_string_or_logging() {
    assert_eq!(
        planted(r#"f "é \" true" '"' (* a < b (* "*)" *) 0 *) false"#),
        [r#"f "é \" true" '"' (* a < b (* "*)" *) 0 *) true"#]
    );
    assert_eq!(planted("if a < b then print_message Verbose_low text;"), [""; 0]);
}
