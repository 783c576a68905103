/**
 * What `<time>/uniform` holds, so that a run continues as if it had never stopped.
 *
 * `time` is OpenFOAM's dictionary, with the exact time, the step count and the last step.
 *
 * `millraceState` is the solver's memory. Version 1 is the line `millrace state 1`, one line of
 * JSON (`Header`), and then each array in the header's order as little-endian f64.
 */
import type { CaseFiles, OutputFile } from '../foam/case-files.ts';
import { InputError } from '../foam/errors.ts';
import { readBytes } from '../foam/read-bytes.ts';
import { readOptionalDictionary } from '../foam/read-dictionary.ts';
import { dictionaryFile } from '../foam/write-dictionary.ts';
import type { FlowState } from '../physics/flow/problem.ts';
import { between, readPositive } from './entries.ts';
import type { CaseReport } from './report.ts';
import type { TimeFolder } from './start.ts';

/** Where a run stood when it wrote a folder. */
export interface StoredTime {
  readonly time: number;
  readonly index: number;
  readonly deltaT?: number;
}

interface Header {
  readonly time: number;
  readonly cells: number;
  /** The sum of the velocity's absolute components, which tells whether U was edited since. */
  readonly fingerprint: number;
  readonly arrays: readonly (readonly [name: string, length: number])[];
}

const signature = 'millrace state';
const version = 1;
const newline = 10;
/** Far above what rounding U to a few digits does to a sum over all cells. */
const fingerprintTolerance = 1e-3;

function fingerprint(velocity: Float64Array): number {
  return velocity.reduce((sum, component) => sum + Math.abs(component), 0);
}

export function restartFiles(
  folder: string,
  state: FlowState,
  step: { readonly index: number; readonly deltaT: number },
): OutputFile[] {
  const deltaT = String(step.deltaT);
  const time = dictionaryFile(`${folder}/uniform/time`, {
    value: String(state.time),
    name: `"${folder}"`,
    index: String(step.index),
    deltaT,
    deltaT0: deltaT,
  });
  if (Object.keys(state.memory).length === 0) return [time];
  return [time, { path: `${folder}/uniform/millraceState`, content: encode(state) }];
}

function encode({ time, velocity, pressure, memory }: FlowState): Uint8Array[] {
  const header: Header = {
    time,
    cells: pressure.length,
    fingerprint: fingerprint(velocity),
    arrays: Object.entries(memory).map(([name, values]) => [name, values.length]),
  };
  const text = `${signature} ${version}\n${JSON.stringify(header)}\n`;
  // Every platform with WebGPU is little-endian, so the arrays' own bytes are the format.
  const arrays = Object.values(memory).map(
    (values) => new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
  );
  return [new TextEncoder().encode(text), ...arrays];
}

export async function readStoredTime(
  files: CaseFiles,
  start: TimeFolder,
  report: CaseReport,
): Promise<StoredTime> {
  const stored = await readOptionalDictionary(files, `${start.name}/uniform/time`);
  const fresh = { time: start.time, index: 0 };
  if (stored === undefined) return fresh;
  const time = stored.number('value', start.time);
  if (Number(stored.word('name', String(time))) !== start.time) {
    report.note('ignored', stored, `This is from time ${time}, so the folder has been renamed.`);
    return fresh;
  }
  const [index, deltaT] = [stored.find('index'), stored.find('deltaT')];
  return {
    time,
    index: index === undefined ? 0 : between(index, index.integer(), 0, Infinity),
    deltaT: deltaT && readPositive(deltaT),
  };
}

/** Empty where none was stored, or where it no longer belongs to the fields beside it. */
export async function readMemory(
  files: CaseFiles,
  folder: string,
  state: Omit<FlowState, 'memory'>,
  report: CaseReport,
): Promise<FlowState['memory']> {
  const file = `${folder}/uniform/millraceState`;
  const bytes = await readBytes(files, file);
  if (bytes === undefined) return {};
  const { header, memory } = decode(bytes, file);
  const change = Math.abs(fingerprint(state.velocity) - header.fingerprint);
  const belongs =
    header.time === state.time &&
    header.cells === state.pressure.length &&
    change <= fingerprintTolerance * header.fingerprint;
  if (belongs) return memory;
  const text = 'The fields have changed since this was written, so the run starts from them alone.';
  report.note('ignored', { file }, text);
  return {};
}

function decode(bytes: Uint8Array, file: string): { header: Header; memory: FlowState['memory'] } {
  const refuse = (cause: string): InputError =>
    new InputError({ file, text: `${cause} Delete it to go on from the fields alone.` });
  const firstEnd = bytes.indexOf(newline);
  const secondEnd = bytes.indexOf(newline, firstEnd + 1);
  const [first, second] = new TextDecoder().decode(bytes.subarray(0, secondEnd + 1)).split('\n');
  if (secondEnd < 0 || !first.startsWith(signature)) throw refuse('The file is damaged.');
  if (first !== `${signature} ${version}`) throw refuse('The file is from a newer Millrace.');

  const header = parseHeader(second);
  const total = header?.arrays.reduce((sum, [, length]) => sum + length, 0) ?? NaN;
  if (header === undefined || bytes.length !== secondEnd + 1 + 8 * total) {
    throw refuse('The file is damaged or cut short.');
  }
  // A copy, since the numbers need not start on a multiple of 8 bytes.
  const numbers = new Float64Array(new Uint8Array(bytes.subarray(secondEnd + 1)).buffer);
  if (!numbers.every(Number.isFinite)) throw refuse('The file holds a number that is not finite.');
  let end = 0;
  const arrays = header.arrays.map(([name, length]) => [name, numbers.slice(end, (end += length))]);
  return { header, memory: Object.fromEntries(arrays) };
}

function parseHeader(text: string): Header | undefined {
  try {
    const header: Header = JSON.parse(text);
    const isSound =
      [header.time, header.cells, header.fingerprint].every(Number.isFinite) &&
      header.arrays.every(([, length]) => Number.isSafeInteger(length) && length >= 0);
    return isSound ? header : undefined;
  } catch {
    return undefined;
  }
}
