//! Shows where this build behaves differently from the binary that `MOTLY_BASELINE` names, on the
//! corpus, on the `cases` beside it and on generated documents. Any difference fails the check.

#[path = "../tests/harness/mod.rs"]
mod harness;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use harness::batch::{Batch, extension_of};
use harness::documents::{Document, generated_documents, shared_documents};
use harness::property::BATCH_SIZE;
use harness::sandbox::{MOTLY, Run, Sandbox};
use rayon::prelude::*;

const CASES_PER_GENERATOR: u64 = 150;
const EVALUATED_LANGUAGES: [&str; 3] = ["motly", "lacl", "moon"];

/// What one binary did with one document: for each command and aspect, the result.
type Behaviour = BTreeMap<String, String>;

struct Difference<'d> {
    document: &'d Document,
    baseline: String,
    current: String,
}

#[test]
fn this_build_behaves_like_the_baseline() {
    let baseline =
        std::env::var_os("MOTLY_BASELINE").expect("set MOTLY_BASELINE to a motly binary");
    let baseline = Path::new(&baseline).canonicalize().expect("MOTLY_BASELINE");
    let mut documents: Vec<Document> =
        shared_documents().chain(generated_documents(CASES_PER_GENERATOR)).collect();
    documents.sort_by_key(|document| document.language);

    let mut kinds: BTreeMap<String, Vec<Difference>> = BTreeMap::new();
    for of_language in documents.chunk_by(|left, right| left.language == right.language) {
        println!("{}: {} documents", of_language[0].language, of_language.len());
        for batch in of_language.chunks(BATCH_SIZE) {
            let pairs = observe(&baseline, batch).into_iter().zip(observe(Path::new(MOTLY), batch));
            for (document, (old, new)) in batch.iter().zip(pairs) {
                for (kind, difference) in differences(document, &old, &new) {
                    kinds.entry(kind).or_default().push(difference);
                }
            }
        }
    }
    kinds.iter().for_each(|(kind, differences)| show(kind, differences));
    assert!(kinds.is_empty(), "{} kinds of difference", kinds.len());
}

#[test]
#[ignore = "writes to the folder that MOTLY_DOCUMENTS names"]
fn write_the_generated_documents() {
    let folder = PathBuf::from(std::env::var_os("MOTLY_DOCUMENTS").expect("set MOTLY_DOCUMENTS"));
    std::fs::create_dir_all(&folder).unwrap();
    for Document { language, origin, text } in generated_documents(CASES_PER_GENERATOR) {
        std::fs::write(folder.join(origin).with_extension(extension_of(language)), text).unwrap();
    }
}

/// Runs each command of `program` on a fresh copy of `documents`, which are of one language.
fn observe(program: &Path, documents: &[Document]) -> Vec<Behaviour> {
    let language = documents[0].language;
    let fresh = || {
        let sandbox = Sandbox::with(&[]).running(program);
        Batch::within(sandbox, language, documents.iter().map(|document| &document.text))
            .configured("motion.parenthesisless = @true\n")
    };
    let mut behaviours = vec![Behaviour::new(); documents.len()];
    observe_fmt(&fresh(), &mut behaviours);
    for target in ["spec", "0.9"] {
        for fixes in ["", " --unsafe-fixes"] {
            observe_lint(&fresh(), &format!("lint --target {target}{fixes}"), &mut behaviours);
        }
    }
    if EVALUATED_LANGUAGES.contains(&language) {
        observe_eval(&fresh(), &mut behaviours);
    }
    behaviours
}

fn observe_fmt(batch: &Batch, behaviours: &mut [Behaviour]) {
    let run = batch.run("fmt");
    for ((behaviour, name), text) in behaviours.iter_mut().zip(&batch.names).zip(batch.texts()) {
        let place = format!(" {name}:");
        let messages = run.stderr.split("\n\n").filter(|message| message.contains(&place));
        behaviour.insert("fmt: messages".to_owned(), messages.collect());
        behaviour.insert("fmt: text".to_owned(), text);
    }
}

fn observe_lint(batch: &Batch, command: &str, behaviours: &mut [Behaviour]) {
    let shares = batch.share_out(&batch.run(&format!("{command} --output-format json")));
    for ((behaviour, findings), text) in behaviours.iter_mut().zip(shares).zip(batch.texts()) {
        let rules: Vec<&str> = findings.iter().map(|it| it["rule"].as_str().unwrap()).collect();
        for (finding, rule) in findings.iter().zip(&rules) {
            *behaviour.entry(format!("{command}: {rule}")).or_default() +=
                &format!("{finding:#}\n");
        }
        behaviour.insert(format!("{command}: list of rules"), rules.join(" "));
        behaviour.insert(format!("{command}: text"), text);
    }
}

fn observe_eval(batch: &Batch, behaviours: &mut [Behaviour]) {
    behaviours.par_iter_mut().zip(&batch.names).for_each(|(behaviour, name)| {
        let Run { code, stdout, stderr, .. } = batch.sandbox.run(&format!("eval {name}"));
        behaviour.insert("eval: exit code".to_owned(), code.to_string());
        behaviour.insert("eval: output".to_owned(), stdout);
        behaviour.insert("eval: messages".to_owned(), stderr);
    });
}

fn differences<'d>(
    document: &'d Document,
    old: &Behaviour,
    new: &Behaviour,
) -> Vec<(String, Difference<'d>)> {
    let aspects: BTreeSet<&String> = old.keys().chain(new.keys()).collect();
    let differing = aspects.into_iter().filter(|aspect| old.get(*aspect) != new.get(*aspect));
    let described = differing.map(|aspect| {
        let [baseline, current] = [old, new].map(|it| it.get(aspect).cloned().unwrap_or_default());
        (format!("{}, {aspect}", document.language), Difference { document, baseline, current })
    });
    described.collect()
}

fn show(kind: &str, differences: &[Difference]) {
    let Difference { document, baseline, current } =
        differences.iter().min_by_key(|difference| difference.document.text.len()).unwrap();
    println!("\n=== {kind}: {} documents", differences.len());
    println!("The shortest is {}: {:?}", document.origin, document.text);
    let diff = similar::TextDiff::from_lines(baseline, current);
    print!("{}", diff.unified_diff().context_radius(2).header("baseline", "this build"));
}
