//! One answer against the referee.

mod audit;

use std::collections::BTreeSet;

use super::{Doubt, Fault, valuations};
use crate::constraint::{Convex, Point, Union};
use crate::query::{Answer, Options, Question, Soundness};
use crate::referee::{Effort, Game, Referee, Truth};

const MOST_SUSPECTS: usize = 8;

pub fn game(options: &Options) -> Game {
    if options.with_defaults("Win").has("-PTG-no-forced-uncontrollables") { Game::Classical } else { Game::Forced }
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

/// Picks out the valuations about which an answer claims something, each once.
struct Sieve<'a> {
    question: &'a Question,
    answer: &'a Answer,
    scope: Convex,
    /// The valuations that have an initial state.
    valid: Convex,
    /// Values for the parameters that a point lacks.
    filler: Point,
    seen: BTreeSet<Point>,
}

impl<'a> Sieve<'a> {
    fn new(question: &'a Question, answer: &'a Answer) -> Result<Self, Doubt> {
        Referee::understands(&question.property).map_err(Doubt::Declined)?;
        if answer.soundness == Soundness::Invalid {
            return Err(Doubt::NoClaim);
        }
        let model = &question.model;
        let valid = model.start().project(|name| model.parameters.contains(name));
        let filler = valid.simple_point().unwrap_or_default();
        Ok(Self { question, answer, scope: valuations::scope(model), valid, filler, seen: BTreeSet::new() })
    }

    /// A valuation that the answer includes though it has no initial state.
    fn invalid_claim(&self) -> Result<Option<Point>, Doubt> {
        Ok(self.answer.set.within(&self.scope).minus(&self.valid.clone().into())?.simple_point())
    }

    /// The point with a value for every parameter, if it passes.
    fn pass(&mut self, point: &Point) -> Option<Point> {
        let value = |name| point.get(name).cloned().unwrap_or_else(|| self.filler.value(name));
        let point: Point = self.question.model.parameters.iter().map(|name| (name.clone(), value(name))).collect();
        let promised = point.is_integral() || !integers_only(&self.question.options);
        let claimed = promised && self.scope.contains(&point) && self.answer.claim(&point).is_some();
        (claimed && self.seen.insert(point.clone())).then_some(point)
    }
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
        let mut sieve = Sieve::new(self.question, self.answer)?;
        let (scope, valid) = (&sieve.scope, sieve.valid.clone());
        self.suspects.extend(sieve.invalid_claim()?);
        if let Some(excuse) = self.excuse {
            let changed = self.answer.set.within(scope).symmetric_difference(&excuse.set.within(scope))?;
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

        let mut found = Vec::<(Fault, Point)>::new();
        let (mut judged, mut doubt, mut open_border) = (valid.is_empty(), Doubt::NoClaim, false);
        for (point, priority) in suspects.chain(borders.flatten()).chain(landmarks.flatten()) {
            let Some(point) = sieve.pass(&point) else { continue };
            let claim = self.answer.claim(&point);
            let truth = match priority {
                _ if !valid.contains(&point) => Ok(Truth::NoInitialState),
                Priority::Suspect => referee.settle(property, game(options), &point),
                Priority::Landmark if !referee.can_spare(property, &point) => continue,
                _ => referee.truth(property, game(options), &point),
            };
            open_border |= truth.is_err() && !matches!(priority, Priority::Landmark);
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
        // The search can do with a few valuations. A user who is told that an answer holds relies on its boundaries.
        let enough = judged && !(thorough && open_border);
        if enough || !found.is_empty() { Ok(found) } else { Err(doubt) }
    }
}

#[derive(Clone, Copy)]
enum Priority {
    Suspect,
    Border,
    Landmark,
}
