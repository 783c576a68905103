/** Edits that turn one text into the other; swapping two neighbours counts as one. */
function editDistance(from: string, to: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const change = from[row - 1] === to[column - 1] ? 0 : 1;
      let best = Math.min(last[column] + 1, current[column - 1] + 1, last[column - 1] + change);
      const swapped = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      if (row > 1 && column > 1 && swapped) best = Math.min(best, beforeLast[column - 2] + 1);
      current.push(best);
    }
    [beforeLast, last] = [last, current];
  }
  return last[to.length];
}

const LONGEST_NAME = 100;

/** The candidate that `name` is most likely a misspelling of, if any is close enough. */
export function closestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  let best: string | undefined;
  let allowed = Math.min(3, Math.floor((name.length + 1) / 4));
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > allowed) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance <= allowed) {
      best = candidate;
      allowed = distance - 1;
    }
  }
  return best;
}

/** A sentence to append to a message, with its leading space; empty when nothing is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const closest = closestName(name, candidates);
  return closest === undefined ? '' : ` Did you mean "${closest}"?`;
}

/** Cuts text that is shown in a message to a readable length. */
export function shorten(text: string): string {
  const line = text.slice(0, 61).replace(/\p{Cc}/gu, ' ');
  return line.length > 60 ? `${line.slice(0, 57)}...` : line;
}

/** The whole message for a name that is not among those supported; `what` is such as "scheme". */
export function unknownName(what: string, name: string, candidates: Iterable<string>): string {
  const names = [...candidates];
  const hint = didYouMean(name, names);
  return `The ${what} "${shorten(name)}" is not supported.${hint} Supported: ${names.join(', ')}.`;
}
