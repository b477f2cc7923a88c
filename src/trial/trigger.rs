//! Narrowing the signatures of known bugs. Where a signature says little more than "this analysis is wrong", the profile
//! says what the bug needs of a model. A failure that lacks it is another bug, and its signature says so.

use std::sync::LazyLock;

use super::AnyTrial;
use crate::corpus::{Corpus, Status};
use crate::model::{Dialect, Model, no_includes, read_model};
use crate::profile::{self, Trigger};
use crate::text::Source;
use crate::triage::{Feature, LACKING, Signature};

type Bug<'a> = (Signature, &'a [Trigger]);

static SHIPPED: LazyLock<Vec<Bug<'static>>> = LazyLock::new(|| {
    let corpus = Corpus::built_in();
    let witnesses = corpus.entries.iter().filter_map(|entry| Some((&entry.name, &entry.witness()?.manifest)));
    let triggers = |name| profile::active().triggers.get(name).map_or(&[][..], Vec::as_slice);
    let open = witnesses.filter(|(_, manifest)| manifest.status == Status::Open);
    open.map(|(name, manifest)| (manifest.signature.clone(), triggers(name))).collect()
});

impl Trigger {
    fn is_in(self, model: &Model) -> bool {
        match self {
            Self::Parameter => !model.parameters.is_empty(),
            Self::Guard => model.edges().any(|edge| !edge.guard.atoms.is_empty()),
            Self::Deadline => Feature::has_deadline(model),
            Self::EnvironmentEdge => Feature::has_environment_edge(model),
        }
    }

    /// Hashed into identities, so they never change.
    fn words(self) -> &'static str {
        match self {
            Self::Parameter => "parameter",
            Self::Guard => "guard",
            Self::Deadline => "location where time stops",
            Self::EnvironmentEdge => "uncontrollable edge",
        }
    }
}

/// The signature of a failure of this trial, with what sets it apart from the shipped bugs that have the same.
pub(super) fn narrowed(mut signature: Signature, trial: &AnyTrial) -> Signature {
    let model = || match trial.as_case() {
        Some(case) => Some(Model::clone(&case.model)),
        None => read_model(&Source::new("model", trial.job(Dialect::Current).model), &no_includes).ok(),
    };
    signature.options.extend(lacking(&SHIPPED, &signature, model).map(|it| format!("{LACKING}{}", it.words())));
    signature
}

/// A trigger that the model lacks, if every bug with this signature has such a one.
fn lacking(bugs: &[Bug<'_>], signature: &Signature, model: impl FnOnce() -> Option<Model>) -> Option<Trigger> {
    let alike: Vec<_> = bugs.iter().filter(|(own, _)| own.is_same_fault(signature)).map(|(_, it)| *it).collect();
    let model = alike.first().filter(|triggers| !triggers.is_empty()).and_then(|_| model())?;
    let lacked = alike.iter().map(|triggers| triggers.iter().copied().find(|trigger| !trigger.is_in(&model)));
    lacked.collect::<Option<Vec<_>>>()?.into_iter().min()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::sample_model;
    use crate::trial::Suspect;

    #[test]
    fn a_failure_is_another_bug_only_if_it_lacks_a_trigger_of_each_bug_like_it() {
        let signature = &SHIPPED[0].0;
        let lacks = |triggers: &[&[Trigger]]| {
            let bugs: Vec<Bug<'_>> = triggers.iter().map(|own| (signature.clone(), *own)).collect();
            lacking(&bugs, signature, || Some(Model { parameters: Vec::new(), ..sample_model() }))
        };
        assert_eq!(lacks(&[&[Trigger::Guard, Trigger::Parameter]]), Some(Trigger::Parameter));
        assert_eq!([lacks(&[]), lacks(&[&[Trigger::Guard]]), lacks(&[&[Trigger::Parameter], &[]])], [None; 3]);
    }

    #[test]
    fn each_witness_has_its_triggers_and_its_bug_covers_no_failure_without_them() {
        let corpus = Corpus::shipped();
        for (name, triggers) in &profile::active().triggers {
            let witness = corpus.entries.iter().find(|entry| entry.name == *name).unwrap().witness().unwrap();
            let (own, case) = (&witness.manifest.signature, witness.case(name).unwrap());
            assert!(triggers.iter().all(|trigger| trigger.is_in(&case.model)), "{name}");
            assert_eq!(narrowed(own.clone(), &Suspect::stored(witness, &case).unwrap().trial()), *own);
            let bare = crate::check::Case { model: Model::default().into(), ..case };
            assert!(!own.covers(&narrowed(own.clone(), &(std::sync::Arc::new(bare) as AnyTrial))), "{name}");
        }
    }
}
