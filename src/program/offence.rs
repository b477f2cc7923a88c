//! The one way in which an invalid program breaks the manual's rules.

use super::Written;
use crate::language::{Mistake, Rule, Term, Uses, expand};
use crate::model::{Expr, Formula, Meaning, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Offence {
    pub rule: Rule,
    /// It lies in a part on which nothing depends.
    pub idle: bool,
}

impl Offence {
    /// Words that can follow "with". They are hashed into identities, so they never change.
    pub fn words(self) -> &'static str {
        if self.idle { crate::profile::IDLE_MISTAKE } else { self.rule.words() }
    }
}

/// Whether an analysis has to visit every state, since none is a goal.
fn has_no_goal(meaning: &Meaning) -> bool {
    match meaning.property.as_ref().map(|property| (&property.formula, &property.window)) {
        Some((Formula::Unary(Unary::Ef | Unary::AgNot, goal), None)) => {
            *goal == Expr::FALSE || *goal == Expr::Accepting && meaning.model.locations().all(|it| !it.accepting)
        }
        _ => false,
    }
}

impl Written {
    /// `None` for a valid program, and for one that IMITATOR may rightly accept.
    pub fn offence(&self) -> Option<(Offence, &Mistake)> {
        let mistake = self.valid().err()?;
        let rule = mistake.rule.filter(|rule| !rule.needs_a_run() || self.meaning.as_ref().is_ok_and(has_no_goal))?;
        let may_be_int = |term: &mut Term| term.span.contains(mistake.span) && term.has_untyped_quotient();
        if rule == Rule::Type && self.program.clone().terms_mut().into_iter().any(may_be_int) {
            return None;
        }
        let idle = expand(&self.program).is_ok_and(|program| {
            let uses = Uses::of(&program);
            uses.without_idle_part(mistake.span).is_some() || rule == Rule::SideEffect && uses.has_idle_effect()
        });
        // What is never needed need not run.
        (!idle || !rule.needs_a_run()).then_some((Offence { rule, idle }, mistake))
    }
}
