// Builds zip archives and Excel workbooks. Plain JavaScript, so that the click-through tests can too.
import { deflateRawSync, gzipSync } from 'node:zlib';

const littleEndian = (...fields) =>
  Buffer.concat(fields.map(([size, value]) => Buffer.from(Uint32Array.of(value).buffer, 0, size)));

/** An archive of `files`, by name. `statedSize` replaces each file's true size. */
export function zipOf(files, { isStored = false, flags = 0, statedSize } = {}) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const packed = isStored ? bytes : deflateRawSync(bytes);
    // A gzip file ends with the same checksum that zip uses.
    const checksum = gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE();
    const header = Buffer.concat([
      littleEndian([2, 20], [2, flags], [2, isStored ? 0 : 8], [4, 0x210000], [4, checksum]),
      littleEndian([4, packed.length], [4, statedSize ?? bytes.length], [2, name.length], [2, 0]),
    ]);
    bodies.push(Buffer.from('PK\x03\x04'), header, name, packed);
    directory.push(
      Buffer.from('PK\x01\x02\x14\0'),
      header,
      Buffer.alloc(10),
      littleEndian([4, offset]),
      name,
    );
    offset += 30 + name.length + packed.length;
  }
  const list = Buffer.concat(directory);
  const count = Object.keys(files).length;
  const end = littleEndian([4, 0], [2, count], [2, count], [4, list.length], [4, offset], [2, 0]);
  return Buffer.concat([...bodies, list, Buffer.from('PK\x05\x06'), end]);
}

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`;

const escape = (text) =>
  text.replace(/[&<>"]|[^ -~]/gu, (character) => `&#${character.codePointAt(0)};`);
const lettersOf = (column) =>
  (column >= 26 ? lettersOf(Math.floor(column / 26) - 1) : '') +
  String.fromCharCode(65 + (column % 26));
const linksOf = (links) =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${links
    .map(
      ([kind, target], at) =>
        `<Relationship Id="r${at}" Type="${LINKS}/${kind}" Target="${target}"/>`,
    )
    .join('')}</Relationships>`;

/** The files of a workbook, for a test to change before it packs them. */
export function workbookParts(sheets, { hidden = [], date1904 = false } = {}) {
  const texts = new Map();
  const epoch = date1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const cellOf = (value, place) => {
    if (value === null) return '';
    if (value instanceof Date) return `<c r="${place}" s="1"><v>${(value - epoch) / 864e5}</v></c>`;
    if (typeof value === 'number') return `<c r="${place}"><v>${value}</v></c>`;
    if (!texts.has(value)) texts.set(value, texts.size);
    return `<c r="${place}" t="s"><v>${texts.get(value)}</v></c>`;
  };
  const rowOf = (cells, row) =>
    `<row r="${row + 1}">${cells.map((value, column) => cellOf(value, lettersOf(column) + (row + 1))).join('')}</row>`;
  const names = Object.keys(sheets);
  const sheetParts = names.map((name, at) => [
    `xl/sheet${at}.xml`,
    `<worksheet ${MAIN}><sheetData>${sheets[name].map(rowOf).join('')}</sheetData></worksheet>`,
  ]);
  const list = names.map(
    (name, at) =>
      `<sheet name="${escape(name)}" sheetId="${at + 1}" state="${hidden.includes(name) ? 'hidden' : 'visible'}" r:id="r${at}"/>`,
  );
  return {
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"/>`,
    '_rels/.rels': linksOf([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${LINKS}"><workbookPr date1904="${date1904}"/><sheets>${list.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': linksOf([
      ...names.map((_, at) => ['worksheet', `sheet${at}.xml`]),
      ['sharedStrings', 'texts.xml'],
      ['styles', '/xl/styles.xml'],
    ]),
    'xl/styles.xml': `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    'xl/texts.xml': `<sst ${MAIN}>${[...texts.keys()].map((text) => `<si><t>${escape(text)}</t></si>`).join('')}</sst>`,
    ...Object.fromEntries(sheetParts),
  };
}

/** An xlsx file. Each of `sheets`, by name, is rows of strings, numbers, dates and nulls. */
export const workbookOf = (sheets, options) => zipOf(workbookParts(sheets, options));
