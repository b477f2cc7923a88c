//! The evidence behind a record that was stored without any.

use super::{
    Baseline, Confirmed, Evidence, Finding, FindingStatus, Found, KnownCauses, KnownWitness, Observation, OldBug,
    Record, Source,
};
use crate::corpus::Status;
use crate::triage::Lineage;

/// Whether the corpus of that run had a say in the finding.
fn was_known(finding: &Finding) -> bool {
    finding.in_corpus
        || finding.status == FindingStatus::Regressed
        || finding.status == FindingStatus::Known && finding.lineage != Lineage::Inherited
}

fn observations(finding: &Finding) -> impl Iterator<Item = Observation> {
    finding.witnesses.iter().enumerate().map(|(position, witness)| {
        let mut witness = witness.clone();
        witness.manifest.cause = finding.id.clone();
        Observation {
            source: if was_known(finding) { Source::Replay(witness.digest()) } else { Source::Search },
            witness,
            baseline: match finding.lineage {
                Lineage::Inherited => Baseline::Same,
                Lineage::Introduced => Baseline::Right,
                Lineage::Unknown => Baseline::Absent,
            },
            confirmed: if finding.status == FindingStatus::Flaky { Confirmed::Sometimes } else { Confirmed::Always },
            old_bug: OldBug::None,
            advisory: false,
            found: Found { check: finding.check.clone(), ordinal: finding.first_model, seconds: finding.first_seconds },
            hits: if position == 0 { finding.hits } else { 0 },
        }
    })
}

pub(super) fn evidence_of(record: &Record) -> (Evidence, KnownCauses) {
    let met = record.findings.iter().filter(|finding| was_known(finding)).flat_map(|finding| {
        finding.witnesses.iter().map(|witness| KnownWitness {
            cause: finding.id.clone(),
            aliases: finding.aliases.clone(),
            open: finding.status != FindingStatus::Regressed,
            muted: finding.muted.clone(),
            ..witness.into()
        })
    });
    // Of a cause that was not met only the identity is left, which no new cause may take.
    let unmet = record.replays.iter().filter_map(|replay| {
        let cause = replay.cause.clone().filter(|cause| record.findings.iter().all(|finding| finding.id != *cause))?;
        let open = replay.status == Some(Status::Open);
        Some(KnownWitness {
            cause,
            digest: replay.digest.clone()?,
            aliases: Vec::new(),
            open,
            muted: None,
            signature: None,
        })
    });
    let evidence = Evidence {
        observations: record.findings.iter().flat_map(observations).collect(),
        replays: record.replays.clone(),
        checks: record.checks.clone(),
        gaps: record.gaps.clone(),
        has_baseline: record.baseline.is_some(),
        ..Evidence::default()
    };
    (evidence, met.chain(unmet).collect())
}
