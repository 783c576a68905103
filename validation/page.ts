import type { Measurement, Row } from './row.ts';

export interface Outcome {
  readonly row: Row;
  readonly measurements: readonly Measurement[];
  readonly seconds: number;
  /** The adapter and the processor. */
  readonly machine: string;
}

const titles = {
  results: ['Row', 'Measure', 'Reference', 'Result', 'Target', 'Met', 'Iterations'],
  setups: ['Row', 'Set-up', 'Source of the reference'],
  machines: ['Row', 'Seconds', 'Measured on'],
};

/** The page with one row's results replaced. Those of other rows stay as they are. */
export function updatePage(page: string, rows: readonly Row[], outcome: Outcome): string {
  const { measurements, seconds, machine } = outcome;
  const results = measurements.map(({ measure, reference, result, target, met, iterations }) => [
    ...[measure, String(reference ?? ''), result, target],
    ...[met ? 'yes' : '**no**', iterations?.join(', ') ?? ''],
  ]);
  const keepOr =
    (own: string[][], fallback: string[][]) =>
    (row: Row, stored: string[]): string[] => {
      if (row === outcome.row) return own.map((cells) => line(row, cells));
      return stored.length > 0 ? stored : fallback.map((cells) => line(row, cells));
    };

  let text = replaceTable(
    page,
    'results',
    rows,
    keepOr(results, [['not run', '', '', '', '', '']]),
  );
  text = replaceTable(text, 'setups', rows, (row) => [line(row, [row.setup, row.source])]);
  return replaceTable(text, 'machines', rows, keepOr([[seconds.toFixed(0), machine]], []));
}

function line(row: Row, cells: readonly string[]): string {
  const escaped = cells.map((cell) => cell.replaceAll('|', '\\|').replace(/\s+/g, ' '));
  return `| \`${row.name}\` | ${escaped.join(' | ')} |`;
}

/** A table lies between the comments `<!-- name -->` and `<!-- /name -->`. */
function replaceTable(
  page: string,
  name: keyof typeof titles,
  rows: readonly Row[],
  linesOf: (row: Row, stored: string[]) => string[],
): string {
  const start = page.indexOf(`<!-- ${name} -->`);
  const end = page.indexOf(`<!-- /${name} -->`);
  if (start < 0 || end < start) throw new Error(`The page has lost its "${name}" comments.`);
  const stored = page.slice(start, end).split('\n');
  const storedOf = (row: Row): string[] =>
    stored.filter((text) => text.startsWith(`| \`${row.name}\` `));
  const table = [
    `| ${titles[name].join(' | ')} |`,
    `|${' --- |'.repeat(titles[name].length)}`,
    ...rows.flatMap((row) => linesOf(row, storedOf(row))),
  ];
  return `${page.slice(0, start)}<!-- ${name} -->\n\n${table.join('\n')}\n\n${page.slice(end)}`;
}
