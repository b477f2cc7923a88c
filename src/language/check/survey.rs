//! Which constructs a piece of a program uses.

use std::collections::BTreeSet;

use super::{Checker, Site};
use crate::constraint::{Comparison, Name};
use crate::language::{
    Collection, Construct, Dependencies, Function, Global, Head, Kind, Operator, Program, Quantifier, Spelling,
    Statement, Tangle, Term, Type, Uses, Word,
};

/// Whether the grammar takes it for arithmetic, as against a condition.
fn is_arithmetic(term: &Term) -> bool {
    match term.view() {
        (Head::Binary(operator), _) => operator.precedence() >= Operator::SUM,
        (Head::Bracket, [inner]) => is_arithmetic(inner),
        (head, _) => !matches!(head, Head::Not | Head::Within),
    }
}

/// The parts of a term that stand in no arithmetic bracket, call, literal or index.
fn outermost<'t>(term: &'t Term, found: &mut Vec<&'t Term>) {
    found.push(term);
    if matches!(term.head, Head::Binary(_)) || !is_arithmetic(term) {
        term.parts.iter().for_each(|part| outermost(part, found));
    }
}

fn starts_with_element(term: &Term) -> bool {
    match term.view() {
        (Head::Index, [base, _]) if base.word().is_some() => true,
        (Head::Index | Head::Bracket | Head::Within | Head::Binary(_), [first, ..]) => starts_with_element(first),
        _ => false,
    }
}

fn is_fraction(term: &Term) -> bool {
    term.is_numeral()
        || matches!(term.view(), (Head::Binary(Operator::Divide), parts) if parts.iter().all(Term::is_numeral))
}

/// Whether it is a sum of names with literal factors, which is all that the grammar of linear terms has.
fn is_plain_sum(term: &Term) -> bool {
    let is_name = |term: &Term| matches!(term.head, Head::Name(_));
    match term.view() {
        (Head::Binary(Operator::Add | Operator::Subtract), [left, right]) => {
            is_plain_sum(left)
                && is_plain_sum(right)
                && !matches!(right.head, Head::Binary(Operator::Add | Operator::Subtract))
        }
        (Head::Binary(Operator::Multiply), [factor, name]) => is_fraction(factor) && is_name(name),
        (Head::Binary(Operator::Beside), [factor, name]) => factor.is_numeral() && is_name(name),
        (Head::Negative, [name]) if is_name(name) => true,
        _ => is_name(term) || is_fraction(term),
    }
}

fn is_plain_comparison(term: &Term) -> bool {
    matches!(term.view(), (Head::Binary(Operator::Compare(_)), sides) if sides.iter().all(is_plain_sum))
}

fn names(term: &Term) -> BTreeSet<&Name> {
    let mut names = BTreeSet::new();
    term.walk(&mut |part| names.extend(if let Head::Name(name) = &part.head { Some(name) } else { None }));
    names
}

