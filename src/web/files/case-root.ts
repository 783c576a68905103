import { Failure } from '../failure.ts';
import { isCaseContent } from './case-listing.ts';

/** Files by their paths, with forward slashes. */
export interface FileTree {
  readonly files: ReadonlyMap<string, Blob>;
  /** Links, whose targets the page cannot reach. */
  readonly withheld: readonly string[];
}

export interface CaseFolder extends FileTree {
  readonly name: string;
}

/** Finds the case among dropped files, however many folders deep it was packed. */
export function findCase({ files, withheld }: FileTree, fallbackName: string): CaseFolder {
  const root = rootOf([...files.keys()].filter((path) => !path.includes('__MACOSX/')));
  const belongs = (path: string): boolean =>
    path.startsWith(root) && isCaseContent(path.slice(root.length));
  const kept = [...files].filter(([path]) => belongs(path));
  return {
    name: root.split('/').at(-2) ?? fallbackName,
    files: new Map(kept.map(([path, blob]) => [path.slice(root.length), blob])),
    withheld: withheld.filter(belongs).map((path) => path.slice(root.length)),
  };
}

/** The shallowest folder that has a `system` folder, with a final slash; '' for the top. */
function rootOf(paths: readonly string[]): string {
  const roots = new Set(paths.flatMap((path) => /^((?:.*?\/)??)system\//.exec(path)?.[1] ?? []));
  const depthOf = (root: string): number => root.split('/').length;
  const least = Math.min(...[...roots].map(depthOf));
  const shallowest = [...roots].filter((root) => depthOf(root) === least).sort();
  if (shallowest.length === 0) {
    const expected = 'A case is a folder that holds system, constant and a time folder such as 0.';
    throw new Failure('No case was found', `${expected} Drop that folder, or a zip of it.`);
  }
  if (shallowest.length > 1) {
    const names = shallowest.slice(0, 5).map((root) => root.slice(0, -1));
    const text = `There are ${shallowest.length}, among them ${names.join(', ')}. Open one at a time.`;
    throw new Failure('Several cases were found', text);
  }
  return shallowest[0];
}
