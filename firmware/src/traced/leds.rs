//! A common-cathode RGB LED on D3 (red), D5 (green) and D6 (blue), and the on-board LED on D13.

use crate::chip;
use ringside_core::demo::Rgb;

pub fn start() {
    let chip = chip();
    set_colour(Rgb::default());
    // Inverted fast PWM, because the plain kind cannot reach fully off. Timer0 still overflows
    // once in 256 counts.
    chip.TC0.tccr0a().write(|w| w.wgm0().pwm_fast().com0a().match_set().com0b().match_set());
    chip.TC2.tccr2a().write(|w| w.wgm2().pwm_fast().com2b().match_set());
    chip.TC2.tccr2b().write(|w| w.cs2().prescale_256());
    chip.PORTD.ddrd().write(|w| w.pd3().set_bit().pd5().set_bit().pd6().set_bit());
    chip.PORTB.ddrb().write(|w| w.pb5().set_bit());
}

#[inline(always)]
pub fn set_rebuffering(rebuffering: bool) {
    chip().PORTB.portb().write(|w| w.pb5().bit(rebuffering));
}

#[inline(always)]
pub fn set_colour(colour: Rgb) {
    let chip = chip();
    chip.TC2.ocr2b().write(|w| w.set(!colour.r));
    chip.TC0.ocr0b().write(|w| w.set(!colour.g));
    chip.TC0.ocr0a().write(|w| w.set(!colour.b));
}
