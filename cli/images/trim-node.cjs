// trim-node.cjs FILE: takes from a copy of Node.js what a frontend never reads, which is a third of its compressed size.
const { readFileSync, writeFileSync } = require('node:fs');

const [, , path] = process.argv;
const program = readFileSync(path);

/** Ends it after its last segment. Symbols and debug information come after that, and only a debugger reads them. */
function withoutSymbols() {
  if (program.toString('latin1', 0, 6) !== '\x7fELF\x02\x01') return program;
  const long = (at) => Number(program.readBigUInt64LE(at));
  const segments = Array.from({ length: program.readUInt16LE(56) }, (_, index) => long(32) + index * 56);
  // The header's fields for the table of sections.
  program.fill(0, 40, 48).fill(0, 58, 64);
  return program.subarray(0, Math.max(...segments.map((at) => long(at + 8) + long(at + 32))));
}

/** ICU's data is a table of names and places. What other languages and old encodings need becomes zeros, which ICU takes for missing. */
function blankLocales() {
  const mark = program.indexOf('CmnD\x01\0\0\0', 0, 'latin1');
  if (mark < 12 || program.readUInt16BE(mark - 10) !== 0xda27) return;
  const table = mark - 12 + program.readUInt16LE(mark - 12);
  const field = (index, offset) => table + program.readUInt32LE(table + 4 + index * 8 + offset);
  for (let index = 0; index < program.readUInt32LE(table) - 1; index++) {
    const name = program.toString('latin1', field(index, 0), program.indexOf(0, field(index, 0)));
    const isOfLocale = /\/(?!(root|en|en_US|en_US_POSIX)\.res)[a-z]{2,3}(_[A-Z0-9_]\w*)?\.res$/.test(name);
    if (isOfLocale || /\.(cnv|dict)$|\/translit\//.test(name)) program.fill(0, field(index, 4), field(index + 1, 4));
  }
}

blankLocales();
writeFileSync(path, withoutSymbols());
