use super::fixed_shapes::Shape;
use super::{Context, Diagnostic, Rule, Tag, Tagged, code, rule};
use crate::languages::malloy::structure::{Object, Role, Type};
use crate::languages::malloy::tags::{Level, forms};

rule! {
    /// A view's fields do not fit its chart.
    ///
    /// A bar or line chart takes one dimension for `x`, one more for `series`, and a measure. A bar
    /// chart takes more dimensions if each is tagged `# series`. A `big_value` takes no dimension, and
    /// a nest without one is a single row, which no chart can draw.
    ///
    /// A `scatter_chart` needs two fields and a `segment_map` four. Neither they nor a `shape_map` can
    /// draw a boolean or a nest, and the maps cannot draw a date.
    ///
    /// A `pivot` needs a field besides its dimensions, and a table around it. Without them the nest is
    /// shown as it is, so that is a warning.
    ///
    /// Too few fields are reported only for a query or a nest, since a named view may be refined.
    "chart-shape": Error, Lint,
    bad: "\
source: sales is duckdb.table('sales.csv')
# line_chart
run: sales -> { group_by: sold_on, brand, region aggregate: n is count() }",
    good: "\
source: sales is duckdb.table('sales.csv')
# line_chart
run: sales -> { group_by: sold_on, brand aggregate: n is count() }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_rendered(|on| fault(context, on).into_iter().chain(pivot_fault(context, on)))
}

fn fault<'c>(context: &Context<'c>, on: Tagged<'c>) -> Option<Diagnostic> {
    let output = on.object.output.as_ref()?;
    let fields: Vec<Tagged> =
        output.fields.iter().map(|&id| context.tagged(id)).collect::<Option<_>>()?;
    let form = *forms::forms(on.tags).first().filter(|it| !context.declared.has(it.name()))?;
    let dimensions: Vec<Tagged> =
        fields.iter().copied().filter(|it| it.object.role == Role::Dimension).collect();
    let is_whole = on.object.is_final() && !output.is_open;
    let is_one_row = is_whole && on.object.role == Role::Nest && dimensions.is_empty();
    let problem = match forms::meaning(form) {
        "big_value" => {
            format!("takes no dimension, but has {}", code(&dimensions.first()?.object.name))
        }
        "bar_chart" | "line_chart" | "scatter_chart" | "shape_map" | "segment_map"
            if is_one_row =>
        {
            "needs a dimension, without which a nest is a single row".to_owned()
        }
        "bar_chart" | "line_chart" if !output.is_open => {
            let chart = Chart::of(context, form, &fields, dimensions)?;
            chart.excess().or_else(|| chart.lack().filter(|_| is_whole))?
        }
        chart => {
            let objects = Vec::from_iter(fields.iter().map(|field| field.object));
            Shape::of(chart)?.fault(&objects, is_whole)?
        }
    };
    Some(finding(context, on, form, &problem))
}

fn finding(context: &Context, on: Tagged, form: Tag, problem: &str) -> Diagnostic {
    let message = format!("{} on {} {problem}", code(forms::meaning(form)), on.object.described());
    // An imported tag that is named again has a place in this file too.
    let restated = if context.outline.is_own(form.span()) { None } else { form.own_mention() };
    Diagnostic::new(restated.unwrap_or(form.span()), message)
        .with_related(on.object.head, "the tag applies to this")
}

fn pivot_fault<'c>(context: &Context<'c>, on: Tagged<'c>) -> Option<Diagnostic> {
    let (pivot, output) = (context.renderer_tag(on, "pivot")?, on.object.output.as_ref()?);
    let listed = pivot.get("dimensions").map(Tag::items).unwrap_or_default();
    let is_dimension = |field: &Object| match listed.is_empty() {
        true => field.role == Role::Dimension,
        false => listed.iter().any(|item| item.text().as_deref() == Some(&field.name)),
    };
    let is_in_dashboard = |&holder: &usize| {
        let holder = context.tagged(holder).filter(|it| it.object.is_final());
        holder.is_some_and(|it| forms::drawn_as(it.tags, &["dashboard"]).is_some())
    };
    let (is_own, holders) = (pivot.level() > Level::Inherited, &on.object.holders);
    let problem = match on.object.role {
        Role::Query if is_own => "has no effect, because only a nest can be pivoted",
        Role::Nest if is_own && !holders.is_empty() && holders.iter().all(is_in_dashboard) => {
            "has no effect, because the nest is in a dashboard and not in a table"
        }
        Role::Nest
            if !output.is_open
                && output.fields.iter().all(|&id| is_dimension(context.object(id))) =>
        {
            "needs a field besides its dimensions, such as a measure"
        }
        _ => return None,
    };
    Some(finding(context, on, pivot, problem).mild_if(true))
}

