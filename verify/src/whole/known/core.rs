//! The Arduino cores, the libraries that come with them, and the C library.

use super::{Call, Clock, Resource, Row};
use crate::whole::chip::switch::{ARMED, ATTACHED, RUNNING};

const ALL: usize = usize::MAX;

pub const CALLS: &[Row] = &[
    ("", "output analogWrite analogReference shiftOut shiftIn tone noTone", Call::Reads),
    ("", "random randomSeed rand srand srandom pulseIn pulseInLong", Call::Reads),
    ("", "digitalRead HAL_GPIO_ReadPin", Call::ReadPin),
    ("", "analogRead", Call::ReadAnalog),
    ("", "digitalWrite", Call::WritePin),
    ("", "pinMode", Call::PinMode),
    ("", "millis HAL_GetTick", Call::Clock(Clock::Ticks)),
    ("", "micros esp_timer_get_time", Call::Clock(Clock::Fine)),
    ("", "delay HAL_Delay vTaskDelay", Call::Delay),
    ("", "delayMicroseconds yield _delay_ms _delay_us _delay_loop_1 _delay_loop_2", Call::Wait),
    ("", "set_sleep_mode", Call::SleepMode),
    ("", "sleep_enable", Call::AllowsSleep(true)),
    ("", "sleep_disable", Call::AllowsSleep(false)),
    ("", "exit NVIC_SystemReset", Call::Halt),
    ("", "attachInterrupt attachInterruptArg", Call::AttachPin),
    ("", "detachInterrupt", Call::DetachPin),
    ("Serial SoftwareSerial", "available availableForWrite", Call::Available),
    ("Serial SoftwareSerial", "read peek", Call::ReadByte),
    ("Wire", "peek", Call::ReadByte),
    ("Wire", "available", Call::WireAvailable),
    ("Wire", "read", Call::WireRead),
    ("Serial SoftwareSerial", "write", Call::Prints),
    ("Stream", "parseInt parseFloat", Call::Reads),
    ("Wire", "availableForWrite write", Call::Reads),
    ("Wire", "endTransmission requestFrom", Call::UsesWire),
    ("Wire", "onReceive onRequest", Call::Attach),
    ("SPI", "transfer transfer16 write write16 write32", Call::Uses(Resource::Spi)),
    ("SPI", "beginTransaction endTransaction", Call::Reads),
    ("SPI", "usingInterrupt", Call::GuardsSpi),
    ("EEPROM", "read write", Call::Uses(Resource::Eeprom)),
    ("String", "look c_str", Call::Text { edits: false }),
    ("String", "edit", Call::Text { edits: true }),
    ("String", "toCharArray getBytes", Call::Fills(1, 2)),
    // The C library.
    ("", "free", Call::Uses(Resource::Heap)),
    ("", "atoi isascii isblank iscntrl isgraph ispunct toascii", Call::Reads),
    ("", "printf fprintf vprintf puts fputs putchar getchar fflush", Call::Reads),
    ("", "strcasecmp strncasecmp _crc_xmodem_update _crc8_ccitt_update", Call::Reads),
    ("", "sprintf snprintf vsprintf vsnprintf strlcpy strlcat strncat strtok", Call::Fills(0, 1)),
    ("", "itoa utoa ltoa ultoa", Call::Fills(1, 2)),
    ("", "dtostrf", Call::Fills(3, 4)),
    ("", "sscanf", Call::Fills(2, ALL)),
    (
        "",
        "eeprom_read_byte eeprom_read_word eeprom_read_dword eeprom_read_float",
        Call::Uses(Resource::Eeprom),
    ),
    (
        "",
        "eeprom_write_byte eeprom_write_word eeprom_write_dword eeprom_write_float",
        Call::Uses(Resource::Eeprom),
    ),
    // The ESP8266's core.
    ("", "timer1_attachInterrupt", Call::Attach),
    // The ESP32's core, and FreeRTOS.
    ("", "portENTER_CRITICAL", Call::Critical(true)),
    ("", "portEXIT_CRITICAL", Call::Critical(false)),
    ("", "noInterrupts", Call::OldLock),
    ("", "timerAttachInterrupt timerAttachInterruptArg gpio_isr_handler_add", Call::Attach),
    ("", "timerDetachInterrupt timerEnd gpio_isr_handler_remove", Call::Switch(ATTACHED, false)),
    ("", "timerStop", Call::Switch(RUNNING, false)),
    ("", "timerStart", Call::Switch(RUNNING, true)),
    ("", "timerAlarmDisable gpio_intr_disable", Call::Switch(ARMED, false)),
    ("", "timerAlarmEnable timerAlarm gpio_intr_enable", Call::Switch(ARMED, true)),
    (
        "",
        "timerRead gpio_set_intr_type gpio_install_isr_service gpio_set_level gpio_get_level",
        Call::Reads,
    ),
    (
        "",
        "xTaskCreate xTaskCreatePinnedToCore xTimerCreate osThreadNew esp_timer_create",
        Call::StartsTask,
    ),
    (
        "",
        "esp_now_register_recv_cb esp_now_register_send_cb multicore_launch_core1",
        Call::StartsTask,
    ),
    ("", "osKernelStart vTaskStartScheduler", Call::StartsScheduler),
];
