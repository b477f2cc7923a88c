use super::*;

fn under(text: &str) -> Result<Profile, String> {
    Profile::built_in().clone().under(&Source::new("change.yaml", text)).map_err(|error| error.to_string())
}

#[test]
fn the_built_in_profile_amends_nothing() {
    let profile = Profile::built_in();
    assert!(profile.entries.is_empty() && profile.describes("-merge") && !profile.describes("onthefly"));
    assert_eq!(profile.field(Field::Soundness), "Constraint soundness");
}

#[test]
fn a_declared_option_is_harmless_and_replaces_what_was_said_of_it() {
    let profile =
        under("options:\n  -prune: { effect: nothing, values: [1, 2] }\n  -merge yes: { effect: truncates }").unwrap();
    assert!(profile.is_harmless("-prune") && !Profile::built_in().is_harmless("-prune"));
    let saying =
        |text: &str| Vec::from_iter(profile.settings.iter().filter(|it| it.alternatives.iter().any(|own| own == text)));
    assert!(saying("-prune 2")[0].meant_for.contains(&Engine::Game));
    assert_eq!(Vec::from_iter(saying("-merge yes").iter().map(|it| it.effect)), [Effect::Truncates]);
    assert_eq!(saying("-merge onthefly")[0].effect, Effect::Nothing);
}

#[test]
fn a_default_holds_until_an_option_undoes_it() {
    let classical = "-PTG-no-forced-uncontrollables";
    let profile =
        under(&format!("defaults: {{ Win: {classical} }}\noptions: {{ -forced: {{ undoes: {classical} }} }}")).unwrap();
    assert_eq!(Vec::from_iter(profile.defaults("Win", |_| false)), [classical]);
    assert_eq!(profile.defaults("Win", |given| given == "-forced").chain(profile.defaults("AF", |_| false)).count(), 0);
}

#[test]
fn the_lines_of_any_amendment_read_back_as_it() {
    let text = String::from;
    let failure = AcceptedFailure {
        analysis: Some(text("game")),
        fault: text("crash"),
        with: vec![text("-merge yes"), text("`<`, `<=`")],
        says: Some(text("it's: #1")),
    };
    let mut amendments = vec![
        Amendment::NewOption { option: text("-prune 2") },
        Amendment::RenamedOption { old: text("-merge yes"), new: text("-merge on") },
        Amendment::RemovedOption { option: text("-ih") },
        Amendment::Default { keyword: text("Win"), option: text("-PTG-propagate") },
        Amendment::NewProperty { form: text("Never($goal)"), means: text("EF(not($goal))") },
        Amendment::RenamedKeyword { old: text("#synth"), new: text("True") },
        Amendment::Reworded { old: text("\"duration\":"), new: text(", wait\tfor ") },
        Amendment::Dropped { syntax: text("while for invariant") },
        Amendment::Allowed { mistake: text("a type error: any words") },
        Amendment::Failure { failure },
        Amendment::Difference { difference: text("the warnings differ"), base: text("1234567") },
        Amendment::Untested { check: text("win-strategy") },
    ];
    for amendment in &amendments {
        assert_eq!(Vec::from_iter(under(&to_yaml([amendment], "why")).unwrap().amendments()), [amendment]);
    }
    let profile = under(&to_yaml(&amendments, "Because: it's\nbetter")).unwrap();
    let mut read: Vec<Amendment> = profile.amendments().cloned().collect();
    read.sort();
    amendments.sort();
    assert_eq!(read, amendments);
    assert_eq!(profile.entries[0].reason.as_deref(), Some("Because: it's\nbetter"));
}

#[test]
fn a_mistake_names_its_line_and_the_nearest_valid_name() {
    for (entry, complaint) in [
        ("options:\n  -no-cumulativ-pruning: { now: -all }", "did you mean `-no-cumulative-pruning`?"),
        ("options:\n  -prune: { effect: nothing, for: [reachabilty] }", "did you mean `reachability`?"),
        ("options:\n  -prune: { for: [game] }", "needs one of"),
        ("options:\n  -output-prefix x: { effect: nothing }", "writes files"),
        ("options:\n  -ih: { now: -a/b }", "is no option"),
        ("language:\n  dropped: [synclab]", "did you mean `synclabs`?"),
        ("properties:\n  Never($goal): { means: AGnt($goal) }", "AGnot"),
        ("properties:\n  Never($goal): { means: DeadlockFree }", "both in the property and"),
        ("language:\n  allowed: [recursions]", "did you mean `recursion`?"),
        ("defaults:\n  win: -ih", "did you mean `Win`?"),
        ("accept:\n  - { analysis: game, fault: crashes }", "did you mean `crash`?"),
    ] {
        let error = under(&format!("reason: none\n{entry}")).unwrap_err();
        assert!(error.contains(complaint) && error.contains("change.yaml:3"), "{error}");
    }
}

#[test]
fn a_folder_is_read_file_by_file_and_need_not_exist() {
    let folder = tempfile::tempdir().unwrap();
    assert!(Profile::load(&folder.path().join("absent")).unwrap().entries.is_empty());
    let files = [
        ("a.yaml", "result:\n  soundness: Label"),
        ("b.YML", "```yaml\nuntested: [exports]\n```"),
        ("README.md", "?"),
        ("c.yaml", ""),
    ];
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let entries = Profile::load(folder.path()).unwrap().entries;
    assert_eq!(entries[0].amendment, Amendment::Reworded { old: "Constraint soundness".into(), new: "Label".into() });
    assert!(entries.len() == 2 && entries[0].place.ends_with("a.yaml:2"));
}

#[test]
fn the_published_schema_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/profile.schema.json");
    if std::env::var_os("IMIGATE_BLESS").is_some() {
        std::fs::write(&path, Profile::schema()).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap(), Profile::schema(), "IMIGATE_BLESS=1 writes it again");
}
