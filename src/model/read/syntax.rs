//! A model file as written. An included file may declare names that an earlier one uses.

use super::cursor::{Cursor, Word};
use super::lexer::Kind;
use super::term::Term;
use super::{Read, Span};
use crate::model::Sort;

#[derive(Default)]
pub struct File {
    /// With whether the listed actions are the controllable ones.
    pub control: Vec<(bool, Span, Vec<Word>)>,
    pub declarations: Vec<Declaration>,
    pub automata: Vec<Automaton>,
    pub initial_values: Vec<(Word, Term)>,
    /// Constraints and initial locations. In the old form of `init`, also values.
    pub initial: Vec<Term>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Clock,
    Parameter,
    Constant,
    Discrete(Sort),
}

pub struct Declaration {
    pub word: Word,
    pub value: Option<Term>,
    pub declared: Type,
}

pub struct Automaton {
    pub word: Word,
    pub actions: Vec<Word>,
    pub locations: Vec<Location>,
}

pub struct Location {
    pub word: Word,
    pub accepting: bool,
    pub urgent: bool,
    pub invariant: Vec<Term>,
    /// A stopwatch has no term.
    pub flows: Vec<(Word, Option<Term>)>,
    pub edges: Vec<Edge>,
}

pub struct Edge {
    pub guard: Vec<Term>,
    pub action: Option<Word>,
    pub updates: Vec<(Word, Term)>,
    pub target: Word,
}

impl File {
    /// Reads on until the file ends, or to the next `#include`, whose path it gives.
    pub fn read_up_to_include(&mut self, cursor: &mut Cursor<'_>) -> Read<Option<(String, Span)>> {
        while cursor.peek().kind != Kind::End {
            let span = cursor.span();
            if cursor.eat("#include") {
                if cursor.peek().kind != Kind::Quoted {
                    return cursor.expected("a path in double quotes");
                }
                let path = cursor.advance();
                cursor.eat(";");
                return Ok(Some((path.text.to_owned(), path.span)));
            } else if matches!(cursor.fixed(), "controllable" | "uncontrollable") {
                let controllable = cursor.advance().text == "controllable";
                cursor.expect("actions")?;
                self.control.push((controllable, span, action_list(cursor)?));
            } else if cursor.eat("var") {
                while cursor.peek().kind == Kind::Name && cursor.ahead(1).kind != Kind::Name {
                    self.declaration(cursor)?;
                }
            } else if cursor.eat("automaton") {
                self.automata.push(automaton(cursor)?);
            } else if cursor.eat("init") {
                self.init(cursor)?;
            } else if !cursor.eat("end") {
                return cursor.expected_keyword(&["var", "automaton", "init", "controllable", "end"]);
            } else if cursor.peek().kind != Kind::End {
                return cursor.expected("the end of the file");
            }
        }
        Ok(None)
    }

    fn declaration(&mut self, cursor: &mut Cursor<'_>) -> Read<()> {
        let mut names = Vec::new();
        while cursor.peek().kind == Kind::Name {
            names.push((cursor.word()?, cursor.eat("=").then(|| cursor.expression()).transpose()?));
            if !cursor.eat(",") {
                break;
            }
        }
        cursor.expect(":")?;
        let declared = match cursor.fixed() {
            "clock" => Type::Clock,
            "parameter" => Type::Parameter,
            "constant" => Type::Constant,
            "int" => Type::Discrete(Sort::Int),
            "bool" => Type::Discrete(Sort::Bool),
            "discrete" | "rat" | "rational" => Type::Discrete(Sort::Rational),
            _ => return cursor.expected_keyword(&["clock", "parameter", "constant", "int", "bool", "rational"]),
        };
        cursor.advance();
        self.declarations.extend(names.into_iter().map(|(word, value)| Declaration { word, value, declared }));
        cursor.expect(";")
    }

    fn init(&mut self, cursor: &mut Cursor<'_>) -> Read<()> {
        if !cursor.eat("=") {
            cursor.expect(":=")?;
        }
        if !cursor.eat("{") {
            self.initial.extend(cursor.conjunction()?);
            return cursor.expect(";");
        }
        while !cursor.eat("}") {
            if cursor.eat("continuous") {
                cursor.expect("=")?;
                self.initial.extend(cursor.conjunction()?);
            } else if cursor.eat("discrete") {
                cursor.expect("=")?;
                self.discrete_init(cursor)?;
            } else {
                return cursor.expected_keyword(&["discrete", "continuous", "}"]);
            }
            cursor.expect(";")?;
        }
        cursor.eat(";");
        Ok(())
    }

