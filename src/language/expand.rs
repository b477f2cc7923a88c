//! Templates, syntactic arrays and quantifiers are only a way to write more. This writes it out.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    Automaton, Declaration, Head, Instance, Kind, Machine, Operator, Program, Quantifier, Read, Rule, Span, Statement,
    Store, Term, Word, World, require,
};
use crate::constraint::Name;
use crate::limits;

/// Terms in all that is written out.
const MOST_TERMS: usize = 1_000_000;
/// IMITATOR stops at a larger one with an exception that names this limit, even in an empty range.
const LARGEST_INDEX: i64 = 65_536;

/// IMITATOR puts three underscores here, and forbids them in a declaration. With two, the name can be printed.
fn element_name(family: &Name, index: i64) -> Name {
    format!("{family}__{index}").into()
}

/// The terms that names stand for.
#[derive(Clone, Default)]
pub struct Bindings(pub BTreeMap<Name, Term>);

impl Bindings {
    fn without(&self, name: &Name) -> Self {
        let mut inner = self.clone();
        inner.0.remove(name);
        inner
    }

    pub fn term(&self, term: &mut Term) {
        match (&term.head, term.parts.as_mut_slice()) {
            (Head::Name(name), _) => {
                if let Some(mut bound) = self.0.get(name).cloned() {
                    bound.rewrite(&mut |part| part.span = term.span);
                    *term = bound;
                }
            }
            (Head::Quantified(_, index), [from, to, body]) => {
                self.term(from);
                self.term(to);
                self.without(index).term(body);
            }
            // Automata have names of their own.
            (Head::At { .. }, [automaton]) => automaton.parts.iter_mut().skip(1).for_each(|index| self.term(index)),
            (_, parts) => parts.iter_mut().for_each(|part| self.term(part)),
        }
    }

    /// A local variable hides a binding.
    pub fn block(&self, block: &mut [Statement]) {
        let mut scope = self.clone();
        for statement in block {
            let (lasting, inner) = match statement {
                Statement::Local { word, .. } => (scope.without(&word.name), Self::default()),
                Statement::For { word, .. } => (scope.clone(), scope.without(&word.name)),
                _ => (scope.clone(), scope.clone()),
            };
            let (terms, blocks) = statement.parts_mut();
            terms.into_iter().for_each(|term| scope.term(term));
            blocks.into_iter().for_each(|block| inner.block(block));
            scope = lasting;
        }
    }

    pub fn automaton(&self, automaton: &mut Automaton) {
        let edges = automaton.locations.iter_mut().flat_map(|location| &mut location.edges);
        let updates: Vec<_> = edges.map(|edge| std::mem::take(&mut edge.updates)).collect();
        automaton.terms_mut().into_iter().for_each(|term| self.term(term));
        for (edge, updates) in automaton.locations.iter_mut().flat_map(|location| &mut location.edges).zip(updates) {
            edge.updates = updates;
            self.block(&mut edge.updates);
        }
    }
}

