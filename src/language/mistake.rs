//! What can be wrong with a program, and where.

use super::Word;
use crate::constraint::Name;
use crate::text::unknown;

/// Bytes of one of the files being read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

/// A diagnostic that is not yet joined with its file.
#[derive(Clone, Debug)]
pub struct Mistake {
    pub span: Span,
    pub message: String,
    /// `None` where only imigate is at a loss: past one of its limits, or where the manual is silent.
    pub rule: Option<Rule>,
}

pub type Read<T> = Result<T, Mistake>;

macro_rules! rules {
    ($($variant:ident = $words:literal,)*) => {
        /// What the manual forbids.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Rule { $($variant),* }

        impl Rule {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The offence, in words that can follow "with". They are hashed into identities, so they never change.
            pub fn words(self) -> &'static str {
                match self { $(Self::$variant => $words),* }
            }
        }
    };
}

rules! {
    Syntax = "a syntax error",
    UndeclaredName = "an undeclared name",
    UndeclaredInCode = "an undeclared name in an update or a function",
    UndeclaredTarget = "an update of an undeclared variable",
    UndeclaredControllable = "an undeclared controllable action",
    RetypedConstant = "two types for one constant",
    Rate = "a rate that is not a constant number",
    InIndex = "a name that may not be used, inside an index",
    ContinuousInFunction = "a clock or parameter in a condition of a function",
    RetypedVariable = "two types for one variable",
    UndeclaredInInterval = "an undeclared name in the interval of a property",
    DivisorInUpdate = "a clock update that divides by a clock or parameter",
    LiteralBesideClock = "a Boolean or binary literal in a clock constraint",
    CallDivisionByZero = "`int_div` or `mod` by zero",
    UndeclaredFunction = "an undeclared function",
    UndeclaredAction = "an undeclared action",
    UnknownLocation = "an unknown location",
    UnknownAutomaton = "an unknown automaton",
    UnknownTemplate = "an unknown template",
    DefinedTwice = "two definitions of one name",
    NoInitialLocation = "no initial location",
    Type = "a type error",
    Void = "a void variable",
    NoValue = "a comparison or a literal of void calls",
    NotConstant = "a variable where a constant is due",
    NotAClock = "a rate for what is not a clock",
    AssignedConstant = "an update of a constant",
    AssignedParameter = "an update of a parameter",
    AssignedArgument = "an update of an argument",
    ContinuousValue = "a clock or parameter in a discrete expression",
    NonLinear = "a non-linear term",
    NonConvex = "a clock constraint that is not convex",
    ClockInequality = "`<>` on a clock or parameter",
    Arity = "a wrong number of arguments",
    TemplateArity = "a wrong number of template arguments",
    SideEffect = "a side effect outside an update",
    Recursion = "recursion",
    ConstantDivisionByZero = "a constant division by zero",
    FamilyIndex = "an index outside a syntactic array",
    DivisionByZero = "a division by zero",
    InexactDivision = "an int division with a remainder",
    OutOfRange = "an index out of range",
    EmptyCollection = "an element of an empty collection",
}

impl Rule {
    /// Whether the offence only shows when the code runs.
    pub fn needs_a_run(self) -> bool {
        matches!(
            self,
            Self::DivisionByZero
                | Self::CallDivisionByZero
                | Self::InexactDivision
                | Self::OutOfRange
                | Self::EmptyCollection
        )
    }
}

impl Mistake {
    /// The same mistake, as one against the narrower rule if it broke one of the wider ones.
    #[must_use]
    pub fn narrowed(self, wider: &[Rule], rule: Rule) -> Self {
        if self.rule.is_some_and(|own| wider.contains(&own)) { self.against(rule) } else { self }
    }

    /// The same mistake, as one against a narrower rule.
    #[must_use]
    pub fn against(self, rule: Rule) -> Self {
        Self { rule: self.rule.map(|_| rule), ..self }
    }
}

impl Span {
    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }

    pub fn contains(self, other: Self) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }

    pub fn breaks<T>(self, rule: Rule, message: impl Into<String>) -> Read<T> {
        Err(Mistake { span: self, message: message.into(), rule: Some(rule) })
    }

    pub fn mistake<T>(self, message: impl Into<String>) -> Read<T> {
        Err(Mistake { span: self, message: message.into(), rule: None })
    }

    pub fn unsupported<T>(self, construct: &str) -> Read<T> {
        self.mistake(format!("imigate does not model {construct}"))
    }

    pub fn unspecified<T>(self, what: &str) -> Read<T> {
        self.mistake(format!("IMITATOR's manual does not define {what}"))
    }
}

/// The position of `word` among the valid names, or else the nearest of them.
pub fn require<'a>(rule: Rule, kind: &str, word: &Word, valid: impl Iterator<Item = &'a Name> + Clone) -> Read<usize> {
    match valid.clone().position(|name| *name == word.name) {
        Some(position) => Ok(position),
        None => word.span.breaks(rule, unknown(kind, word.name.as_str(), valid.map(Name::as_str))),
    }
}
