//! Every name has a Rust spelling.

use super::checker::Checker;
use super::reported::Checked;
use super::scope::Scope;
use crate::description::At;
use crate::limits;
use crate::model::Name;

impl Checker<'_> {
    pub fn name(&mut self, text: &At<String>) -> Checked<Name> {
        let Some(name) = Name::new(text) else {
            let message = format!("`{}` has no spelling in Rust", text.value);
            let hint = "use ASCII letters, digits and `_`, as in `mode_2`; `mnemonic` can keep \
                        the datasheet's name";
            return self.refuse(text.span, message, hint);
        };
        if name.snake.len() > limits::NAME_LENGTH {
            let message = format!("this name is over the limit of {} letters", limits::NAME_LENGTH);
            return self.refuse(text.span, message, "shorten it, and say the rest in `doc`");
        }
        Ok(name)
    }

    /// The name of an item that becomes a method of `Device`.
    pub fn method_name(&mut self, text: &At<String>) -> Checked<Name> {
        let name = self.name(text)?;
        self.device_methods.claim(name.device_method(), text.span, self.errors)?;
        Ok(name)
    }

    /// A name whose snake-case form is new in `scope`.
    pub fn distinct_name(&mut self, text: &At<String>, scope: &mut Scope) -> Checked<Name> {
        let name = self.name(text)?;
        scope.claim(name.snake.clone(), text.span, self.errors)?;
        Ok(name)
    }
}
