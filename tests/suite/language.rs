//! What programs mean. The expected values are worked out from IMITATOR's manual.

use imigate::model::{Dialect, Model, no_includes, read_model};
use imigate::text::{Diagnostic, Source};

use crate::support::parse_model;
use crate::support::sandbox::assert_contains;

/// The goal is reached if the guard holds after the updates. The array makes the reader run the model.
fn read(definitions: &str, updates: &str, guard: &str) -> Result<Model, Diagnostic> {
    let text = format!(
        "var x : clock; p : parameter; i, j : int; r : rational; a : int array(2); s : int stack; q : int queue;
        {definitions}
        automaton main
        loc start: invariant a[0] = 0 when True do {{{updates}}} goto test;
        loc test: invariant True when {guard} goto goal;
        accepting loc goal: invariant True
        end
        init := {{ discrete = loc[main] := start; continuous = x = 0 & p >= 0; }}"
    );
    read_model(&Source::new("model.imi", text), &no_includes)
}

fn assert_holds(definitions: &str, updates: &str, guard: &str) {
    let reaches = |guard: &str| read(definitions, updates, guard).unwrap().locations().any(|it| it.accepting);
    assert!(reaches(guard) && !reaches(&format!("not({guard})")), "{updates} / {guard}");
}

#[test]
fn operators_and_built_in_functions_compute_what_the_manual_says() {
    let guards = [
        "2 + 3 * 4 - 6 / 2 - 1 = 10 & -2 * 3 = -6 & 1/3 + 0.5 = 5/6 & 2 inside [2, 3]",
        "(True | False & False) & (False & False => False)",
        "mod(7, 4) = 3 & int_div(7, 2) = 3 & pow(1/2, 3) = 0.125 & rational_of_int(i + 1) / 2 = 0.5",
        "i + 2147483647 + 1 < 0",
        "shift_left(0b0111, 2) = 0b1100 & shift_right(0b1110, 2) = 0b0011",
        "fill_left(0b11, 1) = 0b110 & fill_right(0b11, 1) = 0b011 & logxor(lognot(0b01), 0b11) = 0b01",
        "array_append([1], [2, 3])[2] = 3 & array_mem(2, [1, 2]) & array_length(a) = 2",
        "list_rev(list_cons(1, list_tl(list([5, 2])))) = list([2, 1]) & list_is_empty(list([]))",
    ];
    guards.iter().for_each(|guard| assert_holds("", "", guard));
}

#[test]
fn statements_run_in_order() {
    let cases = [
        ("i := 2; j := i * i; i := j + 1", "i = 5 & j = 4"),
        ("for k from 3 downto 1 do i := 10 * i + k done for k from 1 to 0 do i := 0 done", "i = 321"),
        ("while i < 3 do i := i + 1; if i = 2 then j := j + 10 else j := j + 1 end done", "j = 12"),
        ("var i : int = 4; if True then var i : int = 5; a[1] := i end j := i", "i = 0 & j = 4 & a = [0, 5]"),
        ("stack_push(1, s); stack_push(2, s); i := stack_pop(s)", "i = 2 & stack_top(s) = 1"),
        ("queue_push(1, q); queue_push(2, q); i := queue_pop(q)", "i = 1 & queue_top(q) = 2"),
    ];
    cases.iter().for_each(|(updates, guard)| assert_holds("", updates, guard));
}

#[test]
fn collections_are_passed_by_reference_and_arguments_from_left_to_right() {
    let definitions = "fn set(b : int array(2)) : void begin b[1] := 7 end
        fn next() : int begin i := i + 1; return i end
        fn pair(m : int, n : int) : int begin return 10 * m + n end";
    assert_holds(definitions, "set(a); j := pair(next(), next())", "a[1] = 7 & j = 12");
}

