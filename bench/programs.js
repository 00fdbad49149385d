// usage: node bench/programs.js [SKETCH OR FOLDER...]
// Times `ringside verify` on whole programs: the ones named, or else the reference cases and a ring of each size.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { referencePrograms } from "../tests/support/cases.js";
import { inRoot, run, scratch } from "../tools/workspace.js";

if (!process.env.RINGSIDE_BINARY) run("cargo", ["build", "--release", "--locked", "-p", "ringside-cli"]);
const binary = process.env.RINGSIDE_BINARY ?? inRoot("target/release/ringside");

/** @param {string} path @returns {{ verdict: string, seconds: number, megabytes: number }} */
function measured(path) {
  const { stdout, stderr } = spawnSync("/usr/bin/time", ["-f", "%e %M", binary, "verify", path, "--json"], { encoding: "utf8", maxBuffer: 1 << 28 });
  const [seconds, kilobytes] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
  return { verdict: JSON.parse(stdout).verdict, seconds, megabytes: kilobytes / 1000 };
}

const paths = process.argv.length > 2 ? process.argv.slice(2) : referencePrograms().map((own) => own.path);
const runs = paths.map(measured).toSorted((a, b) => a.seconds - b.seconds);
const within = (/** @type {number} */ share) => `${runs[Math.ceil(runs.length * share) - 1].seconds} s`;
const counts = [...new Set(runs.map((own) => own.verdict))].sort().map((verdict) => `${runs.filter((own) => own.verdict === verdict).length} ${verdict}`);
console.log(`${runs.length} programs: ${counts.join(", ")}`);
console.log(`half within ${within(0.5)}, nine in ten within ${within(0.9)}, all within ${within(1)} and ${Math.max(...runs.map((own) => own.megabytes)).toFixed(0)} MB`);

/** @param {number} slots @returns {string} */
const ringOf = (slots) => `volatile uint8_t bytes[${slots}];
volatile uint16_t head, tail;
ISR(USART_RX_vect) {
  uint8_t byte = UDR0;
  uint16_t next = (head + 1) % ${slots};
  if (next != tail) { bytes[head] = byte; head = next; }
}
void setup() { UCSR0B = _BV(RXEN0) | _BV(RXCIE0); }
void loop() {
  noInterrupts();
  bool isEmpty = head == tail;
  interrupts();
  if (isEmpty) return;
  PORTB = bytes[tail];
  uint16_t next = (tail + 1) % ${slots};
  noInterrupts();
  tail = next;
  interrupts();
}
`;

for (const slots of process.argv.length > 2 ? [] : [16, 128, 1024]) {
  const path = scratch("ring.ino");
  writeFileSync(path, ringOf(slots));
  const { verdict, seconds } = measured(path);
  console.log(`a ring of ${slots} slots inside a sketch: ${verdict} in ${seconds} s`);
}
