import { load } from './code-cache.ts';

load('./main-worker.cjs');