#[test]
fn a_variable_may_not_be_replaced_while_something_refers_to_it() {
    let definitions = "fn renew() : int begin s := stack_copy(s); return 0 end
        fn push(t : int stack, k : int) : void begin stack_push(k, t) end
        fn renew_and_push(t : int stack) : void begin stack_push(renew(), t) end
        fn push_last(k : int, t : int stack) : void begin stack_push(k, t) end";
    assert_holds(definitions, "push(s, 1); push_last(renew(), s); i := renew()", "stack_length(s) = 2");
    for updates in
        ["renew_and_push(s)", "push(s, renew())", "var b : int stack array(1) = [stack_copy(s)]; push(b[renew()], 1)"]
    {
        assert_contains(&read(definitions, updates, "True").unwrap_err().to_string(), "manual does not define");
    }
}

#[test]
fn clocks_get_the_values_that_variables_have_at_that_point() {
    let text = read("", "r := 2; x := r * p + 1; r := r + 1", "x <= r").unwrap().to_imi(Dialect::Current);
    assert_contains(&text, "x := 2*p + 1");
    assert_contains(&text, "when x <= 3 goto");
}

#[test]
fn synchronised_updates_run_from_the_topmost_automaton_down() {
    let model = parse_model(
        "var a : int array(1);
        automaton first actions: go; loc l: True when True sync go do {a[0] := 2} goto m; loc m: True end
        automaton second actions: go; loc l: True when a[0] = 0 sync go do {a[0] := 3 * a[0]} goto m;
        accepting loc m: a[0] = 6 end
        init := { discrete = loc[first] := l, loc[second] := l; }",
    );
    assert!(model.locations().any(|location| location.accepting));
}

#[test]
fn templates_mean_what_they_write_out() {
    let short = "var N = 2 : int; n : int; synt_var x : clock array(N);
        template t(k : int) loc l: x[k] <= k + 1 when True do {n := -k} goto l; end
        forall i in [0, N - 1]: instantiate w[i] := t(i);
        init := { discrete = forall i in [0, 1]: loc[w[i]] := l; continuous = forall i in [0, 1]: x[i] = 0; }";
    let long = "var N = 2 : int; n : int; x__0, x__1 : clock;
        automaton w__0 loc l: x__0 <= 1 when True do {n := 0} goto l; end
        automaton w__1 loc l: x__1 <= 2 when True do {n := -1} goto l; end
        init := { discrete = loc[w__0] := l, loc[w__1] := l; continuous = x__0 = 0 & x__1 = 0; }";
    assert_eq!(parse_model(short), parse_model(long));
}

#[test]
fn what_the_manual_forbids_or_leaves_open_is_refused_with_its_line() {
    let cases = [
        ("", "r := i", "True", "expected the type `rational`", 4),
        ("", "p := 1", "True", "`p` cannot be updated", 4),
        ("", "i := a[2]", "True", "out of range", 4),
        ("", "i := stack_pop(s)", "True", "is empty", 4),
        ("", "", "stack_pop(s) = 1", "only an update may have side effects", 5),
        ("", "", "list_lenght(list([])) = 1", "did you mean `list_length`?", 5),
        ("fn f() : int begin return f() end", "", "True", "calls itself", 2),
        ("fn f(k : int) : void begin k := 1 end", "", "True", "`k` cannot be updated", 2),
        ("", "i := mod(-1, 2)", "i = 1", "manual does not define", 4),
        ("", "var b : int array(2) = a; b[0] := 1", "True", "shared or copied", 4),
    ];
    for (definitions, updates, guard, expected, line) in cases {
        let message = read(definitions, updates, guard).unwrap_err().to_string();
        assert_contains(&message, expected);
        assert_contains(&message, &format!("model.imi:{line}:"));
    }
}

#[test]
fn work_is_bounded() {
    let calls: String = (1..900).map(|n| format!("fn f{n}() : int begin return f{}() end ", n + 1)).collect();
    let cases = [
        ("", "while True do s := stack_copy(s); a := array_append([1], [2]) done"),
        ("", "r := 2; for k from 1 to 99 do r := r * r done"),
        (&calls, ""),
    ];
    for (definitions, updates) in cases {
        assert_contains(&read(definitions, updates, "True").unwrap_err().to_string(), "than the limit");
    }
}