/// The program with none of them. Instances come after the other automata, and those of a `forall` last.
pub fn expand(program: &Program) -> Read<Program> {
    let constants = program.declarations.iter().filter(|declaration| declaration.value.is_some()).cloned().collect();
    let world = World::of(&Program { declarations: constants, rounding: program.rounding, ..Program::default() })?;
    let mut expander = Expander { world, lengths: BTreeMap::new(), terms: 0 };
    let mut whole = program.clone();
    let taken: BTreeSet<&Name> = program.declarations.iter().map(|declaration| &declaration.word.name).collect();
    for family in std::mem::take(&mut whole.families) {
        let length = expander.integer(&family.length)?;
        // Included files often repeat a declaration.
        match expander.lengths.insert(family.word.name.clone(), length) {
            Some(earlier) if earlier == length => continue,
            Some(_) => return family.word.span.unspecified("an array with two lengths"),
            None if family.kind == Kind::Action => continue,
            None if whole.declarations.len() - program.declarations.len() > limits::CONJUNCTS => {
                return family.word.span.mistake(format!("more variables than the limit of {}", limits::CONJUNCTS));
            }
            None => {}
        }
        let names =
            expander.indices(0, length.saturating_sub(1), family.word.span)?.map(|at| element(&family.word, at));
        let declared = names.map(|word| Declaration { word, kind: family.kind.clone(), value: None });
        for declaration in declared {
            if taken.contains(&declaration.word.name) {
                return family.word.span.unsupported(&format!("both this array and `{}`", declaration.word.name));
            }
            whole.declarations.push(declaration);
        }
    }
    let mut templates = Templates::new();
    for template in whole.automata.extract_if(.., |automaton| automaton.arguments.is_some()) {
        templates.entry(template.word.name.clone()).or_default().push(template);
    }
    whole.instances.sort_by_key(|instance| instance.range.is_some());
    for instance in std::mem::take(&mut whole.instances) {
        whole.automata.extend(expander.instances(&instance, &templates)?);
    }
    let control = whole.control.iter_mut().map(|control| &mut control.actions);
    for actions in control.chain(whole.automata.iter_mut().map(|automaton| &mut automaton.actions)) {
        *actions = expander.listed(actions)?;
        actions.iter_mut().try_for_each(|action| expander.flatten(action))?;
    }
    whole.initial = expander.listed(&whole.initial)?;
    whole.edges_mut().flat_map(|edge| &mut edge.action).try_for_each(|action| expander.flatten(action))?;
    whole.terms_mut().into_iter().try_for_each(|term| expander.term(term))?;
    Ok(whole)
}

fn element(family: &Word, index: i64) -> Word {
    Word { name: element_name(&family.name, index), span: family.span }
}

type Templates = BTreeMap<Name, Vec<Automaton>>;

struct Expander {
    /// The constants.
    world: World,
    /// Of the syntactic arrays.
    lengths: BTreeMap<Name, i64>,
    terms: usize,
}

impl Expander {
    fn integer(&self, term: &Term) -> Read<i64> {
        let value = Machine::new(&self.world, Store::new()).evaluate(term).ok();
        match value.and_then(|value| value.number()?.to_integer()) {
            Some(integer) if integer <= LARGEST_INDEX => Ok(integer),
            Some(_) => term.span.mistake(format!("an index beyond IMITATOR's limit of {LARGEST_INDEX}")),
            None => term.span.mistake("expected a constant integer"),
        }
    }

    fn indices(&self, from: i64, to: i64, span: Span) -> Read<std::ops::RangeInclusive<i64>> {
        if usize::try_from(to.saturating_sub(from)).is_ok_and(|count| count >= limits::CONJUNCTS) {
            return span.mistake(format!("more indices than the limit of {}", limits::CONJUNCTS));
        }
        Ok(from..=to)
    }

    /// One binding of the index for each of its values.
    fn range(&self, index: &Name, from: &Term, to: &Term) -> Read<Vec<(i64, Bindings)>> {
        let indices = self.indices(self.integer(from)?, self.integer(to)?, from.span.to(to.span))?;
        Ok(indices.map(|at| (at, Bindings([(index.clone(), Term::integer(at))].into()))).collect())
    }

    fn count(&mut self, term: &Term) -> Read<()> {
        term.walk(&mut |_| self.terms += 1);
        self.spend(0, term.span)
    }

    fn spend(&mut self, terms: usize, span: Span) -> Read<()> {
        self.terms = self.terms.saturating_add(terms);
        if self.terms > MOST_TERMS {
            return span.mistake(format!("written out, this has more terms than the limit of {MOST_TERMS}"));
        }
        Ok(())
    }

