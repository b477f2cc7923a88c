//! Slow comparisons with outside material: `cargo test measurements -- --ignored --nocapture`.
//!
//! They need `IMITATOR`, `z3` on PATH, and in `IMITATOR_SOURCE` a checkout of IMITATOR, which is only read.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::time::{Duration, Instant};

use imigate::check::{Case, Inquiry, Verdict, judge};
use imigate::constraint::{Atom, Rational, Union};
use imigate::files;
use imigate::model::{Dialect, Mode, Model, read_model, read_property};
use imigate::query::{Answer, Options, Outcome, Question, Soundness};
use imigate::referee::{Effort, Referee};
use imigate::subject::{Executor, Input, Limits, Runner, Stop};
use imigate::text::Diagnostic;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::constraint::unions;
use crate::support::sandbox::IMIGATE;
use crate::support::{Sandbox, files_below, random_models, real_imitator};

const LIMITS: Limits = Limits { cpu: Duration::from_millis(400), wall: Duration::from_secs(20) };

fn checkout() -> PathBuf {
    std::env::var_os("IMITATOR_SOURCE").expect("set IMITATOR_SOURCE").into()
}

fn runner() -> Runner {
    Runner::new(&real_imitator().unwrap().into()).unwrap()
}

fn smt(union: &Union) -> String {
    let number =
        |value: &Rational| if value.is_negative() { format!("(- {})", value.abs()) } else { value.to_string() };
    let atom = |atom: &Atom| {
        let terms: String =
            atom.linear().terms().iter().map(|(name, factor)| format!(" (* {} {name})", number(factor))).collect();
        format!(" ({} (+ 0 {}{terms}) 0)", atom.comparison().symbol(), number(atom.linear().constant()))
    };
    format!(
        "(or false {})",
        union
            .parts()
            .iter()
            .map(|part| format!("(and true{})", part.atoms().iter().map(atom).collect::<String>()))
            .collect::<String>()
    )
}

#[test]
#[ignore = "a measurement"]
fn inclusion_agrees_with_z3() {
    let (mut random, mut ours) = (TestRunner::deterministic(), Vec::new());
    let mut script = ["p", "q", "r", "s"].map(|name| format!("(declare-const {name} Real)")).concat();
    for pair in 0..10_000 {
        let (left, right) = (unions(1 + pair % 4), unions(1 + pair % 4)).new_tree(&mut random).unwrap().current();
        for (small, large) in [(&left, &right), (&right, &left)] {
            script += &format!("(push)(assert (and {} (not {})))(check-sat)(pop)\n", smt(small), smt(large));
            ours.push(if small.minus(large).unwrap().is_empty() { "unsat" } else { "sat" });
        }
    }
    let sandbox = Sandbox::new();
    sandbox.write("pairs.smt2", script);
    let theirs =
        String::from_utf8(Command::new("z3").arg(sandbox.path("pairs.smt2")).output().unwrap().stdout).unwrap();
    assert!(theirs.lines().eq(ours.iter().copied()));
    println!(
        "{} inclusions agree, of which {} hold",
        ours.len(),
        ours.iter().filter(|answer| **answer == "unsat").count()
    );
}

#[test]
#[ignore = "a measurement"]
fn imitator_accepts_every_generated_model() {
    let mut runner = runner();
    for profile in ["paper", "everything"] {
        for (_, model) in random_models(profile, 10_000) {
            let input = Input {
                model: model.to_imi(Dialect::Current),
                property: "property := #synth Valid;".into(),
                options: Options::default(),
            };
            let outcome = runner.run(&input, Executor::Snapshot, LIMITS, &Stop::default()).unwrap().outcome;
            assert!(outcome.answer().is_some_and(|answer| !answer.set.is_empty()), "{outcome}\n{}", input.model);
        }
        println!("{profile}: 10000 of 10000 accepted");
    }
}

/// The entries of IMITATOR's table of regression tests, without its comment lines.
fn regression_tests() -> Vec<String> {
    let table = files::read(&checkout().join("tests/regression_tests_data.py")).unwrap().text;
    table
        .lines()
        .filter(|line| !line.trim_start().starts_with('#'))
        .collect::<Vec<_>>()
        .join("\n")
        .split("'purpose'")
        .skip(1)
        .map(str::to_owned)
        .collect()
}

fn constraints(entry: &str) -> impl Iterator<Item = &str> {
    entry
        .split("BEGIN CONSTRAINT")
        .skip(1)
        .filter_map(|rest| Some(rest.split_once("END CONSTRAINT")?.0))
        .flat_map(|both| both.split("<good|bad>"))
}

