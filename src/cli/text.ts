import { formatRefusal } from '../foam/errors.ts';
import type { Adapter, Note, Report } from '../run/types.ts';

export type Output = Pick<NodeJS.WriteStream, 'isTTY' | 'columns'> & {
  write(text: string): unknown;
};

/** Names from a case stay text: their control characters never reach the terminal. */
export function print(lines: readonly string[], output: Output = process.stdout): void {
  const text = lines.map((line) => `${line}\n`).join('');
  output.write(text.replace(/[^\P{Cc}\n\t]/gu, '?'));
}

export function table(rows: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, value]) => `  ${label.padEnd(width)}  ${value}`);
}

export function formatNote(note: Note): string {
  const { kind, file, entry, text } = note;
  return `${kind}: ${file ? formatRefusal({ ...note, file, entry: entry || undefined }) : text}`;
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length - 1);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

export function formatAdapter({ description, software }: Adapter): string {
  return `${description}, a ${software ? 'software' : 'hardware'} adapter`;
}

export function formatCase({ application, transient, cells, startTime, endTime }: Report): string {
  const span = transient
    ? `transient from ${Number(startTime.toPrecision(10))} to ${endTime} s`
    : `steady, up to iteration ${endTime}`;
  return `${application}, ${formatCount(cells)} cells, ${span}`;
}
