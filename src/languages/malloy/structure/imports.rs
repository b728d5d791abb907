//! The `import` and `export` statements.

use std::sync::Arc;

use super::scopes::{Found, Origin};
use super::{IMPORTED_NAMES, Module, Parser};
use crate::languages::malloy::token::Kind;

/// The name here, and the name in the other file.
type Selected<'s> = (&'s str, &'s str);

impl<'s> Parser<'s, '_> {
    pub fn import(&mut self) {
        let keyword = self.cursor.last_span();
        self.outline.copies.first_import.get_or_insert(keyword);
        let selection = self.inside('{', Self::name_list);
        self.cursor.eat_word(&["from"]);
        let module = self.imports.modules.get(&self.cursor.span());
        self.cursor.eat(Kind::Text);
        match (selection, module) {
            (Some(names), _) => names.into_iter().for_each(|it| self.select(it, module)),
            (None, Some(module)) => self.import_all(module),
            (None, None) => self.outline.scopes[IMPORTED_NAMES].is_open = true,
        }
    }

    pub fn export(&mut self) {
        let names = self.inside('{', Self::name_list).unwrap_or_default();
        let exports = self.outline.exports.get_or_insert_default();
        exports.extend(names.into_iter().map(|(name, _)| name.into()));
    }

    fn name_list(&mut self) -> Vec<Selected<'s>> {
        let mut names = Vec::new();
        while let Some(name) = self.cursor.name_ahead(0) {
            self.cursor.advance();
            let is_renamed = self.cursor.eat_word(&["is"]);
            let original = if is_renamed { self.cursor.path().pop() } else { None };
            names.push((name, original.unwrap_or(name)));
            self.cursor.eat(Kind::Mark(','));
        }
        names
    }

    fn import_all(&mut self, module: &Arc<Module>) {
        if let Origin::Modules(modules) = &mut self.outline.scopes[IMPORTED_NAMES].origin
            && !modules.iter().any(|known| Arc::ptr_eq(known, module))
        {
            modules.push(Arc::clone(module));
        }
    }

    fn select(&mut self, (name, original): Selected, module: Option<&Arc<Module>>) {
        match module.map(|it| (it.find(original), it.outline.exports_name(original))) {
            // Malloy skips it without a word.
            Some((Found::Object(_), false)) => {}
            Some((Found::Object(address), true)) => {
                let id = self.outline.local_id(&address);
                self.outline.scopes[IMPORTED_NAMES].names.insert(name.into(), id);
            }
            _ => drop(self.outline.scopes[IMPORTED_NAMES].unknown.insert(name.into())),
        }
    }
}
