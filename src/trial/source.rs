//! Where the trials of a check come from: a template of the catalogue, or a supply.

use std::cell::OnceCell;
use std::sync::Arc;

use super::case::shared::SharedReferee;
use super::{AnyTrial, Binary, Draw, Probe, Ruling, Supply, coded_checks};
use crate::check::Check;
use crate::generate::{Luck, Slots, Specification, generate_by};
use crate::model::Model;
use crate::subject::Halt;

pub(crate) struct Source {
    pub check: Check,
    pub supply: Option<Box<dyn Supply>>,
}

impl Source {
    /// The inner error says what the binary lacks for the check.
    pub fn probe(check: &Check, probe: &mut Probe<'_>) -> Result<Result<Self, String>, Halt> {
        let supply = match coded_checks().find(|coded| coded.name == check.name.0) {
            _ if !check.sides.is_empty() => super::analysis::supply_for(check, probe).transpose()?.transpose(),
            Some(coded) => (coded.supply)(probe)?.map(Some),
            None => Err("it has no sides".into()),
        };
        Ok(supply.map(|supply| Self { check: check.clone(), supply }))
    }

    /// Checks with the same stream share their models. One that has a supply shares with none.
    pub fn stream(&self) -> (&str, bool) {
        if self.supply.is_some() { (&self.check.name.0, true) } else { (&self.check.models, false) }
    }

    pub fn varies(&self, trial: &AnyTrial) -> bool {
        self.supply.as_ref().is_some_and(|supply| supply.varies(trial))
    }
}

/// What the checks of the catalogue make their cases from.
struct Drawn {
    model: Arc<Model>,
    slots: Slots,
}

impl Drawn {
    fn new(specification: &Specification, luck: &Luck) -> Self {
        let model = generate_by(specification, luck);
        Self { slots: Slots::draw_by(&model, specification, luck), model: Arc::new(model) }
    }
}

/// The draws of one stream at one index. They share their model, and what the referee has found out about it.
pub(crate) struct Round<'r> {
    specification: &'r Specification,
    drawn: &'r OnceCell<Drawn>,
    referee: Option<SharedReferee<'r>>,
}

impl Round<'_> {
    pub fn play<T>(specification: &Specification, play: impl FnOnce(&mut Round<'_>) -> T) -> T {
        play(&mut Round { specification, drawn: &OnceCell::new(), referee: None })
    }

    /// A supply varies the `kept` trial, if it can.
    pub fn draw(&self, source: &Source, luck: Luck, kept: Option<&AnyTrial>) -> Option<AnyTrial> {
        let specification = self.specification;
        let Some(supply) = &source.supply else {
            let Drawn { model, slots } = self.drawn.get_or_init(|| Drawn::new(specification, &luck));
            return Some(Arc::new(source.check.case_by(model, slots, &luck)?));
        };
        let draw = Draw { luck, specification };
        kept.and_then(|kept| supply.vary(kept, &draw)).or_else(|| supply.draw(&draw))
    }

    pub fn judge(&mut self, trial: &AnyTrial, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        match self.drawn.get().zip(trial.as_case()).filter(|(drawn, case)| drawn.model == case.model) {
            Some((drawn, case)) => {
                let referee = self.referee.get_or_insert_with(|| SharedReferee::new(&drawn.model));
                referee.test(binary, case).map(Ruling::from)
            }
            None => trial.judge(binary),
        }
    }
}
