//! Which options are searched, and over what values.
//!
//! A range that comes from a declaration is widened, if need be, to hold the starting value.

use crate::Result;
use crate::sources::components;
use marquetry_formats::{Diagnostic, Located, Location, OptionRange, PipelineFile, suggest};
use marquetry_runtime::Plan;
use marquetry_sdk::{Kind, OptionForm};
use serde_json::Value;

/// A declared range says what is valid, not what is sensible: the search stays within this factor of the default.
const REACH: f64 = 30.0;
/// A range whose ends differ by this factor is searched on the logarithmic scale.
const WIDE: f64 = 20.0;

/// A value for each parameter of a [`Space`].
pub type Setting = Vec<Value>;

pub struct Space {
    pub(super) parameters: Vec<Parameter>,
}

pub(super) struct Parameter {
    /// `PLUGIN.OPTION`, or `PLUGIN#2.OPTION` for the plugin's second use.
    name: String,
    plugin: String,
    option: String,
    /// An index into the pipeline's components.
    component: usize,
    form: OptionForm,
    pub start: Value,
    pub domain: Domain,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Domain {
    /// With a `shift`, steps are even in the logarithm of the value plus that.
    Numbers {
        least: f64,
        most: f64,
        shift: Option<f64>,
        whole: bool,
    },
    Choices(Vec<Value>),
}

impl Space {
    /// The options of the plan's strategies and criteria: those that `named` and `ranges` name, or else all.
    /// Those of constraints are left alone, as they change the problem.
    pub fn new(plan: &Plan, named: &[String], ranges: &[(String, Located<OptionRange>)]) -> Result<Self> {
        let mut parameters = declared(plan);
        let mut wanted = vec![named.is_empty() && ranges.is_empty(); parameters.len()];
        let nowhere = Location::default();
        let requests = named.iter().map(|key| (key, None, &nowhere));
        for (key, range, location) in
            requests.chain(ranges.iter().map(|(key, at)| (key, Some(&at.value), &at.location)))
        {
            if !parameters.iter().any(|parameter| parameter.answers_to(key)) {
                let error =
                    Diagnostic::new(format_args!("no strategy or criterion of the pipeline has the option `{key}`"));
                let known = parameters.iter().flat_map(|parameter| [parameter.option.as_str(), &parameter.name]);
                return Err(match suggest(key, known) {
                    Some(meant) => error.at(location).help(format_args!("did you mean `{meant}`?")),
                    None => error.at(location).help("`marquetry list NAME` shows a plugin's options"),
                });
            }
            for (parameter, wanted) in parameters.iter_mut().zip(&mut wanted).filter(|pair| pair.0.answers_to(key)) {
                *wanted = true;
                if let Some(range) = range {
                    let refusal = |cause| Diagnostic::new(format_args!("the option `{}` {cause}", parameter.name));
                    parameter.domain = stated(range, &parameter.form).map_err(|cause| refusal(cause).at(location))?;
                } else if parameter.domain.is_empty() && !ranges.iter().any(|(key, _)| parameter.answers_to(key)) {
                    let error =
                        Diagnostic::new(format_args!("the option `{}` declares no values to try", parameter.name));
                    return Err(error.help("list some in a file, and name it with `--ranges`"));
                }
            }
        }
        let kept =
            parameters.into_iter().zip(wanted).filter(|(parameter, wanted)| *wanted && !parameter.domain.is_empty());
        let parameters: Vec<_> = kept.map(|pair| pair.0).collect();
        if parameters.is_empty() {
            return Err(Diagnostic::new("the pipeline's strategies and criteria have no options to search"));
        }
        Ok(Self { parameters })
    }

    /// The pipeline's own values.
    pub fn start(&self) -> Setting {
        self.parameters.iter().map(|parameter| parameter.start.clone()).collect()
    }

    /// Each parameter's name, with the values that it may take.
    pub fn describe(&self) -> impl Iterator<Item = (&str, String)> {
        self.parameters.iter().map(|parameter| {
            let values = match &parameter.domain {
                Domain::Choices(choices) => choices.iter().map(Value::to_string).collect::<Vec<_>>().join(" | "),
                &Domain::Numbers { least, most, shift, .. } => {
                    format!("{} to {}{}", rounded(least), rounded(most), if shift.is_some() { ", log" } else { "" })
                }
            };
            (parameter.name.as_str(), values)
        })
    }

