//! Other ways to write the same thing. The parser notes each one that it meets, and the printer follows them.

macro_rules! spellings {
    ($($variant:ident = $words:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Spelling { $($variant),* }

        impl Spelling {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn words(self) -> &'static str {
                match self { $(Self::$variant => $words),* }
            }
        }
    };
}

spellings! {
    Arrow = "`<-`",
    DoubledSigns = "`&&` or `||`",
    Commas = "commas between updates",
    Fn = "`fn`",
    Rat = "`rat`",
    Discrete = "`discrete` as a type",
    Synclabs = "`synclabs`",
    NoActions = "an empty list of actions",
    WhileInvariant = "`while` for `invariant`",
    BareInvariant = "an invariant with no keyword",
    Wait = "`wait`",
    WaitBraces = "`wait {}`",
    LeadingSeparators = "a separator before a list",
    TrailingSeparators = "a separator after a list",
    UpdatesFirst = "`do` before `sync`",
    AcceptingFirst = "`accepting` before `urgent`",
    FlowFirst = "`flow` before `stop`",
    GroupedDeclarations = "several names in one declaration",
    BracketedBranches = "brackets round a branch",
    OldInit = "the old form of `init`",
    InitEquals = "`init =`",
    ContinuousFirst = "`continuous` before `discrete`",
    BracketedInit = "brackets in `init`",
    IsIn = "`is in`",
    OtherInterval = "`;` or `..` in an interval",
    Comments = "a comment",
    NoFinalEnd = "no final `end`",
    IncludeFirst = "`#include` before the declarations",
    Connectives = "`and` or `or`",
    BareProperty = "a property with no `property :=`",
}
