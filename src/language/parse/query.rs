//! The grammar of `.imiprop` files.

use super::cursor::Cursor;
use super::lexer::Kind;
use crate::language::{Head, Interval, Query, Read, Spelling, Term, Word};

const ANALYSES: &str = "EF AG AGnot AF EG Win Valid DeadlockFree Cycle CycleThrough EFpmin EFpmax EFtmin IM";

/// Reads what follows the keyword of an analysis.
type Rest = fn(&mut Cursor<'_>, &mut Query) -> Read<()>;

pub fn read(cursor: &mut Cursor<'_>) -> Read<Query> {
    let bare = !cursor.eat("property");
    if !cursor.note(Spelling::BareProperty, bare) {
        cursor.expect(":=")?;
    }
    let witness = match cursor.fixed() {
        "#synth" => false,
        "#witness" | "#exhibit" => true,
        "#exemplify" | "#exemplification" => return cursor.span().unsupported("exemplification"),
        _ => return cursor.expected_keyword(&["#synth", "#witness", "property"]),
    };
    cursor.advance();
    let mut query = Query { witness, ..formula(cursor)? };
    cursor.eat(";");
    if cursor.eat("projectresult") {
        cursor.expect("(")?;
        query.projection = cursor.list(")", Cursor::word)?;
        cursor.eat(";");
    }
    if cursor.peek().kind == Kind::End { Ok(query) } else { cursor.expected_keyword(&["projectresult", ";"]) }
}

fn formula(cursor: &mut Cursor<'_>) -> Read<Query> {
    let (keyword, span) = (cursor.peek().text, cursor.span());
    let (name, rest): (&str, Rest) = match keyword {
        "Valid" | "DeadlockFree" => (keyword, |_, _| Ok(())),
        "Cycle" | "Loop" => ("CycleThrough", |_, query| implied(query, Head::Bool(true))),
        "AccCycle" | "AcceptingCycle" | "AccLoop" | "AcceptingLoop" => {
            ("CycleThrough", |_, query| implied(query, Head::Accepting))
        }
        "CycleThrough" | "LoopThrough" => ("CycleThrough", cycle),
        "A" | "E" => (keyword, binary),
        "EFpmin" | "EFpmax" => (keyword, optimum),
        "InverseMethod" | "TracePreservation" => ("IM", inverse),
        "IM" | "IMconvex" | "IMK" | "IMunion" => (keyword, inverse),
        "EF_" | "AF_" => (keyword.trim_end_matches('_'), timed),
        "EF" | "AF" | "AG" | "AGnot" | "EG" | "Win" | "EFtmin" => (keyword, predicate),
        _ if matches!(keyword, "NZCycle" | "PRP" | "PRPC" | "pattern") || keyword.starts_with("BC") => {
            return span.unsupported(&format!("this form of `{keyword}` property"));
        }
        _ => return cursor.expected_keyword(&ANALYSES.split(' ').collect::<Vec<_>>()),
    };
    cursor.advance();
    let mut query = Query::new(Word { name: name.into(), span }, Vec::new());
    rest(cursor, &mut query).map(|()| query)
}

fn implied(query: &mut Query, predicate: Head) -> Read<()> {
    query.predicates.push(predicate.into());
    Ok(())
}

fn predicate(cursor: &mut Cursor<'_>, query: &mut Query) -> Read<()> {
    let mut term = cursor.expression()?;
    // The printer puts one pair back.
    if term.head == Head::Bracket {
        term = term.parts.pop().unwrap_or_else(|| Head::Bool(false).into());
    }
    query.predicates.push(term);
    Ok(())
}

fn timed(cursor: &mut Cursor<'_>, query: &mut Query) -> Read<()> {
    let bracket = |cursor: &mut Cursor<'_>, open, closed| {
        if cursor.eat(open) { Ok(true) } else { cursor.expect(closed).map(|()| false) }
    };
    let from_open = bracket(cursor, "(", "[")?;
    let from = cursor.sum()?;
    cursor.expect(",")?;
    let to: Option<Term> = if cursor.eat("infinity") || cursor.eat("inf") { None } else { Some(cursor.sum()?) };
    let to_open = bracket(cursor, ")", "]")? || to.is_none();
    query.interval = Some(Interval { from, from_open, to, to_open });
    predicate(cursor, query)
}

fn binary(cursor: &mut Cursor<'_>, query: &mut Query) -> Read<()> {
    predicate(cursor, query)?;
    if !matches!(cursor.fixed(), "U" | "U_" | "W" | "W_" | "R" | "R_") {
        return cursor.expected_keyword(&["U", "W", "R"]);
    }
    let keyword = cursor.advance().text;
    query.analysis.name = format!("{}{}", query.analysis.name, keyword.trim_end_matches('_')).into();
    if keyword.ends_with('_') { timed(cursor, query) } else { predicate(cursor, query) }
}

fn cycle(cursor: &mut Cursor<'_>, query: &mut Query) -> Read<()> {
    cursor.expect("(")?;
    if cursor.fixed() == ")" {
        return cursor.expected("an expression");
    }
    cursor.list(")", |it| predicate(it, query)).map(drop)
}

fn optimum(cursor: &mut Cursor<'_>, query: &mut Query) -> Read<()> {
    let mut bracketed = cursor.eat("(");
    predicate(cursor, query)?;
    // The brackets may enclose the predicate alone.
    bracketed &= !cursor.eat(")");
    cursor.expect(",")?;
    query.parameter = Some(cursor.word()?);
    if bracketed { cursor.expect(")") } else { Ok(()) }
}

fn inverse(cursor: &mut Cursor<'_>, query: &mut Query) -> Read<()> {
    cursor.expect("(")?;
    while !cursor.eat(")") {
        if !(cursor.eat("&") || cursor.eat(",") || cursor.eat(";")) {
            let word = cursor.word()?;
            cursor.expect("=")?;
            query.reference.push((word, cursor.sum()?));
        }
    }
    Ok(())
}
