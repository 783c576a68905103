import { useSignal } from '@preact/signals';
import { Moon, Sun, Upload, X } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useErrorBoundary } from 'preact/hooks';
import { toFailure } from '../failure.ts';
import { fromDrop } from '../files/sources.ts';
import logo from '../logo.svg';
import { alert, opening, openFolder, page, project, type Page } from '../state/app.ts';
import { gpuSupport } from '../state/gpu-support.ts';
import { theme, toggleTheme } from '../state/theme.ts';
import { Benchmark } from './benchmark.tsx';
import { IconButton, Spinner, Switcher, type Choice } from './controls.tsx';
import { Gallery } from './gallery.tsx';
import { FailureNotice } from './notices.tsx';
import { Status } from './status.tsx';
import { Workspace } from './workspace.tsx';

export function App(): VNode {
  const [crash, retry] = useErrorBoundary();
  if (crash) {
    return (
      <main class="centred">
        <FailureNotice failure={toFailure(crash)}>
          <button onClick={retry}>Try again</button>
        </FailureNotice>
      </main>
    );
  }
  return (
    <>
      <Header />
      {page.value === 'gallery' && <Gallery />}
      {page.value === 'benchmark' && <Benchmark />}
      {project.value && <Workspace project={project.value} hidden={page.value !== 'case'} />}
      <Toasts />
      <DropTarget />
    </>
  );
}

function Header(): VNode {
  const pages: Choice<Page>[] = [
    { value: 'gallery', label: 'Cases' },
    ...(project.value ? [{ value: 'case' as const, label: project.value.title }] : []),
    { value: 'benchmark', label: 'Benchmark' },
  ];
  const isDark = theme.value === 'dark';
  return (
    <header class="top">
      <span class="brand">
        <img src={logo} alt="" width={24} height={24} /> Millrace
      </span>
      <nav>
        <Switcher
          look="tabs"
          label="Pages"
          value={page.value}
          choices={pages}
          onChange={(value) => (page.value = value)}
        />
      </nav>
      <Status session={project.value?.session.value} />
      <span class="adapter">{describeAdapter()}</span>
      <IconButton
        icon={isDark ? Sun : Moon}
        label={isDark ? 'Use the light theme' : 'Use the dark theme'}
        onClick={toggleTheme}
      />
    </header>
  );
}

function describeAdapter(): string {
  const support = gpuSupport.value;
  if (!support) return '';
  if (!support.available) return 'No WebGPU';
  return `WebGPU: ${support.description}${support.software ? ' (software)' : ''}`;
}

function Toasts(): VNode {
  return (
    <div class="toasts">
      {opening.value && (
        <div class="notice" role="status">
          <Spinner /> {opening.value}
        </div>
      )}
      {alert.value && (
        <FailureNotice failure={alert.value}>
          <IconButton icon={X} label="Dismiss" onClick={() => (alert.value = undefined)} />
        </FailureNotice>
      )}
    </div>
  );
}

/** The whole window takes a drop, on every page. */
function DropTarget(): VNode | null {
  const isOver = useSignal(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', act: (event: DragEvent) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        act(event);
      };
      addEventListener(type, listener, { signal: listening.signal, capture: true });
    };
    on('dragover', () => (isOver.value = true));
    on('dragleave', (event) => (isOver.value = event.relatedTarget !== null));
    on('drop', ({ dataTransfer }) => {
      isOver.value = false;
      if (dataTransfer) void openFolder(fromDrop(dataTransfer));
    });
    return () => listening.abort();
  }, []);
  if (!isOver.value) return null;
  return (
    <div class="drop-cover">
      <Upload size={36} /> Drop a case folder or zip to open it
    </div>
  );
}
