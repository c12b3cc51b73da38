//! The groups that Slurm's lines about nodes, node sets, partitions and switches give.

use std::rc::Rc;

use bstr::ByteSlice;

use super::line::Pairs;
use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::text::Span;
use crate::groups::catalog::{Catalog, Definition, GroupId, SourceId, FILE_DIALECT};
use crate::groups::expression::word_end;
use crate::groups::files::loader::{hostlist, split, trimmed};
use crate::groups::traced_text::TracedText;
use crate::hostlist::flow::Flow;
use crate::hostlist::name::{is_allowed, NAME_LIMIT};
use crate::hostlist::parse::Scanner;
use crate::hostlist::set::{Operator, Set, SetBuilder};
use crate::hostlist::sink::Sink;
use crate::hostlist::term::Term;
use crate::hostlist::walk::Walker;

const FEATURES: &[&str] = &["Feature", "Features"];

type Names = Vec<Vec<u8>>;
/// A group, and the value of its `Nodes`.
type Members = (GroupId, Rc<[u8]>);

struct SlurmSources {
    partition: SourceId,
    node_set: SourceId,
    feature: SourceId,
    gres: SourceId,
    switch: SourceId,
    node: SourceId,
}

/// What the `DEFAULT` lines so far have set.
#[derive(Default)]
struct Defaults {
    features: Names,
    resources: Names,
    partition_nodes: Option<Rc<[u8]>>,
}

/// A line may name what a later one defines, so some groups get their hosts only at the end.
pub(super) struct Cluster {
    /// The value of `ClusterName`.
    pub name: Option<Vec<u8>>,
    sources: SlurmSources,
    defaults: Defaults,
    scanner: Scanner,
    nodes: Vec<Rc<[u8]>>,
    node_sets: Vec<Members>,
    node_set_features: Vec<(GroupId, Names)>,
    partitions: Vec<Members>,
    switches: Vec<Members>,
}

/// A line that defines something, and the name that its first key gives to that.
struct ConfigLine<'a> {
    traced: &'a TracedText,
    pairs: Pairs<'a>,
    name: Span,
}

impl ConfigLine<'_> {
    fn name(&self) -> &[u8] {
        &self.traced.text[self.name.clone()]
    }

    fn is_default(&self) -> bool {
        self.name().eq_ignore_ascii_case(b"default")
    }

    /// The items between the commas of a value.
    fn items(&self, key: &[&str]) -> Option<impl Iterator<Item = Span> + '_> {
        let items = split(&self.traced.text, self.pairs.get(key)?, |byte| byte == b',');
        let items = items.map(|item| trimmed(&self.traced.text, item));
        Some(items.filter(|item| !item.is_empty()))
    }

    fn features(&self) -> Option<Names> {
        let items = self.items(FEATURES)?;
        Some(items.map(|item| self.traced.text[item].to_vec()).collect())
    }

    /// The names of the groups that `Gres` gives.
    fn resources(&self) -> Option<Result<Names, Fault>> {
        let names = |item: Span| {
            let hint = "write NAME[:TYPE][:no_consume][:COUNT]";
            resource_names(&self.traced.text[item.clone()])
                .ok_or_else(|| Fault::new(item, "this is no Gres item").hint(hint))
        };
        let lists: Result<Vec<Names>, Fault> = self.items(&["Gres"])?.map(names).collect();
        Some(lists.map(|lists| lists.concat()))
    }
}

impl Cluster {
    pub fn new(catalog: &mut Catalog) -> Self {
        Cluster {
            name: None,
            sources: SlurmSources {
                partition: catalog.add_source(b"partition"),
                node_set: catalog.add_source(b"nodeset"),
                feature: catalog.add_source(b"feature"),
                gres: catalog.add_source(b"gres"),
                switch: catalog.add_source(b"switch"),
                node: catalog.add_source(b"node"),
            },
            defaults: Defaults::default(),
            scanner: Scanner::for_dialect(FILE_DIALECT),
            nodes: Vec::new(),
            node_sets: Vec::new(),
            node_set_features: Vec::new(),
            partitions: Vec::new(),
            switches: Vec::new(),
        }
    }

