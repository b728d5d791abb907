//! Writes data as a layer that merges it over lower layers: maps merge, null deletes, and anything
//! else replaces (RFC 7386).

mod order;
mod patch;
mod pin_writer;
mod pins;
mod plan;
mod review;
mod verify;

use super::scalar::Speller;
use super::writer::{self, References, Written};
use super::{Converted, format_draft, warnings_about};
use crate::diagnostic::{self, Diagnostic, general};
use crate::engine::data::{Built, Data};
use crate::languages::motly::model::{Model, NodeId as LowerId};
use crate::languages::motly::rules::{evaluation_errors, unresolved_clone_reference};
use crate::languages::motly::syntax::{self, Document};
use crate::options::FormatOptions;
use crate::text::{Source, Span};
use order::Hints;
use patch::Patch;
use pins::Followers;
use plan::Plan;
use review::Review;

type Refusable<T> = Result<T, Vec<Diagnostic>>;

/// Pinning one clone seldom uncovers another, so this only bounds the time.
const MAX_ROUNDS: usize = 8;

/// Writes `data`, which was read from `source`, and checks what the stack then evaluates to.
/// Each of the `lower` layers must name its file.
pub fn to_layer(
    data: &Data,
    source: &Source,
    lower: &[Document],
    options: &FormatOptions,
) -> Refusable<Converted> {
    let lower = Model::evaluate(lower);
    let errors = evaluation_errors(&lower);
    if !errors.is_empty() {
        return Err(errors);
    }
    if !data.is_map(data.root()) {
        return Err(vec![root_is_no_map(data)]);
    }
    let speller = Speller::of(data, source);
    let conversion = Conversion {
        speller: &speller,
        patch: &Patch::new(&speller, &lower),
        lower_findings: review::lint(&lower.documents),
        options,
    };
    let Layer { text, losses, review } = conversion.best_layer()?;
    let mut warnings = warnings_about(data, losses);
    warnings.extend(review.misreadings.into_iter().chain(review.near_keys));
    diagnostic::sort(&mut warnings);
    Ok(Converted { text, warnings })
}

fn root_is_no_map(data: &Data) -> Diagnostic {
    let start = Span::empty(data[data.root()].span.start());
    Diagnostic::new(start, "this is not a map, so it has no keys to merge over the lower layers")
        .of_rule(&general::UNPRINTABLE_VALUE)
        .with_help("it would replace them whole, so convert it without `--over`")
}

struct Conversion<'c> {
    speller: &'c Speller<'c>,
    patch: &'c Patch<'c>,
    lower_findings: Vec<Diagnostic>,
    options: &'c FormatOptions,
}

struct Layer {
    text: String,
    losses: writer::Losses,
    review: Review,
}

impl Layer {
    fn suits_the_loader(&self) -> bool {
        self.review.misreadings.is_empty()
    }
}

/// What a layer's text makes of the stack.
enum Verdict {
    Right(Review),
    /// At or below these lower nodes. The stack may have errors too.
    Wrong(Vec<LowerId>, Vec<Diagnostic>),
}

impl Conversion<'_> {
    /// The layer with the richest references that the loader reads rightly, if there is one.
    fn best_layer(&self) -> Refusable<Layer> {
        let mut best = self.layer_in_order(References::ClonesAndLinks);
        for references in [References::Links, References::LinksOutsideLists] {
            let could_be_better = match &best {
                Ok(layer) => !layer.suits_the_loader(),
                // Plainer references only make it larger.
                Err(errors) => errors.iter().all(|it| it.info != &general::LIMIT_EXCEEDED),
            };
            if could_be_better
                && let Ok(plainer) = self.layer_in_order(references)
                && (best.is_err() || plainer.suits_the_loader())
            {
                best = Ok(plainer);
            }
        }
        self.with_suppressions(best?)
    }

    /// If the loader needs it, the layer has hints about the order: as few as can be found.
    fn layer_in_order(&self, references: References) -> Refusable<Layer> {
        let plain = self.layer(references, &Hints::new())?;
        if plain.suits_the_loader() {
            return Ok(plain);
        }
        let attempt = |hints: &Hints| {
            if hints.is_empty() {
                return None;
            }
            self.layer(references, hints).ok().filter(Layer::suits_the_loader)
        };
        Ok(order::with_few(order::candidates(self.patch), attempt).unwrap_or(plain))
    }

    /// Only evaluation shows which clones follow the layer, so those are pinned in a further round.
    fn layer(&self, references: References, hints: &Hints) -> Refusable<Layer> {
        let mut followers = Followers::new();
        for _ in 0..MAX_ROUNDS {
            let written = self.write(references, hints, &followers).map_err(|it| vec![*it])?;
            let text = format_draft(&written.draft, self.options)?;
            let (wrong, errors) = match self.judge(&text) {
                Verdict::Right(review) => {
                    return Ok(Layer { text, losses: written.losses, review });
                }
                Verdict::Wrong(wrong, errors) => (wrong, errors),
            };
            let known = followers.len();
            followers.extend(pins::clones_around(self.patch.lower, &wrong));
            if followers.len() == known {
                return Err(explained(errors));
            }
        }
        Err(explained(Vec::new()))
    }

    fn write(
        &self,
        references: References,
        hints: &Hints,
        followers: &Followers,
    ) -> Built<Written> {
        let pins = pins::find(self.patch, followers, references);
        let mut start = pin_writer::write(self.patch, &pins, references)?;
        start.text.insert_str(0, &order::opening_statements(hints));
        let plan = Plan::of(self.patch, &pins, followers, hints)?;
        let speller = Speller::of(&plan.data, self.speller.source);
        let mut written = writer::write_layer(&speller, references, &plan.operators, start)?;
        written.losses.extend(plan.losses);
        written.draft += &order::closing_statements(self.patch, hints);
        Ok(written)
    }

    fn judge(&self, text: &str) -> Verdict {
        let (lower, layer) = (self.patch.lower, syntax::parse(text));
        let stack = Model::evaluate(lower.documents.iter().copied().chain([&layer]));
        let errors = evaluation_errors(&stack);
        if stack.facts.limit.is_some() {
            return Verdict::Wrong(Vec::new(), errors);
        }
        let wrong = verify::differences(self.speller, lower, &stack);
        if !wrong.is_empty() || !errors.is_empty() {
            return Verdict::Wrong(wrong, errors);
        }
        Verdict::Right(Review::of(&stack, self.speller.data, &self.lower_findings))
    }

    fn with_suppressions(&self, layer: Layer) -> Refusable<Layer> {
        let Some(draft) = layer.review.with_suppressions(&layer.text) else { return Ok(layer) };
        let text = format_draft(&draft, self.options)?;
        match self.judge(&text) {
            Verdict::Right(_) => Ok(Layer { text, ..layer }),
            Verdict::Wrong(_, errors) => Err(explained(errors)),
        }
    }
}

/// Why no layer gives the right data, from the errors of the last stack that was tried.
fn explained(errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let Some(first) = errors.first() else {
        let what = "the layer would not give the merged data";
        return vec![Diagnostic::internal_error(Span::default(), what)];
    };
    let mut error = first.unseen("with this layer on top");
    if first.place.file.is_some() {
        error.place = first.place.clone();
        if first.info == unresolved_clone_reference::RULE.info {
            error = error.with_help(
                "this clone comes before its source, so no layer can remove that source; move the clone after it",
            );
        }
    }
    vec![error]
}
