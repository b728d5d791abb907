//! The special forms: what each takes, for the layout and for the rules.

use super::syntax::{Item, Kind};

/// What stands in one position of a special form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    Value,
    /// A value that starts a line of its own when the form is broken.
    Body,
    /// A symbol that the form defines or only mentions.
    Name(Role),
    /// A symbol that is bound in the body.
    Binding(Binder),
    Parameters,
    /// Pairs of a name and a value.
    Bindings,
    Documentation,
    /// A test and a result.
    Clause,
    /// A list with positions of its own.
    Group(&'static [Slot]),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Function,
    Alias,
    Variable,
    /// A variable that is assigned.
    Target,
    Namespace,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binder {
    Parameter,
    Local,
    /// The form needs a name here, whether or not the body does.
    Obligatory,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Count {
    Exact,
    LastOptional,
    LastRepeats,
}

pub struct Form {
    pub name: &'static str,
    /// What follows the name, as help shows it.
    pub usage: &'static str,
    slots: &'static [Slot],
    count: Count,
}

const fn form(name: &'static str, usage: &'static str, slots: &'static [Slot]) -> Form {
    Form { name, usage, slots, count: Count::Exact }
}

static FORMS: &[Form] = {
    use Slot::*;
    const OBLIGATORY: Slot = Binding(Binder::Obligatory);
    const FUNCTION: &[Slot] = &[Name(Role::Function), Parameters, Documentation, Body];
    &[
        form("defun", "name (parameters) body", FUNCTION),
        form("defmacro", "name (parameters) body", FUNCTION),
        form("defvar", "name value", &[Name(Role::Variable), Value]),
        form("defconstant", "name value", &[Name(Role::Variable), Value]),
        form("defalias", "new old", &[Name(Role::Alias), Value]),
        form("import", "namespace", &[Name(Role::Namespace)]),
        form("set", "name value", &[Name(Role::Target), Value]),
        form("increment", "name amount", &[Name(Role::Target), Value]),
        form("let", "((name value) ...) body", &[Bindings, Body]),
        form("with", "value name body", &[Value, Binding(Binder::Local), Body]),
        form("use", "disposable name body", &[Value, OBLIGATORY, Body]),
        form("dotimes", "(name count) body", &[Group(&[OBLIGATORY, Value]), Body]),
        form("map", "(items name) body", &[Group(&[Value, OBLIGATORY]), Body]),
        form(
            "carry",
            "(items name total start) body",
            &[Group(&[Value, OBLIGATORY, OBLIGATORY, Value]), Body],
        ),
        form("while", "test body", &[Value, Body]),
        Form { count: Count::LastOptional, ..form("if", "test then else", &[Value, Body, Body]) },
        Form { count: Count::LastOptional, ..form("whennil", "value fallback", &[Value, Body]) },
        Form { count: Count::LastRepeats, ..form("cond", "(test result) ...", &[Clause]) },
    ]
};

impl Form {
    pub fn of(list: &Item) -> Option<&'static Form> {
        let head = list.positional().next().filter(|head| head.kind == Kind::Symbol)?;
        FORMS.iter().find(|form| list.is_list() && form.name.eq_ignore_ascii_case(head.word()))
    }

    /// The slot for each of `count` arguments, if the form takes that many.
    pub fn slots_for(&self, count: usize) -> Option<Vec<Slot>> {
        let mut slots = self.slots.to_vec();
        match self.count {
            Count::LastRepeats => slots.resize(count, *self.slots.last()?),
            Count::LastOptional if count + 1 == slots.len() => slots.truncate(count),
            _ if count < slots.len() => slots.retain(|&slot| slot != Slot::Documentation),
            _ => {}
        }
        (slots.len() == count).then_some(slots)
    }

    /// How many arguments stay on the first line when the form is broken.
    pub fn header(&self) -> usize {
        let ends_header = |slot| matches!(slot, &Slot::Body | &Slot::Documentation | &Slot::Clause);
        self.slots.iter().position(ends_header).unwrap_or(1)
    }

    pub fn ends_with_body(&self) -> bool {
        self.slots.last() == Some(&Slot::Body)
    }

    /// The slot of an argument in a form that may be malformed.
    pub fn slot(&self, index: usize) -> Slot {
        match (self.slots.get(index), self.count) {
            (Some(&slot), _) => slot,
            (None, Count::LastRepeats) => self.slots[self.slots.len() - 1],
            (None, _) => Slot::Value,
        }
    }
}
