//! The values that name something in the project: what they can be, and where it is defined.

use super::Spot;
use crate::diagnostic::Place;
use crate::languages::malloy::dashboards::Package;
use crate::languages::malloy::dashboards::tiles::Tile;
use crate::languages::malloy::structure::{Address, Found, Members, Object, Role};
use crate::languages::malloy::tags::Tag;
use crate::languages::malloy::vocabulary::{self, Place as TagPlace};
use crate::languages::motly::model::{Key, NodeId};

/// The keys whose value is one of the view's own fields. Any other names a field beside its own.
const OWN_FIELD_KEYS: [&str; 4] = ["x", "y", "series", "dimensions"];

#[derive(Clone, Copy)]
pub enum Named {
    OwnField,
    SiblingField,
    Tile,
    Dashboard,
    /// A source, query or given.
    TopLevel(Role),
    /// A field of the `source` beside it.
    SuggestedField,
}

impl Named {
    /// What the value at the path names, if that is no field of a view.
    pub fn in_project(path: &[Key]) -> Option<Self> {
        let names = path.iter().filter(|key| matches!(key, Key::Name(_))).map(|key| key.name());
        Some(match Vec::from_iter(names)[..] {
            ["artifact", "tiles"] | ["tiles"] => Self::Tile,
            ["drill", "to"] => Self::Dashboard,
            ["drill", "given"] => Self::TopLevel(Role::Given),
            ["suggest", "query"] => Self::TopLevel(Role::Query),
            ["suggest", "source"] => Self::TopLevel(Role::Source),
            ["suggest", "dimension"] => Self::SuggestedField,
            _ => return None,
        })
    }

    pub fn field(path: &[Key]) -> Self {
        match path.iter().any(|key| OWN_FIELD_KEYS.contains(&key.name())) {
            true => Self::OwnField,
            false => Self::SiblingField,
        }
    }
}

/// Whether the keys at the path are the names of givens.
pub fn holds_givens(path: &[Key]) -> bool {
    matches!(path, [Key::Name("givens")] | [Key::Name("artifact"), Key::Name("givens")])
}

impl Spot<'_> {
    /// `source` is the value of the `source` key beside the one being typed.
    pub fn names(&self, named: Named, source: Option<&str>) -> Vec<String> {
        let outline = self.outline;
        match named {
            Named::OwnField | Named::SiblingField => {
                self.fields(named).map(|field| field.name.to_string()).collect()
            }
            Named::TopLevel(role) => self.names_among(&outline.members(), role),
            Named::Tile => self.tiles(),
            Named::Dashboard => {
                let package = self.package();
                let dashboards = package.iter().filter_map(Package::dashboards).flatten();
                let pages = dashboards.filter(|it| it.place.is_some()).map(|it| it.slug.clone());
                pages.chain(["self".to_owned()]).collect()
            }
            Named::SuggestedField => match source.map(|name| outline.find(name)) {
                Some(Found::Object(it)) => {
                    self.names_among(&outline.members_of(&it), Role::Dimension)
                }
                _ => Vec::new(),
            },
        }
    }

    fn package(&self) -> Option<Package<'_>> {
        Package::around(self.context.resolver, self.context.options.malloy.apps)
    }

    fn names_among(&self, members: &Members, role: Role) -> Vec<String> {
        self.outline.names_among(members, role).iter().map(ToString::to_string).collect()
    }

    /// On a source's own `artifact`, a tile is one of its views.
    fn host(&self) -> Option<Address> {
        (self.object.role == Role::Source).then(|| self.outline.address_of(self.id))
    }

    fn tiles(&self) -> Vec<String> {
        let views =
            |source: &Address| self.names_among(&self.outline.members_of(source), Role::View);
        if let Some(source) = &self.host() {
            return views(source).iter().map(|view| in_malloy(view)).collect();
        }
        let (members, mut tiles) = (self.outline.members(), Vec::new());
        for (name, address) in &members.named {
            match self.outline.at(address).role {
                Role::Query => tiles.push(in_malloy(name)),
                Role::Source => {
                    let tile =
                        |view: &String| format!("{} -> {}", in_malloy(name), in_malloy(view));
                    tiles.extend(views(address).iter().map(tile));
                }
                _ => {}
            }
        }
        tiles
    }

    fn fields(&self, named: Named) -> impl Iterator<Item = &Object> {
        let objects = &self.outline.objects;
        let views = match named {
            Named::OwnField => vec![self.object],
            _ => self.object.holders.iter().map(|&id| &objects[id]).collect(),
        };
        let fields = views.into_iter().flat_map(|view| &view.output).flat_map(|it| &it.fields);
        fields.map(|&id| &objects[id])
    }

    /// Where the name at this offset of the file is defined.
    pub fn definition(&self, offset: usize) -> Option<Place> {
        let set = self.tags?;
        let tags = set.model.tree.subtree(NodeId::ROOT).skip(1).map(|node| Tag { set, node });
        let tags = Vec::from_iter(tags);
        if let Some(key) =
            tags.iter().find(|it| it.span().touches(offset) && holds_givens(&it.holder().path()))
        {
            return self.head_of(self.outline.find(key.name()));
        }
        let tag = *tags.iter().find(|it| it.text().is_some() && it.value_span().touches(offset))?;
        let (path, text) = (tag.path(), tag.text()?);
        match Named::in_project(&path).or_else(|| names_field(tag).then(|| Named::field(&path)))? {
            named @ (Named::OwnField | Named::SiblingField) => {
                let field = self.fields(named).find(|field| *field.name == *text)?;
                Some(self.outline.place_of(self.outline.lineage(field).last()?.head))
            }
            Named::TopLevel(_) => self.head_of(self.outline.find(&text)),
            Named::Dashboard => self.package()?.dashboard(&text)?.place,
            Named::Tile => {
                let mut parts = Tile::parse(&text)?.parts(self.outline, self.host().as_ref());
                let pointed = parts.iter().position(|it| {
                    tag.span_in_text(it.word.span).is_some_and(|span| span.touches(offset))
                });
                self.head_of(parts.swap_remove(pointed.unwrap_or(parts.len() - 1)).found)
            }
            Named::SuggestedField => {
                let source = self.outline.find(&tag.holder().get("source")?.text()?);
                self.head_of(self.outline.follow(source, &Vec::from_iter(text.split('.'))))
            }
        }
    }

    fn head_of(&self, found: Found) -> Option<Place> {
        match found {
            Found::Object(address) => Some(self.outline.head_at(&address)),
            _ => None,
        }
    }
}

fn names_field(tag: Tag) -> bool {
    let path = tag.path();
    let chosen = tag.set.get(path[0].name()).and_then(Tag::text);
    let mut definitions =
        vocabulary::named(path[0].name()).filter(|it| it.is_at("", &TagPlace::ALL));
    definitions.any(|it| it.narrowed(chosen.as_deref()).expected_at(&path[1..]).is_field)
}

/// The name as Malloy code.
fn in_malloy(name: &str) -> String {
    let is_plain = name.chars().all(|it| it.is_alphanumeric() || it == '_');
    if is_plain { name.to_owned() } else { format!("`{name}`") }
}
