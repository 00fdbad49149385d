// What a sketch shares, and what each side does with it. A word that starts with `$` is a name, chosen later.
//
// A turn of loop() does one thing with what is shared, and puts out one value. So a run that equals no order of whole
// turns and whole interrupts is harm, whatever the author meant. Nor may harm depend on the order of an access's bytes.

/**
 * @typedef {import("./random.js").Random} Random
 * @typedef {object} Shape
 * @property {string} title
 * @property {string[]} variables their declarations
 * @property {string[]} handler
 * @property {string[]} locals what a turn declares first
 * @property {string[]} steps main's uses of what is shared, which a lock should cover
 * @property {string[]} after what main then does with its copies
 * @property {string} [guard] main does all that only if this holds
 */

const WIDE = ["uint16_t", "int", "unsigned int", "uint32_t", "long", "unsigned long"];
const ANY_WIDTH = ["uint8_t", "byte", ...WIDE];

/** @param {string} type @returns {string} an input that fills more than one byte of it */
const readingOf = (type) => (/32|long/.test(type) ? "micros()" : "analogRead(A0)");

/** A handler's output, to which every byte of the value matters. @param {string} value @returns {string[]} */
const driven = (value) => [`uint32_t $level = ${value};`, "OCR1B = $level + ($level >> 16);"];

/** @param {Random} random @returns {Shape} */
function counter(random) {
  const type = random.pick(ANY_WIDTH);
  const reads = "$copy = $value;";
  const uses = {
    read: [reads],
    "read and cleared": [reads, "$value = 0;"],
    "read and subtracted": [reads, "$value -= $copy;"],
    "changed by both sides": ["$value -= 2;", reads],
    "read until two readings agree": ["do { $copy = $value; } while ($copy != $value);"],
    "read for its low byte": ["$copy = $value & 0xFF;"],
  };
  const use = random.keyOf(uses);
  return {
    title: `a counter (${type}), ${use}`,
    variables: [`volatile ${type} $value;`],
    handler: [random.pick(["$value++;", "$value += 3;", "$value = $value + 1;"])],
    locals: [`${type} $copy;`],
    steps: uses[use],
    after: ["$show($copy);"],
  };
}

/** @param {Random} random @returns {Shape} */
function latest(random) {
  const type = random.pick(ANY_WIDTH);
  const stores = {
    "the latest reading": `$value = ${readingOf(type)};`,
    "a count that stays in its low byte": "$value = $value < 99 ? $value + 1 : 0;",
    "a count that passes its low byte": "$value = $value < 999 ? $value + 1 : 0;",
  };
  const store = random.keyOf(stores);
  const throughPointer = random.chance(0.4);
  return {
    title: `${store} (${type})${throughPointer ? ", read through a pointer" : ""}`,
    variables: [`volatile ${type} $value;`],
    handler: [stores[store]],
    locals: [`${type} $copy;`, ...(throughPointer ? [`volatile ${type} *$pointer = &$value;`] : [])],
    steps: [throughPointer ? "$copy = *$pointer;" : "$copy = $value;"],
    after: ["$show($copy);"],
  };
}

/** @param {Random} random @returns {Shape} */
function setting(random) {
  const type = random.pick(ANY_WIDTH);
  return {
    title: `a setting (${type}) that main stores`,
    variables: [`volatile ${type} $value;`],
    handler: driven("$value"),
    locals: [`${type} $copy = ${readingOf(type)};`],
    steps: [random.pick(["$value = $copy;", "$value += $copy;"])],
    after: [],
  };
}

/** @param {Random} random @returns {Shape} */
function bits(random) {
  return {
    title: "a byte in which each side has a bit",
    variables: ["volatile uint8_t $value;"],
    handler: ["$value ^= 1;"],
    locals: ["uint8_t $copy;"],
    steps: [random.pick(["$value ^= 0x80;", "$value = $value ^ _BV(4);"]), "$copy = $value;"],
    after: ["$show($copy);"],
  };
}

