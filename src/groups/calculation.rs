//! Applies set operators from left to right, without taking quadratic time when there are many.

use std::mem;
use std::rc::Rc;

use crate::hostlist::flow::Flow;
use crate::hostlist::set::{Operator, Set, SetBuilder};
use crate::hostlist::sink::Sink;
use crate::hostlist::term::Term;

/// A union that is being built, from whole sets and from the hosts that it gets as a sink.
#[derive(Default)]
pub(super) struct Union {
    sets: Vec<Rc<Set>>,
    hosts: Option<Box<SetBuilder>>,
}

impl Union {
    pub fn add(&mut self, set: Rc<Set>) {
        self.sets.push(set);
    }

    /// A set that was added many times is read only once. If there is just one set, it is not
    /// copied.
    pub fn finish(mut self) -> Flow<Rc<Set>> {
        self.sets.sort_unstable_by_key(Rc::as_ptr);
        self.sets.dedup_by_key(|set| Rc::as_ptr(set));
        if let (None, [only]) = (&self.hosts, &self.sets[..]) {
            return Ok(only.clone());
        }
        let mut builder = self.hosts.unwrap_or_default();
        self.sets
            .iter()
            .try_for_each(|set| set.replay(&mut *builder))?;
        builder.into_set().map(Rc::new)
    }
}

impl Sink for Union {
    fn term(&mut self, term: &Term) -> Flow {
        self.hosts.get_or_insert_with(Box::default).term(term)
    }
}

type SetStep = (Operator, Rc<Set>);

/// A sequence of operators and their right operands, applied to the empty set.
pub(super) struct Calculation {
    /// The operator of the first step is always a union.
    steps: Vec<SetStep>,
    /// The step that is being built.
    operator: Operator,
    operand: Union,
}

impl Calculation {
    pub fn new() -> Self {
        Calculation {
            steps: Vec::new(),
            operator: Operator::Union,
            operand: Union::default(),
        }
    }

    /// The union that the right operand of `operator` is to be added to. `a!b!c` equals `a!(b,c)`,
    /// so a run of differences, or of unions, makes one step.
    pub fn operand(&mut self, operator: Operator) -> Flow<&mut Union> {
        let can_join = matches!(operator, Operator::Union | Operator::Difference);
        if operator != self.operator || !can_join {
            self.end_step(operator)?;
        }
        Ok(&mut self.operand)
    }

    fn end_step(&mut self, next: Operator) -> Flow {
        let operand = mem::take(&mut self.operand).finish()?;
        self.steps
            .push((mem::replace(&mut self.operator, next), operand));
        Ok(())
    }

    /// The result so far. More operands may be added afterwards.
    pub fn result(&mut self) -> Flow<Rc<Set>> {
        self.end_step(Operator::Union)?;
        let hosts = result_of(&self.steps)?;
        self.steps.clear();
        self.operand.add(hosts.clone());
        Ok(hosts)
    }
}

/// Applying each step in turn would copy a large left side once for every step. Instead, the later
/// half of the steps is combined into one [`Effect`]. So each set is copied only about log2(n)
/// times.
fn result_of(steps: &[SetStep]) -> Flow<Rc<Set>> {
    let (earlier, later) = steps.split_at(steps.len().div_ceil(2));
    match later {
        [] => Ok(earlier[0].1.clone()),
        [(operator, right)] => apply(*operator, &*result_of(earlier)?, right),
        _ => Effect::of(later)?.apply_to(&*result_of(earlier)?),
    }
}

fn apply(operator: Operator, left: &Set, right: &Set) -> Flow<Rc<Set>> {
    operator.apply(left, right).map(Rc::new)
}

/// The combined effect of any number of steps on a set `x`. It always has the form
/// `(x & mask) ^ flipped` or `(x ! mask) ^ flipped`. A union with `s`, for example, is
/// `(x ! s) ^ s`.
struct Effect {
    masking: Operator,
    mask: Rc<Set>,
    flipped: Rc<Set>,
}

impl Effect {
    fn of(steps: &[SetStep]) -> Flow<Effect> {
        let [(operator, set)] = steps else {
            let (earlier, later) = steps.split_at(steps.len() / 2);
            return Effect::of(earlier)?.then(&Effect::of(later)?);
        };
        let (masking, mask, flipped) = match operator {
            Operator::Union => (Operator::Difference, set.clone(), set.clone()),
            Operator::Xor => (Operator::Difference, Rc::default(), set.clone()),
            Operator::Difference | Operator::Intersection => {
                (*operator, set.clone(), Rc::default())
            }
        };
        Ok(Effect {
            masking,
            mask,
            flipped,
        })
    }

    /// The effect of `self` followed by `next`.
    fn then(&self, next: &Effect) -> Flow<Effect> {
        use Operator::{Difference, Intersection};
        let (masking, mask) = match (self.masking, next.masking) {
            (Intersection, masking) => (Intersection, apply(masking, &self.mask, &next.mask)?),
            (_, Intersection) => (Intersection, apply(Difference, &next.mask, &self.mask)?),
            _ => (Difference, apply(Operator::Union, &self.mask, &next.mask)?),
        };
        Ok(Effect {
            masking,
            mask,
            flipped: next.apply_to(&self.flipped)?,
        })
    }

    fn apply_to(&self, hosts: &Set) -> Flow<Rc<Set>> {
        let kept = self.masking.apply(hosts, &self.mask)?;
        apply(Operator::Xor, &kept, &self.flipped)
    }
}
