//! Calls: to functions, to assembly, and to LLVM's intrinsics.

use super::body::Body;
use super::constant::starts_a_value;
use super::module::symbol_name;
use super::tokens::{Cursor, text_of};
use super::types::{Class, Type};
use super::{Read, runtime};
use crate::program::{Binary, Builtin, Math, Op, Operand, Register, Returned};

/// Intrinsics that do nothing when they run.
const HINTS: [&str; 9] = [
    "lifetime.",
    "dbg.",
    "assume",
    "experimental.noalias",
    "invariant.",
    "prefetch",
    "fake.use",
    "va_end",
    "threadlocal",
];

/// CMSIS writes these in assembly.
fn bit_reordering(code: &str) -> Option<Binary> {
    match code.trim() {
        "rbit $0, $1" => Some(Binary::ReverseBits),
        "rev $0, $1" => Some(Binary::SwapBytes),
        _ => None,
    }
}

impl<'a> Body<'_, 'a> {
    pub fn call(&mut self, name: &'a str, cursor: &mut Cursor<'_, 'a>) -> Read<()> {
        let returned = self.module.next_type(cursor)?;
        if cursor.eat("(") {
            while cursor.next()? != ")" || !cursor.peek().starts_with(['@', '%']) {}
        }
        let to = self.registers_of(name, &returned)?;
        if cursor.eat("asm") {
            while !cursor.peek().starts_with('"') {
                cursor.next()?;
            }
            let (code, _, constraints) =
                (text_of(cursor.next()?), cursor.next()?, text_of(cursor.next()?));
            let arguments = self.arguments(cursor)?.0;
            if let Some(ops) =
                self.exclusive(code.split_whitespace().next().unwrap_or_default(), &to, &arguments)
            {
                self.ops.extend(ops);
                return Ok(());
            }
            if let (Some(op), &[to], &[a]) = (bit_reordering(&code), &to[..], &arguments[..]) {
                self.ops.push(Op::Binary { to, op, bits: 32, a, b: Operand::Constant(0) });
                return Ok(());
            }
            let builtins = Builtin::of_assembly(&code, &constraints, self.module.cpu)
                .ok_or_else(|| format!("the assembly “{}”", code.trim()))?;
            for builtin in builtins {
                let to = to.first().copied().filter(|_| builtin.has_result());
                self.ops.push(Op::Builtin { to, builtin, arguments: arguments.clone() });
            }
            return Ok(());
        }
        let symbol = symbol_name(cursor.peek()).unwrap_or_default();
        if let Some(intrinsic) = symbol.strip_prefix("llvm.") {
            cursor.next()?;
            return self.intrinsic(intrinsic, &to, &returned, cursor);
        }
        if !self.module.has_body(&symbol)
            && (Math::named(&symbol).is_some() && returned.class == Class::Float || symbol == "abs")
        {
            cursor.next()?;
            return self.intrinsic(&symbol, &to, &returned, cursor);
        }
        let mut callee = self.value(cursor, &Type::pointer(self.module.cpu))?[0];
        match symbol.as_str() {
            "memcpy" | "memmove" => callee = self.runtime(&runtime::mover(1)),
            "memset" => callee = self.runtime(runtime::FILL),
            _ => {}
        }
        let (arguments, _, pointers) = self.arguments(cursor)?;
        let (is_float, is_pointer) =
            (returned.class == Class::Float, returned.class == Class::Pointer);
        let returned =
            returned.leaves()?.first().map(|&(_, bits)| Returned { bits, is_float, is_pointer });
        self.ops.push(Op::Call { to, callee, arguments, returned, pointers });
        Ok(())
    }

    /// LDREX or STREX, as an access and the reservation that goes with it. The address comes first.
    fn exclusive(
        &mut self,
        mnemonic: &str,
        to: &[Register],
        operands: &[Operand],
    ) -> Option<Vec<Op>> {
        let (verb, width) = mnemonic.split_at_checked(5)?;
        let bits = 8 << ["b", "h", ""].iter().position(|&own| own == width)?;
        let builtin = |to, builtin| Op::Builtin { to, builtin, arguments: Vec::new() };
        match (verb, to, operands) {
            ("ldrex", &[to], &[address]) => {
                Some(vec![builtin(None, Builtin::Reserve), Op::load(to, address, bits)])
            }
            ("strex", &[to], &[address, value]) => {
                let callee = self.runtime(&runtime::exclusive_store(bits));
                Some(vec![Op::Call {
                    to: vec![to],
                    callee,
                    arguments: vec![address, value],
                    returned: None,
                    pointers: 0,
                }])
            }
            _ => None,
        }
    }

    fn runtime(&self, name: &str) -> Operand {
        Operand::Constant(self.module.addresses.get(name).copied().unwrap_or(0))
    }

    /// With the least alignment that any pointer among them is promised, and which are pointers, as bits.
    fn arguments(&mut self, cursor: &mut Cursor<'_, 'a>) -> Read<(Vec<Operand>, u32, u64)> {
        cursor.expect("(")?;
        let (mut least_align, mut pointers, mut count) = (u32::MAX, 0, 0);
        let arguments = cursor.list(")", |cursor| {
            let is_pointer = cursor.peek() == "ptr";
            let of = self.module.read_type(cursor)?;
            let (mut align, mut copied) = (1, None);
            while !starts_a_value(cursor.peek()) {
                let mut attribute = cursor.clone();
                match attribute.next()? {
                    "align" => align = attribute.number()? as u32,
                    "byval" if attribute.eat("(") => {
                        copied = Some(self.module.read_type(&mut attribute)?.size)
                    }
                    _ => {}
                }
                cursor.skip()?;
            }
            least_align = if is_pointer { least_align.min(align) } else { least_align };
            let value = self.value(cursor, &of)?;
            pointers |= u64::from(is_pointer) << count.min(63);
            count += value.len();
            Ok(copied
                .zip(value.first())
                .map_or(value.clone(), |(size, &from)| vec![self.copy_of(from, size)]))
        })?;
        Ok((arguments.concat(), least_align, pointers))
    }

    /// A struct passed by value is the callee's own to change.
    fn copy_of(&mut self, from: Operand, size: u32) -> Operand {
        let (to, callee) = (self.temporary(), self.runtime(&runtime::mover(1)));
        let arguments = vec![Operand::Register(to), from, Operand::Constant(size.into())];
        self.ops.extend([
            Op::Alloca { to, size, count: Operand::Constant(1) },
            Op::call(callee, arguments),
        ]);
        Operand::Register(to)
    }

    fn intrinsic(
        &mut self,
        name: &str,
        to: &[Register],
        returned: &Type,
        cursor: &mut Cursor<'_, 'a>,
    ) -> Read<()> {
        if HINTS.iter().any(|hint| name.starts_with(hint)) {
            return Ok(());
        }
        let element = cursor
            .after(&["elementtype", "("])
            .and_then(|of| of.get(1..)?.parse::<usize>().ok())
            .unwrap_or(32);
        let (arguments, align, _) = self.arguments(cursor)?;
        let bits = returned.leaves()?.first().map_or(8, |leaf| leaf.1);
        let stem = name.rsplit_once('.').map_or(name, |parts| parts.0);
        let binary = |to: Register, op: &str, a, b| {
            Binary::named(op).map(|op| Op::Binary { to, op, bits, a, b })
        };
        let ops = match (to, &arguments[..]) {
            ([], &[_, _, size, _]) if name.starts_with("mem") => {
                let fits = |unit: &u32| {
                    *unit <= align
                        && matches!(size, Operand::Constant(size) if size % u64::from(*unit) == 0)
                };
                let unit = runtime::UNITS.into_iter().rfind(fits).unwrap_or(1);
                let helper = if name.starts_with("memset") {
                    runtime::FILL.into()
                } else {
                    runtime::mover(unit)
                };
                // A compiler writes a copy of a fixed size out, in whichever order it likes.
                let is_fixed = matches!(size, Operand::Constant(_)) && name.starts_with("memcpy");
                vec![Some(Op::call(
                    self.runtime(&helper),
                    [&arguments[..3], &[Operand::Constant(is_fixed.into())]].concat(),
                ))]
            }
            ([], &[list, ..]) if name.starts_with("va_") => {
                const ROOM: u32 = 64;
                let (to, bits) = (self.temporary(), self.module.cpu.pointer_bits());
                vec![
                    Some(Op::Alloca { to, size: ROOM, count: Operand::Constant(1) }),
                    Some(Op::store(Operand::Register(to), list, bits)),
                ]
            }
            _ if name.starts_with("arm.ldrex") || name.starts_with("arm.strex") => {
                let mnemonic =
                    format!("{}{}", &name[4..9], ["b", "h"].get(element / 16).unwrap_or(&""));
                let operands: Vec<_> = arguments.iter().rev().copied().collect();
                self.exclusive(&mnemonic, to, &operands)
                    .map_or(vec![None], |ops| ops.into_iter().map(Some).collect())
            }
            (&[to], &[a, b]) if name.starts_with("scmp.") || name.starts_with("ucmp.") => {
                let width = name
                    .rsplit_once(".i")
                    .and_then(|parts| parts.1.parse().ok())
                    .ok_or("an odd comparison")?;
                let [above, below] = [(); 2].map(|()| self.temporary());
                let test = |to, truths| {
                    Some(Op::Binary {
                        to,
                        op: Binary::Compare {
                            is_signed: name.starts_with('s'),
                            is_float: false,
                            truths,
                        },
                        bits: width,
                        a,
                        b,
                    })
                };
                vec![
                    test(above, 0b100),
                    test(below, 0b001),
                    binary(to, "sub", Operand::Register(above), Operand::Register(below)),
                ]
            }
            ([], []) if name == "trap" || name == "debugtrap" => {
                vec![Some(Op::Builtin { to: None, builtin: Builtin::Assertion, arguments })]
            }
            (&[to], _) if stem == "stacksave" => {
                vec![Some(Op::Alloca { to, size: 0, count: Operand::Constant(0) })]
            }
            ([], &[top]) if stem == "stackrestore" => vec![Some(Op::Release(top))],
            (&[to], _) if stem == "is.constant" => {
                vec![Some(Op::Move { to, from: Operand::Constant(0) })]
            }
            (&[to], &[from, ..]) if name.starts_with("expect") => vec![Some(Op::Move { to, from })],
            (&[to], &[high, low, count]) if stem.starts_with("fsh") => {
                vec![Some(Op::Funnel { to, is_left: stem == "fshl", bits, high, low, count })]
            }
            (&[to, overflowed], &[a, b]) => vec![
                binary(to, stem.get(1..4).unwrap_or(stem), a, b),
                binary(overflowed, stem, a, b),
            ],
            (&[to], &[a]) => vec![binary(to, stem, a, Operand::Constant(0))],
            (&[to], &[a, b]) => vec![binary(to, stem, a, b)],
            _ => vec![None],
        };
        self.ops.extend(
            ops.into_iter()
                .collect::<Option<Vec<_>>>()
                .ok_or_else(|| format!("the built-in function llvm.{name}"))?,
        );
        Ok(())
    }
}
