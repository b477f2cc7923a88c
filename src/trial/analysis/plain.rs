//! A plain analysis in one mode with some options. The answer must agree with the one without them.

use serde::{Deserialize, Serialize};

use super::settings::{self, Effect};
use super::study::{Kind, Study};
use crate::check::{Case, Doubt, Relation, Side};
use crate::model::{Formula, Mode, Property, Unary};
use crate::profile::Engine;
use crate::query::{Options, Outcome, Question};
use crate::subject::Halt;
use crate::trial::{Binary, Ruling};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plain;

impl Kind for Plain {
    const STORED_AS: &'static str = "pair";

    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let question = &study.question;
        // Where the plain question diverges, a second run would only meet the limit again.
        if binary.ask(&reference(question))? == Outcome::Unfinished {
            return Ok(Ruling::Inconclusive(Doubt::Unfinished));
        }
        binary.verdict(&case(question)).map(Ruling::from)
    }
}

/// The same question, in full and with no option that should not matter.
fn reference(question: &Question) -> Question {
    Question {
        model: question.model.clone(),
        property: Property { mode: Mode::Synth, ..question.property.clone() },
        options: settings::with_effect(&question.options, Effect::Redefines),
    }
}

fn case(question: &Question) -> Case {
    let plain = reference(question);
    if plain == *question {
        return Case::refereed(plain);
    }
    let Question { model, property, options } = question;
    let owes_a_witness = property.mode == Mode::Witness
        && Engine::of(property).has_witnesses()
        && !matches!(property.formula, Formula::Unary(Unary::Ag | Unary::AgNot, _))
        && settings::with_effect(options, Effect::Truncates).is_empty();
    let side = |property: &Property, options: &Options| Side {
        property: property.clone(),
        options: options.clone(),
        rewrite: None,
    };
    Case {
        model: model.clone(),
        relation: if owes_a_witness { Relation::Witness } else { Relation::Equal },
        sides: vec![side(&plain.property, &plain.options), side(property, options)],
    }
}
