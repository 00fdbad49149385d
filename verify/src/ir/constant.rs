use super::Read;
use super::module::{Module, symbol_name};
use super::tokens::{Cursor, unquoted};
use super::types::{Kind, Type};
use crate::program::{cut, signed};

/// The words that a constant expression starts with.
const EXPRESSIONS: [&str; 9] = [
    "getelementptr",
    "inttoptr",
    "ptrtoint",
    "bitcast",
    "addrspacecast",
    "trunc",
    "add",
    "sub",
    "xor",
];
const ZEROES: [&str; 5] = ["null", "false", "undef", "poison", "zeroinitializer"];

/// Tells a value from the attributes that may stand before it.
pub fn starts_a_value(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_digit() || "%@-{[<".contains(c))
        || token.starts_with("c\"")
        || token == "true"
        || ZEROES.contains(&token)
        || EXPRESSIONS.contains(&token)
}

impl<'a> Module<'a> {
    pub fn scalar(&self, cursor: &mut Cursor<'_, 'a>, bits: u8) -> Read<u64> {
        let value = cursor.nested(|cursor| match cursor.next()? {
            "true" => Ok(1),
            zero if ZEROES.contains(&zero) => Ok(0),
            word if EXPRESSIONS.contains(&word) => self.expression(word, cursor),
            token => match symbol_name(token) {
                Some(name) => self.addresses.get(&name).copied(),
                None => number(token, bits),
            }
            .ok_or_else(|| format!("the constant “{token}” is not modelled")),
        });
        Ok(cut(value?, bits))
    }

    fn typed_scalar(&self, cursor: &mut Cursor<'_, 'a>) -> Read<i64> {
        let bits = self.next_type(cursor)?.bits()?;
        Ok(signed(self.scalar(cursor, bits)?, bits))
    }

    fn expression(&self, word: &str, cursor: &mut Cursor<'_, 'a>) -> Read<u64> {
        while !cursor.eat("(") {
            if cursor.next()? == "inrange" {
                cursor.expect("(")?;
                cursor.list(")", Cursor::next)?;
            }
        }
        match word {
            "getelementptr" => {
                let mut pointee = self.read_type(cursor)?;
                cursor.expect(",")?;
                let operands = cursor.list(")", |cursor| self.typed_scalar(cursor))?;
                let mut operands = operands.into_iter().map(|operand| operand as u64);
                let base = operands.next().unwrap_or(0);
                let mut address = base
                    .wrapping_add(operands.next().unwrap_or(0).wrapping_mul(pointee.size.into()));
                for index in operands {
                    let (offset, part) = pointee.part(index)?;
                    (address, pointee) = (address.wrapping_add(offset), part);
                }
                Ok(address)
            }
            "add" | "sub" | "xor" => {
                match (word, &cursor.list(")", |cursor| self.typed_scalar(cursor))?[..]) {
                    ("add", &[a, b]) => Ok(a.wrapping_add(b) as u64),
                    ("sub", &[a, b]) => Ok(a.wrapping_sub(b) as u64),
                    (_, &[a, b]) => Ok((a ^ b) as u64),
                    _ => Err(format!("{word} needs two operands")),
                }
            }
            _ => {
                let bits = self.read_type(cursor)?.bits()?;
                let value = self.scalar(cursor, bits)?;
                cursor.expect("to")?;
                self.read_type(cursor)?;
                cursor.expect(")").map(|()| value)
            }
        }
    }

    /// Writes a constant of any type as it lies in memory. `image` is zeroed, and of the type's size.
    pub fn write_constant(
        &self,
        cursor: &mut Cursor<'_, 'a>,
        of: &Type,
        image: &mut [u8],
    ) -> Read<()> {
        if let Kind::Scalar(bits) = of.kind {
            let bytes = self.scalar(cursor, bits)?.to_le_bytes();
            image.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte);
            return Ok(());
        }
        let is_packed = cursor.eat("<");
        let close = match cursor.next()? {
            "[" => "]",
            "{" => "}",
            zero if ZEROES.contains(&zero) => return Ok(()),
            text if text.starts_with("c\"") => {
                image.iter_mut().zip(unquoted(text)).for_each(|(place, byte)| *place = byte);
                return Ok(());
            }
            other => return Err(format!("the constant “{other}” is not modelled")),
        };
        let mut indices = 0..;
        cursor.list(close, |cursor| {
            let (offset, part) = of.part(indices.next().unwrap_or(0))?;
            self.read_type(cursor)?;
            let place = image
                .get_mut(offset as usize..)
                .and_then(|rest| rest.get_mut(..part.size as usize));
            let place = place.ok_or("a constant is larger than its type")?;
            cursor.nested(|cursor| self.write_constant(cursor, &part, place))
        })?;
        if is_packed { cursor.expect(">") } else { Ok(()) }
    }
}

/// A float of either width is written as a double.
fn number(token: &str, bits: u8) -> Option<u64> {
    let double = match token.strip_prefix("0x") {
        Some(digits) => f64::from_bits(u64::from_str_radix(digits, 16).ok()?),
        None if token.contains('.') => token.parse().ok()?,
        None => return token.parse::<i128>().ok().map(|value| value as u64),
    };
    Some(if bits == 32 { (double as f32).to_bits().into() } else { double.to_bits() })
}
