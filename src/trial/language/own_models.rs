//! A measurement on IMITATOR's own models, in the checkout that `IMITATOR_SOURCE` names. `EVERY=10` takes a tenth.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::in_plain_names;
use super::measurements::setting;
use crate::files;
use crate::model::{Formula, Meaning, Mode, read_as_run, read_model};
use crate::query::{KEEP_VARIABLES, Options, Outcome, Question, Soundness};
use crate::subject::Job;
use crate::text::{Diagnostic, Source};
use crate::trial::{Binary, CachingRunner};

const VALID: &str = "#synth Valid";

fn matching(pattern: &Path) -> Vec<PathBuf> {
    glob::glob(pattern.to_str().unwrap()).unwrap().flatten().collect()
}

fn beside(source: &Source, path: &str) -> Result<Source, Diagnostic> {
    files::read(&Path::new(&source.name).with_file_name(path))
}

/// The text, with what it includes moved to plain file names.
fn gathered(source: &Source, included: &mut BTreeMap<String, String>) -> String {
    let mut text = source.text.clone();
    for path in source.text.split("#include \"").skip(1).filter_map(|rest| rest.split('"').next()) {
        let Some(file) = beside(source, path).ok().filter(|_| included.len() < 20) else { continue };
        let name = format!("part{}.imi", included.len());
        included.insert(name.clone(), String::new());
        let inner = gathered(&file, included);
        text = text.replace(&format!("\"{path}\""), &format!("\"{name}\""));
        included.insert(name, inner);
    }
    text
}

#[test]
#[ignore = "a measurement on the real IMITATOR"]
fn its_own_models_are_read_and_their_reprints_get_the_same_answers() {
    let root = PathBuf::from(std::env::var_os("IMITATOR_SOURCE").expect("set IMITATOR_SOURCE"));
    let paths = ["tests", "benchmarks"].map(|folder| matching(&root.join(folder).join("**/*.imi"))).concat();
    let (mut binary, mut counts) = (CachingRunner::real().expect("set IMITATOR"), BTreeMap::<&str, usize>::new());
    for path in paths.iter().step_by(setting("EVERY", 1) as usize) {
        let mut count = |what| *counts.entry(what).or_default() += 1;
        let Ok(source) = files::read(path) else { continue };
        let mut job = Job { property: Some(VALID.into()), ..Job::default() };
        job.model = gathered(&source, &mut job.included);
        if binary.run(&job).unwrap().outcome.answer().is_none() {
            count("IMITATOR does not accept");
            continue;
        }
        match (read_model(&source, &beside), read_as_run(&source, None, &beside)) {
            (Err(error), None) => {
                println!("not read: {}: {}", path.display(), error.to_string().lines().next().unwrap());
                count("not read");
                continue;
            }
            (Err(_), Some(_)) => count("of those read, with a mistake in a part that IMITATOR drops"),
            (Ok(_), _) => {}
        }
        count("read");
        let properties = matching(Path::new(&format!("{}*.imiprop", path.with_extension("").display())));
        for text in
            properties.iter().take(2).filter_map(|path| Some(files::read(path).ok()?.text)).chain([VALID.into()])
        {
            let meaning = read_as_run(&source, Some(&Source::new("property", &text)), &beside);
            let Some(Meaning { model, property: Some(property), .. }) = meaning else { continue };
            // The inverse method would pick its inequalities at random.
            let is_inverse = matches!(property.formula, Formula::Inverse(..));
            let options: Options = if is_inverse { "-no-random" } else { "" }.parse().unwrap();
            let asked = Job { property: Some(text), options: options.clone(), ..job.clone() };
            let own = in_plain_names(&binary.run(&asked).unwrap().outcome);
            let Some(own) =
                own.answer().filter(|own| own.soundness == Soundness::Exact && property.mode == Mode::Synth)
            else {
                continue;
            };
            let (domain, analysis) = (model.domain(), property.analysis());
            let question = Question { model: Arc::new(model), property, options: options.clone() };
            // It refuses an `init` that relates variables which it has removed.
            let keeps =
                matches!(binary.ask(&question).unwrap(), Outcome::Refused(_)).then(|| KEEP_VARIABLES.parse().unwrap());
            match binary.ask(&Question { options: options.with(&keeps.unwrap_or_default()), ..question }).unwrap() {
                Outcome::Unfinished => count("no answer on the reprint in time"),
                Outcome::Answered(again)
                    if again.set.within(&domain).separating_point(&own.set.within(&domain)) == Ok(None) =>
                {
                    count("same answer")
                }
                other => {
                    println!(
                        "another answer: {} {analysis}: {:.99} against {:.99}",
                        path.display(),
                        other.to_string(),
                        own.set.to_string()
                    );
                    count("another answer");
                }
            }
        }
    }
    println!("{counts:#?}");
    let of = |what| counts.get(what).copied().unwrap_or_default();
    assert!(100 * of("read") >= 98 * (of("read") + of("not read")) && of("another answer") == 0);
}