/** Two values that belong together. @param {Random} random @param {string} type */
function twoPlaces(random, type) {
  return random.pick([
    { home: "two variables", variables: [`volatile ${type} $value;`, `volatile ${type} $other;`], first: "$value", second: "$other" },
    { home: "a struct", variables: [`struct $Record { ${type} $field; ${type} $other; };`, "volatile $Record $value;"], first: "$value.$field", second: "$value.$other" },
    { home: "an array", variables: [`volatile ${type} $value[2];`], first: "$value[0]", second: "$value[1]" },
  ]);
}

/** @param {Random} random @returns {Shape} */
function pairFromHandler(random) {
  const type = random.pick(["uint8_t", "uint8_t", "uint16_t"]);
  const { home, variables, first, second } = twoPlaces(random, type);
  const { pair, handler, joined } = random.pick([
    { pair: "a clock", handler: [`if (++${first} == 60) { ${first} = 0; ${second}++; }`], joined: "$spare * 60L + $copy" },
    { pair: "two halves", handler: ["int $level = analogRead(A0);", `${first} = $level & 0xFF;`, `${second} = $level >> 8;`], joined: "$spare << 8 | $copy" },
    { pair: "two totals", handler: [`${first} += 5;`, `${second} += 2;`], joined: "(long)$copy - $spare" },
  ]);
  const clears = random.chance(0.3) ? [`${first} = 0; ${second} = 0;`] : [];
  return {
    title: `${pair} in ${home} (${type})${clears.length ? ", cleared" : ""}`,
    variables,
    handler,
    locals: [`${type} $copy, $spare;`],
    steps: [`$copy = ${first};`, `$spare = ${second};`, ...clears],
    after: [`$show(${joined});`],
  };
}

/** @param {Random} random @returns {Shape} */
function pairFromMain(random) {
  const { home, variables, first, second } = twoPlaces(random, "uint8_t");
  return {
    title: `two halves in ${home}, which main stores`,
    variables,
    handler: driven(`${second} * 256U + ${first}`),
    locals: ["int $copy = analogRead(A0);"],
    steps: [`${first} = $copy & 0xFF;`, `${second} = $copy >> 8;`],
    after: [],
  };
}

/** @param {Random} random @returns {Shape} */
function record(random) {
  const type = random.pick(ANY_WIDTH);
  return {
    title: `a struct (${type}) that is copied whole`,
    variables: [`struct $Record { ${type} $field; uint8_t $other; };`, "volatile $Record $value;"],
    handler: [`$value.$field = ${readingOf(type)};`, "$value.$other++;"],
    locals: ["$Record $copy;"],
    steps: ["memcpy(&$copy, (const void *)&$value, sizeof $copy);"],
    after: ["$show($copy.$field + 1000L * $copy.$other);"],
  };
}

/** @param {Random} random @returns {Shape} */
function counters(random) {
  const type = random.pick(["uint8_t", "uint16_t", "uint32_t"]);
  const uses = {
    "one is read": ["$copy = $value[$index];"],
    "one is read and cleared": ["$copy = $value[$index];", "$value[$index] = 0;"],
    "all are added and cleared": ["for (uint8_t i = 0; i < 4; i++) { $copy += $value[i]; $value[i] = 0; }"],
  };
  const use = random.keyOf(uses);
  return {
    title: `an array of counters (${type}), of which ${use}`,
    variables: [`volatile ${type} $value[4];`],
    handler: [`$value[analogRead(A0) & 3] += ${type === "uint8_t" ? 1 : 300};`],
    locals: ["uint32_t $copy = 0;", ...(use.startsWith("one") ? ["uint8_t $index = analogRead(A1) & 3;"] : [])],
    steps: uses[use],
    after: ["$show($copy);"],
  };
}

