//! One of the STM32 HAL's handles, such as `huart2`.

use super::{Facts, Switchboard, stm32};
use crate::program::Storage;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// What has been looked up by name, for each object. A run asks again at every call of the HAL.
#[derive(Clone, Default)]
pub struct Lookups {
    irqs: RefCell<FxHashMap<usize, Option<i64>>>,
    fields: RefCell<FxHashMap<(usize, &'static str), Option<Field>>>,
}

/// Its address and its size.
type Field = (u64, usize);

#[derive(Clone, Copy)]
pub struct Handle {
    pub address: u64,
    object: Option<usize>,
}

pub fn is_a_handle(facts: &Facts, address: u64) -> bool {
    facts.board.is_stm32() && Handle::at(facts, address).field(facts, ".Instance").is_some()
}

impl Handle {
    pub fn at(facts: &Facts, address: u64) -> Self {
        Self { address, object: facts.program.layout.object_at(address) }
    }

    pub fn irq(self, facts: &Facts) -> Option<i64> {
        let mut irqs = facts.lookups.irqs.borrow_mut();
        *irqs.entry(self.object?).or_insert_with(|| self.find_irq(facts))
    }

    /// The interrupt whose handler names it, or else the one that CubeMX would name it after.
    fn find_irq(self, facts: &Facts) -> Option<i64> {
        let (program, object) = (&facts.program, &facts.program.layout.objects[self.object?]);
        let mut naming =
            program.functions.iter().filter(|function| function.mentions.contains(&object.symbol));
        let by_handler = naming
            .find_map(|function| stm32::irq_named(program, stm32::stem_of(&function.symbol)?));
        let unit = object.name.trim_start_matches('h').to_ascii_uppercase();
        let is_its = |name: &str| {
            name.ends_with("_IRQn")
                && name.replace("USART", "UART").split('_').any(|part| part == unit)
        };
        by_handler.or_else(|| Some(program.enumerators.iter().find(|(name, _)| is_its(name))?.1))
    }

    /// The field whose name ends like this.
    pub fn field(self, facts: &Facts, ending: &'static str) -> Option<Field> {
        let mut fields = facts.lookups.fields.borrow_mut();
        *fields.entry((self.object?, ending)).or_insert_with(|| self.find_field(facts, ending))
    }

    fn find_field(self, facts: &Facts, ending: &str) -> Option<Field> {
        let layout = &facts.program.layout;
        let pieces = facts.atlas.pieces_in(layout.cells_of(self.object?));
        let mut fields =
            pieces.iter().map(|piece| (layout.address_of(piece.cells.start), piece.cells.len()));
        fields.find(|&(address, _)| {
            layout.name(address).is_some_and(|named| named.name.ends_with(ending))
        })
    }

    pub fn value(self, board: &mut impl Switchboard, ending: &'static str) -> Option<u64> {
        let (address, size) = self.field(&board.facts(), ending)?;
        board.setting(address, size)
    }

    /// The address of its peripheral.
    pub fn instance(self, board: &mut impl Switchboard) -> Option<u64> {
        self.value(board, ".Instance").filter(|&address| board.facts().is_register(address))
    }

    /// The handle of the DMA channel that this field links it to.
    pub fn channel(self, board: &mut impl Switchboard, ending: &'static str) -> Option<Self> {
        let address = self.value(board, ending).filter(|&address| address != 0)?;
        Some(Self::at(&board.facts(), address))
    }

    /// Whether it is defined in a file that is not here.
    pub fn is_elsewhere(self, facts: &Facts) -> bool {
        self.object
            .is_none_or(|object| facts.program.layout.objects[object].storage != Storage::Variable)
    }
}
