//! The grammar of `.imiprop` files.

use super::Read;
use super::cursor::Cursor;
use super::lexer::Kind;
use super::scope::{Scope, require};
use crate::constraint::{Linear, Name, Point};
use crate::model::{Binary, Expr, Extremum, Formula, Inverse, Mode, Model, Property, Sort, Unary, Window};

const ANALYSES: [&str; 14] = [
    "EF",
    "AG",
    "AGnot",
    "AF",
    "EG",
    "Win",
    "Valid",
    "DeadlockFree",
    "Cycle",
    "CycleThrough",
    "EFpmin",
    "EFpmax",
    "EFtmin",
    "IM",
];

struct Reader<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    model: &'a Model,
    scope: Scope<'a>,
    window: Option<Window>,
}

pub fn read(cursor: &mut Cursor<'_>, model: &Model) -> Read<Property> {
    if cursor.eat("property") {
        cursor.expect(":=")?;
    }
    let mode = match cursor.fixed() {
        "#synth" => Mode::Synth,
        "#witness" | "#exhibit" => Mode::Witness,
        "#exemplify" | "#exemplification" => return cursor.span().unsupported("exemplification"),
        _ => return cursor.expected_keyword(&["#synth", "#witness", "property"]),
    };
    cursor.advance();
    let mut reader = Reader { cursor, model, scope: Scope::of(model), window: None };
    let formula = reader.formula()?;
    let projection = reader.projection()?;
    if reader.cursor.peek().kind != Kind::End {
        return reader.cursor.expected_keyword(&["projectresult", ";"]);
    }
    Ok(Property { mode, formula, window: reader.window, projection })
}

impl Reader<'_, '_> {
    fn formula(&mut self) -> Read<Formula> {
        let (word, span) = (self.cursor.peek().text, self.cursor.span());
        let rest: fn(&mut Self, &str) -> Read<Option<Formula>> = match word {
            "Valid" => |_, _| Ok(Some(Formula::Valid)),
            "DeadlockFree" => |_, _| Ok(Some(Formula::DeadlockFree)),
            "Cycle" | "Loop" => |_, _| Ok(Some(Formula::CycleThrough(vec![Expr::TRUE]))),
            "AccCycle" | "AcceptingCycle" | "AccLoop" | "AcceptingLoop" => {
                |_, _| Ok(Some(Formula::CycleThrough(vec![Expr::Accepting])))
            }
            "CycleThrough" | "LoopThrough" => Self::cycle,
            "A" | "E" => Self::binary,
            "EFpmin" | "EFpmax" => Self::optimum,
            "IM" | "IMconvex" | "IMK" | "IMunion" | "InverseMethod" | "TracePreservation" => Self::inverse,
            "EF" | "EF_" | "AF" | "AF_" | "AG" | "AGnot" | "EG" | "Win" | "EFtmin" => Self::unary,
            "NZCycle" | "PRP" | "PRPC" | "pattern" => |_, _| Ok(None),
            _ if word.starts_with("BC") => |_, _| Ok(None),
            _ => return self.cursor.expected_keyword(&ANALYSES),
        };
        self.cursor.advance();
        rest(self, word)?.map_or_else(|| span.unsupported(&format!("this form of `{word}` property")), Ok)
    }

    fn predicate(&mut self) -> Read<Expr> {
        self.scope.typed(&self.cursor.expression()?, Sort::Bool)
    }

    fn parameter(&mut self) -> Read<Name> {
        require("parameter", &self.cursor.word()?, self.model.parameters.iter())
    }

