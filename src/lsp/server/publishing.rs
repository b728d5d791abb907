//! Sends diagnostics, for the open files and for the closed ones that they affect.

use std::collections::BTreeMap;

use lsp_types::Diagnostic;
use serde_json::json;

use super::{Phase, Server};
use crate::lsp::diagnostics;

impl Server<'_> {
    pub(super) fn publish(&mut self) {
        let wants_hints = self.editor.refreshes_hints && self.phase == Phase::Running;
        if std::mem::take(&mut self.has_stale_hints) && wants_hints {
            self.request("workspace/inlayHint/refresh", None);
        }
        if self.phase != Phase::Running {
            return;
        }
        let (mut publications, mut latest) = (Vec::new(), diagnostics::Latest::default());
        for buffer in self.buffers.values_mut().filter(|buffer| buffer.needs_diagnostics) {
            buffer.needs_diagnostics = false;
            let diagnostics =
                diagnostics::of(&self.workspace, &self.downloads, buffer, &mut latest);
            let (uri, version) = (&buffer.uri, buffer.version);
            publications
                .push(json!({ "uri": uri, "version": version, "diagnostics": diagnostics }));
        }
        // These come first, since a file that has just been opened loses its old ones here.
        self.publish_closed_files();
        for params in publications {
            self.notify("textDocument/publishDiagnostics", params);
        }
        self.log_new_warnings();
    }

    fn publish_closed_files(&mut self) {
        let mut current: BTreeMap<String, Vec<Diagnostic>> = BTreeMap::new();
        let files = self.buffers.values().flat_map(|buffer| &buffer.closed_files);
        for file in files.filter(|file| self.editor.version_of(&file.real_path).is_none()) {
            let known = current.entry(file.uri.0.clone()).or_default();
            let further =
                Vec::from_iter(file.diagnostics.iter().filter(|it| !known.contains(it)).cloned());
            known.extend(further);
        }
        let previous = std::mem::replace(&mut self.in_closed_files, current.clone());
        let cleared =
            previous.keys().filter(|uri| !current.contains_key(*uri)).map(|uri| (uri, &[][..]));
        let changed = current.iter().filter(|(uri, own)| previous.get(*uri) != Some(own));
        for (uri, diagnostics) in cleared.chain(changed.map(|(uri, own)| (uri, &own[..]))) {
            self.notify(
                "textDocument/publishDiagnostics",
                json!({ "uri": uri, "diagnostics": diagnostics }),
            );
        }
    }

    fn log_new_warnings(&mut self) {
        for warning in self.workspace.disk.take_warnings() {
            if self.logged_warnings.insert(warning.clone()) {
                self.notify("window/logMessage", json!({ "type": 2, "message": warning }));
            }
        }
    }
}
