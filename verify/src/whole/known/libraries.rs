//! The Arduino libraries that people use most.

use super::{Call, Row};
use crate::whole::chip::switch::{ATTACHED, RUNNING};

const TIMERS: &str = "Timer1 Timer3 TimerOne TimerThree";
const RADIOS: &str = "SX1261 SX1262 SX1268 SX1272 SX1276 SX1278 CC1101 RF69";

/// The methods that run what a [`Call::Polls`] was handed.
pub const POLLS: [&str; 4] = [".tick", ".loop", ".handleClient", ".run"];

pub const CALLS: &[Row] = &[
    // TimerOne and TimerThree. Setting a period, or starting PWM, sets the clock bits, which starts the timer.
    (TIMERS, "detachInterrupt", Call::Switch(ATTACHED, false)),
    (TIMERS, "stop", Call::Switch(RUNNING, false)),
    (TIMERS, "initialize start restart resume setPeriod pwm", Call::Switch(RUNNING, true)),
    (TIMERS, "setPwmDuty disablePwm", Call::Reads),
    ("MsTimer2 FlexiTimer2", "set", Call::Attach),
    ("MsTimer2 FlexiTimer2", "stop", Call::Switch(RUNNING, false)),
    ("MsTimer2 FlexiTimer2", "start", Call::Switch(RUNNING, true)),
    ("*", "attachInterrupt attachInterruptInterval", Call::Attach),
    ("IntervalTimer", "begin", Call::Attach),
    ("IntervalTimer", "end", Call::Switch(ATTACHED, false)),
    // TinyWireS calls what `onReceive` is handed from main too, so that has no row.
    ("TinyWireS", "onRequest", Call::Attach),
    ("TinyWireS", "begin send available", Call::Reads),
    ("TinyWireS", "receive", Call::ReadByte),
    // EnableInterrupt and PinChangeInterrupt.
    ("", "enableInterrupt attachPCINT attachPinChangeInterrupt", Call::Attach),
    ("", "disableInterrupt detachPCINT detachPinChangeInterrupt", Call::Switch(ATTACHED, false)),
    ("Ticker", "attach attach_ms once once_ms", Call::StartsTask),
    // Displays. An SSD1306 may be on either bus, so it is not known to wait for the I2C interrupt.
    (
        "LiquidCrystal",
        "begin clear home setCursor print println write createChar display noDisplay cursor noCursor blink noBlink",
        Call::Draws,
    ),
    ("LiquidCrystal LiquidCrystal_I2C Adafruit_SSD1306 TM1637Display", "constructor", Call::Reads),
    (
        "LiquidCrystal_I2C",
        "init begin clear home setCursor print println write createChar backlight noBacklight",
        Call::UsesWire,
    ),
    ("TM1637Display", "setBrightness", Call::Reads),
    ("TM1637Display", "setSegments clear showNumberDec showNumberDecEx", Call::Draws),
    ("*", "print println", Call::Reads),
    // Servo stores its pulse widths under a lock of its own. Encoder's other calls turn interrupts on.
    (
        "Servo",
        "constructor attach detach attached write writeMicroseconds read readMicroseconds",
        Call::Reads,
    ),
    ("Encoder", "constructor", Call::Reads),
    // Radios.
    ("LoRa", "onReceive onTxDone", Call::Attach),
    (RADIOS, "setPacketReceivedAction setPacketSentAction", Call::Attach),
    ("SX1272 SX1276 SX1278 RF69", "setDio0Action", Call::Attach),
    ("SX1261 SX1262 SX1268 SX1272 SX1276 SX1278 RF69", "setDio1Action", Call::Attach),
    // These run a callback from one of the methods in `POLLS`, wherever that is called.
    (
        "OneButton",
        "attachClick attachDoubleClick attachLongPressStart attachLongPressStop attachDuringLongPress",
        Call::Polls,
    ),
    ("PubSubClient", "setCallback", Call::Polls),
    ("WebServer ESP8266WebServer", "on onNotFound", Call::Polls),
    ("SimpleTimer", "setInterval setTimeout", Call::Polls),
    ("", "BLYNK_WRITE BLYNK_WRITE_DEFAULT BLYNK_CONNECTED BLYNK_DISCONNECTED", Call::Polls),
    // This one has a body in `blynk_timer.hpp`, which asks whether a callback is due.
    ("BlynkTimer", "isDue", Call::ReadPin),
];
