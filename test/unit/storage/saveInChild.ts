// Run as a process of its own: saves a 24 MB model at the given path, and prints any refusal.
import { writeModel } from '../../../src/storage/modelFile';
import { sampleModel } from './samples';

const [path, mishap] = process.argv.slice(2);
const NOBODY = 65534;

// Permissions do not bind root.
if (mishap === 'unprivileged' && process.getuid() === 0) process.setuid(NOBODY);

function report({ fraction }) {
  if (mishap === 'killed' && fraction > 0.5) process.kill(process.pid, 'SIGKILL');
}

const model = { ...sampleModel(), tensors: { factors: new Float32Array(6_000_000) } };
writeModel(path, model, { report }).catch((error) =>
  console.log(`${error.name}: ${error.message}`),
);