    fn discrete_init(&mut self, cursor: &mut Cursor<'_>) -> Read<()> {
        cursor.eat(",");
        while cursor.fixed() != ";" {
            let bracketed = cursor.eat("(");
            if cursor.ahead(1).text == ":=" {
                self.initial_values.push(assignment(cursor)?);
            } else {
                self.initial.push(cursor.expression()?);
            }
            if bracketed {
                cursor.expect(")")?;
            }
            if !cursor.eat(",") {
                break;
            }
        }
        Ok(())
    }
}

fn action_list(cursor: &mut Cursor<'_>) -> Read<Vec<Word>> {
    cursor.expect(":")?;
    let actions = cursor.words()?;
    cursor.expect(";").map(|()| actions)
}

fn automaton(cursor: &mut Cursor<'_>) -> Read<Automaton> {
    let word = cursor.word()?;
    let actions = if cursor.eat("actions") || cursor.eat("synclabs") { action_list(cursor)? } else { Vec::new() };
    let mut locations = Vec::new();
    while !cursor.eat("end") {
        locations.push(location(cursor)?);
    }
    Ok(Automaton { word, actions, locations })
}

fn location(cursor: &mut Cursor<'_>) -> Read<Location> {
    let urgent_first = cursor.eat("urgent");
    let accepting = cursor.eat("accepting");
    let urgent = urgent_first || cursor.eat("urgent");
    if !cursor.eat("loc") {
        return cursor.expected_keyword(&["loc", "when", "accepting", "urgent", "actions", "end"]);
    }
    let word = cursor.word()?;
    if cursor.fixed() == "[" {
        return cursor.span().unsupported("location costs");
    }
    cursor.expect(":")?;
    if !(cursor.eat("invariant") || cursor.eat("while"))
        && cursor.peek().kind == Kind::Name
        && cursor.ahead(1).kind == Kind::Name
    {
        return cursor.expected_keyword(&["invariant"]);
    }
    let invariant = cursor.conjunction()?;
    let flows = flows(cursor)?;
    if cursor.eat("wait") && cursor.eat("{") {
        cursor.expect("}")?;
    }
    let mut edges = Vec::new();
    while cursor.eat("when") {
        edges.push(edge(cursor)?);
    }
    Ok(Location { word, accepting, urgent, invariant, flows, edges })
}

fn flows(cursor: &mut Cursor<'_>) -> Read<Vec<(Word, Option<Term>)>> {
    let mut flows = Vec::new();
    while matches!(cursor.fixed(), "stop" | "flow") {
        let stopped = cursor.advance().text == "stop";
        cursor.expect("{")?;
        if stopped {
            flows.extend(cursor.words()?.into_iter().map(|clock| (clock, None)));
        } else {
            flows.extend(assignments(cursor)?.into_iter().map(|(clock, rate)| (clock, Some(rate))));
        }
        cursor.expect("}")?;
    }
    Ok(flows)
}

fn edge(cursor: &mut Cursor<'_>) -> Read<Edge> {
    let guard = cursor.conjunction()?;
    let (mut action, mut updates) = (None, Vec::new());
    while !cursor.eat("goto") {
        if action.is_none() && cursor.eat("sync") {
            action = Some(cursor.word()?);
        } else if cursor.eat("do") {
            cursor.expect("{")?;
            updates.extend(assignments(cursor)?);
            cursor.expect("}")?;
        } else {
            return cursor.expected_keyword(&["goto", "sync", "do"]);
        }
    }
    let target = cursor.word()?;
    cursor.expect(";").map(|()| Edge { guard, action, updates, target })
}

fn assignments(cursor: &mut Cursor<'_>) -> Read<Vec<(Word, Term)>> {
    let mut all = Vec::new();
    while cursor.fixed() != "}" {
        all.push(assignment(cursor)?);
        if !(cursor.eat(",") || cursor.eat(";")) {
            break;
        }
    }
    Ok(all)
}

/// `x := value`, or `x' = value` as in flows and old updates.
fn assignment(cursor: &mut Cursor<'_>) -> Read<(Word, Term)> {
    let word = cursor.word()?;
    if cursor.fixed() == "(" {
        return word.span.unsupported("functions");
    }
    let operator = if cursor.eat("'") { "=" } else { ":=" };
    cursor.expect(operator)?;
    Ok((word, cursor.expression()?))
}
