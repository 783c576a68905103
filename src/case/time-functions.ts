import { COMPONENTS } from '../foam/field.ts';
import type { Entry } from '../foam/dictionary.ts';
import type { TokenReader } from '../foam/token-reader.ts';
import { checkOtherEntries, chooseRow, entriesOf, findAny, readPositive } from './entries.ts';
import type { RowWithEntries } from './entries.ts';
import { readTable } from './time-tables.ts';
import type { FunctionContext, FunctionSource, ValueKind, Timed, TimeFunction } from './timed.ts';
import { units } from './units.ts';

interface FunctionRow extends RowWithEntries {
  readonly takesInline?: boolean;
  read(source: FunctionSource): TimeFunction | Promise<TimeFunction>;
}

export const pureNumber: ValueKind = { type: 'scalar', dimensions: units.none };

export function constantInTime<Value>(value: Value): Timed<Value> {
  return { varies: false, at: () => value };
}

export function readItem(reader: TokenReader, { type }: ValueKind): readonly number[] {
  return type === 'scalar' ? [reader.number()] : reader.tuple(COMPONENTS[type]);
}

function filled({ type }: ValueKind, value: number): number[] {
  return Array<number>(COMPONENTS[type]).fill(value);
}

function readConstant(reader: TokenReader, quantity: ValueKind): TimeFunction {
  const factorBefore = reader.unitFactor(quantity.dimensions);
  const value = readItem(reader, quantity);
  const factor = factorBefore * reader.unitFactor(quantity.dimensions);
  reader.end();
  return constantInTime(value.map((component) => component * factor));
}

/** A part of a function, which may be a function itself. */
function part(
  { settings, context, depth }: FunctionSource,
  keyword: string,
  quantity: ValueKind,
  fallback?: number,
): Promise<TimeFunction> | TimeFunction {
  if (fallback !== undefined && !settings.has(keyword))
    return constantInTime(filled(quantity, fallback));
  return parseFunction(settings.get(keyword), quantity, context, depth + 1);
}

/** A sum of `(coefficient exponent)` pairs or, at openfoam.org, of rising powers. */
function readPolynomial(source: FunctionSource): TimeFunction {
  const reader = source.inline ?? source.settings.get('coeffs').reader();
  let power = 0;
  const terms = reader.listOf((items) => {
    const token = items.peek();
    if (token?.kind !== 'list' || token.items.length !== 2) {
      return { coefficient: readItem(items, source), exponent: filled(source, power++) };
    }
    const pair = items.list();
    return { coefficient: readItem(pair, source), exponent: readItem(pair, source) };
  });
  reader.end();
  if (terms.length === 0) throw reader.error('A polynomial needs at least one term.');
  const component = (time: number, axis: number): number =>
    terms.reduce((sum, term) => sum + term.coefficient[axis] * time ** term.exponent[axis], 0);
  return { varies: true, at: (time) => filled(source, 0).map((_, axis) => component(time, axis)) };
}

/** At openfoam.com a scalar amplitude multiplies `scale`; at openfoam.org there is no `scale`. */
async function readWave(
  source: FunctionSource,
  shape: (cycles: number) => number,
): Promise<TimeFunction> {
  const { settings } = source;
  const hasScale = settings.has('scale');
  const amplitude = await part(source, hasScale ? 'scale' : 'amplitude', source);
  const factor = hasScale ? await part(source, 'amplitude', pureNumber, 1) : constantInTime([1]);
  const level = await part(source, 'level', source, 0);
  const start = findAny(settings, 't0', 'start')?.dimensioned(units.time) ?? 0;
  const frequency = settings.has('period')
    ? constantInTime([1 / readPositive(settings.get('period'))])
    : await part(source, 'frequency', { type: 'scalar', dimensions: units.rate });
  return {
    varies: true,
    at: (time) => {
      const wave = factor.at(time)[0] * shape(frequency.at(time)[0] * (time - start));
      const mean = level.at(time);
      return amplitude.at(time).map((component, axis) => wave * component + mean[axis]);
    },
  };
}

