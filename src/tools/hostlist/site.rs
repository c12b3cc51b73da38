//! Set expressions on the command line. The site's groups are read when the first one needs them.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::rc::Rc;

use super::options::Key;
use super::reader::HostReader;
use crate::base::error::Result;
use crate::base::opts::{Args, Argument};
use crate::groups::{self, Evaluator, Location, SetExpression};
use crate::hostlist::flow::{into_result, Stop};
use crate::hostlist::set::Set;
use crate::tools::context::{Context, STDIN};

pub(super) struct Site {
    /// If there are none, the usual places are read.
    locations: Vec<Location>,
    /// Until the files are read, it knows no groups.
    evaluator: Evaluator,
    has_read_files: bool,
}

impl Site {
    pub fn new(args: &Args<Key>) -> Self {
        let given = args.all(Key::Groups).map(Argument::bytes);
        let mut locations: Vec<Location> = given.map(Location::parse).collect();
        if let Some(list) = std::env::var_os("HOSTLIST_GROUPS").filter(|_| locations.is_empty()) {
            let values = list.as_bytes().split(|&byte| byte == b',');
            locations.extend(
                values
                    .filter(|value| !value.is_empty())
                    .map(Location::parse),
            );
        }
        Site {
            locations,
            evaluator: Evaluator::default(),
            has_read_files: false,
        }
    }

    /// How many of the group files are standard input.
    pub fn uses_of_stdin(&self) -> usize {
        let is_stdin = |location: &&Location| location.path.as_os_str() == STDIN;
        self.locations.iter().filter(is_stdin).count()
    }

    pub fn groups(&mut self, context: &mut Context) -> Result<&mut Evaluator> {
        if !self.has_read_files {
            if self.locations.is_empty() {
                self.locations = Location::usual();
            }
            let mut read_file = |path: &Path| {
                let mut reader = context.open(path.as_os_str())?;
                reader.read_to_end(&mut context.out)?;
                Ok(reader.into_pending())
            };
            self.evaluator = Evaluator::new(groups::load(&self.locations, &mut read_file)?);
            self.has_read_files = true;
        }
        Ok(&mut self.evaluator)
    }

    /// The hosts of the expression in `value`.
    pub fn evaluate(
        &mut self,
        value: &Argument,
        reader: &HostReader,
        context: &mut Context,
    ) -> Result<Rc<Set>> {
        let text = value.text();
        let expression = SetExpression::parse(text.bytes).map_err(|fault| fault.within(text))?;
        if expression.needs_groups() {
            self.groups(context)?;
        }
        let evaluated =
            self.evaluator
                .evaluate(&expression, reader.syntax.dialect, reader.warnings());
        let (hosts, warnings) = match evaluated {
            Err(Stop::Fault(fault)) => return Err(fault.within(text).into()),
            other => into_result(other)?,
        };
        for warning in warnings {
            reader.warn(
                warning.kind,
                || warning.fault.within(text),
                &mut context.out,
            )?;
        }
        Ok(hosts)
    }
}
