//! Properties of the Rust API.

use std::collections::HashSet;

use fastrand::Rng;
use hpc_filters::hostlist::{Dialect, HostSet, Hostlist, Hosts};

use super::generate::{grids, hostlist, texts};
use super::model;

fn list_and_names(rng: &mut Rng, texts: &[&str]) -> (Hostlist, Vec<String>) {
    let (text, names) = match rng.bool() {
        true => hostlist(rng, "clustershell"),
        false => grids(rng, texts),
    };
    (
        Hostlist::parse(&text, Dialect::ClusterShell).unwrap(),
        names,
    )
}

#[test]
fn a_list_behaves_as_the_vector_of_its_names() {
    let mut rng = Rng::with_seed(34);
    for _ in 0..300 {
        let texts = texts(&mut rng);
        let (mut list, mut names) = list_and_names(&mut rng, texts);
        let (_, others) = list_and_names(&mut rng, texts);
        for step in 0..3 {
            assert_eq!(list.len(), names.len() as u64);
            assert_eq!(list.iter().collect::<Vec<_>>(), names);
            assert_eq!(list.to_string(), model::fold(&names, "clustershell"));
            assert_eq!(
                list.display(Dialect::Rfc29).to_string(),
                model::fold(&names, "rfc29")
            );
            let position = rng.usize(..=names.len());
            assert_eq!(list.get(position as u64).as_ref(), names.get(position));
            for name in names.get(position).into_iter().chain(rng.choice(&others)) {
                let first = names.iter().position(|held| held == name);
                assert_eq!(
                    list.position(name),
                    first.map(|at| at as u64),
                    "{list} {name}"
                );
            }
            let collected: Hostlist = names.iter().collect();
            assert_eq!(HashSet::from([collected, list.clone()]).len(), 1);
            assert_eq!(list == others.iter().collect(), names == others);
            match step {
                0 if rng.bool() => (list.sort(), model::sort(&mut names)),
                _ => (list.dedup(), model::unique(&mut names)),
            };
        }
    }
}

#[test]
fn a_set_behaves_as_the_set_of_its_names() {
    let mut rng = Rng::with_seed(44);
    for _ in 0..200 {
        let texts = texts(&mut rng);
        let [(left, a), (right, b)] = [(); 2].map(|()| {
            let (list, names) = list_and_names(&mut rng, texts);
            (HostSet::from(&list), HashSet::<String>::from_iter(names))
        });
        for (set, names) in [
            (&left | &right, &a | &b),
            (&left & &right, &a & &b),
            (&left - &right, &a - &b),
            (&left ^ &right, &a ^ &b),
        ] {
            assert!(a
                .union(&b)
                .all(|name| set.contains(name) == names.contains(name)));
            assert_eq!(set == left, names == a);
            let mut names = Vec::from_iter(names);
            model::sort(&mut names);
            assert_eq!(set.len(), names.len() as u64);
            assert_eq!(set.iter().collect::<Vec<_>>(), names);
            assert_eq!(set.to_string(), model::compact(&names, "clustershell"));
        }
    }
}

/// Programs may rely on these, though no line of ours promises them.
const _: () = {
    const fn shareable<
        T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe,
    >() {
    }
    const fn movable<T: Send + Unpin>() {}
    shareable::<Hostlist>();
    shareable::<HostSet>();
    movable::<Hosts>();
};
