import { csvLine } from '../../run/outputs/text.ts';

export function download(name: string, content: Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  // The browser reads the address some time after the click.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A missing value is an empty cell. */
export function csvFile(
  headings: readonly string[],
  columns: readonly ArrayLike<number | null | undefined>[],
): Blob {
  const rows = Array.from(columns[0], (_, row) => columns.map((column) => column[row] ?? ''));
  const lines = [headings, ...rows].map((cells) => `${csvLine(cells)}\n`);
  return new Blob(lines, { type: 'text/csv' });
}
