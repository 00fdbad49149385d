// scripts/finish-site.sh defines these when it bundles.

/** Where the compiler's files are, from the site's root. The name holds its version. */
declare const COMPILER_FOLDER: string;
/** Their size together, compressed. */
declare const COMPILER_BYTES: number;
/** The names of the files in that folder, with spaces between them. */
declare const COMPILER_PARTS: string;
