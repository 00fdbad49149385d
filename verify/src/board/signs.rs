//! The headers and names that show a family of chips.

use super::Board;
use super::chip::{Chip, Family};

pub struct Sign {
    /// How their names start, in lower case.
    pub headers: &'static str,
    pub words: &'static str,
    pub chip: fn() -> Chip,
}

const fn sign(headers: &'static str, words: &'static str, chip: fn() -> Chip) -> Sign {
    Sign { headers, words, chip }
}

fn other(name: &str) -> Chip {
    Chip::Other(name.into())
}

/// No other chip has these. The first that is found decides.
pub const CERTAIN_SIGNS: &[Sign] = &[
    sign(
        "esp8266wifi esp8266web esp8266http esp8266mdns user_interface.h espnow.h",
        "timer1_attachInterrupt timer0_attachInterrupt os_timer_setfn",
        || Chip::Arduino32(Family::Esp8266),
    ),
    sign(
        "esp_ esp32 driver/ freertos/ soc/ bluetoothserial.h bledevice.h",
        "app_main ARDUINO_ISR_ATTR hw_timer_t portMUX_TYPE portENTER_CRITICAL_ISR xTaskCreatePinnedToCore ledcSetup ledcAttach ledcWrite touchAttachInterrupt RTC_DATA_ATTR timerBegin dacWrite",
        || Chip::Modelled(Board::Esp32),
    ),
    sign("pico/ hardware/ rpi_pico_", "add_repeating_timer_*", || Chip::Arduino32(Family::Rp2040)),
    sign("arduino_led_matrix.h wifis3.h fsptimer.h", "FspTimer R_GPT*", || {
        Chip::Arduino32(Family::UnoR4)
    }),
    sign(
        "kinetis.h imxrt intervaltimer.h teensy",
        "IntervalTimer FASTRUN DMAMEM Teensy3Clock",
        || Chip::Arduino32(Family::Teensy),
    ),
    sign("sam3 duetimer.h", "TC_Configure pmc_enable_periph_clk REG_PIO*", || {
        other("an Arduino Due or another SAM3")
    }),
    sign("sam.h asf.h samd rtczero.h adafruit_zerotimer.h", "GCLK GCLK_* REG_GCLK_*", || {
        Chip::Arduino32(Family::Samd)
    }),
    sign("stm32f0 stm32g0 stm32l0 stm32c0 stm32u0", "", || Chip::Modelled(Board::Stm32M0)),
    sign("stm32", "HAL_Init", || Chip::Modelled(Board::Stm32)),
    sign(
        "nrf.h nrf5 nrf_gpio nrf_delay nrf_drv bluefruit.h",
        "NRF_TIMER* NRF_GPIO* NRF_RTC*",
        || other("an nRF"),
    ),
    sign("msp430", "", || other("an MSP430")),
    sign("pic1 p18f p24f p33f", "INTCON INTCONbits TRISA TRISB TRISAbits TRISBbits", || {
        other("a PIC")
    }),
    sign("reg51 reg52 8051.h at89", "", || other("an 8051")),
    sign("lpc1 lpc2 lpc4 lpc5 lpc8", "", || other("an LPC")),
    sign("tm4c driverlib/", "", || other("a TM4C")),
    sign("stm8", "", || other("an STM8")),
    sign("ch32", "", || other("a CH32")),
    sign("gd32", "", || other("a GD32")),
    sign("mbed.h", "", || other("an Mbed board")),
    sign("", "TCA0* TCB0* TCB1* TCB2* VPORTA VPORTB *_PORT_vect RTC_PIT_vect RTC_CNT_vect", || {
        other("a newer AVR, such as the Nano Every's")
    }),
];

/// These decide only if the code has none of an AVR's names.
pub const LIKELY_SIGNS: &[Sign] = &[
    sign("preferences.h", "", || Chip::Modelled(Board::Esp32)),
    sign("", "ICACHE_RAM_ATTR ICACHE_FLASH_ATTR", || Chip::Arduino32(Family::Esp8266)),
    sign("", "IRAM_ATTR touchRead", || Chip::Modelled(Board::Esp32)),
    sign("", "*_IRQHandler HardwareTimer PA_0 PB12 PC13", || Chip::Modelled(Board::Stm32)),
    sign("", "TC3_Handler TC4_Handler TC5_Handler TCC0_Handler", || Chip::Arduino32(Family::Samd)),
    sign("", "HAL_GPIO_* HAL_UART_* HAL_TIM_* HAL_Delay HAL_GetTick RCC_A*", || {
        Chip::Modelled(Board::Stm32)
    }),
    // Where the F1 and the F4 switch their clocks on, for code that has no header.
    sign("", "0x400210* 0x400238*", || Chip::Modelled(Board::Stm32)),
    sign("", "SysTick_Handler", || Chip::Modelled(Board::Stm32)),
    sign("xc.h", "", || other("a PIC")),
    sign("", "SerialUSB INPUT_PULLDOWN analogReadResolution analogWriteResolution", || {
        Chip::Modelled(Board::Arduino32)
    }),
];
