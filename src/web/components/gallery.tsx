import { useSignal } from '@preact/signals';
import { FileArchive, FolderOpen, Upload } from 'lucide-preact';
import type { VNode } from 'preact';
import { examples, type Example } from '../../case/examples.ts';
import { blockMeshPath, resolutionsOf } from '../files/resolution.ts';
import { fromFiles } from '../files/sources.ts';
import { formatCount } from '../format.ts';
import logo from '../logo.svg';
import { openExample, openFolder } from '../state/app.ts';
import { Select, type Choice } from './controls.tsx';
import { NoWebGpu } from './notices.tsx';

/** Made by scripts/thumbnails.ts. A case that has none shows the logo. */
const thumbnails = import.meta.glob<string>('../thumbnails/*.webp', {
  eager: true,
  import: 'default',
});

export function resolutionChoices(example: Example): Choice<number>[] {
  return resolutionsOf(example.files[blockMeshPath] ?? '').map(({ factor, cells }) => ({
    value: factor,
    label: `${formatCount(cells)} cells`,
  }));
}

export function Gallery(): VNode {
  return (
    <main class="page">
      <div class="intro">
        <div>
          <h1>Solve an OpenFOAM case on your own GPU</h1>
          <p>
            A coupled finite-volume solver that runs in this page. Nothing is installed and nothing
            is uploaded. Start from a case below, or bring your own.
          </p>
        </div>
        <div class="drop-hint">
          <span>
            <Upload size={16} /> Drop a case folder or zip anywhere
          </span>
          <div>
            <Picker folder />
            <Picker folder={false} />
          </div>
        </div>
      </div>
      <NoWebGpu />
      <ul class="gallery" aria-label="Shipped cases">
        {examples.map((example) => (
          <Card key={example.name} example={example} />
        ))}
      </ul>
    </main>
  );
}

function Picker({ folder }: { folder: boolean }): VNode {
  return (
    <label class="button">
      {folder ? <FolderOpen size={15} /> : <FileArchive size={15} />}
      {folder ? 'Open a folder' : 'Open a zip'}
      <input
        type="file"
        class="unseen"
        accept={folder ? undefined : '.zip'}
        ref={(input) => void (input && (input.webkitdirectory = folder))}
        onChange={({ currentTarget: input }) => {
          if (input.files?.length) void openFolder(fromFiles(Array.from(input.files)));
          input.value = '';
        }}
      />
    </label>
  );
}

function Card({ example }: { example: Example }): VNode {
  const resolution = useSignal(1);
  const thumbnail = thumbnails[`../thumbnails/${example.name}.webp`];
  const choices = resolutionChoices(example);
  return (
    <li class="card">
      <button class="opener" onClick={() => openExample(example, resolution.value)}>
        <img class={thumbnail ? '' : 'placeholder'} src={thumbnail ?? logo} alt="" />
        <strong>{example.title}</strong>
        <span>{example.description}</span>
      </button>
      {choices.length > 1 && (
        <Select
          label={`Resolution of ${example.title}`}
          value={resolution.value}
          choices={choices}
          onChange={(value) => (resolution.value = value)}
        />
      )}
    </li>
  );
}
