import type { Command } from 'commander';
import { answer } from '../answer';
import { defineCommand } from '../defineCommand';
import { openExperiment, withFlags, type ExperimentFlags } from '../flags/experiment';
import { addSettingFlags } from '../flags/options';
import type { Session } from '../session';
import { datasetView } from '../views/dataset';

export function addStats(program: Command, session: Session): void {
  const command = defineCommand(program, {
    name: 'stats',
    summary: 'Show what a ratings file holds, and how it was read.',
    argument: ['<FILE>', 'A ratings file, or an experiment file.'],
    examples: [
      'stats ratings.csv',
      'stats review.json --items business.json --where "city = Toronto"',
    ],
  });
  addSettingFlags(command, ['Data']).action(async (file: string, flags: ExperimentFlags) => {
    const { api, job, terminal } = session;
    const experiment = withFlags(await openExperiment(session, file), flags);
    const report = await api.describeData({ data: experiment.data, seed: experiment.seed }, job);
    const blocks = datasetView(terminal.look, report);
    await answer(terminal, flags, { json: report, blocks, findings: report.findings, experiment });
  });
}
