import { readCsvTable } from '../foam/csv.ts';
import type { Entry } from '../foam/dictionary.ts';
import { InputError } from '../foam/errors.ts';
import type { Location } from '../foam/errors.ts';
import { fileExists, readText, resolveCasePath } from '../foam/read-bytes.ts';
import { parseDictionary } from '../foam/read-dictionary.ts';
import type { TokenReader } from '../foam/token-reader.ts';
import { between, findAny, getAny } from './entries.ts';
import type { FunctionSource, TimeFunction } from './timed.ts';

interface TableRow {
  readonly time: number;
  readonly value: readonly number[];
  readonly place: Location;
}

export async function readTable(source: FunctionSource): Promise<TimeFunction> {
  const { settings, entry, context } = source;
  const rows = await readRows(source);
  if (rows.length === 0) throw entry.error('The table has no rows.');
  const disordered = rows.find((row, index) => index > 0 && row.time <= rows[index - 1].time);
  if (disordered !== undefined) {
    const text = `The times of a table must rise, but ${disordered.time} does not.`;
    throw new InputError({ ...disordered.place, entry: entry.path, text });
  }

  const outside = settings.choice('outOfBounds', ['clamp', 'warn', 'error', 'repeat'], 'clamp');
  const inSteps = settings.choice('interpolationScheme', ['linear', 'step'], 'linear') === 'step';
  const [first, last] = [rows[0].time, rows[rows.length - 1].time];
  if (context.span.start < first || context.span.end > last) {
    const text = `The table covers the times ${first} to ${last}, which is not the whole run.`;
    if (outside === 'error') throw settings.error(text, 'outOfBounds');
    if (outside === 'warn') context.report.note('defaulted', entry, `${text} Its ends are held.`);
  }
  const repeats = outside === 'repeat' && last > first;
  const wrap = (time: number): number =>
    time - (last - first) * Math.floor((time - first) / (last - first));
  return {
    varies: rows.some(({ value }) => value.some((number, axis) => number !== rows[0].value[axis])),
    at: (time) => {
      const isOutside = time < first || time > last;
      return interpolate(rows, repeats && isOutside ? wrap(time) : time, inSteps);
    },
  };
}

function interpolate(rows: readonly TableRow[], time: number, inSteps: boolean): readonly number[] {
  let [low, high] = [0, rows.length - 1];
  if (time <= rows[low].time) return rows[low].value;
  if (time >= rows[high].time) return rows[high].value;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (rows[middle].time <= time) low = middle;
    else high = middle;
  }
  const [before, after] = [rows[low], rows[high]];
  const share = inSteps ? 0 : (time - before.time) / (after.time - before.time);
  return before.value.map((value, axis) => value + share * (after.value[axis] - value));
}

async function readRows(source: FunctionSource): Promise<TableRow[]> {
  const { name, inline, settings, context } = source;
  if (inline !== undefined) return readPairs(inline, source);
  if (name === 'table' && (settings.has('values') || !findAny(settings, 'file', 'fileName'))) {
    return readPairs(settings.get('values').reader(), source);
  }
  const fileEntry = getAny(settings, 'file', 'fileName');
  const path = resolveCasePath(fileEntry.word(), '');
  if (!(await fileExists(context.files, path))) {
    throw fileEntry.error(`There is no file "${path}" in the case.`);
  }
  const isCsv = name.startsWith('csv') || settings.choice('format', formats, 'foam') === 'csv';
  if (isCsv) return readCsvRows(path, source);
  // The file is a bare list. A keyword before it, on the same line, makes it an entry.
  const text = await readText(context.files, path);
  const list = text?.replace(/FoamFile\s*\{[^}]*\}/, (header) => header.replace(/[^\n]/g, ''));
  const table = parseDictionary(`table ${list?.replace(/\)\s*;/, ')')}\n;`, path);
  return readPairs(table.get('table').reader(), source);
}

const formats = ['foam', 'openFoam', 'csv'] as const;

function readPairs(reader: TokenReader, { type }: FunctionSource): TableRow[] {
  const rows = reader.listOf((items) => {
    const pair = items.list();
    const time = pair.number();
    const value = type === 'scalar' ? [pair.number()] : pair.vector();
    pair.end();
    return { time, value, place: pair.place };
  });
  reader.end();
  return rows;
}

async function readCsvRows(path: string, source: FunctionSource): Promise<TableRow[]> {
  const { settings, type, context } = source;
  const index = (entry: Entry, value = entry.integer()): number =>
    between(entry, value, 0, Infinity);
  const components = settings.get('componentColumns');
  const valueColumns = components.listOf((items) => index(components, items.integer()));
  const width = type === 'scalar' ? 1 : 3;
  if (valueColumns.length !== width) {
    throw components.error(`A ${type} needs ${width} of these, not ${valueColumns.length}.`);
  }
  const headerLines = settings.find('nHeaderLine');
  const { rows, lines } = await readCsvTable(context.files, path, {
    columns: [index(settings.get('refColumn')), ...valueColumns],
    headerLines: headerLines && index(headerLines),
    separator: settings.find('separator')?.word(),
    mergeSeparators: settings.boolean('mergeSeparators', false),
  });
  return rows.map(([time, ...value], row) => ({
    time,
    value,
    place: { file: path, line: lines[row] },
  }));
}
