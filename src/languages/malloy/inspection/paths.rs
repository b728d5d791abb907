//! The paths by which a file reaches its objects, such as `orders.by_month.total` and `run[0]`.

use super::{Inspection, MODEL_PATH, Subject};
use crate::languages::malloy::structure::{Address, Found, Members, ObjectId, Role};
use crate::languages::motly::model::{Key, show_path};
use crate::text::{code, did_you_mean, nearest};

const RUN: &str = "run";

impl Subject {
    pub(super) fn is_run(&self) -> bool {
        let index = self.path.strip_prefix(RUN).and_then(|rest| rest.strip_prefix('['));
        index.is_some_and(|index| !index.contains('.'))
    }
}

impl Inspection<'_> {
    pub fn model(&self) -> Subject {
        Subject { path: MODEL_PATH.to_owned(), id: self.outline.model }
    }

    /// The model, what it defines or imports, and its `run:` statements.
    pub fn top_level(&mut self) -> Vec<Subject> {
        let named = self.subjects("", self.outline.members());
        let runs = self.runs().into_iter().enumerate();
        let runs =
            runs.map(|(index, id)| Subject { path: format!("{RUN}[{index}]"), id: Some(id) });
        [self.model()].into_iter().chain(named).chain(runs).collect()
    }

    fn runs(&self) -> Vec<ObjectId> {
        let objects = self.outline.objects.iter().enumerate();
        objects
            .filter(|(_, it)| it.role == Role::Query && it.name.is_empty())
            .map(|it| it.0)
            .collect()
    }

    pub(super) fn members_of(&self, subject: &Subject) -> Members {
        let has_members = |&id: &ObjectId| {
            let object = &self.outline.objects[id];
            object.is_table() || matches!(object.role, Role::Source | Role::Join)
        };
        let holder = subject.id.filter(has_members).map(|id| self.outline.address_of(id));
        holder.map(|it| self.outline.members_of(&it)).unwrap_or_default()
    }

    pub(super) fn parts_of(&mut self, subject: &Subject) -> Vec<Subject> {
        self.subjects(&format!("{}.", subject.path), self.members_of(subject))
    }

    fn subjects(&mut self, prefix: &str, members: Members) -> Vec<Subject> {
        let subjects = members.named.into_iter().map(|(name, address)| Subject {
            path: format!("{prefix}{}", show_path(&[Key::Name(&name)])),
            id: Some(self.outline.local_id(&address)),
        });
        subjects.collect()
    }

    /// The object at the path, or why there is none.
    pub fn find(&mut self, keys: &[Key]) -> Result<Subject, String> {
        let (mut holder, mut depth) = (None, 0);
        if let [Key::Name(RUN), Key::Index(index), ..] = *keys {
            let run = usize::try_from(index).ok().and_then(|at| self.runs().get(at).copied());
            let run = run.ok_or_else(|| format!("there is no {}", code(&show_path(&keys[..2]))))?;
            (holder, depth) = (Some(self.outline.address_of(run)), 2);
        }
        for (index, key) in keys.iter().enumerate().skip(depth) {
            let found = match &holder {
                Some(holder) => self.outline.find_inside(holder, key.name()),
                None => self.outline.find(key.name()),
            };
            let Found::Object(address) = found else {
                let lack = lack_of(&code(&show_path(&keys[..=index])), &found);
                return Err(lack + &self.hint(holder.as_ref(), key.name()));
            };
            holder = Some(address);
        }
        let id = holder.map(|address| self.outline.local_id(&address));
        Ok(Subject { path: show_path(keys), id })
    }

    /// The end of a message, which offers the nearest name if there is one.
    fn hint(&self, holder: Option<&Address>, name: &str) -> String {
        let siblings = match holder {
            Some(holder) => self.outline.members_of(holder),
            None => self.outline.members(),
        };
        let near = nearest(name, siblings.named.iter().map(|(name, _)| &**name));
        near.map(|near| format!("; {}", did_you_mean(near))).unwrap_or_default()
    }
}

fn lack_of(path: &str, found: &Found) -> String {
    match found {
        Found::Absent => format!("there is no {path}"),
        Found::Column => format!("nothing defines {path}: if it is a column, it has no tags"),
        _ => format!("{path} is unknown: it may come from code that motly cannot follow"),
    }
}
