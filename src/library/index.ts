// The entry of `import … from 'recommender-lab'`. api.ts says what each export does.
export { loadModel } from './model';
export { auto, compare, train } from './training';
