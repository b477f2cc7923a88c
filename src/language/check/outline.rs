//! Which constructs a program uses as a whole.

use std::collections::BTreeSet;

use super::Checker;
use super::survey::{is_arithmetic, is_fraction, is_plain_comparison, names, outermost};
use crate::constraint::Name;
use crate::language::{
    Construct, Dependencies, Global, Head, Kind, Program, Quantifier, Spelling, Tangle, Term, Type, Uses, Word,
};

impl Checker<'_> {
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
        let set: BTreeSet<Name> = program.initial_values(self.world).into_iter().map(|(word, _)| word.name).collect();
        for declaration in &program.declarations {
            if let Kind::Discrete(kind) = &declaration.kind {
                self.survey_type(kind);
                let is_set = declaration.value.is_some() || set.contains(&declaration.word.name);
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
            let is_bound = related.len() == 1
                && constraint.parts.first().and_then(Term::word).is_some_and(|word| related.contains(&&word.name));
            self.note(Construct::UntestedStart, !is_bound && !related.iter().all(|name| uses.has(name)));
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
        self.note(Construct::IdleLocal, uses.has_idle_local());
        self.note(Construct::OnlyInIndex, self.notes.contains(&Construct::Index) && uses.has_use_only_in_index());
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
        let listed: BTreeSet<_> = program.control.iter().flat_map(|control| &control.actions).map(action).collect();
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
            let mut unused = automaton.actions.iter().map(action).filter(|it| !used.contains(it));
            self.note(Construct::UnusedControllable, unused.any(|it| listed.contains(&it)));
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
        let instantiated: BTreeSet<&Name> = program.instances.iter().map(|it| &it.template.name).collect();
        for automaton in &program.automata {
            self.note(Construct::Template, automaton.arguments.is_some());
            // Nothing checks a template that has no instance.
            let is_used = automaton.arguments.is_none() || instantiated.contains(&automaton.word.name);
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
        let families: BTreeSet<&Name> = program.families.iter().map(|family| &family.word.name).collect();
        let is_family = |name: &Name| families.contains(name);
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