function readSquare(source: FunctionSource): Promise<TimeFunction> {
  const [mark, space] = [['markSpace', 'mark'], ['space']].map((keywords) => {
    const entry = findAny(source.settings, ...keywords);
    return entry === undefined ? 1 : readPositive(entry);
  });
  return readWave(source, (cycles) => (cycles % 1 < mark / (mark + space) ? 1 : -1));
}

async function readScaled(source: FunctionSource): Promise<TimeFunction> {
  const scale = await part(source, 'scale', pureNumber);
  const value = await part(source, 'value', source);
  const stretch = await part(source, 'xScale', pureNumber, 1);
  return {
    varies: scale.varies || value.varies,
    at: (time) => {
      const stretched = time * stretch.at(time)[0];
      return value.at(stretched).map((component) => component * scale.at(stretched)[0]);
    },
  };
}

function ramp(name: string, summary: string, shape: (progress: number) => number): FunctionRow {
  return {
    names: [name],
    summary,
    required: ['duration'],
    optional: ['start'],
    read: ({ settings, type, entry }) => {
      if (type === 'vector') throw entry.error('A ramp is a scalar. For a vector, use "scale".');
      const start = settings.dimensioned('start', units.time, 0);
      const duration = readPositive(settings.get('duration'));
      const progress = (time: number): number => (time - start) / duration;
      return { varies: true, at: (time) => [shape(Math.min(1, Math.max(0, progress(time))))] };
    },
  };
}

const wave = {
  required: ['frequency', 'amplitude'],
  optional: ['scale', 'level', 't0', 'start', 'period'],
};
const table = {
  optional: ['outOfBounds', 'interpolationScheme'],
  unsupported: ['units', 'columns', 'readerType'],
  read: readTable,
};
const csvEntries = ['nHeaderLine', 'refColumn', 'componentColumns', 'separator', 'mergeSeparators'];

export const timeFunctions: readonly FunctionRow[] = [
  {
    names: ['constant', 'uniform'],
    summary: 'One value. The name may be left out',
    required: ['value'],
    takesInline: true,
    read: (source) => readConstant(source.inline ?? source.settings.get('value').reader(), source),
  },
  {
    names: ['zero', 'one'],
    summary: 'That number',
    read: (source) => constantInTime(filled(source, source.name === 'one' ? 1 : 0)),
  },
  {
    ...table,
    names: ['table', 'tableFile'],
    summary: '`(time value)` pairs, in place or in a file, joined by lines or by steps',
    optional: ['values', 'file', 'fileName', 'format', ...table.optional],
    takesInline: true,
  },
  {
    ...table,
    names: ['csvFile', 'csv'],
    summary: 'The same, from the columns of a CSV file, counted from 0',
    optional: ['file', 'fileName', ...csvEntries, ...table.optional],
  },
  {
    names: ['polynomial'],
    summary: '`(coefficient exponent)` pairs, or the coefficients of rising powers',
    required: ['coeffs'],
    takesInline: true,
    read: readPolynomial,
  },
  {
    ...wave,
    names: ['sine'],
    summary: 'level + amplitude · scale · sin(2π · frequency · (t − t0))',
    read: (source) => readWave(source, (cycles) => Math.sin(2 * Math.PI * cycles)),
  },
  {
    ...wave,
    names: ['cosine'],
    summary: 'The same with a cosine',
    read: (source) => readWave(source, (cycles) => Math.cos(2 * Math.PI * cycles)),
  },
  {
    ...wave,
    names: ['square'],
    summary: 'The same with a square wave, high for `markSpace` times as long as it is low',
    optional: [...wave.optional, 'markSpace', 'mark', 'space'],
    read: readSquare,
  },
  {
    names: ['scale'],
    summary: 'A scalar function times another function',
    required: ['scale', 'value'],
    optional: ['xScale'],
    read: readScaled,
  },
  ramp('linearRamp', 'Rises from 0 to 1 as r = (t − start) / duration', (r) => r),
  ramp('quadraticRamp', 'As r²', (r) => r * r),
  ramp('halfCosineRamp', 'As (1 − cos πr) / 2', (r) => (1 - Math.cos(Math.PI * r)) / 2),
  ramp('quarterSineRamp', 'As sin(πr / 2)', (r) => Math.sin((Math.PI * r) / 2)),
  ramp('quarterCosineRamp', 'As 1 − cos(πr / 2)', (r) => 1 - Math.cos((Math.PI * r) / 2)),
];

