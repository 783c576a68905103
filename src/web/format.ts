import type { FieldInfo } from '../index.ts';
import type { Quantity } from './scene/types.ts';

const superscripts = '⁰¹²³⁴⁵⁶⁷⁸⁹';

export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= 1e-3 && size < 10 ** Math.max(digits, 6));
  return (plain ? String(rounded) : rounded.toExponential().replace('+', '')).replace(/^-/, '−');
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-GB');
}

export function formatBytes(bytes: number): string {
  const names = ['B', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), names.length - 1);
  return `${formatNumber(bytes / 1000 ** power, 3)} ${names[power]}`;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 1) return `${formatNumber(1000 * seconds, 3)} ms`;
  if (seconds < 120) return `${formatNumber(seconds, 3)} s`;
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/** From powers of kg, m, s, K, mol, A and cd to `m²/s²`; empty for a pure number. */
export function formatUnit(dimensions: readonly number[]): string {
  const [above, below] = [1, -1].map((sign) =>
    ['kg', 'm', 's', 'K', 'mol', 'A', 'cd'].flatMap((name, index) => {
      const power = sign * (dimensions[index] ?? 0);
      return power > 0 ? name + (power === 1 ? '' : (superscripts[power] ?? `^${power}`)) : [];
    }),
  );
  if (below.length === 0) return above.join(' ');
  const divisor = below.length > 1 ? `(${below.join(' ')})` : below[0];
  return `${above.join(' ') || '1'}/${divisor}`;
}

/** In OpenFOAM's order, for vectors, symmetric tensors and tensors. */
export function componentNames(components: number): string[] {
  if (components === 3) return ['x', 'y', 'z'];
  if (components === 6) return ['xx', 'xy', 'xz', 'yy', 'yz', 'zz'];
  return components === 9 ? ['xx', 'xy', 'xz', 'yx', 'yy', 'yz', 'zx', 'zy', 'zz'] : [];
}

export function describeQuantity(
  fields: readonly FieldInfo[],
  { field: name, component }: Quantity,
): { name: string; unit: string; label: string } {
  const field = fields.find((each) => each.name === name);
  const names = componentNames(field?.components ?? 1);
  const part = component === 'magnitude' ? `|${name}|` : name + names[component];
  const symbol = names.length === 0 ? name : part;
  const unit = formatUnit(field?.dimensions ?? []);
  return { name: symbol, unit, label: unit ? `${symbol} (${unit})` : symbol };
}

/** Round values within a range, at most about `count` of them, with enough digits to differ. */
export function ticks(low: number, high: number, count: number): { at: number; text: string }[] {
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= rough) ?? 10);
  const digits = Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / step)) + 1;
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step).map((at) => ({
    at,
    text: formatNumber(at, Math.min(Math.max(digits, 1), 17)),
  }));
}