    /// Takes a line whose first key is at `key`. Lines of other kinds are skipped.
    pub fn add(
        &mut self,
        traced: &TracedText,
        key: Span,
        catalog: &mut Catalog,
    ) -> Result<(), Fault> {
        // Invisible bytes are dropped here. Otherwise a pasted no-break space would make the key
        // unknown, and the line would be skipped in silence.
        let visible = traced.text[key.clone()]
            .iter()
            .filter(|byte| byte.is_ascii_graphic());
        let kind: String = visible
            .map(|byte| char::from(byte.to_ascii_lowercase()))
            .collect();
        let add = match kind.as_str() {
            "clustername" => Self::set_name,
            "nodename" => Self::add_nodes,
            "nodeset" => Self::add_node_set,
            "partitionname" => Self::add_partition,
            "switchname" => Self::add_switch,
            _ => return Ok(()),
        };
        let pairs = Pairs::parse(&traced.text)?;
        let name = pairs.get(&[&kind]).filter(|name| !name.is_empty());
        let name = name.ok_or_else(|| Fault::new(key, "this key needs a value"))?;
        add(
            self,
            &ConfigLine {
                traced,
                pairs,
                name,
            },
            catalog,
        )
    }

    fn set_name(&mut self, line: &ConfigLine, _: &mut Catalog) -> Result<(), Fault> {
        self.name = Some(line.name().to_vec());
        Ok(())
    }

    fn hostlist(&mut self, line: &ConfigLine, span: Span) -> Result<Rc<[u8]>, Fault> {
        let text = &line.traced.text;
        let Some(at) = span.clone().find(|&at| b"{=".contains(&text[at])) else {
            return hostlist(text, span, &mut self.scanner);
        };
        let hint = match text[at] {
            b'=' => "an empty list is written \"\"",
            _ => "functions such as feature{...} are not read; use a NodeSet line",
        };
        let message = format!("a list of nodes cannot hold '{}'", char::from(text[at]));
        Err(Fault::at(at, message).hint(hint))
    }

    fn nodes_of(&mut self, line: &ConfigLine) -> Result<Option<Rc<[u8]>>, Fault> {
        let nodes = line.pairs.get(&["Nodes"]);
        nodes.map(|span| self.hostlist(line, span)).transpose()
    }

    fn add_nodes(&mut self, line: &ConfigLine, catalog: &mut Catalog) -> Result<(), Fault> {
        let features = line
            .features()
            .unwrap_or_else(|| self.defaults.features.clone());
        let resources = line
            .resources()
            .unwrap_or_else(|| Ok(self.defaults.resources.clone()))?;
        if line.is_default() {
            (self.defaults.features, self.defaults.resources) = (features, resources);
            return Ok(());
        }
        let nodes = self.hostlist(line, line.name.clone())?;
        for (source, names) in [
            (self.sources.node, vec![b"all".to_vec()]),
            (self.sources.feature, features),
            (self.sources.gres, resources),
        ] {
            for name in names {
                catalog.define(source, &name, Definition::Hostlist(nodes.clone()));
            }
        }
        self.nodes.push(nodes);
        Ok(())
    }

    fn add_node_set(&mut self, line: &ConfigLine, catalog: &mut Catalog) -> Result<(), Fault> {
        let group = catalog.add_group(self.sources.node_set, line.name());
        let nodes = self.nodes_of(line)?.unwrap_or_default();
        self.node_sets.push((group, nodes));
        self.node_set_features
            .extend(line.features().map(|features| (group, features)));
        Ok(())
    }

    fn add_partition(&mut self, line: &ConfigLine, catalog: &mut Catalog) -> Result<(), Fault> {
        let nodes = self
            .nodes_of(line)?
            .or_else(|| self.defaults.partition_nodes.clone());
        if line.is_default() {
            self.defaults.partition_nodes = nodes;
        } else {
            let group = catalog.add_group(self.sources.partition, line.name());
            self.partitions.extend(nodes.map(|nodes| (group, nodes)));
        }
        Ok(())
    }

    fn add_switch(&mut self, line: &ConfigLine, catalog: &mut Catalog) -> Result<(), Fault> {
        let group = catalog.add_group(self.sources.switch, line.name());
        let nodes = self.nodes_of(line)?;
        self.switches.extend(nodes.map(|nodes| (group, nodes)));
        if let Some(span) = line.pairs.get(&["Switches"]) {
            let expression = switches_as_groups(&self.hostlist(line, span.clone())?);
            let traced = line.traced.rewritten(span, &expression);
            catalog[group].push(Definition::Expression(traced.into()));
        }
        Ok(())
    }

