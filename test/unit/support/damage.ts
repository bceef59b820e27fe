import fc from 'fast-check';

const ODD_VALUES = [
  null,
  true,
  0,
  1,
  -1,
  0.5,
  1e9,
  1e308,
  '',
  'x',
  '__proto__',
  '\0',
  [],
  [[]],
  {},
];

/** The bytes with a few stretches overwritten, removed or added. */
export function damagedBytes(bytes) {
  const edit = fc.tuple(fc.nat(bytes.length), fc.nat(3), fc.uint8Array({ maxLength: 3 }));
  const splice = (before, [at, removed, added]) =>
    Buffer.concat([before.subarray(0, at), added, before.subarray(at + removed)]);
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => edits.reduce(splice, bytes));
}

/** The value with one part of it, at any depth, replaced or removed. */
export function damagedJson(value) {
  const places = fc.constantFrom(...pathsIn(value));
  return fc.tuple(places, fc.constantFrom(undefined, ...ODD_VALUES)).map(([path, odd]) => {
    const copy = structuredClone(value);
    path.slice(0, -1).reduce((owner, key) => owner[key], copy)[path.at(-1)] = odd;
    return copy;
  });
}

function pathsIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    [key],
    ...pathsIn(inner).map((path) => [key, ...path]),
  ]);
}
