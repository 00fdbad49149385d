// A seed gives a plan, and a plan gives an Uno sketch. Nothing here says whether the sketch is correct.
import { block, LOCKS, PARTIAL_PLACEMENTS, SOURCES, WHOLE_PLACEMENTS } from "./locks.js";
import { Random } from "./random.js";
import { SHAPES } from "./shapes.js";

/**
 * @typedef {Record<string, string>} Files texts by name
 * @typedef {object} Plan
 * @property {import("./shapes.js").Shape} shape
 * @property {string} source
 * @property {string} lock
 * @property {string} placement
 * @property {"globals" | "a class" | "a library's class"} home where the shared things live
 * @property {boolean} showsByLibrary
 * @property {boolean} hasHelpers
 * @property {number} naming which of each name's spellings it uses
 * @property {Unrelated[]} unrelated
 * @typedef {{ top: string[], setup: string[], loop: string[] }} Unrelated
 */

export const MAIN_TAB = "Sketch.ino";

/** Telling names, empty ones, and misleading ones. */
const NAMES = {
  value: "pulses v1 scratch", other: "total v2 isDone", field: "width f1 mode", index: "slot k level", pointer: "source p1 count",
  flag: "ready b1 speed", head: "head i1 last", tail: "tail i2 first", serial: "sequence n1 mask", copy: "snapshot t1 junk",
  spare: "second t2 unused", level: "duty t3 flags", saved: "oldSreg s1 colour", held: "lock g1 item", handler: "onPulse fn1 draw",
  enter: "enterCritical fn2 openDoor", leave: "leaveCritical fn3 closeDoor", reopen: "finishUpdate fn4 protect", turn: "report fn5 isr",
  work: "record fn6 idle", update: "onInterrupt m1 print", poll: "poll m2 attach", object: "meter o1 screen", tool: "helper o2 sensor",
  every: "attachTick m3 setColour", pause: "stop m4 next", resume: "start m5 clear", touch: "touch m6 enable", refresh: "refresh m7 peek",
  display: "display m8 check", Record: "Sample S1 Pin", Guard: "InterruptLock S2 Label", Class: "Meter S3 Menu",
  Tool: "BenchTools Qx7 TinyCanvas", Library: "PulseMeterKit Qx8 SoftLabels",
};
const NAMINGS = 3;

/** @type {Unrelated[]} */
const UNRELATED = [
  {
    top: ["unsigned long lastBlink;", "bool isLit;"],
    setup: ["pinMode(7, OUTPUT);"],
    loop: ["if (millis() - lastBlink >= 500) { lastBlink = millis(); isLit = !isLit; digitalWrite(7, isLit); }"],
  },
  {
    top: ["int history[4];", "uint8_t historyAt;", "int smoothed(int fresh) {", "  history[historyAt++ & 3] = fresh;", "  return (history[0] + history[1] + history[2] + history[3]) / 4;", "}"],
    setup: [],
    loop: ["analogWrite(5, smoothed(digitalRead(6) * 200));"],
  },
  {
    top: ["enum Phase { RESTING, RISING_UP, FALLING_DOWN };", "Phase phase;"],
    setup: ['Serial.println("hello");'],
    loop: ["switch (phase) { case RESTING: if (digitalRead(12)) phase = RISING_UP; break; case RISING_UP: phase = FALLING_DOWN; break; default: phase = RESTING; }"],
  },
];

/** Only a twin gets it, since the oracle's time grows with each handler. @type {Unrelated} */
const SECOND_HANDLER = {
  top: ["volatile uint8_t beats;", "ISR(PCINT2_vect) { beats++; }"],
  setup: ["PCMSK2 = _BV(PCINT19);", "PCICR |= _BV(PCIE2);"],
  loop: ["digitalWrite(11, beats & 1);"],
};

const TOOL = {
  header: ["#pragma once", "#include <Arduino.h>", ...block("class $Tool", [
    "public:", "void $every(uint8_t ticks, void (*callback)());", "void $pause();", "void $resume();",
    "void $touch();", "void $refresh();", "void $display(long number);",
  ]), ";"],
  body: [
    '#include "$Tool.h"', "static uint8_t uses;",
    "void $Tool::$touch() { uses++; }",
    "void $Tool::$refresh() { noInterrupts(); uses++; interrupts(); }",
    "void $Tool::$display(long number) { Serial.println(number); }",
  ],
  timer: [
    "static void (*action)();", "ISR(TIMER2_COMPA_vect) { action(); }",
    "void $Tool::$every(uint8_t ticks, void (*callback)()) { action = callback; TCCR2B = _BV(CS22); OCR2A = ticks; $resume(); }",
    "void $Tool::$pause() { TIMSK2 &= ~_BV(OCIE2A); }",
    "void $Tool::$resume() { TIMSK2 |= _BV(OCIE2A); }",
  ],
};

