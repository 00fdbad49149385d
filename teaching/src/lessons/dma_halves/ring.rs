use ringside_stepper::Bus;
use ringside_core::queue::RingMemory;

pub fn hal_uart_rx_half_cplt_callback(ring: &Bus) {
    for at in 0..ring.size() / 2 {
        ring.store_odr(ring.load_slot(at));
    }
}

pub fn hal_uart_rx_cplt_callback(ring: &Bus) {
    for at in ring.size() / 2..ring.size() {
        ring.store_odr(ring.load_slot(at));
    }
}
