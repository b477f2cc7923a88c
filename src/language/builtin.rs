//! The built-in functions: their names and their types.

use super::{Collection, Type};

macro_rules! builtins {
    ($($variant:ident = $name:literal / $arity:literal),* $(,)?) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Builtin { $($variant),* }

        impl Builtin {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            pub fn named(name: &str) -> Option<Self> {
                match name { $($name => Some(Self::$variant),)* _ => None }
            }

            pub fn arity(self) -> usize {
                match self { $(Self::$variant => $arity),* }
            }
        }
    };
}

builtins! {
    IntDiv = "int_div" / 2, Mod = "mod" / 2, Pow = "pow" / 2, RationalOfInt = "rational_of_int" / 1,
    ShiftLeft = "shift_left" / 2, ShiftRight = "shift_right" / 2, FillLeft = "fill_left" / 2, FillRight = "fill_right" / 2,
    LogAnd = "logand" / 2, LogOr = "logor" / 2, LogXor = "logxor" / 2, LogNot = "lognot" / 1,
    ArrayCopy = "array_copy" / 1, ArrayAppend = "array_append" / 2, ArrayLength = "array_length" / 1, ArrayMem = "array_mem" / 2,
    ListCons = "list_cons" / 2, ListHd = "list_hd" / 1, ListIsEmpty = "list_is_empty" / 1, ListLength = "list_length" / 1,
    ListMem = "list_mem" / 2, ListRev = "list_rev" / 1, ListTl = "list_tl" / 1,
    StackCopy = "stack_copy" / 1, StackPush = "stack_push" / 2, StackPop = "stack_pop" / 1, StackTop = "stack_top" / 1,
    StackClear = "stack_clear" / 1, StackIsEmpty = "stack_is_empty" / 1, StackLength = "stack_length" / 1,
    QueueCopy = "queue_copy" / 1, QueuePush = "queue_push" / 2, QueuePop = "queue_pop" / 1, QueueTop = "queue_top" / 1,
    QueueClear = "queue_clear" / 1, QueueIsEmpty = "queue_is_empty" / 1, QueueLength = "queue_length" / 1,
}

impl Collection {
    /// How the names of its functions start.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Array(_) => "array",
            Self::List => "list",
            Self::Stack => "stack",
            Self::Queue => "queue",
        }
    }
}

impl Builtin {
    /// Whether it changes its last argument.
    pub fn mutates(self) -> bool {
        use Builtin::{QueueClear, QueuePop, QueuePush, StackClear, StackPop, StackPush};
        matches!(self, StackPush | StackPop | StackClear | QueuePush | QueuePop | QueueClear)
    }

    /// The type of a call, if the arguments fit. `fill` is the value of the last one, where it is a constant.
    pub fn result(self, arguments: &[Type], fill: Option<usize>) -> Option<Type> {
        let int = |kind: &Type| Type::Int.unify(kind);
        match (self, arguments) {
            (Self::IntDiv | Self::Mod, [left, right]) => int(left).and(int(right)),
            (Self::Pow, [base, exponent]) => int(exponent).and(Type::Number.unify(base)),
            (Self::RationalOfInt, [value]) => int(value).map(|_| Type::Rational),
            (Self::ShiftLeft | Self::ShiftRight, [word @ Type::Word(_), by]) => int(by).map(|_| word.clone()),
            (Self::FillLeft | Self::FillRight, [Type::Word(length), by]) => {
                int(by).and(length.checked_add(fill?).map(Type::Word))
            }
            (Self::LogAnd | Self::LogOr | Self::LogXor, [word @ Type::Word(_), other]) => word.unify(other),
            (Self::LogNot, [word @ Type::Word(_)]) => Some(word.clone()),
            (Self::ArrayAppend, [Type::Many(Collection::Array(m), left), Type::Many(Collection::Array(n), right)]) => {
                Some(Type::many(Collection::Array(m.checked_add(*n)?), left.unify(right)?))
            }
            (_, [first @ .., Type::Many(collection, element)]) => {
                let element = first.iter().try_fold((**element).clone(), |known, other| known.unify(other))?;
                Some(match self.name().strip_prefix(collection.noun())? {
                    "_copy" | "_cons" | "_rev" | "_tl" => Type::many(*collection, element),
                    "_hd" | "_pop" | "_top" => element,
                    "_length" => Type::Int,
                    "_mem" | "_is_empty" => Type::Bool,
                    "_push" | "_clear" => Type::Void,
                    _ => return None,
                })
            }
            _ => None,
        }
    }
}