export const codedAdvice =
  'A case never runs C++. Write the formula as an expression instead, for example ' +
  '"type exprFixedValue; valueExpr "vector(4*pos().y()*(1 - pos().y())*sin(time()), 0, 0)";".';

/** Undefined for a bare value. */
export function splitFunction(
  entry: Entry,
  context: FunctionContext,
): Pick<FunctionSource, 'name' | 'inline' | 'settings'> | undefined {
  if (entry.isDictionary) {
    const own = entry.dictionary();
    const name = own.get('type').word();
    const coefficients = findAny(own, `${name}Coeffs`, `${entry.keyword}Coeffs`);
    return { name, settings: coefficients?.dictionary() ?? own };
  }
  const reader = entry.reader();
  if (reader.peek()?.kind !== 'word') return undefined;
  const name = reader.word();
  context.siblingsRead?.add(`${entry.keyword}Coeffs`);
  const settings = entry.parent.optionalDictionary(`${entry.keyword}Coeffs`) ?? entry.parent;
  return { name, settings, inline: reader.done ? undefined : reader };
}

/** Real cases nest two or three. Functions set up side by side can also name one another for ever. */
const deepestNesting = 8;

async function parseFunction(
  entry: Entry,
  { type, dimensions }: ValueKind,
  outer: FunctionContext,
  depth: number,
): Promise<TimeFunction> {
  const parts = splitFunction(entry, outer);
  if (parts === undefined) return readConstant(entry.reader(), { type, dimensions });
  if (parts.name === 'coded') throw entry.error(codedAdvice);
  const row = chooseRow(timeFunctions, parts.name, 'function of time', entry);
  if (!row.takesInline) parts.inline?.end();

  const hasOwnSettings = parts.settings !== entry.parent;
  const context = hasOwnSettings ? { ...outer, siblingsRead: new Set(['type']) } : outer;
  const keywords = parts.inline
    ? []
    : [...entriesOf(row), ...(row.read === readTable ? csvEntries : [])];
  // A patch's own `value` is overwritten in every time folder, so it cannot serve a function.
  const takesPatchValue = depth === 0 && !hasOwnSettings && keywords.includes('value');
  if (takesPatchValue || depth > deepestNesting) {
    throw entry.error(
      `Write this function as a dictionary of its own, with "type ${parts.name};" inside, ` +
        `and nest no more than ${deepestNesting}.`,
    );
  }
  for (const keyword of keywords) context.siblingsRead?.add(keyword);
  const read = await row.read({ ...parts, type, dimensions, entry, context, depth });
  if (hasOwnSettings)
    checkOtherEntries(parts.settings, row, context.siblingsRead ?? [], outer.report);
  return read;
}

/**
 * Refuses a value that is not finite. In a steady run, where time only counts iterations, a ramp is
 * an aid to starting, and the answer belongs to the last value.
 */
export function checkedForRun<Value extends ArrayLike<number>>(
  timed: Timed<Value>,
  entry: Entry,
  { span, report }: FunctionContext,
): Timed<Value> {
  const at = (time: number): Value => {
    const value = timed.at(time);
    for (let index = 0; index < value.length; index++) {
      if (!Number.isFinite(value[index])) throw entry.error(`This is not finite at time ${time}.`);
    }
    return value;
  };
  if (timed.varies && !span.steady) return { varies: true, at };
  if (timed.varies) {
    report.note('replaced', entry, `A steady run takes the value at endTime, ${span.end}.`);
  }
  return constantInTime(at(span.end));
}

export async function readTimeFunction(
  entry: Entry,
  quantity: ValueKind,
  context: FunctionContext,
): Promise<TimeFunction> {
  return checkedForRun(await parseFunction(entry, quantity, context, 0), entry, context);
}
