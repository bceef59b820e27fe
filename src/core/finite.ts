/** Whether an array holds no NaN or infinity. */
export function allFinite(values: Float32Array | Uint32Array): boolean {
  if (values instanceof Uint32Array) return true;
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return false;
  return true;
}
