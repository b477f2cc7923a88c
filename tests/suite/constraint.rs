use imigate::constraint::{Atom, Comparison, Convex, Linear, Name, Point, Rational, Union};
use proptest::prelude::*;

use crate::support::{point, seeded, set};

const NAMES: [&str; 4] = ["p", "q", "r", "s"];

/// Unions of up to three parts over the first `dimensions` names.
pub fn unions(dimensions: usize) -> impl Strategy<Value = Union> {
    let atom = (prop::collection::vec(-2i64..=2, dimensions), -4i64..=4, prop::sample::select(&Comparison::ALL[..]))
        .prop_map(|(factors, constant, comparison)| {
            let sum = NAMES.iter().zip(factors).fold(Linear::from(constant), |sum, (&name, factor)| {
                sum.plus_times(&factor.into(), &(&Name::from(name)).into())
            });
            Atom::against_zero(sum, comparison)
        });
    prop::collection::vec(prop::collection::vec(atom, 0..4).prop_map(Convex::from_iter), 0..4)
        .prop_map(Union::from_iter)
}

fn grid() -> impl Iterator<Item = Point> {
    let halves = || (-8..=8).map(|halves| Rational::from(halves).half());
    halves().flat_map(move |p| halves().map(move |q| [("p".into(), p.clone()), ("q".into(), q)].into_iter().collect()))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_difference_holds_exactly_the_points_of_the_first_set_alone(left in unions(2), right in unions(2)) {
        let difference = left.minus(&right).unwrap();
        for point in grid() {
            prop_assert_eq!(difference.contains(&point), left.contains(&point) && !right.contains(&point));
        }
    }

    #[test]
    fn a_separating_point_separates(left in unions(4), right in unions(4)) {
        match left.separating_point(&right).unwrap() {
            Some(point) => prop_assert_ne!(left.contains(&point), right.contains(&point)),
            None => prop_assert!(grid().all(|point| left.contains(&point) == right.contains(&point))),
        }
    }

    #[test]
    fn a_projection_holds_the_points_that_extend(union in unions(3)) {
        let projected = union.project(|name| name.as_str() != "r");
        for point in grid().step_by(7) {
            prop_assert_eq!(projected.contains(&point), !union.map(|linear| linear.at(&point)).is_empty());
        }
    }

    #[test]
    fn a_printed_set_reads_back_as_the_same_set(union in unions(3)) {
        prop_assert_eq!(set(&union.to_string()).separating_point(&union), Ok(None));
    }
}

#[test]
fn differently_written_sets_are_equal() {
    for (left, right) in [
        ("p >= 0", "p = 0 OR p > 0"),
        ("3*p > 7 + q", "q - 3*p < -7"),
        ("True", "p < 1 OR p >= 1"),
        ("False", "p < q & q < p"),
        ("2*p <= 1", "p <= 0.5"),
    ] {
        assert_eq!(set(left).separating_point(&set(right)), Ok(None), "{left} against {right}");
    }
}

#[test]
fn the_separating_point_is_a_simple_one() {
    for (left, right, expected) in [
        ("p <= 3", "p < 3", "p = 3"),
        ("p > 2", "p >= 3", "p = 5/2"),
        ("p > 1/3", "False", "p = 1"),
        ("2*q = p & p > 0", "False", "p = 2, q = 1"),
        ("True", "p >= 0", "p = -1"),
    ] {
        assert_eq!(set(left).separating_point(&set(right)), Ok(Some(point(expected))), "{left} against {right}");
    }
}

#[test]
fn numbers_beyond_machine_words_stay_exact() {
    let (huge, next) = ("100000000000000000000000000000000000000001", "100000000000000000000000000000000000000002");
    assert_eq!(
        set(&format!("p <= {huge}"))
            .separating_point(&set(&format!("p < {next}")))
            .unwrap()
            .unwrap()
            .value(&"p".into())
            .denominator(),
        2.into()
    );
}

#[test]
fn a_strict_system_in_many_dimensions_gets_a_point_inside() {
    let chain = set("a > 0 & b > a & c > b & d > c & e > d & f > e & g > f & h > g & h < 1");
    assert!(chain.contains(&chain.simple_point().unwrap()));
}

#[test]
fn answers_of_two_hundred_disjuncts_are_compared() {
    let staircase = |gap: usize| {
        set(&(0..200)
            .map(|step| format!("p >= {step} & p {} {} & q <= {step}", if step == gap { "<" } else { "<=" }, step + 1))
            .collect::<Vec<_>>()
            .join(" OR "))
    };
    assert_eq!(staircase(50).separating_point(&staircase(60)), Ok(None));
    assert_eq!(staircase(50).separating_point(&staircase(199)), Ok(Some(point("p = 200, q = 0"))));
}
