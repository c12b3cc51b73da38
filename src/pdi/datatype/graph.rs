//! Which entries of `types` use which. Nothing here recurses, since a chain may be long.

/// For each entry, those that it names.
type Uses = [Vec<usize>];

/// All the entries, each after those that it uses, except within a cycle.
pub(crate) fn finishing_order(uses: &Uses) -> Vec<usize> {
    let mut order = Vec::with_capacity(uses.len());
    let mut is_seen = vec![false; uses.len()];
    let mut path = Vec::new();
    for start in 0..uses.len() {
        if !std::mem::replace(&mut is_seen[start], true) {
            path.push((start, uses[start].iter()));
        }
        while let Some((entry, unvisited)) = path.last_mut() {
            match unvisited.find(|&&next| !is_seen[next]) {
                Some(&next) => {
                    is_seen[next] = true;
                    path.push((next, uses[next].iter()));
                }
                None => {
                    order.push(*entry);
                    path.pop();
                }
            }
        }
    }
    order
}

/// Whether each entry reaches itself, by Kosaraju's method. `order` is the [`finishing_order`].
pub(crate) fn cyclic(uses: &Uses, order: &[usize]) -> Vec<bool> {
    let mut users = vec![Vec::new(); uses.len()];
    for (entry, used) in uses.iter().enumerate() {
        used.iter().for_each(|&used| users[used].push(entry));
    }
    let mut is_seen = vec![false; uses.len()];
    let mut is_cyclic = vec![false; uses.len()];
    for &start in order.iter().rev() {
        let component = visit_reachable(&users, vec![start], &mut is_seen);
        for &entry in &component {
            is_cyclic[entry] = component.len() > 1 || uses[entry].contains(&entry);
        }
    }
    is_cyclic
}

/// Whether each entry is among `starts` or is used, at any remove, by one that is.
pub(crate) fn reached(uses: &Uses, starts: Vec<usize>) -> Vec<bool> {
    let mut is_seen = vec![false; uses.len()];
    visit_reachable(uses, starts, &mut is_seen);
    is_seen
}

/// Marks and returns the entries not yet seen that can be reached from `pending`.
fn visit_reachable(edges: &Uses, mut pending: Vec<usize>, is_seen: &mut [bool]) -> Vec<usize> {
    let mut found = Vec::new();
    while let Some(entry) = pending.pop() {
        if !std::mem::replace(&mut is_seen[entry], true) {
            found.push(entry);
            pending.extend(&edges[entry]);
        }
    }
    found
}