    /// `pipeline` is the plan's, with any paths.
    pub fn apply(&self, setting: &Setting, pipeline: &PipelineFile) -> PipelineFile {
        let mut pipeline = pipeline.clone();
        let mut components = components(&mut pipeline);
        for (parameter, value) in self.parameters.iter().zip(setting) {
            let options = &mut components[parameter.component].options;
            options.retain(|(name, _)| *name != parameter.option);
            options.push((parameter.option.clone(), Located { value: value.clone(), location: Location::default() }));
        }
        pipeline
    }
}

impl Parameter {
    fn answers_to(&self, key: &str) -> bool {
        key == self.option
            || key == self.name
            || key.rsplit_once('.') == Some((self.plugin.as_str(), self.option.as_str()))
    }
}

fn declared(plan: &Plan) -> Vec<Parameter> {
    let (mut pipeline, mut parameters) = (plan.pipeline.clone(), Vec::new());
    let uses = plan.plugins().zip(components(&mut pipeline)).enumerate();
    for (component, (plugin, written)) in uses.filter(|(_, (plugin, _))| plugin.kind != Kind::Constraint) {
        let name = &plugin.description.name;
        let earlier = plan.plugins().take(component).filter(|other| other.description.name == *name).count();
        let owner = if earlier == 0 { name.clone() } else { format!("{name}#{}", earlier + 1) };
        for option in &plugin.description.options {
            let given = written.options.iter().rfind(|(key, _)| *key == option.name).map(|(_, given)| &given.value);
            let Some((start, domain)) = sensible(&option.form, given) else { continue };
            let (plugin, form, option) = (name.clone(), option.form.clone(), option.name.clone());
            parameters.push(Parameter {
                name: format!("{owner}.{option}"),
                plugin,
                option,
                component,
                form,
                start,
                domain,
            });
        }
    }
    parameters
}

/// The starting value, and the domain that the declaration suggests.
fn sensible(form: &OptionForm, given: Option<&Value>) -> Option<(Value, Domain)> {
    let numbers = |default: f64, least: f64, most: f64, whole: bool| {
        let start = given.and_then(Value::as_f64).unwrap_or(default);
        let size = [default, start].map(f64::abs).into_iter().find(|&size| size > 0.0);
        let far = size.map_or(if whole { REACH } else { 1.0 }, |size| REACH * size);
        let low = if least > 0.0 { least.max(default / REACH) } else { least.max(-far) }.min(start);
        let high = most.min(far.max(low)).max(start);
        let shift = match size {
            _ if low > 0.0 => (high >= WIDE * low).then_some(0.0),
            Some(size) if low == 0.0 && high >= size * WIDE / 2.0 => Some(size / 10.0),
            _ => None,
        };
        Domain::numbers(low, high, shift, whole)
    };
    let (default, domain) = match form {
        &OptionForm::Number { default, least, most } => (default.into(), numbers(default, least, most, false)),
        &OptionForm::Integer { default, least, most } => (default.into(), numbers(default as f64, least, most, true)),
        &OptionForm::Flag { default } => (default.into(), Domain::Choices(vec![false.into(), true.into()])),
        OptionForm::Text { default, choices } => {
            (default.as_str().into(), Domain::Choices(choices.iter().map(|choice| choice.as_str().into()).collect()))
        }
        _ => return None,
    };
    Some((given.cloned().unwrap_or(default), domain))
}

/// The error completes "the option …".
fn stated(range: &OptionRange, form: &OptionForm) -> Result<Domain, String> {
    let whole = matches!(form, OptionForm::Integer { .. });
    let limits = match *form {
        OptionForm::Number { least, most, .. } | OptionForm::Integer { least, most, .. } => Some(least..=most),
        _ => None,
    };
    let (values, domain) = match *range {
        OptionRange::Between { .. } if limits.is_none() => return Err("is no number, so it takes a list".into()),
        OptionRange::Between { least, most, logarithmic } => {
            let shift = logarithmic.unwrap_or(least > 0.0 && most >= WIDE * least).then_some(0.0);
            (vec![least.into(), most.into()], Domain::numbers(least, most, shift, whole))
        }
        OptionRange::Choices(ref choices) => (choices.clone(), Domain::Choices(choices.clone())),
    };
    let is_valid = |value: &&Value| match (form, &limits) {
        (_, Some(limits)) => {
            value.as_f64().is_some_and(|number| limits.contains(&number) && (!whole || number.fract() == 0.0))
        }
        (OptionForm::Text { choices, .. }, _) if !choices.is_empty() => {
            choices.contains(&value.as_str().map_or_else(|| value.to_string(), String::from))
        }
        (OptionForm::Flag { .. }, _) => value.is_boolean(),
        _ => value.is_string() || value.is_number(),
    };
    values.iter().find(|value| !is_valid(value)).map_or(Ok(domain), |value| Err(format!("cannot be {value}")))
}

impl Domain {
    fn numbers(least: f64, most: f64, shift: Option<f64>, whole: bool) -> Self {
        let (least, most) = if whole { (least.ceil(), most.floor()) } else { (least, most) };
        Self::Numbers { least, most, shift, whole }
    }