#[test]
#[ignore = "a measurement"]
fn every_constraint_of_the_regression_tests_is_read() {
    let tests = regression_tests();
    let (read, unread): (Vec<&str>, Vec<&str>) =
        tests.iter().flat_map(|entry| constraints(entry)).partition(|text| text.parse::<Union>().is_ok());
    println!("{} constraints read; not read: {unread:#?}", read.len());
    assert!(!read.is_empty() && unread.is_empty());
}

fn load(path: &Path) -> Result<Model, Diagnostic> {
    read_model(&files::read(path)?, &|from, name| files::read(&Path::new(&from.name).with_file_name(name)))
}

/// The model, property and options of a regression test.
fn inputs(entry: &str) -> Option<(PathBuf, PathBuf, Options)> {
    let field = |key: &str| {
        entry
            .lines()
            .find_map(|line| line.trim().strip_prefix(key))
            .map(|rest| rest.split(['\'', '"']).skip(1).step_by(2).collect::<Vec<_>>())
    };
    let [model, property] = field("'input_files'")?[..] else { return None };
    let options = field("'options'").unwrap_or_default().concat().parse().ok()?;
    Some((checkout().join("tests/testcases").join(model), checkout().join("tests/testcases").join(property), options))
}

/// The text of a model, with includes that resolve from any scratch folder.
fn with_absolute_includes(model: &Path) -> String {
    let folder = format!("#include \"{}{}/", "../".repeat(8), model.parent().unwrap().display());
    files::read(model).unwrap().text.replace("#include \"", &folder)
}

/// IMITATOR on files where they lie. It writes into a folder of ours.
fn in_place(runner: &mut Runner, model: &Path, property: &str) -> Outcome {
    let text = with_absolute_includes(model);
    runner
        .run(
            &Input { model: text, property: property.into(), options: "-no-random".parse().unwrap() },
            Executor::Spawn,
            LIMITS,
            &Stop::default(),
        )
        .unwrap()
        .outcome
}

#[test]
#[ignore = "a measurement"]
fn imitators_own_models_are_read_and_their_reprints_get_the_same_answers() {
    let (mut runner, mut counts) = (runner(), BTreeMap::<String, usize>::new());
    let tested: Vec<_> = regression_tests().iter().filter_map(|entry| inputs(entry)).collect();
    let models = ["tests", "benchmarks"].map(|folder| files_below(&checkout().join(folder), "**/*.imi")).concat();
    for path in &models {
        let mut count = |what: &str| *counts.entry(what.into()).or_default() += 1;
        let valid = in_place(&mut runner, path, "#synth Valid");
        let model = match (load(path), matches!(valid, Outcome::Refused(_) | Outcome::Crashed(_))) {
            (_, true) => {
                count("IMITATOR refuses");
                continue;
            }
            (Err(error), false) => {
                let error = error.to_string();
                error
                    .lines()
                    .next()
                    .unwrap()
                    .split_once("does not model ")
                    .map_or_else(|| println!("{error}"), |(_, construct)| count(&format!("refused: {construct}")));
                count("not read");
                continue;
            }
            (Ok(model), false) => model,
        };
        count("read");
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let beside = [format!("{stem}.imiprop"), format!("{stem}-*.imiprop")]
            .map(|pattern| files_below(path.parent().unwrap(), &pattern))
            .concat();
        let properties: std::collections::BTreeSet<PathBuf> = tested
            .iter()
            .filter(|(model, ..)| model == path)
            .map(|(_, property, _)| property.clone())
            .chain(beside)
            .collect();
        for property in properties
            .iter()
            .filter_map(|property| files::read(property).ok())
            .map(|source| source.text)
            .chain(["#synth Valid".into()])
        {
            let Outcome::Answered(original) = in_place(&mut runner, path, &property) else { continue };
            let input =
                Input { model: model.to_imi(Dialect::Current), property, options: "-no-random".parse().unwrap() };
            let reprint = runner
                .run(&input, Executor::Spawn, Limits { cpu: LIMITS.cpu * 5, ..LIMITS }, &Stop::default())
                .unwrap()
                .outcome;
            if reprint.answer().is_some_and(|answer| {
                answer.soundness == original.soundness && answer.set.separating_point(&original.set) == Ok(None)
            }) {
                count("same answer");
            } else {
                count("other answer");
                println!("{}: {} became {reprint}", path.display(), original.set);
            }
        }
    }
    println!("{} models: {counts:#?}", models.len());
    assert!(counts["read"] > 0 && !counts.contains_key("other answer"));
}

/// The question of a regression test, if imigate reads it and the referee supports its analysis.
fn supported_question(entry: &str) -> Option<(PathBuf, Question)> {
    let (path, property, options) = inputs(entry).filter(|(.., options)| !options.to_string().contains("limit"))?;
    let model = load(&path).ok()?;
    let property = read_property(&files::read(&property).ok()?, &model).ok()?;
    Referee::understands(&property).ok()?;
    Some((path, Question { model: Arc::new(model), property, options }))
}

