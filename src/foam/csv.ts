import { shorten } from '../expr/suggest.ts';
import type { CaseFiles } from './case-files.ts';
import { InputError } from './errors.ts';
import { LIMITS } from './limits.ts';
import { missingFile, readText } from './read-bytes.ts';

export interface CsvOptions {
  /** The columns to read, counted from 0. */
  readonly columns: readonly number[];
  /** How many lines the case says stand before the numbers. Further lines of text are skipped too. */
  readonly headerLines?: number;
  /** Tried first. Another is used if the file shows that it was saved with that one. */
  readonly separator?: string;
  /** Counts a run of separators as one. */
  readonly mergeSeparators?: boolean;
}

export interface CsvTable {
  /** The chosen columns of each row, in the order asked for. */
  readonly rows: number[][];
  /** The line of each row, for messages. */
  readonly lines: number[];
}

interface Line {
  readonly text: string;
  readonly line: number;
}

const NUMBER = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?$/;
/** A number whose point or comma could as well be a thousands separator. */
const GROUPED = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
/** A spreadsheet's error, such as `#N/A` or `#DIV/0!`, starts a faulty row and not a comment. */
const COMMENT = /^\s*(\/\/|#(?![\p{Lu}/0]+[!?]|N\/?[AVD]\b|#*[,;\t]\s*[-+.\d]))/u;
const CELL_CHARACTERS = 100;

/** Splits at the separator, except inside double quotes. */
function splitCells(text: string, separator: string, merge: boolean): string[] {
  const cells = [''];
  let isQuoted = false;
  for (const character of separator === ' ' ? text.trim().replace(/\s+/g, ' ') : text) {
    if (character === '"') isQuoted = !isQuoted;
    else if (character === separator && !isQuoted) cells.push('');
    else cells[cells.length - 1] += character;
  }
  const trimmed = cells.map((cell) => cell.trim().replaceAll('\u2212', '-'));
  return merge ? trimmed.filter(Boolean) : trimmed;
}

function isNumber(cell: string | undefined): boolean {
  return cell !== undefined && cell.length < CELL_CHARACTERS && NUMBER.test(cell);
}

/** Semicolons and tabs occur in no number, so where rows of numbers have them, they separate. */
function findSeparator(lines: readonly Line[], declared = ','): string {
  const numeric = lines.filter(({ text }) => /^[\s"]*[-+\u2212]?[.,]?\d/.test(text)).slice(-20);
  const occurs = (pattern: RegExp): boolean =>
    2 * numeric.filter(({ text }) => pattern.test(text)).length > numeric.length;
  if (!',;\t '.includes(declared) && numeric.some(({ text }) => text.includes(declared))) {
    return declared;
  }
  if (occurs(/;[\s"]*[-+\u2212.\d]/)) return ';';
  if (occurs(/[^\s,]\s*\t[\s"]*[-+\u2212.\d]/)) return '\t';
  const hasOnlySpaces = !occurs(/,/) || (declared === ' ' && occurs(/\d +[-+.\d]/));
  return hasOnlySpaces ? ' ' : ',';
}

class CsvReader {
  private readonly separator: string;

  constructor(
    private readonly file: string,
    private readonly lines: readonly Line[],
    private readonly options: CsvOptions,
  ) {
    this.separator = findSeparator(lines, options.separator);
  }

  read(): CsvTable {
    const body = this.lines.slice(this.firstRow());
    if (body.length === 0)
      throw new InputError({ file: this.file, text: 'The table has no rows of numbers.' });
    this.checkWidths(body);
    const cells = body.map((line) => this.chosenCells(line));
    this.checkDecimalMarks(body, cells);
    return {
      rows: cells.map((row) => row.map((cell) => Number(cell.replace(',', '.')))),
      lines: body.map(({ line }) => line),
    };
  }

  private error({ line }: Line, text: string): InputError {
    return new InputError({ file: this.file, line, text });
  }

  private cells({ text }: Line): string[] {
    return splitCells(text, this.separator, this.options.mergeSeparators ?? false);
  }

  /** Rows start after the header. A mistyped first row still has a number, and is not taken for one. */
  private firstRow(): number {
    const { columns, headerLines = 0 } = this.options;
    let first = 0;
    for (const [index, line] of this.lines.entries()) {
      const cells = this.cells(line);
      const numbers = columns.filter((column) => isNumber(cells[column])).length;
      const isProse = this.separator === ' ' && /^[\s"]*\p{L}{2}/u.test(line.text);
      if (line.line <= headerLines || numbers === 0) first = index + 1;
      else if (numbers === columns.length) break;
      else if (isProse) first = index + 1;
    }
    return first;
  }

  /** Decimal commas in a comma-separated file show as rows that are wider than others, or than the header. */
  private checkWidths(body: readonly Line[]): void {
    const widthOf = (line: Line): number => this.cells(line).findLastIndex(Boolean) + 1;
    const header = this.lines[this.lines.length - body.length - 1] as Line | undefined;
    const isHeader = header !== undefined && widthOf(header) > Math.max(1, ...this.options.columns);
    const reference = isHeader && this.separator === ',' ? header : body[0];
    const width = widthOf(reference);
    const odd = body.find((line) => {
      const extra = this.cells(line).slice(width);
      return extra.some(isNumber) || (reference !== header && widthOf(line) < width);
    });
    if (odd === undefined) return;
    const hint =
      this.separator === ','
        ? ' If its commas are decimal marks, write points, or separate columns with ";".'
        : '';
    throw this.error(
      odd,
      `This row has ${widthOf(odd)} columns, but line ${reference.line} has ${width}.${hint}`,
    );
  }

  private chosenCells(line: Line): string[] {
    const cells = this.cells(line);
    return this.options.columns.map((column) => {
      const cell = cells[column] ?? '';
      if (isNumber(cell) && Number.isFinite(Number(cell.replace(',', '.')))) return cell;
      const found = cell === '' ? 'nothing' : `"${shorten(cell)}"`;
      const hint = /\d[.,'\s]\d{3}[.,]/.test(cell) ? ' Leave out thousands separators.' : '';
      throw this.error(
        line,
        `Expected a number in column ${column} (counted from 0), but found ${found}.${hint}`,
      );
    });
  }

  /** A comma is a decimal mark only if no number has a point, and some comma cannot be a grouping. */
  private checkDecimalMarks(body: readonly Line[], rows: readonly string[][]): void {
    const row = rows.findIndex((cells) => cells.some((cell) => cell.includes(',')));
    const all = rows.flat();
    const withComma = all.filter((cell) => cell.includes(','));
    const withPoint = all.find((cell) => cell.includes('.'));
    if (row < 0) return;
    if (withPoint !== undefined) {
      const text = `The table has both "${withComma[0]}" and "${withPoint}". Use one decimal mark, and no thousands separators.`;
      throw this.error(body[row], text);
    }
    if (withComma.every((cell) => GROUPED.test(cell))) {
      const [cell] = withComma;
      const meanings = `${cell.replace(',', '.')} or ${cell.replace(',', '')}`;
      throw this.error(body[row], `"${cell}" could mean ${meanings}. Write it as one of those.`);
    }
  }
}

/** Reads columns of numbers from CSV text as spreadsheets save it, or refuses what is ambiguous. */
export function parseCsvTable(text: string, file: string, options: CsvOptions): CsvTable {
  const lines = text
    .split(/\r\n?|\n/)
    .map((content, index) => ({ text: content, line: index + 1 }))
    .filter((line) => /[^\s,;"]/.test(line.text) && !COMMENT.test(line.text));
  return new CsvReader(file, lines, options).read();
}

export async function readCsvTable(
  files: CaseFiles,
  path: string,
  options: CsvOptions,
): Promise<CsvTable> {
  const text = await readText(files, path, LIMITS.tableBytes);
  if (text === undefined) throw await missingFile(files, path);
  return parseCsvTable(text, path, options);
}
