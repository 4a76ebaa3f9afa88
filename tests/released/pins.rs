//! Never edited: see `main.rs`. Macros that compile only while a type keeps its shape.

/// Takes each struct apart and builds it again, so that no field can come, go or change its type.
macro_rules! closed_structs {
    ($($name:ident { $($field:ident: $type:ty),* $(,)? })*) => {$(
        const _: fn($name) -> $name = |$name { $($field),* }| {
            $(let $field: $type = $field;)*
            $name { $($field),* }
        };
    )*};
}

/// Moves each field out, so that none can go or change its type. New ones may come.
macro_rules! open_structs {
    ($($name:ident { $($field:ident: $type:ty),* $(,)? })*) => {$(
        const _: fn($name) -> ($($type,)*) = |$name { $($field,)* .. }| ($($field,)*);
    )*};
}

/// Matches each enum with no wildcard. When run, checks each variant's name in JSON and its number under `as`.
macro_rules! closed_enums {
    ($($name:ident { $($variant:ident = $json:literal),* $(,)? })*) => {$(
        for (number, value) in [$($name::$variant),*].into_iter().enumerate() {
            let json = serde_json::Value::from(match value { $($name::$variant => $json),* });
            assert_eq!(value as usize, number, "{value:?}");
            assert_eq!(serde_json::to_value(value).unwrap(), json);
            assert_eq!(serde_json::from_value::<$name>(json).unwrap(), value);
        }
    )*};
}

/// Requires the bounds in brackets of every type after them.
macro_rules! implement {
    ([$($bounds:tt)*] $($type:ty),* $(,)?) => {
        const _: () = {
            const fn holds<T: $($bounds)*>() {}
            $(holds::<$type>();)*
        };
    };
}
