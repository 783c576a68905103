import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { examples } from '../../case/examples.ts';
import { unknownName } from '../../expr/suggest.ts';
import { InputError } from '../../foam/errors.ts';
import { writing } from '../folder/folder-store.ts';
import { print, table } from '../text.ts';

export function newCase(name: string | undefined, folder = name): void {
  if (name === undefined || folder === undefined) {
    const rows = examples.map((example) => [example.name, example.description] as const);
    return print(['Shipped cases, for "millrace new <example> <folder>":', ...table(rows)]);
  }
  const example = examples.find((candidate) => candidate.name === name);
  if (!example) {
    const names = examples.map((candidate) => candidate.name);
    throw new InputError({ file: 'millrace new', text: unknownName('example', name, names) });
  }
  writing(folder, () => copyFiles(example.files, folder));
  const quoted = /^[\w./-]+$/.test(folder) ? folder : `"${folder}"`;
  print([`${example.title}: ${example.description}`, `Solve it with: millrace run ${quoted}`]);
}

function copyFiles(files: Readonly<Record<string, string>>, folder: string): void {
  if (existsSync(folder) && !(statSync(folder).isDirectory() && readdirSync(folder).length === 0)) {
    throw new InputError({ file: folder, text: 'exists already. Name a new or empty folder' });
  }
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text, { flag: 'wx' });
  }
}
