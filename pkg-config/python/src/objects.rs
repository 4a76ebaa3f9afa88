//! The engine's results as Python objects: what `json.loads` would give, but a list of floats is an array.
//!
//! They do not pass through `serde_json::Value`, which would take longer than all the rest of a call.

use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde::de::value::Error;
use serde::ser::{self, Error as _, Impossible, Serialize};

pub fn object<'py>(py: Python<'py>, value: &impl Serialize) -> PyResult<Bound<'py, PyAny>> {
    let object = value.serialize(Writer(py)).and_then(|item| item.object(py));
    object.map_err(|error| crate::errors::EngineError::new_err(error.to_string()))
}

/// A float becomes an object only if it is not in an array. NaN stands for JSON's null.
enum Item<'py> {
    Float(f64),
    Object(Bound<'py, PyAny>),
}

impl<'py> Item<'py> {
    fn of(py: Python<'py>, value: impl IntoPyObject<'py>) -> Result<Self, Error> {
        value.into_bound_py_any(py).map(Self::Object).map_err(Error::custom)
    }

    fn object(self, py: Python<'py>) -> Result<Bound<'py, PyAny>, Error> {
        match self {
            Self::Float(number) => (!number.is_nan()).then_some(number).into_bound_py_any(py).map_err(Error::custom),
            Self::Object(object) => Ok(object),
        }
    }
}

#[derive(Clone, Copy)]
struct Writer<'py>(Python<'py>);

macro_rules! scalars {
    ($($method:ident: $kind:ty),*) => {$(
        fn $method(self, value: $kind) -> Result<Item<'py>, Error> {
            Item::of(self.0, value)
        }
    )*};
}

impl<'py> ser::Serializer for Writer<'py> {
    type Ok = Item<'py>;
    type Error = Error;
    type SerializeSeq = List<'py>;
    type SerializeTuple = List<'py>;
    type SerializeMap = Dict<'py>;
    type SerializeStruct = Dict<'py>;
    type SerializeTupleStruct = Impossible<Item<'py>, Error>;
    type SerializeTupleVariant = Impossible<Item<'py>, Error>;
    type SerializeStructVariant = Impossible<Item<'py>, Error>;

    scalars!(
        serialize_bool: bool, serialize_char: char, serialize_str: &str, serialize_bytes: &[u8],
        serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64,
        serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64
    );

    fn serialize_f32(self, number: f32) -> Result<Item<'py>, Error> {
        self.serialize_f64(number.into())
    }
    fn serialize_f64(self, number: f64) -> Result<Item<'py>, Error> {
        Ok(Item::Float(if number.is_finite() { number } else { f64::NAN }))
    }
    fn serialize_unit(self) -> Result<Item<'py>, Error> {
        Ok(Item::Float(f64::NAN))
    }
    fn serialize_none(self) -> Result<Item<'py>, Error> {
        self.serialize_unit()
    }
    fn serialize_unit_struct(self, _: &str) -> Result<Item<'py>, Error> {
        self.serialize_unit()
    }
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Item<'py>, Error> {
        value.serialize(self)
    }
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Result<Item<'py>, Error> {
        value.serialize(self)
    }
    fn serialize_unit_variant(self, _: &str, _: u32, name: &str) -> Result<Item<'py>, Error> {
        self.serialize_str(name)
    }
    fn serialize_seq(self, length: Option<usize>) -> Result<List<'py>, Error> {
        Ok(List { writer: self, floats: Vec::with_capacity(length.unwrap_or(0)), objects: Vec::new() })
    }
    fn serialize_tuple(self, length: usize) -> Result<List<'py>, Error> {
        self.serialize_seq(Some(length))
    }
    fn serialize_map(self, _: Option<usize>) -> Result<Dict<'py>, Error> {
        Ok(Dict { dict: PyDict::new(self.0), key: None })
    }
    fn serialize_struct(self, _: &str, _: usize) -> Result<Dict<'py>, Error> {
        self.serialize_map(None)
    }

    fn serialize_newtype_variant<T: ?Sized>(self, kind: &str, _: u32, _: &str, _: &T) -> Result<Item<'py>, Error> {
        Err(unforeseen(kind))
    }
    fn serialize_tuple_struct(self, kind: &str, _: usize) -> Result<Impossible<Item<'py>, Error>, Error> {
        Err(unforeseen(kind))
    }
    fn serialize_tuple_variant(
        self,
        kind: &str,
        _: u32,
        _: &str,
        _: usize,
    ) -> Result<Self::SerializeTupleVariant, Error> {
        Err(unforeseen(kind))
    }
    fn serialize_struct_variant(
        self,
        kind: &str,
        _: u32,
        _: &str,
        _: usize,
    ) -> Result<Self::SerializeStructVariant, Error> {
        Err(unforeseen(kind))
    }
}

/// No result has such a shape, since src/bindings/python.rs has no class for one.
fn unforeseen(kind: &str) -> Error {
    Error::custom(format!("a `{kind}` has no form in Python"))
}

/// Its `floats` are those since the last of its `objects`.
struct List<'py> {
    writer: Writer<'py>,
    floats: Vec<f64>,
    objects: Vec<Bound<'py, PyAny>>,
}

impl List<'_> {
    fn turn_floats_into_objects(&mut self) -> Result<(), Error> {
        for number in self.floats.drain(..) {
            self.objects.push(Item::Float(number).object(self.writer.0)?);
        }
        Ok(())
    }
}

impl<'py> ser::SerializeSeq for List<'py> {
    type Ok = Item<'py>;
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        match value.serialize(self.writer)? {
            Item::Float(number) => self.floats.push(number),
            Item::Object(object) => {
                self.turn_floats_into_objects()?;
                self.objects.push(object);
            }
        }
        Ok(())
    }
    fn end(mut self) -> Result<Item<'py>, Error> {
        let py = self.writer.0;
        if self.objects.is_empty() && !self.floats.iter().all(|number| number.is_nan()) {
            return Item::of(py, PyArray1::from_slice(py, &self.floats));
        }
        self.turn_floats_into_objects()?;
        Item::of(py, self.objects)
    }
}

impl<'py> ser::SerializeTuple for List<'py> {
    type Ok = Item<'py>;
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        ser::SerializeSeq::serialize_element(self, value)
    }
    fn end(self) -> Result<Item<'py>, Error> {
        ser::SerializeSeq::end(self)
    }
}

struct Dict<'py> {
    dict: Bound<'py, PyDict>,
    key: Option<Bound<'py, PyAny>>,
}

impl<'py> ser::SerializeMap for Dict<'py> {
    type Ok = Item<'py>;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        let py = self.dict.py();
        self.key = Some(key.serialize(Writer(py))?.object(py)?);
        Ok(())
    }
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        let py = self.dict.py();
        self.dict.set_item(self.key.take(), value.serialize(Writer(py))?.object(py)?).map_err(Error::custom)
    }
    fn end(self) -> Result<Item<'py>, Error> {
        Ok(Item::Object(self.dict.into_any()))
    }
}

impl<'py> ser::SerializeStruct for Dict<'py> {
    type Ok = Item<'py>;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Result<(), Error> {
        ser::SerializeMap::serialize_entry(self, key, value)
    }
    fn end(self) -> Result<Item<'py>, Error> {
        ser::SerializeMap::end(self)
    }
}