#[test]
#[ignore = "a measurement"]
fn the_referee_is_compared_with_the_expected_results() {
    let mut counts = BTreeMap::<String, usize>::new();
    for entry in regression_tests() {
        // The plain model has a shorter name for an element of an array of parameters.
        let expected = constraints(&entry).next().and_then(|text| text.replace("___", "__").parse::<Union>().ok());
        let Some((set, (path, question))) = expected.zip(supported_question(&entry)) else { continue };
        let soundness = match (question.property.mode, question.property.analysis()) {
            (Mode::Witness, "AG" | "AGnot") => Soundness::Over,
            (Mode::Witness, _) => Soundness::Under,
            _ if entry.contains("under-approx") => Soundness::Under,
            _ if entry.contains("over-approx") => Soundness::Over,
            _ => Soundness::Exact,
        };
        let (case, outcomes) =
            (Case::refereed(question.clone()), [Outcome::Answered(Answer { set, soundness, warned: false })]);
        let name = format!("{} {} {}", path.file_name().unwrap().display(), question.property, question.options);
        let mut referee = Referee::new(&case.model, Effort::THOROUGH);
        let kind = match judge(&case, &[question], &outcomes, &mut referee, Inquiry::default()) {
            Verdict::Holds { .. } => "agrees".into(),
            Verdict::Inconclusive(doubt) => {
                println!("{name}: {doubt}");
                format!("declines: {doubt}")
            }
            Verdict::Fails(failures) => {
                println!("{name}: {}", failures[0].statement().verdict);
                format!("differs: {:?}", failures[0].fault)
            }
        };
        *counts.entry(kind).or_default() += 1;
    }
    println!("{} tests: {counts:#?}", counts.values().sum::<usize>());
    assert!(counts["agrees"] > 0);
}

/// The model beside a benchmark's property: the one with the longest name that the property's starts with.
fn benchmark_model(property: &Path) -> Option<PathBuf> {
    let stem = |path: &Path| path.file_stem().unwrap().to_string_lossy().into_owned();
    let beside = files_below(property.parent()?, "*.imi").into_iter();
    beside.filter(|model| stem(property).starts_with(&stem(model))).max_by_key(|model| stem(model).len())
}

/// `IMIGATE_EVERY=N` takes every N-th property, and `IMIGATE_SOLVED_IN` gives IMITATOR other than 10 seconds.
#[test]
#[ignore = "a measurement"]
fn judge_reaches_a_verdict_on_the_benchmarks() {
    let setting = |name: &str, usual: u64| std::env::var(name).map_or(usual, |value| value.parse().unwrap());
    let seconds = Duration::from_secs(setting("IMIGATE_SOLVED_IN", 10));
    let (sandbox, mut runner, mut counts) = (Sandbox::new(), runner(), BTreeMap::<&str, usize>::new());
    for property in
        files_below(&checkout().join("benchmarks"), "**/*.imiprop").iter().step_by(setting("IMIGATE_EVERY", 1) as usize)
    {
        let Some(model) = benchmark_model(property) else { continue };
        let input = Input {
            model: with_absolute_includes(&model),
            property: files::read(property).unwrap().text,
            options: Options::default(),
        };
        let run =
            runner.run(&input, Executor::Spawn, Limits { cpu: seconds, wall: seconds * 10 }, &Stop::default()).unwrap();
        if run.outcome.answer().is_none() {
            *counts.entry("not solved by IMITATOR").or_default() += 1;
            continue;
        }
        // The shell bounds the address space, which is more than the memory in use.
        let mut command = Command::new("sh");
        command.args([
            "-c",
            "ulimit -v 2097152; exec \"$@\"",
            "sh",
            IMIGATE,
            "judge",
            "--budget",
            "60s",
            "--executor",
            "spawn",
        ]);
        let started = Instant::now();
        let output = command
            .args([&model, property])
            .env("IMITATOR", real_imitator().unwrap())
            .current_dir(sandbox.path(""))
            .output()
            .unwrap();
        let kind = match output.status.code() {
            Some(0) => "right",
            Some(1) => "wrong",
            Some(2 | 3) => "no verdict",
            _ => "killed",
        };
        let said =
            String::from_utf8_lossy(if output.status.code() > Some(1) { &output.stderr } else { &output.stdout })
                .into_owned();
        let last = said
            .lines()
            .find(|line| ["Right", "Wrong", "error"].iter().any(|start| line.starts_with(start)))
            .unwrap_or_default();
        println!("{kind} after {:.1?}: {}: {last:.200}", started.elapsed(), property.file_name().unwrap().display());
        *counts.entry(kind).or_default() += 1;
    }
    println!("{counts:#?}");
    assert!(counts["right"] > 0 && !counts.contains_key("killed"));
}
