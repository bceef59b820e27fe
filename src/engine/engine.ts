import { describeDataset } from '../data/statistics';
import type { EngineApi } from '../protocol/engineApi';
import { dataSchema, parseExperiment, parseWith } from '../protocol/experiment';
import { readExperimentFile, writeExperimentFile } from '../storage/experimentFile';
import { writeModel } from '../storage/modelFile';
import { writeTable } from '../storage/tableFile';
import { Cores } from './cores';
import { Datasets } from './datasets';
import { experimentMethods } from './experimentMethods';
import { modelMethods } from './modelMethods';
import { Models } from './models';
import { Runs } from './runs';

interface Engine {
  api: EngineApi;
  /** Stops the threads and drops what is cached. The engine still works afterwards. */
  close(): Promise<void>;
}

/** Without a history folder, runs last as long as the engine does. */
export function createEngine({ historyFolder }: { historyFolder?: string } = {}): Engine {
  const [cores, datasets, runs] = [new Cores(), new Datasets(), new Runs(historyFolder)];
  const models = new Models(datasets, runs, cores);
  const services = { cores, datasets, models, runs };

  const api: EngineApi = {
    ...experimentMethods(services),
    ...modelMethods(services),

    describeData: async ({ data, seed }, job = {}) =>
      describeDataset(await datasets.load({ data: parseWith(dataSchema, data), seed }, job)),

    getRun: ({ runId }) => runs.get(runId),
    listRuns: () => runs.list(),
    async deleteRun({ runId }) {
      await runs.delete(runId);
      models.forget(runId);
    },

    readExperiment: ({ path }) => readExperimentFile(path),
    saveExperiment: ({ path, experiment }) => writeExperimentFile(path, experiment),
    async exportTable({ path, columns, rows }, job) {
      await writeTable(path, columns, [rows], job);
    },

    async importSpark({ folder, path, data }, job = {}) {
      const { importSparkModel } = await import('./onSpark/exchange');
      const corpus = data ? await datasets.load({ data: parseWith(dataSchema, data) }, job) : null;
      const { model, findings } = await importSparkModel(folder, corpus, job);
      await writeModel(path, model, job);
      return { findings };
    },
    async exportScript({ path, experiment }, job = {}) {
      const { exportPySparkScript } = await import('./onSpark/exchange');
      await exportPySparkScript(parseExperiment(experiment), path, job);
    },
  };

  function close(): Promise<void> {
    datasets.clear();
    models.release();
    return cores.release();
  }
  return { api, close };
}