    /// Reads the window that a final underscore announces, and gives the keyword without it.
    fn untimed<'k>(&mut self, keyword: &'k str) -> Read<&'k str> {
        let Some(plain) = keyword.strip_suffix('_') else { return Ok(keyword) };
        let from_open = self.bracket("(", "[")?;
        let from = self.window_end()?;
        self.cursor.expect(",")?;
        let to = if self.cursor.eat("infinity") || self.cursor.eat("inf") { None } else { Some(self.window_end()?) };
        let to_open = self.bracket(")", "]")? || to.is_none();
        self.window = Some(Window { from, from_open, to, to_open });
        Ok(plain)
    }

    fn bracket(&mut self, open: &str, closed: &str) -> Read<bool> {
        if self.cursor.eat(open) { Ok(true) } else { self.cursor.expect(closed).map(|()| false) }
    }

    fn window_end(&mut self) -> Read<Linear> {
        let term = self.cursor.sum()?;
        let end = self.scope.linear(&term)?;
        if end.names().all(|name| self.model.parameters.contains(name)) {
            Ok(end)
        } else {
            term.span.mistake("an interval may mention parameters only")
        }
    }

    fn unary(&mut self, keyword: &str) -> Read<Option<Formula>> {
        let operator = Unary::from_keyword(self.untimed(keyword)?);
        let goal = self.predicate()?;
        Ok(operator.map(|operator| Formula::Unary(operator, goal)))
    }

    fn binary(&mut self, quantifier: &str) -> Read<Option<Formula>> {
        let hold = self.predicate()?;
        if !matches!(self.cursor.fixed(), "U" | "U_" | "W" | "W_" | "R" | "R_") {
            return self.cursor.expected_keyword(&["U", "W", "R"]);
        }
        let keyword = self.cursor.advance().text;
        let operator = Binary::from_keyword(&format!("{quantifier}{}", self.untimed(keyword)?));
        let goal = self.predicate()?;
        Ok(operator.map(|operator| Formula::Binary(operator, hold, goal)))
    }

    fn cycle(&mut self, _: &str) -> Read<Option<Formula>> {
        self.cursor.expect("(")?;
        let mut goals = vec![self.predicate()?];
        while self.cursor.eat(",") && self.cursor.fixed() != ")" {
            goals.push(self.predicate()?);
        }
        self.cursor.expect(")").map(|()| Some(Formula::CycleThrough(goals)))
    }

    fn optimum(&mut self, keyword: &str) -> Read<Option<Formula>> {
        let mut bracketed = self.cursor.eat("(");
        let goal = self.predicate()?;
        // The brackets may enclose the predicate alone.
        bracketed &= !self.cursor.eat(")");
        self.cursor.expect(",")?;
        let parameter = self.parameter()?;
        if bracketed {
            self.cursor.expect(")")?;
        }
        Ok(Extremum::from_keyword(keyword).map(|extremum| Formula::Optimum(extremum, goal, parameter)))
    }

    fn inverse(&mut self, keyword: &str) -> Read<Option<Formula>> {
        self.cursor.expect("(")?;
        let mut reference = Point::default();
        while !self.cursor.eat(")") {
            if self.cursor.eat("&") || self.cursor.eat(",") || self.cursor.eat(";") {
                continue;
            }
            let word = self.cursor.word()?;
            self.cursor.expect("=")?;
            let value = self.scope.value(&self.cursor.sum()?, Sort::Rational)?;
            // Reference files often keep a line for a parameter that has since become a constant.
            if self.model.constants.iter().all(|constant| constant.name != word.name) {
                reference = reference.with(
                    &require("parameter", &word, self.model.parameters.iter())?,
                    value.number().cloned().unwrap_or_default(),
                );
            }
        }
        Ok(Some(Formula::Inverse(Inverse::from_keyword(keyword).unwrap_or(Inverse::Complete), reference)))
    }

    fn projection(&mut self) -> Read<Vec<Name>> {
        self.cursor.eat(";");
        if !self.cursor.eat("projectresult") {
            return Ok(Vec::new());
        }
        self.cursor.expect("(")?;
        let words = self.cursor.words()?;
        self.cursor.expect(")")?;
        self.cursor.eat(";");
        words.iter().map(|word| require("parameter", word, self.model.parameters.iter())).collect()
    }
}
