/** A place in a case. `file` is relative to the case folder, with forward slashes. */
export interface Location {
  readonly file: string;
  /** Counted from 1; absent when the whole file is meant, as when it is missing. */
  readonly line?: number;
}

/** One reason why a case cannot be solved as it stands. */
export interface Refusal extends Location {
  /** The dictionary entry at fault, as a path such as `boundaryField/inlet/type`. */
  readonly entry?: string;
  /** The cause, and what to write instead where that is known. */
  readonly text: string;
}

export function formatRefusal({ file, line, entry, text }: Refusal): string {
  const place = line === undefined ? file : `${file}:${line}`;
  return entry === undefined ? `${place}: ${text}` : `${place}: ${entry}: ${text}`;
}

/** The user's files are at fault. Carries every refusal found, so that one edit can mend them all. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly refusals: readonly Refusal[];

  constructor(...refusals: Refusal[]) {
    super(refusals.map(formatRefusal).join('\n'));
    this.refusals = refusals;
  }
}
