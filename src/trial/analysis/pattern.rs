//! The observer patterns, against the referee on the model beside an observer of our own.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::oracle::{answer_of, at, judge_as, observed};
use super::study::{Kind, Study};
use crate::constraint::{Atom, Comparison, Linear, Name};
use crate::generate::Dice;
use crate::model::{Edge, Formula, Location, Model, Unary, Update};
use crate::profile::Engine;
use crate::query::Question;
use crate::subject::Halt;
use crate::triage::Family;
use crate::trial::{Binary, Ruling};

const MOST_ACTIONS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Shape {
    Precedence,
    TimedPrecedence,
    Response,
    Deadline,
    Sequence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Scope {
    FirstTime,
    EveryTime,
    /// Every time, and the two actions take turns.
    Alternating,
}

/// `$a` is the action that must come first, `$b` the second, `$d` the deadline, and `$list` all the actions.
const FORMS: [(Shape, Scope, &str); 12] = [
    (Shape::Precedence, Scope::FirstTime, "if $b then $a has happened before"),
    (Shape::Precedence, Scope::EveryTime, "everytime $b then $a has happened before"),
    (Shape::Precedence, Scope::Alternating, "everytime $b then $a has happened once before"),
    (Shape::TimedPrecedence, Scope::FirstTime, "if $b then $a has happened within $d before"),
    (Shape::TimedPrecedence, Scope::EveryTime, "everytime $b then $a has happened within $d before"),
    (Shape::TimedPrecedence, Scope::Alternating, "everytime $b then $a has happened once within $d before"),
    (Shape::Response, Scope::Alternating, "everytime $a then eventually $b within $d once before next"),
    (Shape::Response, Scope::FirstTime, "if $a then eventually $b within $d"),
    (Shape::Response, Scope::EveryTime, "everytime $a then eventually $b within $d"),
    (Shape::Deadline, Scope::FirstTime, "$a within $d"),
    (Shape::Sequence, Scope::FirstTime, "sequence $list"),
    (Shape::Sequence, Scope::EveryTime, "always sequence $list"),
];

/// Its deadline is the end of the question's interval, where the shrinker finds it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pattern {
    shape: Shape,
    scope: Scope,
    actions: Vec<Name>,
}

fn deadline(question: &Question) -> Option<&Linear> {
    question.property.window.as_ref()?.to.as_ref()
}

impl Pattern {
    /// Also gives a lone automaton few actions, so that they recur.
    pub fn draw(question: &mut Question, dice: &mut Dice) -> Option<Self> {
        let mut names: Vec<Name> = question.model.edges().filter_map(|edge| edge.action.clone()).collect();
        names.sort();
        names.dedup();
        if question.model.automata.len() == 1 && names.len() > 3 {
            let model = Arc::make_mut(&mut question.model);
            model.edges_mut().for_each(|edge| edge.action = dice.pick(&names[..3]).cloned());
            model.declare_used_actions();
            names = model.automata.iter().flat_map(|automaton| automaton.actions.clone()).collect();
        }
        let &(shape, scope, _) = dice.pick(&FORMS)?;
        let count = match shape {
            Shape::Deadline => 1,
            Shape::Sequence => 2 + dice.below(2),
            _ => 2,
        };
        let take = |_| (!names.is_empty()).then(|| names.swap_remove(dice.below(names.len())));
        Some(Self { shape, scope, actions: (0..count).filter_map(take).collect() })
    }

