import type { Command } from 'commander';
import { resolve } from 'node:path';
import { UserError } from '../../protocol/errors';
import { answerWritten } from '../answer';
import { defineCommand } from '../defineCommand';
import {
  asksForSearch,
  givenSettings,
  openExperiment,
  withFlags,
  type ExperimentFlags,
} from '../flags/experiment';
import { addSettingFlags } from '../flags/options';
import { addOverwriteFlag, destinationOf, type OutputFlags } from '../flags/output';
import { modelAt } from '../paths';
import type { Session } from '../session';

interface ExchangeFlags extends ExperimentFlags, OutputFlags {
  out: string;
  ratings?: string;
}

export function addSparkExchange(program: Command, session: Session): void {
  addImport(program, session);
  addExport(program, session);
  addScript(program, session);
}

function addImport(program: Command, session: Session): void {
  const command = defineCommand(program, {
    name: 'import-spark',
    summary: 'Turn a saved Spark model into a .recmodel file.',
    argument: ['<DIR>', 'The folder of a saved ALSModel or CrossValidatorModel.'],
    examples: ['import-spark als-model --out films.recmodel --ratings ratings.csv'],
  })
    .requiredOption('--out <MODEL>', 'The .recmodel file to write.')
    .option('--ratings <FILE>', "A ratings file, for titles and users' histories.");
  addSettingFlags(addOverwriteFlag(command), ['Data'], ['seed']).action(
    async (folder: string, flags: ExchangeFlags) => {
      const { api, job, terminal } = session;
      const { out, ratings } = flags;
      const [stray] = givenSettings(flags).keys();
      if (stray && ratings === undefined) throw new UserError(`--${stray} needs --ratings.`);
      const source =
        ratings === undefined ? null : withFlags(await openExperiment(session, ratings), flags);
      const to = destinationOf(out, flags, ratings);
      const request = { ...to, folder: resolve(folder), data: source?.data };
      await answerWritten(terminal, flags, 'the model', {
        out,
        ...(await api.importSpark(request, job)),
      });
    },
  );
}

function addExport(program: Command, { api, job, terminal }: Session): void {
  defineCommand(program, {
    name: 'export-spark',
    summary: "Write a folder that Spark's ALSModel.load opens.",
    argument: ['<MODEL>', 'A .recmodel file of a model with factors.'],
    examples: ['export-spark films.recmodel --out als-model'],
  })
    .requiredOption('--out <DIR>', 'The folder to write.')
    .action(async (file: string, flags: ExchangeFlags) => {
      const { out } = flags;
      const result = await api.exportSpark({ model: modelAt(file), folder: resolve(out) }, job);
      await answerWritten(terminal, flags, 'a Spark model', { out, ...result });
    });
}

function addScript(program: Command, session: Session): void {
  const command = defineCommand(program, {
    name: 'export-script',
    summary: 'Write an experiment as a PySpark script.',
    argument: ['<FILE>', 'A ratings file, or an experiment file.'],
    examples: ['export-script ratings.csv --preset spark --rank 50 --out als.py'],
  }).requiredOption('--out <SCRIPT>', 'The .py file to write.');
  addSettingFlags(addOverwriteFlag(command), ['Data', 'Model', 'Scoring', 'Search', 'Spark']);
  command.action(async (file: string, flags: ExchangeFlags) => {
    const { api, job, terminal } = session;
    const { out } = flags;
    if (!out.endsWith('.py'))
      throw new UserError('--out must end in .py, or Spark will not run it.');
    const base = await openExperiment(session, file);
    const experiment = withFlags(base, flags, asksForSearch(base, flags));
    await api.exportScript({ ...destinationOf(out, flags, file), experiment }, job);
    await answerWritten(terminal, flags, 'the script', { out, findings: [] });
  });
}
