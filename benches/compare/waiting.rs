//! The jobs that people wait for: a commit hook, and fixes.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::MOTLY;
use crate::measure::{Job, heading, medians};

const CONFIG: &str = "motly-config.motly";
/// Of the kinds that the usual templates have.
const IGNORED: &str = "*.log\n*.py[cod]\n__pycache__/\n/dist\n/build/\ncoverage/\n.env\n.env.*\n\
    !.env.example\n*.egg-info/\n.DS_Store\nnpm-debug.log*\n**/tmp/cache\n*.sw?\n.idea/\n";

fn write(folder: &Path, name: &str, text: &str) {
    let path = folder.join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(path, text).unwrap();
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

pub fn hooks(scratch: &Path) {
    let folder = &scratch.join("project");
    let git = |arguments: &str| {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=a", "-c", "user.email=a@example.com", "-c", "gc.auto=0"]);
        assert!(git.args(arguments.split(' ')).current_dir(folder).status().unwrap().success());
    };
    for package in 0..100 {
        let own = format!("{IGNORED}/generated-{package}/\n");
        write(folder, &format!("packages/p{package}/.gitignore"), &own);
        for file in 0..200 {
            let name = format!("packages/p{package}/src/m{}/f{file}.ts", file % 10);
            write(folder, &name, "export {};\n");
        }
    }
    let staged = ["packages/p1/app.motly", "packages/p2/app.motly"];
    for (port, commands) in [(1, &["init -q", "add -A", "commit -q -m x"][..]), (2, &["add -A"])] {
        staged.iter().for_each(|name| write(folder, name, &format!("port = {port}\n")));
        // Git reads a file again for as long as it is no older than the index.
        std::thread::sleep(std::time::Duration::from_millis(1100));
        commands.iter().for_each(|command| git(command));
    }
    let hook = |command: &str| {
        Job::new(
            Path::new(MOTLY),
            &format!("{command} --ignore-unknown {}", staged.join(" ")),
            folder,
        )
    };
    let status = Job::new(Path::new("git"), "status", folder);
    let [status, write, check, lint] =
        medians([status, hook("fmt"), hook("fmt --check"), hook("lint")], 31);
    heading(&["Two staged files among 20,000", "Milliseconds", "To `git status`"]);
    for (name, cost) in [("motly-fmt", write), ("motly-fmt-check", check), ("motly-lint", lint)] {
        println!("| `{name}` | {:.0} | {:.2} |", cost.seconds * 1e3, cost.seconds / status.seconds);
    }
}

/// A project of `layers` shared layers under `tenants` others. `text` gives each shared one.
fn stack(
    folder: PathBuf,
    layers: usize,
    tenants: usize,
    text: impl Fn(usize) -> String,
) -> PathBuf {
    let each = if tenants > 0 { "each = \"tenants/*.motly\"" } else { "" };
    write(&folder, CONFIG, &format!("stacks.s {{ layers = [\"layers/*.motly\"]  {each} }}\n"));
    for layer in 0..layers {
        write(&folder, &format!("layers/{layer:03}.motly"), &text(layer));
    }
    for tenant in 0..tenants {
        write(
            &folder,
            &format!("tenants/{tenant}.motly"),
            &format!("name = t{tenant}\nlive = true\n"),
        );
    }
    folder
}

/// Each run gets a fresh copy of the project.
fn on_copy(arguments: &str, original: &Path) -> Job {
    let arguments = format!("lint --no-cache {arguments}");
    let job = Job::new(Path::new(MOTLY), &arguments, &original.with_extension("copy"));
    Job { original: Some(original.to_owned()), ..job }
}

pub fn rewrites(scratch: &Path) {
    let with_slips = |layer: usize| {
        lines(50, |key| format!("s{layer}.k{key} = {}", if key % 10 == 0 { "true" } else { "1" }))
    };
    let compare = |what: &str, jobs: [Job; 2]| {
        let [large, small] = medians(jobs, 7);
        println!("| {what} | {:.0} | {:.1} |", large.seconds * 1e3, large.seconds / small.seconds);
    };
    heading(&["Job", "Milliseconds", "Ratio"]);

    let layered =
        [160, 20].map(|count| stack(scratch.join(format!("l{count}")), count, 0, with_slips));
    compare("Fixing 160 layers, to 20", layered.map(|it| on_copy("--unsafe-fixes", &it)));

    let tenants = stack(scratch.join("tenants"), 20, 100, with_slips);
    let jobs = ["--add-ignores", ""].map(|flag| on_copy(flag, &tenants));
    compare("`--add-ignores` on 20 layers and 100 tenants, to `lint`", jobs);

    let jobs = [16_000, 2000].map(|count| {
        let folder = scratch.join(format!("h{count}"));
        write(&folder, "a.motly", &lines(count, |n| format!("host{n} = db{n}.example.com")));
        on_copy("--unsafe-fixes", &folder)
    });
    compare("Fixing 16,000 unquoted host names, to 2,000", jobs);

    // Unlike numbered names, these are no family that the rule could skip.
    let name = |seed: usize| {
        let random = &mut fastrand::Rng::with_seed(seed as u64);
        String::from_iter((0..random.usize(6..16)).map(|_| random.lowercase()))
    };
    let keys = |layer: usize| lines(300, |key| format!("{} = 1", name(layer * 300 + key)));
    let wide = stack(scratch.join("wide"), 3, 100, keys);
    let jobs = ["", "--ignore misspelt-override"].map(|flag| on_copy(flag, &wide));
    compare("Three layers of 300 keys and 100 tenants, with `misspelt-override` to without", jobs);
}
