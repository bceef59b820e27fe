import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join } from 'node:path';
import * as vscode from 'vscode';
import type { TableData } from '../protocol/engineApi';
import type { ExperimentInput } from '../protocol/experiment';
import type { Finding } from '../protocol/findings';
import type { BatchRequest, ModelRef } from '../protocol/inspection';
import type { Job } from '../protocol/job';
import { EXPERIMENT_SUFFIX, MODEL_SUFFIX, withoutEnding } from './fileKinds';
import type { Lab } from './lab';
import type { Actions } from './notifications';
import { openFile } from './openFile';

interface Format {
  title: string;
  /** Added to the source's name, to suggest one for the output. */
  suffix: string;
  filters?: Record<string, string[]>;
  /** A folder, which cannot be opened in an editor. */
  isFolder?: true;
}

const TABLES = { CSV: ['csv'], JSON: ['json'] };
const MODELS = { 'Recommender Lab model': [MODEL_SUFFIX.slice(1)] };
const FORMATS = {
  model: { title: 'Save Model', suffix: MODEL_SUFFIX, filters: MODELS },
  experiment: { title: 'Save as Experiment', suffix: EXPERIMENT_SUFFIX },
  script: { title: 'Export as PySpark Script', suffix: '_als.py', filters: { Python: ['py'] } },
  spark: { title: 'Export Spark Model', suffix: '-spark-model', isFolder: true },
  lists: { title: 'Export Recommendations', suffix: '-recommendations.csv', filters: TABLES },
  table: { title: 'Export Table', suffix: '.csv', filters: TABLES },
} satisfies Record<string, Format>;

/** Where the file was written, or undefined if the user chose no place. */
type Written = Promise<vscode.Uri | undefined>;
type Write = (path: string, job: Job) => Promise<{ findings: Finding[] } | void>;

/** Every file that the extension writes. Each method asks where, unless it is told with `to`. */
export class Outputs {
  constructor(private readonly lab: Lab) {}

  async saveModel(model: ModelRef, to?: vscode.Uri): Written {
    return this.write(FORMATS.model, await this.originOf(model), to, (path, job) =>
      this.lab.engine.saveModel({ model, path }, job),
    );
  }

  async exportRecommendations(model: ModelRef, batch: BatchRequest, to?: vscode.Uri): Written {
    return this.write(FORMATS.lists, await this.originOf(model), to, (path, job) =>
      this.lab.engine.exportRecommendations({ ...batch, model, path }, job),
    );
  }

  async exportSpark(model: ModelRef, to?: vscode.Uri): Written {
    return this.write(FORMATS.spark, await this.originOf(model), to, (folder, job) =>
      this.lab.engine.exportSpark({ model, folder }, job),
    );
  }

  importSpark(folder: string, ratingsFile: string | undefined, to?: vscode.Uri): Written {
    const data = ratingsFile === undefined ? undefined : this.lab.dataMemory.recall(ratingsFile);
    this.lab.sourceFiles.noteAllIn(data);
    return this.write(FORMATS.model, folder, to, (path, job) =>
      this.lab.engine.importSpark({ folder, path, data }, job),
    );
  }

  saveExperiment(experiment: ExperimentInput, to?: vscode.Uri): Written {
    this.lab.sourceFiles.noteAllIn(experiment);
    return this.write(FORMATS.experiment, experiment.data.file, to, (path, job) =>
      this.lab.engine.saveExperiment({ experiment, path }, job),
    );
  }

  exportScript(experiment: ExperimentInput, to?: vscode.Uri): Written {
    this.lab.sourceFiles.noteAllIn(experiment);
    return this.write(FORMATS.script, experiment.data.file, to, (path, job) =>
      this.lab.engine.exportScript({ experiment, path }, job),
    );
  }

  exportTable(table: TableData, name: string): Written {
    const origin = join(defaultFolder(), name.replace(/[^\p{L}\p{N}_-]+/gu, '-'));
    return this.write(FORMATS.table, origin, undefined, (path, job) =>
      this.lab.engine.exportTable({ ...table, path }, job),
    );
  }

  private async originOf(model: ModelRef): Promise<string> {
    if (model.kind === 'data') return model.data.file;
    if (model.kind === 'file') return model.path;
    return (await this.lab.engine.getRun({ runId: model.runId })).experiment.data.file;
  }

  private async write(
    format: Format,
    origin: string,
    to: vscode.Uri | undefined,
    write: Write,
  ): Written {
    const target = to ?? (await this.askWhere(format, origin));
    if (!target) return undefined;
    const { notifications, sourceFiles } = this.lab;
    const path = target.fsPath;
    await sourceFiles.refuseToOverwrite(path);
    const outcome = await notifications.withProgress(format.title, (job) => write(path, job));
    const actions: Actions = format.isFolder
      ? { 'Copy Path': () => vscode.env.clipboard.writeText(path) }
      : { Open: () => openFile(path) };
    notifications.showOutcome(`Saved ${basename(path)}.`, outcome?.findings, actions);
    return target;
  }

  private askWhere(format: Format, origin: string): Thenable<vscode.Uri | undefined> {
    // Nobody would find a file saved beside the sample, or can save beside a cluster's URI.
    const storage = this.lab.context.globalStorageUri.fsPath;
    const beside = isAbsolute(origin) && !origin.startsWith(storage);
    const folder = beside ? dirname(origin) : defaultFolder();
    const defaultUri = vscode.Uri.file(
      join(folder, withoutEnding(basename(origin)) + format.suffix),
    );
    return vscode.window.showSaveDialog({
      title: format.title,
      filters: format.filters,
      defaultUri,
    });
  }
}

function defaultFolder(): string {
  return vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
}