impl Checker<'_> {
    fn is_variable(&self, name: &Name) -> bool {
        self.local(name).is_some() || matches!(self.world.globals.get(name), Some(Global::Variable(..)))
    }

    pub(super) fn survey_type(&mut self, kind: &Type) {
        self.notes.extend(match kind {
            Type::Bool => Some(Construct::Bool),
            Type::Int => Some(Construct::Int),
            Type::Rational => Some(Construct::Rational),
            Type::Word(_) => Some(Construct::Word),
            Type::Many(collection, _) => Some(of_collection(*collection)),
            _ => None,
        });
        if let Some(element) = kind.element() {
            self.note(Construct::NestedCollection, element.element().is_some());
            self.survey_type(element);
        }
    }

    pub(super) fn survey_term(&mut self, term: &Term) {
        let construct = match term.view() {
            (Head::Decimal(_), _) => Construct::Decimal,
            (Head::Bits(_), _) => Construct::Word,
            (Head::Bracket, _) => Construct::Bracket,
            (Head::Negative, _) if term.is_numeral() => Construct::Minus,
            (Head::Negative, _) => Construct::Negation,
            (Head::Not, _) => Construct::Not,
            (Head::Within, _) => Construct::Within,
            (Head::Index, _) => Construct::Index,
            (Head::Sequence(collection), _) => of_collection(*collection),
            (Head::Call(_), _) if self.site == Site::Constant => Construct::CallInInit,
            (Head::Call(_), _) if self.site == Site::Property => Construct::CallInProperty,
            (Head::Binary(operator), parts) => match operator {
                Operator::Implies if self.site == Site::Property => Construct::ImpliesInProperty,
                Operator::Implies => Construct::Implies,
                Operator::Or => Construct::Or,
                Operator::And => Construct::And,
                Operator::Compare(Comparison::Equal) => return,
                Operator::Compare(_) => Construct::Order,
                Operator::Differs => Construct::Differs,
                Operator::Add => Construct::Sum,
                Operator::Subtract => Construct::Difference,
                Operator::Multiply => Construct::Product,
                Operator::Divide => Construct::Quotient,
                Operator::Beside if matches!(parts, [factor, name] if factor.is_numeral() && name.word().is_some()) => {
                    Construct::Beside
                }
                Operator::Beside => Construct::Undefined,
            },
            _ => return,
        };
        self.notes.insert(construct);
    }

    /// For each whole term of an automaton or a property.
    pub(super) fn survey_outermost(&mut self, term: &Term) {
        let mut parts = Vec::new();
        outermost(term, &mut parts);
        let indexes_a_term = |part: &&Term| matches!(part.view(), (Head::Index, [base, _]) if base.word().is_none());
        self.note(Construct::IndexedTerm, parts.iter().any(indexes_a_term));
    }

    pub(super) fn survey_constraint(&mut self, term: &Term) {
        self.note(Construct::Undefined, !is_plain_comparison(term));
        self.note(Construct::VariableBound, term.mentions(&|name| self.is_variable(name)));
    }

    pub(super) fn survey_linear(&mut self, term: &Term) {
        self.note(Construct::Undefined, !is_plain_sum(term));
    }

    pub(super) fn survey_rate(&mut self, rate: &Term) {
        self.note(Construct::ComputedFlow, !is_fraction(rate));
        self.note(Construct::Undefined, rate.any(&|part| matches!(part.head, Head::Call(_) | Head::Index)));
    }

    pub(super) fn survey_statement(&mut self, statement: &Statement) {
        self.notes.extend(match statement {
            Statement::Local { .. } if self.site == Site::Update => Some(Construct::LocalInUpdate),
            Statement::Local { .. } => Some(Construct::Local),
            Statement::Assign { .. } => None,
            Statement::Evaluate(Term { head: Head::Call(_), .. }) => Some(Construct::Discarded),
            Statement::Evaluate(_) => Some(Construct::Undefined),
            Statement::For { down: true, .. } => Some(Construct::Downto),
            Statement::For { .. } => Some(Construct::For),
            Statement::While { .. } => Some(Construct::While),
            Statement::If { .. } => Some(Construct::If),
        });
        let places = usize::from(matches!(statement, Statement::Assign { .. }));
        if self.site == Site::Update {
            statement.parts().0.into_iter().skip(places).for_each(|term| self.survey_outermost(term));
        }
    }

    pub(super) fn survey_clock_update(&mut self, value: &Term) {
        self.note(Construct::ClockInFunction, self.site == Site::Function);
        for name in names(value) {
            self.notes.extend(match self.world.globals.get(name) {
                _ if self.is_variable(name) => Some(Construct::ClockFromDiscrete),
                Some(Global::Clock) => Some(Construct::ClockFromClock),
                Some(Global::Parameter) => Some(Construct::ClockFromParameter),
                _ => None,
            });
        }
        let by_name =
            |part: &Term| matches!(part.view(), (Head::Binary(Operator::Divide), [_, by]) if !by.is_numeral());
        self.note(Construct::ClockQuotient, value.any(&by_name));
    }

    /// The grammar of properties has no condition inside a comparison, and a minus sign only before a number.
    pub(super) fn survey_test(&mut self, term: &Term) {
        let foreign = |part: &Term| {
            !is_arithmetic(part)
                || part.head == Head::Binary(Operator::Beside)
                || part.head == Head::Negative && !part.is_numeral()
        };
        let own = term.head == Head::Negative || term.head == Head::Binary(Operator::Beside);
        self.note(Construct::Undefined, own || term.parts.iter().any(|part| part.any(&foreign)));
        self.note(Construct::IndexInProperty, starts_with_element(term));
        let is_large = |part: &Term| matches!(&part.head, Head::Whole(number) if *number > i64::from(i32::MAX).into());
        self.note(Construct::LargeInProperty, term.any(&is_large));
        self.note(Construct::VariableInProperty, term.mentions(&|name| self.is_variable(name)));
        self.note(
            Construct::ArgumentInProperty,
            self.calls(
                term,
                &|function| {
                    let declares =
                        |statement: &&Statement| matches!(statement, Statement::Local { .. } | Statement::For { .. });
                    !function.arguments.is_empty() || Statement::all(&function.body).iter().any(declares)
                },
                0,
            ),
        );
    }

    /// Whether the term may call a function that passes the test. Where calls go deep, it is taken to.
    fn calls(&self, term: &Term, test: &dyn Fn(&Function) -> bool, depth: usize) -> bool {
        term.any(&|part| {
            let Head::Call(name) = &part.head else { return false };
            self.world.functions.get(name).is_some_and(|function| {
                let mut inside =
                    Statement::all(&function.body).into_iter().flat_map(|it| it.parts().0).chain(&function.result);
                depth > 1 || test(function) || inside.any(|term| self.calls(term, test, depth + 1))
            })
        })
    }

    pub(super) fn survey_program(&mut self, written: &Program, expanded: &Program) {
        self.notes.extend(written.spellings.iter().copied().map(Construct::Spelling));
        self.note(Construct::Include, !written.included.is_empty());
        self.survey_declarations(expanded);
        self.survey_start(expanded);
        self.survey_automata(expanded);
        self.survey_templates(written);
        self.survey_substitutions(written);
        self.note(Construct::Feedback, Dependencies::of(expanded).tangle() == Some(Tangle::Feedback));
        if let Some(query) = &written.query {
            self.note(Construct::Safety, matches!(query.analysis.name.as_str(), "AG" | "AGnot"));
            self.note(Construct::Until, query.predicates.len() > 1);
            self.note(Construct::Timed, query.interval.is_some());
        }
    }

    fn survey_declarations(&mut self, program: &Program) {
        let values = program.initial_values(self.world);
        for declaration in &program.declarations {
            if let Kind::Discrete(kind) = &declaration.kind {
                self.survey_type(kind);
                let is_set =
                    declaration.value.is_some() || values.iter().any(|(word, _)| word.name == declaration.word.name);
                self.note(Construct::DefaultValue, !is_set);
            }
            if let Some(value) = &declaration.value {
                self.note(
                    if declaration.kind == Kind::Parameter { Construct::ValuedParameter } else { Construct::Constant },
                    true,
                );
                self.note(Construct::CallInConstant, value.any(&|part| matches!(part.head, Head::Call(_))));
                self.note(Construct::DerivedConstant, !names(value).is_empty());
            }
        }
    }

    fn survey_start(&mut self, program: &Program) {
        let uses = Uses::of(program);
        self.survey_idle(program, &uses);
        for constraint in program.constraints(self.world) {
            let related: Vec<_> = names(constraint)
                .into_iter()
                .filter(|name| self.is_continuous(name) || self.is_variable(name))
                .collect();
            self.note(Construct::RelatedStart, related.len() > 1);
            self.note(Construct::UntestedStart, related.len() > 1 && !related.iter().all(|name| uses.has(name)));
            let is_plain = is_plain_comparison(constraint) && related.iter().any(|name| self.is_continuous(name));
            self.note(Construct::Undefined, !is_plain && !matches!(constraint.head, Head::Bool(_)));
        }
        // The old form has only linear terms, and so only rational variables.
        let is_linear = |(word, value): &(Word, &Term)| {
            is_fraction(value)
                && matches!(self.world.globals.get(&word.name), Some(Global::Variable(Type::Rational, _)))
        };
        let old = program.spellings.contains(&Spelling::OldInit);
        self.note(Construct::Undefined, old && !program.initial_values(self.world).iter().all(is_linear));
    }

    fn survey_idle(&mut self, program: &Program, uses: &Uses) {
        let is_dropped =
            |name: &Name| !uses.has(name) && (self.is_variable(name) || self.world.functions.contains_key(name));
        let reads_dropped = |part: &Term| matches!(&part.head, Head::Name(name) | Head::Call(name) if is_dropped(name));
        let mut statements = program.statements();
        let idle = statements.any(|it| matches!(it, Statement::Local { word, value, .. } if !uses.has(&word.name) && value.any(&reads_dropped)));
        self.note(Construct::IdleLocal, idle);
        let calls = |test: &dyn Fn(&Name) -> bool| {
            program.predicates().any(|term| term.any(&|part| matches!(&part.head, Head::Call(name) if test(name))))
        };
        if calls(&|name| self.world.functions.contains_key(name)) {
            let in_model = Uses::of(&Program { query: None, ..program.clone() });
            self.note(
                Construct::FunctionOnlyInProperty,
                calls(&|name| self.world.functions.contains_key(name) && !in_model.has(name)),
            );
        }
    }

    fn survey_automata(&mut self, program: &Program) {
        let action = |term: &Term| term.word().map(|word| word.name);
        let mut updating = BTreeSet::new();
        for automaton in &program.automata {
            let own: BTreeSet<_> = automaton
                .edges()
                .filter(|edge| !edge.updates.is_empty())
                .filter_map(|edge| action(edge.action.as_ref()?))
                .collect();
            self.note(Construct::SharedUpdates, !own.is_disjoint(&updating));
            updating.extend(own);
            let used: BTreeSet<_> = automaton.edges().flat_map(|edge| &edge.action).map(action).collect();
            let unused: Vec<_> = automaton.actions.iter().map(action).filter(|it| !used.contains(it)).collect();
            let mut listed = program.control.iter().flat_map(|control| &control.actions);
            self.note(Construct::UnusedControllable, listed.any(|it| unused.contains(&action(it))));
            self.note(Construct::Sync, !automaton.actions.is_empty());
        }
        self.note(Construct::Control, !program.control.is_empty());
        self.note(Construct::Sequence, program.edges().any(|edge| edge.updates.len() > 1));
        self.note(Construct::Urgent, program.locations().any(|location| location.urgent));
        self.note(Construct::Cost, program.locations().any(|location| location.cost.is_some()));
    }

    fn survey_substitutions(&mut self, program: &Program) {
        let has_minus = |term: &Term| term.any(&|part| part.head == Head::Negative);
        let in_body = |term: &Term| matches!(term.view(), (Head::Quantified(..), [_, _, body]) if has_minus(body));
        let actions = program.automata.iter().flat_map(|automaton| &automaton.actions);
        let quantified = program.predicates().chain(&program.initial).chain(actions).any(|term| term.any(&in_body));
        let mut templates = program.automata.iter().filter(|automaton| automaton.arguments.is_some()).cloned();
        let in_template = templates.any(|mut template| template.terms_mut().into_iter().any(|term| has_minus(term)));
        self.note(Construct::SubstitutedMinus, quantified || in_template);
    }

    fn survey_templates(&mut self, program: &Program) {
        let has = |term: &Term, wanted| {
            term.any(&|part| matches!(&part.head, Head::Quantified(found, _) if *found == wanted))
        };
        self.note(Construct::Family, !program.families.is_empty());
        self.note(Construct::ForallInit, program.initial.iter().any(|term| has(term, Quantifier::Forall)));
        self.note(Construct::ForallProperty, program.predicates().any(|term| has(term, Quantifier::Forall)));
        self.note(Construct::ExistsProperty, program.predicates().any(|term| has(term, Quantifier::Exists)));
        for instance in program.instances.iter().filter(|instance| instance.range.is_some()) {
            self.note(Construct::ForallInstance, true);
            self.note(Construct::ForallArguments, instance.arguments.len() > 1);
        }
        for automaton in &program.automata {
            self.note(Construct::Template, automaton.arguments.is_some());
            // Nothing checks a template that has no instance.
            let is_used = automaton.arguments.is_none()
                || program.instances.iter().any(|it| it.template.name == automaton.word.name);
            self.note(Construct::Undefined, !is_used);
            let is_argument = |name: &Name| automaton.arguments.iter().flatten().any(|(word, _)| word.name == *name);
            for range in automaton.actions.iter().filter(|action| has(action, Quantifier::Forall)) {
                self.note(Construct::ForallAction, true);
                self.note(
                    Construct::ArgumentInRange,
                    range.parts.iter().take(2).any(|bound| bound.mentions(&is_argument)),
                );
            }
        }
        let is_family = |name: &Name| program.families.iter().any(|family| family.word.name == *name);
        for term in program.conditions().chain(program.statements().flat_map(|statement| statement.parts().0)) {
            let mut parts = Vec::new();
            outermost(term, &mut parts);
            let shelters = |part: &&Term| matches!(part.head, Head::Bracket | Head::Negative) && is_arithmetic(part);
            self.note(
                Construct::ShelteredFamily,
                parts.into_iter().filter(shelters).any(|part| part.mentions(&is_family)),
            );
        }
    }
}

fn of_collection(collection: Collection) -> Construct {
    match collection {
        Collection::Array(_) => Construct::Array,
        Collection::List => Construct::List,
        Collection::Stack => Construct::Stack,
        Collection::Queue => Construct::Queue,
    }
}
