//! Hostlists the plain way, on vectors of names: the twin of every fast path.

use std::collections::HashSet;

/// The texts round a name's numbers, and the numbers.
fn shape(name: &str) -> (Vec<String>, Vec<String>) {
    let (mut texts, mut numbers) = (vec![String::new()], Vec::new());
    for run in (name.as_bytes()).chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let run = String::from_utf8(run.to_vec()).unwrap();
        if run.as_bytes()[0].is_ascii_digit() && run.len() <= 19 {
            numbers.push(run);
            texts.push(String::new());
        } else {
            *texts.last_mut().unwrap() += &run;
        }
    }
    (texts, numbers)
}

pub fn sort(names: &mut [String]) {
    names.sort_by_cached_key(|name| {
        let (texts, numbers) = shape(name);
        let numbers = numbers.into_iter().map(|number| (number.len(), number));
        (texts, numbers.collect::<Vec<_>>())
    });
}

pub fn unique(names: &mut Vec<String>) {
    let mut seen = HashSet::new();
    names.retain(|name| seen.insert(name.clone()));
}

/// Applies `-x`, `-i` or `-X`.
pub fn combine(names: &mut Vec<String>, option: &str, list: &[String]) {
    let before: HashSet<String> = names.iter().cloned().collect();
    let set: HashSet<&String> = list.iter().collect();
    names.retain(|name| set.contains(name) == (option == "-i"));
    if option == "-X" {
        names.extend(list.iter().filter(|name| !before.contains(*name)).cloned());
    }
}

struct Term {
    texts: Vec<String>,
    lists: Vec<Vec<String>>,
}

fn is_padded(id: &str) -> bool {
    id.len() > 1 && id.starts_with('0')
}

impl Term {
    fn of(name: &str) -> Term {
        let (texts, numbers) = shape(name);
        let lists = numbers.into_iter().map(|number| vec![number]).collect();
        Term { texts, lists }
    }

    /// Takes `next` in at the number that `pass` (from 1) works on, if the rules allow it.
    fn join(&mut self, next: &Term, pass: usize, dialect: &str) -> bool {
        let Some(at) = self.lists.len().checked_sub(pass) else {
            return false;
        };
        let mut others = (0..self.lists.len()).filter(|&other| other != at);
        if self.texts != next.texts || others.clone().any(|i| self.lists[i] != next.lists[i]) {
            return false;
        }
        let (first, id) = (&self.lists[at][0], &next.lists[at][0]);
        let ends_in_number = self.texts.last().unwrap().is_empty();
        let allowed = match dialect {
            "rfc29" => others.all(|other| self.lists[other].len() == 1),
            "flux" => pass == 1 && ends_in_number,
            "slurm" => ends_in_number,
            _ => true,
        };
        let joins = allowed && !(is_padded(first) && id.len() < first.len());
        self.lists[at].extend(joins.then(|| id.clone()));
        joins
    }

    fn print(&self, dialect: &str) -> String {
        let has_brackets = self.lists.iter().any(|list| list.len() > 1);
        let mut text = self.texts[0].clone();
        for (index, list) in self.lists.iter().enumerate() {
            let forced = dialect == "slurm" && has_brackets && index + 1 == self.lists.len();
            text += &match list.len() > 1 || forced {
                true => format!("[{}]", ranges(list, dialect)),
                false => list[0].clone(),
            };
            text += &self.texts[index + 1];
        }
        text
    }
}

fn ranges(ids: &[String], dialect: &str) -> String {
    let mut ranges: Vec<(&String, &String)> = Vec::new();
    for id in ids {
        let follows = |(first, last): &(&String, &String)| {
            let (next, width) = (last.parse::<u64>().unwrap() + 1, first.len());
            let grows_too_long = dialect == "clustershell" && is_padded(first) && id.len() > width;
            *id == format!("{next:0width$}") && !grows_too_long
        };
        match ranges.last_mut() {
            Some(range) if follows(range) => range.1 = id,
            _ => ranges.push((id, id)),
        }
    }
    let print = |(first, last): (&String, &String)| match first == last {
        true => first.clone(),
        false => format!("{first}-{last}"),
    };
    ranges.into_iter().map(print).collect::<Vec<_>>().join(",")
}

pub fn fold(names: &[String], dialect: &str) -> String {
    let mut terms: Vec<Term> = names.iter().map(|name| Term::of(name)).collect();
    let most_numbers = terms.iter().map(|term| term.lists.len()).max().unwrap_or(0);
    for pass in 1..=most_numbers.min(16) {
        terms.dedup_by(|next, current| current.join(next, pass, dialect));
    }
    let printed: Vec<String> = terms.iter().map(|term| term.print(dialect)).collect();
    printed.join(",")
}

/// A wide pass at the number `at`: all terms join that may, whether they are neighbours or not.
fn wide_pass(terms: Vec<Term>, at: usize, dialect: &str) -> Vec<Term> {
    let mut joined: Vec<Term> = Vec::new();
    for term in terms {
        let others = || (0..term.lists.len()).filter(|&other| other != at);
        let may_join = dialect != "rfc29" || others().all(|other| term.lists[other].len() == 1);
        let is_alike = |held: &&mut Term| others().all(|i| held.lists[i] == term.lists[i]);
        match joined.iter_mut().find(is_alike).filter(|_| may_join) {
            Some(held) => {
                held.lists[at].extend(term.lists[at].clone());
                held.lists[at].sort_by_key(|id| (id.len(), id.clone()));
            }
            None => joined.push(term),
        }
    }
    joined
}

/// The `names` of one shape after wide passes at these `numbers`.
fn wide_text(names: &[String], numbers: &[usize], dialect: &str) -> String {
    let singles = names.iter().map(|name| Term::of(name)).collect();
    let pass = |terms, &at: &usize| wide_pass(terms, at, dialect);
    let mut terms: Vec<Term> = numbers.iter().fold(singles, pass);
    terms.sort_by_cached_key(|term| {
        let firsts = term
            .lists
            .iter()
            .map(|list| (list[0].len(), list[0].clone()));
        firsts.collect::<Vec<_>>()
    });
    let printed: Vec<String> = terms.iter().map(|term| term.print(dialect)).collect();
    printed.join(",")
}

pub fn compact(names: &[String], dialect: &str) -> String {
    let mut names = names.to_vec();
    sort(&mut names);
    names.dedup();
    let shortest = |names: &[String]| {
        let (texts, numbers) = shape(&names[0]);
        let mut candidates = vec![fold(names, dialect)];
        if dialect != "flux" && (dialect != "slurm" || texts.last().unwrap().is_empty()) {
            let backward: Vec<usize> = (0..numbers.len()).rev().take(16).collect();
            let distinct = |at: usize| {
                let ids = names.iter().map(|name| shape(name).1.swap_remove(at));
                ids.collect::<HashSet<_>>().len()
            };
            let mut by_ids = backward.clone();
            by_ids.sort_by_cached_key(|&at| (std::cmp::Reverse(distinct(at)), at));
            candidates.extend([backward, by_ids].map(|order| wide_text(names, &order, dialect)));
        }
        candidates.into_iter().min_by_key(String::len).unwrap()
    };
    let shapes = names.chunk_by(|left, right| shape(left).0 == shape(right).0);
    shapes.map(shortest).collect::<Vec<_>>().join(",")
}
