use imigate::model::{Dialect, Model, no_includes, read_model, read_property};
use imigate::text::{Diagnostic, Source};

use crate::support::sandbox::assert_contains;
use crate::support::{parse_model, property, pta, pta_text};

const PLAIN: &str = "var x : clock; p : parameter; i : int;
automaton a actions: go;
loc l0: invariant x <= 2*p + 1
  when x >= 1/2 & i < 3 sync go do {x := 0, i := i + 1} goto l1;
accepting loc l1: invariant True stop{x}
end
init := { discrete = loc[a] := l0, i := 1; continuous = x = 0 & p >= 0; }
end";

fn error(text: &str) -> String {
    read_model(&Source::new("model.imi", text), &no_includes).unwrap_err().to_string()
}

#[test]
fn old_keywords_comments_constants_and_optional_separators_mean_the_same() {
    let old = "(* a (* nested *) comment *)
        var x, : clock; p : parameter; i : int; HALF = 0.5, ONE = 2 * HALF : constant; TOP = 3 : int;
        automaton a synclabs: go,;
        loc l0: while & x - ONE <= 2 p wait {}
          when HALF <= x && (i < TOP) do {x' = 0; i <- i + 1;} sync go goto l1;
        accepting loc l1: True flow{x' = 0}
        end
        init := & a is in l0 & i = 1 & x = 0 & 0 <= p &;";
    assert_eq!(Model { constants: Vec::new(), ..parse_model(old) }, parse_model(PLAIN));
}

#[test]
fn the_least_int_is_printed_so_that_it_reads_back() {
    let model = parse_model(&PLAIN.replace("i := 1;", "i := -2147483647 - 1;"));
    assert_eq!(parse_model(&model.to_imi(Dialect::Current)), model);
}

#[test]
fn a_minus_sign_binds_tighter_than_any_operator() {
    let guarded = |guard: &str| pta(&format!("loc l0: invariant True when {guard} goto l0;"));
    for (terse, plain) in [("x >= 12 / -2 * 3 + 20", "x >= 2"), ("x >= -2 p + 3 * -2 q", "x + 2 * p + 6 * q >= 0")] {
        assert_eq!(guarded(terse), guarded(plain));
    }
}

#[test]
fn a_clock_that_cancels_out_beside_a_variable_leaves_a_constant() {
    let model = parse_model("var x : clock; r : rat; automaton a loc l: invariant r > 0 x end init := loc[a] = l;");
    assert_contains(&model.to_imi(Dialect::Current), "invariant False");
}

#[test]
fn a_fraction_beside_an_integer_variable_is_refused() {
    for (old, new) in [("i < 3", "i < 2.5"), ("i := i + 1", "i := 0.5"), ("i := 1;", "i := 1.5;")] {
        assert_contains(&error(&PLAIN.replace(old, new)), "expected an integer");
    }
}

#[test]
fn every_impossible_initial_constraint_reads_as_false() {
    let starting = |constraint| parse_model(&PLAIN.replace("x = 0 &", constraint));
    assert_eq!(starting("0 x = 1 &"), starting("False &"));
    assert_eq!(starting("x < x &"), starting("False &"));
}

#[test]
fn a_negation_that_is_compared_keeps_its_brackets() {
    let model = parse_model("var b, c : bool; automaton a loc l: invariant True end init := loc[a] = l;");
    let property = read_property(&Source::new("a.imiprop", "#synth EF((not b) = c)"), &model).unwrap();
    assert_eq!(property.to_string(), "#synth EF((not(b)) = c)");
}

#[test]
fn an_included_file_may_use_and_repeat_declarations() {
    let (head, rest) = PLAIN.split_once("automaton").unwrap();
    let include =
        |_: &Source, path: &str| Ok::<_, Diagnostic>(Source::new(path, format!("var x : clock; automaton {rest}")));
    let model = read_model(&Source::new("main.imi", format!("{head} #include \"part.imi\";")), &include);
    assert_eq!(model, Ok(parse_model(PLAIN)));
}

#[test]
fn the_dialect_of_release_three_three_reads_back() {
    let text = parse_model(PLAIN).to_imi(Dialect::Synclabs);
    assert_contains(&text, "synclabs: go;");
    assert_eq!(parse_model(&text), parse_model(PLAIN));
}

#[test]
fn a_mistake_shows_its_line_and_the_nearest_valid_name() {
    insta::assert_snapshot!(error(&PLAIN.replace("goto l1", "goto l11")));
    for (old, new, expected) in [
        ("x >= 1/2", "xx >= 1/2", "`x`"),
        ("sync go", "sync og", "`go`"),
        (": clock", ": clok", "`clock`"),
        ("invariant x", "invarient x", "`invariant`"),
    ] {
        assert_contains(&error(&PLAIN.replace(old, new)), &format!("did you mean {expected}?"));
    }
}

#[test]
fn constraints_that_are_not_convex_or_not_linear_are_refused() {
    assert_contains(&error(&pta_text("loc l0: invariant (x < 1 | x > 2)")), "may only be compared");
    assert_contains(&error(&pta_text("loc l0: invariant x < p * q")), "expected a linear term");
}

#[test]
fn every_form_of_property_reads_back() {
    let model = parse_model(PLAIN);
    let texts = [
        "#synth EF(accepting)",
        "#witness E (not(loc[a] = l1) & i <> 2) U_(p, 2*p + 1] (accepting | (i + 1) * 2 > 3)",
        "#synth AF_[0, infinity)(loc[a] = l0)",
        "#synth A (True) R (not(accepting))",
        "#synth CycleThrough(accepting, i = 1); projectresult(p)",
        "#synth EFpmin(accepting, p)",
        "#synth IMK(p = 1/2)",
        "#synth DeadlockFree",
    ];
    for text in texts {
        assert_eq!(property(text, &model).to_imiprop(), format!("property := {text};\n"));
    }
}

#[test]
fn other_spellings_of_a_property_mean_the_same() {
    let model = pta("loc l0: invariant True accepting loc l1: invariant True");
    let pairs = [
        ("#exhibit EF pta is in l1", "#witness EF(loc[pta] = l1)"),
        ("AGnot(loc[pta] <> l0 and not accepting)", "AGnot(not(loc[pta] = l0) & not(accepting))"),
        ("EF(accepting => loc[pta] = l0 or False)", "EF(not(accepting) | loc[pta] = l0 | False)"),
        ("AcceptingLoop", "CycleThrough(accepting)"),
        ("InverseMethod(& p = 0.5 & q = 1 + 1)", "IM(p = 1/2 & q = 2)"),
    ];
    for (other, usual) in pairs {
        assert_eq!(property(other, &model), property(usual, &model));
    }
}

#[test]
fn properties_that_are_not_modelled_are_refused_by_name() {
    for (text, expected) in [
        ("#synth NZCycle", "`NZCycle`"),
        ("#synth BCcover(p = 0..1)", "`BCcover`"),
        ("#exemplify EF(True)", "exemplification"),
        ("#synth DeadlokFree", "did you mean `DeadlockFree`"),
    ] {
        assert_contains(
            &read_property(&Source::new("p", text), &parse_model(PLAIN)).unwrap_err().to_string(),
            expected,
        );
    }
}

#[test]
fn what_is_given_twice_in_different_ways_has_no_meaning() {
    let template = |arguments: &str| format!("template t({arguments}) loc k: invariant True end ");
    let with =
        |more: String| PLAIN.replace("init :=", &format!("{more}\ninit :=")).replace("i := 1;", "i := 1, loc[b] := k;");
    for (text, line) in [
        (with(template("n : int, n : int") + "instantiate b := t(1, 2);"), 7),
        (with(template("") + "\n" + &template("") + "instantiate b := t();"), 8),
        (PLAIN.replace("i := 1;", "i := 1, i := 2;"), 7),
        (format!("synt_var c : clock array(1);\nc : clock array(2); {PLAIN}"), 2),
    ] {
        assert_contains(&error(&text), "manual does not define");
        assert_contains(&error(&text), &format!("model.imi:{line}:"));
    }
    assert_eq!(parse_model(&PLAIN.replace("i := 1;", "i := 1, i := 1;")), parse_model(PLAIN));
}

#[test]
fn a_division_of_negative_numbers_has_a_meaning_where_its_rounding_does_not_matter() {
    let testing = |test: &str| PLAIN.replace("i < 3", test);
    let edges = |test| parse_model(&testing(test)).edges().count();
    assert_eq!(["mod(i - 4, 2) <> 0", "mod(i - 4, 2) = 0", "int_div(i - 5, 2) = -2"].map(edges), [1, 0, 1]);
    assert_contains(&error(&testing("mod(i - 4, 2) = 1")), "how a division of negative numbers rounds");
}

#[test]
fn a_long_chain_of_calls_is_read_to_its_end() {
    let link = |n: usize| format!("function f{n}() : int begin return f{}() end\n", n - 1);
    let functions =
        format!("function f0() : int begin return 1 end {} automaton", (1..=5_000).map(link).collect::<String>());
    assert_contains(
        &error(&PLAIN.replace("automaton", &functions).replace("i < 3", "f5000() = 1")),
        "calls are nested deeper",
    );
}

#[test]
fn input_past_a_limit_is_refused() {
    let squares: String = (1..40).map(|n| format!("C{n} = C{0} * C{0}, ", n - 1)).collect();
    let cases = [
        pta_text(&format!("loc l0: invariant {}x < 1", "(".repeat(100_000))),
        pta_text(&format!("loc l0: invariant x < {}1", "1 + ".repeat(100_000))),
        pta_text(&format!("loc l0: invariant {}True", "x < 1 & ".repeat(2_000))),
        pta_text(&format!("loc l0: invariant x < {}", "9".repeat(100_000))),
        pta_text(&format!("loc l0: invariant True {}", "when True goto l0; ".repeat(60_000))),
        PLAIN.replace("var ", &format!("var C0 = 10, {squares} : constant; ")),
    ];
    cases.iter().for_each(|text| assert_contains(&error(text), "than the limit"));
    let looping = read_model(&Source::new("a.imi", "#include \"a.imi\";"), &|source, _| Ok(source.clone()));
    assert_contains(&looping.unwrap_err().to_string(), "more includes than the limit");
}
