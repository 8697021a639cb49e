// The renderer declares its commands as it loads. This is the entry by which tables/keys.js loads it.
import '../../renderer/features.ts';
import { allCommands } from '../../renderer/commands/registry.ts';

globalThis.declared = allCommands();
