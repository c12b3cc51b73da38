//! Running the real binaries, for every test executable.

// Each executable uses only a part of this.
#![allow(dead_code)]

pub mod samples;

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

/// A file of the project.
pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The names of the tools, one for each file in `bin/`.
pub fn tool_names() -> Vec<String> {
    let files = std::fs::read_dir(project_path("bin")).unwrap();
    let sources = (files.map(|file| file.unwrap().path())).filter(|path| path.is_file());
    let stem = |path: PathBuf| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let mut names: Vec<String> = sources.map(stem).collect();
    names.sort();
    names
}

/// The folder with the freshly built tools, unless `TOOLS_UNDER_TEST` names another.
pub fn binaries() -> PathBuf {
    if let Some(folder) = std::env::var_os("TOOLS_UNDER_TEST") {
        return folder.into();
    }
    let test_executable = std::env::current_exe().unwrap();
    test_executable.ancestors().nth(2).unwrap().to_owned()
}

/// An empty folder that is removed when dropped.
pub struct Folder(pub PathBuf);

impl Folder {
    pub fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let number = COUNT.fetch_add(1, Ordering::Relaxed);
        let name = format!("{}-{number}", std::process::id());
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        let _ = std::fs::remove_dir_all(&path);
        std::fs::create_dir_all(&path).unwrap();
        Folder(path)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}

/// The variables that change what a tool does. An empty one counts as unset.
const SETTINGS: [&str; 4] = [
    "HOSTLIST_DIALECT",
    "HOSTLIST_GROUPS",
    "SLURM_CONF",
    "XDG_CONFIG_HOME",
];

/// `program`, with our tools first on `PATH` and none of the user's settings for them.
pub fn command(program: &str) -> Command {
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let folders = [binaries()].into_iter();
    let path = std::env::join_paths(folders.chain(std::env::split_paths(&inherited))).unwrap();
    let mut command = Command::new(program);
    command.env("PATH", path).env("TZ", "UTC");
    command.env("HOME", env!("CARGO_TARGET_TMPDIR"));
    command.envs(SETTINGS.map(|name| (name, "")));
    command
}

/// One run of a program in a folder of its own, which is also its `HOME`.
pub struct Run {
    command: Command,
    folder: Folder,
    stdin: Vec<u8>,
}

/// Prepares a run of one of our tools, or of any program on `PATH`.
pub fn tool(name: &str, arguments: &[&str]) -> Run {
    let folder = Folder::new();
    let mut command = command(name);
    command.args(arguments).current_dir(&folder.0);
    command.env("HOME", &folder.0);
    Run {
        command,
        folder,
        stdin: Vec::new(),
    }
}

/// Prepares a run of a shell command.
pub fn shell(script: &str) -> Run {
    tool("sh", &["-c", script])
}

impl Run {
    pub fn arg(mut self, argument: impl AsRef<OsStr>) -> Self {
        self.command.arg(argument);
        self
    }

    pub fn stdin(mut self, bytes: impl AsRef<[u8]>) -> Self {
        self.stdin = bytes.as_ref().to_vec();
        self
    }

    pub fn file(self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Self {
        self.folder.write(name, content);
        self
    }

    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.command.env(name, value);
        self
    }

    pub fn run(mut self) -> Outcome {
        self.command.stdin(Stdio::piped());
        self.command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let program = self.command.get_program().to_owned();
        let spawned = self.command.spawn();
        let mut child = spawned.unwrap_or_else(|error| panic!("{program:?}: {error}"));
        let mut pipe = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // The tool may rightly stop reading.
            scope.spawn(move || pipe.write_all(&self.stdin));
            child.wait_with_output().unwrap()
        });
        let status = output.status.code().expect("ended by a signal");
        Outcome::new(status, output.stdout, output.stderr)
    }
}

/// Runs a tool within this process, which is quicker by far for property tests.
pub fn in_process(
    tool: hpc_filters::Tool,
    arguments: &[impl AsRef<OsStr>],
    stdin: impl std::io::Read + Send,
) -> Outcome {
    let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
    let status = tool.run(arguments, stdin, &mut stdout, &mut stderr);
    Outcome::new(status.into(), stdout, stderr)
}

#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    pub status: i32,
    pub stdout: bstr::BString,
    pub stderr: String,
}

impl Outcome {
    fn new(status: i32, stdout: Vec<u8>, stderr: Vec<u8>) -> Self {
        Outcome {
            status,
            stdout: stdout.into(),
            stderr: String::from_utf8(stderr).expect("messages are UTF-8"),
        }
    }

    /// The output of a run that has to succeed without a message.
    #[track_caller]
    pub fn text(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""));
        String::from_utf8(self.stdout.into()).unwrap()
    }

    /// Asserts success, no message, and exactly this output.
    #[track_caller]
    pub fn prints(self, expected: &str) {
        assert_eq!(self.text(), expected);
    }

    /// Asserts status 2, and a message that holds each of `words`.
    #[track_caller]
    pub fn fails_with(self, words: &[&str]) -> Self {
        assert_eq!(self.status, 2, "{}", self.stderr);
        for word in words {
            assert!(self.stderr.contains(word), "no {word:?} in {}", self.stderr);
        }
        self
    }
}

/// Gives its bytes at most so many at a time.
pub struct Trickle<'a>(pub &'a [u8], pub usize);

impl std::io::Read for Trickle<'_> {
    fn read(&mut self, into: &mut [u8]) -> std::io::Result<usize> {
        let length = into.len().min(self.1);
        self.0.read(&mut into[..length])
    }
}
