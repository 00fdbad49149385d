//! Reads a type from its text.

use super::Read;
use super::module::Module;
use super::tokens::{Cursor, split};
use super::types::{Class, Kind, LARGEST, Type};

impl<'a> Module<'a> {
    pub fn read_type(&self, cursor: &mut Cursor<'_, 'a>) -> Read<Type> {
        cursor.nested(|cursor| match cursor.next()? {
            "void" => Ok(Type { kind: Kind::Void, size: 0, align: 1, class: Class::Other }),
            "float" => Ok(Type { class: Class::Float, ..Type::scalar(32, self.cpu) }),
            "double" => Ok(Type { class: Class::Float, ..Type::scalar(64, self.cpu) }),
            "ptr" => {
                if cursor.peek() == "addrspace" {
                    cursor.skip()?;
                }
                Ok(Type::pointer(self.cpu))
            }
            "[" => {
                let count = cursor.number()?.min(LARGEST + 1);
                cursor.expect("x")?;
                let element = self.read_type(cursor)?;
                cursor.expect("]")?;
                let (size, align) = (count * u64::from(element.size), element.align);
                Type::sized(Kind::Array(count as u32, element.into()), size, align)
            }
            "{" => Type::of_fields(cursor.list("}", |cursor| self.read_type(cursor))?, false),
            "<" if cursor.eat("{") => {
                let fields = cursor.list("}", |cursor| self.read_type(cursor))?;
                cursor.expect(">")?;
                Type::of_fields(fields, true)
            }
            name if name.starts_with('%') => self.named_type(name, cursor),
            other => match other.strip_prefix('i').and_then(|bits| bits.parse().ok()) {
                Some(bits @ 1..=64) => Ok(Type::scalar(bits, self.cpu)),
                _ => Err(format!("the type “{other}” is not modelled")),
            },
        })
    }

    fn named_type(&self, name: &'a str, cursor: &Cursor<'_, 'a>) -> Read<Type> {
        if let Some(known) = self.read_types.borrow().get(name) {
            return Ok(known.clone());
        }
        let definition =
            self.types.get(name).ok_or_else(|| format!("the type {name} is not defined"))?;
        let read = match split(definition) {
            tokens if tokens == ["opaque"] => Type::of_fields(Vec::new(), false)?,
            tokens => self.read_type(&mut cursor.aside(&tokens))?,
        };
        self.read_types.borrow_mut().insert(name, read.clone());
        Ok(read)
    }

    /// Skips the flags and attributes that stand before a type.
    pub fn next_type(&self, cursor: &mut Cursor<'_, 'a>) -> Read<Type> {
        while !starts_a_type(cursor.peek()) {
            cursor.skip()?;
        }
        self.read_type(cursor)
    }
}

pub fn starts_a_type(token: &str) -> bool {
    let is_integer = token.strip_prefix('i').is_some_and(|bits| bits.parse::<u32>().is_ok());
    is_integer
        || token.starts_with('%')
        || ["void", "ptr", "float", "double", "[", "{", "<"].contains(&token)
}
