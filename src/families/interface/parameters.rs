//! A family's own flags, as plain data from which a front end makes its arguments and its help.
//!
//! Values are kept as text in one spelling, so that `2.50` and `2.5` name the same run of a batch.

use std::str::FromStr;

/// How many values a flag takes.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Arity {
    /// None: it is given or not.
    Switch,
    One,
    /// One each time that it is given.
    Repeated,
    /// Several, between commas.
    List,
}

/// One flag. Families that use the same name must declare it alike.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// Without the dashes in front.
    pub name: &'static str,
    pub value_name: &'static str,
    pub help: &'static str,
    pub arity: Arity,
    /// A flag without which this one makes no sense.
    pub requires: Option<&'static str>,
    /// The one spelling of a value, or what was expected instead.
    pub normalise: fn(&str) -> Result<String, String>,
}

/// The flags that were given, with their values.
#[derive(Clone, Debug, Default)]
pub struct Parameters(Vec<(Parameter, Vec<String>)>);

impl Parameters {
    /// Gives a flag, or says what is wrong with a value.
    pub fn set<'a>(&mut self, parameter: &Parameter, values: impl IntoIterator<Item = &'a str>) -> Result<(), String> {
        let values = values.into_iter().map(parameter.normalise).collect::<Result<_, _>>()?;
        self.0.retain(|given| given.0.name != parameter.name);
        self.0.push((*parameter, values));
        Ok(())
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().map(|given| given.0.name)
    }

    pub fn has(&self, parameter: &Parameter) -> bool {
        self.names().any(|name| name == parameter.name)
    }

    /// Empty if the flag was not given.
    pub fn values<Value: FromStr>(&self, parameter: &Parameter) -> Result<Vec<Value>, String> {
        let texts = self.0.iter().filter(|given| given.0.name == parameter.name).flat_map(|given| &given.1);
        texts.map(|text| text.parse().map_err(|_| format!("{text:?} is no value for --{}", parameter.name))).collect()
    }

    pub fn value<Value: FromStr>(&self, parameter: &Parameter) -> Result<Option<Value>, String> {
        Ok(self.values(parameter)?.pop())
    }

    /// The flags as they could be typed.
    pub fn typed(&self) -> Vec<String> {
        let typed = |(Parameter { name, arity, .. }, values): &(Parameter, Vec<String>)| match arity {
            Arity::Switch => vec![format!("--{name}")],
            Arity::List => vec![format!("--{name} {}", values.join(","))],
            Arity::One | Arity::Repeated => values.iter().map(|value| format!("--{name} {value}")).collect(),
        };
        self.0.iter().flat_map(typed).collect()
    }
}

pub fn non_negative(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite() && *value >= 0.0)
        .map(f64::abs)
        .ok_or_else(|| "expected a finite number of at least 0".to_owned())
}

/// Passes an item of a list, unless it looks like the 000 of 30,000.
pub fn list_item(text: &str) -> Result<&str, String> {
    let is_group = text.len() == 3 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit());
    if is_group {
        Err("commas separate the values of a list, so write numbers without them".to_owned())
    } else {
        Ok(text)
    }
}
