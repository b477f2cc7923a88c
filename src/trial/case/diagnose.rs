//! What other options say about a failure: whether it needs its own, and which cure it.

use crate::check::{Case, Failure, Side, game};
use crate::corpus::Contrast;
use crate::query::help::Help;
use crate::query::{Options, Outcome};
use crate::subject::{Halt, Job};
use crate::triage::Signature;
use crate::trial::Binary;

pub struct Diagnosis {
    /// With the option that cures the failure.
    pub signature: Signature,
    /// No cure was found, but a remedy crashed or did not finish.
    pub may_miss_cure: bool,
}

/// The failure's one question with its neutral options only, if it has others.
pub fn without_options(failure: &Failure) -> Option<Case> {
    let neutral = with_options(failure, |own| own.flags().iter().filter(|flag| flag.is_neutral()).cloned().collect());
    let plain = Case { sides: neutral.into_iter().collect(), ..failure.case.clone() };
    (failure.case.sides.len() == 1 && plain != failure.case).then_some(plain)
}

/// Those that the binary does not plainly lack.
pub fn remedies(signature: &Signature, binary: &dyn Binary) -> Vec<Options> {
    let help = Help::new(binary.help());
    let is_listed = |remedy: &Options| remedy.flags().iter().all(|flag| help.paragraph(&flag.name).is_some());
    signature.remedies().into_iter().filter(|remedy| help.names().next().is_none() || is_listed(remedy)).collect()
}

pub fn diagnose(failure: &Failure, binary: &mut dyn Binary) -> Result<Diagnosis, Halt> {
    let (signature, mut may_miss_cure) = (Signature::of(failure), false);
    for remedy in remedies(&signature, binary) {
        match alternative(failure, with_options(failure, |own| own.with(&remedy)), binary)? {
            Some(tried) if corrects(&tried, failure) => {
                let signature = Signature { cure: Some(remedy.to_string()), ..signature };
                return Ok(Diagnosis { signature, may_miss_cure: false });
            }
            Some(Contrast { outcome: Outcome::Unfinished | Outcome::Crashed(_), .. }) => may_miss_cure = true,
            _ => {}
        }
    }
    Ok(Diagnosis { signature, may_miss_cure })
}

/// A second command that gets the failure right. `rivals` are sides that must give the same answer.
pub fn contrast(
    failure: &Failure,
    cure: Option<&str>,
    rivals: &[Side],
    binary: &mut dyn Binary,
) -> Result<Option<Contrast>, Halt> {
    let cured = cure.and_then(|cure| cure.parse().ok()).map(|cure| with_options(failure, |own| own.with(&cure)));
    // An option that changes the rules of the game asks another question, and so it stays.
    let sets_rules = |options: Options| game(&options) != game(&Options::default());
    let plain = with_options(failure, |own| {
        own.flags().iter().filter(|&flag| sets_rules([flag.clone()].into_iter().collect())).cloned().collect()
    });
    let fitting = |rival: &&Side| failure.case.properties().all(|own| own.predicates() == rival.property.predicates());
    for side in cured.into_iter().chain([plain]).chain(rivals.iter().filter(fitting).cloned().map(Some)) {
        if let Some(contrast) = alternative(failure, side, binary)?.filter(|tried| corrects(tried, failure)) {
            return Ok(Some(contrast));
        }
    }
    Ok(None)
}

/// The outcome of another side in place of the one that fails.
fn alternative(failure: &Failure, side: Option<Side>, binary: &mut dyn Binary) -> Result<Option<Contrast>, Halt> {
    let sides = &failure.case.sides;
    let Some(side) = side.filter(|side| side.rewrite.is_none() && sides.len() == 1 && !sides.contains(side)) else {
        return Ok(None);
    };
    let case = Case { sides: vec![side.clone()], ..failure.case.clone() };
    let Some(question) = case.questions().and_then(|mut questions| questions.pop()) else { return Ok(None) };
    let outcome = binary.run_briefly(&Job::asking(&question, binary.dialect()))?.outcome.clone();
    Ok(Some(Contrast { side, outcome }))
}

/// Whether the other side is right where the failure is wrong.
fn corrects(other: &Contrast, failure: &Failure) -> bool {
    let claim = |outcome: &Outcome| outcome.answer()?.claim(&failure.valuation);
    claim(&other.outcome).is_some_and(|claim_of_other| Some(claim_of_other) != failure.outcomes.last().and_then(claim))
}

/// The failing side with other options in place of its own.
fn with_options(failure: &Failure, change: impl Fn(&Options) -> Options) -> Option<Side> {
    failure.case.sides.last().map(|side| Side { options: change(&side.options), ..side.clone() })
}
