//! Runs the built binary in a temporary folder.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const MOTLY: &str = env!("CARGO_BIN_EXE_motly");

pub struct Sandbox {
    program: PathBuf,
    root: tempfile::TempDir,
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
    pub stdout_bytes: Vec<u8>,
}

impl Sandbox {
    pub fn with(files: &[(&str, &str)]) -> Self {
        Sandbox::holding(files)
    }

    pub fn holding(files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Self {
        let sandbox = Sandbox { program: MOTLY.into(), root: tempfile::tempdir().unwrap() };
        std::fs::create_dir(sandbox.path("")).unwrap();
        for (name, content) in files {
            sandbox.write(name, content);
        }
        sandbox
    }

    /// Runs another build of motly.
    pub fn running(self, program: &Path) -> Self {
        Sandbox { program: program.to_owned(), ..self }
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.root.path().join("project").join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        url::Url::from_file_path(self.path(name)).unwrap().into()
    }

    pub fn cache(&self) -> PathBuf {
        self.root.path().join("cache")
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` is split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(&self.program);
        command.args(arguments.split_whitespace()).current_dir(self.path("")).env_clear();
        command.env("HOME", self.root.path()).env("MOTLY_CACHE_DIR", self.cache());
        // Parts of Windows do not load without it.
        command.envs(std::env::var_os("SystemRoot").map(|folder| ("SystemRoot", folder)));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &str, stdin: impl AsRef<[u8]>) -> Run {
        Run::of(&mut self.command(arguments), stdin)
    }
}

impl Run {
    pub fn of(command: &mut Command, stdin: impl AsRef<[u8]>) -> Run {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // The program may exit without reading.
        let _ = child.stdin.take().unwrap().write_all(stdin.as_ref());
        let output = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let code = output.status.code().expect("ended by a signal");
        Run {
            code,
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
            stdout_bytes: output.stdout,
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Run {
        assert_eq!(self.code, code, "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Run {
        assert!(
            self.stdout.contains(text) || self.stderr.contains(text),
            "no {text:?} in\n{}\n{}",
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}\n{}\n{}", self.stdout, self.stderr))
    }

    /// One field of each finding in a JSON report.
    pub fn each(&self, field: &str) -> Vec<String> {
        self.json()
            .as_array()
            .unwrap()
            .iter()
            .map(|finding| finding[field].as_str().unwrap().to_owned())
            .collect()
    }
}

/// Runs `command` on `text` alone, through standard input.
pub fn run(language: &str, command: &str, text: &str) -> Run {
    Sandbox::with(&[]).pipe(&format!("{command} - --language {language}"), text)
}

/// What `text` evaluates to.
#[track_caller]
pub fn data(language: &str, text: &str) -> serde_json::Value {
    run(language, "eval", text).exits(0).json()
}