    /// From what stands inside `pattern(…)`, with the text of its deadline.
    pub fn read(text: &str) -> Option<(Self, String)> {
        let text = text.replace("sequence(", "sequence (");
        let words: Vec<&str> = text.split_whitespace().collect();
        FORMS.iter().find_map(|&(shape, scope, form)| {
            let form: Vec<&str> = form.split(' ').collect();
            // A deadline or a list takes all the words that the form leaves over.
            let (mut spare, mut rest) = (words.len().checked_sub(form.len())?, words.as_slice());
            let (mut named, mut deadline) = (Vec::new(), String::from("0"));
            for slot in form {
                let width = 1 + if matches!(slot, "$d" | "$list") { std::mem::take(&mut spare) } else { 0 };
                let (taken, later) = rest.split_at_checked(width)?;
                let taken = taken.join(" ");
                rest = later;
                match slot {
                    "$d" => deadline = taken,
                    "$a" | "$b" => named.push((slot, taken)),
                    "$list" => named.extend(taken.split([',', '(', ')']).map(|name| (slot, name.trim().into()))),
                    keyword if keyword == taken => {}
                    _ => return None,
                }
            }
            named.sort_by_key(|(slot, _)| *slot);
            let actions = named.into_iter().filter(|(_, name)| !name.is_empty()).map(|(_, name)| name.into()).collect();
            rest.is_empty().then_some((Self { shape, scope, actions }, deadline))
        })
    }

    fn form(&self) -> Option<&'static str> {
        FORMS.iter().find(|(shape, scope, _)| (*shape, *scope) == (self.shape, self.scope)).map(|form| form.2)
    }

    /// The locations of an automaton that reaches `violated` just where the pattern is broken. The first is initial.
    fn observer(&self, clock: &Name, deadline: &Linear) -> Vec<Location> {
        let edge = |action: Option<usize>, target: &str| Edge {
            guard: Vec::new().into(),
            action: action.and_then(|position| self.actions.get(position).cloned()),
            updates: Vec::new(),
            target: target.into(),
        };
        let on = |action: usize, target: &str| edge(Some(action), target);
        let timing = |target: &str| Edge { updates: vec![Update::reset(clock)], ..on(0, target) };
        let when =
            |comparison, edge| Edge { guard: vec![Atom::new(clock, comparison, deadline.clone())].into(), ..edge };
        let overdue = when(Comparison::Greater, edge(None, "violated"));
        let location = |name: &str, edges: Vec<Edge>| Location { edges, ..Location::new(name.into()) };
        let met = if self.scope == Scope::FirstTime { "met" } else { "step0" };
        let repeated = |stay| if self.scope == Scope::Alternating { "violated" } else { stay };
        let idle = |on_second: &str| location("step0", vec![timing("step1"), on(1, on_second)]);
        let mut locations = match self.shape {
            Shape::Precedence => vec![idle("violated"), location("step1", vec![on(0, repeated("step1")), on(1, met)])],
            Shape::TimedPrecedence => {
                let (in_time, late) =
                    (when(Comparison::AtMost, on(1, met)), when(Comparison::Greater, on(1, "violated")));
                vec![idle("violated"), location("step1", vec![timing(repeated("step1")), in_time, late])]
            }
            Shape::Response => {
                vec![idle(repeated("step0")), location("step1", vec![on(0, repeated("step1")), on(1, met), overdue])]
            }
            Shape::Deadline => vec![location("step0", vec![on(0, met), overdue])],
            Shape::Sequence => {
                let count = self.actions.len();
                let step = |due: usize| {
                    let next = if due + 1 == count { met.into() } else { format!("step{}", due + 1) };
                    let edges = (0..count).map(|action| on(action, if action == due { &next } else { "violated" }));
                    location(&format!("step{due}"), edges.collect())
                };
                (0..count).map(step).collect()
            }
        };
        locations.extend([location("met", Vec::new()), location("violated", Vec::new())]);
        locations
    }

    /// The plain question that means the same.
    fn as_safety(&self, question: &Question) -> Question {
        let model: &Model = &question.model;
        let (name, clock) = (model.fresh_name("observer"), model.fresh_name("watch"));
        let locations = self.observer(&clock, deadline(question).unwrap_or(&Linear::default()));
        let mut property: crate::model::Property = Formula::Unary(Unary::AgNot, at(&name, &"violated".into())).into();
        property.mode = question.property.mode;
        Question { model: observed(model, &name, &clock, locations), property, options: question.options.clone() }
    }
}

