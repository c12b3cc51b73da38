//! Prints hosts as a set, in whatever order gives a short list.
//!
//! Each shape is printed as the shortest of three texts: its fold in sort order, and the results of
//! *wide passes* in two orders. A wide pass joins all terms that differ only at its number, not
//! only neighbours. On a tree that is one walk, in which the innermost level gets the first pass.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::folder::Folder;
use super::passes::PASS_LIMIT;
use super::ranges::{bracket_final_number, push_list};
use crate::base::output::{prints_within, Writer};
use crate::hostlist::dialect::Dialect;
use crate::hostlist::flow::{check_size, Flow};
use crate::hostlist::id::{self, Id, Run};
use crate::hostlist::name::NUMBER;
use crate::hostlist::set::{Merger, Set};
use crate::hostlist::sink::{Ending, Printing};
use crate::hostlist::tree::{IdTree, Memo, Node};

/// Prints `set` through `folder`, which has to be at the start of a list.
pub(crate) fn print_compact(set: &Set, folder: &mut Folder, out: &mut Writer) -> Flow<Ending> {
    for (shape, root) in set.shapes() {
        match shortest_wide_text(set, shape, root, folder.dialect())? {
            Some(text) => text.print(folder, out)?,
            None => set.replay_shape(shape, root, &mut Printing(folder, out))?,
        }
    }
    folder.finish(out)
}

/// `None` unless wide passes give a shorter text than the fold in sort order.
fn shortest_wide_text<'a>(
    set: &Set,
    shape: &'a [u8],
    root: Node,
    dialect: Dialect,
) -> Flow<Option<WideText<'a>>> {
    let numbers = set.tree().first_host(root).count();
    let folds_all = match dialect {
        Dialect::Flux => false,
        Dialect::Slurm => shape.last() == Some(&NUMBER),
        _ => true,
    };
    // Up to two hosts are neighbours anyway, as are the hosts of one number.
    if !folds_all || numbers < 2 || set.tree().count(root) < 3 {
        return Ok(None);
    }
    let mut best = WideText::new(shape, dialect, set.tree(), root, (0..numbers).collect())?;
    let mut length = best.length(u128::MAX);
    let order = best.order_by_distinct_ids();
    if order != best.order {
        let other = best.reordered(order)?;
        let other_length = other.length(length);
        if other_length < length {
            (best, length) = (other, other_length);
        }
    }
    let fold_wins = prints_within(length, |out| {
        let mut folder = Folder::new(dialect);
        let folded = set.replay_shape(shape, root, &mut Printing(&mut folder, out));
        folded.is_ok() && folder.finish(out).is_ok()
    });
    Ok((!fold_wins).then_some(best))
}

/// The hosts of a shape after wide passes, as *products*: nodes in which all ids of a level have
/// the same rest, such as `k[1,3,5]w[1-4]`. Where the dialect joins the ids of a level, they are a
/// list in brackets. Where it does not, the product is printed as one term for each of those ids.
struct WideText<'a> {
    shape: &'a [u8],
    dialect: Dialect,
    /// For each level of the products, which number of the shape it is.
    order: Vec<usize>,
    tree: IdTree,
    products: Vec<Node>,
}

/// The ids of a product at one number.
#[derive(Clone, Copy, Default)]
struct Factor<'a> {
    runs: &'a [Run],
    is_list: bool,
}

impl<'a> WideText<'a> {
    fn new(
        shape: &'a [u8],
        dialect: Dialect,
        source: &IdTree,
        root: Node,
        order: Vec<usize>,
    ) -> Flow<Self> {
        let (mut tree, mut memo) = (IdTree::default(), Memo::default());
        find_products(source, root, &mut tree, &mut memo)?;
        let products = memo.remove(&root).unwrap_or_default();
        Ok(WideText {
            shape,
            dialect,
            order,
            tree,
            products,
        })
    }

