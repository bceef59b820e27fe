import type { Command } from 'commander';
import { formatNumber } from '../../protocol/format';
import { answer } from '../answer';
import { defineCommand, type CommonFlags } from '../defineCommand';
import { modelAt } from '../paths';
import type { Session } from '../session';
import { headline, paragraph } from '../views/layout';

interface PredictFlags extends CommonFlags {
  user: string;
  item: string;
}

export function addPredict(program: Command, { api, job, terminal }: Session): void {
  defineCommand(program, {
    name: 'predict',
    summary: "Predict one user's rating of one item.",
    argument: ['<MODEL>', 'A .recmodel file.'],
    examples: ['predict films.recmodel --user 1 --item 318'],
  })
    .requiredOption('--user <ID>', 'The user.')
    .requiredOption('--item <ID>', 'The item.')
    .action(async (file: string, flags: PredictFlags) => {
      const { user: userId, item: itemId } = flags;
      const result = await api.predict({ model: modelAt(file), userId, itemId }, job);
      const { prediction, predictsRatings, fallback } = result;
      const value =
        prediction === null ? 'none' : formatNumber(prediction, predictsRatings ? 2 : 4);
      const what = predictsRatings ? 'Predicted rating' : 'Score';
      const blocks = [
        headline(terminal.look, `${what} of item ${itemId} for user ${userId}: ${value}`),
        paragraph(terminal.look, fallback ?? '', 0),
      ];
      await answer(terminal, flags, { json: result, blocks });
    });
}
