import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../foam/errors.ts';
import { didYouMean } from '../../expr/suggest.ts';
import type { SolverSettings } from '../../integrators/solver-types.ts';
import { load } from '../../run/load.ts';
import { solverSettings } from '../../run/options.ts';
import { comment } from '../../symbolic/identifiers.ts';
import { FolderStore, writing } from '../folder/folder-store.ts';
import type { ListedKernel } from '../kernel-listing.ts';
import { isChosen, listKernels } from '../kernel-listing.ts';
import { print, table } from '../text.ts';

interface Flags extends Pick<SolverSettings, 'algorithm' | 'preconditioner'> {
  readonly only?: string;
  readonly list?: boolean;
  readonly output?: string;
}

export async function kernels(folder: string, flags: Flags): Promise<void> {
  const { algorithm, preconditioner, only, list, output } = flags;
  const { solved } = await load(new FolderStore(folder), { algorithm });
  const settings = solverSettings(algorithm, { preconditioner });
  const all = await listKernels(solved.problem, settings, solved.controls.deltaT);
  const chosen = only === undefined ? all : choose(all, only);

  if (output !== undefined) {
    writing(output, () => {
      mkdirSync(output, { recursive: true });
      for (const { file, code } of chosen) writeFileSync(join(output, file), code);
    });
    print(chosen.map(({ file }) => `Wrote ${join(output, file)}.`));
  } else if (list) {
    print(table(chosen.map(({ name, file }) => [name, file])));
  } else {
    print(chosen.flatMap((kernel) => [...preface(kernel), '', kernel.code]));
  }
}

function choose(all: readonly ListedKernel[], only: string): ListedKernel[] {
  const wanted = only.split(',').map((name) => name.trim());
  const missing = wanted.find((name) => !all.some((kernel) => isChosen(kernel, name)));
  if (missing !== undefined) {
    const names = [...new Set(all.map(({ name }) => name))];
    const text = `This case has no kernel "${missing}".${didYouMean(missing, names)} It has: ${names.join(', ')}.`;
    throw new InputError({ file: 'millrace kernels', text });
  }
  return all.filter((kernel) => wanted.some((name) => isChosen(kernel, name)));
}

function preface({ file, uniforms }: ListedKernel): string[] {
  const values = uniforms.map(([name, value]) => `params.${name} = ${+value.toPrecision(7)}`);
  return [`==== ${file} `.padEnd(96, '='), ...values].flatMap(comment);
}
