import { computed, effect, signal } from '@preact/signals';

export type Theme = 'light' | 'dark';

/** The colours that canvases need as well as style sheets; the rest are in styles/base.css. */
export interface Palette {
  readonly ink: string;
  readonly muted: string;
  readonly grid: string;
  readonly canvas: string;
  readonly wall: string;
}

const palettes: Record<Theme, Palette> = {
  light: { ink: '#17212e', muted: '#5a6778', grid: '#e4e8ee', canvas: '#f4f6f9', wall: '#f6f8fb' },
  dark: { ink: '#e4e9f0', muted: '#93a0b2', grid: '#262e3a', canvas: '#0d1117', wall: '#273140' },
};

const storageKey = 'millrace-theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

/** A browser that blocks storage throws on any use of it; the choice then lasts for the visit. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function preferredTheme(): Theme {
  const stored = withStorage((storage) => storage.getItem(storageKey));
  if (stored === 'light' || stored === 'dark') return stored;
  return systemIsDark.matches ? 'dark' : 'light';
}

export const theme = signal(preferredTheme());
export const palette = computed(() => palettes[theme.value]);

export function toggleTheme(): void {
  theme.value = theme.value === 'dark' ? 'light' : 'dark';
  withStorage((storage) => storage.setItem(storageKey, theme.value));
}

systemIsDark.addEventListener('change', () => (theme.value = preferredTheme()));

effect(() => {
  const root = document.documentElement;
  root.dataset.theme = theme.value;
  for (const [name, colour] of Object.entries(palette.value)) {
    root.style.setProperty(`--${name}`, colour as string);
  }
});
