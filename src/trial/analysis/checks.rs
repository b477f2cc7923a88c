//! The checks that draw these trials.

use super::analyses::{Analysis, Engine, Oracle};
use super::offer::Offer;
use super::program_runs::ProgramExamples;
use super::supply::{EveryPair, Meant, ProgramExports, Reruns};
use super::treatment::Treatment::{self, *};
use crate::subject::Halt;
use crate::trial::language::Programs;
use crate::trial::{CodedCheck, Probe, Probed, Supply};

/// Many of these analyses end only where the state space is finite.
const FEW_CYCLES: &str = "few-cycles";

/// The check that a configuration has only where the profile declares a property.
pub const DECLARED: &str = "declared-properties";

pub const CHECKS: &[CodedCheck] = &[
    CodedCheck {
        name: DECLARED,
        about: "A property of `.imigate/` whose answer is not that of what it is said to mean.",
        models: FEW_CYCLES,
        weight: 4.0,
        supply: super::declared::supply,
    },
    CodedCheck {
        name: "every-pair",
        about: "A crash, a wrong answer or a label that claims too much, for any analysis in any mode with any option.",
        models: FEW_CYCLES,
        weight: 3.0,
        supply: |probe| Ok(Offer::probe(probe, |_| true)?.map(|offer| boxed(EveryPair(offer)))),
    },
    CodedCheck {
        name: "option-mixes",
        about: "Up to three options changing the answer of an analysis that they are meant for.",
        models: FEW_CYCLES,
        weight: 3.0,
        supply: |probe| {
            let plain = |analysis: &Analysis| analysis.oracle == Oracle::Plain && analysis.engine != Engine::Valid;
            Ok(Offer::probe(probe, plain)?.map(|offer| boxed(Meant { offer, often_bare: false })))
        },
    },
    CodedCheck {
        name: "new-options",
        about: "An option or a value that is new in `-help` crashing an analysis or changing its answer.",
        models: "joins",
        weight: 3.0,
        supply: super::novel::supply,
    },
    CodedCheck {
        name: "patterns",
        about: "A wrong answer for one of the twelve observer patterns.",
        models: FEW_CYCLES,
        weight: 2.0,
        supply: |probe| judged_by(probe, |oracle| oracle == Oracle::Pattern),
    },
    CodedCheck {
        name: "non-zeno",
        about: "NZCycle missing a cycle, or taking a Zeno one.",
        models: "small-loops",
        weight: 1.5,
        supply: |probe| judged_by(probe, |oracle| oracle == Oracle::NonZeno),
    },
    CodedCheck {
        name: "optimum-referee",
        about: "EFpmin, EFpmax and EFtmin missing a better valuation, or giving one that is not the best.",
        models: FEW_CYCLES,
        weight: 1.5,
        supply: |probe| judged_by(probe, |oracle| oracle == Oracle::Optimum),
    },
    CodedCheck {
        name: "preservation",
        about: "The inverse method or PRP giving a valuation with other traces, or other reachability.",
        models: FEW_CYCLES,
        weight: 1.5,
        supply: |probe| judged_by(probe, |oracle| matches!(oracle, Oracle::Inverse | Oracle::Preservation)),
    },
    CodedCheck {
        name: "cartography",
        about: "A tile that is not uniform, or a hole in a domain that is said to be covered.",
        models: FEW_CYCLES,
        weight: 1.5,
        supply: |probe| judged_by(probe, |oracle| matches!(oracle, Oracle::Cartography(_))),
    },
    CodedCheck {
        name: "example-runs",
        about: "`#exemplify` printing a run that is none, or calling a possible step impossible.",
        models: FEW_CYCLES,
        weight: 1.5,
        supply: |probe| judged_by(probe, |oracle| oracle == Oracle::Examples),
    },
    CodedCheck {
        name: "program-examples",
        about: "`#exemplify` crashing on a program in the whole language.",
        models: "paper",
        weight: 0.5,
        supply: |probe| Ok(Programs::probe(probe)?.map(|programs| boxed(ProgramExamples(programs)))),
    },
    CodedCheck {
        name: "win-avoid",
        about: "`WinAvoid` giving another answer than the game in which avoided states lose.",
        models: "games",
        weight: 1.0,
        supply: |probe| judged_by(probe, |oracle| oracle == Oracle::Avoid),
    },
    CodedCheck {
        name: "win-strategy",
        about: "A printed strategy that does not win.",
        models: "games",
        weight: 1.0,
        supply: |probe| judged_by(probe, |oracle| oracle == Oracle::Strategy),
    },
    CodedCheck {
        name: "win-controller",
        about: "A controller file that IMITATOR does not accept as a model.",
        models: FEW_CYCLES,
        weight: 0.5,
        supply: |probe| judged_by(probe, |oracle| oracle == Oracle::Controller),
    },
    CodedCheck {
        name: "state-space",
        about: "`-mode statespace` listing a location for the wrong valuations.",
        models: FEW_CYCLES,
        weight: 1.5,
        supply: |probe| judged_by(probe, |oracle| oracle == Oracle::StateSpace),
    },
    CodedCheck {
        name: "exports",
        about: "An export that crashes, is malformed, alters the model, or gives another answer when it is read back.",
        models: "exported",
        weight: 1.5,
        supply: |probe| {
            reruns(probe, &[Model, Jani, Property, Uppaal, Hytech, Property, Tikz, Model, Dot, Property, Syntax])
        },
    },
    CodedCheck {
        name: "program-exports",
        about: "An export of a program in the whole language that crashes, or gives another answer.",
        models: "paper",
        weight: 2.0,
        supply: program_exports,
    },
    CodedCheck {
        name: "printing",
        about: "A longer log, statistics or a further file crashing an analysis or changing its answer.",
        models: "tiny",
        weight: 2.0,
        supply: |probe| reruns(probe, &[&[Total, Total, Total, High][..], &Treatment::PRINTING].concat()),
    },
];

fn program_exports(probe: &mut Probe<'_>) -> Result<Probed, Halt> {
    let wanted = [Model, Jani, Uppaal, States, Property, Model, Hytech, Tikz, Dot, Total];
    let offer = Offer::probe(probe, |analysis| analysis.engine == Engine::Valid)?;
    Ok(match offer.and_then(|offer| offer.among(&wanted)) {
        Ok(treatments) => Programs::probe(probe)?.map(|programs| boxed(ProgramExports { programs, treatments })),
        Err(lack) => Err(lack),
    })
}

fn boxed(supply: impl Supply + 'static) -> Box<dyn Supply> {
    Box::new(supply)
}

fn judged_by(probe: &mut Probe<'_>, wanted: fn(Oracle) -> bool) -> Result<Probed, Halt> {
    Ok(Offer::probe(probe, |analysis| wanted(analysis.oracle))?.map(|offer| boxed(Meant { offer, often_bare: true })))
}

fn reruns(probe: &mut Probe<'_>, treatments: &[Treatment]) -> Result<Probed, Halt> {
    // These have such options of their own.
    let offer = Offer::probe(probe, |analysis| {
        !matches!(analysis.oracle, Oracle::Strategy | Oracle::Controller | Oracle::StateSpace)
    })?;
    Ok(offer.and_then(|offer| Reruns::new(offer, treatments)).map(boxed))
}
