//! How a trial is drawn, and the drawing.

use std::sync::Arc;

use super::schedule::Turn;
use crate::generate::{Luck, Slots, Specification, generate_by};
use crate::model::Model;
use crate::trial::{AnyTrial, Draw};

#[derive(Clone)]
pub struct Recipe {
    pub luck: Luck,
    /// The program into which it puts a mistake.
    pub kept: Option<AnyTrial>,
}

impl Recipe {
    pub fn is_variation(&self) -> bool {
        self.luck.twists() > 0
    }

    /// A trial that shares its model with no other.
    pub fn draw(&self, turn: &Turn<'_>, specification: &Specification) -> Option<AnyTrial> {
        let Some(supply) = turn.supply else { return Drawn::new(specification, &self.luck).case(turn, &self.luck) };
        let draw = Draw { luck: self.luck.clone(), specification };
        self.kept.as_ref().and_then(|kept| supply.vary(kept, &draw)).or_else(|| supply.draw(&draw))
    }
}

/// What the checks of the catalogue make their cases from.
pub struct Drawn {
    pub model: Arc<Model>,
    slots: Slots,
}

impl Drawn {
    pub fn new(specification: &Specification, luck: &Luck) -> Self {
        let model = generate_by(specification, luck);
        Self { slots: Slots::draw_by(&model, specification, luck), model: Arc::new(model) }
    }

    pub fn case(&self, turn: &Turn<'_>, luck: &Luck) -> Option<AnyTrial> {
        Some(Arc::new(turn.check.case_by(&self.model, &self.slots, luck)?))
    }
}
