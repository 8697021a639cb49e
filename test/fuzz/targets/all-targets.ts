// A target makes an input from a seeded generator, and runs it through the product. `run` throws on a fault, and says
// whether the input got past the parser to what comes after. `quick` is how many cases the test suite runs.
import { compilerTargets } from './compilers.ts';
import { controllerTarget } from './controllers.ts';
import { debuggerTargets } from './debugger.ts';
import { deviceTargets } from './devices.ts';
import { imageTargets } from './images.ts';
import { objectTargets } from './objects.ts';
import { shellTargets } from './shell.ts';
import { textTargets } from './texts.ts';

export const TARGETS = [
  compilerTargets,
  shellTargets,
  objectTargets,
  debuggerTargets,
  deviceTargets,
  textTargets,
  imageTargets,
  controllerTarget,
].flat();
