import { formatGeneral } from '../../foam/format-number.ts';
import type { Field, Series } from '../types.ts';
import { bracketed, oneLine, pathSegment, scientific, textFile } from './text.ts';
import type { OutputResults, OutputSetup, OutputStep } from './types.ts';

/** A number, a vector, or text as it stands. */
export type Cell = number | readonly number[] | string;

interface History extends Series {
  readonly times: number[];
  readonly rows: (readonly number[])[];
}

/** Files one function object's results under postProcessing/, in OpenFOAM's layouts. */
export class Recorder {
  private results: OutputResults = { files: [], appends: [], fields: [] };
  private readonly lastTimes = new Map<string, number>();
  private readonly histories = new Map<string, History>();

  constructor(
    private readonly name: string,
    private readonly setup: OutputSetup,
  ) {}

  /** The width of a column of a `.dat` table. */
  private get width(): number {
    return this.setup.precision + 8;
  }

  general(values: readonly number[]): string {
    return bracketed(values, (value) => formatGeneral(value, this.setup.precision));
  }

  comment(label: string, value?: Cell): string {
    const start = `# ${label}`.padEnd(this.width);
    return value === undefined ? start : `${start}: ${this.text(value)}`;
  }

  titles(columns: readonly string[]): string {
    return ['# Time', ...columns].map((title) => oneLine(title).padEnd(this.width)).join('\t');
  }

  row(step: OutputStep, cells: readonly Cell[]): string {
    return [step.name.padEnd(this.width), ...cells.map((cell) => this.text(cell))].join('\t');
  }

  /** Adds rows to a table that runs through time. The first rows of a run start it afresh. */
  append(file: string, step: OutputStep, header: readonly string[], rows: readonly string[]): void {
    const lastTime = this.lastTimes.get(file);
    if (lastTime !== undefined && step.time <= lastTime) return;
    this.lastTimes.set(file, step.time);
    const path = this.path(this.setup.start.name, file);
    if (lastTime === undefined) this.results.files.push(textFile(path, [...header, ...rows]));
    else this.results.appends.push(textFile(path, rows));
  }

  /** A file of this step alone. */
  write(file: string, step: OutputStep, lines: readonly string[]): void {
    this.results.files.push(textFile(this.path(step.name, file), lines));
  }

  addField(field: Field): void {
    this.results.fields.push(field);
  }

  /** Keeps numbers for plots. `part` tells several series of one function object apart. */
  plot(step: OutputStep, columns: readonly string[], row: readonly number[], part?: string): void {
    const name = part === undefined ? this.name : `${this.name}/${part}`;
    const history = this.histories.get(name) ?? { name, columns, times: [], rows: [] };
    this.histories.set(name, history);
    if (step.time <= (history.times.at(-1) ?? -Infinity)) return;
    history.times.push(step.time);
    history.rows.push(row);
  }

  series(): Series[] {
    return [...this.histories.values()].map((history) => ({
      ...history,
      times: [...history.times],
      rows: [...history.rows],
    }));
  }

  /** Hands over what has gathered since the last call. */
  take(): OutputResults {
    const { results } = this;
    this.results = { files: [], appends: [], fields: [] };
    return results;
  }

  private text(cell: Cell): string {
    if (typeof cell === 'string') return oneLine(cell);
    const values = typeof cell === 'number' ? [cell] : cell;
    return bracketed(values, (value) => scientific(value, this.setup.precision));
  }

  private path(time: string, file: string): string {
    return ['postProcessing', ...[this.name, time, file].map(pathSegment)].join('/');
  }
}

/** The titles of a value's components: `p`, or `U_x`, `U_y`, `U_z`, or a symmetric tensor's six. */
export function componentTitles(name: string, components: number): string[] {
  if (components === 1) return [name];
  const parts = components === 6 ? ['xx', 'xy', 'xz', 'yy', 'yz', 'zz'] : ['x', 'y', 'z'];
  return parts.map((part) => `${name}_${part}`);
}
