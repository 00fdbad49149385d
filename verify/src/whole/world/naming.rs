//! What a function with no body is taken to do, going by its name.

use super::hal_calls::{Call, call_named};

const WAITS: &str = "delay delayMicroseconds _delay_ms _delay_us _delay_loop_1 _delay_loop_2 yield HAL_Delay vTaskDelay";
const CORE: &str = "output pinMode digitalWrite digitalRead analogWrite analogRead analogReference shiftOut shiftIn pulseIn pulseInLong \
    tone noTone random randomSeed rand srand srandom atoi free isascii isblank iscntrl isgraph ispunct toascii noInterrupts";
/// How the names of the core's own objects' functions start. Those objects look after themselves.
const CORE_OBJECTS: &str = "Serial. Wire. SPI. EEPROM. SoftwareSerial. Stream:: eeprom_ _crc";
/// These only read what they are handed, after as many arguments as they write.
const READERS: [(&str, usize); 2] = [
    (
        "String::look String::c_str printf puts fputs strtol strtoul strtod strcasecmp strncasecmp strrchr strdup HAL_UART_Transmit",
        0,
    ),
    ("sprintf snprintf strlcpy strlcat strncat .print .println .printf .drawStr", 1),
];
const ABOUT_INTERRUPTS: &str = "interrupt isr irq pcint";
const ALSO_REGISTERS: &str = "onreceive onrequest timer2::set";
const STARTS_A_TASK: &str = "task thread timercreate timernew esp_timer esp_now .attach .once";
const STOPS: &str = "detach disable stop pause suspend end";
const RESUMES: &str = "restart start resume enable alarm";
/// What a name may say beside one of those, and still be about the handler. `disablePwm` is not.
const SWITCHED: &str = "interrupts interrupt isr irq pcint pinchange timer alarm _";
const HOOKS: &str = "callback event hook";
/// How the names end of a Cortex-M's exceptions that return, and of what ST's USB code calls.
const HOOK_ENDINGS: [&str; 4] = ["NMI_Handler", "PendSV_Handler", "_FS", "_HS"];
const MAY_LOCK: &str =
    "critical mutex atomic disable suspend interrupt irq itconfig semaphore _lock .lock";

#[derive(Clone, Copy)]
pub struct Naming {
    pub hal: Option<Call>,
    pub waits: bool,
    /// It is the Arduino core's or the C library's, so its ways are known.
    pub is_core: bool,
    /// How many of its first arguments it may write through.
    pub written: usize,
    pub is_about_interrupts: bool,
    /// It makes a handler of the function that it is handed.
    pub registers: bool,
    pub starts_a_task: bool,
    /// It switches its object's handlers on, or off.
    pub switches: Option<bool>,
    /// It switches something on, or off, which may or may not be a handler.
    pub hints_at_switching: Option<bool>,
    pub may_lock: bool,
}

impl Naming {
    /// Whether one of the user's own functions is named as those are that a library calls, such as `onConnect`.
    pub fn is_a_hook(name: &str) -> bool {
        let lower = name.to_ascii_lowercase();
        name.strip_prefix("on").is_some_and(|rest| rest.starts_with(|c: char| !c.is_lowercase()))
            || HOOKS.split(' ').any(|part| lower.contains(part))
            || HOOK_ENDINGS.iter().any(|ending| name.ends_with(ending))
    }

    pub fn of(name: &str) -> Self {
        let lower = name.to_ascii_lowercase();
        let is_one_of = |names: &str| names.split(' ').any(|own| own == name);
        let has_one_of = |parts: &str| parts.split(' ').any(|part| lower.contains(part));
        let verb = lower.rsplit(['.', ':']).next().unwrap_or_default();
        let switch = [(STOPS, false), (RESUMES, true)].into_iter().find_map(|(words, is_on)| {
            // Many a word has "end" inside it.
            let says = |word: &&str| match *word {
                "end" => ["end", "timerend"].contains(&verb),
                _ => verb.contains(word),
            };
            Some((verb.replacen(words.split(' ').find(says)?, "", 1), is_on))
        });
        let is_plain = |rest: &String| {
            SWITCHED.split(' ').fold(rest.clone(), |rest, word| rest.replace(word, "")).is_empty()
        };
        Self {
            hal: call_named(name),
            waits: is_one_of(WAITS),
            is_core: is_one_of(CORE)
                || CORE_OBJECTS.split(' ').any(|start| name.starts_with(start)),
            written: READERS.iter().find(|own| is_one_of(own.0)).map_or(usize::MAX, |own| own.1),
            is_about_interrupts: has_one_of(ABOUT_INTERRUPTS),
            registers: has_one_of(ABOUT_INTERRUPTS) || has_one_of(ALSO_REGISTERS),
            starts_a_task: has_one_of(STARTS_A_TASK),
            switches: switch.as_ref().filter(|own| is_plain(&own.0)).map(|own| own.1),
            hints_at_switching: switch.map(|own| own.1),
            may_lock: has_one_of(MAY_LOCK),
        }
    }
}
