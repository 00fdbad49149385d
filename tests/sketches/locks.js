// Where a sketch's interrupt comes from, the ways to hold it off, and where a lock may stand.

/**
 * @typedef {object} Source
 * @property {string} opening the first line of the handler's definition
 * @property {string[]} start
 * @property {string} off
 * @property {string} on
 * @typedef {object} Lock
 * @property {(steps: string[], source: Source) => string[]} around
 * @property {string[]} [support] what it needs defined
 */

/** @param {string} vector @param {string} register @param {string} bit @param {string[]} configuration @returns {Source} */
function vectored(vector, register, bit, configuration) {
  const on = `${register} |= _BV(${bit});`;
  return { opening: `ISR(${vector})`, start: [...configuration, on], off: `${register} &= ~_BV(${bit});`, on };
}

const ATTACH = "attachInterrupt(digitalPinToInterrupt(2), $handler, RISING);";

/** @type {Record<string, Source>} */
export const SOURCES = {
  attachInterrupt: { opening: "void $handler()", start: ["pinMode(2, INPUT_PULLUP);", ATTACH], off: "detachInterrupt(digitalPinToInterrupt(2));", on: ATTACH },
  INT1: vectored("INT1_vect", "EIMSK", "INT1", ["EICRA = _BV(ISC11);"]),
  "a pin change": vectored("PCINT0_vect", "PCICR", "PCIE0", ["PCMSK0 = _BV(PCINT0);"]),
  "timer 1": vectored("TIMER1_COMPA_vect", "TIMSK1", "OCIE1A", ["TCCR1A = 0;", "TCCR1B = _BV(WGM12) | _BV(CS11);", "OCR1A = 1999;"]),
  "a library's timer": { opening: "void $handler()", start: ["$tool.$every(10, $handler);"], off: "$tool.$pause();", on: "$tool.$resume();" },
};

/** @param {string} take @param {string} give @returns {Lock["around"]} */
const between = (take, give) => (steps) => [take, ...steps, give];

/** @param {string} opening @param {string[]} lines @returns {string[]} */
export const block = (opening, lines) => [`${opening} {`.trimStart(), ...lines.map((line) => `  ${line}`), "}"];

const GUARD = ["struct $Guard {", "  uint8_t $saved;", "  $Guard() : $saved(SREG) { cli(); }", "  ~$Guard() { SREG = $saved; }", "};"];

/** @type {Record<string, Lock>} */
export const LOCKS = {
  "noInterrupts()": { around: between("noInterrupts();", "interrupts();") },
  "cli()": { around: between("cli();", "sei();") },
  "a saved SREG": { around: (steps) => block("", ["uint8_t $saved = SREG;", "cli();", ...steps, "SREG = $saved;"]) },
  ATOMIC_BLOCK: { around: (steps) => block("ATOMIC_BLOCK(ATOMIC_RESTORESTATE)", steps) },
  "the handler's own switch": { around: (steps, source) => [source.off, ...steps, source.on] },
  "a guard object": { around: (steps) => block("", ["$Guard $held;", ...steps]), support: GUARD },
  "two functions": { around: between("$enter();", "$leave();"), support: ["static void $enter() { noInterrupts(); }", "static void $leave() { interrupts(); }"] },
};

// The instruction after `sei` always runs, so two locks with nothing between them would be one.
const BLINK = "digitalWrite(LED_BUILTIN, HIGH);";

/** @typedef {(steps: string[], locked: (steps: string[]) => string[]) => string[]} Placement */

/** @type {Record<string, Placement>} */
export const WHOLE_PLACEMENTS = {
  "around it all": (steps, locked) => locked(steps),
  "around it all and a library's call": (steps, locked) => locked(["$tool.$touch();", ...steps]),
  "around it all on both paths": (steps, locked) => [...block("if (digitalRead(4))", locked(steps)), ...block("else", [BLINK, ...locked(steps)])],
};

/** Some do no harm, as where one byte is read. The machine code tells. @type {Record<string, Placement>} */
export const PARTIAL_PLACEMENTS = {
  nowhere: (steps) => steps,
  "around each step": (steps, locked) => steps.flatMap((step) => [...locked([step]), BLINK]),
  "around the first step": ([first, ...rest], locked) => [...locked([first]), BLINK, ...rest],
  "before the steps": (steps, locked) => [...locked([BLINK]), BLINK, ...steps],
  "on one path": (steps, locked) => [...block("if (digitalRead(4))", locked(steps)), ...block("else", steps)],
  "around it all, with interrupts turned on inside": (steps, locked) => locked(["$reopen();", BLINK, ...steps]),
  "around it all, with a library's call that turns interrupts on": (steps, locked) => locked(["$tool.$refresh();", BLINK, ...steps]),
  "nowhere, but another interrupt is masked": (steps) => block("", ["uint8_t $saved = TIMSK0;", "TIMSK0 = 0;", ...steps, "TIMSK0 = $saved;"]),
};
