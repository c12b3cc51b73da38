//! Applies operators from left to right, at a cost that does not grow with the square of their
//! number.

use std::mem;
use std::rc::Rc;

use crate::hostlist::flow::Flow;
use crate::hostlist::set::{Operator, Set, SetBuilder};
use crate::hostlist::sink::Sink;
use crate::hostlist::term::Term;

/// The union of sets, and of the hosts that it is given as a sink.
#[derive(Default)]
pub(super) struct Union {
    sets: Vec<Rc<Set>>,
    hosts: Option<Box<SetBuilder>>,
}

impl Union {
    pub fn add(&mut self, set: Rc<Set>) {
        self.sets.push(set);
    }

    /// A set that was added many times is read once, and one that is alone is not copied.
    pub fn finish(mut self) -> Flow<Rc<Set>> {
        self.sets.sort_unstable_by_key(Rc::as_ptr);
        self.sets.dedup_by_key(|set| Rc::as_ptr(set));
        if let (None, [only]) = (&self.hosts, &self.sets[..]) {
            return Ok(only.clone());
        }
        let mut builder = self.hosts.unwrap_or_default();
        (self.sets.iter()).try_for_each(|set| set.replay(&mut *builder))?;
        builder.into_set().map(Rc::new)
    }
}

impl Sink for Union {
    fn term(&mut self, term: &Term) -> Flow {
        self.hosts.get_or_insert_with(Box::default).term(term)
    }
}

type Step = (Operator, Rc<Set>);

/// Operators and their operands, which start from the empty set.
pub(super) struct Calculation {
    /// The first is a union.
    steps: Vec<Step>,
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

    /// Where the hosts of the next operand go. `a!b!c` is `a!(b,c)`, so that makes one step.
    pub fn operand(&mut self, operator: Operator) -> Flow<&mut Union> {
        let can_join = matches!(operator, Operator::Union | Operator::Difference);
        if operator != self.operator || !can_join {
            self.end_step(operator)?;
        }
        Ok(&mut self.operand)
    }

    fn end_step(&mut self, next: Operator) -> Flow {
        let operand = mem::take(&mut self.operand).finish()?;
        (self.steps).push((mem::replace(&mut self.operator, next), operand));
        Ok(())
    }

    /// The hosts so far. It can go on afterwards.
    pub fn result(&mut self) -> Flow<Rc<Set>> {
        self.end_step(Operator::Union)?;
        let hosts = result_of(&self.steps)?;
        self.steps.clear();
        self.operand.add(hosts.clone());
        Ok(hosts)
    }
}

/// Applying each step in turn would copy a large left side once for each. So the later half of the
/// steps is first made into one effect, and the runs of a set are copied once for each halving.
fn result_of(steps: &[Step]) -> Flow<Rc<Set>> {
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

/// What any number of steps do to a set: an intersection or a difference with `mask`, and then an
/// xor with `flipped`.
struct Effect {
    masking: Operator,
    mask: Rc<Set>,
    flipped: Rc<Set>,
}

impl Effect {
    fn of(steps: &[Step]) -> Flow<Effect> {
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
