//! The parts of the language, as far as a binary can lack one or a fault can need one.

use super::{Builtin, Spelling};

/// How much a construct says about a fault. The most telling comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// A narrow use of features that a binary has, on which some build is known to fail.
    Corner,
    Feature,
    /// What a witness needs merely to show a value.
    Basic,
}

macro_rules! constructs {
    ($($rank:ident { $($variant:ident = $words:literal,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Construct {
            /// What the manual leaves open. imigate reads it, but never writes it or holds a binary to it.
            Undefined,
            $($($variant,)*)*
            Builtin(Builtin),
            Spelling(Spelling),
        }

        impl Construct {
            pub fn all() -> impl Iterator<Item = Self> {
                let builtins = Builtin::ALL.iter().copied().map(Self::Builtin);
                [$($(Self::$variant,)*)*].into_iter().chain(builtins).chain(Spelling::ALL.iter().copied().map(Self::Spelling))
            }

            pub fn rank(self) -> Rank {
                match self {
                    $($(Self::$variant => Rank::$rank,)*)*
                    Self::Undefined | Self::Spelling(Spelling::IncludeFirst) => Rank::Corner,
                    Self::Builtin(_) | Self::Spelling(_) => Rank::Feature,
                }
            }

            /// Words that can follow "with". They are hashed into identities, so they never change.
            pub fn words(self) -> String {
                match self {
                    Self::Undefined => "what the manual leaves open".into(),
                    $($(Self::$variant => $words.into(),)*)*
                    Self::Builtin(builtin) => format!("`{}`", builtin.name()),
                    Self::Spelling(spelling) => spelling.words().into(),
                }
            }
        }
    };
}

impl Construct {
    /// Whether refusing it is a fault. A binary may lack a feature, and the manual's properties have no call or index.
    pub fn is_promised(self) -> bool {
        self.rank() == Rank::Corner
            && !matches!(self, Self::Undefined | Self::IndexInProperty | Self::FunctionOnlyInProperty)
    }
}

constructs! {
    Basic {
        Int = "an int",
        Rational = "a rational variable",
        Bool = "a Boolean variable",
        Sum = "`+`",
        Difference = "`-`",
        Product = "`*`",
        Quotient = "`/`",
        Minus = "a negative number",
        Bracket = "brackets",
        Order = "`<`, `<=`, `>=` or `>`",
        Differs = "`<>`",
        Not = "`not`",
        And = "`&` inside an expression",
        Or = "`|`",
        Sequence = "several updates on an edge",
        Sync = "an action",
        Urgent = "an urgent location",
        Safety = "`AG` or `AGnot`",
        LocationTest = "a location in the property",
    }
    Feature {
        Word = "a binary word",
        Array = "an array",
        List = "a list",
        Stack = "a stack",
        Queue = "a queue",
        NestedCollection = "a collection of collections",
        Index = "an index",
        IndexedUpdate = "an update of an element",
        DefaultValue = "a variable that `init` does not set",
        Constant = "a named constant",
        CallInInit = "a call in an initial value",
        ValuedParameter = "a parameter with a value",
        DerivedConstant = "a constant defined from another",
        Decimal = "a decimal number",
        Negation = "a minus sign before a term",
        Beside = "a product with no sign",
        Implies = "`=>`",
        Within = "an interval test",
        Function = "a function",
        EffectfulFunction = "a function with side effects",
        Reference = "an argument that is passed by reference",
        ClockInFunction = "a clock update in a function",
        Local = "a local variable",
        LocalInUpdate = "a local variable on an edge",
        Shadowing = "a name that hides another",
        Discarded = "a call as a statement",
        If = "`if`",
        For = "a `for` loop",
        Downto = "`downto`",
        While = "a `while` loop",
        SharedUpdates = "updates in synchronised automata",
        ClockFromDiscrete = "a clock set from a discrete variable",
        ClockFromParameter = "a clock set from a parameter",
        ClockFromClock = "a clock set from a clock",
        ClockSetTwice = "a clock read after it is set on one edge",
        VariableBound = "a discrete variable in a clock constraint",
        Stopwatch = "a stopwatch",
        Flow = "a flow",
        ComputedFlow = "a flow that is computed",
        RelatedStart = "an `init` that relates variables",
        Cost = "a location with a cost",
        Control = "a list of controllable actions",
        Include = "`#include`",
        Template = "a template",
        Family = "a syntactic array",
        ForallInstance = "`forall` over instances",
        ForallAction = "`forall` over actions",
        ForallInit = "`forall` in `init`",
        ForallProperty = "`forall` in the property",
        ExistsProperty = "`exists` in the property",
        VariableInProperty = "a variable in the property",
        ImpliesInProperty = "`=>` in the property",
        CallInProperty = "a call in the property",
        ConditionInProperty = "a condition as an argument or an element in the property",
        Until = "an until",
        Timed = "a timed property",
    }
    Corner {
        IndexedTerm = "an index on what is not a name",
        LongShift = "a shift beyond the length of a word",
        CallInConstant = "a call in a constant",
        Feedback = "a function that reads a variable set from its result",
        SubstitutedMinus = "a minus sign in a template or under a quantifier",
        LooseLiteral = "a collection whose first element does not show its type",
        EmptyLiteral = "an empty literal inside a larger term",
        WholeResult = "a call on whole literals beside an int",
        ValuedParameterInCode = "a parameter with a value outside a clock constraint",
        IdleLocal = "a local variable that nothing reads, set from a name with no other use",
        LastingQueue = "a queue that keeps several elements across a transition",
        IndexInProperty = "a test in the property that starts with an element of an array",
        FunctionOnlyInProperty = "a function that only the property calls",
        LargeInProperty = "a number beyond 32 bits in the property",
        ZeroPower = "a rational to the power of zero",
        OnlyInIndex = "a variable that is read only inside an index",
        HiddenConstant = "a local variable that hides a constant",
        ArgumentInProperty = "a function with arguments or local variables in the property",
        ClockQuotient = "a division by a name in a clock update",
        UntestedStart = "a clock or parameter that nothing tests, in `init` with another",
        UnusedControllable = "a controllable action that is on no edge",
        ForallArguments = "several arguments in a `forall` over instances",
        ArgumentInRange = "a template argument in the range of a `forall`",
        ShelteredFamily = "a syntactic array inside brackets or after a minus sign",
    }
}
