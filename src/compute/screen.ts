// Finds the few vectors that can enter one query's list. A worker would take longer to answer than
// the search takes, so the kernel runs on this thread, over a copy of the vectors that it keeps.
import kernelBytes from '../../dist/kernels.wasm';
import { lazy } from '../core/lazy';
import { normOf } from '../core/sparse';
import { Heap } from './heap';
import { padded } from './workspace';

type Kernel = (begin: number, end: number, queryNorm: number, threshold: number) => number;

/** Relative to the numbers that are summed, and well above float32's rounding. */
const SLACK = 1e-5;

const kernels = lazy(() => new WebAssembly.Module(kernelBytes));

export class Screen {
  private readonly nextContender: Kernel;
  private readonly query: Float32Array;
  private readonly candidates: Uint32Array;
  private readonly largestBias: number;
  private lastCandidates: Uint32Array | undefined;

  constructor(rank: number, vectors: Float32Array, biases: Float32Array | null) {
    const [count, stride, heap] = [vectors.length / rank, padded(rank), new Heap()];
    const { exports } = new WebAssembly.Instance(kernels(), { env: { memory: heap.memory } });
    const setInput = (name: string, value: number): number =>
      ((exports[name] as { value: number }).value = value);
    const floats = (name: string, length: number): Float32Array => {
      const address = setInput(name, heap.allocate(4 * length));
      return new Float32Array(heap.memory.buffer, address, length);
    };

    const [rows, norms] = [floats('otherFactors', count * stride), floats('norms', count)];
    for (let index = 0; index < count; index++) {
      const vector = vectors.subarray(index * rank, (index + 1) * rank);
      rows.set(vector, index * stride);
      norms[index] = normOf(vector);
    }
    floats('biases', count).set(biases ?? []);
    setInput('stride', stride);
    const { buffer, byteOffset } = floats('candidates', count);
    this.candidates = new Uint32Array(buffer, byteOffset, count);
    this.query = floats('factors', stride);
    this.largestBias = biases?.reduce((most, bias) => Math.max(most, Math.abs(bias)), 0) ?? 0;
    this.nextContender = exports.nextContender as Kernel;
  }

  /**
   * Visits, in their order, all candidates whose score, offset + bias + query · vector, may reach
   * the threshold. `visit` returns the threshold from then on. The candidates must never change.
   */
  search(
    query: Float32Array,
    offset: number,
    candidates: Uint32Array,
    visit: (index: number) => number,
  ): void {
    const [norm, end] = [normOf(query), candidates.length];
    this.query.set(query);
    if (candidates !== this.lastCandidates) this.candidates.set(candidates);
    this.lastCandidates = candidates;
    for (let at = 0; at < end;) {
      const threshold = visit(candidates[at]);
      const slack = SLACK * (Math.abs(threshold) + Math.abs(offset) + this.largestBias);
      at = this.nextContender(at + 1, end, norm, threshold - offset - slack);
    }
  }
}
