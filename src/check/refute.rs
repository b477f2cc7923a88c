//! One answer against the referee.

use std::collections::BTreeSet;

use super::{Doubt, Fault, valuations};
use crate::constraint::{Point, Union};
use crate::query::{Answer, Options, Question, Soundness};
use crate::referee::{Effort, Game, Referee, Truth};

const MOST_SUSPECTS: usize = 8;

pub fn game(options: &Options) -> Game {
    if options.has("-PTG-no-forced-uncontrollables") { Game::Classical } else { Game::Forced }
}

/// `-ih` promises nothing between integer valuations.
pub fn integers_only(options: &Options) -> bool {
    options.has("-ih")
}

/// How the answer is wrong at a valuation with this truth, if it is.
fn fault(answer: &Answer, valuation: &Point, truth: Truth) -> Option<Fault> {
    let claim = answer.claim(valuation).filter(|claim| *claim != truth.holds())?;
    Some(match truth {
        Truth::NoInitialState => Fault::NoInitialState,
        Truth::Decided { old_reading, .. } if old_reading == claim => Fault::WaitsForEver,
        Truth::Decided { .. } if claim => Fault::TooMuch,
        Truth::Decided { .. } => Fault::TooLittle,
    })
}

pub struct Trial<'a> {
    pub question: &'a Question,
    pub answer: &'a Answer,
    /// Valuations that something already points to.
    pub suspects: Vec<Point>,
    /// An answer whose mistakes do not count against this one.
    pub excuse: Option<&'a Answer>,
    /// The fault at which to stop looking.
    pub wanted: Option<&'a Fault>,
}

impl Trial<'_> {
    /// A valuation for each way in which the answer is wrong.
    pub fn refutations(mut self, referee: &mut Referee<'_>) -> Result<Vec<(Fault, Point)>, Doubt> {
        let Question { model, property, options } = self.question;
        Referee::understands(property).map_err(Doubt::Declined)?;
        if self.answer.soundness == Soundness::Invalid {
            return Err(Doubt::NoClaim);
        }
        let scope = valuations::scope(model);
        let claimed = self.answer.set.within(&scope);
        let valid = model.start().project(|name| model.parameters.contains(name));
        self.suspects.extend(claimed.minus(&valid.clone().into())?.simple_point());
        if let Some(excuse) = self.excuse {
            let changed = claimed.symmetric_difference(&excuse.set.within(&scope))?;
            self.suspects.extend(
                valuations::around(&changed, false)
                    .into_iter()
                    .filter(|point| changed.contains(point))
                    .take(MOST_SUSPECTS),
            );
        }
        let thorough = referee.effort() == Effort::THOROUGH;
        let suspects = std::mem::take(&mut self.suspects).into_iter().map(|point| (point, Priority::Suspect));
        let borders = std::iter::once_with(|| {
            let inner = valuations::around(&Union::from(valid.clone()), thorough).into_iter().take(if thorough {
                usize::MAX
            } else {
                1
            });
            valuations::around(&self.answer.set, thorough)
                .into_iter()
                .chain(inner)
                .map(|point| (point, Priority::Border))
        });
        let landmarks = std::iter::once_with(|| {
            valuations::landmarks(model, property, if thorough { 400 } else { 12 })
                .into_iter()
                .map(|point| (point, Priority::Landmark))
        });

        let filler = valid.simple_point().unwrap_or_default();
        let (mut found, mut seen) = (Vec::<(Fault, Point)>::new(), BTreeSet::new());
        let (mut judged, mut doubt) = (valid.is_empty(), Doubt::NoClaim);
        for (point, priority) in suspects.chain(borders.flatten()).chain(landmarks.flatten()) {
            let point: Point = model
                .parameters
                .iter()
                .map(|name| (name.clone(), point.get(name).cloned().unwrap_or_else(|| filler.value(name))))
                .collect();
            let claim = self.answer.claim(&point);
            if claim.is_none()
                || !scope.contains(&point)
                || integers_only(options) && !point.is_integral()
                || !seen.insert(point.clone())
            {
                continue;
            }
            let truth = match priority {
                _ if !valid.contains(&point) => Ok(Truth::NoInitialState),
                Priority::Suspect => referee.settle(property, game(options), &point),
                Priority::Landmark if !referee.can_spare(property, &point) => continue,
                _ => referee.truth(property, game(options), &point),
            };
            let Ok(truth) = truth.map_err(|declined| doubt = Doubt::Declined(declined)) else { continue };
            judged |= truth != Truth::NoInitialState;
            let excused = self.excuse.is_some_and(|excuse| excuse.claim(&point) == claim);
            if let Some(fault) = fault(self.answer, &point, truth)
                .filter(|fault| !excused && found.iter().all(|(known, _)| known != fault))
            {
                let enough = self.wanted == Some(&fault);
                found.push((fault, point));
                if enough {
                    break;
                }
            }
        }
        if judged || !found.is_empty() { Ok(found) } else { Err(doubt) }
    }
}

#[derive(Clone, Copy)]
enum Priority {
    Suspect,
    Border,
    Landmark,
}
