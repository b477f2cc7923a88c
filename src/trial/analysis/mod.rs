//! Every analysis with every option, and all that it prints.
//!
//! `analyses`, `settings` and `treatment` describe IMITATOR as data, and `supply` derives the pairs from them.
//! Each oracle is a `study::Kind` in a file of its own.

mod analyses;
mod avoid;
mod cartography;
mod checks;
mod controller;
mod declared;
mod difference;
mod examples;
mod given;
mod inverse;
mod non_zeno;
mod novel;
mod offer;
mod optimum;
mod oracle;
mod order;

mod outline;
mod pattern;
mod plain;
mod preservation;
mod program_runs;
mod replay;
mod rerun;
mod settings;
#[cfg(test)]
mod stand_in;
mod state_space;
mod strategy;
mod study;
mod supply;

#[cfg(test)]
pub(super) mod testing;
mod traces;
mod treatment;

pub(crate) use analyses::keywords_of;
pub(super) use checks::CHECKS;
pub(crate) use checks::DECLARED;
pub(crate) use declared::{declared_form, reads_property, supply_for};
pub(crate) use difference::{Difference, differences};
pub(crate) use given::*;
pub(crate) use novel::Undeclared;
pub(crate) use offer::idle_options;
pub(crate) use settings::is_promised;

use self::study::Study;
use super::{AnyTrial, Stored};
use crate::query::help;
use crate::subject::Job;
use crate::text::Diagnostic;

/// `None` for a kind of trial that is not this module's.
pub(super) fn open(stored: &Stored, job: &Job) -> Option<Result<AnyTrial, Diagnostic>> {
    let kinds = [
        Study::<plain::Plain>::open,
        Study::<pattern::Pattern>::open,
        Study::<non_zeno::NonZeno>::open,
        Study::<optimum::Optimum>::open,
        Study::<inverse::InverseMethod>::open,
        Study::<preservation::Preservation>::open,
        Study::<cartography::Cartography>::open,
        Study::<examples::Examples>::open,
        Study::<strategy::Strategy>::open,
        Study::<state_space::StateSpace>::open,
        Study::<avoid::Avoid>::open,
        Study::<controller::Controller>::open,
        Study::<declared::Declared>::open,
        rerun::Rerun::open,
        program_runs::ProgramRuns::open,
        novel::open,
    ];
    kinds.into_iter().find_map(|open| open(stored, job))
}
