//! A kind of failure, described so that another seed meets the same description.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::check::Fault;
use crate::corpus::Witness;
use crate::profile::AcceptedFailure;
use crate::triage::Signature;

/// As a witness stores it. A fault has its name under `kind`.
fn name(value: impl Serialize) -> String {
    let value = serde_json::to_value(value).unwrap_or_default();
    value.get("kind").unwrap_or(&value).as_str().unwrap_or_default().into()
}

fn needs(signature: &Signature) -> BTreeSet<String> {
    signature.options.iter().cloned().chain(signature.features.iter().map(name)).collect()
}

impl AcceptedFailure {
    /// The narrowest that covers the witness.
    pub(super) fn of(witness: &Witness) -> Self {
        let (signature, commands) = (&witness.manifest.signature, &witness.manifest.commands);
        let refusal = commands.iter().find_map(|command| command.said.strip_prefix("refused: "));
        let says = match (&signature.fault, refusal.map(Fault::crash)) {
            (Fault::Crash(site), _) => Some(site.clone()),
            (Fault::Refusal, Some(Fault::Crash(words))) => Some(words),
            _ => None,
        };
        Self {
            analysis: name(signature.analysis),
            fault: name(&signature.fault),
            with: Vec::from_iter(needs(signature)),
            says,
        }
    }

    /// Without what the witness's model has by chance.
    pub(super) fn essence_of(witness: &Witness) -> Self {
        let signature = &witness.manifest.signature;
        let telling =
            if signature.options.is_empty() { needs(&signature.essence()) } else { signature.options.clone() };
        Self { with: Vec::from_iter(telling), ..Self::of(witness) }
    }

    pub(super) fn includes(&self, other: &Self) -> bool {
        (&self.analysis, &self.fault) == (&other.analysis, &other.fault)
            && (self.says.is_none() || self.says == other.says)
            && self.with.iter().all(|need| other.with.contains(need))
    }

    pub(super) fn covers(&self, witness: &Witness) -> bool {
        self.includes(&Self::of(witness))
    }
}
