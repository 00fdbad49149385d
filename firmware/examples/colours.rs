//! Main makes colours whenever it likes. A timer shows four a second, and nothing is locked.
//! For an Uno R3 or a classic Nano. The on-board LED blinks for each colour, so no wiring is needed.
//! To see the colours, connect a common-cathode RGB LED to D3, D5 and D6 through 220 ohm resistors.
#![no_std]
#![no_main]
#![feature(abi_avr_interrupt)]

use avr_device::atmega328p::Peripherals;
use ringside_core::Ring;

const CLOCK_HZ: u32 = 16_000_000;

static RING: Ring<[u8; 3], 16> = Ring::new();

// The producer.
#[avr_device::entry]
fn main() -> ! {
    set_up_timers();
    // SAFETY: no critical section is open.
    unsafe { avr_device::interrupt::enable() };

    // SAFETY: this is the only producer.
    let mut producer = unsafe { RING.producer() };
    let [mut r, mut g, mut b] = [230u8, 50, 60];
    loop {
        while producer.enqueue([r, g, b]).is_err() {} // wait for room
        [r, g, b] = [r.wrapping_add(40), g.wrapping_add(70), b.wrapping_add(110)];
        avr_device::asm::delay_cycles(u32::from(r) * 10_000); // stands for your own work
    }
}

// The consumer.
#[avr_device::interrupt(atmega328p)]
fn TIMER1_COMPA() {
    // SAFETY: this is the only consumer, and main has finished with these registers.
    let (mut consumer, chip) = unsafe { (RING.consumer(), Peripherals::steal()) };
    if let Some([r, g, b]) = consumer.dequeue() {
        chip.TC2.ocr2b().write(|w| w.set(r));
        chip.TC0.ocr0b().write(|w| w.set(g));
        chip.TC0.ocr0a().write(|w| w.set(b));
        chip.PORTB.portb().modify(|now, w| w.pb5().bit(!now.pb5().bit()));
    }
}

fn set_up_timers() {
    // SAFETY: interrupts are still off, so nothing else uses the registers.
    let chip = unsafe { Peripherals::steal() };
    chip.PORTB.ddrb().write(|w| w.pb5().set_bit());
    chip.PORTD.ddrd().write(|w| w.pd3().set_bit().pd5().set_bit().pd6().set_bit());

    // Timer0 and Timer2 dim the three LEDs.
    chip.TC0.tccr0a().write(|w| w.wgm0().pwm_fast().com0a().match_clear().com0b().match_clear());
    chip.TC0.tccr0b().write(|w| w.cs0().prescale_64());
    chip.TC2.tccr2a().write(|w| w.wgm2().pwm_fast().com2b().match_clear());
    chip.TC2.tccr2b().write(|w| w.cs2().prescale_64());

    // Timer1 counts at CLOCK_HZ / 256. On reaching OCR1A it interrupts, and starts again from 0.
    chip.TC1.ocr1a().write(|w| w.set((CLOCK_HZ / 256 / 4 - 1) as u16));
    chip.TC1.tccr1b().write(|w| w.wgm1().set(0b01).cs1().prescale_256());
    chip.TC1.timsk1().write(|w| w.ocie1a().set_bit());
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