    fn instances(&mut self, instance: &Instance, templates: &Templates) -> Read<Vec<Automaton>> {
        let template = match templates.get(&instance.template.name).map(Vec::as_slice) {
            Some([only]) => only,
            Some([_, second, ..]) => return second.word.span.unspecified("two templates of one name"),
            _ => {
                return require(Rule::UnknownTemplate, "template", &instance.template, templates.keys())
                    .map(|_| Vec::new());
            }
        };
        let (formal, mut seen) = (template.arguments.as_deref().unwrap_or_default(), BTreeSet::new());
        if let Some((second, _)) = formal.iter().find(|(word, _)| !seen.insert(&word.name)) {
            return second.span.unspecified("a template with two arguments of one name");
        }
        if formal.len() != instance.arguments.len() {
            return instance.template.span.breaks(Rule::TemplateArity, format!("expected {} arguments", formal.len()));
        }
        let copies = match &instance.range {
            Some((index, from, to)) => self
                .range(index, from, to)?
                .into_iter()
                .map(|(at, index)| (element(&instance.word, at), index))
                .collect(),
            None => vec![(instance.word.clone(), Bindings::default())],
        };
        let mut automata = Vec::new();
        for (word, index) in copies {
            let mut actual = instance.arguments.clone();
            actual.iter_mut().for_each(|argument| index.term(argument));
            if let Some(computed) = actual.iter().find(|argument| argument.depth > 0 && !argument.is_numeral()) {
                return computed.span.breaks(Rule::Syntax, "expected a name or a literal");
            }
            let mut automaton = Automaton { word, arguments: None, ..template.clone() };
            Bindings(formal.iter().map(|(word, _)| word.name.clone()).zip(actual).collect()).automaton(&mut automaton);
            self.spend(1 + automaton.locations.len() + automaton.edges().count(), instance.word.span)?;
            automaton.terms_mut().into_iter().try_for_each(|term| self.count(term))?;
            automata.push(automaton);
        }
        Ok(automata)
    }

    fn bodies(&mut self, index: &Name, [from, to, body]: [&Term; 3]) -> Read<Vec<Term>> {
        let mut bodies = Vec::new();
        for (_, binding) in self.range(index, from, to)? {
            let mut body = body.clone();
            binding.term(&mut body);
            self.count(&body)?;
            bodies.push(body);
        }
        Ok(bodies)
    }

    /// In a list, a `forall` stands for several items.
    fn listed(&mut self, items: &[Term]) -> Read<Vec<Term>> {
        let mut all = Vec::new();
        for item in items {
            match item.view() {
                (Head::Quantified(_, index), [from, to, body]) => all.extend(self.bodies(index, [from, to, body])?),
                _ => all.push(item.clone()),
            }
        }
        Ok(all)
    }

    /// Turns `a[1]` into the name of that element.
    fn flatten(&self, term: &mut Term) -> Read<()> {
        if let (Head::Index, [family, index]) = term.view() {
            let Some(family) = family.word() else { return term.span.mistake("expected a name") };
            let index = self.integer(index)?;
            if self.lengths.get(&family.name).is_some_and(|length| !(0..*length).contains(&index)) {
                return term.span.breaks(Rule::FamilyIndex, "this index is out of range");
            }
            *term = Term::name(&element_name(&family.name, index)).at(term.span);
        }
        Ok(())
    }

    fn term(&mut self, term: &mut Term) -> Read<()> {
        match (&term.head, term.parts.as_mut_slice()) {
            (Head::Index, [Term { head: Head::Name(name), .. }, _]) if self.lengths.contains_key(name) => {
                self.flatten(term)
            }
            (Head::At { .. }, [automaton]) => self.flatten(automaton),
            (Head::Quantified(quantifier, index), [from, to, body]) => {
                let mut bodies = self.bodies(index, [from, to, body])?;
                bodies.iter_mut().try_for_each(|body| self.term(body))?;
                *term = balanced(*quantifier, bodies).at(term.span);
                if term.depth > limits::NESTING {
                    return term
                        .span
                        .mistake(format!("written out, this is deeper than the limit of {}", limits::NESTING));
                }
                Ok(())
            }
            (_, parts) => parts.iter_mut().try_for_each(|part| self.term(part)),
        }
    }
}

/// Balanced, so that its depth stays small.
fn balanced(quantifier: Quantifier, mut terms: Vec<Term>) -> Term {
    let all = quantifier == Quantifier::Forall;
    if terms.len() < 2 {
        return terms.pop().unwrap_or(Head::Bool(all).into());
    }
    let right = balanced(quantifier, terms.split_off(terms.len() / 2));
    balanced(quantifier, terms).join(if all { Operator::And } else { Operator::Or }, right)
}
