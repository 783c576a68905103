import type { OutputFile } from '../../foam/case-files.ts';

const encoder = new TextEncoder();

export function textFile(path: string, lines: readonly string[]): OutputFile {
  return { path, content: [encoder.encode(lines.map((line) => `${line}\n`).join(''))] };
}

/** C's `%e`, which OpenFOAM's `.dat` tables use. */
export function scientific(value: number, decimals: number): string {
  return value.toExponential(decimals).replace(/e([+-])(\d)$/, 'e$10$2');
}

/** OpenFOAM's notation: a scalar by itself, a vector in brackets. */
export function bracketed(values: ArrayLike<number>, format: (value: number) => string): string {
  const text = Array.from(values, format).join(' ');
  return values.length === 1 ? text : `(${text})`;
}

/** A name from the case as one step of a path. Different names stay different. */
export function pathSegment(name: string): string {
  // Windows drops a final dot or space, which would turn ".. " into "..".
  return name.replace(/[\p{Cc}%/\\:*?"<>|]|[. ]$/gu, percentEncoded) || '%';
}

function percentEncoded(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

/** A name from the case, made unable to start a new row or column of a table. */
export function oneLine(name: string): string {
  return name.replace(/\p{Cc}/gu, ' ');
}

export function xmlAttribute(text: string): string {
  return oneLine(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** One row of a CSV file. Text that a spreadsheet would run as a formula gets an apostrophe. */
export function csvLine(cells: readonly (string | number)[]): string {
  return cells.map((cell) => (typeof cell === 'number' ? String(cell) : csvText(cell))).join(',');
}

function csvText(text: string): string {
  const inert = oneLine(text).replace(/^\s*[=+\-@]/, "'$&");
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
