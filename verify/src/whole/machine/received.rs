//! The bytes that a UART receives in a run with real values.

use crate::program::{Binary, Function, Op, Operand, Program};

const LINE_LENGTH: u8 = 3;
/// After this many bytes no line ends, so that a buffer can fill.
const BYTES_IN_LINES: u8 = 48;
const TESTS_OF_EQUALITY: [u8; 2] = [0b010, 0b101];

/// Letters, and now and then a byte that `reader` looks for, such as the end of a line.
pub fn received_byte(program: &Program, reader: Option<usize>, count: u8) -> u8 {
    let letter = b'a' + count % 26;
    let ends_a_line = count.is_multiple_of(LINE_LENGTH) && count <= BYTES_IN_LINES;
    let Some(reader) = reader.filter(|_| ends_a_line) else { return letter };
    let reader = &program.functions[reader];
    let callees = reader.addresses.iter().map(|&address| program.layout.function_at(address));
    let callees = callees.filter_map(|number| program.functions.get(number));
    let mut sought: Vec<_> = callees.chain([reader]).flat_map(sought_bytes).collect();
    sought.sort_unstable();
    sought.dedup();
    let line = usize::from(count / LINE_LENGTH);
    line.checked_rem(sought.len()).map_or(letter, |at| sought[at])
}

/// A lower number is rather a flag or a state.
fn sought_bytes(function: &Function) -> impl Iterator<Item = u8> {
    function.ops.iter().filter_map(|op| match *op {
        Op::Binary {
            op: Binary::Compare { truths, .. },
            b: Operand::Constant(byte @ 0x0A..=0xFF),
            ..
        } if TESTS_OF_EQUALITY.contains(&truths) => Some(byte as u8),
        _ => None,
    })
}