/** @param {number} seed @returns {Plan} */
export function planOf(seed) {
  const random = new Random(seed);
  const partial = random.chance(0.3) ? "nowhere" : random.keyOf(PARTIAL_PLACEMENTS);
  const whole = random.chance(0.5) ? "around it all" : random.keyOf(WHOLE_PLACEMENTS);
  return {
    shape: random.pick(SHAPES)(random),
    source: random.keyOf(SOURCES),
    lock: random.keyOf(LOCKS),
    placement: random.chance(0.2) ? whole : partial,
    home: random.pick(["globals", "globals", "globals", "a class", "a library's class"]),
    showsByLibrary: random.chance(0.15),
    hasHelpers: random.chance(0.3),
    naming: random.pick([0, 0, 1, 2]),
    unrelated: UNRELATED.slice(1).filter(() => random.chance(0.25)),
  };
}

/** Changes that leave what an interrupt can do as it was. @type {Record<string, (plan: Plan) => Plan>} */
export const TWINS = {
  renamed: (plan) => ({ ...plan, naming: (plan.naming + 1) % NAMINGS }),
  refactored: (plan) => ({ ...plan, hasHelpers: !plan.hasHelpers }),
  padded: (plan) => ({ ...plan, unrelated: [...UNRELATED, SECOND_HANDLER] }),
};

/** @param {Plan} plan @returns {string} */
export const titleOf = ({ shape, source, lock, placement, home }) => `${shape.title}; in ${home}; from ${source}; ${lock} ${placement}`;

/** @param {Plan} plan @returns {string[]} main's dealings with what is shared */
function turnOf({ shape, source, lock, placement, showsByLibrary }) {
  const place = WHOLE_PLACEMENTS[placement] ?? PARTIAL_PLACEMENTS[placement];
  const steps = place(shape.steps, (covered) => LOCKS[lock].around(covered, SOURCES[source]));
  const after = shape.after.map((line) => line.replace("$show", showsByLibrary ? "$tool.$display" : "Serial.println"));
  const lines = [...shape.locals, ...steps, ...after];
  return shape.guard ? block(`if (${shape.guard})`, lines) : lines;
}

/** @param {string[]} lines @param {string} name @returns {boolean} */
const mentions = (lines, name) => lines.some((line) => line.includes(name));

/**
 * Everything that has to do with the interrupt.
 * @param {Plan} plan @returns {{ definitions: string[], start: string[], turn: string[] }}
 */
function interruptCode(plan) {
  const { shape, home, hasHelpers } = plan;
  const source = SOURCES[plan.source];
  let [handler, turn] = [shape.handler, turnOf(plan)];
  const support = [
    ...(source.opening.startsWith("void") ? [`${source.opening};`] : []),
    ...(LOCKS[plan.lock].support ?? []),
    ...(mentions(turn, "$reopen") ? ["static void $reopen() { interrupts(); }"] : []),
  ];
  let state = shape.variables;
  if (hasHelpers) {
    state = [...state, ...block("void $work()", handler), ...block("void $turn()", turn)];
    [handler, turn] = [["$work();"], ["$turn();"]];
  }
  if (home !== "globals") {
    const methods = [...block("void $update()", handler), ...block("void $poll()", turn)];
    state = [...block("class $Class", [...state, "public:", ...methods]), ";", "$Class $object;"];
    [handler, turn] = [["$object.$update();"], ["$object.$poll();"]];
  }
  return { definitions: [...support, ...state, ...block(source.opening, handler)], start: source.start, turn };
}

/** @param {Plan} plan @returns {Files} the main tab, and the files of its libraries */
export function filesOf(plan) {
  /** @type {Record<string, string[]>} */
  const files = {};
  let { definitions, start, turn } = interruptCode(plan);
  if (mentions([...definitions, ...start, ...turn], "$tool")) {
    files["$Tool.h"] = TOOL.header;
    files["$Tool.cpp"] = [...TOOL.body, ...(mentions(start, "$every") ? TOOL.timer : [])];
    definitions = ['#include "$Tool.h"', "$Tool $tool;", ...definitions];
  }
  if (mentions([...definitions, ...turn], "ATOMIC_BLOCK")) definitions = ["#include <util/atomic.h>", ...definitions];
  if (plan.home === "a library's class") {
    files["$Library.h"] = ["#pragma once", "#include <Arduino.h>", "struct $Library { void begin(); void run(); };"];
    files["$Library.cpp"] = ['#include "$Library.h"', ...definitions, ...block("void $Library::begin()", start), ...block("void $Library::run()", turn)];
    [definitions, start, turn] = [['#include "$Library.h"', "$Library kit;"], ["kit.begin();"], ["kit.run();"]];
  }
  const unrelated = (/** @type {keyof Unrelated} */ part) => plan.unrelated.flatMap((code) => code[part]);
  files[MAIN_TAB] = [
    ...definitions,
    ...unrelated("top"),
    ...block("void setup()", ["Serial.begin(9600);", ...unrelated("setup"), ...start]),
    ...block("void loop()", [...turn, ...unrelated("loop")]),
  ];
  const named = (/** @type {string} */ text) => text.replace(/\$(\w+)/g, (_, name) => NAMES[name].split(" ")[plan.naming]);
  const textOf = (/** @type {string[]} */ lines) => `${lines.join("\n").replaceAll("}\n;", "};")}\n`;
  return Object.fromEntries(Object.entries(files).map(([name, lines]) => [named(name), named(textOf(lines))]));
}
