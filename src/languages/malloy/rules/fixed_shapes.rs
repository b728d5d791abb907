//! The charts that take their fields by position. The renderer logs nothing, and fails as it draws.

use crate::languages::malloy::structure::{Object, Type};
use crate::text::code;

pub struct Shape {
    chart: &'static str,
    least_fields: usize,
    /// Those fields, in words.
    needs: &'static str,
    takes_times: bool,
}

static SHAPES: [Shape; 3] = [
    Shape { chart: "scatter_chart", least_fields: 2, needs: "`x` and `y`", takes_times: true },
    Shape { chart: "shape_map", least_fields: 1, needs: "a state", takes_times: false },
    Shape {
        chart: "segment_map",
        least_fields: 4,
        needs: "a latitude and a longitude at each end",
        takes_times: false,
    },
];

impl Shape {
    pub fn of(chart: &str) -> Option<&'static Self> {
        SHAPES.iter().find(|shape| shape.chart == chart)
    }

    /// Unless the view `is_whole`, it may yet get more fields.
    pub fn fault(&self, fields: &[&Object], is_whole: bool) -> Option<String> {
        // It reads every field, even one that is hidden or that it has no use for.
        if let Some(fault) = fields.iter().find_map(|field| self.unreadable(field)) {
            return Some(fault);
        }
        let Self { least_fields, needs, .. } = self;
        (is_whole && fields.len() < *least_fields)
            .then(|| format!("needs {least_fields} fields, for {needs}, but has {}", fields.len()))
    }

    fn unreadable(&self, field: &Object) -> Option<String> {
        let sort = match field.value {
            _ if field.is_table() => "a nest",
            Type::Time | Type::Year if self.takes_times => return None,
            Type::Boolean | Type::Time | Type::Year => field.value.noun()?,
            _ => return None,
        };
        Some(format!("cannot draw {}, which is {sort}", code(&field.name)))
    }
}
