//! Turns a table of calls into `dispatch` and `describe`.

use crate::{Error, Result};
use serde::de::DeserializeOwned;
use serde_json::Value;

pub(crate) struct Arguments(pub Value);

impl Arguments {
    pub fn take<T: DeserializeOwned>(&mut self, name: &str) -> Result<T> {
        let value = self.0.get_mut(name).map(Value::take).unwrap_or_default();
        serde_json::from_value(value).map_err(|error| Error::bad_input(format!("{name}: {error}")))
    }
}

macro_rules! calls {
    ($($name:ident($($parameter:ident: $type:ty),*) -> $result:ty;)*) => {
        pub(crate) fn dispatch<'a>(
            desk: &'a $crate::Desk,
            name: &str,
            arguments: &mut $crate::api::Arguments,
        ) -> Option<futures::future::BoxFuture<'a, $crate::Result<serde_json::Value>>> {
            match name {
                $(stringify!($name) => {
                    $(let $parameter = arguments.take::<$type>(stringify!($parameter));)*
                    Some(Box::pin(async move {
                        let result: $result = desk.$name($($parameter?),*).await?;
                        serde_json::to_value(result).map_err($crate::Error::internal)
                    }))
                })*
                _ => {
                    let _ = (desk, arguments);
                    None
                }
            }
        }

        pub(crate) fn describe(bindings: &mut $crate::api::Bindings) {
            $(
                let parameters = [$((stringify!($parameter), bindings.include::<$type>())),*];
                let result = bindings.include::<$result>();
                bindings.add_call(stringify!($name), &parameters, &result);
            )*
            let _ = bindings;
        }
    };
}

pub(crate) use calls;
