/** Where `millrace ui <case>` offers the case, relative to the page. */
export const servedCase = { parameter: 'local', listing: 'case.json', folder: 'case/' } as const;

export interface CaseListing {
  readonly name: string;
  readonly files: readonly string[];
  /** Links that lead out of the case, or nowhere. */
  readonly withheld: readonly string[];
}

/** False for hidden files, archivers' litter and the pieces of a decomposed case. */
export function isCaseContent(path: string): boolean {
  const names = path.split(/[/\\]/);
  const litter = names.some((name) => name.startsWith('.') || name === '__MACOSX');
  return !litter && !/^processors?\d+$/.test(names[0]);
}
