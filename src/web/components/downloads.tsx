import { useSignal } from '@preact/signals';
import { Download } from 'lucide-preact';
import type { VNode } from 'preact';
import { download } from '../files/download.ts';
import { showAlert } from '../state/app.ts';
import { gpuSupport } from '../state/gpu-support.ts';
import type { Project } from '../state/project.ts';
import { picturePng } from '../view/legend.ts';
import type { Picture } from '../view/picture.ts';
import { Spinner } from './controls.tsx';

export function Downloads({ project, picture }: { project: Project; picture?: Picture }): VNode {
  const session = project.session.value;
  const { name } = project.origin;
  const canDraw = gpuSupport.value?.available && !picture?.failure.value;
  return (
    <div class="downloads" role="group" aria-label="Download">
      <Save
        label="Case"
        purpose="Download the case and its results as a zip"
        file={`${name}.zip`}
        make={picture && !session.isSolving.value ? () => project.zip() : undefined}
      />
      <Save
        label="VTK"
        purpose="Download the state on show as VTK"
        file={`${name}.vtu`}
        make={picture && (() => session.scene.call.vtk())}
      />
      <Save
        label="PNG"
        purpose="Download the view as PNG"
        file={`${name}.png`}
        make={picture && canDraw && !project.editing.value ? () => picturePng(picture) : undefined}
      />
    </div>
  );
}

function Save(props: {
  label: string;
  purpose: string;
  file: string;
  make: (() => Promise<Blob>) | undefined;
}): VNode {
  const isBusy = useSignal(false);
  const save = async (): Promise<void> => {
    isBusy.value = true;
    await props.make?.().then((content) => download(props.file, content), showAlert);
    isBusy.value = false;
  };
  return (
    <button title={props.purpose} aria-label={props.purpose} disabled={!props.make} onClick={save}>
      {isBusy.value ? <Spinner /> : <Download size={14} />} {props.label}
    </button>
  );
}
