//! What a program defines, binds and calls, found in one walk and without running anything.

use rustc_hash::{FxHashMap, FxHashSet};

use super::forms::{Binder, Form, Role, Slot};
use super::syntax::{Document, Item, Kind};

pub struct Definition<'d> {
    pub name: &'d Item<'d>,
    pub role: Role,
    pub parameters: Option<&'d Item<'d>>,
    /// Whether it stands outside every test, loop and function.
    pub always_runs: bool,
}

pub struct Binding<'d> {
    pub name: &'d Item<'d>,
    pub binder: Binder,
    pub is_used: bool,
    /// The same name, earlier in the same form.
    pub twin: Option<&'d Item<'d>>,
}

pub struct Call<'d> {
    pub head: &'d Item<'d>,
    pub arguments: Vec<&'d Item<'d>>,
}

pub enum Fault {
    Count(usize),
    Expected(&'static str),
}

pub struct Malformed<'d> {
    pub form: &'static Form,
    pub item: &'d Item<'d>,
    pub fault: Fault,
}

#[derive(Default)]
pub struct Program<'d> {
    pub items: &'d [Item<'d>],
    pub definitions: Vec<Definition<'d>>,
    pub bindings: Vec<Binding<'d>>,
    /// The calls by a name that is neither a special form nor bound.
    pub calls: Vec<Call<'d>>,
    pub malformed: Vec<Malformed<'d>>,
    pub operator_values: Vec<&'d Item<'d>>,
    /// The names that a function uses without binding them, and so may take from its caller.
    pub free_in_functions: FxHashSet<String>,
    /// The functions, macros and aliases that the file defines.
    pub own_functions: FxHashSet<String>,
}

impl<'d> Program<'d> {
    pub fn of(document: &'d Document<'d>) -> Self {
        let mut program = Program { items: &document.items, ..Program::default() };
        program.own_functions = program.each_item(function_defined_by).into_iter().collect();
        let mut walk = Walk { program, scope: FxHashMap::default(), is_in_function: false };
        document.items.iter().for_each(|item| walk.value(item, true));
        walk.program
    }

    /// What `test` makes of every item at any depth.
    pub fn each_item<T>(&self, mut test: impl FnMut(&'d Item<'d>) -> Option<T>) -> Vec<T> {
        let mut results = Vec::new();
        for item in self.items {
            item.walk(&mut |item| results.extend(test(item)));
        }
        results
    }
}

fn function_defined_by(list: &Item) -> Option<String> {
    let defines = matches!(Form::of(list)?.slot(0), Slot::Name(Role::Function | Role::Alias));
    list.positional().nth(1).filter(|_| defines)?.name()
}

struct Walk<'d> {
    program: Program<'d>,
    /// For each name, the indices of its bindings, innermost last.
    scope: FxHashMap<String, Vec<usize>>,
    is_in_function: bool,
}

/// One special form that is being walked.
struct Frame<'d> {
    form: &'static Form,
    always_runs: bool,
    /// The index of the first binding that it made, or will make.
    first_binding: usize,
    /// The names that are bound once the body starts.
    pending: Vec<(&'d Item<'d>, Binder)>,
    bound: Vec<String>,
}

impl<'d> Walk<'d> {
    fn value(&mut self, item: &'d Item<'d>, always_runs: bool) {
        match item.kind {
            Kind::List | Kind::ImplicitList => self.list(item, always_runs),
            Kind::Array => item.children.iter().for_each(|child| self.value(child, false)),
            Kind::Operator => self.program.operator_values.push(item),
            _ => self.mention(item),
        }
    }

    fn binding_of(&self, name: &str) -> Option<usize> {
        self.scope.get(name)?.last().copied()
    }

    fn mention(&mut self, item: &Item) {
        let Some(name) = item.name() else { return };
        if let Some(index) = self.binding_of(&name) {
            self.program.bindings[index].is_used = true;
        } else if self.is_in_function {
            self.program.free_in_functions.insert(name);
        }
    }

    fn list(&mut self, list: &'d Item<'d>, always_runs: bool) {
        let mut items = list.positional();
        let Some(head) = items.next() else { return };
        let arguments: Vec<&Item> = items.collect();
        let form = Form::of(list).filter(|form| !self.program.own_functions.contains(form.name));
        // In `(items)`, where that name is bound, nothing tells a call from a value.
        let is_bound = head.name().is_some_and(|name| self.binding_of(&name).is_some());
        self.mention(head);
        if let Some(form) = form {
            match form.slots_for(arguments.len()) {
                Some(slots) => return self.special(form, &slots, &arguments, always_runs),
                None if is_bound => {}
                None => {
                    let fault = Fault::Count(arguments.len());
                    self.program.malformed.push(Malformed { form, item: head, fault });
                    return self.mention_all(list);
                }
            }
        }
        let is_sequence = !matches!(head.kind, Kind::Symbol | Kind::Operator | Kind::Member);
        if is_sequence {
            self.value(head, always_runs);
        }
        arguments.iter().for_each(|argument| self.value(argument, always_runs && is_sequence));
        if head.kind == Kind::Symbol && !is_bound {
            self.program.calls.push(Call { head, arguments });
        }
    }

