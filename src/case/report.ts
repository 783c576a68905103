import type { Dictionary, Entry } from '../foam/dictionary.ts';
import { formatRefusal, InputError } from '../foam/errors.ts';
import type { Refusal } from '../foam/errors.ts';
import type { CaseNote } from './case.ts';

/** Gathers the refusals and notes of one case, each once, so that the user sees them in one go. */
export class CaseReport {
  private readonly refusals = new Map<string, Refusal>();
  private readonly notesByText = new Map<string, CaseNote>();

  get notes(): CaseNote[] {
    return [...this.notesByText.values()];
  }

  get isRefused(): boolean {
    return this.refusals.size > 0;
  }

  refuse(refusal: Refusal): void {
    this.refusals.set(formatRefusal(refusal), refusal);
  }

  note(kind: CaseNote['kind'], place: Dictionary | Entry | NotePlace, text: string): void {
    const note = { kind, file: place.file, entry: place.path ?? '', text };
    this.notesByText.set(formatRefusal(note), note);
  }

  /** The result of `read`, or undefined once its refusals have been taken down. */
  attempt<Value>(read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      return this.absorb(error);
    }
  }

  async attemptAsync<Value>(read: () => Promise<Value>): Promise<Value | undefined> {
    try {
      return await read();
    } catch (error) {
      return this.absorb(error);
    }
  }

  error(): InputError {
    return new InputError(...this.refusals.values());
  }

  private absorb(error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    for (const refusal of error.refusals) this.refuse(refusal);
    return undefined;
  }
}

/** Gives up a reader that needs something which has been refused already. */
export function present<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new InputError();
  return value;
}

interface NotePlace {
  readonly file: string;
  /** The entry; absent when the whole file is meant. */
  readonly path?: string;
}
