//! Programs as text.

mod automaton;
mod term;

use std::collections::BTreeMap;

use super::{Declaration, Function, Head, Instance, Kind, Operator, Program, Query, Spelling, Term, Type, Word};

/// All that a printed program includes is in this one file.
const INCLUDED_FILE: &str = "part.imi";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Texts {
    pub model: String,
    /// By the path that includes each.
    pub included: BTreeMap<String, String>,
    pub property: Option<String>,
}

#[derive(Clone, Copy)]
struct Printer<'a> {
    program: &'a Program,
    in_property: bool,
}

impl Program {
    pub fn print(&self) -> Texts {
        let printer = Printer { program: self, in_property: false };
        let included = printer.definitions(true);
        let file = (!included.is_empty()).then(|| (INCLUDED_FILE.into(), included.join("\n") + "\n"));
        let property = self.query.as_ref().map(|query| Printer { in_property: true, ..printer }.query(query));
        Texts { model: printer.model(file.is_some()).join("\n") + "\n", included: file.into_iter().collect(), property }
    }
}

fn joined(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

impl Printer<'_> {
    fn spells(&self, spelling: Spelling) -> bool {
        self.program.spellings.contains(&spelling)
    }

    fn either(&self, spelling: Spelling, other: &'static str, usual: &'static str) -> &'static str {
        if self.spells(spelling) { other } else { usual }
    }

    fn assignment(&self) -> &'static str {
        self.either(Spelling::Arrow, "<-", ":=")
    }

    /// Items between commas, in a place where one may follow the last.
    fn list(&self, items: impl IntoIterator<Item = String>) -> String {
        let text = joined(items);
        if text.is_empty() { text } else { text + self.either(Spelling::TrailingSeparators, ",", "") }
    }

    fn discrete_type(&self, kind: &Type) -> String {
        let keyword = self.either(Spelling::Rat, "rat", self.either(Spelling::Discrete, "discrete", "rational"));
        kind.to_string().replace("rational", keyword)
    }

    fn kind(&self, kind: &Kind) -> String {
        match kind {
            Kind::Clock => "clock".into(),
            Kind::Parameter => "parameter".into(),
            Kind::Constant => "constant".into(),
            Kind::Action => "action".into(),
            Kind::Discrete(kind) => self.discrete_type(kind),
        }
    }

    fn model(&self, includes: bool) -> Vec<String> {
        let mut lines = Vec::new();
        if self.spells(Spelling::Comments) {
            lines.push("(* when (* nested *) 1 ** 2 goto ( * ) \n end *)".into());
        }
        for control in &self.program.control {
            let actions = self.list(control.actions.iter().map(|action| self.term(action)));
            lines.push(format!("{}controllable actions: {actions};", if control.controllable { "" } else { "un" }));
        }
        let include = includes.then(|| format!("#include \"{INCLUDED_FILE}\";"));
        let first = self.spells(Spelling::IncludeFirst);
        lines.extend(include.clone().filter(|_| first));
        lines.extend(self.definitions(false));
        lines.extend(include.filter(|_| !first));
        let (ranged, single): (Vec<_>, Vec<_>) = self.program.instances.iter().partition(|it| it.range.is_some());
        lines.extend(single.into_iter().chain(ranged).map(|instance| self.instance(instance)));
        lines.push(self.init() + self.either(Spelling::NoFinalEnd, "", " end"));
        lines
    }

    /// The variables, functions and automata of the main file, or of the included one.
    fn definitions(&self, included: bool) -> Vec<String> {
        let Program { declarations, families, functions, automata, .. } = self.program;
        let here = |word: &Word| self.program.included.contains(&word.name) == included;
        let declarations: Vec<_> = declarations.iter().filter(|declaration| here(&declaration.word)).collect();
        let grouped = self.spells(Spelling::GroupedDeclarations);
        let groups = declarations.chunk_by(|one, next| grouped && one.kind == next.kind);
        let declared: Vec<String> = groups.map(|group| self.declarations(group)).collect();
        let mut lines: Vec<String> = declared.chunks(6).map(|line| format!("    {}", line.join(" "))).collect();
        if let Some(first) = lines.first_mut() {
            first.replace_range(..3, "var");
        }
        if !included && !families.is_empty() {
            let declared = families.iter().map(|family| {
                let name = self.list([family.word.name.to_string()]);
                format!(" {name} : {} array({});", self.kind(&family.kind), self.term(&family.length))
            });
            lines.push(format!("synt_var{}", declared.collect::<String>()));
        }
        lines.extend(functions.iter().filter(|function| here(&function.word)).map(|function| self.function(function)));
        lines.extend(automata.iter().filter(|automaton| here(&automaton.word)).flat_map(|it| self.automaton(it)));
        lines
    }

    fn declarations(&self, group: &[&Declaration]) -> String {
        let names = group.iter().map(|Declaration { word, value, .. }| match value {
            Some(value) => format!("{} = {}", word.name, self.term(value)),
            None => word.name.to_string(),
        });
        format!("{} : {};", self.list(names), group.first().map(|first| self.kind(&first.kind)).unwrap_or_default())
    }

    fn function(&self, Function { word, arguments, returns, body, result }: &Function) -> String {
        let arguments =
            joined(arguments.iter().map(|(word, kind)| format!("{} : {}", word.name, self.discrete_type(kind))));
        let last = self.either(Spelling::TrailingSeparators, ";", "");
        let result = result.iter().map(|result| format!("return {}{last}", self.term(result)));
        let lines: Vec<String> = [self.block(body, result.len() > 0)].into_iter().chain(result).collect();
        let (keyword, returns) = (self.either(Spelling::Fn, "fn", "function"), self.discrete_type(returns));
        format!("{keyword} {}({arguments}) : {returns} begin {} end", word.name, lines.join(" ").trim())
    }

    fn instance(&self, Instance { range, word, template, arguments }: &Instance) -> String {
        let (prefix, index) = range.as_ref().map_or(Default::default(), |(index, from, to)| {
            (format!("forall {index} in [{}, {}]: ", self.term(from), self.term(to)), format!("[{index}]"))
        });
        let arguments = joined(arguments.iter().map(|argument| self.term(argument)));
        format!("{prefix}instantiate {}{index} {} {}({arguments});", word.name, self.assignment(), template.name)
    }

    fn init(&self) -> String {
        let old = self.spells(Spelling::OldInit);
        let is_location = |term: &&Term| term.any(&|part| matches!(part.head, Head::At { .. }));
        let (locations, constraints): (Vec<_>, Vec<_>) = self.program.initial.iter().partition(is_location);
        let sign = if old { "=" } else { self.assignment() };
        let values =
            self.program.values.iter().map(|(word, value)| format!("{} {sign} {}", word.name, self.term(value)));
        let discrete = locations.into_iter().map(|term| self.term(term)).chain(values);
        let continuous = constraints.into_iter().map(|term| self.operand(term, Operator::COMPARISON));
        let section = |items: Vec<String>, between: &str| {
            let bracket = |item| if self.spells(Spelling::BracketedInit) { format!("({item})") } else { item };
            let items: Vec<String> = items.into_iter().map(bracket).collect();
            let spare = |spelling| if self.spells(spelling) && !items.is_empty() { between } else { "" };
            format!(
                "{}{}{};",
                spare(Spelling::LeadingSeparators),
                items.join(between),
                spare(Spelling::TrailingSeparators)
            )
        };
        let and = format!(" {} ", self.sign(Operator::And));
        if old {
            return format!("init {} {}", self.assignment(), section(discrete.chain(continuous).collect(), &and));
        }
        let mut sections = [
            format!("discrete = {}", section(discrete.collect(), ", ")),
            format!("continuous = {}", section(continuous.collect(), &and)),
        ];
        if self.spells(Spelling::ContinuousFirst) {
            sections.reverse();
        }
        let sign = self.either(Spelling::InitEquals, "=", self.assignment());
        format!("init {sign} {{ {} }}{}", sections.join(" "), self.either(Spelling::TrailingSeparators, ";", ""))
    }

    fn query(&self, query: &Query) -> String {
        let interval = query.interval.as_ref().map_or(String::new(), |interval| {
            let (open, close) = (if interval.from_open { '(' } else { '[' }, if interval.to_open { ')' } else { ']' });
            let to = interval.to.as_ref().map_or("infinity".into(), |to| self.term(to));
            format!("_{open}{}, {to}{close}", self.term(&interval.from))
        });
        let name = query.analysis.name.as_str();
        let reference = query.reference.iter().map(|(word, value)| format!("{} = {}", word.name, self.term(value)));
        let parameter = query.parameter.iter().map(|word| word.name.to_string());
        let arguments = joined(query.predicates.iter().map(|it| self.term(it)).chain(parameter).chain(reference));
        let formula = match (query.predicates.as_slice(), name.split_at_checked(1)) {
            ([hold, goal], Some((quantifier, operator))) if operator.len() == 1 => {
                format!("{quantifier} ({}) {operator}{interval} ({})", self.term(hold), self.term(goal))
            }
            _ if arguments.is_empty() => name.into(),
            _ => format!("{name}{interval}({arguments})"),
        };
        let projected = joined(query.projection.iter().map(|word| word.name.to_string()));
        let projection = if projected.is_empty() { projected } else { format!(" projectresult({projected});") };
        let comment = self.either(Spelling::Comments, "(* EF (* nested *) *\n *) ", "");
        let keyword = if self.spells(Spelling::BareProperty) {
            String::new()
        } else {
            format!("property {} ", self.assignment())
        };
        format!("{comment}{keyword}#{} {formula};{projection}\n", if query.witness { "witness" } else { "synth" })
    }
}