/// A bar or line chart, with the fields that its tags give each channel.
struct Chart<'c, 'f> {
    tag: Tag<'c>,
    fields: &'f [Tagged<'c>],
    dimensions: Vec<Tagged<'c>>,
    x: Vec<Tagged<'c>>,
    y: Vec<Tagged<'c>>,
    series: Vec<Tagged<'c>>,
}

impl<'c, 'f> Chart<'c, 'f> {
    /// `None` where tags that we cannot see, or a name that is wrong, leave the channels open.
    fn of(
        context: &Context<'c>,
        tag: Tag<'c>,
        fields: &'f [Tagged<'c>],
        dimensions: Vec<Tagged<'c>>,
    ) -> Option<Self> {
        let embeds = forms::takes_embedded_channels(tag);
        let has_channels_inside = |nest: &Tagged| {
            let inner = nest.object.output.iter().flat_map(|output| &output.fields);
            inner
                .filter_map(|&id| context.tagged(id))
                .any(|it| ["x", "y", "series"].iter().any(|key| it.tags.has(key)))
        };
        if embeds
            && (dimensions.iter().any(|it| it.tags.is_open)
                || fields.iter().any(has_channels_inside))
        {
            return None;
        }
        let channel = |key: &str| -> Option<Vec<Tagged<'c>>> {
            let named = tag.get(key).map(Tag::items).unwrap_or_default().into_iter().map(|item| {
                fields
                    .iter()
                    .copied()
                    .find(|field| item.text().as_deref() == Some(&*field.object.name))
            });
            named
                .chain(fields.iter().copied().filter(|it| embeds && it.tags.has(key)).map(Some))
                .collect()
        };
        Some(Self {
            x: channel("x")?,
            y: channel("y")?,
            series: channel("series")?,
            tag,
            fields,
            dimensions,
        })
    }

    fn is_bar(&self) -> bool {
        forms::meaning(self.tag) == "bar_chart"
    }

    /// The dimensions that are left for `x` and `series`.
    fn spare_dimensions(&self) -> usize {
        let on_y = self.y.iter().filter(|it| it.object.role == Role::Dimension).count();
        self.dimensions.len().saturating_sub(on_y)
    }

    /// What no further field could put right.
    fn excess(&self) -> Option<String> {
        let is_no_number =
            |it: &&Tagged| it.object.role == Role::Dimension && !it.object.value.may_be_number();
        if let Some(field) = self.y.iter().find(is_no_number) {
            return Some(format!(
                "needs a number for `y`, which {} is not",
                code(&field.object.name)
            ));
        }
        let room = if self.is_bar() { self.x.len().max(1) + self.series.len().max(1) } else { 2 };
        match self.spare_dimensions() {
            count if count > room => Some(format!("takes {room} dimensions, but has {count}")),
            _ if self.is_bar() && self.x.len() > 1 => {
                Some("takes one field for `x`, and gets several".to_owned())
            }
            _ => self.year_over_year().map(|need| format!("needs {need} for `mode=yoy`")),
        }
    }

    fn year_over_year(&self) -> Option<&'static str> {
        self.tag.get("mode")?.text().filter(|mode| mode == "yoy" && !self.is_bar())?;
        let is_on_y =
            |field: &&Tagged| self.y.iter().any(|it| std::ptr::eq(it.object, field.object));
        let x = self.x.first().or_else(|| self.dimensions.iter().find(|it| !is_on_y(it)))?;
        match x.object.value {
            _ if !self.series.is_empty() || self.spare_dimensions() > 1 => {
                Some("one dimension and no series")
            }
            _ if self.x.len() > 1 || self.y.len() > 1 => Some("one field on each axis"),
            Type::Unknown | Type::Scalar | Type::Time => None,
            _ => Some("a date or time on `x` that is finer than a year"),
        }
    }

    fn lack(&self) -> Option<String> {
        let is_measure =
            |it: &Tagged| it.object.role == Role::Measure && it.object.value.may_be_number();
        let on_series = self.series.iter().filter(|it| it.object.role == Role::Dimension).count();
        let lacks_x = match self.is_bar() {
            true => self.x.is_empty() && self.spare_dimensions() <= on_series,
            false => self.spare_dimensions() == 0,
        };
        if lacks_x {
            return Some("needs a dimension for `x`".to_owned());
        }
        let lacks_y = self.y.is_empty() && !self.fields.iter().any(is_measure);
        lacks_y.then(|| "needs a numeric measure, or a field named by `y`".to_owned())
    }
}
