import { build } from 'esbuild';
import { mkdir, writeFile } from 'node:fs/promises';
import { toJSONSchema } from 'zod/mini';

/** Writes the JSON schema that gives experiment files their completion and validation. */
export async function buildSchema() {
  const { outputFiles } = await build({
    entryPoints: ['src/protocol/experiment.ts'],
    bundle: true,
    format: 'esm',
    write: false,
  });
  const code = Buffer.from(outputFiles[0].contents).toString('base64');
  const { experimentSchema } = await import(`data:text/javascript;base64,${code}`);
  const schema = toJSONSchema(experimentSchema, { io: 'input', target: 'draft-7' });
  const titled = { title: 'Recommender Lab experiment', ...schema };
  await mkdir('dist', { recursive: true });
  await writeFile('dist/experiment.schema.json', `${JSON.stringify(titled, null, 2)}\n`);
}
