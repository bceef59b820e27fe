// The rules for reading and splitting rows are written once, as Spark SQL expressions, which the
// driver evaluates and the exported script shows. Users' text enters them only through this file.
import { drawKey } from '../core/pairHash';

/** Every expression here assumes these: bad values become null, and quoted text stays text. */
export const SQL_SETTINGS = {
  'spark.sql.ansi.enabled': 'false',
  'spark.sql.legacy.javaCharsets': 'true',
  'spark.sql.legacy.timeParserPolicy': 'CORRECTED',
  'spark.sql.parser.escapedStringLiterals': 'false',
  'spark.sql.session.timeZone': 'UTC',
  'spark.sql.variable.substitute': 'false',
};

export function sqlText(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

export function sqlName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** `pairDraw` of src/core/pairHash.ts, for the columns `user` and `item`. */
export function drawSql(seed: number, salt: number): string {
  const round = '(bits, m) -> ((bits ^ shiftright(bits, 16)) * m) & 4294967295';
  const mix = `(hash, id) -> aggregate(array(73244475, 73244475, 1), hash ^ id, ${round})`;
  const key = drawKey(seed, salt) >>> 0;
  return `aggregate(array(crc32(user), crc32(item)), ${key}L, ${mix}) / 4294967296`;
}
