//! Joins and evaluates the annotations of each object.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{TagSet, Tagged};
use crate::engine::Fragment;
use crate::languages::malloy::cuts::{Cut, Cuts, MAX_REPEATED_BYTES, SPARE_NODES};
use crate::languages::malloy::groups::JOINT;
use crate::languages::malloy::notes::{Note, Sort};
use crate::languages::malloy::structure::{Base, Object, Outline};
use crate::languages::malloy::vocabulary::{Place, ROUTES};
use crate::languages::motly::model::Model;
use crate::languages::motly::syntax::{self, Document};

/// What a [`TagSet`] is made from.
#[derive(PartialEq, Eq, Hash)]
struct Recipe {
    route: &'static str,
    places: &'static [Place],
    notes: Vec<usize>,
    /// How many are inherited, and how many more are shared.
    counts: [usize; 2],
    is_open: bool,
}

pub struct Gathered<'a> {
    /// Each set once, with the first object that has it.
    pub distinct: Vec<Tagged<'a>>,
    /// The same for the objects of other files, which have their findings there.
    pub imported: Vec<Tagged<'a>>,
    /// For each object, the tags without a route. `None` if they could not be worked out.
    pub rendered: Vec<Option<&'a TagSet<'a>>>,
    pub cuts: Cuts,
}

struct Gatherer<'r> {
    notes: &'r [Note],
    recipes: IndexSet<Recipe>,
    /// The first object that each recipe was made for.
    firsts: Vec<usize>,
    /// For each object so far, its recipe without a route.
    rendered: Vec<Option<usize>>,
    /// The first annotation of each statement so far.
    shared: FxHashSet<usize>,
    budget: usize,
    cuts: Cuts,
}

/// The sets borrow from texts that live only for the call. A text among `parsed` is not parsed again.
pub fn with_tags<R>(
    Outline { objects, notes, .. }: &Outline,
    parsed: &[&Document],
    work: impl for<'a> FnOnce(&'a Gathered<'a>) -> R,
) -> R {
    let (recipes, firsts, rendered, shared, cuts) = Default::default();
    let mut gatherer =
        Gatherer { notes, recipes, firsts, rendered, shared, budget: MAX_REPEATED_BYTES, cuts };
    objects.iter().for_each(|object| gatherer.add(object));
    let Gatherer { recipes, firsts, rendered, mut cuts, .. } = gatherer;

    let joined: Vec<(Fragment, [usize; 2])> = recipes.iter().map(|it| join(it, notes)).collect();
    let mut documents = FxHashMap::from_iter(parsed.iter().map(|&it| (it.text, it)));
    let texts = joined.iter().map(|(it, _)| it.text.as_str());
    let unparsed = FxHashSet::from_iter(texts.filter(|text| !documents.contains_key(text)));
    let others = Vec::from_iter(unparsed.into_iter().map(syntax::parse));
    documents.extend(others.iter().map(|it| (it.text, it)));
    let sets = recipes.iter().zip(&joined).map(|(recipe, &(ref fragment, ends))| {
        let model = Model::evaluate([documents[fragment.text.as_str()]]);
        let Recipe { route, places, is_open, .. } = *recipe;
        let is_small = model.tree.node_count() <= fragment.text.len() + SPARE_NODES;
        if !is_small || model.facts.limit.is_some() {
            cuts.note(Cut::Clones, notes[*recipe.notes.last()?].span);
            return None;
        }
        Some(TagSet { route, places, fragment, model, ends, is_open })
    });
    let sets: Vec<Option<TagSet>> = sets.collect();
    let distinct = sets
        .iter()
        .zip(firsts)
        .filter_map(|(tags, first)| Some(Tagged { object: &objects[first], tags: tags.as_ref()? }));
    let (imported, distinct) = distinct.partition(|it| it.object.is_imported);
    work(&Gathered {
        distinct,
        imported,
        rendered: rendered.into_iter().map(|recipe| sets[recipe?].as_ref()).collect(),
        cuts,
    })
}

fn join(recipe: &Recipe, notes: &[Note]) -> (Fragment, [usize; 2]) {
    let (mut fragment, mut ends) = (Fragment::default(), [0; 2]);
    for (index, &note) in recipe.notes.iter().enumerate() {
        fragment.push_filler(JOINT);
        fragment.append(&notes[note].content);
        for (level, end) in ends.iter_mut().enumerate() {
            if index < recipe.counts[..=level].iter().sum() {
                *end = fragment.text.len();
            }
        }
    }
    (fragment, ends)
}

impl Gatherer<'_> {
    fn add(&mut self, object: &Object) {
        let base = match object.base {
            Base::Object(id) => self.rendered[id].map(|recipe| &self.recipes[recipe]),
            _ => None,
        };
        let is_open = base.map_or(object.base != Base::Nothing, |base| base.is_open);
        let inherited = base.map_or(&[][..], |base| &base.notes);
        let mut can_repeat = |note: usize| {
            self.budget = self.budget.saturating_sub(self.notes[note].span.range().len());
            self.budget > 0
        };
        let inherits = inherited.iter().all(|&note| can_repeat(note));
        let (inherited, is_open) =
            if inherits { (inherited.to_vec(), is_open) } else { (Vec::new(), true) };
        let is_first =
            object.shared_notes.clone().next().is_none_or(|note| self.shared.insert(note));
        let is_affordable = is_first || object.shared_notes.clone().all(can_repeat);
        if !inherits || !is_affordable {
            self.cuts.note(Cut::Inheritance, object.head);
        }
        let rendered = is_affordable.then(|| {
            for route in &ROUTES[1..] {
                self.add_routed(object, route);
            }
            let own = self.recipe(object, "");
            self.intern(Recipe {
                counts: [inherited.len(), own.counts[1]],
                notes: [inherited, own.notes].concat(),
                is_open: is_open || own.is_open,
                ..own
            })
        });
        self.rendered.push(rendered);
    }

    fn add_routed(&mut self, object: &Object, route: &'static str) {
        let mut recipe = self.recipe(object, route);
        let alone: Vec<usize> =
            recipe.notes.extract_if(.., |&mut note| self.notes[note].is_read_alone).collect();
        for notes in alone.into_iter().map(|note| vec![note]).chain([recipe.notes.clone()]) {
            if !notes.is_empty() {
                self.intern(Recipe { notes, counts: [0; 2], ..recipe });
            }
        }
    }

    fn recipe(&self, object: &Object, route: &'static str) -> Recipe {
        let on_route = object.annotations().filter(|&it| &*self.notes[it].route == route);
        let (notes, unread): (Vec<usize>, Vec<usize>) =
            on_route.partition(|&note| self.notes[note].sort == Sort::Tags);
        let is_shared =
            |note: &&usize| object.statement.is_none() && object.shared_notes.contains(note);
        Recipe {
            route,
            places: Place::of(object),
            counts: [0, notes.iter().filter(is_shared).count()],
            notes,
            is_open: unread.iter().any(|&note| self.notes[note].sort == Sort::Broken),
        }
    }

    fn intern(&mut self, recipe: Recipe) -> usize {
        let (index, is_new) = self.recipes.insert_full(recipe);
        self.firsts.extend(is_new.then_some(self.rendered.len()));
        index
    }
}
