//! The form between the two languages: data is allowed if it fits one of a list of cases.
//!
//! A case names what it asks of its elements or properties as a [`Demand`], which is worked out
//! only when it is needed. So a recursive schema stays finite.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::engine::data::NodeId;
use crate::languages::motly::syntax::literal::MAX_EXACT_INTEGER;
use crate::text::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DemandId(pub usize);

pub const ANYTHING: DemandId = DemandId(0);
pub const NOTHING: DemandId = DemandId(1);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Demand {
    Schema(NodeId),
    /// The same data as this node.
    Equal(NodeId),
    All(Vec<DemandId>),
    Any(Vec<DemandId>),
    Among(Choices),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CaseId(pub usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Choice {
    pub case: CaseId,
    /// A schema that allows just this case, and so can lend it a name and a description.
    pub origin: Option<NodeId>,
}

pub type Choices = Rc<[Choice]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Null,
    Boolean,
    Number,
    String,
    Array,
    Object,
}

pub const KINDS: [Kind; 6] =
    [Kind::Null, Kind::Boolean, Kind::Number, Kind::String, Kind::Array, Kind::Object];

impl Kind {
    /// The case that allows all data of this kind. These are the first cases to be numbered.
    pub fn whole(self) -> CaseId {
        CaseId(self as usize)
    }
}

#[derive(PartialEq, Eq, Hash)]
pub enum Case<'d> {
    Null,
    Boolean,
    Number(Numbers),
    String(Strings),
    /// One or more values of one kind.
    Listed(Kind, Vec<Literal<'d>>),
    Array(DemandId),
    Object(Object<'d>),
}

impl Case<'_> {
    pub fn whole(kind: Kind) -> Self {
        match kind {
            Kind::Null => Case::Null,
            Kind::Boolean => Case::Boolean,
            Kind::Number => Case::Number(Numbers::default()),
            Kind::String => Case::String(Strings::default()),
            Kind::Array => Case::Array(ANYTHING),
            Kind::Object => Case::Object(Object::of(Vec::new(), ANYTHING)),
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Case::Null => Kind::Null,
            Case::Boolean => Kind::Boolean,
            Case::Number(_) => Kind::Number,
            Case::String(_) => Kind::String,
            Case::Listed(kind, _) => *kind,
            Case::Array(_) => Kind::Array,
            Case::Object(_) => Kind::Object,
        }
    }

    /// How many steps it takes to go through it.
    pub fn size(&self) -> usize {
        let of_text = |text: &str| 1 + text.len() / 64;
        let parts = match self {
            Case::String(strings) => strings.patterns.len(),
            Case::Listed(_, values) => {
                let size = |value: &Literal| match value {
                    Literal::Text(text) => of_text(text),
                    _ => 1,
                };
                values.iter().map(size).sum()
            }
            Case::Object(object) => {
                let own = object.properties.iter().map(|it| &it.name);
                let required = object.properties.iter().flat_map(|it| &it.requires);
                let names = own.chain(required).chain(object.exclusive_groups.iter().flatten());
                names.map(|name| of_text(name)).sum()
            }
            _ => 0,
        };
        1 + parts
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Literal<'d> {
    Boolean(bool),
    Number(Float),
    Text(&'d str),
}

/// A finite number.
#[derive(Clone, Copy, PartialEq)]
pub struct Float(pub f64);

impl Eq for Float {}

impl Hash for Float {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        // Adding zero makes one number of 0 and -0.
        (self.0 + 0.0).to_bits().hash(hasher);
    }
}

impl Float {
    /// Whether it may stand for an integer that MOTLY holds as a string.
    pub fn is_huge(self) -> bool {
        self.0.abs() >= MAX_EXACT_INTEGER as f64
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Bound {
    pub value: Float,
    /// The keyword that refuses the value itself, if one does.
    pub excluded_by: Option<Span>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Numbers {
    pub is_integer: bool,
    pub min: Option<Bound>,
    pub max: Option<Bound>,
    /// Whether the schema speaks of integers past 2^53.
    pub expects_huge: bool,
}

impl Numbers {
    /// `None` if no number is among both.
    pub fn and(self, other: Self) -> Option<Self> {
        let is_integer = self.is_integer || other.is_integer;
        let both = Self {
            is_integer,
            min: tightest([self.min, other.min], 1.0, is_integer),
            max: tightest([self.max, other.max], -1.0, is_integer),
            expects_huge: self.expects_huge || other.expects_huge,
        };
        match (both.min, both.max) {
            (Some(min), Some(max)) if min.value.0 >= max.value.0 && !both.admits(min.value.0) => {
                None
            }
            _ => Some(both),
        }
    }

    pub fn admits(self, number: f64) -> bool {
        let is_on = |bound: Bound| number == bound.value.0 && bound.excluded_by.is_none();
        (!self.is_integer || number.fract() == 0.0)
            && self.min.is_none_or(|min| number > min.value.0 || is_on(min))
            && self.max.is_none_or(|max| number < max.value.0 || is_on(max))
    }

    pub fn allows_huge(self) -> bool {
        let is_wide = |bound: Option<Bound>| bound.is_none_or(|bound| bound.value.is_huge());
        self.expects_huge && (is_wide(self.min) || is_wide(self.max))
    }
}

/// `inwards` is 1 for minimums and -1 for maximums. A bound on integers becomes an inclusive one.
fn tightest(bounds: [Option<Bound>; 2], inwards: f64, is_integer: bool) -> Option<Bound> {
    let strength = |bound: &Bound| (bound.value.0 * inwards, bound.excluded_by.is_some());
    let bounds = bounds.into_iter().flatten();
    let bound =
        bounds.reduce(|one, other| if strength(&other) > strength(&one) { other } else { one })?;
    if !is_integer {
        return Some(bound);
    }
    let (as_minimum, is_exclusive) = strength(&bound);
    let rounded = if is_exclusive { as_minimum.floor() + 1.0 } else { as_minimum.ceil() };
    Some(Bound { value: Float(rounded * inwards), excluded_by: None })
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Strings {
    pub min_length: u32,
    pub max_length: Option<u32>,
    /// The number of each pattern, and the keyword that gives it.
    pub patterns: Vec<(usize, Span)>,
    /// Whether the strings are dates, for which MOTLY has a type of its own.
    pub are_dates: bool,
}

impl Strings {
    /// `None` if no string has a length that both allow.
    pub fn and(&self, other: &Self) -> Option<Self> {
        let mut patterns = [&self.patterns[..], &other.patterns].concat();
        patterns.sort_unstable();
        patterns.dedup_by_key(|(pattern, _)| *pattern);
        let both = Self {
            min_length: self.min_length.max(other.min_length),
            max_length: self.max_length.into_iter().chain(other.max_length).min(),
            patterns,
            are_dates: self.are_dates || other.are_dates,
        };
        both.admits_length(both.min_length as usize).then_some(both)
    }

    pub fn admits_length(&self, length: usize) -> bool {
        length >= self.min_length as usize
            && self.max_length.is_none_or(|max| length <= max as usize)
    }
}

#[derive(PartialEq, Eq, Hash)]
pub struct Object<'d> {
    pub properties: Vec<Property<'d>>,
    pub additional: DemandId,
    /// At most one of each group may be present. All are among the properties.
    pub exclusive_groups: Vec<Vec<&'d str>>,
}

impl<'d> Object<'d> {
    pub fn of(properties: Vec<Property<'d>>, additional: DemandId) -> Self {
        Self { properties, additional, exclusive_groups: Vec::new() }
    }

    pub fn required(&self) -> impl Iterator<Item = &Property<'d>> {
        self.properties.iter().filter(|property| property.is_required)
    }

    pub fn may_be_empty(&self) -> bool {
        self.required().next().is_none()
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Property<'d> {
    pub name: &'d str,
    pub demand: DemandId,
    pub is_required: bool,
    /// The properties that must be present with it.
    pub requires: Vec<&'d str>,
}

impl<'d> Property<'d> {
    pub fn optional(name: &'d str, demand: DemandId) -> Self {
        Self { name, demand, is_required: false, requires: Vec::new() }
    }
}
