//! Seeded mutation of valid inputs. No parser may panic, and what one accepts must print and read back.
//!
//! `IMIGATE_FUZZ_SECONDS=600 cargo test fuzz -- --nocapture` runs each for that long instead of a fixed count.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use imigate::config::{Config, TEMPLATE, read_val};
use imigate::generate::{Dice, ModelIndex, Seed};
use imigate::github::Marker;
use imigate::model::{Dialect, no_includes, read_model, read_property};
use imigate::query::{ResultFile, read_result};
use imigate::text::{Source, decode};

use crate::support::{files_below, parse_model, random_models, read, repository, set};

const QUICK_COUNT: u64 = 4_000;
/// A long run goes on past a failure, so that it shows more than one.
const MOST_FAILURES: u32 = 10;
const SPLINTERS: [&str; 24] = [
    "(",
    ")",
    "(*",
    "*)",
    "-",
    "/",
    "0",
    "/0",
    "*",
    "99999999999999999999999",
    ".",
    "..",
    "é",
    "\0",
    "\n",
    ";",
    ",",
    "&",
    "not",
    "[",
    "]",
    "\"",
    "=",
    " 2 ",
];

fn mutate(bytes: &mut Vec<u8>, samples: &[String], dice: &mut Dice) {
    let start = dice.below(bytes.len() + 1);
    let end = bytes.len().min(start + dice.below(12) * dice.below(2));
    let other = dice.pick(samples).unwrap().as_bytes();
    let from = dice.below(other.len());
    let replacement = match dice.below(6) {
        0 => Vec::new(),
        1 => vec![dice.below(256) as u8],
        2 => bytes[start..end].repeat(dice.below(300)),
        3 => dice.pick(&SPLINTERS).unwrap().as_bytes().to_vec(),
        _ => other[from..other.len().min(from + dice.below(40))].to_vec(),
    };
    bytes.splice(start..end, replacement);
}

/// `accepts` says whether the input was valid. Valid mutants become samples, so that mutations pile up.
fn fuzz(name: &str, mut samples: Vec<String>, accepts: impl Fn(&Source) -> bool) {
    let seconds =
        std::env::var("IMIGATE_FUZZ_SECONDS").ok().map(|seconds| Duration::from_secs(seconds.parse().unwrap()));
    let (started, seeds, mut dice) = (Instant::now(), samples.len(), Dice::new(Seed(1), ModelIndex(0), name));
    let (mut tried, mut valid, mut failures) = (0, 0, 0);
    while failures < MOST_FAILURES && seconds.map_or(tried < QUICK_COUNT, |seconds| started.elapsed() < seconds) {
        let mut bytes = dice.pick(&samples).unwrap().clone().into_bytes();
        (0..=dice.below(3)).for_each(|_| mutate(&mut bytes, &samples, &mut dice));
        let source = Source::new(name, decode(&bytes));
        tried += 1;
        let accepted = catch_unwind(AssertUnwindSafe(|| accepts(&source))).inspect_err(|_| failures += 1);
        if accepted.unwrap_or(false) && (1..8_000).contains(&source.text.len()) {
            valid += 1;
            samples.push(source.text);
            if samples.len() > 2 * seeds + 20 {
                samples.swap_remove(seeds + dice.below(seeds + 20));
            }
        }
    }
    println!("{name}: {tried} inputs, {valid} valid");
    assert_eq!(failures, 0);
    assert!(valid > 0 && valid < tried);
}

