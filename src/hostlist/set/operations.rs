//! Makes a set of others.

use super::builder::SetBuilder;
use super::filter::{Filter, Keep};
use super::members::Set;
use crate::hostlist::flow::Flow;
use crate::hostlist::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Union,
    Intersection,
    Difference,
    /// The hosts that are in just one of the two.
    Xor,
}

impl Operator {
    /// This costs by the runs of both sets. For the union of many, replay them all into one
    /// builder.
    pub fn apply(self, left: &Set, right: &Set) -> Flow<Set> {
        let (mut result, mut filter) = (SetBuilder::default(), Filter::default());
        let mut add = |hosts: &Set, keep, other: &Set| {
            hosts.replay(&mut |term: &Term| filter.apply(term, other, keep, &mut result))
        };
        match self {
            Operator::Intersection => add(left, Keep::Members, right)?,
            Operator::Difference => add(left, Keep::Others, right)?,
            Operator::Xor => {
                add(left, Keep::Others, right)?;
                add(right, Keep::Others, left)?;
            }
            Operator::Union => {
                left.replay(&mut result)?;
                right.replay(&mut result)?;
            }
        }
        result.into_set()
    }
}
