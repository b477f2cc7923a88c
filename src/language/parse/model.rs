//! The grammar of a model file. An included file may declare names that an earlier one uses.

use super::cursor::Cursor;
use super::lexer::Kind;
use crate::language::{self, Control, Declaration, Family, Head, Program, Read, Rule, Span, Spelling, Word};

/// Reads on until the file ends, or to the next `#include`, whose path it gives.
pub fn read_up_to_include(program: &mut Program, cursor: &mut Cursor<'_>) -> Read<Option<(String, Span)>> {
    while cursor.peek().kind != Kind::End {
        let span = cursor.span();
        if cursor.eat("#include") {
            if cursor.peek().kind != Kind::Quoted {
                return cursor.expected("a path in double quotes");
            }
            let path = cursor.advance();
            cursor.eat(";");
            let first = program.declarations.is_empty() && program.functions.is_empty() && program.automata.is_empty();
            cursor.note(Spelling::IncludeFirst, first);
            return Ok(Some((path.text.to_owned(), path.span)));
        } else if cursor.eat("end") {
            return if cursor.peek().kind == Kind::End { Ok(None) } else { cursor.expected("the end of the file") };
        }
        let defined = section(program, cursor)?;
        program.included.extend(defined.into_iter().filter(|_| span.file > 0).map(|word| word.name));
    }
    cursor.note(Spelling::NoFinalEnd, cursor.span().file == 0);
    Ok(None)
}

/// Reads one section, and gives the variables, functions and automata that it defines.
fn section(program: &mut Program, cursor: &mut Cursor<'_>) -> Read<Vec<Word>> {
    let (span, mut defined) = (cursor.span(), Vec::new());
    let declares = |cursor: &Cursor<'_>| cursor.peek().kind == Kind::Name && cursor.ahead(1).kind != Kind::Name;
    if matches!(cursor.fixed(), "controllable" | "uncontrollable") {
        let controllable = cursor.advance().text == "controllable";
        cursor.expect("actions")?;
        program.control.push(Control { controllable, span, actions: cursor.actions()? });
    } else if cursor.eat("var") {
        while declares(cursor) {
            let declared = declarations(cursor)?;
            defined.extend(declared.iter().map(|declaration| declaration.word.clone()));
            program.declarations.extend(declared);
        }
    } else if cursor.eat("synt_var") {
        while declares(cursor) {
            program.families.extend(families(cursor)?);
        }
    } else if cursor.eat("function") || cursor.eat_as("fn", Spelling::Fn) {
        let function = cursor.function()?;
        defined.push(function.word.clone());
        program.functions.push(function);
    } else if matches!(cursor.fixed(), "automaton" | "template") {
        let template = cursor.advance().text == "template";
        let automaton = cursor.automaton(template)?;
        defined.push(automaton.word.clone());
        program.automata.push(automaton);
    } else if matches!(cursor.fixed(), "instantiate" | "forall") {
        program.instances.push(cursor.instance()?);
    } else if cursor.eat("init") {
        init(program, cursor)?;
    } else {
        return cursor.expected_keyword(&["var", "automaton", "init", "controllable", "function", "template", "end"]);
    }
    Ok(defined)
}

fn declarations(cursor: &mut Cursor<'_>) -> Read<Vec<Declaration>> {
    let names = cursor.list(":", |it| Ok((it.word()?, it.eat("=").then(|| it.expression()).transpose()?)))?;
    cursor.note(Spelling::GroupedDeclarations, names.len() > 1);
    let (span, kind) = (cursor.span(), cursor.kind()?);
    if kind == language::Kind::Action {
        return span.breaks(Rule::Syntax, "an action is declared by the automata that use it");
    }
    cursor.expect(";")?;
    Ok(names.into_iter().map(|(word, value)| Declaration { word, kind: kind.clone(), value }).collect())
}

fn families(cursor: &mut Cursor<'_>) -> Read<Vec<Family>> {
    let words = cursor.list(":", Cursor::word)?;
    cursor.note(Spelling::GroupedDeclarations, words.len() > 1);
    if !matches!(cursor.fixed(), "clock" | "parameter" | "action") {
        return cursor.expected_keyword(&["clock", "parameter", "action"]);
    }
    let kind = cursor.kind()?;
    ["array", "("].into_iter().try_for_each(|fixed| cursor.expect(fixed))?;
    let length = cursor.sum()?;
    [")", ";"].into_iter().try_for_each(|fixed| cursor.expect(fixed))?;
    Ok(words.into_iter().map(|word| Family { word, kind: kind.clone(), length: length.clone() }).collect())
}

fn init(program: &mut Program, cursor: &mut Cursor<'_>) -> Read<()> {
    if !cursor.eat_as("=", Spelling::InitEquals) {
        cursor.expect(":=")?;
    }
    if !cursor.eat("{") {
        cursor.note(Spelling::OldInit, true);
        return constraints(program, cursor);
    }
    let mut constrained = false;
    while !cursor.eat("}") {
        if cursor.eat("continuous") {
            constrained = true;
            cursor.expect("=").and_then(|()| constraints(program, cursor))?;
        } else if cursor.eat("discrete") || cursor.eat("rational") || cursor.eat("rat") {
            cursor.note(Spelling::ContinuousFirst, constrained);
            cursor.expect("=")?;
            cursor.eat_as(",", Spelling::LeadingSeparators);
            cursor.list(";", |it| discrete_init(program, it))?;
        } else {
            return cursor.expected_keyword(&["discrete", "continuous", "}"]);
        }
    }
    cursor.eat_as(";", Spelling::TrailingSeparators);
    Ok(())
}

fn constraints(program: &mut Program, cursor: &mut Cursor<'_>) -> Read<()> {
    for term in cursor.conjunction()? {
        cursor.note(Spelling::BracketedInit, term.head == Head::Bracket);
        program.initial.extend(term.conjuncts().into_iter().cloned());
    }
    cursor.expect(";")
}

fn discrete_init(program: &mut Program, cursor: &mut Cursor<'_>) -> Read<()> {
    let mut brackets = 0_usize;
    while cursor.eat_as("(", Spelling::BracketedInit) {
        brackets += 1;
    }
    if cursor.ahead(1).text == ":=" {
        let word = cursor.word()?;
        cursor.advance();
        program.values.push((word, cursor.expression()?));
    } else {
        program.initial.extend(cursor.expression()?.conjuncts().into_iter().cloned());
    }
    (0..brackets).try_for_each(|_| cursor.expect(")"))
}
