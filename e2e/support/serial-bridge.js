// Replaces `navigator.serial` with one port, wired to a bootloader running in simavr.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { simavrBoard } from "../../tools/emulator/simavr.js";
import { ARDUINO_AVR } from "../../tools/workspace.js";

const FOLDER = process.env.ARDUINO_BOOTLOADERS ?? join(ARDUINO_AVR, "bootloaders");
export const OPTIBOOT = join(FOLDER, "optiboot/optiboot_atmega328.hex");
export const OLD_NANO = join(FOLDER, "atmega/ATmegaBOOT_168_atmega328.hex");

/** Runs in the page. It keeps Web Serial's rules on state and locks, so that misuse fails here too. */
function installPort() {
  let controller = null;
  let dtr = false;
  const fail = (name) => new DOMException(name, name);
  const setDtr = (asserted) => {
    if (asserted && !dtr) window.toBoard("r", [0]);
    dtr = asserted;
  };
  const newReadable = () => new ReadableStream({ start: (own) => (controller = own), cancel: () => (controller = null) });
  const port = {
    readable: null,
    writable: null,
    async open({ baudRate }) {
      if (port.readable) throw fail("InvalidStateError");
      if (window.portIsBusy) throw fail("NetworkError");
      await window.toBoard("b", [baudRate / 9600]);
      port.readable = newReadable();
      port.writable = new WritableStream({ write: (bytes) => window.toBoard("d", [...bytes]) });
      setDtr(true);
    },
    async close() {
      if (port.readable?.locked || port.writable?.locked) throw new TypeError("a stream is still locked");
      port.readable = port.writable = controller = null;
      setDtr(false);
    },
    async setSignals({ dataTerminalReady }) {
      if (!port.readable || window.portHasNoSignals) throw fail("NetworkError");
      setDtr(dataTerminalReady);
    },
  };
  window.fromBoard = (bytes) => controller?.enqueue(Uint8Array.from(bytes));
  window.breakPort = (name) => {
    controller.error(fail(name));
    if (name === "NetworkError") port.readable = port.writable = controller = null;
    else port.readable = newReadable();
  };
  Object.defineProperty(navigator, "serial", { value: { requestPort: async () => (window.portIsMissing ? Promise.reject(fail("NotFoundError")) : port) } });
}

/** `filter` may change the bytes on their way to the page. */
export async function plugIn(page, t, bootloader, filter = (bytes) => bytes) {
  const board = spawn(simavrBoard(), ["bridge", bootloader, "16000000"], { stdio: ["pipe", "pipe", "ignore"] });
  t.after(() => board.kill());
  const send = (kind, bytes) => void board.stdin.write(Buffer.from(bytes.flatMap((byte) => [kind.charCodeAt(0), byte])));
  await page.exposeFunction("toBoard", send);
  await page.addInitScript(installPort);
  (async () => {
    for await (const bytes of board.stdout) await page.evaluate((sent) => window.fromBoard?.(sent), [...filter(bytes)]).catch(() => {});
  })();
  return { pressReset: () => send("r", [0]) };
}
