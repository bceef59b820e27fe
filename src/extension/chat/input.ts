// VS Code does not hold a call to its tool's schema, so the manifest's schema is applied here.
import { UserError } from '../../protocol/errors';

type JsonType = 'string' | 'number' | 'integer' | 'boolean' | 'array' | 'object';

/** The part of JSON Schema that the manifest's tools use. */
export interface InputSchema {
  type: JsonType;
  enum?: unknown[];
  minimum?: number;
  maximum?: number;
  items?: InputSchema;
  properties?: Record<string, InputSchema>;
  required?: string[];
  additionalProperties?: false;
}

const NOUNS: Record<JsonType, string> = {
  string: 'a string',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  array: 'an array',
  object: 'an object',
};

function hasType(value: unknown, type: JsonType): boolean {
  if (type === 'integer') return Number.isInteger(value);
  if (type === 'number') return Number.isFinite(value);
  return value !== null && type === (Array.isArray(value) ? 'array' : typeof value);
}

/** Gives a copy of `value` that fits the schema, or refuses it with the path of the fault. */
export function checkInput(schema: InputSchema, value: unknown, path = 'input'): unknown {
  const { type, minimum = -Infinity, maximum = Infinity, items } = schema;
  // Ids are strings, and a language model often writes one that has only digits as a number.
  if (type === 'string' && !schema.enum && Number.isSafeInteger(value)) return String(value);
  if (!hasType(value, type)) throw new UserError(`${path} must be ${NOUNS[type]}.`);
  if (schema.enum && !schema.enum.includes(value)) {
    throw new UserError(`${path} must be one of ${schema.enum.join(', ')}.`);
  }
  if (typeof value === 'number' && (value < minimum || value > maximum)) {
    throw new UserError(`${path} must be from ${minimum} to ${maximum}.`);
  }
  if (Array.isArray(value)) {
    return items ? value.map((entry, at) => checkInput(items, entry, `${path}[${at}]`)) : value;
  }
  return type === 'object' ? checkMembers(schema, value as object, path) : value;
}

function checkMembers(schema: InputSchema, value: object, path: string): object {
  const { properties = {}, required = [], additionalProperties } = schema;
  const given = Object.entries(value).filter(([, member]) => member !== undefined);
  const missing = required.find((name) => !given.some(([key]) => key === name));
  if (missing) throw new UserError(`${path}.${missing} is needed.`);
  return Object.fromEntries(
    given.map(([key, member]: [string, unknown]) => {
      if (Object.hasOwn(properties, key)) {
        return [key, checkInput(properties[key], member, `${path}.${key}`)];
      }
      if (additionalProperties !== false) return [key, member];
      throw new UserError(
        `${path} has no "${key}". It takes ${Object.keys(properties).join(', ')}.`,
      );
    }),
  );
}
