import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { StoredModel } from '../core/storedModel';
import { UserError } from '../protocol/errors';
import type { Job } from '../protocol/job';
import { writeAtomically } from './atomicWrite';
import { cannot, newerVersion, withFileErrors } from './fileErrors';
import { packModel, unpackModel, type PackedModel } from './modelLayout';
import { ContainerError, encodeContainer, readHeader, readTensors } from './safetensors';

const FORMAT = 'recmodel';
const VERSION = 1;

const REFUSALS: Record<ContainerError['fault'], string> = {
  foreign: 'it is not a Recommender Lab model file',
  truncated: 'it is truncated, as after an unfinished copy or download',
  altered: 'it has been altered or damaged since it was saved, and does not match its checksum',
};

export async function writeModel(path: string, model: StoredModel, job: Job = {}): Promise<void> {
  const { description, tensors } = refusingInvalid('write', path, () => packModel(model));
  const metadata = { format: FORMAT, version: String(VERSION), description };
  const stage = `Saving ${basename(path)}`;
  const bytes = encodeContainer(metadata, tensors, (fraction) => job.report?.({ stage, fraction }));
  await writeAtomically(path, bytes, job);
}

export async function readModel(path: string, job: Job = {}): Promise<StoredModel> {
  const packed = await withFileErrors('read', path, () => readPacked(path, job));
  return refusingInvalid('read', path, () => unpackModel(packed));
}

async function readPacked(path: string, job: Job): Promise<PackedModel> {
  // Opening a pipe would wait for ever.
  if (!(await stat(path)).isFile()) throw cannot('read', path, REFUSALS.foreign);
  const file = await open(path, 'r');
  try {
    const header = await readHeader(file);
    const { format, version, description } = header.metadata;
    if (format !== FORMAT) throw new ContainerError('foreign');
    if (typeof version !== 'string') throw new ContainerError('altered');
    // Before all else, since a newer version may lay out or sum its tensors differently.
    if (Number(version) > VERSION) throw newerVersion(path, Number(version), VERSION);
    if (version !== String(VERSION) || typeof description !== 'string') {
      throw new ContainerError('altered');
    }
    const stage = `Loading ${basename(path)}`;
    const onProgress = (fraction: number): void => job.report?.({ stage, fraction });
    return { description, tensors: await readTensors(file, header, job, onProgress) };
  } catch (error) {
    throw error instanceof ContainerError ? cannot('read', path, REFUSALS[error.fault]) : error;
  } finally {
    await file.close();
  }
}

function refusingInvalid<T>(verb: 'read' | 'write', path: string, convert: () => T): T {
  try {
    return convert();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw cannot(verb, path, `the model is not valid (${error.message.replace(/\.$/, '')})`);
  }
}
