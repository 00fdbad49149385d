// Gets at the files of a whole folder. Each is named by its path, which starts with the folder's own name.

/** @typedef {(files: File[]) => void} Opener */

/** A build or a version history can hold more files than any project's sources do. PlatformIO keeps libraries in `.pio`. */
const SKIPPED = /^(\.(?!pio$).*|node_modules|build|debug|release)$/i;

/** @param {FileSystemEntry} entry @returns {Promise<File[]>} */
async function filesIn(entry) {
  if (entry.isFile) {
    /** @type {File} */
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {File[]} */
  const files = [];
  // A reader gives its entries a batch at a time.
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    for (const inner of batch.filter(({ name }) => !SKIPPED.test(name))) files.push(...(await filesIn(inner)));
  }
}

/** A drop of plain files is left to the page. @param {Opener} open @returns {() => void} Stops watching. */
export function watchForFolders(open) {
  const onDrop = async (/** @type {DragEvent} */ event) => {
    const entries = [...(event.dataTransfer?.items ?? [])].flatMap((item) => item.webkitGetAsEntry() ?? []);
    if (!entries.some((entry) => entry.isDirectory)) return;
    event.preventDefault();
    event.stopPropagation();
    open((await Promise.all(entries.map(filesIn))).flat());
  };
  document.addEventListener("drop", onDrop, { capture: true });
  return () => document.removeEventListener("drop", onDrop, { capture: true });
}

/** @returns {Promise<File[]>} Empty if the user cancels. */
export function pickFolder() {
  const input = Object.assign(document.createElement("input"), { type: "file", webkitdirectory: true });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])].map((file) => new File([file], file.webkitRelativePath)));
    input.click();
  });
}