    fn is_empty(&self) -> bool {
        match self {
            Self::Numbers { least, most, .. } => least >= most,
            Self::Choices(choices) => choices.is_empty(),
        }
    }

    /// `position` runs from 0 to 1.
    pub fn value_at(&self, position: f64) -> Value {
        match *self {
            Self::Choices(ref choices) => {
                choices[((position * choices.len() as f64) as usize).min(choices.len() - 1)].clone()
            }
            Self::Numbers { least, most, shift, whole } => {
                // The ends of a range of whole numbers get as wide a share as the numbers between.
                let (low, high) = if whole { (least - 0.49, most + 0.49) } else { (least, most) };
                let number = match shift {
                    Some(shift) => {
                        let low = if low + shift > 0.0 { low } else { least };
                        (low + shift) * ((high + shift) / (low + shift)).powf(position) - shift
                    }
                    None => low + position * (high - low),
                };
                if whole {
                    (number.round().clamp(least, most) as i64).into()
                } else {
                    rounded(number).clamp(least, most).into()
                }
            }
        }
    }

    /// Roughly the inverse of `value_at`; `None` for choices, which have no order.
    pub fn position_of(&self, value: &Value) -> Option<f64> {
        let &Self::Numbers { least, most, shift, .. } = self else { return None };
        let warped = |number: f64| shift.map_or(number, |shift| (number + shift).ln());
        Some((warped(value.as_f64()?.clamp(least, most)) - warped(least)) / (warped(most) - warped(least)))
    }
}

/// To three significant digits.
fn rounded(number: f64) -> f64 {
    format!("{number:.2e}").parse().unwrap_or(number)
}

#[cfg(test)]
impl Space {
    /// Parameters from 0 to 1 that start at 1.
    pub(super) fn cube(dimensions: usize) -> Self {
        let parameter = |_| Parameter {
            name: String::new(),
            plugin: String::new(),
            option: String::new(),
            component: 0,
            form: OptionForm::Number { default: 1.0, least: 0.0, most: 1.0 },
            start: 1.0.into(),
            domain: Domain::numbers(0.0, 1.0, None, false),
        };
        Self { parameters: (0..dimensions).map(parameter).collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_value_drawn_is_one_that_the_declaration_allows() {
        let ends = [f64::NEG_INFINITY, -5.0, 0.0, 1.0, 7.0, 1e9, f64::INFINITY];
        for (least, most) in ends.iter().flat_map(|&least| ends.map(|most| (least, most))) {
            for default in [-5, 0, 1, 7, 200].into_iter().filter(|&default| (least..=most).contains(&(default as f64)))
            {
                let number = OptionForm::Number { default: default as f64, least, most };
                for form in [OptionForm::Integer { default, least, most }, number] {
                    let (start, domain) = sensible(&form, None).unwrap();
                    assert_eq!(domain.is_empty(), least == most, "{form:?}");
                    for value in (0..=20).filter(|_| least < most).map(|step| domain.value_at(f64::from(step) / 20.0)) {
                        assert!(
                            stated(&OptionRange::Choices(vec![value.clone()]), &form).is_ok(),
                            "{value} for {form:?}"
                        );
                        assert!((0.0..=1.0).contains(&domain.position_of(&start).unwrap()), "{form:?}");
                    }
                }
            }
        }
    }
}
