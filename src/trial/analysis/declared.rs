//! A form of property that the repository has declared. Its answer must be that of what it is said to mean.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::oracle::{NO_CLAIM, answer_of, judge_as};
use super::study::{Kind, Study};
use crate::check::{Check, SideTemplate, sample_model};
use crate::generate::{Slots, generate_by};
use crate::model::{Dialect, Property, read_property};
use crate::profile::{self, Amendment, Engine};
use crate::query::{Options, Outcome, Question};
use crate::subject::Halt;
use crate::text::Source;
use crate::triage::Family;
use crate::trial::{AnyTrial, Binary, Draw, Probe, Probed, Ruling, Supply, Trial};

/// The question of its study only carries the predicates and the window, so that they shrink like any others.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Declared {
    form: String,
    means: String,
}

fn fill(template: &str, carrier: &Property) -> String {
    let predicates = carrier.predicates();
    let slots = [("$hold", predicates.first()), ("$goal", predicates.last())];
    let window = carrier.window.as_ref().map(ToString::to_string).unwrap_or_default();
    slots.into_iter().fold(template.replace("$window", &window), |text, (slot, predicate)| {
        let predicate = predicate.map(|it| format!("({it})")).unwrap_or_default();
        text.replace(&format!("({slot})"), &predicate).replace(slot, &predicate)
    })
}

impl Declared {
    fn carrier(&self) -> &'static str {
        match (self.form.contains("$hold"), self.form.contains("$window")) {
            (false, false) => "EF($goal)",
            (false, true) => "EF_$window($goal)",
            (true, false) => "E ($hold) U ($goal)",
            (true, true) => "E ($hold) U_$window ($goal)",
        }
    }

    fn meaning(&self, question: &Question) -> Option<Property> {
        read_property(
            &Source::new("means", format!("#synth {}", fill(&self.means, &question.property))),
            &question.model,
        )
        .ok()
    }

    fn is_read_by(&self, binary: &mut dyn Binary) -> Result<bool, Halt> {
        let Ok(property) = SideTemplate::example(self.carrier()) else { return Ok(false) };
        let question = Question { model: Arc::new(sample_model()), property, options: Options::default() };
        let job = Study { question, exemplify: false, kind: self.clone() }.job(Dialect::Current);
        Ok(!matches!(binary.run(&job)?.outcome, Outcome::Refused(_)))
    }
}

impl Kind for Declared {
    const STORED_AS: &'static str = "declared-property";

    fn formula(&self, question: &Question) -> Option<String> {
        Some(fill(&self.form, &question.property))
    }

    fn reads_global_time(&self, question: &Question) -> bool {
        self.meaning(question).is_some_and(|meaning| meaning.needs_global_time())
    }

    fn subject(&self, question: &Question) -> (&'static str, Family) {
        ("A declared property", self.meaning(question).map_or(Family::Reachability, |meaning| Family::of(&meaning)))
    }

    fn engine(&self, question: &Question) -> Engine {
        Engine::of(&self.meaning(question).unwrap_or_else(|| question.property.clone()))
    }

    fn needs(&self, _question: &Question) -> Vec<String> {
        vec![self.form.clone()]
    }

    /// A witness may come from an issue, and so can include no file.
    fn fits(&self, question: &Question) -> bool {
        !self.form.contains(['#', '"']) && self.meaning(question).is_some()
    }

    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let (output, Some(meaning)) = (study.run(binary)?, study.kind.meaning(&study.question)) else {
            return Ok(NO_CLAIM);
        };
        let holds = format!("`{}` holds", fill(&study.kind.means, &study.question.property));
        judge_as(&study.asking(meaning), answer_of!(&output.outcome), &holds, binary)
    }
}

fn declared() -> impl Iterator<Item = Declared> {
    profile::active().amendments().filter_map(|amendment| match amendment {
        Amendment::NewProperty { form, means } => Some(Declared { form: form.clone(), means: means.clone() }),
        _ => None,
    })
}

/// The form that the repository has declared for the keyword of a template, if imigate cannot read that itself.
pub(crate) fn declared_form(template: &str) -> Option<String> {
    let keyword = |form: &str| form.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default().to_owned();
    let form = declared().map(|it| it.form).max_by_key(|form| (form == template, keyword(form) == keyword(template)));
    form.filter(|form| keyword(form) == keyword(template) && SideTemplate::example(template).is_err())
}

pub(crate) fn reads_property(form: &str, binary: &mut dyn Binary) -> Result<bool, Halt> {
    declared().find(|it| it.form == form).map_or(Ok(false), |it| it.is_read_by(binary))
}

/// Declared properties, and the side of a user's check that gives their options.
struct Asked(Vec<Declared>, Option<SideTemplate>);

pub(super) fn supply(probe: &mut Probe<'_>) -> Result<Probed, Halt> {
    supply_of(declared().collect(), None, probe)
}

/// `None` for a check that asks no declared property.
pub(crate) fn supply_for(check: &Check, probe: &mut Probe<'_>) -> Option<Result<Probed, Halt>> {
    let side = check.sides.first().filter(|side| side.property.iter().any(|it| declared_form(it).is_some()))?;
    Some(supply_of(declared().filter(|it| side.property.contains(&it.form)).collect(), Some(side.clone()), probe))
}

/// What the baseline reads is kept, so that losing it is found.
fn supply_of(wanted: Vec<Declared>, side: Option<SideTemplate>, probe: &mut Probe<'_>) -> Result<Probed, Halt> {
    let mut read = Vec::new();
    for one in wanted {
        if one.is_read_by(probe.head)?
            || probe.baseline.as_mut().map(|it| one.is_read_by(*it)).transpose()? == Some(true)
        {
            read.push(one);
        }
    }
    Ok(if read.is_empty() {
        Err("this binary reads no property that `.imigate/` declares".into())
    } else {
        Ok(Box::new(Asked(read, side)))
    })
}

impl Supply for Asked {
    fn draw(&self, draw: &Draw<'_>) -> Option<AnyTrial> {
        let (Self(kinds, side), dice) = (self, &mut draw.luck.dice("declared property"));
        let kind = dice.pick(kinds)?.clone();
        let options = side.as_ref().map(|side| side.draw_options(dice)).unwrap_or_default();
        let model = generate_by(draw.specification, &draw.luck);
        let carrier = Slots::draw_by(&model, draw.specification, &draw.luck).fill(kind.carrier())?;
        let property = read_property(&Source::new("property", format!("#synth {carrier}")), &model).ok()?;
        Some(Arc::new(Study::new(Question { model: Arc::new(model), property, options }, false, kind)?))
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{Scripted, WINDOW, fault, question};
    use super::*;

    #[test]
    fn a_keyword_is_held_to_what_it_is_said_to_mean() {
        let judged = |means: &str| {
            let kind = Declared { form: "Never($goal)".into(), means: means.into() };
            let study = Study::new(question(WINDOW, "EF(accepting)"), false, kind).unwrap();
            assert!(study.job(Dialect::Current).property.unwrap().contains("#synth Never(accepting)"));
            fault(&study, &mut Scripted::answering(&[("Never", "p > 2"), ("EF", "p >= 0")]))
        };
        assert_eq!((judged("AGnot($goal)"), judged("EF(not $goal)")), (None, Some(crate::check::Fault::TooLittle)));
    }
}