    pub fn finish(mut self, catalog: &mut Catalog) -> Flow {
        let mut builder = SetBuilder::default();
        self.nodes
            .iter()
            .try_for_each(|nodes| self.scanner.scan_whole(nodes, &mut builder))?;
        let all = Rc::new(builder.into_set()?);
        for (group, nodes) in &self.node_sets {
            let hosts = set_of(nodes, &all, &mut self.scanner)?;
            catalog[*group].push(Definition::Set(hosts.into()));
        }
        for (group, features) in &self.node_set_features {
            for name in features {
                let feature = catalog.find(self.sources.feature, name);
                catalog[*group].extend(feature.map(Definition::Group));
            }
        }
        for (group, nodes) in &self.switches {
            let mut hosts = set_of(nodes, &all, &mut self.scanner)?;
            if !self.nodes.is_empty() {
                hosts = Operator::Intersection.apply(&hosts, &all)?;
            }
            catalog[*group].push(Definition::Set(hosts.into()));
        }
        self.finish_partitions(&all, catalog)
    }

    /// A partition's `Nodes` may mix hosts and node sets, also with brackets, as in
    /// `Nodes=rack[1-4]`.
    fn finish_partitions(&mut self, all: &Set, catalog: &mut Catalog) -> Flow {
        let mut builder = SetBuilder::default();
        for (group, _) in &self.node_sets {
            let name = catalog.name(*group);
            if name.len() <= NAME_LIMIT && name.iter().copied().all(is_allowed) {
                builder.term(&Term::name(name))?;
            }
        }
        let (set_names, mut walker) = (builder.into_set()?, Walker::default());
        for (group, nodes) in &self.partitions {
            let names = set_of(nodes, all, &mut self.scanner)?;
            let hosts = Operator::Difference.apply(&names, &set_names)?;
            catalog[*group].push(Definition::Set(hosts.into()));
            (Operator::Intersection.apply(&names, &set_names)?).replay(&mut |term: &Term| {
                walker.names(term, &mut |name| {
                    let node_set = catalog.find(self.sources.node_set, name);
                    catalog[*group].extend(node_set.map(Definition::Group));
                    Ok(())
                })
            })?;
        }
        Ok(())
    }
}

/// The names in a checked `list`, with `all` in the place of the name `ALL`.
fn set_of(list: &[u8], all: &Set, scanner: &mut Scanner) -> Flow<Set> {
    let (mut builder, mut has_all) = (SetBuilder::default(), false);
    scanner.scan_whole(list, &mut |term: &Term| {
        if term.bracket.is_some() || !term.head.eq_ignore_ascii_case(b"all") {
            return builder.term(term);
        }
        has_all = true;
        Ok(())
    })?;
    if has_all {
        all.replay(&mut builder)?;
    }
    builder.into_set()
}

/// `@switch:a @switch:b[1-2] ` for the checked list `a,b[1-2]`.
fn switches_as_groups(list: &[u8]) -> Vec<u8> {
    let (mut expression, mut start) = (Vec::new(), 0);
    while start < list.len() {
        let end = word_end(list, start);
        if end > start {
            expression.extend([b"@switch:", &list[start..end], b" "].concat());
        }
        start = end + 1;
    }
    expression
}

/// `gpu` and `gpu:a100` for `gpu:a100:4`, and no names for a count of 0.
fn resource_names(item: &[u8]) -> Option<Names> {
    let mut parts: Vec<&[u8]> = item.split_str(":").collect();
    let last = parts[1..].last().copied().unwrap_or_default();
    let (digits, unit) = last.split_at(decimal::run_length(last));
    if !digits.is_empty() && matches!(unit, [] | [b'a'..=b'z' | b'A'..=b'Z']) {
        if digits.iter().all(|&digit| digit == b'0') {
            return Some(Vec::new());
        }
        parts.pop();
    }
    parts.retain(|part| !part.eq_ignore_ascii_case(b"no_consume"));
    match parts[..] {
        _ if parts.iter().any(|part| part.is_empty()) => None,
        [name] => Some(vec![name.to_vec()]),
        [name, kind] => Some(vec![name.to_vec(), [name, b":", kind].concat()]),
        _ => None,
    }
}