    /// In a part that makes no sense, any symbol may be a use.
    fn mention_all(&mut self, item: &'d Item<'d>) {
        item.walk(&mut |item| self.mention(item));
    }

    fn special(
        &mut self,
        form: &'static Form,
        slots: &[Slot],
        arguments: &[&'d Item<'d>],
        always_runs: bool,
    ) {
        let first_binding = self.program.bindings.len();
        let mut frame =
            Frame { form, always_runs, first_binding, pending: Vec::new(), bound: Vec::new() };
        let was_in_function = self.is_in_function;
        self.is_in_function |= slots.contains(&Slot::Parameters);
        for (&slot, item) in slots.iter().zip(arguments) {
            self.slot(&mut frame, slot, item);
        }
        self.is_in_function = was_in_function;
        for name in frame.bound {
            self.scope.get_mut(&name).and_then(Vec::pop);
        }
    }

    fn slot(&mut self, frame: &mut Frame<'d>, slot: Slot, item: &'d Item<'d>) {
        if let Some(expected) = unmet(slot, item) {
            let fault = Fault::Expected(expected);
            self.program.malformed.push(Malformed { form: frame.form, item, fault });
            return self.mention_all(item);
        }
        match slot {
            Slot::Value => self.value(item, false),
            Slot::Body => {
                self.bind_pending(frame);
                self.value(item, false);
            }
            Slot::Name(Role::Target) => self.mention(item),
            Slot::Name(Role::Namespace) | Slot::Documentation => {}
            Slot::Name(role) => self.program.definitions.push(Definition {
                name: item,
                role,
                parameters: None,
                always_runs: frame.always_runs,
            }),
            Slot::Binding(binder) => frame.pending.push((item, binder)),
            Slot::Parameters => {
                let last = self.program.definitions.last_mut();
                if let Some(function) = last.filter(|last| last.role == Role::Function) {
                    function.parameters.get_or_insert(item);
                }
                for name in item.positional() {
                    self.slot(frame, Slot::Binding(Binder::Parameter), name);
                }
            }
            Slot::Bindings => {
                for pair in item.positional() {
                    self.slot(frame, PAIR, pair);
                    self.bind_pending(frame);
                }
            }
            Slot::Clause => item.positional().for_each(|part| self.value(part, false)),
            Slot::Group(slots) => {
                for (&slot, part) in slots.iter().zip(item.positional()) {
                    self.slot(frame, slot, part);
                }
            }
        }
    }

    fn bind_pending(&mut self, frame: &mut Frame<'d>) {
        for (name, binder) in frame.pending.drain(..) {
            let Some(key) = name.name() else { continue };
            let outer = self.scope.entry(key.clone()).or_default();
            let twin = outer.last().filter(|&&index| index >= frame.first_binding).map(|&index| {
                // One finding for the pair is enough.
                self.program.bindings[index].is_used = true;
                self.program.bindings[index].name
            });
            outer.push(self.program.bindings.len());
            self.program.bindings.push(Binding { name, binder, is_used: twin.is_some(), twin });
            frame.bound.push(key);
        }
    }
}

const PAIR: Slot = Slot::Group(&[Slot::Binding(Binder::Local), Slot::Value]);

/// What the slot needs, if `item` is something else.
fn unmet(slot: Slot, item: &Item) -> Option<&'static str> {
    let is_list_of = |count: usize| item.is_list() && item.positional().count() == count;
    let (fits, expected) = match slot {
        Slot::Value | Slot::Body => return None,
        Slot::Name(Role::Namespace) => (item.kind == Kind::Symbol || item.is_string(), "a name"),
        Slot::Name(_) | Slot::Binding(_) => (item.kind == Kind::Symbol, "a name"),
        Slot::Parameters => (item.is_list(), "a list of parameters"),
        Slot::Bindings => (
            item.is_list() && item.positional().next().is_none_or(Item::is_list),
            "a list of `(name value)` pairs",
        ),
        Slot::Documentation => (item.is_string(), "one body, or a string of documentation"),
        Slot::Clause => (is_list_of(2), "a `(test result)` pair"),
        PAIR => (is_list_of(2), "a `(name value)` pair"),
        Slot::Group([_, _]) => (is_list_of(2), "a list of two items"),
        Slot::Group(slots) => (is_list_of(slots.len()), "a list of four items"),
    };
    (!fits).then_some(expected)
}
