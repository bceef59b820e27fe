// The library's declarations: src/library/api.ts as it stands, and the one type that it imports.
// That type is zod's in the source, so here it is written out from the JSON schema.
import { copyFile, mkdir, readFile, writeFile } from 'node:fs/promises';

function typeOf(schema, indent) {
  const choices = 'const' in schema ? [schema.const] : schema.enum;
  if (choices) return choices.map((choice) => JSON.stringify(choice)).join(' | ');
  if (schema.anyOf) return schema.anyOf.map((part) => typeOf(part, indent)).join(' | ');
  switch (schema.type) {
    case 'integer':
      return 'number';
    case 'number':
    case 'string':
    case 'boolean':
      return schema.type;
    case 'array':
      return `Array<${typeOf(schema.items, indent)}>`;
    case 'object':
      return schema.properties
        ? membersOf(schema, indent)
        : `Record<string, ${typeOf(schema.additionalProperties, indent)}>`;
    default:
      throw new Error(`There is no type for the schema ${JSON.stringify(schema)}.`);
  }
}

function membersOf({ properties, required = [] }, indent) {
  const inner = `${indent}  `;
  const lines = Object.entries(properties).flatMap(([key, schema]) => [
    ...(schema.description ? [`/** ${schema.description} */`] : []),
    `${key}${required.includes(key) ? '' : '?'}: ${typeOf(schema, inner)};`,
  ]);
  return `{\n${lines.map((line) => `${inner}${line}\n`).join('')}${indent}}`;
}

export async function buildTypes() {
  const schema = JSON.parse(await readFile('dist/experiment.schema.json', 'utf8'));
  for (const layer of ['library', 'protocol']) {
    await mkdir(`dist/types/${layer}`, { recursive: true });
  }
  await copyFile('src/library/api.ts', 'dist/types/library/api.d.ts');
  const declaration = `export interface ExperimentInput ${typeOf(schema, '')}\n`;
  await writeFile('dist/types/protocol/experiment.d.ts', declaration);
}
