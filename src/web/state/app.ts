import { batch, signal } from '@preact/signals';
import { examples, type Example } from '../../case/examples.ts';
import { unknownName } from '../../expr/suggest.ts';
import { Failure, toFailure } from '../failure.ts';
import { servedCase } from '../files/case-listing.ts';
import { blockMeshPath, resolutionsOf } from '../files/resolution.ts';
import { fromServer } from '../files/sources.ts';
import { Project, type Origin } from './project.ts';

export type Page = 'gallery' | 'case' | 'benchmark';

export const page = signal<Page>('gallery');
export const project = signal<Project | undefined>(undefined);
/** What is being fetched or unzipped, before there is a project to show it. */
export const opening = signal<string | undefined>(undefined);
/** A failure that belongs to no run, such as a drop that held no case. */
export const alert = signal<Failure | undefined>(undefined);

export function showAlert(error: unknown): void {
  alert.value = toFailure(error);
}

export async function openExample(example: Example, resolution: number): Promise<void> {
  const files = new Map(Object.entries(example.files));
  const query = `?case=${example.name}${resolution === 1 ? '' : `&resolution=${resolution}`}`;
  await open({ name: example.name, files, example }, query, resolution);
}

export async function openFolder(reading: Promise<Origin>, query = '?'): Promise<void> {
  opening.value = 'Reading files';
  const origin = await reading.catch(showAlert);
  opening.value = undefined;
  if (origin) await open(origin, query, 1);
}

async function open(origin: Origin, query: string, resolution: number): Promise<void> {
  const question = 'The open case has edits or results that were not downloaded. Close it?';
  if (project.value?.hasUnsavedWork() && !confirm(question)) return;
  project.value?.session.value.dispose();
  const opened = new Project(origin);
  batch(() => {
    opened.resolution.value = resolution;
    project.value = opened;
    page.value = 'case';
    alert.value = undefined;
  });
  history.replaceState(null, '', query);
  await opened.load();
}

/** Acts on `?case=<example>`, `&resolution=<factor>`, `?local` and `&run`. */
export async function followAddress(query: URLSearchParams): Promise<void> {
  const name = query.get('case');
  if (name !== null) {
    const example = exampleNamed(name);
    await openExample(example, resolutionIn(query, example));
  } else if (query.has(servedCase.parameter)) {
    const reading = fromServer((path) => (opening.value = `Reading ${path}`));
    await openFolder(reading, `?${servedCase.parameter}`);
  }
  if (query.has('run') && project.value?.canCarryOn.value) await project.value.run();
}

function exampleNamed(name: string): Example {
  const example = examples.find((each) => each.name === name);
  if (example) return example;
  const names = examples.map((each) => each.name);
  throw new Failure('There is no such case', unknownName('example', name, names));
}

function resolutionIn(query: URLSearchParams, example: Example): number {
  const asked = Number(query.get('resolution') ?? 1);
  const factors = resolutionsOf(example.files[blockMeshPath] ?? '').map(({ factor }) => factor);
  if (factors.includes(asked)) return asked;
  throw new Failure('There is no such resolution', `This case has ${factors.join(', ')}.`);
}