    /// Fills `factors` with those of `product`, by number.
    fn factors<'s>(&'s self, mut product: Node, factors: &mut Vec<Factor<'s>>) {
        factors.resize(self.order.len(), Factor::default());
        for (level, &number) in self.order.iter().enumerate() {
            let runs = self.tree.all_runs(product);
            let rest = self.tree.branches(product)[0].rest;
            let has_pass = self.order.len() - level <= PASS_LIMIT;
            let may_join = has_pass && (self.dialect.folds_lists() || self.tree.count(rest) == 1);
            let is_list = may_join && (runs.len() > 1 || runs[0].first < runs[0].last);
            factors[number] = Factor { runs, is_list };
            product = rest;
        }
    }

    /// The order of levels in which the number with most distinct ids gets the first pass.
    fn order_by_distinct_ids(&self) -> Vec<usize> {
        let (mut nodes, mut distinct) = (self.products.clone(), Vec::new());
        for _ in &self.order {
            nodes.sort_unstable();
            nodes.dedup();
            let runs = nodes.iter().flat_map(|&node| self.tree.all_runs(node));
            distinct.push(count_distinct(runs));
            for node in &mut nodes {
                *node = self.tree.branches(*node)[0].rest;
            }
        }
        let mut order = self.order.clone();
        let without_pass = order.len().saturating_sub(PASS_LIMIT);
        order[without_pass..].sort_by_key(|&number| (distinct[number], Reverse(number)));
        order
    }

    /// The same hosts, after wide passes in another order.
    fn reordered(&self, order: Vec<usize>) -> Flow<Self> {
        let (mut tree, mut factors, mut nodes) = (IdTree::default(), Vec::new(), Vec::new());
        for &product in &self.products {
            self.factors(product, &mut factors);
            let mut node = Node::END;
            for &number in order.iter().rev() {
                let runs = factors[number].runs.iter().copied();
                node = tree.node(runs, node)?.expect("a factor has an id");
            }
            nodes.push(node);
        }
        let root = Merger::default().union(&mut tree, &mut nodes)?;
        WideText::new(self.shape, self.dialect, &tree, root, order)
    }

    /// The length of the text. Once that is known to be over `limit`, any such number is returned.
    fn length(&self, limit: u128) -> u128 {
        let (mut factors, mut text, mut total) = (Vec::new(), Vec::new(), 0u128);
        for &product in &self.products {
            self.factors(product, &mut factors);
            self.spell(&factors, |number| factors[number].runs[0].first, &mut text);
            total = total.saturating_add(length_of_product(&factors, text.len()));
            if total - 1 > limit {
                break;
            }
        }
        total - 1
    }

    /// Spells one term. `id_at` gives the id for each factor that is no list.
    fn spell(&self, factors: &[Factor], id_at: impl Fn(usize) -> Id, text: &mut Vec<u8>) {
        text.clear();
        for (number, part) in self.shape.split(|&byte| byte == NUMBER).enumerate() {
            text.extend_from_slice(part);
            match factors.get(number) {
                Some(factor) if factor.is_list => push_list(factor.runs, self.dialect, text),
                Some(_) => id::push(text, id_at(number)),
                None => {}
            }
        }
        if self.dialect == Dialect::Slurm && factors.iter().any(|factor| factor.is_list) {
            bracket_final_number(text);
        }
    }

    /// Prints the terms in the order of their first hosts. Each product is in a heap with the first
    /// host of its next term, so a product of a billion terms is never held.
    fn print(&self, folder: &mut Folder, out: &mut Writer) -> Flow {
        let (mut factors, mut text) = (Vec::new(), Vec::new());
        let starts = self.products.iter().map(|&product| {
            self.factors(product, &mut factors);
            let host: Vec<Id> = factors.iter().map(|factor| factor.runs[0].first).collect();
            Reverse((host, product))
        });
        let mut heap: BinaryHeap<_> = starts.collect();
        while let Some(Reverse((mut host, product))) = heap.pop() {
            self.factors(product, &mut factors);
            self.spell(&factors, |number| host[number], &mut text);
            folder.print_folded(&text, out)?;
            if advance(&mut host, &factors) {
                heap.push(Reverse((host, product)));
            }
        }
        Ok(())
    }
}

/// The length of all terms of a product, each with a comma, if the first has `first_length` bytes.
fn length_of_product(factors: &[Factor], first_length: usize) -> u128 {
    let (mut terms, mut length) = (1u128, first_length as u128 + 1);
    // Each factor that is no list multiplies the terms, and its later ids may be wider than its
    // first.
    for Factor { runs, .. } in factors.iter().filter(|factor| !factor.is_list) {
        let extra_width = |run: &Run| id::width(run.first) - id::width(runs[0].first);
        let extra_digits = |run: &Run| extra_width(run) as u128 * u128::from(run.count(1));
        let extra_length = terms.saturating_mul(runs.iter().map(extra_digits).sum());
        let count = id::count(runs, 1);
        length = length.saturating_mul(count).saturating_add(extra_length);
        terms = terms.saturating_mul(count);
    }
    length
}

/// Notes in `memo` the products of `node`. For each product that is found below some of its ids,
/// there is one that has all those ids and then that product.
fn find_products(
    source: &IdTree,
    node: Node,
    tree: &mut IdTree,
    memo: &mut Memo<Node, Vec<Node>>,
) -> Flow {
    if memo.contains_key(&node) {
        return Ok(());
    }
    let mut arms: Vec<(Node, Run)> = Vec::new();
    for branch in source.branches(node) {
        find_products(source, branch.rest, tree, memo)?;
        for &product in &memo[&branch.rest] {
            arms.extend(source.runs(branch).iter().map(|&run| (product, run)));
        }
        check_size(size_of_val(&arms[..]))?;
    }
    arms.sort_by_key(|&(product, _)| product);
    let mut products = Vec::from_iter(arms.is_empty().then_some(Node::END));
    for arms in arms.chunk_by(|left, right| left.0 == right.0) {
        let start = tree.start();
        for &(rest, run) in arms {
            tree.push(start, run, 1, rest)?;
        }
        products.extend(tree.finish(start));
    }
    memo.insert(node, products);
    Ok(())
}

fn count_distinct<'a>(runs: impl Iterator<Item = &'a Run>) -> u64 {
    let mut runs: Vec<Run> = runs.copied().collect();
    runs.sort_unstable();
    let (mut count, mut counted_to) = (0, 0);
    for run in runs {
        count += run.last.saturating_sub(counted_to.max(run.first - 1));
        counted_to = counted_to.max(run.last);
    }
    count
}

/// Moves `host` on to the first host of the product's next term. False if there is none.
fn advance(host: &mut [Id], factors: &[Factor]) -> bool {
    for (id, &Factor { runs, is_list }) in host.iter_mut().zip(factors).rev() {
        if is_list {
            continue;
        }
        if let Some(run) = runs.get(runs.partition_point(|run| run.last <= *id)) {
            *id = run.first.max(*id + 1);
            return true;
        }
        *id = runs[0].first;
    }
    false
}