/** @param {Random} random @returns {Shape} */
function testedIndex(random) {
  const isCopied = random.chance(0.3);
  return {
    title: `an index that is ${isCopied ? "copied, " : ""}tested and then used`,
    variables: ["volatile uint8_t $index;", "uint8_t $value[4] = {11, 22, 33, 44};"],
    handler: ["$index = $index < 4 ? $index + 1 : 0;"],
    locals: ["uint8_t $copy = 77;"],
    steps: [isCopied ? "{ uint8_t $spare = $index; if ($spare < 4) $copy = $value[$spare]; }" : "if ($index < 4) $copy = $value[$index];"],
    after: ["$show($copy);"],
  };
}

/** @returns {Shape} */
function testedPointer() {
  return {
    title: "a pointer that is tested and then followed",
    variables: ["int $value = 1234;", "int *volatile $pointer;"],
    handler: ["$pointer = $pointer ? nullptr : &$value;"],
    locals: ["int $copy = 77;"],
    steps: ["if ($pointer) $copy = *$pointer;"],
    after: ["$show($copy);"],
  };
}

/** @param {Random} random @returns {Shape} */
function mailbox(random) {
  const type = random.pick(WIDE);
  const [waits, releasesEarly] = [random.chance(0.7), random.chance(0.4)];
  const posts = `$value = ${readingOf(type)}; $flag = true;`;
  return {
    title: `a mailbox (${type}) that the handler ${waits ? "respects" : "writes over"}, released ${releasesEarly ? "before" : "after"} it is read`,
    variables: [`volatile ${type} $value;`, "volatile bool $flag;"],
    handler: [waits ? `if (!$flag) { ${posts} }` : posts],
    guard: "$flag",
    locals: [`${type} $copy;`],
    steps: [releasesEarly ? "$flag = false; $copy = $value;" : "$copy = $value; $flag = false;"],
    after: ["$show($copy);"],
  };
}

/** @param {Random} random @returns {Shape} */
function ring(random) {
  const [slots, type] = [random.pick([4, 8, 16]), random.pick(["uint8_t", "uint16_t"])];
  const [isCounted, mainProduces, isEarly] = [random.chance(0.4), random.chance(0.5), random.chance(0.4)];
  const wrap = random.pick([`% ${slots}`, `& ${slots - 1}`]);
  const advance = (/** @type {string} */ index) => `${index} = (${index} + 1) ${wrap};`;
  const hasRoom = isCounted ? `$other < ${slots}` : `(($head + 1) ${wrap}) != $tail`;
  const hasItem = isCounted ? "$other > 0" : "$head != $tail";
  const publish = advance("$head") + (isCounted ? " $other++;" : "");
  const release = advance("$tail") + (isCounted ? " $other--;" : "");
  const common = {
    title: `a ring of ${slots} (${type})${isCounted ? " with a count" : ""}, which main ${mainProduces ? "fills" : "empties"}${isEarly ? ", moving its index first" : ""}`,
    variables: [`volatile ${type} $value[${slots}];`, "volatile uint8_t $head, $tail;", ...(isCounted ? ["volatile uint8_t $other;"] : []), `${type} $serial;`],
  };
  const inOrder = (/** @type {string} */ access, /** @type {string} */ move) => (isEarly ? [move, access] : [access, move]);
  if (mainProduces) {
    const handler = [`if (${hasItem}) { OCR1B = $value[$tail]; ${release} }`];
    return { ...common, handler, guard: hasRoom, locals: ["uint8_t $index = $head;"], steps: inOrder("$value[$index] = ++$serial;", publish), after: [] };
  }
  const handler = [`if (${hasRoom}) { $value[$head] = ++$serial; ${publish} }`];
  const locals = ["uint8_t $index = $tail;", `${type} $copy;`];
  return { ...common, handler, guard: hasItem, locals, steps: inOrder("$copy = $value[$index];", release), after: ["$show($copy);"] };
}

/** The commoner ones are listed more than once. @type {((random: Random) => Shape)[]} */
export const SHAPES = [counter, counter, counter, latest, setting, bits, pairFromHandler, pairFromHandler, pairFromMain, record, counters, testedIndex, testedPointer, mailbox, ring, ring, ring];
