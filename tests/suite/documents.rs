//! The documents, in step with the code.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use clap::Parser;
use imigate::cli::{Cli, INPUTS, OUTPUTS};
use imigate::config::Config;
use imigate::corpus::Corpus;
use imigate::text::Source;
use serde_json::Value;

use crate::support::sandbox::assert_contains;
use crate::support::{Sandbox, files_below, read, repository};

fn pages() -> Vec<PathBuf> {
    ["README.md", "docs/*.md"].iter().flat_map(|pattern| files_below(&repository(""), pattern)).collect()
}

fn blocks<'a>(text: &'a str, language: &str) -> Vec<&'a str> {
    text.split(&format!("```{language}\n")).skip(1).map(|rest| rest.split("```").next().unwrap()).collect()
}

/// As GitHub makes them from the headings.
fn anchors(page: &Path) -> BTreeSet<String> {
    let anchor = |heading: &str| {
        heading.to_lowercase().replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    read(page).lines().filter_map(|line| line.strip_prefix("## ").or(line.strip_prefix("### "))).map(anchor).collect()
}

fn assert_has_every_key(page: &str, schema: &str) {
    let schema: Value = serde_json::from_str(schema).unwrap();
    let definitions = schema["$defs"].as_object().unwrap().values().chain([&schema]);
    let objects = definitions.filter_map(|definition| definition.get("properties"));
    objects.flat_map(keys).for_each(|key| assert_contains(page, &format!("`{key}`")));
}

/// The names in the first column of the table below a heading.
fn table(page: &str, heading: &str) -> BTreeSet<String> {
    let text = read(repository(page));
    let section = text.split_once(&format!("## {heading}\n")).unwrap().1.split("\n## ").next().unwrap();
    section
        .lines()
        .filter_map(|line| line.strip_prefix("| ")?.split(" | ").next())
        .flat_map(|cell| cell.split('`').skip(1).step_by(2))
        .map(str::to_owned)
        .collect()
}

fn names<'a>(names: impl IntoIterator<Item = &'a str>) -> BTreeSet<String> {
    names.into_iter().map(str::to_owned).collect()
}

fn inputs() -> BTreeSet<String> {
    names(INPUTS.into_iter().chain(["artifact", "blocking", "diff", "examples", "fail-on"]))
}

fn keys(mapping: &Value) -> BTreeSet<String> {
    names(mapping.as_object().unwrap().keys().map(String::as_str))
}

#[test]
fn the_action_its_reference_and_the_code_have_the_same_inputs_and_outputs() {
    let action: Value = serde_yaml::from_str(&read(repository("action.yml"))).unwrap();
    for (key, heading, code) in [("inputs", "Inputs", inputs()), ("outputs", "Outputs", names(OUTPUTS))] {
        assert_eq!((keys(&action[key]), table("docs/action.md", heading)), (code.clone(), code));
    }
}

#[test]
fn the_example_workflows_use_only_inputs_that_exist() {
    let mut steps = 0;
    for path in files_below(&repository("examples"), "*.yml") {
        let workflow: Value = serde_yaml::from_str(&read(path)).unwrap();
        for step in workflow["jobs"].as_object().unwrap().values().flat_map(|job| job["steps"].as_array().unwrap()) {
            if step["uses"].as_str().is_some_and(|action| action.contains("imigate")) {
                steps += 1;
                assert!(keys(&step["with"]).is_subset(&inputs()), "{step}");
            }
        }
    }
    assert!(steps >= 5);
}

#[test]
fn every_documented_command_parses() {
    let documents: Vec<String> = pages().iter().map(read).collect();
    let lines = documents.iter().flat_map(|text| blocks(text, "sh")).flat_map(str::lines);
    let commands: Vec<&str> = lines
        .filter_map(|line| line.split_once("imigate ").or(line.split_once("cargo run --release -- ")))
        .filter(|(before, _)| !before.contains("install"))
        .map(|(_, rest)| rest.split(['#', '>']).next().unwrap())
        .collect();
    assert!(commands.len() > 15);
    for command in commands {
        let mut quoted = false;
        let words = command.split(move |c| {
            quoted ^= c == '"';
            c == ' ' && !quoted
        });
        let words = words.filter(|word| !word.is_empty()).map(|word| word.replace('"', ""));
        assert_eq!(
            Cli::try_parse_from(["imigate".to_owned()].into_iter().chain(words)).err().map(|error| error.to_string()),
            None,
            "{command}"
        );
    }
}

#[test]
fn every_check_and_every_key_is_documented() {
    assert_eq!(
        table("docs/checks.md", "The catalogue"),
        names(Config::built_in().unwrap().checks.iter().map(|check| check.name.0.as_str()))
    );
    let page = read(repository("docs/configuration.md"));
    assert_has_every_key(&page, &Config::schema());
    Config::from_yaml(&Source::new("the example", blocks(&page, "yaml")[0])).unwrap();
}

#[test]
fn every_key_of_the_profile_is_documented_and_its_examples_load() {
    let pages = ["docs/profile.md", "docs/accepting.md"].map(|page| read(repository(page)));
    assert_has_every_key(&pages[0], &read(repository("docs/profile.schema.json")));
    let examples: Vec<&str> = pages.iter().flat_map(|page| blocks(page, "yaml")).collect();
    assert!(examples.len() >= 3);
    for example in examples {
        let sandbox = Sandbox::new();
        sandbox.write(".imigate/example.yaml", example);
        sandbox.expect(0, "corpus list");
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut followed = 0;
    for page in pages() {
        let text = read(&page);
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", page.display());
            assert!(anchor.is_empty() || anchors(&target).contains(anchor), "{}: {link}", page.display());
            followed += 1;
        }
    }
    assert!(followed > 50);
}

#[test]
fn every_shipped_witness_is_documented() {
    let page = read(repository("docs/bugs.md"));
    Corpus::shipped()
        .entries
        .iter()
        .for_each(|entry| assert_contains(&page, &format!("`{}`", entry.name.split('/').next().unwrap())));
}

#[test]
fn the_committed_schema_is_current() {
    assert!(
        read(repository("docs/imigate.schema.json")) == Config::schema(),
        "run `imigate init --schema > docs/imigate.schema.json`"
    );
}

#[test]
fn modules_use_only_those_that_the_architecture_puts_below_them() {
    let page = read(repository("docs/architecture.md"));
    let layers: Vec<&str> = page.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    for path in files_below(&repository("src"), "*/**/*.rs") {
        let module = path.strip_prefix(repository("src")).unwrap().iter().next().unwrap().to_str().unwrap();
        let own = layers.iter().position(|layer| *layer == module).unwrap();
        let text = read(&path);
        assert_eq!(
            layers[..own].iter().find(|above| text.contains(&format!("crate::{above}:"))),
            None,
            "{}",
            path.display()
        );
    }
}
