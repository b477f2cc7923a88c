//! Other automata, written out or made from a template. Each takes one step together with the chain.

use super::chain::{at, edge};
use super::{Access, Generator, Visible};
use crate::constraint::Comparison::{AtLeast, AtMost};
use crate::language::{
    Automaton, Bindings, Construct, Edge, Family, Head, Instance, Kind, Location, Operator, Quantifier, Site,
    Statement, Store, Term, Type, Word,
};

pub const IDLE: &str = "idle0";
pub const DONE: &str = "done0";

/// An automaton, or a family of them, that has reached [`DONE`] by the end of the chain.
#[derive(Clone)]
pub struct Finish {
    pub word: Word,
    /// The first and last index of a family.
    pub range: Option<(i64, i64)>,
    /// Whether it stands before the chain's automaton, so that its updates run first.
    pub leads: bool,
}

/// What the automata of one meeting do.
struct Plan {
    guard: Vec<Term>,
    updates: Vec<Statement>,
    /// For each automaton, the chain's own updates and the values after the step.
    steps: Vec<(Vec<Statement>, Store)>,
}

impl Generator<'_> {
    pub(super) fn network(&mut self) {
        let ranged = [Construct::ForallInstance, Construct::ForallInit, Construct::Family]
            .iter()
            .all(|it| self.repertoire.has(*it));
        match self.dice.below(3) {
            _ if !self.repertoire.has(Construct::Sync) => self.step(),
            0 if ranged && !self.has_old_init() => self.family(),
            0 | 1 if self.repertoire.has(Construct::Template) => self.instances(),
            _ => self.partner(),
        }
    }

    /// A guard and updates that are right for each binding of the arguments in turn.
    fn plan(&mut self, arguments: &[Visible], instances: &[Bindings], leads: bool) -> Plan {
        let plan = self.attempt(|it| {
            let (condition, updates) = it.at(Site::Update, true, |it| {
                it.visible.extend_from_slice(arguments);
                (it.at(Site::Guard, false, |it| it.term(&Type::Bool, 2)), it.block(2))
            });
            let (mut steps, mut truths, mut store) = (Vec::new(), Vec::new(), it.store.clone());
            let mut stores = it.history.clone();
            for bindings in instances {
                let (mut condition, mut theirs) = (condition.clone(), updates.clone());
                bindings.term(&mut condition);
                bindings.block(&mut theirs);
                it.checked(Site::Guard, |checker| checker.conjunct(&condition))?;
                stores.iter().try_for_each(|earlier| it.run(earlier, |machine| machine.truth(&condition)).map(drop))?;
                truths.push(it.run(&store, |machine| machine.truth(&condition))?.0);
                stores.push(store.clone());
                let own = if it.wants(Construct::SharedUpdates, 2) {
                    it.at(Site::Update, true, |it| it.block(0))
                } else {
                    Vec::new()
                };
                store = it.after(&store, &if leads { [&theirs[..], &own] } else { [&own[..], &theirs] })?;
                steps.push((own, store.clone()));
            }
            let guard = match (truths.contains(&true), truths.contains(&false)) {
                (true, false) => vec![condition],
                (false, true) => vec![condition.under(Head::Not)],
                _ => Vec::new(),
            };
            Some(Plan { guard, updates, steps })
        });
        let idle = || instances.iter().map(|_| (Vec::new(), self.store.clone())).collect();
        plan.unwrap_or_else(|| Plan { guard: Vec::new(), updates: Vec::new(), steps: idle() })
    }

    /// The automaton of a plan, after taking the chain through its steps.
    fn meet(&mut self, word: Word, plan: Plan, action: Term, actions: Vec<Term>) -> Automaton {
        for (action, (own, store)) in actions.into_iter().zip(plan.steps) {
            self.extend(Some(action), own, store);
        }
        let step = Edge { action: Some(action.clone()), updates: plan.updates, ..edge(plan.guard, &DONE.into()) };
        let locations = vec![Location { edges: vec![step], ..Location::new(IDLE.into()) }, Location::new(DONE.into())];
        Automaton { word, arguments: None, actions: vec![action], locations }
    }

    /// Sets a clock to a value on the automaton's step, and gives it a rate from then on.
    fn time(&mut self, automaton: &mut Automaton, clock: &Term, value: Term) {
        let rate = if self.wants(Construct::ComputedFlow, 3) { Some(Some(value.clone())) } else { self.rate() };
        if let [idle, done] = automaton.locations.as_mut_slice() {
            let update = Statement::Assign { place: clock.clone(), value };
            idle.edges.iter_mut().for_each(|edge| edge.updates.insert(0, update.clone()));
            done.flows.extend(rate.map(|rate| (clock.clone(), rate)));
        }
    }

    fn partner(&mut self) {
        let (word, action, leads) = (self.fresh("a"), Term::from(&self.fresh("go")), self.dice.coin());
        let plan = self.plan(&[], &[Bindings::default()], leads);
        self.main.actions.push(action.clone());
        let mut automaton = self.meet(word.clone(), plan, action.clone(), vec![action]);
        if self.dice.one_in(3) {
            // The partner declares this action and never offers it, so the shortcut is closed.
            let blocked = Term::from(&self.fresh("go"));
            self.main.actions.push(blocked.clone());
            automaton.actions.push(blocked.clone());
            self.end().edges.push(Edge { action: Some(blocked), ..edge(Vec::new(), &super::chain::GOAL.into()) });
        }
        self.program.automata.push(automaton);
        self.program.initial.push(at((&word).into(), &IDLE.into()));
        self.others.push(Finish { word, range: None, leads });
    }

    /// Two instances, whose arguments are literals, variables, an action, and at times a clock and a parameter.
    fn instances(&mut self) {
        let (template, action, clock, number) = (self.fresh("m"), self.fresh("t"), self.fresh("t"), self.fresh("t"));
        let actions: Vec<Term> = (0..2).map(|_| Term::from(&self.fresh("go"))).collect();
        let numbers: Vec<Term> = (0..2).map(|_| self.small(0, 3)).collect();
        let mut table =
            vec![(action.clone(), Kind::Action, actions.clone()), (number.clone(), Kind::Discrete(Type::Int), numbers)];
        let mut visible = vec![Visible { name: number.name.clone(), kind: Type::Int, access: Access::Read }];
        for _ in 0..self.dice.below(4) {
            let (word, kind) =
                (self.fresh("t"), self.pick(&[Type::Int, Type::Rational, Type::Bool]).unwrap_or(Type::Int));
            let variable = self.name(|it| it.kind == kind && it.access == Access::Write).filter(|_| self.dice.coin());
            let access = if variable.is_some() { Access::Write } else { Access::Read };
            let actual = |_| variable.as_ref().map_or_else(|| self.argument(&kind), |it| Term::name(&it.name));
            table.push((word.clone(), Kind::Discrete(kind.clone()), (0..2).map(actual).collect()));
            visible.push(Visible { name: word.name, kind, access });
        }
        let timed = self.repertoire.has(Construct::Sequence) && self.dice.coin();
        if timed {
            let clocks: Vec<Term> = (0..2)
                .map(|_| {
                    let word = self.fresh("x");
                    self.continuous(&word, Kind::Clock)
                })
                .collect();
            table.push((clock.clone(), Kind::Clock, clocks));
        }
        let shift = self.dice.below(table.len());
        table.rotate_left(shift);
        let actual = |at: usize| table.iter().map(move |(word, _, values)| (word.name.clone(), values[at].clone()));
        let plan = self.plan(&visible, &[0, 1].map(|at| Bindings(actual(at).collect())), false);
        self.main.actions.extend(actions.clone());
        let mut automaton = self.meet(template.clone(), plan, (&action).into(), actions);
        if let Some((.., clocks)) = table.iter().find(|(_, kind, _)| *kind == Kind::Clock) {
            self.time(&mut automaton, &(&clock).into(), (&number).into());
            let measure = self.measure(clocks);
            self.bounds.push(measure);
        }
        automaton.arguments = Some(table.iter().map(|(word, kind, _)| (word.clone(), kind.clone())).collect());
        self.program.automata.push(automaton);
        for position in 0..2 {
            let (word, arguments) = (self.fresh("w"), actual(position).map(|(_, value)| value).collect());
            self.program.instances.push(Instance {
                range: None,
                word: word.clone(),
                template: template.clone(),
                arguments,
            });
            self.program.initial.push(at((&word).into(), &IDLE.into()));
            self.others.push(Finish { word, range: None, leads: false });
        }
    }

    /// A literal that the grammar takes as a template's argument.
    fn argument(&mut self, kind: &Type) -> Term {
        let literal = self.literal(kind, 0);
        if literal.is_numeral() || *kind == Type::Bool { literal } else { self.small(-3, 3) }
    }

    pub(super) fn over(
        &mut self,
        quantifier: Quantifier,
        (first, last): (i64, i64),
        body: impl FnOnce(Term) -> Term,
    ) -> Term {
        let index = self.fresh("i");
        let parts = vec![self.disguised(first), self.disguised(last), body((&index).into())];
        Term::new(Head::Quantified(quantifier, index.name), parts)
    }

    fn syntactic_array(&mut self, stem: &str, kind: Kind, length: i64) -> Term {
        let (word, length) = (self.fresh(stem), self.disguised(length));
        self.program.families.push(Family { word: word.clone(), kind, length });
        (&word).into()
    }

    /// Instances of a `forall`, which use syntactic arrays at their index.
    fn family(&mut self) {
        let first = self.dice.between(0, 1);
        let range = (first, first + self.dice.between(0, 2));
        let (template, word, own, index) = (self.fresh("m"), self.fresh("w"), self.fresh("t"), self.fresh("i"));
        let mut arguments = vec![(own.clone(), Term::from(&index))];
        if self.wants(Construct::ForallArguments, 2) {
            arguments.insert(self.dice.below(2), (self.fresh("t"), self.small(-3, 5)));
        }
        let visible: Vec<_> = arguments
            .iter()
            .map(|(word, _)| Visible { name: word.name.clone(), kind: Type::Int, access: Access::Read })
            .collect();
        let bound = |at| {
            arguments
                .iter()
                .map(|(word, value)| {
                    (word.name.clone(), if value.is_numeral() { value.clone() } else { Term::integer(at) })
                })
                .collect()
        };
        let plan = self.plan(&visible, &(range.0..=range.1).map(|at| Bindings(bound(at))).collect::<Vec<_>>(), false);
        let go = self.syntactic_array("go", Kind::Action, range.1 + 1);
        let actions: Vec<Term> = (range.0..=range.1).map(|at| go.clone().index(self.disguised(at))).collect();
        let declared = if self.repertoire.has(Construct::ForallAction) && !self.dice.one_in(4) {
            vec![self.over(Quantifier::Forall, range, |at| go.clone().index(at))]
        } else {
            actions.clone()
        };
        self.main.actions.extend(declared);
        let mut automaton = self.meet(template.clone(), plan, go.index((&own).into()), actions);
        if !self.dice.one_in(3) {
            self.family_clocks(&mut automaton, range, &(&own).into());
        }
        automaton.arguments =
            Some(arguments.iter().map(|(word, _)| (word.clone(), Kind::Discrete(Type::Int))).collect());
        self.program.automata.push(automaton);
        let bounds = Some((index.name, self.disguised(range.0), self.disguised(range.1)));
        let arguments = arguments.into_iter().map(|(_, value)| value).collect();
        self.program.instances.push(Instance { range: bounds, word: word.clone(), template, arguments });
        let start = self.over(Quantifier::Forall, range, |index| at(Term::from(&word).index(index), &IDLE.into()));
        self.program.initial.push(start);
        self.others.push(Finish { word, range: Some(range), leads: false });
    }

    fn family_clocks(&mut self, automaton: &mut Automaton, range: (i64, i64), own: &Term) {
        let clocks = self.syntactic_array("y", Kind::Clock, range.1 + 1);
        let offset = self.small(0, 1);
        let start = self.over(Quantifier::Forall, range, |at| {
            clocks.clone().index(at.clone()).join(Operator::EQUAL, at.join(Operator::Add, offset))
        });
        self.program.initial.push(start);
        let clock = clocks.clone().index(own.clone());
        if self.dice.coin() {
            self.time(automaton, &clock, own.clone());
        }
        if self.dice.one_in(3) {
            let parameters = self.syntactic_array("q", Kind::Parameter, range.1 + 1);
            let start = self.over(Quantifier::Forall, range, |at| {
                parameters.clone().index(at).join(Operator::Compare(AtLeast), Term::integer(0))
            });
            self.program.initial.push(start);
            let bound = clock.join(Operator::Compare(AtMost), parameters.index(own.clone()));
            automaton
                .locations
                .iter_mut()
                .flat_map(|location| &mut location.edges)
                .for_each(|edge| edge.guard.push(bound.clone()));
        } else {
            let ends = [range.0, range.1].map(|at| clocks.clone().index(self.disguised(at)));
            let measure = self.measure(&ends);
            self.bounds.push(measure);
        }
    }
}
