// Writes a .zip, as a user's download would be.
import { gzipSync } from "node:zlib";

const [LOCAL_HEADER, DIRECTORY_ENTRY, DIRECTORY_END] = [0x04034b50, 0x02014b50, 0x06054b50];
const [VERSION, DEFLATED, NEW_YEAR_1980] = [20, 8, 0x21];
const [GZIP_HEADER_BYTES, GZIP_TRAILER_BYTES] = [10, 8];

const shorts = (...values) => Buffer.from(Uint16Array.from(values).buffer);
const longs = (...values) => Buffer.from(Uint32Array.from(values).buffer);

/** @param {Record<string, string>} files Each text, by its path. @returns {Buffer} */
export function zipped(files) {
  let [entries, directory] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [path, text] of Object.entries(files)) {
    // A gzip file holds the same stream, and ends with its checksum and its size.
    const gzip = gzipSync(text);
    const stream = gzip.subarray(GZIP_HEADER_BYTES, -GZIP_TRAILER_BYTES);
    const [checksum, size, name] = [gzip.subarray(-GZIP_TRAILER_BYTES, -4), gzip.subarray(-4), Buffer.from(path)];
    const details = [shorts(VERSION, 0, DEFLATED, 0, NEW_YEAR_1980), checksum, longs(stream.length), size, shorts(name.length, 0)];
    directory = Buffer.concat([directory, longs(DIRECTORY_ENTRY), shorts(VERSION), ...details, shorts(0, 0, 0), longs(0, entries.length), name]);
    entries = Buffer.concat([entries, longs(LOCAL_HEADER), ...details, name, stream]);
  }
  const count = Object.keys(files).length;
  return Buffer.concat([entries, directory, longs(DIRECTORY_END), shorts(0, 0, count, count), longs(directory.length, entries.length), shorts(0)]);
}