impl Kind for Pattern {
    const STORED_AS: &'static str = "pattern";

    fn formula(&self, question: &Question) -> Option<String> {
        let name = |position: usize| self.actions.get(position).map(Name::to_string).unwrap_or_default();
        let word = |word: &str| match word {
            "$a" => name(0),
            "$b" => name(1),
            "$d" => deadline(question).map(Linear::to_string).unwrap_or_default(),
            "$list" => (0..self.actions.len()).map(name).collect::<Vec<_>>().join(", "),
            keyword => keyword.into(),
        };
        Some(format!("pattern({})", self.form()?.split(' ').map(word).collect::<Vec<_>>().join(" ")))
    }

    fn subject(&self, _: &Question) -> (&'static str, Family) {
        ("An observer pattern", Family::Reachability)
    }

    fn engine(&self, _: &Question) -> Engine {
        Engine::Reach
    }

    fn fits(&self, question: &Question) -> bool {
        let (model, actions) = (&question.model, &self.actions);
        let counted = match self.shape {
            Shape::Deadline => actions.len() == 1,
            Shape::Sequence => (1..=MOST_ACTIONS).contains(&actions.len()),
            _ => actions.len() == 2,
        };
        let usable = |(position, action): (usize, &Name)| {
            !actions[..position].contains(action) && model.edges().any(|edge| edge.action.as_ref() == Some(action))
        };
        let nameable = |deadline: &Linear| deadline.names().all(|name| model.nameable_parameters().contains(name));
        counted
            && self.form().is_some()
            && actions.iter().enumerate().all(usable)
            && deadline(question).is_some_and(nameable)
    }

    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let (output, safety) = (study.run(binary)?, study.kind.as_safety(&study.question));
        if let crate::query::Outcome::Crashed(_) = output.outcome
            && let Some(ruling) = super::oracle::beneath(&crate::check::Case::refereed(safety.clone()), binary)?
        {
            return Ok(ruling);
        }
        judge_as(&safety, answer_of!(&output.outcome), "no run breaks the pattern", binary)
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{holds_at, question};
    use super::*;

    /// `a` at time 1, `a` again at time 2, and `b` at time 2 + p.
    const TWICE_THEN_B: &str = "loc l0: invariant x <= 1 when x = 1 sync a goto l1;
        loc l1: invariant x <= 2 when x = 2 sync a do {x := 0} goto l2;
        loc l2: invariant x <= p when x = p sync b goto l3;
        loc l3: invariant True";

    fn holds(text: &str, p: i64) -> bool {
        let (pattern, deadline) = Pattern::read(text).unwrap();
        let question = question(TWICE_THEN_B, &format!("EF_[0, {deadline}](True)"));
        assert_eq!(pattern.formula(&question).unwrap(), format!("pattern({text})"));
        holds_at(&pattern.as_safety(&question), p)
    }

    #[test]
    fn a_sequence_may_stand_in_brackets() {
        for text in ["always sequence (b, a)", "always sequence(b, a)"] {
            assert_eq!(Pattern::read(text).unwrap().0.actions, ["b", "a"].map(Name::from), "{text}");
        }
    }

    #[test]
    fn each_observer_means_what_its_words_say() {
        for (text, p, truth) in [
            ("if b then a has happened before", 0, true),
            ("if a then b has happened before", 0, false),
            ("everytime b then a has happened before", 0, true),
            ("everytime b then a has happened once before", 0, false),
            ("if b then a has happened within 3 before", 3, true),
            ("everytime b then a has happened within 3 before", 4, false),
            ("everytime b then a has happened once within 3 before", 0, false),
            ("if a then eventually b within 3", 2, true),
            ("everytime a then eventually b within 3", 3, false),
            ("everytime a then eventually b within 9 once before next", 0, false),
            ("b within p + 2", 1, true),
            ("b within p + 1", 1, false),
            ("sequence a", 0, true),
            ("always sequence a, b", 0, false),
        ] {
            assert_eq!(holds(text, p), truth, "{text}");
        }
    }
}
