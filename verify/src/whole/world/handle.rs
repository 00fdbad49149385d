//! One of the STM32 HAL's handles, such as `huart2`.

use super::stm32;
use crate::model::Span;
use crate::program::{Layout, Program};
use crate::whole::atlas::Atlas;

#[derive(Default)]
pub struct Handle {
    /// The interrupts whose handlers name it, and then those that CubeMX would name it after.
    pub irqs: Vec<i64>,
    /// Where it keeps its peripheral's address, its receiving DMA channel's handle, and its mode.
    pub instance: Option<Span>,
    pub channel: Option<Span>,
    pub mode: Option<Span>,
}

impl Handle {
    pub fn of(program: &Program, layout: &Layout, atlas: &Atlas, number: usize) -> Self {
        let object = &layout.objects[number];
        let naming =
            program.functions.iter().filter(|function| function.mentions.contains(&object.symbol));
        let by_handler = naming
            .filter_map(|function| stm32::irq_named(program, stm32::stem_of(&function.symbol)?));
        let unit = object.name.trim_start_matches('h').to_ascii_uppercase();
        let is_its = |name: &str| {
            name.ends_with("_IRQn")
                && name.replace("USART", "UART").split('_').any(|part| part == unit)
        };
        let by_name = program.enumerators.iter().filter(|own| is_its(&own.0)).map(|own| own.1);
        let field = |ending: &str| {
            let is_it = |cells: &Span| {
                layout
                    .name(layout.address_of(cells.start))
                    .is_some_and(|named| named.name.ends_with(ending))
            };
            atlas
                .pieces_in(layout.cells_of(number))
                .iter()
                .map(|piece| piece.cells.clone())
                .find(is_it)
        };
        Self {
            irqs: by_handler.chain(by_name).collect(),
            instance: field(".Instance"),
            channel: field(".hdmarx"),
            mode: field(".Init.Mode"),
        }
    }
}
