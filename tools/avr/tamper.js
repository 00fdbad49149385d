// Makes traces that no correct board could have printed.

/** Written apart from core's, as a check on the documented format. @param {string} text @returns {string} */
export function sign(text) {
  let sum = 0xffff;
  for (const byte of Buffer.from(text)) {
    sum ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) sum = ((sum << 1) ^ (sum & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return `${text}*${sum.toString(16).toUpperCase().padStart(4, "0")}`;
}

/**
 * Changes the red byte of one item, and signs the line again.
 * @param {string} trace @param {number} item @returns {{ text: string, line: number }}
 */
export function tearItem(trace, item) {
  const lines = trace.split("\r\n");
  const index = lines.findIndex((line) => line.includes(` ${item.toString(16).toUpperCase().padStart(6, "0")}*`));
  lines[index] = sign(lines[index].replace(/ 00(\w{4})\*.*/, " E6$1"));
  return { text: lines.join("\r\n"), line: index + 1 };
}
