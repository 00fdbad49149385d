// Minifies the styles and the script inside a page. Trunk's own minifier would also rewrite the markup.
import { readFileSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";

/** @param {string} _ @param {string} opening @param {string} tag @param {string} code @returns {string} */
const minified = (_, opening, tag, code) => opening + transformSync(code, { minify: true, charset: "utf8", loader: tag === "style" ? "css" : "js" }).code;

const page = process.argv[2];
writeFileSync(page, readFileSync(page, "utf8").replace(/(<(style|script)[^>]*>)([^]*?)(?=<\/\2>)/g, minified));
