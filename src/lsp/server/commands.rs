//! What the server has the editor do: apply an edit, show a page, and watch files.

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::Server;
use crate::languages::{LANGUAGES, RULES};
use crate::lsp::actions::{APPLY_EDIT, EXPLAIN_RULE};
use crate::lsp::refusal::Refusal;
use crate::lsp::uri;
use crate::workspace::save_page;

/// They decide settings. A file with any other name is still noticed, only a little later.
const SETTINGS_FILES: &str = "**/{.editorconfig,.motlyignore,package.json,publisher.json}";

impl Server<'_> {
    pub(super) fn execute(&mut self, params: &Value) -> Result<Value, Refusal> {
        let argument = &params["arguments"][0];
        let rule = RULES.all().find(|rule| argument == rule.name);
        match (params["command"].as_str(), rule) {
            (Some(APPLY_EDIT), _) if argument.is_object() => {
                self.request("workspace/applyEdit", Some(json!({ "edit": argument })));
            }
            (Some(EXPLAIN_RULE), Some(rule)) => self.show_page(rule.name, &RULES.page(rule)),
            _ => {
                let message = format!(
                    "the commands are `{APPLY_EDIT}`, with an edit, and `{EXPLAIN_RULE}`, with a rule's name"
                );
                return Err(Refusal::new(ErrorCode::InvalidParams, message));
            }
        }
        Ok(Value::Null)
    }

    fn show_page(&mut self, name: &str, markdown: &str) {
        if self.editor.shows_documents
            && let Some(path) = save_page(&format!("{name}.md"), markdown)
            && let Some(uri) = uri::of_path(&path)
        {
            self.request("window/showDocument", Some(json!({ "uri": uri, "takeFocus": true })));
        } else {
            self.notify("window/showMessage", json!({ "type": 3, "message": markdown }));
        }
    }

    pub(super) fn watch_files(&mut self) {
        if !self.editor.watches_files {
            return;
        }
        let checked_together =
            LANGUAGES.iter().filter(|it| !it.profile().is_host || it.profile().is_imported);
        let endings = checked_together.flat_map(|language| language.profile().endings);
        let globs =
            endings.map(|(ending, _)| format!("**/*{ending}")).chain([SETTINGS_FILES.to_owned()]);
        let watchers = Vec::from_iter(globs.map(|glob| json!({ "globPattern": glob })));
        let registration = json!({
            "id": "motly-files",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": watchers },
        });
        self.request("client/registerCapability", Some(json!({ "registrations": [registration] })));
    }
}
