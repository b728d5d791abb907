//! What is different on Windows: the spelling of paths, and files that others hold open.

use std::fs::OpenOptions;
use std::io::Read;
use std::os::windows::fs::{MetadataExt, OpenOptionsExt};

use serde_json::json;

use crate::harness::client::{Client, each};
use crate::harness::sandbox::{Run, Sandbox};

const SHARE_READ: u32 = 1;
const SHARE_WRITE: u32 = 2;
const HIDDEN: u32 = 2;
const SCHEMA: &str = "REQUIRED { port = integer }\n";

/// The project's folder as a user would type it, such as `C:\Temp\project`.
fn folder(sandbox: &Sandbox) -> String {
    let canonical = sandbox.path("").canonicalize().unwrap();
    canonical.to_str().unwrap().strip_prefix(r"\\?\").unwrap().to_owned()
}

/// Ways to name the project's folder, each ready for a file's name.
fn spellings(sandbox: &Sandbox) -> [String; 7] {
    let folder = folder(sandbox);
    [
        String::new(),
        r".\".to_owned(),
        format!(r"{folder}\"),
        format!("{}/", folder.replace('\\', "/")),
        format!(r"{}\", folder.to_lowercase()),
        format!(r"\\?\{folder}\"),
        format!(r"{}\", &folder[2..]),
    ]
}

fn run_on(sandbox: &Sandbox, arguments: &str, path: &str) -> Run {
    Run::of(sandbox.command(arguments).arg(path), "")
}

fn number_of(sandbox: &Sandbox, name: &str) -> u64 {
    let file = std::fs::File::open(sandbox.path(name)).unwrap();
    winapi_util::file::information(&file).unwrap().file_index()
}

fn file_count(sandbox: &Sandbox) -> usize {
    sandbox.path("").read_dir().unwrap().count()
}

#[test]
fn patterns_match_however_a_path_is_spelt() {
    let configuration = r#"
        exclude = ["vendor/old/"]
        overrides = [{ files = ["app/*.motly"]  rules { bare_boolean = off } }]
        schemas { `app/*.motly` = 'schemas\app.motly' }
    "#;
    let sandbox = Sandbox::with(&[
        ("motly-config.motly", configuration),
        ("schemas/app.motly", SCHEMA),
        ("app/a.motly", "port = true\n"),
        ("vendor/old/b.motly", "= broken"),
    ]);
    for start in spellings(&sandbox) {
        let lint = |name| run_on(&sandbox, "lint --output-format json", &format!("{start}{name}"));
        assert_eq!(lint(r"app\a.motly").exits(1).each("rule"), ["wrong-type"], "{start}");
        assert_eq!(lint("app").exits(1).each("rule"), ["wrong-type"], "{start}");
        lint(r"vendor\old\b.motly").exits(0);
        lint("vendor").exits(0);
    }
}

#[test]
fn no_output_has_a_backslash_or_a_verbatim_prefix() {
    let sandbox = Sandbox::with(&[
        ("app/a.motly", "#! schema=x-app url=\"../schema.motly\"\nport=x\n"),
        ("schema.motly", SCHEMA),
        ("broken/motly-config.motly", "target = none\n"),
        ("broken/b.motly", "a = 1\n"),
    ]);
    let formats = ["text", "concise", "json", "sarif", "github", "gitlab", "junit"];
    let lints = formats.map(|format| format!("lint --output-format {format}"));
    let folder = folder(&sandbox);
    for start in [String::new(), format!(r"{folder}\"), format!(r"\\?\{folder}\")] {
        for command in lints.iter().map(String::as_str).chain(["fmt --check", "fmt --diff"]) {
            let run = run_on(&sandbox, command, &format!(r"{start}app\a.motly"));
            let output = run.exits(1).says("app/a.motly").stdout;
            assert!(!output.contains("?/") && !output.contains(r"\a.motly"), "{command}: {output}");
        }
        let run = run_on(&sandbox, "lint", &format!("{start}broken")).exits(2);
        run.says(" broken/motly-config.motly:1:");
        let run = run_on(&sandbox, "lint --output-format json", &format!("{start}app"));
        assert_eq!(run.json()[0]["related"][0]["path"], "schema.motly");
    }
}

#[test]
fn the_current_folder_may_be_typed_in_any_case() {
    let configuration = ("motly-config.motly", "target = none\n");
    let sandbox = Sandbox::with(&[configuration, ("a.motly", "a = 1\n")]);
    let mut command = sandbox.command("lint a.motly");
    let run = Run::of(command.current_dir(folder(&sandbox).to_lowercase()), "");
    run.exits(2).says(" motly-config.motly:1:");
}

#[test]
fn a_file_outside_the_project_has_a_file_uri_in_sarif() {
    let (sandbox, other) = (Sandbox::with(&[]), Sandbox::with(&[("a b.motly", "a = true\n")]));
    let path = format!(r"{}\a b.motly", folder(&other));
    let report = run_on(&sandbox, "lint --output-format sarif", &path).json();
    let location = &report["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    let uri = url::Url::from_file_path(&path).unwrap();
    assert_eq!(location["artifactLocation"]["uri"], uri.as_str());
}

#[test]
fn a_directive_names_its_schema_by_drive_backslash_or_uri() {
    let sandbox = Sandbox::with(&[("my schemas/app.motly", SCHEMA)]);
    let path = format!(r"{}\my schemas\app.motly", folder(&sandbox));
    let uri = url::Url::from_file_path(&path).unwrap();
    for url in [r"my schemas\app.motly", &path, &path.replace('\\', "/"), uri.as_str()] {
        sandbox.write("a.motly", format!("#! schema=x-app url='{url}'\nport = x\n"));
        let run = sandbox.run("lint a.motly --output-format json");
        assert_eq!(run.each("rule"), ["wrong-type"], "{url}");
    }
}

#[test]
fn the_server_takes_uris_as_vs_code_spells_them() {
    let configuration = "schemas { `*.app.motly` = \"schema.motly\" }\n";
    let files = [("motly-config.motly", configuration), ("schema.motly", SCHEMA)];
    let mut client = Client::start(&files, &[]);
    let folder = folder(&client.sandbox).replace('\\', "/");
    let start = format!("file:///{}%3A{}", folder[..1].to_lowercase(), &folder[2..]);
    let open = |client: &mut Client, name: &str, text: &str| {
        let uri = format!("{start}/{name}");
        let document = json!({ "uri": uri, "languageId": "motly", "version": 1, "text": text });
        client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    };
    let next_rules = |client: &Client| {
        let uri = format!("{start}/a.app.motly");
        let published = client.wait_for(|message| message["params"]["uri"] == uri);
        each(&published["params"]["diagnostics"], "code")
    };
    open(&mut client, "a.app.motly", "port = x\n");
    assert_eq!(next_rules(&client), ["wrong-type"]);
    // The open schema stands in for its file only if both have one path.
    open(&mut client, "schema.motly", "REQUIRED { port = string }\n");
    assert_eq!(next_rules(&client), [""; 0]);
}

#[test]
fn wildcards_are_expanded() {
    let sandbox =
        Sandbox::with(&[("app/a.motly", "a=1"), ("app/b.motly", "b=1"), ("c.motly", "c=1")]);
    sandbox.run(r"fmt app\*.motly").exits(0).says("2 files reformatted");
    assert_eq!(sandbox.read("c.motly"), "c=1");
}

#[test]
fn crlf_is_kept_in_files_and_pipes() {
    let sandbox = Sandbox::with(&[("a.motly", "a=true\r\nb=2\r\n")]);
    assert_eq!(sandbox.pipe("fmt -", "a=1\r\nb=2\r\n").stdout, "a = 1\r\nb = 2\r\n");
    assert_eq!(sandbox.pipe("fmt -", "a=1\nb=2\n").stdout, "a = 1\nb = 2\n");
    sandbox.run("fmt").exits(0);
    sandbox.run("lint --unsafe-fixes").exits(0);
    assert_eq!(sandbox.read("a.motly"), "a = @true\r\nb = 2\r\n");
}

#[test]
fn an_ordinary_file_is_replaced_by_a_new_one() {
    let sandbox = Sandbox::with(&[("a.motly", "a=1")]);
    let before = number_of(&sandbox, "a.motly");
    sandbox.run("fmt").exits(0);
    assert_ne!(number_of(&sandbox, "a.motly"), before);
    assert_eq!((sandbox.read("a.motly").as_str(), file_count(&sandbox)), ("a = 1\n", 1));
}

#[test]
fn hard_links_stay_one_file() {
    let sandbox = Sandbox::with(&[("a.motly", "a=1")]);
    std::fs::hard_link(sandbox.path("a.motly"), sandbox.path("b.motly")).unwrap();
    sandbox.run("fmt").exits(0);
    assert_eq!(number_of(&sandbox, "a.motly"), number_of(&sandbox, "b.motly"));
    assert_eq!((sandbox.read("b.motly").as_str(), file_count(&sandbox)), ("a = 1\n", 2));
}

#[test]
fn a_hidden_file_is_written_in_place() {
    let sandbox = Sandbox::with(&[]);
    // Wine takes the attribute from the dot.
    let path = sandbox.path(".a.motly");
    let mut options = OpenOptions::new();
    let file = options.write(true).create_new(true).attributes(HIDDEN).open(&path).unwrap();
    std::io::Write::write_all(&mut { file }, b"a=1").unwrap();
    let before = number_of(&sandbox, ".a.motly");
    sandbox.run("fmt .a.motly").exits(0);
    assert_eq!(
        (number_of(&sandbox, ".a.motly"), sandbox.read(".a.motly")),
        (before, "a = 1\n".into())
    );
    assert_ne!(path.metadata().unwrap().file_attributes() & HIDDEN, 0);
}

#[test]
fn a_file_keeps_an_access_list_of_its_own() {
    use windows_permissions::constants::SeObjectType::SE_FILE_OBJECT;
    use windows_permissions::constants::SecurityInformation as Part;
    use windows_permissions::{LocalBox, SecurityDescriptor, wrappers};

    let sandbox = Sandbox::with(&[("a.motly", "a=1"), ("b.motly", "b = 1\n")]);
    let access_list = |name: &str| {
        let security =
            wrappers::GetNamedSecurityInfo(&sandbox.path(name), SE_FILE_OBJECT, Part::Dacl);
        wrappers::ConvertSecurityDescriptorToStringSecurityDescriptor(
            &security.unwrap(),
            Part::Dacl,
        )
        .unwrap()
    };
    let open_to_all: LocalBox<SecurityDescriptor> = "D:P(A;;FA;;;WD)".parse().unwrap();
    let (path, parts) = (sandbox.path("a.motly"), Part::Dacl | Part::ProtectedDacl);
    wrappers::SetNamedSecurityInfo(
        &path,
        SE_FILE_OBJECT,
        parts,
        None,
        None,
        open_to_all.dacl(),
        None,
    )
    .unwrap();
    let before = access_list("a.motly");
    assert_ne!(before, access_list("b.motly"));
    sandbox.run("fmt").exits(0);
    assert_eq!((access_list("a.motly"), sandbox.read("a.motly")), (before, "a = 1\n".into()));
}

#[test]
fn a_file_that_is_open_and_shared_is_written_in_place() {
    let sandbox = Sandbox::with(&[("a.motly", "a=1")]);
    let mut options = OpenOptions::new();
    options.read(true).share_mode(SHARE_READ | SHARE_WRITE);
    let mut held = options.open(sandbox.path("a.motly")).unwrap();
    sandbox.run("fmt").exits(0);
    let mut text = String::new();
    held.read_to_string(&mut text).unwrap();
    assert_eq!((text.as_str(), file_count(&sandbox)), ("a = 1\n", 1));
}

#[test]
fn a_locked_file_is_reported_and_the_others_are_written() {
    for sharing in [SHARE_READ, 0] {
        let sandbox = Sandbox::with(&[("a.motly", "a=1"), ("b.motly", "b=1")]);
        let held = OpenOptions::new().read(true).share_mode(sharing).open(sandbox.path("a.motly"));
        sandbox.run("fmt").exits(2).says("a.motly").says("another program has it open");
        drop(held.unwrap());
        assert_eq!(
            (sandbox.read("a.motly"), sandbox.read("b.motly")),
            ("a=1".into(), "b = 1\n".into())
        );
        assert_eq!(file_count(&sandbox), 2);
    }
}

#[test]
fn a_read_only_file_is_left_alone() {
    let sandbox = Sandbox::with(&[("a.motly", "a=1")]);
    let mut permissions = sandbox.path("a.motly").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(sandbox.path("a.motly"), permissions).unwrap();
    sandbox.run("fmt").exits(2).says("read-only");
    assert_eq!(sandbox.read("a.motly"), "a=1");
}
