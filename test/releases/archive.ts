// A release's runs in one file: an uncompressed zip, gzipped whole, as its files are small and alike.
import { gunzipSync, gzipSync, unzipSync, zipSync } from 'fflate';

export const statePath = (time) => `${time}/uniform/millraceState`;

export function pack(files) {
  const zip = zipSync(files, { level: 0, mtime: '2000-01-01' });
  return gzipSync(zip, { level: 9, mtime: 0 });
}

/** Each run by its name, with its case's `files` and what the release made of them, `recorded`. */
export function unpack(bytes) {
  const runs = {};
  for (const [path, content] of Object.entries(unzipSync(gunzipSync(bytes)))) {
    const [name, ...rest] = path.split('/');
    const run = (runs[name.replace(/\.json$/, '')] ??= { files: {} });
    if (rest.length > 0) run.files[rest.join('/')] = content;
    else run.recorded = JSON.parse(new TextDecoder().decode(content));
  }
  return runs;
}

export async function filesOf(simulation) {
  const files = {};
  for await (const { path, bytes } of simulation.files()) files[path] = bytes;
  return files;
}

export async function cellValues(simulation, time) {
  const { fields, points } = await simulation.readFields(time);
  const values = Object.entries(fields).map(([name, { cells }]) => [name, [...cells]]);
  return { ...Object.fromEntries(values), ...(points && { points: [...points] }) };
}

/** Continues a stored case on the CPU, to its end or for one step. */
export async function continued(loadCase, files, { oneStep = false } = {}) {
  const simulation = await loadCase(files);
  const stop = new AbortController();
  let first;
  const summary = await simulation.solve({
    backend: 'cpu',
    tolerance: 1e-7,
    signal: stop.signal,
    async onProgress({ type }) {
      if (type !== 'step' || first) return;
      first = await cellValues(simulation);
      if (oneStep) stop.abort();
    },
  });
  return { simulation, summary, first, last: await cellValues(simulation) };
}

export async function firstStepWithoutState(loadCase, files, time) {
  // The stored flux would stand in for part of the state.
  const dropped = [statePath(time), `${time}/phi`];
  const others = Object.entries(files).filter(([path]) => !dropped.includes(path));
  return (await continued(loadCase, Object.fromEntries(others), { oneStep: true })).first;
}
