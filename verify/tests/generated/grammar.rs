//! Rings made from a small grammar, each perhaps with one mistake.

use ringside_verify::{Cpu, Role};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scheme {
    Remainder,
    Mask,
    Reset,
    FreeRunning,
    Counted,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mutant {
    None,
    PublishesEarly,
    ReleasesEarly,
    WrapsInPlace,
    WrapsLate,
    NotVolatile,
}

#[derive(Clone, Copy, Debug)]
pub struct Ring {
    pub index: &'static str,
    pub scheme: Scheme,
    pub is_locked: bool,
    pub slots: usize,
    /// Its type, how to make one from `item`, whether `got` is whole, and the byte that it holds.
    item: [&'static str; 4],
    pub mutant: Mutant,
    pub cpu: Cpu,
    pub role: Role,
}

const ITEMS: [[&str; 4]; 3] = [
    ["uint8_t", "item", "1", "got"],
    ["uint16_t", "item << 8 | item", "(uint8_t)(got >> 8) == (uint8_t)got", "got"],
    ["struct { uint8_t a, b; }", "{item, item}", "got.a == got.b", "got.a"],
];

impl Ring {
    pub fn of_seed(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let scheme = random
            .choice([
                Scheme::Remainder,
                Scheme::Mask,
                Scheme::Reset,
                Scheme::FreeRunning,
                Scheme::Counted,
            ])
            .unwrap();
        let sizes: &[usize] = if matches!(scheme, Scheme::Mask | Scheme::FreeRunning) {
            &[4, 8]
        } else {
            &[3, 4, 5, 6]
        };
        let mutants = [
            Mutant::None,
            Mutant::None,
            Mutant::None,
            Mutant::PublishesEarly,
            Mutant::ReleasesEarly,
            Mutant::WrapsInPlace,
            Mutant::WrapsLate,
            Mutant::NotVolatile,
        ];
        Self {
            index: random.choice(["uint8_t", "uint8_t", "uint16_t", "uint32_t"]).unwrap(),
            scheme,
            is_locked: random.u8(..4) == 0,
            slots: *random.choice(sizes).unwrap(),
            item: random.choice(ITEMS).unwrap(),
            mutant: random.choice(mutants).unwrap(),
            cpu: random.choice([Cpu::Avr, Cpu::Avr, Cpu::CortexM]).unwrap(),
            role: random.choice([Role::Main, Role::Isr]).unwrap(),
        }
    }

    pub fn doubled(&self) -> Self {
        Self { slots: 2 * self.slots, ..*self }
    }

    fn advance(&self, index: &str) -> String {
        match (self.scheme, self.mutant) {
            (Scheme::FreeRunning, _) => format!("{index} = {index} + 1;"),
            (_, Mutant::WrapsInPlace) => {
                format!("{index} = {index} + 1; if ({index} == SLOTS) {index} = 0;")
            }
            _ => format!("{index} = after({index});"),
        }
    }

    /// With its glue.
    pub fn source(&self) -> String {
        let (index, slots, [item, make, is_whole, byte]) = (self.index, self.slots, self.item);
        let after = match (self.scheme, self.mutant) {
            (_, Mutant::WrapsLate) => "at >= SLOTS ? 0 : at + 1",
            (Scheme::Mask, _) => "(at + 1) & (SLOTS - 1)",
            (Scheme::Reset, _) => "at + 1 == SLOTS ? 0 : at + 1",
            _ => "(at + 1) % SLOTS",
        };
        let (is_full, is_empty, slot, [up, down]) = match self.scheme {
            Scheme::FreeRunning => {
                ("(Index)(tail - head) == SLOTS", "head == tail", "at % SLOTS", ["", ""])
            }
            Scheme::Counted => {
                ("count == SLOTS", "count == 0", "at", ["count = count + 1;", "count = count - 1;"])
            }
            _ => ("after(tail) == head", "head == tail", "at", ["", ""]),
        };
        let ordered = |access: String, moves: String, is_early: bool| {
            if is_early { format!("{moves} {access}") } else { format!("{access} {moves}") }
        };
        let put = ordered(
            format!("slots[{slot}] = item;"),
            self.advance("tail") + up,
            self.mutant == Mutant::PublishesEarly,
        );
        let get = ordered(
            format!("*item = slots[{slot}];"),
            self.advance("head") + down,
            self.mutant == Mutant::ReleasesEarly,
        );
        let volatile = if self.mutant == Mutant::NotVolatile { "" } else { "volatile" };
        let (header, lock, unlock) = match (self.is_locked, self.cpu) {
            (false, _) => ("stdint.h", "", ""),
            (_, Cpu::Avr) => (
                "avr/interrupt.h",
                "uint8_t was = SREG; cli();",
                "__asm__ volatile(\"\" ::: \"memory\"); SREG = was;",
            ),
            _ => (
                "cmsis_gcc.h",
                "uint32_t was = __get_PRIMASK(); __disable_irq();",
                "__set_PRIMASK(was);",
            ),
        };
        format!(
            "#include <stdbool.h>\n#include <stdint.h>\n#include <{header}>\n#define SLOTS {slots}
typedef {index} Index;\ntypedef {item} Item;
static {volatile} Item slots[SLOTS];\nstatic {volatile} Index head, tail, count;
static Index after(Index at) {{ return {after}; }}
static bool put(Item item) {{ if ({is_full}) return false; Index at = tail; {put} return true; }}
static bool get(Item *item) {{ if ({is_empty}) return false; Index at = head; {get} return true; }}
bool ringside_put(uint8_t item) {{ Item made = {make}; {lock} bool fits = put(made); {unlock} return fits; }}
bool ringside_get(uint8_t *item) {{
    Item got; {lock} bool has = get(&got); {unlock}
    if (!has) return false;
    if (!({is_whole})) ringside_mixed();
    *item = {byte};
    return true;
}}\n"
        )
    }
}
