import { version } from '../../../package.json';
import { selectBackend } from '../../compute/select.ts';
import { formatCount, print, table } from '../text.ts';

/** Having no adapter is an answer here, not a failure. */
export async function info({ json }: { readonly json?: boolean }): Promise<void> {
  const { backend, reason } = await selectBackend({ choice: 'auto' });
  const { kind, adapter } = backend;
  backend.dispose();
  if (json)
    return print([JSON.stringify({ version, backend: kind, reason, adapter }, undefined, 2)]);

  const rows: [string, string][] = [['Default backend', `${kind}. ${reason}`]];
  if (adapter) {
    rows.push(
      ['Adapter', adapter.description],
      ['Kind', adapter.software ? 'software: it computes on the CPU' : 'hardware'],
      ['Self-test', 'passed'],
    );
    for (const [name, limit] of Object.entries(adapter.limits))
      rows.push([name, formatCount(limit)]);
  } else {
    rows.push(['Adapter', 'none']);
  }
  print([`Millrace ${version}`, ...table(rows)]);
}