#[test]
fn models() {
    let mut samples: Vec<String> =
        random_models("everything", 20).map(|(_, model)| model.to_imi(Dialect::Current)).collect();
    samples.push("var x : clock; r : discrete; N = 2 / 3 : constant; automaton a synclabs: ; loc l: while 2 x <= N wait {} when r inside [1, N] do {r' = -r / 2} goto l; end init := a is in l & r = 1;".into());
    samples.push("var a : int array(2); s : bool stack; w = 0b01 : binary(2); synt_var x : clock array(2); fn f(k : int) : int begin var t : int = k; for i from 0 to 1 do t := t + a[i] done return mod(t, 3) end template m(k : int) loc l: x[k] <= 2 when f(k) < 2 & lognot(w) <> w do {if stack_is_empty(s) then stack_push(True, s) else a[k] := 1 end} goto l; end forall i in [0, 1]: instantiate u[i] := m(i); init := { discrete = forall i in [0, 1]: loc[u[i]] := l; }".into());
    fuzz(".imi", samples, |source| {
        let Ok(model) = read_model(source, &no_includes) else { return false };
        match read_model(&Source::new("reprint", model.to_imi(Dialect::Current)), &no_includes) {
            Ok(again) => assert_eq!(again, model, "{}", source.text),
            Err(error) => assert!(error.to_string().contains("than the limit"), "{error}\n{}", source.text),
        }
        true
    });
}

#[test]
fn properties() {
    let model = parse_model(
        "var p, q : parameter; i : int; b : bool; automaton a loc l0: invariant True end init := loc[a] = l0;",
    );
    let texts = [
        "property := #synth E (not b & i in [0..2]) U_(p, 2 q + 1] (a is not in l0 => accepting);",
        "#witness CycleThrough(i * 2 <> -1, loc[a] = l0); projectresult(p, q)",
        "#synth IM(p = 1/2 & q = 0.5)",
        "#synth EFpmin(b = True, p)",
    ];
    fuzz(".imiprop", texts.map(String::from).to_vec(), |source| {
        let Ok(property) = read_property(source, &model) else { return false };
        match read_property(&Source::new("reprint", property.to_imiprop()), &model) {
            Ok(again) => assert_eq!(again, property, "{}", source.text),
            Err(error) => assert!(error.to_string().contains("than the limit"), "{error}\n{}", source.text),
        }
        true
    });
}

#[test]
fn results() {
    let recorded = files_below(&repository("tests/fixtures/recorded"), "*/model.res").into_iter().map(read);
    let samples = recorded
        .map(|text| text[text.find("BEGIN").unwrap_or(0)..text.find("Termination").unwrap_or(text.len())].to_owned())
        .collect();
    fuzz(".res", samples, |source| {
        let Ok(ResultFile::Answered { answer, .. }) = read_result(source) else { return false };
        let printed = answer.set.to_string();
        assert!(printed.len() > 200 || set(&printed).separating_point(&answer.set) == Ok(None), "{}", source.text);
        true
    });
}

#[test]
fn val_files() {
    let text = "[mode]\nkind = compare\nsamples = 3\nconfigs = [ a.imiprop -merge none ;\n a.imiprop ]\n[model]\nnb_locations = 3..8\nnb_clocks = 1..2\nnb_parameters = 1\nreset_probability = 0.1\ncycles = true\n";
    fuzz(".val", vec![text.into()], |source| {
        let Ok(config) = read_val(source, &|name| Ok(Source::new(name, "#synth EF(accepting)"))) else { return false };
        config.specification(&config.default_models).is_ok()
    });
}

#[test]
fn configurations() {
    let without_comments = TEMPLATE.lines().filter(|line| !line.starts_with('#')).collect::<Vec<_>>().join("\n");
    fuzz(".yaml", vec![without_comments], |source| {
        source.text.len().is_multiple_of(8) && Config::from_yaml(source).is_ok()
    });
}

#[test]
fn issue_markers() {
    let body = read(repository("tests/fixtures/format-1/issue.md"));
    let encoded = body.split_whitespace().max_by_key(|word| word.len()).unwrap();
    let payload = String::from_utf8(STANDARD.decode(encoded).unwrap()).unwrap();
    // Mutating the Base64 text would seldom get past its decoder, so the payload is also mutated before it is encoded.
    fuzz("marker", vec![body.clone(), payload], |source| {
        let body = if source.text.starts_with('{') {
            body.replace(encoded, &STANDARD.encode(&source.text))
        } else {
            source.text.clone()
        };
        Marker::find(&body).is_some_and(|marker| {
            marker.witnesses.is_ok_and(|witnesses| witnesses.iter().all(|witness| witness.size().is_some()))
        })
    });
}
