import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Location } from '../../foam/errors.ts';
import { toFailure } from '../failure.ts';
import { formatBytes } from '../format.ts';
import type { Project } from '../state/project.ts';
import type { Editor } from '../view/editor.ts';
import { FailureNotice } from './notices.tsx';

const mostEditableBytes = 4e6;

export function Files({ project, place }: { project: Project; place: Location }): VNode {
  const session = project.session.value;
  const failure = session.failure.value;
  const file = plainName(place.file);
  const paths = new Set([...project.files().keys(), file].map(plainName));
  const reverts = useSignal(0);
  const revert = (): void => {
    project.edit(file, undefined);
    reverts.value++;
  };
  return (
    <div class="files">
      <FileList project={project} paths={[...paths]} current={file} />
      <div class="editor-pane">
        <header>
          <code class="grow">{file}</code>
          <button disabled={!project.edits.value.has(file)} onClick={revert}>
            Revert
          </button>
          <button
            disabled={!project.isStale.value || session.isSolving.value}
            onClick={() => project.reload()}
          >
            Apply and check
          </button>
        </header>
        <FileEditor
          key={[file, reverts.value, project.resolution.value].join()}
          project={project}
          file={file}
          place={place}
        />
        {failure && <FailureNotice failure={failure} project={project} />}
      </div>
    </div>
  );
}

/** A compressed file is edited under the name that the case knows it by. */
function plainName(path: string): string {
  return path.replace(/\.gz$/, '');
}

function FileList(props: { project: Project; paths: string[]; current: string }): VNode {
  const { project, current } = props;
  const refusals = project.session.value.failure.value?.refusals ?? [];
  const folders = new Map<string, string[]>();
  for (const path of props.paths.sort(byImportance)) {
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    folders.set(folder, [...(folders.get(folder) ?? []), path]);
  }
  return (
    <nav aria-label="Case files">
      {[...folders].map(([folder, paths]) => (
        <div role="group" aria-label={folder}>
          <h3>{folder || './'}</h3>
          {paths.map((file) => (
            <button
              aria-label={file}
              aria-current={file === current}
              class={refusals.some((each) => plainName(each.file) === file) ? 'refused' : ''}
              onClick={() => (project.editing.value = { file })}
            >
              {file.slice(folder.length)} {project.edits.value.has(file) && '•'}
            </button>
          ))}
        </div>
      ))}
    </nav>
  );
}

function byImportance(a: string, b: string): number {
  const rank = (path: string): number => ['constant', 'system'].indexOf(path.split('/')[0]);
  return rank(b) - rank(a) || a.localeCompare(b, 'en', { numeric: true });
}

async function editableText(project: Project, file: string): Promise<string> {
  const stored = project.files().get(file);
  const refuse = (bytes: number): never => {
    throw new Error(`This file, of ${formatBytes(bytes)}, is too large to edit here.`);
  };
  if (stored instanceof Blob && stored.size > mostEditableBytes) refuse(stored.size);
  const text = (await project.text(file)) ?? '';
  if (text.length > mostEditableBytes) refuse(text.length);
  if (text.includes('\0')) throw new Error('This file is binary, and cannot be edited here.');
  return text;
}

function FileEditor(props: { project: Project; file: string; place: Location }): VNode {
  const { project, file, place } = props;
  const host = useRef<HTMLDivElement>(null);
  const editor = useSignal<Editor | undefined>(undefined);
  const obstacle = useSignal('');
  const failure = project.session.value.failure.value;

  useEffect(() => {
    const open = async (): Promise<void> => {
      const { Editor } = await import('../view/editor.ts');
      const text = await editableText(project, file);
      if (!host.current) return;
      editor.value = new Editor(host.current, file, text, (edited) => project.edit(file, edited));
    };
    open().catch((error) => (obstacle.value = toFailure(error).message));
    return () => editor.value?.destroy();
  }, [project]);
  useEffect(() => {
    editor.value?.mark(failure?.refusals.filter((each) => plainName(each.file) === file) ?? []);
  }, [editor.value, failure]);
  useEffect(() => {
    if (place.line !== undefined) editor.value?.goTo(place.line);
  }, [editor.value, place]);

  return obstacle.value ? <p class="placeholder">{obstacle}</p> : <div class="editor" ref={host} />;
}
