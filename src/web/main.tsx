import { render } from 'preact';
import { App } from './components/app.tsx';
import { followAddress, project, showAlert } from './state/app.ts';
import { gpuSupport, probeGpu } from './state/gpu-support.ts';
import { warmUpCanvases } from './view/software-canvas.ts';
import './styles/base.css';
import './styles/controls.css';
import './styles/pages.css';
import './styles/workspace.css';

addEventListener('unhandledrejection', (event) => showAlert(event.reason));
addEventListener('beforeunload', (event) => {
  if (project.value?.hasUnsavedWork()) event.preventDefault();
});

warmUpCanvases();
render(<App />, document.getElementById('app') ?? document.body);
void probeGpu().then((support) => (gpuSupport.value = support));
followAddress(new URLSearchParams(location.search)).catch(showAlert);
